//! PL/0 under test: its step budget and its planted bugs.

use super::ast::{Block, Ident, Program, Statement};
use super::{Pl0, translate::rule};
use crate::base::{Report, grow};
use crate::lang::Tested;
use crate::lang::mutant::{Mutant, instructions, lose, mutants, replace, retarget};
use crate::machine::Machine;
use crate::machine::m0::{Instruction::*, M0, Operation::*, State};

impl Tested for Pl0 {
    const PATIENCE: u64 = 20_000;

    fn mutants(&self) -> Vec<Mutant<Self>> {
        let mut all = mutants! { Pl0;
            "dynamic-link-for-static" "CAL stores B as the static link" Step(|m, it, state, run| match it {
                Cal(_, a) => m.step(&Cal(0, *a), state, run),
                _ => m.step(it, state, run),
            }),
            "one-link-at-most" "base(l) follows a single static link" Step(|m, it, state, run| match *it {
                Lod(l, a) => m.step(&Lod(l.min(1), a), state, run),
                _ => m.step(it, state, run),
            }),
            "globals-for-outer" "every outer variable is looked for in the main program's frame"
                Step(|m, it, state, run| match *it {
                    Sto(l, a) if l > 0 => (l..l + 8)
                        .rev()
                        .map(|l| m.step(&Sto(l, a), state, run))
                        .find(Result::is_ok)
                        .unwrap_or_else(|| m.step(it, state, run)),
                    _ => m.step(it, state, run),
                }),
            "opr-11-and-13-swapped" "as in the formula column of the lecture's table"
                Step(|m, it, state, run| match it {
                    Opr(Gte) => m.step(&Opr(Lte), state, run),
                    Opr(Lte) => m.step(&Opr(Gte), state, run),
                    _ => m.step(it, state, run),
                }),
            "negative-is-even" "ODD tests whether the remainder is 1" Step(|m, it, state, run| {
                let top = state.s.get_mut(state.t as usize).filter(|z| z.is_negative());
                if let (Opr(Odd), Some(top)) = (it, top) {
                    *top = 0.into();
                }
                m.step(it, state, run)
            }),
            "int-does-not-clear" "a variable starts with what its cell last held"
                Step(|m, it, state, run| match it {
                    Int(a) if state.s.len() as isize > state.t + a => {
                        let stale = state.s.clone();
                        let stepped = m.step(it, state, run);
                        state.s = stale;
                        stepped
                    }
                    _ => m.step(it, state, run),
                }),
            "load-level-off-by-one" "an outer variable is read one level too near"
                Equation(rule::VARIABLE, |parts| {
                    instructions(parts).for_each(|it| if let Lod(l @ 1.., _) = it { *l -= 1 });
                }),
            "call-level-off-by-one" "CAL counts from the callee's own level" Equation(rule::CALL, |parts| {
                instructions(parts).for_each(|it| if let Cal(l @ 1.., _) = it { *l -= 1 });
            }),
            "short-int" "INT leaves out the last variable" Equation(rule::BLOCK, |parts| {
                instructions(parts).for_each(|it| if let Int(a @ 4..) = it { *a -= 1 });
            }),
            "offsets-from-zero" "READ stores as if a frame had no links" Equation(rule::READ, |parts| {
                instructions(parts).for_each(|it| if let Sto(_, a) = it { *a -= 3 });
            }),
            "lost-sign" "a leading minus is dropped"
                Equation(rule::SUM, |parts| lose(parts, |it| *it == Opr(Neg))),
            "eq-for-neq" "# becomes EQ" Equation(rule::COMPARISON, |parts| replace(parts, Opr(Neq), Opr(Eq))),
            "loop-runs-once" "the JMP back is missing"
                Equation(rule::WHILE, |parts| lose(parts, |it| matches!(it, Jmp(_)))),
            "numbered-from-one" "each forward target is one too large"
                Listing(|code| retarget::<M0>(code, |from, to| if to > from { to + 1 } else { to })),
        };
        all.extend(in_a_corner());
        all.retain(|mutant| !self.strict || mutant.name != "loop-exits-into-else");
        all
    }

    /// A call, the dearest rule, takes four instructions.
    fn budget(evaluated: &Report) -> u64 {
        4 * evaluated.steps + 4
    }

    /// `BEGIN … END` and empty statements do not count.
    fn size(program: &Program) -> usize {
        fn of_statement(s: &mut Statement) -> usize {
            let own = usize::from(!matches!(s, Statement::Empty | Statement::Compound(_)));
            own + s.inner().into_iter().map(|inner| grow(|| of_statement(inner))).sum::<usize>()
        }
        fn of_block(block: &mut Block) -> usize {
            let inner = block.procedures.iter_mut().map(|p| grow(|| of_block(&mut p.block)));
            inner.sum::<usize>() + of_statement(&mut block.statement)
        }
        of_block(&mut program.block.clone())
    }
}

/// Bugs that show only where two features meet, or at a boundary value.
fn in_a_corner() -> Vec<Mutant<Pl0>> {
    mutants! { Pl0;
        "outer-constant-wins" "a constant that hides another gets the outer one's value"
            Syntax(|program| inherit_constants(&mut program.block, &[])),
        "uncle-called-as-brother" "CAL follows one static link at most" Equation(rule::CALL, |parts| {
            instructions(parts).for_each(|it| if let Cal(l @ 2.., _) = it { *l = 1 });
        }),
        "read-is-local" "READ stores an outer variable in the present frame" Equation(rule::READ, |parts| {
            instructions(parts).for_each(|it| if let Sto(l, _) = it { *l = 0 });
        }),
        "loop-exits-into-else" "a loop at the end of a THEN branch exits past the JMP over the ELSE branch"
            Listing(|code| {
                for at in 1..code.len() {
                    if matches!(code[at - 1..=at], [Jmp(back), Jmp(on)] if back < at && on > at) {
                        code[..at].iter_mut().filter(|it| **it == Jpc(at)).for_each(|it| *it = Jpc(at + 1));
                    }
                }
            }),
        "nested-loops-share-label" "an outer loop jumps back to the condition of the loop inside it"
            Listing(|code| {
                let mut inner = 0;
                for (at, it) in code.iter_mut().enumerate() {
                    if let Jmp(back) = it && *back < at {
                        inner = inner.max(*back);
                        *back = inner;
                    }
                }
            }),
        "equal-negatives-differ" "LTE and GTE fail on equal negative values" Step(|m, it, state, run| {
            let is_hit = matches!((it, operands(state)), (Opr(Lte | Gte), Some((a, b))) if a == b && a < 0);
            m.step(if is_hit { &Opr(Neq) } else { it }, state, run)
        }),
        "least-by-minus-one" "-2^63 / -1 gives 0" Step(|m, it, state, run| {
            let is_hit = *it == Opr(Div) && operands(state) == Some((i64::MIN, -1));
            m.step(if is_hit { &Opr(Eq) } else { it }, state, run)
        }),
    }
}

fn inherit_constants(block: &mut Block, outer: &[(Ident, crate::base::Int)]) {
    for (k, z) in &mut block.constants {
        if let Some((_, hidden)) = outer.iter().find(|(name, _)| name == k) {
            *z = hidden.clone();
        }
    }
    let visible = [outer, &block.constants].concat();
    block.procedures.iter_mut().for_each(|p| grow(|| inherit_constants(&mut p.block, &visible)));
}

/// The second value on the stack and the top one, if they fit a machine word.
fn operands(state: &State) -> Option<(i64, i64)> {
    let [a, b] = state.s.get(..=usize::try_from(state.t).ok()?)?.last_chunk()?;
    a.to_i64().zip(b.to_i64())
}
