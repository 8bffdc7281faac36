//! Derivation trees, held to the spec's inference rules.

use std::collections::{BTreeMap, BTreeSet};
use std::process::Command as Process;

use keller::api::{Body, Command, File, LANGUAGES, Request, data::Ran, respond};
use keller::base::Judgement;

use crate::common::{Desk, files, read};

/// What a case of a rule says about a node: the results of its premises, and its own.
#[derive(Debug)]
struct Shape {
    premises: Vec<String>,
    /// Whether `…` stands among the premises.
    is_open: bool,
    result: String,
}

/// Each rule's cases, by the rule's name.
fn shapes() -> BTreeMap<String, Vec<Shape>> {
    let mut all = BTreeMap::<_, Vec<_>>::new();
    for page in files("spec", "md").into_iter().map(read) {
        let blocks = page.split("```rules\n").skip(1).map(|it| it.split("\n```").next().unwrap());
        for rule in blocks.flat_map(|it| it.split("\n\n")) {
            let lines = Vec::from_iter(rule.lines());
            let [above @ .., bar, conclusion] = &lines[..] else { panic!("{rule}") };
            let above = Vec::from_iter(above.iter().flat_map(|it| it.split("    ")));
            let result = |it: &str| Some(it.split_once(" ⇓ ")?.1.to_owned());
            all.entry(bar.split(' ').nth(1).unwrap().to_owned()).or_default().push(Shape {
                premises: above.iter().filter_map(|it| result(it)).collect(),
                is_open: above.contains(&"…"),
                result: result(conclusion).unwrap(),
            });
        }
    }
    all
}

impl Shape {
    /// A variable stands for one thing throughout, and a constant for itself.
    fn fits(&self, premises: &[&str], result: &str) -> bool {
        let mut bound = BTreeMap::new();
        let pairs = self.premises.iter().zip(premises).chain([(&self.result, &result)]);
        let matches = |(pattern, value): (&String, &&str)| {
            let is_constant = |it: &str| matches!(it, "tt" | "ff" | "0") || it.starts_with("stuck");
            match is_constant(pattern) || value.starts_with("stuck") {
                true => pattern == value,
                false => *bound.entry(pattern.clone()).or_insert(value.to_string()) == *value,
            }
        };
        self.is_open && !result.starts_with("stuck")
            || self.premises.len() == premises.len() && { pairs }.all(matches)
    }
}

/// The first judgement that no case of its rule allows.
fn unjustified<'j>(
    shapes: &BTreeMap<String, Vec<Shape>>,
    all: &'j [Judgement],
) -> Option<&'j Judgement> {
    let result = |it: &'j Judgement| it.result.as_deref().unwrap();
    let is_justified = |at: usize, it: &'j Judgement| {
        let above = all[at + 1..].iter().take_while(|other| other.depth > it.depth);
        let premises =
            Vec::from_iter(above.filter(|other| other.depth == it.depth + 1).map(result));
        // A stuck premise is the last, and makes its conclusion stuck.
        match premises.iter().position(|it| it.starts_with("stuck")) {
            Some(at) => at + 1 == premises.len() && premises[at] == result(it),
            None => shapes[it.rule.name()].iter().any(|shape| shape.fits(&premises, result(it))),
        }
    };
    all.iter().enumerate().find(|(at, it)| !is_justified(*at, it)).map(|(_, it)| it)
}

fn evaluated(request: &Request) -> Ran {
    match respond(request, &mut ()).body {
        Body::Run(ran) => ran,
        other => panic!("{other:?}"),
    }
}

#[test]
fn the_rules_of_the_spec_are_the_arms_of_the_evaluators() {
    macro_rules! arms {
        ($($module:ident: $language:ty,)+) => { [$(<$language as keller::Language>::EVALUATION_RULES),+].concat() };
    }
    let arms = keller::each_language!(arms).into_iter().map(|it| it.name().to_owned());
    // The meaning of C is in prose.
    let arms = BTreeSet::from_iter(arms.filter(|it| !it.starts_with("c.")));
    assert_eq!(arms, BTreeSet::from_iter(shapes().into_keys()));
}

#[test]
fn each_judgement_is_an_instance_of_its_rule_and_the_run_is_the_same() {
    let (shapes, mut seen) = (shapes(), BTreeSet::new());
    for system in LANGUAGES.iter().filter(|it| it.choices("derivation").is_some()) {
        for index in 0..150 {
            let order = Request::new(Command::Generate, []).with("lang", system.extension);
            let Body::Generate(case) = respond(&order.with("index", index), &mut ()).body else {
                panic!()
            };
            let mut request = Request::new(Command::Eval, [File::new("test", &case.program)]);
            request = request
                .with("lang", system.extension)
                .with("input", &case.input)
                .with("max-steps", 2000);
            if let Some(all) = system.choices("strategy") {
                request = request.with("strategy", all[index % 2]);
            }
            let (plain, proved) =
                (evaluated(&request), evaluated(&request.with("derivation", true)));
            assert_eq!(
                format!("{:?}", plain.ending),
                format!("{:?}", proved.ending),
                "{}",
                case.program
            );
            let all = proved.derivation.unwrap().judgements;
            if plain.ending.outcome != "limit" {
                assert!(
                    all[0].depth == 0 && all[1..].iter().all(|it| it.depth > 0),
                    "{}",
                    case.program
                );
                assert!(all.len() as u64 >= plain.ending.steps, "{}", case.program);
                let wrong = unjustified(&shapes, &all);
                assert!(wrong.is_none(), "{wrong:?} in\n{}", case.program);
                seen.extend(all.iter().map(|it| it.rule.name().to_owned()));
            }
        }
    }
    assert_eq!(seen, BTreeSet::from_iter(shapes.into_keys()));
}

#[test]
fn a_falsified_tree_is_noticed() {
    let request = Request::new(Command::Eval, [File::new("f.fun", "F() = if 1 < 2 then 3 else 4")]);
    let (shapes, right) =
        (shapes(), evaluated(&request.with("derivation", true)).derivation.unwrap().judgements);
    assert!(unjustified(&shapes, &right).is_none());
    let falsifications: [fn(&mut Vec<Judgement>); _] = [
        |all| all[0].result = Some("4".into()),
        |all| all[1].result = Some("7".into()),
        |all| all[0].rule = all[2].rule,
        |all| drop(all.remove(4)),
        |all| all[4].result = Some("stuck(division-by-zero)".into()),
    ];
    for falsify in falsifications {
        let mut wrong = right.clone();
        falsify(&mut wrong);
        assert!(unjustified(&shapes, &wrong).is_some(), "{wrong:?}");
    }
}

#[test]
fn equal_judgements_have_equal_results() {
    let long = "x + ".repeat(30);
    let cases = [
        ("p.pl0", "VAR x; PROCEDURE p; x := 1; PROCEDURE q; PROCEDURE p; x := 2; CALL p; BEGIN CALL p; x := 0; CALL q END.".into(), "CALL p"),
        ("f.fun", format!("F() = H(0) H(x) = G({long} 1 + {long} x) + G({long} 2 + {long} x) G(a) = a"), "a"),
    ];
    for (name, text, phrase) in cases {
        let mut request =
            Request::new(Command::Eval, [File::new(name, &text)]).with("derivation", true);
        request.options =
            request.options.with_any("strategy", name.ends_with("fun").then_some("name"));
        let all = evaluated(&request).derivation.unwrap().judgements;
        let [first, second] = Vec::from_iter(all.iter().filter(|it| it.phrase == phrase))[..]
        else {
            panic!("{all:?}")
        };
        assert!(first.result != second.result && first.context != second.context, "{all:?}");
    }
}

#[test]
fn standard_input_is_on_the_first_tape() {
    let desk = Desk::new();
    let piped = desk.piped("12\n18\n", "eval examples/gcd.c0 --derivation");
    assert!(piped.stdout.contains("σ₀ = ([], 12:18, ε)"), "{piped:?}");
    assert_eq!(piped, desk.keller("eval examples/gcd.c0 --derivation --input 12,18"));
}

#[test]
fn a_large_tree_ends_at_its_limit_with_what_there_is() {
    let desk = Desk::new();
    desk.write("endless.fun", "F() = 1 + F()");
    desk.write("wide.fun", format!("F() = F(){}", " + 1".repeat(50_000)));
    desk.write("loud.pl0", format!("WHILE 0 = 0 DO WRITE 1{}.", "0".repeat(500)));
    for file in ["endless.fun", "wide.fun", "loud.pl0"] {
        let it = desk.keller(&format!("eval {file} --derivation"));
        assert!(
            it.status == 4 && it.stderr.starts_with("limit[derivation-size]"),
            "{file}: {}",
            it.stderr
        );
        assert!(it.stdout.starts_with("D₀:\nρ₀") && it.stdout.len() < 20 << 20, "{file}");
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn trees_and_rules_fit_their_slides() {
    let desk = Desk::new();
    desk.write("long.pl0", format!("VAR a_b; BEGIN {} END.", "a_b := a_b + 1; ".repeat(300)));
    let names = Vec::from_iter((0..40).map(|at| format!("number{at}")));
    desk.write("wide.pl0", format!("VAR {}; number20 := 1{}.", names.join(", "), "0".repeat(300)));
    let runs = [
        "wide.pl0",
        "examples/gcd.c0 --input 12,18",
        "examples/sum.c0 --input ''",
        "examples/power.c1 --input 2,2",
        "examples/power.h0 --input 2,2",
        "examples/ackermann.fun --input 1,1 --strategy name",
        "examples/scopes.pl0",
        "long.pl0",
    ];
    for command in
        runs.map(|it| format!("eval {it} --derivation")).into_iter().chain(["explain".into()])
    {
        let latex = desk.keller(&format!("{command} --format latex")).stdout;
        assert!(latex.contains("\\fitted{") && !latex.contains("(U+"), "{command}");
        // Shrinking is the last resort, and must leave the type readable.
        let strict = "\\ifdim\\wd\\fitbox>1.15\\linewidth\\errmessage{too wide}\\fi\\ifdim\\wd\\fitbox>\\linewidth";
        desk.write("page.tex", latex.replace("\\ifdim\\wd\\fitbox>\\linewidth", strict));
        let run = Process::new("pdflatex")
            .args(["-halt-on-error", "-no-shell-escape", "page.tex"])
            .current_dir(desk.path(""))
            .output()
            .unwrap();
        let log = String::from_utf8_lossy(&run.stdout);
        assert!(run.status.success() && !log.contains("Overfull"), "{command}\n{log}");
    }
}
