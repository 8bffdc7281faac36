//! What a cell holds. It is packed into two words, which go in and out of functions quickly.

use std::num::NonZeroU64;

use crate::base::Fault;

/// Nothing yet, an integer, a function or a pointer. The null pointer is the integer 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Cell {
    /// The integer, the function's number, or a pointer's slot and offset.
    value: u64,
    /// One of the three kinds below, or a pointer's generation, start and end.
    /// It is never 0, so that a `Result` of a cell takes two words as well.
    kind: NonZeroU64,
}

const UNSET: NonZeroU64 = NonZeroU64::new(1).unwrap();
const INT: NonZeroU64 = NonZeroU64::new(2).unwrap();
const FUNCTION: NonZeroU64 = NonZeroU64::new(3).unwrap();

/// The bits of a pointer's start, and those of its end.
const BOUND: u32 = 25;
pub(super) const LARGEST_OBJECT: usize = (1 << BOUND) - 1;
/// Generations count from 1, which keeps a pointer's kind above the others.
pub(super) const GENERATIONS: u32 = 1 << (64 - 2 * BOUND);

/// A place in an object, with the array or the object that it may not leave.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Pointer(Cell);

#[rustfmt::skip]
impl Pointer {
    #[inline] pub(super) fn slot(self) -> usize { (self.0.value >> 32) as usize }
    #[inline] pub(super) fn offset(self) -> usize { self.0.value as u32 as usize }
    /// Tells this object from earlier and later ones in the same slot.
    #[inline] pub(super) fn generation(self) -> u32 { (self.0.kind.get() >> (2 * BOUND)) as u32 }
    #[inline] pub(super) fn end(self) -> usize { self.0.kind.get() as usize & LARGEST_OBJECT }
    #[inline] fn start(self) -> usize { (self.0.kind.get() >> BOUND) as usize & LARGEST_OBJECT }
}

impl Pointer {
    /// To the start of the cells `start..end`.
    #[inline]
    pub(super) fn new(slot: usize, generation: u32, start: usize, end: usize) -> Self {
        let kind = u64::from(generation) << (2 * BOUND) | (start as u64) << BOUND | end as u64;
        let kind = NonZeroU64::new(kind).expect("generations count from 1");
        Self(Cell { value: (slot as u64) << 32 | start as u64, kind })
    }

    /// The pointer this many cells on, which may be just past the end.
    #[inline]
    pub(super) fn moved(self, cells: i64) -> Result<Self, Fault> {
        let is_within =
            (self.start() as i64..=self.end() as i64).contains(&(self.offset() as i64 + cells));
        let moved = Self(Cell { value: self.0.value.wrapping_add_signed(cells), ..self.0 });
        if is_within { Ok(moved) } else { Err(Fault::OutOfBounds) }
    }

    /// The same pointer, confined to the array that starts here.
    #[inline]
    pub(super) fn into_array(self, size: Option<usize>) -> Self {
        let end = size.map_or(self.end(), |size| self.end().min(self.offset() + size));
        Self::new(self.slot(), self.generation(), self.offset(), end)
    }

    /// The cells from `other` to this one, if both are in one object.
    pub(super) fn since(self, other: Self) -> Option<i64> {
        (self.slot() == other.slot()).then(|| self.offset() as i64 - other.offset() as i64)
    }

    #[inline]
    pub(super) fn cell(self) -> Cell {
        self.0
    }
}

impl Cell {
    pub(super) const UNSET: Self = Self { value: 0, kind: UNSET };

    #[inline]
    pub(super) fn of(value: impl Into<i32>) -> Self {
        Self { value: value.into().cast_unsigned().into(), kind: INT }
    }

    #[inline]
    pub(super) fn of_function(number: usize) -> Self {
        Self { value: number as u64, kind: FUNCTION }
    }

    #[inline]
    pub(super) fn is_set(self) -> bool {
        self.kind != UNSET
    }

    #[inline]
    pub(super) fn int(self) -> Result<i32, Fault> {
        if self.kind == INT { Ok(self.value as i32) } else { Err(self.misused()) }
    }

    #[inline]
    pub(super) fn function(self) -> Result<usize, Fault> {
        if self.kind == FUNCTION { Ok(self.value as usize) } else { Err(self.misused_as_pointer()) }
    }

    #[inline]
    pub(super) fn pointer(self) -> Result<Pointer, Fault> {
        if self.kind > FUNCTION { Ok(Pointer(self)) } else { Err(self.misused_as_pointer()) }
    }

    #[inline]
    pub(super) fn is_true(self) -> Result<bool, Fault> {
        if self.is_set() { Ok(self != Self::of(0)) } else { Err(Fault::UnsetValue) }
    }

    fn misused(self) -> Fault {
        if self.is_set() { Fault::WrongType } else { Fault::UnsetValue }
    }

    fn misused_as_pointer(self) -> Fault {
        if self == Self::of(0) { Fault::NullPointer } else { self.misused() }
    }
}
