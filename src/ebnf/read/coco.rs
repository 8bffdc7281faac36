//! Coco/R: `COMPILER`, the scanner's sections, and `PRODUCTIONS` with attributes and actions.

use super::cursor::{Cursor, unexpected};
use super::form::{Kind::*, Layout, Lexeme};
use crate::base::{Map, Refusal, Set, Span};

/// Where the text goes on after this word: at a line's start, or else in a line that starts with `COMPILER`.
pub(super) fn section(text: &str, word: &str) -> Option<usize> {
    let place = |is_inside: bool| {
        let mut end = 0;
        text.split_inclusive('\n').find_map(|line| {
            end += line.len();
            let rest = match is_inside {
                true => line.trim_start().strip_prefix("COMPILER ")?.split_once(word)?.1,
                false => line.trim_start().strip_prefix(word)?,
            };
            rest.starts_with(char::is_whitespace).then(|| end - rest.len())
        })
    };
    place(false).or_else(|| place(true))
}

pub(super) fn read(text: &str) -> Result<Layout<'_>, Refusal> {
    let at = |word: &str| {
        let missing = || {
            let (capitals, stem) = (format!("\n{}", text.to_ascii_uppercase()), &word[..5]);
            let starts_line =
                |at: &usize| capitals[..*at].trim_end_matches([' ', '\t']).ends_with('\n');
            let near = capitals.match_indices(stem).map(|it| it.0).find(starts_line);
            let span = near.map(|at| Span::new(at - 1, at - 1 + stem.len()));
            Refusal::syntax(
                span.unwrap_or_default(),
                format!("Coco/R needs `{word}`, spelled just so"),
            )
        };
        let mut cursor = Cursor::new(text);
        cursor.at = section(text, word).ok_or_else(missing)?;
        Ok::<_, Refusal>(cursor)
    };
    let (mut layout, mut cursor) =
        (Layout::default(), at("PRODUCTIONS").or_else(|it| at("RULES").or(Err(it)))?);
    layout.start = next(&mut at("COMPILER")?)?;

    let (mut tokens, mut texts, mut scanner) = (Set::default(), Map::default(), Vec::new());
    if let Ok(mut declarations) = at("TOKENS") {
        while let Some(it) = next(&mut declarations)?.filter(|it| it.span.end() < cursor.at) {
            tokens.extend((it.kind == Word).then_some(it.text));
            scanner.push(it);
        }
    }
    for it in scanner.windows(4).filter(|it| it[2].kind == Quoted) {
        if it[1].is(Symbol, &["="]) && it[3].is(Symbol, &["."]) {
            texts.insert(it[2].text, it[0].text);
        }
    }

    while let Some(name) = next(&mut cursor)?.filter(|it| !it.is(Word, &["END"])) {
        if name.kind != Word || !next(&mut cursor)?.is_some_and(|it| it.is(Symbol, &["="])) {
            return Err(Refusal::syntax(name.span, "a production is a name, `=` and a body"));
        }
        layout.open_rule(name);
        while let Some(it) = next(&mut cursor)?.filter(|it| !it.is(Symbol, &["."])) {
            match (it.kind, it.text) {
                (Word, "SYNC" | "WEAK") => {}
                (Word, "IF") => {
                    layout.remark(it.span, "resolvers are ignored, so their conflicts show");
                    cursor.skip_code("(", ")")?;
                }
                (Word, "ANY") => {
                    layout.remark(it.span, "`ANY` is read as one terminal");
                    layout.push(it.turned(Prose, it.text));
                }
                (Word | Quoted, _) => layout.push(it),
                (Symbol, "(" | ")" | "[" | "]" | "{" | "}" | "|") => {
                    layout.push(it.turned(Meta, it.text));
                }
                _ => return Err(unexpected(&it, "Coco/R")),
            }
        }
    }
    layout.declare(|name| name == "EOF" || tokens.contains(name), &texts);
    Ok(layout)
}

/// The next lexeme that is no action or attribute.
fn next<'s>(cursor: &mut Cursor<'s>) -> Result<Option<Lexeme<'s>>, Refusal> {
    while cursor.more()? {
        match cursor.rest().as_bytes() {
            [b'(', b'.', ..] => cursor.skip_past(".)")?,
            [b'(', b'*', ..] => cursor.skip_past("*)")?,
            // As in Coco-2, which calls the productions `RULES`.
            _ if ["", "SEM", "LOCAL", "LEX"].iter().any(|word| {
                cursor
                    .ahead()
                    .strip_prefix(word)
                    .is_some_and(|it| it.trim_start().starts_with("<<"))
            }) =>
            {
                cursor.skip_past(">>")?
            }
            [b'<', b'.', ..] => cursor.skip_past(".>")?,
            [b'<', ..] => cursor.skip_past(">")?,
            _ => return cursor.token(&[]).map(Some),
        }
    }
    Ok(None)
}
