//! The library functions that are not written in C.

use super::cell::Cell;
use super::memory::Memory;
use super::{Abort, Evaluated, Evaluator, rule};
use crate::base::{Fault, Node, Printed, Stop, string_cells};
use crate::lang::c::ast::Operator;
use crate::lang::c::typed::{Library, Value, arithmetic};

impl Evaluator<'_, '_> {
    pub(super) fn library(
        &mut self,
        function: &Library,
        arguments: &[Node<Value>],
    ) -> Evaluated<Cell> {
        self.run.apply(rule::LIBRARY)?;
        let values = arguments.iter().map(|e| self.value(e)).collect::<Evaluated<Vec<_>>>()?;
        match function {
            Library::Malloc => self.allocate(values[0].int()?.into(), Cell::UNSET),
            Library::Calloc => self.allocate(
                arithmetic(Operator::Mul, values[0].int()?, values[1].int()?)?.into(),
                Cell::of(0),
            ),
            Library::Free if values[0] == Cell::of(0) => Ok(Cell::UNSET),
            Library::Free => Ok(self.memory.free(values[0].pointer()?).map(|()| Cell::UNSET)?),
            Library::Exit => {
                self.result = Cell::of(values[0].int()?);
                Err(Abort(Box::new(None)))
            }
            Library::Putchar => {
                let byte = values[0].int()? as u8;
                self.run.print_bytes(&[byte])?;
                Ok(Cell::of(byte))
            }
            Library::Scanf(format) => {
                let scanned = format.apply(&mut self.run)?;
                self.put(&values, &scanned.stores)?;
                self.run.consume(scanned.end);
                Ok(Cell::of(scanned.result))
            }
            Library::Sscanf(format) => {
                let text = Arguments(values.iter(), &mut self.memory).string(usize::MAX)?;
                let scanned = format.apply_to(text, &mut self.run)?;
                self.put(&values[1..], &scanned.stores)?;
                Ok(Cell::of(scanned.result))
            }
            Library::Printf(format) => {
                let text =
                    format.apply(&mut Arguments(values.iter(), &mut self.memory), &mut self.run)?;
                self.run.print_bytes(&text)?;
                Ok(Cell::of(text.len() as i32))
            }
            Library::Sprintf(format) => {
                let text = format
                    .apply(&mut Arguments(values[1..].iter(), &mut self.memory), &mut self.run)?;
                self.put(&values, &[string_cells(&text)])?;
                Ok(Cell::of(text.len() as i32))
            }
        }
    }

    /// Stores each block where its pointer points.
    fn put(&mut self, pointers: &[Cell], blocks: &[Vec<i32>]) -> Result<(), Fault> {
        for (pointer, cells) in pointers.iter().zip(blocks) {
            for (value, at) in cells.iter().zip(0..) {
                self.memory.set(pointer.pointer()?.moved(at)?, Cell::of(*value))?;
            }
        }
        Ok(())
    }
}

struct Arguments<'m>(std::slice::Iter<'m, Cell>, &'m mut Memory);

impl Printed for Arguments<'_> {
    fn int(&mut self) -> Result<i32, Stop> {
        Ok(self.0.next().unwrap_or(&Cell::UNSET).int()?)
    }

    fn string(&mut self, most: usize) -> Result<Vec<u8>, Stop> {
        let start = self.0.next().unwrap_or(&Cell::UNSET).pointer()?;
        let byte = |at| Ok(self.1.cell(start.moved(at)?)?.int()? as u8);
        let bytes = (0..).take(most).map(byte).take_while(|it| *it != Ok(0));
        Ok(bytes.collect::<Result<_, Fault>>()?)
    }
}
