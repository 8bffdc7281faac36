//! Fun under test: its step budget and its planted bugs.

use super::ast::{Expression, Program};
use super::{Fun, translate::rule};
use crate::base::{Part, Report, Strategy, Value};
use crate::lang::Tested;
use crate::lang::mutant::{Mutant, instructions, lose, mutants, replace, retarget};
use crate::machine::fm::{Binary, Cell, Fm, Instruction::*, State, Unary};
use crate::machine::{Machine, Stepped};

impl Tested for Fun {
    const PATIENCE: u64 = 10_000;

    fn mutants(&self) -> Vec<Mutant<Self>> {
        let (mut by_value, mut by_name) = (by_value(), by_name());
        by_value.iter_mut().for_each(|it| it.needs = |fun| fun.strategy = Strategy::Value);
        by_name.iter_mut().for_each(|it| it.needs = |fun| fun.strategy = Strategy::Name);
        [by_value, by_name, either_way(), in_a_corner()].into_iter().flatten().collect()
    }

    /// A call by name, the dearest rule, takes four instructions.
    fn budget(evaluated: &Report) -> u64 {
        4 * evaluated.steps + 4
    }

    /// Calls, conditionals and operators count.
    fn size(program: &Program) -> usize {
        let mut count = 0;
        program.clone().each_expression(&mut |e| {
            count += match e {
                Expression::Constant(_) | Expression::Parameter(_) => 0,
                Expression::Chain(_, rest) => rest.len(),
                _ => 1,
            };
        });
        count
    }
}

/// Adds 1 to the cell that is `n` places right of the function stack's top.
fn bump(state: &mut State, n: usize) {
    if let Some(Cell::Value(Value::Int(z))) = state.fk.iter_mut().rev().nth(n) {
        *z = (z.to_i64().unwrap_or_default() + 1).into();
    }
}

/// The right step, and then something `wrong` if it has applied the rule of this name.
fn after(name: &str, stepped: Stepped, wrong: impl FnOnce()) -> Stepped {
    if stepped.is_ok_and(|rule| rule.name() == name) {
        wrong();
    }
    stepped
}

fn by_value() -> Vec<Mutant<Fun>> {
    mutants! { Fun;
        "reversed-arguments" "CREATE takes the top of DK for the first argument" Step(|m, it, state, run| {
            if let CreateByValue(n, _) = it {
                let rest = state.dk.len().saturating_sub(*n);
                state.dk[rest..].reverse();
            }
            m.step(it, state, run)
        }),
        "wrong-frame-length" "a frame's length counts its return address too" Step(|m, it, state, run| {
            after("fm.create-by-value", m.step(it, state, run), || bump(state, 1))
        }),
        "always-first-parameter" "every parameter is LOAD 1" Equation(rule::PARAMETER_BY_VALUE, |parts| {
            instructions(parts).for_each(|it| *it = Load(1));
        }),
        "returns-to-the-jump" "the return address names the JMP before it"
            Equation(rule::CALL_BY_VALUE, |parts| parts.rchunks_mut(2).take(1).for_each(|end| end.reverse())),
        "call-without-frame" "a call is a bare JMP"
            Equation(rule::CALL_BY_VALUE, |parts| lose(parts, |it| matches!(it, CreateByValue(..)))),
        "empty-call-pops" "a call without arguments takes a waiting operand off DK" Step(|m, it, state, run| {
            if let CreateByValue(0, _) = it {
                state.dk.pop();
            }
            m.step(it, state, run)
        }),
        "three-parameters-at-most" "a fourth parameter is taken for the third"
            Equation(rule::PARAMETER_BY_VALUE, |parts| replace(parts, Load(4), Load(3))),
    }
}

fn by_name() -> Vec<Mutant<Fun>> {
    mutants! { Fun;
        "x-offset-off-by-one" "an X frame's distance is counted from its tag" Step(|m, it, state, run| {
            after("fm.call-argument", m.step(it, state, run), || bump(state, 2))
        }),
        "x-points-to-the-input" "an argument is evaluated in the input's environment" Step(|m, it, state, run| {
            after("fm.call-argument", m.step(it, state, run), || {
                if let Some(input) = state.fk.iter().position(|cell| *cell == Cell::I) {
                    let d = state.fk.len() - 3;
                    state.fk[d] = Cell::number(d - input);
                }
            })
        }),
        "wrong-f-frame-length" "an F frame's length counts its return address too" Step(|m, it, state, run| {
            after("fm.create-by-name", m.step(it, state, run), || bump(state, 2))
        }),
        "reversed-addresses" "CREATE lists the arguments backwards" Equation(rule::CALL_BY_NAME, |parts| {
            instructions(parts).for_each(|it| if let CreateByName(a, _) = it { a.reverse() });
        }),
        "argument-without-ret" "an argument's code runs into what follows"
            Equation(rule::CALL_BY_NAME, |parts| lose(parts, |it| *it == Ret)),
        "misprinted-return" "a call returns to its own CREATE, as on the slide"
            Equation(rule::CALL_BY_NAME, |parts| {
                let Some(Part::Instruction(Jmp(create))) = parts.first() else { return };
                let create = create.clone();
                instructions(parts).for_each(|it| if let CreateByName(_, ra) = it { *ra = create.clone() });
            }),
        "x-frame-skipped" "the arguments of a call inside an argument see the frame under the X frame"
            Step(|m, it, state, run| {
                after("fm.call-argument", m.step(it, state, run), || _ = skip_x_frame(&mut state.fk))
            }),
    }
}

/// Redirects the new X frame on top, if the function that it serves was called from an argument.
fn skip_x_frame(fk: &mut [Cell]) -> Option<()> {
    let number = |end: usize| match fk.get(end.checked_sub(3)?)? {
        Cell::Value(Value::Int(z)) => usize::try_from(z.to_i64()?).ok(),
        _ => None,
    };
    // Each frame is given by the index after its tag.
    let is_x = |end: usize| end >= 3 && fk[end - 1] == Cell::X;
    let old = fk.len() - 3;
    let callee = if is_x(old) { old.checked_sub(2 + number(old)?)? } else { old };
    let caller = callee.checked_sub(2 + number(callee)?).filter(|end| is_x(*end))?;
    fk[old] = Cell::number(old + 1 - (caller - 3));
    Some(())
}

fn either_way() -> Vec<Mutant<Fun>> {
    mutants! { Fun;
        "swapped-operands" "the right operand comes first" Equation(rule::BINARY, |parts| parts.swap(0, 1)),
        "or-for-and" "and becomes or"
            Equation(rule::BINARY, |parts| replace(parts, ExecBinary(Binary::And), ExecBinary(Binary::Or))),
        "lost-minus" "a unary minus is dropped"
            Equation(rule::UNARY, |parts| lose(parts, |it| *it == ExecUnary(Unary::Neg))),
        "then-runs-into-else" "the JMP over the else branch is missing"
            Equation(rule::IF, |parts| lose(parts, |it| matches!(it, Jmp(_)))),
        "jump-one-too-far" "each target is one too large" Listing(|code| retarget::<Fm>(code, |_, to| to + 1)),
        "jmc-jumps-on-tt" "JMC jumps when the condition holds" Step(|m, it, state, run| {
            if let (Jmc(_), Some(Value::Bool(holds))) = (it, state.dk.last_mut()) {
                *holds = !*holds;
            }
            m.step(it, state, run)
        }),
    }
}

/// Bugs that show only where two features meet, or at a boundary value.
fn in_a_corner() -> Vec<Mutant<Fun>> {
    mutants! { Fun;
        "if-in-condition-falls-through" "the JMP of a conditional that is itself a condition skips the JMC"
            Listing(|code| {
                for at in 0..code.len() {
                    if let Jmp(to) = code[at] && matches!(code.get(to - 1), Some(Jmc(_))) {
                        code[at] = Jmp(to + 1);
                    }
                }
            }),
        "ff-differs-from-ff" "== on truth values is and" Step(|m, it, state, run| {
            let is_hit = *it == ExecBinary(Binary::Eq) && matches!(state.dk.last(), Some(Value::Bool(_)));
            m.step(if is_hit { &ExecBinary(Binary::And) } else { it }, state, run)
        }),
        "equal-negatives-differ" "<= and >= fail on equal negative values" Step(|m, it, state, run| {
            let is_hit = matches!(it, ExecBinary(Binary::Le | Binary::Ge))
                && operands(state).is_some_and(|(a, b)| a == b && a < 0);
            m.step(if is_hit { &ExecBinary(Binary::Ne) } else { it }, state, run)
        }),
        "least-by-minus-one" "-2^63 / -1 gives 0" Step(|m, it, state, run| {
            let is_hit = *it == ExecBinary(Binary::Div) && operands(state) == Some((i64::MIN, -1));
            m.step(if is_hit { &ExecBinary(Binary::Mod) } else { it }, state, run)
        }),
    }
}

/// The second value on the data stack and the top one, if they fit a machine word.
fn operands(state: &State) -> Option<(i64, i64)> {
    let [Value::Int(a), Value::Int(b)] = state.dk.last_chunk()? else { return None };
    a.to_i64().zip(b.to_i64())
}
