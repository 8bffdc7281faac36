//! From text to the syntax tree. There is no layout rule, since an argument is never a name.

use logos::{Lexer, Logos};

use super::ast::{Program, is_variable};
use super::hints::hint;
use crate::base::token::{Token, decimal};
use crate::base::{Int, Nesting, Refusal, Source, Span, Tokens, abridged};

crate::parser!("h0");

#[derive(Logos)]
#[logos(skip r"[ \t\x0b\x0c\n]+")]
enum Lexeme {
    #[regex("[A-Za-z_][A-Za-z0-9_]*", primes)]
    Word,
    /// One token with the letters after it, since Haskell reads `0x1` and `1e3` as numbers.
    #[regex(r"[0-9]([0-9A-Za-z_]|\.[0-9])*")]
    Number,
    /// Slides typeset a backquote as `‘`, which has become `'` by now.
    #[regex("[`'] ?[a-z]+ ?[`']")]
    Infix,
    #[regex(r"[-+*/%^$|=<>(),;\\\[\]{}]|::|->|<-|==|/=|!=|<=|>=|&&|\|\|")]
    Symbol,
    #[regex(r"--[^\n]*", allow_greedy = true)]
    LineComment,
    #[token("{-", nested_comment)]
    Comment(bool),
}

/// Goes on through a name such as `go'`, but not into the operator of `x1'div'2`.
fn primes(lexer: &mut Lexer<Lexeme>) {
    let rest = lexer.remainder();
    let is_operator = ["'div'", "'mod'", "'div '", "'mod '"].iter().any(|it| rest.starts_with(it));
    if !(is_operator && is_variable(lexer.slice())) {
        let in_name = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'\'');
        lexer.bump(rest.bytes().take_while(in_name).count());
    }
}

/// Consumes a comment with those inside it, and says whether it is closed.
fn nested_comment(lexer: &mut Lexer<Lexeme>) -> bool {
    let (rest, mut at, mut depth) = (lexer.remainder().as_bytes(), 0, 1);
    while depth > 0 && at < rest.len() {
        (at, depth) = match rest[at..] {
            [b'{', b'-', ..] => (at + 2, depth + 1),
            [b'-', b'}', ..] => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    lexer.bump(at);
    depth == 0
}

/// Haskell's keywords, and the names that H0's grammar spells out.
#[rustfmt::skip]
fn is_reserved(word: &str) -> bool {
    matches!(word,
        "case" | "class" | "data" | "default" | "deriving" | "do" | "else" | "foreign" | "if"
        | "import" | "in" | "infix" | "infixl" | "infixr" | "instance" | "let" | "module"
        | "newtype" | "of" | "then" | "type" | "where" | "main" | "print" | "readLn" | "div" | "mod")
}

pub(super) fn tokens(source: &Source) -> Result<Tokens<'_>, Refusal> {
    Tokens::new(source, |lexeme, word| match lexeme {
        Lexeme::Word if is_variable(word) => Token::Variable(word),
        Lexeme::Word if word.starts_with(char::is_lowercase) && !is_reserved(word) => {
            Token::Name(word)
        }
        Lexeme::Word | Lexeme::Symbol => Token::Fixed(word),
        Lexeme::Number => Token::Number(word),
        Lexeme::Infix => Token::Fixed(match word.trim_matches(['`', '\'', ' ']) {
            "div" => "`div`",
            "mod" => "`mod`",
            _ => word,
        }),
        Lexeme::LineComment => Token::Comment,
        Lexeme::Comment(closed) => Token::comment(closed),
    })
    .map(Tokens::without_line_numbers)
}

pub(super) fn program(source: &Source) -> Result<Program, Refusal> {
    let tokens = tokens(source)?;
    let nesting = &Nesting::default();
    let program = grammar::ProgramParser::new().parse(nesting, nesting.watch(&tokens));
    program.map_err(|error| tokens.refuse(error, |mistake| hint(mistake, tokens.text)))
}

/// A Number: decimal digits, with any zeros before them.
fn number(start: usize, digits: &str, end: usize) -> Result<Int, Refusal> {
    if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        let message = format!("`{}` is not a Number", abridged(digits));
        let help = "H0 has decimal integers only, and a product is written with `*`";
        return Err(Refusal::new("bad-number", Span::new(start, end), message).help(help));
    }
    decimal(start, digits, end)
}
