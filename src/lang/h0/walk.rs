//! Visits the parts of a syntax tree.

use super::ast::*;
use crate::base::grow;
use crate::lang::arithmetic::{self, Sum};

/// Visits the terms of a sum at any depth. It serves C0's expressions too.
pub(super) fn each_term<O>(e: &Sum<O>, visit: &mut dyn FnMut(&arithmetic::Term<O>)) {
    for term in [&e.first].into_iter().chain(e.rest.iter().map(|(_, term)| term)) {
        visit(term);
        for factor in factors(term) {
            if let arithmetic::Factor::Parenthesised(inner) = factor {
                grow(|| each_term(inner, visit));
            }
        }
    }
}

/// Visits the names in a factor, from left to right.
pub(super) fn each_name<O>(factor: &arithmetic::Factor<O>, visit: &mut dyn FnMut(&Ident)) {
    match factor {
        arithmetic::Factor::Ident(id) => visit(id),
        arithmetic::Factor::Number(_) => {}
        arithmetic::Factor::Parenthesised(e) => grow(|| each_name_in(e, visit)),
    }
}

/// The same for a sum.
pub(super) fn each_name_in<O>(e: &Sum<O>, visit: &mut dyn FnMut(&Ident)) {
    let terms = [&e.first].into_iter().chain(e.rest.iter().map(|(_, term)| term));
    terms.flat_map(|term| factors(term)).for_each(|factor| each_name(factor, visit));
}

fn factors<O>(term: &arithmetic::Term<O>) -> impl Iterator<Item = &arithmetic::Factor<O>> {
    [&term.first.it].into_iter().chain(term.rest.iter().map(|(_, factor)| &factor.it))
}

/// Puts `value(i)` for each `xi` in a factor.
fn substitute(factor: &mut Factor, value: &dyn Fn(usize) -> Factor) {
    match factor {
        Factor::Ident(xi) => *factor = value(index(xi)),
        Factor::Number(_) => {}
        Factor::Parenthesised(e) => grow(|| e.each_factor(|it| substitute(it, value))),
    }
}

impl Rhs {
    /// Visits this right-hand side, then those inside it.
    pub(super) fn each(&mut self, visit: &mut dyn FnMut(&mut Self)) {
        visit(self);
        if let Self::If(_, r1, r2) = self {
            grow(|| [r1, r2].into_iter().for_each(|r| r.each(visit)));
        }
    }

    /// The outermost expressions that stand directly in it. A bare argument is none.
    pub(super) fn expressions(&mut self) -> Vec<&mut Exp> {
        match self {
            Self::Result(e) => vec![e],
            Self::If(b, ..) => vec![&mut b.it.left, &mut b.it.right],
            Self::Call(_, arguments) => {
                let inside = arguments.iter_mut().filter_map(|it| match &mut it.it {
                    Factor::Parenthesised(e) => Some(&mut e.it),
                    _ => None,
                });
                inside.collect()
            }
        }
    }

    /// Puts `value(i)` for each `xi`.
    pub(super) fn substitute(&mut self, value: &dyn Fn(usize) -> Factor) {
        self.each(&mut |r| match r {
            Self::Call(_, arguments) => arguments.iter_mut().for_each(|it| substitute(it, value)),
            _ => {
                for e in r.expressions() {
                    e.each_factor(|it| substitute(it, value));
                }
            }
        });
    }

    fn divides(&self) -> bool {
        let divides = |e: &Exp| {
            let mut found = false;
            each_term(e, &mut |t| found |= t.rest.iter().any(|(op, _)| *op != Operator::Times));
            found
        };
        match self {
            Self::Result(e) => divides(e),
            Self::Call(_, arguments) => {
                arguments.iter().any(|it| matches!(&it.it, Factor::Parenthesised(e) if divides(e)))
            }
            Self::If(b, r1, r2) => {
                divides(&b.left) || divides(&b.right) || grow(|| r1.divides() || r2.divides())
            }
        }
    }
}

impl Program {
    /// Visits every right-hand side at any depth, and the call in `main`.
    pub(super) fn each_rhs(&mut self, visit: &mut dyn FnMut(&mut Rhs)) {
        let bodies = self.functions.iter_mut().map(|f| &mut f.it.rhs);
        bodies.chain(self.main.as_mut().map(|main| &mut main.call)).for_each(|r| r.each(visit));
    }

    /// Whether its meaning may depend on how a quotient is rounded.
    pub(super) fn divides(&self) -> bool {
        let bodies = self.functions.iter().map(|f| &f.rhs);
        bodies.chain(self.main.as_ref().map(|main| &main.call)).any(|r| r.divides())
    }
}
