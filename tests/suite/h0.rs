//! H0: its refusals, its code, its listings and its tasks. `convert.rs` has the conversions.

use keller::base::{Division, Limit, Limits};
use keller::lang::h0::H0;
use keller::{Compiler, Language, Machine, Outcome, Run, Source};

use crate::common::{Desk, assert_refusals, checked};

/// The output, which evaluator and machine must agree on.
fn output(h0: H0, text: &str, input: &[i64]) -> String {
    let (program, run) = (checked(&h0, text), || Run::new(input.to_vec()));
    let (evaluated, ran) = (h0.eval(&program, run()), h0.run(&program, run()));
    assert_eq!((evaluated.outcome, &evaluated.output), (ran.outcome, &ran.output), "{text}");
    if ran.outcome == Outcome::Halted { ran.output.trim().into() } else { ran.outcome.to_string() }
}

fn value(e: &str) -> String {
    output(H0::default(), &format!("f x1 = {e}\nmain = do print (f 7)"), &[])
}

fn words(text: &str) -> String {
    Vec::from_iter(text.split_whitespace()).join(" ")
}

#[test]
fn arithmetic_is_haskell_s() {
    for (e, expected) in [
        ("(-x1) `div` 2", "-4"),
        ("-x1 `div` 2", "-3"),
        ("(-x1) `mod` 2", "1"),
        ("x1 `mod` (-2)", "-1"),
        ("10 - x1 - 2", "1"),
        ("100 `div` x1 * 2", "28"),
        ("010", "10"),
        ("x1 ‘div‘ 2 + x1 ‘mod ‘ 4 + x1‘div‘7", "7"),
        ("x1 {- a {- b -} c -} + 1 --2", "8"),
        ("((if ((x1 /= 7)) then 1 else (2)))", "2"),
        ("9223372036854775807 + 1", "9223372036854775808"),
    ] {
        assert_eq!(value(e), expected, "{e}");
    }
    let mut h0 = H0::default();
    h0.division = Division::Truncate;
    assert_eq!(output(h0, "f x1 = x1 `div` 2 main = do print (f (-7))", &[]), "-3");
}

#[test]
fn arguments_are_strict_and_simultaneous() {
    let unused = "f x1 x2 = x1 main = do print (f 1 (1 `div` 0))";
    assert_eq!(output(H0::default(), unused, &[]), "stuck[division-by-zero]");
    let swap = "f x1 x2 = g x2 x1 g x1 x2 = x1 - x2
                main = do x1 <- readLn x2 <- readLn print (f x1 x2)";
    assert_eq!(output(H0::default(), swap, &[3, 10]), "7");
    assert_eq!(output(H0::default(), swap, &[3]), "stuck[input-exhausted]");
}

#[test]
fn a_call_takes_no_space() {
    let (h0, mut limits) = (H0::default(), Limits::default().with_steps(300_000));
    (limits.call_depth, limits.cells) = (2, 8);
    let program = checked(&h0, "f x1 = g (x1 + 1) g x1 = f x1 main = do print (f 0)");
    let run = || Run::without_input().with_limits(limits);
    assert_eq!(h0.eval(&program, run()).outcome, Outcome::Limit(Limit::Steps));
    assert_eq!(h0.run(&program, run()).outcome, Outcome::Limit(Limit::Steps));
}

#[test]
#[rustfmt::skip]
fn haskell_that_is_not_h0_is_refused_by_name() {
    assert_refusals(|source| H0::default().read(source), &[
        ("f x1 = x1 * §f (x1 - 1)", "not-a-tail-call", "f (x1 - 1) (x1 * x2)"),
        ("f x1 = f (x1 - 1) §* x1", "not-a-tail-call", "in a parameter"),
        ("f x1 = f x1 §- 1", "not-a-tail-call", "f (x1 - 1)"),
        ("f x1 = f (§f x1)", "not-a-tail-call", "argument"),
        ("f x1 = (§f x1) + 1", "not-a-tail-call", "expression"),
        ("f x1 x2 = f x1 §f x2", "not-a-tail-call", "argument"),
        ("f x1 = if §even x1 then 1 else 0", "not-a-tail-call", "expression"),
        ("f x1 = 1 + §if x1 > 0 then 1 else 2", "inner-if", "move it outwards"),
        ("f x1 = f (§if x1 > 0 then 1 else 2)", "inner-if", "argument"),
        ("f x1 = (§if x1 > 0 then 1 else 2) * 3", "inner-if", "expression"),
        ("f §n = n", "parameter-names", "`x1`, `x2`"),
        ("f x1 §acc = 1", "parameter-names", "`acc`"),
        ("f §x0 = 1", "parameter-names", "`x0`"),
        ("f §x2 x1 = 1", "parameter-names", "must be `x1`"),
        ("f x1 §x1 = 1", "parameter-names", "must be `x2`"),
        ("f x1 = x1 + §n", "parameter-names", "`n`"),
        ("f x1 = §n + 1", "parameter-names", "`n`"),
        ("f x1 = §n\ng x1 = 1", "parameter-names", "`n`"),
        ("f x1 x2 = f x1 §n\ng x1 = 1", "parameter-names", "`n`"),
        ("f x1 = 1 main = do §n <- readLn print (f n)", "parameter-names", "`n`"),
        ("f x1 = 1 main = do §x2 <- readLn print (f x2)", "parameter-names", "must be `x1`"),
        ("f §0 = 1", "unsupported", "patterns"),
        ("f x1 = 1\ng x1 §_ = 1", "unsupported", "patterns"),
        ("f x1 §| x1 > 0 = 1", "unsupported", "guards"),
        ("f x1 = §let y = 1 in y", "unsupported", "`let`"),
        ("f x1 = y §where y = 1", "unsupported", "`where`"),
        ("f x1 = §case x1 of", "unsupported", "`case`"),
        ("§c = 1", "unsupported", "without parameters"),
        ("f :: §Integer -> Int", "unsupported", "no type but `Int`"),
        ("f :: Int -> §Bool", "unsupported", "no type but `Int`"),
        ("f x1 = if x1 > 0 §&& x1 < 9 then 1 else 0", "logical-operator", "nest two"),
        ("f x1 = if (x1 > 0) §|| (x1 < 9) then 1 else 0", "logical-operator", "else if"),
        ("f x1 = if §not (x1 > 0) then 1 else 0", "logical-operator", "swap"),
        ("f x1 = §div x1 2", "operator-spelling", "x1 `div` 2"),
        ("f x1 = x1 §/ 2", "operator-spelling", "x1 `div` 2"),
        ("f x1 = x1 §% 2", "operator-spelling", "x1 `mod` 2"),
        ("f x1 = if x1 §!= 2 then 1 else 0", "operator-spelling", "`/=`"),
        ("f x1 = if x1 §= 2 then 1 else 0", "operator-spelling", "`==`"),
        ("f x1 x2 = f x1 §-1", "inner-sign", "f x1 (-1)"),
        ("f x1 = f §-1", "inner-sign", "f (-1)"),
        ("f x1 = x1 * §-2", "inner-sign", "x1 * (-2)"),
        ("f x1 = 1 main = do print §f 1", "print-argument", "print (f x1)"),
        ("f x1 = 1 main = do print §$ f 1", "print-argument", "print (f x1)"),
        ("f x1 = 1 main = do print (§1)", "print-argument", "one call"),
        ("f x1 = if x1 > 0 then 1§", "missing-else", "both branches"),
        ("f x1 = if x1 > 0 then f 1\n§g x1 = 2", "missing-else", "both branches"),
        ("f x1 = if x1 > 0 then 1\n§main = do print (f 1)", "missing-else", "both branches"),
        ("f x1 = if x1 §then 1 else 0", "missing-relation", "x1 /= 0"),
        ("f x1 = 1 main = do x1 <- readLn x1 §print (f x1)", "syntax", "takes no argument"),
        ("f x1 = 1 main §:: IO ()", "syntax", "no signature"),
        ("f x1 = 1 main = §print (f 1)", "syntax", "starts with `do`"),
        ("f x1 = 1 main = do print (f 1) §g x1 = 2", "syntax", "before `main`"),
        ("f x1 = §0x1", "bad-number", "decimal"),
        ("f x1 = 1 §{- {- -}", "open-comment", "never closed"),
    ]);
}

#[test]
#[rustfmt::skip]
fn the_context_conditions_hold() {
    assert_refusals(|source| H0::default().read(source), &[
        ("f x1 = §x2", "undeclared-name", "`x2`"),
        ("f x1 = if 1 < (§x99999999999999999999999) then 1 else 2", "undeclared-name", "`x9"),
        ("f x1 = 1 main = do print (f §x1)", "undeclared-name", "`x1`"),
        ("f x1 = if x1 > 0 then 1 else §g x1", "undeclared-name", "`g`"),
        ("f x1 = §f x1 x1", "wrong-arity", "takes 1 argument, but gets 2"),
        ("f x1 = 1 §f x1 = 2", "duplicate-name", "one equation"),
        ("§g :: Int -> Int f x1 = 1", "bad-signature", "f :: Int -> Int"),
        ("§f :: Int -> Int f x1 x2 = 1", "bad-signature", "f :: Int -> Int -> Int"),
    ]);
    let mut strict = H0::default();
    strict.strict = true;
    assert_refusals(|source| strict.read(source), &[
        ("§f :: Int -> Int f x1 = 1", "not-in-edition", "module Main where"),
        ("module Main where §f x1 = 1", "not-in-edition", "f :: Int -> Int"),
    ]);
}

#[test]
fn the_code_is_that_of_the_equations() {
    let text = "g x1 x2 = if x1 < 0 then if x2 == 0 then -x1 else h 4 else if x1 >= x2 then g x2 x1 else x2
                h x1 = x1 main = do x1 <- readLn print (g x1 5)";
    let code = Desk::new().piped(text, "compile - --lang hs --abstract");
    let expected = "READ 1; LOAD 1; LIT 5; STORE 2; STORE 1; JMP g;
        g: LOAD 1; LIT 0; LT; JMC g.3;
           LOAD 2; LIT 0; EQ; JMC g.1.3; LOAD 1; LIT -1; MUL; STORE 1; WRITE 1; JMP 0;
        g.1.3: LIT 4; STORE 1; JMP h;
        g.3: LOAD 1; LOAD 2; GE; JMC g.2.3; LOAD 2; LOAD 1; STORE 2; STORE 1; JMP g;
        g.2.3: LOAD 2; STORE 1; WRITE 1; JMP 0;
        h: LOAD 1; STORE 1; WRITE 1; JMP 0;";
    assert_eq!((words(&code.stdout), &*code.stderr), (words(expected), ""));
}

#[test]
fn listings_take_the_labels_of_functions() {
    let read = |text| H0::default().machine().read(&Source::new("", text));
    for (labelled, linear) in [
        ("JMP f.2.3; f.3: JMP f.3; f.2.3: JMP 0", "JMP 3; JMP 2; JMP 0"),
        ("go: JMP go'; go': JMP go''.3; go''.3 : JMP go", "JMP 2; JMP 3; JMP 1"),
        ("add: ADD JMP sub; sub, lt.3: SUB JMC add JMP lt.3", "ADD; JMP 3; SUB; JMC 1; JMP 3"),
        ("add jmp: jmp jmp add", "ADD; JMP 2; ADD"),
        ("7: f: LIT 1; JMC 7; JMP 0", "LIT 1; JMC 1; JMP 0"),
        ("LIT 1; 0: LIT 1; JMC 0; JMP f; f:", "LIT 1; LIT 1; JMC 2; JMP 5"),
    ] {
        assert_eq!(read(labelled), Ok(read(linear).unwrap()), "{labelled}");
    }
    assert_refusals(
        |source| H0::default().machine().read(source),
        &[
            ("JMP §ADD", "syntax", "found `ADD`"),
            ("f.3: §JMP f.2.3", "undefined-label", "`f.2.3`"),
            ("JMP §f.99999999999", "bad-number", "too large"),
        ],
    );
}

#[test]
fn a_fragment_is_translated_but_not_run() {
    let desk = Desk::new();
    desk.write("f.hs", "f x1 = if x1 > 0 then f (x1 - 1) else 9");
    for command in ["check", "derive", "fmt", "trace --from '(1, ε, [1/1], ε, ε)'"] {
        assert_eq!(desk.keller(&format!("{command} f.hs")).status, 0, "{command}");
    }
    for command in ["run", "eval", "trace", "convert --to c0"] {
        let output = desk.keller(&format!("{command} f.hs"));
        assert!(output.status == 1 && output.stderr.contains("missing-main"), "{output:?}");
    }
    let code = words(&desk.keller("compile f.hs --first 20").stdout);
    assert!(code.contains("23: JMC 29;") && code.contains("28: JMP 20;"), "{code}");
    assert!(code.ends_with("32: JMP 0;"), "{code}");
}

#[test]
fn a_fragment_is_graded_by_its_output_from_random_cells() {
    let desk = Desk::new();
    desk.write("t.h0", "f x1 x2 = if x1 > x2 then x1 `div` 2 else x2");
    let verdict = |answer: &str, more: &str| {
        desk.write("a.am0", answer).keller(&format!("grade t.h0 a.am0 {more}")).stdout
    };
    let right = "f: LOAD 1; LOAD 2; GT; JMC f.3; LOAD 1; LIT 2; DIV; STORE 1; WRITE 1; JMP 0;
                 f.3: LOAD 2; STORE 1; WRITE 1; JMP 0;";
    assert!(verdict(right, "--expect tree").starts_with("right"));
    assert!(verdict(right, "--first 30").starts_with("right"));
    assert!(verdict(&right.replace("f.3", "f.2"), "--expect tree").contains("f.2 should be f.3"));
    let short = right.replace("LOAD 2; STORE 1; WRITE 1;", "WRITE 2;");
    assert!(verdict(&short, "").starts_with("equivalent"), "{}", verdict(&short, ""));
    let wrong = verdict(&right.replace("LOAD 2; STORE 1;", ""), "");
    assert!(wrong.starts_with("wrong") && wrong.contains("from (1, ε, [1/"), "{wrong}");

    // This halves as floor does, and only if DIV and MOD floor.
    let even = "LOAD 1; LIT 1; SUB; LIT 2; DIV; LIT 1; ADD; LOAD 1; LIT 2; MOD; SUB;";
    let even = right.replace("LOAD 1; LIT 2; DIV;", even);
    assert!(verdict(&even, "").starts_with("equivalent"), "{}", verdict(&even, ""));
    assert!(verdict(&even, "--division truncate").starts_with("wrong"));
}

#[test]
fn compile_says_which_rounding_the_listing_needs() {
    let desk = Desk::new();
    desk.write("p.h0", "f x1 = x1 main = do print (f ((-7) `div` 2))");
    let compiled = desk.keller("compile p.h0");
    assert!(compiled.stderr.contains("`--division floor`"), "{compiled:?}");
    let run = |more| desk.piped(&compiled.stdout, &format!("run - --lang am0 {more}")).stdout;
    assert_eq!([run("--division floor"), run("")], ["-4\n", "-3\n"]);
    assert!(desk.keller("compile p.h0 --division truncate").stderr.contains("truncate"));
    let (h0, _) = keller::api::System::named("hs").unwrap();
    assert_eq!(h0.choices("division").unwrap(), ["floor", "truncate"]);
}

#[test]
fn the_first_line_is_a_haskell_comment() {
    let desk = Desk::new();
    let generated = desk.keller("generate h0 --seed 1").stdout;
    assert!(generated.starts_with("-- --input '"), "{generated}");
    assert_eq!(desk.piped(&generated, "check - --lang h0").status, 0);
    desk.write("p.h0", "-- --input '4'\nf x1 = x1 main = do x1 <- readLn print (f x1)");
    assert_eq!(desk.keller("difftest h0 --replay p.h0 --format json").json()["halted"], 1);
}

#[test]
fn the_layout_keeps_comments_and_obeys_haskell_s_rule() {
    let text =
        "-- top\nf::Int->Int f x1=(f(x1-1)) -- again\n{- in -} main=do x1<-readLn print(f x1)";
    let expected = "-- top\nf :: Int -> Int\nf x1 = f (x1 - 1) -- again\n\n{- in -}\n\
                    main = do x1 <- readLn\n          print (f x1)\n";
    assert_eq!(H0::default().format(&Source::new("", text)).unwrap(), expected);
}

#[test]
fn each_function_of_a_fragment_is_graded_at_its_label() {
    let desk = Desk::new();
    desk.write("t.h0", "f x1 = x1 + 1\ng x1 = x1 * 2");
    let [f, g] =
        ["LIT 1; ADD", "LIT 2; MUL"].map(|it| format!("LOAD 1; {it}; STORE 1; WRITE 1; JMP 0;"));
    for (answer, verdict) in [
        (format!("f: {f} g: {g}"), "right"),
        (format!("g: {g} f: {f}"), "right"),
        (format!("{f} {g}"), "right"),
        (format!("g: {f} f: {g}"), "wrong"),
        (format!("x: {f} {g}"), "wrong"),
        (format!("f: {f} {g} g:"), "wrong"),
        (format!("f: {f}"), "wrong"),
        (f, "wrong"),
    ] {
        desk.write("a.am0", &answer);
        assert!(desk.keller("grade t.h0 a.am0").stdout.starts_with(verdict), "{answer}");
    }
}
