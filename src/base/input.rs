//! The values on the input tape, and how tapes are written down.

use std::{fmt, fmt::Write, str::FromStr};

use super::{BadValue, Int, limits};

/// How an empty stack or tape is printed.
pub(crate) const EMPTY: &str = "ε";

/// An input value, a result or the content of a variable.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Value {
    /// An integer.
    Int(Int),
    /// `tt` or `ff`, which only Fun has.
    Bool(bool),
    /// A byte of text, which only C reads. To C, an integer is its digits and a newline.
    Byte(u8),
}

impl From<Int> for Value {
    #[inline]
    fn from(value: Int) -> Self {
        Self::Int(value)
    }
}

impl From<i64> for Value {
    #[inline]
    fn from(value: i64) -> Self {
        Self::Int(value.into())
    }
}

impl FromStr for Value {
    type Err = BadValue;

    fn from_str(word: &str) -> Result<Self, BadValue> {
        match word {
            "tt" | "true" => Ok(Self::Bool(true)),
            "ff" | "false" => Ok(Self::Bool(false)),
            _ => word.replace(['−', '–'], "-").parse().map(Self::Int),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(value) => value.fmt(f),
            Self::Bool(value) => f.write_str(if *value { "tt" } else { "ff" }),
            Self::Byte(byte) => char::from(*byte).fmt(f),
        }
    }
}

/// Reads a tape. White space, commas and `:` separate values, and `ε` is the empty tape.
///
/// ```
/// use keller::base::{Value, read_values};
/// assert_eq!(read_values("3, −4:5"), Ok(vec![Value::from(3), (-4).into(), 5.into()]));
/// ```
pub fn read_values(text: &str) -> Result<Vec<Value>, BadValue> {
    if is_empty_sign(text) {
        return Ok(Vec::new());
    }
    text.split(|c: char| c.is_whitespace() || matches!(c, ',' | ':' | '∶' | '\u{feff}'))
        .filter(|word| *word == "-" || !is_empty_sign(word))
        .map(str::parse)
        .collect()
}

/// Reads the input of a C program. That is text, but `ε`, and integers with commas or colons
/// between them, are a tape.
///
/// ```
/// use keller::base::{Value, read_text};
/// assert_eq!(read_text("3,4"), [Value::from(3), 4.into()]);
/// assert_eq!(read_text("3 x"), b"3 x".map(Value::Byte));
/// ```
pub fn read_text(text: &str) -> Vec<Value> {
    let is_tape = |values: &Vec<Value>| {
        let is_marked = !text.is_ascii() || text.contains([',', ':']) && values.len() > 1;
        is_marked && values.iter().all(|value| matches!(value, Value::Int(_)))
    };
    read_values(text)
        .ok()
        .filter(is_tape)
        .unwrap_or_else(|| text.bytes().map(Value::Byte).collect())
}

/// Reads the input of a machine that takes text, or of one that does not.
pub(crate) fn read_input(text: &str, takes_text: bool) -> Result<Vec<Value>, BadValue> {
    if takes_text { Ok(read_text(text)) } else { read_values(text) }
}

/// The bytes that C finds on a tape.
pub(crate) fn text_of<'v>(values: impl IntoIterator<Item = &'v Value>) -> Vec<u8> {
    let bytes = |value: &Value| match value {
        Value::Byte(byte) => vec![*byte],
        _ => format!("{value}\n").into(),
    };
    values.into_iter().flat_map(bytes).collect()
}

/// The integers in a text that has only white space besides.
pub(crate) fn numbers_in(text: &[u8]) -> Option<Vec<Int>> {
    str::from_utf8(text).ok()?.split_ascii_whitespace().map(|word| word.parse().ok()).collect()
}

/// An input as `--input` takes it.
pub(crate) fn written(values: &[Value]) -> String {
    match values.iter().any(|value| matches!(value, Value::Byte(_))) {
        true => String::from_utf8_lossy(&text_of(values)).into(),
        false => joined(values, " "),
    }
}

/// Whether `text` is one of the ways to write an empty stack or tape.
pub(crate) fn is_empty_sign(text: &str) -> bool {
    matches!(text.trim(), "" | EMPTY | "ϵ" | "ɛ" | "Ɛ" | "𝜀" | "𝜖" | "eps" | "epsilon" | "-")
}

/// A stack or tape as the lectures write it: `1:2:3`, or `ε`.
pub(crate) fn tape(values: impl IntoIterator<Item = impl fmt::Display>) -> String {
    let text = joined(values, ":");
    if text.is_empty() { EMPTY.into() } else { text }
}

/// The items with a separator between them. It ends just beyond the size that any caller accepts.
pub(crate) fn joined(
    items: impl IntoIterator<Item = impl fmt::Display>,
    separator: &str,
) -> String {
    // Not generic, since there are many callers to compile.
    #[inline(never)]
    fn append(text: &mut String, separator: &str, item: &dyn fmt::Display) -> bool {
        text.len() <= limits::TEXT_BYTES && write!(text, "{separator}{item}").is_ok()
    }
    let (mut text, mut before) = (String::new(), "");
    for item in items {
        if !append(&mut text, std::mem::replace(&mut before, separator), &item) {
            break;
        }
    }
    text
}
