#include "io.h"
/* Nodes come from an arena that each turn resets. */
typedef struct expr { int tag, n; struct expr *a, *b; } expr;
static expr arena[4000], *next;
static expr *leaf(int tag, int n) { next->tag = tag; next->n = n; return next++; }
static expr *both(int tag, expr *a, expr *b) { next->tag = tag; next->a = a; next->b = b; return next++; }
static expr *derive(expr *e) {
  if (e->tag < 2) return leaf(0, e->tag);
  if (e->tag == 2) return both(2, derive(e->a), derive(e->b));
  return both(2, both(3, derive(e->a), e->b), both(3, e->a, derive(e->b)));
}
static int value(expr *e, int x) {
  if (e->tag == 0) return e->n;
  if (e->tag == 1) return x;
  if (e->tag == 2) return (value(e->a, x) + value(e->b, x)) % 10007;
  return value(e->a, x) * value(e->b, x) % 10007;
}
static expr *polynomial(int n) { return n == 0 ? leaf(0, 1) : both(3, both(2, leaf(1, 0), leaf(0, n)), polynomial(n - 1)); }
int main(void) {
  int s = 0;
  for (int turns = input(); turns != 0; turns--) {
    next = arena;
    s = (s + value(derive(derive(derive(polynomial(5)))), turns)) % 10007;
  }
  print(s);
}
