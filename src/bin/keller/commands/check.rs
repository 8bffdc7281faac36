use std::path::{Path, PathBuf};

use keller::{Compiler, Machine};
use serde_json::json;

use crate::console::print_json;
use crate::failure::{Done, Failure, Located, Status};
use crate::files;
use crate::format::{Format, text_or_json};
use crate::system::{FragmentArgs, Reading, with_compiler};

/// Check the syntax and the context conditions; say nothing if they hold
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  keller check examples/*.c0
  keller check homework.c0 --strict --edition bonn-2012")]
pub struct Args {
    /// Programs or listings; - is standard input
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// How to print the result
    #[arg(long, default_value = "text", value_parser = text_or_json())]
    pub format: Format,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    fragment: FragmentArgs,
}

impl Args {
    pub fn execute(&self) -> Done {
        let (mut status, mut results) = (Status::Success, Vec::new());
        for file in &self.files {
            let failure = self.check(file).err();
            if let Some(failure) = &failure {
                status = status.max(failure.report(Format::Text));
            }
            let error = failure.as_ref().map(Failure::json);
            results.push(json!({ "file": file.to_string_lossy(), "error": error }));
        }
        if self.format == Format::Json {
            print_json(&results.into())?;
        }
        Ok(status)
    }

    fn check(&self, file: &Path) -> Result<(), Failure> {
        let lang = self.reading.lang_of(file)?;
        let source = files::read(file)?;
        with_compiler!(lang, self.reading.options, self.fragment, |compiler| {
            match lang.is_listing() {
                true => compiler.machine().read(&source).map(drop).within(&source),
                false => compiler.read(&source).map(drop).within(&source),
            }
        })
    }
}
