//! A short document, in any markup.

use super::block::{Block, plain};
use super::{latex, markdown};

/// How a document is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Markup {
    /// Plain text.
    Text,
    /// Markdown with tables.
    Markdown,
    /// A whole document for pdflatex.
    Latex,
}

impl Markup {
    /// The blocks one after another.
    pub fn render(self, blocks: &[Block]) -> String {
        let each =
            |block: fn(&Block) -> String| Vec::from_iter(blocks.iter().map(block)).join("\n");
        match self {
            Self::Text => each(plain),
            Self::Markdown => each(markdown::block),
            Self::Latex => latex::document(blocks, &each(latex::block)),
        }
    }
}
