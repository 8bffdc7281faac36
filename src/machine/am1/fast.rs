//! A faster way through the common cases, which defines nothing: `step` does.

use super::{Am1, Base::Lokal, Instruction::*, State, step::adr};
use crate::base::{Division, Int, Listing, ONE_STEP};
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
    let (mut d, height) = ([0; OPERANDS], m.dk.len());
    let mut words = d.iter_mut().zip(&m.dk);
    if height > OPERANDS
        || room < OPERANDS.max(m.lk.len())
        || !words.all(|(word, z)| z.to_i64().map(|z| *word = z).is_some())
    {
        return left;
    }
    // Until the end nothing is popped: `l` says how much of the vector is in use.
    let mut it = Registers { bz: m.bz, r: m.r#ref, height, l: m.lk.len(), left };
    loop {
        it = within(am1.division, listing, &mut d, &mut m.lk, it);
        let grows = matches!(listing.get(it.bz), Some(Push | Init(_) | Call(_)));
        if !grows || !(m.lk.len() + 1..=room).contains(&(it.l + ONE_STEP)) {
            break;
        }
        m.lk.resize(it.l + ONE_STEP, Int::ZERO);
    }
    (m.bz, m.r#ref) = (it.bz, it.r);
    m.lk.truncate(it.l);
    m.dk.clear();
    m.dk.extend(d[..it.height].iter().map(|z| Int::from(*z)));
    it.left
}

/// BZ, REF, the heights of DK and LK, and the steps that are left.
#[derive(Clone, Copy)]
struct Registers {
    bz: usize,
    r: usize,
    height: usize,
    l: usize,
    left: u64,
}

/// Takes the steps that need no further cells.
#[inline(never)]
fn within(
    division: Division,
    listing: &Listing<Am1>,
    d: &mut [i64; OPERANDS],
    lk: &mut [Int],
    Registers { bz, mut r, mut height, mut l, left }: Registers,
) -> Registers {
    // An arm changes nothing below the tops before its last `?`.
    let (bz, left) = follow!(
        listing,
        bz,
        left,
        [
            [Load(..), Lit(_), Add | Sub | Mul | Div | Mod, Store(..)],
            [Load(..), Lit(_), Eq | Ne | Lt | Gt | Le | Ge, Jmc(_)],
            [Load(..), Lit(_), Add | Sub, Push],
            [Load(..), Lit(_)],
            [Load(..), Push, Call(_)],
            [LoadA(..), Push, Call(_)],
            [Load(..), Push],
            [Load(..), StoreI(_), Jmp(_)],
            [Load(..), StoreI(_)],
            [LoadI(_), Load(..), Add | Sub | Mul],
            [StoreI(_), Ret(_)],
            [Init(_), Load(..), Lit(_), Eq | Ne | Lt | Gt | Le | Ge, Jmc(_)],
            [Add | Sub | Mul | Div | Mod, StoreI(_)],
            [Load(..), Load(..)],
            [Eq | Ne | Lt | Gt | Le | Ge, Jmc(_)],
            [Add | Sub | Mul | Div | Mod, Store(..)],
        ],
        |instruction, bz| {
            let (top, (h, free)) = (height.wrapping_sub(1), lk.split_at_mut_checked(l)?);
            match *instruction {
                Lit(ref z) => (*d.get_mut(height)?, height) = (z.to_i64()?, height + 1),
                LoadA(b, o) => (*d.get_mut(height)?, height) = (adr(r, b, o), height + 1),
                Load(b, o) => (*d.get_mut(height)?, height) = (*cell(h, adr(r, b, o))?, height + 1),
                LoadI(o) => (*d.get_mut(height)?, height) = (*pointee(h, r, o)?, height + 1),
                Store(b, o) => (*cell(h, adr(r, b, o))?, height) = (*d.get(top)?, top),
                StoreI(o) => (*pointee(h, r, o)?, height) = (*d.get(top)?, top),
                Push => {
                    *free.first_mut()?.as_i64_mut()? = *d.get(top)?;
                    (height, l) = (top, l + 1);
                }
                Init(n @ ..=ONE_STEP) => {
                    for cell in free.get_mut(..n)? {
                        *cell.as_i64_mut()? = 0;
                    }
                    l += n;
                }
                Call(e) => {
                    let [return_address, callers_ref] = free.first_chunk_mut()?;
                    *return_address.as_i64_mut()? = bz as i64 + 1;
                    *callers_ref.as_i64_mut()? = r as i64;
                    (r, l) = (l + 2, l + 2);
                    return Some(Then::Jump(e));
                }
                Ret(n) => {
                    let kept = r.checked_sub(n)?.checked_sub(2)?;
                    let mut link = |a| u32::try_from(*cell(h, a as i64)?).ok();
                    let (return_address, callers_ref) = (link(r - 1)?, link(r)?);
                    (r, l) = (callers_ref as usize, kept);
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
    Registers { bz, r, height, l, left }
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
