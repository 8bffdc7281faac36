//! How AM1 code must treat its two stacks, and what it may vary.

use super::{Am1, Base::Lokal, Instruction, Instruction::*, State, step::adr};
use crate::base::{Breach, Value};
use crate::machine::conduct::{Conduct, Frames, Role};

impl Conduct<State> for Am1 {
    fn role(instruction: &Instruction<usize>) -> Role {
        match *instruction {
            Jmp(_) | Ret(_) => Role::Leaves,
            Init(cells) => Role::Reserves(cells),
            CallOpen(_) => Role::Open,
            _ => Role::Plain,
        }
    }

    fn audit(
        &self,
        next: Option<&Instruction<usize>>,
        m: &State,
        frames: &mut Frames,
    ) -> Option<Breach> {
        let length = m.lk.len() as i64;
        let frame = frames.present(length);
        match next {
            None | Some(Ret(_)) if length > frame.floor => return Some(Breach::Unbalanced),
            None if !m.dk.is_empty() => return Some(Breach::Unbalanced),
            Some(Ret(n)) => {
                frames.leave();
                let (kept, callers) = (
                    (m.r#ref as i64 - 2).saturating_sub_unsigned(*n as u64),
                    frames.present(i64::MAX).floor,
                );
                return (callers < i64::MAX && kept < callers).then_some(Breach::Unbalanced);
            }
            Some(Call(_)) => frames.call(),
            Some(Init(n)) if length == frame.floor => {
                frame.floor = length.saturating_add_unsigned(*n as u64)
            }
            // A cell that has an address is a variable, however it was made.
            Some(Load(Lokal, o) | Store(Lokal, o) | LoadA(Lokal, o) | Read(Lokal, o)) => {
                frame.floor = frame.floor.max(adr(m.r#ref, Lokal, *o));
            }
            _ => {}
        }
        None
    }

    fn memory(&self, m: &State) -> Vec<Value> {
        m.lk.iter().map(|z| z.clone().into()).collect()
    }
}
