//! Listings, derivations and traces for people to read.

mod block;
mod derivation;
pub(crate) mod feedback;
pub(crate) mod grammar;
pub mod html;
pub(crate) mod inference;
mod latex;
mod markdown;
mod markup;
pub(crate) mod moodle;
mod sheet;
mod spreadsheet;
pub mod text;
mod trace;
pub(crate) mod tree;

pub use block::Block;
pub(crate) use block::Form;
pub use derivation::{Derivation, Round};
pub use markup::Markup;
pub use sheet::{Line, Sheet};
pub(crate) use spreadsheet::{inert, spreadsheet};
pub use trace::TraceStyle;
