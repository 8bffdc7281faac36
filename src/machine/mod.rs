//! The abstract machines. A machine knows no language.

pub mod am0;
pub mod am1;
pub mod cma;
mod conduct;
mod details;
mod drive;
pub mod fm;
mod follow;
mod listing;
pub mod m0;
mod state;
mod trace;

pub(crate) use conduct::{Conduct, Role};
pub use details::BadState;
pub(crate) use details::Details;
pub(crate) use drive::audited;
pub use state::Configuration;
pub(crate) use state::{components, read as read_cells};
pub use trace::{Row, Trace};

use crate::base::{
    Code, InstructionSet, Listing, Refusal, Report, Rule, Run, Source, Stop, linearise,
};

/// An instruction of a listing.
pub(crate) type Linear<M> = <M as InstructionSet>::Instruction<usize>;
/// The next instruction, or `None` if the machine has halted.
pub(crate) type Fetched<'l, M> = Result<Option<&'l Linear<M>>, Stop>;
/// The rule that a step has applied.
pub(crate) type Stepped = Result<Rule, Stop>;

/// A state, and one rule per instruction that leads to the next state.
///
/// A value of the implementing type holds the machine's options. Only keller implements this
/// trait, so that it can grow.
#[rustfmt::skip]
pub trait Machine: InstructionSet + Details<<Self as Machine>::State> + Conduct<<Self as Machine>::State> {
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

    /// Reads a listing as written, with its labels, and gives the number it starts at.
    fn read_code(&self, source: &Source) -> Result<(Code<Self>, usize), Refusal>;
    /// Reads a listing, numbered or with abstract addresses.
    fn read(&self, source: &Source) -> Result<Listing<Self>, Refusal> {
        self.read_code(source).and_then(|(code, first)| linearise(&code, first))
    }
    /// This machine, with the options that were left open taken from a listing.
    #[must_use]
    fn for_listing(&self, _listing: &Listing<Self>) -> Self { self.clone() }

    /// The first state.
    fn start(&self, run: &mut Run) -> Self::State;
    /// The position of the next instruction.
    fn counter(state: &Self::State) -> usize;
    /// The next instruction, or `None` if the machine has halted.
    fn fetch<'l>(&self, listing: &'l Listing<Self>, state: &Self::State) -> Result<Option<&'l Linear<Self>>, Stop>;
    /// Executes one instruction and names the rule. If there is none, the state is unchanged.
    fn step(&self, instruction: &Linear<Self>, state: &mut Self::State, run: &mut Run) -> Result<Rule, Stop>;

    /// Takes steps until the machine halts or stops.
    fn resume(&self, listing: &Listing<Self>, state: &mut Self::State, run: &mut Run) -> Result<(), Stop>;
    /// The same by [`step`](Self::step) alone, which is slower, and notes the rules for the report.
    fn resume_stepwise(&self, listing: &Listing<Self>, state: &mut Self::State, run: &mut Run) -> Result<(), Stop> {
        drive::drive(self, listing, state, run, |it, state, run| self.step(it, state, run))
    }
    /// Runs a listing from the first state, and gives the last state too.
    fn run(&self, listing: &Listing<Self>, run: Run) -> (Report, Self::State) {
        drive::run(&self.for_listing(listing), listing, run)
    }
    /// Ends a run that has led to `state`.
    fn report(&self, listing: &Listing<Self>, state: &Self::State, run: Run, result: Result<(), Stop>) -> Report {
        drive::report(self, listing, state, run, result)
    }

    /// A state in the lecture's notation, one text per column.
    fn cells(&self, state: &Self::State, run: &Run) -> Vec<String>;
    /// Reads a state written as a tuple of its [`cells`](Self::cells).
    fn read_state(&self, text: &str) -> Result<Configuration<Self>, BadState> {
        state::read(self, &components(Source::new("", text).text()))
    }
}

/// The instruction at a position that a jump has named.
#[inline]
fn instruction_at<M: Machine>(listing: &Listing<M>, position: usize) -> Fetched<'_, M> {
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
            #[inline]
            fn append_to(self, parts: &mut Vec<$crate::base::Part<$machine>>) {
                parts.push($crate::base::Part::Instruction(self));
            }
        }
    };
}
use instruction_is_part;
