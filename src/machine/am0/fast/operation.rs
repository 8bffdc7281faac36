//! What a listing is lowered to.

use crate::base::Map;

pub(super) type Register = u16;

/// So many that no index needs a check, not even for the two registers after a constant.
pub(super) const REGISTERS: usize = (1 << Register::BITS) + 2;

/// The registers that every listing starts with, and their values.
pub(super) const ZERO: Register = 0;
pub(super) const ONE: Register = 1;
pub(super) const MINUS_ONE: Register = 2;
pub(super) const FIXED: [i64; 3] = [0, 1, -1];

/// What an operation does with the registers `a` and `b`. All but the last five set the register `to`.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// `a · b + c`, which also serves to copy, to add and to subtract.
    MulAdd,
    Div,
    Mod,
    DivByPowerOfTwo,
    ModByPowerOfTwo,
    /// The two registers after `b` hold its [`reciprocal`].
    DivByConstant,
    ModByConstant,
    /// The same where `a` has just been computed, without waiting for it to pass through memory.
    ThenModByConstant,
    /// Likewise copies `a`. One other copy may stand between.
    ThenCopy,
    Eq,
    Ne,
    Lt,
    Le,
    /// Gives up unless `a` is 0 or 1.
    TruthValue,
    /// May go on at the operation `to`.
    Jump,
    /// Adds `c` to `a`, and stands in for the jump after it as well.
    CountAndJump,
    /// The same for a jump that compares `a % b` with `c`.
    ModAndJump,
    /// Likewise for a power of two.
    MaskAndJump,
    /// Hands back to `step`.
    Leave,
}

/// A set of the ways in which two numbers can compare, one bit each.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Orderings(pub u8);

impl Orderings {
    pub(super) const NONE: Self = Self(0b000);
    pub(super) const LESS: Self = Self(0b001);
    pub(super) const EQUAL: Self = Self(0b010);
    pub(super) const GREATER: Self = Self(0b100);
    pub(super) const ALL: Self = Self(0b111);

    pub(super) fn others(self) -> Self {
        Self(self.0 ^ Self::ALL.0)
    }

    #[inline(always)]
    pub(super) fn hold(self, x: i64, y: i64) -> bool {
        match self.0 {
            0b001 => x < y,
            0b010 => x == y,
            0b011 => x <= y,
            0b100 => x > y,
            0b101 => x != y,
            0b110 => x >= y,
            bits => bits != 0,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Operation {
    pub kind: Kind,
    /// The instructions that it and the rest of its block complete. A block ends with a jump or
    /// `Leave`. An operation that completes none changes only slots above the top of the stack, so
    /// that a later one can still give up.
    pub steps: u32,
    pub to: u32,
    pub a: Register,
    pub b: Register,
    pub c: Register,
    /// Empty unless this is a jump.
    pub jumps_if: Orderings,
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
    /// The first value of each register. Any other than 0 marks a constant.
    pub registers: Vec<i64>,
    /// The register of each cell that is loaded or stored.
    pub cells: Map<usize, Register>,
    /// The registers that stand for the stack, from the bottom up.
    pub slots: Vec<Register>,
}

impl Operation {
    pub(super) const LEAVE: Self = Self::new(Kind::Leave, ZERO, ZERO);

    pub(super) const fn new(kind: Kind, a: Register, b: Register) -> Self {
        Self { kind, steps: 0, to: 0, a, b, c: ZERO, jumps_if: Orderings::NONE }
    }

    pub(super) fn mul_add(a: Register, b: Register, c: Register) -> Self {
        Self { c, ..Self::new(Kind::MulAdd, a, b) }
    }

    pub(super) fn copy(from: Register) -> Self {
        Self::mul_add(ZERO, ZERO, from)
    }

    pub(super) fn is_copy(self) -> bool {
        self.kind == Kind::MulAdd && self.a == ZERO
    }

    pub(super) fn jump(jumps_if: Orderings, a: Register, b: Register) -> Self {
        Self { jumps_if, ..Self::new(Kind::Jump, a, b) }
    }

    pub(super) fn setting(self, register: Register) -> Self {
        Self { to: register.into(), ..self }
    }

    /// Gives up, and counts as this one does.
    pub(super) fn barred(self) -> Self {
        Self { steps: self.steps, ..Self::LEAVE }
    }

    pub(super) fn ends_a_block(self) -> bool {
        matches!(
            self.kind,
            Kind::Jump | Kind::CountAndJump | Kind::ModAndJump | Kind::MaskAndJump | Kind::Leave
        )
    }

    pub(super) fn registers(self) -> [Register; 4] {
        [self.a, self.b, self.c, if self.ends_a_block() { ZERO } else { self.to as Register }]
    }
}

/// For a divisor from 2 on: a factor, as the bits of an `i64`, and a shift.
///
/// After T. Granlund and P. Montgomery, *Division by invariant integers using multiplication*, 1994.
pub(super) fn reciprocal(divisor: i64) -> [i64; 2] {
    let shift = (divisor - 1).ilog2();
    [((1_u128 << (64 + shift)) / divisor as u128 + 1) as i64, shift.into()]
}

/// `dividend / divisor` for a dividend from 0 on, by the divisor's [`reciprocal`].
#[inline(always)]
pub(super) fn quotient(dividend: i64, [factor, shift]: [i64; 2]) -> i64 {
    let high = ((u128::from(dividend as u64) * u128::from(factor as u64)) >> 64) as u64;
    (high >> shift) as i64
}
