//! Text between quotes, with C's escapes.

/// The characters between a literal's quotes, or `None` for an unknown escape.
/// An octal or hexadecimal escape gives the Latin-1 character of that number.
pub(crate) fn unquote(literal: &str) -> Option<String> {
    let (mut rest, mut text) = (literal.get(1..literal.len().checked_sub(1)?)?, String::new());
    while let Some((plain, escape)) = rest.split_once('\\') {
        text += plain;
        let (radix, digits, most) =
            escape.strip_prefix('x').map_or((8, escape, 3), |hex| (16, hex, usize::MAX));
        let count = digits.chars().take(most).take_while(|c| c.is_digit(radix)).count();
        if count > 0 {
            text.push(u8::from_str_radix(&digits[..count], radix).ok()?.into());
            rest = &digits[count..];
        } else {
            let at = "abfnrtv\\'\"?".find(escape.chars().next()?)?;
            text.push(b"\x07\x08\x0c\n\r\t\x0b\\'\"?"[at].into());
            rest = &escape[1..];
        }
    }
    Some(text + rest)
}

/// A string literal. It has no bare `|` or `;`, which separate the cells of a table.
pub(crate) fn quote(text: &str) -> String {
    let mut literal = String::from('"');
    for c in text.chars() {
        match c {
            '\n' => literal += "\\n",
            '"' | '\\' => literal.extend(['\\', c]),
            '\0'..' ' | '|' | ';' | '\x7f'..='\u{ad}' => {
                literal += &format!("\\{:03o}", u32::from(c))
            }
            _ => literal.push(c),
        }
    }
    literal + "\""
}

/// A format of `printf`, split at its conversions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PrintfFormat {
    written: String,
    /// Each text, and whether the value after it is printed as a character.
    pieces: Vec<(String, bool)>,
    last: String,
}

impl PrintfFormat {
    /// `None` if it has a conversion other than `%d`, `%i`, `%c` and `%%`.
    pub(crate) fn new(written: &str) -> Option<Self> {
        let (mut pieces, mut last) = (Vec::new(), String::new());
        let mut chars = written.chars().take_while(|c| *c != '\0');
        while let Some(c) = chars.next() {
            match if c == '%' { Some(chars.next()?) } else { None } {
                None | Some('%') => last.push(c),
                Some(kind @ ('d' | 'i' | 'c')) => {
                    pieces.push((std::mem::take(&mut last), kind == 'c'))
                }
                Some(_) => return None,
            }
        }
        Some(Self { written: written.into(), pieces, last })
    }

    /// The number of values that it takes.
    pub(crate) fn arity(&self) -> usize {
        self.pieces.len()
    }

    pub(crate) fn apply(&self, values: impl IntoIterator<Item = i32>) -> String {
        let mut text = String::new();
        for ((before, as_character), value) in self.pieces.iter().zip(values) {
            text += before;
            text += &if *as_character {
                char::from(value as u8).to_string()
            } else {
                value.to_string()
            };
        }
        text + &self.last
    }
}

impl std::fmt::Display for PrintfFormat {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&quote(&self.written))
    }
}
