#include "../io.h"
int main(void) {
  int n = input(), total = 0, **distance = malloc(n * sizeof *distance);
  for (int i = 0; i < n; i++) {
    distance[i] = malloc(n * sizeof(int));
    for (int j = 0; j < n; j++) distance[i][j] = 1 + (i * i * 7 + j * 131 + i * j * 17) % 997;
  }
  for (int k = 0; k < n; k++)
    for (int i = 0; i < n; i++)
      for (int j = 0; j < n; j++) {
        int d = distance[i][k] + distance[k][j];
        if (d < distance[i][j]) distance[i][j] = d;
      }
  for (int i = 0; i < n; i++) total += distance[i][n - 1 - i];
  print(total);
}
