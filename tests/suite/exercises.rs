//! Exercises with a level: that they differ, stay as they are, and are graded justly.

use std::collections::BTreeSet;

use keller::api::{Body, Command, File, LANGUAGES, Request, data, respond};
use keller::teach::Topic;

use crate::common::read;

fn exercise(kind: &str, lang: &str, level: u8, seed: u64, format: &str) -> Option<Body> {
    let request = Request::new(Command::Exercise, []).with("kind", kind).with("level", level);
    let request = request.with("seed", seed).with("format", format);
    let response =
        respond(&if lang.is_empty() { request } else { request.with("lang", lang) }, &mut ());
    (response.status == keller::api::Status::Success).then_some(response.body)
}

fn set(kind: &str, lang: &str, level: u8, seed: u64) -> Option<data::Set> {
    match exercise(kind, lang, level, seed, "json")? {
        Body::Exercise(set) => Some(set),
        _ => None,
    }
}

/// Each kind, with each language that has it.
fn all() -> Vec<(&'static str, &'static str)> {
    let mut all = vec![("first-follow", ""), ("ll1-table", "")];
    for (topic, system) in
        Topic::ALL[..9].iter().flat_map(|topic| LANGUAGES.iter().map(move |it| (topic, it)))
    {
        let has = match topic.name() {
            "decompile" | "convert" => system.extension == "c0",
            "fragment" => matches!(system.extension, "c0" | "c1"),
            "symbols" => system.extension == "c1",
            _ => true,
        };
        assert!(has || set(topic.name(), system.extension, 1, 0).is_none());
        all.extend(has.then_some((topic.name(), system.extension)));
    }
    all
}

fn grade(task: &data::Set, answer: &str) -> data::Graded {
    let files = [
        File::new(&format!("task.{}", task.extension), task.task.as_ref().unwrap()),
        File::new("answer", answer),
    ];
    match respond(&Request::new(Command::Grade, files).with("points", 10), &mut ()).body {
        Body::Grade(mut marks) => marks.remove(0),
        other => panic!("{other:?}"),
    }
}

/// The task without its heading and question, whose wording may change.
fn given(set: &data::Set) -> String {
    let lines = set.task.as_ref().unwrap().lines();
    let options = lines.clone().next().unwrap().split(" --level").next();
    Vec::from_iter(options.into_iter().chain(lines.skip(2)).flat_map(str::split_whitespace))
        .join(" ")
}

/// The file pins what the seeds gave when they were released. It may grow, but never change.
#[test]
fn a_seed_stays_its_solution_is_right_and_idleness_earns_nothing() {
    let mut pins = String::new();
    for (kind, lang) in all() {
        pins += &format!("{kind} {lang}");
        for level in 1..=3 {
            let sets = [0, 1, 300].map(|seed| set(kind, lang, level, seed).unwrap());
            let hash = |hash: u32, byte| hash.wrapping_mul(31).wrapping_add(u32::from(byte));
            pins += &format!(
                " {:08x}",
                sets.iter().map(given).collect::<String>().bytes().fold(0, hash)
            );

            let (task, context) = (&sets[0], format!("{kind} {lang} {level}"));
            let right = grade(task, task.solution.as_ref().unwrap());
            assert_eq!(
                (right.verdict, right.points),
                ("right", Some(10.0)),
                "{context}: {}",
                right.explanation
            );
            let Some(Body::Text(sheet)) = exercise(kind, lang, level, 0, "text") else {
                panic!("{context}")
            };
            for idle in ["", task.task.as_ref().unwrap(), sheet.split("Solution").next().unwrap()] {
                assert_eq!(grade(task, idle).points, Some(0.0), "{context}: {idle}");
            }
            assert_ne!(
                grade(task, sets[1].solution.as_ref().unwrap()).verdict,
                "right",
                "{context}"
            );
        }
        pins += "\n";
    }
    assert!(pins == read("tests/suite/levels.txt"), "the seeds have moved:\n{pins}");
}

#[test]
#[ignore = "needs a release build"]
fn a_hundred_seeds_give_as_many_tasks_of_about_equal_work() {
    for ((kind, lang), level) in
        all().into_iter().flat_map(|it| ["1", "2", "3"].map(|level| (it, level)))
    {
        let (mut tasks, mut sizes) = (BTreeSet::new(), BTreeSet::new());
        for seed in 0..100 {
            let mut keller = std::process::Command::new(crate::common::release());
            keller.args([
                "exercise",
                kind,
                "--level",
                level,
                "--format",
                "json",
                "--seed",
                &seed.to_string(),
            ]);
            let output =
                keller.args(["--lang", lang].iter().filter(|_| !lang.is_empty())).output().unwrap();
            let set: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
            tasks.insert(set["task"].as_str().unwrap().split_once('\n').unwrap().1.to_owned());
            sizes.insert(set["solution"].as_str().unwrap().lines().count());
        }
        assert!(tasks.len() >= 98, "{kind} {lang} {level}: {}", tasks.len());
        assert!(
            10 * sizes.last().unwrap() <= 13 * sizes.first().unwrap(),
            "{kind} {lang} {level}: {sizes:?}"
        );
    }
}

fn own(extension: &'static str, text: &str) -> data::Set {
    let mut set = data::Set::default();
    (set.extension, set.task) = (extension, Some(text.into()));
    set
}

fn assert_points(task: &data::Set, answers: &[(&str, &str, f64)]) {
    for (answer, verdict, points) in answers {
        let mark = grade(task, answer);
        assert_eq!(
            (mark.verdict, mark.points),
            (*verdict, Some(*points)),
            "{answer}\n{}",
            mark.explanation
        );
    }
}

#[test]
fn each_slip_in_a_trace_costs_once_and_a_short_cut_costs_its_rows() {
    let task = own(
        "am0",
        "// --input '' --expect trace\nLIT 7; LIT 2; SUB; LIT 3; MUL; LIT 1; ADD; LIT 1; ADD; STORE 1;",
    );
    let rows = |stacks: &str, last: &str| {
        let rows = stacks.split(' ').zip(2..).map(|(dk, bz)| format!("({bz}, {dk}, [], ε, ε)\n"));
        String::from_iter(rows) + last
    };
    assert_points(
        &task,
        &[
            (&rows("7 2:7 5 3:5 15 1:15 16 1:16 17", "(11, ε, [1/17], ε, ε)"), "right", 10.0),
            (
                &rows("7 2:7 -5 3:-5 -15 1:-15 -14 1:-14 -13", "(11, ε, [1/-13], ε, ε)"),
                "wrong",
                9.0,
            ),
            (&rows("7 2:7 -5 3:-5 -2 1:-2 -1 1:-1 0", "(11, ε, [1/0], ε, ε)"), "wrong", 8.0),
            (
                &rows("7 2:7 5 3:5 15 1:15 16 1:16 17", "(11, ε, [1/17], ε, ε)")
                    .replace("(4, 5, [], ε, ε)\n", ""),
                "wrong",
                8.0,
            ),
            (&rows("7 2:7 5 3:5", ""), "wrong", 4.0),
            (&rows("7", "(11, ε, [1/17], ε, ε)"), "wrong", 1.0),
        ],
    );
}

#[test]
fn slips_in_code_and_in_its_addresses_are_named_with_their_rules() {
    let task = own(
        "c0",
        "// --expect tree --symbols 'x/(var,1)' --address 1.3\nwhile (x > 0) if (x > 5) x = x - 2; else x = x - 1;",
    );
    let right = "1.3.2: LOAD 1; LIT 0; GT; JMC 1.3; LOAD 1; LIT 5; GT; JMC 1.3.1; LOAD 1; LIT 2; SUB; STORE 1; JMP 1.3.1.3;
                 1.3.1: LOAD 1; LIT 1; SUB; STORE 1; 1.3.1.3: JMP 1.3.2; 1.3:";
    assert_points(
        &task,
        &[
            (right, "right", 10.0),
            (right.strip_suffix("1.3:").unwrap(), "wrong", 9.0),
            (&format!("Name: Bo\nMatrikelnummer: 1001\n{right}"), "right", 10.0),
            (&right.replace("GT", "GE"), "wrong", 9.0),
            (&right.replace(" 1.3", " 1.4").replacen("1.3", "1.4", 1), "wrong", 9.0),
            (
                &right.replace("GT", "GE").replace("LIT 2", "LIT 3").replace("1.3.2", "1.3.7"),
                "wrong",
                7.0,
            ),
            ("1.3.2: JMP 1.3.2", "wrong", 0.55),
        ],
    );
    let mark = grade(&task, &right.replace("LIT 5", "LIT 4"));
    let slip = &mark.slips[0];
    assert_eq!((&*slip.is, &*slip.should, slip.subject.as_deref()), ("LIT 4", "LIT 5", Some("5")));
    let form = "Adresse | Befehl\n---|---\n".to_owned()
        + &right.replace(';', "\n|").replace("| 1.3", "1.3").replace("|\n", "").replace(':', " |");
    assert_points(&task, &[(&form, "right", 10.0)]);
}

#[test]
fn a_forgotten_cell_costs_once_and_a_filled_sheet_counts() {
    let task =
        own("am0", "// --input '4' --expect trace\nREAD 1; LIT 1; STORE 2; LOAD 1; STORE 3;");
    let table = |first: &str| {
        format!(
            "```\n1: READ 1;\n```\nBZ|DK|HS|Inp|Out\n1|ε|[]|4|ε\n2||{first}|ε|\n3|1|||\n4|ε|[1/4, 2/1]||\n5|4|||\n6|ε|[1/4, 2/1, 3/4]||"
        )
    };
    assert_points(&task, &[(&table("[1/4]"), "right", 10.0), (&table(""), "wrong", 8.0)]);
}

#[test]
fn in_a_linear_listing_the_targets_are_the_work() {
    let task = own(
        "am0",
        "// --expect listing\nREAD 1; 1.1: LOAD 1; JMC 1.2; READ 1; JMP 1.1; 1.2: WRITE 1;",
    );
    let listing =
        |a, b| format!("1: READ 1; 2: LOAD 1; 3: JMC {a}; 4: READ 1; 5: JMP {b}; 6: WRITE 1;");
    assert_points(
        &task,
        &[
            (&listing(6, 2), "right", 10.0),
            (&listing(6, 1), "wrong", 5.0),
            (&listing(1, 1), "wrong", 0.0),
        ],
    );
}

#[test]
fn a_correction_must_name_the_place_and_change_nothing_else() {
    let task = own(
        "fun",
        "// --expect correction\nF(x) = x - 1\n// 1: LOAD 1;\n// 2: EXEC 1;\n// 3: EXEC +;\n// 4: RET;",
    );
    assert_points(
        &task,
        &[
            ("3: EXEC -", "right", 10.0),
            ("Befehl 3 ist falsch:\n3. exec -;\n4: RET", "right", 10.0),
            ("Zeile 3: EXEC + -> EXEC -", "right", 10.0),
            ("3: EXEC - statt EXEC +", "right", 10.0),
            ("3: das ist falsch", "unreadable", 0.0),
            ("3: EXEC *", "wrong", 5.0),
            ("3: EXEC +", "wrong", 0.0),
            ("2: EXEC 2\n3: EXEC -", "wrong", 0.0),
            ("4: RET", "wrong", 0.0),
            ("3", "unreadable", 0.0),
        ],
    );
}

#[test]
fn a_conversion_is_judged_by_its_behaviour() {
    let program = r#"int main() { int x1; scanf("%i", &x1); while (x1 > 4) x1 = x1 - 3; printf("%d", x1); return 0; }"#;
    let task = own("c0", &format!("// --expect conversion\n#include <stdio.h>\n{program}"));
    let h0 = |relation| {
        format!(
            "g x1 = if x1 {relation} 4 then g (x1 - 3) else x1\nmain = do x1 <- readLn\n  print (g x1)"
        )
    };
    assert_points(&task, &[(&h0(">"), "equivalent", 10.0), (program, "unreadable", 0.0)]);
    let mark = grade(&task, &h0(">="));
    assert!(
        mark.verdict == "wrong" && mark.points < Some(10.0) && mark.exposure.is_some(),
        "{mark:?}"
    );
}

#[test]
fn sets_and_tables_are_read_as_people_write_them() {
    let grammar = "S -> A B c\nA -> a | ε\nB -> b B | ε\n";
    let sets = |[s, a, b]: [&str; 3], of_a: &str| {
        format!(
            "FIRST(S) = {{{s}}}, Fi(A) = {{{a}}}\nfirst_1(B): {b}\nFOLLOW(S) = {{#}}\nFo(A) = {{{of_a}}}; follow(B) = {{'c'}}"
        )
    };
    assert_points(
        &own("bnf", &format!("# --expect first-follow\n{grammar}")),
        &[
            (&sets(["c, b, a", "a, eps", "b ε"], "b, c"), "right", 10.0),
            ("rule;nullable;first;follow\nS;no;a b c;$\nA;yes;a;b c\nB;yes;b;c", "right", 10.0),
            // Without ε in first(B), neither first(S) nor follow(A) gets c.
            (&sets(["a, b", "a, ε", "b"], "b"), "wrong", 8.33),
            (&sets(["a, b", "a, ε", "b, ε"], "b"), "wrong", 6.66),
            ("|first|follow\nS|ε|$\nA|ε|$\nB|ε|$", "wrong", 1.66),
            ("first(A) = {a, ε}", "wrong", 1.66),
        ],
    );
    let table = |a: &str| {
        format!(
            "| | $ | c | b | a |\n|-|-|-|-|-|\n| S | | 1 | ABc | S -> A B c |\n| A | {a} |\n| B | - | ε | (4) | |"
        )
    };
    assert_points(
        &own("bnf", &format!("# --expect ll1-table\n{grammar}")),
        &[
            (&table("| eps | 3 | a"), "right", 10.0),
            (&table("ε | ε | ε | a"), "wrong", 8.75),
            (&table("| ε | ε | a / ε"), "wrong", 8.75),
            (&table("| 5 | 5 | a"), "wrong", 7.5),
        ],
    );
}

#[test]
fn an_ll1_table_may_hold_dashes_marks_and_productions_that_look_alike() {
    let task = |rules: &str| own("bnf", &format!("# --expect ll1-table\n{rules}"));
    let table = |head: &str, row: &str| format!("| | {head} |\n| S | {row} |\n");
    let verdict = |rules, head, row| grade(&task(rules), &table(head, row)).verdict;
    assert_eq!(verdict("S -> - S | a ! | b", "- | a | ! | b", "- S | a ! | | b"), "right");
    assert_eq!(verdict("S -> - a | a", "- | a", "- a | - a"), "wrong");
    assert_eq!(verdict("S -> a b", "a | b", "a b | -"), "right");
    assert_eq!(verdict("S -> a b | a b", "a | b", "a b / a b ! | "), "right");
    assert_eq!(verdict("S -> a b | a b", "a | b", "a b | "), "wrong");
    assert_eq!(verdict("S -> a , a | a", "a | ,", "a , a / a | "), "right");
    assert_eq!(verdict("S -> a S | $", "a | $", "a S | $"), "right");
    assert_eq!(verdict("S -> $ S | ε", "$ | $", "$ S | ε"), "right");
    assert_eq!(verdict("S -> $ S | ε", "$", "$ S"), "wrong");
}
