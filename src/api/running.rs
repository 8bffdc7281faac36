//! `run`, and the start and the end of any run on a machine.

use super::call::{Call, Done};
use super::data;
use super::ending::{cause, conclude};
use super::response::{Failed, Failure, Located};
use super::streams::{Streams, input};
use crate::base::{InstructionSet, Limits, Outcome, Report, Run, Stop, Value, joined};
use crate::lang::{Compiler, Loaded, State};
use crate::machine::{Details, Machine};

pub(super) fn run<C: Compiler>(call: &mut Call, it: &Loaded<C>) -> Done {
    runnable(it)?;
    let input = input(call, &it.compiler, it.program.as_ref())?;
    let (mut state, run) = begin(call, it, input)?;
    let history = (C::IS_UNCHECKED && call.view.is_none()).then(|| run.inp.clone().into());
    let mut streams = Streams::of(call, true).keeping(history);
    let mut run = run.with_console(&mut streams);
    let result = it.machine.resume(&it.listing, &mut state, &mut run);
    let (report, notes) = finish(it, &state, run, result);
    let history = streams.history.take();
    streams.check(&report)?;
    let remark = history.and_then(|input| second_opinion(it, input, &report));
    let stack = it.machine.final_stack(&state).filter(|_| it.program.is_none() && result.is_ok());
    let own = data::Ran { stack: Some(stack), ..data::Ran::default() };
    let done = conclude(call, report, &notes, own, C::Machine::TAKES_ARGUMENTS);
    call.say(&remark.unwrap_or_default());
    done
}

/// What the evaluator finds wrong with a run that the machine has not stopped for that reason.
fn second_opinion<C: Compiler>(it: &Loaded<C>, input: Vec<Value>, ran: &Report) -> Option<String> {
    // A run that seems to have gone well must not get noticeably slower.
    let steps = if ran.outcome == Outcome::Halted { 1_000_000 } else { 100_000_000 };
    // Each call takes kilobytes of the evaluator's own stack.
    let limits = Limits { steps, cells: 1 << 22, call_depth: 1 << 15, ..Limits::default() };
    let report = it.compiler.examine(it.program.as_ref()?, Run::new(input).with_limits(limits))?;
    if !matches!(report.outcome, Outcome::Stuck(_)) || report.outcome == ran.outcome {
        return None;
    }
    let title = format!("note: `keller eval` is {}: {}", report.outcome, cause(&report)?);
    let notes =
        ["from here on the behaviour is undefined, and the machine does not check it".into()];
    Some(it.source.annotate(&title, report.place.unwrap_or_default(), &notes))
}

pub(super) fn runnable<C: Compiler>(it: &Loaded<C>) -> Result<(), Failure> {
    it.program.iter().try_for_each(|program| it.compiler.runnable(program)).within(&it.source)
}

/// The first state, or the one written in `from`, with a run on its tapes.
pub(super) fn begin<'c, C: Compiler>(
    call: &Call,
    it: &Loaded<C>,
    input: Vec<Value>,
) -> Result<(State<C>, Run<'c>), Failure> {
    if let Some(from) = call.get("from") {
        let from = it
            .machine
            .read_state(from)
            .map_err(|why| Failed::bad_input(format!("in --from, {why}")))?;
        let run = from.run().with_limits(call.limits()?);
        return Ok((from.state, run));
    }
    if it.listing.first() != C::Machine::FIRST {
        let (first, columns) = (it.listing.first(), C::Machine::COLUMNS.join(", "));
        return Err(Failed::usage(format!(
            "the listing starts at {first}, so give the first state ({columns}) with --from"
        )));
    }
    let mut run = Run::new(input).with_limits(call.limits()?);
    Ok((it.machine.start(&mut run), run))
}

/// The report on a run, and what to say of the machine if it did not halt.
pub(super) fn finish<C: Compiler>(
    it: &Loaded<C>,
    state: &State<C>,
    run: Run,
    result: Result<(), Stop>,
) -> (Report, Vec<String>) {
    let (position, mut notes) = (C::Machine::counter(state), Vec::new());
    if let (Err(_), Some(instruction)) = (result, it.listing.get(position)) {
        notes.push(format!("instruction {position}: {}", it.machine.spell(instruction)));
    }
    if let Err(Stop::Stuck(_)) = result {
        notes.push(format!(
            "state: ({})",
            joined(it.machine.cells(state, &run).into_iter().map(shortened), ", ")
        ));
        let doubt = it.machine.doubt(&it.listing).filter(|_| it.program.is_none());
        notes.extend(doubt.map(|doubt| format!("help: {doubt}")));
    }
    let mut report = it.machine.report(&it.listing, state, run, result);
    it.program
        .iter()
        .for_each(|program| it.compiler.observe(program, &it.listing, state, &mut report));
    (report, notes)
}

fn shortened(cell: String) -> String {
    cell.char_indices().nth(200).map_or(cell.clone(), |(at, _)| format!("{}…", &cell[..at]))
}
