//! A front end, as a command sees it.

use std::io;
use std::sync::{Arc, atomic::AtomicBool};

use crate::base::{Console, Value};
use crate::difftest::{Campaign, Summary};

/// Gives a run its input, takes its output, and may stop it: see [`Console`]. `()` does none of it.
pub trait Host: Console {
    /// A remark that should be seen before the result. It ends in a newline.
    fn note(&mut self, _text: &str) {}

    /// Whether a person types the input, who should not have to end it.
    fn is_interactive(&self) -> bool {
        false
    }

    /// A campaign starts. It ends once the flag is set, even while it waits for an outside tool.
    fn begin(&mut self, _campaign: &Campaign) -> io::Result<Arc<AtomicBool>> {
        Ok(Arc::default())
    }

    /// How far that campaign has come, and whether this is its end.
    fn progress(&mut self, _summary: &Summary, _ended: bool) {}

    /// How many of a class's tasks are set, or of its answers graded.
    fn advance(&mut self, _done: usize, _all: usize) {}

    /// Stores a file, such as a counterexample or a student's task, and says whether it did.
    fn save(&mut self, _name: &str, _text: &str) -> bool {
        false
    }
}

impl Host for () {}

impl Console for () {
    fn read(&mut self) -> io::Result<Vec<Value>> {
        Ok(Vec::new())
    }

    fn write(&mut self, _: &str) -> io::Result<()> {
        Ok(())
    }
}
