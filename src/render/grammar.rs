//! A grammar's analysis, table, rewriting and parse trees, for people to read.

use super::Block;
use crate::base::{Name, Source, Span, joined, limits};
use crate::ebnf::{Analysis, Branch, Chomsky, Conflict, Facts, Grammar, Move, Step, Table, quoted};

pub(crate) fn place(source: &Source, span: Span) -> String {
    let (line, column) = source.position(span);
    format!("{}:{line}:{column}", source.name())
}

/// Quoted terminals, and `$` for the end of the input.
fn terminals(names: &[Name], end: bool) -> String {
    let all: Vec<_> =
        names.iter().map(|name| quoted(name)).chain(end.then(|| "$".into())).collect();
    all.join(" ")
}

fn names(analysis: &Analysis, holds: fn(&Facts) -> bool) -> Vec<&str> {
    analysis.rules.iter().filter(|rule| holds(rule)).map(|rule| rule.name.as_str()).collect()
}

pub(crate) fn analysis(
    chomsky: &Chomsky,
    analysis: Option<&Analysis>,
    source: &Source,
) -> Vec<Block> {
    let (mut blocks, mut text) = (Vec::new(), String::new());
    if let Some(analysis) = analysis {
        let row = |rule: &Facts| {
            let nullable = if rule.nullable { "yes" } else { "no" };
            vec![
                rule.name.to_string(),
                nullable.into(),
                terminals(&rule.first, false),
                terminals(&rule.follow, rule.endable),
            ]
        };
        blocks.push(table(
            ["rule", "nullable", "first", "follow"].map(String::from),
            analysis.rules.iter().map(row),
        ));
        for (what, names) in [
            ("unreachable", names(analysis, |rule| !rule.reachable)),
            ("unproductive", names(analysis, |rule| !rule.productive)),
        ] {
            text.extend((!names.is_empty()).then(|| format!("{what}: {}\n", names.join(", "))));
        }
    }
    let kind = ["unrestricted", "context-sensitive", "context-free", "regular"]
        [usize::from(chomsky.level)];
    text += &format!("Chomsky type {} ({kind})", chomsky.level);
    if let Some((rule, span)) = &chomsky.decided_by {
        text +=
            &format!(", not {}, because of {rule} at {}", chomsky.level + 1, place(source, *span));
    }
    text += "\n";
    if chomsky.epsilon_matters {
        text += "  If ε-rules are forbidden in types 1 to 3, as in the lecture, it is type 0.\n";
    }
    text +=
        &analysis.map_or("LL(1): no, since it is not context-free\n".into(), |it| ll1(it, source));
    blocks.push(Block::Verbatim(text));
    blocks
}

fn table(header: impl Into<Vec<String>>, rows: impl Iterator<Item = Vec<String>>) -> Block {
    Block::Table([header.into()].into_iter().chain(rows).collect())
}

fn verdict(is_ll1: bool) -> String {
    format!("LL(1): {}\n", if is_ll1 { "yes" } else { "no" })
}

pub(crate) fn ll1_table(it: &Table, moves: Option<&[Move]>) -> Vec<Block> {
    let numbered = it.productions.iter().zip(1..).map(|(text, n)| format!("({n}) {text}\n"));
    let columns = it.terminals.iter().map(|name| quoted(name)).chain(["$".into()]);
    let cell = |cell: &Vec<usize>| {
        joined(cell.iter().map(|n| n + 1), ", ") + if cell.len() > 1 { " !" } else { "" }
    };
    let rows = it.rows.iter().map(|(name, cells)| {
        [name.to_string()].into_iter().chain(cells.iter().map(cell)).collect()
    });
    let mut notes = verdict(it.is_ll1);
    if it.rows.iter().flat_map(|row| &row.1).any(|cell| cell.len() > 1) {
        notes += "! marks a conflict\n";
    }
    if !it.left_recursive.is_empty() {
        notes += &format!("left-recursive: {}\n", joined(&it.left_recursive, ", "));
    }
    let header = Vec::from_iter(["rule".into()].into_iter().chain(columns));
    let mut blocks =
        vec![Block::Verbatim(numbered.collect()), table(header, rows), Block::Verbatim(notes)];
    let row = |it: &Move| vec![it.stack.clone(), it.input.clone(), it.action.clone()];
    let header = ["stack", "input", "action"].map(String::from);
    blocks.extend(moves.map(|moves| table(header, moves.iter().map(row))));
    blocks
}

/// The steps are comments, so that the whole text reads as the resulting grammar.
pub(crate) fn rewriting(steps: &[Step], result: &Grammar, is_ll1: bool) -> Vec<Block> {
    let step = |(step, number): (&Step, usize)| {
        let rules = String::from_iter(step.rules.iter().map(|rule| format!("#      {rule}\n")));
        Block::Verbatim(format!("# {number}. {}\n{rules}", step.action))
    };
    let last = Block::Verbatim(format!("{result}# {}", verdict(is_ll1)));
    steps.iter().zip(1..).map(step).chain([last]).collect()
}

pub(crate) fn ll1(analysis: &Analysis, source: &Source) -> String {
    let mut text = verdict(analysis.is_ll1());
    let recursive = names(analysis, |rule| rule.left_recursive);
    text.extend(
        (!recursive.is_empty()).then(|| format!("left-recursive: {}\n", recursive.join(", "))),
    );
    for Conflict { rule, span, alternatives: [one, other], tokens, at_end, input, .. } in
        &analysis.conflicts
    {
        text += &format!(
            "\nconflict in {rule} at {}\n  between {one}\n  and     {other}\n",
            place(source, *span)
        );
        text += &format!("  on      {}\n", terminals(tokens, *at_end));
        let next = terminals(&tokens[..tokens.len().min(1)], tokens.is_empty());
        text += &match input {
            Some(input) => format!(
                "  input   {}\n",
                format!("{} • {next}", terminals(input, false)).trim_start()
            ),
            None => "  no input leads there\n".into(),
        };
    }
    text
}

/// One node a line, indented, and whether the text was cut.
pub(crate) fn tree(tree: &[Branch]) -> (String, bool) {
    let mut text = String::new();
    for (at, branch) in tree.iter().enumerate() {
        if text.len() > limits::TEXT_BYTES {
            return (text, true);
        }
        let is_leaf = tree.get(at + 1).is_none_or(|next| next.depth <= branch.depth);
        text += &"  ".repeat(branch.depth);
        text += &match (branch.is_terminal, is_leaf) {
            (true, _) => format!("{}\n", quoted(&branch.symbol)),
            (false, true) => format!("{} → ε\n", branch.symbol),
            (false, false) => format!("{}\n", branch.symbol),
        };
    }
    (text, false)
}
