//! No input crashes keller, hangs it or takes all memory (`docs/limits.md`).

use keller::base::{Limit, Limits, Refusal, limits};
use keller::difftest::{Tested, compare};
use keller::ebnf::{Grammar, Notation, Recursion};
use keller::lang::{c::C, c0::C0, c1::C1, fun::Fun, h0::H0, pl0::Pl0};
use keller::render::{Derivation, Sheet};
use keller::{Compiler, Language, Machine, Outcome, Run, Source, teach};

use crate::common::checked;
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

#[test]
fn am0_s_stack_takes_exactly_as_many_values_as_the_limit_says() {
    use keller::Machine;
    let am0 = keller::machine::am0::Am0::default();
    let listing = am0.read(&Source::new("", "LIT 1; JMP 1")).unwrap();
    let mut limits = Limits::default();
    limits.cells = 3;
    let (report, state) = am0.run(&listing, Run::without_input().with_limits(limits));
    assert_eq!((report.outcome, state.dk.len()), (Outcome::Limit(Limit::Memory), 3));
}
