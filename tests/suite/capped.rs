//! The release binary ends on huge and endless input, under a cap on memory (`docs/limits.md`).

use std::process::{Command, Stdio};

use crate::common::Desk;
use crate::large::{c0, flat, nested};

/// The optimised binary within 4 GiB and a minute: its status, its messages and the start of its output.
fn capped(desk: &Desk, arguments: &str) -> (Option<i32>, String, String) {
    capped_at(4 << 20, desk, arguments)
}

fn capped_at(kib: usize, desk: &Desk, arguments: &str) -> (Option<i32>, String, String) {
    let keller = crate::common::release();
    let script = format!("ulimit -v {kib} && ulimit -t 60 && exec \"$0\" {arguments} > out");
    let mut sh = Command::new("sh");
    let ended =
        sh.args(["-c", &script]).arg(keller).current_dir(desk.path("")).stdin(Stdio::null());
    let ended = ended.output().unwrap();
    let out = std::io::Read::take(std::fs::File::open(desk.path("out")).unwrap(), 40);
    let start = std::io::read_to_string(out).unwrap_or_default();
    (ended.status.code(), String::from_utf8_lossy(&ended.stderr).into(), start)
}

#[test]
#[ignore = "needs sh, and `cargo build --release` or KELLER_RELEASE"]
fn huge_nesting_is_refused_within_4_gib() {
    let desk = Desk::new();
    for (shape, extension, text) in nested(300_000) {
        let command = if extension == "ebnf" { "grammar analyse" } else { "run" };
        desk.write(&format!("p.{extension}"), text);
        let (status, message, _) = capped(&desk, &format!("{command} p.{extension}"));
        let is_refused = status == Some(1) && message.starts_with("error[too-deep]");
        assert!(is_refused, "{shape} in {extension}: {status:?} {message}");
    }
}

#[test]
#[ignore = "needs sh, and `cargo build --release` or KELLER_RELEASE"]
fn huge_programs_work_within_4_gib() {
    let desk = Desk::new();
    let sums = flat(300_000).into_iter().filter(|text| text.0 == "sum").map(|text| (300_000, text));
    let others =
        flat(200_000).into_iter().filter(|text| text.0 != "sum").map(|text| (200_000, text));
    for (n, (shape, extension, text)) in sums.chain(others) {
        desk.write(&format!("p.{extension}"), text);
        let is_source = keller::api::LANGUAGES.iter().any(|it| it.extension == extension);
        for command in ["run", "eval"].into_iter().take(1 + usize::from(is_source)) {
            let (status, message, output) = capped(&desk, &format!("{command} p.{extension}"));
            assert_eq!(
                (status, output),
                (Some(0), format!("{n}\n")),
                "{shape} in {extension}: {message}"
            );
        }
        if (shape, extension) == ("sum", "fun") {
            let (status, message, _) = capped(&desk, "derive p.fun");
            assert!(status == Some(4) && message.contains("output-size"), "{message}");
        }
    }
}

#[test]
#[ignore = "needs sh, and `cargo build --release` or KELLER_RELEASE"]
fn endless_programs_end_within_4_gib() {
    let (desk, wide) = (Desk::new(), "9".repeat(18));
    let printing = c0("x", &format!("x = {wide}; while (x > 0) printf(\"%d\", x);"));
    #[rustfmt::skip]
    let cases = [
        ("c0", &*c0("x", "x = 3; while (x > 0) x = x * x;"), "limit[integer-size]"),
        ("h0", "f x1 = f (x1 * x1) main = do print (f 3)", "limit[integer-size]"),
        ("fun", "M() = F(3) F(x) = F(x * x)", "limit[integer-size]"),
        ("pl0", "VAR x; BEGIN x := 3; WHILE x > 0 DO x := x * x END.", "limit[integer-size]"),
        ("am0", "LIT 1; JMP 1", "limit[memory]"),
        ("fm", "EXEC 1; JMP 1", "limit[memory]"),
        ("m0", "NOP\nLIT 1\nJMP 1", "limit[memory]"),
        ("cma", "A: loadc 1\njump A", "stuck[stack-overflow]"),
        ("fun", "F() = 1 + F()", "limit[call-depth]"),
        ("pl0", "PROCEDURE p; CALL p; CALL p.", "limit[call-depth]"),
        ("c", "int main() { return 1 + main(); }", "stuck[stack-overflow] limit[call-depth]"),
        ("c0", &printing, "limit[output-size]"),
        ("pl0", &format!("WHILE 1 > 0 DO WRITE {wide}."), "limit[output-size]"),
        ("c", &format!("int main() {{ for (;;) printf(\"{wide}\"); }}"), "limit[output-size]"),
        ("c", "int a[200000000]; int main() { a[1] = 1; }", "stuck[stack-overflow] limit[memory]"),
        ("c", "int a[2000000000][2000000000]; int main() {}", "error[too-large]"),
        ("am0", "LOAD 4000000000", "stuck[unset-value]"),
        ("am0", "LOAD 99999999999999999999", "error[bad-number]"),
        ("fm", "EXEC 1; CREATE(4000000000, 1); LOAD 1", "stuck[stack-underflow]"),
        ("c1", &crate::large::c1("void f() { f(); }", "f();"), "limit[memory] limit[call-depth]"),
        ("am1", "INIT 99999999999", "limit[memory]"),
        ("m0", "INT 2000000000", "limit[memory]"),
        ("cma", "alloc 2000000000", "stuck[stack-overflow]"),
    ];
    for (extension, text, endings) in cases {
        desk.write(&format!("p.{extension}"), text);
        let is_source = keller::api::LANGUAGES.iter().any(|it| it.extension == extension);
        let commands = ["run", "eval"].into_iter().take(1 + usize::from(is_source));
        for (command, ending) in commands.zip(endings.split(' ').cycle()) {
            let (status, message, _) = capped(&desk, &format!("{command} p.{extension}"));
            assert!(status.is_some() && message.contains(ending), "{command} {text}: {message}");
        }
    }
}

/// A million of the evaluator's calls would not fit.
#[test]
#[ignore = "needs sh, and `cargo build --release` or KELLER_RELEASE"]
fn a_second_opinion_on_endless_recursion_takes_little_memory() {
    let desk = Desk::new();
    desk.write("p.c", "int main() { return 1 + main(); }");
    let (status, message, _) = capped_at(1 << 20, &desk, "run p.c");
    assert!(status == Some(3) && message.starts_with("stuck[stack-overflow]"), "{message}");
}

/// Each case is a command, its status, and part of its messages or output.
fn assert_endings(desk: &Desk, cases: &[(&str, i32, &str)]) {
    for (command, should, words) in cases {
        let (status, message, _) = capped(desk, command);
        let output = std::fs::read_to_string(desk.path("out")).unwrap();
        let is_said = message.contains(words) || output.contains(words);
        assert!(status == Some(*should) && is_said, "{command}: {status:?} {message}{output:.200}");
    }
}

fn each(n: usize, piece: impl Fn(usize) -> String) -> String {
    (1..=n).map(piece).collect()
}

#[test]
#[ignore = "needs sh, and `cargo build --release` or KELLER_RELEASE"]
fn huge_answers_and_classes_end_within_4_gib() {
    let desk = Desk::new();
    let (wide, rows) = (" x".repeat(100_000), "9||||\n".repeat(100_000));
    desk.write("loop.am0", "// --expect trace\nLIT 1; JMP 1;")
        .write("wide.txt", format!("BZ DK HS Inp Out{wide}\n{}", "1\n".repeat(100_000)))
        .write(
            "blank.txt",
            format!("BZ|DK|HS|Inp|Out\n9|{}1|[]|ε|ε\n{rows}", "10000001:".repeat(9999)),
        )
        .write("g.bnf", each(600, |i| format!("A{i} -> t{i} A{} | eps\n", i + 1)) + "A601 -> z")
        .write(
            "table.txt",
            each(600, |i| format!("|t{i}"))
                + "|z|$\n"
                + &each(600, |i| format!("A{i}{}\n", "|1".repeat(600))),
        )
        .write("roster.csv", "name\n".to_owned() + &each(1_000_000, |i| format!("A{i}\n")));
    assert_endings(
        &desk,
        &[
            ("grade loop.am0 wide.txt", 1, "the right ones fill 32 MiB"),
            ("grade loop.am0 blank.txt", 1, "the right ones fill 32 MiB"),
            ("grade g.bnf table.txt --expect ll1-table", 1, "[A1, t2] is `1` and should be empty"),
            (
                "exercise trace --roster roster.csv --out week",
                2,
                "line 5002 there are more than 5000",
            ),
        ],
    );
    let grade = |names: String, status, words| {
        let files = Vec::from_iter(names.lines().map(|it| (it, &b""[..])));
        crate::class::zip(&desk, &files);
        assert_endings(&desk, &[("grade examples/sum.c0 all.zip --format csv", status, words)]);
    };
    grade(each(50_001, |i| format!("{i}/a\n")), 2, "more than 50000 files");
    grade(each(50, |i| format!("{}{i}\n", "a/".repeat(30_000))), 1, "\n50;;unreadable");
    // No letter of these names is fit for a file's.
    let name = |i| format!("{}/a\n", char::from_u32(0x20000 + i as u32).unwrap());
    grade(each(40_000, name), 1, ";student--40000.html;");
}

#[test]
#[ignore = "needs sh, and `cargo build --release` or KELLER_RELEASE"]
fn conversions_derivations_and_notations_end_within_4_gib() {
    let (desk, n) = (Desk::new(), 30_000);
    let deep = format!("{}\"a\"{}", "(".repeat(100_000), ")".repeat(100_000));
    let doubling = each(60, |i| format!("#define M{i} M{0} + M{0}\n", i - 1));
    desk.write("wide.c0", c0(&(each(n, |i| format!("x{i}, ")) + "x"), &"x = 1;".repeat(n)))
        .write("loop.c0", c0("x", "x = 1; while (x > 0) x = x + 1;"))
        .write("long.y", format!("%%\n{}", each(n, |i| format!("r{i} : 't{i}' r{} ;\n", i + 1))))
        .write("deep.g4", format!("grammar G; s : {} ;", deep.replace('"', "'")))
        .write("deep.atg", format!("COMPILER S\nPRODUCTIONS\nS = {deep} .\nEND S."))
        .write("deep.lark", format!("s: {deep}"))
        .write("deep.abnf", format!("s = {deep}"))
        .write("count.abnf", "s = 999(999(999\"a\"))")
        .write("cycle.bnf", each(30, |i| format!("A{i} -> A{0} a | A{0} b | c\n", i % 30 + 1)))
        .write("macros.c", doubling + "int main() { return M60; }")
        .write(
            "types.c",
            format!("typedef int t0;{}", each(n, |i| format!("typedef t{} *t{i};", i - 1)))
                + "int main() {}",
        )
        .write("idle.c", "int main() { int x; for (;;) scanf(\"%d\", &x); }");
    assert_endings(
        &desk,
        &[
            ("convert wide.c0 --to h0", 1, "error[too-large]"),
            ("eval loop.c0 --derivation", 4, "limit[derivation-size]"),
            ("grammar analyse long.y", 0, "r30000"),
            ("grammar table long.y", 1, "error[too-large]"),
            ("grammar analyse deep.g4", 1, "error[too-deep]"),
            ("grammar analyse deep.atg", 1, "error[too-deep]"),
            ("grammar analyse deep.lark", 1, "error[too-deep]"),
            ("grammar analyse deep.abnf", 1, "error[too-deep]"),
            ("grammar analyse count.abnf", 1, "error[too-large]"),
            ("grammar rewrite cycle.bnf", 1, "error[too-large]"),
            ("run macros.c", 1, "error[too-large]"),
            ("run types.c", 1, "error[too-deep]"),
            ("run idle.c", 4, "limit[idle-reads]"),
        ],
    );
}
