//! From text to the syntax tree.

use super::ast::{Piece, Program};
use super::hints::hint;
use crate::base::{Nesting, Refusal, Source};
pub(super) use crate::lang::lexer::course_tokens as tokens;

crate::parser!("c0");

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
