//! Exercises on C0 and AM0, of the size of an exam's.
//!
//! A seed gives the same exercise in every release, so nothing here may change what it draws.

use super::{Answer, heading::Heading};
use crate::base::{Dice, Limits, Options, Outcome, Run, Source, Value, joined, seeded_bytes};
use crate::lang::c0::{C0, Checked};
use crate::lang::configure::departure;
use crate::lang::{Compiler, Language};
use crate::machine::am0::Am0;
use crate::machine::{Machine, Trace};
use crate::render::{Block, Sheet, TraceStyle};

crate::base::named! {
    /// What an exercise asks for.
    Kind {
        /// From C0 to AM0 with tree addresses.
        Translate = "translate",
        /// From tree addresses to a numbered listing.
        Linearise = "linearise",
        /// From a listing and an input to the sequence of states.
        Trace = "trace",
        /// From a listing to C0.
        Decompile = "decompile",
    }
}

/// A task with its solution.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Exercise {
    /// What to do, in a sentence.
    pub question: String,
    /// The program or listing that is given.
    pub task: Block,
    /// An input on which the program halts within 30 states.
    pub input: Vec<Value>,
    /// The answer.
    pub solution: Block,
    /// The first line of the task's file, which tells [`Task`](super::Task) what is asked.
    pub heading: String,
    /// The extension of that file.
    pub extension: &'static str,
}

impl Exercise {
    /// The exercise of a seed. The edition decides the spelling of `scanf`, and the tree addresses.
    pub fn new(c0: &C0, kind: Kind, seed: u64) -> Self {
        let (program, input, trace) = (0..)
            .find_map(|attempt| draw(c0, seed, attempt * 4 + kind as u64))
            .expect("about every other attempt gives a good program");
        let (text, machine) = (Block::Program(c0.print(C0::syntax(&program))), c0.machine());
        let labelled = Block::Listing(Sheet::labelled(&machine, &c0.translate(&program)));
        let numbered = Block::Listing(Sheet::numbered(&machine, &c0.compile(&program)));
        let (question, task, solution) = match kind {
            Kind::Translate => {
                ("Translate this C0 program into AM0 with tree addresses.".into(), text, labelled)
            }
            Kind::Linearise => ("Linearise this AM0 program.".into(), labelled, numbered),
            Kind::Decompile => (
                "Give a C0 program whose code this is. Call the variable in cell i xi.".into(),
                numbered,
                text,
            ),
            Kind::Trace => {
                let question = format!(
                    "Give every state of AM0 as it runs this program on the input {}.",
                    joined(&input, ":")
                );
                (
                    question,
                    numbered,
                    Block::Trace(trace, TraceStyle { changes: true, ..TraceStyle::default() }),
                )
            }
        };
        let (expect, extension) = match kind {
            Kind::Translate => (Answer::Tree, C0::EXTENSION),
            Kind::Linearise => (Answer::Listing, Am0::EXTENSION),
            Kind::Trace => (Answer::Trace, Am0::EXTENSION),
            Kind::Decompile => (Answer::Program, Am0::EXTENSION),
        };
        let edition = Options::default().with("edition", c0.edition.name());
        let options = edition.and(&departure(&C0::default(), c0));
        let heading = Heading::of_task(&input, expect, &options, seed);
        Self { question, task, input, solution, heading, extension }
    }
}

/// A program, if it has no dead code, halts on all small inputs, and has a short trace on one.
fn draw(c0: &C0, seed: u64, attempt: u64) -> Option<(Checked, Vec<Value>, Trace)> {
    let mut bytes = [0; 64];
    seeded_bytes(seed, attempt, &mut bytes);
    let dice = &mut Dice::new(&bytes);
    let (text, reads) = text(dice);
    // No tutor multiplies by 1.
    (!text.contains("* 1")).then_some(())?;
    let format =
        if c0.edition.scanf_format() == crate::lang::c0::ast::Format::D { "%d" } else { "%i" };
    let program = c0.read(&Source::new("", &text.replace("%i", format))).ok()?;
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
    let (input, trace) = short.swap_remove(dice.below(short.len()));
    reached.iter().all(|it| *it).then_some((program, input, trace))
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
