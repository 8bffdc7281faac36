//! The standard streams.

use std::io::{self, BufRead, IsTerminal, Read, Write};

use keller::base::{Console, Value, limits, read_values};

use crate::failure::Failure;

/// Writes a result.
pub fn print(text: &str) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(text.as_bytes())?;
    stdout.flush()
}

pub fn print_json(value: &serde_json::Value) -> io::Result<()> {
    print(&format!("{value:#}\n"))
}

/// Writes a message. If even that fails, there is nobody left to tell.
pub fn say(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

/// A running program's view of standard input and output.
pub struct Streams {
    reads: bool,
    prints: bool,
    /// What has been read, if that is wanted.
    pub history: Option<Vec<Value>>,
    error: Option<io::Error>,
}

impl Streams {
    pub fn new(reads: bool, prints: bool) -> Self {
        Self { reads, prints, history: None, error: None }
    }

    /// The error that broke off the run, if any.
    pub fn check(&mut self) -> Result<(), Failure> {
        self.error.take().map_or(Ok(()), |error| Err(error.into()))
    }

    fn keep<T>(&mut self, result: io::Result<T>) -> io::Result<T> {
        result.map_err(|error| self.error.insert(error).kind().into())
    }
}

impl Console for Streams {
    fn read(&mut self) -> io::Result<Vec<Value>> {
        let values = if self.reads { self.keep(next_integers())? } else { Vec::new() };
        if let Some(history) = &mut self.history {
            history.extend_from_slice(&values);
        }
        Ok(values)
    }

    fn write(&mut self, text: &str) -> io::Result<()> {
        if self.prints { self.keep(print(text)) } else { Ok(()) }
    }
}

fn bad_input(why: impl std::fmt::Display) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, format!("on standard input, {why}"))
}

fn next_integers() -> io::Result<Vec<Value>> {
    let values = next_values()?;
    match values.iter().find(|value| !matches!(value, Value::Int(_))) {
        Some(value) => Err(bad_input(format!("`{value}` is not an integer"))),
        None => Ok(values),
    }
}

/// The values on the next line of standard input that has any.
pub fn next_values() -> io::Result<Vec<Value>> {
    let mut stdin = io::stdin().lock().take(limits::SOURCE_BYTES as u64);
    loop {
        if io::stdin().is_terminal() {
            say("input: ");
        }
        let mut line = Vec::new();
        let ended = stdin.read_until(b'\n', &mut line)? == 0;
        if stdin.limit() == 0 {
            return Err(bad_input("a line has more than 16 MiB"));
        }
        // A line of UTF-16 holds ASCII between zeros, after a byte-order mark if it is the first.
        line.retain(|byte| !matches!(byte, 0 | 0xfe | 0xff));
        let values = read_values(&String::from_utf8_lossy(&line)).map_err(bad_input)?;
        if ended || !values.is_empty() {
            return Ok(values);
        }
    }
}
