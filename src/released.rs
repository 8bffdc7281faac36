//! What the first release had for C0 alone, under paths that now serve every language.

use crate::lang::c0::C0;
pub use crate::lang::c0::decompile::{decompile, decompile_fragment};
use crate::teach::{Exercise, Kind};

impl Exercise {
    /// [`Exercise::of`] for C0, which has every kind.
    pub fn new(c0: &C0, kind: Kind, seed: u64) -> Self {
        Self::of(c0, kind, seed).expect("C0 has every kind")
    }
}
