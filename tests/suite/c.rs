//! What is particular to C and the CMa.

use keller::base::{Fault, Value};
use keller::difftest::Sample;
use keller::lang::c::C;
use keller::machine::cma::Cma;
use keller::{Compiler, Language, Machine, Outcome, Run, Source};

use crate::common::{Desk, assert_refusals, checked, checked_sample, holds};

/// The result of `main`, which must be the same from evaluator and machine in each edition.
fn result(text: &str) -> i64 {
    let both = |c: C| {
        let program = checked(&c, text);
        [c.run(&program, Run::new([8])).result, c.eval(&program, Run::new([8])).result]
    };
    let results: Vec<_> = crate::common::lenient::<C>().into_iter().flat_map(both).collect();
    let Some(Value::Int(first)) = &results[0] else { panic!("{text} has no result") };
    assert!(results.iter().all(|it| *it == results[0]), "{text}: {results:?}");
    first.to_i64().unwrap()
}

#[test]
fn sp_reaches_ep_but_never_passes_it() {
    fn property(sample: Sample<C>) {
        let (c, program) = (sample.language, checked_sample(&sample));
        let limits = keller::base::Limits::default().with_steps(20_000);
        let mut run = Run::new(sample.case.input.clone());
        if c.eval(&program, Run::new(sample.case.input.clone()).with_limits(limits)).outcome
            != Outcome::Halted
        {
            return;
        }
        let (cma, listing, mut touches) = (c.machine(), c.compile(&program), false);
        let mut state = cma.start(&mut run);
        while let Some(instruction) = cma.fetch(&listing, &state).unwrap() {
            cma.step(instruction, &mut state, &mut run).unwrap();
            assert!(state.sp <= state.ep, "after {instruction}, before {}", state.pc);
            touches |= state.sp == state.ep;
        }
        assert!(touches);
    }
    holds(300, property as fn(_));
}

#[test]
fn the_extensions_mean_what_they_do_in_c() {
    for (text, expected) in [
        ("int main() { int a[2][2] = {1, 2, 3}; return a[1][0] * 10 + a[1][1]; }", 30),
        (
            "struct p { int x, y; }; int main() { struct p a = {1, 2}, b[] = {a, 3}; return b[0].y + b[1].x + b[1].y + sizeof b; }",
            9,
        ),
        (
            "int a[3] = {4, 5, 6}, *p = &a[1] + 1, x, x = 2; int main() { return *p + 0[a] + x; }",
            12,
        ),
        ("int x; int f() { x = 10; return 1; } int main() { x += f(); return x; }", 11),
        (
            "int main() { int r = 0; for (int i = 0; i < 6; i++) switch (i) { int t; default: t = 100; r += t; case 1: r++; continue; case 4: break; } return r; }",
            405,
        ),
        (
            "#define N (1 + 2)\n#if defined(N) && !defined M\nint main() { return N * 0x10 + 010 + '\\n'; }\n#else\n$\n#endif",
            66,
        ),
        (
            "void *malloc(unsigned long size); int main() { int *p = malloc(1); scanf(\"%d\", p); return *p; }",
            8,
        ),
        ("int main() { int x; return scanf(\"%d\", &x) * 10 + scanf(\"%d\", &x); }", 9),
        (
            "void stop(int n) { if (n) stop(n - 1); exit(7); } int g; int main() { stop(3); return 1; }",
            7,
        ),
        ("int main() {\x0c return '\x0b'; }", 11),
        ("int main() { return (-2147483648 < 0) + (-7 >> 1) + -7 / 2 + -7 % 2; }", -7),
        ("int main() { int x = 1; // joined \\\n x = 2;\n return x; }", 1),
        ("int main() { return malloc(100000000) == NULL && !malloc(-1); }", 1),
        (
            "int sum(int n) { return n ? n % 2 + sum(n - 1) : 0; } int main() { return sum(100000); }",
            50_000,
        ),
    ] {
        assert_eq!(result(text), expected, "{text}");
    }
}

#[test]
fn each_kind_of_undefined_behaviour_is_named_with_its_place() {
    for (body, fault, place) in [
        ("int x = 2147483647; x++;", Fault::Overflow, "x++"),
        ("return 1 << 32;", Fault::Overflow, "1 << 32"),
        ("int m = -2147483648; return m / -1;", Fault::Overflow, "m / -1"),
        ("int a[2]; a[0] = 1; return a[1];", Fault::UnsetValue, "a[1]"),
        ("for (int i = 0; i < 2; i++) { int x; if (i) return x; x = 1; }", Fault::UnsetValue, "x"),
        ("int *p = 0; *p = 1;", Fault::NullPointer, "*p"),
        ("int (*f)() = 0; f();", Fault::NullPointer, "f()"),
        ("int *p = malloc(1); free(p); *p = 1;", Fault::DanglingPointer, "*p = 1"),
        ("int *p; { int x = 1; p = &x; } { int y = 2; return *p; }", Fault::DanglingPointer, "*p"),
        ("int a[2][2] = {0}; return a[0][2];", Fault::OutOfBounds, "a[0][2]"),
        ("int a[2]; int *p = a + 3;", Fault::OutOfBounds, "a + 3"),
        ("int x, y; return &x < &y;", Fault::OutOfBounds, "&x < &y"),
        ("int *p = malloc(1); free(p); free(p);", Fault::DoubleFree, "free(p)"),
        ("int *p = malloc(2); free(p + 1);", Fault::BadFree, "free(p + 1)"),
    ] {
        let text = format!("int main() {{ {body} }}");
        let report = C::default().eval(&checked(&C::default(), &text), Run::without_input());
        assert_eq!(
            (report.outcome, &text[report.place.unwrap().range()]),
            (Outcome::Stuck(fault), place),
            "{body}"
        );
    }
}

#[test]
fn unsupported_and_faulty_c_is_refused() {
    assert_refusals(
        |source| C::default().read(source),
        &[
            ("§long n;", "unsupported", "write `int`"),
            ("int f(§unsigned n);", "unsupported", "`unsigned`"),
            ("int main() { §double x; }", "unsupported", "hundredths"),
            ("int main() { return §sqrt(4); }", "unsupported", "floating point (`sqrt`)"),
            ("int main() { §FILE *f; }", "unsupported", "files"),
            ("int main() { §uint8_t b; }", "unsupported", "`uint8_t`"),
            ("int main() { fputs(\"\", §stderr); }", "unsupported", "write `stdout`"),
            ("int main() { int n = 2, a[§n]; }", "unsupported", "variable length"),
            ("int main(int n, char **v) { return §n; }", "unsupported", "command line"),
            ("int §static x;", "unsupported", "write it first"),
            ("int main() { int x; return *§(char *) &x; }", "unsupported", "no bytes"),
            ("int main() { int a[2]; memset(a, §1, 2); }", "unsupported", "write a loop"),
            ("int main() { puts(§\"a); }", "syntax", "no closing"),
            ("int main() { if (1); { } §else ; }", "syntax", "has no `if`"),
            ("int main(); §{ }", "syntax", "leave out"),
            ("int main() §{ if (1) { }", "syntax", "has no `}`"),
            ("#define N 5;\nint a[§N];", "syntax", "no `;`"),
            ("char c = §\"a\";", "type-mismatch", "`'a'`"),
            ("int main() { §Int x; }", "undeclared-name", "not a type"),
            ("int main() { goto §end; }", "undeclared-name", "no label"),
            ("int main() { a: §a: ; }", "duplicate-name", "twice"),
            ("int x; static int §x;", "duplicate-name", "without `static`"),
            ("typedef int t; int §t;", "duplicate-name", "twice"),
            ("enum { A = 2147483647, §B };", "bad-declaration", "beyond"),
            ("char s[2] = §\"abc\";", "bad-declaration", "longer"),
            ("int main() { int x; static int y = §x; }", "not-constant", "`static`"),
            ("int main() { int x; scanf(\"%d\", §x); }", "type-mismatch", "`&`"),
            ("int main() { char c; scanf(\"%d\", §&c); }", "type-mismatch", "pointer to char"),
            ("#define F(a, b) a\nint x = §F(1);", "wrong-arity", "2 arguments"),
            ("int main() { return §1.5; }", "unsupported", "floating"),
            ("int main() { return §2147483648; }", "unsupported", "beyond `int`"),
            ("int main() { printf(§\"%.2f\", 1); }", "unsupported", "`%.2f`"),
            ("int main() { printf(\"%s\", §1); }", "type-mismatch", "pointer to const char"),
            ("#define F(x) §#x", "unsupported", "`#`"),
            ("int main() { switch (1) { { §case 1: ; } } }", "unsupported", "directly"),
            ("int main() { const int x = 1; §x = 2; }", "not-a-variable", "`const`"),
            (
                "int main() { const int x = 1; int *p = §&x; }",
                "type-mismatch",
                "pointer to const int",
            ),
            ("int main() { int *p = §1; }", "type-mismatch", "but this is int"),
            ("int main() { void *p = §main; }", "type-mismatch", "function"),
            ("int main() { void *p = 0; §p + 1; }", "incomplete-type", "void"),
            ("int x, y = §x;", "not-constant", "constant"),
            ("int a[2] = {1, 2, §3};", "bad-declaration", "more initialisers"),
            ("int f(); int main() { int §f(int); }", "duplicate-name", "declared before"),
            ("int f(); int main() { §f(); }", "undeclared-name", "neither defined"),
            ("int main() { §printf(\"%d\"); }", "wrong-arity", "the format"),
            (
                "int main() { switch (1) { case 1: §case 2 - 1: ; } }",
                "misplaced-statement",
                "twice",
            ),
            ("int §a[100000][100000];", "too-large", "cells"),
        ],
    );
}

#[test]
fn strict_refuses_each_extension() {
    let mut strict = C::default();
    strict.strict = true;
    let program =
        |body| format!("struct s {{ int m; }} a, b; int main() {{ int x, *p; {body} return 0; }}");
    checked(&strict, &program("p = malloc(2); for (x = 0; x < 2; x = x + 1) p[x] = -a.m;"));
    for body in [
        "int y = 1;",
        "x = 1; int y;",
        "const int y;",
        "(int) x;",
        "sizeof x;",
        "(&a)->m;",
        "p + 1;",
        "a = b;",
        "x && x;",
        "x ? 1 : 2;",
        "x, x;",
        "do ; while (0);",
        "while (1) break;",
        "switch (x) { case 1: break; }",
        "x++;",
        "x += 1;",
        "x & 1;",
        "~x;",
        "0x1;",
        "'a';",
        "putchar(1);",
        "p = NULL;",
        "for (;;) ;",
        "char c;",
        "bool y;",
        "enum { A };",
        "typedef int t;",
        "static int y;",
        "struct s f();",
        "l: ;",
        "\"text\";",
        "abs(1);",
        "true;",
        "\n#pragma x\n",
    ] {
        let source = Source::new("", &program(body));
        assert!(C::default().read(&source).is_ok(), "{body}");
        assert_eq!(strict.read(&source).err().map(|it| it.code), Some("not-in-edition"), "{body}");
    }
}

#[test]
fn the_layout_keeps_directives_and_macros() {
    let text = "#include <stdio.h>\n#define N 1 + 2\nint main() {\n    return (N) * - -N;\n}\n";
    assert_eq!(C::default().format(&Source::new("", text)).unwrap(), text);
}

#[test]
fn a_faulty_listing_is_stuck_by_name() {
    for (listing, fault) in [
        ("loadc -1\nload", Fault::BadAddress),
        ("loadc 1\nstorea 16777216", Fault::BadAddress),
        ("loadc 16777215\nmove 2", Fault::BadAddress),
        ("enter 16777217", Fault::StackOverflow),
        ("alloc 4000000000", Fault::StackOverflow),
        ("loadc 1\nadd", Fault::StackUnderflow),
        ("pop", Fault::StackUnderflow),
        ("return", Fault::BrokenFrame),
        ("jump 5", Fault::BadJump),
        ("loadc -3\njumpi 0", Fault::BadJump),
        ("loadc 1\nloadc 0\nmod", Fault::DivisionByZero),
    ] {
        let code = Cma::default().read(&Source::new("", listing)).unwrap();
        assert_eq!(
            Cma::default().run(&code, Run::without_input()).0.outcome,
            Outcome::Stuck(fault),
            "{listing}"
        );
    }
}

#[test]
fn a_label_may_be_spelt_like_a_mnemonic() {
    let read = |text| Cma::default().read(&Source::new("", text)).unwrap();
    assert_eq!(
        read("LOADC add ; one\nadd:\n# two\nJumpz add // three\nhalt: pop 2"),
        read("0: loadc 1\n1: jumpz 1\n2: pop 2")
    );
}

#[test]
fn a_c0_program_saved_as_c_gets_a_note() {
    let desk = Desk::new();
    let output =
        desk.write("sum.c", crate::common::read("examples/sum.c0")).keller("run sum.c --input 3");
    assert!(output.stdout == "14" && output.stderr.contains("--lang c0"), "{output:?}");
}

#[test]
fn an_input_value_beyond_int_stays_on_the_tape() {
    let (c, input) = (C::default(), [1 << 31, 5].map(Value::from));
    let program = checked(&c, r#"int main() { int x; scanf("%d", &x); return x; }"#);
    for way in [C::run, C::eval] {
        let report = way(&c, &program, Run::new(input.clone()));
        assert_eq!(report.outcome, Outcome::Stuck(Fault::Overflow));
        assert_eq!(report.unread, input);
    }
}

#[test]
fn an_abbreviation_does_just_what_it_stands_for() {
    let desk = crate::common::Desk::new();
    let stack = |code: &str| {
        let listing = format!("loadc 8\nloadc 9\n{code}\nalloc 1\nhalt");
        desk.piped(&listing, "run - --lang cma --format json").json()["stack"].clone()
    };
    assert_eq!(stack("loada 2"), serde_json::json!([8, 9, 2, 0]));
    for (short, first, second) in [
        ("loada", "loadc", "load"),
        ("loadr", "loadrc", "load"),
        ("storea", "loadc", "store"),
        ("storer", "loadrc", "store"),
    ] {
        for q in 0..4 {
            assert_eq!(stack(&format!("{short} {q}")), stack(&format!("{first} {q}\n{second}")));
        }
    }
}
