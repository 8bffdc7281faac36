//! A faster way through the common cases, which defines nothing: `step` does.

use std::hint::black_box;

use super::{Cma, Edition, Instruction::*, State, step::binary};
use crate::base::Listing;
use crate::machine::drive::{Then, follow};

/// See [`alternate`](crate::machine::drive::alternate).
#[inline(never)]
pub(super) fn stride(cma: &Cma, listing: &Listing<Cma>, m: &mut State, left: u64) -> u64 {
    // Below 0, these wrap round to an index that no cell has.
    let (mut sp, mut fp) = (m.sp as isize as usize, m.fp);
    let (s, mut heap) = m.s.parts();
    // An arm changes nothing before its last `?`.
    let (pc, left) = follow(listing, m.pc, left, |instruction, next, pc| {
        let (above, below) = (sp.wrapping_add(1), sp.wrapping_sub(1));
        match *instruction {
            Loadc(q) => {
                *s.get_mut(above)? = q;
                if let (Some(&Binary(op)), Some(a)) = (next, s.get_mut(sp))
                    && let Ok(value) = binary(op, *a, q)
                {
                    *a = value;
                    return Some(Then::Skip);
                }
                sp = above;
            }
            LoadLabel(a) => (*s.get_mut(above)?, sp) = (a as i32, above),
            Loadrc(j) => {
                let address = (fp + i64::from(j)) as i32;
                (*s.get_mut(above)?, sp) = (address, above);
                if let (Some(Load), Some(&value)) = (next, s.get(address as usize)) {
                    s[sp] = value;
                    return Some(Then::Skip);
                }
            }
            Dup => (*s.get_mut(above)?, sp) = (*s.get(sp)?, above),
            Loada(q) => (*s.get_mut(above)?, sp) = (*s.get(q as usize)?, above),
            Loadr(j) => (*s.get_mut(above)?, sp) = (*s.get(index(fp + i64::from(j))?)?, above),
            Storea(q) => *s.get_mut(q as usize)? = *s.get(sp)?,
            Storer(j) => *s.get_mut(index(fp + i64::from(j))?)? = *s.get(sp)?,
            Pop(k) => sp = above.checked_sub(k).filter(|_| above <= s.len())?.wrapping_sub(1),
            Alloc(k) => sp = above.checked_add(k).filter(|end| *end <= s.len())?.wrapping_sub(1),
            Load => {
                let address = *s.get(sp)? as usize;
                s[sp] = *s.get_mut(address).or_else(|| heap.cell(address))?;
            }
            Store(1) => {
                let (address, value) = (*s.get(sp)? as usize, *s.get(below)?);
                *s.get_mut(address).or_else(|| heap.cell(address))? = value;
                sp = below;
                if let Some(Pop(1)) = next {
                    sp = sp.wrapping_sub(1);
                    return Some(Then::Skip);
                }
            }
            Binary(op) => {
                let (b, a) = (*s.get(sp)?, s.get_mut(below)?);
                (*a, sp) = (binary(op, *a, b).ok()?, below);
            }
            Neg => s[sp] = s.get(sp)?.wrapping_neg(),
            Not => s[sp] = (*s.get(sp)? == 0).into(),
            // Read as one wide value, cells that were just written would stall the processor.
            Swap => {
                let [a, b] = s.get_mut(..above)?.last_chunk_mut()?;
                (*a, *b) = (black_box(*b), *a);
            }
            Rot => {
                let [a, b, c] = s.get_mut(..above)?.last_chunk_mut()?;
                (*a, *b, *c) = (black_box(*b), *c, *a);
            }
            Slide(cells) => {
                let to = sp.checked_sub(cells)?;
                (s[to], sp) = (*s.get(sp)?, to);
            }
            Jump(a) => return Some(Then::Jump(a)),
            Jumpz(a) => {
                let jumps = *s.get(sp)? == 0;
                sp = below;
                if jumps {
                    return Some(Then::Jump(a));
                }
            }
            Mark => {
                let cells = s.get_mut(above..)?.first_chunk_mut::<4>()?;
                let (ep_at, count) = if cma.edition == Edition::Classic { (1, 4) } else { (0, 2) };
                (cells[ep_at], cells[ep_at + 1]) = (m.ep as i32, fp as i32);
                sp = sp.wrapping_add(count);
            }
            Call(cells) => {
                let target = index((*s.get(sp)?).into())?;
                let frame = cells.map_or(Some(sp), |cells| sp.checked_sub(cells + 1))?;
                (s[frame], fp) = ((pc + 1) as i32, frame as i64);
                sp = if cells.is_some() { below } else { sp };
                return Some(Then::Jump(target));
            }
            Enter(q) => m.ep = Some(sp as isize as i64 + q as i64).filter(|ep| *ep < m.np)?,
            Return => {
                let frame = index(fp)?;
                let [ep, caller, target] = s.get(..=frame)?.last_chunk()?.map(i64::from);
                let target = index(target).filter(|_| ep < m.np)?;
                (m.ep, sp, fp) = (ep, frame.wrapping_sub(3), caller);
                return Some(Then::Jump(target));
            }
            _ => return None,
        }
        Some(Then::Next)
    });
    (m.pc, m.sp, m.fp) = (pc, sp as isize as i64, fp);
    left
}

#[inline(always)]
fn index(value: i64) -> Option<usize> {
    usize::try_from(value).ok()
}
