//! Lists the trees that differ from a given one by a single edit, for shrinking.

use super::Node;

/// Picks one of the edits that a walk over a tree offers.
pub(crate) struct Edit {
    to_skip: Option<usize>,
}

impl Edit {
    /// Offers an edit, and says whether to make it.
    pub(crate) fn here(&mut self) -> bool {
        let chosen = self.to_skip == Some(0);
        self.to_skip = self.to_skip.and_then(|left| left.checked_sub(1));
        chosen
    }

    /// Offers to overwrite `place` with each of `options`.
    pub(crate) fn replace<T>(&mut self, place: &mut T, options: impl IntoIterator<Item = T>) {
        if let Some(option) = options.into_iter().find(|_| self.here()) {
            *place = option;
        }
    }

    /// Offers to remove either half of `items`, or any one, as long as `least` remain.
    pub(crate) fn remove<T>(&mut self, items: &mut Vec<T>, least: usize) {
        let count = items.len();
        let halves = [count / 2..count, 0..count / 2].into_iter().filter(|half| half.len() > 1);
        let mut cuts = halves.chain((0..count).rev().map(|at| at..at + 1));
        if let Some(cut) = cuts.find(|cut| count - cut.len() >= least && self.here()) {
            items.drain(cut);
        }
    }

    /// Offers to drop an operand of `first op second op …`, then the edits of each `operand`.
    pub(crate) fn chain<O, T>(
        &mut self,
        first: &mut Node<T>,
        rest: &mut Vec<(O, Node<T>)>,
        operand: fn(&mut T, &mut Self),
    ) {
        self.remove(rest, 0);
        if !rest.is_empty() && self.here() {
            *first = rest.remove(0).1;
        }
        operand(first, self);
        rest.iter_mut().for_each(|(_, next)| operand(next, self));
    }

    /// Whether the edit has been made, so that the walk may end.
    pub(crate) fn done(&self) -> bool {
        self.to_skip.is_none()
    }
}

/// One copy of `tree` for each edit that `walk` offers, with that edit made.
pub(crate) fn variants<T: Clone>(
    tree: &T,
    walk: fn(&mut T, &mut Edit),
) -> impl Iterator<Item = T> + use<T> {
    Variants { tree: tree.clone(), walk, next: 0 }
}

struct Variants<T> {
    tree: T,
    walk: fn(&mut T, &mut Edit),
    next: usize,
}

impl<T: Clone> Iterator for Variants<T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        self.nth(0)
    }

    /// Makes no copy for those that are skipped.
    fn nth(&mut self, skipped: usize) -> Option<T> {
        let (mut copy, mut edit) = (self.tree.clone(), Edit { to_skip: Some(self.next + skipped) });
        self.next += skipped + 1;
        (self.walk)(&mut copy, &mut edit);
        edit.done().then_some(copy)
    }
}
