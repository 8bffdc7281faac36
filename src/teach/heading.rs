//! A file's first line, in which a comment gives the options that belong to it.

use super::{Answer, Tongue};
use crate::base::{Options, Refusal, Source, Span, Value, abridged, joined, read_input};
use crate::base::{Setting, quote_bytes, unquote_bytes};

/// Version 1 has no `--expect`, and only its input counts.
const VERSION: &str = "2";

/// What a line such as `// --input '4 9' --expect trace --edition vogler` says. In H0 it starts
/// with `--`, and in a grammar with `#`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Heading {
    pub input: Option<Vec<Value>>,
    pub expect: Option<Answer>,
    /// Whose symbol table is asked for.
    pub function: Option<String>,
    /// The first state and the steps of a trace.
    pub from: Option<String>,
    pub steps: Option<usize>,
    /// The language to convert to.
    pub to: Option<String>,
    pub tongue: Tongue,
    /// The language's options.
    pub options: Options,
    pub span: Span,
}

impl Heading {
    pub(crate) fn of(source: &Source, takes_text: bool) -> Result<Self, Refusal> {
        let text = source.text().trim_start();
        let (start, line) = (source.text().len() - text.len(), text.lines().next().unwrap_or(""));
        let span = Span::new(start, start + line.len());
        let flags = ["//", "--", "#"].into_iter().find_map(|comment| line.strip_prefix(comment));
        let flags = flags.map_or("", str::trim_start);
        let heading = if flags.starts_with("--") && flags.contains("--expect") {
            Self::read(flags, takes_text)
        } else if let Some(rest) = flags.strip_prefix("--text '") {
            text_input(rest.split('\'').next().unwrap_or_default(), takes_text)
                .map(|input| Self { input: Some(input), ..Self::default() })
        } else {
            let input = flags.strip_prefix("--input '").and_then(|rest| rest.split('\'').next());
            values(input, takes_text).map(|input| Self { input, ..Self::default() })
        };
        heading.map(|it| Self { span, ..it }).map_err(|why| refusal(span, why))
    }

    fn read(flags: &str, takes_text: bool) -> Result<Self, String> {
        let mut options: Options = flags.parse().map_err(|why| format!("{why}"))?;
        if let Some(version) = options.take("task-version").filter(|it| it != VERSION) {
            return Err(format!("version {} needs a later keller", abridged(&version)));
        }
        _ = (options.take("seed"), options.take("level"));
        let text =
            options.take("text").as_deref().map(|it| text_input(it, takes_text)).transpose()?;
        let input = text.or(values(options.take("input").as_deref(), takes_text)?);
        let asked = options.take("expect").unwrap_or_default();
        let Some(&expect) = Answer::ALL.iter().find(|it| it.name() == asked) else {
            let names = joined(Answer::ALL.iter().map(|it| it.name()), ", ");
            return Err(format!("--expect takes one of {names}"));
        };
        let [function, from, to] = ["function", "from", "to"].map(|name| options.take(name));
        let steps = options
            .take("steps")
            .map(|it| it.parse().map_err(|_| "--steps takes a number"))
            .transpose()?;
        let mut tongue = Tongue::default();
        options.take("language").map_or(Ok(()), |it| tongue.set(&it))?;
        Ok(Self {
            input,
            expect: Some(expect),
            function,
            from,
            steps,
            to,
            tongue,
            options,
            span: Span::default(),
        })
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
    pub(super) fn of_task(
        comment: &str,
        input: Option<&[Value]>,
        asked: &Options,
        seed: u64,
    ) -> String {
        let options =
            Options::default().with_any("input", input.map(|it| joined(it, " "))).and(asked);
        format!("{comment} {}\n", options.with("seed", seed).with("task-version", VERSION))
    }
}

fn values(input: Option<&str>, takes_text: bool) -> Result<Option<Vec<Value>>, String> {
    input.map(|text| read_input(text, takes_text)).transpose().map_err(|why| why.to_string())
}

/// Text that does not fit a line is written as a string of C.
fn text_input(literal: &str, takes_text: bool) -> Result<Vec<Value>, String> {
    let is_quoted = literal.starts_with('"') && literal.ends_with('"');
    let bytes = unquote_bytes(literal).filter(|_| is_quoted && takes_text);
    Ok(bytes
        .ok_or("--text is for C, and takes a string in `\"`")?
        .into_iter()
        .map(Value::Byte)
        .collect())
}

pub(super) fn refusal(span: Span, why: impl std::fmt::Display) -> Refusal {
    Refusal::new("bad-heading", span, format!("in the first line's options, {why}"))
}
