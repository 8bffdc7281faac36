//! The tokens that every lexer yields and every LALRPOP grammar reads.

use logos::Logos;

use super::{Int, Refusal, Source, Span, fence, limits, source::abridged};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token<'s> {
    /// A keyword or symbol, in the grammar's spelling.
    Fixed(&'s str),
    Name(&'s str),
    /// `x1`, `x2`, … in H0, whose grammar tells them from other names.
    Variable(&'s str),
    /// A name that `typedef` has declared, in C.
    Type(&'s str),
    Number(&'s str),
    /// A string, with its quotes.
    Text(&'s str),
    /// A tree address of several steps, in a listing.
    Address(&'s str),
    Comment,
    /// No grammar takes these, so errors are found in the order of the text.
    OpenComment,
    Unknown(&'s str),
}

pub(crate) type ParseError<'s> = lalrpop_util::ParseError<usize, Token<'s>, Refusal>;

/// A source text split into tokens and comments.
#[derive(Clone, Debug)]
pub struct Tokens<'s> {
    pub(crate) text: &'s str,
    pub(crate) tokens: Vec<(Token<'s>, Span)>,
    pub(crate) comments: Vec<Span>,
}

/// Where a parser gave up.
pub(crate) struct Mistake<'t, 's> {
    /// The tokens before the offending one.
    pub before: &'t [(Token<'s>, Span)],
    /// The offending token and those after it. Empty at the end of the text.
    pub rest: &'t [(Token<'s>, Span)],
    pub span: Span,
    expected: Vec<String>,
    text: &'s str,
}

impl<'s> Tokens<'s> {
    /// Runs the lexer `L`. `classify` gets each of its tokens with the text that it matched.
    pub(crate) fn new<L>(
        source: &'s Source,
        mut classify: impl FnMut(L, &'s str) -> Token<'s>,
    ) -> Result<Self, Refusal>
    where
        L: Logos<'s, Source = str, Extras: Default>,
    {
        let text = source.readable()?;
        let (mut tokens, mut comments) =
            (Vec::with_capacity(text.len().min(1 << 14) / 2), Vec::new());
        let (mut lexer, mut offset) = (L::lexer(text).spanned(), 0);
        while let Some((kind, range)) = lexer.next() {
            let span = Span::new(offset + range.start, offset + range.end);
            let word = text.get(span.range()).unwrap_or_default();
            if word.starts_with('`') && offset == 0 && fence::is_fence(text, span.start()) {
                // Only the code in it counts.
                let inside = fence::fenced(text, span.start())?;
                (offset, lexer) = (inside.start, L::lexer(&text[inside]).spanned());
                (tokens, comments) = (Vec::new(), Vec::new());
                continue;
            }
            match kind.map_or(Token::Unknown(word), |kind| classify(kind, word)) {
                Token::Comment => comments.push(span),
                token => tokens.push((token, span)),
            }
            if tokens.len() > limits::TOKENS {
                let message = format!("the text has more than {} tokens", limits::TOKENS);
                return Err(Refusal::new("too-large", span, message));
            }
        }
        Ok(Self { text, tokens, comments })
    }

    /// The tokens as LALRPOP takes them.
    pub(crate) fn stream(&self) -> impl Iterator<Item = (usize, Token<'s>, usize)> {
        self.tokens.iter().map(|(token, span)| (span.start(), *token, span.end()))
    }

    /// Words a parser's error. `hint` may know the mistake by name.
    pub(crate) fn refuse(
        &self,
        error: ParseError<'s>,
        hint: impl FnOnce(&Mistake<'_, 's>) -> Option<Refusal>,
    ) -> Refusal {
        let (at, expected) = match error {
            ParseError::User { error } => return error,
            ParseError::UnrecognizedToken { token: (at, ..), expected } => (at, expected),
            ParseError::UnrecognizedEof { expected, .. } => (usize::MAX, expected),
            ParseError::ExtraToken { token: (at, ..) }
            | ParseError::InvalidToken { location: at } => (at, Vec::new()),
        };
        // A listing's tokens need not be in the order of the text.
        let index = self
            .tokens
            .iter()
            .position(|(_, span)| span.start() == at)
            .unwrap_or(self.tokens.len());
        let (before, rest) = self.tokens.split_at(index);
        let span = rest.first().map_or_else(|| just_after(before), |(_, span)| *span);
        let mistake = Mistake { before, rest, span, expected, text: self.text };
        if let Some((Token::OpenComment, _)) = rest.first() {
            let refusal = Refusal::new("open-comment", span, "this comment is never closed");
            let divides = mistake.expects("/")
                && self.text[span.range()].starts_with("/*")
                && before.last().is_some_and(|it| it.1.end() == span.start());
            return if divides {
                refusal.help("to divide by `*p`, write `a / *p`")
            } else {
                refusal
            };
        }
        hint(&mistake).unwrap_or_else(|| mistake.in_general())
    }

    /// The tokens within `span` on one line, without comments, and shortened in the middle.
    pub(crate) fn excerpt(&self, span: Span) -> String {
        const WHOLE: usize = 40;
        const END: usize = 14;
        let from = self.tokens.partition_point(|(_, token)| token.start() < span.start());
        let to = self.tokens.partition_point(|(_, token)| token.end() <= span.end());
        match &self.tokens[from..to.max(from)] {
            [] => super::EMPTY.into(),
            all if all.len() <= WHOLE => self.join(all),
            all => {
                // The gap goes between two statements, if there are any near.
                let ends = |(token, _): &(Token, Span)| matches!(token.word(), ";" | "{" | "}");
                let (head, tail) = (&all[..END], &all[all.len() - END..]);
                let head = &head[..head.iter().rposition(ends).map_or(END, |at| at + 1)];
                let mut tail =
                    &tail[tail[..END - 2].iter().position(ends).map_or(0, |at| at + 1)..];
                let surplus = |part: &[(Token, Span)]| {
                    let count =
                        |word| part.iter().filter(|(token, _)| token.word() == word).count();
                    count("{") as isize - count("}") as isize
                };
                while tail.len() > 1 && tail[0].0.word() == "}" && surplus(head) + surplus(tail) < 0
                {
                    tail = &tail[1..];
                }
                format!("{} … {}", self.join(head), self.join(tail))
            }
        }
    }

    fn join(&self, tokens: &[(Token<'s>, Span)]) -> String {
        let mut text = String::new();
        for (index, (_, span)) in tokens.iter().enumerate() {
            if index > 0 && tokens[index - 1].1.end() < span.start() {
                text.push(' ');
            }
            text += &abridged(&self.text[span.range()]);
        }
        text
    }
}

fn just_after(tokens: &[(Token<'_>, Span)]) -> Span {
    let end = tokens.last().map_or(0, |(_, span)| span.end());
    Span::new(end, end)
}

impl<'s> Token<'s> {
    /// The spelling. Empty for comments.
    #[inline]
    pub(crate) fn word(self) -> &'s str {
        match self {
            Self::Fixed(word) | Self::Name(word) | Self::Number(word) => word,
            Self::Text(word) | Self::Address(word) | Self::Unknown(word) => word,
            Self::Variable(word) | Self::Type(word) => word,
            Self::Comment | Self::OpenComment => "",
        }
    }

    /// The keyword that `word` spells in any letter case, or else a name.
    #[inline]
    pub(crate) fn keyword_in_any_case(word: &'s str, keywords: &[&'static str]) -> Self {
        let keyword = keywords.iter().find(|keyword| keyword.eq_ignore_ascii_case(word));
        keyword.map_or(Self::Name(word), |keyword| Self::Fixed(keyword))
    }

    /// What a lexer made of a comment that [`close_comment`] has consumed.
    pub(crate) fn comment(closed: bool) -> Self {
        if closed { Self::Comment } else { Self::OpenComment }
    }
}

impl<'s> Mistake<'_, 's> {
    /// The token `n` places after the offending one, or nothing.
    pub(crate) fn ahead(&self, n: usize) -> &'s str {
        self.rest.get(n).map_or("", |(token, _)| token.word())
    }

    /// The token `n` places before the offending one, or nothing.
    pub(crate) fn behind(&self, n: usize) -> &'s str {
        self.before.len().checked_sub(n).map_or("", |at| self.before[at].0.word())
    }

    pub(crate) fn at_name(&self) -> bool {
        matches!(self.rest.first(), Some((Token::Name(_), _)))
    }

    /// Whether the offending token is not what stands in the text.
    pub(crate) fn is_from_a_macro(&self) -> bool {
        !self.rest.is_empty() && self.text[self.span.range()] != *self.ahead(0)
    }

    pub(crate) fn is_on_a_new_line(&self) -> bool {
        self.text[just_after(self.before).to(self.span).range()].contains('\n')
    }

    pub(crate) fn expects(&self, terminal: &str) -> bool {
        self.expected.iter().any(|expected| unquote(expected) == terminal)
    }

    /// A `;` is missing after the last token that was accepted.
    pub(crate) fn missing_semicolon(&self) -> Refusal {
        let message = format!("`;` is missing after `{}`", abridged(self.behind(1)));
        Refusal::new("missing-semicolon", just_after(self.before), message)
    }

    pub(crate) fn in_general(&self) -> Refusal {
        let word = abridged(&self.text[self.span.range()]);
        let found = match self.rest.first() {
            Some((Token::Unknown(_), _)) => {
                let message = format!("`{word}` is not a symbol of this language");
                return Refusal::new("unknown-symbol", self.span, message);
            }
            Some((Token::Fixed("\n"), _)) => "the end of the line".into(),
            Some(_) => format!("`{word}`"),
            None => "the end of the text".into(),
        };
        let mut expected: Vec<_> = self.expected.iter().map(|name| describe(name)).collect();
        let last = expected.pop().unwrap_or_else(|| "the end of the text".into());
        let expected = match expected.len() {
            0 => last,
            1..=11 => format!("{} or {last}", expected.join(", ")),
            _ => format!("{} or the like", expected[..8].join(", ")),
        };
        Refusal::new("syntax", self.span, format!("expected {expected}, but found {found}"))
    }
}

/// A terminal of a grammar, without LALRPOP's quoting.
fn unquote(terminal: &str) -> String {
    let inner = terminal.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inner.unwrap_or(terminal).replace("\\\"", "\"")
}

fn describe(terminal: &str) -> String {
    match terminal {
        "Ident" | "Word" => "a name".into(),
        "TypeWord" => "the name of a type".into(),
        "Variable" => "a variable such as `x1`".into(),
        "Number" | "Digits" => "a number".into(),
        "String" | "Quoted" => "a string".into(),
        "TreeAddress" => "a tree address".into(),
        "Newline" => "the end of the line".into(),
        _ => format!("`{}`", unquote(terminal)),
    }
}

/// Consumes a comment up to `end`, or the rest of the text if `end` never comes.
pub(crate) fn close_comment<'s, L>(lexer: &mut logos::Lexer<'s, L>, end: &str) -> bool
where
    L: Logos<'s, Source = str>,
{
    let found = lexer.remainder().find(end);
    lexer.bump(found.map_or(lexer.remainder().len(), |at| at + end.len()));
    found.is_some()
}

/// The value of a decimal literal.
pub(crate) fn decimal(start: usize, digits: &str, end: usize) -> Result<Int, Refusal> {
    digits.parse().map_err(|error: super::BadValue| {
        Refusal::new("bad-number", Span::new(start, end), error.to_string())
    })
}
