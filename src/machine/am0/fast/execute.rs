//! The inner loop.

use super::operation::{Kind::*, Operation, quotient};
use crate::base::Division;

/// Goes on from the operation `at` until one gives up, and returns it with the steps that are left.
#[inline(never)]
pub(super) fn execute(
    operations: &[Operation],
    registers: &mut [i64],
    mut at: usize,
    mut left: u64,
    division: Division,
) -> (usize, u64) {
    let mut take = || {
        let Operation { kind, steps, to, a, b } = operations[at];
        let (to, after) = (to as usize, left.checked_sub(steps.into())?);
        let (x, y) = (registers[a as usize], registers[b as usize]);
        let by_constant = |registers: &[i64]| quotient(x, y, registers[b as usize + 1]);
        // As a branch and not a selection, so that the processor need not wait for the outcome.
        let jump_if = |holds: bool| {
            if !holds {
                std::hint::cold_path();
                return at + 1;
            }
            to
        };
        let set = |registers: &mut [i64], value| {
            registers[to] = value;
            at + 1
        };
        at = match kind {
            Move => set(registers, x),
            Add => set(registers, x.checked_add(y)?),
            Sub => set(registers, x.checked_sub(y)?),
            Mul => set(registers, x.checked_mul(y)?),
            DivByPowerOfTwo if x >= 0 => set(registers, x >> y.trailing_zeros()),
            ModByPowerOfTwo if x >= 0 => set(registers, x & (y - 1)),
            DivByConstant if x >= 0 => set(registers, by_constant(registers)),
            ModByConstant if x >= 0 => set(registers, x - by_constant(registers) * y),
            Div | DivByPowerOfTwo | DivByConstant => set(registers, division.small(x, y)?.0),
            Mod | ModByPowerOfTwo | ModByConstant => set(registers, division.small(x, y)?.1),
            Eq => set(registers, (x == y).into()),
            Ne => set(registers, (x != y).into()),
            Lt => set(registers, (x < y).into()),
            Le => set(registers, (x <= y).into()),
            Jmp => to,
            JmpIfEq => jump_if(x == y),
            JmpIfNe => jump_if(x != y),
            JmpIfLt => jump_if(x < y),
            JmpIfLe => jump_if(x <= y),
            Jmc if matches!(x, 0 | 1) => jump_if(x == 0),
            Jmc | Leave => return None,
        };
        left = after;
        Some(())
    };
    while take().is_some() {}
    (at, left)
}
