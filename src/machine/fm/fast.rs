//! A faster way through the common cases, which defines nothing: `step` does.

use super::{Binary::*, Cell, Fm, Instruction::*, State, Strategy, frames::Frame};
use crate::base::{Listing, ONE_STEP, Value};
use crate::machine::follow::{Then, follow};

/// See [`alternate`](crate::machine::drive::alternate). Each stack may have `cells` cells.
#[inline(never)]
pub(super) fn stride(
    fm: &Fm,
    listing: &Listing<Fm>,
    State { bz, dk, fk }: &mut State,
    cells: usize,
    mut left: u64,
) -> u64 {
    // FM halts at position 0, whatever a listing has there.
    if dk.len().max(fk.len()) > cells || listing.first() == 0 {
        return left;
    }
    // Until the end nothing is popped: `d` and `f` say how much of the vectors is in use.
    let (mut d, mut f) = (dk.len(), fk.len());
    loop {
        (*bz, d, f, left) = within(fm, listing, dk, fk, (*bz, d, f, left));
        let (value, frame) = match listing.get(*bz) {
            Some(ExecConstant(_) | Load(_)) => (1, 0),
            Some(CreateByValue(n, _)) if *n <= d => (0, n + 2),
            Some(CreateByName(a, _)) => (0, a.len() + 3),
            Some(Call(..)) => (1, 3),
            _ => break,
        };
        if (dk.len() + 1..=cells).contains(&(d + value)) {
            dk.push(0.into());
        } else if (fk.len() + 1..=cells).contains(&(f + frame)) {
            fk.resize(f + frame, Cell::number(0));
        } else {
            break;
        }
    }
    dk.truncate(d);
    fk.truncate(f);
    left
}

/// BZ, the heights of DK and FK, and the steps that are left.
type Registers = (usize, usize, usize, u64);

/// Takes the steps that need no further cells.
#[inline(never)]
fn within(
    fm: &Fm,
    listing: &Listing<Fm>,
    dk: &mut [Value],
    fk: &mut [Cell],
    (bz, mut d, mut f, left): Registers,
) -> Registers {
    let by_value = fm.strategy == Strategy::Value;
    // An arm changes nothing below the tops before its last `?`.
    let (bz, left) = follow!(
        listing,
        bz,
        left,
        [
            [Load(_), ExecConstant(_), ExecBinary(_), Jmc(_)],
            [Load(_), ExecConstant(_), ExecBinary(_), CreateByValue(..), Jmp(_)],
            [Load(_), ExecConstant(_), ExecBinary(_)],
            [Load(_), Jmp(_)],
            [ExecBinary(_), Ret],
            [ExecConstant(_), ExecBinary(_), Ret],
            [ExecConstant(_), ExecBinary(_)],
            [CreateByValue(..), Jmp(_)],
            [ExecBinary(_), Jmc(_)]
        ],
        |instruction, _| {
            let top = d.wrapping_sub(1);
            match *instruction {
                ExecConstant(Value::Bool(c)) => (*dk.get_mut(d)?, d) = (Value::Bool(c), d + 1),
                ExecConstant(ref c) => {
                    set(dk.get_mut(d)?, small(c)?);
                    d += 1;
                }
                ExecBinary(op) => {
                    let (b, d2) = (small(dk.get(top)?)?, dk.get_mut(top.wrapping_sub(1))?);
                    let a = small(d2)?;
                    match op {
                        Add => set(d2, a.checked_add(b)?),
                        Sub => set(d2, a.checked_sub(b)?),
                        Mul => set(d2, a.checked_mul(b)?),
                        Div => set(d2, fm.division.small(a, b)?.0),
                        Mod => set(d2, fm.division.small(a, b)?.1),
                        Eq => *d2 = Value::Bool(a == b),
                        Ne => *d2 = Value::Bool(a != b),
                        Lt => *d2 = Value::Bool(a < b),
                        Le => *d2 = Value::Bool(a <= b),
                        Gt => *d2 = Value::Bool(a > b),
                        Ge => *d2 = Value::Bool(a >= b),
                        And | Or => return None,
                    }
                    d = top;
                }
                Jmp(e) => return Some(Then::Jump(e)),
                Jmc(e) => {
                    let Value::Bool(holds) = dk.get(top)? else { return None };
                    d = top;
                    if !holds {
                        return Some(Then::Jump(e));
                    }
                }
                Load(k) if by_value => {
                    let length = number(fk.get(f.wrapping_sub(2))?)?;
                    let at = f.checked_sub(2 + k).filter(|_| (1..length).contains(&k))?;
                    let Cell::Value(argument) = fk.get(at)? else { return None };
                    set(dk.get_mut(d)?, small(argument)?);
                    d += 1;
                }
                // A larger frame counts as extra work.
                CreateByValue(n, ra) if by_value && n + 2 <= 4 * ONE_STEP => {
                    let rest = d.checked_sub(n)?;
                    let (arguments, [length, to]) =
                        fk.get_mut(f..f + n + 2)?.split_last_chunk_mut()?;
                    for (cell, argument) in arguments.iter_mut().zip(dk[rest..d].iter().rev()) {
                        set_cell(cell, small(argument)?);
                    }
                    set_cell(length, n as i64 + 1);
                    set_cell(to, ra as i64);
                    (d, f) = (rest, f + n + 2);
                }
                Ret if by_value => {
                    let [length, ra] = fk.get(..f)?.last_chunk()?;
                    let ra = number(ra)?;
                    f = f.checked_sub(1 + number(length).filter(|length| *length > 0)?)?;
                    return Some(Then::Jump(ra));
                }
                CreateByName(ref a, ra) if !by_value && a.len() + 3 <= 4 * ONE_STEP => {
                    let (arguments, [length, to, tag]) =
                        fk.get_mut(f..f + a.len() + 3)?.split_last_chunk_mut()?;
                    for (cell, ak) in arguments.iter_mut().zip(a.iter().rev()) {
                        set_cell(cell, *ak as i64);
                    }
                    set_cell(length, a.len() as i64 + 1);
                    set_cell(to, ra as i64);
                    (*tag, f) = (Cell::F, f + a.len() + 3);
                }
                Call(k, ra) if !by_value => {
                    let environment = Frame(fk.get(..f)?).environment().ok()?;
                    let (tag, untagged) = environment.0.split_last()?;
                    let argument = Frame(untagged).argument(k).ok()?;
                    if let Cell::I = tag {
                        set(dk.get_mut(d)?, small(argument.value(0).ok()?)?);
                        d += 1;
                        return Some(Then::Jump(ra));
                    }
                    let ak = argument.number(0).ok().filter(|_| matches!(tag, Cell::F))?;
                    let callers = Frame(untagged).below().ok()?.environment().ok()?.0.len();
                    let [distance, to, tag] = fk.get_mut(f..)?.first_chunk_mut()?;
                    set_cell(distance, (f + 1 - callers) as i64);
                    set_cell(to, ra as i64);
                    (*tag, f) = (Cell::X, f + 3);
                    return Some(Then::Jump(ak));
                }
                Ret => {
                    let [length, ra, tag] = fk.get(..f)?.last_chunk()?;
                    let ra = number(ra)?;
                    f = f.checked_sub(match tag {
                        Cell::X => 3,
                        Cell::I | Cell::F => 2 + number(length).filter(|length| *length > 0)?,
                        Cell::Value(_) => return None,
                    })?;
                    return Some(Then::Jump(ra));
                }
                _ => return None,
            }
            Some(Then::Next)
        }
    );
    (bz, d, f, left)
}

#[inline(always)]
fn small(value: &Value) -> Option<i64> {
    if let Value::Int(z) = value { z.to_i64() } else { None }
}

#[inline(always)]
fn number(cell: &Cell) -> Option<usize> {
    let Cell::Value(value) = cell else { return None };
    u32::try_from(small(value)?).ok().map(|n| n as usize)
}

/// `*place = z.into()`, without copying the whole value.
#[inline(always)]
fn set(place: &mut Value, z: i64) {
    match place {
        Value::Int(old) => *old = z.into(),
        _ => *place = z.into(),
    }
}

#[inline(always)]
fn set_cell(place: &mut Cell, z: i64) {
    match place {
        Cell::Value(old) => set(old, z),
        _ => *place = Cell::Value(z.into()),
    }
}
