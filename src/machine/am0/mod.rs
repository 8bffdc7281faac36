//! AM0, the target of C0 and H0 (`spec/am0.md`).

mod fast;
mod instruction;
mod labels;
mod memory;
mod parse;
pub(super) mod step;

pub use instruction::Instruction;
pub use memory::Memory;

use super::conduct::{Conduct, Role};
use super::details::{Details, Read};
use super::{Fetched, Linear, Machine, Stepped};
use crate::base::{Code, Division, Int, Listing, Refusal, Rule, Run, Source, Stop, Value, tape};

/// The machine and its options.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Am0 {
    /// How `DIV` and `MOD` round.
    pub division: Division,
}

/// (BZ, DK, HS); Inp and Out are in the [`Run`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct State {
    /// *Befehlszähler*: the position of the next instruction.
    pub bz: usize,
    /// *Datenkeller*: the stack, with its top last.
    pub dk: Vec<Int>,
    /// *Hauptspeicher*: the main memory.
    pub hs: Memory,
}

impl crate::Sealed for Am0 {}

impl Machine for Am0 {
    type State = State;

    const NAME: &'static str = "AM0";
    const EXTENSION: &'static str = "am0";
    const RULES: &'static [Rule] = step::rule::ALL;
    const COLUMNS: &'static [&'static str] = &["BZ", "DK", "HS", "Inp", "Out"];

    fn read_code(&self, source: &Source) -> Result<(Code<Self>, usize), Refusal> {
        parse::code(source)
    }

    fn start(&self, _: &mut Run) -> State {
        State { bz: 1, dk: Vec::with_capacity(16), hs: Memory::default() }
    }

    fn counter(state: &State) -> usize {
        state.bz
    }

    #[inline]
    fn fetch<'l>(&self, listing: &'l Listing<Self>, state: &State) -> Fetched<'l, Self> {
        Ok(listing.get(state.bz))
    }

    #[inline]
    fn step(&self, instruction: &Linear<Self>, state: &mut State, run: &mut Run) -> Stepped {
        step::step(self, instruction, state, run)
    }

    fn resume(&self, listing: &Listing<Self>, m: &mut State, run: &mut Run) -> Result<(), Stop> {
        fast::resume(self, listing, m, run)
    }

    fn cells(&self, State { bz, dk, hs }: &State, run: &Run) -> Vec<String> {
        let (inp, out) = (tape(&run.inp), tape(run.out.lines()));
        vec![bz.to_string(), tape(dk.iter().rev()), hs.to_string(), inp, out]
    }
}

impl Conduct<State> for Am0 {
    fn role(instruction: &Instruction<usize>) -> Role {
        if matches!(instruction, Instruction::Jmp(_)) { Role::Leaves } else { Role::Plain }
    }

    fn memory(&self, state: &State) -> Vec<Value> {
        state.hs.iter().map(|(_, value)| value.clone().into()).collect()
    }
}

impl Details<State> for Am0 {
    const ALIASES: &'static [&'static str] = &["am"];

    fn read_cells(&self, cells: &[&str]) -> Read<State> {
        parse::state(cells)
    }

    fn leftover(&self, state: &State) -> usize {
        state.dk.len()
    }
}
