//! What `run`, `eval` and `trace` share.

use std::io::IsTerminal;

use keller::base::{Limits, Value, read_values};
use keller::{Compiler, Machine, Report, Source};
use serde_json::json;

use crate::console::{Streams, next_values, print, print_json, say};
use crate::failure::{Done, Failure};
use crate::format::{Format, text_or_json};
use crate::loaded::{cause, explain};
use crate::system::Lang;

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
        compiler: &C,
        program: Option<&C::Checked>,
    ) -> Result<Vec<Value>, Failure> {
        let values = read_values(self.input.as_deref().unwrap_or_default());
        let mut values = values.map_err(|why| Failure::bad_input(format!("in --input, {why}")))?;
        if !C::Machine::TAKES_ARGUMENTS {
            return match values.iter().find(|value| !matches!(value, Value::Int(_))) {
                Some(value) => {
                    Err(Failure::bad_input(format!("in --input, `{value}` is not an integer")))
                }
                None => Ok(values),
            };
        }
        // A listing does not say how many arguments it takes: a line from a person, or all of a pipe.
        let unknown = if std::io::stdin().is_terminal() { 1 } else { 1 << 16 };
        let arity = program.and_then(|program| compiler.arity(program)).unwrap_or(unknown);
        while self.input.is_none() && values.len() < arity {
            let more = next_values()?;
            if more.is_empty() {
                break;
            }
            values.extend(more);
        }
        program
            .map_or(Ok(()), |program| compiler.admit(program, &values))
            .map_err(Failure::bad_input)?;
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
    /// After the output, print the final variables of a C0, PL/0 or C program
    #[arg(long)]
    variables: bool,
    /// How to print the result
    #[arg(long, default_value = "text", value_parser = text_or_json())]
    pub format: Format,
}

/// What only one of the commands reports.
pub enum Own {
    Rules(Vec<&'static str>),
    Stack(Option<Vec<i32>>),
}

impl Running {
    pub fn fits(&self, lang: Lang) -> Result<(), Failure> {
        if self.variables && (lang.is_listing() || lang == Lang::Fun) {
            return Err(Failure::usage(
                "--variables is for C0, PL/0 and C; `trace` shows any state",
            ));
        }
        Ok(())
    }

    pub fn streams(&self, has_tape: bool) -> Streams {
        Streams::new(!has_tape && self.tape.input.is_none(), self.format == Format::Text)
    }

    /// Prints what has not been printed while the program ran. `own` is the command's own field.
    pub fn conclude<M: Machine>(
        &self,
        report: &Report,
        source: &Source,
        notes: Vec<String>,
        own: Own,
    ) -> Done {
        if self.format == Format::Json {
            let mut json = outcome_json(report, source);
            let variables = report.variables.iter().map(|(id, it)| (id.as_str(), value_json(it)));
            json["variables"] = variables.collect();
            json["unread"] = json!(super::tape(&report.unread));
            json["result"] = json!(report.result.as_ref().map(value_json));
            match &own {
                Own::Rules(rules) => json["rules"] = json!(rules),
                Own::Stack(cells) => json["stack"] = json!(cells),
            }
            print_json(&json)?;
        } else if self.variables {
            let lines = report.variables.iter().map(|(id, value)| format!("{id} = {value}\n"));
            print(&lines.collect::<String>())?;
        }
        // These go to standard error, so that standard output is what a C compiler's program prints.
        let ending = match (own, &report.result) {
            _ if self.format == Format::Json => None,
            (Own::Stack(Some(cells)), _) => {
                let text = String::from_iter(cells.iter().map(|cell| format!("{cell}:")));
                Some(format!("stack: {}", text.strip_suffix(':').unwrap_or("ε")))
            }
            (_, Some(result)) if !M::TAKES_ARGUMENTS => Some(format!("result: {result}")),
            _ => None,
        };
        if let Some(line) = ending {
            let apart = !report.output.is_empty() && !report.output.ends_with('\n');
            say(&format!("{}{line}\n", if apart { "\n" } else { "" }));
        }
        explain(report, source, notes);
        Ok(report.outcome.into())
    }
}

/// An integer is a string if some readers of JSON would round it.
fn value_json(value: &Value) -> serde_json::Value {
    match value {
        Value::Int(z) if z.bits() <= 53 => json!(z.to_i64()),
        Value::Bool(holds) => json!(holds),
        _ => json!(value.to_string()),
    }
}

pub fn outcome_json(report: &Report, source: &Source) -> serde_json::Value {
    let (line, column) = report.place.map(|span| source.position(span)).unzip();
    json!({
        "outcome": report.outcome.name(), "reason": report.outcome.reason(), "message": cause(report),
        "line": line, "column": column, "steps": report.steps, "output": report.output,
    })
}
