//! C's tokens, which C0 and C1 share.

use logos::Logos;

use crate::base::token::{Token, close_comment, decimal};
use crate::base::{Int, Refusal, Source, Span, Tokens, abridged};

/// The lexer of any language.
pub(super) type Lexer<'l> = &'l dyn Fn(&Source) -> Result<Tokens<'_>, Refusal>;

#[derive(Logos)]
#[logos(skip r"[ \t\x0b\x0c\n]+")]
enum Lexeme {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Word,
    /// What C calls a preprocessing number, so that `1.5` and `3x` are one token.
    #[regex(r"\.?[0-9]([0-9A-Za-z_.]|[eEpP][+-])*")]
    Number,
    #[regex(r#""([^"\\\n]|\\[^\n])*""#)]
    #[regex(r"'([^'\\\n]|\\[^\n])*'")]
    Quoted,
    #[regex(r"[-+*/%&|^<>=!]=?|[~?:;,.(){}\[\]]|&&|\|\||\+\+|--|->|<<=?|>>=?|\.\.\.")]
    Symbol,
    #[regex(r"#[ \t]*[a-z]*")]
    Directive,
    #[token("<stdio.h>")]
    Stdio,
    /// A backslash at the end of a line joins it to the next.
    #[regex(r"//([^\n]|\\\n)*", allow_greedy = true)]
    LineComment,
    #[token("/*", |lexer| close_comment(lexer, "*/"))]
    Comment(bool),
}

/// The keywords of C17.
#[rustfmt::skip]
#[inline]
pub(super) fn is_c_keyword(word: &str) -> bool {
    matches!(word,
        "auto" | "break" | "case" | "char" | "const" | "continue" | "default" | "do" | "double"
        | "else" | "enum" | "extern" | "float" | "for" | "goto" | "if" | "inline" | "int" | "long"
        | "register" | "restrict" | "return" | "short" | "signed" | "sizeof" | "static" | "struct"
        | "switch" | "typedef" | "union" | "unsigned" | "void" | "volatile" | "while" | "_Alignas"
        | "_Alignof" | "_Atomic" | "_Bool" | "_Complex" | "_Generic" | "_Imaginary" | "_Noreturn"
        | "_Static_assert" | "_Thread_local")
}

pub(super) fn c_tokens(source: &Source) -> Result<Tokens<'_>, Refusal> {
    Tokens::new(source, |lexeme, word| match lexeme {
        Lexeme::Word if is_c_keyword(word) => Token::Fixed(word),
        Lexeme::Word => Token::Name(word),
        Lexeme::Number => Token::Number(word),
        Lexeme::Quoted => Token::Text(word),
        Lexeme::Directive if word[1..].trim_start() == "include" => Token::Fixed("#include"),
        Lexeme::Symbol | Lexeme::Directive | Lexeme::Stdio => Token::Fixed(word),
        Lexeme::LineComment => Token::Comment,
        Lexeme::Comment(closed) => Token::comment(closed),
    })
    .map(Tokens::without_line_numbers)
}

/// C's tokens, with the names and strings that the diagrams of C0 and C1 spell out turned into terminals.
pub(super) fn course_tokens(source: &Source) -> Result<Tokens<'_>, Refusal> {
    let mut tokens = c_tokens(source)?;
    let all = &mut tokens.tokens;
    for at in 0..all.len() {
        let word = |at: usize| all.get(at).map_or("", |(token, _)| token.word());
        let is_terminal = match word(at) {
            "scanf" | "printf" | "\"%i\"" | "\"%d\"" => true,
            "main" => word(at + 1) == "(",
            "0" => word(at.wrapping_sub(1)) == "return",
            _ => false,
        };
        if is_terminal {
            all[at].0 = Token::Fixed(word(at));
        }
    }
    Ok(tokens)
}

/// A Number of C0 or C1: decimal digits that C reads the same way.
pub(super) fn number(
    language: &str,
    start: usize,
    digits: &str,
    end: usize,
) -> Result<Int, Refusal> {
    let (span, shown) = (Span::new(start, end), abridged(digits));
    if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        let message = format!("`{shown}` is not a Number");
        return Err(Refusal::new("bad-number", span, message)
            .help(format!("{language} has decimal integers only")));
    }
    if digits.len() > 1 && digits.starts_with('0') {
        let message = format!("`{shown}` has a leading zero, so C would read it as octal");
        return Err(Refusal::new("bad-number", span, message).help("leave the zero out"));
    }
    decimal(start, digits, end)
}
