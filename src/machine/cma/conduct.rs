//! How CMa code must treat the stack, and what it may vary.

use super::{Cma, Edition, Instruction, Instruction::*, State};
use crate::base::{Breach, Listing, Value};
use crate::machine::Linear;
use crate::machine::conduct::{Conduct, Frames, Role};

impl Conduct<State> for Cma {
    fn expand(instruction: &Instruction<usize>) -> Option<Vec<Instruction<usize>>> {
        Some(match *instruction {
            Loada(q) => vec![Loadc(q), Load],
            Loadr(j) => vec![Loadrc(j), Load],
            Storea(q) => vec![Loadc(q), Store(1)],
            Storer(j) => vec![Loadrc(j), Store(1)],
            LoadrMany(j, m) => vec![Loadrc(j), if m == 1 { Load } else { Move(m) }],
            StorerMany(j, m) => vec![Loadrc(j), Store(m)],
            ReturnBy(3) => vec![Return],
            SlideMany(0, _) => Vec::new(),
            SlideMany(q, 1) => vec![Slide(q)],
            Move(1) => vec![Load],
            Alloc(0) | Slide(0) => Vec::new(),
            // Nobody writes out more.
            Pop(k @ 0..=16) => vec![Pop(1); k],
            _ => return None,
        })
    }

    fn role(instruction: &Instruction<usize>) -> Role {
        match *instruction {
            Jump(_) | Jumpi(_) | Return | ReturnBy(_) | Halt => Role::Leaves,
            Enter(cells) | Alloc(cells) => Role::Reserves(cells),
            _ => Role::Plain,
        }
    }

    #[inline]
    fn audit(&self, next: Option<&Linear<Self>>, m: &State, frames: &mut Frames) -> Option<Breach> {
        let frame = frames.present(m.sp);
        if frame.bounded && m.sp > m.ep {
            return Some(Breach::PastEnter);
        }
        match *next? {
            Enter(_) => frame.bounded = true,
            Alloc(k) if m.sp == frame.floor => frame.floor += k as i64,
            Loadrc(..=-3) | Storer(..=-3) => frame.result = frame.result.max(1),
            StorerMany(..=-3, k) => frame.result = k,
            Store(k)
                if m.s.get(m.sp).is_ok_and(|at| i64::from(at) <= m.fp - 3) && frame.result > 0 =>
            {
                frame.result = k
            }
            // A cell that has an address is a variable, however it was made.
            Loadrc(j) | Loadr(j) | Storer(j) => frame.floor = frame.floor.max(m.fp + i64::from(j)),
            LoadrMany(j, k) | StorerMany(j, k) => {
                frame.floor = frame.floor.max(m.fp + i64::from(j) + k as i64 - 1)
            }
            Call(_) => frames.call(),
            Return | ReturnBy(_) if m.sp > frame.floor + frame.result as i64 => {
                return Some(Breach::Unbalanced);
            }
            Return | ReturnBy(_) => frames.leave(),
            _ => {}
        }
        None
    }

    /// `slide` leaves the globals above SP, so this goes up to EP.
    fn memory(&self, m: &State) -> Vec<Value> {
        m.cells(0).take(m.sp.max(m.ep).max(0) as usize + 1).map(|z| i64::from(z).into()).collect()
    }

    fn adopt_unset(&self, instruction: &Instruction<usize>, m: &mut State, written: &State) {
        let below_top = match *instruction {
            Alloc(k) => Vec::from_iter(0..k as i64),
            Mark if self.edition == Edition::Classic => vec![0, 3],
            _ => Vec::new(),
        };
        for address in below_top.into_iter().map(|n| m.sp - n) {
            // Outside the store there is nothing to take.
            let _ = written.s.get(address).and_then(|value| m.s.set(address, value));
        }
    }
}

impl State {
    /// What was on top when the code came to its `halt`, or to the `pop`s just before that.
    pub(crate) fn last_top(&self, listing: &Listing<Cma>) -> Option<i32> {
        let popped = (0..self.pc).rev().map_while(|at| match listing.get(at) {
            Some(Pop(k)) => Some(*k as i64),
            _ => None,
        });
        self.s.get(self.sp + popped.sum::<i64>()).ok()
    }
}
