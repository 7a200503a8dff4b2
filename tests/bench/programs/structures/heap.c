#include "io.h"
static int a[10000];
static void sift(int root, int size) {
  int v = a[root];
  for (int child; (child = 2 * root + 1) < size; root = child) {
    if (child + 1 < size && a[child + 1] > a[child]) child++;
    if (a[child] <= v) break;
    a[root] = a[child];
  }
  a[root] = v;
}
int main(void) {
  int n = input(), seed = 1;
  unsigned check = 0;
  for (int i = 0; i < n; i++) a[i] = seed = (seed * 75 + 74) % 65537;
  for (int i = n / 2 - 1; i >= 0; i--) sift(i, n);
  for (int i = n - 1; i > 0; i--) { int top = a[0]; a[0] = a[i]; a[i] = top; sift(0, i); }
  for (int i = 0; i < n; i++) check = check * 31 + a[i];
  print(check);
}
