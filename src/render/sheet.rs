//! Code as lines of text, before any markup.

use crate::base::{Address, Code, InstructionSet, Listing, Map, Part, limits};

/// A listing, or one round of a derivation.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sheet {
    /// The lines.
    pub lines: Vec<Line>,
    /// Whether lines are missing because the text would pass one of the [`limits`].
    pub cut: bool,
}

/// An instruction or a call, with its number or labels.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Line {
    /// Each label with its colon, as in `1.3: 1.4.2:`.
    pub labels: String,
    /// Empty if the labels name the position after the last instruction.
    pub text: String,
    /// Whether the text is a call of a translation function.
    pub is_call: bool,
}

impl Sheet {
    /// A numbered listing.
    pub fn numbered<S: InstructionSet>(machine: &S, listing: &Listing<S>) -> Self {
        let line = |(instruction, position)| Line {
            labels: format!("{position}:"),
            text: machine.spell::<usize>(instruction) + S::TERMINATOR,
            is_call: false,
        };
        let numbered = listing.instructions().iter().zip(listing.first()..);
        let lines = numbered.take(limits::LISTING_LINES).map(line).collect();
        Self { lines, cut: listing.instructions().len() > limits::LISTING_LINES }
    }

    /// A listing with abstract addresses.
    pub fn labelled<S: InstructionSet>(machine: &S, code: &Code<S>) -> Self {
        let leaves =
            code.walk().map(|(_, part)| part).filter(|part| !matches!(part, Part::Code(_)));
        Writer::new(machine, code).sheet(leaves, |_| String::new())
    }
}

/// Writes the parts of one piece of code, within one budget.
pub(super) struct Writer<'c, S> {
    machine: &'c S,
    names: Map<Address, String>,
    bytes: usize,
}

impl<'c, S: InstructionSet> Writer<'c, S> {
    pub(super) fn new(machine: &'c S, code: &Code<S>) -> Self {
        let mut names = Map::default();
        let mentions = code.walk().flat_map(|(_, part)| match part {
            Part::Label(a) => vec![a.clone()],
            Part::Instruction(instruction) => S::targets(instruction),
            Part::Code(_) => Vec::new(),
        });
        for a in mentions.filter(Address::is_tree) {
            let Some(name) = S::label_name(names.len()) else { break };
            names.entry(a).or_insert(name);
        }
        Self { machine, names, bytes: 0 }
    }

    fn name(&self, a: &Address) -> String {
        self.names.get(a).cloned().unwrap_or_else(|| a.to_string())
    }

    pub(super) fn sheet<'p>(
        &mut self,
        parts: impl Iterator<Item = &'p Part<S>>,
        show_call: impl Fn(&Code<S>) -> String,
    ) -> Sheet {
        let (mut lines, mut labels) = (Vec::new(), Vec::new());
        for part in parts {
            let text = match part {
                Part::Label(a) => self.name(a) + ":",
                Part::Instruction(instruction) => {
                    self.machine.spell(&S::retarget(instruction, |a| self.name(a))) + S::TERMINATOR
                }
                Part::Code(code) => show_call(code),
            };
            // Each line is indented too.
            self.bytes += text.len() + 12;
            if self.bytes > limits::TEXT_BYTES {
                return Sheet { lines, cut: true };
            }
            if let Part::Label(_) = part {
                labels.push(text);
            } else {
                let labels = std::mem::take(&mut labels).join(" ");
                lines.push(Line { labels, text, is_call: matches!(part, Part::Code(_)) });
            }
        }
        if !labels.is_empty() {
            lines.push(Line { labels: labels.join(" "), ..Line::default() });
        }
        Sheet { lines, cut: false }
    }
}
