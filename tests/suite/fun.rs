//! What is particular to Fun and FM.

use keller::base::{Fault, Limits, Value};
use keller::difftest::Sample;
use keller::lang::Profile;
use keller::lang::fun::ast::Expression;
use keller::lang::fun::{Fun, Strategy};
use keller::machine::fm::Fm;
use keller::{Compiler, Language, Machine, Outcome, Run, Source};
use quickcheck::TestResult;

use crate::common::{Desk, assert_refusals, checked, checked_sample, holds};

fn by(strategy: Strategy, mut fun: Fun) -> Fun {
    fun.strategy = strategy;
    fun
}

#[test]
fn by_name_gives_the_value_that_by_value_gives() {
    fn property(sample: Sample<Fun>) -> TestResult {
        let run = |strategy, steps| {
            let run = Run::new(sample.case.input.clone())
                .with_limits(Limits::default().with_steps(steps));
            by(strategy, sample.language).run(&checked_sample(&sample), run)
        };
        match run(Strategy::Value, 20_000).result {
            None => TestResult::discard(),
            value => TestResult::from_bool(run(Strategy::Name, 100_000_000).result == value),
        }
    }
    holds(2000, property as fn(_) -> _);
}

#[test]
fn generated_programs_recurse_in_every_way_and_tell_the_strategies_apart() {
    let (mut mutual, mut nested, mut saved_from_fault, mut saved_from_loop) = (0, 0, 0, 0);
    for index in 0..1000 {
        let case = Fun::default().generate_seeded(0, index, &Profile::default());
        let calls = |at: usize, name: &str| {
            let text = Fun::default().print(&keller::lang::fun::ast::Program {
                definitions: case
                    .program
                    .definitions
                    .get(at..=at)
                    .unwrap_or_default()
                    .to_vec()
                    .into(),
            });
            text.split_once('=').is_some_and(|(_, body)| body.contains(&format!("{name}(")))
        };
        mutual += usize::from(calls(1, "G") && calls(2, "F"));
        nested += usize::from(
            case.program.definitions[1..].iter().any(|f| has_nested_call(&f.body, false)),
        );
        let program = Fun::default().check(case.program).unwrap();
        let outcome = |strategy| {
            let run =
                Run::new(case.input.clone()).with_limits(Limits::default().with_steps(10_000));
            by(strategy, Fun::default()).eval(&program, run).outcome
        };
        match (outcome(Strategy::Value), outcome(Strategy::Name)) {
            (Outcome::Stuck(_), Outcome::Halted) => saved_from_fault += 1,
            (Outcome::Limit(_), Outcome::Halted) => saved_from_loop += 1,
            _ => {}
        }
    }
    let counts = [mutual, nested, saved_from_fault, saved_from_loop];
    assert!(counts.iter().all(|count| *count >= 10), "{counts:?}");
}

fn has_nested_call(e: &Expression, within: bool) -> bool {
    match e {
        Expression::Call(_, arguments) => {
            within || arguments.iter().any(|e| has_nested_call(e, true))
        }
        Expression::Chain(first, rest) => {
            has_nested_call(first, within) || rest.iter().any(|(_, e)| has_nested_call(e, within))
        }
        Expression::If(parts) => parts.iter().any(|e| has_nested_call(e, within)),
        _ => false,
    }
}

#[test]
fn operators_bind_as_the_spec_says() {
    for (body, value) in [
        ("10 - 3 - 2", "5"),
        ("2 + 3 * 4 % 5", "4"),
        ("-7 / 2 - -1", "-2"),
        ("tt or ff and ff", "tt"),
        ("not 1 = 2 and 1 <> 1", "ff"),
        ("(1 < 2) == true", "tt"),
        ("if ff then 1 else 2 + 3", "5"),
        ("seven * seven(); seven = 7", "49"),
    ] {
        for fun in Strategy::ALL.iter().map(|strategy| by(*strategy, Fun::default())) {
            let program = checked(&fun, &format!("F() = {body}"));
            for report in
                [fun.run(&program, Run::without_input()), fun.eval(&program, Run::without_input())]
            {
                assert_eq!(report.output.trim(), value, "{body}");
            }
        }
    }
}

#[test]
fn recursion_may_be_deep_but_not_endless() {
    let fun = Fun::default();
    let sum = checked(&fun, "S(n) = if n == 0 then 0 else n + S(n - 1)");
    for report in [fun.run(&sum, Run::new([100_000])), fun.eval(&sum, Run::new([100_000]))] {
        assert_eq!(report.result, Some(Value::from(100_000 * 100_001 / 2)));
    }
    let desk = Desk::new();
    for arguments in ["run", "eval", "run --strategy name", "eval --strategy name"] {
        let output = desk
            .write("endless.fun", "F(x) = 1 + F(x)")
            .keller(&format!("{arguments} endless.fun --input 0"));
        assert!(output.status == 4 && output.stderr.starts_with("limit["), "{output:?}");
    }
}

#[test]
fn faulty_programs_are_refused() {
    assert_refusals(
        |source| Fun::default().read(source),
        &[
            ("F(x) = §G(x)", "undeclared-name", "no function `G`"),
            ("F(x) = §y", "undeclared-name", "`y`"),
            ("F(x) = 1 G(y) = §x", "undeclared-name", "`x`"),
            ("F(x) = 1; §F(y) = 2", "duplicate-name", "`F`"),
            ("F(x, §x) = 1", "duplicate-name", "`x`"),
            ("F(x) = §F", "wrong-arity", "takes 1 argument, but gets 0"),
            ("F(x) = 1 + §tt", "type-mismatch", "operand of `+` must be an integer"),
            ("F(x) = §1 and x", "type-mismatch", "must be a truth value"),
            ("F(x) = not §1", "type-mismatch", "`not`"),
            ("F(x) = -§ff", "type-mismatch", "`-`"),
            ("F(x) = 1 == §tt", "type-mismatch", "`==`"),
            ("F(x) = if x then §x + 1 else 0", "type-mismatch", "must be an integer"),
            ("F(x) = if x > 0 then 1 else §ff", "type-mismatch", "`else` branch"),
            ("F(x) = Id(1) + Id(§tt); Id(y) = y", "type-mismatch", "argument 1 of `Id`"),
            ("F(x) = G() + 1; G() = §tt", "type-mismatch", "result of `G`"),
            ("F(x) = if x > 0 then 1§", "syntax", "`else` is missing"),
            ("F(x) = 1 + §if x then 1 else 2", "syntax", "parentheses"),
            ("F(x) = 0 < x §< 9", "syntax", "do not chain"),
            ("F(x) = §2x + 1", "bad-number", "`2x`"),
            ("F(x) = (§0x1F)", "bad-number", "`0x1F`"),
            ("F(x) = §1.5", "bad-number", "decimal point"),
            ("F(x) = x §&& x", "syntax", "`and`"),
            ("F(x) = x §mod 2", "syntax", "neither an operator"),
        ],
    );
}

#[test]
fn the_input_must_fit_the_first_function() {
    let desk = Desk::new();
    desk.write("choose.fun", "F(b, x) = if b then x else -x");
    for command in ["run", "eval"] {
        assert_eq!(desk.piped("ff\n3\n", &format!("{command} choose.fun")).stdout, "-3\n");
        for (input, words) in [
            ("tt", "takes 2 values, but the input has 1"),
            ("tt,1,2", "has 3"),
            ("1,2", "`b` of `F` is a truth value"),
        ] {
            let output = desk.keller(&format!("{command} choose.fun --input {input}"));
            assert!(output.status == 2 && output.stderr.contains(words), "{output:?}");
        }
    }
    let (fun, program) = (Fun::default(), checked(&Fun::default(), "F(x) = x"));
    assert_eq!(fun.run(&program, Run::new([1, 2])), fun.eval(&program, Run::new([1, 2])));
}

#[test]
fn a_broken_frame_is_stuck_by_name() {
    for (listing, state, fault) in [
        ("LOAD 0", "(1, ε, 0:2:7)", Fault::BrokenFrame),
        ("LOAD 2", "(1, ε, 0:2:7:0:1)", Fault::BrokenFrame),
        ("LOAD 1", "(1, ε, 0:2)", Fault::BrokenFrame),
        ("RET", "(1, 1, ε)", Fault::BrokenFrame),
        ("RET", "(1, 1, 0:0)", Fault::BrokenFrame),
        ("RET", "(1, 1, 0:5:1)", Fault::BrokenFrame),
        ("RET", "(1, 1, -1:1)", Fault::BrokenFrame),
        ("RET", "(1, ε, 0:1)", Fault::StackUnderflow),
        ("RET", "(1, 1, 9:1)", Fault::BadJump),
        ("CREATE(2, 1); LOAD 1", "(1, 1, 0:1)", Fault::StackUnderflow),
        ("CALL(1, 1)", "(1, ε, X:0:9:I:0:2:7)", Fault::BrokenFrame),
        ("CALL(1, 1)", "(1, ε, X:0:2:I:0:2:7)", Fault::BrokenFrame),
        ("CALL(1, 1)", "(1, ε, F:0:2:1)", Fault::BrokenFrame),
        ("CALL(1, 1)", "(1, ε, F:0:2:tt:I:0:1)", Fault::BrokenFrame),
        ("CALL(1, 2); LOAD 1", "(1, ε, I:0:2:7)", Fault::BrokenFrame),
        ("EXEC +", "(1, 1:tt, 0:1)", Fault::WrongType),
        ("EXEC not", "(1, 1, 0:1)", Fault::WrongType),
        ("JMC 1", "(1, 0, 0:1)", Fault::NotATruthValue),
    ] {
        let code = Fm::default().read(&Source::new("", listing)).unwrap();
        let (fm, mut from) =
            (Fm::default().for_listing(&code), Fm::default().read_state(state).unwrap());
        let result = fm.resume(&code, &mut from.state, &mut Run::without_input());
        assert_eq!(Outcome::from(result), Outcome::Stuck(fault), "{listing} in {state}");
    }
}

#[test]
fn a_minus_belongs_to_a_number_only_if_it_touches_it() {
    let listing =
        Fm::default().read(&Source::new("", "1 exec -1 2 EXEC 3 3 EXEC - 4 ret")).unwrap();
    assert_eq!(Fm::default().run(&listing, Run::without_input()).0.output, "-4\n");
}
