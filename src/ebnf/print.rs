//! Wirth's notation.

use std::fmt;

use super::grammar::{Expression, Grammar, Id};
use crate::base::{EMPTY, grow, joined};

/// A terminal in quotes that can be read back.
pub(crate) fn quoted(terminal: &str) -> String {
    if terminal.contains('"') && !terminal.contains('\'') {
        return format!("'{terminal}'");
    }
    format!("\"{}\"", terminal.replace('"', "\"\""))
}

impl Grammar {
    /// A nonterminal, in angle brackets unless it is a plain word.
    pub(super) fn name(&self, rule: usize) -> String {
        let name = self.rules[rule].name.as_str();
        let is_word =
            name.trim_end_matches('\'').chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        match is_word && !name.starts_with('\'') && !matches!(name, "eps" | "epsilon") {
            true => name.into(),
            false
                if name.starts_with(|c: char| c.is_ascii_alphabetic())
                    && !name.contains(['|', '"']) =>
            {
                format!("<{name}>")
            }
            false => format!("⟨{name}⟩"),
        }
    }

    pub(super) fn show(&self, id: Id) -> String {
        let inner = |id: &Id| grow(|| self.show(*id));
        match &self.nodes[id].it {
            Expression::Terminal(terminal) => quoted(&self.terminals[*terminal]),
            Expression::Nonterminal(rule) => self.name(*rule),
            Expression::Sequence(factors) if factors.is_empty() => EMPTY.into(),
            Expression::Sequence(factors) => joined(factors.iter().map(inner), " "),
            Expression::Choice(alternatives) => joined(alternatives.iter().map(inner), " | "),
            Expression::Group(choice) => format!("( {} )", inner(choice)),
            Expression::Option(choice) => format!("[ {} ]", inner(choice)),
            Expression::Repetition(choice) => format!("{{ {} }}", inner(choice)),
        }
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rules =
            self.rules.iter().enumerate().map(|(number, rule)| (self.name(number), rule.body));
        let general = self.general.iter().map(|(left, body)| (self.show(*left), *body));
        rules
            .chain(general)
            .try_for_each(|(left, body)| writeln!(f, "{left} = {} .", self.show(body)))
    }
}
