//! Reads the files that are named on the command line.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use keller::base::{Source, limits};

use crate::failure::Failure;

/// A file's text, or that of standard input for `-`.
pub fn read(path: &Path) -> Result<Source, Failure> {
    let name = if path == "-" { "<stdin>".into() } else { path.to_string_lossy() };
    let bytes = || {
        let reader: Box<dyn Read> =
            if path == "-" { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
        let mut bytes = Vec::new();
        // One byte more than the limit is enough to be refused.
        reader.take(limits::SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        io::Result::Ok(bytes)
    };
    match bytes() {
        Ok(bytes) => Ok(Source::decode(&name, &bytes)),
        Err(error) => Err(Failure::unreadable_file(format!("cannot read {name}: {error}"))),
    }
}
