//! AM1, the target of C1 (`spec/am1.md`).

mod conduct;
mod fast;
mod instruction;
mod parse;
mod step;

pub use instruction::{Base, Instruction};

use super::details::{Details, Read};
use super::{Machine, drive::alternate};
use crate::base::{Code, Division, Int, Listing, Refusal, Rule, Run, Source, Stop, tape};

/// The machine and its options.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Am1 {
    /// How `DIV` and `MOD` round.
    pub division: Division,
    /// Whether listings are fragments, in which `CALL i` names a function whose code is not given.
    pub fragments: bool,
}

/// (BZ, DK, LK, REF); Inp and Out are in the [`Run`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct State {
    /// *Befehlszähler*: the position of the next instruction.
    pub bz: usize,
    /// *Datenkeller*: the stack of operands, with its top last.
    pub dk: Vec<Int>,
    /// *Laufzeitkeller*: the globals and the frames. Cell 1 comes first.
    pub lk: Vec<Int>,
    /// *Referenzzeiger*: the cell in which the present frame holds its caller's REF.
    pub r#ref: usize,
}

impl crate::Sealed for Am1 {}

impl Machine for Am1 {
    type State = State;

    const NAME: &'static str = "AM1";
    const EXTENSION: &'static str = "am1";
    const RULES: &'static [Rule] = step::rule::ALL;
    const COLUMNS: &'static [&'static str] = &["BZ", "DK", "LK", "REF", "Inp", "Out"];

    fn read_code(&self, source: &Source) -> Result<(Code<Self>, usize), Refusal> {
        parse::code(self, source)
    }

    fn start(&self, _: &mut Run) -> State {
        State { bz: 1, dk: Vec::new(), lk: Vec::new(), r#ref: 0 }
    }

    fn counter(state: &State) -> usize {
        state.bz
    }

    fn fetch<'l>(
        &self,
        listing: &'l Listing<Self>,
        m: &State,
    ) -> Result<Option<&'l Instruction<usize>>, Stop> {
        Ok(listing.get(m.bz))
    }

    fn step(&self, it: &Instruction<usize>, m: &mut State, run: &mut Run) -> Result<Rule, Stop> {
        step::step(self, it, m, run)
    }

    fn resume(&self, listing: &Listing<Self>, m: &mut State, run: &mut Run) -> Result<(), Stop> {
        let room = run.limits.cells;
        alternate(self, listing, m, run, |m, steps| fast::stride(self, listing, m, steps, room))
    }

    fn cells(&self, State { bz, dk, lk, r#ref }: &State, run: &Run) -> Vec<String> {
        let (inp, out) = (tape(&run.inp), tape(run.out.lines()));
        vec![bz.to_string(), tape(dk.iter().rev()), tape(lk), r#ref.to_string(), inp, out]
    }
}

impl Details<State> for Am1 {
    fn read_cells(&self, cells: &[&str]) -> Read<State> {
        parse::state(cells)
    }

    fn leftover(&self, state: &State) -> usize {
        state.dk.len()
    }
}
