//! ABNF, as in RFC 5234 and 7405.

use super::cursor::{Cursor, open_quote, quotation, unexpected};
use super::form::{Kind::*, Layout, Lexeme};
use super::patterns::slashed;
use crate::base::{Map, Refusal, Set, Span, limits};

/// They are written out where they are used, unless the file has a rule of that name.
const CORE: [(&str, &str); 16] = [
    ("alpha", "(%x41-5A / %x61-7A)"),
    ("bit", "%x30-31"),
    ("char", "%x01-7F"),
    ("cr", "%x0D"),
    ("crlf", "%x0D.0A"),
    ("ctl", "(%x00-1F / %x7F)"),
    ("digit", "%x30-39"),
    ("dquote", "%x22"),
    ("hexdig", "(%x30-39 / %x41-46 / %x61-66)"),
    ("htab", "%x09"),
    ("lf", "%x0A"),
    ("lwsp", "(*([%x0D.0A] (%x20 / %x09)))"),
    ("octet", "%x00-FF"),
    ("sp", "%x20"),
    ("vchar", "%x21-7E"),
    ("wsp", "(%x20 / %x09)"),
];

pub(super) fn read(text: &str) -> Result<Layout<'_>, Refusal> {
    let mut layout = Layout { verbatim: true, ..Layout::default() };
    let lexemes = lex(text)?;
    // Names are the same in any case.
    let (mut names, mut defined) = (Map::default(), Set::default());
    for pair in lexemes.windows(2).filter(|pair| pair[1].kind == Definer) {
        names.entry(pair[0].text.to_ascii_lowercase()).or_insert(pair[0].text);
        defined.extend((pair[1].text == "=").then(|| pair[0].text.to_ascii_lowercase()));
    }
    let mut rest = &lexemes[..];
    while let Some(&(mut it)) = rest.split_off_first() {
        let lower = if it.kind == Word { it.text.to_ascii_lowercase() } else { String::new() };
        let name = names.get(&lower).filter(|_| it.kind == Word);
        it.text = name.unwrap_or(&it.text);
        let starts_rule = rest.first().is_some_and(|next| next.kind == Definer);
        let core = CORE.iter().find(|core| core.0 == lower);
        if it.kind == Word && it.indent.is_some() && starts_rule {
            // `=/` may add to a core rule.
            if let Some((_, body)) = core.filter(|_| defined.insert(lower)) {
                layout.open_rule(it);
                lex(body)?
                    .into_iter()
                    .for_each(|part| layout.push(it.turned(part.kind, part.text)));
            }
            layout.open_rule(it);
            rest = &rest[1..];
        } else if layout.rules.is_empty() || matches!(it.kind, Definer | Symbol) {
            return Err(unexpected(&it, "ABNF"));
        } else if let (None, Some((_, body))) = (name, core) {
            lex(body)?.into_iter().for_each(|part| layout.push(it.turned(part.kind, part.text)));
        } else if let Count(least, Some(most)) = it.kind
            && most.saturating_sub(least) as usize >= limits::NESTING
        {
            layout.remark(it.span, "so high an upper bound is ignored, which allows more");
            layout.push(it.turned(Count(least, None), it.text));
        } else {
            let is_exact = ["%s", "%S"].iter().any(|s| text[..it.span.start()].ends_with(s));
            if it.kind == Quoted && !is_exact && it.text.contains(char::is_alphabetic) {
                layout.remark(it.span, "strings are taken as written, though ABNF allows any case");
            }
            layout.push(it);
        }
    }
    Ok(layout)
}

fn lex(text: &str) -> Result<Vec<Lexeme<'_>>, Refusal> {
    let (mut cursor, mut lexemes) = (Cursor::new(text), Vec::new());
    loop {
        cursor.at += cursor.run(char::is_whitespace);
        let (rest, here) = (cursor.rest(), Span::new(cursor.at, cursor.at + 1));
        match rest.as_bytes() {
            [] => return Ok(lexemes),
            [b';', ..] | [b'/', b'/', ..] => cursor.skip_line(),
            [b'%', b's' | b'i' | b'S' | b'I', b'"', ..] => cursor.at += 2,
            [b'"', b'"', b'"', after @ ..]
                if after.first().is_none_or(|it| b" \t\r\n;/)]".contains(it)) =>
            {
                lexemes.push(cursor.take(Quoted, 3)?);
            }
            [b'"' | b'\'', ..] => {
                let length = quotation(rest, false, false).ok_or_else(|| open_quote(here))?;
                lexemes.push(cursor.take(Quoted, length)?);
            }
            [b'%', ..] => {
                let length = 1 + rest[1..].bytes().take_while(is_in_value).count();
                let it = cursor.take(Symbol, length)?;
                lexemes.extend(value(it).ok_or_else(|| unexpected(&it, "ABNF"))?);
            }
            [b'0'..=b'9' | b'*', ..] => {
                let it = cursor.take(Symbol, cursor.run(|c| c.is_ascii_digit() || c == '*'))?;
                // `x* y` is a postfix star of some other notation.
                let is_attached = lexemes.last().is_some_and(|last: &Lexeme| last.touches(&it));
                if is_attached
                    && it.text == "*"
                    && !cursor.rest().starts_with(|c: char| c.is_ascii_graphic())
                {
                    return Err(unexpected(&it, "ABNF"));
                }
                let (least, most) = it.text.split_once('*').unwrap_or((it.text, it.text));
                let number = |n: &str| (!n.is_empty()).then(|| n.parse().unwrap_or(u32::MAX));
                lexemes.push(it.turned(Count(number(least).unwrap_or(0), number(most)), it.text));
            }
            [b'<', ..] => {
                let length = cursor.ahead().find('>').map(|end| end + 1);
                lexemes.push(cursor.take(length.map_or(Symbol, |_| Prose), length.unwrap_or(1))?);
            }
            [b'=', b'/', ..] => lexemes.push(cursor.take(Definer, 2)?),
            [b'=', ..] => lexemes.push(cursor.take(Definer, 1)?),
            // No alternative is empty, so a body that starts with `/` is a regular expression.
            [b'/', b'[' | b'^' | b'\\' | b'(', ..]
                if lexemes.last().is_some_and(|it| it.kind == Definer)
                    && let Some(length) = slashed(cursor.ahead()) =>
            {
                lexemes.push(cursor.take(Prose, length)?);
            }
            [b'/' | b'|', ..] => lexemes.push(cursor.take(Meta, 1)?.turned(Meta, "|")),
            [b'(' | b')' | b'[' | b']', ..] => lexemes.push(cursor.take(Meta, 1)?),
            _ => lexemes.push(cursor.token(&['-'])?),
        }
    }
}

fn is_in_value(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'-')
}

/// `%x41`, `%x41-5A` or `%d13.10`
fn value(it: Lexeme<'_>) -> Option<Vec<Lexeme<'_>>> {
    let radix = [("x", 16), ("d", 10), ("b", 2)]
        .into_iter()
        .find(|(letter, _)| it.text.get(1..2).is_some_and(|it| it.eq_ignore_ascii_case(letter)))?;
    let number = |n| u32::from_str_radix(n, radix.1).ok().filter(|n| *n <= char::MAX as u32);
    let range = |part| {
        let (low, high) = str::split_once(part, '-').unwrap_or((part, part));
        let (low, high) = (number(low)?, number(high)?);
        (low <= high).then(|| it.turned(Range(low, high), ""))
    };
    let parts: Vec<_> = it.text[2..].split('.').map(range).collect::<Option<_>>()?;
    Some(match parts.len() {
        1 => parts,
        _ => [vec![it.turned(Meta, "(")], parts, vec![it.turned(Meta, ")")]].concat(),
    })
}
