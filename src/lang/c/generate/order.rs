//! Keeps effects apart where C does not order them.
//!
//! Memory and the two streams are cut into regions. An operand may read a region only if no operand
//! that is unordered with it writes there, and may write only if none of them touches it.

use super::Generator;

/// A set of regions, one bit each.
pub(super) type Regions = u16;

pub(super) const X: Regions = 1;
pub(super) const Y: Regions = 1 << 1;
/// No pointer leads to `z`, so a block may declare its own.
pub(super) const Z: Regions = 1 << 2;
pub(super) const PARAMETERS: Regions = 1 << 3;
pub(super) const G: Regions = 1 << 4;
pub(super) const ROW: Regions = 1 << 5;
pub(super) const GRID: Regions = 1 << 6;
pub(super) const HEAP: Regions = 1 << 7;
/// All objects of type `struct outer`.
pub(super) const OUTER: Regions = 1 << 8;
/// The output, and the global `h` in which `note` records its calls.
pub(super) const OUTPUT: Regions = 1 << 9;
pub(super) const INPUT: Regions = 1 << 10;
/// What a function can reach without a pointer from its caller.
pub(super) const SHARED: Regions = G | ROW | GRID | HEAP | OUTER | OUTPUT | INPUT;

/// What some operands read and write.
#[derive(Clone, Copy, Default)]
pub(super) struct Footprint {
    pub reads: Regions,
    pub writes: Regions,
}

impl Footprint {
    pub(super) fn with(self, other: Self) -> Self {
        Self { reads: self.reads | other.reads, writes: self.writes | other.writes }
    }
}

impl Generator<'_> {
    pub(super) fn may_read(&self, regions: Regions) -> bool {
        self.beside.writes & regions == 0
    }

    pub(super) fn may_write(&self, regions: Regions) -> bool {
        (self.beside.reads | self.beside.writes) & regions == 0
    }

    /// Writes text that is unordered with something that touches `other`.
    pub(super) fn beside(
        &mut self,
        other: Footprint,
        write: impl FnOnce(&mut Self) -> String,
    ) -> String {
        let outer = self.beside;
        self.beside = outer.with(other);
        let text = write(self);
        self.beside = outer;
        text
    }

    /// Fills a template that stores to `target`. Its operands may read there, since the store waits
    /// for their values, but not write, since it does not wait for their effects.
    pub(super) fn storing(&mut self, target: Regions, template: &str, depth: usize) -> String {
        let text =
            self.beside(Footprint { reads: target, writes: 0 }, |it| it.fill(template, depth));
        self.touched.writes |= target;
        text
    }
}
