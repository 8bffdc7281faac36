//! C0 under test: its step budget, its form as C, and its planted bugs.

use super::{C0, ast::*, translate::rule};
use crate::base::{self, Division, Fault, Int, Part, Report, Run, Stop};
use crate::lang::Language;
use crate::lang::Tested;
use crate::lang::mutant::{Mutant, instructions, lose, mutants, replace, retarget};
use crate::machine::am0::{Am0, Instruction, Instruction::*, State};
use crate::machine::{Machine, Stepped};

impl Tested for C0 {
    const PATIENCE: u64 = 10_000;

    fn mutants(&self) -> Vec<Mutant<Self>> {
        let mut all = [
            in_the_parser(),
            in_the_translation(),
            in_the_linearisation(),
            in_the_machine(),
            in_a_corner(),
        ];
        if self.strict && !self.edition.has_leading_sign() {
            all[1].retain(|mutant| mutant.name != "lost-sign");
        }
        if self.strict && !self.edition.has_constants() {
            all[1].retain(|mutant| mutant.name != "constant-loses-sign");
        }
        all.into_iter().flatten().collect()
    }

    /// No rule of the evaluator stands for more than two instructions.
    fn budget(evaluated: &Report) -> u64 {
        2 * evaluated.steps + 2
    }

    fn as_c(&self, program: &Program) -> Option<String> {
        let text = self.print(program).replace("printf(\"%d\"", "printf(\"%d\\n\"");
        (self.division == Division::Truncate).then(|| text.replace(" const ", " const int "))
    }

    /// Braces do not count.
    fn size(program: &Program) -> usize {
        let mut count = 0;
        program.clone().each_statement(&mut |stat| {
            count += usize::from(!matches!(stat, Statement::Comp(_)));
        });
        count
    }
}

fn each_assigned(program: &mut Program, edit: fn(&mut SimpleExpression)) {
    program.each_statement(&mut |stat| {
        if let Statement::Assignment(_, exp) = stat {
            edit(exp);
        }
    });
}

fn in_the_parser() -> Vec<Mutant<C0>> {
    mutants! { C0;
        "else-binds-outer" "a dangling else goes to the outer if" Syntax(|program| {
            program.each_statement(&mut |stat| {
                if let Statement::If(_, inner, outer_else @ None) = stat
                    && let Statement::If(_, _, inner_else) = &mut inner.it
                {
                    *outer_else = inner_else.take();
                }
            });
        }),
        "minus-groups-right" "a - b - c is read as a - (b - c)" Syntax(|program| {
            each_assigned(program, |exp| {
                if let [(Sign::Minus, _), (next, _), ..] = &mut exp.rest[..] {
                    *next = if *next == Sign::Plus { Sign::Minus } else { Sign::Plus };
                }
            });
        }),
        "no-precedence" "a + b * c is read as (a + b) * c" Syntax(|program| {
            each_assigned(program, |exp| {
                if let Some((_, last)) = exp.rest.last_mut() {
                    let rest = std::mem::take(&mut last.rest);
                    let first = Factor::Parenthesised(Box::new(exp.clone().into())).into();
                    *exp = Term { first, rest }.into();
                }
            });
        }),
    }
}

fn in_the_translation() -> Vec<Mutant<C0>> {
    mutants! { C0;
        "swapped-operands" "the second operand of a comparison comes first"
            Equation(rule::COMPARISON, |parts| parts.swap(0, 1)),
        "lt-for-le" "<= becomes LT" Equation(rule::COMPARISON, |parts| replace(parts, Le, Lt)),
        "ge-for-gt" "> becomes GE" Equation(rule::COMPARISON, |parts| replace(parts, Gt, Ge)),
        "eq-for-ne" "!= becomes EQ" Equation(rule::COMPARISON, |parts| replace(parts, Ne, Eq)),
        "div-for-mod" "% becomes DIV" Equation(rule::PRODUCT, |parts| replace(parts, Mod, Div)),
        "add-for-sub" "- becomes ADD" Equation(rule::SUM, |parts| replace(parts, Sub, Add)),
        "lost-sign" "a leading minus is dropped"
            Equation(rule::SUM, |parts| lose(parts, |it| matches!(it, Lit(_) | Mul))),
        "constant-loses-sign" "a constant is entered without its sign"
            Equation(rule::CONSTANT, |parts| {
                instructions(parts).for_each(|it| if let Lit(z) = it { *z = z.abs() });
            }),
        "cells-from-zero" "printf counts cells from 0" Equation(rule::PRINTF, |parts| {
            instructions(parts).for_each(|it| if let Write(n) = it { *n -= 1 });
        }),
        "value-left-behind" "an assignment loads its variable again"
            Equation(rule::ASSIGNMENT, |parts| {
                if let Some(&Part::Instruction(Store(n))) = parts.last() {
                    parts.push(Part::Instruction(Load(n)));
                }
            }),
        "then-runs-into-else" "the JMP over the else branch is missing"
            Equation(rule::IF_ELSE, |parts| lose(parts, |it| matches!(it, Jmp(_)))),
        "swapped-branches" "the else branch comes first"
            Equation(rule::IF_ELSE, |parts| parts.swap(2, 5)),
        "loop-runs-once" "the JMP back is missing"
            Equation(rule::WHILE, |parts| lose(parts, |it| matches!(it, Jmp(_)))),
        "loop-never-ends" "the JMP back skips the condition"
            Equation(rule::WHILE, |parts| parts[..3].rotate_left(1)),
        "colliding-labels" "all ifs share one label, and the last one wins"
            Code(share_the_label_of_ifs),
    }
}

fn share_the_label_of_ifs(code: &mut base::Code<Am0>) {
    let last = code.walk().filter_map(|(call, part)| match part {
        Part::Label(a) if call.rule == rule::IF => Some(a.clone()),
        _ => None,
    });
    let Some(shared) = last.last() else { return };
    code.rewrite(|call, parts| {
        if call.rule == rule::IF {
            instructions(parts).for_each(|jump| *jump = Jmc(shared.clone()));
        }
    });
}

fn in_the_linearisation() -> Vec<Mutant<C0>> {
    mutants! { C0;
        "jump-one-too-far" "each target is one too large"
            Listing(|code| retarget::<Am0>(code, |_, to| to + 1)),
        "numbered-from-zero" "each target is one too small"
            Listing(|code| retarget::<Am0>(code, |_, to| to - 1)),
        "relative-jumps" "a forward target is a distance"
            Listing(|code| retarget::<Am0>(code, |from, to| if to > from { to - from } else { to })),
        "end-label-on-last" "a label at the very end names the last instruction" Listing(|code| {
            let last = code.len();
            retarget::<Am0>(code, |_, to| to.min(last));
        }),
    }
}

/// The right step, and then a change to the top of the stack if the instruction `is` the one.
fn then(is: bool, wrong: fn(i64) -> i64, step: Stepped, state: &mut State) -> Stepped {
    if let Some(top) = state.dk.last_mut().filter(|_| is && step.is_ok()) {
        *top = top.to_i64().map_or(Int::ZERO, |value| wrong(value).into());
    }
    step
}

fn with_swapped(m: &Am0, it: &Instruction<usize>, state: &mut State, run: &mut Run) -> Stepped {
    if let [.., second, top] = &mut state.dk[..] {
        std::mem::swap(second, top);
    }
    m.step(it, state, run)
}

fn in_the_machine() -> Vec<Mutant<C0>> {
    mutants! { C0;
        "sub-top-first" "SUB computes top minus second" Step(|m, it, state, run| match it {
            Sub => with_swapped(m, it, state, run),
            _ => m.step(it, state, run),
        }),
        "other-rounding" "DIV and MOD floor where they should truncate, or the reverse"
            Step(|m, it, state, run| {
                let floors = m.division == Division::Floor;
                let division = if floors { Division::Truncate } else { Division::Floor };
                Am0 { division }.step(it, state, run)
            }),
        "mod-never-negative" "MOD drops the sign" Step(|m, it, state, run| {
            then(*it == Mod, i64::saturating_abs, m.step(it, state, run), state)
        }),
        "wraps-at-32-bits" "ADD and MUL wrap like an int" Step(|m, it, state, run| {
            then(matches!(it, Add | Mul), |z| i64::from(z as i32), m.step(it, state, run), state)
        }),
        "overflows-64-bits" "MUL gives 0 beyond 64 bits"
            Step(|m, it, state, run| then(*it == Mul, |z| z, m.step(it, state, run), state)),
        "jmc-jumps-on-one" "JMC jumps when the condition holds" Step(|m, it, state, run| {
            let compares = matches!(it, Eq | Ne | Lt | Gt | Le | Ge);
            then(compares, |z| 1 - z, m.step(it, state, run), state)
        }),
        "jmc-keeps-value" "JMC does not pop" Step(|m, it, state, run| {
            if let (Jmc(_), Some(top)) = (it, state.dk.last()) {
                state.dk.push(top.clone());
            }
            m.step(it, state, run)
        }),
        "read-keeps-value" "READ leaves the value on the tape" Step(|m, it, state, run| {
            if let (Read(_), Some(next)) = (it, run.inp.front()) {
                run.inp.push_front(next.clone());
            }
            m.step(it, state, run)
        }),
        "empty-input-is-zero" "READ gives 0 at the end of the input" Step(|m, it, state, run| {
            if matches!(it, Read(_)) && run.inp.is_empty() {
                run.inp.push_back(0.into());
            }
            m.step(it, state, run)
        }),
        "unset-is-zero" "an unset cell reads as 0" Step(|m, it, state, run| {
            match (m.step(it, state, run), it) {
                (Err(Stop::Stuck(Fault::UnsetValue)), Load(n) | Write(n)) => {
                    state.hs.set(*n, Int::ZERO);
                    m.step(it, state, run)
                }
                (stepped, _) => stepped,
            }
        }),
        "division-by-zero-goes-on" "x / 0 gives x" Step(|m, it, state, run| {
            match m.step(it, state, run) {
                Err(Stop::Stuck(Fault::DivisionByZero)) => m.step(&Add, state, run),
                stepped => stepped,
            }
        }),
    }
}

/// Bugs that show only where two features meet, or at a boundary value.
fn in_a_corner() -> Vec<Mutant<C0>> {
    mutants! { C0;
        "divisor-takes-product" "a / b * c is read as a / (b * c)" Syntax(|program| {
            each_assigned(program, |exp| {
                let rest = exp.rest.iter_mut().map(|(_, term)| term);
                for term in rest.chain([&mut exp.first]) {
                    if let [(Operator::Divide | Operator::Modulo, b), c @ (Operator::Times, _)] = &mut term.rest[..] {
                        b.it = Factor::parenthesised(Term { first: b.clone(), rest: vec![c.clone()] });
                        term.rest.pop();
                    }
                }
            });
        }),
        "loop-exits-into-else" "a loop at the end of a then branch exits past the JMP over the else branch"
            Listing(|code| {
                for at in 1..code.len() {
                    if matches!(code[at - 1..=at], [Jmp(back), Jmp(on)] if back < at && on > at + 1) {
                        code[..at].iter_mut().filter(|it| **it == Jmc(at + 1)).for_each(|it| *it = Jmc(at + 2));
                    }
                }
            }),
        "nested-loops-share-label" "a loop inside another exits to the end of the outer one"
            Listing(|code| {
                for end in 0..code.len() {
                    if let Jmp(back) = code[end] && back <= end {
                        let exits = (back..end).filter(|at| matches!(code[*at], Jmp(to) if to <= *at));
                        for inner in Vec::from_iter(exits) {
                            code[back..inner].iter_mut().filter(|it| **it == Jmc(inner + 2)).for_each(|it| *it = Jmc(end + 2));
                        }
                    }
                }
            }),
        "equal-negatives-differ" "LE and GE fail on equal negative values" Step(|m, it, state, run| {
            let is_hit = matches!((it, operands(state)), (Le | Ge, Some((a, b))) if a == b && a < 0);
            then(is_hit, |_| 0, m.step(it, state, run), state)
        }),
        "least-by-minus-one" "-2^63 / -1 gives 0" Step(|m, it, state, run| {
            let is_hit = *it == Div && operands(state) == Some((i64::MIN, -1));
            then(is_hit, |z| z, m.step(it, state, run), state)
        }),
        "exact-quotient-rounded" "DIV rounds a negative quotient down even if nothing remains"
            Step(|m, it, state, run| {
                let is_exact = |(a, b): (i64, i64)| a < 0 && b > 1 && a % b == 0;
                let is_hit = *it == Div && operands(state).is_some_and(is_exact);
                then(is_hit, |z| z - 1, m.step(it, state, run), state)
            }),
        "compares-32-bits" "LT and GT see only the low 32 bits" Step(|m, it, state, run| {
            if let (Lt | Gt, Some((a, b))) = (it, operands(state)) {
                let second = state.dk.len() - 2;
                state.dk.splice(second.., [a, b].map(|z| i64::from(z as i32).into()));
            }
            m.step(it, state, run)
        }),
    }
}

/// The second value on the stack and the top one, if they fit a machine word.
fn operands(state: &State) -> Option<(i64, i64)> {
    let [a, b] = state.dk.last_chunk()?;
    a.to_i64().zip(b.to_i64())
}
