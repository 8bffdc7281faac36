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

/// Where a fast path goes after an instruction.
pub(super) enum Then {
    Next,
    /// The next instruction has been taken too.
    Skip,
    Jump(usize),
}

/// The loop of a fast path: offers `take` each instruction with the next one and its position,
/// until it declines one and has changed nothing. Returns that position, and the steps that are left.
#[inline(always)]
pub(super) fn follow<M: Machine>(
    listing: &Listing<M>,
    mut position: usize,
    mut left: u64,
    mut take: impl FnMut(&Linear<M>, Option<&Linear<M>>, usize) -> Option<Then>,
) -> (usize, u64) {
    'jump: while let Some(rest) =
        listing.instructions().get(position.wrapping_sub(listing.first())..)
    {
        // Until the next jump, one comparison finds the end of both the listing and the steps.
        let (start, mut rest) = (position, &rest[..rest.len().min(left as usize)]);
        while let [instruction, others @ ..] = rest {
            match take(instruction, others.first(), position) {
                Some(Then::Next) => (position, rest) = (position + 1, others),
                Some(Then::Skip) => (position, rest) = (position + 2, &others[1..]),
                Some(Then::Jump(target)) => {
                    (position, left) = (target, left - (position + 1 - start) as u64);
                    continue 'jump;
                }
                None => break,
            }
        }
        return (position, left - (position - start) as u64);
    }
    (position, left)
}
