//! ANTLR: parser rules in small letters, and lexer rules, which are tokens.

use super::cursor::{Cursor, unexpected};
use super::form::{Kind::*, Layout, Lexeme};
use crate::base::{Map, Refusal, Set};

pub(super) fn read(text: &str) -> Result<Layout<'_>, Refusal> {
    let (mut cursor, mut layout, mut texts) =
        (Cursor::new(text), Layout::default(), Map::default());
    let is_token = |name: &str| name.starts_with(char::is_uppercase);
    let mut last = "";
    while let Some(it) = next(&mut cursor)? {
        let is_fragment = std::mem::replace(&mut last, it.text) == "fragment";
        match (it.kind, it.text) {
            (Symbol, "@") => cursor.at += cursor.run(|c| c != '{'),
            (Word, "fragment" | "public" | "private" | "protected" | "lexer" | "parser") => {}
            (Word, "tree") if cursor.rest().trim_start().starts_with("grammar") => {
                return Err(Refusal::syntax(it.span, "a tree grammar describes trees, not words"));
            }
            (Word, "scope") if !cursor.rest().trim_start().starts_with(':') => {
                _ = next(&mut cursor)?
            }
            (Word, "tokens") if cursor.more()? && cursor.eat("{") => {
                let mut all = Vec::new();
                while cursor.more()? && !cursor.eat("}") {
                    all.push(cursor.token(&[])?);
                }
                let named = all.windows(3).filter(|it| it[2].kind == Quoted);
                texts.extend(named.map(|it| (it[2].text, it[0].text)));
            }
            (Word, "options" | "tokens" | "channels" | "catch" | "finally") => {}
            (Word, "grammar" | "mode") if !cursor.rest().trim_start().starts_with(':') => {
                cursor.skip_past(";")?;
            }
            (Word, "import") => {
                layout.remark(it.span, "imported grammars are not read");
                cursor.skip_past(";")?;
            }
            (Word, name) => {
                // What stands before the colon says what the rule returns or throws.
                while next(&mut cursor)?.is_some_and(|it| !it.is(Symbol, &[":"])) || cursor.eat(":")
                {
                }
                let body = body(&mut cursor, &it, is_token(name))?;
                if !is_token(name) {
                    layout.open_rule(it);
                    parser_rule(&body, text, &mut layout)?;
                } else if let [Lexeme { kind: Quoted, text, .. }, ref commands @ ..] = body[..]
                    && commands.first().is_none_or(|it| it.is(Symbol, &["-"]))
                    && !commands.iter().any(|it| it.is(Symbol, &["|"]))
                    && !is_fragment
                {
                    texts.entry(text).or_insert(name);
                }
            }
            _ => return Err(unexpected(&it, "ANTLR")),
        }
    }
    remark_on_ends(&mut layout);
    layout.declare(is_token, &texts);
    Ok(layout)
}

/// `EOF` is the empty word, which is exact only where nothing can follow it.
fn remark_on_ends(layout: &mut Layout) {
    let used = Set::from_iter(layout.right_sides().filter(|it| it.kind == Word).map(|it| it.text));
    let mut notes = Vec::new();
    for rule in &layout.rules {
        let mut depth = 0;
        for (at, it) in rule.right.iter().enumerate() {
            depth += i32::from(it.is(Meta, &["("])) - i32::from(it.is(Meta, &[")"]));
            let is_last = depth == 0 && rule.right.get(at + 1).is_none_or(|it| it.is(Meta, &["|"]));
            let reading = match it.kind {
                Epsilon if is_last && !used.contains(rule.left[0].text) => "the end of the input",
                Epsilon => "`ε` here, so the input need not end",
                _ => continue,
            };
            notes.push((it.span, format!("`EOF` is read as {reading}")));
        }
    }
    layout.remark_on_each(notes.into_iter());
}

/// The next lexeme that is no action, predicate or argument.
fn next<'s>(cursor: &mut Cursor<'s>) -> Result<Option<Lexeme<'s>>, Refusal> {
    while cursor.more()? {
        match cursor.rest().as_bytes()[0] {
            b'{' => {
                cursor.skip_code("{", "}")?;
                // These belong to it, and not to the symbol before it.
                while cursor.more()? && ["?", "*", "+", "=>"].iter().any(|it| cursor.eat(it)) {}
            }
            b'[' => cursor.skip_code("[", "]")?,
            b'<' => cursor.skip_past(">")?,
            _ if cursor.eat("::") => {}
            _ => return cursor.token(&[]).map(Some),
        }
    }
    Ok(None)
}

fn body<'s>(
    cursor: &mut Cursor<'s>,
    name: &Lexeme,
    is_token: bool,
) -> Result<Vec<Lexeme<'s>>, Refusal> {
    let mut body = Vec::new();
    loop {
        // In a lexer rule, square brackets hold characters.
        if is_token && cursor.more()? && cursor.rest().starts_with('[') {
            body.push(cursor.token(&[])?);
            while !cursor.rest().is_empty() && !cursor.eat("]") {
                cursor.eat("\\");
                cursor.at += cursor.rest().ceil_char_boundary(1);
            }
            continue;
        }
        match next(cursor)? {
            Some(it) if it.is(Symbol, &[";"]) => return Ok(body),
            Some(it) => body.push(it),
            None => return Err(Refusal::syntax(name.span, "this rule has no `;` at its end")),
        }
    }
}

fn parser_rule<'s>(
    mut rest: &[Lexeme<'s>],
    text: &'s str,
    layout: &mut Layout<'s>,
) -> Result<(), Refusal> {
    while let Some(&it) = rest.split_off_first() {
        let starts = |signs: &[&str]| {
            signs
                .iter()
                .enumerate()
                .all(|(at, s)| rest.get(at).is_some_and(|it| it.is(Symbol, &[s])))
        };
        match (it.kind, it.text) {
            (Word, _) if starts(&["="]) && !starts(&["=", ">"]) => rest = &rest[1..],
            (Word, _) if starts(&["+", "="]) => rest = &rest[2..],
            (Symbol, "#") => _ = rest.split_off_first(),
            (Word, "EOF") => {
                let is_operator = |it: &&Lexeme| it.is(Symbol, &["?", "*", "+", "^", "!"]);
                rest = &rest[rest.iter().take_while(is_operator).count()..];
                layout.push(it.turned(Epsilon, it.text));
            }
            // A block's options and actions end in a colon.
            (Symbol, "(") if rest.first().is_some_and(is_block_head) => {
                let colon = rest.iter().take(8).position(|it| it.is(Symbol, &[":"]));
                rest = &rest[colon.map_or(0, |at| at + 1)..];
                layout.push(it.turned(Meta, it.text));
            }
            (Quoted, _) if starts(&[".", "."]) => {
                return Err(unexpected(&rest[0], "a parser rule of ANTLR"));
            }
            (Word | Quoted, _) => layout.push(it),
            (Symbol, "?" | "*" | "+") => {
                // A `?` after it only makes it lazy.
                rest = &rest[usize::from(starts(&["?"]))..];
                layout.push(it.turned(Meta, it.text));
            }
            (Symbol, "(" | ")" | "|") => layout.push(it.turned(Meta, it.text)),
            // These shape the tree in ANTLR 3, and a rewrite rule lasts to the alternative's end.
            (Symbol, "^" | "!") => {}
            (Symbol, "-") if starts(&[">"]) => rest = &rest[level(rest.iter(), "(", ")", true)..],
            (Symbol, "=") if starts(&[">"]) => {
                layout.remark(it.span, "syntactic predicates are ignored, so their conflicts show");
                rest = &rest[1..];
                if let Some(side) = layout.rules.last_mut().map(|rule| &mut rule.right)
                    && side.pop().is_some_and(|it| it.is(Meta, &[")"]))
                {
                    let inner = level(side.iter().rev(), ")", "(", false);
                    side.truncate(side.len().saturating_sub(inner + 1));
                }
            }
            (Symbol, "." | "~") => {
                let closer = || rest.iter().position(|it| it.is(Symbol, &[")"]));
                let length = match it.text {
                    "." => 0,
                    _ if starts(&["("]) => closer().map_or(rest.len(), |at| at + 1),
                    _ => rest.len().min(1),
                };
                let span = it.span.to(rest[..length].last().unwrap_or(&it).span);
                rest = &rest[length..];
                layout.remark(span, "a set of tokens is read as one terminal");
                layout.push(it.turned(Prose, &text[span.range()]));
            }
            _ => return Err(unexpected(&it, "a parser rule of ANTLR")),
        }
    }
    Ok(())
}

fn is_block_head(it: &Lexeme) -> bool {
    it.is(Word, &["options"]) || it.is(Symbol, &["@", ":"])
}

/// How many lexemes come before the bracket that closes their level, or perhaps before a bar on it.
fn level<'l>(
    lexemes: impl Iterator<Item = &'l Lexeme<'l>>,
    open: &str,
    close: &str,
    to_bar: bool,
) -> usize {
    let mut depth = 0;
    let is_inside = |it: &&Lexeme| {
        let sign = if it.kind == Quoted { "" } else { it.text };
        depth += i32::from(sign == open) - i32::from(sign == close);
        depth > 0 || depth == 0 && !(to_bar && sign == "|")
    };
    lexemes.take_while(is_inside).count()
}
