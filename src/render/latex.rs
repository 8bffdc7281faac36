//! LaTeX in the lectures' notation, with no packages beyond those of every installation.

use super::{Block, Form, Line, Sheet};
use crate::base::joined;

/// A table's cell of more characters than this is broken into lines.
const WIDE: usize = 34;
/// The columns of a table that fit beside its first.
const COLUMNS: usize = 8;

pub(super) fn document(blocks: &[Block], body: &str) -> String {
    let is_wide = blocks
        .iter()
        .any(|block| matches!(block, Block::Trace(trace, _) if trace.columns.len() > 5));
    format!(
        "\\documentclass{{article}}\n\\usepackage[a4paper,margin=18mm{}]{{geometry}}\n\\usepackage{{array,longtable}}\n\
         \\setlength{{\\parindent}}{{0pt}}\n\\setlength{{\\LTleft}}{{0pt}}\n\\begin{{document}}\n\\mbox{{}}\n\n{body}\n\\end{{document}}\n",
        if is_wide { ",landscape" } else { "" }
    )
}

pub(super) fn block(block: &Block) -> String {
    match block {
        Block::Heading(line) => format!("\\subsection*{{{}}}\n", escape(line)),
        // Ragged, since a table in the text cannot be hyphenated, and German would be wrongly.
        Block::Paragraph(line) => format!("{{\\raggedright {}\\par}}\n", escape(line)),
        Block::Program(text) => {
            let line = |line: &str| {
                format!(
                    "\\hspace*{{{}ex}}{}",
                    line.len() - line.trim_start().len(),
                    typewriter(line.trim_start())
                )
            };
            table("l", text.lines().map(line))
        }
        Block::Verbatim(text) => {
            let line = |line: &str| {
                format!("\\mbox{{}}{}\\par\n", typewriter(line).replace("  ", "\\ \\ "))
            };
            format!("{{\\raggedright\n{}}}\\medskip\n", String::from_iter(text.lines().map(line)))
        }
        Block::Table(rows) => {
            // What is too wide for the page goes on below, again with the first column.
            let count = rows.first().map_or(0, Vec::len);
            let part = |from: usize| {
                let cells = |row: &'_ Vec<String>| {
                    Vec::from_iter(
                        row.iter().take(1).chain(row.iter().skip(from).take(COLUMNS)).cloned(),
                    )
                };
                grid(&Vec::from_iter(rows.iter().map(cells)), typewriter)
            };
            (1..count.max(2)).step_by(COLUMNS).map(part).collect()
        }
        Block::Form(Form { rows, widths }) if widths.is_empty() => {
            format!("\\vspace*{{{}\\baselineskip}}\n", rows.len())
        }
        Block::Form(Form { rows, widths }) => {
            // Handwriting needs more room than print, but the page has only so much.
            let total = widths.iter().sum::<usize>() as f64;
            let room = (0.022 * total).min(0.97 - 0.025 * widths.len() as f64);
            // A heading cannot be broken, so each column first gets the room for that.
            let needs =
                Vec::from_iter(rows[0].iter().map(|it| 0.01 * (it.chars().count() + 1) as f64));
            let spare = (room - needs.iter().sum::<f64>()).max(0.0);
            let share = |(width, need): (&usize, &f64)| need + spare * *width as f64 / total;
            let columns = widths.iter().zip(&needs).map(|it| paragraph(share(it)) + "|");
            let line = |row: &Vec<String>| {
                format!(
                    "\\rule{{0pt}}{{2.8ex}}{} \\\\ \\hline\n",
                    joined(row.iter().map(|it| typewriter(it)), " & ")
                )
            };
            format!(
                "{{\\small\n\\begin{{longtable}}{{|{}}}\n\\hline\n{}\\endhead\n{}\\end{{longtable}}}}\n",
                String::from_iter(columns),
                line(&rows[0]),
                String::from_iter(rows[1..].iter().map(line)),
            )
        }
        Block::Break => "\\newpage\n".into(),
        Block::Listing(sheet) => {
            table(&format!("r@{{\\ }}{}", paragraph(0.8)), sheet.lines.iter().map(line))
        }
        Block::Derivation(derivation) => {
            let rounds = derivation.rounds.iter().flat_map(|round| {
                let tables =
                    round.tables.iter().map(|table| format!("& & where {}", typewriter(table)));
                equation(&round.sheet).chain(tables).chain([String::new()])
            });
            let start = format!("& & {}", call(&derivation.start));
            table(
                &format!("l r@{{\\ }}{}", paragraph(0.75)),
                [start, String::new()].into_iter().chain(rounds),
            )
        }
        Block::Trace(trace, style) => grid(&style.rows(trace), escape),
    }
}

/// A table whose first row is a header, with each cell of that set by `heading`.
fn grid(rows: &[Vec<impl AsRef<str>>], heading: fn(&str) -> String) -> String {
    let Some((header, rows)) = rows.split_first() else { return String::new() };
    let is_wide = |at| {
        rows.iter()
            .filter_map(|row| row.get(at))
            .any(|it: &_| AsRef::<str>::as_ref(it).chars().count() > WIDE)
    };
    let wide: Vec<_> = (0..header.len()).map(is_wide).collect();
    let share = 0.5 / wide.iter().filter(|it| **it).count().max(1) as f64;
    let columns: Vec<_> =
        wide.iter().map(|wide| if *wide { paragraph(share) } else { "l".into() }).collect();
    let mut lines: Vec<_> = rows
        .iter()
        .map(|row| joined(row.iter().map(|it| typewriter(it.as_ref())), " & "))
        .collect();
    let header = joined(header.iter().map(|name| heading(name.as_ref())), " & ");
    lines
        .iter_mut()
        .take(1)
        .for_each(|first| *first = format!("{header} \\\\ \\hline\n\\endhead\n{first}"));
    format!("{{\\small\n{}}}\n", table(&columns.join("|"), lines.into_iter()))
}

fn paragraph(share: f64) -> String {
    format!(">{{\\raggedright\\arraybackslash}}p{{{share:.2}\\linewidth}}")
}

fn table(columns: &str, rows: impl Iterator<Item = String>) -> String {
    format!(
        "\\begin{{longtable}}{{{columns}}}\n{}\\end{{longtable}}\n",
        String::from_iter(rows.map(|row| row + " \\\\\n"))
    )
}

fn equation(sheet: &Sheet) -> impl Iterator<Item = String> {
    let empty = sheet.lines.is_empty().then(|| "$=$ & & $\\varepsilon$".into());
    let lines = sheet
        .lines
        .iter()
        .enumerate()
        .map(|(at, it)| format!("{} & {}", if at == 0 { "$=$" } else { "" }, line(it)));
    lines.chain(empty)
}

fn line(line: &Line) -> String {
    format!(
        "{} & {}",
        typewriter(&line.labels),
        if line.is_call { call(&line.text) } else { typewriter(&line.text) }
    )
}

/// The lectures underline a translation function.
fn call(text: &str) -> String {
    let (function, arguments) = text.split_at(text.find([' ', '(']).unwrap_or(0));
    let name = match function.split_once('_') {
        Some((name, index)) => format!("\\textit{{{}}}$_{{{}}}$", escape(name), escape(index)),
        None => format!("\\textit{{{}}}", escape(function)),
    };
    format!("\\underline{{{name}}}{}", typewriter(arguments))
}

fn typewriter(text: &str) -> String {
    format!("\\texttt{{{}}}", escape(text).replace(':', ":\\allowbreak{}"))
}

/// Text that TeX does not interpret. The typewriter font has every ASCII character at its own code.
pub(super) fn escape(text: &str) -> String {
    let each = text.chars().map(|c| match c {
        '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '~' | '%' | '"' | '<' | '>' | '|'
        | '`' => format!("{{\\ttfamily\\symbol{{{}}}}}", c as u32),
        ' '..='~' => c.into(),
        // The letters that LaTeX's default fonts can put together.
        'À'..='ÿ' if !"Ð×Þð÷þ".contains(c) => c.into(),
        _ if "ćčďěğıłńňőřśşšťůűźżžĆČİŁŘŚŞŠŹŻŽ".contains(c) => {
            c.into()
        }
        'ε' => "$\\varepsilon$".into(),
        '→' => "$\\rightarrow$".into(),
        '•' => "$\\bullet$".into(),
        '⟨' => "$\\langle$".into(),
        '⟩' => "$\\rangle$".into(),
        'ρ' => "$\\rho$".into(),
        '←' => "$\\leftarrow$".into(),
        '∅' => "$\\emptyset$".into(),
        '…' => "\\dots{}".into(),
        _ => format!("(U+{:04X})", c as u32),
    });
    each.collect()
}
