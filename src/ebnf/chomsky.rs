//! The most restrictive Chomsky type that a grammar's rules have.

use super::conflicts::shortened;
use super::grammar::Expression::{Nonterminal, Terminal};
use super::grammar::{Grammar, Id};
use crate::base::{Span, sort_by_key};

/// A grammar's type, under the usual convention that types 2 and 3 allow ε-rules.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Chomsky {
    /// From 0 to 3.
    pub level: u8,
    /// The first rule that keeps it from the next type, and its place.
    pub decided_by: Option<(String, Span)>,
    /// Whether it has ε-rules, by which the lecture's literal definition would make it type 0.
    pub epsilon_matters: bool,
}

impl Grammar {
    /// Classifies the rules as they are written. Options, repetitions and groups count as type 2.
    pub fn chomsky(&self) -> Chomsky {
        let named = self.rules.iter().enumerate().map(|(number, rule)| (Err(number), rule.body));
        let all = named.chain(self.general.iter().map(|(left, body)| (Ok(*left), *body)));
        let mut productions: Vec<(Result<Id, usize>, Id)> = all
            .flat_map(|(left, body)| self.parts(body).iter().map(move |right| (left, *right)))
            .collect();
        sort_by_key(&mut productions, |(_, right)| self.nodes[*right].span.start());

        let shortest = super::shortest::Shortest::of(self, &self.users());
        let start_is_used = self.nodes.iter().any(|node| matches!(node.it, Nonterminal(0)));
        let length = |right: Id| {
            let of_factor = |factor: &Id| match self.nodes[*factor].it {
                Terminal(_) | Nonterminal(_) => 1,
                _ => usize::from(!shortest.is_nullable(*factor)),
            };
            self.parts(right).iter().map(of_factor).sum::<usize>()
        };
        let level = |&(left, right): &(Result<Id, usize>, Id)| {
            let shrinks = length(right) < left.map_or(1, |left| self.parts(left).len());
            let factors: Vec<_> =
                self.parts(right).iter().map(|factor| &self.nodes[*factor].it).collect();
            match (left, &factors[..]) {
                (Err(0), []) if !start_is_used => 3,
                _ if shrinks && !self.general.is_empty() => 0,
                (Ok(_), _) => 1,
                (_, [] | [Terminal(_)] | [Terminal(_), Nonterminal(_)]) => 3,
                _ => 2,
            }
        };
        let least = productions.iter().map(level).min().unwrap_or(3);
        let decided_by =
            productions.iter().find(|it| least < 3 && level(it) == least).map(|&(left, right)| {
                let left = left.map_or_else(|rule| self.name(rule), |left| self.show(left));
                (shortened(&format!("{left} = {}", self.show(right))), self.nodes[right].span)
            });
        let epsilon_matters = least > 0 && productions.iter().any(|(_, right)| length(*right) == 0);
        Chomsky { level: least, decided_by, epsilon_matters }
    }
}
