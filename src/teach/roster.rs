//! Lists of students as Moodle, ILIAS or a spreadsheet writes them, and the record of who got which task.

use crate::base::{Map, Options, Set, Source, abridged, straight_quotes};
use crate::render::spreadsheet;

const VERSION: &str = "1";
/// A record also keeps those who have left.
const MOST_IN_ROSTER: usize = 5_000;
const MOST_IN_RECORD: usize = 50_000;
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

/// A source loses soft hyphens and the like only outside quotes, but a cell is the same with or without them.
fn plain(cell: &str) -> String {
    let pieces = cell.split('"').map(|piece| Source::new("", piece).text().to_owned());
    Vec::from_iter(pieces).join("\"").trim().into()
}

/// The lines that are not empty, with their numbers: a header, and `most` others.
fn rows(text: &str, most: usize) -> Result<Vec<(u64, Vec<String>)>, String> {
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
    let mut rows = Vec::new();
    for record in reader.from_reader(text.as_bytes()).into_records() {
        let record = record.map_err(|why| why.to_string())?;
        let line = record.position().map_or(0, csv::Position::line);
        let cells = Vec::from_iter(record.iter().map(plain));
        if cells.iter().all(String::is_empty) {
            continue;
        }
        if rows.len() > most {
            return Err(format!("at line {line} there are more than {most} students"));
        }
        rows.push((line, cells));
    }
    Ok(rows)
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
    let mut rows = rows(roster.readable().map_err(|why| why.message)?, MOST_IN_ROSTER)?;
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
    let mut seen = Map::default();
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
    // In the record, a bar parts two identifiers.
    let identifier = identifier.replace('|', "/");
    let is_one = ["Participant", "Teilnehmer"].iter().any(|it| identifier.starts_with(it));
    if is_one {
        format!("participant {}", identifier.trim_start_matches(|c: char| !c.is_ascii_digit()))
    } else {
        identifier
    }
}

/// What counts of an identifier. The record may add or lose the rest, so that no cell is a formula.
fn key(identifier: &str) -> String {
    let is_lost = |c: char| c.is_whitespace() || c.is_control() || matches!(c, '\'' | '|');
    identifier.replace(is_lost, "").to_lowercase()
}

/// The entry of each student of a later roster, if she has one. That roster may have other columns.
pub(crate) fn recognise(entries: &[Entry], students: &[Student]) -> Vec<Option<usize>> {
    let mut by_key = Map::<_, Vec<usize>>::default();
    let mut by_name = Map::<_, Vec<usize>>::default();
    for (at, Entry { student, .. }) in entries.iter().enumerate() {
        student.identifiers.iter().for_each(|it| by_key.entry(key(it)).or_default().push(at));
        by_name.entry(words(&student.name)).or_default().push(at);
    }
    let mut taken = vec![false; entries.len()];
    let find = |Student { name, identifiers }: &Student| {
        let known = identifiers.iter().filter_map(|it| by_key.get(&key(it))).flatten();
        let named = by_name.get(&words(name)).into_iter().flatten();
        let named = named
            .filter(|at| identifiers.is_empty() || entries[**at].student.identifiers.is_empty());
        let at = *known.chain(named).filter(|at| !taken[**at]).min()?;
        taken[at] = true;
        Some(at)
    };
    students.iter().map(find).collect()
}

/// The names of files that are taken, each with the last number that has been tried after it.
#[derive(Default)]
pub(crate) struct Stems(Map<String, usize>);

impl Stems {
    pub(crate) fn of(entries: &[Entry]) -> Self {
        Self(entries.iter().map(|it| (it.stem.clone(), 1)).collect())
    }

    fn take(&mut self, stem: &str) -> String {
        let mut free = stem.to_owned();
        while self.0.contains_key(&free) {
            free = format!("{stem}-{}", self.0[stem] + 1);
            self.0.insert(stem.into(), self.0[stem] + 1);
        }
        self.0.insert(free.clone(), 1);
        free
    }
}

impl Student {
    /// A name for her files that is safe on any system, and not `taken`.
    pub(crate) fn stem(&self, taken: &mut Stems) -> String {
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
        taken.take(&stem)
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
    let mut rows = rows(record.text(), MOST_IN_RECORD)?.into_iter();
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
