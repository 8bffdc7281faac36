//! A grammar's analysis and a parse tree as text.

use super::text::table;
use crate::base::{Name, Source, Span, limits};
use crate::ebnf::{Analysis, Branch, Chomsky, Conflict, Facts, quoted};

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

pub(crate) fn text(chomsky: &Chomsky, analysis: Option<&Analysis>, source: &Source) -> String {
    let mut text = String::new();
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
        let header = ["rule", "nullable", "first", "follow"].map(String::from).to_vec();
        text += &table(&Vec::from_iter([header].into_iter().chain(analysis.rules.iter().map(row))));
        text += "\n";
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
    text + &analysis
        .map_or("LL(1): no, since it is not context-free\n".into(), |it| ll1(it, source))
}

pub(crate) fn ll1(analysis: &Analysis, source: &Source) -> String {
    let mut text = format!("LL(1): {}\n", if analysis.is_ll1() { "yes" } else { "no" });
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
