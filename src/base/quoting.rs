//! Text between quotes, with C's escapes.

/// The bytes between a literal's quotes, or `None` for an unknown escape.
pub(crate) fn unquote_bytes(literal: &str) -> Option<Vec<u8>> {
    unescape(literal, Vec::push)
}

/// The same as text: an octal or hexadecimal escape gives the Latin-1 character of that number.
pub(crate) fn unquote(literal: &str) -> Option<String> {
    let latin = |text: &mut Vec<u8>, byte| text.extend(char::from(byte).to_string().bytes());
    String::from_utf8(unescape(literal, latin)?).ok()
}

fn unescape(literal: &str, push: fn(&mut Vec<u8>, u8)) -> Option<Vec<u8>> {
    let (mut rest, mut text) = (literal.get(1..literal.len().checked_sub(1)?)?, Vec::new());
    while let Some((plain, escape)) = rest.split_once('\\') {
        text.extend(plain.bytes());
        if let Some(length) =
            [('u', 5), ('U', 9)].iter().find(|it| escape.starts_with(it.0)).map(|it| it.1)
        {
            let digits = escape.get(1..length).filter(|it| !it.starts_with('+'))?;
            let character = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
            text.extend(character.to_string().bytes());
            rest = &escape[length..];
            continue;
        }
        let (radix, digits, most) =
            escape.strip_prefix('x').map_or((8, escape, 3), |hex| (16, hex, usize::MAX));
        let count = digits.chars().take(most).take_while(|c| c.is_digit(radix)).count();
        if count > 0 {
            push(&mut text, u8::from_str_radix(&digits[..count], radix).ok()?);
            rest = &digits[count..];
        } else {
            let at = "abfnrtv\\'\"?".find(escape.chars().next()?)?;
            text.push(b"\x07\x08\x0c\n\r\t\x0b\\'\"?"[at]);
            rest = &escape[1..];
        }
    }
    text.extend(rest.bytes());
    Some(text)
}

/// A string literal. It has no bare `|` or `;`, which separate the cells of a table.
pub(crate) fn quote(text: &str) -> String {
    format!("\"{}\"", String::from_iter(text.chars().map(escaped)))
}

/// What [`unquote_bytes`] reads.
pub(crate) fn quote_bytes(bytes: &[u8]) -> String {
    let mut literal = String::from('"');
    for chunk in bytes.utf8_chunks() {
        for c in chunk.valid().chars() {
            match c {
                '\u{80}'..='\u{ad}' => literal.extend(c.to_string().bytes().map(octal)),
                _ => literal += &escaped(c),
            }
        }
        literal.extend(chunk.invalid().iter().copied().map(octal));
    }
    literal + "\""
}

fn escaped(c: char) -> String {
    match c {
        '\n' => "\\n".into(),
        '"' | '\\' => format!("\\{c}"),
        '\0'..' ' | '|' | ';' | '\x7f'..='\u{ad}' => octal(c as u8),
        _ => c.into(),
    }
}

fn octal(byte: u8) -> String {
    format!("\\{byte:03o}")
}

/// The cells of type `char` that hold a string, with its final 0.
pub(crate) fn string_cells(text: &[u8]) -> Vec<i32> {
    text.iter().map(|byte| byte.cast_signed().into()).chain([0]).collect()
}
