// Insertion sort, with the order given by a pointer to a function.
#include <stdio.h>

int descending(int a, int b) {
    return a > b;
}

void sort(int *a, int n, int (*before)(int, int)) {
    for (int i = 1; i < n; i++) {
        int next = a[i], j = i;
        for (; j > 0 && before(next, a[j - 1]); j--)
            a[j] = a[j - 1];
        a[j] = next;
    }
}

int main(void) {
    int a[] = {3, -1, 4, 1, 5};
    sort(a, 5, descending);
    printf("%d %d %d %d %d\n", a[0], a[1], a[2], a[3], a[4]);
    return 0;
}
