//! The line numbers of a program that is copied from a slide.

use crate::base::token::Token;
use crate::base::{Span, Tokens};

impl Tokens<'_> {
    /// Drops the number before each line, if they count on as the lines do.
    pub(super) fn without_line_numbers(mut self) -> Self {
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
