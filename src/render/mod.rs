//! Listings, derivations and traces for people to read.

mod derivation;
mod sheet;
pub mod text;

pub use derivation::{Derivation, Round};
pub use sheet::{Line, Sheet};
