//! Objects, and pointers that know which object they belong to.

use super::cell::{Cell, GENERATIONS, LARGEST_OBJECT, Pointer};
use crate::base::{Fault, Limit, push_with};
use crate::lang::c::ast::Operator;
use crate::lang::c::typed::{Operation, arithmetic};

struct Object {
    cells: Vec<Cell>,
    generation: u32,
    on_heap: bool,
    /// A string literal.
    is_sealed: bool,
}

#[derive(Default)]
pub(super) struct Memory {
    objects: Vec<Object>,
    free_slots: Vec<usize>,
    /// The cells of all live objects.
    pub in_use: usize,
}

impl Memory {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn create(
        &mut self,
        size: usize,
        content: Cell,
        on_heap: bool,
    ) -> Result<Pointer, Limit> {
        if size > LARGEST_OBJECT {
            return Err(Limit::Memory);
        }
        // A heap object gets a slot of its own, so that a second `free` is known as such.
        let slot = self.free_slots.pop_if(|_| !on_heap).unwrap_or_else(|| {
            self.objects.push(Object {
                cells: Vec::new(),
                generation: 1,
                on_heap,
                is_sealed: false,
            });
            self.objects.len() - 1
        });
        let object = &mut self.objects[slot];
        if size == 1 {
            push_with(&mut object.cells, || content)
        } else {
            object.cells.resize(size, content)
        }
        self.in_use += size;
        Ok(Pointer::new(slot, object.generation, 0, size))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn destroy(&mut self, pointer: Pointer) {
        let object = &mut self.objects[pointer.slot()];
        self.in_use -= object.cells.len();
        object.cells.clear();
        if object.on_heap || object.cells.capacity() > 4 {
            object.cells = Vec::new();
        }
        object.generation += 1;
        if !object.on_heap && object.generation < GENERATIONS {
            self.free_slots.push(pointer.slot());
        }
    }

    pub(super) fn free(&mut self, pointer: Pointer) -> Result<(), Fault> {
        if !self.objects[pointer.slot()].on_heap || pointer.offset() != 0 {
            return Err(Fault::BadFree);
        }
        self.live(pointer).map_err(|_| Fault::DoubleFree)?;
        self.destroy(pointer);
        Ok(())
    }

    #[inline]
    pub(super) fn live(&self, pointer: Pointer) -> Result<Pointer, Fault> {
        let is_live = self.objects[pointer.slot()].generation == pointer.generation();
        if is_live { Ok(pointer) } else { Err(Fault::DanglingPointer) }
    }

    /// An operation on integers or pointers.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn operation(
        &self,
        operation: Operation,
        left: Cell,
        right: Cell,
    ) -> Result<Cell, Fault> {
        let moved =
            |pointer: Cell, by: i64| self.live(pointer.pointer()?)?.moved(by).map(Pointer::cell);
        let distance = || {
            self.live(left.pointer()?)?
                .since(self.live(right.pointer()?)?)
                .ok_or(Fault::OutOfBounds)
        };
        match operation {
            Operation::Plain(op) | Operation::ShortCircuit(op) => {
                arithmetic(op, left.int()?, right.int()?).map(Cell::of)
            }
            Operation::Offset(Operator::Sub, size) => {
                moved(left, -i64::from(right.int()?) * size as i64)
            }
            Operation::Offset(_, size) => moved(left, i64::from(right.int()?) * size as i64),
            Operation::OffsetOf(size) => moved(right, i64::from(left.int()?) * size as i64),
            Operation::Distance(size) => Ok(Cell::of((distance()? / size as i64) as i32)),
            Operation::Compare(op @ (Operator::Eq | Operator::Ne)) => {
                Ok(Cell::of(self.same(left, right)? == (op == Operator::Eq)))
            }
            Operation::Compare(op) => arithmetic(op, distance()? as i32, 0).map(Cell::of),
        }
    }

    fn same(&self, left: Cell, right: Cell) -> Result<bool, Fault> {
        let (Ok(p), Ok(q)) = (left.pointer(), right.pointer()) else {
            let both = |is: fn(Cell) -> bool| is(left) && is(right);
            return match () {
                _ if both(|it| it.int().is_ok()) || both(|it| it.function().is_ok()) => {
                    Ok(left == right)
                }
                _ if left == Cell::of(0) => right.is_true().map(|_| false),
                _ if right == Cell::of(0) => left.is_true().map(|_| false),
                _ => Err(Fault::WrongType),
            };
        };
        match self.live(p)?.since(self.live(q)?) {
            None if self.is_past_end(p) || self.is_past_end(q) => Err(Fault::OutOfBounds),
            distance => Ok(distance == Some(0)),
        }
    }

    /// Whether it points just past its object, where another object may or may not start.
    fn is_past_end(&self, pointer: Pointer) -> bool {
        pointer.offset() == self.objects[pointer.slot()].cells.len()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn cell(&mut self, pointer: Pointer) -> Result<&mut Cell, Fault> {
        let object = &mut self.objects[pointer.slot()];
        match object.cells.get_mut(pointer.offset()) {
            _ if object.generation != pointer.generation() => Err(Fault::DanglingPointer),
            Some(cell) if pointer.offset() < pointer.end() => Ok(cell),
            _ => Err(Fault::OutOfBounds),
        }
    }

    pub(super) fn seal(&mut self, pointer: Pointer) {
        self.objects[pointer.slot()].is_sealed = true;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn writable(&self, pointer: Pointer) -> Result<Pointer, Fault> {
        if self.objects[pointer.slot()].is_sealed { Err(Fault::ReadOnly) } else { Ok(pointer) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn set(&mut self, pointer: Pointer, value: Cell) -> Result<(), Fault> {
        self.cell(self.writable(pointer)?).map(|cell| *cell = value)
    }

    pub(super) fn cells(&mut self, pointer: Pointer, count: usize) -> Result<&mut [Cell], Fault> {
        let end = self.live(pointer)?.moved(count as i64)?.offset();
        Ok(&mut self.objects[pointer.slot()].cells[pointer.offset()..end])
    }
}
