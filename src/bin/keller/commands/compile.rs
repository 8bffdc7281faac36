use keller::Compiler;
use keller::base::LINEARISATION_RULES;
use keller::render::{Block, Sheet, text};
use serde_json::json;

use crate::console::{print, print_json};
use crate::failure::Done;
use crate::format::{Format, typeset};
use crate::loaded::Loaded;
use crate::system::{FileArgs, FragmentArgs, with_compiler};

/// Print a program's code, or linearise a listing with abstract addresses
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  keller compile examples/sum.c0
  keller compile examples/sum.c0 --abstract --edition vogler
  echo 'x * (y - a)' | keller compile - --lang c0 --symbols 'x/(var,1), y/(var,2), a/(const,5)'")]
pub struct Args {
    /// Print the code before linearisation
    #[arg(long = "abstract")]
    labelled: bool,
    /// How to print the listing
    #[arg(long, default_value = "text", value_parser = typeset())]
    pub format: Format,
    #[command(flatten)]
    file: FileArgs,
    #[command(flatten)]
    fragment: FragmentArgs,
}

impl Args {
    pub fn execute(&self) -> Done {
        let lang = self.file.lang()?;
        with_compiler!(lang, self.file.reading.options, self.fragment, |compiler| {
            self.compile(&Loaded::new(compiler, &self.file.file, lang, self.fragment.first)?)
        })
    }

    fn compile<C: Compiler>(&self, loaded: &Loaded<C>) -> Done {
        let Loaded { machine, code, listing, program, .. } = loaded;
        let sheet = match self.labelled {
            true => Sheet::labelled(machine, code),
            false => Sheet::numbered(machine, listing),
        };
        let cut = sheet.cut;
        match self.format {
            Format::Json => {
                let equations = listing.equations().among(C::RULES).filter(|_| program.is_some());
                let steps = listing.rules().among(LINEARISATION_RULES).filter(|_| !self.labelled);
                let rules = super::names(equations.chain(steps));
                print_json(
                    &json!({ "listing": text::listing(&sheet), "rules": rules, "limit": super::limit_if(cut) }),
                )?;
            }
            format => print(&format.markup().render(&[Block::Listing(sheet)]))?,
        }
        Ok(super::unless_cut(cut))
    }
}
