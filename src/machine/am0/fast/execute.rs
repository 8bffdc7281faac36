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
    let registers = std::cell::Cell::from_mut(registers).as_slice_of_cells();
    let mut last = registers[operations[at].a as usize].get();
    let mut take = || {
        let Operation { kind, steps, to, a, b } = operations[at];
        let (to, after) = (to as usize, left.checked_sub(steps.into())?);
        let (x, y, z) = (|| registers[a as usize].get(), registers[b as usize].get(), last);
        let by_constant = |x| quotient(x, y, registers[b as usize + 1].get());
        // As a branch and not a selection, so that the processor need not wait for the outcome.
        let jump_if = |holds: bool| {
            if !holds {
                std::hint::cold_path();
                return at + 1;
            }
            to
        };
        let mut set = |value| {
            last = value;
            registers[to].set(value);
            at + 1
        };
        at = match kind {
            Move => set(x()),
            Add => set(x().checked_add(y)?),
            Sub => set(x().checked_sub(y)?),
            Mul => set(x().checked_mul(y)?),
            DivByPowerOfTwo if x() >= 0 => set(x() >> y.trailing_zeros()),
            ModByPowerOfTwo if x() >= 0 => set(x() & (y - 1)),
            DivByConstant if x() >= 0 => set(by_constant(x())),
            ModByConstant if x() >= 0 => set(x() - by_constant(x()) * y),
            Div | DivByPowerOfTwo | DivByConstant => set(division.small(x(), y)?.0),
            Mod | ModByPowerOfTwo | ModByConstant => set(division.small(x(), y)?.1),
            ThenAdd => set(z.checked_add(y)?),
            ThenSub => set(z.checked_sub(y)?),
            ThenMul => set(z.checked_mul(y)?),
            ThenModByConstant if z >= 0 => set(z - by_constant(z) * y),
            ThenMod | ThenModByConstant => set(division.small(z, y)?.1),
            Eq => set((x() == y).into()),
            Ne => set((x() != y).into()),
            Lt => set((x() < y).into()),
            Le => set((x() <= y).into()),
            Jmp => to,
            JmpIfEq => jump_if(x() == y),
            JmpIfNe => jump_if(x() != y),
            JmpIfLt => jump_if(x() < y),
            JmpIfLe => jump_if(x() <= y),
            Jmc if matches!(x(), 0 | 1) => jump_if(x() == 0),
            Jmc | Leave => return None,
        };
        left = after;
        Some(())
    };
    while take().is_some() {}
    (at, left)
}
