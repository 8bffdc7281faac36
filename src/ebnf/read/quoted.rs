//! EBNF with its terminals in quotes, so that all other punctuation is notation.

use super::form::{Kind, Kind::*, Layout, Lexeme, join};
use super::quotes::unpaired;
use super::rules::{is_postfix, split};
use crate::base::{Refusal, abridged};

pub(super) fn read<'s>(
    lexemes: &[Lexeme<'s>],
    text: &'s str,
    definer: &str,
) -> Result<Layout<'s>, Refusal> {
    let mut layout = split(lexemes, &[".", ";"])?;
    layout.drop_comments();
    // With ISO's commas between symbols, a name may have several words.
    let is_long = |left: &[Lexeme]| left.len() > 1 && left.iter().all(|it| it.kind == Word);
    if layout.rules.iter().any(|rule| is_long(&rule.left))
        && layout.right_sides().any(|it| it.is(Symbol, &[","]))
    {
        let together =
            |a: &Lexeme, b: &Lexeme| a.kind == Word && b.kind == Word && b.indent.is_none();
        layout.sides_mut().for_each(|side| join(side, text, together));
    }
    layout.mark_sets(text);
    layout.remark_on_tight_bars();
    layout.join_double_bars();
    let has_postfix = (0..lexemes.len()).any(|at| is_postfix(lexemes, at));
    let has_ranges = layout.right_sides().any(|it| matches!(it.kind, Range(..)));
    let [quotes_brackets, quotes_star, quotes_plus] =
        ["(", "*", "+"].map(|sign| lexemes.iter().any(|it| it.is(Quoted, &[sign])));
    let commas = layout.right_sides().filter(|it| it.is(Symbol, &[","])).count();
    let is_iso = definer == "=" || quotes_brackets && commas > layout.rules.len();
    let has_exceptions = is_iso || has_postfix || has_ranges;
    // Without bars or commas, a file with `*x` is left to the reader of ABNF.
    let has_prefixes = !has_postfix
        && (commas > 0 || text.contains(" | "))
        && (quotes_brackets || definer == "=" && lexemes.iter().any(|it| it.kind == Quoted));
    let mut notes = Vec::new();
    for rule in &mut layout.rules {
        let side = std::mem::take(&mut rule.right);
        // Two may enclose a description.
        let is_single = side.iter().filter(|it| it.is(Symbol, &["?"])).count() == 1;
        for (at, &it) in side.iter().enumerate() {
            let before = at.checked_sub(1).map(|at| side[at]);
            let is_number =
                |it: &Lexeme| it.kind == Word && it.text.bytes().all(|c| c.is_ascii_digit());
            // A space may stand before an operator if the file would have quoted it as a terminal.
            let is_last = side.get(at + 1).is_none_or(|next| next.is(Symbol, &["|", ")"]));
            let is_spaced = before.is_some_and(|before| match (before.text, it.text) {
                (_, "*") if quotes_star => true,
                (_, "+") if quotes_plus => true,
                (")", _) => quotes_brackets || has_postfix,
                _ => has_postfix && is_last,
            });
            let is_prefix = has_prefixes
                && before.is_none_or(|before| before.kind == Symbol || !before.touches(&it))
                && before.is_none_or(|before| !is_number(&before))
                && side.get(at + 1).is_some_and(|next| {
                    let is_symbol = definer == "=" && (next.is_name() || next.kind == Quoted);
                    it.touches(next) && (is_symbol || next.is(Symbol, &["(", "[", "{"]))
                });
            match (it.kind, it.text, before) {
                (Symbol, ",", _) => {}
                (Symbol, "..." | "…", Some(bar)) if bar.is(Symbol, &["|"]) && is_last => {
                    notes.push((
                        it.span,
                        "what `...` leaves out is not known, so it is read as one terminal",
                    ));
                    rule.right.push(it.turned(Prose, it.text));
                }
                (Symbol, "*", Some(number)) if definer == "=" && is_number(&number) => {
                    let count = number.text.parse().unwrap_or(u32::MAX);
                    // Nobody writes "once" so, but ABNF means "at least once".
                    if count < 2 && side.get(at + 1).is_some_and(|next| it.touches(next)) {
                        let message = format!("`{count}*` is a count of ABNF");
                        return Err(
                            Refusal::syntax(number.span, message).help("try `--notation abnf`")
                        );
                    }
                    rule.right.pop();
                    rule.right.push(number.turned(Count(count, Some(count)), number.text));
                }
                (Symbol, "*", _) if is_prefix => {
                    notes.push((it.span, "`*` is read as repeating what follows it, as in ABNF"));
                    rule.right.push(it.turned(Count(0, None), it.text));
                }
                (Symbol, "|" | "(" | ")" | "[" | "]" | "{" | "}", _) => {
                    rule.right.push(it.turned(Meta, it.text))
                }
                (Symbol, "?" | "*" | "+", _) if is_spaced || is_postfix(&side, at) => {
                    rule.right.push(it.turned(Meta, it.text));
                }
                (Symbol, "?", Some(before))
                    if quotes_brackets
                        && is_single
                        && (before.is_name() || before.kind == Quoted) =>
                {
                    notes.push((
                        it.span,
                        "`?` is read as an operator; quote it if it is a terminal",
                    ));
                    rule.right.push(it.turned(Meta, it.text));
                }
                (Symbol, "-", Some(before)) if has_exceptions && !before.is(Symbol, &["|"]) => {
                    // Without the commas, `{x}-, y` would look like `{x} - y`.
                    let is_alone = side.get(at + 1).is_some_and(|next| next.is(Symbol, &[","]));
                    rule.right.push(it.turned(Meta, if is_alone { "-," } else { "-" }));
                }
                (Symbol, "\"" | "'", _) => return Err(unpaired(&side[..at], &it)),
                (Symbol, ..) => return Err(unquoted(&it)),
                _ => rule.right.push(it),
            }
        }
    }
    layout.remark_on_each(notes.into_iter().map(|(span, message)| (span, message.into())));
    Ok(layout)
}

impl<'s> Layout<'s> {
    /// Reads what is borrowed from regular expressions: `~"x"` and `x{2,3}`.
    fn mark_sets(&mut self, text: &'s str) {
        let mut negation = None;
        for side in self.rules.iter_mut().map(|rule| &mut rule.right) {
            let all = std::mem::take(side);
            let mut rest = &all[..];
            while let Some(&it) = rest.split_off_first() {
                let is_attached = side.last().is_some_and(|last| {
                    last.touches(&it) && (last.kind != Symbol || ")]".contains(last.text))
                });
                if it.is(Symbol, &["~", "^"])
                    && !is_attached
                    && let Some(length) = negated(&it, rest)
                {
                    let span = it.span.to(rest[length - 1].span);
                    side.push(Lexeme { span, ..it.turned(Prose, &text[span.range()]) });
                    (rest, negation) = (&rest[length..], negation.or(Some(span)));
                } else if it.is(Symbol, &["{"])
                    && is_attached
                    && let Some((kind, length)) = times(rest)
                {
                    side.push(it.turned(kind, it.text));
                    rest = &rest[length..];
                } else {
                    side.push(it);
                }
            }
        }
        if let Some(span) = negation {
            self.remark(span, "a negation is read as one terminal");
        }
    }
}

/// The length of the terminal, class or flat group that follows `sign` directly.
fn negated(sign: &Lexeme, rest: &[Lexeme]) -> Option<usize> {
    let first = rest.first().filter(|it| sign.touches(it))?;
    if matches!(first.kind, Quoted | Range(..)) {
        return Some(1);
    }
    let is = |it: &Lexeme, texts| it.is(Symbol, texts) || it.is(Meta, texts);
    let end = is(first, &["("]).then(|| rest[1..].iter().position(|it| is(it, &["(", ")"])))??;
    is(&rest[end + 1], &[")"]).then_some(end + 2)
}

/// The count and the length of `2}`, `2,}` or `2,3}`.
fn times(rest: &[Lexeme]) -> Option<(Kind, usize)> {
    let end = rest.iter().take(4).position(|it| it.is(Symbol, &["}"]))?;
    let number = |it: &Lexeme| it.text.parse().ok().filter(|_| it.kind == Word);
    let most = match &rest[..end] {
        [only] => Some(number(only)?),
        [_, comma] if comma.is(Symbol, &[","]) => None,
        [_, comma, most] if comma.is(Symbol, &[","]) => Some(number(most)?),
        _ => return None,
    };
    Some((Times(number(&rest[0])?, most), end + 1))
}

fn unquoted(it: &Lexeme) -> Refusal {
    let refusal = Refusal::syntax(it.span, format!("`{}` is not EBNF", abridged(it.text)));
    match it.text {
        "*" | "+" | "?" => {
            refusal.help("write it directly after what it repeats, or quote a terminal")
        }
        _ => refusal.help("quote it if it is a terminal, or try `--notation bnf`"),
    }
}
