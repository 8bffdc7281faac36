//! That `grade` passes no wrong work, and fails no right work.

use keller::difftest::{Sample, Tested, compare_listing};
use keller::render::{Sheet, text};
use keller::teach::{Graded, Task, Verdict};
use keller::{Machine, Source};
use quickcheck::TestResult;

use crate::common::{Desk, checked_sample, holds};

/// The verdict and its explanation, which must go with the status.
fn grade(desk: &Desk, task: &str, answer: &str, more: &str) -> (String, String) {
    let output = desk.write("answer", answer).keller(&format!("grade {task} answer {more}"));
    let (verdict, why) = output.stdout.split_once(": ").unwrap_or_else(|| panic!("{output:?}"));
    assert_eq!(output.status, i32::from(verdict != "right"));
    (verdict.into(), why.into())
}

#[track_caller]
fn assert_grade(desk: &Desk, (task, more): (&str, &str), answer: &str, verdict: &str, words: &str) {
    let (given, why) = grade(desk, task, answer, more);
    assert!(given == verdict && why.contains(words), "{given}: {why}for\n{answer}");
}

#[test]
fn an_exercise_takes_only_the_answer_that_it_asks_for() {
    let desk = Desk::new();
    for (kind, seed) in ["translate", "linearise", "trace", "decompile"].into_iter().zip(3..) {
        let it = desk.keller(&format!("exercise {kind} --seed {seed} --format json")).json();
        let field = |name: &str| it[name].as_str().unwrap();
        let (file, input) = (format!("task.{}", field("extension")), field("input"));
        // As the first release wrote it.
        let bare = field("task").split_once('\n').unwrap().1;
        let old =
            if kind == "trace" { format!("// --input '{input}'\n{bare}") } else { bare.into() };
        for task in [field("task"), &old] {
            desk.write(&file, task);
            assert_eq!(grade(&desk, &file, field("solution"), "").0, "right", "{kind}");
            let made = |command: &str| desk.keller(&format!("{command} {file}")).stdout;
            let mut lazy = vec![String::new(), "(1, ε, [], ε, ε)".into(), task.into(), bare.into()];
            lazy.extend((kind != "trace").then(|| made(&format!("trace --input '{input}'"))));
            lazy.extend(matches!(kind, "trace" | "linearise").then(|| made("decompile")));
            lazy.extend(matches!(kind, "trace" | "decompile").then(|| made("compile")));
            lazy.extend((kind == "translate" && task != old).then(|| made("compile")));
            for answer in lazy {
                let (verdict, why) = grade(&desk, &file, &answer, "");
                assert!(verdict == "wrong" || verdict == "unreadable", "{task}{answer}{why}");
            }
        }
    }
}

#[test]
fn tree_addresses_must_be_the_edition_s() {
    let (desk, task) = (Desk::new(), ("examples/sum.c0", "--expect tree"));
    let code = |more: &str| desk.keller(&format!("compile examples/sum.c0 {more}")).stdout;
    assert_grade(&desk, task, &code("--abstract"), "right", "dresden-2007");
    assert_grade(
        &desk,
        task,
        &code("--abstract").replace("1.4.2", "7.7"),
        "wrong",
        "7.7 should be 1.4.2",
    );
    assert_grade(&desk, task, &code(""), "wrong", "this code is linear");
    assert_grade(&desk, task, &code("--abstract --edition vogler"), "equivalent", "vogler");

    let part =
        |part| desk.keller(&format!("exercise translate --edition vogler --only {part}")).stdout;
    desk.write("task.c0", part("task"));
    assert_grade(&desk, ("task.c0", ""), &part("solution"), "right", "vogler");
    assert_grade(&desk, ("task.c0", "--edition bonn-2012"), &part("solution"), "equivalent", "");
}

#[test]
fn a_question_that_makes_no_sense_is_refused() {
    let desk = Desk::new();
    desk.write("t.am0", "READ 1; WRITE 1;").write("t.m0", "JMP 0");
    desk.write("later.am0", "// --expect program --task-version 3\nREAD 1;");
    for (arguments, status, words) in [
        ("t.am0 t.am0 --expect listing", 2, "no labels"),
        ("t.am0 t.am0 --expect tree", 2, "a listing already"),
        ("t.am0 t.am0 --expect trace", 2, "--input"),
        ("t.m0 t.m0 --expect program", 2, "decompiled"),
        ("examples/sum.c0 t.am0 --expect program", 2, "one already"),
        ("later.am0 t.am0", 1, "a later keller"),
    ] {
        let output = desk.keller(&format!("grade {arguments}"));
        assert!(output.status == status && output.stderr.contains(words), "{output:?}");
    }
}

#[test]
fn a_trace_needs_its_input_unless_the_run_reads_none() {
    let desk = Desk::new();
    desk.write("t.am0", "READ 1;").write("quiet.am0", "LIT 1; STORE 1;");
    let (reads, stuck) = ("(1, ε, [], 4, ε)\n(2, ε, [1/4], ε, ε)", "(1, ε, [], ε, ε)");
    assert_grade(&desk, ("t.am0", ""), reads, "unreadable", "--input");
    assert_grade(&desk, ("t.am0", "--input 4"), reads, "right", "");
    assert_grade(&desk, ("t.am0", "--input ε"), stuck, "right", "");
    assert_grade(&desk, ("quiet.am0", ""), stuck, "wrong", "stops early");
    assert_grade(&desk, ("quiet.am0", "--steps 1"), "(2, 1, [], ε, ε)", "right", "");
    assert_grade(&desk, ("quiet.am0", "--steps 2"), "(2, 1, [], ε, ε)", "wrong", "stops early");
}

#[test]
fn a_cell_that_was_never_set_may_hold_anything_in_a_trace() {
    let desk = Desk::new();
    desk.write("t.cma", "alloc 1\nloadc 3\nhalt");
    let trace = desk.keller("trace t.cma --format tuples").stdout;
    let other = trace.replace(", 0, ε, ε, ε)", ", 9, ε, ε, ε)");
    assert_grade(&desk, ("t.cma", ""), &other.replace("0:3", "9:3"), "right", "");
    assert_grade(&desk, ("t.cma", ""), &other, "wrong", "row 3");
}

#[test]
fn code_that_runs_into_any_limit_is_wrong() {
    let desk = Desk::new();
    desk.write("t.am0", "READ 1; LOAD 1; LIT 3; LT; JMC 8; LIT 3; STORE 1; WRITE 1;");
    desk.write("t.c0", desk.keller("decompile t.am0").stdout);
    let grows = "READ 1; LOAD 1; LIT 3; LT; JMC end; LIT 3; l: STORE 1; LOAD 1; LOAD 1; MUL; JMP l; end: WRITE 1;";
    assert_grade(&desk, ("t.c0", ""), grows, "wrong", "limit[integer-size]");
}

#[test]
fn every_slip_is_named_with_its_line() {
    let desk = Desk::new();
    let code = desk.keller("compile examples/sum.c0").stdout;
    let answer = code.replace("LE;", "LT;").replace("JMP 6", "JMP 7").replace("WRITE 3", "WRITE 1");
    let json =
        desk.write("a.am0", answer).keller("grade examples/sum.c0 a.am0 --format json").json();
    assert_eq!(json[0]["lines"], serde_json::json!([8, 20, 21]));
    assert!(json[0]["explanation"].as_str().unwrap().contains("in 3 places"), "{json}");
}

#[test]
fn layout_edition_and_abbreviations_are_not_wrong_but_a_mistreated_stack_is() {
    let (desk, task) = (Desk::new(), ("t.c", ""));
    let program = "int g; int twice(int n) { g = n; return n + g; } int main() { int k; k = twice(4); return k - 1; }";
    desk.write("t.c", program).write("padded.c", format!("int pad[2]; {program}"));
    let code = |arguments: &str| desk.keller(&format!("compile {arguments}")).stdout;
    let lines = code("t.c --abstract")
        .lines()
        .map(|line| line.trim().to_owned() + "\n")
        .collect::<String>();
    assert_grade(&desk, task, &code("t.c --edition vam"), "right", "--edition vam");
    assert_grade(&desk, task, &code("padded.c"), "equivalent", "");
    assert_grade(
        &desk,
        task,
        &lines.replace("loadrc 1\nload\n", "loadr 1\n"),
        "right",
        "abbreviations",
    );
    assert_grade(&desk, task, &lines.replace("alloc 0\n", ""), "right", "");
    assert_grade(&desk, task, &lines.replacen("return\nreturn", "return", 1), "equivalent", "");
    assert_grade(&desk, task, &lines.replace("enter ", "enter 1"), "equivalent", "");
    let untidy = lines.replace("store\npop\n", "store\n").replace("enter ", "enter 1");
    assert_grade(&desk, task, &untidy, "wrong", "not left as it was");
    let tight = lines.replace("enter ", "enter 0 // ");
    assert_grade(&desk, task, &tight, "wrong", "passes the room");

    let pl0 = ("examples/scopes.pl0", "");
    assert_grade(&desk, pl0, &code("examples/scopes.pl0 --edition wirth"), "right", "wirth");
    assert_grade(&desk, (pl0.0, "--edition wirth"), &code(pl0.0), "right", "kuechlin");
    let untidy = code("examples/scopes.pl0 --abstract").replace("RET", "LIT 0\nRET");
    assert_grade(&desk, pl0, &untidy, "wrong", "not left as it was");
    let by_name = code("examples/parity.fun --strategy name");
    assert_grade(
        &desk,
        ("examples/parity.fun", ""),
        &by_name,
        "wrong",
        "the code for --strategy name",
    );
}

#[test]
fn a_spreadsheet_finds_no_formula_whether_it_splits_at_commas_or_semicolons() {
    let desk = Desk::new();
    desk.write("t.am0", "READ 1;").write("x;=2+2.txt", "(1, ε, [], 5, ε)\n(2, 1, [], ε, ε)");
    let table = desk.keller("grade t.am0 'x;=2+2.txt' 'y;=3' --input 5 --format csv").stdout;
    assert!(table.starts_with('\u{feff}') && table.contains('ε'), "{table}");
    for delimiter in [b',', b';'] {
        let mut reader = csv::ReaderBuilder::new();
        let reader = reader.delimiter(delimiter).flexible(true).from_reader(table.as_bytes());
        let rows = Vec::from_iter(reader.into_records().map(Result::unwrap));
        assert!(rows[0][0].starts_with("x;=2+2.txt"));
        assert!(rows.iter().flatten().all(|cell| !cell.trim_start().starts_with('=')), "{rows:?}");
    }
}

fn task_and_lines<L: Tested + Graded>(sample: &Sample<L>) -> (Task<L>, Vec<(String, String)>) {
    let (language, text) = (&sample.language, sample.language.print(&sample.case.program));
    let sheet = Sheet::labelled(&language.machine(), &language.translate(&checked_sample(sample)));
    let task = Task::of_program(language.clone(), &Source::new("", &text), None).unwrap();
    (task, sheet.lines.into_iter().map(|line| (line.labels, line.text)).collect())
}

/// The sample's input shows that the meaning has changed, and the grader is not told that input.
fn one_change_of_meaning_never_passes<L: Tested + Graded>(
    sample: Sample<L>,
    choices: u64,
) -> TestResult {
    let (task, lines) = task_and_lines(&sample);
    let changed = (0..12).filter_map(|attempt| {
        let mut bytes = [0; 6];
        keller::base::seeded_bytes(choices, attempt, &mut bytes);
        let index = |a, b| usize::from(u16::from_le_bytes([a, b])) % lines.len().max(1);
        let (at, other, mut lines) =
            (index(bytes[0], bytes[1]), index(bytes[2], bytes[3]), lines.clone());
        let old = lines.get(at)?.1.clone();
        lines[at].1 = match bytes[4] % 5 {
            0 => String::new(),
            1 => lines[other].1.clone(),
            2 => format!("{old}\n{}", lines[other].1),
            3 => std::mem::replace(&mut lines.get_mut(at + 1)?.1, old),
            _ => old.replacen(['0', '1', '2', '3'], "4", 1),
        };
        Some(String::from_iter(lines.iter().map(|(labels, text)| format!("{labels} {text}\n"))))
    });
    let (program, input) = (checked_sample(&sample), &sample.case.input);
    let mut changed = changed.filter(|answer| {
        let it = compare_listing(&sample.language, &program, input, answer);
        it.difference().is_some() && it.actual.is_some()
    });
    let Some(answer) = changed.next() else { return TestResult::discard() };
    let grade = task.grade(&Source::new("", &answer), None);
    assert_eq!(grade.verdict, Verdict::Wrong, "{grade:?} for\n{answer}");
    TestResult::passed()
}

fn a_respelled_answer_is_right<L: Tested + Graded>(sample: Sample<L>, style: u8) {
    let (task, lines) = task_and_lines(&sample);
    let has = |bit: u8| style >> bit & 1 == 1;
    let machine = sample.language.machine();
    let mut answer = match has(0) {
        true => text::listing(&Sheet::numbered(
            &machine,
            &sample.language.compile(&checked_sample(&sample)),
        )),
        false => {
            String::from_iter(lines.iter().map(|(labels, text)| format!("{labels}\t{text}\n")))
        }
    };
    // A format for `print` is data, and not spelling.
    let each = |text: &str, respell: &dyn Fn(&str) -> String| {
        String::from_iter(text.lines().map(|line| match line.split_once('"') {
            Some((start, rest)) => format!("{}\"{rest}\n", respell(start)),
            None => respell(line) + "\n",
        }))
    };
    if has(1) && L::Machine::NAME == "CMa" {
        for (long, short) in
            [("loadrc 1\n\tload\n", "loadr 1\n"), ("loadc 1\n\tstore\n", "storea 1\n")]
        {
            answer = answer.replace(long, short);
        }
    } else if has(1) {
        answer = each(&answer, &str::to_lowercase);
    }
    for (bit, old, new) in [(2, ";", ""), (3, " ", "  "), (4, ",", " , ")] {
        answer = if has(bit) { each(&answer, &|line| line.replace(old, new)) } else { answer };
    }
    let answer = if has(5) { answer.replace('\n', " // so\r\n\r\n") } else { answer };
    let grade = task.grade(&Source::new("", &answer), None);
    assert_eq!(grade.verdict, Verdict::Right, "{grade:?} for\n{answer}");
}

macro_rules! for_each_language {
    ($($module:ident: $language:ty,)+) => {$(
        mod $module {
            use super::*;

            #[test]
            fn one_change_of_meaning_never_passes() {
                holds(30, super::one_change_of_meaning_never_passes::<$language> as fn(_, _) -> _);
            }

            #[test]
            fn a_respelled_answer_is_right() {
                holds(30, super::a_respelled_answer_is_right::<$language> as fn(_, _));
            }
        }
    )+};
}

keller::each_language!(for_each_language);
