//! How M/0 code must treat the stack, and what it may vary.

use super::{Instruction, Instruction::*, M0, Operation::Ret, State};
use crate::base::{Breach, Value};
use crate::machine::Linear;
use crate::machine::conduct::{Conduct, Frames, Role};

impl Conduct<State> for M0 {
    fn role(instruction: &Instruction<usize>) -> Role {
        match *instruction {
            Jmp(_) | Opr(Ret) => Role::Leaves,
            Int(cells @ 0..) => Role::Reserves(cells as usize),
            _ => Role::Plain,
        }
    }

    #[inline]
    fn audit(&self, next: Option<&Linear<Self>>, m: &State, frames: &mut Frames) -> Option<Breach> {
        let (t, b) = (m.t as i64, m.b as i64);
        let frame = frames.present(t);
        match next {
            None | Some(Opr(Ret)) if t > frame.floor => return Some(Breach::Unbalanced),
            Some(Opr(Ret)) => frames.leave(),
            Some(Cal(..)) => frames.call(),
            Some(Int(a)) if t == frame.floor => frame.floor += *a as i64,
            // A cell that has an address is a variable, however it was made.
            Some(Lod(0, a) | Sto(0, a)) => frame.floor = frame.floor.max(b + *a as i64),
            _ => {}
        }
        None
    }

    fn memory(&self, m: &State) -> Vec<Value> {
        m.s.iter().skip(self.bottom() + 3).map(|z| z.clone().into()).collect()
    }
}
