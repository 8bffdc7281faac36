//! Removes left recursion by Paull's algorithm, as in Aho, Sethi and Ullman's book.

use petgraph::graph::{DiGraph, NodeIndex};

use super::productions::{Productions, Side, Symbol, Symbol::Rule};
use crate::base::{Refusal, Set, joined, sort_by};

impl Productions<'_> {
    pub(super) fn remove_left_recursion(&mut self) -> Result<(), Refusal> {
        if self.left_cycles().is_empty() {
            return Ok(());
        }
        // `A → A α` alone would leave a rule without alternatives.
        self.remove_unproductive()?;
        let before = self.clone();
        self.paull()?;
        // It is sure to work only without ε-rules and cycles, but mostly does with them.
        if !self.left_cycles().is_empty() {
            *self = before;
            self.remove_epsilon_rules()?;
            self.merge_cycles()?;
            self.paull()?;
        }
        Ok(())
    }

    /// The sets of rules that lead to each other through the `part` of their sides, each in order.
    fn cycles(&self, part: impl Fn(&Side) -> usize) -> Vec<Vec<usize>> {
        let mut graph = DiGraph::<(), ()>::new();
        self.sides.iter().for_each(|_| _ = graph.add_node(()));
        for (rule, sides) in self.sides.iter().enumerate() {
            for symbol in sides.iter().flat_map(|side| side.iter().take(part(side))) {
                if let Rule(used) = symbol {
                    graph.add_edge(NodeIndex::new(rule), NodeIndex::new(*used), ());
                }
            }
        }
        let mut cycles = petgraph::algo::kosaraju_scc(&graph);
        cycles.retain(|it| it.len() > 1 || graph.contains_edge(it[0], it[0]));
        cycles.iter_mut().for_each(|cycle| sort_by(cycle, Ord::cmp));
        sort_by(&mut cycles, Ord::cmp);
        cycles.into_iter().map(|cycle| cycle.into_iter().map(NodeIndex::index).collect()).collect()
    }

    fn left_cycles(&self) -> Vec<Vec<usize>> {
        let nullable = self.deriving(false);
        self.cycles(|side| 1 + side.iter().take_while(|it| is_among(it, &nullable)).count())
    }

    fn paull(&mut self) -> Result<(), Refusal> {
        for cycle in self.cycles(|_| 1) {
            for (at, &rule) in cycle.iter().enumerate() {
                let mut earlier = &cycle[..at];
                while let Some(next) = self.first_leading(rule, earlier) {
                    self.substitute(earlier[next], rule)?;
                    earlier = &earlier[next + 1..];
                }
                self.remove_direct(rule)?;
            }
        }
        Ok(())
    }

    /// The place of the first of `others` that a side of `rule` starts with.
    fn first_leading(&self, rule: usize, others: &[usize]) -> Option<usize> {
        let place = |side: &Side| match side.first() {
            Some(Rule(first)) => others.binary_search(first).ok(),
            _ => None,
        };
        self.sides[rule].iter().filter_map(place).min()
    }

    fn substitute(&mut self, inner: usize, rule: usize) -> Result<(), Refusal> {
        let (mut sides, starts) = (Vec::new(), self.sides[inner].clone());
        for side in std::mem::take(&mut self.sides[rule]) {
            if side.first() != Some(&Rule(inner)) {
                sides.push(side);
                continue;
            }
            for start in &starts {
                self.spend(start.len() + side.len(), rule)?;
                sides.push([start, &side[1..]].concat());
            }
        }
        self.set(rule, sides);
        self.step(
            format!("Substitute {} at the start of {}", self.name(inner), self.name(rule)),
            [rule],
        )
    }

    /// `A → A α | β` becomes `A → β A'` and `A' → α A' | ε`.
    fn remove_direct(&mut self, rule: usize) -> Result<(), Refusal> {
        let (mut loops, others): (Vec<_>, Vec<_>) = std::mem::take(&mut self.sides[rule])
            .into_iter()
            .partition(|it| it.first() == Some(&Rule(rule)));
        self.sides[rule] = others;
        if loops.is_empty() {
            return Ok(());
        }
        loops.retain(|side| side.len() > 1);
        let helper = (!loops.is_empty()).then(|| self.helper(rule));
        if let Some(helper) = helper {
            self.sides[rule].iter_mut().for_each(|side| side.push(Rule(helper)));
            let rounds = loops.iter().map(|side| [&side[1..], &[Rule(helper)]].concat());
            self.set(helper, rounds.chain([Vec::new()]).collect());
        }
        self.step(
            format!("Remove the left recursion of {}", self.name(rule)),
            [rule].into_iter().chain(helper),
        )
    }

    /// Each side is there with and without each nullable symbol. A new start keeps the empty word.
    fn remove_epsilon_rules(&mut self) -> Result<(), Refusal> {
        let (nullable, mut changed) = (self.deriving(false), Vec::new());
        for rule in 0..nullable.len() {
            let (before, mut sides) = (self.sides[rule].clone(), Vec::new());
            for side in &before {
                let mut variants = vec![Side::new()];
                for symbol in side {
                    let without =
                        if is_among(symbol, &nullable) { variants.clone() } else { Vec::new() };
                    self.spend(variants.len() + without.iter().map(Vec::len).sum::<usize>(), rule)?;
                    variants.iter_mut().for_each(|variant| variant.push(*symbol));
                    variants.extend(without);
                }
                sides.extend(variants.into_iter().filter(|it| !it.is_empty()));
            }
            self.set(rule, sides);
            changed.extend((self.sides[rule] != before).then_some(rule));
        }
        if nullable[self.start] {
            let start = self.helper(self.start);
            self.sides[start] = vec![vec![Rule(self.start)], Vec::new()];
            self.start = start;
            changed.insert(0, start);
        }
        if !changed.is_empty() {
            self.step("Remove the ε-rules, which hide left recursion".into(), changed)?;
        }
        self.remove_unproductive()
    }

    /// Rules that derive each other have one language, so the first gets all their other sides.
    fn merge_cycles(&mut self) -> Result<(), Refusal> {
        for cycle in self.cycles(|side| usize::from(side.len() == 1)) {
            let units: Set<Side> = cycle.iter().map(|rule| vec![Rule(*rule)]).collect();
            let all = cycle.iter().flat_map(|rule| {
                std::mem::replace(&mut self.sides[*rule], vec![vec![Rule(cycle[0])]])
            });
            let sides = all.filter(|side| !units.contains(side)).collect();
            self.set(cycle[0], sides);
            let names = joined(cycle.iter().map(|rule| self.name(*rule)), ", ");
            self.step(format!("Break the cycle of {names}"), cycle)?;
        }
        Ok(())
    }
}

fn is_among(symbol: &Symbol, rules: &[bool]) -> bool {
    matches!(symbol, Rule(rule) if rules[*rule])
}
