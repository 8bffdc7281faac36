//! The tokens of a grammar, before it is known which notation it is in.

use logos::{Lexer, Logos};

use crate::base::token::{Token, close_comment};
use crate::base::{Refusal, Source, Span, Tokens};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// A name or a bare terminal.
    Word,
    /// `<name>`, without the brackets.
    Angled,
    /// Without the quotes.
    Quoted,
    /// Punctuation, which may be notation or a bare terminal.
    Symbol,
    /// Punctuation that is known to be notation.
    Meta,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Lexeme<'s> {
    pub kind: Kind,
    pub text: &'s str,
    pub span: Span,
    pub starts_line: bool,
}

#[derive(Logos)]
#[logos(skip r"[ \t\x0b\x0c\n]+")]
#[logos(subpattern letter = r"[A-Za-z0-9_À-ÖØ-öø-\u{1fff}\u{3040}-\u{d7a3}\u{1d400}-\u{1d7ff}]")]
enum Raw {
    /// A word, or else one character. A regex for Unicode's letters would take long to compile.
    #[regex(r"[^ \t\n]", word, priority = 0)]
    Word(bool),
    #[regex(r"<[A-Za-z\u{c0}-\u{24f}][^<>|\n\x22]*>|⟨[^⟨⟩<>\n]+⟩")]
    #[regex(r#""([^"\n]|"")*"|'[^'\n]*'"#)]
    Delimited,
    #[regex(r"::=|-->|->")]
    Symbol,
    #[regex(r"//( |(?&letter))[^\n]*", allow_greedy = true)]
    LineComment,
    /// `#` is a common terminal, so it starts a comment only at the start of a line.
    #[token("#", hash_comment)]
    Hash(bool),
    #[regex(r"\(\*([ \t\n*]|(?&letter))", |lexer| comment(lexer, "*)"))]
    #[regex(r"/\*([ \t\n*]|(?&letter))", |lexer| comment(lexer, "*/"))]
    Comment(bool),
}

/// Takes the rest of a word, such as `if-part₁'`, if one has started.
fn word(lexer: &mut Lexer<Raw>) -> bool {
    let is_letter = |c: char| c.is_alphabetic() || unicode_ident::is_xid_continue(c) && c != '·';
    if !lexer.slice().starts_with(is_letter) {
        return false;
    }
    let mut rest =
        lexer.remainder().trim_start_matches(|c| is_letter(c) || ('₀'..='₉').contains(&c));
    while let Some(part) = rest.strip_prefix('-').filter(|part| part.starts_with(is_letter)) {
        rest = part.trim_start_matches(is_letter);
    }
    lexer.bump(lexer.remainder().len() - rest.trim_start_matches(['\'', '′']).len());
    true
}

fn hash_comment(lexer: &mut Lexer<Raw>) -> bool {
    let before = lexer.source()[..lexer.span().start].trim_end_matches([' ', '\t']);
    let is_comment = before.is_empty() || before.ends_with('\n');
    if is_comment {
        lexer.bump(lexer.remainder().find('\n').unwrap_or(lexer.remainder().len()));
    }
    is_comment
}

fn comment(lexer: &mut Lexer<Raw>, end: &str) -> bool {
    if lexer.slice().ends_with('*') && lexer.remainder().starts_with(&end[1..]) {
        lexer.bump(1);
        return true;
    }
    close_comment(lexer, end)
}

pub(super) fn lex(source: &Source) -> Result<Vec<Lexeme<'_>>, Refusal> {
    let mut lexemes = Vec::new();
    let text = source.text();
    let tokens = Tokens::new(source, |raw, word| match raw {
        Raw::Word(true) => Token::Name(word),
        Raw::Delimited => Token::Text(word),
        Raw::Word(false) | Raw::Symbol | Raw::Hash(false) => Token::Fixed(word),
        Raw::LineComment | Raw::Hash(true) => Token::Comment,
        Raw::Comment(closed) => Token::comment(closed),
    })?;
    let mut previous_end = None;
    for (token, span) in tokens.tokens {
        let starts_line = previous_end.is_none_or(|end| text[end..span.start()].contains('\n'));
        let word = token.word();
        let (kind, inner) = match token {
            Token::OpenComment => {
                return Err(Refusal::new("open-comment", span, "this comment is never closed"));
            }
            _ if word.contains(|c: char| {
                c.is_control() && c != '\t'
                    || matches!(c, '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}')
            }) =>
            {
                let message = "a grammar cannot hold control characters";
                return Err(Refusal::new("unknown-symbol", span, message));
            }
            Token::Name(_) => (Kind::Word, word),
            Token::Text(_) if word.starts_with(['"', '\'']) => {
                (Kind::Quoted, &word[1..word.len() - 1])
            }
            Token::Text(_) => (Kind::Angled, word.trim_matches(['<', '>', '⟨', '⟩', ' '])),
            _ => (Kind::Symbol, word),
        };
        lexemes.push(Lexeme { kind, text: inner, span, starts_line });
        previous_end = Some(span.end());
    }
    Ok(lexemes)
}

impl<'s> Lexeme<'s> {
    pub(super) fn is(&self, kind: Kind, texts: &[&str]) -> bool {
        self.kind == kind && texts.contains(&self.text)
    }

    pub(super) fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Angled)
    }

    pub(super) fn is_epsilon(&self) -> bool {
        self.is(Kind::Word, &["ε", "ϵ", "ɛ", "eps", "epsilon", "λ"]) || self.is(Kind::Quoted, &[""])
    }

    /// A part of a word or of a symbol.
    pub(super) fn piece(self, from: usize, to: usize) -> Self {
        let span = Span::new(self.span.start() + from, self.span.start() + to);
        Self { text: &self.text[from..to], span, ..self }
    }
}
