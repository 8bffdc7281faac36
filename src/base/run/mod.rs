//! The world outside a machine or evaluator: two tapes, and the limits.

mod arithmetic;
mod text;

use std::{collections::VecDeque, fmt::Write};

use super::{Fault, Int, Limit, Limits, Outcome, Report, Rule, RuleSet, Span, Stop, Value};
use super::{Name, Names, Node, limits, stack};
use arithmetic::BigIntegers;
pub(crate) use text::{Cursor, Position};

/// Steps between two deliveries of output, so that it appears while a long run goes on.
const STRETCH: u64 = 1 << 18;
/// The least allowance for [`Run::charge`], in units of about a machine word touched.
const WORK: u64 = 4_000_000_000;
/// Work up to this is part of the step that does it.
pub(crate) const ONE_STEP: usize = 8;
/// The work of getting a new segment of stack from the system.
const CROSSING: usize = 4000;

/// Connects a run to a terminal, a pipe or a test. An error ends the run as [`Limit::Cancelled`].
pub trait Console {
    /// More input, when the program asks and the tape is empty. An empty list is the end.
    fn read(&mut self) -> std::io::Result<Vec<Value>>;
    /// The same for a C program, which reads text: see [`Value::Byte`].
    fn read_text(&mut self) -> std::io::Result<Vec<Value>> {
        self.read()
    }
    /// Output that has not been shown yet.
    fn write(&mut self, text: &str) -> std::io::Result<()>;
    /// Asked many times a second while a run goes on. `true` ends it as [`Limit::Cancelled`].
    fn should_stop(&mut self) -> bool {
        false
    }
}

/// One run's input tape, output tape and limits.
pub struct Run<'c> {
    pub(crate) inp: VecDeque<Value>,
    pub(crate) out: String,
    pub(crate) limits: Limits,
    pub(crate) rules: RuleSet,
    pub(crate) steps: u64,
    pub(crate) stack: stack::Stack,
    /// The step count at which limits are checked and output is delivered next.
    pause_at: u64,
    /// For each rule, `pause_at` as it was when `rules` last got the rule. So one comparison tells
    /// [`apply`](Self::apply) that there is neither a pause to make nor a new rule to note.
    routine_until: [u64; 64],
    console: Option<&'c mut dyn Console>,
    shown: usize,
    /// The reads of text since the last that took any.
    idle_reads: usize,
    work: u64,
    depth: usize,
    held: usize,
    big: BigIntegers,
    blame: Option<(Span, Option<String>)>,
}

impl<'c> Run<'c> {
    /// A run on this input, under the default limits.
    pub fn new(input: impl IntoIterator<Item = impl Into<Value>>) -> Self {
        let limits = Limits::default();
        Self {
            inp: input.into_iter().map(Into::into).collect(),
            out: String::new(),
            limits,
            rules: RuleSet::default(),
            steps: 0,
            stack: stack::Stack::default(),
            pause_at: 0,
            routine_until: [0; _],
            console: None,
            shown: 0,
            idle_reads: 0,
            work: 0,
            depth: 0,
            held: 0,
            big: BigIntegers::new(&limits),
            blame: None,
        }
    }

    /// A run on the empty tape.
    pub fn without_input() -> Self {
        Self::new(Vec::<Value>::new())
    }

    /// The same run under other limits.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, pause_at: 0, routine_until: [0; _], big: BigIntegers::new(&limits), ..self }
    }

    /// The same run, which now asks `console` for more input and shows it the output.
    #[must_use]
    pub fn with_console(self, console: &'c mut dyn Console) -> Self {
        Self { console: Some(console), ..self }
    }

    /// What has been printed so far.
    pub fn output(&self) -> &str {
        &self.out
    }

    /// Ends the run.
    pub(crate) fn finish(mut self, result: Result<(), Stop>) -> Report {
        let shown = self.deliver(self.out.len());
        // The newline after an integer of the tape is no input of its own.
        let is_tape = !matches!(self.inp.get(1), Some(Value::Byte(_)));
        self.inp.pop_front_if(|first| is_tape && *first == Value::Byte(b'\n'));
        let outcome = Outcome::from(result.and(shown));
        let (place, detail) = self.blame.filter(|_| outcome != Outcome::Halted).unzip();
        Report {
            outcome,
            output: self.out,
            unread: self.inp.into(),
            variables: Vec::new(),
            result: None,
            steps: self.steps,
            place,
            detail: detail.flatten(),
            rules: self.rules,
            leftover: 0,
            breach: None,
        }
    }

    /// The number of steps, at least 1, that may be taken before asking again.
    #[inline]
    pub(crate) fn allowance(&mut self) -> Result<u64, Stop> {
        if self.steps >= self.pause_at {
            self.pause()?;
        }
        Ok(self.pause_at - self.steps)
    }

    /// The steps, perhaps none, that may be taken without asking, and with any result of 64 bits.
    #[inline]
    pub(crate) fn steps_for_a_fast_path(&self) -> u64 {
        if self.limits.integer_bits < 64 { 0 } else { self.pause_at.saturating_sub(self.steps) }
    }

    /// Counts a step that [`allowance`](Self::allowance) has allowed.
    #[inline]
    pub(crate) fn count(&mut self, rule: Rule) {
        self.steps += 1;
        self.rules.insert(rule);
    }

    /// One step of an evaluator.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn apply(&mut self, rule: Rule) -> Result<(), Stop> {
        if self.steps >= self.routine_until[rule.index()] {
            self.note(rule)?;
        }
        self.steps += 1;
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn note(&mut self, rule: Rule) -> Result<(), Stop> {
        self.allowance()?;
        self.rules.insert(rule);
        self.routine_until[rule.index()] = self.pause_at;
        Ok(())
    }

    #[cold]
    fn pause(&mut self) -> Result<(), Stop> {
        self.deliver(self.settled())?;
        if self.console.as_mut().is_some_and(|console| console.should_stop()) {
            return Err(Limit::Cancelled.into());
        }
        if self.steps >= self.limits.steps {
            return Err(Limit::Steps.into());
        }
        // A loop right at the end of a segment gets a new one in each step.
        let crossings = std::mem::take(&mut self.stack.crossings);
        self.charge(crossings * CROSSING)?;
        self.pause_at = self.limits.steps.min(self.steps.saturating_add(STRETCH));
        Ok(())
    }

    fn deliver(&mut self, until: usize) -> Result<(), Stop> {
        if let Some(console) = &mut self.console
            && self.shown < until
        {
            let fresh = &self.out[std::mem::replace(&mut self.shown, until)..until];
            console.write(fresh).map_err(|_| Limit::Cancelled)?;
        }
        Ok(())
    }

    /// Accounts for a step that takes more than constant time, which the step limit cannot see.
    #[inline]
    pub(crate) fn charge(&mut self, work: usize) -> Result<(), Stop> {
        if work > ONE_STEP {
            std::hint::cold_path();
            self.work = self.work.saturating_add(work as u64);
            if self.work > WORK.max(self.limits.steps.saturating_mul(4)) {
                return Err(Limit::Work.into());
            }
        }
        Ok(())
    }

    /// Checks that a stack or store may have this many cells.
    #[inline]
    pub(crate) fn room(&self, cells: usize) -> Result<(), Stop> {
        if cells > self.limits.cells { Err(Limit::Memory.into()) } else { Ok(()) }
    }

    /// An evaluator begins a call that holds this many values.
    #[inline]
    pub(crate) fn enter(&mut self, cells: usize) -> Result<(), Stop> {
        if self.depth >= self.limits.call_depth {
            return Err(Limit::CallDepth.into());
        }
        if stack::exhausted() {
            return Err(Limit::Memory.into());
        }
        self.room(self.held + cells)?;
        self.charge(cells / 4)?;
        (self.depth, self.held) = (self.depth + 1, self.held + cells);
        Ok(())
    }

    /// An evaluator returns from that call.
    #[inline]
    pub(crate) fn leave(&mut self, cells: usize) {
        (self.depth, self.held) = (self.depth - 1, self.held - cells);
    }

    /// Gets more input, once the output so far is shown.
    fn ask(
        &mut self,
        read: fn(&mut dyn Console) -> std::io::Result<Vec<Value>>,
    ) -> Result<(), Stop> {
        self.deliver(self.settled())?;
        if let Some(console) = &mut self.console {
            self.inp.extend(read(*console).map_err(|_| Limit::Cancelled)?);
        }
        Ok(())
    }

    /// Takes the next integer from the input tape. A stuck step leaves it there.
    pub(crate) fn read(&mut self) -> Result<Int, Stop> {
        if self.inp.is_empty() {
            self.ask(|console| console.read())?;
        }
        match self.inp.pop_front_if(|value| matches!(value, Value::Int(_))) {
            Some(Value::Int(value)) => Ok(value),
            _ if self.inp.is_empty() => Err(Fault::InputExhausted.into()),
            _ => Err(Fault::WrongType.into()),
        }
    }

    /// Puts an integer on the output tape, on a line of its own.
    pub(crate) fn write(&mut self, value: &Int) -> Result<(), Stop> {
        let Some(small) = value.to_i64().filter(|_| self.out.len() < limits::TEXT_BYTES) else {
            self.charge_printing(value)?;
            return self.print(format_args!("{value}\n"));
        };
        self.out.reserve(64);
        self.out += itoa::Buffer::new().format(small);
        self.out.push('\n');
        Ok(())
    }

    /// Puts text on the output tape.
    pub(crate) fn print(&mut self, text: impl std::fmt::Display) -> Result<(), Stop> {
        if self.out.len() >= limits::TEXT_BYTES {
            return Err(Limit::OutputSize.into());
        }
        write!(self.out, "{text}").map_err(|_| Limit::OutputSize.into())
    }

    /// Notes where an evaluator stopped. The innermost place, which is noted first, is kept.
    #[cold]
    pub(crate) fn blame<E>(&mut self, stop: E, span: Span) -> E {
        self.blame.get_or_insert((span, None));
        stop
    }

    /// Forgets a place that is not in the program's text, so that the one around it is noted.
    pub(crate) fn acquit(&mut self) {
        self.blame.take_if(|(span, _)| *span == Span::default());
    }

    /// An evaluator reads a variable.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn value_of(
        &mut self,
        values: &Names<Option<Int>>,
        id: &Node<Name>,
    ) -> Result<Int, Stop> {
        values[id].clone().ok_or_else(|| self.unset(id, id.span))
    }

    /// That variable has no value.
    #[cold]
    pub(crate) fn unset(&mut self, variable: &str, span: Span) -> Stop {
        self.stuck(Fault::UnsetValue, span, no_value_yet(variable))
    }

    /// An evaluator is stuck at `span`, and can say more than the fault's own sentence.
    #[cold]
    pub(crate) fn stuck(&mut self, fault: Fault, span: Span, detail: String) -> Stop {
        self.blame.get_or_insert((span, Some(detail)));
        fault.into()
    }
}

/// The detail of [`Fault::UnsetValue`].
pub(crate) fn no_value_yet(variable: &str) -> String {
    format!("the variable `{}` has no value yet", super::abridged(variable))
}

impl std::fmt::Debug for Run<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Run")
            .field("inp", &self.inp)
            .field("out", &self.out)
            .finish_non_exhaustive()
    }
}
