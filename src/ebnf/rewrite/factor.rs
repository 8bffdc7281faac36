//! Left factoring: `A → α β | α γ` becomes `A → α A'` and `A' → β | γ`.

use super::productions::{Productions, Side, Symbol};
use crate::base::{Map, Refusal};

impl Productions<'_> {
    pub(super) fn factor(&mut self) -> Result<(), Refusal> {
        // The helpers come last, and get their turn.
        let mut rule = 0;
        while rule < self.sides.len() {
            let before = self.sides[rule].len();
            self.set(rule, self.sides[rule].clone());
            if self.sides[rule].len() < before {
                self.step(
                    format!("Drop the repeated alternatives of {}", self.name(rule)),
                    [rule],
                )?;
            }
            while let Some(group) = self.alike(rule) {
                self.factor_out(rule, &group)?;
            }
            rule += 1;
        }
        Ok(())
    }

    /// The first alternatives that start with the same symbol.
    fn alike(&self, rule: usize) -> Option<Vec<usize>> {
        let mut groups = Map::<_, Vec<usize>>::default();
        for (at, side) in self.sides[rule].iter().enumerate() {
            groups.entry(side.first()).or_default().push(at);
        }
        groups.into_values().filter(|group| group.len() > 1).min()
    }

    fn factor_out(&mut self, rule: usize, group: &[usize]) -> Result<(), Refusal> {
        let (helper, sides) = (self.helper(rule), std::mem::take(&mut self.sides[rule]));
        let first = &sides[group[0]];
        let shared = |at: &usize| first.iter().zip(&sides[*at]).take_while(|(a, b)| a == b).count();
        let prefix: Side = first[..group.iter().map(shared).min().unwrap_or(0)].to_vec();
        for (at, side) in sides.into_iter().enumerate() {
            let Ok(place) = group.binary_search(&at) else {
                self.sides[rule].push(side);
                continue;
            };
            self.sides[helper].push(side[prefix.len()..].to_vec());
            if place == 0 {
                self.sides[rule].push([&prefix[..], &[Symbol::Rule(helper)]].concat());
            }
        }
        self.step(
            format!("Factor {} out of {}", self.show(&prefix), self.name(rule)),
            [rule, helper],
        )
    }
}
