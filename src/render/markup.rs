//! A short document, in any markup.

use super::{Derivation, Sheet, TraceStyle, latex, markdown, text};
use crate::machine::Trace;

/// A part of a document.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Block {
    /// A heading.
    Heading(String),
    /// A paragraph of plain text.
    Paragraph(String),
    /// Source text.
    Program(String),
    /// Code.
    Listing(Sheet),
    /// A chain of equations.
    Derivation(Derivation),
    /// A table of states.
    Trace(Trace, TraceStyle),
}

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

pub(super) fn plain(block: &Block) -> String {
    match block {
        Block::Heading(line) | Block::Paragraph(line) => format!("{line}\n"),
        Block::Program(program) => program.clone(),
        Block::Listing(sheet) => text::listing(sheet),
        Block::Derivation(derivation) => text::derivation(derivation),
        Block::Trace(trace, style) => text::trace(trace, *style),
    }
}
