//! Questions in the Moodle XML format.

use html_escape::encode_text;
use maud::{Markup, html};

use super::{Block, block::plain};
use crate::base::{EMPTY, joined};
use crate::machine::Trace;

pub(crate) struct Question<'q> {
    pub name: String,
    pub given: Vec<Block>,
    pub solution: &'q Block,
    /// How to fill the gaps of a trace.
    pub hint: &'q str,
}

/// A trace becomes a cloze question, which Moodle marks. Any other is an essay, whose grader sees the solution.
pub(crate) fn quiz(category: &str, questions: &[Question]) -> String {
    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<quiz>\n");
    xml += &format!(
        "<question type=\"category\">{}</question>\n",
        element("category", "", &format!("$course$/top/{category}"))
    );
    for Question { name, given, solution, hint } in questions {
        let rich = |tag, content: Markup| element(tag, " format=\"html\"", &content.into_string());
        let given = html! {
            @for block in given {
                @if let Block::Paragraph(text) = block { p { (text) } } @else { pre { (plain(block)) } }
            }
        };
        let (kind, text, more) = match solution {
            Block::Trace(trace, _) => {
                ("cloze", html! { (given) p { (hint) } (gaps(trace)) }, String::new())
            }
            _ => {
                let form = "<responseformat>monospaced</responseformat><responserequired>1</responserequired>\
                            <responsefieldlines>30</responsefieldlines><attachments>0</attachments>";
                (
                    "essay",
                    given,
                    form.to_owned() + &rich("graderinfo", html! { pre { (plain(solution)) } }),
                )
            }
        };
        xml += &format!(
            "<question type=\"{kind}\">\n{}\n{}\n{more}</question>\n",
            element("name", "", name),
            rich("questiontext", text)
        );
    }
    xml + "</quiz>\n"
}

fn element(tag: &str, attributes: &str, text: &str) -> String {
    let text = text.replace(|c: char| c.is_control() && c != '\n', " ");
    format!("<{tag}{attributes}><text>{}</text></{tag}>", encode_text(&text))
}

/// The first state, and then a gap for each cell that changes.
fn gaps(trace: &Trace) -> Markup {
    html! { table border="1" {
        tr { @for column in trace.columns { th { (column) } } }
        tr { @for cell in &trace.rows[0].cells { td { (cell) } } }
        @for [above, row] in trace.rows.array_windows() {
            tr { @for (old, cell) in above.cells.iter().zip(&row.cells) { td { @if old != cell { (gap(cell)) } } } }
        }
    } }
}

/// Moodle compares letter by letter, so each usual spelling is an answer of its own. A state has none
/// of the signs that a gap gives a meaning: `}`, `#`, `~`, `\` and `*`.
fn gap(cell: &str) -> String {
    let unmarked = cell.contains('=').then(|| {
        joined(
            cell.split([':', ' '])
                .map(|it| it.rsplit('=').next().unwrap_or(it).trim_matches(['[', ']'])),
            ":",
        )
    });
    let bare = cell
        .strip_prefix('[')
        .and_then(|it| it.strip_suffix(']'))
        .filter(|it| !it.is_empty() && unmarked.is_none());
    let mut all = indexmap::IndexSet::new();
    for form in [Some(cell), bare, unmarked.as_deref()].into_iter().flatten() {
        all.extend([form.to_owned(), form.replace(", ", ","), form.replace(':', " : ")]);
    }
    all.extend(
        (cell == EMPTY).then_some(["eps", "epsilon", "-"].map(String::from)).into_iter().flatten(),
    );
    format!("{{1:SHORTANSWER:={}}}", joined(all, "~="))
}
