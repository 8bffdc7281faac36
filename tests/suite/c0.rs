//! What is particular to C0.

use keller::base::{Division, Fault, Int, Limits, Part, Value};
use keller::difftest::Sample;
use keller::lang::c0::ast::Statement;
use keller::lang::c0::{C0, Edition, Fragments};
use keller::machine::am0::{Am0, State};
use keller::{Compiler, Language, Machine, Outcome, Run, Source};
use quickcheck::TestResult;

use crate::common::{assert_refusals, checked, checked_sample, holds};

const HEAD: &str = "#include <stdio.h>\nint main() { int a, b, i; ";

fn program(statements: &str) -> String {
    format!("{HEAD}{statements} return 0; }}")
}

/// The output, which must be the same on both sides of the square.
fn output(c0: &C0, statements: &str) -> String {
    let program = checked(c0, &program(statements));
    let (ran, evaluated) =
        (c0.run(&program, Run::without_input()), c0.eval(&program, Run::without_input()));
    assert_eq!((ran.outcome, &ran.output), (Outcome::Halted, &evaluated.output));
    ran.output.replace('\n', " ").trim_end().into()
}

#[test]
fn the_editions_linearise_alike() {
    fn property(sample: Sample<C0>) -> bool {
        let compile = |&edition| {
            let mut c0 = C0::default();
            c0.edition = edition;
            c0.compile(&checked_sample(&sample))
        };
        let listings: Vec<_> = Edition::ALL.iter().map(compile).collect();
        listings.iter().all(|listing| *listing == listings[0])
    }
    holds(500, property as fn(_) -> _);
}

#[test]
fn an_expression_pushes_exactly_its_value_onto_any_stack() {
    fn property(sample: Sample<C0>, nth: usize, below: Vec<i64>, values: Vec<i8>) -> TestResult {
        let (c0, text) = (sample.language, sample.language.print(&sample.case.program));
        let whole = checked(&c0, &text);
        let code = c0.translate(&whole);
        let sums = code.walk().filter_map(|(_, part)| match part {
            Part::Code(sum) if sum.call().rule.name() == "c0.simpleexptrans.sum" => Some(sum),
            _ => None,
        });
        let sums: Vec<_> = sums.collect();
        let Some(sum) = sums.get(nth % sums.len().max(1)) else { return TestResult::discard() };

        // The evaluator gives the value, in a program that reads each variable and prints the sum.
        let names = C0::syntax(&whole).block.variables();
        let values: Vec<i64> =
            values.iter().map(|z| i64::from(*z)).chain(1..).take(names.len()).collect();
        let declarations = &text[..C0::syntax(&whole).block.statements()[0].span.range().start];
        let reads: String = names.iter().map(|id| format!("scanf(\"%i\", &{});", id.it)).collect();
        let (x, exp) = (&names[0].it, &text[sum.call().span.range()]);
        let probe =
            format!("{declarations} {reads} {x} = {exp}; printf(\"%d\", {x}); return 0; }}");
        let expected = c0.eval(&checked(&C0::default(), &probe), Run::new(values.clone()));

        let mut state = c0.machine().start(&mut Run::without_input());
        state.dk = below.into_iter().map(Int::from).collect();
        (1..).zip(values).for_each(|(n, value)| state.hs.set(n, value.into()));
        let (State { mut dk, hs, .. }, listing) =
            (state.clone(), keller::base::linearise(sum, 1).unwrap());
        let result = c0.machine().resume(&listing, &mut state, &mut Run::without_input());
        assert_eq!(Outcome::from(result), expected.outcome);
        if result.is_ok() {
            dk.push(expected.output.trim().parse().unwrap());
            assert_eq!((state.bz, state.dk, state.hs), (listing.instructions().len() + 1, dk, hs));
        }
        TestResult::passed()
    }
    holds(500, property as fn(_, _, _, _) -> _);
}

#[test]
fn else_binds_to_the_nearest_if_even_through_a_loop() {
    let c0 = C0::default();
    let print = "printf(\"%d\", a);";
    assert_eq!(
        output(&c0, &format!("a = 0; if (1 < 2) if (2 < 1) a = 1; else a = 2; {print}")),
        "2"
    );
    assert_eq!(
        output(&c0, &format!("a = 0; if (2 < 1) if (2 < 1) a = 1; else a = 2; {print}")),
        "0"
    );
    assert_eq!(
        output(
            &c0,
            &format!("a = 0; if (1 < 2) while (a < 1) if (2 < 1) a = 1; else a = 2; {print}")
        ),
        "2"
    );
}

#[test]
fn a_tree_that_no_text_has_is_printed_with_its_meaning() {
    let c0 = C0::default();
    let braced = c0
        .parse(&Source::new("", &program("if (a < 1) { if (b < 1) a = 1; } else a = 2;")))
        .unwrap();
    let mut bare = braced.clone();
    let Statement::If(_, first, _) = &mut bare.block.statements.as_mut().unwrap()[0].it else {
        panic!()
    };
    let Statement::Comp(inner) = first.it.clone() else { panic!() };
    **first = inner[0].clone();
    assert_eq!(c0.parse(&Source::new("", &c0.print(&bare))), Ok(braced));
}

#[test]
fn division_rounds_as_chosen_at_any_size() {
    // 2^63 = 9223372036854775808, and 10^20 + 1 = 10 * 10^19 + 1.
    for (a, b, truncated, floored) in [
        ("7", "2", "3 1", "3 1"),
        ("-7", "2", "-3 -1", "-4 1"),
        ("7", "-2", "-3 1", "-4 -1"),
        ("-7", "-2", "3 -1", "3 -1"),
        ("-6", "2", "-3 0", "-3 0"),
        ("6", "-2", "-3 0", "-3 0"),
        ("-9223372036854775807 - 1", "-1", "9223372036854775808 0", "9223372036854775808 0"),
        ("-100000000000000000001", "10", "-10000000000000000000 -1", "-10000000000000000001 9"),
    ] {
        let statements = format!(
            "a = {a}; b = {b}; i = a / b; printf(\"%d\", i); i = a % b; printf(\"%d\", i);"
        );
        let mut c0 = C0::default();
        assert_eq!(output(&c0, &statements), truncated);
        c0.division = Division::Floor;
        assert_eq!(output(&c0, &statements), floored);
    }
}

#[test]
fn a_fault_is_located_alike_on_both_sides() {
    let c0 = C0::default();
    for (statement, fault, place) in [
        ("a = 1 + b;", Fault::UnsetValue, "b"),
        ("a = 1 + 6 / (i - 7);", Fault::DivisionByZero, "6 / (i - 7)"),
        ("scanf(\"%i\", &a);", Fault::InputExhausted, "scanf(\"%i\", &a);"),
    ] {
        let text = program(&format!("i = 7; printf(\"%d\", i); while (i > 0) {statement}"));
        let program = checked(&c0, &text);
        for report in
            [c0.run(&program, Run::without_input()), c0.eval(&program, Run::without_input())]
        {
            assert_eq!((report.outcome, report.output.as_str()), (Outcome::Stuck(fault), "7\n"));
            assert_eq!(&text[report.place.unwrap().range()], place);
            assert_eq!(report.detail.is_some_and(|detail| detail.contains("`b`")), place == "b");
            assert_eq!(report.variables, [("i".into(), Value::from(7))]);
        }
    }
}

#[test]
fn c_that_is_not_c0_is_refused_with_the_c0_way() {
    let statements = [
        ("§int c;", "second-declaration", "int a, b, c;"),
        ("a = 1; §int c;", "second-declaration", "int a, b, c;"),
        ("if (a < b) { §int c; }", "second-declaration", "int a, b, c;"),
        ("i§++;", "increment", "i = i + 1;"),
        ("§--b;", "increment", "b = b - 1;"),
        ("a = b§++;", "increment", "b = b + 1;"),
        ("a §+= 2;", "compound-assignment", "a = a + ("),
        ("b §%= 2;", "compound-assignment", "b = b % ("),
        ("§for (i = 0; i < 3; i++) a = 1;", "for-loop", "while"),
        ("if (a < 1 §&& b < 1) a = 1;", "logical-operator", "nest"),
        ("if (a §&& b) a = 1;", "logical-operator", "nest"),
        ("while ((a < 1) §|| (b < 1)) a = 1;", "logical-operator", "else if"),
        ("if (§!a) a = 1;", "logical-operator", "opposite"),
        ("if (a < 1) {§}", "empty-block", "leave it out"),
        ("a = 3 * §-2;", "inner-sign", "3 * (-2)"),
        ("a = 3 - §-2;", "inner-sign", "(-2)"),
        ("printf(§\"%d\\n\", a);", "format-string", "printf(\"%d\", x);"),
        ("printf(§\"%i\", a);", "format-string", "printf(\"%d\", x);"),
        ("scanf(§\"%d %d\", &a, &b);", "format-string", "for each variable"),
        ("printf(\"%d\", a §+ b);", "printf-argument", "t = a + b;"),
        ("printf(\"%d\", §5);", "printf-argument", "single variable"),
        ("scanf(\"%i\", §a);", "syntax", "&a"),
        ("if (a§) a = 1;", "missing-relation", "a != 0"),
        ("while (1§) a = 1;", "missing-relation", "!= 0"),
        ("if (a §= 1) a = 1;", "missing-relation", "=="),
        ("a = b §< 1;", "unsupported", "never a value"),
        ("a = b §= 1;", "unsupported", "two assignments"),
        ("a§[0] = 1;", "unsupported", "arrays"),
        ("§*a = 1;", "unsupported", "pointers"),
        ("a = f§(1);", "unsupported", "functions"),
        ("a = b §? 1 : 2;", "unsupported", "conditional"),
        ("a = b §<< 1;", "unsupported", "bit operators"),
        ("a = §'x';", "unsupported", "characters"),
        ("§float c;", "unsupported", "`float`"),
        ("§do a = 1; while (a < 1);", "unsupported", "`do`"),
        ("§switch (a) {}", "unsupported", "else if"),
        ("while (a < 1) §break;", "unsupported", "`break`"),
        ("while (a < 1) §;", "unsupported", "empty statement"),
        ("if (a < 1) §return 0;", "misplaced-return", "only one"),
        ("if (a < 1) { a = 1; §return 0; }", "misplaced-return", "only one"),
        ("return §1;", "misplaced-return", "only one"),
        ("a = 1§\n b = 2;", "missing-semicolon", "after `1`"),
        ("a = §010;", "bad-number", "octal"),
        ("a = §1.5;", "bad-number", "decimal"),
        ("a = §0x10;", "bad-number", "decimal"),
        ("a = §c;", "undeclared-name", "`c`"),
        ("if (a < 1) a = 1; else while (1 < 2 + 3 * (§c)) a = 1;", "undeclared-name", "`c`"),
        ("If §(a < 1) a = 1;", "syntax", "write `if`"),
        ("print§(a);", "syntax", "write `printf`"),
        ("if (a §=< 1) a = 1;", "syntax", "`<=`"),
        ("printf(\"%d\", §&a);", "syntax", "takes no `&`"),
        ("a = b§--1;", "syntax", "- (-1)"),
        ("§const k = 1;", "syntax", "constants come first"),
        ("if (a < 1) a = 1; b = 2; §else a = 2;", "syntax", "has no `if`"),
        ("a = 1; §}", "syntax", "ends `main`"),
        ("a = §$;", "unknown-symbol", "`$`"),
        ("§/* a = 1;", "open-comment", "never closed"),
    ];
    let texts = statements.map(|(statements, ..)| program(statements));
    let cases: Vec<_> =
        texts.iter().zip(statements).map(|(text, it)| (text.as_str(), it.1, it.2)).collect();
    assert_refusals(|source| C0::default().read(source), &cases);

    let whole = [
        ("§int main() { return 0; }", "program-head", "#include <stdio.h>"),
        (
            "#include <stdio.h>\n§#include <math.h>\nint main() { return 0; }",
            "program-head",
            "one `#`",
        ),
        ("#include <stdio.h>\nint §g; int main() { return 0; }", "program-head", "global"),
        ("#include <stdio.h>\n§void main() { return 0; }", "program-head", "int main()"),
        ("#include <stdio.h>\nint main(§void) { return 0; }", "main-parameters", "int main()"),
        ("#include <stdio.h>\nint main() { int i §= 0; return 0; }", "initialiser", "`int i;`"),
        ("#include <stdio.h>\nint main() { int i; i = 1; §}", "missing-return", "return 0;"),
        ("#include <stdio.h>\nint main() { int i, §i; return 0; }", "duplicate-name", "`i`"),
        ("#include <stdio.h>\nint main() { int §for; return 0; }", "syntax", "reserved"),
        (
            "#include <stdio.h>\nint main() { const §int k = 1; return 0; }",
            "unsupported",
            "const k = 5;",
        ),
        (
            "#include <stdio.h>\nint main() { const k = 1; int §k; return 0; }",
            "duplicate-name",
            "`k`",
        ),
        (
            "#include <stdio.h>\nint main() { const k = 1; §k = 2; return 0; }",
            "not-a-variable",
            "assigned",
        ),
        (
            "#include <stdio.h>\nint main() { const k = 1; scanf(\"%i\", &§k); return 0; }",
            "not-a-variable",
            "read",
        ),
        (
            "#include <stdio.h>\nint main() { const k = 1; printf(\"%d\", §k); return 0; }",
            "not-a-variable",
            "printed",
        ),
        ("#include <stdio.h>\nint main() { int i; { i = 1; §return 0; }", "syntax", "`}`"),
    ];
    assert_refusals(|source| C0::default().read(source), &whole);
}

#[test]
fn strict_refuses_exactly_what_an_edition_lacks() {
    let features = [
        "int a; scanf(\"%i\", &a);",
        "int a; scanf(\"%d\", &a);",
        "int a; a = -1;",
        "const k = 1;",
    ];
    for (edition, expected) in [
        (Edition::Dresden2007, [true, false, true, false]),
        (Edition::Bonn2012, [false, true, false, false]),
        (Edition::Vogler, [true, false, true, true]),
    ] {
        let accepted = |strict| {
            let mut c0 = C0::default();
            (c0.edition, c0.strict) = (edition, strict);
            features.map(|body| {
                c0.read(&Source::new(
                    "",
                    &format!("#include <stdio.h> int main() {{ {body} return 0; }}"),
                ))
                .is_ok()
            })
        };
        assert_eq!((accepted(true), accepted(false)), (expected, [true; 4]), "{edition:?}");
    }
}

#[test]
fn a_fragment_runs_under_its_table() {
    let mut fragments = Fragments::default();
    fragments.tab = "[x/(var, 3), a/(const, −5), y/7]".parse().unwrap();
    let report = fragments.run(&checked(&fragments, "x = a * a; y = x + 1;"), Run::without_input());
    assert_eq!(report.variables, [("x".into(), 25.into()), ("y".into(), 26.into())]);
    assert_refusals(
        |source| fragments.read(source),
        &[("§a = 1;", "not-a-variable", ""), ("x < §z", "undeclared-name", "")],
    );
    for table in ["x", "x/(var,-1)", "x/(val,1)", "/1", "x/1, x/2"] {
        assert!(table.parse::<keller::lang::c0::Tab>().is_err(), "{table}");
    }
}

#[test]
fn the_step_limit_is_exact() {
    let listing = Am0::default().read(&Source::new("", "LIT 1; STORE 1; WRITE 1")).unwrap();
    let run = |steps| {
        Am0::default()
            .run(&listing, Run::without_input().with_limits(Limits::default().with_steps(steps)))
            .0
    };
    assert_eq!((run(3).outcome.name(), run(3).steps), ("halted", 3));
    assert_eq!((run(2).outcome.reason(), run(2).steps), (Some("steps"), 2));
}
