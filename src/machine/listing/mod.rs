//! What the listing readers share: from labels and instructions in the order of the text to code.

mod lex;
mod pasted;

pub(super) use lex::{hint, lex};
pub(super) use pasted::tidy;

use crate::base::{
    Address, Call, Code, InstructionSet, Map, Node, Part, Refusal, Set, Span, abridged, rules,
    sort_by_key,
};

rules! {
    GIVEN = "listing.given",
}

/// What a listing's grammar recognises.
pub(super) enum Item<S: InstructionSet> {
    /// `1.4:`, `loop:` or `7:`.
    Label(Address),
    /// A number without a colon, which can only be an instruction's position.
    Position(usize),
    Instruction(S::Instruction<Address>),
}

/// An instruction with what stands before it. Only the last line lacks the instruction.
struct Line<S: InstructionSet> {
    numbers: Vec<Node<usize>>,
    labels: Vec<Node<Address>>,
    instruction: Option<Node<S::Instruction<Address>>>,
}

/// A cell number, a position or a count.
pub(super) fn natural(start: usize, digits: &str, end: usize) -> Result<usize, Refusal> {
    digits.parse::<u32>().map(|n| n as usize).map_err(|_| too_large(start, digits, end))
}

pub(super) fn tree_address(start: usize, text: &str, end: usize) -> Result<Address, Refusal> {
    text.parse().map_err(|_| too_large(start, text, end))
}

fn too_large(start: usize, text: &str, end: usize) -> Refusal {
    let message = match text.starts_with('-') {
        true => format!("expected a number from 0 on, but found `{}`", abridged(text)),
        false => format!("`{}` is too large here; the limit is {}", abridged(text), u32::MAX),
    };
    Refusal::new("bad-number", Span::new(start, end), message)
}

/// What a target that is a plain number means, where no label is a plain number.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Numbers {
    Positions,
    /// A label, if the listing is not numbered and has other labels.
    LabelsAmongLabels,
}

pub(super) fn assemble<S: InstructionSet>(
    items: Vec<Node<Item<S>>>,
) -> Result<(Code<S>, usize), Refusal> {
    assemble_with(items, Numbers::Positions)
}

/// The code that the items stand for, and its first position.
///
/// A listing is numbered if most instructions have a number. Then all must, in any order of the
/// text. In other listings a number with a colon is a label like any other, as for Fun's functions.
pub(super) fn assemble_with<S: InstructionSet>(
    items: Vec<Node<Item<S>>>,
    numbers: Numbers,
) -> Result<(Code<S>, usize), Refusal> {
    let bare: Set<Span> =
        items.iter().filter(|item| matches!(item.it, Item::Position(_))).map(|i| i.span).collect();
    let mut lines = lines(items);
    let count = lines.len() - 1;
    let numbered = lines[..count].iter().filter(|line| !line.numbers.is_empty()).count();
    let mut first = S::FIRST;
    if 2 * numbered > count {
        first = sort_by_number(&mut lines)?;
    } else {
        turn_numbers_into_labels(&mut lines, &bare)?;
    }

    let any_will_do = numbers == Numbers::LabelsAmongLabels && 2 * numbered <= count;
    let labels = || lines.iter().flat_map(|line| &line.labels).map(|label| label.as_number());
    let are_labels = labels().any(|number| any_will_do || number.is_some());
    let has_label_0 = labels().any(|number| number == Some(0));
    let target = |a: &Address| match a.as_number() {
        Some(position) if !are_labels => Address::absolute(position),
        // No instruction has the position 0, so a jump there is how code halts.
        Some(0) if S::FIRST > 0 && !has_label_0 => Address::absolute(0),
        _ => a.clone(),
    };
    let given = |span, parts| Code::new(Call { rule: rule::GIVEN, span, address: None }, parts);
    let mut parts = Vec::new();
    for line in lines {
        let labels = line.labels.into_iter().map(|label| (label.span, Part::Label(label.it)));
        let instruction =
            line.instruction.map(|it| (it.span, Part::Instruction(S::retarget(&it.it, target))));
        let each = labels.chain(instruction);
        parts.extend(each.map(|(span, part)| Part::Code(given(span, vec![part]))));
    }
    Ok((given(Span::default(), parts), first))
}

fn lines<S: InstructionSet>(items: Vec<Node<Item<S>>>) -> Vec<Line<S>> {
    let mut lines = Vec::new();
    let (mut numbers, mut labels) = (Vec::new(), Vec::new());
    for Node { it, span } in items {
        match it {
            Item::Position(it) => numbers.push(Node { it, span }),
            Item::Label(label) => match label.as_number() {
                Some(it) => numbers.push(Node { it, span }),
                None => labels.push(Node { it: label, span }),
            },
            Item::Instruction(it) => lines.push(Line {
                numbers: std::mem::take(&mut numbers),
                labels: std::mem::take(&mut labels),
                instruction: Some(Node { it, span }),
            }),
        }
    }
    lines.push(Line { numbers, labels, instruction: None });
    lines
}

/// Orders the lines of a numbered listing, and gives the first number.
fn sort_by_number<S: InstructionSet>(lines: &mut [Line<S>]) -> Result<usize, Refusal> {
    let mut seen: Map<usize, Span> = Map::default();
    for line in lines.iter() {
        match (&line.numbers[..], &line.instruction) {
            ([], None) => {}
            ([], Some(instruction)) => {
                let message = "this instruction has no number, although most have one";
                let help = "if it seems to have one, the instruction before it lacks an operand";
                return Err(Refusal::new("missing-number", instruction.span, message).help(help));
            }
            ([number], _) => {
                if seen.insert(number.it, number.span).is_some() {
                    let message = format!("two instructions have the number {}", number.it);
                    return Err(Refusal::new("duplicate-number", number.span, message));
                }
            }
            ([number, _, ..], _) => return Err(stray(number)),
        }
    }
    sort_by_key(lines, |line| line.numbers.first().map_or(usize::MAX, |number| number.it));
    let first = lines[0].numbers[0].it;
    if first < S::FIRST {
        let message = format!("this machine's instructions are numbered from {}", S::FIRST);
        return Err(Refusal::new("bad-number", lines[0].numbers[0].span, message));
    }
    for (index, line) in lines.iter().enumerate() {
        let Some(number) = line.numbers.first() else { continue };
        if number.it != first + index {
            let message = format!("no instruction has the number {}", first + index);
            return Err(Refusal::new("missing-number", number.span, message));
        }
        if line.instruction.is_none() && index + 1 < lines.len() {
            return Err(stray(number));
        }
    }
    Ok(first)
}

/// Keeps the numbers as labels, unless each is just its instruction's position.
fn turn_numbers_into_labels<S: InstructionSet>(
    lines: &mut [Line<S>],
    bare: &Set<Span>,
) -> Result<(), Refusal> {
    let mut are_positions = true;
    for (index, line) in lines.iter().enumerate() {
        for number in line.numbers.iter().filter(|number| number.it != S::FIRST + index) {
            if bare.contains(&number.span) {
                return Err(stray(number));
            }
            are_positions = false;
        }
    }
    let is_abstract = lines.iter().any(|line| !line.labels.is_empty());
    for line in lines.iter_mut().filter(|_| is_abstract || !are_positions) {
        let labels = line.numbers.iter().map(|n| Node { it: Address::root(n.it), span: n.span });
        line.labels.splice(0..0, labels);
    }
    Ok(())
}

fn stray(number: &Node<usize>) -> Refusal {
    let message = format!("`{}` is neither an operand nor an instruction's position", number.it);
    Refusal::new("stray-number", number.span, message)
}
