//! How Fun's evaluator states `ρ ⊢ e ⇓ v` for a derivation tree.

use super::{Arguments, Environment, Evaluator, Expression, Function, Operator, Value, rule};
use crate::base::{Node, Rule, Stop, Witness, mapping, subscripted};

impl<W: Witness> Evaluator<'_, '_, W> {
    /// Counts a step, and claims the expression.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn apply(
        &mut self,
        rule: Rule,
        e: &Node<Expression>,
        rho: &Environment,
    ) -> Result<(), Stop> {
        self.claim(rule, e, rho);
        self.run.apply(rule)
    }

    #[inline]
    pub(super) fn claim(&mut self, rule: Rule, e: &Node<Expression>, rho: &Environment) {
        self.witness.note(|proof| proof.given(subscripted('ρ', rho.number)));
        self.witness.claim(rule, e.span);
    }

    #[inline]
    pub(super) fn claim_chain(
        &mut self,
        e: &Node<Expression>,
        first: &Node<Expression>,
        rest: &[(Operator, Node<Expression>)],
        rho: &Environment,
    ) {
        self.witness.note(|proof| proof.given(subscripted('ρ', rho.number)));
        self.witness.claim_chain(rule::OPERATION, e.span, first.span, rest);
    }

    #[inline]
    pub(super) fn conclude(&mut self, depth: usize, value: &Value) {
        self.witness.note(|proof| proof.close(depth, &value.to_string()));
    }

    /// The environment of a call, with its number.
    #[inline]
    pub(super) fn environment<'e>(
        &mut self,
        function: &'e Function,
        arguments: Arguments<'e>,
    ) -> Environment<'e> {
        let mut number = 0;
        self.witness.note(|proof| {
            let mut shown = |at: usize| match arguments {
                Arguments::Values(first) => self.values[first + at].to_string(),
                Arguments::Delayed(all, rho) => {
                    let (span, mut e) = (all[at].span, proof.text(all[at].span));
                    // Two arguments that are cut short may look alike.
                    if e.contains('…') {
                        e = format!("{}: {e}", proof.tagged("e", vec![span.start(), span.end()]));
                    }
                    format!("⟨{e}, {}⟩", subscripted('ρ', rho.number))
                }
            };
            let entries =
                mapping(function.parameters.entries().iter().map(|(x, at)| (x, shown(*at))));
            number = proof.environment(entries);
        });
        Environment { function, arguments, number }
    }
}
