//! What the first release had for C0 alone, under paths that now serve every language.

use crate::lang::c0::C0;
pub use crate::lang::c0::decompile::{decompile, decompile_fragment};
use crate::teach::{Exercise, Kind, Order, Tongue, Topic};

impl Exercise {
    /// The exercise of a seed on C0, without a level. It is the same in every release. The edition
    /// decides the spelling and the tree addresses. [`api`](crate::api) sets all other exercises.
    pub fn new(c0: &C0, kind: Kind, seed: u64) -> Self {
        let order =
            Order { topic: Topic::ALL[kind as usize], seed, level: None, tongue: Tongue::English };
        Self::of(c0, order, None).expect("C0 has every kind")
    }
}
