//! The C that the subset lacks, by name, and what to write in its place.

use crate::base::{Refusal, Span, abridged};

pub(super) const WIDER: &str = "write `int`, if the values fit 32 bits with a sign";
pub(super) const FRACTIONS: &str = "compute with `int`, for instance in hundredths";
pub(super) const FIXED_LENGTH: &str =
    "give it a constant length, as from `#define N 100`, or use `malloc(n * sizeof(int))`";
const STREAMS: &str = "read with `scanf`, `getchar` or `fgets(…, stdin)`, and write with `printf`";
const OMIT: &str = "leave it out";

/// Words, what they stand for if that is more than the word, and the help.
#[rustfmt::skip]
const WORDS: &[(&str, &str, &str)] = &[
    ("long short signed unsigned ssize_t ptrdiff_t time_t clock_t", "", WIDER),
    ("int8_t int16_t int32_t int64_t uint8_t uint16_t uint32_t uint64_t", "", WIDER),
    ("float double", "floating point", FRACTIONS),
    ("sqrt pow fabs floor ceil round exp log log10 sin cos tan atof M_PI", "floating point",
     "write a function on `int` that does it"),
    ("FILE fopen fclose fread fwrite feof fseek ftell rewind stderr stdin stdout perror", "files", STREAMS),
    ("extern", "", "keep the program in one file, and declare each global before its use"),
    ("union", "", "write `struct`, if only the member that was set last is read"),
    ("auto register inline volatile restrict", "", OMIT),
    ("getch getche clrscr system sleep usleep Sleep setvbuf", "", OMIT),
    ("rand srand time clock", "", "read the numbers, or compute them, as in `seed = (seed * 75 + 74) % 65537`"),
    ("realloc", "", "`malloc` the new size, copy the elements, and `free` the old block"),
    ("snprintf strtol itoa scanf_s printf_s", "", "use `printf`, `scanf`, `sprintf` or `sscanf`"),
    ("memmove memcmp strrev strlwr strupr strcasecmp", "", "write a loop"),
    ("assert abort", "", "write `if (!condition) exit(1);`"),
];

pub(super) fn unsupported(span: Span, feature: &str) -> Refusal {
    crate::lang::refuse::unsupported(span, "keller's C", feature)
}

/// The refusal of a keyword, or of a name that a header would declare.
pub(super) fn word(span: Span, word: &str) -> Option<Refusal> {
    let (_, kind, help) = WORDS.iter().find(|(words, ..)| words.split(' ').any(|it| it == word))?;
    let word = format!("`{}`", abridged(word));
    Some(
        unsupported(span, &if kind.is_empty() { word } else { format!("{kind} ({word})") })
            .help(*help),
    )
}
