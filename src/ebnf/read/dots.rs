//! What `...` means outside a range: "and more of these".

use super::form::{Kind::*, Layout, Lexeme};
use crate::base::{Set, Span};

fn is_dots(it: &Lexeme) -> bool {
    it.is(Symbol, &["...", "…"])
}

fn is_same(a: &Lexeme, b: &Lexeme) -> bool {
    a.kind == b.kind && a.text == b.text
}

fn is_closer(it: &Lexeme) -> bool {
    it.is(Symbol, &[")", "]", "}"])
}

impl Layout<'_> {
    /// Reads `x ...`, `[x]...` and `x , ... , x` as repetitions.
    pub(super) fn mark_dots(&mut self) {
        let names = self.names();
        let quotes = self.right_sides().any(|it| it.kind == Quoted);
        // Lisp's grammars have brackets as terminals, and `x ...` for any number of `x`.
        let is_lisp = !quotes
            && !self.right_sides().any(|it| it.is(Symbol, &[",", "{"]))
            && self.rules.iter().any(|rule| {
                let mut all = rule.right.split(|it| it.is(Symbol, &["|"]));
                all.any(
                    |it| matches!(it, [a, .., b, c] if a.text == "(" && is_dots(b) && is_closer(c)),
                )
            });
        let mut first = None;
        for rule in &mut self.rules {
            let all = std::mem::take(&mut rule.right);
            let (side, mut rest, mut open) = (&mut rule.right, &all[..], Vec::new());
            while let Some(&it) = rest.split_off_first() {
                if is_lisp && it.is(Symbol, &["(", "["]) {
                    open.push(side.len());
                    side.push(it.turned(Token, it.text));
                } else if is_lisp && is_closer(&it) {
                    side.push(it.turned(Token, it.text));
                    if let Some(from) = open.pop().filter(|from| {
                        rest.first().is_some_and(is_dots) && side.len() - from < 1000
                    }) {
                        side.insert(from, Lexeme { indent: None, ..side[from].turned(Meta, "(") });
                        side.push(it.turned(Meta, ")"));
                    }
                } else if is_dots(&it)
                    && is_lisp
                    && side.last().is_some_and(|it| it.is_name() || it.is(Meta, &[")"]))
                {
                    first = first.or(Some((it.span, "any number")));
                    side.push(it.turned(Meta, "*"));
                } else if is_dots(&it) && repeat(side, it, &mut rest, &names, quotes) {
                    first = first.or(Some((it.span, "more")));
                } else {
                    side.push(it);
                }
            }
        }
        if let Some((span, how_many)) = first {
            let message = format!(
                "`...` is read as {how_many} of what comes before it; quote it if it is a terminal"
            );
            self.remark(span, message);
        }
    }
}

/// Ends `side` with a repetition, if that is what these dots mean.
fn repeat<'s>(
    side: &mut Vec<Lexeme<'s>>,
    dots: Lexeme<'s>,
    rest: &mut &[Lexeme<'s>],
    names: &Set<&str>,
    quotes: bool,
) -> bool {
    let is_item =
        |it: &Lexeme| it.kind == Angled || it.kind == Word && (quotes || names.contains(it.text));
    let is_last = rest.first().is_none_or(|it| is_closer(it) || it.is(Symbol, &["|"]));
    let meta = |text| Lexeme { indent: None, ..dots.turned(Meta, text) };
    match side[..] {
        // It becomes an operator that touches the bracket, so that the bracket is judged by it.
        [.., close]
            if is_closer(&close) && (close.text != ")" || quotes || close.touches(&dots)) =>
        {
            let sign = if close.text == "]" { "*" } else { "+" };
            let span = Span::new(close.span.end(), close.span.end());
            side.push(Lexeme { span, ..meta(sign).turned(Symbol, sign) });
        }
        [.., item, joint] if is_item(&item) && [",", ";"].contains(&joint.text) => {
            match rest {
                [a, b, ..] if is_same(a, &joint) && is_same(b, &item) => *rest = &rest[2..],
                // After a list of parameters, C has the terminal.
                _ if is_last && !item.text.to_lowercase().contains("list") => {}
                _ => return false,
            }
            let is_twice =
                matches!(side[..], [.., a, b, _, _] if is_same(&a, &item) && is_same(&b, &joint));
            side.truncate(side.len() - if is_twice { 3 } else { 1 });
            let joint = if joint.kind == Symbol { joint.turned(Token, joint.text) } else { joint };
            side.extend([meta("("), joint, item, meta(")"), meta("*")]);
        }
        // `a | b ...` is "and so on", and `from ... to` may hold the terminal.
        [.., bar, _]
            if bar.is(Symbol, &["|"]) && is_last && !side[side.len() - 1].touches(&dots) =>
        {
            return false;
        }
        [.., item] if is_item(&item) => {
            match rest.first() {
                Some(next) if quotes && is_same(next, &item) => *rest = &rest[1..],
                Some(next)
                    if !quotes && is_item(next) && item.touches(&dots) == dots.touches(next) =>
                {
                    return false;
                }
                _ => {}
            }
            if matches!(side[..], [.., a, _] if is_same(&a, &item)) {
                side.pop();
            }
            side.push(meta("+"));
        }
        _ => return false,
    }
    true
}
