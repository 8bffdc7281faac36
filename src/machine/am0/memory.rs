//! The main memory: a partial function from cell numbers to integers.

use std::{collections::BTreeMap, fmt};

use crate::base::{Int, joined};

/// Cells below this number are kept in a vector, for speed.
const DENSE: usize = 1024;

/// *Hauptspeicher*. It prints as `[1/5, 2/7]`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Memory {
    /// Ends with a cell that is set, so that equal memories are equal vectors.
    dense: Vec<Option<Int>>,
    sparse: BTreeMap<usize, Int>,
}

impl Memory {
    /// The value of cell `n`, if it has one.
    #[inline]
    pub fn get(&self, n: usize) -> Option<&Int> {
        match self.dense.get(n) {
            Some(cell) => cell.as_ref(),
            None => self.sparse.get(&n),
        }
    }

    /// `h[n/value]`
    #[inline]
    pub fn set(&mut self, n: usize, value: Int) {
        if let Some(cell) = self.dense.get_mut(n) {
            *cell = Some(value);
        } else if n < DENSE {
            self.dense.reserve(16);
            self.dense.resize(n, None);
            self.dense.push(Some(value));
        } else {
            self.sparse.insert(n, value);
        }
    }

    /// The cells that have a value, in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = (usize, &Int)> {
        let dense = self.dense.iter().enumerate();
        let dense = dense.filter_map(|(n, cell)| Some((n, cell.as_ref()?)));
        dense.chain(self.sparse.iter().map(|(n, value)| (*n, value)))
    }
}

impl fmt::Display for Memory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{}]", joined(self.iter().map(|(n, value)| format!("{n}/{value}")), ", "))
    }
}
