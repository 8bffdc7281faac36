//! Replaces each option, repetition and group by a nonterminal of its own.

use super::grammar::{Expression::*, Grammar, Id, Rule};
use crate::base::{Name, Refusal, Set};

crate::base::editions! {
    /// How `{α}` is rewritten.
    Recursion {
        /// `N → ε | N α`, as in the lecture. The result is never LL(1).
        Left = "left",
        /// `N → ε | α N`, which keeps a grammar LL(1).
        Right = "right",
    }
}

impl Grammar {
    /// A grammar of the same language without brackets. The helpers of rule `A` are `A_1`, `A_2`, …,
    /// and come after all the original rules.
    pub fn bnf(&self, recursion: Recursion) -> Result<Self, Refusal> {
        self.context_free()?;
        let mut bnf = self.clone();
        bnf.remarks.clear();
        let mut taken: Set<Name> = self.rules.iter().map(|rule| rule.name.it.clone()).collect();
        for rule in &self.rules {
            let mut names = (1..).map(|n| Name::from(format!("{}_{n}", rule.name.it)));
            let mut open = vec![rule.body];
            while let Some(id) = open.pop() {
                if let Group(choice) | Option(choice) | Repetition(choice) = self.nodes[id].it {
                    let name = names.find(|name| taken.insert(name.clone())).unwrap_or_default();
                    bnf.replace(id, choice, name, recursion);
                }
                if !matches!(self.nodes[id].it, Nonterminal(_)) {
                    open.extend(self.parts(id).iter().rev());
                }
            }
        }
        Ok(bnf)
    }

    /// Makes the `choice` in the brackets `id` the body of a new rule.
    fn replace(&mut self, id: Id, choice: Id, name: Name, recursion: Recursion) {
        let (span, helper) = (self.nodes[id].span, Nonterminal(self.rules.len()));
        self.rules.push(Rule { name: span.holds(name), body: choice });
        let brackets = std::mem::replace(&mut self.nodes[id].it, helper.clone());
        let mut alternatives = self.parts(choice).to_vec();
        for &alternative in alternatives.iter().filter(|_| matches!(brackets, Repetition(_))) {
            let again = self.add(span, helper.clone());
            if let Sequence(factors) = &mut self.nodes[alternative].it {
                factors.insert(if recursion == Recursion::Left { 0 } else { factors.len() }, again);
            }
        }
        if !matches!(brackets, Group(_)) {
            alternatives.insert(0, self.add(span, Sequence(Vec::new())));
        }
        self.nodes[choice].it = Choice(alternatives);
    }
}
