//! `scan` and `print`, our instructions for input and output.

use super::State;
use crate::base::{Fault, Printed, PrintfFormat, Run, ScanfFormat, Stop};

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

    pub(super) fn print(&mut self, format: &PrintfFormat, run: &mut Run) -> Result<(), Stop> {
        let first = self.operands(format.arity())?;
        let text = format.apply(&mut Arguments { m: self, next: first })?;
        run.charge(16 * format.arity())?;
        run.print_bytes(&text)?;
        self.sp = first;
        Ok(self.s.set(first, text.len() as i32)?)
    }

    pub(super) fn scan(&mut self, format: &ScanfFormat, run: &mut Run) -> Result<(), Stop> {
        let first = self.operands(format.arity())?;
        let scanned = format.apply(run)?;
        let stores = Vec::from_iter(self.cells(first).map(i64::from).zip(&scanned.stores));
        stores
            .iter()
            .try_for_each(|(address, cells)| self.s.holds(*address, cells.len() as i64))?;
        for (address, cells) in stores {
            cells.iter().zip(address..).try_for_each(|(value, at)| self.s.set(at, *value))?;
        }
        run.consume(scanned.end);
        self.sp = first;
        Ok(self.s.set(first, scanned.result)?)
    }
}
