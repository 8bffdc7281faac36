//! Yacc and Bison: declarations, `%%`, and rules with actions.

use super::cursor::{Cursor, unexpected};
use super::form::{Kind::*, Layout, Lexeme};
use crate::base::{Map, Refusal, Set};

const DECLARES_TOKENS: &[&str] = &["token", "term", "left", "right", "nonassoc", "precedence"];

pub(super) fn read(text: &str) -> Result<Layout<'_>, Refusal> {
    let (mut cursor, mut layout) = (Cursor::new(text), Layout::default());
    let (mut tokens, mut texts) = (Set::from_iter(["error"]), Map::default());
    let mut in_rules = !text.lines().any(|line| line.trim_start().starts_with("%%"));
    // The declaration that is being read, and its last name.
    let (mut directive, mut last) = ("", None);
    let mut is_open = false;
    while let Some(it) = next(&mut cursor)? {
        match (it.kind, it.text) {
            (Symbol, "%") if cursor.eat("%") => {
                if std::mem::replace(&mut in_rules, true) {
                    break;
                }
                directive = "";
            }
            (Symbol, "%") => match cursor.token(&['-'])?.text {
                "empty" => {}
                "prec" | "dprec" | "expect" | "expect-rr" if in_rules => _ = next(&mut cursor)?,
                "merge" | "?" => {}
                name => (directive, last) = (name, None),
            },
            (Word, _) if in_rules && colon_follows(&mut cursor)? => {
                // The name belongs to the line that it ends, and the colon stands for a bar.
                let is_apart = text[it.span.end()..cursor.at].contains('\n');
                if is_open && is_apart && it.indent.is_none() {
                    layout.remark(it.span, "the `:` after this line is read as a bar");
                    layout.push(it);
                    layout.push(it.turned(Meta, "|"));
                } else {
                    layout.open_rule(it);
                }
                (directive, is_open) = ("", true);
            }
            (Symbol, ";") => (directive, is_open) = ("", false),
            (Word, _) if directive == "start" => layout.start = layout.start.or(Some(it)),
            (Word, name) if DECLARES_TOKENS.contains(&directive) => {
                if !name.starts_with(|c: char| c.is_ascii_digit()) && name != "_" {
                    tokens.insert(name);
                    last = Some(name);
                }
                if !matches!(directive, "token" | "term") {
                    layout.remark(it.span, PRECEDENCE);
                }
            }
            (Quoted, alias) if directive == "token" && text[it.span.range()].starts_with('"') => {
                texts.extend(last.take().map(|name| (alias, name)));
            }
            (Quoted, _) if DECLARES_TOKENS[2..].contains(&directive) => {
                layout.remark(it.span, PRECEDENCE);
            }
            _ if !in_rules || !directive.is_empty() => {}
            _ if layout.rules.is_empty() => return Err(unexpected(&it, "Yacc")),
            (Word | Quoted, _) => layout.push(it),
            (Symbol, "|") => layout.push(it.turned(Meta, "|")),
            _ => return Err(unexpected(&it, "Yacc")),
        }
    }
    layout.declare(|name| tokens.contains(name), &texts);
    Ok(layout)
}

const PRECEDENCE: &str = "precedences are ignored, so the grammar may be ambiguous";

/// The next lexeme that is no code, type or label.
fn next<'s>(cursor: &mut Cursor<'s>) -> Result<Option<Lexeme<'s>>, Refusal> {
    while cursor.more()? {
        match cursor.rest().as_bytes() {
            [b'%', b'{', ..] => cursor.skip_past("%}")?,
            [b'{', ..] => cursor.skip_code("{", "}")?,
            [b'<', ..] => cursor.skip_code("<", ">")?,
            [b'[', ..] => cursor.skip_past("]")?,
            _ => return cursor.token(&['.', '-']).map(Some),
        }
    }
    Ok(None)
}

fn colon_follows(cursor: &mut Cursor) -> Result<bool, Refusal> {
    if cursor.more()? && cursor.eat("[") {
        cursor.skip_past("]")?;
    }
    Ok(cursor.more()? && cursor.eat(":"))
}
