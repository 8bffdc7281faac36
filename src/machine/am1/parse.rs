//! Reads AM1 listings and states.

use super::{Am1, Instruction::*, State};
use crate::base::{Address, Code, Int, Node, Refusal, Source, Span};
use crate::machine::details::Read;
use crate::machine::listing::{Item, Numbers, assemble_with, hint, lex, tidy};
use crate::machine::state::{columns, number, sequence, with_tapes};

crate::parser!("am1");

const MNEMONICS: &[&str] = &[
    "LOAD", "STORE", "READ", "WRITE", "LOADI", "STOREI", "READI", "WRITEI", "LOADA", "PUSH",
    "INIT", "CALL", "RET", "LIT", "ADD", "SUB", "MUL", "DIV", "MOD", "EQ", "NE", "LT", "GT", "LE",
    "GE", "JMP", "JMC",
];

const FORMS: &[&str] = &[
    "LOAD(b,o)",
    "STORE(b,o)",
    "READ(b,o)",
    "WRITE(b,o)",
    "LOADA(b,o)",
    "LOADI(o)",
    "STOREI(o)",
    "READI(o)",
    "WRITEI(o)",
    "INIT n",
    "CALL e",
    "RET n",
    "LIT z",
    "JMP e",
    "JMC e",
];

pub(super) fn code(am1: &Am1, source: &Source) -> Result<(Code<Am1>, usize), Refusal> {
    let mut tokens = lex(source, &[MNEMONICS, &["global", "lokal", "local"]].concat())?;
    tidy(&mut tokens, MNEMONICS)?;
    let items = grammar::ListingParser::new().parse(tokens.stream());
    let mut items = items.map_err(|error| tokens.refuse(error, |it| hint(it, MNEMONICS, FORMS)))?;
    for at in 0..items.len() {
        let before_init =
            matches!(items.get(at + 1).map(|it| &it.it), Some(Item::Instruction(Init(_))));
        let item = &mut items[at].it;
        match item {
            // A function's label needs no colon.
            Item::Position(i) if before_init => *item = Item::Label(Address::root(*i)),
            Item::Instruction(Call(e))
                if am1.fragments
                    && let Some(i) = e.as_number() =>
            {
                *item = Item::Instruction(CallOpen(i));
            }
            _ => {}
        }
    }
    assemble_with(items, Numbers::LabelsAmongLabels)
}

fn offset(z: Node<Int>) -> Result<i32, Refusal> {
    let fitting = z.to_i64().and_then(|z| z.try_into().ok());
    fitting.ok_or_else(|| Refusal::new("bad-number", z.span, "an offset must fit 32 bits"))
}

/// The operand of `INIT` or `RET`. One that no LK could reach is left to the machine.
fn count(z: Node<Int>) -> Result<usize, Refusal> {
    match z.it < Int::ZERO {
        true => Err(Refusal::new("bad-number", z.span, "a number of cells cannot be negative")),
        false => Ok(z.to_i64().and_then(|z| z.try_into().ok()).unwrap_or(usize::MAX)),
    }
}

fn without_base(span: Span) -> Refusal {
    Refusal::new("missing-base", span, "AM1 needs `global` or `lokal` before an offset")
        .help("write `LOAD(global,1)` and the like; `LOAD 1` is AM0, which `--lang am0` reads")
}

pub(super) fn state(cells: &[&str]) -> Read<State> {
    let [bz, dk, lk, r#ref, inp, out] = columns::<Am1, 6>(cells)?;
    let (bz, r#ref) = (number::<u32>(bz)? as usize, number::<u32>(r#ref)? as usize);
    let dk = sequence(dk)?.into_iter().rev().collect();
    with_tapes(State { bz, dk, lk: sequence(lk)?, r#ref }, inp, out)
}
