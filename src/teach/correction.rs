//! Find the wrong instruction: how such a task is made, and how it is graded.
//!
//! The task is a program, with the faulty listing below it in comments.

use super::draw::{Drawn, Paper};
use super::grade::{Grade, Slip, Verdict};
use crate::base::{Dice, InstructionSet, Listing, Source, abridged};
use crate::lang::{Graded, Listed, Loaded};
use crate::machine::{Conduct, Machine};
use crate::render::{Sheet, text};

/// What students mix up, on any machine.
#[rustfmt::skip]
const MIXED_UP: [[&str; 2]; 17] = [
    ["ADD", "SUB"], ["MUL", "ADD"], ["LT", "LE"], ["GT", "GE"], ["EQ", "NE"], ["LOAD", "LIT"], ["JMC", "JMP"],
    ["lokal", "global"], ["LOADI", "STOREI"], ["+", "-"], ["<", "<="], [">", ">="], ["LOD", "STO"],
    ["add", "sub"], ["le", "leq"], ["gr", "geq"], ["loadrc", "loadc"],
];

/// A listing with one fault that a small input exposes, and the line that is right.
pub(super) fn spoil<L: Listed>(
    paper: &Paper<L>,
    drawn: &Drawn<L>,
    dice: &mut Dice,
) -> Option<(Listing<L::Machine>, Sheet)> {
    let machine = paper.language.machine();
    let mut sheet = Sheet::numbered(&machine, &drawn.listing);
    let at = dice.below(sheet.lines.len());
    let right = sheet.lines[at].clone();
    let words = Vec::from_iter(right.text.split_inclusive([' ', '(', ',', ')', ';']));
    let changed = dice.below(words.len());
    let word = words[changed].trim_end_matches([' ', '(', ',', ')', ';']);
    let wrong = match word.parse::<i64>() {
        Ok(number) => (number + dice.pick(&[1, -1])).to_string(),
        Err(_) => MIXED_UP
            .iter()
            .find_map(|pair| Some(pair[1 - pair.iter().position(|it| *it == word)?]))?
            .into(),
    };
    sheet.lines[at].text = [
        &words[..changed].concat(),
        &wrong,
        &words[changed][word.len()..],
        &words[changed + 1..].concat(),
    ]
    .concat();
    let faulty = machine.read(&Source::printed(text::listing(&sheet))).ok()?;
    paper.exposes(drawn, &faulty)?;
    Some((faulty, Sheet { lines: vec![right], cut: false }))
}

/// `7: LIT 3`, `7 LIT 3` or `7. LIT 3`
fn numbered(line: &str) -> Option<(usize, &str)> {
    let (number, rest) = line.split_at(line.find(|c: char| !c.is_ascii_digit())?);
    let rest = rest.trim_start_matches([':', '.', ')', ' ', '\t']);
    rest.starts_with(char::is_alphabetic).then_some((number.parse().ok()?, rest))
}

/// The same in a student's words: `Zeile 7: LIT 2 -> LIT 3`, or `7: LIT 3 statt LIT 2`.
fn corrected(line: &str) -> Option<(usize, &str)> {
    let (at, text) =
        numbered(line.trim().trim_start_matches(|c: char| c.is_alphabetic() || ". ".contains(c)))?;
    let text =
        ["->", "→", "=>"].iter().find_map(|it| text.split_once(it)).map_or(text, |(_, new)| new);
    let text = [" statt ", " anstatt ", " instead of "]
        .iter()
        .find_map(|it| text.split_once(it))
        .map_or(text, |(new, _)| new);
    Some((at, text.trim()))
}

/// The positions at which a task's listing is wrong, and what it has there.
pub(super) fn faults<C: Graded>(task: &Loaded<C>) -> Vec<(usize, &str)> {
    let lines = task
        .source
        .text()
        .lines()
        .filter_map(|line| numbered(line.strip_prefix(C::COMMENT)?.trim()));
    lines.filter(|(at, text)| is_right(task, *at, text) == Some(false)).collect()
}

/// Whether the lecture has this instruction at this position. `None` if it is no instruction.
fn is_right<C: Graded>(task: &Loaded<C>, at: usize, text: &str) -> Option<bool> {
    let listing = task.machine.read(&Source::printed(format!("{at}: {text}"))).ok()?;
    let plain = |it| {
        let parts = C::Machine::expand(it).unwrap_or_else(|| vec![it.clone()]);
        Vec::from_iter(parts.iter().map(ToString::to_string))
    };
    let [given] = listing.instructions() else { return None };
    Some(task.listing.get(at).is_some_and(|right| plain(given) == plain(right)))
}

pub(super) fn solution<C: Graded>(task: &Loaded<C>) -> String {
    let line = |(at, _)| {
        Some(format!(
            "{at}: {}{}\n",
            task.machine.spell(task.listing.get(at)?),
            C::Machine::TERMINATOR
        ))
    };
    faults(task).into_iter().filter_map(line).collect()
}

/// Each line of the answer replaces one of the listing, which must then be the lecture's.
pub(super) fn grade<C: Graded>(task: &Loaded<C>, answer: &Source) -> Grade {
    let lines =
        answer.text().lines().zip(1..).filter_map(|(text, line)| Some((line, corrected(text)?)));
    let (faults, lines) = (
        faults(task),
        Vec::from_iter(lines.filter(|(_, (at, text))| is_right(task, *at, text).is_some())),
    );
    if lines.is_empty() {
        return Grade::unreadable("write the number and the right instruction, as in `7: …`");
    }
    let slip = |line, at: usize, is: &str, weight| Slip {
        line,
        place: at.to_string(),
        is: abridged(is),
        should: task.listing.get(at).map(|it| task.machine.spell(it)).unwrap_or_default(),
        rule: task.listing.origin(at).map(|(rule, _)| rule.name()),
        weight,
        ..Slip::default()
    };
    // Half is for finding the place. A change to a right instruction undoes all.
    let mut slips = Vec::new();
    for (line, (at, text)) in
        lines.iter().filter(|(_, (at, text))| is_right(task, *at, text) != Some(true))
    {
        let is_found = faults.iter().any(|(fault, wrong)| fault == at && !is_same(wrong, text));
        slips.push(slip(Some(*line), *at, text, if is_found { 1 } else { 2 }));
    }
    let missed = faults.iter().filter(|(at, _)| lines.iter().all(|(_, (given, _))| given != at));
    slips.extend(missed.map(|(at, _)| slip(None, *at, "", 2)));
    let sentence = |it: &Slip| match it.line {
        Some(_) if it.should.is_empty() => format!("there is no instruction {}", it.place),
        Some(_) => {
            format!("instruction {} should be `{}`, and not `{}`", it.place, it.should, it.is)
        }
        None => {
            format!("the fault is in instruction {}, which should be `{}`", it.place, it.should)
        }
    };
    match slips.is_empty() {
        true => Grade::new(Verdict::Right, "this makes it the lecture's code"),
        false => Grade::of_slips(slips, 2 * faults.len(), sentence),
    }
}

fn is_same(one: &str, other: &str) -> bool {
    let plain = |text: &str| text.to_lowercase().replace([' ', ';'], "");
    plain(one) == plain(other)
}
