//! What beginners write: characters, strings, formats, named types, `goto` and struct results.
//!
//! Each statement keeps to variables of its own, which no other operand touches.

use super::feature::*;
use super::{Form, Generator};
use crate::base::Value;

/// What stands before the functions, if the program has a statement with this word in it.
#[rustfmt::skip]
const DEFINITIONS: &[(&str, &str)] = &[
    ("RED", "enum light { RED, AMBER = 5, GREEN, OFF = RED - 2 };"),
    ("number", "typedef int number;"),
    ("link", "typedef struct chain { int value; struct chain *next; } chain, *link;"),
    ("ticket", "static int ticket(int by) { static int last = 7, calls; calls = calls + 1; last = (last + by + calls) % 100; return last; }"),
    ("shift", "char shift(char c, int by) { return c + by; }"),
    ("pair", "struct pair { int lo, hi; }; struct pair span(int a) { struct pair r; r.lo = a; r.hi = 7 - a; return r; }"),
    ("flip", "struct pair flip(int a, struct pair p, int b) { p.lo = p.hi - a; p.hi = b; return p; }"),
    ("unit", "struct pair unit() { return span(3); }"),
    ("add", "void add(int *to, int a, int b) { *to = (a - 2 * b) % 1000; }"),
    ("idle", "void idle() { return; }"),
];

/// `#` makes a label unique, `@` is a format of `printf` with its arguments, and `~` one of `scanf`.
#[rustfmt::skip]
const STATEMENTS: &[Form] = &[
    (&[CHARS, BLOCKS], "{ char c; c = $e; t = t + c; t = t + (c = $e); }"),
    (&[CHARS], "t = t + (char) $e;"),
    (&[CHARS, BLOCKS, INCREMENT, COMPOUND], "{ char c; c = 125 + $4; t = t + c++; t = t + c; t = t + ++c; c += $s; t = t + c; }"),
    (&[CHARS, FUNCTIONS], "t = t + shift($s, $s);"),
    (&[CHARS, LIBRARY, BLOCKS, FUNCTIONS], "{ int c; c = ($s + 1000) % 128; t = t + toupper(c) - tolower(c) + !isalpha(c) + 2 * !isdigit(c) + 4 * !isspace(c) + 8 * !ispunct(c); }"),
    (&[CHARS, LIBRARY, BLOCKS, FUNCTIONS], "{ int c; c = ($s + 1000) % 128; t = t + abs(c - 50) + !isalnum(c) + 2 * !isupper(c) + 4 * !islower(c) + 8 * !isxdigit(c) + 16 * !isprint(c); }"),
    (&[BOOL, BLOCKS], "{ bool yes; yes = $e; t = t + yes + (yes == true); }"),
    (&[BOOL, BLOCKS, INCREMENT, COMPOUND], "{ bool yes; yes = false; yes += $4; t = t + yes--; t = t + 2 * yes; }"),
    (&[ENUM, BLOCKS], "{ enum light now; now = GREEN + $4; t = t + now * OFF + RED; }"),
    (&[ENUM, SWITCH, ANY_SWITCH], "switch ($4 * 2) { case RED: t = t + AMBER; case GREEN: t = t + OFF; }"),
    (&[TYPEDEF, BLOCKS], "{ number v; v = (number) - $s; { int number; number = 3; t = t + (number) - v; } }"),
    (&[TYPEDEF, BLOCKS, STRUCTS, POINTERS], "{ chain one; link l; l = &one; one.next = l; one.value = $s; t = t + (*(*l).next).value; }"),
    (&[STATIC, FUNCTIONS, GLOBALS, INITIALISERS], "t = t + ticket($4);"),
    (&[GOTO, IF], "if ($t) goto over#; t = t + 3; over#: t = t + 1;"),
    (&[GOTO, IF, BLOCKS], "{ int left; left = $4; again#: t = (t * 2 + left) % 10007; if (left > 0) { left = left - 1; goto again#; } }"),
    (&[GOTO, IF, BLOCKS, WHILE], "{ int left; left = $4; if ($t) goto in#; while (left > 0) { t = t + 5; in#: left = left - 1; if (left == 1) goto out#; } t = t + 7; out#: ; }"),
    (&[GOTO, IF], "if ($t) { t = t + 1; goto other#; } else { t = t + 2; other#: t = t + 4; }"),
    (&[STRUCT_RESULTS, STRUCTS, STRUCT_ASSIGNMENT, FUNCTIONS, BLOCKS], "{ struct pair r; r = flip($s, span($s), $s); t = t + r.lo - 2 * r.hi + span(1).hi; }"),
    (&[STRUCT_RESULTS, STRUCTS, STRUCT_ASSIGNMENT, FUNCTIONS, BLOCKS], "{ struct pair r; r = unit(); span($s); t = t + r.hi + unit().lo; }"),
    (&[VOID, FUNCTIONS, POINTERS, BLOCKS], "{ int sum; add(&sum, $s, $s); t = t + sum; }"),
    (&[VOID, FUNCTIONS], "idle();"),
    (&[VOID, FUNCTIONS, CONDITIONAL, COMMA], "$t ? idle() : (idle(), idle());"),
    (&[FORMATS, PRINTF], "t = t + printf(@);"),
    (&[FORMATS, PRINTF], "printf(@);"),
    (&[FORMATS, PRINTF, CHARS], "printf(\"%3c%-2c%%\", 'a' + $4, 'k');"),
    (&[TEXT, SCANF, BLOCKS], "{ int u, v; u = 1; v = 2; t = t + scanf(~, &u, &v); t = (t * 3 + u % 1000 - v % 100) % 10007; }"),
    (&[TEXT, SCANF, BLOCKS], "{ int u, v; u = 1; v = 2; t = t + scanf(~, &u, &v); t = (t * 3 + u % 1000 - v % 100) % 10007; }"),
    (&[TEXT, SCANF, BLOCKS, CHARS], "{ char c, d; c = 1; d = 2; t = t + scanf(\"%c %c\", &c, &d); t = t + c - d; }"),
    (&[TEXT, SCANF, FUNCTIONS], "t = t + getchar();"),
];

/// These need `strings` and what it cannot do without, too. `^` is a string literal.
#[rustfmt::skip]
const WITH_STRINGS: &[Form] = &[
    (&[], "t = t + \"kelle\\344r\"[$4 + 2];"),
    (&[INITIALISERS], "{ char u[8] = ^, v[] = \"abcd\", *all[2] = {^, ^}; int none[2] = {}; t = t + u[$4] + v[4] + all[$2][0] + none[1]; }"),
    (&[PRINTF, FUNCTIONS], "t = t + printf(\"%s;%5s;%-4.2s;\", ^, ^, ^); puts(^);"),
    (&[LIBRARY, FUNCTIONS], "{ char u[20]; strcat(strcpy(u, ^), ^); strncat(u, ^, $4); t = t + (int) strlen(u) + u[0] + (strcmp(u, ^) < 0) + 2 * (strncmp(u, ^, $4) > 0); }"),
    (&[LIBRARY, FUNCTIONS], "{ char u[8]; strncpy(u, ^, 8); t = t + u[7] + !strchr(u, 'a' + $4) + 2 * !strstr(u, ^) + (int) strspn(u, ^) + 3 * (int) strcspn(u, ^) + atoi(u); }"),
    (&[LIBRARY, WHILE, PRINTF, FUNCTIONS], "{ char u[8], *part; memset(u, 0, 8); memcpy(u, \"a b-ca\", 3 + $4); part = strtok(u, ^); while (part) { puts(part); part = strtok(0, \" -\"); } }"),
    (&[TEXT, SCANF, PRINTF, FORMATS, FUNCTIONS], "{ char u[40]; int v; v = 0; t = t + sprintf(u, @); t = t + sscanf(u + 1, \"%4d\", &v); t = t + v; printf(u); }"),
    (&[TEXT, SCANF, PRINTF, FUNCTIONS], "{ char u[5]; *u = 0; t = t + scanf(\"%4s\", u); puts(u); t = t + scanf(\"%4[^\\n1-3]\", u); puts(u); }"),
    (&[TEXT, SCANF, PRINTF, FUNCTIONS], "{ char u[6]; *u = 0; t = t + !fgets(u, 3 + $4, stdin); fputs(u, stdout); }"),
];

const LITERALS: &[&str] = &["", "a", "ab", "abc", "ba", "cab a", "12b", " -7", "\\tb\\n", "ä"];

/// A width keeps a number within `int`. Where the GNU C library departs from C17, no format and
/// no input goes: `spec/decisions.md` has those places.
const SCANS: &[&str] =
    &["%d%d", "%d %d", "%i %i", "%d/%d", "%2d%1d", "%d %*d %d", "%3o -%d", " %d\\n%i ", "%d%%%d"];
const WORDS: &[&str] =
    &["7", "-12", "+3", "010", "089", "0", "4711", "5/6", "8%9", "1-2", "0x1f", "z", "-"];

impl Generator<'_> {
    /// A few only, so that the lecture's part of the language keeps most of each program.
    pub(super) fn choose_everyday(&mut self) {
        let mut all = self.allowed(STATEMENTS);
        if self.has_all(&[STRINGS, CHARS, ARRAYS, POINTERS, BLOCKS, GLOBALS]) {
            all.extend(self.allowed(WITH_STRINGS));
        }
        self.everyday = (0..all.len().min(3)).map(|_| self.dice.pick(&all)).collect();
    }

    pub(super) fn definitions(&self) -> String {
        let is_used = |word: &str| self.everyday.iter().any(|it| it.contains(word));
        DEFINITIONS.iter().filter(|(word, _)| is_used(word)).map(|(_, text)| *text).collect()
    }

    pub(super) fn everyday_statement(&mut self) -> String {
        self.labels += 1;
        let mut template = String::new();
        for character in self.dice.pick(&self.everyday).chars() {
            template += &match character {
                '#' => self.labels.to_string(),
                '@' => self.format(),
                '~' => format!("\"{}\"", self.dice.pick(SCANS)),
                '^' if !template.ends_with('[') => format!("\"{}\"", self.dice.pick(LITERALS)),
                _ => character.into(),
            };
        }
        self.fill(&template, 1)
    }

    fn format(&mut self) -> String {
        let kind = self.dice.pick(&['d', 'd', 'i', 'u', 'x', 'X', 'o']);
        let flags =
            ['-', '+', ' ', '0', '#'].into_iter().take(if "xXo".contains(kind) { 5 } else { 4 });
        let flags = String::from_iter(flags.filter(|_| self.dice.chance(25)));
        let sizes = self.dice.pick(&["", "1", "4", "7", "*"]).to_owned()
            + self.dice.pick(&["", "", ".", ".3", ".*"]);
        let stars = ", $4 * 3 - 4".repeat(sizes.matches('*').count());
        format!("\"(%{flags}{sizes}{kind})\"{stars}, $e")
    }

    pub(super) fn input(&mut self) -> Vec<Value> {
        let is_text =
            self.everyday.iter().any(|it| ["scanf", "get"].iter().any(|word| it.contains(word)));
        if !is_text {
            let values = if self.has(SCANF) { self.dice.below(4) } else { 0 };
            return (0..values).map(|_| Value::Int(self.dice.integer(0, 15))).collect();
        }
        let word =
            |_| [self.dice.pick(WORDS), self.dice.pick(&[" ", " ", "\n", " \t", "\n\n"])].concat();
        let mut text = String::from_iter((0..9).map(word));
        text.truncate(self.dice.below(32));
        // There the GNU C library reads 0, and C17 has a failure.
        text.trim_end_matches('x').bytes().map(Value::Byte).collect()
    }
}
