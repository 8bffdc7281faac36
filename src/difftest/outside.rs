//! Holds other people's compilers and machines against the evaluator.

use std::{io, path::Path, sync::atomic::AtomicBool};

use super::compare::{Comparison, Difference, Verdict};
use super::process::{Answer, Ending};
use super::subject::Subject;
use super::{Tested, Tool, Tools};
use crate::base::{Outcome, Report, Value, abridged, joined, read_values, text_of};
use crate::machine::Machine;
use crate::render::{Sheet, text};

/// Why a comparison ends early.
enum Exit {
    Finding(Difference, String),
    Undecided,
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

/// What the tools have made of one program, so that another input needs no second call.
#[derive(Default)]
pub(super) struct Outside {
    folder: Option<tempfile::TempDir>,
    listing: Option<Answer>,
    has_binary: bool,
}

impl Outside {
    /// Goes on from a comparison in which keller agrees with itself.
    pub(super) fn compare<L: Tested>(
        &mut self,
        subject: &Subject<L>,
        (tools, stop): (&Tools, &AtomicBool),
        program: (&L::Checked, &str),
        input: &[Value],
        ours: Comparison,
    ) -> io::Result<Comparison> {
        let new = || tempfile::Builder::new().prefix("keller-").tempdir();
        let folder = self.folder.take().map_or_else(new, Ok)?;
        let bench = Bench {
            folder: folder.path(),
            stop,
            input: String::from_utf8_lossy(&text_of(input)).into(),
            expected: &ours.expected,
            lenient: tools.lenient || L::STUCK_IS_UNDEFINED,
        };
        let mut theirs = Comparison { actual: None, ..ours.clone() };
        match self.ask(subject, (tools, &bench), program, input, &mut theirs) {
            Ok(()) => {}
            Err(Exit::Finding(difference, remark)) => {
                (theirs.verdict, theirs.remark) = (Verdict::Disagree(difference), Some(remark));
            }
            Err(Exit::Undecided) => theirs.verdict = Verdict::Inconclusive,
            Err(Exit::Io(error)) => return Err(error),
        }
        self.folder = Some(folder);
        Ok(Comparison {
            listing: self.listing.as_ref().map(|answer| answer.stdout.clone()),
            actual: theirs.actual.or(ours.actual.filter(|_| theirs.verdict == Verdict::Agree)),
            instructions: ours.instructions,
            translation_rules: ours.translation_rules,
            ..theirs
        })
    }

    fn ask<L: Tested>(
        &mut self,
        subject: &Subject<L>,
        (tools, bench): (&Tools, &Bench),
        (program, source): (&L::Checked, &str),
        input: &[Value],
        comparison: &mut Comparison,
    ) -> Result<(), Exit> {
        let language = subject.language;
        let listing = match &tools.compiler {
            Some(compiler) => {
                let call =
                    || bench.call(compiler, &format!("program.{}", L::EXTENSION), source, "");
                let answer = self.listing.take().map_or_else(call, Ok)?;
                let answer = succeeded(self.listing.insert(answer))?;
                let listing = subject.read_foreign(program, &answer.stdout);
                listing.map_err(|(difference, why)| Exit::Finding(difference, why))?
            }
            None => language.compile(program),
        };
        if let Some(theirs) = &tools.machine {
            let name = format!("program.{}", L::Machine::EXTENSION);
            let listing = text::listing(&Sheet::numbered(&language.machine(), &listing));
            let answer = bench.call(theirs, &name, &listing, &bench.input)?;
            bench.same_behaviour(&answer, L::PRINTS_TEXT)?;
        } else if tools.compiler.is_some() {
            *comparison = subject.compare_foreign(program, input, &listing, bench.lenient);
        }
        if let Some(cc) = tools.cc.as_ref().filter(|_| comparison.agrees()) {
            // A stuck run has no meaning in C.
            let c = language.as_c(L::syntax(program));
            let c =
                c.filter(|_| bench.expected.outcome == Outcome::Halted).ok_or(Exit::Undecided)?;
            let binary = bench.folder.join("program.exe");
            if !self.has_binary {
                succeeded(&bench.call(&cc.with_output(&binary), L::CC_FILE, &c, "")?)?;
                self.has_binary = true;
            }
            bench.same_as_c(cc, &binary)?;
        }
        Ok(())
    }
}

fn succeeded(answer: &Answer) -> Result<&Answer, Exit> {
    match answer.status() {
        Some(0) => Ok(answer),
        _ => Err(Exit::Finding(Difference::Crash, answer.to_string())),
    }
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
            Ending::Interrupted => Err(Exit::Undecided),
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

    /// Runs a compiled C program, which must print and return what the evaluator does.
    fn same_as_c(&self, cc: &Tool, binary: &Path) -> Result<(), Exit> {
        let answer = self.finished(cc.product(binary).call(None, &self.input, self.stop)?)?;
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
