//! Source text, read as people save it, and places in it.

use std::ops::{Deref, DerefMut, Range};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{grow, limits};

/// A range of bytes in a [`Source`]'s text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    pub(crate) fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end.max(start) as u32 }
    }

    /// The bytes.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub(crate) fn start(self) -> usize {
        self.start as usize
    }

    pub(crate) fn end(self) -> usize {
        self.end as usize
    }

    /// `it`, standing here.
    pub(crate) fn holds<T>(self, it: T) -> Node<T> {
        Node { it, span: self }
    }

    /// From the start of this span to the end of `last`.
    pub(crate) fn to(self, last: Self) -> Self {
        Self::new(self.start(), last.end())
    }
}

/// A piece of syntax with its place. The place does not count when nodes are compared.
#[derive(Default)]
pub struct Node<T> {
    /// The syntax.
    pub it: T,
    /// Where it stands. Empty in generated programs.
    pub span: Span,
}

impl<T> Node<T> {
    pub(crate) fn new(start: usize, it: T, end: usize) -> Self {
        Self { it, span: Span::new(start, end) }
    }
}

impl<T> From<T> for Node<T> {
    fn from(it: T) -> Self {
        Self { it, span: Span::default() }
    }
}

// Every recursive syntax type passes through a node, so these keep deep trees off the stack's end.

impl<T: Clone> Clone for Node<T> {
    fn clone(&self) -> Self {
        Self { it: grow(|| self.it.clone()), span: self.span }
    }
}

impl<T: PartialEq> PartialEq for Node<T> {
    fn eq(&self, other: &Self) -> bool {
        grow(|| self.it == other.it)
    }
}

impl<T: std::fmt::Debug> std::fmt::Debug for Node<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        grow(|| self.it.fmt(f))
    }
}

impl<T: std::fmt::Display> std::fmt::Display for Node<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.it.fmt(f)
    }
}

impl<T> Deref for Node<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.it
    }
}

impl<T> DerefMut for Node<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.it
    }
}

/// A named text with `\n` for line ends and ASCII for the symbols that slides typeset.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    pub(super) oversize: bool,
}

impl Source {
    /// Takes text that is decoded already. `name` appears in messages.
    pub fn new(name: &str, text: &str) -> Self {
        let oversize = text.len() > limits::SOURCE_BYTES;
        let text = if oversize { String::new() } else { plain(text) };
        Self { name: name.into(), text, oversize }
    }

    /// Takes the bytes of a file in UTF-8, UTF-16 or Windows-1252.
    pub fn decode(name: &str, bytes: &[u8]) -> Self {
        if bytes.len() > limits::SOURCE_BYTES {
            return Self { name: name.into(), text: String::new(), oversize: true };
        }
        Self::new(name, &encoding(bytes).decode(bytes).0)
    }

    /// Takes a printer's output as it is.
    pub(crate) fn printed(text: String) -> Self {
        Self { name: String::new(), text, oversize: false }
    }

    /// The name given when it was made.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text that spans refer to. It is empty if the source is beyond the size limit.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line and column at which a span starts, both counted from 1.
    pub fn position(&self, span: Span) -> (usize, usize) {
        let before = &self.text[..self.text.floor_char_boundary(span.start())];
        let line = before.rsplit('\n').next().unwrap_or_default();
        (before.matches('\n').count() + 1, line.chars().count() + 1)
    }

    /// The line on which each span starts.
    pub(crate) fn lines_of(&self, spans: impl Iterator<Item = Span>) -> Vec<usize> {
        let ends = Vec::from_iter(self.text.match_indices('\n').map(|(at, _)| at));
        spans.map(|span| 1 + ends.partition_point(|end| *end < span.start())).collect()
    }
}

/// The encoding of a file without a byte-order mark; `decode` lets a mark overrule it.
fn encoding(bytes: &[u8]) -> &'static Encoding {
    // Mostly ASCII text in UTF-16 has a zero in every other byte.
    let pairs = || bytes.chunks_exact(2).take(256);
    let mostly_zero = |at: usize| 2 * pairs().filter(|pair| pair[at] == 0).count() > pairs().len();
    if mostly_zero(1) {
        UTF_16LE
    } else if mostly_zero(0) {
        UTF_16BE
    } else if is_mostly_utf8(bytes) {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

/// One stray byte must not spoil every `ε` in a file.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut good, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        good += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        stray += chunk.invalid().len();
    }
    stray == 0 || good > stray
}

/// Undoes what editors and slides do to a program. Text between straight quotes stays as it is.
fn plain(text: &str) -> String {
    if text.is_ascii() && !text.contains('\r') && !text.contains('\u{1a}') {
        return text.into();
    }
    let mut result = String::with_capacity(text.len());
    for line in text.replace("\r\n", "\n").replace('\r', "\n").split_inclusive('\n') {
        let mut unmatched = line.matches('"').count();
        let (mut quoted, mut escaped) = (false, false);
        for c in line.chars() {
            match ascii(c) {
                Some(replacement) if !quoted => result += replacement,
                // An equation editor's alphabets: bold, italic and so on.
                None if !quoted && ('𝐀'..='𝚣').contains(&c) => {
                    let letter = ((c as u32 - '𝐀' as u32) % 52) as u8;
                    result.push(char::from(if letter < 26 {
                        b'A' + letter
                    } else {
                        b'a' + letter - 26
                    }));
                }
                None if !quoted && ('𝟎'..='𝟿').contains(&c) => {
                    result.push(char::from(b'0' + ((c as u32 - '𝟎' as u32) % 10) as u8))
                }
                _ => result.push(c),
            }
            if c == '"' {
                unmatched -= 1;
                quoted = if quoted { escaped } else { unmatched > 0 };
            }
            escaped = c == '\\' && !escaped;
        }
    }
    result
}

fn ascii(c: char) -> Option<&'static str> {
    Some(match c {
        '“' | '”' | '„' | '‟' | '″' => "\"",
        '‘' | '’' | '‚' => "'",
        '−' | '–' | '‐' | '‑' => "-",
        '∗' => "*",
        '𝜀' | '𝜖' | '𝛆' | '𝜺' | '𝝐' => "ε",
        '∶' => ":",
        '≤' | '⩽' => "<=",
        '≥' | '⩾' => ">=",
        '≠' => "!=",
        '≔' => ":=",
        'ℎ' => "h",
        'ﬁ' => "fi",
        'ﬂ' => "fl",
        'ﬀ' => "ff",
        '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{3000}' => " ",
        '\u{2028}' | '\u{2029}' => "\n",
        '\u{feff}' | '\u{200b}' | '\u{ad}' | '\u{1a}' => "",
        _ => return None,
    })
}

/// The text with `"` and `'` for typeset quotes.
pub(crate) fn straight_quotes(text: &str) -> String {
    let straight = |c| match ascii(c) {
        Some("\"") => '"',
        Some("'") => '\'',
        _ => c,
    };
    text.chars().map(straight).collect()
}

/// A user's word, made fit for a message.
pub(crate) fn abridged(word: &str) -> String {
    let mut short = String::new();
    for (count, c) in word.chars().enumerate() {
        match c {
            _ if count == 40 => return short + "…",
            _ if c.is_control() => short.extend(c.escape_default()),
            _ => short.push(c),
        }
    }
    short
}

/// `1 value`, `2 values`
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
