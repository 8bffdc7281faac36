//! Splits a sentence into terminals. `descent.c` does the same for a generated parser.

use std::collections::BTreeMap;

use super::grammar::Grammar;
use crate::base::{Map, Refusal, Source, Span, sort_by};

crate::base::named! {
    /// What a terminal stands for, besides its own name.
    TokenClass {
        /// An ASCII letter or `_`, and then those or digits.
        Ident = "ident",
        /// Decimal digits.
        Number = "number",
        /// Text between double quotes, on one line.
        String = "string",
    }
}

impl TokenClass {
    /// The class that a name without a rule has by itself.
    pub(super) fn of(name: &str) -> Option<Self> {
        match &*name.to_ascii_lowercase() {
            "id" | "ident" | "identifier" => Some(Self::Ident),
            "num" | "number" => Some(Self::Number),
            "string" => Some(Self::String),
            _ => None,
        }
    }

    /// The length of the token with which `text` starts, or 0.
    fn length(self, text: &str) -> usize {
        let run = |holds: fn(&u8) -> bool| text.bytes().take_while(holds).count();
        match (self, text.as_bytes()) {
            (Self::Ident, [b'0'..=b'9', ..]) => 0,
            (Self::Ident, _) => run(|c| c.is_ascii_alphanumeric() || *c == b'_'),
            (Self::Number, _) => run(u8::is_ascii_digit),
            (Self::String, [b'"', ..]) => {
                let end = text[1..].find(['"', '\n', '\0']);
                end.filter(|end| text[1 + end..].starts_with('"')).map_or(0, |end| end + 2)
            }
            (Self::String, _) => 0,
        }
    }
}

/// The terminal for the characters from `low` to `high`. A range's name is how it is written.
pub(super) fn range_name(low: u32, high: u32) -> String {
    let end = |code| match char::from_u32(code) {
        Some(c) if c.is_ascii_graphic() && !"\"\\".contains(c) => format!("\"{c}\""),
        _ => format!("#x{code:X}"),
    };
    match char::from_u32(low) {
        Some(only) if low == high => only.into(),
        _ => format!("{}..{}", end(low), end(high)),
    }
}

pub(super) fn range_of(name: &str) -> Option<(u32, u32)> {
    let end = |text: &str| match text.as_bytes() {
        [b'"', c, b'"'] => Some(u32::from(*c)),
        _ => u32::from_str_radix(text.strip_prefix("#x")?, 16).ok(),
    };
    let (low, high) = name.split_once("..").filter(|_| name.starts_with(['"', '#']))?;
    let (low, high) = (end(low)?, end(high)?);
    (low <= high && high <= char::MAX as u32 && range_name(low, high) == name)
        .then_some((low, high))
}

/// The characters that a sentence is read with other spellings of, such as `≤`, in ascending order.
pub(super) fn respellings() -> &'static [(char, String)] {
    static ALL: std::sync::LazyLock<Vec<(char, String)>> = std::sync::LazyLock::new(|| {
        let each = || '\u{1}'..'\u{20000}';
        let read = Source::new("", &String::from_iter(each().flat_map(|c| [c, '\0'])));
        let pairs = each().zip(read.text().split('\0'));
        pairs.filter(|(c, it)| !it.chars().eq([*c])).map(|(c, it)| (c, it.into())).collect()
    });
    &ALL
}

/// Calls `each` with the place and the plain spelling of each character.
fn respell(text: &str, mut each: impl FnMut(usize, &str)) {
    for (at, c) in text.char_indices() {
        let all = if c.is_ascii() && c != '\r' && c != '\u{1a}' { &[] } else { respellings() };
        let found = all.binary_search_by_key(&c, |it| it.0);
        each(at, found.map_or(&text[at..at + c.len_utf8()], |found| &all[found].1));
    }
}

/// The terminals of a sentence, and their places. One more place is that of the end.
pub(super) struct Scanned {
    pub tokens: Vec<usize>,
    pub spans: Vec<Span>,
}

/// A character that starts no terminal.
const UNKNOWN: usize = usize::MAX;

impl Grammar {
    /// Lets a terminal stand for a class of tokens in sentences. Says whether there is such a terminal.
    pub fn set_class(&mut self, terminal: &str, class: TokenClass) -> bool {
        self.terminal_number(terminal).map(|number| self.classes.insert(number, class)).is_some()
    }

    /// The text of each terminal in a sentence. Of `"≤"` and `"<="`, the second gets it.
    pub(super) fn spellings(&self) -> Map<String, usize> {
        let mut spellings = Map::default();
        for (number, terminal) in self.terminals().enumerate() {
            let mut plain = String::new();
            respell(terminal, |_, piece| plain += piece);
            let is_spelled = range_of(terminal).is_none() && !plain.is_empty() && plain != "\0";
            if is_spelled && (plain == terminal || !spellings.contains_key(&plain)) {
                spellings.insert(plain, number);
            }
        }
        spellings
    }

    /// Takes the longest token at each place. Of equals, a spelling wins over a range, and that over a class.
    pub(super) fn scan(&self, sentence: &Source) -> Result<Scanned, Refusal> {
        let (written, mut text, mut places) = (sentence.readable()?, String::new(), Vec::new());
        respell(written, |at, piece| {
            text += piece;
            places.resize(text.len(), at as u32);
        });
        places.push(written.len() as u32);
        let spellings = self.spellings();
        let mut lengths = Vec::from_iter(spellings.keys().map(String::len));
        sort_by(&mut lengths, |a, b| b.cmp(a));
        lengths.dedup();
        let ranges = self.terminals().zip(0_usize..).filter_map(|(it, n)| Some((range_of(it)?, n)));
        let ranges: BTreeMap<(u32, u32), usize> = ranges.collect();
        let first_of = |class: &TokenClass| {
            self.classes.iter().find(|it| it.1 == class).map(|(n, _)| (*n, *class))
        };
        let classes: Vec<(usize, TokenClass)> =
            TokenClass::ALL.iter().filter_map(first_of).collect();

        let (mut tokens, mut spans, mut at) = (Vec::new(), Vec::new(), 0);
        while let Some(c) = text[at..].chars().next() {
            let spelled =
                lengths.iter().find_map(|n| Some((*spellings.get(text.get(at..at + n)?)?, *n)));
            let range = ranges.range(..=(c as u32, u32::MAX)).next_back();
            let range = range.filter(|((_, high), _)| c != '\0' && c as u32 <= *high);
            let classed =
                classes.iter().map(|(number, class)| (*number, class.length(&text[at..])));
            let all =
                spelled.into_iter().chain(range.map(|(_, n)| (*n, c.len_utf8()))).chain(classed);
            let longest = all.filter(|it| it.1 > 0).reduce(|a, b| if b.1 > a.1 { b } else { a });
            let (token, length) = longest.unwrap_or((UNKNOWN, c.len_utf8()));
            if longest.is_some() || !matches!(c, ' ' | '\t'..='\r') {
                tokens.push(token);
                spans.push(Span::new(places[at] as usize, places[at + length] as usize));
            }
            at += length;
        }
        spans.push(Span::new(written.trim_end().len(), written.trim_end().len()));
        Ok(Scanned { tokens, spans })
    }
}
