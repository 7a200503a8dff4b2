#include "io.h"
/* Nodes come from an arena that each turn resets. */
typedef struct node { struct node *left, *right; } node;
static node arena[640], *next;
static node *cons(node *left, node *right) { next->left = left; next->right = right; return next++; }
static node *make(int d) {
  if (d == 0) return cons(0, 0);
  node *left = make(d - 1);
  return cons(left, make(d - 1));
}
static int check(node *t) { return !t->left ? 1 : 1 + check(t->left) + check(t->right); }
int main(void) {
  int s = 0;
  for (int turns = input(); turns != 0; turns--) { next = arena; s += check(make(5)); }
  print(s);
}
