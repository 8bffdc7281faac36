//! Wirth's notation.

use std::fmt;

use super::grammar::{Expression, Grammar, Id};
use super::tokens::{TokenClass, range_of};
use crate::base::{EMPTY, grow, joined};

/// A terminal in quotes that can be read back.
pub(crate) fn quoted(terminal: &str) -> String {
    let mut chars = terminal.chars().peekable();
    if let Some(c) = chars.peek().filter(|c| is_invisible(**c) && c.len_utf8() == terminal.len()) {
        return format!("#x{:X}", *c as u32);
    } else if range_of(terminal).is_some() {
        return terminal.into();
    }
    let quote = if terminal.contains('"') && !terminal.contains('\'') { '\'' } else { '"' };
    let mut text = String::from(quote);
    while let Some(c) = chars.next() {
        // A backslash needs another only where it would start an escape.
        let escapes =
            c == '\\' && chars.peek().is_none_or(|next| matches!(next, '\\' | '"' | '\''));
        text.extend((escapes || c == quote).then_some('\\').into_iter().chain([c]));
    }
    text.push(quote);
    text
}

/// Such a character would not survive being written and read.
pub(super) fn is_invisible(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}')
}

/// A nonterminal, in angle brackets unless it is a plain word.
pub(super) fn angled(name: &str) -> String {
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

impl Grammar {
    pub(super) fn name(&self, rule: usize) -> String {
        angled(&self.rules[rule].name)
    }

    /// In quotes, a name would lose the class that it has by itself.
    pub(super) fn show_terminal(&self, terminal: usize) -> String {
        let (name, class) = (&self.terminals[terminal], self.classes.get(&terminal).copied());
        if class.is_some() && class == TokenClass::of(name) {
            name.to_string()
        } else {
            quoted(name)
        }
    }

    pub(super) fn show(&self, id: Id) -> String {
        let inner = |id: &Id| grow(|| self.show(*id));
        match &self.nodes[id].it {
            Expression::Terminal(terminal) => self.show_terminal(*terminal),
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
