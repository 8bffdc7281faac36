//! Reads a trace as people write it down.

use crate::base::Source;
use crate::machine::{Machine, components};

/// A line of the answer. Its cells are in the order of the machine's columns.
pub(super) struct Written<'s> {
    pub line: usize,
    pub cells: Vec<&'s str>,
}

/// The rows of a table with a header, or else the tuples.
pub(super) fn rows<M: Machine>(answer: &Source) -> Result<Vec<Written<'_>>, String> {
    let lines = || answer.text().lines().zip(1..);
    let header = lines().find_map(|(text, line)| {
        ['|', '\t', ';'].into_iter().find_map(|separator| {
            let names = cells(text, separator);
            let columns: Vec<_> = M::COLUMNS
                .iter()
                .map(|column| names.iter().position(|name| is_name_of(column, name)))
                .collect();
            (columns[0].is_some() && names.len() > 1).then_some((line, separator, columns))
        })
    });
    let rows: Vec<_> = match header {
        Some((header, separator, columns)) => {
            let needed = M::COLUMNS.iter().zip(&columns).find(|(_, at)| at.is_none());
            if let Some((name, _)) = needed {
                return Err(format!("the table has no column {name}"));
            }
            let is_row = |(text, _): &(&str, _)| {
                text.contains(|c: char| !"-:+=|; \t".contains(c)) && text.contains(separator)
            };
            let row = |(text, line)| {
                let cells = cells(text, separator);
                Written {
                    line,
                    cells: columns
                        .iter()
                        .flatten()
                        .map(|at| cells.get(*at).copied().unwrap_or_default())
                        .collect(),
                }
            };
            lines().skip(header).filter(is_row).map(row).collect()
        }
        None => {
            let tuples = lines().map(|(text, line)| {
                (text.trim().trim_start_matches(['⊢', '|', '-', '→', '>', ' ']), line)
            });
            let tuples = tuples.filter(|(text, _)| text.starts_with('(')).map(|(text, line)| {
                (components(&text[..text.rfind(')').map_or(text.len(), |at| at + 1)]), line)
            });
            let tuples = tuples.filter(|(cells, _)| !is_name_of(M::COLUMNS[0], cells[0]));
            tuples.map(|(cells, line)| Written { line, cells }).collect()
        }
    };
    if rows.is_empty() {
        return Err(format!(
            "a trace has one `(…)` a line, or a table under the header {}",
            M::COLUMNS.join(" | ")
        ));
    }
    Ok(rows)
}

fn cells(line: &str, separator: char) -> Vec<&str> {
    line.split(separator).map(|cell| cell.trim_matches([' ', '\t', '`'])).collect()
}

fn is_name_of(column: &str, name: &str) -> bool {
    let name = name.trim_matches(['*', '"']).to_ascii_lowercase();
    name == column.to_ascii_lowercase()
        || matches!(
            (column, name.as_str()),
            ("Inp", "in" | "input" | "ein" | "eingabe")
                | ("Out", "outp" | "output" | "aus" | "ausgabe")
                | ("LK", "lzk" | "laufzeitkeller")
                | ("s", "stack")
        )
}
