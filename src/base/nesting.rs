//! The bound on nesting, checked while the syntax tree is built.

use std::cell::RefCell;

use super::{Node, Refusal, limits};

/// The start and height of each finished construct that no other contains yet.
///
/// A parser that reports every recursive construct here never builds a tree that is too deep to
/// walk or to drop.
#[derive(Default)]
pub(crate) struct Nesting(RefCell<Vec<(usize, usize)>>);

impl Nesting {
    /// A construct has just been recognised.
    pub(crate) fn close<T>(&self, node: Node<T>) -> Result<Node<T>, Refusal> {
        let start = node.span.start();
        let mut finished = self.0.borrow_mut();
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

pub(crate) fn too_deep(span: super::Span) -> Refusal {
    Refusal::new(
        "too-deep",
        span,
        format!("this is nested more than {} levels deep", limits::NESTING),
    )
}
