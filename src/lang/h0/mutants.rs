//! H0 under test: its step budget, its form for GHC, and its planted bugs.

use super::ast::*;
use super::{Checked, H0, convert::trial, print, translate::rule};
use crate::base::{Address, Code, Division, Map, Part, Report, Rule, Run, Set, Source, Stop};
use crate::lang::mutant::{
    ConversionTrial, Mutant, instructions, lose, mutants, replace, retarget,
};
use crate::lang::{Language, Tested};
use crate::machine::Machine;
use crate::machine::am0::{Am0, Instruction, Instruction::*, State};

impl Tested for H0 {
    const PATIENCE: u64 = 10_000;
    const CC_FILE: &'static str = "program.hs";
    const CC_BITS: u64 = 64;

    fn mutants(&self) -> Vec<Mutant<Self>> {
        [plain(), in_a_corner(), in_a_conversion()].into_iter().flatten().collect()
    }

    /// No rule of the evaluator stands for more than three instructions.
    fn budget(evaluated: &Report) -> u64 {
        3 * evaluated.steps + 3
    }

    fn as_c(&self, program: &Program) -> Option<String> {
        program.main.is_some().then(|| print::for_ghc(program, self.division))
    }

    fn misconverted(&self, program: &Checked, trial: &ConversionTrial) -> Option<String> {
        trial::failure(self, program, trial)
    }

    /// The results, calls and `if`s.
    fn size(program: &Program) -> usize {
        let mut count = 0;
        program.clone().each_rhs(&mut |_| count += 1);
        count
    }
}

fn plain() -> Vec<Mutant<H0>> {
    mutants! { H0;
        "minus-takes-sum" "-a + b is read as -(a + b)" Syntax(|program| {
            each_expression(program, |e| {
                if e.sign.take().is_some() {
                    *e = Exp { sign: Some(Sign::Minus), ..Factor::parenthesised(e.clone()).into() };
                }
            });
        }),
        "stores-ascending" "a call stores into cell 1 first" Equation(rule::CALL, |parts| {
            let stores = instructions(parts).filter(|it| matches!(it, Store(_)));
            stores.zip(1..).for_each(|(it, n)| *it = Store(n));
        }),
        "stores-at-once" "each argument is stored before the next is computed"
            Equation(rule::CALL, |parts| {
                let jump = parts.pop();
                parts.truncate(parts.len() / 2);
                let each = std::mem::take(parts).into_iter().zip(1..);
                parts.extend(each.flat_map(|(e, n)| [e, Part::Instruction(Store(n))]).chain(jump));
            }),
        "result-not-stored" "the STORE before WRITE 1 is missing"
            Equation(rule::RESULT, |parts| lose(parts, |it| *it == Store(1))),
        "result-runs-on" "the JMP 0 after a result is missing"
            Equation(rule::RESULT, |parts| lose(parts, |it| matches!(it, Jmp(_)))),
        "call-falls-through" "main has no JMP, and runs into the first function"
            Equation(rule::PROGRAM, |parts| {
                if let Some(Part::Code(call)) = parts.iter_mut().find(|it| matches!(it, Part::Code(_))) {
                    call.rewrite(|_, parts| lose(parts, |it| matches!(it, Jmp(_))));
                }
            }),
        "reads-descending" "main reads into its last cell first" Equation(rule::PROGRAM, |parts| {
            instructions(parts).rev().zip(1..).for_each(|(it, n)| *it = Read(n));
        }),
        "swapped-branches" "the else branch comes first" Equation(rule::IF, |parts| parts.swap(2, 4)),
        "eq-for-ne" "/= becomes EQ" Equation(rule::COMPARISON, |parts| replace(parts, Ne, Eq)),
        "lost-sign" "a leading minus is dropped" Equation(rule::NEGATION, |parts| parts.truncate(1)),
        "zero-is-the-start" "JMP 0 becomes JMP 1" Listing(|code| retarget::<Am0>(code, |_, to| to.max(1))),
        "other-rounding" "DIV and MOD truncate where they should floor, or the reverse"
            Step(otherwise),
    }
}

/// Bugs that show only where two features meet, or at a boundary.
fn in_a_corner() -> Vec<Mutant<H0>> {
    let mut all = mutants! { H0;
        "sign-binds-before-div" "-a div b is read as (-a) div b" Syntax(|program| {
            each_expression(program, |e| {
                if let Some(sign) = e.sign.take() {
                    let operand = Exp { sign: Some(sign), ..e.first.first.it.clone().into() };
                    e.first.first = Factor::parenthesised(operand).into();
                }
            });
        }),
        "prime-is-ignored" "a call of go' goes to go" Equation(rule::CALL, |parts| {
            if let Some(Jmp(f)) = instructions(parts).next_back() && f.to_string() == "go'" {
                *f = Address::named("go");
            }
        }),
        "inner-if-takes-outer-else" "an if in a then branch jumps to the outer else, f.3 for f.1.3"
            Code(|code| code.rewrite(|call, parts| {
                if let (rule::IF, Some(a), [_, _, Part::Code(first), ..]) = (call.rule, &call.address, &mut parts[..]) {
                    redirect(first, &a.dot(1).dot(3), &a.dot(3));
                }
            })),
        "plain-arguments-swapped" "the last two arguments change places if both are plain variables"
            Equation(rule::CALL, |parts| {
                let n = parts.len() / 2;
                let is_plain = |part: &Part<Am0>| matches!(part, Part::Code(e) if e.call().rule == rule::VARIABLE);
                if n >= 2 && parts[n - 2..n].iter().all(is_plain) {
                    parts.swap(n, n + 1);
                }
            }),
        "mod-by-negative" "MOD rounds the other way, but only for a negative divisor"
            Step(|m, it, state, run| match (it, operands(state)) {
                (Mod, Some((_, ..0))) => otherwise(m, it, state, run),
                _ => m.step(it, state, run),
            }),
        "exact-quotient-rounded" "DIV rounds a negative quotient down even if nothing remains"
            Step(|m, it, state, run| {
                if let (Div, Some((a @ ..0, b @ 2..))) = (it, operands(state)) && a % b == 0 {
                    set_operands(state, a.saturating_sub(b), b);
                }
                m.step(it, state, run)
            }),
        "equal-negatives-differ" "LE and GE fail on equal negative values" Step(|m, it, state, run| {
            match (it, operands(state)) {
                (Le | Ge, Some((a @ ..0, b))) if a == b => m.step(&Ne, state, run),
                _ => m.step(it, state, run),
            }
        }),
        "subtracts-in-64-bits" "SUB wraps like Haskell's Int" Step(|m, it, state, run| {
            if let (Sub, Some((a, b))) = (it, operands(state)) {
                set_operands(state, a.wrapping_sub(b), 0);
            }
            m.step(it, state, run)
        }),
    };
    // Truncation is symmetric, so there the place of the sign does not matter.
    all[0].needs = |h0| h0.division = Division::Floor;
    all
}

fn in_a_conversion() -> Vec<Mutant<H0>> {
    mutants! { H0;
        "assignments-in-turn" "to C0: the assignments of a call are not simultaneous"
            Conversion("c0", |text| match text.split_once(';') {
                Some((declaration, rest)) => format!("{declaration};{}", rest.replace('y', "x")),
                None => text.into(),
            }),
        "body-leaves-loop" "to H0: the end of a loop's body does not return to the test"
            Conversion("h0", |text| edited(text, |program| {
                // Only the end of a body calls an earlier function.
                let mut exits = Map::default();
                for f in &mut program.functions {
                    if let Rhs::If(_, _, no) = &f.rhs.it && let Rhs::Call(exit, _) = &no.it {
                        exits.insert(f.name.it.clone(), exit.clone());
                    }
                    f.rhs.each(&mut |r| {
                        if let Rhs::Call(g, _) = r && let Some(exit) = exits.get(&g.it) {
                            *g = exit.clone();
                        }
                    });
                }
            })),
        "if-without-else-always-runs" "to H0: an if without else runs its statement in any case"
            Conversion("h0", |text| edited(text, |program| {
                // In the C0 form of an H0 program such an `if` always holds, so only generated C0
                // shows this. Unlike a loop's test, it is called from no later function.
                let mut called_later = Set::default();
                for f in program.functions.iter_mut().rev().map(|f| &mut f.it) {
                    if let Rhs::If(_, yes, no) = &mut f.rhs.it
                        && let Rhs::Call(next, _) = &no.it
                        && !next.starts_with(f.name.as_str())
                        && !called_later.contains(&f.name.it)
                    {
                        *no = yes.clone();
                    }
                    f.rhs.each(&mut |r| {
                        if let Rhs::Call(g, _) = r {
                            called_later.insert(g.it.clone());
                        }
                    });
                }
            })),
    }
}

fn each_expression(program: &mut Program, edit: fn(&mut Exp)) {
    program.each_rhs(&mut |r| r.expressions().into_iter().for_each(edit));
}

fn edited(text: &str, edit: impl FnOnce(&mut Program)) -> String {
    let Ok(mut program) = H0::default().parse(&Source::new("", text)) else { return text.into() };
    edit(&mut program);
    print::program(&program)
}

fn redirect(code: &mut Code<Am0>, right: &Address, wrong: &Address) {
    code.rewrite(|_, parts| replace(parts, Jmc(right.clone()), Jmc(wrong.clone())));
}

/// A step under the other rounding.
fn otherwise(
    m: &Am0,
    it: &Instruction<usize>,
    state: &mut State,
    run: &mut Run,
) -> Result<Rule, Stop> {
    let division = if m.division == Division::Floor { Division::Truncate } else { Division::Floor };
    Am0 { division }.step(it, state, run)
}

/// The second value on the stack and the top one, if they fit a machine word.
fn operands(state: &State) -> Option<(i64, i64)> {
    let [a, b] = state.dk.last_chunk()?;
    a.to_i64().zip(b.to_i64())
}

fn set_operands(state: &mut State, a: i64, b: i64) {
    let second = state.dk.len() - 2;
    state.dk.splice(second.., [a.into(), b.into()]);
}
