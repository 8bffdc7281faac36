//! What a listing is lowered to.

use crate::base::Map;

pub(super) type Register = u32;

/// The operand of an operation that has only one, or none.
pub(super) const UNUSED: Register = 0;

/// What an operation does with the registers `a` and `b`.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    // These set the register `to`.
    Move,
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    DivByPowerOfTwo,
    ModByPowerOfTwo,
    /// The register after `b` holds its [`reciprocal`].
    DivByConstant,
    ModByConstant,
    /// These have `a` from the operation before, without waiting for it to pass through memory.
    ThenAdd,
    ThenSub,
    ThenMul,
    ThenMod,
    ThenModByConstant,
    Eq,
    Ne,
    Lt,
    Le,
    // These may go on at the operation `to`.
    Jmp,
    JmpIfEq,
    JmpIfNe,
    JmpIfLt,
    JmpIfLe,
    /// `a` must be a truth value.
    Jmc,
    /// Hands back to `step`.
    Leave,
}

#[derive(Clone, Copy)]
pub(super) struct Operation {
    pub kind: Kind,
    /// The instructions that are complete after it. If none are, it only sets a slot above the top
    /// of the stack, so that a later operation can still give up.
    pub steps: u16,
    pub to: u32,
    pub a: Register,
    pub b: Register,
}

/// A moment between two instructions, when the top values of the stack are in the first slots.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub position: usize,
    pub height: usize,
}

#[derive(Default)]
pub(super) struct Lowered {
    pub operations: Vec<Operation>,
    /// For each operation, where `step` goes on if it gives up.
    pub places: Vec<Place>,
    /// For each instruction, the operation that starts with it.
    pub entries: Vec<Option<u32>>,
    /// The constants. All other registers start as 0.
    pub registers: Vec<i64>,
    /// The register of each cell that is loaded or stored.
    pub cells: Map<usize, Register>,
    /// The registers that stand for the stack, from the bottom up.
    pub slots: Vec<Register>,
}

impl Operation {
    pub(super) fn destination(self) -> Option<Register> {
        Some(self.to).filter(|_| (self.kind as u8) < Kind::Jmp as u8)
    }

    pub(super) fn registers(self) -> [Register; 3] {
        [self.a, self.b, self.destination().unwrap_or(UNUSED)]
    }

    /// The same, for a place right after the operation that sets `last`.
    pub(super) fn after(self, last: Register) -> Self {
        let swaps = self.b == last && matches!(self.kind, Kind::Add | Kind::Mul);
        let (a, b) = if swaps { (self.b, self.a) } else { (self.a, self.b) };
        let kind = match self.kind {
            _ if a != last => self.kind,
            Kind::Add => Kind::ThenAdd,
            Kind::Sub => Kind::ThenSub,
            Kind::Mul => Kind::ThenMul,
            Kind::Mod => Kind::ThenMod,
            Kind::ModByConstant => Kind::ThenModByConstant,
            other => other,
        };
        Self { kind, a, b, ..self }
    }

    /// The jump under the opposite condition.
    pub(super) fn negated(self) -> Option<Self> {
        let kind = match self.kind {
            Kind::JmpIfEq => Kind::JmpIfNe,
            Kind::JmpIfNe => Kind::JmpIfEq,
            Kind::JmpIfLt => Kind::JmpIfLe,
            Kind::JmpIfLe => Kind::JmpIfLt,
            _ => return None,
        };
        Some(Self { kind, a: self.b, b: self.a, ..self })
    }
}

/// For a divisor from 2 on: the factor for [`quotient`], as the bits of an `i64`.
///
/// After T. Granlund and P. Montgomery, *Division by invariant integers using multiplication*, 1994.
pub(super) fn reciprocal(divisor: i64) -> i64 {
    ((1_u128 << (64 + (divisor - 1).ilog2())) / divisor as u128 + 1) as i64
}

/// `dividend / divisor` for a dividend from 0 on, without a division.
#[inline(always)]
pub(super) fn quotient(dividend: i64, divisor: i64, reciprocal: i64) -> i64 {
    let high = ((u128::from(dividend as u64) * u128::from(reciprocal as u64)) >> 64) as u64;
    (high >> (63 - ((divisor - 1) | 1).leading_zeros())) as i64
}
