//! A source program or a listing, ready to run.

use std::path::Path;

use keller::base::{Code, InstructionSet, Listing, Stop, linearise};
use keller::{Compiler, Machine, Outcome, Report, Run, Source};

use crate::console::say;
use crate::failure::{Failure, Located};
use crate::files;
use crate::system::Lang;

pub type State<C> = <<C as Compiler>::Machine as Machine>::State;

pub struct Loaded<C: Compiler> {
    pub compiler: C,
    pub source: Source,
    /// `None` for a listing.
    pub program: Option<C::Checked>,
    pub code: Code<C::Machine>,
    pub listing: Listing<C::Machine>,
    pub machine: C::Machine,
}

impl<C: Compiler> Loaded<C> {
    pub fn new(compiler: C, path: &Path, lang: Lang, first: Option<u32>) -> Result<Self, Failure> {
        let source = files::read(path)?;
        let (program, (code, own_first)) = if lang.is_listing() {
            (None, compiler.machine().read_code(&source).within(&source)?)
        } else {
            let program = compiler.read(&source).within(&source)?;
            let code = compiler.translate(&program);
            (Some(program), (code, C::Machine::FIRST))
        };
        let first = first.map_or(own_first, |first| first as usize);
        if first != own_first && lang.is_listing() && has_numeric_targets(&code, own_first) {
            return Err(Failure::usage("--first needs a listing whose jumps name labels"));
        }
        let listing = linearise(&code, first).within(&source)?;
        if first != own_first && u32::try_from(first + listing.instructions().len()).is_err() {
            return Err(Failure::usage("with this --first, positions would not fit 32 bits"));
        }
        let machine = compiler.machine().for_listing(&listing);
        Ok(Self { compiler, source, program, code, listing, machine })
    }

    /// The first state, or the one written in `from`, with a run on its tapes.
    pub fn begin<'c>(
        &self,
        from: Option<&str>,
        input: Vec<keller::base::Value>,
    ) -> Result<(State<C>, Run<'c>), Failure> {
        if let Some(from) = from {
            let from = self.machine.read_state(from);
            let from = from.map_err(|why| Failure::bad_input(format!("in --from, {why}")))?;
            let run = from.run();
            return Ok((from.state, run));
        }
        if self.listing.first() != C::Machine::FIRST {
            return Err(Failure::usage(format!(
                "the listing starts at {}, so give the first state ({}) with --from",
                self.listing.first(),
                C::Machine::COLUMNS.join(", ")
            )));
        }
        let mut run = Run::new(input);
        Ok((self.machine.start(&mut run), run))
    }

    /// The report on a run, and what to say of the machine if it did not halt.
    pub fn finish(
        &self,
        state: &State<C>,
        run: Run,
        result: Result<(), Stop>,
    ) -> (Report, Vec<String>) {
        let position = C::Machine::counter(state);
        let mut notes = Vec::new();
        if let (Err(_), Some(instruction)) = (result, self.listing.get(position)) {
            notes.push(format!("instruction {position}: {}", self.machine.spell(instruction)));
        }
        if let Err(Stop::Stuck(_)) = result {
            let cells = self.machine.cells(state, &run);
            let cells: Vec<_> = cells.iter().map(|cell| shortened(cell)).collect();
            notes.push(format!("state: ({})", cells.join(", ")));
            notes.extend(
                self.machine
                    .doubt(&self.listing)
                    .filter(|_| self.program.is_none())
                    .map(|it| format!("help: {it}")),
            );
        }
        let mut report = self.machine.report(&self.listing, state, run, result);
        if let Some(program) = &self.program {
            self.compiler.observe(program, &self.listing, state, &mut report);
        }
        (report, notes)
    }
}

/// Whether some jump would keep its target if the listing moved.
fn has_numeric_targets<S: InstructionSet>(code: &Code<S>, first: usize) -> bool {
    let targets = |first| {
        let listing = linearise(code, first);
        listing.iter().flat_map(|it| it.instructions()).flat_map(S::targets).collect::<Vec<usize>>()
    };
    targets(first).into_iter().zip(targets(first + 1)).any(|(here, there)| here == there)
}

fn shortened(cell: &str) -> String {
    match cell.char_indices().nth(200) {
        Some((at, _)) => format!("{}…", &cell[..at]),
        None => cell.into(),
    }
}

/// Why a run did not halt.
pub fn cause(report: &Report) -> Option<String> {
    match report.outcome {
        Outcome::Halted => None,
        Outcome::Stuck(fault) => report.detail.clone().or_else(|| Some(fault.to_string())),
        Outcome::Limit(limit) => Some(limit.to_string()),
    }
}

/// Says it, with the place.
pub fn explain(report: &Report, source: &Source, mut notes: Vec<String>) {
    let Some(cause) = cause(report) else { return };
    match report.outcome.reason() {
        Some("steps") => notes.push(format!("help: raise --max-steps above {}", report.steps)),
        Some("trace-size") => notes.push("help: trace the start with --steps N".into()),
        _ => {}
    }
    let title = format!("{}: {cause}", report.outcome);
    // A message must not continue the last line of the output.
    if !report.output.is_empty() && !report.output.ends_with('\n') {
        say("\n");
    }
    say(&match report.place {
        Some(span) => source.annotate(&title, span, &notes),
        None => notes.iter().fold(title + "\n", |text, note| text + "  = " + note + "\n"),
    });
}
