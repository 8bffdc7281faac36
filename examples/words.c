// Reads pairs of a word and a number, until the input ends or does not fit.
#include <ctype.h>
#include <stdio.h>

typedef struct {
    char word[16];
    int number;
} Entry;

Entry shouted(Entry entry) {
    for (char *c = entry.word; *c; c++)
        *c = toupper(*c);
    return entry;
}

int main() {
    Entry entry;
    int got;
    while ((got = scanf("%15s %d", entry.word, &entry.number)) == 2) {
        entry = shouted(entry);
        printf("%-8s%3d\n", entry.word, entry.number);
    }
    printf("scanf gave %d\n", got);
}
