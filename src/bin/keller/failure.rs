//! How a command ends.

use std::io;

use keller::base::{Outcome, Refusal, Source};
use serde_json::{Value, json};

use crate::console::{print_json, say};
use crate::format::Format;

pub type Done = Result<Status, Failure>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success = 0,
    Refused = 1,
    Usage = 2,
    Stuck = 3,
    Limit = 4,
}

impl Status {
    pub fn success_if(good: bool) -> Self {
        if good { Self::Success } else { Self::Refused }
    }

    /// A verdict stands, even if nobody reads it.
    pub fn despite_a_closed_pipe(self, printed: io::Result<()>) -> Done {
        match printed {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
            _ => Ok(self),
        }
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

pub enum Failure {
    /// With a code, a message, and what a run has printed without showing it.
    Usage(&'static str, String, Option<String>),
    Refused {
        text: String,
        json: Value,
    },
    /// Nobody reads the output any more.
    ClosedPipe,
}

impl Failure {
    pub fn usage(message: impl ToString) -> Self {
        Self::Usage("usage", message.to_string(), None)
    }

    pub fn unreadable_file(message: String) -> Self {
        Self::Usage("unreadable-file", message, None)
    }

    pub fn bad_input(message: impl ToString) -> Self {
        Self::Usage("bad-input", message.to_string(), None)
    }

    /// The same failure, in a run that has printed this.
    pub fn after(self, output: &str) -> Self {
        match self {
            Self::Usage(code, message, _) => Self::Usage(code, message, Some(output.into())),
            other => other,
        }
    }

    pub fn json(&self) -> Value {
        match self {
            Self::Usage(code, message, _) => json!({
                "code": code, "message": message, "help": null,
                "file": null, "line": null, "column": null,
            }),
            Self::Refused { json, .. } => json.clone(),
            Self::ClosedPipe => Value::Null,
        }
    }

    /// Tells the user, and gives the exit status.
    pub fn report(&self, format: Format) -> Status {
        let status = match self {
            Self::Usage(_, message, _) => {
                say(&format!("error: {message}\n"));
                Status::Usage
            }
            Self::Refused { text, .. } => {
                say(text);
                Status::Refused
            }
            Self::ClosedPipe => return Status::Success,
        };
        if format == Format::Json {
            // The status and the message are out already, so a failure here changes nothing.
            let output = if let Self::Usage(.., output) = self { output } else { &None };
            let _ = print_json(&json!({ "error": self.json(), "output": output }));
        }
        status
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            io::ErrorKind::InvalidData => Self::bad_input(error),
            _ => Self::usage(error),
        }
    }
}

/// Places a refusal in its file.
pub trait Located<T> {
    fn within(self, source: &Source) -> Result<T, Failure>;
}

impl<T> Located<T> for Result<T, Refusal> {
    fn within(self, source: &Source) -> Result<T, Failure> {
        self.map_err(|refusal| {
            let (line, column) = source.position(refusal.span);
            let json = json!({
                "code": refusal.code, "message": refusal.message, "help": refusal.help,
                "file": source.name(), "line": line, "column": column,
            });
            Failure::Refused { text: refusal.render(source), json }
        })
    }
}
