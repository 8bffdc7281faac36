// The library functions that need no instruction of their own. Each is linked in when it is used.
// One paragraph is one function, and none calls another, since a program may define its own.
// The checker takes away the argument `stdin` or `stdout`.
// `_printf` is `printf` with no literal for its format, and no other argument.

int getchar() {
    char c;
    return scanf("%c", &c) == 1 ? c & 255 : EOF;
}

char *fgets(char *s, int n) {
    int i = 0;
    while (i + 1 < n && scanf("%c", &s[i]) == 1)
        if (s[i++] == '\n') break;
    if (i == 0 && n != 1) return NULL;
    s[i] = 0;
    return s;
}

char *gets(char *s) {
    int i = 0, got;
    char c;
    while ((got = scanf("%c", &c)) == 1 && c != '\n') s[i++] = c;
    if (i == 0 && got != 1) return NULL;
    s[i] = 0;
    return s;
}

int puts(const char *s) {
    return printf("%s\n", s);
}

int fputs(const char *s) {
    printf("%s", s);
    return 1;
}

int _printf(const char *format) {
    int n = 0;
    for (; *format; format++, n++) putchar(*format == '%' ? *++format : *format);
    return n;
}

char *setlocale(int category, const char *name) {
    return NULL;
}

int fflush() {
    return 0;
}

void setbuf(char *buffer) {
}

int abs(int n) {
    return n < 0 ? -n : n;
}

int atoi(const char *s) {
    int n = 0, sign = 1;
    while (*s == ' ' || *s >= '\t' && *s <= '\r') s++;
    if (*s == '+' || *s == '-') sign = *s++ == '-' ? -1 : 1;
    while (*s >= '0' && *s <= '9') n = 10 * n + sign * (*s++ - '0');
    return n;
}

void qsort(void *base, int count, int size, int (*compare)(const void *, const void *)) {
    struct { int content; } *first = base, *p, kept;
    for (int i = 1; i < count; i++)
        for (p = first + i * size; p > first && compare(p - size, p) > 0; p -= size)
            for (int k = 0; k < size; k++) {
                kept = p[k];
                p[k] = p[k - size];
                p[k - size] = kept;
            }
}

int strlen(const char *s) {
    int n = 0;
    while (s[n]) n++;
    return n;
}

char *strcpy(char *to, const char *from) {
    for (int i = 0; (to[i] = from[i]); i++);
    return to;
}

char *strncpy(char *to, const char *from, int n) {
    for (int i = 0; i < n; i++) to[i] = *from ? *from++ : 0;
    return to;
}

char *strcat(char *to, const char *from) {
    char *end = to;
    while (*end) end++;
    while ((*end++ = *from++));
    return to;
}

char *strncat(char *to, const char *from, int n) {
    char *end = to;
    while (*end) end++;
    for (int i = 0; i < n && from[i]; i++) *end++ = from[i];
    *end = 0;
    return to;
}

char *strdup(const char *s) {
    int n = 0;
    while (s[n]) n++;
    char *copy = malloc(n + 1);
    for (; copy && n >= 0; n--) copy[n] = s[n];
    return copy;
}

int strcmp(const char *a, const char *b) {
    while (*a && *a == *b) a++, b++;
    return (*a & 255) - (*b & 255);
}

int strncmp(const char *a, const char *b, int n) {
    for (int i = 0; i < n; i++)
        if (!a[i] || a[i] != b[i]) return (a[i] & 255) - (b[i] & 255);
    return 0;
}

char *strchr(const char *s, int c) {
    for (; *s != (char) c; s++)
        if (!*s) return NULL;
    return (char *) s;
}

char *strrchr(const char *s, int c) {
    const char *last = NULL;
    do if (*s == (char) c) last = s;
    while (*s++);
    return (char *) last;
}

char *strstr(const char *s, const char *part) {
    do {
        int i = 0;
        while (part[i] && s[i] == part[i]) i++;
        if (!part[i]) return (char *) s;
    } while (*s++);
    return NULL;
}

int strspn(const char *s, const char *set) {
    int n = 0;
    for (const char *p = set; *p && s[n];)
        if (*p++ == s[n]) n++, p = set;
    return n;
}

int strcspn(const char *s, const char *set) {
    int n = 0;
    for (; s[n]; n++)
        for (const char *p = set; *p; p++)
            if (*p == s[n]) return n;
    return n;
}

char *strtok(char *s, const char *set) {
    static char *rest;
    char *token = NULL;
    for (rest = s ? s : rest; *rest; rest++) {
        const char *p = set;
        while (*p && *p != *rest) p++;
        if (!*p && !token) token = rest;
        if (*p && token) {
            *rest++ = 0;
            break;
        }
    }
    return token;
}

void *memset(void *s, int c, int n) {
    for (int i = 0; i < n; i++) ((char *) s)[i] = c;
    return s;
}

void *memcpy(void *to, const void *from, int n) {
    typedef struct { int content; } cell;
    for (int i = 0; i < n; i++) ((cell *) to)[i] = ((const cell *) from)[i];
    return to;
}

int isdigit(int c) {
    return c >= '0' && c <= '9';
}

int isxdigit(int c) {
    return c >= '0' && c <= '9' || (c | 32) >= 'a' && (c | 32) <= 'f';
}

int islower(int c) {
    return c >= 'a' && c <= 'z';
}

int isupper(int c) {
    return c >= 'A' && c <= 'Z';
}

int isalpha(int c) {
    return (c | 32) >= 'a' && (c | 32) <= 'z';
}

int isalnum(int c) {
    return c >= '0' && c <= '9' || (c | 32) >= 'a' && (c | 32) <= 'z';
}

int isspace(int c) {
    return c == ' ' || c >= '\t' && c <= '\r';
}

int isblank(int c) {
    return c == ' ' || c == '\t';
}

int isprint(int c) {
    return c >= ' ' && c <= '~';
}

int ispunct(int c) {
    return c > ' ' && c <= '~' && (c < '0' || c > '9') && ((c | 32) < 'a' || (c | 32) > 'z');
}

int tolower(int c) {
    return c >= 'A' && c <= 'Z' ? c + 32 : c;
}

int toupper(int c) {
    return c >= 'a' && c <= 'z' ? c - 32 : c;
}
