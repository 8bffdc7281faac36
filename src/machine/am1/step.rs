//! The rules of AM1, one arm each. `h` is LK, and `r` is REF.

use std::cmp::Ordering;

use super::{Am1, Base, Instruction, Instruction::*, State};
use crate::base::{Fault, Int, Rule, Run, Stop, rules};
use crate::machine::am0::step::{combine, compare, push, truth};

rules! {
    LOAD = "am1.load",
    STORE = "am1.store",
    READ = "am1.read",
    WRITE = "am1.write",
    LOADI = "am1.loadi",
    STOREI = "am1.storei",
    READI = "am1.readi",
    WRITEI = "am1.writei",
    LOADA = "am1.loada",
    PUSH = "am1.push",
    INIT = "am1.init",
    CALL = "am1.call",
    RET = "am1.ret",
    LIT = "am1.lit",
    ADD = "am1.add",
    SUB = "am1.sub",
    MUL = "am1.mul",
    DIV = "am1.div",
    MOD = "am1.mod",
    EQ = "am1.eq",
    NE = "am1.ne",
    LT = "am1.lt",
    GT = "am1.gt",
    LE = "am1.le",
    GE = "am1.ge",
    JMP = "am1.jmp",
    JMC_JUMP = "am1.jmc-jump",
    JMC_NEXT = "am1.jmc-next",
}

#[rustfmt::skip]
pub(super) fn step(
    Am1 { division, .. }: &Am1,
    instruction: &Instruction<usize>,
    State { bz, dk, lk: h, r#ref: r }: &mut State,
    run: &mut Run,
) -> Result<Rule, Stop> {
    let next = *bz + 1;
    let (rule, target) = match *instruction {
        Load(b, o)  => { push(dk, cell(h, adr(*r, b, o))?, run)?;           (rule::LOAD, next) }
        Store(b, o) => { pop_into(cell(h, adr(*r, b, o))?, dk)?;            (rule::STORE, next) }
        Read(b, o)  => { read_into(cell(h, adr(*r, b, o))?, run)?;          (rule::READ, next) }
        Write(b, o) => { run.write(cell(h, adr(*r, b, o))?)?;               (rule::WRITE, next) }

        LoadI(o)    => { push(dk, pointee(h, *r, o)?, run)?;                (rule::LOADI, next) }
        StoreI(o)   => { pop_into(pointee(h, *r, o)?, dk)?;                 (rule::STOREI, next) }
        ReadI(o)    => { read_into(pointee(h, *r, o)?, run)?;               (rule::READI, next) }
        WriteI(o)   => { run.write(pointee(h, *r, o)?)?;                    (rule::WRITEI, next) }

        LoadA(b, o) => { push(dk, &adr(*r, b, o).into(), run)?;             (rule::LOADA, next) }
        Push => {
            run.room(h.len() + 1)?;
            h.push(dk.pop().ok_or(Fault::StackUnderflow)?);                 (rule::PUSH, next)
        }
        Init(n) => {
            run.room(h.len().saturating_add(n))?;
            run.charge(n)?;
            h.resize(h.len() + n, Int::ZERO);                               (rule::INIT, next)
        }
        Call(e) => {
            run.room(h.len() + 2)?;
            h.extend([next, *r].map(|link| Int::from(link as i64)));
            *r = h.len();                                                   (rule::CALL, e)
        }
        CallOpen(_) => return Err(Fault::BadJump.into()),
        Ret(n) => {
            let kept = r.checked_sub(n.saturating_add(2)).filter(|_| *r <= h.len());
            let kept = kept.ok_or(Fault::BrokenFrame)?;
            let (return_address, callers_ref) = (link(&h[*r - 2])?, link(&h[*r - 1])?);
            h.truncate(kept);
            *r = callers_ref;                                               (rule::RET, return_address)
        }

        // As in AM0.
        Lit(ref z) => { push(dk, z, run)?;                                  (rule::LIT, next) }
        Add => { combine(dk, |d2, d1| run.add(d2, d1))?;                    (rule::ADD, next) }
        Sub => { combine(dk, |d2, d1| run.sub(d2, d1))?;                    (rule::SUB, next) }
        Mul => { combine(dk, |d2, d1| run.mul(d2, d1))?;                    (rule::MUL, next) }
        Div => { combine(dk, |d2, d1| run.div(d2, d1, *division))?;         (rule::DIV, next) }
        Mod => { combine(dk, |d2, d1| run.rem(d2, d1, *division))?;         (rule::MOD, next) }
        Eq => { compare(dk, Ordering::is_eq, run)?;                         (rule::EQ, next) }
        Ne => { compare(dk, Ordering::is_ne, run)?;                         (rule::NE, next) }
        Lt => { compare(dk, Ordering::is_lt, run)?;                         (rule::LT, next) }
        Gt => { compare(dk, Ordering::is_gt, run)?;                         (rule::GT, next) }
        Le => { compare(dk, Ordering::is_le, run)?;                         (rule::LE, next) }
        Ge => { compare(dk, Ordering::is_ge, run)?;                         (rule::GE, next) }
        Jmp(e) =>                                                           (rule::JMP, e),
        Jmc(e) => match truth(dk)? {
            false =>                                                        (rule::JMC_JUMP, e),
            true =>                                                         (rule::JMC_NEXT, next),
        },
    };
    *bz = target;
    Ok(rule)
}

/// `adr(r, b, o)`
pub(super) fn adr(r: usize, b: Base, o: i32) -> i64 {
    match b {
        Base::Lokal => r as i64 + i64::from(o),
        Base::Global => i64::from(o),
    }
}

/// `h.a`, where cells count from 1.
fn cell(h: &mut [Int], a: i64) -> Result<&mut Int, Fault> {
    let index = usize::try_from(a).ok().and_then(|a| a.checked_sub(1));
    index.and_then(|index| h.get_mut(index)).ok_or(Fault::BadAddress)
}

/// `h.(h.(r + o))`
fn pointee(h: &mut [Int], r: usize, o: i32) -> Result<&mut Int, Fault> {
    let a = cell(h, adr(r, Base::Lokal, o))?.to_i64().ok_or(Fault::BadAddress)?;
    cell(h, a)
}

fn pop_into(cell: &mut Int, dk: &mut Vec<Int>) -> Result<(), Fault> {
    dk.pop().map(|z| *cell = z).ok_or(Fault::StackUnderflow)
}

fn read_into(cell: &mut Int, run: &mut Run) -> Result<(), Stop> {
    run.read().map(|z| *cell = z)
}

/// A cell's value, for BZ or REF.
fn link(z: &Int) -> Result<usize, Fault> {
    z.to_i64().and_then(|z| u32::try_from(z).ok()).map(|z| z as usize).ok_or(Fault::BrokenFrame)
}
