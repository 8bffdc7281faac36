//! How H0's evaluator states `ρ ⊢ r ⇓ z` for a derivation tree.

use super::{Evaluator, Ident, Rhs, rule, x};
use crate::base::{Int, Node, Proof, Rule, Stop, Witness, mapping, subscripted, tape};

impl<W: Witness> Evaluator<'_, '_, W> {
    /// Counts a step, and claims the right-hand side under the present values.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn apply(&mut self, rule: Rule, r: &Node<Rhs>) -> Result<(), Stop> {
        self.witness.note(|proof| {
            let rho = environment(proof, &self.values);
            proof.given(rho);
        });
        self.witness.claim(rule, r.span);
        self.run.apply(rule)
    }

    pub(super) fn claim_read(&mut self, xi: &Ident) {
        self.witness.note(|proof| {
            let rho = environment(proof, &self.values);
            proof.given(format!("{rho}, {}", tape(&self.run.inp)));
            proof.claim(rule::READ, format!("{xi} <- readLn …"));
        });
    }

    /// Each right-hand side is the last premise of the one before, so the result closes them all.
    pub(super) fn conclude(&mut self, z: &Int) {
        self.witness.note(|proof| proof.close(0, &z.to_string()));
    }
}

fn environment(proof: &mut Proof, values: &[Int]) -> String {
    subscripted('ρ', proof.environment(mapping((1..).map(x).zip(values))))
}
