//! No input crashes keller, hangs it or takes all memory (`docs/limits.md`).

use std::process::{Command, Stdio};

use keller::base::{Limit, Limits, Refusal, limits};
use keller::difftest::{Tested, compare};
use keller::ebnf::{Grammar, Notation, Recursion};
use keller::lang::{c::C, c0::C0, c1::C1, fun::Fun, h0::H0, pl0::Pl0};
use keller::render::{Derivation, Sheet};
use keller::{Compiler, Language, Machine, Outcome, Run, Source, teach};

use crate::common::{Desk, checked};
use crate::large::{Text, c0, flat, nested};

/// Takes a program through the whole library, and gives its output.
fn through_everything<L: Tested>(
    language: L,
    source: &Source,
    derives: bool,
) -> Result<String, Refusal> {
    let tree = language.parse(source)?;
    assert!(tree.clone() == tree && format!("{tree:?}").len() > 1);
    assert!(language.parse(&Source::new("", &language.format(source)?))? == tree);
    assert!(L::shrink(&tree).take(3).any(|simpler| simpler != tree) || L::size(&tree) <= 1);
    let program = language.check(tree)?;
    if derives {
        assert!(!Derivation::new(&language, source)?.rounds.is_empty());
        assert!(!Sheet::labelled(&language.machine(), &language.translate(&program)).cut);
    }
    assert_eq!(compare(&language, &program, &[]).difference(), None);
    let output = language.run(&program, Run::without_input()).output;
    assert_eq!(language.eval(&program, Run::without_input()).output, output);
    Ok(output)
}

fn run_listing<M: Machine>(machine: M, source: &Source) -> Result<String, Refusal> {
    Ok(machine.run(&machine.read(source)?, Run::without_input()).0.output)
}

fn in_the_library((_, extension, text): &Text, derives: bool) -> Result<String, Refusal> {
    let source = &Source::new("", text);
    match *extension {
        "c0" => {
            let (c0, output) = (C0::default(), through_everything(C0::default(), source, derives)?);
            assert!(teach::decompile(&c0, &c0.compile(&c0.read(source)?)).is_ok());
            Ok(output)
        }
        "c1" => through_everything(C1::default(), source, derives),
        "am1" => run_listing(C1::default().machine(), source),
        "h0" => through_everything(H0::default(), source, derives),
        "fun" => through_everything(Fun::default(), source, derives),
        "pl0" => through_everything(Pl0::default(), source, derives),
        "c" => through_everything(C::default(), source, derives),
        "am0" => run_listing(C0::default().machine(), source),
        "fm" => run_listing(Fun::default().machine(), source),
        "m0" => run_listing(Pl0::default().machine(), source),
        "cma" => run_listing(C::default().machine(), source),
        _ => {
            let grammar = Grammar::read(source, Notation::default())?;
            assert!(!grammar.analyse()?.is_ll1() && grammar.to_string().matches('[').count() > 400);
            let accepted =
                grammar.bnf(Recursion::Right)?.parse(&Source::new("", "a"))?.is_accepted();
            Ok(format!("{}\n", u8::from(accepted)))
        }
    }
}

/// On a thread of Rust's default size, whatever size the test harness is told to use.
fn on_a_small_thread(test: fn()) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn nesting_just_within_the_limit_works_on_a_small_thread() {
    on_a_small_thread(|| {
        for text in nested(limits::NESTING - 10) {
            // A derivation is quadratic here, so a few will do.
            let output = in_the_library(&text, text.0 == "parentheses");
            assert_eq!(output.as_deref(), Ok("1\n"), "{} in {}", text.0, text.1);
        }
    });
}

#[test]
fn deeper_nesting_is_refused_on_a_small_thread() {
    on_a_small_thread(|| {
        for text in nested(limits::NESTING + 1).into_iter().chain(nested(10_000)) {
            let refusal = in_the_library(&text, false).err().map(|refusal| refusal.code);
            assert_eq!(refusal, Some("too-deep"), "{} in {}", text.0, text.1);
        }
    });
}

#[test]
fn constructs_in_a_row_are_not_nesting() {
    let row = |piece: &str| piece.repeat(5 * limits::NESTING);
    let statement =
        "if (!x) ; while (~x ? 0 : 0) ; for (; x;) ; do ; while (x); switch (x) { case 1:; }";
    let procedures = (0..5 * limits::NESTING).map(|i| format!("PROCEDURE p{i}; WHILE 0 > 0 DO;"));
    for (extension, text) in [
        (
            "c",
            format!("int main() {{ int x = 0; {} x = 0{}; }}", row(statement), row(" + !x + ~x")),
        ),
        ("c0", c0("x", &row("while (0 > (1)) { x = 1; }"))),
        (
            "h0",
            (0..5 * limits::NESTING)
                .map(|i| format!("f{i} x1 = (if (1 > (x1)) then 1 else 2)"))
                .collect(),
        ),
        ("fun", format!("F() = tt{}", row(" and not (if tt then ff else tt)"))),
        ("pl0", format!("{} BEGIN {} END.", String::from_iter(procedures), row("BEGIN END;"))),
    ] {
        let source = Source::new("", &text);
        let refusal = match extension {
            "c" => C::default().read(&source).err(),
            "c0" => C0::default().read(&source).err(),
            "h0" => H0::default().read(&source).err(),
            "fun" => Fun::default().read(&source).err(),
            _ => Pl0::default().read(&source).err(),
        };
        assert_eq!(refusal, None, "{extension}");
    }
}

#[test]
fn indentation_ends_at_the_width_of_the_page() {
    let text = c0("x", &format!("{} x = 1; {}", "{".repeat(400), "}".repeat(400)));
    let formatted = C0::default().format(&Source::new("", &text)).unwrap();
    assert!(formatted.contains(&format!("\n{}x = 1;\n", " ".repeat(100))));
}

#[test]
fn long_programs_work_on_a_small_thread() {
    on_a_small_thread(|| {
        for (n, text) in flat(2000).into_iter().map(|text| (2000, text)).chain(
            flat(30_000).into_iter().filter(|text| text.0 == "sum").map(|text| (30_000, text)),
        ) {
            assert_eq!(
                in_the_library(&text, false),
                Ok(format!("{n}\n")),
                "{} in {}",
                text.0,
                text.1
            );
        }
    });
}

#[test]
fn endless_recursion_ends_on_a_small_thread() {
    fn outcome<L: Tested>(language: L, text: &str) -> Outcome {
        let mut limits = Limits::default();
        limits.call_depth = 20_000;
        let program = language.read(&Source::new("", text)).unwrap();
        language.eval(&program, Run::without_input().with_limits(limits)).outcome
    }
    on_a_small_thread(|| {
        let outcomes = [
            outcome(Fun::default(), "F() = 1 + F()"),
            outcome(Pl0::default(), "PROCEDURE p; CALL p; CALL p."),
            outcome(C::default(), "int main() { return 1 + main(); }"),
        ];
        assert_eq!(outcomes, [Outcome::Limit(Limit::CallDepth); 3]);
    });
}

/// The evaluator looks at the stack on every eighth level, so the empty blocks try each phase.
#[test]
fn deep_recursion_that_copies_structs_works_in_every_phase() {
    on_a_small_thread(|| {
        for blocks in 0..8 {
            let text = format!(
                "struct S {{ int a; int b; }} s[2], t;
                 void f(int n) {{ t = s[n % 2]; if (n) f(n - 1); }}
                 int main() {{ {} f(5000); }}",
                "{}".repeat(blocks)
            );
            let report = C::default().eval(&checked(&C::default(), &text), Run::without_input());
            assert_eq!(report.outcome, Outcome::Halted);
        }
    });
}

/// The optimised binary within 4 GiB and a minute: its status, its messages and the start of its output.
fn capped(desk: &Desk, arguments: &str) -> (Option<i32>, String, String) {
    let keller = crate::common::release();
    let script = format!("ulimit -v 4194304 && ulimit -t 60 && exec \"$0\" {arguments} > out");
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
