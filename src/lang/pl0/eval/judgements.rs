//! How PL/0's evaluator states `ρ, σ ⊢ s ⇓ σ′` for a derivation tree.

use indexmap::IndexMap;

use super::{Environment, Evaluator, Statement, rule};
use crate::base::{Evaluated, Node, Proof, Rule, Stop, Witness, locations, mapping, subscripted};

impl<W: Witness> Evaluator<'_, W> {
    /// Counts a step, and claims the statement in the present state.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn apply(
        &mut self,
        rule: Rule,
        s: &Node<Statement>,
        rho: &Environment,
    ) -> Result<(), Stop> {
        self.claim(rule, rho, |proof| proof.text(s.span));
        self.run.apply(rule)
    }

    /// Applies `READ` or `WRITE` to each item of its list. Several make a sequence.
    #[inline]
    pub(super) fn one_by_one<X>(
        &mut self,
        rule: Rule,
        s: &Node<Statement>,
        list: &[Node<X>],
        rho: &Environment,
        each: impl Fn(&mut Self, &Node<X>) -> Evaluated<()>,
    ) -> Evaluated<()> {
        if list.len() != 1 {
            self.claim(rule::SEQUENCE, rho, |proof| proof.text(s.span));
        }
        for x in list {
            let (depth, keyword) =
                (self.witness.depth(), if rule == rule::READ { "READ" } else { "WRITE" });
            self.claim(rule, rho, |proof| format!("{keyword} {}", proof.text(x.span)));
            self.run.apply(rule)?;
            each(self, x)?;
            self.conclude(depth);
        }
        Ok(())
    }

    #[inline]
    fn claim(&mut self, rule: Rule, rho: &Environment, phrase: impl FnOnce(&Proof) -> String) {
        self.witness.note(|proof| {
            let entries = rho.entries(proof);
            proof.spend(entries.len());
            // An inner declaration hides an outer one.
            let rho = proof.environment(mapping(IndexMap::<_, _>::from_iter(entries)));
            let sigma = proof.state(locations(&self.store), &self.run);
            proof.given(format!("{}, {sigma}", subscripted('ρ', rho)));
            proof.claim(rule, phrase(proof));
        });
    }

    /// The statement at this depth ends in the present state.
    #[inline]
    pub(super) fn conclude(&mut self, depth: usize) {
        self.witness.note(|proof| {
            let sigma = proof.state(locations(&self.store), &self.run);
            proof.close(depth, &sigma);
        });
    }
}
