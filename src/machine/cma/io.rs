//! Our instructions for formats: `scan` and `print`, and the same on a string.

use super::State;
use crate::base::{Fault, Printed, PrintfFormat, Run, ScanfFormat, Stop, string_cells};

/// The cells of the stack from `next` up, as the arguments of `print`.
struct Arguments<'m> {
    m: &'m State,
    next: i64,
}

impl Printed for Arguments<'_> {
    fn int(&mut self) -> Result<i32, Stop> {
        self.next += 1;
        Ok(self.m.s.get(self.next - 1)?)
    }

    fn string(&mut self, most: usize) -> Result<Vec<u8>, Stop> {
        let cells = (i64::from(self.int()?)..).take(most).map(|at| self.m.s.get(at));
        let bytes = cells.map(|cell| cell.map(|it| it as u8)).take_while(|it| *it != Ok(0));
        Ok(bytes.collect::<Result<_, _>>()?)
    }
}

impl State {
    /// The first of the top `n` cells, which the result is going to replace.
    fn operands(&self, n: usize) -> Result<i64, Fault> {
        let first = self.sp + 1 - n as i64;
        let fault = if first < 0 { Fault::StackUnderflow } else { Fault::StackOverflow };
        self.s.holds(first, 1).map(|()| first).map_err(|_| fault)
    }

    /// Replaces the cells from `first` up by one.
    fn conclude(&mut self, first: i64, result: i32) -> Result<(), Stop> {
        self.sp = first;
        Ok(self.s.set(first, result)?)
    }

    /// Puts each block at the address in one of the cells from `first` up, or else changes nothing.
    fn put(&mut self, first: i64, blocks: &[Vec<i32>]) -> Result<(), Fault> {
        let blocks = Vec::from_iter(self.cells(first).map(i64::from).zip(blocks));
        blocks
            .iter()
            .try_for_each(|(address, cells)| self.s.holds(*address, cells.len() as i64))?;
        let mut cells = blocks.into_iter().flat_map(|(address, cells)| cells.iter().zip(address..));
        cells.try_for_each(|(value, at)| self.s.set(at, *value))
    }

    pub(super) fn print(&mut self, format: &PrintfFormat, run: &mut Run) -> Result<(), Stop> {
        let first = self.operands(format.arity())?;
        let text = format.apply(&mut Arguments { m: self, next: first }, run)?;
        run.print_bytes(&text)?;
        self.conclude(first, text.len() as i32)
    }

    pub(super) fn sprint(&mut self, format: &PrintfFormat, run: &mut Run) -> Result<(), Stop> {
        let first = self.operands(1 + format.arity())?;
        let text = format.apply(&mut Arguments { m: self, next: first + 1 }, run)?;
        self.put(first, &[string_cells(&text)])?;
        self.conclude(first, text.len() as i32)
    }

    pub(super) fn scan(&mut self, format: &ScanfFormat, run: &mut Run) -> Result<(), Stop> {
        let first = self.operands(format.arity())?;
        let scanned = format.apply(run)?;
        self.put(first, &scanned.stores)?;
        run.consume(scanned.end);
        self.conclude(first, scanned.result)
    }

    pub(super) fn sscan(&mut self, format: &ScanfFormat, run: &mut Run) -> Result<(), Stop> {
        let first = self.operands(1 + format.arity())?;
        let scanned =
            format.apply_to(Arguments { m: self, next: first }.string(usize::MAX)?, run)?;
        self.put(first + 1, &scanned.stores)?;
        self.conclude(first, scanned.result)
    }
}
