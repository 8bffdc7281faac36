//! Lays an answer's code beside the lecture's, and finds the places where it departs.

use std::ops::Range;

use similar::{Algorithm, DiffTag, capture_diff_slices};

use crate::base::{Listing, Set, sort_by_key};
use crate::machine::{Machine, Role};

/// Beyond this many instructions, all between the first and the last difference is one place.
const MOST_ALIGNED: usize = 10_000;

/// A listing with its abbreviations written out.
pub(super) struct Plain {
    pub operations: Vec<Operation>,
    first: usize,
    end: usize,
}

pub(super) struct Operation {
    /// The instruction, with `·` for each target.
    shape: String,
    /// As positions.
    targets: Vec<usize>,
    /// The position of the instruction that it is part of.
    pub position: usize,
    role: Role,
}

/// A place where the answer departs, as ranges of operations.
#[derive(Clone, Debug)]
pub(super) struct Slip {
    pub given: Range<usize>,
    pub reference: Range<usize>,
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// The same instruction goes elsewhere.
    Target,
    /// The same instructions stand in another order.
    Order,
    Code,
}

impl Plain {
    pub(super) fn of<M: Machine>(listing: &Listing<M>) -> Self {
        let mut operations = Vec::new();
        for (instruction, position) in listing.instructions().iter().zip(listing.first()..) {
            let parts = M::expand(instruction).unwrap_or_else(|| vec![instruction.clone()]);
            operations.extend(parts.iter().map(|it| Operation {
                shape: M::retarget(it, |_| '·').to_string(),
                targets: M::targets(it),
                position,
                role: M::role(it),
            }));
        }
        let first = listing.first();
        Self { operations, first, end: first + listing.instructions().len() }
    }

    /// The positions of some operations. For none, it is empty and starts where they would.
    pub(super) fn positions(&self, range: &Range<usize>) -> Range<usize> {
        let start = self.operations.get(range.start).map_or(self.end, |it| it.position);
        start..self.operations[range.clone()].last().map_or(start, |last| last.position + 1)
    }

    /// The operation that a jump leads to, or else how far outside the code it goes.
    fn index(&self, target: usize) -> Result<usize, i128> {
        match target {
            _ if target < self.first => Err(-1 - target as i128),
            _ if target > self.end => Err((target - self.end) as i128),
            _ => Ok(self.operations.partition_point(|it| it.position < target)),
        }
    }

    fn shapes(&self, range: Range<usize>) -> Vec<&str> {
        self.operations[range].iter().map(|it| it.shape.as_str()).collect()
    }

    /// Whether these operations never run, or only jump to the next.
    fn is_idle(&self, range: &Range<usize>) -> bool {
        let all = &self.operations;
        let targets = all.iter().flat_map(|it| it.targets.iter().copied().chain(it.number()));
        let reached: Set<_> = targets.map(|target| self.index(target)).collect();
        let mut is_dead = range.start.checked_sub(1).is_some_and(|before| {
            // In a row of jumps, each may be an entry of a table.
            let is_jump = |at: usize| all.get(at).is_some_and(|it| !it.targets.is_empty());
            all[before].role == Role::Leaves && !(is_jump(before) && is_jump(range.start))
        });
        range.clone().all(|at| {
            is_dead &= !reached.contains(&Ok(at));
            let goes_on = matches!(all[at].targets[..], [only] if self.index(only) == Ok(at + 1));
            is_dead || goes_on && all[at].role == Role::Leaves
        })
    }
}

impl Operation {
    /// Its last operand, if that could be a code address: a numbered listing does not say whether
    /// the CMa's `loadc 7` is one.
    fn number(&self) -> Option<usize> {
        self.shape.rsplit_once(' ')?.1.parse().ok()
    }

    fn mnemonic(&self) -> Option<&str> {
        self.shape.split(' ').next()
    }

    /// Its targets, if it is `reference` but for them.
    fn targets_as(&self, reference: &Self) -> Option<Vec<usize>> {
        if self.shape == reference.shape {
            return Some(self.targets.clone());
        }
        let stem = reference.shape.strip_suffix(" ·")?;
        (self.shape.rsplit_once(' ')?.0 == stem).then_some(vec![self.number()?])
    }
}

impl Slip {
    /// Whether it can be seen to change nothing: it is in dead code, or reserves more room.
    pub(super) fn is_harmless(&self, given: &Plain, reference: &Plain) -> bool {
        match (&given.operations[self.given.clone()], &reference.operations[self.reference.clone()])
        {
            _ if self.kind == Kind::Target => false,
            (
                [a @ Operation { role: Role::Reserves(more), .. }],
                [b @ Operation { role: Role::Reserves(less), .. }],
            ) => a.mnemonic() == b.mnemonic() && more > less,
            // A function that nobody calls is still part of the task.
            _ if self.reference.len() > 1 => false,
            _ => given.is_idle(&self.given) && reference.is_idle(&self.reference),
        }
    }

    /// Whether it is about how much room is reserved.
    pub(super) fn reserves(&self, given: &Plain) -> bool {
        matches!(given.operations[self.given.clone()], [Operation { role: Role::Reserves(_), .. }])
    }
}

/// The slips in the order of the code. One that only moves later targets counts once.
pub(super) fn slips(given: &Plain, reference: &Plain) -> Vec<Slip> {
    let (a, b) = (&given.operations, &reference.operations);
    let pairs = pairs(given, reference);
    let mut slips = Vec::new();
    let mut next = (0, 0);
    for &(i, j) in pairs.iter().chain([&(a.len(), b.len())]) {
        if next != (i, j) {
            slips.push(Slip { given: next.0..i, reference: next.1..j, kind: Kind::Code });
        }
        next = (i + 1, j + 1);
    }
    slips.dedup_by(|second, first| {
        let is_moved = |from: &Slip, to: &Slip| {
            from.given.is_empty()
                && to.reference.is_empty()
                && reference.shapes(from.reference.clone()) == given.shapes(to.given.clone())
        };
        let moved = is_moved(first, second) || is_moved(second, first);
        if moved {
            (first.given.end, first.reference.end) = (second.given.end, second.reference.end);
            first.kind = Kind::Order;
        }
        moved
    });

    // A target is right if as many paired operations lie before it on both sides.
    let here = |target| given.index(target).map(|at| pairs.partition_point(|pair| pair.0 < at));
    let there =
        |target| reference.index(target).map(|at| pairs.partition_point(|pair| pair.1 < at));
    for &(i, j) in &pairs {
        let targets = a[i].targets_as(&b[j]).unwrap_or_default();
        if !targets.into_iter().map(here).eq(b[j].targets.iter().copied().map(there)) {
            slips.push(Slip { given: i..i + 1, reference: j..j + 1, kind: Kind::Target });
        }
    }
    sort_by_key(&mut slips, |slip| slip.given.start);
    slips
}

/// The operations that are the same on both sides, but for their targets.
fn pairs(given: &Plain, reference: &Plain) -> Vec<(usize, usize)> {
    let (a, b) = (&given.operations, &reference.operations);
    let fits = |(i, j): &(usize, usize)| a[*i].targets_as(&b[*j]).is_some();
    let from_the_ends = |given: Range<usize>, reference: Range<usize>| {
        let mut pairs = Vec::from_iter(given.clone().zip(reference.clone()).take_while(fits));
        let rest = given.skip(pairs.len()).rev().zip(reference.skip(pairs.len()).rev());
        pairs.extend(Vec::from_iter(rest.take_while(fits)).into_iter().rev());
        pairs
    };
    let ends = from_the_ends(0..a.len(), 0..b.len());
    if ends.len() + 1 >= a.len().max(b.len()) || a.len() + b.len() > MOST_ALIGNED {
        return ends;
    }
    let (ours, theirs) = (given.shapes(0..a.len()), reference.shapes(0..b.len()));
    let pieces = capture_diff_slices(Algorithm::Myers, &ours, &theirs).into_iter();
    let pieces = pieces.flat_map(|piece| match piece.as_tag_tuple() {
        (DiffTag::Equal | DiffTag::Replace, given, reference) => from_the_ends(given, reference),
        _ => Vec::new(),
    });
    pieces.collect()
}
