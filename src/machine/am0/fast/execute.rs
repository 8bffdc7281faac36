//! Threaded code: each operation has a function for its kind, which ends by calling that of the next.
//!
//! An optimiser turns those calls into jumps. Nothing relies on that, since a chain of them is short.

use std::cell::Cell;

use super::operation::{Operation, Orderings, REGISTERS, Register};
use crate::base::Division;

/// A chain has at most this many operations in its first block, and this many steps after it.
const CHAIN: usize = if cfg!(any(debug_assertions, target_family = "wasm")) { 50 } else { 2000 };

pub(super) type Registers = [i64; REGISTERS];

/// Takes the operations from the present one on, the steps to spare, and the last value computed.
pub(super) type Function = fn(&[Threaded], &mut Registers, u64, i64, &Chain) -> End;

/// The operation before which a chain ends. With more than one word, calls would stay calls.
type End = usize;

/// An operation with its function.
#[derive(Clone, Copy)]
pub(super) struct Threaded(pub Function, pub Operation);

pub(super) struct Chain<'o> {
    operations: &'o [Threaded],
    pub division: Division,
    /// Once it has ended: the steps that it has not taken, and whether an operation has given up.
    unused: Cell<u64>,
    has_given_up: Cell<bool>,
}

/// Goes on from the operation `at` until one gives up or a block needs more steps than are `left`.
/// Returns that operation with the steps that are left then.
pub(super) fn execute(
    all: &[Threaded],
    registers: &mut Registers,
    mut at: usize,
    mut left: u64,
    division: Division,
) -> (usize, u64) {
    // A block is paid for at its start.
    while let Some(after) = left.checked_sub(all[at].1.steps.into()) {
        let (operations, spare) = (&all[..all.len().min(at + CHAIN)], after.min(CHAIN as u64));
        let chain = Chain { operations, division, unused: 0.into(), has_given_up: false.into() };
        // For a start between an operation and one that takes its result from there.
        let last = registers[usize::from(all[at + usize::from(all[at].1.is_copy())].1.a)];
        at = all[at].0(&operations[at..], registers, spare, last, &chain);
        left = after - spare + chain.unused.get();
        if chain.has_given_up.get() {
            break;
        }
    }
    (at, left)
}

/// Sets the register `to` and goes on, or gives up if `value` is `None`. A copy passes `last` on.
#[inline(always)]
pub(super) fn set<const IS_COPY: bool>(
    (rest, r, spare, last, chain): (&[Threaded], &mut Registers, u64, i64, &Chain),
    value: impl Fn(&Operation, &Registers) -> Option<i64>,
) -> End {
    let [Threaded(_, it), Threaded(next, _), ..] = rest else {
        return pause(rest, r, spare, last, chain);
    };
    let Some(value) = value(it, r) else { return give_up(rest, r, spare, last, chain) };
    r[usize::from(it.to as Register)] = value;
    next(&rest[1..], r, spare, if IS_COPY { last } else { value }, chain)
}

/// Goes on at the operation `to` if the `operands` compare as `ORDERINGS` says, and else `WIDTH`
/// operations on. Gives up if there are no operands.
#[inline(always)]
pub(super) fn jump<const ORDERINGS: u8, const WIDTH: usize>(
    (rest, r, spare, last, chain): (&[Threaded], &mut Registers, u64, i64, &Chain),
    operands: impl Fn(&Operation, &mut Registers) -> Option<(i64, i64)>,
) -> End {
    let ([Threaded(_, it), ..], Some(Threaded(next, after))) = (rest, rest.get(WIDTH)) else {
        return pause(rest, r, spare, last, chain);
    };
    let Some((x, y)) = operands(it, r) else { return give_up(rest, r, spare, last, chain) };
    let to = it.to as usize;
    if Orderings(ORDERINGS).hold(x, y) {
        if let Some(Threaded(target, first)) = chain.operations.get(to)
            && let Some(spare) = spare.checked_sub(first.steps.into())
        {
            return target(&chain.operations[to..], r, spare, last, chain);
        }
        return end_before(to, spare, chain);
    }
    match spare.checked_sub(after.steps.into()) {
        Some(spare) => next(&rest[WIDTH..], r, spare, last, chain),
        None => end_before(chain.operations.len() - rest.len() + WIDTH, spare, chain),
    }
}

#[cold]
#[inline(never)]
fn end_before(block: usize, spare: u64, chain: &Chain) -> End {
    chain.unused.set(spare);
    block
}

/// Ends before the present operation, and so does not take the rest of its block.
#[cold]
#[inline(never)]
fn pause(rest: &[Threaded], _: &mut Registers, spare: u64, _: i64, chain: &Chain) -> End {
    end_before(chain.operations.len() - rest.len(), spare + u64::from(rest[0].1.steps), chain)
}

#[cold]
#[inline(never)]
pub(super) fn give_up(
    rest: &[Threaded],
    r: &mut Registers,
    spare: u64,
    last: i64,
    chain: &Chain,
) -> End {
    chain.has_given_up.set(true);
    pause(rest, r, spare, last, chain)
}
