//! The loop of the fast paths that go through a listing as it is.

/// Where a fast path goes after an instruction.
pub(super) enum Then {
    Next,
    Jump(usize),
}

/// Offers `take` each instruction with its position, until it declines one and has changed nothing,
/// or the steps or the listing run out. Gives the position there, and the steps that are left.
///
/// The patterns name common sequences, in which only the last instruction may jump. Each gets copies
/// of `take` that the compiler cuts down to their arms, and so needs only one jump through a table.
macro_rules! follow {
    ($listing:expr, $position:expr, $left:expr, [$([$($usual:pat),+]),* $(,)?], $take:expr) => {{
        let (instructions, first) = ($listing.instructions(), $listing.first());
        let mut cursor = $crate::machine::follow::Cursor::new(instructions, first, $position, $left);
        let mut take = cursor.typed(#[cfg_attr(not(debug_assertions), inline(always))] $take);
        while match cursor.rest {
            $([$($usual,)+ ..] => $(cursor.offer(|it| matches!(it, $usual), &mut take))&&+,)*
            _ => cursor.offer(|_| true, &mut take),
        } {}
        (cursor.position(), cursor.left())
    }};
}
pub(super) use follow;

/// A place in a listing. Between jumps only `rest` changes.
pub(super) struct Cursor<'l, I> {
    instructions: &'l [I],
    first: usize,
    /// The coming instructions for which there are steps left.
    pub rest: &'l [I],
    /// The position after them, and the steps that would be left there.
    end: usize,
    spare: u64,
}

impl<'l, I> Cursor<'l, I> {
    #[inline(always)]
    pub(super) fn new(instructions: &'l [I], first: usize, position: usize, left: u64) -> Self {
        let rest = instructions.get(position.wrapping_sub(first)..).unwrap_or_default();
        let rest = &rest[..(rest.len() as u64).min(left) as usize];
        Self {
            instructions,
            first,
            rest,
            end: position + rest.len(),
            spare: left - rest.len() as u64,
        }
    }

    /// Tells a closure the types of its parameters.
    pub(super) fn typed<F: FnMut(&'l I, usize) -> Option<Then>>(&self, take: F) -> F {
        take
    }

    /// Takes the next instruction. `false` if the fast path ends here.
    /// `fits` holds, and is tested only to tell the optimiser which arm of `take` is needed.
    #[inline(always)]
    pub(super) fn offer(
        &mut self,
        fits: impl Fn(&I) -> bool,
        take: &mut impl FnMut(&'l I, usize) -> Option<Then>,
    ) -> bool {
        let Some((instruction, others)) = self.rest.split_first().filter(|it| fits(it.0)) else {
            return false;
        };
        let Some(then) = take(instruction, self.position()) else { return false };
        self.rest = others;
        if let Then::Jump(target) = then {
            *self = Self::new(self.instructions, self.first, target, self.left());
        }
        true
    }

    #[inline(always)]
    pub(super) fn position(&self) -> usize {
        self.end - self.rest.len()
    }

    #[inline(always)]
    pub(super) fn left(&self) -> u64 {
        self.spare + self.rest.len() as u64
    }
}
