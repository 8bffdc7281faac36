//! M/0, the target of PL/0 (`spec/m0.md`).

mod conduct;
mod fast;
mod instruction;
mod notation;
mod parse;
mod step;

pub use instruction::{Instruction, Operation};

use super::details::{Details, Read};
use super::{Fetched, Linear, Machine, Stepped, drive::alternate};
use crate::base::{Code, Int, Listing, Refusal, Rule, Run, Source, Stop, tape};

/// The machine and its options.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct M0 {
    /// How to start and how to spell. A listing that starts with `JMP` is Wirth's.
    pub edition: Edition,
}

crate::base::editions! {
    /// A published variant of PL/0 and M/0.
    Edition {
        /// W. Küchlin and A. Weber, *Einführung in die Informatik*, chapter 18, as taught in 2004.
        Kuechlin = "kuechlin",
        /// N. Wirth's own compiler and interpreter, of 1976 and 1984.
        Wirth = "wirth",
    }
}

/// The registers and the stack; the tapes are in the [`Run`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct State {
    /// The position of the next instruction.
    pub pc: usize,
    /// The base of the present frame.
    pub b: usize,
    /// The top of the stack, or -1.
    pub t: isize,
    /// The store. Cells above T keep what they last held.
    pub s: Vec<Int>,
    /// Whether the frame at B is live even if T has not passed its links yet.
    just_called: bool,
    returned_to_zero: bool,
}

impl M0 {
    /// The base of the main program's frame.
    #[inline]
    pub(crate) fn bottom(&self) -> usize {
        usize::from(self.edition == Edition::Wirth)
    }
}

impl crate::Sealed for M0 {}

impl Machine for M0 {
    type State = State;

    const NAME: &'static str = "M/0";
    const EXTENSION: &'static str = "m0";
    const RULES: &'static [Rule] = step::rule::ALL;
    const COLUMNS: &'static [&'static str] = &["PC", "B", "T", "s", "Inp", "Out"];

    fn read_code(&self, source: &Source) -> Result<(Code<Self>, usize), Refusal> {
        parse::code(source)
    }

    fn for_listing(&self, listing: &Listing<Self>) -> Self {
        match listing.get(0) {
            Some(Instruction::Jmp(_)) => Self { edition: Edition::Wirth },
            _ => *self,
        }
    }

    fn start(&self, _: &mut Run) -> State {
        let (b, t, cells) = match self.edition {
            Edition::Kuechlin => (0, -1, 0),
            Edition::Wirth => (1, 0, 4),
        };
        State {
            pc: 0,
            b,
            t,
            s: vec![Int::ZERO; cells],
            just_called: cells > 0,
            returned_to_zero: false,
        }
    }

    fn counter(state: &State) -> usize {
        state.pc
    }

    #[inline]
    fn fetch<'l>(&self, listing: &'l Listing<Self>, state: &State) -> Fetched<'l, Self> {
        match super::instruction_at(listing, state.pc) {
            _ if state.returned_to_zero => Ok(None),
            Ok(Some(Instruction::Jmp(target))) if *target == state.pc => Ok(None),
            fetched => fetched,
        }
    }

    #[inline]
    fn step(&self, instruction: &Linear<Self>, state: &mut State, run: &mut Run) -> Stepped {
        step::step(self, instruction, state, run)
    }

    fn resume(&self, listing: &Listing<Self>, m: &mut State, run: &mut Run) -> Result<(), Stop> {
        alternate(self, listing, m, run, |m, steps| fast::stride(self, listing, m, steps))
    }

    fn cells(&self, state: &State, run: &Run) -> Vec<String> {
        let (State { pc, b, t, .. }, s) = (state, notation::stack(self, state));
        vec![pc.to_string(), b.to_string(), t.to_string(), s, tape(&run.inp), tape(run.out.lines())]
    }
}

impl Details<State> for M0 {
    const SHOWS_ACCESSES: bool = true;

    fn read_cells(&self, cells: &[&str]) -> Read<State> {
        parse::state(self, cells)
    }

    fn leftover(&self, state: &State) -> usize {
        state.height().saturating_sub(self.bottom())
    }

    fn accesses(&self, instruction: &Instruction<usize>, state: &State) -> Option<String> {
        notation::accesses(self, instruction, state)
    }
}
