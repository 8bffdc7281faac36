//! Recursion that cannot overflow the thread's stack.
//!
//! `grow` is for walks that the bound on nesting keeps short, and `descend!` for an evaluator.

#[cfg(target_family = "wasm")]
pub(crate) use counting::*;
#[cfg(not(target_family = "wasm"))]
pub(crate) use switching::*;

/// `descend!(self.f(x))` calls an evaluator's `f` where there is room for it, and tells the run
/// of a change of stack.
macro_rules! descend {
    ($evaluator:ident.$function:ident($($argument:expr),*)) => {
        if $evaluator.run.stack.enter() {
            let result = $evaluator.$function($($argument),*);
            $evaluator.run.stack.leave();
            result
        } else {
            let result = $crate::base::stack::beyond(|| $evaluator.$function($($argument),*));
            $evaluator.run.stack.came_back();
            result
        }
    };
}
pub(crate) use descend;

/// Moves to a new segment of stack when the present one is nearly full.
#[cfg(not(target_family = "wasm"))]
mod switching {
    use std::cell::Cell;

    /// More than any function here needs between two looks at the stack, even unoptimised.
    const RED_ZONE: usize = 512 << 10;
    /// Large, because each crossing into a new segment costs a system call.
    const SEGMENT: usize = 64 << 20;
    const MOST_SEGMENTS: usize = 24;

    thread_local! {
        static SEGMENTS: Cell<usize> = const { Cell::new(0) };
        /// The lowest address and the length of a stretch of this stack that is known to have room.
        static ROOMY: Cell<(usize, usize)> = const { Cell::new((0, 0)) };
    }

    /// Calls `f` where there is room for it.
    #[inline]
    pub(crate) fn grow<R>(f: impl FnOnce() -> R) -> R {
        if has_room() { f() } else { beyond(f) }
    }

    #[inline(always)]
    fn has_room() -> bool {
        let (lowest, length) = ROOMY.get();
        here().wrapping_sub(lowest) < length || look()
    }

    #[inline(always)]
    fn here() -> usize {
        let local = 0_u8;
        (&raw const local).addr()
    }

    #[cold]
    #[inline(never)]
    fn look() -> bool {
        let spare = stacker::remaining_stack().and_then(|left| left.checked_sub(RED_ZONE));
        // The frame that has asked lies a little above this one.
        spare.inspect(|spare| ROOMY.set((here().saturating_sub(*spare), spare + 4096))).is_some()
    }

    /// The call is indirect, so that the change of stack is compiled once.
    #[cold]
    #[inline(never)]
    pub(crate) fn beyond<R>(f: impl FnOnce() -> R) -> R {
        let (mut f, mut result) = (Some(f), None);
        on_a_new_segment(&mut || result = f.take().map(|f| f()));
        result.expect("it has been called")
    }

    #[inline(never)]
    fn on_a_new_segment(f: &mut dyn FnMut()) {
        SEGMENTS.set(SEGMENTS.get() + 1);
        stacker::grow(SEGMENT, f);
        SEGMENTS.set(SEGMENTS.get() - 1);
        ROOMY.take();
    }

    /// What a run knows of the thread's stack.
    #[derive(Default)]
    pub(crate) struct Stack {
        /// The segments that were made and dropped, and are not paid for yet.
        pub crossings: usize,
    }

    impl Stack {
        #[inline]
        pub(crate) fn enter(&mut self) -> bool {
            has_room()
        }

        #[inline]
        pub(crate) fn leave(&mut self) {}

        pub(crate) fn came_back(&mut self) {
            self.crossings += 1;
        }
    }

    /// Whether the segments have taken as much memory as a run may.
    #[inline]
    pub(crate) fn exhausted() -> bool {
        SEGMENTS.get() > MOST_SEGMENTS
    }
}

/// WebAssembly has one small stack, so an evaluator counts its frames and stops in time.
#[cfg(target_family = "wasm")]
mod counting {
    use crate::base::{Limit, Stop};

    const MOST_FRAMES: usize = 1500;

    pub(crate) fn grow<R>(f: impl FnOnce() -> R) -> R {
        f()
    }

    pub(crate) fn beyond<T, E: From<Stop>>(_: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
        Err(Stop::Limit(Limit::CallDepth).into())
    }

    #[derive(Default)]
    pub(crate) struct Stack {
        frames: usize,
        pub crossings: usize,
    }

    impl Stack {
        pub(crate) fn enter(&mut self) -> bool {
            self.frames += 1;
            self.frames <= MOST_FRAMES
        }

        pub(crate) fn leave(&mut self) {
            self.frames -= 1;
        }

        pub(crate) fn came_back(&mut self) {
            self.leave();
        }
    }

    pub(crate) fn exhausted() -> bool {
        false
    }
}
