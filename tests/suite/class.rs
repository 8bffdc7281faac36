//! A class: handing out by roster, and marking a download.

use std::io::Write;

use crate::common::Desk;

const ROSTER: &str = "First name,Last name,Username\nÄnne,Müller-Groß,amg\nBo,Kim,bk1\nBo,Kim,bk2\n=Cy,<b>\\end{document},cy\n";

fn text(desk: &Desk, name: &str) -> String {
    std::fs::read_to_string(desk.path(name)).unwrap_or_else(|why| panic!("{name}: {why}"))
}

fn handed_out(kind: &str) -> Desk {
    let desk = Desk::new();
    let output = desk
        .write("roster.csv", ROSTER)
        .keller(&format!("exercise {kind} --roster roster.csv --out week"));
    assert_eq!(output.stdout, "4 tasks, 4 new\n", "{output:?}");
    desk
}

pub fn zip(desk: &Desk, files: &[(&str, &[u8])]) {
    let mut zip = zip::ZipWriter::new(std::fs::File::create(desk.path("all.zip")).unwrap());
    for (name, content) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap();
}

fn verdicts(desk: &Desk, arguments: &str) -> Vec<String> {
    let marks = desk.keller(&format!("grade {arguments} --format json")).json();
    marks.as_array().unwrap().iter().map(|it| it["verdict"].as_str().unwrap().into()).collect()
}

#[test]
fn nobody_s_task_moves_and_no_two_are_alike() {
    let desk = handed_out("translate");
    let tasks = || {
        ["aenne-mueller-gross-amg", "bo-kim-bk1", "bo-kim-bk2"]
            .map(|it| text(&desk, &format!("week/tasks/{it}.c0")))
    };
    let before = tasks();
    desk.write("roster.csv", "login;Name\nnew;Al Neu\nBK2;Bo Kim-Lee\namg;Änne Müller-Groß\n");
    let again = desk.keller("exercise translate --roster roster.csv --out week");
    assert_eq!(
        (&*again.stdout, tasks()),
        ("5 tasks, 1 new; 2 no longer in the roster\n", before.clone())
    );
    let all = before.into_iter().chain([text(&desk, "week/tasks/al-neu-new.c0")]);
    assert_eq!(
        std::collections::BTreeSet::from_iter(
            all.map(|it| it.split_once('\n').unwrap().1.to_owned())
        )
        .len(),
        4
    );
    assert!(
        !text(&desk, "week/sheets.tex").contains("JMC")
            && text(&desk, "week/solutions/all.tex").contains("JMC")
    );
    assert!(
        desk.keller("exercise trace --roster roster.csv --out week")
            .stderr
            .contains("--kind translate")
    );
}

#[test]
fn a_roster_that_is_not_clear_is_refused() {
    let desk = Desk::new();
    for (roster, why) in [
        ("", "no student"),
        ("Bo Kim\nAl\nbo  kim", "lines 1 and 3"),
        ("a;b\n1;2", "names no column"),
        ("name;x\n;1", "line 2"),
    ] {
        let output = desk.write("r.csv", roster).keller("exercise trace --roster r.csv --out week");
        assert!(
            output.status == 2 && output.stderr.contains(why) && !desk.path("week").exists(),
            "{output:?}"
        );
    }
}

#[test]
fn the_record_knows_each_student_again() {
    let desk = Desk::new();
    desk.write("r.csv", "name;id\nA;'007\nB;Participant 1 | 2\nE;8 | 9\nC;3,=4\nD;\"5\t6\"");
    let hand_out = || desk.keller("exercise first-follow --roster r.csv --out week");
    assert_eq!([hand_out().stdout, hand_out().stdout], ["5 tasks, 5 new\n", "5 tasks, 0 new\n"]);
    let record = text(&desk, "week/record.csv");
    desk.write("week/record.csv", format!("{record}{}", record.lines().last().unwrap()));
    assert!(hand_out().stderr.contains("line 7 has `d-5-6` a second time"));
}

#[test]
fn a_quoted_name_with_invisible_or_joined_letters_is_known_again() {
    let desk = Desk::new();
    desk.write("r.csv", "name\n\"Mül\u{ad}ler\"\n\"A\u{feff}da\"\n\"Soﬁa\"");
    let hand_out = || desk.keller("exercise first-follow --roster r.csv --out week").stdout;
    assert_eq!([hand_out(), hand_out()], ["3 tasks, 3 new\n", "3 tasks, 0 new\n"]);
    assert!(desk.path("week/tasks/mueller.bnf").exists());
}

#[test]
fn a_lone_answer_is_known_by_its_name() {
    let desk = handed_out("translate");
    let verdicts = verdicts(&desk, "week week/solutions/bo-kim-bk1.txt");
    assert_eq!(verdicts, ["missing", "right", "missing", "missing"]);
}

#[test]
fn a_zip_may_list_its_folders() {
    let desk = Desk::new();
    let code = desk.keller("compile examples/sum.c0").stdout;
    let folders = ["all/", "all/a/", "all/b/"].map(|it| (it, &b""[..]));
    zip(&desk, &[&folders[..], &[("all/a/x.am0", code.as_bytes())]].concat());
    let marks = desk.keller("grade examples/sum.c0 all.zip --format csv").stdout;
    assert!(marks.contains("\na;;right;") && marks.contains("\nb;;missing;"), "{marks}");
}

#[test]
fn each_student_gets_a_row_whatever_the_download_holds() {
    let desk = handed_out("translate");
    let solution = |stem| text(&desk, &format!("week/solutions/{stem}.txt"));
    let (anne, bo) = (solution("aenne-mueller-gross-amg"), solution("bo-kim-bk2"));
    let (task, huge) = (text(&desk, "week/tasks/aenne-mueller-gross-amg.c0"), vec![b' '; 50 << 20]);
    zip(
        &desk,
        &[
            ("A\u{308}nne Mu\u{308}ller-Groß_5_assignsubmission_file/a.am0", anne.as_bytes()),
            ("Änne Müller-Groß_5_assignsubmission_file_task.c0", task.as_bytes()),
            (
                "Änne Müller-Groß_5_assignsubmission_onlinetext/onlinetext.html",
                b"<!DOCTYPE html><html><body></body></html>",
            ),
            ("Bo Kim_6_assignsubmission_file/a.am0", bo.as_bytes()),
            ("cy/../../../bomb.txt", &huge),
            ("__MACOSX/._a", b"\0"),
        ],
    );
    assert_eq!(
        verdicts(&desk, "week all.zip --out marks"),
        ["right", "unmatched", "unmatched", "unreadable", "unmatched"]
    );
    assert!(text(&desk, "marks/marks.csv").contains("larger than 1 MiB"));
    assert_eq!(desk.path("marks/feedback").read_dir().unwrap().count(), 2);

    zip(
        &desk,
        &[
            ("Blatt 1/Blatt 1.xlsx", b"PK\x03\x04"),
            ("Blatt 1/Abgaben/Mueller-Gross_Aenne_amg_17/scan.pdf", b"%PDF-1.4"),
            ("Blatt 1/Abgaben/Kim_Bo_bk2_19/a.txt", bo.as_bytes()),
            ("Blatt 1/Abgaben/Kim_Bo_bk1_18/one.txt", solution("bo-kim-bk1").as_bytes()),
            ("Blatt 1/Abgaben/Kim_Bo_bk1_18/two.txt", bo.as_bytes()),
        ],
    );
    assert_eq!(verdicts(&desk, "week all.zip"), ["unreadable", "unreadable", "right", "missing"]);
    assert_eq!(desk.write("all.zip", "no zip").keller("grade week all.zip").status, 2);
}

#[test]
fn a_name_alone_does_not_overrule_a_number_or_a_login() {
    for (roster, folder) in [
        ("name;id\nBo Kim;7\nBo Kim;8", "Bo Kim_8_assignsubmission_file"),
        ("Identifier,Full name\nParticipant 7,Bo Kim", "Bo Kim_8_assignsubmission_file"),
        ("name;login\nBo Kim;bk", "Abgaben/Kim_Bo_bk2_8"),
    ] {
        let desk = Desk::new();
        desk.write("r.csv", roster).write(&format!("in/{folder}/a.txt"), "1: LIT 1;");
        desk.keller("exercise translate --roster r.csv --out week");
        let verdicts = verdicts(&desk, "week in");
        assert!(
            verdicts.iter().all(|it| it == "unmatched" || it == "missing") && verdicts.len() > 1,
            "{roster}"
        );
    }
}

#[test]
fn one_task_for_all_gives_a_row_for_each_folder() {
    let desk = Desk::new();
    let code = desk.keller("compile examples/sum.c0").stdout;
    desk.write("in/a/x.am0", &code)
        .write("in/b/sub/x.am0", code.replace("LE", "LT"))
        .write("in/d/x.am0", code.replace("LE", "GE"));
    std::fs::create_dir(desk.path("in/c")).unwrap();
    assert_eq!(
        verdicts(&desk, "examples/sum.c0 in --points 2,5 --out marks --language de"),
        ["right", "wrong", "missing", "wrong"]
    );
    assert!(text(&desk, "marks/marks.csv").starts_with("\u{feff}Name;Kennung;Urteil;Punkte;"));
    assert!(text(&desk, "marks/marks.csv").contains("\r\nb;;fehlerhaft;2,25;1;"));
    assert!(text(&desk, "marks/slips.csv").ends_with(";2;2;LT → LE\r\n"));
    let page = text(&desk, "marks/feedback/b.html");
    assert!(
        ["<mark>8: LT;</mark>", "8: LE;", "Bei der Eingabe", "2,25 von 2,5"]
            .iter()
            .all(|it| page.contains(it)),
        "{page}"
    );
}

#[test]
fn names_and_answers_stay_text() {
    let desk = handed_out("trace --format markdown");
    desk.write("in/cy/a.txt", "</ol><script>alert(1)</script>").keller("grade week in --out marks");
    let stem = "cy-b-end-document-cy";
    let page = text(&desk, &format!("marks/feedback/{stem}.html"));
    assert!(!page.contains("<script") && !page.contains("<b>") && page.contains("&lt;script"));
    assert!(text(&desk, "marks/marks.csv").contains("\r\n'=Cy"));
    assert_eq!(text(&desk, "week/sheets.tex").matches("\\end{document}").count(), 1);
    assert!(text(&desk, &format!("week/sheets/{stem}.md")).contains("\\<b\\>"));
    desk.write("week/record.csv", text(&desk, "week/record.csv").replace(stem, "../../x"));
    assert_eq!(desk.keller("grade week in --out marks").status, 2);
}

/// The first answer of each gap, put into the table, must be a right trace.
#[test]
fn the_gaps_of_a_cloze_question_are_the_trace() {
    let desk = Desk::new();
    for lang in keller::api::LANGUAGES.iter().map(|it| it.extension) {
        let exercise =
            |more| desk.keller(&format!("exercise resume --lang {lang} --level 1 {more}"));
        let xml = exercise("--format moodle").stdout;
        assert!(xml.starts_with("<?xml") && xml.contains("<question type=\"cloze\">"));
        let table =
            html_escape::decode_html_entities(&xml[xml.find("&lt;table").unwrap()..]).into_owned();
        let mut pieces = table.split("{1:SHORTANSWER:=");
        let start = pieces.next().unwrap().to_owned();
        let filled = pieces.fold(start, |text, it| {
            text + it.split(['~', '}']).next().unwrap() + it.split_once('}').unwrap().1
        });
        let set = exercise("--format json").json();
        let task = format!("task.{}", set["extension"].as_str().unwrap());
        desk.write(&task, set["task"].as_str().unwrap()).write("answer.html", filled);
        assert_eq!(
            desk.keller(&format!("grade {task} answer.html")).stdout,
            "right: all 11 rows are right\n",
            "{lang}"
        );
    }
}

#[test]
#[ignore = "needs pdflatex and python3"]
fn the_sheets_compile_and_the_xml_is_well_formed() {
    for kind in [
        "trace --lang c --level 3",
        "correct --lang pl0",
        "ll1-table --level 3",
        "convert",
        "fragment --lang c1",
    ] {
        let desk = handed_out(&format!("{kind} --language de"));
        let run = |program: &str, arguments: &[&str]| {
            let output = std::process::Command::new(program)
                .args(arguments)
                .current_dir(desk.path("week"))
                .output()
                .unwrap();
            let log = String::from_utf8_lossy(&output.stdout).into_owned();
            assert!(output.status.success() && !log.contains("Overfull"), "{kind}: {log}");
        };
        run("pdflatex", &["-interaction=nonstopmode", "-halt-on-error", "sheets.tex"]);
        run("pdflatex", &["-interaction=nonstopmode", "-halt-on-error", "solutions/all.tex"]);
        run("python3", &["-c", "import xml.dom.minidom as it; it.parse('solutions/moodle.xml')"]);
    }
}
