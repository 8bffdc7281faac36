//! The function stack, whose frames are runs of cells exactly as the lecture prints them.
//!
//! The top is last in the vector and first in print, so "to the right" means a smaller index.

use std::{fmt, str::FromStr};

use crate::base::{BadValue, Fault, Value};

/// One cell of the function stack.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cell {
    /// An argument, a code address, a length or a distance.
    Value(Value),
    /// Starts the frame of the input values.
    I,
    /// Starts the frame of a function call.
    F,
    /// Starts the frame of an argument that is being evaluated.
    X,
}

impl Cell {
    #[inline]
    pub(crate) fn number(n: usize) -> Self {
        Self::Value((n as i64).into())
    }
}

/// A place in the function stack, from which cells are read to the right.
#[derive(Clone, Copy)]
pub(super) struct Frame<'k>(pub &'k [Cell]);

impl<'k> Frame<'k> {
    /// The cell `n` places to the right of the first.
    #[inline]
    pub(super) fn cell(self, n: usize) -> Result<&'k Cell, Fault> {
        self.right(n)?.0.last().ok_or(Fault::BrokenFrame)
    }

    #[inline]
    pub(super) fn value(self, n: usize) -> Result<&'k Value, Fault> {
        match self.cell(n)? {
            Cell::Value(value) => Ok(value),
            _ => Err(Fault::BrokenFrame),
        }
    }

    /// The address, length or distance `n` places to the right.
    #[inline]
    pub(super) fn number(self, n: usize) -> Result<usize, Fault> {
        let Value::Int(number) = self.value(n)? else { return Err(Fault::BrokenFrame) };
        number
            .to_i64()
            .and_then(|n| u32::try_from(n).ok())
            .map(|n| n as usize)
            .ok_or(Fault::BrokenFrame)
    }

    /// What starts `n` places to the right.
    #[inline]
    pub(super) fn right(self, n: usize) -> Result<Self, Fault> {
        Ok(Self(&self.0[..self.0.len().checked_sub(n).ok_or(Fault::BrokenFrame)?]))
    }

    /// For `ra : n+1 : v1 … vn : rest`, the place of `vk`.
    #[inline]
    pub(super) fn argument(self, k: usize) -> Result<Self, Fault> {
        if k == 0 || k >= self.number(1)? {
            return Err(Fault::BrokenFrame);
        }
        self.right(1 + k)
    }

    /// For `ra : n+1 : v1 … vn : rest`, the place of `rest`.
    #[inline]
    pub(super) fn below(self) -> Result<Self, Fault> {
        match self.number(1)? {
            0 => Err(Fault::BrokenFrame),
            length => self.right(1 + length),
        }
    }

    /// By name: the frame itself, or the one that an X frame points to.
    #[inline]
    pub(super) fn environment(self) -> Result<Self, Fault> {
        match self.cell(0)? {
            Cell::X => self.right(2 + self.number(2)?),
            _ => Ok(self),
        }
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Value(value) => value.fmt(f),
            tag => write!(f, "{tag:?}"),
        }
    }
}

impl FromStr for Cell {
    type Err = BadValue;

    fn from_str(word: &str) -> Result<Self, BadValue> {
        match word {
            // The slides' sans-serif I is often copied as l.
            "I" | "l" => Ok(Self::I),
            "F" => Ok(Self::F),
            "X" => Ok(Self::X),
            _ => word.parse().map(Self::Value),
        }
    }
}
