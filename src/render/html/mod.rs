//! A run as one page, which needs no other file and no network.
//!
//! The page is data and a script. The playground imports the same script, but for `page.js`.

mod outline;

pub use outline::{Item, Outline};

use maud::{DOCTYPE, PreEscaped, html};

use crate::base::{Listing, Outcome, Rule, Source, joined};
use crate::machine::{Machine, Trace};

/// Each imports only from those before it, and no two declare the same name.
const MODULES: [&str; 13] = [
    include_str!("dom.js"),
    include_str!("words.js"),
    include_str!("sentences.js"),
    include_str!("syntax.js"),
    include_str!("outline.js"),
    include_str!("shapes.js"),
    include_str!("uses.js"),
    include_str!("names.js"),
    include_str!("picture.js"),
    include_str!("panes.js"),
    include_str!("state.js"),
    include_str!("stepper.js"),
    include_str!("page.js"),
];

/// The page for a trace of `listing`, whose instructions come from `source`.
pub fn page<M: Machine>(
    machine: &M,
    source: &Source,
    listing: &Listing<M>,
    trace: &Trace,
) -> String {
    page_of(source.name(), M::NAME, &Outline::of_listing(machine, source, listing), trace, None)
}

/// The same for an outline, whose calls tell the names of frames. `cause` is why the run did not halt.
pub(crate) fn page_of(
    file: &str,
    machine: &str,
    outline: &Outline,
    trace: &Trace,
    cause: Option<&str>,
) -> String {
    let end = trace.end.map(Outcome::from);
    let script = MODULES.iter().flat_map(|it| it.lines()).filter(|it| !it.starts_with("import "));
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (file) " · " (machine) }
                style { (PreEscaped(include_str!("page.css"))) }
            }
            body.offline {
                div #run hidden data-machine=(machine) data-columns=(trace.columns.join(" "))
                    data-source=(outline.source) data-first=(outline.first) data-items=(items(outline))
                    data-rows=(rows(trace)) data-outcome=(end.map_or("running", Outcome::name))
                    data-reason=[end.and_then(Outcome::reason)] data-message=[cause] {}
                script type="module" { (PreEscaped(joined(script, "\n"))) }
            }
        }
    };
    page.into_string() + "\n"
}

/// One line an item, with tabs between its fields.
fn items(outline: &Outline) -> String {
    let line = |Item { kind, depth, rule, span: [from, to], text, detail }: &Item| {
        format!("{kind}\t{depth}\t{rule}\t{from}\t{to}\t{text}\t{detail}")
    };
    joined(outline.items.iter().map(line), "\n")
}

/// One line a state: the position, the rule and each cell's change, with tabs between. A change is
/// empty, or `kept at the start,kept at the end,new middle`, so the page grows only with the steps.
fn rows(trace: &Trace) -> String {
    let mut text = String::new();
    for (index, row) in trace.rows.iter().enumerate() {
        let rule = row.rule.map_or("", Rule::name);
        text += &format!("{}{}\t{rule}", if index > 0 { "\n" } else { "" }, row.position);
        for (at, new) in row.cells.iter().enumerate() {
            let old = index.checked_sub(1).map_or("", |above| &trace.rows[above].cells[at]);
            text.push('\t');
            if old != new {
                let start = common(old.chars(), new.chars());
                let end =
                    new.len() - common(old[start..].chars().rev(), new[start..].chars().rev());
                let units = |part: &str| part.encode_utf16().count();
                text += &format!(
                    "{},{},{}",
                    units(&new[..start]),
                    units(&new[end..]),
                    &new[start..end]
                );
            }
        }
    }
    text
}

/// The bytes of the characters that two texts start with alike.
fn common(a: impl Iterator<Item = char>, b: impl Iterator<Item = char>) -> usize {
    a.zip(b).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
}
