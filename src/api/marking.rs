//! `grade` for a class: a row for each student, and their feedback.
//!
//! The first file of a request is the one task, or the record. With a record, the files named `tasks/…`
//! follow. All others are answers, each named by its path in the download.

use indexmap::IndexMap;

use super::call::{Call, Done};
use super::data::Graded;
use super::report::{self, Row};
use super::response::{Failed, Failure};
use super::{Body, Command, File, Request, Status, teaching};
use crate::base::{Limit, Map, joined};
use crate::teach::roster::{self, Stems, Student};
use crate::teach::{Heading, Tongue, readable_text, submissions};

pub(super) fn respond(call: &mut Call) -> Done {
    let (first, most) = (call.source()?, teaching::points(call)?.unwrap_or(10.0));
    let has_record = first.name().ends_with("record.csv");
    let (tasks, answers): (Vec<_>, Vec<_>) =
        call.request.files[1..].iter().partition(|it| has_record && it.name.starts_with("tasks/"));
    let folders =
        submissions::by_folder(&Vec::from_iter(answers.iter().map(|it| it.name.as_str())));
    let folders = folders
        .into_iter()
        .map(|(name, files)| (name, Vec::from_iter(files.into_iter().map(|at| answers[at]))));
    let mut rows = match has_record {
        true => by_record(first, &tasks, folders)?,
        false => {
            let mut stems = Stems::default();
            folders
                .map(|(name, files)| Row { task: call.file, files, ..stranger(name, &mut stems) })
                .collect()
        }
    };
    if rows.is_empty() {
        return Err(Failed::usage("there is no answer in it"));
    }
    let task = rows.iter().find_map(|it| it.task?.content.as_ref().ok());
    let tongue =
        task.and_then(|it| Heading::of(it, true).ok()).map(|it| it.tongue).unwrap_or_default();
    let tongue = call.choice("language", Tongue::ALL, Tongue::name)?.unwrap_or(tongue);

    // Answers to one task share its trials.
    let (count, size) = (rows.len(), if has_record { 1 } else { rows.len() });
    for (done, group) in rows.chunks_mut(size).enumerate() {
        if call.host.should_stop() {
            return Ok((call.reach(Limit::Cancelled).0, Body::default()));
        }
        match grade(call, group, most) {
            Err(failure) if has_record => {
                group[0].mark =
                    unmarked("unreadable", format!("in her task, {}", failure.error.message))
            }
            other => other?,
        }
        call.host.advance((done + 1) * size, count);
    }
    rows.iter_mut().for_each(|it| it.mark.student = Some(it.student.name.clone()));
    let status = Status::success_if(rows.iter().all(|it| it.mark.verdict == "right"));
    Ok((status, report::conclude(call, rows, tongue, most)?))
}

fn unmarked(verdict: &'static str, explanation: impl Into<String>) -> Graded {
    // What nobody has been able to assign is for the lecturer to mark.
    let points = (verdict != "unmatched").then_some(0.0);
    Graded { verdict, points, explanation: explanation.into(), ..Graded::default() }
}

fn missing() -> Graded {
    unmarked("missing", "nothing is handed in")
}

/// Someone of whom only a folder's name is known.
fn stranger<'c>(folder: &str, stems: &mut Stems) -> Row<'c> {
    let student = Student { name: folder.into(), identifiers: Vec::new() };
    Row {
        stem: student.stem(stems),
        student,
        task: None,
        files: Vec::new(),
        answer: None,
        mark: missing(),
    }
}

/// A row for each student of the record, and one for each folder that is not clearly anyone's.
fn by_record<'c>(
    record: &crate::Source,
    tasks: &[&'c File],
    folders: impl Iterator<Item = (&'c str, Vec<&'c File>)>,
) -> Result<Vec<Row<'c>>, Failure> {
    let entries = roster::read_record(record)
        .map_err(|why| Failed::bad_input(format!("in {}, {why}", record.name())))?;
    let (index, tasks) = (
        submissions::Index::of(&entries),
        Map::from_iter(tasks.iter().map(|it| (it.name.as_str(), *it))),
    );
    let mut stems = Stems::of(&entries);
    let mut rows = Vec::from_iter(entries.iter().map(|it| {
        let task = tasks.get(it.task.as_str()).copied();
        let mark = task.map_or_else(
            || unmarked("unreadable", format!("the folder has no {}", it.task)),
            |_| missing(),
        );
        Row {
            student: it.student.clone(),
            stem: it.stem.clone(),
            task,
            files: Vec::new(),
            answer: None,
            mark,
        }
    }));
    for (folder, files) in folders {
        let why = match &index.find(folder)[..] {
            [only] => {
                rows[*only].files.extend(files);
                continue;
            }
            [] => "it fits no student of the record".into(),
            all => {
                for at in all {
                    rows[*at].mark = unmarked("unmatched", format!("`{folder}` may be hers"));
                }
                format!(
                    "it may be that of {}",
                    joined(all.iter().map(|at| &entries[*at].stem), " or ")
                )
            }
        };
        let mark = unmarked("unmatched", why + "; give it the name of her task's file");
        rows.push(Row {
            mark: Graded { file: folder.into(), ..mark },
            ..stranger(folder, &mut stems)
        });
    }
    Ok(rows)
}

/// Grades students who have the same task.
fn grade(call: &mut Call, rows: &mut [Row], most: f64) -> Result<(), Failure> {
    let Some(task) = rows[0].task else { return Ok(()) };
    let text =
        |file: &File| file.content.as_ref().ok().map(|it| readable_text(it).trim().to_owned());
    for row in rows.iter_mut().filter(|it| it.files.len() > 1) {
        // Beside the answer may lie the task, or the empty text of a web form.
        let answers = row
            .files
            .iter()
            .copied()
            .filter(|it| text(it).is_none_or(|it| !it.is_empty() && Some(it) != text(task)));
        let answers = Vec::from_iter(answers);
        row.files = if answers.is_empty() { vec![row.files[0]] } else { answers };
    }
    // The first answer is empty, and brings the solution for those who have none.
    let answers = rows.iter().flat_map(|it| &it.files).map(|it| File::clone(it));
    let mut request =
        Request::new(Command::Grade, [task.clone(), File::new("", "")].into_iter().chain(answers));
    request.options = call.request.options.clone().with("format", "json").with("points", most);
    let mut inner = Call::new(&request, call.host);
    inner.wants_solutions = true;
    let Body::Grade(marks) = teaching::respond(&mut inner)?.1 else { return Ok(()) };
    let mut marks = marks.into_iter();
    let solution = marks.next().unwrap_or_default().solution;
    for row in rows {
        let own = Vec::from_iter(row.files.iter().copied().zip(marks.by_ref()));
        // The best of several tries would reward guessing.
        let mut read = IndexMap::new();
        for (file, mark) in own.iter().filter(|(_, it)| it.verdict != "unreadable") {
            read.entry((mark.verdict, mark.points.map(f64::to_bits))).or_insert((*file, mark));
        }
        let likeliest = own.iter().find(|(file, _)| file.content.is_ok()).or(own.first());
        match read.first().map(|(_, it)| *it).or(likeliest.map(|(file, mark)| (*file, mark))) {
            _ if read.len() > 1 => {
                let names = joined(
                    read.values().map(|(file, _)| file.name.rsplit('/').next().unwrap_or_default()),
                    " and ",
                );
                row.mark = unmarked(
                    "unreadable",
                    format!("{names} are different answers; remove those that are not meant"),
                );
            }
            Some((file, mark)) => (row.answer, row.mark) = (Some(file), mark.clone()),
            None => {}
        }
        if row.mark.solution.is_empty() {
            row.mark.solution.clone_from(&solution);
        }
    }
    Ok(())
}
