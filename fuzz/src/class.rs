//! The readers of what a class hands in: answers, tasks, rosters and zips.

#[allow(dead_code)]
#[path = "../../src/bin/keller/download.rs"]
mod download;

use std::collections::BTreeMap;
use std::sync::LazyLock;

use keller::Source;
use keller::api::{Body, Command, File, Host, Request, Status, data::Graded, respond};
use keller::base::{Console, Value};

const C0: &str = "#include <stdio.h>
int main() { int x; scanf(\"%d\", &x); if (x > 1) x = x - 2; printf(\"%d\", x); return 0; }";
const C1: &str = "#include <stdio.h>
int g; void f(int a, int *b) { int c; c = a; *b = c; } void main() { f(1, &g); printf(\"%d\", g); }";
const GRAMMAR: &str = "S -> a A b | c\nA -> S A | eps";

/// The extension, the first line and the text of each task. An answer picks one by its letter.
const TASKS: [(&str, &str, &str); 16] = [
    ("c0", "// --expect listing", C0),
    ("c0", "// --expect tree", C0),
    ("am0", "// --expect trace --input 7", "READ 1; LOAD 1; LIT 2; SUB; STORE 1; WRITE 1;"),
    ("am0", "", "READ 1; LOAD 1; LIT 2; SUB; STORE 1; WRITE 1;"),
    ("c0", "// --expect correction\n// 3: LIT 2;", C0),
    ("c0", "// --expect conversion", C0),
    ("c1", "// --expect table --function f", C1),
    ("c1", "", C1),
    ("bnf", "# --expect first-follow", GRAMMAR),
    ("bnf", "# --expect ll1-table", GRAMMAR),
    ("h0", "", "f x1 = if x1 > 0 then f (x1 - 1) else x1\nmain = do x1 <- readLn\n print (f x1)"),
    ("fun", "", "F() = G(2)\nG(n) = n + 1"),
    ("pl0", "", "VAR x; BEGIN x := 2; WRITE x END."),
    ("c", "", "int g; int main() { g = 2; return g; }"),
    ("cma", "// --expect trace", "loadc 2\nloadc 3\nadd\nhalt"),
    ("am0", "// --expect listing", "READ 1; 1.1: LOAD 1; JMC 1; READ 1; JMP 1.1; 1: WRITE 1;"),
];

/// A folder, which takes each file once and none that would lie outside it.
#[derive(Debug, Default, PartialEq)]
struct Folder(BTreeMap<String, String>);

impl Console for Folder {
    fn read(&mut self) -> std::io::Result<Vec<Value>> {
        Ok(Vec::new())
    }

    fn write(&mut self, _: &str) -> std::io::Result<()> {
        Ok(())
    }
}

impl Host for Folder {
    fn save(&mut self, path: &str, text: &str) -> bool {
        let name = path.strip_prefix("out/").expect(path);
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "-./".contains(c);
        assert!(name.chars().all(is_plain) && !name.contains(".."), "{name}");
        if name.ends_with(".html") {
            assert!(!text.contains("<script"), "{text}");
        }
        if name.ends_with(".csv") {
            let mut table = csv::ReaderBuilder::new().delimiter(b';').from_reader(text.as_bytes());
            for row in table.records().map(|it| it.expect(text)) {
                assert!(!row.iter().any(|it| it.starts_with(['=', '+', '-', '@'])), "{row:?}");
            }
        }
        assert_eq!(self.0.insert(name.into(), text.into()), None, "{name} is written twice");
        true
    }
}

impl Folder {
    /// What `exercise --roster` writes, unless it refuses the roster or the record.
    fn handed_out(files: impl IntoIterator<Item = File>) -> Option<Self> {
        let request = Request::new(Command::Exercise, files).with("kind", "first-follow");
        let mut folder = Self::default();
        let response = respond(&request.with("out", "out").with("format", "text"), &mut folder);
        assert!(response.status == Status::Success || response.messages.starts_with("error"));
        (response.status == Status::Success).then_some(folder)
    }

    fn record(&self) -> File {
        File::new("record.csv", &self.0["record.csv"])
    }

    fn tasks(&self) -> impl Iterator<Item = File> {
        let tasks = self.0.iter().filter(|(name, _)| name.starts_with("tasks/"));
        tasks.map(|(name, text)| File::new(name, text))
    }
}

/// The marks of a class, unless the task is refused. Points must fit their verdict.
fn marks(files: impl IntoIterator<Item = File>) -> Option<Vec<Graded>> {
    let request = Request::new(Command::Grade, files).with("out", "out");
    let response = respond(&request, &mut Folder::default());
    let Body::Grade(marks) = response.body else {
        assert!(response.status != Status::Success && response.messages.starts_with("error"));
        return None;
    };
    assert_eq!(response.status == Status::Success, marks.iter().all(|it| it.verdict == "right"));
    for mark in &marks {
        let fits = match (mark.verdict, mark.points) {
            ("right", Some(points)) => points == 10.0 && mark.slips.is_empty(),
            ("equivalent", Some(points)) => (0.0..=10.0).contains(&points),
            ("wrong", Some(points)) => (0.0..10.0).contains(&points),
            ("unreadable" | "missing", points) => points == Some(0.0),
            (verdict, points) => verdict == "unmatched" && points.is_none(),
        };
        assert!(fits && !mark.explanation.is_empty(), "{mark:#?}");
    }
    Some(marks)
}

fn handed_in(student: &str, text: &str) -> File {
    File::new(&format!("answers/{student}/answer.txt"), text)
}

/// After a small letter the bytes answer that task, and a final line end must not matter. After a
/// capital they are a task in its language, whose own solution must not be wrong.
pub fn answer(bytes: &[u8]) {
    let Some((&letter, bytes)) = bytes.split_first() else { return };
    let at = usize::from(letter.to_ascii_lowercase().wrapping_sub(b'a'));
    let (extension, heading, program) = TASKS[at % TASKS.len()];
    let (name, source) = (format!("task.{extension}"), Source::decode("", bytes));
    let text = source.text();
    if letter.is_ascii_uppercase() {
        let mark =
            |answer| Some(marks([File::new(&name, text), handed_in("a", answer)])?.remove(0));
        let Some(Graded { solution, .. }) = mark("") else { return };
        // The solution shows only the start of a long trace.
        if (1..2000).contains(&solution.lines().count()) {
            let mark = mark(&solution).expect("the task has been read before");
            assert_ne!(mark.verdict, "wrong", "{mark:#?}");
        }
        return;
    }
    let task = File::new(&name, &format!("{heading}\n{program}\n"));
    let answers = [handed_in("a", text), handed_in("b", &format!("{text}\n"))];
    let marks = marks([task].into_iter().chain(answers)).expect("the task is well-formed");
    assert_eq!((marks[0].verdict, marks[0].points), (marks[1].verdict, marks[1].points));
    // The lines of a web form's page are those of its text.
    let lines = 1..=text.matches(['\n', '<', '&']).count() + 2;
    assert!(marks[0].lines.iter().all(|it| lines.contains(it)), "{:#?}", marks[0]);
}

const ROSTER: &str =
    "name;id;login\nAnna Müller;1001;am1\nAnna Müller;1002;am2\nBo Beispiel;1003;bb";

static WEEK: LazyLock<Folder> = LazyLock::new(|| {
    Folder::handed_out([File::new("roster.csv", ROSTER)]).expect("it is a roster")
});

/// The bytes are a roster. Handing out again must change no task, and each student's solution must
/// be found and be right. They are also tried as the record.
pub fn roster(bytes: &[u8]) {
    let source = Source::decode("record.csv", bytes);
    // Each student costs an exercise.
    if source.text().lines().count() > 12 {
        return;
    }
    let file = File::read("record.csv", Ok(source));
    marks([file.clone()].into_iter().chain(WEEK.tasks()).chain([handed_in("Bo Beispiel", "")]));
    let Some(first) = Folder::handed_out([file.clone()]) else { return };
    let again = Folder::handed_out([file, first.record()]).expect("its own record is readable");
    assert!(again.0.keys().eq(first.0.keys()), "{}", again.0["record.csv"]);
    let solution = |(name, text): (&String, &String)| {
        assert!(!name.starts_with("tasks/") || again.0[name] == *text, "{name} has changed");
        Some(handed_in(name.strip_prefix("solutions/")?.strip_suffix(".txt")?, text))
    };
    let answers = first.0.iter().filter_map(solution);
    let marks = marks([again.record()].into_iter().chain(again.tasks()).chain(answers));
    let marks = marks.expect("its own record is readable");
    assert!(marks.iter().all(|it| it.verdict == "right"), "{marks:#?}");
}

/// The bytes are a zip. Each student of the record gets one row, and no other row gets points.
pub fn download(bytes: &[u8]) {
    let mut download = download::Download::default();
    if download.add_zip(std::io::Cursor::new(bytes), "answers").is_err() {
        return;
    }
    let marks = marks([WEEK.record()].into_iter().chain(WEEK.tasks()).chain(download.files));
    let marks = marks.expect("the record is readable");
    let names = marks.iter().take(3).map(|it| it.student.as_deref().unwrap_or_default());
    assert!(names.eq(["Anna Müller", "Anna Müller", "Bo Beispiel"]), "{marks:#?}");
    assert!(marks[3..].iter().all(|it| it.verdict == "unmatched"), "{marks:#?}");
}
