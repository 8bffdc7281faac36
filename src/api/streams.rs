//! A run's input and output, as they come from and go to the host.

use std::io;

use super::Host;
use super::call::Call;
use super::response::{Failed, Failure};
use crate::base::{Console, Report, Value, limits};
use crate::lang::Compiler;
use crate::machine::Details;

/// The values that are on the tape at the start.
pub(super) fn input<C: Compiler>(
    call: &mut Call,
    compiler: &C,
    program: Option<&C::Checked>,
) -> Result<Vec<Value>, Failure> {
    let mut values = call.input::<C::Machine>()?.unwrap_or_default();
    if !C::Machine::TAKES_ARGUMENTS || call.has("from") {
        return integers(values).map_err(|why| Failed::bad_input(format!("in --input, {why}")));
    }
    // A listing does not say how many arguments it takes: a line from a person, or all of a pipe.
    let unknown = if call.host.is_interactive() { 1 } else { 1 << 16 };
    let arity = program.and_then(|program| compiler.arity(program)).unwrap_or(unknown);
    while Streams::reads(call) && values.len() < arity {
        match call.host.read().map_err(|error| Failed::of_host(&error))? {
            more if more.is_empty() => break,
            more => values.extend(more),
        }
    }
    program.map_or(Ok(()), |it| compiler.admit(it, &values)).map_err(Failed::bad_input)?;
    Ok(values)
}

fn integers(values: Vec<Value>) -> Result<Vec<Value>, String> {
    match values.iter().find(|value| matches!(value, Value::Bool(_))) {
        Some(value) => Err(format!("`{value}` is not an integer")),
        None => Ok(values),
    }
}

/// A running program's view of the host.
pub(super) struct Streams<'h> {
    host: &'h mut dyn Host,
    reads: bool,
    prints: bool,
    /// What has been read, if that is wanted.
    pub history: Option<Vec<Value>>,
    /// What broke off the run.
    error: Option<io::Error>,
}

impl<'h> Streams<'h> {
    pub(super) fn reads(call: &Call) -> bool {
        call.get("input").or(call.get("from")).is_none()
    }

    pub(super) fn of(call: &'h mut Call, prints: bool) -> Self {
        Self { reads: Self::reads(call), host: call.host, prints, history: None, error: None }
    }

    /// The same streams, which now keep all input, starting with this.
    pub(super) fn keeping(self, history: Option<Vec<Value>>) -> Self {
        Self { history, ..self }
    }

    pub(super) fn check(self, report: &Report) -> Result<(), Failure> {
        let failed =
            |error| Failed { output: Some(report.output.clone()), ..*Failed::of_host(&error) };
        self.error.map_or(Ok(()), |error| Err(failed(error).into()))
    }

    /// All input of a rehearsal.
    pub(super) fn tape(self) -> Result<Vec<Value>, Failure> {
        let history = self.error.map_or(Ok(self.history), |error| Err(Failed::of_host(&error)))?;
        history
            .ok_or_else(|| Failed::bad_input("standard input is too long to be shown in a state"))
    }

    fn take(
        &mut self,
        read: fn(&mut dyn Host) -> io::Result<Vec<Value>>,
    ) -> io::Result<Vec<Value>> {
        let bad =
            |why| io::Error::new(io::ErrorKind::InvalidData, format!("on standard input, {why}"));
        let values = if self.reads { read(self.host) } else { Ok(Vec::new()) };
        let values = self.keep(values.and_then(|values| integers(values).map_err(bad)))?;
        self.history.iter_mut().for_each(|history| history.extend_from_slice(&values));
        self.history.take_if(|history| history.len() > limits::SOURCE_BYTES);
        Ok(values)
    }

    fn keep<T>(&mut self, result: io::Result<T>) -> io::Result<T> {
        result.map_err(|error| self.error.insert(error).kind().into())
    }
}

impl Console for Streams<'_> {
    fn read(&mut self) -> io::Result<Vec<Value>> {
        self.take(|host| host.read())
    }

    fn read_text(&mut self) -> io::Result<Vec<Value>> {
        self.take(|host| host.read_text())
    }

    fn write(&mut self, text: &str) -> io::Result<()> {
        let written = if self.prints { self.host.write(text) } else { Ok(()) };
        self.keep(written)
    }

    fn should_stop(&mut self) -> bool {
        self.host.should_stop()
    }
}
