//! Which brackets without quotes only group, judged by what they hold and by what follows them.

use super::form::{Kind, Kind::*, Layout, Lexeme};
use super::rules::is_postfix;

/// The places of the pairs of brackets, inner ones first.
pub(super) fn pairs(side: &[Lexeme], kind: Kind, [open, close]: [&str; 2]) -> Vec<(usize, usize)> {
    let (mut opened, mut pairs) = (Vec::new(), Vec::new());
    for (at, it) in side.iter().enumerate() {
        if it.is(kind, &[open]) {
            opened.push(at);
        } else if it.is(kind, &[close]) {
            pairs.extend(opened.pop().map(|from| (from, at)));
        }
    }
    pairs
}

/// Whether `?`, `*` or `+` follows the lexeme at `at`.
pub(super) fn is_repeated(side: &[Lexeme], at: usize) -> bool {
    side.get(at + 1).is_some_and(|it| it.is(Meta, &["?", "*", "+"]))
}

impl Layout<'_> {
    /// `[ ]` before an operator only group. Who writes `[x]?` and no `( )` means the same by `[x | y]`.
    pub(super) fn mark_squares_as_groups(&mut self) {
        let is_round = |it: &Lexeme| it.is(Meta, &["("]) && it.span.range().len() == 1;
        let (mut plain, mut asks) = (Vec::new(), false);
        let mut has_options = self.right_sides().any(is_round);
        for (number, side) in self.rules.iter_mut().map(|rule| &mut rule.right).enumerate() {
            let bars = Vec::from_iter((0..side.len()).filter(|at| side[*at].is(Meta, &["|"])));
            for (from, to) in pairs(side, Meta, ["[", "]"]) {
                if is_repeated(side, to) {
                    asks |= side[to + 1].text != "*";
                    (side[from].text, side[to].text) = ("(", ")");
                } else if bars.get(bars.partition_point(|at| *at < from)).is_some_and(|at| *at < to)
                {
                    plain.push((number, from, to));
                } else {
                    has_options = true;
                }
            }
        }
        let Some(&(number, from, _)) = plain.first().filter(|_| asks) else { return };
        let span = self.rules[number].right[from].span;
        if has_options {
            return self
                .remark(span, "`[ ]` without an operator are read as options; a group is `( )`");
        }
        self.remark(span, "all `[ ]` are read as groups, since one has a `?` or `+`");
        for (number, from, to) in plain {
            let side = &mut self.rules[number].right;
            (side[from].text, side[to].text) = ("(", ")");
        }
    }

    /// Whether a token such as `LPAREN` stands for the terminal `(`.
    pub(super) fn has_bracket_tokens(&self) -> bool {
        let names = self.names();
        self.right_sides().filter(|it| it.is_name() && !names.contains(it.text)).any(|it| {
            let name = it.text.to_ascii_lowercase().replace(['_', '-'], "");
            ["lparen", "leftparen", "openparen"].iter().any(|token| name.contains(token))
        })
    }

    /// Round brackets are a group if an operator follows them, or if they hold a bar.
    pub(super) fn mark_groups(&mut self) {
        let mut first = None;
        for side in self.rules.iter_mut().map(|rule| &mut rule.right) {
            let (mut open, is_bar) = (Vec::new(), |it: &Lexeme| it.is(Meta, &["|"]));
            for at in 0..side.len() {
                if side[at].is(Symbol, &["("]) {
                    open.push((at, false));
                } else if let Some((_, has_bar)) = open.last_mut().filter(|_| is_bar(&side[at])) {
                    *has_bar = true;
                } else if side[at].is(Symbol, &[")"])
                    && let Some((from, has_bar)) = open.pop()
                {
                    let is_repeated = at + 1 < side.len()
                        && is_postfix(side, at + 1)
                        && side.get(at + 2).is_none_or(|next| {
                            !side[at + 1].touches(next)
                                || side[at + 1].text == "?" && !next.is_name()
                                || next.kind == Meta
                                || next.is(Symbol, &[")", "]", "}"])
                        });
                    let is_list =
                        at == from + 1 || is_bar(&side[from + 1]) || is_bar(&side[at - 1]);
                    if (has_bar || is_repeated) && !is_list {
                        (side[from].kind, side[at].kind) = (Meta, Meta);
                        first = first.or(Some(side[from].span));
                    }
                }
            }
        }
        if let Some(span) = first {
            self.remark(span, "`( )` around a bar or before an operator are read as a group");
        }
    }

    /// Who writes `{x}*` repeats with the operator, and who writes `{x}?` only groups with braces.
    /// Without any quotes, the other braces are then terminals.
    pub(super) fn mark_braces_as_groups(&mut self) {
        let is_before =
            |pair: &[Lexeme], signs| pair[0].is(Meta, &["}"]) && pair[1].is(Meta, signs);
        let all =
            self.rules.iter().flat_map(|it| it.right.windows(2)).any(|it| is_before(it, &["?"]));
        let (mut first, quotes) = (None, self.right_sides().any(|it| it.kind == Quoted));
        for side in self.rules.iter_mut().map(|rule| &mut rule.right) {
            for (from, to) in pairs(side, Meta, ["{", "}"]) {
                if is_repeated(side, to) || all && quotes {
                    (side[from].text, side[to].text) = ("(", ")");
                    first = first.or(Some(side[from].span));
                } else if all {
                    (side[from].kind, side[to].kind) = (Symbol, Symbol);
                }
            }
        }
        if let Some(span) = first {
            self.remark(
                span,
                match (all, quotes) {
                    (true, true) => "all `{ }` are read as groups, since one has a `?`",
                    (true, false) => {
                        "`{ }` before an operator are read as a group, and others as terminals"
                    }
                    (false, _) => "`{ }` before `*` or `+` are read as a group",
                },
            );
        }
    }
}
