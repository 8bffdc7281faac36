//! From text to the syntax tree.

use super::ast::{Piece, Program};
use super::hints::hint;
use crate::base::token::{Token, decimal};
use crate::base::{Int, Nesting, Refusal, Source, Span, Tokens, abridged};
use crate::lang::lexer::c_tokens;

crate::parser!("c0");

/// C's tokens, with the names and strings that C0's diagrams spell out turned into terminals.
pub(super) fn tokens(source: &Source) -> Result<Tokens<'_>, Refusal> {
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

pub(super) fn program(source: &Source) -> Result<Program, Refusal> {
    let tokens = tokens(source)?;
    let nesting = &Nesting::default();
    let program = grammar::ProgramParser::new().parse(nesting, nesting.watch(&tokens));
    program.map_err(|error| tokens.refuse(error, hint))
}

pub(super) fn piece(source: &Source) -> Result<Piece, Refusal> {
    let tokens = tokens(source)?;
    let nesting = &Nesting::default();
    let piece = grammar::PieceParser::new().parse(nesting, nesting.watch(&tokens));
    piece.map_err(|error| tokens.refuse(error, hint))
}

/// A Number: decimal digits that C reads the same way.
fn number(start: usize, digits: &str, end: usize) -> Result<Int, Refusal> {
    let (span, shown) = (Span::new(start, end), abridged(digits));
    if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        let message = format!("`{shown}` is not a Number");
        return Err(Refusal::new("bad-number", span, message).help("C0 has decimal integers only"));
    }
    if digits.len() > 1 && digits.starts_with('0') {
        let message = format!("`{shown}` has a leading zero, so C would read it as octal");
        return Err(Refusal::new("bad-number", span, message).help("leave the zero out"));
    }
    decimal(start, digits, end)
}
