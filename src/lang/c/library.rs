//! What the library has, with or without a header.

use std::sync::{LazyLock, OnceLock};

use super::ast::Item;
use super::{parse, preprocess::preprocess};
use crate::base::{Map, Source, Span};

/// These become instructions.
pub(super) const PRIMITIVES: [&str; 9] =
    ["malloc", "calloc", "free", "exit", "putchar", "scanf", "printf", "sscanf", "sprintf"];

/// A function that takes a stream, where, which streams will do, and the function without it.
#[rustfmt::skip]
pub(super) const WITH_STREAM: [(&str, usize, &[&str], &str); 10] = [
    ("fgets", 2, &["stdin"], "fgets"), ("getc", 0, &["stdin"], "getchar"),
    ("fgetc", 0, &["stdin"], "getchar"), ("fscanf", 0, &["stdin"], "scanf"),
    ("fputs", 1, &["stdout"], "fputs"), ("putc", 1, &["stdout"], "putchar"),
    ("fputc", 1, &["stdout"], "putchar"), ("fprintf", 0, &["stdout"], "printf"),
    ("fflush", 0, &["stdout", "stdin"], "fflush"), ("setbuf", 0, &["stdout", "stdin"], "setbuf"),
];

#[rustfmt::skip]
pub(super) const CONSTANTS: [(&str, i32); 10] = [
    ("EOF", -1), ("true", 1), ("false", 0), ("EXIT_SUCCESS", 0), ("EXIT_FAILURE", 1),
    ("INT_MAX", i32::MAX), ("INT_MIN", i32::MIN), ("CHAR_MAX", 127), ("CHAR_MIN", -128), ("LC_ALL", 6),
];

/// The text of each function in `library.c`, and its tree once that has been needed.
static TEXTS: LazyLock<Map<&str, (&str, OnceLock<Item>)>> = LazyLock::new(|| {
    let name = |text: &'static str| text.split('(').next()?.rsplit([' ', '*']).next();
    let paragraphs = include_str!("library.c").split("\n\n").skip(1);
    paragraphs.filter_map(|text| Some((name(text)?, (text, OnceLock::new())))).collect()
});

pub(super) fn has(function: &str) -> bool {
    PRIMITIVES.contains(&function)
        || TEXTS.contains_key(function)
        || WITH_STREAM.iter().any(|it| it.0 == function)
}

/// A function of `library.c`. Its spans are empty, since it is no part of the program's text.
pub(super) fn definition(function: &str) -> Option<&'static Item> {
    let (text, item) = TEXTS.get(function)?;
    Some(item.get_or_init(|| {
        let source = Source::printed((*text).into());
        let mut tokens = preprocess(&source, false).expect("the library is C");
        tokens.tokens.iter_mut().for_each(|(_, span)| *span = Span::default());
        parse::of_tokens(&tokens).expect("the library is C").items.it.remove(0).it
    }))
}

/// The header that a C compiler needs for a name of the library.
pub(super) fn header(name: &str) -> Option<&'static str> {
    Some(match name {
        "bool" | "true" | "false" => "stdbool.h",
        "setlocale" | "LC_ALL" => "locale.h",
        _ if name.ends_with("_MAX") || name.ends_with("_MIN") => "limits.h",
        _ if name.starts_with("str") || name.starts_with("mem") => "string.h",
        _ if name.starts_with("is") || name.starts_with("to") => "ctype.h",
        _ => return None,
    })
}
