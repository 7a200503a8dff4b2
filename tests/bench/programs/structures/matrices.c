#include "io.h"
/* Rows are reached through pointers, as in the original, and come from an arena. */
static int n, **a, **b, **c;
static int cells[3 * 200 * 200], *next = cells, *rows[3 * 200], **next_row = rows;
static int **matrix(int seed) {
  int **m = next_row;
  next_row += n;
  for (int i = 0; i < n; i++) {
    m[i] = next; next += n;
    for (int j = 0; j < n; j++) m[i][j] = seed * i + j;
  }
  return m;
}
static void multiply(void) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++) {
      c[i][j] = 0;
      for (int k = 0; k < n; k++) c[i][j] += a[i][k] * b[k][j];
    }
}
int main(void) {
  unsigned check = 0;
  n = input();
  a = matrix(3); b = matrix(5); c = matrix(0);
  multiply();
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++) check = check * 31 + c[i][j];
  print(check);
}
