//! Lists of students as Moodle, ILIAS or a spreadsheet writes them, and the record of who got which task.

use crate::base::{Options, Set, Source, abridged, straight_quotes};
use crate::render::spreadsheet;

const VERSION: &str = "1";
const COLUMNS: [&str; 7] = ["student", "name", "known as", "seed", "task", "options", "version"];

#[derive(Clone, Debug)]
pub(crate) struct Student {
    pub name: String,
    /// A matriculation number, a login, an address, or Moodle's `participant 123`.
    pub identifiers: Vec<String>,
}

/// A line of the record.
pub(crate) struct Entry {
    pub student: Student,
    /// The name of her files, without an extension.
    pub stem: String,
    pub seed: u64,
    pub task: String,
    pub options: Options,
}

/// In small ASCII letters where they have a form there, so that `Müller` and `Mueller` are one.
pub(super) fn words(text: &str) -> Vec<String> {
    const ACCENTED: &str = "àáâãåāăąçćčďđèéêëēęěğìíîïıłñńňòóôõøőřśşšťùúûůűýÿźżž";
    const PLAIN: &str = "aaaaaaaacccddeeeeeeegiiiiilnnnoooooorssstuuuuuyyzzz";
    let mut plain = String::new();
    for c in straight_quotes(text).to_lowercase().chars() {
        match c {
            'ä' | 'ö' | 'ü' | 'ß' => {
                plain += ["ae", "oe", "ue", "ss"]["äöüß".chars().take_while(|it| *it != c).count()]
            }
            // macOS writes a letter and its accent apart.
            '\u{308}' if plain.ends_with(['a', 'o', 'u']) => plain.push('e'),
            '\u{300}'..='\u{36f}' | '\'' => {}
            _ => plain.push(
                ACCENTED.chars().zip(PLAIN.chars()).find(|it| it.0 == c).map_or(c, |it| it.1),
            ),
        }
    }
    plain
        .split(|c: char| !c.is_alphanumeric())
        .filter(|it| !it.is_empty())
        .map(String::from)
        .collect()
}

fn rows(text: &str) -> Result<Vec<(u64, Vec<String>)>, String> {
    let first = text.lines().find(|line| !line.trim().is_empty()).unwrap_or_default();
    let separator = [b',', b'\t', b';']
        .into_iter()
        .max_by_key(|it| first.bytes().filter(|byte| byte == it).count());
    let mut reader = csv::ReaderBuilder::new();
    reader
        .has_headers(false)
        .flexible(true)
        .trim(csv::Trim::All)
        .delimiter(separator.unwrap_or(b';'));
    let row = |record: csv::StringRecord| {
        (
            record.position().map_or(0, csv::Position::line),
            record.iter().map(String::from).collect(),
        )
    };
    let rows: Result<Vec<(_, Vec<String>)>, _> =
        reader.from_reader(text.as_bytes()).into_records().map(|it| it.map(row)).collect();
    Ok(rows
        .map_err(|why| why.to_string())?
        .into_iter()
        .filter(|(_, cells)| cells.iter().any(|it| !it.is_empty()))
        .collect())
}

#[rustfmt::skip]
const HEADS: [&[&str]; 6] = [
    &["firstname", "vorname", "givenname"],
    &["lastname", "surname", "nachname", "familienname", "familyname"],
    &["name", "fullname", "vollstaendigername", "student", "studentin", "studierende"],
    &["idnumber", "idnummer", "matrikelnummer", "matrikelnr", "matrikel", "matriculation", "matriculationnumber", "studentid", "id", "identifier"],
    &["login", "username", "benutzername", "anmeldename", "benutzer"],
    &["email", "emailaddress", "emailadresse", "mail"],
];

/// The students in a roster.
pub(crate) fn students(roster: &Source) -> Result<Vec<Student>, String> {
    let mut rows = rows(roster.readable().map_err(|why| why.message)?)?;
    let role =
        |head: &String| HEADS.iter().position(|names| names.contains(&&*words(head).concat()));
    let mut roles = Vec::from_iter(rows.first().ok_or("it has no student")?.1.iter().map(role));
    if roles.iter().any(Option::is_some) {
        rows.remove(0);
    } else if rows.iter().all(|(_, cells)| cells.len() == 1) {
        roles = vec![Some(2)];
    } else {
        return Err("its first line names no column such as `name`, `Vorname`, `Nachname`, `Matrikelnummer`, `login` or `email`".into());
    }
    let mut students = Vec::<Student>::new();
    let mut seen = crate::base::Map::default();
    for (line, cells) in rows {
        let of = |role| {
            roles
                .iter()
                .zip(&cells)
                .filter(move |(it, cell)| **it == Some(role) && !cell.is_empty())
                .map(|it| it.1.clone())
        };
        // Beside `Vorname`, `Name` is the family name.
        let parts = Vec::from_iter(of(0).chain(of(1).chain(of(2)).take(1)));
        let name = of(2)
            .next()
            .filter(|_| of(1).next().is_some() && of(0).next().is_none())
            .unwrap_or(parts.join(" "));
        let identifiers = Vec::from_iter((3..6).flat_map(of).map(participant));
        let name = Some(name).filter(|it| !it.is_empty()).or(identifiers.first().cloned());
        let student = Student {
            name: name.ok_or(format!("line {line} has neither a name nor a number"))?,
            identifiers,
        };
        if let Some(earlier) = seen.insert(
            student
                .identifiers
                .first()
                .map_or_else(|| words(&student.name).join(" "), |it| key(it)),
            line,
        ) {
            let name = abridged(&student.name);
            return Err(format!(
                "lines {earlier} and {line} are both `{name}`; a column `id` or `login` would tell two apart"
            ));
        }
        students.push(student);
    }
    if students.is_empty() { Err("it has no student".into()) } else { Ok(students) }
}

/// Moodle's grading worksheet says `Participant 123` or `Teilnehmer/in123`.
fn participant(identifier: String) -> String {
    let is_one = ["Participant", "Teilnehmer"].iter().any(|it| identifier.starts_with(it));
    if is_one {
        format!("participant {}", identifier.trim_start_matches(|c: char| !c.is_ascii_digit()))
    } else {
        // In the record, a bar parts two identifiers.
        identifier.replace('|', "/")
    }
}

/// What counts of an identifier. The record may add or lose the rest, so that no cell is a formula.
fn key(identifier: &str) -> String {
    let is_lost = |c: char| c.is_whitespace() || c.is_control() || matches!(c, '\'' | '|');
    identifier.replace(is_lost, "").to_lowercase()
}

impl Student {
    /// Whether a later roster means the same person. It may have other columns.
    pub(crate) fn is(&self, other: &Self) -> bool {
        let shares = self
            .identifiers
            .iter()
            .any(|it| other.identifiers.iter().any(|theirs| key(it) == key(theirs)));
        shares
            || (self.identifiers.is_empty() || other.identifiers.is_empty())
                && words(&self.name) == words(&other.name)
    }

    /// A name for her files that is safe on any system, and not `taken`.
    pub(crate) fn stem(&self, taken: &mut Set<String>) -> String {
        let number = self.identifiers.first().filter(|it| !it.contains('@') && **it != self.name);
        let words = words(&format!("{} {}", self.name, number.map_or("", |it| it)));
        let stem: String = words.join("-").chars().filter(char::is_ascii).take(60).collect();
        let stem = match stem.trim_matches('-') {
            // Windows keeps these for its devices.
            short
                if short.is_empty()
                    || short.len() <= 4
                        && ["con", "prn", "aux", "nul", "com", "lpt"]
                            .iter()
                            .any(|it| short.starts_with(it)) =>
            {
                format!("student-{short}")
            }
            stem => stem.into(),
        };
        let mut all = [stem.clone()].into_iter().chain((2..).map(|n| format!("{stem}-{n}")));
        all.find(|it| taken.insert(it.clone())).unwrap_or_default()
    }
}

pub(crate) fn record(entries: &[Entry]) -> String {
    let row = |Entry { student, stem, seed, task, options }: &Entry| {
        let known = student.identifiers.join(" | ");
        vec![
            stem.clone(),
            student.name.clone(),
            known,
            seed.to_string(),
            task.clone(),
            options.to_string(),
            VERSION.into(),
        ]
    };
    spreadsheet(&COLUMNS, entries.iter().map(row))
}

pub(crate) fn read_record(record: &Source) -> Result<Vec<Entry>, String> {
    let mut rows = rows(record.text())?.into_iter();
    rows.next()
        .filter(|(_, header)| *header == COLUMNS)
        .ok_or("it is no record of `keller exercise --roster`")?;
    let mut stems = Set::default();
    let entry = |(line, cells): (u64, Vec<String>)| {
        let cells = Vec::from_iter(cells.iter().map(|it| it.strip_prefix('\'').unwrap_or(it)));
        let bad = || format!("line {line} is damaged");
        let [stem, name, known, seed, task, options, version] = cells[..] else {
            return Err(bad());
        };
        if version != VERSION {
            return Err(format!("version {} needs a later keller", abridged(version)));
        }
        // These become names of files.
        let is_safe = |name: &str| {
            !name.is_empty() && name.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'-')
        };
        let extension = task.strip_prefix(&format!("tasks/{stem}."));
        extension.filter(|it| is_safe(it) && is_safe(stem)).ok_or_else(bad)?;
        if !stems.insert(stem.to_ascii_lowercase()) {
            return Err(format!("line {line} has `{}` a second time", abridged(stem)));
        }
        let identifiers =
            known.split(" | ").filter(|it| !it.is_empty()).map(String::from).collect();
        let (seed, options) =
            (seed.parse().map_err(|_| bad())?, options.parse().map_err(|_| bad())?);
        Ok(Entry {
            student: Student { name: name.into(), identifiers },
            stem: stem.into(),
            seed,
            task: task.into(),
            options,
        })
    };
    rows.map(entry).collect()
}
