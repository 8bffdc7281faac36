use keller::render::{Block, Derivation, text};
use serde_json::json;

use crate::console::{print, print_json};
use crate::failure::{Done, Located};
use crate::files;
use crate::format::{Format, typeset};
use crate::system::{FileArgs, FragmentArgs, with_compiler};

/// Unfold the translation equation by equation
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  keller derive examples/sum.c0 --edition bonn-2012
  echo 'while (x > 0) x = x - 1;' | keller derive - --lang c0 --symbols x/1 --address 1.3")]
pub struct Args {
    /// How to print the derivation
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
        lang.source_only("derive")?;
        let source = files::read(&self.file.file)?;
        let derivation =
            with_compiler!(lang, self.file.reading.options, self.fragment, |compiler| {
                Derivation::new(&compiler, &source).within(&source)?
            });
        let cut = derivation.cut;
        match self.format {
            Format::Json => {
                let rounds = derivation.rounds.iter().map(|round| {
                    let (code, rules) =
                        (text::listing(&round.sheet), super::names(round.rules.clone()));
                    json!({ "code": code, "rules": rules, "tables": round.tables })
                });
                print_json(
                    &json!({ "start": derivation.start, "rounds": Vec::from_iter(rounds), "limit": super::limit_if(cut) }),
                )?;
            }
            format => print(&format.markup().render(&[Block::Derivation(derivation)]))?,
        }
        Ok(super::unless_cut(cut))
    }
}
