//! The command line's contract: streams, status, and files as people save them.

use std::io::{BufRead, BufReader, Write};

use serde_json::json;

use crate::common::{Desk, read};

#[test]
fn a_file_gives_the_same_result_however_it_is_saved() {
    let clean =
        read("examples/gcd.c0").replace("The greatest", "Größter").replace("a % b", "1 * a % b");
    let utf16 = |bytes: fn(u16) -> [u8; 2], bom| {
        format!("{bom}{clean}").encode_utf16().flat_map(bytes).collect()
    };
    let pasted = clean.replace("\"%i\"", "“%i”").replace("\"%d\"", "„%d“").replace("!=", "≠");
    let variants: [Vec<u8>; 10] = [
        format!("\u{feff}{clean}").into(),
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_be_bytes, "\u{feff}"),
        utf16(u16::to_le_bytes, ""),
        utf16(u16::to_be_bytes, ""),
        clean.chars().map(|c| c as u8).collect(),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        clean.replace("    ", "\t").trim_end().into(),
        pasted.replace('-', "−").replace('*', "∗").replace(' ', "\u{a0}").into(),
    ];
    let desk = Desk::new();
    let expected = desk.write("clean.c0", &clean).keller("fmt clean.c0");
    assert_eq!(expected.stdout, clean);
    for (index, bytes) in variants.iter().enumerate() {
        assert_eq!(
            desk.write("saved.C0", bytes).keller("fmt saved.C0"),
            expected,
            "variant {index}"
        );
    }
}

#[test]
fn a_stray_byte_does_not_spoil_the_rest_of_a_file() {
    let desk = Desk::new();
    desk.write("p.am0", ["LIT −1; LIT −2; # ".as_bytes(), b"\xe4"].concat());
    assert_eq!(desk.keller("compile p.am0").stdout, "1: LIT -1;\n2: LIT -2;\n");
}

#[test]
fn an_empty_file_is_no_program() {
    for lang in keller::api::LANGUAGES.iter().map(|it| it.extension) {
        assert_eq!(Desk::new().keller(&format!("check - --lang {lang}")).status, 1, "{lang}");
    }
}

#[test]
fn input_is_read_in_every_spelling() {
    let desk = Desk::new();
    for command in ["run", "eval"] {
        for input in ["--input '-12 18'", "--input -12,18", "--input=−12:18"] {
            assert_eq!(desk.keller(&format!("{command} examples/gcd.c0 {input}")).stdout, "6\n");
        }
        assert_eq!(
            desk.piped("\u{feff}12\r\n\n18", &format!("{command} examples/gcd.c0")).stdout,
            "6\n"
        );
        for input in ["ε", "''"] {
            assert_eq!(
                desk.piped("1 2", &format!("{command} examples/gcd.c0 --input {input}")).status,
                3
            );
        }
        assert_eq!(desk.piped("12 x", &format!("{command} examples/gcd.c0")).status, 2);
    }
    let trace = desk.piped("12\n18\n", "trace examples/gcd.c0 --format tuples");
    assert!(trace.stdout.starts_with("(1, ε, [], 12:18, ε)\n"), "{trace:?}");
}

#[test]
fn output_comes_before_the_next_input_is_asked_for() {
    let desk = Desk::new();
    let mut child =
        desk.write("echo.am0", "READ 1; WRITE 1; JMP 1").command("run echo.am0").spawn().unwrap();
    let (mut stdin, mut lines) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for value in ["3", "-4"] {
        writeln!(stdin, "{value}").unwrap();
        assert_eq!(lines.next().unwrap().unwrap(), value);
    }
    drop(stdin);
    assert_eq!(child.wait().unwrap().code(), Some(3));
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let desk = Desk::new();
    let mut child = desk
        .write("yes.am0", "LIT 1; STORE 1; WRITE 1; JMP 3")
        .command("run yes.am0")
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn wrong_usage_has_status_2_and_says_why() {
    let desk = Desk::new();
    desk.write("late.am0", "3: JMP 4;").write("notes.txt", "");
    for (arguments, words) in [
        ("run missing.c0", "cannot read missing.c0"),
        ("run notes.txt", "--lang"),
        ("check examples/expressions.ebnf", "keller grammar"),
        ("run late.am0 --variables", "--variables is for"),
        ("trace examples/sum.c0 --changes --format json", "--changes is for"),
        ("difftest c0 --lenient", "--compiler"),
        ("run examples/sum.c0 --input 1x", "`1x` is not an integer"),
        ("run examples/sum.c0 --input tt", "`tt` is not an integer"),
        ("run examples/sum.c0 --edition wirth", "dresden-2007, bonn-2012, vogler"),
        ("run late.am0", "--from"),
        ("compile late.am0 --first 1", "labels"),
        ("compile examples/sum.c0 --first 4294967290", "32 bits"),
        ("trace late.am0 --from '(3, ε)'", "(BZ, DK, HS, Inp, Out)"),
        ("eval late.am0", "source program"),
        ("difftest c0 --shard 0/2", "K from 1"),
        ("difftest c0 --compiler no-such-compiler", "cannot start `no-such-compiler`"),
        ("difftest c0 --cc gcc --division floor", "C compiler"),
    ] {
        let output = desk.keller(arguments);
        assert!(output.status == 2 && output.stderr.contains(words), "{arguments}: {output:?}");
    }
}

#[test]
fn json_reports_a_stuck_run_with_its_output() {
    let output =
        Desk::new().piped("LIT 5\nSTORE 1\nWRITE 1\nADD", "run - --lang am0 --format json");
    let expected = json!({
        "outcome": "stuck", "reason": "stack-underflow", "line": 4, "column": 1, "steps": 3,
        "message": "the stack holds too few values",
        "output": "5\n", "variables": {}, "unread": "", "result": null, "stack": null,
    });
    assert_eq!((output.status, output.json()), (3, expected));
}

#[test]
fn bad_standard_input_is_wrong_usage_and_keeps_the_output_so_far() {
    let desk = Desk::new();
    desk.write("p.am0", "LIT 5; STORE 1; WRITE 1; READ 1");
    for input in ["x", "tt"] {
        let output = desk.piped(input, "run p.am0 --format json");
        let json = output.json();
        assert_eq!(
            (output.status, &json["error"]["code"], &json["output"]),
            (2, &json!("bad-input"), &json!("5\n"))
        );
    }
}

#[test]
fn an_exercise_s_own_files_are_graded_right() {
    let desk = Desk::new();
    let part = |part| desk.keller(&format!("exercise trace --seed 3 --only {part}")).stdout;
    desk.write("task.am0", part("task")).write("answer.trace", part("solution"));
    assert_eq!(desk.keller("grade task.am0 answer.trace").status, 0);
    assert_eq!(
        desk.keller("exercise trace --only task --format json").json()["solution"],
        json!(null)
    );
}

#[test]
fn check_goes_through_all_files() {
    let desk = Desk::new();
    let output =
        desk.write("bad.am0", "\n  LAOD 1").keller("check bad.am0 examples/sum.c0 --format json");
    let json = output.json();
    assert_eq!(
        (output.status, &json[0]["error"]["column"], &json[1]["error"]),
        (1, &json!(3), &json!(null))
    );
    assert!(output.stderr.contains("bad.am0:2:3"));
}

#[test]
fn completions_and_man_pages_know_the_commands_and_their_options() {
    let desk = Desk::new();
    for shell in ["bash", "zsh", "fish"] {
        let script = desk.keller(&format!("completions {shell}")).stdout;
        assert!(["difftest", "max-steps", "bonn-2012"].iter().all(|it| script.contains(it)));
    }
    assert!(desk.keller("man").stdout.contains(".TH keller 1"));
    assert_eq!(desk.keller("man --into man1").status, 0);
    let page = |name| std::fs::read_to_string(desk.path("man1").join(name)).unwrap();
    assert!(
        page("keller-run.1").contains(r"max\-steps")
            && page("keller-grammar-bnf.1").contains("recursion")
    );
}

#[test]
fn json_has_integers_as_numbers_while_every_reader_keeps_them_exact() {
    let program = "VAR a, b; BEGIN a := -9007199254740991; b := 9007199254740993 END.";
    let json = Desk::new().piped(program, "run - --lang pl0 --format json").json();
    assert_eq!(
        json["variables"],
        json!({ "a": -9_007_199_254_740_991_i64, "b": "9007199254740993" })
    );
}

#[test]
fn each_command_s_help_has_an_example() {
    let desk = Desk::new();
    let help = desk.keller("--help").stdout;
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let commands: Vec<_> = listed
        .filter_map(|line| line[2..].split(' ').next())
        .filter(|it| !matches!(*it, "" | "help"))
        .collect();
    assert!(commands.len() >= 10);
    for command in commands {
        assert!(
            desk.keller(&format!("{command} --help"))
                .stdout
                .contains(&format!("  keller {command} ")),
            "{command}"
        );
    }
}

#[test]
fn a_state_with_stale_links_above_its_top_prints_as_it_reads() {
    let desk = Desk::new();
    desk.write("p.m0", "CAL 0,4\nINT 4\nREAD\nSTO 0,1\nINT 4\nWRITE\nRET");
    desk.write("p.cma", "enter 6\nmark\ncall\nload\nprint \"d\"\nreturn");
    for file in ["p.m0", "p.cma"] {
        let trace = desk.keller(&format!("trace {file} --input 3,-7 --steps 20 --format tuples"));
        assert!(trace.stdout.lines().count() > 5, "{trace:?}");
        for state in trace.stdout.lines() {
            let again = format!("trace {file} --from '{state}' --steps 0 --format tuples");
            assert_eq!(desk.keller(&again).stdout.trim_end(), state);
        }
    }
}
