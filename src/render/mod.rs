//! Listings, derivations and traces for people to read.

mod derivation;
pub mod html;
mod latex;
mod markdown;
mod markup;
mod sheet;
pub mod text;
mod trace;

pub use derivation::{Derivation, Round};
pub use markup::{Block, Markup};
pub use sheet::{Line, Sheet};
pub use trace::TraceStyle;
