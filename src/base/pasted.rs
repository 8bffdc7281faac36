//! What a paste brings along with a text: a Markdown fence, or a slide's line numbers.

use std::ops::Range;

use super::token::Token;
use super::{Refusal, Span, Tokens};

const FENCE: &str = "```";

/// Whether a fence opens at this token.
pub(super) fn is_fence(text: &str, at: usize) -> bool {
    text[at..].starts_with(FENCE)
        && text[..at].trim_end_matches([' ', '\t']).chars().next_back().is_none_or(|c| c == '\n')
}

/// The lines inside the fence that opens at `open`.
pub(super) fn fenced(text: &str, open: usize) -> Result<Range<usize>, Refusal> {
    let line_end = |at: usize| text[at..].find('\n').map_or(text.len(), |end| at + end + 1);
    let next = |from: usize| {
        text[from..].match_indices(FENCE).map(|(at, _)| from + at).find(|at| is_fence(text, *at))
    };
    let start = line_end(open);
    let end = next(start).unwrap_or(text.len());
    match next(line_end(end)) {
        None => Ok(start..end),
        Some(second) => {
            let refusal = Refusal::syntax(
                Span::new(second, second + FENCE.len()),
                "there is more than one block of code",
            );
            Err(refusal.help("keep only the one that is meant"))
        }
    }
}

impl Tokens<'_> {
    /// Drops the number before each line, if they count on as the lines do.
    pub(crate) fn without_line_numbers(mut self) -> Self {
        // An expression may start with a number, but it has none of these.
        let is_program =
            || self.tokens.iter().any(|(token, _)| matches!(token.word(), ";" | "=" | ":="));
        if !matches!(self.tokens.first(), Some((Token::Number(_), _))) || !is_program() {
            return self;
        }
        let (mut kept, mut last, mut due) = (Vec::new(), None::<Span>, None::<usize>);
        let same_line = |(_, a): &(Token, Span), (_, b): &(Token, Span)| {
            !self.text[a.end()..b.start()].contains('\n')
        };
        for line in self.tokens.chunk_by(same_line) {
            let (number, span) = (line[0].0.word().trim_end_matches('.').parse::<u32>(), line[0].1);
            let passed =
                last.map_or(0, |last| self.text[last.start()..span.start()].matches('\n').count());
            match number.map(|it| it as usize) {
                // An empty line may have no number.
                Ok(number) if due.is_none_or(|due| (due + 1..=due + passed).contains(&number)) => {
                    due = Some(number)
                }
                _ => return self,
            }
            let mark =
                line.get(1).is_some_and(|(token, _)| matches!(token.word(), ":" | "." | "|"));
            kept.extend(&line[1 + usize::from(mark)..]);
            last = Some(span);
        }
        self.tokens = kept;
        self
    }
}
