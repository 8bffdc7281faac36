//! Recursion that cannot overflow the thread's stack.

use std::cell::Cell;

/// More than any function here needs between two calls of [`grow`], even unoptimised.
const RED_ZONE: usize = 256 << 10;
/// Large, because each crossing into a new segment costs a system call.
const SEGMENT: usize = 64 << 20;
const MOST_SEGMENTS: usize = 24;

thread_local! {
    static SEGMENTS: Cell<usize> = const { Cell::new(0) };
}

/// Calls `f`, on a fresh piece of stack if the present one is nearly full.
#[inline]
pub(crate) fn grow<R>(f: impl FnOnce() -> R) -> R {
    if stacker::remaining_stack().is_some_and(|left| left >= RED_ZONE) { f() } else { segment(f) }
}

#[cold]
#[inline(never)]
fn segment<R>(f: impl FnOnce() -> R) -> R {
    SEGMENTS.set(SEGMENTS.get() + 1);
    let result = stacker::grow(SEGMENT, f);
    SEGMENTS.set(SEGMENTS.get() - 1);
    result
}

/// Whether [`grow`] has taken as much memory as a run may.
#[inline]
pub(super) fn exhausted() -> bool {
    SEGMENTS.get() > MOST_SEGMENTS
}
