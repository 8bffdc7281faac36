//! Arithmetic on [`Int`] within a run's limits on size, memory and work.

use std::sync::{Arc, Weak};

use num_bigint::BigInt;

use super::Run;
use crate::base::{Division, Fault, Int, Limit, Limits, Stop, int::Repr};

/// The bytes that all integers beyond 64 bits may take together.
const BIG_BYTES: usize = 512 << 20;
/// What such an integer takes besides its digits.
const OVERHEAD: usize = 96;

/// Tracks the big integers that a run has made, wherever it keeps them.
pub(super) struct BigIntegers {
    /// The largest magnitude that needs no closer look.
    harmless: u64,
    made: Vec<Weak<BigInt>>,
    bytes: usize,
    recount_at: usize,
}

impl BigIntegers {
    pub(super) fn new(limits: &Limits) -> Self {
        let harmless =
            if limits.integer_bits < 64 { (1 << limits.integer_bits) - 1 } else { u64::MAX };
        Self { harmless, made: Vec::new(), bytes: 0, recount_at: 1 << 20 }
    }

    fn track(&mut self, value: &Arc<BigInt>) -> Result<(), Stop> {
        let size = |value: &BigInt| 8 * words(value) + OVERHEAD;
        self.made.push(Arc::downgrade(value));
        self.bytes += size(value);
        if self.bytes > self.recount_at {
            self.made.retain(|made| made.strong_count() > 0);
            self.bytes = self.made.iter().filter_map(Weak::upgrade).map(|n| size(&n)).sum();
            self.recount_at = self.bytes + self.bytes / 2 + (1 << 20);
            if self.bytes > BIG_BYTES {
                return Err(Limit::Memory.into());
            }
        }
        Ok(())
    }
}

fn words(value: &BigInt) -> usize {
    value.bits() as usize / 64 + 1
}

/// The work of adding numbers of `a` and `b` words.
fn linear(a: usize, b: usize) -> usize {
    a + b
}

/// The work of multiplying or dividing them, by Karatsuba's bound.
fn superlinear(a: usize, b: usize) -> usize {
    6 * a.max(b) * a.min(b).isqrt()
}

impl Run<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn add(&mut self, a: &Int, b: &Int) -> Result<Int, Stop> {
        self.compute(a, b, i64::checked_add, |a, b| a + b, linear)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn sub(&mut self, a: &Int, b: &Int) -> Result<Int, Stop> {
        self.compute(a, b, i64::checked_sub, |a, b| a - b, linear)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn mul(&mut self, a: &Int, b: &Int) -> Result<Int, Stop> {
        self.compute(a, b, i64::checked_mul, |a, b| a * b, superlinear)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn neg(&mut self, a: &Int) -> Result<Int, Stop> {
        self.sub(&Int::ZERO, a)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn div(&mut self, a: &Int, b: &Int, division: Division) -> Result<Int, Stop> {
        if b.is_zero() {
            return Err(Fault::DivisionByZero.into());
        }
        let small = |a, b| division.small(a, b).map(|(quotient, _)| quotient);
        self.compute(a, b, small, |a, b| division.big(a, b).0, superlinear)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn rem(&mut self, a: &Int, b: &Int, division: Division) -> Result<Int, Stop> {
        if b.is_zero() {
            return Err(Fault::DivisionByZero.into());
        }
        let small = |a, b| division.small(a, b).map(|(_, remainder)| remainder);
        self.compute(a, b, small, |a, b| division.big(a, b).1, superlinear)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn compare(&mut self, a: &Int, b: &Int) -> Result<std::cmp::Ordering, Stop> {
        match (&a.0, &b.0) {
            (Repr::Small(a), Repr::Small(b)) => Ok(a.cmp(b)),
            _ => self.compare_big(a.clone(), b.clone()),
        }
    }

    #[cold]
    fn compare_big(&mut self, a: Int, b: Int) -> Result<std::cmp::Ordering, Stop> {
        if let (Repr::Big(a), Repr::Big(b)) = (&a.0, &b.0) {
            self.charge(linear(words(a), words(b)))?;
        }
        Ok(a.cmp(&b))
    }

    pub(super) fn charge_printing(&mut self, value: &Int) -> Result<(), Stop> {
        let words = value.bits() as usize / 64;
        self.charge(8 * superlinear(words, words))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn compute(
        &mut self,
        a: &Int,
        b: &Int,
        small: impl FnOnce(i64, i64) -> Option<i64>,
        big: impl Fn(&BigInt, &BigInt) -> BigInt,
        work: fn(usize, usize) -> usize,
    ) -> Result<Int, Stop> {
        if let (Repr::Small(a), Repr::Small(b)) = (&a.0, &b.0)
            && let Some(result) = small(*a, *b)
            && result.unsigned_abs() <= self.big.harmless
        {
            return Ok(result.into());
        }
        // Copies and a fresh `Ok` let the common case keep operands and result in registers.
        Ok(Int(self.compute_big(a.to_big(), b.to_big(), &big, work)?.0))
    }

    #[cold]
    fn compute_big(
        &mut self,
        a: Arc<BigInt>,
        b: Arc<BigInt>,
        big: &dyn Fn(&BigInt, &BigInt) -> BigInt,
        work: fn(usize, usize) -> usize,
    ) -> Result<Int, Stop> {
        self.charge(OVERHEAD + work(words(&a), words(&b)))?;
        let result = Int::from_big(big(&a, &b));
        if result.bits() > self.limits.integer_bits {
            return Err(Limit::IntegerSize.into());
        }
        if let Repr::Big(value) = &result.0 {
            self.big.track(value)?;
        }
        Ok(result)
    }
}
