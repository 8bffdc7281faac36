//! How C1's evaluator states `ρ, σ ⊢ s ⇓ ρ′, σ′` for a derivation tree.

use std::fmt;

use super::{Argument, Evaluator, Location, Meaning, Parameter, Statement};
use crate::base::{Names, Node, Proof, Rule, Stop, Witness, locations, mapping, subscripted};

impl<W: Witness> Evaluator<'_, '_, W> {
    /// Counts a step, and claims the statement in the present environment and state.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn apply(&mut self, rule: Rule, stat: &Node<Statement>) -> Result<(), Stop> {
        self.claim(rule, |proof| proof.text(stat.span));
        self.run.apply(rule)
    }

    /// The same for `parameter ← e`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn pass(
        &mut self,
        rule: Rule,
        parameter: &Parameter,
        e: &Node<Argument>,
    ) -> Result<(), Stop> {
        self.claim(rule, |proof| match parameter {
            Parameter::Value(x) => format!("int {x} ← {}", proof.text(e.span)),
            Parameter::Reference(p) => format!("int *{p} ← {}", proof.text(e.span)),
        });
        self.run.apply(rule)
    }

    #[inline]
    pub(super) fn claim(&mut self, rule: Rule, phrase: impl FnOnce(&Proof) -> String) {
        self.present(|proof, rho, sigma| {
            proof.given(format!("{rho}, {sigma}"));
            proof.claim(rule, phrase(proof));
        });
    }

    #[inline]
    pub(super) fn passed(&mut self, depth: usize, meaning: &Meaning) {
        self.present(|proof, _, sigma| proof.close(depth, &format!("{meaning}, {sigma}")));
    }

    /// The statement at this depth ends in the present environment and state.
    #[inline]
    pub(super) fn conclude(&mut self, depth: usize) {
        self.present(|proof, rho, sigma| proof.close(depth, &format!("{rho}, {sigma}")));
    }

    #[inline]
    fn present(&mut self, what: impl FnOnce(&mut Proof, String, String)) {
        self.witness.note(|proof| {
            let rho = proof.environment(environment(&self.globals, &self.locals));
            let sigma = proof.state(locations(&self.store), &self.run);
            what(proof, subscripted('ρ', rho), sigma);
        });
    }
}

fn environment(globals: &Names<Meaning>, locals: &Names<Meaning>) -> String {
    let visible = globals.entries().iter().filter(|(id, _)| locals.get(id).is_none());
    mapping(visible.chain(locals.entries()).map(|(id, meaning)| (id, meaning)))
}

impl fmt::Display for Meaning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Constant(z) => write!(f, "const {z}"),
            Self::Variable(Location(at)) => write!(f, "var {}", subscripted('l', at + 1)),
            Self::Pointer(Location(at)) => write!(f, "ptr {}", subscripted('l', at + 1)),
        }
    }
}
