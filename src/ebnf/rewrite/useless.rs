//! Removes the rules that are in no sentence's derivation.

use super::productions::{Productions, Symbol};
use crate::base::{Refusal, joined};

impl Productions<'_> {
    /// Which rules derive a sentence; or the empty one, if terminals do not count.
    pub(super) fn deriving(&self, terminals_count: bool) -> Vec<bool> {
        let count = self.sides.len();
        let (mut users, mut waiting, mut open) = (vec![Vec::new(); count], Vec::new(), Vec::new());
        for (rule, sides) in self.sides.iter().enumerate() {
            for side in sides {
                let mut missing = 0_usize;
                for symbol in side {
                    if let Symbol::Rule(used) = symbol {
                        users[*used].push((rule, waiting.len()));
                    }
                    missing += usize::from(!terminals_count || matches!(symbol, Symbol::Rule(_)));
                }
                waiting.push(missing);
                open.extend((missing == 0).then_some(rule));
            }
        }
        let mut derives = vec![false; count];
        while let Some(rule) = open.pop() {
            derives[rule] = true;
            for (user, side) in std::mem::take(&mut users[rule]) {
                waiting[side] -= 1;
                open.extend((waiting[side] == 0).then_some(user));
            }
        }
        derives
    }

    pub(super) fn remove_unproductive(&mut self) -> Result<(), Refusal> {
        let productive = self.deriving(true);
        if !productive[self.start] {
            let message = "the start derives no sentence, so no rule would be left";
            return Err(Refusal::new("empty-language", self.span(self.start), message));
        }
        let is_dead = |it: &Symbol| matches!(it, Symbol::Rule(rule) if !productive[*rule]);
        let (mut changed, mut dead) = (Vec::new(), vec![false; productive.len()]);
        for (rule, sides) in self.sides.iter_mut().enumerate() {
            let before = sides.len();
            for symbol in sides.iter().flatten().filter(|it| is_dead(it)) {
                if let Symbol::Rule(used) = symbol {
                    dead[*used] = true;
                }
            }
            sides.retain(|side| !side.iter().any(is_dead));
            dead[rule] |= before > 0 && sides.is_empty();
            changed.extend((sides.len() < before).then_some(rule));
        }
        self.removed("unproductive", (0..dead.len()).filter(|rule| dead[*rule]).collect(), changed)
    }

    pub(super) fn remove_unreachable(&mut self) -> Result<(), Refusal> {
        let (mut reached, mut open) =
            (vec![false; self.sides.len()], vec![Symbol::Rule(self.start)]);
        while let Some(symbol) = open.pop() {
            if let Symbol::Rule(rule) = symbol
                && !std::mem::replace(&mut reached[rule], true)
            {
                open.extend(self.sides[rule].iter().flatten());
            }
        }
        let is_lost = |rule: &usize| !reached[*rule] && !self.sides[*rule].is_empty();
        let lost = Vec::from_iter((0..reached.len()).filter(is_lost));
        lost.iter().for_each(|rule| self.sides[*rule].clear());
        self.removed("unreachable", lost, Vec::new())
    }

    fn removed(
        &mut self,
        why: &str,
        rules: Vec<usize>,
        changed: Vec<usize>,
    ) -> Result<(), Refusal> {
        if rules.is_empty() {
            return Ok(());
        }
        let names = joined(rules.into_iter().map(|rule| self.name(rule)), ", ");
        self.step(format!("Remove the {why} {names}"), changed)
    }
}
