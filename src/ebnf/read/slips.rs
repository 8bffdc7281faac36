//! Bare terminals that are more likely slips of the pen. These notes change no reading.

use super::form::{Kind::*, Layout, Lexeme};
use crate::base::{Map, Set, Span, abridged};
use crate::ebnf::TokenClass;

/// Whether a name starts with a capital, and whether it has small letters.
fn style(name: &str) -> (bool, bool) {
    (name.starts_with(char::is_uppercase), name.contains(char::is_lowercase))
}

/// A name in small letters, and a long one without each letter too. Near names share one of these.
fn variants(name: &str) -> Vec<String> {
    let name = name.to_lowercase();
    let letters =
        name.char_indices().filter(|it| it.1.is_alphabetic() && (6..40).contains(&name.len()));
    let shorter = letters.map(|(at, c)| [&name[..at], &name[at + c.len_utf8()..]].concat());
    [name.clone()].into_iter().chain(shorter).collect()
}

impl Layout<'_> {
    /// Words without a rule that are spelled almost like a rule's name, or in the style of all of them.
    pub(super) fn misspelt_names(&self) -> Vec<(Span, String)> {
        let (names, has_angles) = (self.names(), self.needs_angles());
        let is_use = |it: &&Lexeme| it.kind == Angled || it.kind == Word && !has_angles;
        let (mut used, mut free) = (Set::default(), Vec::<&Lexeme>::new());
        for it in self.right_sides().filter(is_use) {
            let is_word = it.text.starts_with(char::is_alphabetic);
            free.extend(
                (used.insert(it.text) && is_word && !names.contains(it.text)).then_some(it),
            );
        }
        let (mut styles, mut near, mut holds) =
            (Map::<_, usize>::default(), Map::default(), Set::default());
        free.iter().for_each(|it| *styles.entry(style(it.text)).or_default() += 1);
        for rule in self.rules.iter().filter(|it| it.left.len() == 1) {
            let name = rule.left[0].text;
            near.extend(variants(name).into_iter().map(|it| (it, name)));
            holds.extend(rule.right.iter().map(|it| (name, it.text)));
        }
        let start = self.rules[0].left[0].text;
        let has_style = style(start).0
            && self.bare
            && names.iter().all(|it| style(it).0)
            && self.rules.iter().all(|it| it.left.len() == 1);
        // Beside rules of one letter, a word in capitals is a token.
        let look = |name: &str| (style(name), name.len() > 2);
        let looks = Set::from_iter(names.iter().map(|it| look(it)));
        let (mut notes, mut styled) = (Vec::new(), Vec::new());
        for it in &free {
            // Many in one style are the file's tokens.
            let count = styles[&style(it.text)];
            let is_meant = |name: &&str| {
                let is_lost = *name != start && !used.contains(name);
                name.len() > 1
                    && !holds.contains(&(*name, it.text))
                    && style(name).0 == style(it.text).0
                    && (is_lost || count < 3)
            };
            let word = abridged(it.text);
            if let Some(name) =
                variants(it.text).iter().filter_map(|it| near.get(it).copied()).find(is_meant)
            {
                let message =
                    format!("`{word}` is read as a terminal; is `{}` meant?", abridged(name));
                notes.push((it.span, message));
            } else if has_style
                && it.kind == Word
                && looks.contains(&look(it.text))
                && (2 * count <= free.len() || count == 1)
                && TokenClass::of(it.text).is_none()
            {
                styled.push((it.span, format!("`{word}`")));
            }
        }
        notes.truncate(5);
        if let Some((span, _)) = styled.first() {
            let words = Vec::from_iter(styled.iter().take(12).map(|it| it.1.as_str())).join(", ");
            let more = if styled.len() > 12 { " and more" } else { "" };
            notes
                .push((*span, format!("named like a rule, but read as a terminal: {words}{more}")));
        }
        notes
    }

    /// Signs that may be an operator, the start of a comment, or a bar too many.
    pub(super) fn misplaced_signs(&self, text: &str) -> Vec<(Span, String)> {
        let (names, mut notes) = (self.names(), Vec::new());
        let has_operators = self.right_sides().any(|it| it.is(Meta, &["?", "*", "+"]));
        for side in self.rules.iter().map(|it| &it.right) {
            let is_bar = |it: &Lexeme| it.is(Meta, &["|"]);
            // A recursion needs its empty alternative, and a list of terminals seldom does.
            if side.first().is_some_and(|it| is_bar(it) && it.indent.is_none())
                && side.iter().filter(|it| is_bar(it)).count() > 1
                && !side.iter().any(|it| it.is_name() && names.contains(it.text))
            {
                notes.push((side[0].span, "an empty alternative is read before this bar".into()));
            }
            for at in (1..side.len()).filter(|at| side[*at].kind == Symbol) {
                let (before, it) = (&side[at - 1], &side[at]);
                let is_closed =
                    matches!(before.kind, Range(..)) || before.is(Meta, &[")", "]", "}"]);
                let is_last = side.get(at + 1).is_none_or(|it| it.is(Meta, &["|", ")", "]", "}"]));
                let is_operator = match before.touches(it) {
                    true if is_closed => has_operators || it.text.len() > 1,
                    true => has_operators && before.is_name() && it.text.len() > 1,
                    false => has_operators && (is_closed || before.is_name()) && is_last,
                };
                let after = &text[it.span.end()..];
                let word = after.strip_prefix(' ').unwrap_or(after);
                let is_comment = it.text.starts_with('#')
                    && !is_bar(before)
                    && !before.touches(it)
                    && word.chars().take(2).filter(|c| c.is_lowercase()).count() == 2
                    && side.get(at + 1).is_some_and(|next| {
                        !names.contains(next.text) || it.span.start() > before.span.end() + 1
                    });
                let doubt = match it.text.starts_with(['?', '*', '+']) && is_operator {
                    true => "not as an operator; that stands alone and directly after its factor",
                    false if is_comment => "as is what follows it; a comment starts with `//`",
                    false => continue,
                };
                notes.push((
                    it.span,
                    format!("`{}` is read as a terminal, {doubt}", abridged(it.text)),
                ));
            }
        }
        notes
    }
}
