#include "../io.h"
int main(void) {
  int n = input(), s = 0;
  for (int a = n; a > 0; a--)
    for (int b = n; b > 0; b--) {
      int x = a, y = b;
      while (y != 0) { int r = x % y; x = y; y = r; }
      for (int m = a / x * b; m != 0; m /= 10) s += m % 10;
    }
  print(s);
}
