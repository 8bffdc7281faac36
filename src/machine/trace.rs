//! The sequence of states (*Ablaufprotokoll*).

use super::Machine;
use crate::base::{Limit, Listing, Rule, Run, Stop, limits};

/// The states of a run, the last one included.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trace {
    /// The headings.
    pub columns: &'static [&'static str],
    /// One row per state.
    pub rows: Vec<Row>,
    /// How the run ended, or `None` if it was cut after the requested number of steps.
    pub end: Option<Result<(), Stop>>,
}

/// One state, and what happens in it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Row {
    /// One text per column.
    pub cells: Vec<String>,
    /// The position of the next instruction.
    pub position: usize,
    /// That instruction, unless the machine has halted.
    pub instruction: Option<String>,
    /// On M/0, the stack positions that it reads, in parentheses, and writes.
    pub accesses: Option<String>,
    /// The rule that leads to the next row.
    pub rule: Option<Rule>,
}

impl Trace {
    /// Runs from `state` for at most `steps` steps, and records each state.
    pub fn record<M: Machine>(
        machine: &M,
        listing: &Listing<M>,
        state: &mut M::State,
        run: &mut Run,
        steps: Option<usize>,
    ) -> Self {
        let (mut rows, mut bytes) = (Vec::new(), 0);
        let end = loop {
            let fetched = machine.fetch(listing, state);
            let mut row = Row {
                cells: machine.cells(state, run),
                position: M::counter(state),
                instruction: fetched.ok().flatten().map(|next| machine.spell(next)),
                accesses: fetched.ok().flatten().and_then(|next| machine.accesses(next, state)),
                rule: None,
            };
            bytes += row.cells.iter().chain(&row.instruction).map(String::len).sum::<usize>();
            if rows.len() == limits::TRACE_ROWS || bytes > limits::TEXT_BYTES {
                break Some(Err(Limit::TraceSize.into()));
            }
            let end = match fetched {
                Err(stop) => Some(Err(stop)),
                Ok(None) => Some(Ok(())),
                Ok(Some(_)) if steps == Some(rows.len()) => None,
                Ok(Some(next)) => {
                    match run.allowance().and_then(|_| machine.step(next, state, run)) {
                        Err(stop) => Some(Err(stop)),
                        Ok(rule) => {
                            run.count(rule);
                            row.rule = Some(rule);
                            rows.push(row);
                            continue;
                        }
                    }
                }
            };
            rows.push(row);
            break end;
        };
        Self { columns: M::COLUMNS, rows, end }
    }
}
