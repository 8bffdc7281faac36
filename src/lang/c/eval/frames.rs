//! The evaluator's bookkeeping: the objects of calls and blocks, and the place of a failure.

use super::Evaluator;
use super::cell::{Cell, Pointer};
use crate::base::{Fault, Limit, Node, Stop, push_with};
use crate::lang::c::typed::{Function, Place};

/// Why an expression has no value. `None` is a call of `exit`.
pub(super) struct Abort(pub Box<Option<Stop>>);

impl<T: Into<Stop>> From<T> for Abort {
    #[cold]
    fn from(stop: T) -> Self {
        Self(Box::new(Some(stop.into())))
    }
}

pub(super) type Evaluated<T> = Result<T, Abort>;

/// Where a call's locals start, and its function.
type Frame<'p> = (usize, &'p Function);

impl<'p> Evaluator<'p, '_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn create(
        &mut self,
        size: usize,
        content: Cell,
        on_heap: bool,
    ) -> Evaluated<Pointer> {
        self.run.room(self.memory.in_use + self.arguments.len() + size)?;
        self.run.charge(4 * size)?;
        Ok(self.memory.create(size, content, on_heap)?)
    }

    /// Makes objects of the arguments from `first` on, and gives the caller's frame.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open_frame(&mut self, f: &'p Function, first: usize) -> Evaluated<Frame<'p>> {
        self.run.enter(f.locals.len())?;
        let (caller, mut next) = ((self.frame, self.function), first);
        (self.frame, self.function) = (self.locals.len(), f);
        for parameter in &f.locals[..f.parameters] {
            let object = self.create(parameter.size, Cell::UNSET, false)?;
            // The cells differ if the call went through a pointer that was cast to another type.
            match self.arguments.get(next..next + parameter.size).ok_or(Fault::WrongType)? {
                [cell] => *self.memory.cell(object)? = *cell,
                cells => self.memory.cells(object, cells.len())?.copy_from_slice(cells),
            }
            next += parameter.size;
            push_with(&mut self.locals, || Some(object));
        }
        if next != self.arguments.len() {
            return Err(Fault::WrongType.into());
        }
        self.arguments.truncate(first);
        (f.parameters..f.locals.len()).for_each(|_| push_with(&mut self.locals, || None));
        Ok(caller)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn close_frame(&mut self, caller: Frame<'p>) {
        self.locals[self.frame..].iter().flatten().for_each(|object| self.memory.destroy(*object));
        self.locals.truncate(self.frame);
        self.run.leave(self.function.locals.len());
        (self.frame, self.function) = caller;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn declare(&mut self, locals: &[usize]) -> Evaluated<()> {
        for &x in locals {
            self.locals[self.frame + x] =
                Some(self.create(self.function.locals[x].size, Cell::UNSET, false)?);
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn forget(&mut self, locals: &[usize]) {
        for &x in locals {
            self.locals[self.frame + x]
                .take()
                .into_iter()
                .for_each(|object| self.memory.destroy(object));
        }
    }

    /// What the object at `place` holds, which must have been set.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn load(&mut self, pointer: Pointer, place: &Node<Place>) -> Evaluated<Cell> {
        match self.memory.cell(pointer) {
            Ok(cell) if cell.is_set() => Ok(*cell),
            other => {
                let fault = other.err().unwrap_or(Fault::UnsetValue);
                Err(self.cannot_load(fault, place))
            }
        }
    }

    #[cold]
    fn cannot_load(&mut self, fault: Fault, place: &Node<Place>) -> Abort {
        match (fault, &place.it) {
            (Fault::UnsetValue, Place::Local(x)) => {
                self.run.unset(&self.function.locals[*x].name, place.span).into()
            }
            _ => self.run.blame(fault, place.span).into(),
        }
    }

    /// A block on the heap. Near the end of the store only the machine knows whether it fits.
    pub(super) fn allocate(&mut self, cells: i64, content: Cell) -> Evaluated<Cell> {
        let Some(cells) = usize::try_from(cells).ok().filter(|cells| *cells < self.choices.store)
        else {
            return Ok(Cell::of(0));
        };
        self.allocated += cells.max(1);
        if self.allocated > self.choices.store / 2 {
            return Err(Limit::Memory.into());
        }
        self.create(cells, content, true).map(Pointer::cell)
    }
}
