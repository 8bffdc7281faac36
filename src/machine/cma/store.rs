//! The store S, which takes memory only for the two ends that are in use.

use crate::base::Fault;

/// Cells of 32 bits, all 0 at first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Store {
    size: usize,
    /// From cell 0 up, in the lower half.
    low: Vec<i32>,
    /// From the last cell down, in the upper half.
    high: Vec<i32>,
}

impl Store {
    pub(super) fn new(size: usize) -> Self {
        Self { size, low: Vec::new(), high: Vec::new() }
    }

    /// `S[address]`
    #[inline]
    pub fn get(&self, address: i64) -> Result<i32, Fault> {
        if let Some(value) = self.low.get(address as usize) {
            return Ok(*value);
        }
        let from_top = self.size.checked_sub(1).and_then(|last| last.checked_sub(address as usize));
        Ok(self.high.get(from_top.ok_or(Fault::BadAddress)?).copied().unwrap_or(0))
    }

    /// `S[address] ← value`
    #[inline]
    pub fn set(&mut self, address: i64, value: i32) -> Result<(), Fault> {
        match self.low.get_mut(address as usize) {
            Some(cell) => *cell = value,
            None => *self.extend_to(address as usize)? = value,
        }
        Ok(())
    }

    /// The cells that have memory already: those from 0 up, and the others.
    pub(super) fn parts(&mut self) -> (&mut [i32], High<'_>) {
        (&mut self.low, High { last: self.size.wrapping_sub(1), cells: &mut self.high })
    }

    fn extend_to(&mut self, address: usize) -> Result<&mut i32, Fault> {
        let (half, index) = match address {
            _ if address >= self.size => return Err(Fault::BadAddress),
            _ if address < self.size / 2 => (&mut self.low, address),
            _ => (&mut self.high, self.size - 1 - address),
        };
        if index >= half.len() {
            half.resize(index + 1, 0);
        }
        Ok(&mut half[index])
    }

    /// Checks that `count` cells from `address` on exist.
    #[inline]
    pub(super) fn holds(&self, address: i64, count: i64) -> Result<(), Fault> {
        if address >= 0 && address + count <= self.size as i64 {
            Ok(())
        } else {
            Err(Fault::BadAddress)
        }
    }
}

/// The upper end of a store.
pub(super) struct High<'s> {
    last: usize,
    cells: &'s mut [i32],
}

impl High<'_> {
    #[inline(always)]
    pub(super) fn cell(&mut self, address: usize) -> Option<&mut i32> {
        self.cells.get_mut(self.last.checked_sub(address)?)
    }
}
