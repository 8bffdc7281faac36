//! What adorns the lines of EBNF or BNF and means nothing for the language.

use super::form::{Kind::*, Layout, Lexeme};
use super::lines::{is_bar, lines};
use super::rules::DEFINERS;
use super::yacc::PRECEDENCE;
use crate::base::Set;

fn is_number(it: &Lexeme) -> bool {
    it.kind == Word && it.text.bytes().all(|it| it.is_ascii_digit())
}

pub(super) fn drop_all(lexemes: &mut Vec<Lexeme>, notes: &mut Layout) {
    drop_prefixes(lexemes, notes);
    drop_suffixes(lexemes, notes);
    drop_backslashes(lexemes, notes);
    for it in std::mem::take(lexemes) {
        lexemes.push(it);
        let (length, message) = match lexemes[..] {
            [.., open, whole, dot, part, close]
                if open.is(Symbol, &["["])
                    && open.indent.is_none()
                    && is_probability(&[whole, dot, part])
                    && close.is(Symbol, &["]"]) =>
            {
                (5, "probabilities are skipped")
            }
            [.., sign, word, token]
                if sign.is(Symbol, &["%"])
                    && word.is(Word, &["prec"])
                    && sign.touches(&word)
                    && token.indent.is_none() =>
            {
                (3, PRECEDENCE)
            }
            _ => continue,
        };
        notes.remark(lexemes[lexemes.len() - length].span, message);
        lexemes.truncate(lexemes.len() - length);
    }
}

fn is_probability(it: &[Lexeme]) -> bool {
    matches!(it, [whole, dot, part] if whole.is(Word, &["0", "1"]) && dot.text == "." && is_number(part) && whole.touches(dot))
}

/// Drops what stands before the name in every rule alike, such as a bullet or `Rule 7`.
fn drop_prefixes(lexemes: &mut Vec<Lexeme>, notes: &mut Layout) {
    let length = |line: &[Lexeme]| {
        line.iter().position(|it| it.is(Symbol, &DEFINERS[1..])).and_then(|at| at.checked_sub(1))
    };
    let all = Vec::from_iter(lines(lexemes).filter_map(|line| Some(&line[..length(line)?])));
    let is_alike = |(a, b): (&Lexeme, &Lexeme)| a.text == b.text || is_number(a) && is_number(b);
    let are_alike = all
        .windows(2)
        .all(|it| it[0].len() == it[1].len() && it[0].iter().zip(it[1]).all(is_alike));
    // A plain number is known as a rule's, and its alternatives may have one too.
    let is_odd = |it: &Lexeme| !is_number(it) && !it.is(Symbol, &["[", "]", "(", ")", ".", ":"]);
    if all.len() < 2 || !are_alike || !all[0].iter().any(is_odd) {
        return;
    }
    notes.remark(all[0][0].span, "what stands before the name of each rule is skipped");
    let mut kept = Vec::new();
    for line in lines(lexemes) {
        let start = length(line).unwrap_or(0);
        kept.push(Lexeme { indent: line[0].indent, ..line[start] });
        kept.extend(&line[start + 1..]);
    }
    *lexemes = kept;
}

/// Drops `0.25` if every line ends so, and `(7)` or `(a remark)` if most do.
fn drop_suffixes(lexemes: &mut Vec<Lexeme>, notes: &mut Layout) {
    let heads = lexemes.windows(2).filter(|it| it[1].is(Symbol, DEFINERS) || it[1].text == ":");
    let names = Set::from_iter(heads.map(|it| it[0].text));
    let weight =
        |line: &[Lexeme]| (line.len() > 4 && is_probability(&line[line.len() - 3..])).then_some(3);
    let aside = |line: &[Lexeme]| {
        let at = line.iter().rposition(|it| it.is(Symbol, &["("])).filter(|at| *at > 1)?;
        let [open, first, inner @ .., close] = &line[at..] else { return None };
        let is_text = |it: &Lexeme| {
            it.kind == Word && !names.contains(it.text) || it.is(Symbol, &[",", "-", "/", "."])
        };
        let is_apart = !line[at - 1].touches(open)
            && open.touches(first)
            && !line[at - 1].is(Symbol, DEFINERS)
            && !is_bar(&line[at - 1]);
        let is_remark = is_number(first) || first.kind == Word && first.text.len() > 3;
        (is_apart
            && is_remark
            && is_text(first)
            && inner.iter().all(is_text)
            && close.is(Symbol, &[")"]))
        .then_some(line.len() - at)
    };
    let count = lines(lexemes).count();
    let are_weighted = lines(lexemes).all(|line| weight(line).is_some());
    let asides = lines(lexemes).filter_map(aside).count();
    if count > 2 && (are_weighted || asides > 2 && 2 * asides > count) {
        let what =
            if are_weighted { "probabilities" } else { "the brackets at the ends of the lines" };
        notes.remark(lexemes[0].span, format!("{what} are skipped"));
        let cut = |line| if are_weighted { weight(line) } else { aside(line) }.unwrap_or(0);
        *lexemes =
            lines(lexemes).flat_map(|line| &line[..line.len() - cut(line)]).copied().collect();
    }
}

/// Drops a `\` that continues a line, and Markdown's before bars if all have one.
fn drop_backslashes(lexemes: &mut Vec<Lexeme>, notes: &mut Layout) {
    let is_sign = |it: &Lexeme| it.is(Symbol, &["\\"]);
    let is_escape = |it: &[Lexeme]| is_sign(&it[0]) && it[0].touches(&it[1]);
    let escapes_bars = lexemes.windows(2).filter(|it| is_bar(&it[1])).all(is_escape);
    let is_head =
        |at: usize| lexemes.get(at).is_some_and(|it| it.is(Symbol, DEFINERS) || it.text == ":");
    let is_idle = |at: usize| match lexemes[at - 1..] {
        [_, it, next, ..] if escapes_bars && is_bar(&next) && is_escape(&[it, next]) => true,
        [before, it, next, ..] => {
            let is_alternative =
                is_bar(&before) && is_bar(&next) || before.is(Symbol, DEFINERS) && is_bar(&next);
            is_sign(&it)
                && next.indent.is_some()
                && !before.touches(&it)
                && !is_head(at + 2)
                && !is_alternative
        }
        _ => false,
    };
    let mut kept = Vec::new();
    let mut indent = None;
    for (at, it) in lexemes.iter().enumerate() {
        if at > 0 && is_idle(at) {
            notes.remark(it.span, "this `\\` is skipped; quote it if it is a terminal");
            indent = it.indent;
        } else {
            kept.push(Lexeme { indent: it.indent.or(indent.take()), ..*it });
            indent = None;
        }
    }
    *lexemes = kept;
}
