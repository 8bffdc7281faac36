//! What the lecturer and each student get once a class is graded.

use indexmap::IndexMap;

use super::call::Call;
use super::data::Graded;
use super::response::Failure;
use super::{Body, File};
use crate::base::{Set, joined, sort_by_key};
use crate::render::{feedback, spreadsheet, text::table};
use crate::teach::roster::Student;
use crate::teach::{Exposure, Slip, Tongue, readable_text};

/// A row of the marks.
pub(super) struct Row<'c> {
    pub student: Student,
    pub stem: String,
    pub task: Option<&'c File>,
    /// The files that she has handed in, and the one that counts.
    pub files: Vec<&'c File>,
    pub answer: Option<&'c File>,
    pub mark: Graded,
}

impl Row<'_> {
    fn has_feedback(&self) -> bool {
        self.task.is_some() && self.mark.points.is_some()
    }
}

pub(super) fn conclude(
    call: &mut Call,
    rows: Vec<Row>,
    tongue: Tongue,
    most: f64,
) -> Result<Body, Failure> {
    let (marks, common) = (marks(&rows, tongue), common(&rows));
    if call.get("out").is_some() {
        call.save("marks.csv", &marks)?;
        let header = tongue.of(
            ["rule", "students", "slips", "example"],
            ["Regel", "Studierende", "Fehler", "Beispiel"],
        );
        call.save("slips.csv", &spreadsheet(&header, common.iter().cloned()))?;
        for row in rows.iter().filter(|it| it.has_feedback()) {
            call.save(&format!("feedback/{}.html", row.stem), &page(row, tongue, most))?;
        }
    }
    let header = |names: [&str; 4]| names.map(String::from).to_vec();
    let mut seen = Set::default();
    let shared =
        Set::from_iter(rows.iter().map(|it| &it.student.name).filter(|name| !seen.insert(*name)));
    let row = |Row { student, stem, mark, .. }: &Row| {
        let name = if shared.contains(&student.name) { stem } else { &student.name };
        let first =
            mark.explanation.lines().next().filter(|_| mark.verdict != "right").unwrap_or_default();
        let points = mark.points.map(|it| it.to_string()).unwrap_or_default();
        vec![name.replace(char::is_control, " "), mark.verdict.into(), points, first.into()]
    };
    Ok(match call.format() {
        "json" => Body::Grade(rows.into_iter().map(|it| it.mark).collect()),
        "csv" => Body::Text(marks),
        _ => {
            let all = [header(["student", "verdict", "points", "first finding"])]
                .into_iter()
                .chain(rows.iter().map(row));
            let common = (!common.is_empty()).then(|| {
                table(&[vec![header(["rule", "students", "slips", "example"])], common].concat())
            });
            Body::Text(joined([table(&Vec::from_iter(all))].into_iter().chain(common), "\n"))
        }
    })
}

fn verdict(mark: &Graded, tongue: Tongue) -> &'static str {
    let german = match mark.verdict {
        "right" => "richtig",
        "equivalent" => "gleichwertig",
        "wrong" => "fehlerhaft",
        "missing" => "nicht abgegeben",
        "unmatched" => "nicht zugeordnet",
        _ => "nicht lesbar",
    };
    tongue.of(mark.verdict, german)
}

fn with_comma(number: f64) -> String {
    number.to_string().replace('.', ",")
}

fn counted(mark: &Graded) -> impl Iterator<Item = &Slip> {
    mark.slips.iter().filter(|it| it.weight > 0)
}

fn marks(rows: &[Row], tongue: Tongue) -> String {
    let header = tongue.of(
        ["name", "id", "verdict", "points", "slips", "rules", "file", "feedback", "explanation"],
        [
            "Name",
            "Kennung",
            "Urteil",
            "Punkte",
            "Fehler",
            "Regeln",
            "Datei",
            "Rückmeldung",
            "Erläuterung",
        ],
    );
    let row = |row @ Row { student, stem, mark, .. }: &Row| {
        let rules = indexmap::IndexSet::<_>::from_iter(counted(mark).filter_map(|it| it.rule));
        vec![
            student.name.clone(),
            student.identifiers.first().cloned().unwrap_or_default(),
            verdict(mark, tongue).into(),
            mark.points.map(with_comma).unwrap_or_default(),
            counted(mark).count().to_string(),
            joined(rules, " "),
            mark.file.clone(),
            if row.has_feedback() { format!("{stem}.html") } else { String::new() },
            mark.explanation.replace('\n', " | "),
        ]
    };
    spreadsheet(&header, rows.iter().map(row))
}

/// For each rule, how many students have slipped at it, how often, and how. The commonest comes first.
fn common(rows: &[Row]) -> Vec<Vec<String>> {
    let mut rules = IndexMap::<_, (Set<usize>, Vec<&Slip>)>::new();
    for (at, slip) in
        rows.iter().enumerate().flat_map(|(at, row)| counted(&row.mark).map(move |slip| (at, slip)))
    {
        let (students, slips) = rules.entry(slip.rule.unwrap_or("(other)")).or_default();
        students.insert(at);
        slips.push(slip);
    }
    let mut rules = Vec::from_iter(rules);
    sort_by_key(&mut rules, |(_, (students, slips))| {
        std::cmp::Reverse((students.len(), slips.len()))
    });
    let row = |(rule, (students, slips)): (&str, (Set<usize>, Vec<&Slip>))| {
        let example = format!("{} → {}", or_dash(&slips[0].is), or_dash(&slips[0].should));
        vec![rule.into(), students.len().to_string(), slips.len().to_string(), example]
    };
    rules.into_iter().map(row).collect()
}

fn or_dash(text: &str) -> String {
    if text.is_empty() { "–".into() } else { text.into() }
}

fn page(Row { student, task, answer, mark, .. }: &Row, tongue: Tongue, most: f64) -> String {
    let text = |file: Option<&File>| {
        file.and_then(|it| it.content.as_ref().ok()).map(readable_text).unwrap_or_default()
    };
    let (points, word) = (mark.points.unwrap_or_default(), verdict(mark, tongue));
    let mut paragraphs = vec![tongue.of(
        format!("Verdict: {word}. {points} of {most} points."),
        format!("Urteil: {word}. {} von {} Punkten.", with_comma(points), with_comma(most)),
    )];
    if !mark.slips.is_empty() {
        paragraphs.push(tongue.of(
            "A slip costs a tenth of the points, or its share of the solution if that is more. What follows rightly from it costs nothing.",
            "Ein Fehler kostet ein Zehntel der Punkte oder, wenn das mehr ist, seinen Anteil an der Lösung. Folgefehler kosten nichts.",
        ).into());
    } else if matches!(mark.verdict, "wrong" | "unreadable") {
        paragraphs.push(format!(
            "{} {}",
            tongue.of(
                "The reason:",
                "Die Abgabe ist keine Antwort der verlangten Form. keller meldet:"
            ),
            mark.explanation
        ));
    }
    paragraphs.extend(mark.exposure.iter().map(|Exposure { input, is, should }| {
        let input = if input.is_empty() { "ε" } else { input };
        tongue.of(
            format!("On the input {input}, your answer gives {is}, and the right one {should}."),
            format!("Bei der Eingabe {input} ergibt Ihre Antwort {is}, die richtige {should}."),
        )
    }));
    let header = tongue.of(
        ["Line", "Place", "Yours", "Right", "Rule", "For"],
        ["Zeile", "Stelle", "Ihre Antwort", "Richtig", "Regel", "Für"],
    );
    let row = |it: &Slip| {
        let repeated = if it.weight == 0 { tongue.of(" (follows)", " (Folgefehler)") } else { "" };
        let line = it.line.map(|it| it.to_string()).unwrap_or_default();
        let (rule, subject) =
            (it.rule.unwrap_or_default().into(), it.subject.clone().unwrap_or_default());
        vec![line, it.place.clone() + repeated, or_dash(&it.is), or_dash(&it.should), rule, subject]
    };
    feedback::page(&feedback::Feedback {
        language: tongue.name(),
        title: &format!("{}: {}", tongue.of("Feedback", "Rückmeldung"), student.name),
        paragraphs,
        slips: [header.map(String::from).to_vec()]
            .into_iter()
            .chain(mark.slips.iter().map(row))
            .collect(),
        headings: tongue.of(
            ["Your answer", "The solution", "The task"],
            ["Ihre Antwort", "Die Lösung", "Die Aufgabe"],
        ),
        answer: &text(*answer),
        marked: &Vec::from_iter(
            mark.slips.iter().filter_map(|it| it.line).chain(mark.lines.iter().copied()),
        ),
        solution: &mark.solution,
        task: &text(*task),
    })
}
