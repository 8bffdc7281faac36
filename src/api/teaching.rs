//! `grade`, for one task.

use super::call::{Call, Done};
use super::response::{Failed, Failure, Located};
use super::{Body, Command, File, Request, Status, System, data, grammar, languages};
use crate::base::{Limit, Options, Source, joined};
use crate::lang::{Graded, table::show_entries};
use crate::machine::{Details, Machine};
use crate::render::{Markup, inert, text::table};
use crate::teach::{self, Answer, Grade, Heading, Task, Verdict, symbols};

/// Sends a task to the language that its answers are in.
pub(super) fn respond(call: &mut Call) -> Done {
    let heading = call.source().ok().and_then(|it| Heading::of(it, true).ok()).unwrap_or_default();
    match call.choice("expect", Answer::ALL, Answer::name)?.or(heading.expect) {
        Some(form @ (Answer::FirstFollow | Answer::Ll1Table)) => {
            let task = teach::grammar::Task::new(&grammar::read(call)?).within(call.source()?)?;
            let solution = |_: &Source| Markup::Text.render(&[task.solution(form)]);
            marks(call, &[], &|answer, _| task.grade(answer, form), &solution)
        }
        Some(Answer::Conversion) => converted(call, heading),
        _ => languages::respond(call, call.request.files.first()),
    }
}

/// The lecture's conversion of the task is the program that the answers must behave like.
fn converted(call: &mut Call, heading: Heading) -> Done {
    let (source, (system, is_listing)) = (call.source()?, languages::find(call, call.file)?);
    let to = call.get("to").or(heading.to.as_deref());
    let conversion = System::conversions()
        .find(|it| {
            it.from == system.extension
                && !is_listing
                && to.is_none_or(|to| to.eq_ignore_ascii_case(it.to))
        })
        .ok_or_else(|| {
            Failed::usage("the task cannot ask for this conversion; see `keller convert --help`")
        })?;
    let options = heading.options.and(&call.language_options());
    let program =
        (conversion.convert)(source, &options).map_err(Failed::usage)?.within(source)?.program;
    let files = [File::new(&format!("solution.{}", conversion.to), &program)];
    let mut request = Request::new(
        Command::Grade,
        files.into_iter().chain(call.request.files[1..].iter().cloned()),
    );
    request.options = Options::default()
        .with("expect", "conversion")
        .with("format", call.format())
        .with_any("points", call.get("points"));
    let mut inner = Call::new(&request, call.host);
    (inner.is_converted, inner.wants_solutions) = (true, call.wants_solutions);
    languages::respond(&mut inner, request.files.first())
}

pub(super) fn grade<C: Graded>(call: &mut Call, compiler: C) -> Done {
    let (source, first) = (call.source()?, call.parse::<u32>("first")?.map(|it| it as usize));
    let heading = Heading::of(source, C::Machine::TAKES_TEXT).within(source)?;
    let expect = call.choice("expect", Answer::ALL, Answer::name)?.or(heading.expect);
    if expect == Some(Answer::Table) && C::HAS_TABLES && !call.is_listing {
        // Such a task may leave out what the tables do not need, and then has no code.
        let function = call.get("function").or(heading.function.as_deref());
        let tables = compiler.tables(source, function).within(source)?;
        let lines = || {
            tables.iter().map(|it| {
                format!("tab_{} = {}\n", it.function, show_entries(it.entries.iter().cloned()))
            })
        };
        return marks(
            call,
            &[],
            &|answer, _| symbols::grade(&tables, answer, C::read_table),
            &|_| lines().collect(),
        );
    }
    if let Some((option, form)) =
        [("function", "table"), ("to", "conversion")].iter().find(|it| call.has(it.0))
    {
        return Err(Failed::usage(format!("--{option} goes with --expect {form}")));
    }
    let mut task = Task::new(compiler, source, call.is_listing, first, &call.language_options())
        .within(source)?;
    if let Some(input) = call.input::<C::Machine>()? {
        (task.input, task.has_input, task.from) = (input, true, None);
    }
    let from = call.get("from").map(|from| task.machine().read_state(from)).transpose();
    task.from = from.map_err(|why| Failed::bad_input(format!("in --from, {why}")))?.or(task.from);
    task.steps = call.parse("steps")?.or(task.steps);
    (task.expect, task.is_converted) = (expect.or(task.expect), call.is_converted);
    let asks = task.asks().map_err(Failed::usage)?;
    let solution = |answer: &Source| {
        task.form_of(answer, &asks).map(|it| task.solution(it)).unwrap_or_default()
    };
    marks(call, &asks, &|answer, file| task.grade(answer, form::<C::Machine>(file)), &solution)
}

/// What a file's name suggests.
fn form<M: Machine>(file: &File) -> Option<Answer> {
    match file.extension().as_str() {
        "trace" | "csv" | "tsv" => Some(Answer::Trace),
        extension if extension == M::EXTENSION || M::ALIASES.contains(&extension) => {
            Some(Answer::Listing)
        }
        _ => None,
    }
}

fn marks(
    call: &mut Call,
    asks: &[Answer],
    grade: &dyn Fn(&Source, &File) -> Grade,
    solution: &dyn Fn(&Source) -> String,
) -> Done {
    let most = points(call)?;
    if asks.len() > 1 {
        let forms = joined(asks.iter().map(|it| it.name()), " or a ");
        call.host.note(&format!("note: a {forms} counts; --expect says which is asked\n"));
    }
    let (mut status, mut marks) = (Status::Success, Vec::new());
    for file in call
        .request
        .files
        .get(1..)
        .filter(|it| !it.is_empty())
        .ok_or_else(|| Failed::usage("an answer is missing"))?
    {
        if call.host.should_stop() {
            status = call.reach(Limit::Cancelled).0;
            break;
        }
        let grade =
            file.content.as_ref().map_or_else(Grade::unreadable, |answer| grade(answer, file));
        // Rounded down, so that only a right answer has all. The sum of tenths is not exact.
        let points = most.map(|most| (most * grade.share() * 100.0 + 1e-6).floor() / 100.0);
        let Grade { verdict, explanation, lines, slips, exposure, .. } = grade;
        let nothing = Source::new("", "");
        let solution =
            call.wants_solutions.then(|| solution(file.content.as_ref().unwrap_or(&nothing)));
        if call.wants_solutions && call.request.files.len() > 8 {
            call.host.advance(marks.len() + 1, call.request.files.len() - 1);
        }
        status = status.max(Status::success_if(verdict == Verdict::Right));
        marks.push(data::Graded {
            file: file.name.clone(),
            verdict: verdict.name(),
            explanation,
            lines,
            slips,
            exposure,
            points,
            student: None,
            solution: solution.unwrap_or_default(),
        });
    }
    let row = |it: &data::Graded| {
        let start = [it.file.clone(), it.verdict.into()]
            .into_iter()
            .chain(it.points.map(|it| it.to_string()));
        Vec::from_iter(start.chain([it.explanation.replace('\n', "; ")]))
    };
    let header = [Some("file"), Some("verdict"), most.and(Some("points")), Some("explanation")];
    let header = Vec::from_iter(header.into_iter().flatten().map(String::from));
    let body = match (call.format(), &marks[..]) {
        ("json", _) => Body::Grade(marks),
        ("csv", _) => Body::Text(csv(&marks).map_err(Failed::usage)?),
        (_, [only]) => {
            let points =
                only.points.zip(most).map(|(points, most)| format!("points: {points} of {most}\n"));
            Body::Text(format!(
                "{}: {}\n{}",
                only.verdict,
                only.explanation,
                points.unwrap_or_default()
            ))
        }
        _ => Body::Text(table(&Vec::from_iter([header].into_iter().chain(marks.iter().map(row))))),
    };
    Ok((status, body))
}

pub(super) fn points(call: &Call) -> Result<Option<f64>, Failure> {
    let points = call
        .get("points")
        .map(|it| it.replace(',', ".").parse().ok().filter(|it| (0.01..=1e6).contains(it)));
    points
        .map(|it| it.ok_or_else(|| Failed::usage("--points takes a number from 0.01 on")))
        .transpose()
}

/// A table that a spreadsheet reads as text, even one that splits at `;`.
fn csv(marks: &[data::Graded]) -> csv::Result<String> {
    // Without this mark, the file is not taken for UTF-8.
    let more = if marks.iter().any(|it| it.points.is_some()) { ",points" } else { "" };
    let mut text = Vec::from(format!("\u{feff}file,verdict,explanation{more}\n"));
    for data::Graded { file, verdict, explanation, points, .. } in marks {
        // Quotes protect only the first cell of a line from being split.
        let explanation = joined(
            explanation.replace(';', ",").replace(['\t', '\r'], " ").lines().map(inert),
            "\n",
        );
        let style = if file.contains([';', '\t']) {
            csv::QuoteStyle::Always
        } else {
            csv::QuoteStyle::Necessary
        };
        let mut writer = csv::WriterBuilder::new().quote_style(style).from_writer(&mut text);
        let cells = [inert(file), (*verdict).into(), explanation];
        writer.write_record(cells.into_iter().chain(points.map(|it| it.to_string())))?;
    }
    Ok(String::from_utf8_lossy(&text).into())
}
