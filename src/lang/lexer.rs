//! C's tokens, which C0 shares.

use logos::Logos;

use crate::base::token::{Token, close_comment};
use crate::base::{Refusal, Source, Tokens};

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
}
