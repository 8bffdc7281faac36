// The steps of the Collatz sequences from 1 to n.
#include <stdio.h>
int main() {
    int n, total = 0;
    scanf("%d", &n);
    while (n > 0) {
        int x = n;
        while (x > 1) {
            if (x % 2 == 1)
                x = 3 * x + 1;
            else
                x = x / 2;
            total = total + 1;
        }
        n = n - 1;
    }
    printf("%d\n", total);
    return 0;
}
