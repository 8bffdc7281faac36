//! Rules that start otherwise than with a name and a defining sign.

use super::form::{Kind::*, Layout, Lexeme};
use super::lines::lines;
use super::rules::DEFINERS;
use crate::base::{Set, Span};

/// A file whose rules start with `[name]` writes its names so.
pub(super) fn mark_bracketed_names(lexemes: &mut Vec<Lexeme>) {
    let is_name =
        |it: &[Lexeme]| it[0].is(Symbol, &["["]) && it[1].kind == Word && it[2].is(Symbol, &["]"]);
    let is_rule = |line: &&[Lexeme]| line.iter().any(|it| it.is(Symbol, &DEFINERS[1..]));
    let is_head = |line: &[Lexeme]| line.len() > 3 && is_name(line) && line[3].is(Symbol, DEFINERS);
    if !lines(lexemes).any(is_head) || !lines(lexemes).filter(is_rule).all(is_head) {
        return;
    }
    for it in std::mem::take(lexemes) {
        lexemes.push(it);
        if let [.., open, name, close] = lexemes[..]
            && is_name(&[open, name, close])
        {
            lexemes.truncate(lexemes.len() - 3);
            lexemes
                .push(Lexeme { span: open.span.to(close.span), ..open.turned(Angled, name.text) });
        }
    }
}

/// Puts a sign after the names at the margin, if these are clearly the names of rules.
pub(super) fn add_definers(lexemes: &mut Vec<Lexeme>, notes: &mut Layout) {
    let all = Vec::from_iter(lines(lexemes));
    let margin = all.iter().map(|line| line[0].indent).min().flatten();
    let heads = Vec::from_iter(all.iter().filter(|line| line[0].indent == margin));
    if heads.len() < 2 || !heads.iter().all(|line| line[0].is_name()) {
        return;
    }
    let is_sign = |it: &Lexeme| it.is(Symbol, DEFINERS) || it.is(Symbol, &[":", "~", "<", "←"]);
    let is_list = all
        .windows(2)
        .filter(|it| it[0][0].indent == margin)
        .all(|it| it[0].len() == 1 && it[1][0].indent > margin && !is_sign(&it[1][0]))
        && heads.len() < all.len();
    // Prose does not start line after line with the same word.
    let runs = heads.chunk_by(|a, b| a[0].text == b[0].text).count();
    let signed = all.iter().filter(|line| line.iter().any(is_sign)).count();
    let is_table = heads.len() == all.len() && 4 * runs <= 3 * all.len() && 4 * signed < all.len();
    let names = Set::from_iter(heads[1..].iter().map(|line| line[0].text));
    let used = lexemes.iter().filter(|it| it.indent != margin && names.contains(it.text));
    let used = Set::from_iter(used.map(|it| it.text));
    if !is_list && !is_table || 2 * used.len() <= names.len() {
        return;
    }
    notes.remark(
        heads[0][0].span,
        "there is no defining sign, so each name at the margin is read as starting a rule",
    );
    let text = if is_list { "::=" } else { "->" };
    for it in std::mem::take(lexemes) {
        lexemes.push(it);
        let span = Span::new(it.span.end(), it.span.end());
        lexemes.extend((it.indent == margin).then_some(Lexeme {
            kind: Symbol,
            text,
            span,
            indent: None,
        }));
    }
}
