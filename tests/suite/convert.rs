//! `keller convert`, between C0 and H0.

use keller::difftest::{Campaign, Difference, Tested};
use keller::lang::h0::H0;

use crate::common::{Desk, Output};
use crate::large::{c0, flat, nested};

fn convert(text: &str, from: &str, more: &str) -> Output {
    let to = if from == "c0" { "h0" } else { "c0" };
    Desk::new().piped(text, &format!("convert - --lang {from} --to {to} {more}"))
}

/// The result on one line, without the lines that are signatures.
fn converted(text: &str, from: &str) -> String {
    let output = convert(text, from, "");
    assert_eq!(output.status, 0, "{}", output.stderr);
    let lines = output.stdout.lines().filter(|line| !line.contains("::"));
    Vec::from_iter(lines.flat_map(str::split_whitespace)).join(" ")
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "no `{part}` in {text}"));
}

const PRINT: &str = "printf(\"%d\", x1);";

#[test]
fn each_statement_becomes_a_function() {
    let statements = "scanf(\"%i\", &x1); while (x1 != 0) if (x1 > 5) x1 = (x1 / 2); else
        { x1 = +x1 - (1 * 1); } if (x1 < 0) x1 = -(x1 % 3);";
    let expected = "module Main where \
        f1 x1 = if x1 /= 0 then f11 x1 else f2 x1 \
        f11 x1 = if x1 > 5 then f111 x1 else f112 x1 \
        f111 x1 = f1 (x1 `div` 2) \
        f112 x1 = f1121 x1 \
        f1121 x1 = f1 (x1 - 1 * 1) \
        f2 x1 = if x1 < 0 then f21 x1 else f3 x1 \
        f21 x1 = f3 (-x1 `mod` 3) \
        f3 x1 = x1 \
        main = do x1 <- readLn print (f1 x1)";
    assert_eq!(converted(&c0("x1", &format!("{statements} {PRINT}")), "c0"), expected);
}

#[test]
fn names_are_joined_once_a_part_has_two_digits() {
    let names = |statements: String| converted(&c0("x1", &(statements + PRINT)), "c0");
    let (block, more) = ("{ x1 = 1; }", |n| "x1 = 2;".repeat(n));
    assert_has(&names(format!("{block}{}", more(7))), &["f11 x1 = f2 1", "f9 x1 = x1"]);
    assert_has(&names(format!("{block}{}", more(8))), &["f1_1 x1 = f2 1", "f10 x1 = x1"]);
    assert_has(&names(format!("{{{}}}", more(9))), &["f19 x1 = f2 2"]);
    assert_has(&names(format!("{{{}}}", more(10))), &["f1_10 x1 = f2 2"]);
}

#[test]
fn other_names_and_constants_are_replaced() {
    let text = "#include <stdio.h> int main() { const k = -5, l = 2; int a, b, c;
        scanf(\"%i\", &c); a = c * k + l; b = k; printf(\"%d\", b); return 0; }";
    let parts = ["f2 x1 (x1 * (-5) + 2) x3", "f3 x1 x2 (-5)", "f3 x1 x2 x3 = x3", "(f1 x1 0 0)"];
    assert_has(&converted(text, "c0"), &parts);
    let kept = c0("x3, x2, x1", "scanf(\"%i\", &x1); printf(\"%d\", x3);");
    assert_has(&converted(&kept, "c0"), &["f1 x1 x2 x3 = x3"]);
    let renamed = c0("x1, x2", &format!("scanf(\"%i\", &x2); {PRINT}"));
    assert_has(&converted(&renamed, "c0"), &["f1 x1 x2 = x2"]);
}

#[test]
fn what_is_not_in_the_form_is_refused_at_its_statement() {
    let read = "scanf(\"%i\", &x1);";
    for (before, at, after, words) in [
        (read, read, PRINT, "read twice"),
        ("x1 = 1;", read, PRINT, "comes after"),
        ("while (1 < 0) ", read, PRINT, "comes after"),
        (read, PRINT, PRINT, "not the program's last"),
        ("if (1 < 2) ", PRINT, "", "not the program's last"),
        (read, "x1 = 1;", "", "no `printf`"),
    ] {
        let text = c0("x1", &format!("{before}\n{at}{after}"));
        let error = &convert(&text, "c0", "--format json").json()["error"];
        assert!(error["code"] == "not-convertible" && error["line"] == 3, "{error}");
        assert!(error["column"] == 1 && error["message"].as_str().unwrap().contains(words));
    }
}

#[test]
fn one_loop_runs_the_functions() {
    let text = "f x1 x2 = if x1 /= 0 then f (x1 - 1) x2 else g x2 x1 x1
                g x1 x2 x3 = if x1 > x2 then g x1 (x2) x3 else x3 `mod` 2
                main = do x1 <- readLn print (f x1 4)";
    let expected = "#include <stdio.h> int main() { \
        int x1, x2, x3, function, flag, result, y1, y2, y3; \
        scanf(\"%i\", &x1); x2 = 4; function = 1; flag = 1; while (flag == 1) { \
        if (function == 1) { if (x1 != 0) { x1 = x1 - 1; } else { \
        y1 = x2; y2 = x1; y3 = x1; x1 = y1; x2 = y2; x3 = y3; function = 2; } } \
        else if (function == 2) { if (x1 > x2) { function = 2; } else { \
        result = x3 % 2; flag = 0; } } } printf(\"%d\", result); return 0; }";
    assert_eq!(converted(text, "h0"), expected);
    assert_has(&convert(text, "h0", "--edition bonn-2012").stdout, &["scanf(\"%d\""]);
}

#[test]
fn temporaries_are_declared_only_where_they_are_used() {
    let of = |call| converted(&format!("f x1 x2 x3 = {call} main = do print (f 1 2 3)"), "h0");
    assert_has(&of("f x2 x3 x3"), &["result; x1 = 1;", "{ x1 = x2; x2 = x3; }"]);
    assert_has(&of("f x1 x3 x2"), &["result, y2, y3;"]);
    let reads = "f x1 = x1 main = do x1 <- readLn x2 <- readLn print (f x2)";
    assert_has(&converted(reads, "h0"), &["int x1, x2, function"]);
}

#[test]
fn the_note_names_the_source_s_rounding() {
    let in_c0 = c0("x1", &format!("x1 = (0 - 7) / 2; {PRINT}"));
    let in_h0 = "f x1 = x1 `div` 2 main = do print (f (-7))";
    for (text, from, division, value) in
        [(&*in_c0, "c0", "truncate", "-3\n"), (in_h0, "h0", "floor", "-4\n")]
    {
        let output = convert(text, from, "--format json");
        let (json, option) = (output.json(), format!("--division {division}"));
        assert!(output.stderr.contains(&option) && json["note"].to_string().contains(&option));
        let run = format!("run - --lang {} {option}", json["extension"]);
        assert_eq!(Desk::new().piped(json["program"].as_str().unwrap(), &run).stdout, value);
    }
    assert_eq!(convert(&c0("x1", PRINT), "c0", "").stderr, "");
}

#[test]
fn other_directions_are_wrong_usage() {
    let desk = Desk::new();
    desk.write("p.am0", "READ 1;");
    for arguments in ["examples/sum.c0 --to c0", "examples/parity.fun --to h0", "p.am0 --to h0"] {
        let output = desk.keller(&format!("convert {arguments}"));
        assert!(output.status == 2 && output.stderr.contains("a .c0 file with --to h0"));
    }
}

#[test]
fn long_and_deep_programs_convert_or_are_refused() {
    let long = flat(300).into_iter().map(|text| (text, "300\n"));
    for ((shape, from, text), value) in long.chain(nested(400).into_iter().map(|it| (it, "1\n"))) {
        // That one has 90,000 arguments, which take long without optimisation.
        if matches!(from, "c0" | "h0") && (shape, from) != ("variables", "c0") {
            let json = convert(&text, from, "--format json").json();
            let program = json["program"].as_str().unwrap_or_else(|| panic!("{shape}: {json}"));
            let run = Desk::new().piped(program, &format!("eval - --lang {}", json["extension"]));
            assert_eq!(run.stdout, value, "{shape} in {from}");
        }
    }
    let text = |all: Vec<crate::large::Text>, name| all.into_iter().find(|it| (it.0, it.1) == name);
    let wide = convert(&text(flat(3000), ("variables", "c0")).unwrap().2, "c0", "");
    assert!(wide.stderr.starts_with("error[too-large]"), "{wide:?}");
    let deep = convert(&text(nested(495), ("ifs", "h0")).unwrap().2, "h0", "");
    assert!(deep.stderr.starts_with("error[too-deep]: in the C0 form"), "{deep:?}");
}

#[test]
fn a_campaign_converts_generated_c0_programs_too() {
    let h0 = H0::default();
    let mutant = h0.mutants().into_iter().find(|it| it.name == "if-without-else-always-runs");
    let found = mutant.unwrap().hunt(&h0, &Campaign::default()).unwrap().counterexample.unwrap();
    let remark = found.comparison.remark.unwrap();
    assert_eq!(found.difference, Difference::Conversion);
    assert!(remark.contains("only the seed") && remark.matches(';').count() < 10, "{remark}");
}
