//! Objects, and pointers that know which object they belong to.

use crate::base::{Fault, push_with};
use crate::lang::c::ast::Operator;
use crate::lang::c::typed::{Operation, arithmetic};

/// What a cell holds. The null pointer is the integer 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Cell {
    Unset,
    Int(i32),
    Pointer(Pointer),
    Function(u32),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Pointer {
    slot: u32,
    /// Tells this object from earlier and later ones in the same slot.
    generation: u32,
    offset: u32,
    /// The object, or the array within it, that the pointer may not leave.
    start: u32,
    end: u32,
}

#[derive(Default)]
struct Object {
    cells: Vec<Cell>,
    generation: u32,
    on_heap: bool,
}

#[derive(Default)]
pub(super) struct Memory {
    objects: Vec<Object>,
    free_slots: Vec<u32>,
    /// The cells of all live objects.
    pub in_use: usize,
}

impl Pointer {
    /// The pointer this many cells on, which may be just past the end.
    #[inline]
    pub(super) fn moved(self, cells: i64) -> Result<Self, Fault> {
        match i64::from(self.offset) + cells {
            offset if offset < self.start.into() || offset > self.end.into() => {
                Err(Fault::OutOfBounds)
            }
            offset => Ok(Self { offset: offset as u32, ..self }),
        }
    }

    /// The same pointer, confined to the array of `size` cells that starts here.
    #[inline]
    pub(super) fn into_array(self, size: usize) -> Self {
        Self {
            start: self.offset,
            end: self.end.min(self.offset.saturating_add(size as u32)),
            ..self
        }
    }

    /// The cells from `other` to this one, if both are in one object.
    pub(super) fn since(self, other: Self) -> Option<i64> {
        (self.slot == other.slot).then(|| i64::from(self.offset) - i64::from(other.offset))
    }
}

impl Memory {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn create(&mut self, size: usize, content: Cell, on_heap: bool) -> Pointer {
        // A heap object gets a slot of its own, so that a second `free` is known as such.
        let slot = self.free_slots.pop_if(|_| !on_heap).unwrap_or_else(|| {
            self.objects.push(Object { on_heap, ..Object::default() });
            self.objects.len() as u32 - 1
        });
        let object = &mut self.objects[slot as usize];
        if size == 1 {
            push_with(&mut object.cells, || content)
        } else {
            object.cells.resize(size, content)
        }
        self.in_use += size;
        Pointer { slot, generation: object.generation, offset: 0, start: 0, end: size as u32 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn destroy(&mut self, pointer: Pointer) {
        let object = &mut self.objects[pointer.slot as usize];
        self.in_use -= object.cells.len();
        object.cells.clear();
        if object.on_heap || object.cells.capacity() > 4 {
            object.cells = Vec::new();
        }
        object.generation = object.generation.wrapping_add(1);
        if !object.on_heap {
            self.free_slots.push(pointer.slot);
        }
    }

    pub(super) fn free(&mut self, pointer: Pointer) -> Result<(), Fault> {
        if !self.objects[pointer.slot as usize].on_heap || pointer.offset != 0 {
            return Err(Fault::BadFree);
        }
        self.live(pointer).map_err(|_| Fault::DoubleFree)?;
        self.destroy(pointer);
        Ok(())
    }

    #[inline]
    pub(super) fn live(&self, pointer: Pointer) -> Result<Pointer, Fault> {
        let is_live = self.objects[pointer.slot as usize].generation == pointer.generation;
        if is_live { Ok(pointer) } else { Err(Fault::DanglingPointer) }
    }

    /// An operation on integers or pointers.
    #[inline]
    pub(super) fn operation(
        &self,
        operation: Operation,
        left: Cell,
        right: Cell,
    ) -> Result<Cell, Fault> {
        let moved =
            |pointer: Cell, by: i64| self.live(pointer.pointer()?)?.moved(by).map(Cell::Pointer);
        let distance = || {
            self.live(left.pointer()?)?
                .since(self.live(right.pointer()?)?)
                .ok_or(Fault::OutOfBounds)
        };
        match operation {
            Operation::Plain(op) | Operation::ShortCircuit(op) => {
                arithmetic(op, left.int()?, right.int()?).map(Cell::Int)
            }
            Operation::Offset(Operator::Sub, size) => {
                moved(left, -i64::from(right.int()?) * size as i64)
            }
            Operation::Offset(_, size) => moved(left, i64::from(right.int()?) * size as i64),
            Operation::OffsetOf(size) => moved(right, i64::from(left.int()?) * size as i64),
            Operation::Distance(size) => Ok(Cell::Int((distance()? / size as i64) as i32)),
            Operation::Compare(op @ (Operator::Eq | Operator::Ne)) => {
                Ok(Cell::Int((self.same(left, right)? == (op == Operator::Eq)).into()))
            }
            Operation::Compare(op) => arithmetic(op, distance()? as i32, 0).map(Cell::Int),
        }
    }

    fn same(&self, left: Cell, right: Cell) -> Result<bool, Fault> {
        match (left, right) {
            (Cell::Pointer(p), Cell::Pointer(q)) => match self.live(p)?.since(self.live(q)?) {
                None if self.is_past_end(p) || self.is_past_end(q) => Err(Fault::OutOfBounds),
                distance => Ok(distance == Some(0)),
            },
            (Cell::Int(_), Cell::Int(_)) | (Cell::Function(_), Cell::Function(_)) => {
                Ok(left == right)
            }
            (Cell::Int(0), other) | (other, Cell::Int(0)) => other.is_true().map(|_| false),
            _ => Err(Fault::WrongType),
        }
    }

    /// Whether it points just past its object, where another object may or may not start.
    fn is_past_end(&self, pointer: Pointer) -> bool {
        pointer.offset as usize == self.objects[pointer.slot as usize].cells.len()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn cell(&mut self, pointer: Pointer) -> Result<&mut Cell, Fault> {
        let object = &mut self.objects[pointer.slot as usize];
        match object.cells.get_mut(pointer.offset as usize) {
            _ if object.generation != pointer.generation => Err(Fault::DanglingPointer),
            Some(cell) if pointer.offset < pointer.end => Ok(cell),
            _ => Err(Fault::OutOfBounds),
        }
    }

    pub(super) fn cells(&mut self, pointer: Pointer, count: usize) -> Result<&mut [Cell], Fault> {
        let end = self.live(pointer)?.moved(count as i64)?.offset;
        Ok(&mut self.objects[pointer.slot as usize].cells[pointer.offset as usize..end as usize])
    }
}

impl Cell {
    #[inline]
    pub(super) fn int(self) -> Result<i32, Fault> {
        match self {
            Self::Int(value) => Ok(value),
            Self::Unset => Err(Fault::UnsetValue),
            _ => Err(Fault::WrongType),
        }
    }

    #[inline]
    pub(super) fn pointer(self) -> Result<Pointer, Fault> {
        match self {
            Self::Pointer(pointer) => Ok(pointer),
            Self::Int(0) => Err(Fault::NullPointer),
            Self::Unset => Err(Fault::UnsetValue),
            _ => Err(Fault::WrongType),
        }
    }

    #[inline]
    pub(super) fn is_true(self) -> Result<bool, Fault> {
        match self {
            Self::Unset => Err(Fault::UnsetValue),
            _ => Ok(!matches!(self, Self::Int(0))),
        }
    }
}
