//! `exercise`: one task, several, or one for each student of a roster.
//!
//! The files of a request are the roster, and the record if the folder has one.

use super::call::{Call, Done, source};
use super::response::{Failed, Failure};
use super::{Body, Status, data, languages};
use crate::base::{Options, Set, counted, joined};
use crate::render::{Block, Markup, moodle};
use crate::teach::roster::{self, Entry, Stems};
use crate::teach::{Exercise, Order, Tongue, Topic, grammar};

/// So many seeds in a row that give nothing new mean that the tasks are used up.
const PATIENCE: usize = 2000;

type Setter<'s> = &'s dyn Fn(Order) -> Option<Exercise>;

fn order(call: &Call) -> Result<Order, Failure> {
    let topic = call
        .choice("kind", Topic::ALL, Topic::name)?
        .ok_or_else(|| Failed::usage("the kind is missing"))?;
    let level = call.choice("level", &[1, 2, 3], |it: u8| ["1", "2", "3"][usize::from(it) - 1])?;
    let tongue = call.choice("language", Tongue::ALL, Tongue::name)?.unwrap_or_default();
    // The tasks without a level are too few for a class.
    let level = level.or((!call.request.files.is_empty()).then_some(1));
    Ok(Order { topic, seed: call.parse("seed")?.unwrap_or(0), level, tongue })
}

pub(super) fn respond(call: &mut Call) -> Done {
    if !order(call)?.topic.is_for_grammars() {
        return languages::respond(call, None);
    }
    match call
        .language_options()
        .iter()
        .next()
        .map(|(name, _)| name)
        .or(call.get("lang").and(Some("lang")))
    {
        Some(option) => {
            Err(Failed::usage(format!("an exercise on a grammar has no use for --{option}")))
        }
        None => set(call, "bnf", &grammar::exercise),
    }
}

/// `lang` is the extension of the language that `setter` sets exercises on.
pub(super) fn set(call: &mut Call, lang: &str, setter: Setter) -> Done {
    let order = order(call)?;
    let none = || {
        Failed::usage(format!(
            "there is no exercise `{}` on {lang} under these options; see --help",
            order.topic.name()
        ))
    };
    let first = setter(order).ok_or_else(none)?;
    if !call.request.files.is_empty() {
        return hand_out(call, lang, order, setter);
    }
    let (only, count) = (
        call.choice("only", &["task", "solution"], |it| it)?,
        call.parse::<u16>("count")?.unwrap_or(1),
    );
    if count > 1 && (call.wants_data() || call.format() == "text" && only.is_some()) {
        return Err(Failed::usage(
            "--count is for sheets and for --format moodle; a file holds one task",
        ));
    }
    let mut fresh = Fresh { setter, order, seen: Set::default() };
    let all = (0..count)
        .map(|_| fresh.next().map(|(_, it)| (String::new(), it)))
        .collect::<Result<Vec<_>, _>>()?;
    let shows = |part| only.is_none_or(|only| only == part);
    let body = match (call.format(), only) {
        ("json", _) => Body::Exercise(data::Set {
            task: shows("task").then(|| file(&first)),
            solution: shows("solution").then(|| text(&first.solution)),
            input: joined(&first.input, " "),
            question: first.question,
            extension: first.extension,
        }),
        ("moodle", _) => Body::Text(quiz(&all, lang, order)),
        ("text", Some("task")) => Body::Text(file(&first)),
        ("text", Some(_)) => Body::Text(text(&first.solution)),
        _ => call.typeset(&sheets(&all, order.tongue, shows("task"), shows("solution"))),
    };
    Ok((Status::Success, body))
}

/// The exercises of one seed after another, without those that repeat an earlier one.
struct Fresh<'s> {
    setter: Setter<'s>,
    order: Order,
    seen: Set<String>,
}

impl Fresh<'_> {
    fn note(&mut self, exercise: &Exercise) -> bool {
        // Two tasks with one solution could be copied from each other. A correction is too short for that.
        let is_new = self.seen.insert(exercise.given());
        is_new && (self.order.topic == Topic::Correct || self.seen.insert(text(&exercise.solution)))
    }

    fn next(&mut self) -> Result<(u64, Exercise), Failure> {
        for _ in 0..PATIENCE {
            let order = self.order;
            self.order.seed = order.seed.wrapping_add(1);
            if let Some(exercise) = (self.setter)(order).filter(|it| self.note(it)) {
                return Ok((order.seed, exercise));
            }
        }
        Err(Failed::usage(
            "this kind of exercise has no more different tasks; take a higher --level",
        ))
    }
}

fn text(block: &Block) -> String {
    Markup::Text.render(std::slice::from_ref(block))
}

/// What `grade` takes. A task with a level says in a comment what it asks.
fn file(exercise: &Exercise) -> String {
    let comment = exercise.heading.split(' ').next().unwrap_or_default();
    let has_level = exercise.heading.contains("--level");
    let question =
        if has_level { format!("{comment} {}\n", exercise.question) } else { String::new() };
    [exercise.heading.clone(), question, exercise.given()].concat()
}

fn given(exercise: &Exercise) -> impl Iterator<Item = Block> {
    let blocks = [Block::Paragraph(exercise.question.clone()), exercise.task.clone()];
    blocks.into_iter().chain(exercise.appendix.iter().map(|(block, _)| block.clone()))
}

/// A page for each exercise, with its student's name if it has one.
fn sheets(
    all: &[(String, Exercise)],
    tongue: Tongue,
    shows_task: bool,
    shows_solution: bool,
) -> Vec<Block> {
    let mut blocks = Vec::new();
    for (name, exercise) in all {
        let heading = |word: &str| {
            Block::Heading(if name.is_empty() { word.into() } else { format!("{word}: {name}") })
        };
        let variant = || Block::Paragraph(exercise.variant.clone());
        blocks.extend((!blocks.is_empty()).then_some(Block::Break));
        if shows_task {
            blocks.extend(
                [heading(tongue.of("Task", "Aufgabe")), variant()]
                    .into_iter()
                    .chain(given(exercise)),
            );
            blocks.push(Block::Form(exercise.form.clone()));
        }
        if shows_solution {
            blocks.push(heading(tongue.of("Solution", "Lösung")));
            blocks
                .extend((!shows_task).then(variant).into_iter().chain([exercise.solution.clone()]));
        }
    }
    blocks
}

fn quiz(all: &[(String, Exercise)], lang: &str, order: Order) -> String {
    let title = format!("{lang} {}", order.topic.name());
    let hint = order.tongue.of(
        "Each gap is a cell that changes. Write a stack as in 1:2, and an empty one as eps.",
        "Jede Lücke ist eine Zelle, die sich ändert. Schreiben Sie einen Keller wie 1:2, einen leeren als eps.",
    );
    let questions = all.iter().map(|(_, it)| moodle::Question {
        name: format!("{title} ({})", it.variant),
        given: given(it).collect(),
        solution: &it.solution,
        hint,
    });
    moodle::quiz(
        &format!("keller {title} {}", order.level.unwrap_or(0)),
        &Vec::from_iter(questions),
    )
}

fn hand_out(call: &mut Call, lang: &str, order: Order, setter: Setter) -> Done {
    let (roster, record) = (source(call.request.files.first())?, call.request.files.get(1));
    let within = |name: &str, why| Failed::bad_input(format!("in {name}, {why}"));
    let students = roster::students(roster).map_err(|why| within(roster.name(), why))?;
    let record = record.map(|it| source(Some(it))).transpose()?;
    let mut entries = record.map_or(Ok(Vec::new()), |it| {
        roster::read_record(it).map_err(|why| within(it.name(), why))
    })?;
    if call.get("out").is_none()
        || matches!(call.format(), "json" | "moodle")
        || call.has("only")
        || call.has("count")
    {
        return Err(Failed::usage(
            "--roster needs --out, and takes the formats text, markdown and latex, without --only or --count",
        ));
    }
    let options = Options::default()
        .with("kind", order.topic.name())
        .with("lang", lang)
        .with_any("level", order.level);
    let options = options.with("language", order.tongue.name()).and(&call.language_options());
    if let Some(other) = entries.iter().find(|it| it.options != options) {
        return Err(Failed::usage(format!(
            "this folder has the tasks of `{}`; give the same, or another --out",
            other.options
        )));
    }

    let (mut fresh, mut all, known) =
        (Fresh { setter, order, seen: Set::default() }, Vec::new(), entries.len());
    for Entry { seed, student, .. } in &entries {
        let exercise = setter(Order { seed: *seed, ..order })
            .ok_or_else(|| Failed::usage("a recorded seed gives no exercise"))?;
        fresh.note(&exercise);
        fresh.order.seed = fresh.order.seed.max(seed.wrapping_add(1));
        all.push((student.name.clone(), exercise));
        call.host.advance(all.len(), known.max(students.len()));
    }
    let (mut stems, places) = (Stems::of(&entries), roster::recognise(&entries, &students));
    for (student, place) in students.iter().zip(&places) {
        if let Some(at) = *place {
            let own = &mut entries[at].student.identifiers;
            let known = Set::from_iter(own.clone());
            own.extend(student.identifiers.iter().filter(|it| !known.contains(*it)).cloned());
            continue;
        }
        let ((seed, exercise), stem) = (fresh.next()?, student.stem(&mut stems));
        let task = format!("tasks/{stem}.{}", exercise.extension);
        entries.push(Entry {
            student: student.clone(),
            stem,
            seed,
            task,
            options: options.clone(),
        });
        all.push((student.name.clone(), exercise));
        call.host.advance(all.len(), all.len().max(students.len()));
    }

    let (markup, tongue) = (call.markup(), order.tongue);
    let extension = match markup {
        Markup::Latex => "tex",
        Markup::Markdown => "md",
        _ => "txt",
    };
    for (Entry { stem, task, .. }, own) in entries.iter().zip(all.chunks(1)) {
        call.save(task, &file(&own[0].1))?;
        call.save(
            &format!("sheets/{stem}.{extension}"),
            &markup.render(&sheets(own, tongue, true, false)),
        )?;
        call.save(&format!("solutions/{stem}.txt"), &text(&own[0].1.solution))?;
    }
    call.save("sheets.tex", &Markup::Latex.render(&sheets(&all, tongue, true, false)))?;
    call.save("solutions/all.tex", &Markup::Latex.render(&sheets(&all, tongue, false, true)))?;
    call.save("solutions/moodle.xml", &quiz(&all, lang, order))?;
    call.save("record.csv", &roster::record(&entries))?;
    let gone = known - places.iter().flatten().count();
    let gone = if gone > 0 { format!("; {gone} no longer in the roster") } else { String::new() };
    Ok((
        Status::Success,
        Body::Text(format!(
            "{}, {} new{gone}\n",
            counted(entries.len(), "task"),
            entries.len() - known
        )),
    ))
}
