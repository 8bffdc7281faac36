//! The two tapes as C sees them: streams of bytes.
//!
//! An integer on the input tape stands for its digits and a newline.

use super::Run;
use crate::base::{Fault, Limit, Stop, Value, limits};

/// So many values of the input tape, and then so many bytes of the next.
#[derive(Clone, Copy, Default)]
pub(crate) struct Position(usize, usize);

/// Reads ahead and takes nothing, since a stuck step must leave the tape as it is.
pub(crate) struct Cursor<'r, 'c> {
    run: &'r mut Run<'c>,
    pub position: Position,
    /// The text of the value that it is in, once it has looked.
    text: Vec<u8>,
}

impl<'r, 'c> Cursor<'r, 'c> {
    pub(crate) fn new(run: &'r mut Run<'c>) -> Result<Self, Limit> {
        if run.idle_reads >= limits::IDLE_READS {
            return Err(Limit::IdleReads);
        }
        Ok(Self { run, position: Position::default(), text: Vec::new() })
    }

    /// The next byte, or `None` at the end of the input.
    pub(crate) fn peek(&mut self) -> Result<Option<u8>, Stop> {
        let Position(values, bytes) = self.position;
        if self.text.is_empty() {
            if values == self.run.inp.len() {
                self.run.room(values)?;
                self.run.ask(|console| console.read_text())?;
            }
            match self.run.inp.get(values) {
                Some(Value::Byte(byte)) => self.text.push(*byte),
                Some(Value::Int(value)) => self.text.extend(format!("{value}\n").bytes()),
                Some(Value::Bool(_)) => return Err(Fault::WrongType.into()),
                None => {}
            }
            self.run.charge(16 * self.text.len())?;
        }
        Ok(self.text.get(bytes).copied())
    }

    pub(crate) fn next_if(&mut self, fits: impl Fn(u8) -> bool) -> Result<Option<u8>, Stop> {
        let next = self.peek()?.filter(|byte| fits(*byte));
        self.position.1 += usize::from(next.is_some());
        if next.is_some() && self.position.1 == self.text.len() {
            self.position = Position(self.position.0 + 1, 0);
            self.text.clear();
        }
        Ok(next)
    }

    pub(crate) fn skip(&mut self, fits: impl Fn(u8) -> bool) -> Result<(), Stop> {
        while self.next_if(&fits)?.is_some() {}
        Ok(())
    }

    /// Whether an integer of the tape comes next, perhaps after the newline of the one before.
    pub(crate) fn is_between_values(&self) -> bool {
        let (Position(values, bytes), tape) = (self.position, &self.run.inp);
        let is_int = |at| matches!(tape.get(at), Some(Value::Int(_)));
        let at_newline =
            self.text.get(bytes) == Some(&b'\n') || tape.get(values) == Some(&Value::Byte(b'\n'));
        at_newline && is_int(values + 1) || bytes == 0 && is_int(values)
    }
}

impl Run<'_> {
    /// Takes the input that a [`Cursor`] has passed.
    pub(crate) fn consume(&mut self, Position(values, bytes): Position) {
        self.idle_reads = if (values, bytes) == (0, 0) { self.idle_reads + 1 } else { 0 };
        self.inp.drain(..values);
        if let Some(value) = self.inp.pop_front_if(|_| bytes > 0) {
            let rest = format!("{value}\n").split_off(bytes);
            rest.bytes().rev().for_each(|byte| self.inp.push_front(Value::Byte(byte)));
        }
    }

    /// Puts bytes on the output tape: as UTF-8 where they are that, and else as Latin-1.
    pub(crate) fn print_bytes(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        if self.out.len() >= limits::TEXT_BYTES {
            return Err(Limit::OutputSize.into());
        }
        for &byte in bytes {
            self.out.push(byte.into());
            if !byte.is_ascii()
                && let (start, tail) = last_sequence(&self.out)
                && let Ok(character) = str::from_utf8(&tail)
            {
                self.out.replace_range(start.., character);
            }
        }
        Ok(())
    }

    /// The length of the output that no later byte can change.
    pub(super) fn settled(&self) -> usize {
        match last_sequence(&self.out) {
            (start, tail) if str::from_utf8(&tail).is_err_and(|it| it.error_len().is_none()) => {
                start
            }
            _ => self.out.len(),
        }
    }
}

/// The Latin-1 characters at the end of a text that may be one character of UTF-8, and their start.
fn last_sequence(text: &str) -> (usize, Vec<u8>) {
    let mut last = text.char_indices().rev().take(4);
    match last.find(|(_, c)| !('\u{80}'..='\u{bf}').contains(c)) {
        Some((start, '\u{c2}'..='\u{f4}')) => {
            (start, text[start..].chars().map(|c| c as u8).collect())
        }
        _ => (text.len(), Vec::new()),
    }
}
