//! Yacc and Bison: declarations, `%%`, and rules with actions.

use super::cursor::{Cursor, unexpected};
use super::form::{Kind::*, Layout, Lexeme};
use crate::base::{Map, Refusal, Set};

const DECLARES_TOKENS: &[&str] = &["token", "term", "left", "right", "nonassoc", "precedence"];
/// The other declarations that may follow a rule without its `;`.
const BETWEEN_RULES: &[&str] =
    &["type", "nterm", "start", "destructor", "printer", "code", "union", "inline", "public"];

/// Whether a text has Yacc's sections or its actions.
pub(super) fn is_marked(text: &str) -> bool {
    let is_mark = |line: &str| {
        line.trim() == "%%" || line.contains('{') && line.contains("$$") && line.contains("$1")
    };
    text.lines().any(is_mark) && text.contains(':') && !text.contains("::=")
}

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
                // Jison's scanner has sections of its own.
                "lex" => cursor.skip_past("/lex")?,
                name if is_open
                    && !DECLARES_TOKENS.contains(&name)
                    && !BETWEEN_RULES.contains(&name) =>
                {
                    return Err(unexpected(
                        &it.turned(Symbol, &format!("%{name}")),
                        "a rule of Yacc",
                    ));
                }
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
            // The character `'+'` is not the token with the alias `"+"`.
            (Quoted, sign)
                if texts.contains_key(sign) && text[it.span.range()].starts_with('\'') =>
            {
                layout.push(it.turned(Token, sign));
            }
            (Word | Quoted, _) => layout.push(it),
            (Symbol, "|") => layout.push(it.turned(Meta, "|")),
            _ => return Err(unexpected(&it, "Yacc")),
        }
    }
    // OCaml's tools need an action in each alternative, so a bar may stand before the first.
    if is_ocaml(text) {
        let mut first = None;
        for rule in &mut layout.rules {
            let is_idle = |bar: &Lexeme| !text[rule.definer.end()..bar.span.start()].contains('{');
            if rule.right.first().is_some_and(|it| it.kind == Meta && is_idle(it)) {
                first = first.or(Some(rule.right.remove(0).span));
            }
        }
        if let Some(span) = first {
            layout
                .remark(span, "a bar before the first alternative is skipped, as in OCaml's tools");
        }
    }
    layout.declare(|name| tokens.contains(name), &texts);
    Ok(layout)
}

/// Whether a text has nothing of C, and opens a module or gives its start a type.
fn is_ocaml(text: &str) -> bool {
    let is_mark = |line: &str| {
        let (word, rest) =
            line.trim_start_matches(['%', '{', ' ', '\t']).split_once(' ').unwrap_or_default();
        word == "open" && rest.starts_with(char::is_uppercase)
            || word == "start" && rest.starts_with('<')
    };
    let has_types =
        ["%start", "%type", "$1"].iter().all(|it| text.contains(it)) && !text.contains("%union");
    !text.contains("$$") && !text.contains("#include") && (has_types || text.lines().any(is_mark))
}

pub(super) const PRECEDENCE: &str = "precedences are ignored, so the grammar may be ambiguous";

/// The next lexeme that is no code, type or label.
fn next<'s>(cursor: &mut Cursor<'s>) -> Result<Option<Lexeme<'s>>, Refusal> {
    while cursor.more()? {
        match cursor.rest().as_bytes() {
            [b'%', b'{', ..] => cursor.skip_past("%}")?,
            [b'(', b'*', ..] => cursor.skip_past("*)")?,
            [b'#', ..] if cursor.indent().is_some() => cursor.skip_line(),
            [b'{', ..] => cursor.skip_code("{", "}")?,
            [b'<', ..] => cursor.skip_code("<", ">")?,
            [b'[', ..] if is_label(&cursor.ahead()[1..]) => cursor.skip_past("]")?,
            _ => return cursor.token(&['.', '-']).map(Some),
        }
    }
    Ok(None)
}

/// Whether a `[` before this text holds one name or Menhir's attribute, and no option of EBNF.
fn is_label(text: &str) -> bool {
    let inner = text.split(']').next().unwrap_or_default().trim();
    inner.starts_with('@') || !inner.contains([' ', '|', '\'', '"'])
}

fn colon_follows(cursor: &mut Cursor) -> Result<bool, Refusal> {
    if cursor.more()? && cursor.rest().starts_with('[') && is_label(&cursor.ahead()[1..]) {
        cursor.skip_past("]")?;
    }
    Ok(cursor.more()? && cursor.eat(":"))
}
