//! The rules of AM0, one arm each.

use std::cmp::Ordering;

use super::{Am0, Instruction, Instruction::*, State};
use crate::base::{Fault, Int, Rule, Run, Stop, rules};

rules! {
    READ = "am0.read",
    WRITE = "am0.write",
    LOAD = "am0.load",
    STORE = "am0.store",
    LIT = "am0.lit",
    ADD = "am0.add",
    SUB = "am0.sub",
    MUL = "am0.mul",
    DIV = "am0.div",
    MOD = "am0.mod",
    EQ = "am0.eq",
    NE = "am0.ne",
    LT = "am0.lt",
    GT = "am0.gt",
    LE = "am0.le",
    GE = "am0.ge",
    JMP = "am0.jmp",
    JMC_JUMP = "am0.jmc-jump",
    JMC_NEXT = "am0.jmc-next",
}

#[inline]
#[rustfmt::skip]
pub(super) fn step(
    Am0 { division }: &Am0,
    instruction: &Instruction<usize>,
    State { bz, dk, hs }: &mut State,
    run: &mut Run,
) -> Result<Rule, Stop> {
    let next = *bz + 1;
    let (rule, target) = match instruction {
        Read(n)  => { hs.set(*n, run.read()?);                          (rule::READ, next) }
        Write(n) => { run.write(hs.get(*n).ok_or(Fault::UnsetValue)?)?; (rule::WRITE, next) }
        Load(n)  => { push(dk, hs.get(*n).ok_or(Fault::UnsetValue)?, run)?; (rule::LOAD, next) }
        Store(n) => { hs.set(*n, dk.pop().ok_or(Fault::StackUnderflow)?); (rule::STORE, next) }
        Lit(z)   => { push(dk, z, run)?;                                (rule::LIT, next) }

        Add => { combine(dk, |d2, d1| run.add(d2, d1))?;                (rule::ADD, next) }
        Sub => { combine(dk, |d2, d1| run.sub(d2, d1))?;                (rule::SUB, next) }
        Mul => { combine(dk, |d2, d1| run.mul(d2, d1))?;                (rule::MUL, next) }
        Div => { combine(dk, |d2, d1| run.div(d2, d1, *division))?;     (rule::DIV, next) }
        Mod => { combine(dk, |d2, d1| run.rem(d2, d1, *division))?;     (rule::MOD, next) }

        Eq => { compare(dk, Ordering::is_eq, run)?;                     (rule::EQ, next) }
        Ne => { compare(dk, Ordering::is_ne, run)?;                     (rule::NE, next) }
        Lt => { compare(dk, Ordering::is_lt, run)?;                     (rule::LT, next) }
        Gt => { compare(dk, Ordering::is_gt, run)?;                     (rule::GT, next) }
        Le => { compare(dk, Ordering::is_le, run)?;                     (rule::LE, next) }
        Ge => { compare(dk, Ordering::is_ge, run)?;                     (rule::GE, next) }

        Jmp(e) =>                                                       (rule::JMP, *e),
        Jmc(e) => match truth(dk)? {
            false =>                                                    (rule::JMC_JUMP, *e),
            true =>                                                     (rule::JMC_NEXT, next),
        },
    };
    *bz = target;
    Ok(rule)
}

#[inline]
pub(crate) fn push(dk: &mut Vec<Int>, value: &Int, run: &Run) -> Result<(), Stop> {
    run.room(dk.len() + 1)?;
    dk.push(value.clone());
    Ok(())
}

/// `d1 : d2 : d` becomes `operation(d2, d1) : d`.
#[inline]
pub(crate) fn combine(
    dk: &mut Vec<Int>,
    operation: impl FnOnce(&Int, &Int) -> Result<Int, Stop>,
) -> Result<(), Stop> {
    let [.., d2, d1] = &mut dk[..] else { return Err(Fault::StackUnderflow.into()) };
    *d2 = operation(d2, d1)?;
    dk.pop();
    Ok(())
}

/// `d1 : d2 : d` becomes `1 : d` if the relation holds between `d2` and `d1`, else `0 : d`.
#[inline]
pub(crate) fn compare(
    dk: &mut Vec<Int>,
    holds: impl Fn(Ordering) -> bool,
    run: &mut Run,
) -> Result<(), Stop> {
    combine(dk, |d2, d1| Ok(i64::from(holds(run.compare(d2, d1)?)).into()))
}

/// Pops a 0 or a 1.
#[inline]
pub(crate) fn truth(dk: &mut Vec<Int>) -> Result<bool, Fault> {
    let top = dk.last().ok_or(Fault::StackUnderflow)?.to_i64();
    let top = top.filter(|z| matches!(z, 0 | 1)).ok_or(Fault::NotATruthValue)?;
    dk.pop();
    Ok(top == 1)
}
