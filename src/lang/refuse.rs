//! The refusals that several languages have.

use crate::base::{Name, Node, Refusal, Span, abridged};

pub(super) fn undeclared(name: &Node<Name>) -> Refusal {
    Refusal::new("undeclared-name", name.span, format!("`{}` is not declared", abridged(name)))
}

pub(super) fn duplicate(name: &Node<Name>) -> Refusal {
    Refusal::new("duplicate-name", name.span, format!("`{}` is declared twice", abridged(name)))
}

pub(super) fn wrong_arity(span: Span, name: &str, takes: usize, gets: usize) -> Refusal {
    let (name, takes) = (abridged(name), crate::base::counted(takes, "argument"));
    Refusal::new("wrong-arity", span, format!("`{name}` takes {takes}, but gets {gets}"))
}

pub(super) fn not_in_edition(span: Span, edition: &str, feature: &str) -> Refusal {
    Refusal::new("not-in-edition", span, format!("{edition} does not have {feature}"))
}
