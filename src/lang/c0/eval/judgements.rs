//! How C0's evaluator states `σ ⊢ s ⇓ σ′` for a derivation tree.

use super::{Block, Evaluator, Statement, rule};
use crate::base::{Int, Names, Node, Proof, Rule, Run, Stop, Witness, mapping};

impl<W: Witness> Evaluator<'_, W> {
    /// Counts a step, and claims the statement in the present state.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn apply(&mut self, rule: Rule, stat: &Node<Statement>) -> Result<(), Stop> {
        self.claim(rule, |proof| proof.text(stat.span));
        self.run.apply(rule)
    }

    pub(super) fn claim_block(&mut self, block: &Block) {
        self.claim(rule::COMPOUND, |proof| match &block.statements {
            Some(statements) => format!("{{ {} }}", proof.text(statements.span)),
            None => "{ }".into(),
        });
    }

    #[inline]
    fn claim(&mut self, rule: Rule, phrase: impl FnOnce(&Proof) -> String) {
        self.witness.note(|proof| {
            let sigma = state(proof, &self.values, &self.run);
            proof.given(sigma);
            proof.claim(rule, phrase(proof));
        });
    }

    /// The statement at this depth ends in the present state.
    #[inline]
    pub(super) fn conclude(&mut self, depth: usize) {
        self.witness.note(|proof| {
            let sigma = state(proof, &self.values, &self.run);
            proof.close(depth, &sigma);
        });
    }
}

fn state(proof: &mut Proof, values: &Names<Option<Int>>, run: &Run) -> String {
    proof.spend(values.entries().len());
    let h = values.entries().iter().filter_map(|(id, value)| Some((id, value.as_ref()?)));
    proof.state(mapping(h), run)
}
