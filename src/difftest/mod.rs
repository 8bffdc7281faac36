//! Tries to break the square: evaluate, compile and run, compare.

mod campaign;
mod compare;
mod digest;
#[cfg_attr(target_family = "wasm", path = "no_outside.rs")]
mod outside;
#[cfg(not(target_family = "wasm"))]
mod process;
mod sample;
mod shrink;
mod subject;
mod threads;
mod tool;
mod trial;

pub use crate::lang::mutant::{Mutant, Tested};
pub use campaign::{Campaign, Kill, Shard, Summary};
pub use compare::{Comparison, Difference, Verdict};
pub(crate) use compare::{Rigour, judge, roomier};
pub use digest::{BadShards, Counts, Digest, Ending, Finding};
pub use sample::Sample;
pub use shrink::smaller;
pub use subject::{compare, compare_listing};
pub use tool::{Tool, Tools};
pub use trial::{CampaignError, Counterexample};
