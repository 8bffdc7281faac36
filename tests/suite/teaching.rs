//! Grading, decompiling and exercises.

use keller::difftest::{Sample, Tested};
use keller::lang::c0::{C0, Edition};
use keller::machine::Trace;
use keller::render::{Block, Markup, Sheet, TraceStyle, text};
use keller::teach::{Exercise, Grade, Graded, Kind, Task, Verdict, decompile};
use keller::{Compiler, Machine, Run, Source};
use quickcheck::TestResult;

use crate::common::{Desk, assert_refusals, checked, checked_sample, holds, read};

fn source(text: &str) -> Source {
    Source::new("test", text)
}

fn task<L: Tested + Graded>(sample: &Sample<L>) -> Task<L> {
    let text = sample.language.print(&sample.case.program);
    let mut task = Task::of_program(sample.language.clone(), &source(&text), None).unwrap();
    task.has_input = true;
    (task.input, task.steps) = (sample.case.input.clone(), Some(60));
    task
}

fn trace_of<L: Tested>(sample: &Sample<L>) -> Trace {
    let (machine, mut run) = (sample.language.machine(), Run::new(sample.case.input.clone()));
    Trace::record(
        &machine,
        &sample.language.compile(&checked_sample(sample)),
        &mut machine.start(&mut run),
        &mut run,
        Some(60),
    )
}

fn what_keller_prints_is_right<L: Tested + Graded>(sample: Sample<L>) {
    let (language, program, trace) = (&sample.language, checked_sample(&sample), trace_of(&sample));
    let mut changes = TraceStyle::default();
    changes.changes = true;
    for answer in [
        text::listing(&Sheet::numbered(&language.machine(), &language.compile(&program))),
        text::listing(&Sheet::labelled(&language.machine(), &language.translate(&program))),
        text::tuples(&trace),
        Markup::Text.render(&[Block::Trace(trace.clone(), changes)]),
        Markup::Markdown.render(&[Block::Trace(trace.clone(), changes)]),
    ] {
        let grade = task(&sample).grade(&source(&answer), None);
        assert_eq!(grade.verdict, Verdict::Right, "{grade:?} for\n{answer}");
    }
}

#[test]
fn grade_accepts_what_keller_prints_in_every_system() {
    macro_rules! each {
        ($($module:ident: $language:ty,)+) => {$(holds(15, what_keller_prints_is_right::<$language> as fn(_));)+};
    }
    keller::each_language!(each);
}

#[test]
fn a_wrong_jump_target_is_wrong_and_pinned() {
    fn property(sample: Sample<C0>, nth: usize) -> TestResult {
        let listing = text::listing(&Sheet::numbered(
            &sample.language.machine(),
            &sample.language.compile(&checked_sample(&sample)),
        ));
        let mut lines: Vec<_> = listing.lines().map(String::from).collect();
        let jumps: Vec<_> = (0..lines.len()).filter(|at| lines[*at].contains(" JM")).collect();
        let Some(&at) = jumps.get(nth % jumps.len().max(1)) else { return TestResult::discard() };
        lines[at] = lines[at].replace(';', "0;");
        let grade = task(&sample).grade(&source(&lines.join("\n")), None);
        TestResult::from_bool((grade.verdict, grade.lines) == (Verdict::Wrong, vec![at + 1]))
    }
    holds(15, property as fn(_, _) -> _);
}

#[test]
fn a_slip_in_a_trace_is_reported_once_whether_or_not_it_is_carried_on() {
    fn property(sample: Sample<C0>, nth: usize, carried_on: bool) -> TestResult {
        let mut trace = trace_of(&sample);
        let at = 1 + nth % trace.rows.len();
        if at >= trace.rows.len() {
            return TestResult::discard();
        }
        for row in trace.rows.iter_mut().skip(at).take(if carried_on { usize::MAX } else { 1 }) {
            row.cells[2] = row.cells[2].replace(']', ", 99/1]").replace("[, ", "[");
        }
        let grade = task(&sample).grade(&source(&text::tuples(&trace)), None);
        TestResult::from_bool((grade.verdict, grade.lines) == (Verdict::Wrong, vec![at + 1]))
    }
    holds(150, property as fn(_, _, _) -> _);
}

#[test]
fn each_verdict_comes_with_its_reason() {
    let (c0, program) = (C0::default(), read("examples/sum.c0"));
    let task = Task::of_program(c0, &source(&program), None).unwrap();
    let labelled = |edition| {
        let mut c0 = c0;
        c0.edition = edition;
        text::listing(&Sheet::labelled(&c0.machine(), &c0.translate(&checked(&c0, &program))))
    };
    let code = labelled(Edition::Dresden2007);
    for (answer, verdict, words) in [
        (labelled(Edition::Vogler), Verdict::Right, "those of vogler"),
        (code.replace("1.4.2", "again"), Verdict::Right, "differ only in name"),
        (code.replace("LIT 0;", "LIT 1; LIT 1; SUB;"), Verdict::Equivalent, "no proof"),
        (
            code.replace("LE;", "LT;"),
            Verdict::Wrong,
            "instruction 8 is `LT`, where the lecture has `LE`, by c0.boolexptrans.comparison for `i <= n`\non the input",
        ),
        (code.replace("JMP 1.4.2", "JMP 1.9"), Verdict::Wrong, "no instruction has the label"),
        (String::new(), Verdict::Unreadable, "no instruction"),
    ] {
        let Grade { verdict: given, explanation, .. } = task.grade(&source(&answer), None);
        assert!(given == verdict && explanation.contains(words), "{given:?}: {explanation}");
    }
}

#[test]
fn a_listing_can_be_traced_in_any_table_or_decompiled() {
    let mut task =
        Task::of_listing(C0::default(), &source("READ 1; LOAD 1; LIT 2; MUL; STORE 2;"), None)
            .unwrap();
    task.input = vec![3.into()];
    let table =
        "Task 1\nbz;DK;HS;In;Out\n1;ε;[];3\n2;;[1/3];-\n3;3;;\n4;2.3;;\n5;6;;\n6;eps;[1/3, 2/6];";
    for (answer, verdict, words) in [
        (table.into(), Verdict::Right, "6 rows"),
        (table.replace(';', "\t"), Verdict::Right, "6 rows"),
        (
            table.replace("2.3", "3.2"),
            Verdict::Wrong,
            "line 6: row 4, after `LIT 2`, by am0.lit: DK is 3:2 and should be 2:3",
        ),
        (table[..table.find("\n6;").unwrap()].into(), Verdict::Wrong, "stops early"),
        (format!("{table}\n7;;;"), Verdict::Wrong, "has halted"),
        (table.replace("Out", "Band"), Verdict::Unreadable, "no column Out"),
        (table.replace("2.3", "x"), Verdict::Unreadable, "line 6"),
        ("scanf(\"%i\", &x1); x2 = x1 * 2;".into(), Verdict::Right, ""),
        ("scanf(\"%i\", &x1); x2 = x1 + x1;".into(), Verdict::Equivalent, ""),
        ("scanf(\"%i\", &x1); x2 = x1 + 2;".into(), Verdict::Wrong, "on the input"),
    ] {
        let Grade { verdict: given, explanation, .. } = task.grade(&source(&answer), None);
        assert!(
            given == verdict && explanation.contains(words),
            "{answer}\n{given:?}: {explanation}"
        );
    }
}

#[test]
fn testing_tries_the_program_s_own_numbers_and_looks_at_silent_globals() {
    let desk = Desk::new();
    desk.write("age.pl0", "VAR x; BEGIN ? x; IF x > 1000 THEN ! 1 END.")
        .write("sum.c", "int g; int main() { g = 1 + 2; }");
    for (task, answer, right, wrong) in
        [("age.pl0", "a.m0", "GT", "GTE"), ("sum.c", "a.cma", "add", "mul")]
    {
        desk.write(answer, desk.keller(&format!("compile {task}")).stdout.replace(right, wrong));
        let verdict = desk.keller(&format!("grade {task} {answer}")).stdout;
        assert!(
            verdict.starts_with("wrong")
                && verdict.contains(&format!("`{wrong}`, where the lecture has `{right}`")),
            "{verdict}"
        );
    }
}

#[test]
fn many_answers_make_a_table_in_which_a_name_stays_text() {
    let desk = Desk::new();
    desk.write("=1+1.am0", desk.keller("compile examples/sum.c0").stdout);
    let output = desk.keller("grade examples/sum.c0 missing.am0 =1+1.am0 --format csv");
    let lines: Vec<_> = output.stdout.lines().collect();
    assert!(
        output.status == 1
            && lines[1].starts_with("missing.am0,unreadable,")
            && lines[2].starts_with("'=1+1.am0,right,"),
        "{output:?}"
    );
}

#[test]
fn compiling_undoes_decompiling() {
    fn property(sample: Sample<C0>) -> bool {
        let listing = sample.language.compile(&checked_sample(&sample));
        let text = decompile(&sample.language, &listing).unwrap().text;
        C0::default().compile(&checked(&C0::default(), &text)) == listing
    }
    holds(500, property as fn(_) -> _);
}

#[test]
fn other_code_is_refused_where_it_departs() {
    let back = |it: &Source| decompile(&C0::default(), &C0::default().machine().read(it)?);
    let cases = [
        "READ 1; §JMP 1",
        "LIT 1; LIT 2; §STORE 1",
        "LIT 1; §ADD; STORE 1",
        "READ 1; §LOAD 1",
        "§READ 0",
        "LIT 1; LIT 1; LT; §STORE 1",
        "LIT 1; LIT 1; LT; §JMC 5",
        "LIT 1; LIT 1; LT; JMC 7; READ 1; §JMP 2",
    ];
    assert_refusals(back, &cases.map(|text| (text, "not-compiled-code", "no C0 program yields")));
}

#[test]
fn every_exercise_is_small_and_its_solution_is_right() {
    for (seed, &kind) in (0..6).flat_map(|seed| Kind::ALL.iter().map(move |kind| (seed, kind))) {
        let it = Exercise::new(&C0::default(), kind, seed);
        let [given, solution] = [it.task, it.solution].map(|block| Markup::Text.render(&[block]));
        let new = if kind == Kind::Translate { Task::of_program } else { Task::of_listing };
        let mut task = new(C0::default(), &source(&given), None).unwrap();
        task.input = it.input;
        assert_eq!(
            task.grade(&source(&solution), None).verdict,
            Verdict::Right,
            "{given}{solution}"
        );
        assert!(
            given.lines().count() <= 25
                && (kind != Kind::Trace || (12..=32).contains(&solution.lines().count()))
        );
    }
}

/// The file pins what the seeds gave when they were released. It may grow, but never change.
#[test]
fn a_seed_gives_the_same_exercise_in_every_release() {
    let each = Kind::ALL
        .iter()
        .flat_map(|kind| [1, 2].map(|seed| Exercise::new(&C0::default(), *kind, seed)));
    // With these, each of the six templates is among them.
    let each = each.chain((3..15).map(|seed| Exercise::new(&C0::default(), Kind::Translate, seed)));
    let words = |it: Exercise| {
        format!(
            "{:?} {}\n",
            it.input,
            Vec::from_iter(Markup::Text.render(&[it.task]).split_whitespace()).join(" ")
        )
    };
    assert_eq!(String::from_iter(each.map(words)), read("tests/suite/exercises.txt"));
}
