//! Reads M/0 listings and states.

use super::{Edition, Instruction, Instruction::*, M0, Operation, State};
use crate::base::{self, Address, Code, Node, Refusal, Source, Span};
use crate::machine::details::{BadState, Read};
use crate::machine::listing::{assemble, hint, lex, tidy};
use crate::machine::state::{columns, marked_sequence, number, with_tapes};

crate::parser!("m0");

const MNEMONICS: &[&str] = &[
    "LIT", "OPR", "LOD", "STO", "CAL", "INT", "JMP", "JPC", "RET", "NEG", "ADD", "SUB", "MUL",
    "DIV", "ODD", "NOP", "EQ", "NEQ", "LT", "LS", "GTE", "GT", "LTE", "READ", "WRITE",
];

const FORMS: &[&str] =
    &["LIT a", "OPR 0,a", "LOD l,a", "STO l,a", "CAL l,a", "INT a", "JMP a", "JPC a"];

pub(super) fn code(source: &Source) -> Result<(Code<M0>, usize), Refusal> {
    let mut tokens = lex(source, MNEMONICS)?;
    tidy(&mut tokens, MNEMONICS)?;
    let items = grammar::ListingParser::new().parse(tokens.stream());
    assemble(
        items.map_err(|error| tokens.refuse(error, |mistake| hint(mistake, MNEMONICS, FORMS)))?,
    )
}

fn operation(n: Node<usize>) -> Result<Operation, Refusal> {
    Operation::ALL.get(n.it).copied().ok_or_else(|| {
        let message = format!("there is no operation {}; they go from 0 to 15", n.it);
        Refusal::new("unknown-instruction", n.span, message)
    })
}

fn zero_level(l: Node<base::Int>) -> Result<(), Refusal> {
    let message = "only LOD, STO and CAL have a level other than 0";
    if l.is_zero() { Ok(()) } else { Err(Refusal::new("bad-number", l.span, message)) }
}

/// The instruction `(f, l, a)`.
fn triple(f: usize, l: usize, a: base::Int, span: Span) -> Result<Instruction<Address>, Refusal> {
    let out_of_range = || Refusal::new("bad-number", span, "this operand is out of range");
    let signed = || a.to_i64().and_then(|a| i32::try_from(a).ok()).ok_or_else(out_of_range);
    let natural = || usize::try_from(signed()?).map_err(|_| out_of_range());
    let unknown = || Refusal::new("unknown-instruction", span, "the function codes go from 0 to 7");
    if !matches!(f, 2..=4) {
        zero_level(span.holds((l as i64).into()))?;
    }
    Ok(match f {
        0 => Lit(a),
        1 => Opr(operation(span.holds(natural()?))?),
        2 => Lod(l, natural()?),
        3 => Sto(l, natural()?),
        4 => Cal(l, Address::root(natural()?)),
        5 => Int(signed()? as isize),
        6 => Jmp(Address::root(natural()?)),
        7 => Jpc(Address::root(natural()?)),
        _ => return Err(unknown()),
    })
}

pub(super) fn state(m0: &M0, cells: &[&str]) -> Read<State> {
    let [pc, b, t, s, inp, out] = columns::<M0, 6>(cells)?;
    let (pc, b, t) =
        (number::<u32>(pc)? as usize, number::<u32>(b)? as usize, number::<i32>(t)? as isize);
    let s: Vec<_> = marked_sequence(s)?;
    let just_called = s.len() as isize > t + 1;
    if t < -1 || s.len() as isize != if just_called { b as isize + 3 } else { t + 1 } {
        let cells = s.len();
        return Err(BadState(format!("the stack has {cells} cells, which does not fit T = {t}")));
    }
    let returned_to_zero = m0.edition == Edition::Wirth && (pc, b, t) == (0, 0, 0);
    with_tapes(State { pc, b, t, s, just_called, returned_to_zero }, inp, out)
}
