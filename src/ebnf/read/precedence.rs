//! Some authors let `|` bind tighter than a sequence. That is never read so, but pointed out.

use super::form::{Kind::*, Layout, Lexeme};
use crate::ebnf::grammar::{Expression, Grammar, Id, Remark};

const MESSAGE: &str =
    "a bar next to this separates whole sequences; a choice inside a sequence needs `( )`";
const PAIRS: [[&str; 2]; 3] = [["(", ")"], ["[", "]"], ["{", "}"]];

/// Points out a bar that parts a bracket from its partner, as in `"{" a | b "}"`.
pub(super) fn remark_on_parted_brackets(grammar: &mut Grammar) {
    let is = |id: &&Id, text: &str| matches!(grammar.nodes[**id].it, Expression::Terminal(it) if grammar.terminals[it].as_str() == text);
    let mut spans = Vec::new();
    for node in &grammar.nodes {
        let Expression::Choice(alternatives) = &node.it else { continue };
        for [open, close] in PAIRS {
            let mut opener = None;
            for parts in alternatives.iter().map(|it| grammar.parts(*it)) {
                let count = |text| parts.iter().filter(|it| is(it, text)).count();
                if parts.len() > 1 && count(open) > count(close) {
                    opener = parts.iter().rfind(|it| is(it, open));
                } else if parts.len() > 1 && count(open) < count(close) {
                    spans.extend(opener.take().map(|it| grammar.nodes[*it].span));
                }
            }
        }
    }
    grammar.remarks.extend(spans.into_iter().map(|span| Remark { span, message: MESSAGE.into() }));
}

impl Layout<'_> {
    /// With ISO's commas, points out `"0x" | "0X", digits`, `"-", "a" | "b"` and `e, "{" | "do", s`.
    pub(super) fn remark_on_tight_bars(&mut self) {
        let is_bracket = |it: &Lexeme, side: usize| PAIRS.iter().any(|pair| pair[side] == it.text);
        let is_word = |it: &Lexeme| it.text.contains(char::is_alphanumeric);
        let mut notes = Vec::new();
        for side in self.rules.iter().map(|rule| &rule.right) {
            for (at, three) in side.windows(3).enumerate() {
                let [a, bar, b] = [three[0], three[1], three[2]];
                let is_joined = bar.is(Symbol, &["|"]) && bar.indent.or(b.indent).is_none();
                if !is_joined || a.kind != Quoted || b.kind != Quoted {
                    continue;
                }
                let (before, after) = (side[..at].last(), side.get(at + 3));
                let are_alike = is_word(&a) == is_word(&b);
                let is_comma = |it: Option<&Lexeme>| it.is_some_and(|it| it.is(Symbol, &[","]));
                let is_doubtful = match (is_comma(before), is_comma(after)) {
                    (true, _) if is_bracket(&a, 0) => true,
                    (true, false) => are_alike && !is_bracket(&a, 1) && a.text != ";",
                    (false, true) => {
                        let is_first = before.is_none_or(|it| it.is(Symbol, &["(", "[", "{"]));
                        is_first && are_alike && !is_bracket(&b, 0) && a.text != b.text
                    }
                    _ => false,
                };
                notes.extend(is_doubtful.then(|| (a.span, MESSAGE.into())));
            }
        }
        self.remark_on_each(notes.into_iter());
    }
}
