//! A place in a text, and the pieces that several notations share.

use super::form::{Kind, Lexeme};
use crate::base::{Refusal, Span, abridged, limits};
use crate::ebnf::print::is_invisible;

#[derive(Clone)]
pub(super) struct Cursor<'s> {
    pub text: &'s str,
    pub at: usize,
    /// The end of the last lexeme.
    end: usize,
    lexemes: usize,
}

pub(super) fn is_letter(c: char) -> bool {
    c.is_alphabetic() || unicode_ident::is_xid_continue(c) && c != '·'
}

/// The length of the quoted text with which `text` starts, if it is closed on its line.
pub(super) fn quotation(text: &str, escapes: bool, doubling: bool) -> Option<usize> {
    let (bytes, mut at) = (text.as_bytes(), 1);
    loop {
        at += match *bytes.get(at)? {
            b'\n' => return None,
            b'\\' if escapes && bytes.get(at + 1) != Some(&b'\n') => 2,
            b'"' if doubling && bytes[0] == b'"' && bytes.get(at + 1) == Some(&b'"') => 2,
            byte if byte == bytes[0] => return Some(at + 1),
            _ => 1,
        };
    }
}

impl<'s> Cursor<'s> {
    pub(super) fn new(text: &'s str) -> Self {
        Self { text, at: 0, end: 0, lexemes: 0 }
    }

    pub(super) fn rest(&self) -> &'s str {
        &self.text[self.at..]
    }

    /// The next bytes of the line. Looking no further keeps a long line from taking quadratic time.
    pub(super) fn ahead(&self) -> &'s str {
        let near = &self.rest()[..self.rest().floor_char_boundary(400)];
        near.find('\n').map_or(near, |end| &near[..end])
    }

    pub(super) fn eat(&mut self, start: &str) -> bool {
        let found = self.rest().starts_with(start);
        self.at += if found { start.len() } else { 0 };
        found
    }

    pub(super) fn run(&self, holds: impl Fn(char) -> bool) -> usize {
        self.rest().len() - self.rest().trim_start_matches(holds).len()
    }

    pub(super) fn skip_line(&mut self) {
        self.at += self.run(|c| c != '\n');
    }

    /// The blanks before this place, if its line has nothing else there.
    pub(super) fn indent(&self) -> Option<usize> {
        let before = self.text[..self.at].trim_end_matches([' ', '\t']);
        (before.is_empty() || before.ends_with('\n')).then(|| self.at - before.len())
    }

    pub(super) fn skip_past(&mut self, end: &str) -> Result<(), Refusal> {
        let length = self.rest().find(end).ok_or_else(|| self.unclosed(end))?;
        self.at += length + end.len();
        Ok(())
    }

    fn unclosed(&self, end: &str) -> Refusal {
        let span = Span::new(self.at, self.at);
        match end {
            "*/" => Refusal::new("open-comment", span, "this comment is never closed"),
            _ => Refusal::syntax(span, format!("this has no `{end}`")),
        }
    }

    /// Skips blanks and C's comments, and says whether any text is left.
    pub(super) fn more(&mut self) -> Result<bool, Refusal> {
        loop {
            self.at += self.run(char::is_whitespace);
            if self.eat("//") {
                self.skip_line();
            } else if self.eat("/*") {
                self.skip_past("*/")?;
            } else {
                return Ok(!self.rest().is_empty());
            }
        }
    }

    /// Skips code from an opening bracket to its partner, past those in strings and comments.
    pub(super) fn skip_code(&mut self, open: &str, close: &str) -> Result<(), Refusal> {
        let (start, mut depth) = (self.clone(), 0_usize);
        while self.more()? {
            if self.eat(open) {
                depth += 1;
            } else if self.eat(close) {
                depth = depth.saturating_sub(1);
                if depth == 0 {
                    return Ok(());
                }
            } else {
                // A lone `'` may be a lifetime or a prime, so a character must be short.
                let quoted = match self.rest().as_bytes()[0] {
                    b'"' => quotation(self.ahead(), true, false),
                    b'\'' => quotation(self.ahead(), true, false).filter(|length| *length <= 6),
                    _ => None,
                };
                self.at += quoted.unwrap_or(self.rest().ceil_char_boundary(1));
            }
        }
        Err(start.unclosed(close))
    }

    pub(super) fn take(&mut self, kind: Kind, length: usize) -> Result<Lexeme<'s>, Refusal> {
        let (text, span) = (&self.rest()[..length], Span::new(self.at, self.at + length));
        let line = self.text[self.end..self.at].rfind('\n').map(|at| self.end + at + 1);
        let indent = line.or((self.end == 0).then_some(0)).map(|line| (self.at - line) as u32);
        (self.at, self.end, self.lexemes) = (span.end(), span.end(), self.lexemes + 1);
        let is_control = |c| is_invisible(c) && c != '\t' && (c != '\n' || kind != Kind::Prose);
        if text.contains(is_control) {
            let message = "a grammar cannot hold control characters";
            return Err(Refusal::new("unknown-symbol", span, message));
        }
        if self.lexemes > limits::TOKENS {
            let message = format!("the text has more than {} tokens", limits::TOKENS);
            return Err(Refusal::new("too-large", span, message));
        }
        let text = if kind == Kind::Quoted { &text[1..length - 1] } else { text };
        Ok(Lexeme { kind, text, span, indent })
    }

    /// A name, in which `joiners` may stand; or a string as in C; or else one character.
    pub(super) fn token(&mut self, joiners: &[char]) -> Result<Lexeme<'s>, Refusal> {
        let rest = self.rest();
        if rest.starts_with(is_letter) {
            self.take(Kind::Word, self.run(|c| is_letter(c) || joiners.contains(&c)))
        } else if rest.starts_with(['"', '\'']) {
            let open = || open_quote(Span::new(self.at, self.at + 1));
            self.take(Kind::Quoted, quotation(rest, true, false).ok_or_else(open)?)
        } else {
            self.take(Kind::Symbol, rest.chars().next().map_or(0, char::len_utf8))
        }
    }
}

pub(super) fn open_quote(span: Span) -> Refusal {
    Refusal::syntax(span, "this quote is not closed on its line")
}

pub(super) fn unexpected(it: &Lexeme, notation: &str) -> Refusal {
    Refusal::syntax(it.span, format!("`{}` cannot stand here in {notation}", abridged(it.text)))
}
