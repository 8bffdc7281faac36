//! The signs in a file that its reading is not what was meant.

use super::brackets::is_repeated;
use super::form::{Kind::*, Layout, Lexeme, RawRule};
use super::lines::lines;
use super::rules::DEFINERS;
use crate::base::{Map, Refusal, Set, abridged};
use crate::ebnf::grammar::{Grammar, Remark};
use crate::ebnf::shortest::Shortest;

pub(super) fn macro_refusal(name: &Lexeme) -> Refusal {
    let message = format!("`{}` looks like a macro, which is not read", abridged(name.text));
    Refusal::syntax(name.span, message).help(
        "write out what it stands for, such as `x { \",\" x }`; or quote the brackets if they are terminals",
    )
}

/// Points out a rule that derives no sentence, and not for want of another. With names of one
/// letter, it may be an exercise.
pub(super) fn remark_on_endless_rule(grammar: &mut Grammar) {
    let users = grammar.users();
    let shortest = Shortest::of(grammar, &users);
    let endless = || grammar.rules.iter().filter(|it| shortest.length[it.body].is_none());
    // Each takes with it those that need it, so the last one left needs none but its own cycle.
    let (mut seen, mut cause) = (vec![false; users.len()], None);
    for rule in endless().rev() {
        cause = if seen[rule.body] { cause } else { Some(rule) };
        let mut open = vec![rule.body];
        while let Some(id) = open.pop() {
            if shortest.length[id].is_none() && !std::mem::replace(&mut seen[id], true) {
                open.extend(users[id].iter().map(|it| it.0));
            }
        }
    }
    let has_long_names = endless().any(|rule| rule.name.len() > 2);
    if let Some(rule) = cause.filter(|_| has_long_names && grammar.general.is_empty()) {
        let message = format!(
            "as it is read, `{}` never ends; is a bar or an `ε` missing?",
            abridged(&rule.name)
        );
        grammar.remarks.push(Remark { span: rule.name.span, message });
    }
}

impl<'s> Layout<'s> {
    /// Refuses a sign that clings to a symbol in a file that quotes its punctuation. It is notation
    /// that is not read, such as a label or a separator.
    pub(super) fn check_signs(&self) -> Result<(), Refusal> {
        let is_quoted_sign =
            |it: &&Lexeme| it.kind == Quoted && !it.text.contains(char::is_alphanumeric);
        let quoted = self.right_sides().filter(is_quoted_sign).count();
        if quoted < 3 || quoted < 2 * self.right_sides().filter(|it| it.kind == Symbol).count() {
            return Ok(());
        }
        let names = self.names();
        let is_rule = |it: &Lexeme| it.kind == Angled || it.kind == Word && names.contains(it.text);
        let is_odd = |side: &[Lexeme], at: usize| {
            let before = side[..at].last().filter(|it| it.touches(&side[at]));
            let after = side.get(at + 1).filter(|it| side[at].touches(it));
            let is_label = before.is_some_and(|it| it.kind == Word)
                && after.is_some_and(|it| it.is_name() || it.kind == Quoted);
            // A rule whose sign is not taken for one.
            let is_head = at > 0
                && side[at - 1].is_name()
                && side[at - 1].indent == Some(0)
                && side[at].is(Symbol, DEFINERS);
            let clings = before.into_iter().chain(after).any(is_rule);
            side[at].kind == Symbol
                && !",;.()[]{}".contains(side[at].text)
                && (is_label || is_head || clings && !":=".contains(side[at].text))
        };
        let odd = |rule: &RawRule<'s>| {
            (0..rule.right.len())
                .find(|at| is_odd(&rule.right, *at))
                .map(|at| (rule.right[at], rule.right.get(at + 1).copied()))
        };
        let Some((sign, next)) = self.rules.iter().find_map(odd) else { return Ok(()) };
        if let Some(name) =
            next.filter(|it| sign.text == "<" && sign.touches(it) && it.kind == Word)
        {
            let message = format!("`<{}` has no `>`", abridged(name.text));
            return Err(Refusal::syntax(sign.span.to(name.span), message)
                .help("add it, or quote the `<` if it is a terminal"));
        }
        let message =
            format!("`{}` is not EBNF, and this file quotes its terminals", abridged(sign.text));
        Err(Refusal::syntax(sign.span, message)
            .help("remove or quote it; `--notation bnf` reads it as a terminal"))
    }

    /// Points out a terminal that is spelled almost like a rule that nothing uses.
    pub(super) fn remark_on_near_names(&mut self) {
        let plain = |name: &str| name.to_lowercase().replace(['_', '-', ' '], "");
        let has_angles = self.needs_angles();
        let is_use = |it: &&Lexeme| it.kind == Angled || it.kind == Word && !has_angles;
        let used = Set::from_iter(self.right_sides().filter(is_use).map(|it| it.text));
        let names = self
            .rules
            .iter()
            .map(|rule| rule.left[0])
            .filter(|it| it.kind == Angled || !has_angles);
        let is_lost =
            |it: &&str| it.len() > 2 && *it != self.rules[0].left[0].text && !used.contains(it);
        let lost =
            Map::from_iter(names.map(|it| it.text).filter(is_lost).map(|it| (plain(it), it)));
        let mut notes = Vec::new();
        for rule in self.rules.iter().filter(|_| !lost.is_empty()) {
            for it in rule.right.iter().filter(|it| it.kind == Word) {
                if let Some(name) =
                    lost.get(&plain(it.text)).filter(|name| **name != rule.left[0].text)
                {
                    let message = format!(
                        "`{}` is read as a terminal, and the rule for `{}` is not used",
                        abridged(it.text),
                        abridged(name)
                    );
                    notes.push((it.span, message));
                }
            }
        }
        notes.into_iter().take(10).for_each(|(span, message)| self.remark(span, message));
    }

    /// Refuses `list(x)` and `list<x>` if `list` has no rule, and the brackets would be of no use as a group.
    pub(super) fn check_macros(&self) -> Result<(), Refusal> {
        let names = self.names();
        let has_angles = self.rules.iter().any(|rule| rule.left[0].kind == Angled);
        for side in self.rules.iter().map(|rule| &rule.right) {
            for (at, pair) in side.windows(2).enumerate() {
                let (name, open) = (pair[0], pair[1]);
                let is_call = name.kind == Word
                    && name.text.contains(char::is_lowercase)
                    && !names.contains(name.text)
                    && name.touches(&open);
                let is_idle = || {
                    let close = (at + 2..side.len()).find(|at| side[*at].kind == Meta);
                    close.is_some_and(|at| side[at].text == ")" && !is_repeated(side, at))
                };
                let is_round = open.is(Meta, &["("]) && open.span.range().len() == 1;
                let is_angled = open.kind == Angled && !has_angles && !self.bare;
                if is_call && (is_angled || is_round && is_idle()) {
                    return Err(macro_refusal(&name));
                }
            }
        }
        Ok(())
    }

    /// Refuses `a & b` if the file would have quoted the terminal `&`.
    pub(super) fn check_intersections(&self) -> Result<(), Refusal> {
        let quoted = self.right_sides().filter(|it| it.kind == Quoted).count();
        let is_alone = self.right_sides().all(|it| it.kind != Symbol || "&,()".contains(it.text));
        let would_quote =
            self.right_sides().any(|it| it.is(Quoted, &["&"])) || is_alone && quoted > 3;
        let is_between = |it: &&[Lexeme]| {
            it[1].is(Symbol, &["&"]) && !it[0].is(Meta, &["|", "("]) && !it[2].is(Meta, &["|", ")"])
        };
        match self.rules.iter().flat_map(|rule| rule.right.windows(3)).find(is_between) {
            Some(it) if would_quote => {
                let message = "`&` looks like an intersection, which need not be context-free";
                Err(Refusal::syntax(it[1].span, message).help(
                    "write a rule for what both sides allow; or quote it if it is a terminal",
                ))
            }
            _ => Ok(()),
        }
    }

    /// Points out each sign without quotes, if they are few among quoted terminals or named ones.
    pub(super) fn remark_on_stray_signs(&mut self) {
        let quotes = self.right_sides().filter(|it| it.kind == Quoted).count();
        let signs = Vec::from_iter(self.right_sides().filter(|it| it.kind == Symbol).copied());
        if 2 * signs.len() < quotes || self.has_bracket_tokens() {
            let message = |it: &Lexeme| format!("`{}` is read as a terminal", abridged(it.text));
            self.remark_on_each(signs.iter().map(|it| (it.span, message(it))));
        }
    }

    /// `( sum )` as a whole alternative is more likely to hold terminals than to be a group.
    pub(super) fn remark_on_idle_groups(&mut self) {
        let is_idle = |it: &&[Lexeme]| matches!(it, [open, name, close] if open.is(Meta, &["("]) && name.is_name() && close.is(Meta, &[")"]));
        let mut all = self.rules.iter().flat_map(|it| it.right.split(|it| it.is(Meta, &["|"])));
        if let Some(span) = all.find(is_idle).map(|it| it[0].span)
            && !self.right_sides().any(|it| it.is(Quoted, &["("]))
        {
            self.remark(
                span,
                "these brackets are read as a group; quote them if they are terminals",
            );
        }
    }

    /// In BNF, points out what other notations read otherwise.
    pub(super) fn remark_on_doubts(&mut self, is_arrow: bool) {
        let is_choice =
            self.names().len() < self.rules.len() || self.right_sides().any(|it| it.text == "|");
        let (names, has_angles) = (self.names(), self.rules[0].left[0].kind == Angled);
        let has_epsilon = self.right_sides().any(|it| it.kind == Epsilon);
        let ends = self
            .rules
            .iter()
            .flat_map(|it| it.right.split(|it| it.is(Meta, &["|"])))
            .filter_map(<[_]>::last);
        let ends = Set::from_iter(ends.map(|it| it.span.start()));
        let is_starred = |pair: &[Lexeme], name: &str| {
            name.len() == 1 && pair[0].touches(&pair[1]) && ends.contains(&pair[1].span.start())
        };
        let doubtful = |pair: &[Lexeme]| {
            let reading = match (pair[0].kind, pair[0].text, pair[1].kind, pair[1].text) {
                (Word | Angled, _, Symbol, "->" | "→") if is_arrow => {
                    "is read as a terminal; a rule starts a line"
                }
                (Meta, "|", Meta, "|") if pair[0].touches(&pair[1]) => {
                    "makes an empty alternative; quote `||` if it is a terminal"
                }
                (Meta, "|", Meta, "|") if has_epsilon => {
                    "makes an empty alternative; quote it if it is a terminal"
                }
                (Word, name, Symbol, "?" | "*" | "+") if is_starred(pair, name) => {
                    "is read as a terminal; `(x)*` repeats a name of one letter"
                }
                (Symbol, "+" | "*", Symbol, "," | ";") if pair[0].touches(&pair[1]) => {
                    "is read as following the repetition, not as its separator"
                }
                (.., Symbol, ".." | "..." | "…") => {
                    "is read as a terminal, not as a range or \"and so on\""
                }
                (.., Symbol, "\"" | "'") => "is not closed on its line, and is read as a terminal",
                (.., Symbol, "/") if !is_choice => {
                    "is read as a terminal; `|` separates alternatives"
                }
                (Symbol, "<", Word, name)
                    if pair[0].touches(&pair[1]) && has_angles && names.contains(name) =>
                {
                    "has no `>`, so the `<` before it is read as a terminal"
                }
                (Word, "one", Word, "of") => {
                    "and the word before it are read as terminals; `|` separates alternatives"
                }
                _ => return None,
            };
            Some((pair[1].span, format!("`{}` {reading}", pair[1].text)))
        };
        let pairs = self.rules.iter().flat_map(|rule| rule.right.windows(2));
        let mut notes = Vec::from_iter(pairs.filter_map(doubtful));
        let is_aside = |line: &[Lexeme]| {
            let at = line.windows(2).position(|it| it[1].span.start() > it[0].span.end() + 7)? + 1;
            let words = Vec::from_iter(line[at..].iter().filter(|it| it.is_name()));
            let is_free = |it: &&Lexeme| it.kind == Word && !names.contains(it.text);
            (line.len() > at + 1
                && line[at].text != "|"
                && !words.is_empty()
                && words.iter().all(is_free))
            .then_some(line[at].span)
        };
        let asides = self.rules.iter().flat_map(|rule| lines(&rule.right)).filter_map(is_aside);
        let message = "these words are read as terminals; a comment starts with `//`";
        notes.extend(asides.map(|span| (span, message.into())));
        self.remark_on_each(notes.into_iter());
    }
}
