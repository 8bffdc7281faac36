//! Tries to break the square: evaluate, compile and run, compare.

mod c;
mod c0;
mod campaign;
mod compare;
mod digest;
mod fun;
mod mutant;
mod outside;
mod pl0;
mod sample;
mod shrink;
mod subject;
mod threads;
mod tool;
mod trial;

pub use campaign::{Campaign, CampaignError, Shard, Summary};
pub use compare::{Comparison, Difference, Verdict, compare, compare_listing};
pub(crate) use compare::{Rigour, judge, roomier};
pub use digest::{BadShards, Counts, Digest, Ending, Finding};
pub use mutant::{Kill, Mutant};
pub use outside::Tools;
pub use sample::Sample;
pub use shrink::smaller;
pub use tool::Tool;
pub use trial::Counterexample;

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

impl sample::Syntax for crate::lang::c0::ast::Program {
    type Language = crate::lang::c0::C0;
}

impl sample::Syntax for crate::lang::fun::ast::Program {
    type Language = crate::lang::fun::Fun;
}

impl sample::Syntax for crate::lang::pl0::ast::Program {
    type Language = crate::lang::pl0::Pl0;
}

impl sample::Syntax for crate::lang::c::ast::Program {
    type Language = crate::lang::c::C;
}
