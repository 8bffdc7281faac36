//! Exercises of the size of an exam's.

use super::{Answer, heading::Heading};
use crate::base::{Options, Run, Value, joined};
use crate::lang::{Kind, Listed, configure};
use crate::machine::{Machine, Trace};
use crate::render::{Block, Sheet, TraceStyle};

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
    /// The exercise of a seed, if the language has this kind. It is the same in every release. The
    /// edition decides the spelling and the tree addresses.
    pub fn of<L: Listed>(language: &L, kind: Kind, seed: u64) -> Option<Self> {
        let (program, input) = language.exercise(kind, seed)?;
        let (machine, listing) = (language.machine(), language.compile(&program));
        let text = (Block::Program(language.print(L::syntax(&program))), L::EXTENSION);
        let code = |sheet| (Block::Listing(sheet), L::Machine::EXTENSION);
        let labelled = code(Sheet::labelled(&machine, &language.translate(&program)));
        let (numbered, from, to) =
            (code(Sheet::numbered(&machine, &listing)), L::NAME, L::Machine::NAME);
        let (question, (task, extension), solution, expect) = match kind {
            Kind::Translate => (
                format!("Translate this {from} program into {to} with tree addresses."),
                text,
                labelled.0,
                Answer::Tree,
            ),
            Kind::Linearise => {
                (format!("Linearise this {to} program."), labelled, numbered.0, Answer::Listing)
            }
            Kind::Decompile => {
                let question = format!(
                    "Give a {from} program whose code this is. Call the variable in cell i xi."
                );
                (question, numbered, text.0, Answer::Program)
            }
            Kind::Trace => {
                let (tape, run) = (joined(&input, ":"), &mut Run::new(input.clone()));
                let trace = Trace::record(&machine, &listing, &mut machine.start(run), run, None);
                let question = format!(
                    "Give every state of {to} as it runs this program on the input {tape}."
                );
                (
                    question,
                    numbered,
                    Block::Trace(trace, TraceStyle { changes: true, accesses: false }),
                    Answer::Trace,
                )
            }
        };
        let edition =
            Options::default().with_any("edition", configure::options(language).get("edition"));
        let options = edition.and(&configure::departure(&L::default(), language));
        let heading = Heading::of_task(&input, expect, &options, seed);
        Some(Self { question, task, input, solution, heading, extension })
    }
}
