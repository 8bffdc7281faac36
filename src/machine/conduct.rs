//! What the judges of other people's code must know of a machine, beyond its rules.

use super::{Details, Linear};
use crate::base::{Breach, Value};

/// How code for a machine, whose state is `S`, must behave, and what it may vary.
pub trait Conduct<S>: Details<S> {
    /// The instructions that an abbreviation stands for.
    fn expand(_instruction: &Linear<Self>) -> Option<Vec<Linear<Self>>> {
        None
    }

    /// What an instruction is to the code around it.
    fn role(instruction: &Linear<Self>) -> Role;

    /// Looks at the state before an instruction, or at the last one, for what right code never does.
    fn audit(&self, next: Option<&Linear<Self>>, state: &S, _: &mut Frames) -> Option<Breach> {
        (next.is_none() && self.leftover(state) > 0).then_some(Breach::Unbalanced)
    }

    /// The cells that may hold the outermost variables of a program that has halted.
    fn memory(&self, _state: &S) -> Vec<Value> {
        Vec::new()
    }

    /// Takes from `written` the cells that `instruction` has just uncovered and not set.
    fn adopt_unset(&self, _instruction: &Linear<Self>, _state: &mut S, _written: &S) {}
}

/// See [`Conduct::role`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It may go on to the next instruction.
    Plain,
    /// It never does.
    Leaves,
    /// It makes room for this many cells, and more would do no harm.
    Reserves(usize),
    /// It calls a function whose code is not given, so it cannot be run.
    Open,
}

/// What an audit knows of the calls that have not returned.
#[derive(Debug, Default)]
pub struct Frames {
    present: Frame,
    callers: Vec<Frame>,
}

#[derive(Debug)]
pub(super) struct Frame {
    /// The last cell that holds a variable, and not an operand.
    pub floor: i64,
    /// Whether the call has said how much stack it needs.
    pub bounded: bool,
    /// The cells of its result, a copy of which it may leave on top.
    pub result: usize,
}

impl Default for Frame {
    fn default() -> Self {
        Self { floor: i64::MAX, bounded: false, result: 0 }
    }
}

impl Frames {
    /// The present call, whose stack ends at `top`. A call's variables start where it first is.
    #[inline]
    pub(super) fn present(&mut self, top: i64) -> &mut Frame {
        self.present.floor = self.present.floor.min(top);
        &mut self.present
    }

    pub(super) fn call(&mut self) {
        self.callers.push(std::mem::take(&mut self.present));
    }

    pub(super) fn leave(&mut self) {
        self.present = self.callers.pop().unwrap_or_default();
    }
}
