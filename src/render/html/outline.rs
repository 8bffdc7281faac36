//! A translation's tree as a list, from which a page draws the listing, the derivation and the names of cells.

use serde::Serialize;

use crate::base::{Code, InstructionSet, Listing, Part, Rule, Source, Span};
use crate::render::sheet::Writer;

/// Code, with the source text and the equation behind each part of it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Outline {
    /// The text that the spans refer to.
    pub source: String,
    /// The position of the first instruction.
    pub first: usize,
    /// In the order of the listing. A call comes before the right side of its equation.
    pub items: Vec<Item>,
    /// Whether items, or their texts with abstract addresses, are missing because of their size.
    pub cut: bool,
}

/// A call of a translation function, a label or an instruction.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Item {
    /// `call`, `label` or `instruction`.
    pub kind: &'static str,
    /// The number of calls around it.
    pub depth: usize,
    /// A call's equation, or the one that the label or instruction stands in.
    pub rule: &'static str,
    /// The source text of that equation, in JavaScript's units.
    pub span: [usize; 2],
    /// As a derivation shows it.
    pub text: String,
    /// An instruction with linear addresses, or the symbol table that a call introduces.
    pub detail: String,
}

impl Outline {
    /// The instructions alone.
    pub(crate) fn of_listing<S: InstructionSet>(
        machine: &S,
        source: &Source,
        listing: &Listing<S>,
    ) -> Self {
        let offsets = Offsets::of(source.text());
        let all = listing.instructions().iter().zip(listing.first()..);
        let items = all.filter_map(|(instruction, position)| {
            let detail = machine.spell(instruction) + S::TERMINATOR;
            Some(Item { detail, ..offsets.item("instruction", 0, listing.origin(position)?) })
        });
        let (source, first) = (source.text().into(), listing.first());
        Self { source, first, items: items.collect(), cut: false }
    }

    /// The first `most` parts of `code`, whose listing is given. `show` gives a call's text and table.
    pub(crate) fn of_code<S: InstructionSet>(
        machine: &S,
        source: &Source,
        (code, listing): (&Code<S>, &Listing<S>),
        show: &dyn Fn(&Code<S>) -> [String; 2],
        most: usize,
    ) -> Self {
        let (offsets, mut writer) = (Offsets::of(source.text()), Writer::new(machine, code));
        let mut linear = listing.instructions().iter().map(|it| machine.spell(it) + S::TERMINATOR);
        let call = |code: &Code<S>, depth, cut: bool| {
            let [text, detail] = if cut { Default::default() } else { show(code) };
            Item {
                text,
                detail,
                ..offsets.item("call", depth, (code.call().rule, code.call().span))
            }
        };
        let (mut items, mut bytes) = (vec![call(code, 0, false)], 0);
        let mut open = vec![(code.call(), code.parts().iter())];
        while items.len() < most
            && let Some((around, parts)) = open.last_mut()
        {
            let (origin, Some(part)) = ((around.rule, around.span), parts.next()) else {
                open.pop();
                continue;
            };
            let (depth, cut) = (open.len(), bytes > MOST_BYTES);
            let mut written = |kind| {
                let sheet = writer.sheet([part].into_iter().filter(|_| !cut), |_| String::new());
                let text = sheet.lines.into_iter().map(|it| it.labels + &it.text).collect();
                Item { text, ..offsets.item(kind, depth, origin) }
            };
            let item = match part {
                Part::Label(_) => written("label"),
                Part::Instruction(_) => {
                    Item { detail: linear.next().unwrap_or_default(), ..written("instruction") }
                }
                Part::Code(inner) => {
                    open.push((inner.call(), inner.parts().iter()));
                    call(inner, depth, cut)
                }
            };
            bytes += item.text.len() + item.detail.len();
            items.push(item);
        }
        let cut = !open.is_empty() || bytes > MOST_BYTES;
        Self { source: source.text().into(), first: listing.first(), items, cut }
    }
}

/// Calls and tree addresses grow with the square of a deep term.
const MOST_BYTES: usize = 4 << 20;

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

    fn item(&self, kind: &'static str, depth: usize, (rule, span): (Rule, Span)) -> Item {
        let units = |at: usize| {
            let before = &self.0[..self.0.partition_point(|(end, _)| *end <= at)];
            at - before.last().map_or(0, |(_, surplus)| *surplus)
        };
        let span = [span.start(), span.end()].map(units);
        Item { kind, depth, rule: rule.name(), span, text: String::new(), detail: String::new() }
    }
}
