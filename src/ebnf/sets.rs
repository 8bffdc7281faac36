//! First and follow of every expression, as the least solution of a graph of inclusions.

use std::rc::Rc;

use petgraph::graph::{DiGraph, NodeIndex};

use super::grammar::{Expression, Grammar, Id};
use super::shortest::Shortest;
use crate::base::{Name, Refusal, Span};

/// The members of all sets together. They can grow with the square of the grammar.
const MOST_MEMBERS: usize = 50_000_000;

/// Terminals in ascending order. The number after the last terminal is the end of the input.
pub(super) type Terminals = Rc<[u32]>;

pub(super) struct Sets<'g> {
    pub grammar: &'g Grammar,
    pub users: Vec<Vec<(Id, usize)>>,
    pub shortest: Shortest,
    pub reachable: Vec<bool>,
    /// Whether an expression can start with itself.
    pub left_recursive: Vec<bool>,
    /// First of expression `id` is at `id`, and its follow at `id + count`.
    solution: Vec<Terminals>,
}

impl<'g> Sets<'g> {
    pub(super) fn of(grammar: &'g Grammar) -> Result<Self, Refusal> {
        let (count, users) = (grammar.nodes.len(), grammar.users());
        let (shortest, reachable) = (Shortest::of(grammar, &users), reachable(grammar));
        let (first, follow) = (|id: Id| id, |id: Id| id + count);

        // An edge from a set to another says that it includes the other.
        let mut graph = DiGraph::<(), ()>::with_capacity(2 * count, 3 * count);
        (0..2 * count).for_each(|_| _ = graph.add_node(()));
        let mut includes =
            |set, subset| _ = graph.add_edge(NodeIndex::new(set), NodeIndex::new(subset), ());
        let mut solution: Vec<Terminals> = vec![Rc::from([]); 2 * count];
        solution[follow(grammar.start())] = Rc::new([grammar.terminals.len() as u32]);
        for id in 0..count {
            let (parts, is_sequence) = (grammar.parts(id), grammar.is_sequence(id));
            if let Expression::Terminal(terminal) = grammar.nodes[id].it {
                solution[first(id)] = Rc::new([terminal as u32]);
            }
            let solid = parts.iter().position(|part| is_sequence && !shortest.is_nullable(*part));
            parts
                .iter()
                .take(solid.map_or(parts.len(), |at| at + 1))
                .for_each(|part| includes(first(id), first(*part)));

            for (at, &part) in parts.iter().enumerate().filter(|_| reachable[id]) {
                match parts.get(at + 1).filter(|_| is_sequence) {
                    None => includes(follow(part), follow(id)),
                    Some(&next) => {
                        includes(follow(part), first(next));
                        if shortest.is_nullable(next) {
                            includes(follow(part), follow(next));
                        }
                    }
                }
                if let Expression::Repetition(_) = grammar.nodes[id].it {
                    includes(follow(part), first(part));
                }
            }
        }

        // The sets on a cycle are equal, and each component comes after those that it includes.
        let (mut left_recursive, mut members) = (vec![false; count], 0);
        for component in petgraph::algo::kosaraju_scc(&graph) {
            let sources = component.iter().flat_map(|set| graph.neighbors(*set).chain([*set]));
            let union = union(sources.map(|set| &solution[set.index()]), &mut members);
            if members > MOST_MEMBERS {
                return Err(too_large());
            }
            for set in &component {
                solution[set.index()] = Rc::clone(&union);
                if let Some(flag) = left_recursive.get_mut(set.index()) {
                    *flag = component.len() > 1;
                }
            }
        }
        Ok(Self { grammar, users, shortest, reachable, left_recursive, solution })
    }

    /// The terminals of a set, without the end of the input.
    pub(super) fn names(&self, set: &[u32]) -> Vec<Name> {
        set.iter().filter_map(|t| self.grammar.terminals.get(*t as usize).cloned()).collect()
    }

    pub(super) fn first(&self, id: Id) -> &[u32] {
        &self.solution[id]
    }

    pub(super) fn follow(&self, id: Id) -> &[u32] {
        &self.solution[id + self.grammar.nodes.len()]
    }

    /// Refuses a grammar whose sets, written out for each expression, would be too many.
    pub(super) fn check_size(&self) -> Result<(), Refusal> {
        let members: usize = self.solution.iter().map(|set| set.len()).sum();
        if members > 8 * MOST_MEMBERS { Err(too_large()) } else { Ok(()) }
    }
}

pub(super) fn too_large() -> Refusal {
    Refusal::new(
        "too-large",
        Span::default(),
        "the first and follow sets of this grammar are too large",
    )
}

/// Shares the largest set if the others add nothing, which is the usual case.
fn union<'a>(sets: impl Iterator<Item = &'a Terminals>, work: &mut usize) -> Terminals {
    let mut sets: Vec<_> = sets.collect();
    sets.sort_unstable_by_key(|set| (set.len(), set.as_ptr()));
    sets.dedup_by_key(|set| set.as_ptr());
    let Some(largest) = sets.pop() else { return Rc::new([]) };
    *work += sets.iter().map(|set| set.len()).sum::<usize>();
    if *work > MOST_MEMBERS {
        return Rc::clone(largest);
    }
    let mut all: Vec<u32> = sets
        .iter()
        .flat_map(|set| set.iter().copied())
        .filter(|t| largest.binary_search(t).is_err())
        .collect();
    if all.is_empty() {
        return Rc::clone(largest);
    }
    *work += largest.len();
    all.extend_from_slice(largest);
    all.sort();
    all.dedup();
    all.into()
}

pub(super) fn reachable(grammar: &Grammar) -> Vec<bool> {
    let (mut reachable, mut open) = (vec![false; grammar.nodes.len()], vec![grammar.start()]);
    while let Some(id) = open.pop() {
        if !std::mem::replace(&mut reachable[id], true) {
            open.extend(grammar.parts(id));
        }
    }
    reachable
}
