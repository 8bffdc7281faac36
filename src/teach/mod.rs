//! For the classroom: grading answers and setting exercises.

mod align;
mod code;
mod entries;
mod exercise;
mod grade;
mod heading;
mod sheet;
pub(crate) mod symbols;
mod table;
mod task;
mod testing;
mod trace;

pub use crate::lang::listed::{Decompiled, Graded, Kind};
pub use crate::released::{decompile, decompile_fragment};
pub use exercise::Exercise;
pub use grade::{Answer, Grade, Verdict};
pub(crate) use heading::Heading;
pub use task::Task;
