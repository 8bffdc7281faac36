//! The exercises on C0 and AM0 that have no level.
//!
//! A seed gives the same exercise in every release, so nothing here may change what it draws.

use super::{C0, Checked};
use crate::base::{Dice, Limits, Outcome, Run, Source, Value, seeded_bytes};
use crate::lang::{Compiler, Listed};
use crate::machine::{Machine, Trace};

/// A program, if it has no dead code, halts on all small inputs, and has a short trace on one.
pub(super) fn draw(c0: &C0, seed: u64, attempt: u64) -> Option<(Checked, Vec<Value>)> {
    let mut bytes = [0; 64];
    seeded_bytes(seed, attempt, &mut bytes);
    let dice = &mut Dice::new(&bytes);
    let (text, reads) = text(dice);
    // No tutor multiplies by 1.
    (!text.contains("* 1")).then_some(())?;
    let program = c0.read(&Source::new("", &c0.spell_draft(&text))).ok()?;
    let (machine, listing) = (c0.machine(), c0.compile(&program));

    let (mut reached, mut short) = (vec![false; listing.instructions().len() + 1], Vec::new());
    for code in 0..10_i64.pow(reads) {
        let input: Vec<Value> =
            (0..reads).map(|place| (code / 10_i64.pow(place) % 10).into()).collect();
        let mut run = Run::new(input.clone()).with_limits(Limits {
            steps: 400,
            integer_bits: 10,
            ..Limits::default()
        });
        let trace = Trace::record(&machine, &listing, &mut machine.start(&mut run), &mut run, None);
        (trace.end.map(Outcome::from) == Some(Outcome::Halted)).then_some(())?;
        trace.rows.iter().for_each(|row| reached[row.position - 1] = true);
        if (10..=30).contains(&trace.rows.len()) {
            short.push((input, trace));
        }
    }
    // The longest traces are those that enter the loop.
    let longest = short.iter().map(|(_, trace)| trace.rows.len()).max()?;
    short.retain(|(_, trace)| trace.rows.len() == longest);
    let (input, _) = short.swap_remove(dice.below(short.len()));
    reached.iter().all(|it| *it).then_some((program, input))
}

/// A program's text, and the number of values that it reads.
fn text(dice: &mut Dice) -> (String, u32) {
    let [small, other] = [(); 2].map(|()| dice.between(1, 4));
    let (more, relation) =
        (dice.pick(&[">", ">=", ">"]), dice.pick(&["<", ">", "<=", ">=", "==", "!="]));
    let [op1, op2] = [(); 2].map(|()| dice.pick(&["+", "-", "*"]));
    let down = dice.pick(&["x1 - 1", "x1 - 2", "x1 / 2", "x1 - 3"]);
    let (read1, read2) = ("scanf(\"%i\", &x1);", "scanf(\"%i\", &x2);");
    let print = |x| format!("printf(\"%d\", {x});");
    let (variables, reads, body) = match dice.below(6) {
        0 => (
            "x1, x2",
            1,
            format!(
                "{read1} x2 = {other}; while (x1 {more} {small}) {{ x2 = x2 {op1} x1; x1 = {down}; }} {}",
                print("x2")
            ),
        ),
        1 => (
            "x1",
            1,
            format!("{read1} while (x1 {more} {small}) {{ x1 = {down}; {} }}", print("x1")),
        ),
        2 => (
            "x1, x2, x3",
            2,
            format!(
                "{read1} {read2} if (x1 {relation} x2) x3 = x1 {op1} {small}; else x3 = (x2 {op2} x1) * {}; {}",
                other + 1,
                print("x3")
            ),
        ),
        3 => (
            "x1, x2",
            2,
            format!("{read1} {read2} while (x1 < x2) x1 = x1 + {small}; {}", print("x1")),
        ),
        4 => (
            "x1",
            1,
            format!(
                "{read1} while (x1 {more} {small}) {{ if (x1 % 2 == 0) {} x1 = {down}; }}",
                print("x1")
            ),
        ),
        _ => (
            "x1, x2",
            2,
            format!(
                "{read1} {read2} if (x1 {op1} {small} {relation} x2) {{ x2 = x2 {op2} x1; {} }} {}",
                print("x2"),
                print("x1")
            ),
        ),
    };
    (format!("#include <stdio.h> int main() {{ int {variables}; {body} return 0; }}"), reads)
}
