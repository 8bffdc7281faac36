//! What grammars say in English: `one of`, `any character but …` and the suffix `opt`.

use super::form::{Kind::*, Layout, Lexeme};
use super::lines::{defines, lines};

/// After `any` or `all`, one of these shows that a description follows.
const NOUNS: &[&str] = &[
    "char",
    "chars",
    "character",
    "characters",
    "printable",
    "unicode",
    "ascii",
    "sequence",
    "byte",
];
/// After these, a description names a terminal.
const LINKS: &[&str] = &["except", "excluding", "but", "not", "than", "or", "and"];

/// Makes one terminal of each description.
pub(super) fn join_descriptions<'s>(
    lexemes: &mut Vec<Lexeme<'s>>,
    text: &'s str,
    notes: &mut Layout,
) {
    let is_opener = |it: &Lexeme| it.is(Word, &["any", "Any", "all", "All"]);
    // With ISO's long names, `any character` may have a rule.
    if lines(lexemes).any(|line| is_opener(&line[0]) && defines(line)) {
        return;
    }
    let is_noun = |it: &Lexeme| it.kind == Word && NOUNS.contains(&it.text.to_lowercase().as_str());
    let goes_on = |pair: &&[Lexeme]| {
        let is_named = pair[0].is(Word, LINKS) && matches!(pair[1].kind, Quoted | Angled | Token);
        pair[1].indent.is_none() && (pair[1].kind == Word || is_named)
    };
    let all = std::mem::take(lexemes);
    let mut rest = &all[..];
    while let Some(&it) = rest.first() {
        let words = || 1 + rest.windows(2).take_while(goes_on).count();
        // A whole body such as `a sequence of letters`.
        let is_sentence = || {
            let (all, after) = rest.split_at(words());
            let has = |words| all.iter().any(|it| it.is(Word, words));
            all.len() > 3
                && !it.is(Word, &["one", "One"])
                && after.first().is_none_or(|it| it.indent.is_some() || it.is(Symbol, &[".", ";"]))
                && has(&["of", "by", "with"])
                && has(&["letters", "digits", "characters"])
        };
        let starts_body = it.kind == Word && lexemes.last().is_some_and(|it| it.kind == Definer);
        let is_description =
            is_opener(&it) && rest.iter().take(3).any(is_noun) || starts_body && is_sentence();
        let length = if is_description { words() } else { 1 };
        if length > 1 {
            let span = it.span.to(rest[length - 1].span);
            notes.remark(span, "a description in words is read as one terminal");
            lexemes.push(Lexeme { span, ..it.turned(Prose, &text[span.range()]) });
        } else {
            lexemes.push(it);
        }
        rest = &rest[length..];
    }
}

/// In a body that starts with `one of`, blanks separate the alternatives.
pub(super) fn list_choices<'s>(lexemes: &mut Vec<Lexeme<'s>>, text: &'s str) {
    let all = std::mem::take(lexemes);
    let mut rest = &all[..];
    while let Some(&it) = rest.split_off_first() {
        let starts_line = it.indent.or(lexemes.last().and_then(|name| name.indent)).is_some();
        lexemes.push(it);
        let opener = match rest {
            _ if it.kind != Definer || !starts_line => continue,
            [one, of, ..] if one.is(Word, &["one", "One"]) && of.is(Word, &["of"]) => 2,
            [one, ..] if one.is(Word, &["oneOf", "one-of", "one_of"]) => 1,
            _ => continue,
        };
        let colon =
            rest.get(opener).is_some_and(|it| it.text == ":" && rest[opener - 1].touches(it));
        let body = &rest[opener + usize::from(colon)..];
        let items = lines(body).take_while(|line| !defines(line));
        let body = &body[..items.map(<[_]>::len).sum()];
        // With quotes or a final `;`, the list has punctuation of its own.
        let is_plain = !body.iter().any(|it| it.kind == Quoted)
            && body.last().is_some_and(|it| !it.is(Symbol, &[";", "."]))
            && body.iter().filter(|it| it.is(Symbol, &["|", ","])).count() * 3 < body.len();
        if !is_plain {
            continue;
        }
        for (at, item) in body.chunk_by(Lexeme::touches).enumerate() {
            let span = item[0].span.to(item[item.len() - 1].span);
            let kind = if item.len() == 1 && item[0].is_name() { item[0].kind } else { Token };
            let text = if kind == Token { &text[span.range()] } else { item[0].text };
            let item = Lexeme { kind, text, span, indent: (at == 0).then_some(u32::MAX) };
            lexemes.extend((at > 0).then_some(item.turned(Meta, "|")));
            lexemes.push(item);
        }
        rest = &rest[opener + usize::from(colon) + body.len()..];
    }
}

impl Layout<'_> {
    /// `x_opt` is an optional `x`, if only `x` has a rule.
    pub(super) fn mark_optional_names(&mut self) {
        let (names, mut first) = (self.names(), None);
        for rule in &mut self.rules {
            for it in std::mem::take(&mut rule.right) {
                let stem = it.text.strip_suffix("opt").map(|it| it.trim_end_matches(['_', '-']));
                match stem.filter(|stem| stem.len() > 2 && names.contains(stem)) {
                    Some(stem) if it.is_name() && !names.contains(it.text) => {
                        rule.right.extend([it.turned(it.kind, stem), it.turned(Meta, "?")]);
                        first = first.or(Some(it.span));
                    }
                    _ => rule.right.push(it),
                }
            }
        }
        if let Some(span) = first {
            self.remark(span, "a name that ends in `opt` and has no rule is read as an option");
        }
    }
}
