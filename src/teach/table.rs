//! Reads a trace as people write it down.

use super::sheet::{self, cells};
use crate::base::{EMPTY, Source, abridged, sort_by_key};
use crate::machine::{Machine, components};

/// A line of the answer. Its cells are in the order of the machine's columns.
pub(super) struct Written {
    pub line: usize,
    pub cells: Vec<String>,
}

/// The rows of a table with a header, or else the tuples.
pub(super) fn rows<M: Machine>(answer: &Source) -> Result<Vec<Written>, String> {
    read(answer.text(), M::COLUMNS)
}

fn read(text: &str, columns: &[&str]) -> Result<Vec<Written>, String> {
    let with = |separators: &[char]| {
        text.lines().zip(1..).find_map(|(header, line)| {
            separators.iter().find_map(|it| table(text, (header, line), *it, columns))
        })
    };
    // Commas and spaces also stand in a heading above tuples.
    let tuples = || Some(tuples(text, columns)).filter(|it| !it.is_empty()).map(Ok);
    let rows = with(&['|', '\t', ';']).or_else(tuples).or_else(|| with(&[',', ' '])).transpose()?;
    rows.filter(|it| !it.is_empty()).ok_or_else(|| {
        format!("a trace has one `(…)` a line, or a table under the header {}", columns.join(" | "))
    })
}

/// The table below this line, if that is its header.
fn table(
    text: &str,
    (header, start): (&str, usize),
    separator: char,
    columns: &[&str],
) -> Option<Result<Vec<Written>, String>> {
    let lowered = header.to_lowercase();
    if !header.contains(separator) || !names(columns[0]).any(|name| lowered.contains(&name)) {
        return None;
    }
    let words = if separator == ' ' { sheet::words(header) } else { Vec::new() };
    let split = |line: &str| {
        if separator == ' ' { sheet::aligned(&words, line) } else { cells(line, separator) }
    };
    let heads = split(header);
    let find = |column: &&str| heads.iter().position(|name| is_name_of(column, name));
    let places = Vec::from_iter(columns.iter().map(find));
    // A sentence may mention the first column.
    if places[0].is_none() || matches!(separator, ',' | ' ') && places.iter().flatten().count() < 3
    {
        return None;
    }
    if let Some((name, _)) = columns.iter().zip(&places).find(|(_, at)| at.is_none()) {
        return Some(Err(format!("the table has no column {name}")));
    }
    if let Some(name) =
        columns.iter().find(|it| heads.iter().filter(|name| is_name_of(it, name)).count() > 1)
    {
        return Some(Err(format!(
            "the table has two columns {name}; write its parts one below the other"
        )));
    }
    // Windows-1252 has no ε, so a spreadsheet saves a question mark.
    let is_lossy = matches!(separator, ';' | ',' | '\t') && !text.contains(EMPTY);
    let is_row = |(text, _): &(&str, _)| match separator {
        ' ' => text.trim_start().starts_with(|c: char| c.is_ascii_digit()),
        _ => text.contains(|c: char| !"-:+=|;,\" \t".contains(c)) && text.contains(separator),
    };
    let row = |(text, line): (&str, usize)| {
        let all = split(text);
        let cell = |at: &usize| match all.get(*at).map_or("", String::as_str) {
            "?" if is_lossy => Ok(EMPTY.into()),
            time if separator != '|' && sheet::is_time(time) => Err(format!(
                "line {line}: a spreadsheet has made a time of `{}`; format the cells as text, and type it again",
                abridged(time)
            )),
            cell => Ok(cell.to_owned()),
        };
        Ok(Written { line, cells: places.iter().flatten().map(cell).collect::<Result<_, _>>()? })
    };
    // A long table repeats its header on each page.
    let lines = text.lines().zip(1..).skip(start).filter(|(line, _)| *line != header);
    Some(lines.filter(is_row).map(row).collect())
}

const ARROWS: [char; 7] = ['⊢', '|', '-', '→', '>', ' ', '\t'];

/// Tuples that stand side by side follow one another, unless a wide gap makes columns of them.
fn tuples(text: &str, columns: &[&str]) -> Vec<Written> {
    let mut all = Vec::new();
    for (text, line) in text.lines().zip(1..) {
        let (mut rest, mut column) = (text.trim().trim_start_matches(ARROWS), 0);
        while rest.starts_with('(') {
            let (tuple, after) = rest.split_at(tuple_end(rest, columns.len()));
            let cells = components(tuple);
            // Brackets with no comma, such as a superscript, are no state.
            if cells.len() > 1 && !is_name_of(columns[0], cells[0]) {
                all.push((
                    column,
                    Written { line, cells: cells.into_iter().map(String::from).collect() },
                ));
            }
            rest = after.trim_start_matches(ARROWS);
            let gap = &after[..after.len() - rest.len()];
            column += usize::from(gap.contains("   ") || gap.contains('\t'));
        }
    }
    sort_by_key(&mut all, |(column, _)| *column);
    all.into_iter().map(|(_, row)| row).collect()
}

/// The length of the first tuple of a line: up to the next one, or else to the last `)`.
fn tuple_end(text: &str, width: usize) -> usize {
    let mut commas = 1;
    let next = text.char_indices().find(|(at, c)| {
        commas += usize::from(*c == ',');
        let opens = || text[at + 1..].trim_start_matches(ARROWS).strip_prefix('(');
        *c == ')'
            && commas >= width
            && opens().is_some_and(|it| it.trim_start().starts_with(|c: char| c.is_ascii_digit()))
    });
    next.map(|(at, _)| at).or(text.rfind(')')).map_or(text.len(), |at| at + 1)
}

fn is_name_of(column: &str, name: &str) -> bool {
    let name = name.trim_matches(['*', '"', '$', ' ']).to_lowercase();
    // As in `Befehlszähler (BZ)`.
    let name = name.split(" (").next().unwrap_or_default();
    names(column).any(|it| it == name)
}

/// In small letters.
fn names(column: &str) -> impl Iterator<Item = String> {
    let others: &[&str] = match column {
        "BZ" => &["befehlszähler", "befehlszaehler"],
        "PC" => &["befehlszähler", "befehlszaehler", "program counter"],
        "DK" => &["datenkeller"],
        "HS" => &["hauptspeicher"],
        "LK" => &["lzk", "laufzeitkeller"],
        "REF" => &["referenzzeiger"],
        "FK" => &["funktionskeller"],
        "Inp" => &["in", "input", "ein", "eingabe", "eingabeband"],
        "Out" => &["outp", "output", "aus", "ausgabe", "ausgabeband"],
        "s" | "stack" => &["s", "stack", "keller"],
        "heap" => &["halde"],
        _ => &[],
    };
    others.iter().map(ToString::to_string).chain([column.to_lowercase()])
}
