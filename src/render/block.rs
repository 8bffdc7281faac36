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
    /// A table to fill in.
    Form(Form),
    /// What follows starts a new page.
    Break,
}

/// Rows that are mostly blank, below a header, and the characters that each column has room for.
#[derive(Clone, Debug)]
pub struct Form {
    pub(crate) rows: Vec<Vec<String>>,
    pub(crate) widths: Vec<usize>,
}

impl Form {
    pub(crate) fn blank<'h>(header: impl IntoIterator<Item = &'h str>, lines: usize) -> Self {
        let header = Vec::from_iter(header.into_iter().map(String::from));
        let widths = if header.len() == 2 { vec![12, 30] } else { vec![3; header.len()] };
        Self {
            rows: [vec![header.clone()], vec![vec![String::new(); header.len()]; lines]].concat(),
            widths,
        }
    }

    /// Room for a program, and no table.
    pub(crate) fn lines(count: usize) -> Self {
        Self { rows: vec![Vec::new(); count], widths: Vec::new() }
    }

    /// Makes room for these cells.
    pub(crate) fn widen(&mut self, cells: &[String]) {
        self.widths
            .iter_mut()
            .zip(cells)
            .for_each(|(width, cell)| *width = (*width).max(cell.chars().count() + 1));
    }

    fn padded(&self) -> Vec<Vec<String>> {
        let row = |cells: &Vec<String>| {
            cells.iter().zip(&self.widths).map(|(cell, &width)| format!("{cell:width$}")).collect()
        };
        self.rows.iter().map(row).collect()
    }
}

pub(super) fn plain(block: &Block) -> String {
    match block {
        Block::Heading(line) | Block::Paragraph(line) => format!("{line}\n"),
        Block::Program(text) | Block::Verbatim(text) => text.clone(),
        Block::Table(rows) => text::table(rows),
        Block::Form(form) if form.widths.is_empty() => String::new(),
        Block::Form(form) => text::table(&form.padded()),
        Block::Break => "\x0c\n".into(),
        Block::Listing(sheet) => text::listing(sheet),
        Block::Derivation(derivation) => text::derivation(derivation),
        Block::Trace(trace, style) => text::trace(trace, *style),
    }
}
