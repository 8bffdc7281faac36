//! A faster way through the common cases, which defines nothing: `step` does.

use super::{
    Cma, Edition,
    Instruction::*,
    Operator::{Add, Mul},
    State,
    step::binary,
};
use crate::base::Listing;
use crate::machine::follow::{Then, follow};

/// See [`alternate`](crate::machine::drive::alternate).
#[inline(never)]
pub(super) fn stride(cma: &Cma, listing: &Listing<Cma>, m: &mut State, left: u64) -> u64 {
    let (cells, mut heap) = m.s.parts();
    let Some(&top) = index(m.sp).and_then(|sp| cells.get(sp)) else { return left };
    let (mut s, mut fp) = (Stack { cells, sp: m.sp as usize, top }, m.fp);
    // An arm changes nothing before its last `?`.
    let (pc, left) = follow!(
        listing,
        m.pc,
        left,
        [
            [Loadrc(_), Load, Loadc(_), Binary(Mul), Binary(Add)],
            [Loadrc(_), Load, Loadc(_), Binary(_), Jumpz(_)],
            [Loadrc(_), Load, Loadc(_), Binary(_)],
            [Loadrc(_), Load, Binary(_), Jumpz(_)],
            [Loadrc(_), Load, Loadrc(_), Load, Loadc(_), Binary(Mul), Binary(Add)],
            [Loadrc(_), Load, Loadrc(_), Load, Binary(_), Jumpz(_)],
            [Loadrc(_), Load],
            [Loadrc(_), Dup, Load, Rot, Binary(Add), Swap, Store(1), Pop(_)],
            [Loadrc(_), Dup, Load],
            [Loadrc(_), Store(1), Pop(_)],
            [Loadc(_), Binary(_)],
            [Binary(Add)],
            [Store(1), Pop(_)],
            [Swap, Store(1), Pop(_)],
            [Swap, Dup, Load],
            [LoadLabel(_), Call(_)],
            [Enter(_), Alloc(_)],
            [Storer(_), Return],
        ],
        |instruction, pc| {
            let (sp, top) = (s.sp, s.top);
            // Below 0, this wraps round to an index that no cell has.
            let down = |by| sp.wrapping_sub(by);
            match *instruction {
                Loadc(q) => s.end_with(sp + 1, q)?,
                LoadLabel(a) => s.end_with(sp + 1, a as i32)?,
                Loadrc(j) => s.end_with(sp + 1, (fp + i64::from(j)) as i32)?,
                Dup => s.end_with(sp + 1, top)?,
                Loada(q) => s.load_from(q as usize)?,
                Loadr(j) => s.load_from(index(fp + i64::from(j))?)?,
                Storea(q) => s.store_at(q as usize)?,
                Storer(j) => s.store_at(index(fp + i64::from(j))?)?,
                Pop(k) => s.end_at(sp.checked_sub(k)?)?,
                Alloc(k) => s.end_at(sp.checked_add(k)?)?,
                Load => {
                    let value = s.get(top as usize).or_else(|| heap.cell(top as usize).copied())?;
                    s.end_with(sp, value)?;
                }
                Store(1) => {
                    let value = s.get(down(1))?;
                    *s.cells.get_mut(top as usize).or_else(|| heap.cell(top as usize))? = value;
                    (s.sp, s.top) = (down(1), value);
                }
                Binary(op) => s.end_with(down(1), binary(op, s.get(down(1))?, top).ok()?)?,
                Neg => s.end_with(sp, top.wrapping_neg())?,
                Not => s.end_with(sp, (top == 0).into())?,
                Swap => {
                    let second = std::mem::replace(s.cells.get_mut(down(1))?, top);
                    (s.cells[sp], s.top) = (second, second);
                }
                Rot => {
                    let (third, second) = (s.get(down(2))?, s.get(down(1))?);
                    (s.cells[down(2)], s.cells[down(1)]) = (second, top);
                    (s.cells[sp], s.top) = (third, third);
                }
                Slide(cells) => s.end_with(sp.checked_sub(cells)?, top)?,
                SlideMany(0, 0 | 1) => {}
                StorerMany(j, 1) => {
                    let at = index(fp + i64::from(j)).filter(|at| *at <= sp)?;
                    s.cells[at] = top;
                }
                Jump(a) => return Some(Then::Jump(a)),
                Jumpz(a) => {
                    s.end_at(down(1))?;
                    if top == 0 {
                        return Some(Then::Jump(a));
                    }
                }
                Mark => {
                    let (ep_at, count) =
                        if cma.edition == Edition::Classic { (2, 4) } else { (1, 2) };
                    s.end_at(sp + count)?;
                    (s.cells[sp + ep_at], s.cells[sp + ep_at + 1]) = (m.ep as i32, fp as i32);
                    s.top = s.cells[s.sp];
                }
                Call(cells) => {
                    let target = index(top.into())?;
                    let frame = cells.map_or(Some(sp), |cells| sp.checked_sub(cells + 1))?;
                    (s.cells[frame], fp) = ((pc + 1) as i32, frame as i64);
                    s.sp = if cells.is_some() { down(1) } else { sp };
                    s.top = s.cells[s.sp];
                    return Some(Then::Jump(target));
                }
                Enter(q) => m.ep = Some(sp as i64 + q as i64).filter(|ep| *ep < m.np)?,
                Return | ReturnBy(_) => {
                    let q = if let ReturnBy(q) = *instruction { q } else { 3 };
                    let frame = index(fp)?;
                    let [ep, caller, target] = s.cells.get(..=frame)?.last_chunk()?.map(i64::from);
                    let target = index(target).filter(|_| ep < m.np)?;
                    s.end_at(frame.checked_sub(q)?)?;
                    (m.ep, fp) = (ep, caller);
                    return Some(Then::Jump(target));
                }
                _ => return None,
            }
            Some(Then::Next)
        }
    );
    (m.pc, m.sp, m.fp) = (pc, s.sp as i64, fp);
    left
}

/// A stack that is not empty.
struct Stack<'s> {
    cells: &'s mut [i32],
    sp: usize,
    /// A copy of the cell `sp`, so that the next instruction need not wait for memory.
    top: i32,
}

impl Stack<'_> {
    #[inline(always)]
    fn get(&self, at: usize) -> Option<i32> {
        self.cells.get(at).copied()
    }

    /// The address would pass through the cell above the top, so that one is left to `step`.
    #[inline(always)]
    fn load_from(&mut self, at: usize) -> Option<()> {
        self.end_with(self.sp + 1, self.get(at).filter(|_| at <= self.sp)?)
    }

    #[inline(always)]
    fn store_at(&mut self, at: usize) -> Option<()> {
        *self.cells.get_mut(self.sp + 1).filter(|_| at <= self.sp)? = at as i32;
        self.cells[at] = self.top;
        Some(())
    }

    #[inline(always)]
    fn end_at(&mut self, sp: usize) -> Option<()> {
        (self.sp, self.top) = (sp, self.get(sp)?);
        Some(())
    }

    #[inline(always)]
    fn end_with(&mut self, sp: usize, top: i32) -> Option<()> {
        *self.cells.get_mut(sp)? = top;
        (self.sp, self.top) = (sp, top);
        Some(())
    }
}

#[inline(always)]
fn index(value: i64) -> Option<usize> {
    usize::try_from(value).ok()
}
