use keller::teach::{decompile, decompile_fragment};
use keller::{Compiler, Machine};
use serde_json::json;

use crate::console::{print, print_json};
use crate::failure::{Done, Failure, Located, Status};
use crate::files;
use crate::format::{Format, text_or_json};
use crate::system::{FileArgs, Lang};

/// Turn an AM0 listing back into C0, with the variable xi for cell i
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  keller decompile exercise.am0
  keller compile examples/sum.c0 | keller decompile - --lang am0")]
#[command(mut_args = crate::options::for_c0_only)]
pub struct Args {
    /// Print the statements alone, as for a listing whose numbers do not start at 1
    #[arg(long)]
    fragment: bool,
    /// How to print the program
    #[arg(long, default_value = "text", value_parser = text_or_json())]
    pub format: Format,
    #[command(flatten)]
    file: FileArgs,
}

impl Args {
    pub fn execute(&self) -> Done {
        if self.file.lang()? != Lang::Am0 {
            return Err(Failure::usage("`decompile` takes an AM0 listing"));
        }
        let (c0, source) = (
            self.file.reading.options.language::<keller::lang::c0::C0>()?,
            files::read(&self.file.file)?,
        );
        let listing = c0.machine().read(&source).within(&source)?;
        let back = if self.fragment { decompile_fragment } else { decompile };
        let it = back(&c0, &listing).within(&source)?;
        match (self.format, it.symbols) {
            (Format::Json, symbols) => print_json(
                &json!({ "program": it.text, "symbols": symbols, "first": listing.first() }),
            )?,
            (_, Some(symbols)) => print(&format!(
                "// --symbols '{symbols}' --first {}\n{}",
                listing.first(),
                it.text
            ))?,
            (_, None) => print(&it.text)?,
        }
        Ok(Status::Success)
    }
}
