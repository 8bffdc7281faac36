//! A faster way through the common cases, which defines nothing: `step` does.

use super::{Instruction::*, M0, Operation::*, State};
use crate::base::{self, Division::Truncate, Listing, ONE_STEP};
use crate::machine::follow::{Then, follow};

/// See [`alternate`](crate::machine::drive::alternate).
#[inline(never)]
pub(super) fn stride(m0: &M0, listing: &Listing<M0>, m: &mut State, left: u64) -> u64 {
    let (bottom, mut b, mut height, mut s) = (m0.bottom(), m.b, m.height(), Cells(&mut m.s));
    // An arm changes nothing before its last `?`. A jump to itself and a return to 0 halt M/0.
    let (pc, left) = follow!(
        listing,
        m.pc,
        left,
        [
            [Lod(..), Lit(_), Opr(Add | Sub | Mul | Div), Sto(..)],
            [Lod(..), Lit(_) | Lod(..), Opr(Eq | Neq | Lt | Gte | Gt | Lte), Jpc(_)],
            [Lod(..), Lod(..), Opr(Add | Sub | Mul | Div)],
            [Lod(..), Sto(..)],
            [Lit(_), Opr(Add | Sub | Mul | Div)],
            [Lod(..), Lit(_)],
            [Lod(..), Lod(..)],
            [Opr(Eq | Neq | Lt | Gte | Gt | Lte), Jpc(_)],
            [Opr(Add | Sub | Mul | Div), Sto(..)]
        ],
        |instruction, pc| {
            let top = height.wrapping_sub(1);
            match *instruction {
                Lit(ref a) => {
                    *s.cell(height)? = a.to_i64()?;
                    height += 1;
                }
                Lod(l, a) => {
                    let address = Some(s.base(b, l, bottom)? + a).filter(|at| *at < height)?;
                    *s.cell(height)? = *s.cell(address)?;
                    height += 1;
                }
                Sto(l, a) => {
                    let address = Some(s.base(b, l, bottom)? + a).filter(|at| *at < height)?;
                    *s.cell(address)? = *s.cell(top)?;
                    height = top;
                }
                Jmp(a) if a != pc => return Some(Then::Jump(a)),
                Jpc(a) => {
                    let jumps = *s.cell(top)? == 0;
                    height = top;
                    if jumps {
                        return Some(Then::Jump(a));
                    }
                }
                Cal(l, a) => {
                    let sl = s.base(b, l, bottom)?;
                    let [x, y, z] = s.0.get_mut(height..)?.first_chunk_mut()?;
                    let (x, y, z) = (x.as_i64_mut()?, y.as_i64_mut()?, z.as_i64_mut()?);
                    (*x, *y, *z) = (sl as i64, b as i64, pc as i64 + 1);
                    (b, m.just_called) = (height, true);
                    return Some(Then::Jump(a));
                }
                Int(a) if (0..=ONE_STEP as isize).contains(&a) => {
                    let cells = s.0.get_mut(..height + a as usize)?;
                    for cell in cells.iter_mut().skip(height.max(b + 3)) {
                        *cell = base::Int::ZERO;
                    }
                    height += a as usize;
                }
                Opr(Ret) => {
                    let (dl, ra) = (s.link(b + 1)?, s.link(b + 2).filter(|ra| *ra != 0)?);
                    (height, b, m.just_called) = (b, dl, false);
                    return Some(Then::Jump(ra));
                }
                Opr(Odd) => *s.cell(top)? &= 1,
                Opr(Neg) => *s.cell(top)? = s.cell(top)?.checked_neg()?,
                Opr(operation) => {
                    let (y, x) = (*s.cell(top)?, s.cell(top.wrapping_sub(1))?);
                    *x = match operation {
                        Add => x.checked_add(y)?,
                        Sub => x.checked_sub(y)?,
                        Mul => x.checked_mul(y)?,
                        Div => Truncate.small(*x, y)?.0,
                        Eq => (*x == y).into(),
                        Neq => (*x != y).into(),
                        Lt => (*x < y).into(),
                        Gte => (*x >= y).into(),
                        Gt => (*x > y).into(),
                        Lte => (*x <= y).into(),
                        _ => return None,
                    };
                    height = top;
                }
                Jmp(_) | Int(_) => return None,
            }
            Some(Then::Next)
        }
    );
    (m.pc, m.b, m.t) = (pc, b, height as isize - 1);
    left
}

/// The cells that exist already.
struct Cells<'s>(&'s mut [base::Int]);

impl Cells<'_> {
    #[inline(always)]
    fn cell(&mut self, at: usize) -> Option<&mut i64> {
        self.0.get_mut(at)?.as_i64_mut()
    }

    #[inline(always)]
    fn link(&mut self, at: usize) -> Option<usize> {
        u32::try_from(*self.cell(at)?).ok().map(|link| link as usize)
    }

    #[inline(always)]
    fn base(&mut self, mut base: usize, l: usize, bottom: usize) -> Option<usize> {
        if l > ONE_STEP {
            return None;
        }
        for _ in 0..l {
            base = self.link(base).filter(|outer| (bottom..base).contains(outer))?;
        }
        Some(base)
    }
}
