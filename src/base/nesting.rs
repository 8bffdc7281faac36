//! The bound on nesting, checked while the syntax tree is built.

use std::cell::RefCell;

use super::{Node, Refusal, Span, Tokens, limits, token::Token};

/// In every language, each of these words is part of a construct that is reported to `close`.
#[rustfmt::skip]
fn is_opener(word: &str) -> bool {
    matches!(word,
        "if" | "while" | "for" | "do" | "switch" | "case" | "not" | "!" | "~" | "?"
        | "IF" | "WHILE" | "BEGIN" | "PROCEDURE")
}

/// A parser that reports every recursive construct here never builds a tree that is too deep to
/// walk or to drop.
#[derive(Default)]
pub(crate) struct Nesting {
    /// The start and height of each finished construct that no other contains yet.
    finished: RefCell<Vec<(usize, usize)>>,
    /// The start of each opener whose construct is not finished.
    open: RefCell<Vec<usize>>,
}

impl Nesting {
    /// The tokens for the parser. A construct is recognised only at its end, so this gives up
    /// earlier where the text is plainly far too deep.
    pub(crate) fn watch<'s>(
        &self,
        tokens: &Tokens<'s>,
    ) -> impl Iterator<Item = Result<(usize, Token<'s>, usize), Refusal>> {
        let mut brackets = 0_usize;
        tokens.stream().map(move |(start, token, end)| {
            let mut open = self.open.borrow_mut();
            match token {
                Token::Fixed("(" | "[" | "{") => brackets += 1,
                Token::Fixed(")" | "]" | "}") => brackets = brackets.saturating_sub(1),
                Token::Fixed(word) if is_opener(word) => open.push(start),
                _ => {}
            }
            if brackets + open.len() > 4 * limits::NESTING {
                return Err(too_deep(Span::new(start, end)));
            }
            Ok((start, token, end))
        })
    }

    /// A construct has just been recognised.
    pub(crate) fn close<T>(&self, node: Node<T>) -> Result<Node<T>, Refusal> {
        let (start, end) = (node.span.start(), node.span.end());
        let mut open = self.open.borrow_mut();
        // The parser may have looked at the token after it.
        let ahead = open.pop_if(|at| *at >= end);
        while open.pop_if(|at| *at >= start).is_some() {}
        open.extend(ahead);

        let mut finished = self.finished.borrow_mut();
        let mut height = 1;
        while let Some((_, inner)) = finished.pop_if(|(inner_start, _)| *inner_start >= start) {
            height = height.max(inner + 1);
        }
        finished.push((start, height));
        if height > limits::NESTING {
            return Err(too_deep(node.span));
        }
        Ok(node)
    }
}

pub(crate) fn too_deep(span: Span) -> Refusal {
    let message = format!("this is nested more than {} levels deep", limits::NESTING);
    Refusal::new("too-deep", span, message)
}
