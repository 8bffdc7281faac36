//! A run as one page, which needs no other file and no network.

use maud::{DOCTYPE, PreEscaped, html};

use super::Sheet;
use crate::base::{Listing, Outcome, Source, Span};
use crate::machine::{Machine, Trace};

/// The page for a trace of `listing`, whose instructions come from `source`.
pub fn page<M: Machine>(
    machine: &M,
    source: &Source,
    listing: &Listing<M>,
    trace: &Trace,
) -> String {
    let end = trace.end.map_or("cut here".into(), |end| Outcome::from(end).to_string());
    let offsets = Offsets::of(source.text());
    let lines = Sheet::numbered(machine, listing).lines;
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (source.name()) " on " (M::NAME) }
                style { (PreEscaped(include_str!("page.css"))) }
            }
            body data-machine=(M::NAME) data-end=(end) data-first=(listing.first()) {
                header {
                    h1 { (source.name()) " on " (M::NAME) }
                    button #back aria-label="Step back" { "◀" }
                    input #slider type="range" aria-label="Step" min="0" max=(trace.rows.len().saturating_sub(1)) value="0";
                    button #forward aria-label="Step forward" { "▶" }
                    output #status aria-live="polite" {}
                }
                main {
                    section { h2 { "Source" } pre #source data-text=(source.text()) {} }
                    section { h2 { "Code" } ol #code {
                        @for (line, position) in lines.iter().zip(listing.first()..) {
                            li data-span=[listing.origin(position).map(|(_, span)| offsets.show(span))] { (line.labels) " " (line.text) }
                        }
                    } }
                    section { h2 { "State" } dl #state {
                        @for column in trace.columns { div { dt { (column) } dd {} } }
                    } }
                }
                div #steps hidden data-rows=(rows(trace)) {}
                script { (PreEscaped(include_str!("page.js"))) }
            }
        }
    };
    page.into_string() + "\n"
}

/// JavaScript counts UTF-16 units. For each character beyond ASCII: where it ends, and how many
/// more bytes than units there are until then.
struct Offsets(Vec<(usize, usize)>);

impl Offsets {
    fn of(text: &str) -> Self {
        let surplus = |sum: &mut usize, (at, c): (usize, char)| {
            *sum += c.len_utf8() - c.len_utf16();
            Some((at + c.len_utf8(), *sum))
        };
        Self(text.char_indices().filter(|(_, c)| !c.is_ascii()).scan(0, surplus).collect())
    }

    fn show(&self, span: Span) -> String {
        let units = |at: usize| {
            at - self.0[..self.0.partition_point(|(end, _)| *end <= at)]
                .last()
                .map_or(0, |(_, surplus)| *surplus)
        };
        format!("{},{}", units(span.start()), units(span.end()))
    }
}

/// One line a state: the position, then after tabs each cell's change. A change is empty, or
/// `kept at the start,kept at the end,new middle`, so the page grows only with the steps.
fn rows(trace: &Trace) -> String {
    let mut text = String::new();
    for (index, row) in trace.rows.iter().enumerate() {
        text += &format!("{}{}", if index > 0 { "\n" } else { "" }, row.position);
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
