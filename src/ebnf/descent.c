/* A recursive-descent parser, built by keller. It reads a sentence from standard input, taking the
   longest terminal at each place, and its exit status is 0 if the sentence is in the language. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { END = -1, UNKNOWN = -2 };

/* Each class gives the length of the token with which a text starts, or 0. */
size_t class_none(const char *text) { return (void)text, 0; }
size_t class_number(const char *text) { return strspn(text, "0123456789"); }

size_t class_ident(const char *text) {
    size_t length = 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_') length++;
    return isdigit((unsigned char)*text) ? 0 : length;
}

size_t class_string(const char *text) {
    size_t length = *text == '"' ? 1 + strcspn(text + 1, "\"\n") : 0;
    return length && text[length] == '"' ? length + 1 : 0;
}

/* A terminal matches its spelling, a character from low to high, or a token of its class. */
static const struct {
    const char *name, *spelling;
    long low, high;
    size_t (*in_class)(const char *);
} terminals[] = {
@TERMINALS@    {NULL, NULL, 0, 0, NULL},
};

/* Typeset characters in UTF-8, and what they are read as. */
static const char *const respellings[][2] = {
    {"\r\n", "\n"},
@RESPELLINGS@    {NULL, NULL},
};

static const char *rest, *end;
static int curr_tok;
static long tokens_read;

static void error(void) {
    printf("rejected at token %ld\n", tokens_read);
    exit(1);
}

int Token(const char *text) {
    int i;
    for (i = 0; terminals[i].name; i++)
        if (strcmp(terminals[i].name, text) == 0) return i;
    return UNKNOWN;
}

/* The next character's code point, and its length in UTF-8. */
static long next_character(size_t *length) {
    long code = (unsigned char)*rest;
    if (code >= 0xC0) code &= code >= 0xF0 ? 0x07 : code >= 0xE0 ? 0x0F : 0x1F;
    for (*length = 1; *length < 4 && (rest[*length] & 0xC0) == 0x80; ++*length)
        code = code << 6 | (rest[*length] & 0x3F);
    return code;
}

static void get_token(void) {
    tokens_read++;
    for (;; rest++) {
        size_t longest = 0, length, width = 0;
        long code = *rest ? next_character(&width) : -1;
        int i, way;
        curr_tok = rest < end ? UNKNOWN : END;
        for (way = 0; way < 3; way++)
            for (i = 0; terminals[i].name; i++) {
                length = strlen(terminals[i].spelling);
                if (strncmp(rest, terminals[i].spelling, length) != 0) length = 0;
                if (way == 1) length = terminals[i].low <= code && code <= terminals[i].high ? width : 0;
                if (way == 2) length = terminals[i].in_class(rest);
                if (length > longest) {
                    longest = length;
                    curr_tok = i;
                }
            }
        rest += longest;
        if (curr_tok != UNKNOWN || !isspace((unsigned char)*rest)) return;
    }
}

/* No plain spelling is longer than the typeset one, so this works in place. */
static void respell(char *text) {
    char *to = text;
    while (text < end) {
        const char *const(*pair)[2] = respellings;
        while ((*pair)[0] && strncmp(text, (*pair)[0], strlen((*pair)[0])) != 0) pair++;
        if ((*pair)[0]) {
            memcpy(to, (*pair)[1], strlen((*pair)[1]));
            to += strlen((*pair)[1]);
            text += strlen((*pair)[0]);
        } else {
            *to++ = *text++;
        }
    }
    *to = '\0';
    end = to;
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
    end = text + size - 1;
    respell(text);
    parse();
    if (curr_tok != END) error();
    puts("accepted");
    free(text);
    return 0;
}
