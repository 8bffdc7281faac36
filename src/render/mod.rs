//! Listings, derivations and traces for people to read.

mod block;
mod derivation;
pub(crate) mod grammar;
pub mod html;
mod latex;
mod markdown;
mod markup;
mod sheet;
pub mod text;
mod trace;

pub use block::Block;
pub use derivation::{Derivation, Round};
pub use markup::Markup;
pub use sheet::{Line, Sheet};
pub use trace::TraceStyle;
