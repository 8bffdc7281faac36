//! Recursion that cannot overflow the thread's stack.
//!
//! The evaluators force inlining in optimised builds only: in others it makes their frames so
//! large that 100,000 calls would not fit the segments.

use std::cell::Cell;

/// More than any function here needs between two looks at the stack, even unoptimised.
const RED_ZONE: usize = 512 << 10;
/// Large, because each crossing into a new segment costs a system call.
const SEGMENT: usize = 64 << 20;
const MOST_SEGMENTS: usize = 24;

thread_local! {
    static SEGMENTS: Cell<usize> = const { Cell::new(0) };
}

/// Calls `f`, on a fresh piece of stack if the present one is nearly full.
#[inline]
pub(crate) fn grow<R>(f: impl FnOnce() -> R) -> R {
    if has_room() { f() } else { segment(f) }
}

/// `descend!(self.f(x))` is like `grow(|| self.f(x))`, for an evaluator that has a `run`. Its frames
/// are small and many, so it looks at the stack for every eighth only. So it must not be
/// used inside a `grow` of the same run, whose change of stack it would not notice.
macro_rules! descend {
    ($evaluator:ident.$function:ident($($argument:expr),*)) => {
        if $evaluator.run.stack.has_room() {
            $evaluator.$function($($argument),*)
        } else {
            let result = $crate::base::stack::segment(|| $evaluator.$function($($argument),*));
            $evaluator.run.stack.came_back();
            result
        }
    };
}
pub(crate) use descend;

/// What a run knows of the thread's stack.
#[derive(Default)]
pub(crate) struct Stack {
    /// The frames that may still trust the last look.
    trusting: u32,
    /// The segments that were made and dropped, and are not paid for yet.
    pub(super) crossings: usize,
}

impl Stack {
    #[inline]
    pub(crate) fn has_room(&mut self) -> bool {
        if self.trusting == 0 {
            std::hint::cold_path();
            self.trusting = if has_room() { 8 } else { return false };
        }
        self.trusting -= 1;
        true
    }

    pub(crate) fn came_back(&mut self) {
        *self = Self { trusting: 0, crossings: self.crossings + 1 };
    }
}

fn has_room() -> bool {
    stacker::remaining_stack().is_some_and(|left| left >= RED_ZONE)
}

#[cold]
#[inline(never)]
pub(crate) fn segment<R>(f: impl FnOnce() -> R) -> R {
    SEGMENTS.set(SEGMENTS.get() + 1);
    let result = stacker::grow(SEGMENT, f);
    SEGMENTS.set(SEGMENTS.get() - 1);
    result
}

/// Whether the segments have taken as much memory as a run may.
#[inline]
pub(super) fn exhausted() -> bool {
    SEGMENTS.get() > MOST_SEGMENTS
}
