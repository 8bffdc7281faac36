//! The shortest sentence of each expression, which also tells what is nullable or unproductive.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::grammar::{Expression, Grammar, Id};

pub(super) struct Shortest {
    /// `None` if an expression derives no sentence.
    pub length: Vec<Option<u64>>,
    /// For a choice, an alternative with that length whose derivation does not lead back to it.
    pub best: Vec<Id>,
}

impl Shortest {
    /// Knuth's generalisation of Dijkstra's algorithm.
    pub(super) fn of(grammar: &Grammar, users: &[Vec<(Id, usize)>]) -> Self {
        let count = grammar.nodes.len();
        let mut it = Self { length: vec![None; count], best: vec![0; count] };
        let mut waiting: Vec<(usize, u64)> =
            (0..count).map(|id| (grammar.parts(id).len(), 0)).collect();
        let known = (0..count).filter_map(|id| match &grammar.nodes[id].it {
            Expression::Terminal(_) => Some(Reverse((1, id, id))),
            Expression::Option(_) | Expression::Repetition(_) => Some(Reverse((0, id, id))),
            Expression::Sequence(factors) if factors.is_empty() => Some(Reverse((0, id, id))),
            _ => None,
        });
        let mut queue: BinaryHeap<_> = known.collect();
        while let Some(Reverse((length, id, by))) = queue.pop() {
            if it.length[id].is_some() {
                continue;
            }
            (it.length[id], it.best[id]) = (Some(length), by);
            for &(user, _) in &users[id] {
                let (left, sum) = &mut waiting[user];
                (*left, *sum) = (*left - 1, sum.saturating_add(length));
                if !grammar.is_sequence(user) {
                    queue.push(Reverse((length, user, id)));
                } else if *left == 0 {
                    queue.push(Reverse((*sum, user, id)));
                }
            }
        }
        it
    }

    pub(super) fn is_nullable(&self, id: Id) -> bool {
        self.length[id] == Some(0)
    }

    /// The terminals of the shortest sentence of `parts`, from the last to the first.
    pub(super) fn backwards<'g>(
        &'g self,
        grammar: &'g Grammar,
        parts: &[Id],
    ) -> impl Iterator<Item = usize> + use<'g> {
        let mut open = parts.to_vec();
        std::iter::from_fn(move || {
            loop {
                let id = open.pop()?;
                match &grammar.nodes[id].it {
                    _ if self.length[id].is_none_or(|length| length == 0) => {}
                    Expression::Terminal(terminal) => return Some(*terminal),
                    Expression::Sequence(factors) => open.extend(factors),
                    _ => open.push(self.best[id]),
                }
            }
        })
    }
}
