//! Listings, derivations and traces for people to read.

mod derivation;
mod sheet;
pub mod text;
mod trace;

pub use derivation::{Derivation, Round};
pub use sheet::{Line, Sheet};
pub use trace::TraceStyle;
