//! What `run`, `eval` and `trace` share.

use keller::base::{Limits, Value, read_values};
use keller::{Compiler, Report, Source};
use serde_json::json;

use crate::console::{Streams, print, print_json};
use crate::failure::{Done, Failure};
use crate::format::{Format, text_or_json};
use crate::loaded::explain;

#[derive(clap::Args)]
pub struct InputArgs {
    /// The input tape, such as "3 -4". Without it, standard input is read when the program asks
    #[arg(long, short, value_name = "VALUES", allow_hyphen_values = true)]
    pub input: Option<String>,
    /// The step limit
    #[arg(long, value_name = "N", default_value_t = Limits::default().steps)]
    max_steps: u64,
}

impl InputArgs {
    /// The values that are on the tape at the start.
    pub fn values<C: Compiler>(
        &self,
        _program: Option<&C::Checked>,
    ) -> Result<Vec<Value>, Failure> {
        let values = read_values(self.input.as_deref().unwrap_or_default());
        let values = values.map_err(|why| Failure::usage(format!("in --input, {why}")))?;
        if let Some(value) = values.iter().find(|value| !matches!(value, Value::Int(_))) {
            return Err(Failure::usage(format!("in --input, `{value}` is not an integer")));
        }
        Ok(values)
    }

    pub fn limits(&self) -> Limits {
        Limits::default().with_steps(self.max_steps)
    }
}

#[derive(clap::Args)]
pub struct Running {
    #[command(flatten)]
    pub tape: InputArgs,
    /// After the output, print the final variables
    #[arg(long)]
    variables: bool,
    /// How to print the result
    #[arg(long, default_value = "text", value_parser = text_or_json())]
    pub format: Format,
}

impl Running {
    pub fn streams(&self, has_tape: bool) -> Streams {
        Streams::new(!has_tape && self.tape.input.is_none(), self.format == Format::Text)
    }

    /// Prints what has not been printed while the program ran. `json` holds the command's own fields.
    pub fn conclude(
        &self,
        report: &Report,
        source: &Source,
        notes: Vec<String>,
        own: serde_json::Value,
    ) -> Done {
        if self.format == Format::Json {
            let mut json = outcome_json(report, source);
            let variables = report
                .variables
                .iter()
                .map(|(id, value)| (id.to_string(), json!(value.to_string())));
            json["output"] = json!(report.output);
            json["variables"] = variables.collect();
            json["unread"] = json!(super::tape(&report.unread));
            for (key, value) in own.as_object().into_iter().flatten() {
                json[key] = value.clone();
            }
            print_json(&json)?;
        } else if self.variables {
            let lines = report.variables.iter().map(|(id, value)| format!("{id} = {value}\n"));
            print(&lines.collect::<String>())?;
        }
        explain(report, source, notes);
        Ok(report.outcome.into())
    }
}

pub fn outcome_json(report: &Report, source: &Source) -> serde_json::Value {
    json!({
        "outcome": report.outcome.name(),
        "reason": report.outcome.reason(),
        "line": report.place.map(|span| source.position(span).0),
        "steps": report.steps,
    })
}
