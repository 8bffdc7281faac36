// The number of primes below n, by the sieve of Eratosthenes.
#include <stdio.h>
#include <stdlib.h>
int main() {
    int n, total = 0;
    scanf("%d", &n);
    int *crossed = calloc(n, sizeof(int));
    for (int i = 2; i < n; i++)
        if (!crossed[i]) {
            total++;
            for (int j = 2 * i; j < n; j += i)
                crossed[j] = 1;
        }
    printf("%d\n", total);
    return 0;
}
