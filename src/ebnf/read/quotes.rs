//! Quotes that do not enclose a terminal.

use super::cursor::open_quote;
use super::form::{Kind::*, Layout, Lexeme};
use super::lex::lex;
use crate::base::{Map, Refusal, Set, Span};

/// In `" <text> "` the quotes are terminals, if the file has no others and each pair holds a
/// nonterminal.
pub(super) fn open_loose_quotes<'s>(
    lexemes: &mut Vec<Lexeme<'s>>,
    text: &'s str,
    notes: &mut Layout,
) {
    let heads = lexemes.windows(2).filter(|it| it[1].kind == Definer);
    let names = Map::from_iter(heads.map(|it| (it[0].text, it[0].kind)));
    let used = Set::from_iter(
        lexemes.iter().filter(|it| it.is_name() && it.indent.is_none()).map(|it| it.text),
    );
    let has_angles = names.values().any(|it| *it == Angled);
    let is_rule = |it: &Lexeme| match it.kind {
        Angled => has_angles,
        _ => names.get(it.text) == Some(&it.kind) && !used.contains(it.text),
    };
    let (mut opened, mut first) = (Vec::new(), None);
    for &it in lexemes.iter() {
        if it.kind != Quoted || it.text.is_empty() {
            opened.push(it);
            continue;
        }
        let is_loose = it.text.starts_with(' ') && it.text.ends_with(' ');
        let inner = is_loose.then(|| lex(it.text).ok()).flatten();
        // What looks like a comment in there would be lost.
        let inner = inner.filter(|all| {
            all.0.last().is_some_and(|last| last.span.end() == it.text.trim_end().len())
        });
        let Some((inner, _)) = inner.filter(|it| it.0.iter().any(is_rule)) else { return };
        let (whole, from) = (it.turned(Token, &text[it.span.range()]), it.span.start() + 1);
        opened.push(whole.piece(0, 1));
        for part in inner {
            let span = Span::new(from + part.span.start(), from + part.span.end());
            opened.push(Lexeme { span, indent: None, ..part });
        }
        opened.push(Lexeme { indent: None, ..whole.piece(it.text.len() + 1, it.text.len() + 2) });
        first = first.or(Some(it.span));
    }
    if let Some(span) = first {
        notes.remark(span, "quotes around a nonterminal are read as terminals");
        *lexemes = opened;
    }
}

/// Refuses the quote after `before`. Where one is missing, the others of its line enclose the bars.
pub(super) fn unpaired(before: &[Lexeme], quote: &Lexeme) -> Refusal {
    let start = before.iter().rposition(|it| it.indent.is_some()).unwrap_or(0);
    let is_bar = |it: &&Lexeme| it.is(Quoted, &[" | "]) && quote.indent.is_none();
    match before[start..].iter().find(is_bar) {
        Some(it) => Refusal::syntax(it.span, "a quote seems to be missing before this")
            .help("the last quote of this line is not closed"),
        None => open_quote(quote.span),
    }
}
