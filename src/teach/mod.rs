//! For the classroom: grading answers, setting exercises, and going back from AM0 to C0.

mod align;
mod code;
mod decompile;
mod exercise;
mod grade;
mod graded;
pub(crate) mod heading;
mod table;
mod task;
mod testing;
mod trace;

pub use decompile::{Decompiled, decompile, decompile_fragment};
pub use exercise::{Exercise, Kind};
pub use grade::{Answer, Grade, Verdict};
pub use graded::Graded;
pub use task::Task;
