//! The loops that take steps.

use super::Machine;
use crate::base::{InstructionSet, Listing, Run, Stop};

type Linear<M> = <M as InstructionSet>::Instruction<usize>;

/// Fetches and executes instructions with `step`, within the step limit.
#[inline]
pub(crate) fn drive<M: Machine>(
    machine: &M,
    listing: &Listing<M>,
    state: &mut M::State,
    run: &mut Run,
    mut step: impl FnMut(&Linear<M>, &mut M::State, &mut Run) -> Result<(), Stop>,
) -> Result<(), Stop> {
    while let Some(instruction) = machine.fetch(listing, state)? {
        run.allowance()?;
        step(instruction, state, run)?;
        run.steps += 1;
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
