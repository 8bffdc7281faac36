//! The abstract machines. A machine knows no language.

pub mod am0;
pub mod cma;
mod conduct;
mod drive;
pub mod fm;
mod follow;
mod listing;
pub mod m0;
mod state;
mod trace;

pub(crate) use conduct::{Conduct, Role, audited};
use drive::drive;
pub(crate) use state::components;
pub use state::{BadState, Configuration};
pub use trace::{Row, Trace};

use crate::base::{
    Code, InstructionSet, Listing, Refusal, Report, Rule, Run, Source, Stop, Value, linearise,
};

/// A state, and one rule per instruction that leads to the next state.
///
/// A value of the implementing type holds the machine's options. Only keller implements this
/// trait, so that it can grow.
pub trait Machine: InstructionSet + Conduct<<Self as Machine>::State> {
    /// The registers and stores. The two tapes are in the [`Run`].
    type State: Clone + std::fmt::Debug + PartialEq + Send;

    /// The machine's name in its lecture.
    const NAME: &'static str;
    /// The extension of its listings.
    const EXTENSION: &'static str;
    /// The rules of [`step`](Self::step).
    const RULES: &'static [Rule];
    /// The headings of a trace.
    const COLUMNS: &'static [&'static str];

    /// Whether [`start`](Self::start) takes the whole input, as a function's arguments.
    #[doc(hidden)]
    const TAKES_ARGUMENTS: bool = false;

    /// Reads a listing as written, with its labels, and gives the number it starts at.
    fn read_code(&self, source: &Source) -> Result<(Code<Self>, usize), Refusal>;

    /// Reads a listing, numbered or with abstract addresses.
    fn read(&self, source: &Source) -> Result<Listing<Self>, Refusal> {
        let (code, first) = self.read_code(source)?;
        linearise(&code, first)
    }

    /// This machine, with the options that were left open taken from a listing.
    #[must_use]
    fn for_listing(&self, _listing: &Listing<Self>) -> Self {
        self.clone()
    }

    /// What [`for_listing`](Self::for_listing) could not tell, in case a run goes wrong.
    #[doc(hidden)]
    fn doubt(&self, _listing: &Listing<Self>) -> Option<&'static str> {
        None
    }

    /// The first state.
    fn start(&self, run: &mut Run) -> Self::State;

    /// The position of the next instruction.
    fn counter(state: &Self::State) -> usize;

    /// The next instruction, or `None` if the machine has halted.
    fn fetch<'l>(
        &self,
        listing: &'l Listing<Self>,
        state: &Self::State,
    ) -> Result<Option<&'l Self::Instruction<usize>>, Stop>;

    /// Executes one instruction and names the rule. If there is none, the state is unchanged.
    fn step(
        &self,
        instruction: &Self::Instruction<usize>,
        state: &mut Self::State,
        run: &mut Run,
    ) -> Result<Rule, Stop>;

    /// Takes steps until the machine halts or stops.
    fn resume(
        &self,
        listing: &Listing<Self>,
        state: &mut Self::State,
        run: &mut Run,
    ) -> Result<(), Stop>;

    /// The same by [`step`](Self::step) alone, which is slower, and notes the rules for the report.
    fn resume_stepwise(
        &self,
        listing: &Listing<Self>,
        state: &mut Self::State,
        run: &mut Run,
    ) -> Result<(), Stop> {
        drive(self, listing, state, run, |instruction, state, run| {
            self.step(instruction, state, run).map(|rule| run.rules.insert(rule))
        })
    }

    /// Runs a listing from the first state, and gives the last state too.
    fn run(&self, listing: &Listing<Self>, mut run: Run) -> (Report, Self::State) {
        let machine = self.for_listing(listing);
        let mut state = machine.start(&mut run);
        let result = machine.resume(listing, &mut state, &mut run);
        (machine.report(listing, &state, run, result), state)
    }

    /// Ends a run that has led to `state`.
    fn report(
        &self,
        listing: &Listing<Self>,
        state: &Self::State,
        mut run: Run,
        result: Result<(), Stop>,
    ) -> Report {
        let value = self.value(state).filter(|_| result.is_ok());
        let result = value.iter().fold(result, |_, value| run.print(format_args!("{value}\n")));
        let mut report = run.finish(result);
        match result {
            Ok(()) => (report.result, report.leftover) = (value, self.leftover(state)),
            Err(_) => report.place = listing.origin(Self::counter(state)).map(|(_, span)| span),
        }
        report
    }

    /// What a halted machine prints, if it computes a value and has no output tape.
    #[doc(hidden)]
    fn value(&self, _state: &Self::State) -> Option<Value> {
        None
    }

    /// How many values a halted machine holds beyond what compiled code leaves.
    #[doc(hidden)]
    fn leftover(&self, _state: &Self::State) -> usize {
        0
    }

    /// The cells from 0 to SP, for a machine whose listings leave their result there.
    #[doc(hidden)]
    fn final_stack(&self, _state: &Self::State) -> Option<Vec<i32>> {
        None
    }

    /// A state in the lecture's notation, one text per column.
    fn cells(&self, state: &Self::State, run: &Run) -> Vec<String>;

    /// The stack positions that an instruction is about to read and write, if the lecture shows them.
    #[doc(hidden)]
    fn accesses(
        &self,
        _instruction: &Self::Instruction<usize>,
        _state: &Self::State,
    ) -> Option<String> {
        None
    }

    /// Reads what [`cells`](Self::cells) writes, and the other usual spellings.
    #[doc(hidden)]
    fn read_cells(&self, cells: &[&str]) -> Result<Configuration<Self>, BadState>;

    /// Reads a state written as a tuple of its [`cells`](Self::cells).
    fn read_state(&self, text: &str) -> Result<Configuration<Self>, BadState> {
        self.read_cells(&components(Source::new("", text).text()))
    }
}

/// The instruction at a position that a jump has named.
#[inline]
fn instruction_at<M: Machine>(
    listing: &Listing<M>,
    position: usize,
) -> Result<Option<&M::Instruction<usize>>, Stop> {
    match listing.get(position) {
        Some(instruction) => Ok(Some(instruction)),
        None => {
            std::hint::cold_path();
            Err(crate::base::Fault::BadJump.into())
        }
    }
}

/// Lets a machine's instructions stand on the right side of an equation.
macro_rules! instruction_is_part {
    ($machine:ty) => {
        impl $crate::base::Parts<$machine> for Instruction<$crate::base::Address> {
            fn append_to(self, parts: &mut Vec<$crate::base::Part<$machine>>) {
                parts.push($crate::base::Part::Instruction(self));
            }
        }
    };
}
use instruction_is_part;
