//! The refusals that several languages have.

use crate::base::token::{Mistake, Token};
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

pub(super) fn unsupported(span: Span, language: &str, feature: &str) -> Refusal {
    Refusal::new("unsupported", span, format!("{language} does not have {feature}"))
}

pub(super) fn not_in_edition(span: Span, edition: &str, feature: &str) -> Refusal {
    Refusal::new("not-in-edition", span, format!("{edition} does not have {feature}"))
}

/// `2x` or `1.5`, for a lexer that ends a number at its last digit so that `1then` is two tokens.
pub(super) fn bad_number(m: &Mistake) -> Option<Refusal> {
    let near = Vec::from_iter(m.before.iter().rev().take(2).rev().chain(m.rest.first()));
    near.array_windows().find_map(|[(number, before), (next, span)]| {
        let (Token::Number(digits), true) = (number, before.end() == span.start()) else {
            return None;
        };
        let (digits, word) = (abridged(digits), abridged(next.word()));
        let message = match next {
            Token::Name(_) => format!("`{digits}{word}` is not a number"),
            Token::Unknown(".") => "a number has no decimal point".into(),
            _ => return None,
        };
        let refusal = Refusal::new("bad-number", before.to(*span), message);
        Some(refusal.help("numbers are decimal integers, and a product is written with `*`"))
    })
}
