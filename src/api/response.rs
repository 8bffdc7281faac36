//! What a command gives.

use std::io;

use serde::Serialize;

use super::data::*;
use crate::base::{Outcome, Refusal, Source};
use crate::difftest::Digest;

/// How a command has ended. It is serialised as its body.
#[derive(Clone, Debug, Serialize)]
#[serde(transparent)]
#[non_exhaustive]
pub struct Response {
    /// The exit status.
    #[serde(skip)]
    pub status: Status,
    /// The result.
    pub body: Body,
    /// What the command line says on standard error after the result.
    #[serde(skip)]
    pub messages: String,
}

/// The command line's exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Status {
    /// All is well.
    Success = 0,
    /// A refused text, a wrong answer or a disagreement.
    Refused = 1,
    /// Wrong usage, bad input or an unreadable file.
    Usage = 2,
    /// A stuck run.
    Stuck = 3,
    /// A limit, or a campaign without a verdict.
    Limit = 4,
}

impl Status {
    pub(super) fn success_if(good: bool) -> Self {
        if good { Self::Success } else { Self::Refused }
    }
}

impl From<Outcome> for Status {
    fn from(outcome: Outcome) -> Self {
        match outcome {
            Outcome::Halted => Self::Success,
            Outcome::Stuck(_) => Self::Stuck,
            Outcome::Limit(_) => Self::Limit,
        }
    }
}

/// A result: text for people, or else the data of the command that the variant names.
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
#[allow(missing_docs, clippy::large_enum_variant)]
pub enum Body {
    /// For any format but `json`. A run's output has gone to the host, and is not repeated here.
    Text(String),
    /// The command has failed, perhaps in a run that had printed something.
    #[non_exhaustive]
    Failed {
        error: Error,
        output: Option<String>,
    },
    /// Also for `eval`.
    Run(Ran),
    Trace(Traced),
    Outline(crate::render::html::Outline),
    Moment(super::Moment),
    Compile(Compiled),
    Derive(Derived),
    Symbols(Vec<Symbols>),
    Check(Vec<Checked>),
    Decompile(Decompiled),
    Convert(Converted),
    Grade(Vec<Graded>),
    Exercise(Set),
    Generate(Generated),
    Difftest(Digest),
    Mutants(Vec<Hunted>),
    GrammarAnalyse(Analysed),
    GrammarParse(Parsed),
    GrammarTable(Tabled),
    GrammarRewrite(Rewritten),
    Explain(Vec<Explained>),
    Tests(Index),
}

impl Default for Body {
    fn default() -> Self {
        Self::Text(String::new())
    }
}

pub(super) type Failure = Box<Failed>;

/// Why a command has no result.
pub(super) struct Failed {
    pub status: Status,
    pub text: String,
    pub error: Error,
    pub output: Option<String>,
}

impl Failed {
    pub(super) fn new(code: &'static str, message: String) -> Failure {
        let text = format!("error: {message}\n");
        let error = Error { code, message, ..Error::default() };
        Box::new(Self { status: Status::Usage, text, error, output: None })
    }

    pub(super) fn usage(message: impl ToString) -> Failure {
        Self::new("usage", message.to_string())
    }

    pub(super) fn bad_input(message: impl ToString) -> Failure {
        Self::new("bad-input", message.to_string())
    }

    /// An error of the host's.
    pub(super) fn of_host(error: &io::Error) -> Failure {
        match error.kind() {
            // Nobody reads the output any more.
            io::ErrorKind::BrokenPipe => Box::new(Self {
                status: Status::Success,
                text: String::new(),
                ..*Self::usage(error)
            }),
            io::ErrorKind::InvalidData => Self::bad_input(error),
            _ => Self::usage(error),
        }
    }

    pub(super) fn refused(refusal: Refusal, source: &Source) -> Failure {
        let (text, (line, column)) = (refusal.render(source), source.position(refusal.span));
        let (Refusal { code, message, help, .. }, file) = (refusal, Some(source.name().into()));
        let error = Error { code, message, help, file, line: Some(line), column: Some(column) };
        Box::new(Self { status: Status::Refused, text, error, output: None })
    }
}

/// Places a refusal in its file.
pub(super) trait Located<T> {
    fn within(self, source: &Source) -> Result<T, Failure>;
}

impl<T> Located<T> for Result<T, Refusal> {
    fn within(self, source: &Source) -> Result<T, Failure> {
        self.map_err(|refusal| Failed::refused(refusal, source))
    }
}
