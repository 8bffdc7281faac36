//! A file's first line, in which a comment gives the options that belong to it.

use super::Answer;
use crate::base::{Options, Refusal, Source, Span, Value, abridged, joined, read_input};
use crate::base::{quote_bytes, unquote_bytes};
use crate::machine::Machine;

/// Version 1 has no `--expect`, and only its input counts.
const VERSION: &str = "2";

/// What a line such as `// --input '4 9' --expect trace --edition vogler` says. In H0 it starts
/// with `--`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Heading {
    pub input: Option<Vec<Value>>,
    pub expect: Option<Answer>,
    /// Whose symbol table is asked for.
    pub function: Option<String>,
    /// The language's options.
    pub options: Options,
    pub span: Span,
}

impl Heading {
    pub(crate) fn of<M: Machine>(source: &Source) -> Result<Self, Refusal> {
        let text = source.text().trim_start();
        let (start, line) = (source.text().len() - text.len(), text.lines().next().unwrap_or(""));
        let span = Span::new(start, start + line.len());
        let flags = ["//", "--"].into_iter().find_map(|comment| line.strip_prefix(comment));
        let flags = flags.map_or("", str::trim_start);
        let heading = if flags.starts_with("--") && flags.contains("--expect") {
            Self::read::<M>(flags)
        } else if let Some(rest) = flags.strip_prefix("--text '") {
            text_input::<M>(rest.split('\'').next().unwrap_or_default())
                .map(|input| Self { input: Some(input), ..Self::default() })
        } else {
            let input = flags.strip_prefix("--input '").and_then(|rest| rest.split('\'').next());
            values::<M>(input).map(|input| Self { input, ..Self::default() })
        };
        heading.map(|it| Self { span, ..it }).map_err(|why| refusal(span, why))
    }

    fn read<M: Machine>(flags: &str) -> Result<Self, String> {
        let mut options: Options = flags.parse().map_err(|why| format!("{why}"))?;
        if let Some(version) = options.take("task-version").filter(|it| it != VERSION) {
            return Err(format!("version {} needs a later keller", abridged(&version)));
        }
        options.take("seed");
        let text = options.take("text").as_deref().map(text_input::<M>).transpose()?;
        let input = text.or(values::<M>(options.take("input").as_deref())?);
        let asked = options.take("expect").unwrap_or_default();
        let Some(&expect) = Answer::ALL.iter().find(|it| it.name() == asked) else {
            let names = joined(Answer::ALL.iter().map(|it| it.name()), ", ");
            return Err(format!("--expect takes one of {names}"));
        };
        let function = options.take("function");
        Ok(Self { input, expect: Some(expect), function, options, span: Span::default() })
    }

    /// The first line of a program with an input, in a language whose comments start with `comment`.
    pub(crate) fn line(comment: &str, input: &str, more: &Options) -> String {
        let own = match input.contains(|c: char| c == '\'' || c.is_control()) {
            true => Options::default()
                .with("text", quote_bytes(input.as_bytes()).replace('\'', "\\047")),
            false => Options::default().with("input", input),
        };
        format!("{comment} {}\n", own.and(more))
    }

    /// The first line of an exercise.
    pub(super) fn of_task(input: &[Value], expect: Answer, options: &Options, seed: u64) -> String {
        let asked = Options::default().with("expect", expect.name()).and(options);
        Self::line(
            "//",
            &joined(input, " "),
            &asked.with("seed", seed).with("task-version", VERSION),
        )
    }
}

fn values<M: Machine>(input: Option<&str>) -> Result<Option<Vec<Value>>, String> {
    input.map(|text| read_input(text, M::TAKES_TEXT)).transpose().map_err(|why| why.to_string())
}

/// Text that does not fit a line is written as a string of C.
fn text_input<M: Machine>(literal: &str) -> Result<Vec<Value>, String> {
    let is_quoted = literal.starts_with('"') && literal.ends_with('"');
    let bytes = unquote_bytes(literal).filter(|_| is_quoted && M::TAKES_TEXT);
    Ok(bytes
        .ok_or("--text is for C, and takes a string in `\"`")?
        .into_iter()
        .map(Value::Byte)
        .collect())
}

pub(super) fn refusal(span: Span, why: impl std::fmt::Display) -> Refusal {
    Refusal::new("bad-heading", span, format!("in the first line's options, {why}"))
}
