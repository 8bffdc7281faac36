//! Reads AM0 listings and states.

use super::{Am0, Memory, State};
use crate::base::{Code, Refusal, Source, abridged, is_empty_sign};
use crate::machine::details::{BadState, Read};
use crate::machine::listing::{assemble, hint, lex, tidy};
use crate::machine::state::{columns, number, sequence, with_tapes};

crate::parser!("am0");

const MNEMONICS: &[&str] = &[
    "READ", "WRITE", "LOAD", "STORE", "LIT", "ADD", "SUB", "MUL", "DIV", "MOD", "EQ", "NE", "LT",
    "GT", "LE", "GE", "JMP", "JMC",
];

const FORMS: &[&str] = &["READ n", "WRITE n", "LOAD n", "STORE n", "LIT z", "JMP e", "JMC e"];

pub(super) fn code(source: &Source) -> Result<(Code<Am0>, usize), Refusal> {
    let mut tokens = lex(source, MNEMONICS)?;
    super::labels::find(&mut tokens);
    tidy(&mut tokens, MNEMONICS)?;
    let items = grammar::ListingParser::new().parse(tokens.stream());
    assemble(
        items.map_err(|error| tokens.refuse(error, |mistake| hint(mistake, MNEMONICS, FORMS)))?,
    )
}

pub(super) fn state(cells: &[&str]) -> Read<State> {
    let [bz, dk, hs, inp, out] = columns::<Am0, 5>(cells)?;
    let dk = sequence(dk)?.into_iter().rev().collect();
    with_tapes(State { bz: number(bz)?, dk, hs: memory(hs)? }, inp, out)
}

fn memory(text: &str) -> Result<Memory, BadState> {
    let mut hs = Memory::default();
    let pairs = text.trim().trim_start_matches('[').trim_end_matches(']');
    if is_empty_sign(pairs) || pairs == "∅" {
        return Ok(hs);
    }
    for pair in pairs.split(',') {
        let Some((n, value)) = pair.split_once('/') else {
            return Err(BadState(format!("`{}` is not of the form cell/value", abridged(pair))));
        };
        let n = number(n)?;
        if hs.get(n).is_some() {
            return Err(BadState(format!("cell {n} has two values")));
        }
        hs.set(n, number(value)?);
    }
    Ok(hs)
}
