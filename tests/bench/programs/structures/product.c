#include "io.h"
typedef unsigned matrix[64][64];
static matrix a, b, c;
static void make(matrix m, int n, int seed) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++) m[i][j] = seed * i + j;
}
static void mul(matrix a, matrix b, matrix c, int n) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++) {
      unsigned s = 0;
      for (int k = 0; k < n; k++) s += a[i][k] * b[k][j];
      c[i][j] = s;
    }
}
int main(void) {
  int n = input();
  make(a, n, 3); make(b, n, 5); make(c, n, 0);
  mul(a, b, c, n); mul(c, b, a, n);
  print(a[3][4]);
}
