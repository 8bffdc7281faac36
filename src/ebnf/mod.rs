//! Grammars in EBNF: analysis, rewriting, diagrams and parsers (`spec/ebnf.md`).
//!
//! ```
//! use keller::Source;
//! use keller::ebnf::{Grammar, Notation};
//!
//! let source = Source::new("pairs.ebnf", "S -> ( S ) S | ε");
//! let grammar = Grammar::read(&source, Notation::default())?;
//! assert!(grammar.analyse()?.is_ll1());
//! assert!(grammar.parse(&Source::new("", "(())()"))?.is_accepted());
//! # Ok::<(), keller::base::Refusal>(())
//! ```

#[cfg(test)]
mod agreement;
mod analysis;
mod bnf;
mod chomsky;
mod conflicts;
mod descent;
mod diagram;
mod earley;
mod grammar;
mod notation;
mod print;
mod read;
mod rewrite;
mod sets;
mod shortest;
mod table;
mod tokens;

pub use analysis::{Analysis, Facts};
pub use bnf::Recursion;
pub use chomsky::Chomsky;
pub use conflicts::Conflict;
pub use earley::{Branch, Parse};
pub use grammar::{Grammar, Remark};
pub use notation::{Brackets, Dialect, Notation, Spelling};
pub(crate) use print::quoted;
pub use rewrite::{Rewrite, Step};
pub(crate) use table::Symbol;
pub use table::{Move, Table};
pub use tokens::TokenClass;
