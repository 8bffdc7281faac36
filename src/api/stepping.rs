//! What a stepper shows: the code with its source map, and one state of a run of any length.

use std::io;

use serde::{Deserialize, Serialize};

use super::call::{Call, Done};
use super::ending::ending;
use super::response::Located;
use super::running::{self, begin, finish, runnable};
use super::streams::input;
use super::{Body, Status, data};
use crate::base::{Code, Console, Limit, Limits, Rule, Run, Stop, Value};
use crate::lang::{Compiler, Loaded, State};
use crate::machine::{Machine, Trace};
use crate::render::html::{self, Outline};

/// The most items of an outline, and the most bytes of a cell, that a page is given.
const MOST_ITEMS: usize = 50_000;
const MOST_BYTES: usize = 1 << 20;

/// A part of a trace.
#[derive(Clone, Debug, Deserialize)]
#[serde(tag = "of", rename_all = "lowercase", deny_unknown_fields)]
#[non_exhaustive]
pub enum View {
    /// The code, as [`Body::Outline`].
    Outline {
        /// Whether the calls have their texts, as in a derivation.
        calls: bool,
    },
    /// How it ends, as [`Body::Run`]. Unlike `run`, this asks no evaluator for a second opinion.
    Ending,
    /// One state, as [`Body::Moment`]. Nothing is kept, so each is reached from the start.
    Moment {
        /// The step to go to, forwards or back, unless the run ends or meets a breakpoint first.
        to: u64,
        /// The step to go from.
        from: u64,
        /// Positions of instructions.
        breakpoints: Vec<usize>,
        /// Whether the option `input` is all there is. If not, a run that wants more waits.
        ended: bool,
    },
}

/// A state of a run, and how it came about.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Moment {
    /// The steps taken.
    pub step: u64,
    /// The state after them.
    pub now: Snapshot,
    /// The state before the last of them.
    pub before: Option<Snapshot>,
    /// The rule of that step.
    pub rule: Option<Rule>,
    /// Why there is no next step. The outcome is `waiting` if it needs more input.
    pub end: Option<data::Ending>,
}

/// A row of a trace. A very long cell has `…` for its middle.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Snapshot {
    pub position: usize,
    pub cells: Vec<String>,
}

pub(super) fn respond<C: Compiler>(call: &mut Call, it: &Loaded<C>, view: &View) -> Done {
    match *view {
        View::Outline { calls } => {
            let program = it.program.as_ref().filter(|_| calls);
            let tokens = program.map(|_| it.compiler.tokens(&it.source));
            let tokens = tokens.transpose().within(&it.source)?;
            let show = |code: &Code<_>| {
                let Some((program, tokens)) = program.zip(tokens.as_ref()) else {
                    return Default::default();
                };
                let text = it.compiler.show_call(program, code.call(), &|s| tokens.excerpt(s));
                [text, it.compiler.show_table(program, code.call()).unwrap_or_default()]
            };
            Ok((Status::Success, Body::Outline(outline(it, &show, MOST_ITEMS))))
        }
        View::Ending => running::run(call, it),
        View::Moment { to, from, ref breakpoints, ended } => {
            if !call.has("from") {
                runnable(it)?;
            }
            let input = input(call, &it.compiler, it.program.as_ref())?;
            let (state, run) = begin(call, it, input)?;
            let replay = Replay { it, state, run, ended: ended || call.has("from") };
            let to = to.min(replay.run.limits.steps);
            let moment = replay.moment(replay.stop(from, to, breakpoints));
            Ok((Status::Success, Body::Moment(moment)))
        }
    }
}

/// `trace --format html`
pub(super) fn page<C: Compiler>(it: &Loaded<C>, trace: &Trace, cause: Option<String>) -> Body {
    let outline = outline(it, &|_| Default::default(), usize::MAX);
    Body::Text(html::page_of(it.source.name(), C::Machine::NAME, &outline, trace, cause.as_deref()))
}

fn outline<C: Compiler>(
    it: &Loaded<C>,
    show: &dyn Fn(&Code<C::Machine>) -> [String; 2],
    most: usize,
) -> Outline {
    Outline::of_code(&it.machine, &it.source, (&it.code, &it.listing), show, most)
}

/// The start of a run, from which it is repeated as often as need be.
struct Replay<'r, C: Compiler> {
    it: &'r Loaded<C>,
    state: State<C>,
    run: Run<'r>,
    ended: bool,
}

impl<C: Compiler> Replay<'_, C> {
    /// The state after `steps` steps, or the last if the run ends before.
    fn after<'t>(&self, steps: u64, tape: &'t mut Tape) -> (State<C>, Run<'t>) {
        let mut run = Run::new(self.run.inp.iter().cloned()).with_console(tape);
        run.out.clone_from(&self.run.out);
        let mut run = run.with_limits(Limits::default().with_steps(steps));
        let mut state = self.state.clone();
        // The next step stops for the same reason, and reports it.
        let _ = self.it.machine.resume(&self.it.listing, &mut state, &mut run);
        (state, run.with_limits(self.run.limits))
    }

    /// The next step's rule, or `None` if the machine has halted.
    fn step(&self, state: &mut State<C>, run: &mut Run) -> Result<Option<Rule>, Stop> {
        let Loaded { machine, listing, .. } = self.it;
        let Some(instruction) = machine.fetch(listing, state)? else { return Ok(None) };
        run.allowance()?;
        let rule = machine.step(instruction, state, run)?;
        run.count(rule);
        Ok(Some(rule))
    }

    /// The step at which the way between two steps first meets a breakpoint, or else `to`.
    fn stop(&self, from: u64, to: u64, breakpoints: &[usize]) -> u64 {
        if breakpoints.is_empty() {
            return to;
        }
        let tape = &mut Tape { ended: self.ended };
        let (mut state, mut run) = self.after(from.min(to), tape);
        let mut met = std::iter::from_fn(|| {
            while run.steps + 1 < from.max(to) {
                self.step(&mut state, &mut run).ok()??;
                if breakpoints.contains(&C::Machine::counter(&state)) {
                    return Some(run.steps);
                }
            }
            None
        });
        if from < to { met.next() } else { met.last() }.unwrap_or(to)
    }

    fn moment(&self, step: u64) -> Moment {
        let tape = &mut Tape { ended: self.ended };
        let (mut state, mut run) = self.after(step.saturating_sub(1), tape);
        let (mut before, mut rule) = (None, None);
        if step > 0 {
            before = Some(self.snapshot(&state, &run));
            rule = self.step(&mut state, &mut run).ok().flatten();
            if rule.is_none() {
                return self.moment(run.steps);
            }
        }
        let (step, now) = (run.steps, self.snapshot(&state, &run));
        let result = match self.step(&mut state, &mut run) {
            Ok(Some(_)) => return Moment { step, now, before, rule, end: None },
            last => last.map(drop),
        };
        let mut end = ending(&finish(self.it, &state, run, result).0, &self.it.source);
        end.output = clipped(end.output);
        if result == Err(Limit::Cancelled.into()) {
            (end.outcome, end.reason, end.message) = ("waiting", None, None);
        }
        Moment { step, now, before, rule, end: Some(end) }
    }

    fn snapshot(&self, state: &State<C>, run: &Run) -> Snapshot {
        let cells = self.it.machine.cells(state, run).into_iter().map(clipped).collect();
        Snapshot { position: C::Machine::counter(state), cells }
    }
}

fn clipped(text: String) -> String {
    if text.len() <= MOST_BYTES {
        return text;
    }
    let [start, end] = [1000, text.len() - 1000].map(|at| text.floor_char_boundary(at));
    format!("{}…{}", &text[..start], &text[end..])
}

/// What is behind the given input: its end, or a person who has not typed more yet.
struct Tape {
    ended: bool,
}

impl Console for Tape {
    fn read(&mut self) -> io::Result<Vec<Value>> {
        if self.ended { Ok(Vec::new()) } else { Err(io::ErrorKind::WouldBlock.into()) }
    }

    fn write(&mut self, _: &str) -> io::Result<()> {
        Ok(())
    }
}
