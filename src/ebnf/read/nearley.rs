//! nearley: rules with `->`, operators such as `:*`, and code in `{% %}`.

use super::classes::class;
use super::cursor::{Cursor, is_letter, quotation, unexpected};
use super::form::{Kind::*, Layout, Lexeme};
use super::patterns::bracketed;
use crate::base::Refusal;

/// Whether a text has what only nearley has.
pub(super) fn is_marked(text: &str) -> bool {
    let is_operator = |(at, _)| {
        text[..at].ends_with(|c| is_letter(c) || ")]\"".contains(c))
            && matches!(&text.as_bytes()[at + 1..], [b'*' | b'+' | b'?', after @ ..] if after.first().is_none_or(u8::is_ascii_whitespace))
    };
    let has_code = text.contains(" {%") && text.contains("%}");
    text.contains("->")
        && !text.contains("::=")
        && (has_code || text.match_indices(':').any(is_operator))
}

pub(super) fn read(text: &str) -> Result<Layout<'_>, Refusal> {
    let mut layout = Layout::default();
    let lexemes = lex(text, &mut layout)?;
    let mut rest = &lexemes[..];
    while let Some(&it) = rest.split_off_first() {
        if it.kind == Word && rest.first().is_some_and(|next| next.kind == Definer) {
            layout.open_rule(it);
            rest = &rest[1..];
        } else if layout.rules.is_empty() || matches!(it.kind, Definer | Symbol) {
            return Err(unexpected(&it, "nearley"));
        } else {
            layout.push(if it.is(Word, &["null"]) { it.turned(Epsilon, it.text) } else { it });
        }
    }
    Ok(layout)
}

fn lex<'s>(text: &'s str, layout: &mut Layout) -> Result<Vec<Lexeme<'s>>, Refusal> {
    let (mut cursor, mut lexemes) = (Cursor::new(text), Vec::<Lexeme>::new());
    while cursor.more()? {
        let arrow = cursor.ahead().bytes().take_while(|it| matches!(it, b'-' | b'=')).count();
        let it = match cursor.rest().as_bytes() {
            [b'{', b'%', ..] | [b'@', b'{', b'%', ..] => {
                cursor.skip_past("%}")?;
                // An operator after it would land on the symbol before it.
                if !cursor.more()? || !cursor.rest().starts_with(':') {
                    continue;
                }
                cursor.take(Symbol, 1)?
            }
            [b'#' | b'@', ..] => {
                if cursor.ahead().starts_with("@include") || cursor.ahead().starts_with("@builtin")
                {
                    layout.remark(cursor.take(Symbol, 1)?.span, "included grammars are not read");
                }
                cursor.skip_line();
                continue;
            }
            bytes if arrow > 0 && bytes.get(arrow) == Some(&b'>') => {
                cursor.take(Definer, arrow + 1)?
            }
            [b':', b'*' | b'+' | b'?', ..] => {
                let it = cursor.take(Meta, 2)?;
                it.turned(Meta, &it.text[1..])
            }
            [b'(' | b')' | b'|', ..] => cursor.take(Meta, 1)?,
            [b'.', ..] => cursor.take(Prose, 1)?,
            [b'%', next, ..] if next.is_ascii_alphabetic() || *next == b'_' => {
                let it = cursor.take(
                    Token,
                    1 + cursor.rest()[1..]
                        .find(|c| !is_letter(c))
                        .unwrap_or(cursor.rest().len() - 1),
                )?;
                it.turned(Token, &it.text[1..])
            }
            [b'`', ..] if let Some(length) = quotation(cursor.ahead(), false, false) => {
                cursor.take(Quoted, length)?
            }
            [b'[', ..] if let Some(length) = bracketed(cursor.ahead()) => {
                let it = cursor.take(Prose, length)?;
                if let Some(name) =
                    lexemes.last().filter(|name| name.kind == Word && name.touches(&it))
                {
                    return Err(super::doubts::macro_refusal(name));
                }
                lexemes.extend(class(&it.text[1..length - 1], it).unwrap_or(vec![it]));
                continue;
            }
            _ => cursor.token(&['+', '?'])?,
        };
        if it.kind == Quoted && cursor.rest()[..cursor.run(is_letter)] == *"i" {
            cursor.at += 1;
            layout.remark(it.span, super::lark::ANY_CASE);
        }
        lexemes.push(it);
    }
    Ok(lexemes)
}
