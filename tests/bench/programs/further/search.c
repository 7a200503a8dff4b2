#include "../io.h"
/* Nothing is ever freed. */
typedef struct tree { int key; struct tree *left, *right; } tree;
static tree *node(int key, tree *left, tree *right) { tree *t = malloc(sizeof *t); *t = (tree){key, left, right}; return t; }
static tree *insert(tree *t, int k) {
  if (!t) return node(k, 0, 0);
  return k < t->key ? node(t->key, insert(t->left, k), t->right) : k > t->key ? node(t->key, t->left, insert(t->right, k)) : t;
}
static int depths(tree *t, int d) { return !t ? 0 : d + depths(t->left, d + 1) + depths(t->right, d + 1); }
int main(void) {
  tree *t = 0;
  long long seed = 1;
  for (int n = input(); n > 0; n--, seed = seed * 16807 % 2147483647) t = insert(t, seed % 50000);
  print(depths(t, 1));
}
