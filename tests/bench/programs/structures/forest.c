#include "io.h"
/* Nodes come from an arena that each turn resets. */
typedef struct node { int key; struct node *left, *right; } node;
static node arena[64], *next;
static node *build(int depth, int key) {
  if (depth == 0) return 0;
  node *left = build(depth - 1, 2 * key), *right = build(depth - 1, 2 * key + 1);
  next->key = key; next->left = left; next->right = right;
  return next++;
}
static int total(node *t) { return !t ? 0 : t->key + total(t->left) + total(t->right); }
int main(void) {
  int s = 0;
  for (int turns = input(); turns > 0; turns--) {
    next = arena;
    s = (s + total(build(6, turns % 10))) % 10007;
  }
  print(s);
}
