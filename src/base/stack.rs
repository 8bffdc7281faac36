//! Recursion that cannot overflow the thread's stack.

use std::cell::Cell;

/// More than any function here needs between two looks at the stack, even unoptimised.
const RED_ZONE: usize = 512 << 10;
/// Large, because each crossing into a new segment costs a system call.
const SEGMENT: usize = 64 << 20;
const MOST_SEGMENTS: usize = 24;

thread_local! {
    static SEGMENTS: Cell<usize> = const { Cell::new(0) };
    static CROSSINGS: Cell<usize> = const { Cell::new(0) };
    /// The calls of [`descend`] that may still trust the last look at the stack.
    static TRUSTING: Cell<u32> = const { Cell::new(0) };
}

/// Calls `f`, on a fresh piece of stack if the present one is nearly full.
#[inline]
pub(crate) fn grow<R>(f: impl FnOnce() -> R) -> R {
    if has_room() { f() } else { segment(f) }
}

/// Like [`grow`], for the small frames of an evaluator, which cannot afford a look for each.
#[inline(always)]
pub(crate) fn descend<R>(f: impl FnOnce() -> R) -> R {
    let trusting = TRUSTING.get();
    TRUSTING.set(trusting.wrapping_sub(1) % 8);
    if trusting > 0 || has_room() { f() } else { segment(f) }
}

fn has_room() -> bool {
    stacker::remaining_stack().is_some_and(|left| left >= RED_ZONE)
}

#[cold]
#[inline(never)]
fn segment<R>(f: impl FnOnce() -> R) -> R {
    SEGMENTS.set(SEGMENTS.get() + 1);
    let result = stacker::grow(SEGMENT, f);
    SEGMENTS.set(SEGMENTS.get() - 1);
    CROSSINGS.set(CROSSINGS.get().saturating_add(1));
    TRUSTING.set(0);
    result
}

/// Whether the segments have taken as much memory as a run may.
#[inline]
pub(super) fn exhausted() -> bool {
    SEGMENTS.get() > MOST_SEGMENTS
}

/// The segments that were made and dropped since the last call.
pub(super) fn take_crossings() -> usize {
    CROSSINGS.take()
}
