//! The parts of a document.

use super::{Derivation, Sheet, TraceStyle, text};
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
    /// Lines that keep their layout, and are no program.
    Verbatim(String),
    /// Rows of cells. The first is the header.
    Table(Vec<Vec<String>>),
}

pub(super) fn plain(block: &Block) -> String {
    match block {
        Block::Heading(line) | Block::Paragraph(line) => format!("{line}\n"),
        Block::Program(text) | Block::Verbatim(text) => text.clone(),
        Block::Table(rows) => text::table(rows),
        Block::Listing(sheet) => text::listing(sheet),
        Block::Derivation(derivation) => text::derivation(derivation),
        Block::Trace(trace, style) => text::trace(trace, *style),
    }
}
