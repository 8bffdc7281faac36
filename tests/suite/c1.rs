//! C1 and AM1, beyond the spec's examples.

use keller::base::Fault;
use keller::lang::c1::C1;
use keller::machine::am1::Am1;
use keller::{Compiler, Language, Machine, Outcome, Run, Source};

use crate::common::Desk;

fn program(text: &str) -> Source {
    Source::new("p.c1", &format!("#include <stdio.h>\n{text}"))
}

#[test]
fn c_that_is_not_c1_is_refused_by_name_and_place() {
    let in_f = |body: &str| {
        format!("int g; void f(int x, int *p, int *q) {{ const k = 1; {body} }} void main() {{ }}")
    };
    for (text, code, at) in [
        ("int main() { }".into(), "program-head", "main"),
        ("int a; int main() { }".into(), "program-head", "int"),
        ("void main(void) { }".into(), "main-parameters", "void"),
        ("void f() { }".into(), "program-head", ""),
        ("void main() { } void f() { }".into(), "program-head", "void"),
        ("int f(int x) { } void main() { }".into(), "unsupported", "("),
        ("void g() { } int f() { } void main() { }".into(), "unsupported", "int"),
        ("void f(int x); void main() { }".into(), "unsupported", ";"),
        ("void f(void) { } void main() { }".into(), "unsupported", "void"),
        ("void f(int a, b) { } void main() { }".into(), "syntax", "b"),
        ("void f() { } int a; void main() { }".into(), "second-declaration", "int"),
        ("int *a; void main() { }".into(), "unsupported", "*"),
        ("int f; void f() { } void main() { }".into(), "duplicate-name", "f"),
        ("int main; void main() { }".into(), "duplicate-name", "main"),
        ("void f(int a) { int a; } void main() { }".into(), "duplicate-name", "a"),
        ("void f() { g(); } void g() { } void main() { }".into(), "undeclared-name", "g"),
        ("void f(int f) { f(1); } void main() { }".into(), "not-a-procedure", "f"),
        ("void main() { main(); }".into(), "not-a-procedure", "main"),
        (in_f("return;"), "misplaced-return", "return"),
        (in_f("int *r;"), "unsupported", "*"),
        (in_f("{ int y; y = 1; }"), "second-declaration", "int"),
        (in_f("x = **p;"), "unsupported", "*"),
        (in_f("x = *(p);"), "unsupported", "("),
        (in_f("p = &*q;"), "unsupported", "*"),
        (in_f("p = &q;"), "unsupported", "q"),
        (in_f("x = f(1, p, q);"), "unsupported", "("),
        (in_f("p = q + 1;"), "misplaced-address", "q"),
        (in_f("p = (q);"), "misplaced-address", "q"),
        (in_f("if (p == q) x = 1;"), "misplaced-address", "p"),
        (in_f("x = &g;"), "misplaced-address", "&g"),
        (in_f("x = 1 + &g;"), "misplaced-address", "&"),
        (in_f("p = &g + 1;"), "misplaced-address", "+"),
        (in_f("printf(\"%d\", p);"), "misplaced-address", "p"),
        (in_f("f(p, p, p);"), "misplaced-address", "p"),
        (in_f("f(1, p, *q);"), "missing-address", "*q"),
        (in_f("p = 0;"), "missing-address", "0"),
        (in_f("scanf(\"%i\", x);"), "missing-address", "x"),
        (in_f("scanf(\"%i\", &p);"), "unsupported", "p"),
        (in_f("p = &k;"), "not-a-variable", "k"),
        (in_f("x = f;"), "not-a-variable", "f"),
        (in_f("f(1, p);"), "wrong-arity", "f(1, p);"),
        (in_f("x++;"), "increment", "++"),
        (in_f("x = x/*p;"), "open-comment", "/*p; } void main() { }"),
    ] {
        let source = program(&text);
        let refusal = C1::default().read(&source).expect_err(&text);
        assert_eq!((refusal.code, &source.text()[refusal.span.range()]), (code, at), "{text}");
        assert!(!refusal.message.contains("C0"), "{}", refusal.message);
    }
}

#[test]
fn both_ways_round_know_aliases_hiding_and_fresh_locals() {
    for (text, output) in [
        // Both pointers and the global are one variable.
        (
            "int a; void f(int *p, int *q) { *p = 1; *q = *q + 2; a = a * 5; } void main() { f(&a, &a); printf(\"%d\", a); }",
            "15\n",
        ),
        // A value parameter is a copy, even when its address is passed on.
        (
            "void inc(int *p) { *p = *p + 1; } void f(int x) { inc(&x); printf(\"%d\", x); } void main() { int y; f(y); printf(\"%d\", y); }",
            "1\n0\n",
        ),
        // A callee sees the global, and not its caller's local of that name.
        (
            "int a; void f() { a = 3; } void g() { int a; f(); printf(\"%d\", a); } void main() { g(); printf(\"%d\", a); }",
            "0\n3\n",
        ),
        // Each call has its own local, which the deeper one reaches by a pointer.
        (
            "void f(int n, int *p) { int x; if (n > 0) f(n - 1, &x); *p = x + n; } void main() { int s; f(4, &s); printf(\"%d\", s); }",
            "10\n",
        ),
    ] {
        let (c1, run) = (C1::default(), Run::without_input);
        let checked = c1.read(&program(text)).unwrap();
        assert_eq!(
            [c1.eval(&checked, run()).output, c1.run(&checked, run()).output],
            [output; 2],
            "{text}"
        );
    }
}

#[test]
fn a_division_by_a_pointee_opens_no_comment() {
    let text =
        C1::default().format(&program("void f(int *p) { *p=*p/ *p**p; } void main(){}")).unwrap();
    assert!(text.contains("    *p = *p / *p * *p;\n"), "{text}");
}

#[test]
fn a_stuck_step_changes_nothing() {
    for (listing, state, fault) in [
        ("LOAD(global,0)", "(1, ε, 5, 0, ε, ε)", Fault::BadAddress),
        ("STORE(lokal,1)", "(1, 7, 5, 1, ε, ε)", Fault::BadAddress),
        ("READ(global,2)", "(1, ε, 5, 0, 4, ε)", Fault::BadAddress),
        ("READ(global,1)", "(1, ε, 5, 0, ε, ε)", Fault::InputExhausted),
        ("LOADI(1)", "(1, ε, 1, 1, ε, ε)", Fault::BadAddress),
        ("WRITEI(0)", "(1, ε, 2, 1, ε, ε)", Fault::BadAddress),
        ("STOREI(0)", "(1, ε, 1, 1, ε, ε)", Fault::StackUnderflow),
        ("PUSH", "(1, ε, 1, 1, ε, ε)", Fault::StackUnderflow),
        ("RET 1", "(1, ε, 3:0, 2, ε, ε)", Fault::BrokenFrame),
        ("RET 0", "(1, ε, 3:0, 3, ε, ε)", Fault::BrokenFrame),
        ("RET 0", "(1, ε, 3:-1, 2, ε, ε)", Fault::BrokenFrame),
        ("JMC 1", "(1, 2, ε, 0, ε, ε)", Fault::NotATruthValue),
    ] {
        let am1 = Am1::default();
        let (listing, from) =
            (am1.read(&Source::new("", listing)).unwrap(), am1.read_state(state).unwrap());
        let (mut state, mut run) = (from.state.clone(), from.run());
        assert_eq!(
            Outcome::from(am1.resume(&listing, &mut state, &mut run)),
            Outcome::Stuck(fault)
        );
        assert_eq!(am1.cells(&state, &run), am1.cells(&from.state, &from.run()));
    }
}

#[test]
fn a_number_before_an_instruction_is_a_label_or_a_line_number() {
    let read = |text: &str| Am1::default().read(&Source::new("", text)).map_err(|it| it.code);
    let linear = read("INIT 0; CALL 4; JMP 0; INIT 1; LOADI(-2); WRITE(lokal,1); RET 0;");
    for text in [
        "INIT 0; CALL 1; JMP 0; 1: INIT 1; LOADI -2; 1.2: write (local , 1); RET 0;",
        "INIT 0\nCALL 1\nJMP 0\n1 INIT 1\nLOADI (−2)\nWRITE(lokal,+1)\nRET 0",
        "1∶ INIT 0; 5: LOADI(-2);\n2: CALL 4; 6: WRITE(lokal,1);\n3: JMP 0; 7: RET 0;\n4: INIT 1;",
    ] {
        assert_eq!(read(text), linear, "{text}");
    }
    // Beside tree addresses, a plain target is a function's label, and never a position.
    assert_eq!(read("CALL 1; JMP 0; INIT 0; 1.1: RET 0;"), Err("undefined-label"));
    assert_eq!(read("CALL 1; JMP 0; PUSH 1 RET 0;"), Err("stray-number"));
    assert_eq!((read("INIT -1"), read("RET -1")), (Err("bad-number"), Err("bad-number")));
}

#[test]
fn frames_may_be_bracketed() {
    let state = |text| Am1::default().read_state(text).map(|it| (it.state, it.input));
    assert_eq!(state("(6, 𝜀, (9)∶(3:0:0):(1, 3, Ɛ, ϵ)"), state("(6, ε, 9:3:0:0:1, 3, ε, ε)"));
    assert!(state("(6, ε, 9:3, ε, ε)").is_err());
}

fn verdict(desk: &Desk, task: &str, answer: &str) -> String {
    desk.write("answer.txt", answer);
    let json = desk.piped("", &format!("grade {task} answer.txt --format json")).json();
    json[0]["verdict"].as_str().unwrap().into()
}

#[test]
fn a_symbol_table_is_right_only_with_exactly_its_entries() {
    let desk = Desk::new();
    let functions = "void f(...) {...}\nvoid g(int a, int *x) { int c; ... }\nvoid h(...) {…}\nvoid main() {...}";
    desk.write("t.c1", format!("#include <stdio.h>\nint x, y;\n{functions}"));
    let right = "y/(var,global,2), f/(proc,1), g/(proc,2), a/(var,lokal,-3), x/(var-ref,-2), c/(var,lokal,1)";
    assert_eq!(desk.piped("", "symbols t.c1").stdout, format!("tab_g = [{right}]\n"));
    assert_eq!(desk.piped("", "symbols t.c1 --function f").status, 1);
    assert_eq!(desk.piped("", "run t.c1").status, 1);

    let reversed = Vec::from_iter(right.rsplit(", ")).join(" ,\n").replace("lokal", " local");
    for (answer, expected) in [
        (right.into(), "right"),
        (format!("lokal-tab_{{g}} = {{ {reversed} }}"), "right"),
        (format!("tab_g+lDecl = [{right}]"), "right"),
        (format!("tab_f = [{right}]"), "wrong"),
        (format!("[{right}, h/(proc,3)]"), "wrong"),
        (format!("[{right}, main/(proc,4)]"), "wrong"),
        (right.replace("-3", "-2"), "wrong"),
        (right.replace("f/(proc,1), ", ""), "wrong"),
        (right.replace("(var-ref,-2)", "(var,global,1)"), "wrong"),
        ("[]".into(), "wrong"),
        (format!("[x/(var,global,1), {right}]"), "unreadable"),
        (format!("[{right}] [{right}]"), "unreadable"),
        (String::new(), "unreadable"),
    ] {
        assert_eq!(verdict(&desk, "t.c1 --expect table", &answer), expected, "{answer}");
    }
    let main = "x/(var,global,1), y/(var,global,2), f/(proc,1), g/(proc,2), h/(proc,3)";
    for (entry, expected) in
        [("", "right"), (", main/(proc,4)", "right"), (", main/(proc,3)", "wrong")]
    {
        assert_eq!(
            verdict(&desk, "t.c1 --expect table --function main", &format!("{main}{entry}")),
            expected
        );
    }

    let (task, all) =
        ("examples/swap.c1 --expect table", desk.piped("", "symbols examples/swap.c1").stdout);
    assert_eq!(verdict(&desk, task, &all), "right");
    assert_eq!(verdict(&desk, task, all.lines().next().unwrap()), "wrong");
    assert_eq!(verdict(&desk, task, &all.replace("tab_", "")), "unreadable");
}

#[test]
fn a_fragment_is_graded_in_a_frame_and_its_calls_by_number() {
    let desk = Desk::new();
    let symbols = "--symbols 'f/(proc,1), g/(proc,2), x/(var,global,1), p/(var-ref,-2)'";
    desk.write("call.c1", "f(x + 1, p);");
    desk.write("plain.c1", "*p = *p + x;");
    for (task, answer, expected) in [
        ("call.c1", "LOAD(global,1) LIT 1 ADD PUSH LOAD(lokal,-2) PUSH CALL 1", "right"),
        ("call.c1", "LOAD(global,1) LIT 1 ADD PUSH LOAD(lokal,-2) PUSH CALL 2", "wrong"),
        ("call.c1", "LOAD(lokal,-2) PUSH LOAD(global,1) LIT 1 ADD PUSH CALL 1", "wrong"),
        ("plain.c1", "LOADI(-2) LOAD(global,1) ADD STOREI(-2)", "right"),
        ("plain.c1", "LOADI(-2) LIT 0 LOAD(global,1) SUB SUB STOREI(-2)", "equivalent"),
        ("plain.c1", "LOAD(lokal,-2) LOAD(global,1) ADD STORE(lokal,-2)", "wrong"),
        // It differs only if p points to x.
        (
            "plain.c1",
            "LOAD(global,1) LOADI(-2) LIT 0 STOREI(-2) LOAD(global,1) ADD STOREI(-2) STORE(global,1)",
            "wrong",
        ),
    ] {
        assert_eq!(verdict(&desk, &format!("{task} {symbols}"), answer), expected, "{answer}");
    }
}

#[test]
fn arguments_that_stay_on_the_stack_are_wrong() {
    let desk = Desk::new();
    let code = desk.piped("", "compile examples/swap.c1 --abstract").stdout;
    let lazy = code.replace("RET 2", "LIT 0; JMC 1.9; 1.9: RET 0");
    assert_eq!(verdict(&desk, "examples/swap.c1", &lazy), "wrong");
    assert_eq!(
        verdict(&desk, "examples/swap.c1", &lazy.replace("1.9: RET 0", "1.9: RET 2")),
        "equivalent"
    );
}

#[test]
fn no_slip_hides_behind_another_and_no_function_may_be_left_out() {
    let desk = Desk::new();
    let functions = "void idle() { n = 1; } void dec(int *p) { *p = *p - 1; }";
    desk.write(
        "t.c1",
        format!(
            "#include <stdio.h>\nint n; {functions} void main() {{ dec(&n); printf(\"%d\", n); }}"
        ),
    );
    let (start, idle) = ("INIT 1; CALL 3; JMP 0;", "1: INIT 0; LIT 1; STORE(global,1); RET 0;");
    let rest = "2: INIT 0; LOADI(-2); LIT 1; SUB; STOREI(-2); RET 1;
        3: INIT 0; LOADA(global,1); PUSH; CALL 2; WRITE(global,1); RET 0;";
    let (whole, tables) = (format!("{start} {idle} {rest}"), desk.piped("", "symbols t.c1").stdout);
    let other_way = whole.replace("LIT 1; SUB", "LIT -1; ADD");
    for (answer, expected) in [
        (other_way.clone(), "equivalent"),
        (format!("{start} {rest}"), "wrong"),
        (other_way.replace(idle, ""), "wrong"),
        (other_way.replace("WRITE(global,1); RET 0", "WRITE(global,1); RET 1"), "wrong"),
        (other_way.replace("LIT 1; STORE", "LIT 2; STORE"), "wrong"),
        (format!("{tables}{whole}"), "right"),
        (format!("{whole}\n{}", tables.replace("-2", "-1")), "wrong"),
        (tables, "wrong"),
    ] {
        assert_eq!(verdict(&desk, "t.c1", &answer), expected, "{answer}");
    }
}
