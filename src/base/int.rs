//! Mathematical integers.

use std::{cmp::Ordering, fmt, str::FromStr, sync::Arc};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

use super::{limits, source::abridged};

/// An integer of any size.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Int(pub(super) Repr);

/// `Big` never holds a value that fits `Small`, so equality is structural.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Repr {
    Small(i64),
    Big(Arc<BigInt>),
}

super::editions! {
    /// How a quotient is rounded. The remainder follows from `a = (a / b) * b + a % b`.
    Division {
        /// Towards zero, as in C: `-7 / 2 = -3`.
        Truncate = "truncate",
        /// Downwards, as in Haskell and Python: `-7 / 2 = -4`.
        Floor = "floor",
    }
}

impl Division {
    /// Quotient and remainder, unless the divisor is zero or the quotient overflows.
    #[inline]
    pub(crate) fn small(self, a: i64, b: i64) -> Option<(i64, i64)> {
        if a >= 0 && b > 0 {
            // All roundings agree here, and processors divide faster without signs.
            let (a, b) = (a.cast_unsigned(), b.cast_unsigned());
            return Some(((a / b).cast_signed(), (a % b).cast_signed()));
        }
        let (quotient, remainder) = (a.checked_div(b)?, a.checked_rem(b)?);
        let rounded_up = remainder != 0 && (remainder < 0) != (b < 0);
        Some(match self {
            Self::Floor if rounded_up => (quotient - 1, remainder + b),
            _ => (quotient, remainder),
        })
    }

    pub(super) fn big(self, a: &BigInt, b: &BigInt) -> (BigInt, BigInt) {
        match self {
            Self::Truncate => a.div_rem(b),
            Self::Floor => a.div_mod_floor(b),
        }
    }
}

impl Int {
    /// The number 0.
    pub const ZERO: Self = Self(Repr::Small(0));

    /// The value, if it fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Small(value) => Some(value),
            Repr::Big(_) => None,
        }
    }

    #[inline]
    pub(crate) fn as_i64_mut(&mut self) -> Option<&mut i64> {
        match &mut self.0 {
            Repr::Small(value) => Some(value),
            Repr::Big(_) => None,
        }
    }

    /// The number of binary digits of the magnitude.
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Repr::Small(value) => u64::from(64 - value.unsigned_abs().leading_zeros()),
            Repr::Big(value) => value.bits(),
        }
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        self.to_i64() == Some(0)
    }

    #[inline]
    pub(crate) fn is_odd(&self) -> bool {
        match &self.0 {
            Repr::Small(value) => value.is_odd(),
            Repr::Big(value) => value.is_odd(),
        }
    }

    pub(crate) fn is_negative(&self) -> bool {
        match &self.0 {
            Repr::Small(value) => *value < 0,
            Repr::Big(value) => value.is_negative(),
        }
    }

    pub(crate) fn negated(&self) -> Self {
        match self.to_i64().and_then(i64::checked_neg) {
            Some(value) => value.into(),
            None => Self::from_big(-&*self.to_big()),
        }
    }

    pub(crate) fn abs(&self) -> Self {
        if self.is_negative() { self.negated() } else { self.clone() }
    }

    pub(crate) fn from_i128(value: i128) -> Self {
        i64::try_from(value).map_or_else(|_| Self::from_big(value.into()), Self::from)
    }

    /// Values nearer to 0 by a fair share, so that shrinking a huge one ends soon.
    pub(crate) fn smaller(&self) -> impl Iterator<Item = Self> + use<> {
        let (value, magnitude) = (self.to_big(), self.abs());
        let nearer = [&*value / 10, &*value / 2, &*value * 7 / 8].map(Self::from_big);
        [0, 1, 2].map(Self::from).into_iter().chain(nearer).filter(move |n| n.abs() < magnitude)
    }

    pub(super) fn from_big(value: BigInt) -> Self {
        Self(value.to_i64().map_or_else(|| Repr::Big(Arc::new(value)), Repr::Small))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn to_big(&self) -> Arc<BigInt> {
        #[cold]
        fn widened(value: i64) -> Arc<BigInt> {
            Arc::new(value.into())
        }
        match &self.0 {
            Repr::Small(value) => widened(*value),
            Repr::Big(value) => Arc::clone(value),
        }
    }

    #[cold]
    fn cmp_big(&self, other: &Self) -> Ordering {
        self.to_big().cmp(&other.to_big())
    }
}

impl From<i64> for Int {
    #[inline]
    fn from(value: i64) -> Self {
        Self(Repr::Small(value))
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Small(a), Repr::Small(b)) => a.cmp(b),
            _ => self.cmp_big(other),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Why a word is not a value.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BadValue {
    /// It is no decimal integer.
    #[error("`{0}` is not an integer")]
    NotANumber(String),
    /// It has more than [`limits::DIGITS`] digits.
    #[error("a number may have at most {} digits", limits::DIGITS)]
    TooLong,
}

impl BadValue {
    pub(crate) fn not_a_number(word: &str) -> Self {
        Self::NotANumber(abridged(word))
    }
}

impl FromStr for Int {
    type Err = BadValue;

    /// Reads decimal digits after an optional sign.
    fn from_str(text: &str) -> Result<Self, BadValue> {
        if let Ok(small) = text.parse::<i64>() {
            return Ok(small.into());
        }
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            Err(BadValue::not_a_number(text))
        } else if digits.len() > limits::DIGITS {
            Err(BadValue::TooLong)
        } else {
            text.parse().map(Self::from_big).map_err(|_| BadValue::not_a_number(text))
        }
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(value) => value.fmt(f),
            Repr::Big(value) => value.fmt(f),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
