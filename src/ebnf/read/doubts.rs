//! What a file that quotes its terminals may mean by notation that is not read.

use super::brackets::is_repeated;
use super::form::{Kind::*, Layout, Lexeme};
use crate::base::{Refusal, abridged};

impl Layout<'_> {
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
                    let message =
                        format!("`{}` looks like a macro, which is not read", abridged(name.text));
                    return Err(Refusal::syntax(name.span, message).help(
                        "write out what it stands for, such as `x { \",\" x }`; or quote the brackets if they are terminals",
                    ));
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
}
