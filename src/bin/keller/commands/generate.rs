use keller::Language;
use keller::lang::Profile;
use serde_json::json;

use crate::console::{print, print_json};
use crate::failure::{Done, Status};
use crate::format::{Format, text_or_json};
use crate::options::Options;
use crate::system::{System, with_language};

/// Print a random well-formed program, with an input for it in a comment
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  keller generate c0 --seed 7
  keller generate c --features if,arrays
  keller generate c0 --seed 7 --index 1234 --edition bonn-2012 --strict --int-bits 32")]
pub struct Args {
    /// The language
    #[arg(ignore_case = true)]
    lang: System,
    /// The seed
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The program's number in the campaign with this seed
    #[arg(long, value_name = "I", default_value_t = 0)]
    index: u64,
    /// Keep literals and input within signed integers of this width
    #[arg(long, value_name = "BITS", value_parser = clap::value_parser!(u64).range(16..=2048))]
    int_bits: Option<u64>,
    #[command(flatten)]
    features: crate::options::FeatureArgs,
    /// How to print the program
    #[arg(long, default_value = "text", value_parser = text_or_json())]
    pub format: Format,
    #[command(flatten)]
    options: Options,
}

impl Args {
    pub fn execute(&self) -> Done {
        with_language!(self.lang, self.options, |language| self.generate(&language))
    }

    fn generate<L: Language>(&self, language: &L) -> Done {
        let mut profile = Profile::default();
        profile.features = self.features.of::<L>()?;
        if let Some(width) = self.int_bits {
            profile.integer_bits = width - 1;
        }
        let case = language.generate_seeded(self.seed, self.index, &profile);
        let (program, input) = (language.print(&case.program), super::tape(&case.input));
        match self.format {
            Format::Json => print_json(&json!({ "program": program, "input": input }))?,
            _ => print(&(super::input_comment(&case.input) + &program))?,
        }
        Ok(Status::Success)
    }
}
