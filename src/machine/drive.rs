//! The loops that take steps.

use super::{Linear, Machine, Stepped, conduct::Frames};
use crate::base::{Breach, Listing, Report, Run, Stop};

/// Fetches and executes instructions with `step`, within the step limit, and notes the rules.
#[inline]
pub(super) fn drive<M: Machine>(
    machine: &M,
    listing: &Listing<M>,
    state: &mut M::State,
    run: &mut Run,
    mut step: impl FnMut(&Linear<M>, &mut M::State, &mut Run) -> Stepped,
) -> Result<(), Stop> {
    while let Some(instruction) = machine.fetch(listing, state)? {
        run.allowance()?;
        let rule = step(instruction, state, run)?;
        run.count(rule);
    }
    Ok(())
}

/// Lets `stride` take as many steps as it can, takes one by the machine's `step`, and so on.
///
/// `stride` is a machine's fast path. It gets a number of steps, and returns those that it has not
/// taken. It does exactly what `step` would, but only in the common case: on integers of 64 bits,
/// and with no input, output, fault or limit in the way.
pub(super) fn alternate<M: Machine>(
    machine: &M,
    listing: &Listing<M>,
    state: &mut M::State,
    run: &mut Run,
    stride: impl Fn(&mut M::State, u64) -> u64,
) -> Result<(), Stop> {
    while machine.fetch(listing, state)?.is_some() {
        let allowed = run.steps_for_a_fast_path();
        run.steps += allowed - stride(state, allowed);
        if let Some(instruction) = machine.fetch(listing, state)? {
            run.allowance()?;
            machine.step(instruction, state, run)?;
            run.steps += 1;
        }
    }
    Ok(())
}

/// Like [`drive`], and gives the first breach too, with its position.
pub(crate) fn audited<M: Machine>(
    machine: &M,
    listing: &Listing<M>,
    state: &mut M::State,
    run: &mut Run,
    mut step: impl FnMut(&Linear<M>, &mut M::State, &mut Run) -> Stepped,
) -> (Result<(), Stop>, Option<(Breach, usize)>) {
    let (mut frames, mut breach) = (Frames::default(), None);
    let mut audit = |instruction: Option<&_>, state: &M::State| {
        if breach.is_none() {
            breach =
                machine.audit(instruction, state, &mut frames).map(|it| (it, M::counter(state)));
        }
    };
    let result = drive(machine, listing, state, run, |instruction, state, run| {
        audit(Some(instruction), state);
        step(instruction, state, run)
    });
    if result.is_ok() {
        audit(None, state);
    }
    (result, breach)
}

pub(super) fn run<M: Machine>(
    machine: &M,
    listing: &Listing<M>,
    mut run: Run,
) -> (Report, M::State) {
    let mut state = machine.start(&mut run);
    let result = machine.resume(listing, &mut state, &mut run);
    (machine.report(listing, &state, run, result), state)
}

pub(super) fn report<M: Machine>(
    machine: &M,
    listing: &Listing<M>,
    state: &M::State,
    mut run: Run,
    result: Result<(), Stop>,
) -> Report {
    let value = machine.value(state).filter(|_| result.is_ok());
    let result = value.iter().fold(result, |_, value| run.print(format_args!("{value}\n")));
    let mut report = run.finish(result);
    match result {
        Ok(()) => (report.result, report.leftover) = (value, machine.leftover(state)),
        Err(_) => report.place = listing.origin(M::counter(state)).map(|(_, span)| span),
    }
    report
}
