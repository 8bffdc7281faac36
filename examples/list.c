// Reads numbers until the input ends, and prints them in reverse from a linked list.
#include <stdio.h>
#include <stdlib.h>

struct node {
    int value;
    struct node *next;
};

int main(void) {
    struct node *head = NULL;
    int value;
    while (scanf("%d", &value) == 1) {
        struct node *first = malloc(sizeof(struct node));
        first->value = value;
        first->next = head;
        head = first;
    }
    while (head) {
        struct node *rest = head->next;
        printf("%d\n", head->value);
        free(head);
        head = rest;
    }
    return 0;
}
