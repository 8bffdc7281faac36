//! For the classroom: setting exercises, handing them out, and grading the answers.

mod align;
mod code;
mod correction;
mod draw;
mod entries;
mod exercise;
mod grade;
pub(crate) mod grammar;
mod heading;
mod labels;
pub(crate) mod roster;
mod sheet;
pub(crate) mod submissions;
pub(crate) mod symbols;
mod table;
mod task;
mod testing;
mod topic;
mod trace;
mod wording;

pub use crate::lang::listed::{Decompiled, Graded, Kind};
pub use crate::released::{decompile, decompile_fragment};
pub use exercise::Exercise;
pub(crate) use exercise::Order;
pub use grade::{Answer, Exposure, Grade, Slip, Verdict};
pub(crate) use heading::Heading;
pub(crate) use sheet::readable_text;
pub use task::Task;
pub use topic::{Tongue, Topic};
