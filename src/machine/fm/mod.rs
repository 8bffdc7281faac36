//! FM, the target of Fun, by value and by name (`spec/fm.md`).

mod fast;
mod frames;
mod instruction;
mod parse;
mod step;

pub use frames::Cell;
pub use instruction::{Binary, Instruction, Unary};

use super::conduct::{Conduct, Role};
use super::details::{Details, Read};
use super::{Fetched, Linear, Machine, Stepped, drive::alternate};
pub use crate::base::Strategy;
use crate::base::{Code, Division, Fault, Listing, Refusal, Rule, Run, Source, Stop, Value, tape};

/// The machine and its options.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fm {
    /// Which frames to use, for a listing whose instructions do not tell.
    pub strategy: Strategy,
    /// How `/` and `%` round.
    pub division: Division,
}

/// (BZ, DK, FK)
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct State {
    /// *Befehlszähler*: the position of the next instruction.
    pub bz: usize,
    /// *Datenkeller*: the stack of values, with its top last.
    pub dk: Vec<Value>,
    /// *Funktionskeller*: the stack of frames, with its top last.
    pub fk: Vec<Cell>,
}

impl crate::Sealed for Fm {}

impl Machine for Fm {
    type State = State;

    const NAME: &'static str = "FM";
    const EXTENSION: &'static str = "fm";
    const RULES: &'static [Rule] = step::rule::ALL;
    const COLUMNS: &'static [&'static str] = &["BZ", "DK", "FK"];

    fn read_code(&self, source: &Source) -> Result<(Code<Self>, usize), Refusal> {
        parse::code(source, self.strategy)
    }

    fn for_listing(&self, listing: &Listing<Self>) -> Self {
        let evident = listing.instructions().iter().find_map(|instruction| match instruction {
            Instruction::Load(_) | Instruction::CreateByValue(..) => Some(Strategy::Value),
            Instruction::Call(..) | Instruction::CreateByName(..) => Some(Strategy::Name),
            _ => None,
        });
        Self { strategy: evident.unwrap_or(self.strategy), ..*self }
    }

    fn start(&self, run: &mut Run) -> State {
        let mut fk = Vec::with_capacity(40);
        fk.extend(run.inp.drain(..).rev().map(Cell::Value));
        fk.extend([Cell::number(fk.len() + 1), Cell::number(0)]);
        fk.extend((self.strategy == Strategy::Name).then_some(Cell::I));
        State { bz: 1, dk: Vec::with_capacity(16), fk }
    }

    fn counter(state: &State) -> usize {
        state.bz
    }

    #[inline]
    fn fetch<'l>(&self, listing: &'l Listing<Self>, state: &State) -> Fetched<'l, Self> {
        match state.bz {
            0 if state.dk.is_empty() => Err(Fault::StackUnderflow.into()),
            0 => Ok(None),
            bz => super::instruction_at(listing, bz),
        }
    }

    #[inline]
    fn step(&self, instruction: &Linear<Self>, state: &mut State, run: &mut Run) -> Stepped {
        step::step(self, instruction, state, run)
    }

    fn resume(&self, listing: &Listing<Self>, m: &mut State, run: &mut Run) -> Result<(), Stop> {
        let cells = run.limits.cells;
        alternate(self, listing, m, run, |m, steps| fast::stride(self, listing, m, cells, steps))
    }

    fn cells(&self, State { bz, dk, fk }: &State, _: &Run) -> Vec<String> {
        vec![bz.to_string(), tape(dk), tape(fk.iter().rev())]
    }
}

impl Conduct<State> for Fm {
    fn role(instruction: &Instruction<usize>) -> Role {
        match instruction {
            Instruction::Jmp(_) | Instruction::Ret => Role::Leaves,
            _ => Role::Plain,
        }
    }
}

impl Details<State> for Fm {
    const TAKES_ARGUMENTS: bool = true;

    fn read_cells(&self, cells: &[&str]) -> Read<State> {
        parse::state(cells)
    }

    fn doubt(&self, listing: &Listing<Self>) -> Option<&'static str> {
        let has = |kind: fn(&Instruction<usize>) -> bool| listing.instructions().iter().any(kind);
        (has(|it| matches!(it, Instruction::CreateByValue(..)))
            && !has(|it| matches!(it, Instruction::Load(_))))
        .then_some("with neither LOAD nor CALL, the listing ran by value; try --strategy name")
    }

    fn value(&self, state: &State) -> Option<Value> {
        state.dk.last().cloned()
    }

    fn leftover(&self, state: &State) -> usize {
        state.dk.len().saturating_sub(1) + state.fk.len()
    }
}
