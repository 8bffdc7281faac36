use keller::difftest::{Campaign, Finding, Tested};
use keller::render::text::table;
use serde_json::json;

use crate::console::{print, print_json};
use crate::failure::{Done, Failure, Status};
use crate::format::{Format, text_or_json};
use crate::options::Options;
use crate::system::{System, with_language};

/// Show how soon a campaign catches each planted bug
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  keller mutants c0
  keller mutants c0 --only else-binds-outer")]
pub struct Args {
    /// The language
    #[arg(ignore_case = true)]
    lang: System,
    /// The most programs to try on each mutant
    #[arg(long, value_name = "N", default_value_t = 1000)]
    count: u64,
    /// The campaign's seed
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Try this mutant alone, and print its counterexample
    #[arg(long, value_name = "NAME")]
    only: Option<String>,
    /// How to print the result
    #[arg(long, default_value = "text", value_parser = text_or_json())]
    pub format: Format,
    #[command(flatten)]
    options: Options,
}

impl Args {
    pub fn execute(&self) -> Done {
        with_language!(self.lang, self.options, |language| self.hunt(&language))
    }

    fn hunt<L: Tested>(&self, language: &L) -> Done {
        let mut campaign = Campaign::default();
        (campaign.count, campaign.seed) = (self.count, self.seed);
        let mut mutants = language.mutants();
        if let Some(only) = &self.only {
            mutants.retain(|mutant| mutant.name == only);
            if mutants.is_empty() {
                return Err(Failure::usage(format!("{} has no mutant `{only}`", L::NAME)));
            }
        }
        let mut rows =
            vec![["mutant", "stage", "programs", "size", "bug"].map(String::from).to_vec()];
        let (mut results, mut shown, mut all_killed) = (Vec::new(), String::new(), true);
        for mutant in mutants {
            let kill = mutant.hunt(language, &campaign).map_err(Failure::usage)?;
            let found = kill.counterexample.as_ref();
            all_killed &= found.is_some();
            let size = found.map_or("survived".into(), |found| found.size.to_string());
            let (name, stage, bug) = (mutant.name, mutant.stage(), mutant.description);
            rows.push(vec![name.into(), stage.into(), kill.programs.to_string(), size, bug.into()]);
            results.push(json!({
                "name": name, "stage": stage, "description": bug, "killed": found.is_some(),
                "programs": kill.programs, "counterexample": found.map(Finding::from),
            }));
            if let Some(found) = found.filter(|_| self.only.is_some()) {
                shown = format!("\n{}", Finding::from(found));
            }
        }
        let printed = match self.format {
            Format::Json => print_json(&results.into()),
            _ => print(&(table(&rows) + &shown)),
        };
        Status::success_if(all_killed).despite_a_closed_pipe(printed)
    }
}
