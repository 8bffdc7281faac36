//! Recursion that cannot overflow the thread's stack.
//!
//! `grow` is for walks that the bound on nesting keeps short, and `descend!` for an evaluator.

#[cfg(target_family = "wasm")]
pub(crate) use counting::*;
#[cfg(not(target_family = "wasm"))]
pub(crate) use switching::*;

/// `descend!(self.f(x))` calls an evaluator's `f` where there is room for it. It must not be used
/// inside a `grow` of the same run, whose change of stack it would not notice.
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
    /// An evaluator's frames are small and many, so one look serves this many of them.
    const TRUSTING: u32 = if cfg!(debug_assertions) { 8 } else { 64 };

    thread_local! {
        static SEGMENTS: Cell<usize> = const { Cell::new(0) };
        /// The lowest address and the length of a stretch of this stack that is known to have room.
        static ROOMY: Cell<(usize, usize)> = const { Cell::new((0, 0)) };
    }

    /// Calls `f` where there is room for it.
    #[inline]
    pub(crate) fn grow<R>(f: impl FnOnce() -> R) -> R {
        let (lowest, length) = ROOMY.get();
        if here().wrapping_sub(lowest) < length { f() } else { beyond(f) }
    }

    #[inline(always)]
    fn here() -> usize {
        let local = 0_u8;
        (&raw const local).addr()
    }

    /// The call is indirect, so that the change of stack is compiled once.
    #[cold]
    #[inline(never)]
    pub(crate) fn beyond<R>(f: impl FnOnce() -> R) -> R {
        let (mut f, mut result) = (Some(f), None);
        with_room(&mut || result = f.take().map(|f| f()));
        result.expect("it has been called")
    }

    #[inline(never)]
    fn with_room(f: &mut dyn FnMut()) {
        if let Some(spare) = spare() {
            // The frame that has asked lies a little above this one.
            ROOMY.set((here().saturating_sub(spare), spare + 4096));
            return f();
        }
        SEGMENTS.set(SEGMENTS.get() + 1);
        stacker::grow(SEGMENT, f);
        SEGMENTS.set(SEGMENTS.get() - 1);
        ROOMY.take();
    }

    fn spare() -> Option<usize> {
        stacker::remaining_stack()?.checked_sub(RED_ZONE)
    }

    /// What a run knows of the thread's stack.
    #[derive(Default)]
    pub(crate) struct Stack {
        /// The frames that may still trust the last look.
        trusting: u32,
        /// The segments that were made and dropped, and are not paid for yet.
        pub crossings: usize,
    }

    impl Stack {
        #[inline]
        pub(crate) fn enter(&mut self) -> bool {
            if self.trusting == 0 {
                std::hint::cold_path();
                self.trusting = if spare().is_some() { TRUSTING } else { return false };
            }
            self.trusting -= 1;
            true
        }

        #[inline]
        pub(crate) fn leave(&mut self) {}

        pub(crate) fn came_back(&mut self) {
            *self = Self { trusting: 0, crossings: self.crossings + 1 };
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
