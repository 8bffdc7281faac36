//! Tries to break the square: evaluate, compile and run, compare.

mod c;
mod c0;
mod campaign;
mod compare;
mod fun;
mod mutant;
mod outside;
mod pl0;
mod shrink;
mod subject;
mod tool;

pub use campaign::{Campaign, CampaignError, Counterexample, Shard, Summary};
pub use compare::{Comparison, Difference, Verdict, compare};
pub(crate) use compare::{Rigour, judge};
pub use mutant::{Kill, Mutant};
pub use shrink::smaller;
pub use subject::Tools;
pub use tool::Tool;

use crate::base::Report;
use crate::lang::Language;

/// What differential testing needs to know of a language.
pub trait Tested: Language {
    /// The steps after which the evaluator gives up on a generated program.
    #[doc(hidden)]
    const PATIENCE: u64;
    /// Whether the machine may do anything from the point where the evaluator is stuck.
    #[doc(hidden)]
    const STUCK_IS_UNDEFINED: bool = false;
    /// Whether programs print free text, and not just one value a line.
    #[doc(hidden)]
    const PRINTS_TEXT: bool = false;

    /// The planted bugs that can show under these options.
    fn mutants(&self) -> Vec<Mutant<Self>>;

    /// The most steps that right code takes for a run that the evaluator has finished.
    #[doc(hidden)]
    fn budget(evaluated: &Report) -> u64;

    /// The same program in C, with a newline after each value, if the language is part of C.
    #[doc(hidden)]
    fn as_c(&self, _program: &Self::Program) -> Option<String> {
        None
    }

    /// The number of statements or the like, by which a counterexample is judged.
    fn size(program: &Self::Program) -> usize;
}
