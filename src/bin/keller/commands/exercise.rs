use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use keller::render::{Block, Markup};
use keller::teach::{Exercise, Kind};
use serde_json::json;

use crate::console::{print, print_json};
use crate::failure::{Done, Status};
use crate::format::{Format, typeset};
use crate::options::Options;

/// Print an exam-sized task on C0 and AM0, with its solution
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  keller exercise trace --seed 7
  keller exercise translate --seed 7 --edition vogler --format latex --only task > sheet.tex")]
#[command(mut_args = crate::options::for_c0_only)]
pub struct Args {
    /// What is to be done
    #[arg(ignore_case = true, value_parser = kinds())]
    kind: Kind,
    /// A seed gives the same exercise in every release
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Print one part; as text, just the file that `keller grade` takes
    #[arg(long, value_name = "PART", value_parser = ["task", "solution"])]
    only: Option<String>,
    /// How to print the exercise
    #[arg(long, default_value = "text", value_parser = typeset())]
    pub format: Format,
    #[command(flatten)]
    options: Options,
}

/// Accepts `linearize` too.
fn kinds() -> impl TypedValueParser<Value = Kind> {
    let value = |kind: &Kind| {
        PossibleValue::new(kind.name()).aliases((*kind == Kind::Linearise).then_some("linearize"))
    };
    PossibleValuesParser::new(Kind::ALL.iter().map(value)).try_map(move |given| {
        Kind::ALL
            .iter()
            .copied()
            .find(|kind| value(kind).matches(&given, true))
            .ok_or("no such kind")
    })
}

impl Args {
    pub fn execute(&self) -> Done {
        let Exercise { question, task, input, solution, heading: first_line, extension, .. } =
            Exercise::new(&self.options.language()?, self.kind, self.seed);
        let heading = |text: &str| Block::Heading(text.into());
        let blocks = match (self.format, self.only.as_deref()) {
            (Format::Json, only) => {
                let [task, solution] = [task, solution].map(|block| Markup::Text.render(&[block]));
                let task = Some(first_line + &task).filter(|_| only != Some("solution"));
                let solution = Some(solution).filter(|_| only != Some("task"));
                print_json(
                    &json!({ "question": question, "task": task, "extension": extension, "input": super::tape(&input), "solution": solution }),
                )?;
                return Ok(Status::Success);
            }
            (Format::Text, Some("task")) => {
                print(&first_line)?;
                vec![task]
            }
            (Format::Text, Some(_)) => vec![solution],
            (_, Some("task")) => vec![heading("Task"), Block::Paragraph(question), task],
            (_, Some(_)) => vec![heading("Solution"), solution],
            (_, None) => vec![
                heading("Task"),
                Block::Paragraph(question),
                task,
                heading("Solution"),
                solution,
            ],
        };
        print(&self.format.markup().render(&blocks))?;
        Ok(Status::Success)
    }
}
