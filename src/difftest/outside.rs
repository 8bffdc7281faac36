//! Holds other people's compilers and machines against the evaluator.

use std::{io, path::Path, sync::atomic::AtomicBool};

use super::compare::{Comparison, Difference, Rigour, Verdict, judge};
use super::subject::{Subject, Tools};
use super::tool::{Answer, Ending};
use super::{Tested, Tool};
use crate::base::{Listing, Outcome, Report, Source, Value, abridged, joined, read_values};
use crate::machine::Machine;
use crate::render::{Sheet, text};

/// Someone else's code may be slower than the lecture's by this factor.
const SLACK: u64 = 20;

/// Why a comparison ends early.
enum Exit {
    Finding(Difference, String),
    Interrupted,
    Io(io::Error),
}

impl From<io::Error> for Exit {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

/// One program's files and tools.
struct Bench<'b> {
    folder: &'b Path,
    stop: &'b AtomicBool,
    input: String,
    expected: &'b Report,
    lenient: bool,
}

impl<L: Tested> Subject<'_, L> {
    /// Goes on from a comparison in which keller agrees with itself.
    pub(super) fn compare_outside(
        &self,
        tools: &Tools,
        stop: &AtomicBool,
        program: &L::Checked,
        input: &[Value],
        ours: Comparison,
    ) -> io::Result<Comparison> {
        let folder = tempfile::Builder::new().prefix("keller-").tempdir()?;
        let bench = Bench {
            folder: folder.path(),
            stop,
            input: input.iter().map(|value| format!("{value}\n")).collect(),
            expected: &ours.expected,
            lenient: tools.lenient || L::STUCK_IS_UNDEFINED,
        };
        let mut actual = None;
        let (verdict, remark) = match self.ask(tools, &bench, program, input, &mut actual) {
            Ok(verdict) => (verdict, None),
            Err(Exit::Finding(difference, remark)) => (Verdict::Disagree(difference), Some(remark)),
            Err(Exit::Interrupted) => (Verdict::Inconclusive, None),
            Err(Exit::Io(error)) => return Err(error),
        };
        Ok(Comparison {
            verdict,
            remark,
            actual: actual.or(ours.actual.filter(|_| verdict == Verdict::Agree)),
            ..ours
        })
    }

    fn ask(
        &self,
        tools: &Tools,
        bench: &Bench,
        program: &L::Checked,
        input: &[Value],
        actual: &mut Option<Report>,
    ) -> Result<Verdict, Exit> {
        let (language, machine) = (self.language, self.language.machine());
        let listing = match &tools.compiler {
            Some(compiler) => {
                let name = format!("program.{}", L::EXTENSION);
                let source = language.print(L::syntax(program));
                read_listing(&machine, &bench.succeed(compiler, &name, &source)?)?
            }
            None => language.compile(program),
        };
        let mut verdict = Verdict::Agree;
        if let Some(theirs) = &tools.machine {
            let name = format!("program.{}", L::Machine::EXTENSION);
            let listing = text::listing(&Sheet::numbered(&machine, &listing));
            let answer = bench.call(theirs, &name, &listing, &bench.input)?;
            bench.same_behaviour(&answer, L::PRINTS_TEXT)?;
        } else if tools.compiler.is_some() {
            let steps = L::budget(bench.expected).saturating_mul(SLACK);
            let report = actual.insert(self.execute(program, &listing, self.run(input, steps)));
            let rigour = if bench.lenient { Rigour::Lenient } else { Rigour::Observable };
            verdict = judge(bench.expected, report, rigour);
        }
        if let Some(cc) = tools.cc.as_ref().filter(|_| verdict == Verdict::Agree) {
            // A stuck run has no meaning in C.
            let c = language.as_c(L::syntax(program));
            let Some(c) = c.filter(|_| bench.expected.outcome == Outcome::Halted) else {
                return Ok(Verdict::Inconclusive);
            };
            bench.same_as_c(cc, &c)?;
        }
        Ok(verdict)
    }
}

fn read_listing<M: Machine>(machine: &M, answer: &Answer) -> Result<Listing<M>, Exit> {
    let source = Source::new("its listing", &answer.stdout);
    machine.read(&source).map_err(|why| Exit::Finding(Difference::Unreadable, why.render(&source)))
}

impl Bench<'_> {
    /// Writes a file and calls a tool on it.
    fn call(&self, tool: &Tool, name: &str, content: &str, stdin: &str) -> Result<Answer, Exit> {
        let file = self.folder.join(name);
        std::fs::write(&file, content)?;
        self.finished(tool.call(Some(&file), stdin, self.stop)?)
    }

    fn finished(&self, answer: Answer) -> Result<Answer, Exit> {
        match answer.ending {
            Ending::Exited(_) => Ok(answer),
            Ending::Timeout => Err(Exit::Finding(Difference::Timeout, answer.to_string())),
            Ending::Flood => Err(Exit::Finding(Difference::Flood, answer.to_string())),
            Ending::Interrupted => Err(Exit::Interrupted),
        }
    }

    fn succeed(&self, tool: &Tool, name: &str, content: &str) -> Result<Answer, Exit> {
        match self.call(tool, name, content, "")? {
            answer if answer.status() == Some(0) => Ok(answer),
            answer => Err(Exit::Finding(Difference::Crash, answer.to_string())),
        }
    }

    /// A machine must print the same values, and fail exactly where the evaluator is stuck.
    fn same_behaviour(&self, answer: &Answer, prints_text: bool) -> Result<(), Exit> {
        let finding = |difference| Err(Exit::Finding(difference, answer.to_string()));
        let stuck = self.expected.outcome != Outcome::Halted;
        let open_ended = stuck && self.lenient;
        if !open_ended && (answer.status().is_none() || !stuck && answer.status() != Some(0)) {
            return finding(Difference::Crash);
        }
        let output = if prints_text {
            answer.stdout.clone()
        } else {
            // After a fault a lenient tool may print anything, such as a message.
            let words = answer.stdout.split_whitespace();
            let count = if open_ended { self.expected.output.lines().count() } else { usize::MAX };
            match read_values(&joined(words.take(count), " ")) {
                Ok(values) => values.iter().map(|value| format!("{value}\n")).collect(),
                Err(why) => {
                    return Err(Exit::Finding(Difference::Unreadable, format!("{why}; {answer}")));
                }
            }
        };
        let goes_on = open_ended && output.starts_with(&self.expected.output);
        if output != self.expected.output && !goes_on {
            return finding(Difference::Output);
        }
        if stuck && !open_ended && answer.status() == Some(0) {
            return finding(Difference::Outcome);
        }
        Ok(())
    }

    /// Compiles and runs a C program, which must print and return what the evaluator does.
    fn same_as_c(&self, cc: &Tool, c: &str) -> Result<(), Exit> {
        let binary = self.folder.join("program.exe");
        self.succeed(&cc.with_output(&binary), "program.c", c)?;
        let answer = self.finished(cc.product(&binary).call(None, &self.input, self.stop)?)?;
        let result = match &self.expected.result {
            Some(Value::Int(result)) => result.to_i64().unwrap_or_default(),
            _ => 0,
        };
        let difference = match answer.status() {
            None => Difference::Crash,
            Some(_) if answer.stdout != self.expected.output => Difference::Output,
            Some(status) if (i64::from(status) - result) % 256 != 0 => Difference::Result,
            Some(_) => return Ok(()),
        };
        Err(Exit::Finding(difference, format!("compiled by `{}`, {answer}", abridged(cc.name()))))
    }
}
