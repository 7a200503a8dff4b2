#include "io.h"
/* Nodes come from an arena that each turn resets. */
typedef struct heap { int key; struct heap *left, *right; } heap;
static heap arena[4000], *next;
static heap *node(int k, heap *l, heap *r) { next->key = k; next->left = l; next->right = r; return next++; }
static heap *meld(heap *a, heap *b) {
  if (!a) return b;
  if (!b) return a;
  return a->key <= b->key ? node(a->key, meld(a->right, b), a->left) : node(b->key, meld(b->right, a), b->left);
}
static heap *fill(int n, int seed, heap *h) { return n == 0 ? h : fill(n - 1, (seed * 75 + 74) % 65537, meld(node(seed, 0, 0), h)); }
static int drain(heap *h, int s) { return !h ? s : drain(meld(h->left, h->right), (s * 31 + h->key) % 10007); }
int main(void) {
  int s = 0;
  for (int turns = input(); turns != 0; turns--) { next = arena; s = drain(fill(100, turns, 0), s); }
  print(s);
}
