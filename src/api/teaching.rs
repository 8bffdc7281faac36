//! `grade` and `exercise`.

use super::call::{Call, Done};
use super::response::{Failed, Located};
use super::{Body, File, Status, data};
use crate::base::{Limit, Source, joined};
use crate::lang::{Graded, Listed};
use crate::machine::Machine;
use crate::render::{Block, Markup, text::table};
use crate::teach::{Answer, Exercise, Grade, Heading, Kind, Task, Verdict, symbols};

pub(super) fn grade<C: Graded>(call: &mut Call, compiler: C) -> Done {
    let (source, first) = (call.source()?, call.parse::<u32>("first")?.map(|it| it as usize));
    let heading = Heading::of::<C::Machine>(source).within(source)?;
    let expect = call.choice("expect", Answer::ALL, Answer::name)?.or(heading.expect);
    if expect == Some(Answer::Table) && C::HAS_TABLES && !call.is_listing {
        // Such a task may leave out what the tables do not need, and then has no code.
        let function = call.get("function").or(heading.function.as_deref());
        let tables = compiler.tables(source, function).within(source)?;
        return marks(call, &[], &|answer, _| symbols::grade(&tables, answer, C::read_table));
    }
    if call.has("function") {
        return Err(Failed::usage("--function goes with --expect table"));
    }
    let mut task = Task::new(compiler, source, call.is_listing, first, &call.language_options())
        .within(source)?;
    if let Some(input) = call.input::<C::Machine>()? {
        (task.input, task.has_input) = (input, true);
    }
    let from = call.get("from").map(|from| task.machine().read_state(from)).transpose();
    task.from = from.map_err(|why| Failed::bad_input(format!("in --from, {why}")))?;
    task.steps = call.parse("steps")?.or(task.steps);
    task.expect = expect.or(task.expect);
    let asks = task.asks().map_err(Failed::usage)?;
    marks(call, &asks, &|answer, file| task.grade(answer, form::<C::Machine>(file)))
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

fn marks(call: &mut Call, asks: &[Answer], grade: &dyn Fn(&Source, &File) -> Grade) -> Done {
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
        let Grade { verdict, explanation, lines } =
            file.content.as_ref().map_or_else(Grade::unreadable, |answer| grade(answer, file));
        status = status.max(Status::success_if(verdict == Verdict::Right));
        marks.push(data::Graded {
            file: file.name.clone(),
            verdict: verdict.name(),
            explanation,
            lines,
        });
    }
    let row = |it: &data::Graded| {
        vec![it.file.clone(), it.verdict.into(), it.explanation.replace('\n', "; ")]
    };
    let header = ["file", "verdict", "explanation"].map(String::from).to_vec();
    let body = match (call.format(), &marks[..]) {
        ("json", _) => Body::Grade(marks),
        ("csv", _) => Body::Text(csv(&marks).map_err(Failed::usage)?),
        (_, [only]) => Body::Text(format!("{}: {}\n", only.verdict, only.explanation)),
        _ => Body::Text(table(&Vec::from_iter([header].into_iter().chain(marks.iter().map(row))))),
    };
    Ok((status, body))
}

/// A table that a spreadsheet reads as text, even one that splits at `;`.
fn csv(marks: &[data::Graded]) -> csv::Result<String> {
    let inert = |text: &str| {
        let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']);
        format!("{}{text}", if is_formula || text.starts_with(['\t', '\r']) { "'" } else { "" })
    };
    // Without this mark, the file is not taken for UTF-8.
    let mut text = Vec::from("\u{feff}file,verdict,explanation\n");
    for data::Graded { file, verdict, explanation, .. } in marks {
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
        writer.write_record([&inert(file), *verdict, &explanation])?;
    }
    Ok(String::from_utf8_lossy(&text).into())
}

pub(super) fn exercise<L: Listed>(call: &Call, language: &L) -> Done {
    let kind = call
        .choice("kind", Kind::ALL, Kind::name)?
        .ok_or_else(|| Failed::usage("the kind is missing"))?;
    let exercise = Exercise::of(language, kind, call.parse("seed")?.unwrap_or(0));
    sheet(call, exercise.ok_or_else(|| Failed::usage(format!("{} has no such exercise", L::NAME)))?)
}

fn sheet(
    call: &Call,
    Exercise { question, task, input, solution, heading, extension }: Exercise,
) -> Done {
    let only = call.choice("only", &["task", "solution"], |it| it)?;
    let shows = |part| only.is_none_or(|only| only == part);
    let text = |block: &Block| Markup::Text.render(std::slice::from_ref(block));
    let body = match (call.format(), only) {
        ("json", _) => Body::Exercise(data::Set {
            task: shows("task").then(|| heading + &text(&task)),
            solution: shows("solution").then(|| text(&solution)),
            input: joined(input, " "),
            question,
            extension,
        }),
        ("text", Some("task")) => Body::Text(heading + &text(&task)),
        ("text", Some(_)) => Body::Text(text(&solution)),
        _ => {
            let task = shows("task").then_some([
                Block::Heading("Task".into()),
                Block::Paragraph(question),
                task,
            ]);
            let solution =
                shows("solution").then_some([Block::Heading("Solution".into()), solution]);
            call.typeset(&Vec::from_iter(
                task.into_iter().flatten().chain(solution.into_iter().flatten()),
            ))
        }
    };
    Ok((Status::Success, body))
}
