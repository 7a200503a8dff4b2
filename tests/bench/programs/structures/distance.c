#include "io.h"
static int n, seed = 1, u[200], v[200], d[201][201];
static void word(int *w) {
  for (int i = 0; i < n; i++) { seed = (seed * 75 + 74) % 65537; w[i] = seed % 4; }
}
static int least(int a, int b) { return a < b ? a : b; }
static int distance(void) {
  for (int i = 0; i <= n; i++) d[i][0] = d[0][i] = i;
  for (int i = 1; i <= n; i++)
    for (int j = 1; j <= n; j++)
      if (u[i - 1] == v[j - 1]) d[i][j] = d[i - 1][j - 1];
      else d[i][j] = 1 + least(d[i - 1][j - 1], least(d[i - 1][j], d[i][j - 1]));
  return d[n][n];
}
int main(void) { n = input(); word(u); word(v); print(distance()); }
