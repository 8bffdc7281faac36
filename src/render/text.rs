//! Plain text. Listings and traces in this form can be read back.

use super::{Derivation, Sheet, TraceStyle};
use crate::base::EMPTY;
use crate::machine::Trace;

/// A column grows no wider than this; longer entries push their line to the right.
const WIDEST: usize = 60;

fn width(texts: impl Iterator<Item = impl AsRef<str>>, widest: usize) -> usize {
    let widths = texts.map(|text| text.as_ref().chars().count());
    widths.filter(|width| *width <= widest).max().unwrap_or(0)
}

/// One instruction a line, with the labels in a column of their own.
pub fn listing(sheet: &Sheet) -> String {
    indented(sheet, "", "")
}

fn indented(sheet: &Sheet, first_indent: &str, indent: &str) -> String {
    let width = width(sheet.lines.iter().map(|line| &line.labels), 20);
    let numbered = sheet.lines.iter().all(|line| !line.labels.is_empty());
    let mut text = String::new();
    for (index, line) in sheet.lines.iter().enumerate() {
        let indent = if index == 0 { first_indent } else { indent };
        let row = match width {
            _ if numbered => format!("{indent}{} {}", line.labels, line.text),
            0 if line.labels.is_empty() => format!("{indent}{}", line.text),
            _ => format!("{indent}{:width$} {}", line.labels, line.text),
        };
        text.extend([row.trim_end(), "\n"]);
    }
    text
}

/// The rounds as a chain of equations.
pub(super) fn derivation(derivation: &Derivation) -> String {
    let mut text = format!("  {}\n", derivation.start);
    for round in &derivation.rounds {
        text += "\n";
        match round.sheet.lines[..] {
            [] => text += &format!("= {EMPTY}\n"),
            _ => text += &indented(&round.sheet, "= ", "  "),
        }
        text.extend(round.tables.iter().flat_map(|table| ["  where ", table, "\n"]));
    }
    text
}

/// One `(…)` a line.
pub fn tuples(trace: &Trace) -> String {
    trace.rows.iter().map(|row| format!("({})\n", row.cells.join(", "))).collect()
}

/// A table with a header.
pub(super) fn trace(trace: &Trace, style: TraceStyle) -> String {
    table(&style.rows(trace))
}

/// Aligned columns between `|`, with a line below the first row.
pub(crate) fn table(rows: &[Vec<impl AsRef<str>>]) -> String {
    let count = rows.first().map_or(0, Vec::len);
    let column = |at| rows.iter().filter_map(move |row| row.get(at));
    let widths: Vec<_> = (0..count).map(|at| width(column(at), WIDEST)).collect();
    let mut text = String::new();
    for (index, row) in rows.iter().enumerate() {
        let padded =
            row.iter().zip(&widths).map(|(cell, &width)| format!("{:width$}", cell.as_ref()));
        text.extend([padded.collect::<Vec<_>>().join(" | ").trim_end(), "\n"]);
        if index == 0 {
            let dashes: Vec<_> = widths.iter().map(|width| "-".repeat(*width)).collect();
            text.extend([&dashes.join("-|-"), "\n"]);
        }
    }
    text
}
