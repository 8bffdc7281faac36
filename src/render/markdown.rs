//! Markdown. Users' text is escaped, or stands between backticks.

use super::block::{Block, plain};

pub(super) fn block(block: &Block) -> String {
    match block {
        Block::Heading(line) => format!("## {}\n", escape(line)),
        Block::Paragraph(line) => format!("{}\n", escape(line)),
        Block::Form(form) if form.widths.is_empty() => String::new(),
        Block::Form(form) => self::block(&Block::Table(form.rows.clone())),
        Block::Break => "---\n".into(),
        Block::Trace(trace, style) => {
            let rows = style.rows(trace);
            let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
            let header = line(rows[0].iter().map(ToString::to_string).collect())
                + &line(vec!["---".into(); rows[0].len()]);
            rows[1..]
                .iter()
                .fold(header, |text, row| text + &line(row.iter().map(|cell| code(cell)).collect()))
        }
        Block::Table(rows) => {
            let line = |row: &Vec<String>| {
                format!("| {} |\n", Vec::from_iter(row.iter().map(|it| code(it))).join(" | "))
            };
            let rule = format!("|{}\n", " --- |".repeat(rows.first().map_or(0, Vec::len)));
            rows.iter()
                .take(1)
                .map(line)
                .chain([rule])
                .chain(rows.iter().skip(1).map(line))
                .collect()
        }
        _ => {
            let text = plain(block);
            let fence = backticks(&text, 3);
            format!(
                "{fence}{}\n{text}{fence}\n",
                if let Block::Program(_) = block { "c" } else { "" }
            )
        }
    }
}

fn escape(line: &str) -> String {
    let each = line.chars().map(|c| match c {
        '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '&' | '#' | '$' | '~' | '|' => {
            format!("\\{c}")
        }
        _ if c.is_control() => " ".into(),
        _ => c.into(),
    });
    each.collect()
}

/// A longer run of backticks than any in `text`.
fn backticks(text: &str, least: usize) -> String {
    "`".repeat(text.split(|c| c != '`').map(|run| run.len() + 1).fold(least, usize::max))
}

fn code(cell: &str) -> String {
    let (ticks, cell) = (backticks(cell, 1), cell.replace('|', "\\|"));
    // A backtick at either end would join the fence.
    let gap = if cell.starts_with('`') || cell.ends_with('`') { " " } else { "" };
    if cell.is_empty() { cell } else { format!("{ticks}{gap}{cell}{gap}{ticks}") }
}
