//! For the classroom: grading answers, setting exercises, and going back from AM0 to C0.

mod code;
mod decompile;
mod exercise;
mod table;
mod task;
mod trace;

pub use decompile::{Decompiled, decompile, decompile_fragment};
pub use exercise::{Exercise, Kind};
pub use task::{Answer, Grade, Graded, Task, Verdict};
