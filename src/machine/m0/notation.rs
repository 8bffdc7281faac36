//! How a trace shows the stack, and the cells that an instruction touches.

use super::{Instruction, Instruction::*, M0, Operation::*, State};
use crate::base::{Run, joined};
use crate::machine::state::marked;

/// The stack from the bottom up, as in `[SL=0 DL=0 RA=1]:3:-10`.
pub(super) fn stack(m0: &M0, m: &State) -> String {
    let shown = if m.just_called { m.height().max(m.b + 3) } else { m.height() };
    let cells = &m.s[..shown.min(m.s.len())];
    // A link above the cells that are shown is stale.
    let dl = |base: usize| m.link(base + 1).ok().filter(|_| base + 1 < cells.len());
    let caller = |base: &usize| dl(*base).filter(|dl| (m0.bottom()..*base).contains(dl));
    marked(cells, std::iter::successors(Some(m.b), caller), ["SL", "DL", "RA"])
}

/// The positions read, in parentheses, and then those written, as in `(5,6) 5`.
pub(super) fn accesses(m0: &M0, instruction: &Instruction<usize>, m: &State) -> Option<String> {
    let (t, b) = (m.t, m.b as isize);
    let variable = |l, a| m.address(m0, l, a, &mut Run::without_input()).ok().map(|at| at as isize);
    let (reads, writes) = match *instruction {
        Lit(_) | Opr(Read) => (vec![], vec![t + 1]),
        Opr(Neg | Odd) => (vec![t], vec![t]),
        Opr(Add | Sub | Mul | Div | Eq | Neq | Lt | Gte | Gt | Lte) => {
            (vec![t - 1, t], vec![t - 1])
        }
        Opr(Write) | Jpc(_) => (vec![t], vec![]),
        Lod(l, a) => (vec![variable(l, a)?], vec![t + 1]),
        Sto(l, a) => (vec![t], vec![variable(l, a)?]),
        Cal(..) => (vec![], vec![t + 1, t + 2, t + 3]),
        Opr(Ret) => (vec![b + 1, b + 2], vec![]),
        Int(a) => match ((t + 1).max(b + 3), t + a) {
            (first, last) if first + 3 < last => return Some(format!("{first}…{last}")),
            (first, last) => (vec![], (first..=last).collect()),
        },
        Opr(Nop) | Jmp(_) => (vec![], vec![]),
    };
    let reads = if reads.is_empty() { String::new() } else { format!("({})", joined(reads, ",")) };
    Some(format!("{reads} {}", joined(writes, ",")).trim().into())
}
