/* A recursive-descent parser, built by keller. It reads a sentence from standard input, taking the
   longest terminal at each place, and its exit status is 0 if the sentence is in the language. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { END = -1, UNKNOWN = -2 };

static const char *const terminals[] = {
@TERMINALS@    NULL,
};

static const char *rest;
static int curr_tok;
static long tokens_read;

static void error(void) {
    printf("rejected at token %ld\n", tokens_read);
    exit(1);
}

int Token(const char *text) {
    int i;
    for (i = 0; terminals[i]; i++)
        if (strcmp(terminals[i], text) == 0) return i;
    return UNKNOWN;
}

static void get_token(void) {
    tokens_read++;
    for (;; rest++) {
        size_t longest = 0;
        int i;
        curr_tok = *rest ? UNKNOWN : END;
        for (i = 0; terminals[i]; i++) {
            size_t length = strlen(terminals[i]);
            if (length > longest && strncmp(rest, terminals[i], length) == 0) {
                longest = length;
                curr_tok = i;
            }
        }
        rest += longest;
        if (curr_tok != UNKNOWN || !isspace((unsigned char)*rest)) return;
    }
}

@FUNCTIONS@
int main(void) {
    size_t size = 0, room = 0;
    char *text = NULL;
    int c;
    do {
        if (size == room && !(text = realloc(text, room = 2 * room + 64))) return 2;
        c = getchar();
        text[size++] = c == EOF ? '\0' : (char)c;
    } while (c != EOF);
    rest = text;
    parse();
    if (curr_tok != END) error();
    puts("accepted");
    free(text);
    return 0;
}
