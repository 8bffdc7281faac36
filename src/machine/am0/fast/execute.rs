//! The inner loop.

use super::operation::{Kind::*, Operation, Orderings, REGISTERS, Register, quotient};
use crate::base::Division;

/// Goes on from the operation `at` until one gives up or a block needs more steps than are `left`.
/// Returns that operation with the steps that are left then.
#[inline(never)]
pub(super) fn execute(
    operations: &[Operation],
    registers: &mut [i64; REGISTERS],
    mut at: usize,
    mut left: u64,
    division: Division,
) -> (usize, u64) {
    // For a start between an operation and one that takes its result from there.
    let copy = at + usize::from(operations[at].kind == MulAdd);
    let mut last = [at, copy].map(|at| registers[usize::from(operations[at].a)]);
    // A block is paid for at its start.
    while let Some(after) = left.checked_sub(operations[at].steps.into()) {
        left = after;
        match block(operations, registers, &mut at, &mut last, division) {
            Some(next) => at = next,
            None => return (at, left + u64::from(operations[at].steps)),
        }
    }
    (at, left)
}

/// Takes operations up to a jump, and gives the next one. `None` if the one `at` gives up.
/// `sum` has the result of the last `MulAdd`, and `result` that of the last other operation.
///
/// The common kinds are tested for in turn, because a jump through a table costs more.
#[inline(always)]
fn block(
    operations: &[Operation],
    registers: &mut [i64; REGISTERS],
    at: &mut usize,
    [sum, result]: &mut [i64; 2],
    division: Division,
) -> Option<usize> {
    let [a, b, c, to]: [fn(&Operation) -> usize; 4] =
        [|it| it.a.into(), |it| it.b.into(), |it| it.c.into(), |it| (it.to as Register).into()];
    loop {
        let mut it = &operations[*at];
        while it.kind == MulAdd {
            let product = registers[a(it)].checked_mul(registers[b(it)])?;
            *sum = product.checked_add(registers[c(it)])?;
            registers[to(it)] = *sum;
            *at += 1;
            it = &operations[*at];
        }
        let (x, y) = (registers[a(it)], registers[b(it)]);
        if it.kind == Jump {
            return Some(branch(it, x, y, *at + 1));
        }
        if it.jumps_if != Orderings::NONE {
            if it.kind == CountAndJump {
                let x = x.checked_add(registers[c(it)])?;
                registers[a(it)] = x;
                return Some(branch(it, x, y, *at + 2));
            }
            debug_assert!(it.kind == ModAndJump);
            let is_mask = x >= 0 && y > 0 && y & (y - 1) == 0;
            let remainder = if is_mask { x & (y - 1) } else { division.small(x, y)?.1 };
            return Some(branch(it, remainder, registers[c(it)], *at + 2));
        }
        *result = other(it, [x, y, *sum, *result], registers, division)?;
        registers[to(it)] = *result;
        *at += 1;
    }
}

#[inline(always)]
fn branch(it: &Operation, x: i64, y: i64, otherwise: usize) -> usize {
    if it.jumps_if.hold(x, y) {
        return it.to as usize;
    }
    // As a branch and not a selection, so that the processor need not wait for the outcome.
    std::hint::cold_path();
    otherwise
}

#[inline(always)]
fn other(
    it: &Operation,
    [x, y, sum, result]: [i64; 4],
    registers: &[i64; REGISTERS],
    division: Division,
) -> Option<i64> {
    let by_constant = |x| quotient(x, [1, 2].map(|after| registers[usize::from(it.b) + after]));
    Some(match it.kind {
        DivByPowerOfTwo if x >= 0 => x >> y.trailing_zeros(),
        ModByPowerOfTwo if x >= 0 => x & (y - 1),
        DivByConstant if x >= 0 => by_constant(x),
        ModByConstant if x >= 0 => x - by_constant(x) * y,
        ThenModByConstant if sum >= 0 => sum - by_constant(sum) * y,
        ThenCopy => result,
        Div | DivByPowerOfTwo | DivByConstant => division.small(x, y)?.0,
        Mod | ModByPowerOfTwo | ModByConstant | ThenModByConstant => division.small(x, y)?.1,
        Eq => (x == y).into(),
        Ne => (x != y).into(),
        Lt => (x < y).into(),
        Le => (x <= y).into(),
        TruthValue if matches!(x, 0 | 1) => x,
        TruthValue | MulAdd | Jump | CountAndJump | ModAndJump | Leave => return None,
    })
}
