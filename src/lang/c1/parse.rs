//! From text to the syntax tree.

use super::ast::{Piece, Program};
use super::hints::hint;
use crate::base::{Nesting, Refusal, Source, Span, Tokens};
pub(super) use crate::lang::lexer::course_tokens as tokens;

crate::parser!("c1");

pub(super) fn program(source: &Source) -> Result<Program, Refusal> {
    parse(&tokens(source)?)
}

/// A program in which `...` may stand for what a task leaves out, with the places where it does.
pub(super) fn outline(source: &Source) -> Result<(Program, Vec<Span>), Refusal> {
    let mut tokens = tokens(source)?;
    let gaps = tokens.tokens.extract_if(.., |(token, _)| matches!(token.word(), "..." | "…"));
    let gaps = gaps.map(|(_, span)| span).collect();
    Ok((parse(&tokens)?, gaps))
}

fn parse(tokens: &Tokens) -> Result<Program, Refusal> {
    let nesting = &Nesting::default();
    let program = grammar::ProgramParser::new().parse(nesting, nesting.watch(tokens));
    program.map_err(|error| tokens.refuse(error, hint))
}

pub(super) fn piece(source: &Source) -> Result<Piece, Refusal> {
    let (tokens, nesting) = (tokens(source)?, &Nesting::default());
    let piece = grammar::PieceParser::new().parse(nesting, nesting.watch(&tokens));
    piece.map_err(|error| tokens.refuse(error, hint))
}
