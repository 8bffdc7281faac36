//! What keller's own commands must know of a machine, and its users need not.

use super::Linear;
use crate::base::{InstructionSet, Listing, Value};

/// Why a text is not a state.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct BadState(pub(super) String);

/// A state, and the two tapes as a run has them.
pub type Read<S> = Result<(S, Vec<Value>, String), BadState>;

/// How a machine, whose state is `S`, is started, read and shown.
#[rustfmt::skip]
pub trait Details<S>: InstructionSet {
    /// More extensions of its listings.
    const ALIASES: &'static [&'static str] = &[];
    /// Whether its first state takes the whole input, as a function's arguments.
    const TAKES_ARGUMENTS: bool = false;
    /// Whether its input is text.
    const TAKES_TEXT: bool = false;
    /// Whether it has [`accesses`](Self::accesses).
    const SHOWS_ACCESSES: bool = false;

    /// Reads what `cells` writes, and the other usual spellings.
    fn read_cells(&self, cells: &[&str]) -> Read<S>;
    /// What `for_listing` could not tell, in case a run goes wrong.
    fn doubt(&self, _listing: &Listing<Self>) -> Option<&'static str> { None }
    /// What a halted machine prints, if it computes a value and has no output tape.
    fn value(&self, _state: &S) -> Option<Value> { None }
    /// How many values a halted machine holds beyond what compiled code leaves.
    fn leftover(&self, _state: &S) -> usize { 0 }
    /// The cells from 0 to SP, for a machine whose listings leave their result there.
    fn final_stack(&self, _state: &S) -> Option<Vec<i32>> { None }
    /// The stack positions that an instruction is about to read and write.
    fn accesses(&self, _instruction: &Linear<Self>, _state: &S) -> Option<String> { None }
}
