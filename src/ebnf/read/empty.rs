//! The spellings of the empty word.

use super::form::{Kind::*, Layout, Lexeme};
use crate::base::{Map, Set, abridged};

const SURE: &[&str] = &["ε", "ϵ", "ɛ", "Ɛ", "eps", "λ"];
/// These are the empty word if they are only whole alternatives, and not in a list of terminals.
const LIKELY: &[&str] = &[
    "empty", "EMPTY", "Empty", "lambda", "Lambda", "LAMBDA", "EPS", "є", "Є", "Λ", "nothing",
    "vazio", "vacio", "vacío", "rien", "vide", "vuoto",
];
/// Some files use these for it, and others as terminals. They must end several recursions.
const POSSIBLE: &[&str] =
    &["e", "E", "null", "NULL", "nil", "None", "#", "@", "$", "^", "~", "&", "_", "€", "∈", "∅"];

impl Layout<'_> {
    pub(super) fn mark_epsilon(&mut self) {
        let names = self.names();
        // In `λ x . e` it is the calculus's.
        for side in self.rules.iter_mut().map(|rule| &mut rule.right) {
            for at in 2..side.len() {
                if side[at - 2].is(Word, &["λ"])
                    && side[at - 1].is_name()
                    && [".", ":"].contains(&side[at].text)
                {
                    side[at - 2].kind = Token;
                }
            }
        }
        for it in self.right_sides_mut().filter(|it| it.is_name() && !names.contains(it.text)) {
            if SURE.contains(&it.text)
                || it.text.eq_ignore_ascii_case("epsilon")
                || it.kind == Angled && it.text.eq_ignore_ascii_case("empty")
            {
                it.kind = Epsilon;
            }
        }
        // The `!` of `!=` is no use of `!`.
        let is_sign = |it: &Lexeme| it.kind == Symbol && !"|()[]{};,.".contains(it.text);
        let pairs = self.rules.iter().flat_map(|rule| rule.right.windows(2));
        let glued = pairs.filter(|it| it.iter().all(is_sign) && it[0].touches(&it[1]));
        let glued = Set::from_iter(glued.flatten().map(|it| it.span.start()));
        let is_free = |it: &Lexeme| {
            matches!(it.kind, Word | Angled | Symbol)
                && !names.contains(it.text)
                && !glued.contains(&it.span.start())
        };
        let has_epsilon = self.right_sides().any(|it| it.kind == Epsilon);
        let recursive = self
            .rules
            .iter()
            .filter(|rule| rule.right.iter().any(|it| it.text == rule.left[0].text));
        let recursive = Set::from_iter(recursive.map(|rule| rule.left[0].text));
        // How often each is a whole alternative, ends a recursion, and stands beside a nonterminal.
        let (mut alone, mut ends, mut beside) =
            (Map::<_, usize>::default(), Map::<_, usize>::default(), Set::default());
        let is_nonterminal = |it: &Lexeme| it.is_name() && names.contains(it.text);
        let inner = self.rules.iter().filter(|rule| rule.right.iter().any(is_nonterminal));
        let inner = Set::from_iter(inner.map(|rule| rule.left[0].text));
        for rule in &self.rules {
            for alternative in rule.right.split(|it| it.is(Symbol, &["|"])) {
                if let [it] = alternative
                    && is_free(it)
                {
                    let name = rule.left[0].text;
                    *alone.entry(it.text).or_default() += 1;
                    *ends.entry(it.text).or_default() += usize::from(recursive.contains(name));
                    beside.extend((inner.contains(name) && it.kind != Angled).then_some(it.text));
                }
            }
        }
        // Among terminals such as `d` or `aSb`, `e` is one more letter.
        let has_letters = names.iter().any(|name| name.len() == 1)
            || self.right_sides().any(|it| {
                it.kind == Word && is_free(it) && it.text.len() == 1 && !"eE".contains(it.text)
            });
        let has_d = self.right_sides().any(|it| {
            is_free(it) && it.text.contains(['d', 'D']) && it.text != "id" && it.text.len() < 4
        });
        let quotes = self.right_sides().any(|it| it.kind == Quoted);
        let alternatives = self.rules.iter().filter(|rule| recursive.contains(rule.left[0].text));
        let mut alternatives =
            alternatives.flat_map(|rule| rule.right.split(|it| it.is(Symbol, &["|"])));
        let is_quoted = |it: &&[Lexeme]| matches!(it, [it] if it.is(Quoted, SURE) || it.is(Quoted, &["epsilon", "E"]));
        if let Some(&[it]) = alternatives.find(is_quoted).filter(|_| !has_epsilon) {
            self.remark(
                it.span,
                format!(
                    "`{}` is read as a terminal; the empty word is `ε`, without quotes",
                    it.text
                ),
            );
        }
        // Any odd character will do, or a name that says so, if it is used as the empty word is.
        let is_named =
            |text: &str| ["empty", "epsilon"].iter().any(|it| text.to_lowercase().contains(it));
        let is_odd = |text: &&str| {
            (is_named(text) || *text == "!" || !text.is_ascii() && text.chars().count() == 1)
                && alone[text] > 2
        };
        let mut odd = Vec::from_iter(alone.keys().copied().filter(is_odd));
        odd.retain(|it| !LIKELY.contains(it) && !POSSIBLE.contains(it));
        odd.sort_unstable_by_key(|it| (std::cmp::Reverse(alone[it]), *it));
        // Whatever else only ends recursions may be the empty word too.
        let mut uses = Map::<_, usize>::default();
        self.right_sides()
            .filter(|it| is_free(it))
            .for_each(|it| *uses.entry(it.text).or_default() += 1);
        let is_suspect = |it: &&Lexeme| {
            is_free(it)
                && ends.get(it.text).is_some_and(|ends| {
                    *ends > 0 && is_named(it.text)
                        || *ends > 1 && (it.kind == Symbol || uses[it.text] > 2)
                })
                && alone[it.text] == uses[it.text]
        };
        let suspect = self.right_sides().find(is_suspect).copied().filter(|_| !has_epsilon);
        for &text in LIKELY.iter().chain(POSSIBLE).chain(odd.first()) {
            let is_it = |it: &Lexeme| is_free(it) && it.text == text;
            let Some(span) = self.right_sides().find(|it| is_it(it)).map(|it| it.span) else {
                continue;
            };
            let count = self.right_sides().filter(|it| is_it(it)).count();
            let is_alone = alone.get(text) == Some(&count) && !has_epsilon;
            let ends = ends.get(text).copied().unwrap_or(0);
            let is_empty = match text {
                "e" | "E" if !has_letters => {
                    beside.contains(text) && (count > 1 || ends > 0 || quotes)
                }
                "e" | "E" => ends > 1 && !has_d,
                _ if LIKELY.contains(&text) => count > 1 || beside.contains(text),
                _ => ends > 1 || ends > 0 && count > 2,
            };
            if is_alone && is_empty {
                self.right_sides_mut().filter(|it| is_it(it)).for_each(|it| it.kind = Epsilon);
                self.remark(
                    span,
                    format!("`{text}` is read as the empty word; quote it if it is a terminal"),
                );
                let is_twin = |it: &&Lexeme| is_free(it) && it.text.eq_ignore_ascii_case(text);
                let twin = self.right_sides().find(is_twin).filter(|_| text.len() > 1);
                if let Some(&Lexeme { span, text: twin, .. }) = twin {
                    self.remark(span, format!("`{twin}` is read as a terminal, unlike `{text}`"));
                }
            } else if LIKELY.contains(&text) || is_alone && (count > 1 || ends > 0) {
                self.remark(span, format!("`{text}` is read as a terminal; the empty word is `ε`"));
            }
        }
        if let Some(Lexeme { span, text, .. }) = suspect
            && self.right_sides().all(|it| it.kind != Epsilon)
        {
            self.remark(
                span,
                format!("`{}` is read as a terminal; the empty word is `ε`", abridged(text)),
            );
        }
    }
}
