//! Listings, traces and programs as slides, spreadsheets and web forms deliver them.

use keller::lang::pl0::Pl0;
use keller::machine::{am0::Am0, m0::M0};
use keller::render::{Sheet, text};
use keller::{Compiler, Language, Machine, Run, Source};

use crate::common::{Desk, seed};

fn source(text: &str) -> Source {
    Source::new("", text)
}

/// Each way to paste the code of a generated program gives that code.
fn pasted_listings_keep_their_meaning<L: Language>() {
    for index in 0..8 {
        let language = L::default();
        let program = language.generate_seeded(seed(), index, &Default::default()).program;
        let (machine, program) = (language.machine(), language.check(program).unwrap());
        let plain = text::listing(&Sheet::labelled(&machine, &language.translate(&program)));
        let lines = Vec::from_iter(plain.lines());
        let width = lines.iter().map(|it| it.chars().count()).max().unwrap() + 4;
        let (left, right) = lines.split_at(lines.len().div_ceil(2));
        let beside =
            |(at, line): (usize, &&str)| format!("{line:width$}{}\n", right.get(at).unwrap_or(&""));
        for pasted in [
            left.iter().enumerate().map(beside).collect(),
            format!("Here's my code:\n```text\n{plain}```\nIt isn't tested /* yet"),
            format!("Übung 4, Aufgabe 2: add and load\nb)\n{plain}"),
            format!("= {plain}"),
        ] {
            assert_eq!(machine.read(&source(&pasted)), machine.read(&source(&plain)), "{pasted}");
        }
    }
}

macro_rules! for_each_language {
    ($($module:ident: $language:ty,)+) => {$(
        #[test]
        fn $module() {
            pasted_listings_keep_their_meaning::<$language>();
        }
    )+};
}
keller::each_language!(for_each_language);

#[test]
fn only_a_gap_in_every_line_makes_columns() {
    let read = |text: &str| Am0::default().read(&source(text)).map_err(|it| it.code);
    let across = read("LIT 1; LIT 2; LIT 3; LIT 4; LIT 5; LIT 6;");
    for text in [
        "LIT 1;     LIT 2;     LIT 3;     LIT 4;     LIT 5;     LIT 6;",
        "LIT 1;     LIT 2;     LIT 3;\nLIT 4;     LIT 5;     LIT 6;",
        "LIT 1;  LIT 2;\nLIT 3;  LIT 4;\nLIT 5;  LIT 6;",
        "a:      LIT 1; LIT 2;\n        LIT 3; LIT 4;\nb:      LIT 5; LIT 6;",
        "LIT     1; LIT 2;\nLIT     3; LIT 4;\nLIT     5; LIT 6;",
        "LIT 1;    LIT 4;\nLIT 2;    LIT 5;\nLIT 3;    LIT 6;",
        "LIT 1;\t\tLIT 4;\nLIT 2;\t\tLIT 5;\nLIT 3;\t\tLIT 6;",
        "1: LIT 1;    2: LIT 2;\n3: LIT 3;    4: LIT 4;\n5: LIT 5;    6: LIT 6;",
    ] {
        assert_eq!(read(text), across, "{text}");
    }
    assert_eq!(read("LIT 1; LIT 2;    LIT 5;\nLIT 3; LIT 4;    LIT 6;"), Err("unclear-order"));
}

#[test]
fn a_mistake_is_never_dropped_as_a_title_or_a_label() {
    let read = |text: &str| Am0::default().read(&source(text)).map_err(|it| it.code);
    for first in ["REED 1", "REED 1;", "JUMP end", "start: REED x"] {
        assert!(read(&format!("{first}\nend: LIT 1")).is_err(), "{first}");
    }
    assert!(read("1: get the input\n2: LIT 1").is_err());
    assert_eq!(read("task: LIT 1; JMP task"), read("LIT 1; JMP 1"));
    assert_eq!(read("JMP f .2\nLIT 1;\nLIT 2;  ← f.2"), read("JMP 3; LIT 1; LIT 2"));
    assert_eq!(read("JMP 1.1\nLIT 1;\nLIT 2;  <- 1.1"), read("JMP 3; LIT 1; LIT 2"));
    assert!(read("JMP 1.1\nLIT 1; LIT 2;  <- 1.1").is_err());
    assert!(read("```\nLIT 1\n```\nor\n```\nLIT 2\n```").is_err());
    assert_eq!(read("/*\n```\nLIT 2\n```\n*/ 𝐿𝐼𝑇 𝟏"), read("LIT 1"));
}

#[test]
fn a_missing_operand_is_told_with_the_form_of_its_instruction() {
    for text in ["LOD 3", "LOD 3\nRET"] {
        assert_eq!(
            M0::default().read(&source(text)).unwrap_err().help.as_deref(),
            Some("write `LOD l,a`")
        );
    }
}

const TASK: &str = "READ 1; READ 2; LOAD 2; LOAD 1;";
const ROWS: [[&str; 5]; 5] = [
    ["1", "ε", "[]", "6:2", "ε"],
    ["2", "", "[1/6]", "2", ""],
    ["3", "", "[1/6, 2/2]", "ε", ""],
    ["4", "2", "", "", ""],
    ["5", "6:2", "", "", ""],
];

fn grade(task: &str, answer: impl AsRef<[u8]>) -> String {
    let desk = Desk::new();
    desk.write("t.am0", TASK);
    desk.write("answer.csv", answer);
    desk.keller(&format!("grade {task} answer.csv")).stdout
}

fn table(header: [&str; 5], line: impl Fn([&str; 5]) -> String) -> String {
    [header].into_iter().chain(ROWS).map(|row| line(row) + "\r\n").collect()
}

#[test]
fn a_trace_is_judged_alike_in_every_form() {
    let (task, header) = ("t.am0 --expect trace --input '6∶2'", ["BZ", "DK", "HS", "Inp", "Out"]);
    let german =
        ["Befehlszähler", "Datenkeller (DK)", "Hauptspeicher", "Eingabeband", "Ausgabeband"];
    let quoted = |row: [&str; 5]| row.map(|it| format!("\"{it}\""));
    let tuples = [
        "(1, ε, [], 6:2, ε)",
        "(2, ε, [1/6], 2, ε)",
        "(3, ε, [1/6, 2/2], ε, ε)",
        "(4, 2, [1/6, 2/2], ε, ε)",
        "(5, 6:2, [1/6, 2/2], ε, ε)",
    ];
    let [a, b, c, d, e] = tuples;
    for answer in [
        table(header, |row| row.join(",")),
        table(header, |row| quoted(row).join(",")),
        table(german, |row| quoted(row).join(";")),
        table(header, |row| row.join(";")).replace('ε', "?"),
        table(header, |row| row.join("\t")).replace('ε', "𝜀").replace(':', " ∶ "),
        table(header, |row| row.map(|it| format!("{it:13}")).concat()),
        table(header, |row| row.map(|it| format!("{it:>13}")).concat()),
        format!(
            "<table>{}</table>",
            table(header, |row| format!(
                "<tr>{}</tr>",
                row.map(|it| format!("<td><p>{it}</p></td>")).concat()
            ))
        )
        .replace('ε', "&epsilon;"),
        format!("BZ, DK, HS, Inp, Out\n{a} ⊢ {b} ⊢ {c}\n⊢ {d} ⊢ {e}\n  (5)\n"),
        format!("{a}     {d}\n{b}     {e}\n{c}"),
    ] {
        assert!(
            grade(task, &answer).starts_with("right: all 5 rows"),
            "{answer}{}",
            grade(task, &answer)
        );
        assert!(grade(task, answer.replace("2/2", "2/3")).starts_with("wrong"), "{answer}");
    }
    let times = table(header, |row| row.join(";")).replace("6:2", "06:02:00");
    assert!(grade(task, times).starts_with("unreadable: line 2: a spreadsheet has made a time"));
    let twice = table(header, |row| [row, row].concat().join("|"));
    assert!(grade(task, twice).starts_with("unreadable: the table has two columns BZ"));
}

#[test]
fn a_listing_may_come_from_a_spreadsheet_or_a_web_form() {
    for (task, unwritten) in [
        ("examples/gcd.c0", "JMC"),
        ("examples/swap.c1", "JMC"),
        ("examples/scopes.pl0", "LOD"),
        ("examples/sort.c", "jumpz"),
    ] {
        let code = Desk::new().keller(&format!("compile {task}")).stdout;
        let rows = |row: &dyn Fn(&str, &str) -> String| {
            let cells = code.lines().map(|line| line.trim().split_once([':', ' ']).unwrap());
            String::from_iter(cells.map(|(n, it)| row(n, it.trim_matches([' ', ';'])) + "\n"))
        };
        let cell = |it: &str| format!("\"{}\"", it.replace('"', "\"\""));
        for answer in [
            rows(&|n, it| format!("{n};{}", cell(it))),
            format!("Nr.,Befehl\n{}", rows(&|n, it| format!("{},{}", cell(n), cell(it)))),
            format!("<p>{}</p>", rows(&|n, it| format!("{n}:&nbsp;{it}<br />"))),
        ] {
            assert!(grade(task, &answer).starts_with("right"), "{answer}{}", grade(task, &answer));
            assert!(!grade(task, answer.replacen(unwritten, "", 1)).starts_with("right"));
        }
    }
}

#[test]
fn a_folder_stands_for_its_one_file() {
    let desk = Desk::new();
    ["one", "none", "two"].iter().for_each(|it| std::fs::create_dir(desk.path(it)).unwrap());
    let code = desk.keller("compile examples/sum.c0").stdout;
    for file in ["one/a.am0", "one/.hidden", "two/a.am0", "two/b.am0"] {
        desk.write(file, &code);
    }
    let marks = desk.keller("grade examples/sum.c0 one none two --format json").json();
    assert_eq!(
        [0, 1, 2].map(|at| marks[at]["verdict"].clone()),
        ["right", "unreadable", "unreadable"]
    );
}

#[test]
fn a_program_may_have_a_fence_or_line_numbers() {
    let desk = Desk::new();
    for file in ["sum.c0", "swap.c1", "parity.fun", "scopes.pl0", "sort.c"] {
        let (plain, code) = (
            desk.keller(&format!("fmt examples/{file}")).stdout,
            desk.keller(&format!("compile examples/{file}")).stdout,
        );
        let lines = plain.lines().filter(|line| !line.trim_start().starts_with(['/', '(', '{']));
        let numbered = |step: usize| {
            String::from_iter(
                lines.clone().enumerate().map(|(n, line)| format!("{:2} {line}\n", 1 + step * n)),
            )
        };
        for (pasted, fits) in
            [(format!("```c\n{plain}```\n"), true), (numbered(1), true), (numbered(10), false)]
        {
            desk.write(file, &pasted);
            assert_eq!(desk.keller(&format!("compile {file}")).stdout == code, fits, "{pasted}");
        }
    }
    // These numbers are operands.
    assert_eq!(
        desk.piped("1 +\n2 +\n3", "compile - --lang c0 --symbols x/1").stdout.lines().count(),
        5
    );
}

#[test]
fn a_symbol_table_may_have_its_name_before_it() {
    let compile =
        |table| Desk::new().piped("x = y;", &format!("compile - --lang c0 --symbols '{table}'"));
    for table in [
        "tab = [x/(var,1), y/(var,2)]",
        "tab0[x/(var,1)][y/(var,2)]",
        "tab_{1} = {x/1, y/2}",
        "tab = x/1, y/2",
    ] {
        assert_eq!(compile(table).stdout, "1: LOAD 2;\n2: STORE 1;\n", "{table}");
    }
    assert_eq!(compile("x/1, y/2, a-b/3").status, 2);
}

#[test]
fn a_fragment_and_a_program_are_told_apart_by_name() {
    let desk = Desk::new();
    assert!(desk.piped("x = 1;", "check - --lang c0").stderr.contains("`--symbols`"));
    assert!(
        desk.keller("compile examples/sum.c0 --symbols x/1").stderr.contains("is for fragments")
    );
}

#[test]
fn only_bonn_reads_a_negative_number_as_one_literal() {
    let desk = Desk::new();
    desk.write("t.c0", "x = -3 * x - 1;");
    desk.write("right.am0", "LIT -3; LOAD 1; MUL; LIT 1; SUB; STORE 1;");
    desk.write("wrong.am0", "LIT -3; LOAD 1; MUL; LIT -1; SUB; STORE 1;");
    let grade = |arguments| desk.keller(&format!("grade t.c0 --symbols x/1 {arguments}")).stdout;
    assert!(grade("right.am0 --edition bonn-2012").starts_with("right"));
    assert!(grade("wrong.am0 --edition bonn-2012").starts_with("wrong"));
    assert!(grade("right.am0").starts_with("equivalent"));
}

#[test]
fn more_spellings_of_pl0_change_no_plain_program() {
    let mut strict = Pl0::default();
    strict.strict = true;
    for (text, output) in [
        ("VAR a; # it's {\nBEGIN a := 2; # IF\nIF a # 1 THEN # ODD a\nWRITE a END.", "2\n"),
        ("VAR a; IF # first\n(a + 1) #a THEN IF ODD 1 # 2\nTHEN WRITE 3.", "3\n"),
        ("CONST k = 1; int a, b; WRITE a + k.", "1\n"),
        ("VAR a; BEGIN readln(a); WRITE a END.", "9\n"),
        ("PROCEDURE p(); WRITE 4; CALL p.", "4\n"),
        ("PROCEDURE p; WRITE 4; CALL p ( ).", "4\n"),
    ] {
        let program = Pl0::default().read(&source(text)).expect(text);
        assert_eq!(Pl0::default().run(&program, Run::new([9])).output, output, "{text}");
        assert_eq!(strict.read(&source(text)).unwrap_err().code, "not-in-edition", "{text}");
    }
    let plain = "VAR int, readln; BEGIN int := 1; readln := 2; IF int # readln THEN WRITE int END.";
    assert_eq!(strict.run(&strict.read(&source(plain)).unwrap(), Run::new([9])).output, "1\n");
}
