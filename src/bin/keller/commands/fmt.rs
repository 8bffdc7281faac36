use keller::Language;

use crate::console::print;
use crate::failure::{Done, Located, Status};
use crate::files;
use crate::system::{FileArgs, with_language};

/// Print a program in the canonical layout, with its comments
#[derive(clap::Args)]
#[command(after_help = "\
The file is not changed. For a listing, `keller compile` prints the canonical form.

Example:
  keller fmt homework.c0 > tidy.c0")]
pub struct Args {
    #[command(flatten)]
    file: FileArgs,
}

impl Args {
    pub fn execute(&self) -> Done {
        let system = self.file.lang()?.source_only("fmt")?;
        let source = files::read(&self.file.file)?;
        let text =
            with_language!(system, self.file.reading.options, |language| language.format(&source));
        print(&text.within(&source)?)?;
        Ok(Status::Success)
    }
}
