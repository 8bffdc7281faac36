//! `run`, `eval` and `trace`.

use std::io;

use super::call::{Call, Done};
use super::response::{Failed, Failure, Located};
use super::{Body, Host, data, stepping};
use crate::base::{
    Console, InstructionSet, Limit, Limits, Outcome, Proof, Report, Run, Source, Stop, Value,
    joined, limits, numbers_in, tape, text_of, written,
};
use crate::lang::{Compiler, Listed, Loaded};
use crate::machine::{Details, Machine, Trace};
use crate::render::{Block, TraceStyle, text, tree};

type State<C> = <<C as Compiler>::Machine as Machine>::State;

pub(super) fn run<C: Compiler>(call: &mut Call, it: &Loaded<C>) -> Done {
    runnable(it)?;
    let input = input(call, &it.compiler, it.program.as_ref())?;
    let (mut state, run) = begin(call, it, input)?;
    let history = (C::IS_UNCHECKED && call.view.is_none()).then(|| run.inp.clone().into());
    let mut streams = Streams { history, ..Streams::of(call, true) };
    let mut run = run.with_console(&mut streams);
    let result = it.machine.resume(&it.listing, &mut state, &mut run);
    let (report, notes) = finish(it, &state, run, result);
    let history = streams.history.take();
    streams.check(&report)?;
    let remark = history.and_then(|input| second_opinion(it, input, &report));
    let stack = it.machine.final_stack(&state).filter(|_| it.program.is_none() && result.is_ok());
    let own = data::Ran { stack: Some(stack), ..data::Ran::default() };
    let done = conclude(call, report, &notes, own, C::Machine::TAKES_ARGUMENTS);
    call.say(&remark.unwrap_or_default());
    done
}

/// What the evaluator finds wrong with a run that the machine has not stopped for that reason.
fn second_opinion<C: Compiler>(it: &Loaded<C>, input: Vec<Value>, ran: &Report) -> Option<String> {
    // A run that seems to have gone well must not get noticeably slower.
    let steps = if ran.outcome == Outcome::Halted { 1_000_000 } else { 100_000_000 };
    let limits = Limits { cells: 1 << 22, ..Limits::default().with_steps(steps) };
    let report = it.compiler.examine(it.program.as_ref()?, Run::new(input).with_limits(limits))?;
    if !matches!(report.outcome, Outcome::Stuck(_)) || report.outcome == ran.outcome {
        return None;
    }
    let title = format!("note: `keller eval` is {}: {}", report.outcome, cause(&report)?);
    let notes =
        ["from here on the behaviour is undefined, and the machine does not check it".into()];
    Some(it.source.annotate(&title, report.place.unwrap_or_default(), &notes))
}

pub(super) fn eval<L: Listed>(call: &mut Call, language: &L) -> Done {
    let source = call.source()?;
    let program = language.read(source).within(source)?;
    language.runnable(&program).within(source)?;
    if call.format() == "latex" && !call.has("derivation") {
        return Err(Failed::usage("--format latex is for --derivation"));
    }
    let run = Run::new(input(call, language, Some(&program))?).with_limits(limits(call)?);
    let (report, derivation) = if call.has("derivation") {
        derivation(call, language, &program, run).map(|(report, tree)| (report, Some(tree)))?
    } else {
        let mut streams = Streams::of(call, true);
        let report = language.eval(&program, run.with_console(&mut streams));
        streams.check(&report)?;
        (report, None)
    };
    if let Some(data::Tree { judgements, names }) =
        derivation.as_ref().filter(|_| !call.wants_data())
    {
        let draw = if call.format() == "latex" { tree::latex } else { tree::text };
        explain(call, &Report { output: String::new(), ..report.clone() }, source, &[]);
        return Ok((report.outcome.into(), Body::Text(draw(judgements, names))));
    }
    let rules = Some(report.rules.among(L::EVALUATION_RULES).collect());
    let own = data::Ran { rules, derivation, ..data::Ran::default() };
    conclude(call, report, &[], own, L::Machine::TAKES_ARGUMENTS)
}

fn derivation<L: Listed>(
    call: &mut Call,
    language: &L,
    program: &L::Checked,
    run: Run,
) -> Result<(Report, data::Tree), Failure> {
    // Each step is a judgement, so one more than the tree holds will do.
    let limits = run.limits.with_steps(run.limits.steps.min(limits::JUDGEMENTS as u64 + 1));
    // The first state shows the whole tape, so a rehearsal collects what the host gives.
    let history = Some(run.inp.clone().into());
    let mut streams = Streams { history, ..Streams::of(call, false) };
    language.eval(program, Run::new(run.inp).with_limits(limits).with_console(&mut streams));
    let run = Run::new(streams.tape()?).with_limits(limits);

    let source = call.source()?;
    let tokens = language.tokens(source).within(source)?;
    let text = |span| tokens.excerpt(span);
    let mut proof = Proof::new(&text);
    let mut report = language
        .prove(program, run, &mut proof)
        .ok_or_else(|| Failed::usage("no inference rules"))?;
    if proof.is_full {
        report.outcome = Outcome::Limit(Limit::DerivationSize);
    } else if let Outcome::Stuck(fault) = report.outcome {
        proof.close(0, &format!("stuck({})", fault.name()));
    }
    Ok((report, data::Tree { names: proof.names(), judgements: proof.judgements }))
}

pub(super) fn trace<C: Compiler>(call: &mut Call, it: &Loaded<C>) -> Done {
    let (steps, format) = (call.parse::<usize>("steps")?, call.format());
    if call.has("changes") && matches!(format, "tuples" | "json" | "html") {
        return Err(Failed::usage("--changes is for the formats text, markdown and latex"));
    }
    if !call.has("from") {
        runnable(it)?;
    }
    let mut input = input(call, &it.compiler, it.program.as_ref())?;
    if Streams::reads(call) {
        // The first state shows the whole tape, so a rehearsal collects what the host gives.
        let (mut state, run) = begin(call, it, input.clone())?;
        let most =
            (steps.unwrap_or(usize::MAX).min(limits::TRACE_ROWS) as u64).min(run.limits.steps);
        let mut streams = Streams { history: Some(input), ..Streams::of(call, false) };
        let mut run =
            run.with_limits(Limits::default().with_steps(most)).with_console(&mut streams);
        // The trace itself will end in the same way, and report it.
        let _ = it.machine.resume(&it.listing, &mut state, &mut run);
        input = streams.tape()?;
    }
    let (mut state, mut run) = begin(call, it, input)?;
    let trace = Trace::record(&it.machine, &it.listing, &mut state, &mut run, steps);
    let (report, notes) = finish(it, &state, run, trace.end.unwrap_or(Ok(())));
    explain(call, &report, &it.source, &notes);
    let body = match format {
        "html" => stepping::page(it, &trace, cause(&report)),
        _ => table(call, trace, ending(&report, &it.source)),
    };
    Ok((report.outcome.into(), body))
}

pub(super) fn runnable<C: Compiler>(it: &Loaded<C>) -> Result<(), Failure> {
    it.program.iter().try_for_each(|program| it.compiler.runnable(program)).within(&it.source)
}

fn table(call: &Call, trace: Trace, ending: data::Ending) -> Body {
    let style = TraceStyle { changes: call.has("changes"), accesses: call.has("accesses") };
    let row = |it: crate::machine::Row| data::Row {
        cells: it.cells,
        instruction: it.instruction,
        rule: it.rule,
        accesses: it.accesses,
    };
    match call.format() {
        "json" => Body::Trace(data::Traced {
            ending: data::Ending {
                outcome: trace.end.map_or("running", |_| ending.outcome),
                ..ending
            },
            columns: trace.columns,
            rows: trace.rows.into_iter().map(row).collect(),
        }),
        "tuples" => Body::Text(text::tuples(&trace)),
        _ => call.typeset(&[Block::Trace(trace, style)]),
    }
}

fn limits(call: &Call) -> Result<Limits, Failure> {
    let limits = Limits::default();
    Ok(limits.with_steps(call.parse("max-steps")?.unwrap_or(limits.steps)))
}

/// The values that are on the tape at the start.
pub(super) fn input<C: Compiler>(
    call: &mut Call,
    compiler: &C,
    program: Option<&C::Checked>,
) -> Result<Vec<Value>, Failure> {
    let mut values = call.input::<C::Machine>()?.unwrap_or_default();
    if !C::Machine::TAKES_ARGUMENTS || call.has("from") {
        return integers(values).map_err(|why| Failed::bad_input(format!("in --input, {why}")));
    }
    // A listing does not say how many arguments it takes: a line from a person, or all of a pipe.
    let unknown = if call.host.is_interactive() { 1 } else { 1 << 16 };
    let arity = program.and_then(|program| compiler.arity(program)).unwrap_or(unknown);
    while Streams::reads(call) && values.len() < arity {
        match call.host.read().map_err(|error| Failed::of_host(&error))? {
            more if more.is_empty() => break,
            more => values.extend(more),
        }
    }
    program.map_or(Ok(()), |it| compiler.admit(it, &values)).map_err(Failed::bad_input)?;
    Ok(values)
}

fn integers(values: Vec<Value>) -> Result<Vec<Value>, String> {
    match values.iter().find(|value| matches!(value, Value::Bool(_))) {
        Some(value) => Err(format!("`{value}` is not an integer")),
        None => Ok(values),
    }
}

/// The first state, or the one written in `from`, with a run on its tapes.
pub(super) fn begin<'c, C: Compiler>(
    call: &Call,
    it: &Loaded<C>,
    input: Vec<Value>,
) -> Result<(State<C>, Run<'c>), Failure> {
    if let Some(from) = call.get("from") {
        let from = it
            .machine
            .read_state(from)
            .map_err(|why| Failed::bad_input(format!("in --from, {why}")))?;
        let run = from.run().with_limits(limits(call)?);
        return Ok((from.state, run));
    }
    if it.listing.first() != C::Machine::FIRST {
        let (first, columns) = (it.listing.first(), C::Machine::COLUMNS.join(", "));
        return Err(Failed::usage(format!(
            "the listing starts at {first}, so give the first state ({columns}) with --from"
        )));
    }
    let mut run = Run::new(input).with_limits(limits(call)?);
    Ok((it.machine.start(&mut run), run))
}

/// The report on a run, and what to say of the machine if it did not halt.
pub(super) fn finish<C: Compiler>(
    it: &Loaded<C>,
    state: &State<C>,
    run: Run,
    result: Result<(), Stop>,
) -> (Report, Vec<String>) {
    let (position, mut notes) = (C::Machine::counter(state), Vec::new());
    if let (Err(_), Some(instruction)) = (result, it.listing.get(position)) {
        notes.push(format!("instruction {position}: {}", it.machine.spell(instruction)));
    }
    if let Err(Stop::Stuck(_)) = result {
        notes.push(format!(
            "state: ({})",
            joined(it.machine.cells(state, &run).into_iter().map(shortened), ", ")
        ));
        let doubt = it.machine.doubt(&it.listing).filter(|_| it.program.is_none());
        notes.extend(doubt.map(|doubt| format!("help: {doubt}")));
    }
    let mut report = it.machine.report(&it.listing, state, run, result);
    it.program
        .iter()
        .for_each(|program| it.compiler.observe(program, &it.listing, state, &mut report));
    (report, notes)
}

fn shortened(cell: String) -> String {
    cell.char_indices().nth(200).map_or(cell.clone(), |(at, _)| format!("{}…", &cell[..at]))
}

/// What has not been shown while the program ran. `own` has the command's own field.
fn conclude(
    call: &mut Call,
    report: Report,
    notes: &[String],
    own: data::Ran,
    prints_result: bool,
) -> Done {
    let (source, status) = (call.source()?, report.outcome.into());
    // These are messages, so that the output is what a C compiler's program prints.
    let last_line = match (&own.stack, &report.result) {
        _ if call.wants_data() => None,
        (Some(Some(cells)), _) => Some(format!("stack: {}\n", tape(cells))),
        (_, result) => {
            result.as_ref().filter(|_| !prints_result).map(|it| format!("result: {it}\n"))
        }
    };
    if let Some(line) = last_line {
        call.say(&(new_line(&report) + &line));
    }
    explain(call, &report, source, notes);
    if !call.wants_data() {
        let variables = report.variables.iter().filter(|_| call.has("variables"));
        return Ok((
            status,
            Body::Text(variables.map(|(id, value)| format!("{id} = {value}\n")).collect()),
        ));
    }
    let numbers = numbers_in(&text_of(&report.unread));
    let unread = numbers.map_or_else(|| written(&report.unread), |all| joined(all, " "));
    let ending = ending(&report, source);
    Ok((
        status,
        Body::Run(data::Ran {
            ending,
            variables: report.variables,
            unread,
            result: report.result,
            ..own
        }),
    ))
}

/// A message must not continue the last line of the output.
fn new_line(report: &Report) -> String {
    if report.output.is_empty() || report.output.ends_with('\n') {
        String::new()
    } else {
        "\n".into()
    }
}

pub(super) fn ending(report: &Report, source: &Source) -> data::Ending {
    let (line, column) = report.place.map(|span| source.position(span)).unzip();
    let (outcome, reason, output) =
        (report.outcome.name(), report.outcome.reason(), report.output.clone());
    data::Ending {
        outcome,
        reason,
        message: cause(report),
        line,
        column,
        steps: report.steps,
        output,
    }
}

/// Why a run did not halt.
fn cause(report: &Report) -> Option<String> {
    match report.outcome {
        Outcome::Halted => None,
        Outcome::Stuck(fault) => report.detail.clone().or_else(|| Some(fault.to_string())),
        Outcome::Limit(limit) => Some(limit.to_string()),
    }
}

/// Says it, with the place.
fn explain(call: &mut Call, report: &Report, source: &Source, notes: &[String]) {
    let Some(cause) = cause(report) else { return };
    let (title, mut notes) = (format!("{}: {cause}", report.outcome), notes.to_vec());
    match report.outcome {
        Outcome::Limit(Limit::Steps) => {
            notes.push(format!("help: raise --max-steps above {}", report.steps))
        }
        Outcome::Limit(Limit::TraceSize) => {
            notes.push("help: trace the start with --steps N".into())
        }
        Outcome::Limit(Limit::DerivationSize) => {
            notes.push("help: take a smaller input, or show the start with --max-steps N".into())
        }
        _ => {}
    }
    call.say(&new_line(report));
    call.say(&match report.place {
        Some(span) => source.annotate(&title, span, &notes),
        None => notes.iter().fold(title + "\n", |text, note| text + "  = " + note + "\n"),
    });
}

/// A running program's view of the host.
struct Streams<'h> {
    host: &'h mut dyn Host,
    reads: bool,
    prints: bool,
    /// What has been read, if that is wanted.
    history: Option<Vec<Value>>,
    /// What broke off the run.
    error: Option<io::Error>,
}

impl<'h> Streams<'h> {
    fn reads(call: &Call) -> bool {
        call.get("input").or(call.get("from")).is_none()
    }

    fn of(call: &'h mut Call, prints: bool) -> Self {
        Self { reads: Self::reads(call), host: call.host, prints, history: None, error: None }
    }

    fn check(self, report: &Report) -> Result<(), Failure> {
        let failed =
            |error| Failed { output: Some(report.output.clone()), ..*Failed::of_host(&error) };
        self.error.map_or(Ok(()), |error| Err(failed(error).into()))
    }

    /// All input of a rehearsal.
    fn tape(self) -> Result<Vec<Value>, Failure> {
        let history = self.error.map_or(Ok(self.history), |error| Err(Failed::of_host(&error)))?;
        history
            .ok_or_else(|| Failed::bad_input("standard input is too long to be shown in a state"))
    }

    fn take(
        &mut self,
        read: fn(&mut dyn Host) -> io::Result<Vec<Value>>,
    ) -> io::Result<Vec<Value>> {
        let bad =
            |why| io::Error::new(io::ErrorKind::InvalidData, format!("on standard input, {why}"));
        let values = if self.reads { read(self.host) } else { Ok(Vec::new()) };
        let values = self.keep(values.and_then(|values| integers(values).map_err(bad)))?;
        self.history.iter_mut().for_each(|history| history.extend_from_slice(&values));
        self.history.take_if(|history| history.len() > limits::SOURCE_BYTES);
        Ok(values)
    }

    fn keep<T>(&mut self, result: io::Result<T>) -> io::Result<T> {
        result.map_err(|error| self.error.insert(error).kind().into())
    }
}

impl Console for Streams<'_> {
    fn read(&mut self) -> io::Result<Vec<Value>> {
        self.take(|host| host.read())
    }

    fn read_text(&mut self) -> io::Result<Vec<Value>> {
        self.take(|host| host.read_text())
    }

    fn write(&mut self, text: &str) -> io::Result<()> {
        let written = if self.prints { self.host.write(text) } else { Ok(()) };
        self.keep(written)
    }

    fn should_stop(&mut self) -> bool {
        self.host.should_stop()
    }
}
