//! Lark: rules in small letters, tokens in capitals, and directives that start with `%`.

use super::cursor::{Cursor, is_letter, unexpected};
use super::doubts::macro_refusal;
use super::form::{Kind::*, Layout, Lexeme};
use super::patterns::slashed;
use crate::base::{Map, Refusal};

pub(super) const ANY_CASE: &str = "strings are taken as written, though `i` allows any case";

/// Whether only Lark has a line like this.
pub(super) fn is_mark(line: &str) -> bool {
    let inlined = line.strip_prefix('?').filter(|rest| rest.starts_with(is_letter));
    inlined.is_some_and(|rest| rest.trim_start_matches(is_letter).trim_start().starts_with(':'))
        || ["%import ", "%ignore "].iter().any(|it| line.starts_with(it))
}

pub(super) fn read(text: &str) -> Result<Layout<'_>, Refusal> {
    let (mut layout, mut texts) = (Layout::default(), Map::default());
    let is_token = |name: &str| name.trim_start_matches('_').starts_with(char::is_uppercase);
    let lexemes = lex(text, &mut layout)?;
    for rule in lexemes.chunk_by(|_, next| next.indent.is_none() || next.is(Symbol, &["|"])) {
        // `?` and `!` shape the tree, and a number after the name is a priority.
        let marks = rule.iter().take_while(|it| it.is(Symbol, &["?", "!"])).count();
        let rule = &rule[marks.min(rule.len() - 1)..];
        let (name, colon) = (rule[0], rule.iter().position(|it| it.is(Symbol, &[":"])));
        if colon.is_some() && rule[1.min(rule.len() - 1)].is(Symbol, &["{"]) {
            return Err(macro_refusal(&name));
        }
        let Some(colon) = colon.filter(|at| name.kind == Word && (*at == 1 || rule[1].text == "."))
        else {
            return Err(Refusal::syntax(name.span, "a rule of Lark is a name, `:` and a body"));
        };
        if !is_token(name.text) {
            layout.open_rule(name);
            layout.start = layout.start.or((name.text == "start").then_some(name));
            body(&rule[colon + 1..], &mut layout)?;
        } else if let [Lexeme { kind: Quoted, text, .. }] = rule[colon + 1..] {
            texts.insert(text, name.text);
        }
    }
    layout.join_ranges();
    if let Some(it) = layout.right_sides().find(|it| it.kind == Symbol) {
        return Err(unexpected(it, "Lark"));
    }
    layout.declare(is_token, &texts);
    Ok(layout)
}

fn body<'s>(mut rest: &[Lexeme<'s>], layout: &mut Layout<'s>) -> Result<(), Refusal> {
    while let Some(&it) = rest.split_off_first() {
        let number = |rest: &mut &[Lexeme]| {
            let number = rest.split_off_first().and_then(|it| it.text.parse().ok());
            number.ok_or_else(|| unexpected(&it, "Lark"))
        };
        match (it.kind, it.text) {
            (Symbol, "->") => _ = rest.split_off_first(),
            (Symbol, "~") => {
                let least = number(&mut rest)?;
                let mut most = least;
                if rest.first().is_some_and(|it| it.is(Symbol, &[".."])) {
                    rest = &rest[1..];
                    most = number(&mut rest)?;
                }
                layout.push(it.turned(Times(least, Some(most)), it.text));
            }
            (Symbol, "|" | "(" | ")" | "[" | "]" | "?" | "*" | "+") => {
                layout.push(it.turned(Meta, it.text));
            }
            _ => layout.push(it),
        }
    }
    Ok(())
}

fn lex<'s>(text: &'s str, layout: &mut Layout) -> Result<Vec<Lexeme<'s>>, Refusal> {
    let (mut cursor, mut lexemes, mut in_directive) = (Cursor::new(text), Vec::new(), false);
    while cursor.more()? {
        let rest = cursor.rest();
        // `%ignore` may go on with more alternatives.
        in_directive = rest.starts_with('%') || in_directive && rest.starts_with(['|', '#']);
        let it = if ["%override", "%extend"].iter().any(|it| rest.starts_with(it)) {
            return Err(unexpected(
                &cursor.take(
                    Symbol,
                    1 + rest[1..].bytes().take_while(u8::is_ascii_lowercase).count(),
                )?,
                "one file of Lark",
            ));
        } else if in_directive || rest.starts_with('#') {
            cursor.skip_line();
            continue;
        } else if let Some(length) = slashed(cursor.ahead()) {
            cursor.take(Prose, length)?
        } else if rest.starts_with("->") || rest.starts_with("..") {
            cursor.take(Symbol, 2)?
        } else {
            cursor.token(&[])?
        };
        // Flags, as in `"end"i`.
        let flags = &cursor.rest()[..cursor.run(is_letter)];
        if it.kind == Prose && flags.chars().all(|c| "imslux".contains(c))
            || it.kind == Quoted && flags == "i"
        {
            cursor.at += flags.len();
            if it.kind == Quoted {
                layout.remark(it.span, ANY_CASE);
            }
        }
        lexemes.push(it);
    }
    Ok(lexemes)
}
