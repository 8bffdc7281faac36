//! A faster way through the common cases, which defines nothing: `step` does.

use super::{Am1, Base::Lokal, Instruction::*, State, step::adr};
use crate::base::{Int, Listing, ONE_STEP};
use crate::machine::follow::{Then, follow};

/// The most values of DK that are held as machine words.
const OPERANDS: usize = 32;

/// See [`alternate`](crate::machine::drive::alternate). DK and LK may each have `room` cells.
#[inline(never)]
pub(super) fn stride(
    am1: &Am1,
    listing: &Listing<Am1>,
    m: &mut State,
    left: u64,
    room: usize,
) -> u64 {
    let (mut d, mut height) = ([0; OPERANDS], m.dk.len());
    let mut words = d.iter_mut().zip(&m.dk);
    if height > OPERANDS
        || room < OPERANDS
        || !words.all(|(word, z)| z.to_i64().map(|z| *word = z).is_some())
    {
        return left;
    }
    let (division, mut r, h) = (am1.division, m.r#ref, &mut m.lk);
    // An arm changes nothing before its last `?`.
    let (bz, left) = follow!(
        listing,
        m.bz,
        left,
        [
            [Load(..), Lit(_), Add | Sub | Mul | Div | Mod, Store(..)],
            [Load(..), Lit(_), Eq | Ne | Lt | Gt | Le | Ge, Jmc(_)],
            [Load(..), Lit(_)],
            [Load(..), Load(..)],
            [Eq | Ne | Lt | Gt | Le | Ge, Jmc(_)],
            [Add | Sub | Mul | Div | Mod, Store(..)],
        ],
        |instruction, bz| {
            let top = height.wrapping_sub(1);
            match *instruction {
                Lit(ref z) => (*d.get_mut(height)?, height) = (z.to_i64()?, height + 1),
                LoadA(b, o) => (*d.get_mut(height)?, height) = (adr(r, b, o), height + 1),
                Load(b, o) => (*d.get_mut(height)?, height) = (*cell(h, adr(r, b, o))?, height + 1),
                LoadI(o) => (*d.get_mut(height)?, height) = (*pointee(h, r, o)?, height + 1),
                Store(b, o) => (*cell(h, adr(r, b, o))?, height) = (*d.get(top)?, top),
                StoreI(o) => (*pointee(h, r, o)?, height) = (*d.get(top)?, top),
                Push if h.len() < room => {
                    h.push((*d.get(top)?).into());
                    height = top;
                }
                Init(n @ ..=ONE_STEP) if h.len() + n <= room => h.extend((0..n).map(|_| Int::ZERO)),
                Call(e) if h.len() + 2 <= room => {
                    h.extend([bz + 1, r].map(|link| Int::from(link as i64)));
                    r = h.len();
                    return Some(Then::Jump(e));
                }
                Ret(n) => {
                    let kept = r.checked_sub(n)?.checked_sub(2)?;
                    let mut link = |a| u32::try_from(*cell(h, a as i64)?).ok();
                    let (return_address, callers_ref) = (link(r - 1)?, link(r)?);
                    h.truncate(kept);
                    r = callers_ref as usize;
                    return Some(Then::Jump(return_address as usize));
                }
                Jmp(e) => return Some(Then::Jump(e)),
                Jmc(e) => {
                    let jumps = d.get(top).filter(|z| matches!(z, 0 | 1))? == &0;
                    height = top;
                    if jumps {
                        return Some(Then::Jump(e));
                    }
                }
                ref operation => {
                    let (d1, d2) = (*d.get(top)?, d.get_mut(top.wrapping_sub(1))?);
                    *d2 = match operation {
                        Add => d2.checked_add(d1)?,
                        Sub => d2.checked_sub(d1)?,
                        Mul => d2.checked_mul(d1)?,
                        Div => division.small(*d2, d1)?.0,
                        Mod => division.small(*d2, d1)?.1,
                        Eq => (*d2 == d1).into(),
                        Ne => (*d2 != d1).into(),
                        Lt => (*d2 < d1).into(),
                        Gt => (*d2 > d1).into(),
                        Le => (*d2 <= d1).into(),
                        Ge => (*d2 >= d1).into(),
                        _ => return None,
                    };
                    height = top;
                }
            }
            Some(Then::Next)
        }
    );
    (m.bz, m.r#ref) = (bz, r);
    m.dk.clear();
    m.dk.extend(d[..height].iter().map(|z| Int::from(*z)));
    left
}

#[inline(always)]
fn cell(h: &mut [Int], a: i64) -> Option<&mut i64> {
    h.get_mut(usize::try_from(a).ok()?.wrapping_sub(1))?.as_i64_mut()
}

#[inline(always)]
fn pointee(h: &mut [Int], r: usize, o: i32) -> Option<&mut i64> {
    let a = *cell(h, adr(r, Lokal, o))?;
    cell(h, a)
}
