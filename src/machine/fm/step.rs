//! The rules of FM, one arm each.

use super::frames::{Cell, Frame};
use super::{Binary, Fm, Instruction, Instruction::*, State, Strategy, Unary};
use crate::base::{Division, Fault, Limit, Rule, Run, Stop, Value, rules};

rules! {
    EXEC_CONSTANT = "fm.exec-constant",
    EXEC_UNARY = "fm.exec-unary",
    EXEC_BINARY = "fm.exec-binary",
    JMP = "fm.jmp",
    JMC_JUMP = "fm.jmc-jump",
    JMC_NEXT = "fm.jmc-next",
    LOAD = "fm.load",
    CREATE_BY_VALUE = "fm.create-by-value",
    RET_BY_VALUE = "fm.ret-by-value",
    CREATE_BY_NAME = "fm.create-by-name",
    CALL_INPUT = "fm.call-input",
    CALL_ARGUMENT = "fm.call-argument",
    RET_BY_NAME = "fm.ret-by-name",
}

#[inline]
pub(super) fn step(
    Fm { strategy, division }: &Fm,
    instruction: &Instruction<usize>,
    State { bz, dk, fk }: &mut State,
    run: &mut Run,
) -> Result<Rule, Stop> {
    let (next, top) = (*bz + 1, Frame(fk));
    let (rule, target) = match (instruction, strategy) {
        (ExecConstant(c), _) => {
            push(dk, c, run)?;
            (rule::EXEC_CONSTANT, next)
        }
        (ExecUnary(op), _) => {
            let d1 = dk.last_mut().ok_or(Fault::StackUnderflow)?;
            *d1 = unary(*op, d1, run)?;
            (rule::EXEC_UNARY, next)
        }
        (ExecBinary(op), _) => {
            let [.., d2, d1] = &mut dk[..] else { return Err(Fault::StackUnderflow.into()) };
            *d2 = binary(*op, d2, d1, *division, run)?;
            dk.pop();
            (rule::EXEC_BINARY, next)
        }
        (Jmp(e), _) => (rule::JMP, *e),
        (Jmc(e), _) => {
            let &Value::Bool(holds) = dk.last().ok_or(Fault::StackUnderflow)? else {
                return Err(Fault::NotATruthValue.into());
            };
            dk.pop();
            if holds { (rule::JMC_NEXT, next) } else { (rule::JMC_JUMP, *e) }
        }

        // By value, a frame is ra : n+1 : v1 … vn.
        (Load(k), Strategy::Value) => {
            push(dk, top.argument(*k)?.value(0)?, run)?;
            (rule::LOAD, next)
        }
        (CreateByValue(n, ra), Strategy::Value) => {
            let rest = dk.len().checked_sub(*n).ok_or(Fault::StackUnderflow)?;
            room_for_frame(fk, n + 2, run)?;
            fk.extend(dk.drain(rest..).rev().map(Cell::Value));
            fk.extend([Cell::number(n + 1), Cell::number(*ra)]);
            (rule::CREATE_BY_VALUE, next)
        }
        (Ret, Strategy::Value) => {
            let (ra, rest) = (top.number(0)?, top.below()?.0.len());
            fk.truncate(rest);
            (rule::RET_BY_VALUE, ra)
        }

        // By name, a frame is I : 0 : n+1 : v1 … vn, or F : ra : n+1 : a1 … an, or X : ra : d.
        (CreateByName(a, ra), Strategy::Name) => {
            room_for_frame(fk, a.len() + 3, run)?;
            fk.extend(a.iter().rev().map(|a| Cell::number(*a)));
            fk.extend([Cell::number(a.len() + 1), Cell::number(*ra), Cell::F]);
            (rule::CREATE_BY_NAME, next)
        }
        (Call(k, ra), Strategy::Name) => {
            let environment = top.environment()?;
            let untagged = environment.right(1)?;
            match environment.cell(0)? {
                Cell::I => {
                    push(dk, untagged.argument(*k)?.value(0)?, run)?;
                    (rule::CALL_INPUT, *ra)
                }
                Cell::F => {
                    let ak = untagged.argument(*k)?.number(0)?;
                    let d = fk.len() + 1 - untagged.below()?.environment()?.0.len();
                    room_for_frame(fk, 3, run)?;
                    fk.extend([Cell::number(d), Cell::number(*ra), Cell::X]);
                    (rule::CALL_ARGUMENT, ak)
                }
                _ => return Err(Fault::BrokenFrame.into()),
            }
        }
        (Ret, Strategy::Name) => {
            let rest = match top.cell(0)? {
                Cell::I | Cell::F => top.right(1)?.below()?,
                Cell::X => top.right(3)?,
                Cell::Value(_) => return Err(Fault::BrokenFrame.into()),
            };
            let (ra, rest) = (top.number(1)?, rest.0.len());
            fk.truncate(rest);
            (rule::RET_BY_NAME, ra)
        }

        // The other strategy's instructions find no frame of their kind.
        (Load(_) | CreateByValue(..), Strategy::Name)
        | (Call(..) | CreateByName(..), Strategy::Value) => {
            return Err(Fault::BrokenFrame.into());
        }
    };
    *bz = target;
    Ok(rule)
}

#[inline]
fn push(dk: &mut Vec<Value>, value: &Value, run: &Run) -> Result<(), Stop> {
    run.room(dk.len() + 1)?;
    dk.push(value.clone());
    Ok(())
}

#[inline]
fn room_for_frame(fk: &[Cell], cells: usize, run: &mut Run) -> Result<(), Stop> {
    run.charge(cells / 4)?;
    run.room(fk.len() + cells).map_err(|_| Limit::CallDepth.into())
}

#[inline]
fn unary(op: Unary, d1: &Value, run: &mut Run) -> Result<Value, Stop> {
    match (op, d1) {
        (Unary::Neg, Value::Int(z)) => run.neg(z).map(Value::Int),
        (Unary::Not, Value::Bool(b)) => Ok(Value::Bool(!b)),
        _ => Err(Fault::WrongType.into()),
    }
}

#[inline]
fn binary(
    op: Binary,
    d2: &Value,
    d1: &Value,
    division: Division,
    run: &mut Run,
) -> Result<Value, Stop> {
    use {Binary::*, Value::*};
    Ok(match (op, d2, d1) {
        (Add, Int(a), Int(b)) => Int(run.add(a, b)?),
        (Sub, Int(a), Int(b)) => Int(run.sub(a, b)?),
        (Mul, Int(a), Int(b)) => Int(run.mul(a, b)?),
        (Div, Int(a), Int(b)) => Int(run.div(a, b, division)?),
        (Mod, Int(a), Int(b)) => Int(run.rem(a, b, division)?),
        (Eq, Int(a), Int(b)) => Bool(run.compare(a, b)?.is_eq()),
        (Ne, Int(a), Int(b)) => Bool(run.compare(a, b)?.is_ne()),
        (Lt, Int(a), Int(b)) => Bool(run.compare(a, b)?.is_lt()),
        (Le, Int(a), Int(b)) => Bool(run.compare(a, b)?.is_le()),
        (Gt, Int(a), Int(b)) => Bool(run.compare(a, b)?.is_gt()),
        (Ge, Int(a), Int(b)) => Bool(run.compare(a, b)?.is_ge()),
        (Eq, Bool(a), Bool(b)) => Bool(a == b),
        (Ne, Bool(a), Bool(b)) => Bool(a != b),
        (And, Bool(a), Bool(b)) => Bool(*a && *b),
        (Or, Bool(a), Bool(b)) => Bool(*a || *b),
        _ => return Err(Fault::WrongType.into()),
    })
}
