//! That generated C keeps to the features it is given, uses them, and has its effects in order.

use std::collections::BTreeSet;

use keller::base::{Part, seeded_bytes};
use keller::difftest::Sample;
use keller::difftest::compare;
use keller::lang::c::{C, Checked};
use keller::lang::{Features, Profile};
use keller::machine::cma::Instruction::{LoadLabel, Store};
use keller::{Compiler, Language, Outcome};

use crate::common::Desk;

/// A feature, what it cannot do without, and the signs of it that `signs` lists.
type Row = (&'static str, &'static str, &'static [&'static str]);

const FEATURES: &[Row] = &[
    ("if", "", &["c.code.if"]),
    ("while", "", &["c.code.while"]),
    ("for", "", &["c.code.for"]),
    ("do", "", &["c.code.do"]),
    ("break", "while", &["continue"]),
    ("switch", "", &["switch"]),
    ("any-switch", "switch", &["c.code.any-switch"]),
    ("blocks", "", &["inner declaration"]),
    ("functions", "", &["c.code_R.call"]),
    ("recursion", "functions if", &["calls itself"]),
    ("function-pointers", "functions", &["c.code_R.function-pointer"]),
    ("globals", "", &["c.code_L.global"]),
    ("initialisers", "", &["int x ="]),
    ("arrays", "", &["["]),
    ("pointers", "", &["c.code_L.dereference"]),
    ("pointer-arithmetic", "pointers arrays", &["c.code_R.scaled"]),
    ("structs", "", &["struct"]),
    ("struct-assignment", "structs", &["stores many cells"]),
    ("arrow", "structs pointers", &["->"]),
    ("malloc", "pointers", &["malloc"]),
    ("sizeof", "pointers malloc", &["sizeof"]),
    ("library", "pointers malloc", &["exit", "calloc", "free", "NULL"]),
    ("printf", "", &["printf", "putchar"]),
    ("scanf", "", &["scanf"]),
    ("logic", "", &["&&", "||"]),
    ("conditional", "", &["?"]),
    ("comma", "", &["c.code_R.comma"]),
    ("increment", "", &["++", "c.code_R.postfix"]),
    ("compound", "", &["+=", "-=", "*=", "/=", "%="]),
    ("bits", "", &[" ^ ", "~", "<<", " >> ", " | ", " & "]),
    ("effects", "", &["c.code_R.assignment in c.code_R.binary"]),
    ("faults", "", &["does not halt"]),
    ("chars", "", &["(char)"]),
    ("strings", "chars arrays pointers blocks globals", &["c.code_R.characters"]),
    ("bool", "blocks", &["bool"]),
    ("enum", "blocks", &["enum"]),
    ("typedef", "blocks", &["typedef"]),
    ("static", "functions globals initialisers", &["static"]),
    ("goto", "if", &["goto"]),
    ("struct-results", "structs struct-assignment functions blocks", &["c.code_R.struct-call"]),
    ("void", "functions printf", &["void main", "void idle"]),
    ("formats", "printf", &["\"(%"]),
    ("text", "scanf blocks functions", &["getchar", "&u, &v"]),
];

/// A program with these features, and its run. Evaluator and machine must agree on it.
fn program(c: C, features: &str, index: u64) -> (Checked, keller::Report) {
    let mut profile = Profile::default();
    profile.features = Features::read(features, C::FEATURES).unwrap();
    let case = c.generate_seeded(0, index, &profile);
    let context = || format!("`{features}`, program {index}:\n{}", c.print(&case.program));
    let checked = c.check(case.program.clone());
    let checked = checked.unwrap_or_else(|why| panic!("{}: {}", why.message, context()));
    let comparison = compare(&c, &checked, &case.input);
    assert_eq!(comparison.difference(), None, "{}", context());
    (checked, comparison.expected)
}

fn programs(c: C, features: &str, count: u64) -> impl Iterator<Item = (Checked, keller::Report)> {
    (0..count).map(move |index| program(c, features, index))
}

/// A program's text, the schemes that translate it, and a few facts about its code and its run.
fn signs((checked, report): (Checked, keller::Report)) -> String {
    let c = C::default();
    let (text, code) = (c.print(C::syntax(&checked)), c.translate(&checked));
    let (mut schemes, mut facts, mut function) = (BTreeSet::new(), BTreeSet::new(), None);
    let mut is_string = false;
    for (call, part) in code.walk() {
        is_string = call.rule.name() == "c.code_R.characters"
            || is_string && call.rule.name() != "c.code.expression";
        match part {
            Part::Code(inner) => _ = schemes.insert((inner.call().rule.name(), call.rule.name())),
            Part::Label(a) if call.rule.name() == "c.code.function" => function = Some(a),
            Part::Instruction(LoadLabel(a)) if function == Some(a) => {
                _ = facts.insert("calls itself")
            }
            Part::Instruction(Store(2..)) if !is_string => _ = facts.insert("stores many cells"),
            _ => {}
        }
    }
    // Each function declares `t` and `z` once, and a block only `z`.
    let shadows = text.matches("int z").count() > text.matches("int t").count();
    facts.extend((shadows || text.contains("for (int")).then_some("inner declaration"));
    facts.extend((report.outcome != Outcome::Halted).then_some("does not halt"));
    let schemes = schemes.iter().map(|(inner, outer)| format!("{inner} in {outer}\n"));
    text + &String::from_iter(schemes) + &Vec::from_iter(facts).join("\n")
}

#[test]
fn every_feature_is_tested() {
    let declared = C::FEATURES.iter().map(|it| it.name).filter(|name| *name != "layout");
    assert_eq!(Vec::from_iter(declared), Vec::from_iter(FEATURES.iter().map(|it| it.0)));
}

/// Each program lacks about a quarter of the features, so about 100 lack any one.
#[test]
fn a_feature_that_is_left_out_does_not_occur() {
    for seed in 0..400 {
        let absent = Vec::from_iter(some(seed, 4));
        let features = String::from_iter(absent.iter().map(|(name, ..)| format!(",-{name}")));
        let found = signs(program(C::default(), &format!("all{features}"), seed));
        for (name, _, marks) in absent {
            let mark = marks.iter().find(|mark| found.contains(**mark));
            assert_eq!(mark, None, "without {name}:\n{found}");
        }
    }
}

#[test]
fn a_feature_occurs_with_only_what_it_needs() {
    for (name, needs, marks) in FEATURES {
        let features = format!("{name} {needs}");
        for mark in *marks {
            let mut all = programs(C::default(), &features, 100).map(signs);
            assert!(all.any(|found| found.contains(mark)), "`{features}` never gives {mark}");
        }
    }
}

/// About one in `n` of the features.
fn some(seed: u64, n: u8) -> impl Iterator<Item = &'static Row> {
    let mut dice = [0; FEATURES.len()];
    seeded_bytes(seed, u64::MAX, &mut dice);
    FEATURES.iter().zip(dice).filter(move |(_, die)| die % n == 0).map(|(row, _)| row)
}

/// About half of the features, as `--features` takes them.
fn subset(seed: u64) -> String {
    Vec::from_iter(some(seed, 2).map(|(name, ..)| *name)).join(",")
}

#[test]
fn any_subset_gives_programs_that_halt_and_show_their_work() {
    for (seed, c) in (0..40).zip(Sample::<C>::languages().into_iter().cycle()) {
        let features = if seed == 0 { "none".into() } else { subset(seed) + ",-faults" };
        let mut seen = BTreeSet::new();
        for (_, report) in programs(c, &features, 12) {
            assert_eq!(report.outcome, Outcome::Halted, "{features}");
            seen.insert(format!("{} {:?}", report.output, report.result));
        }
        assert!(seen.len() >= 9, "`{features}` gives only {seen:?}");
    }
}

#[test]
fn strict_programs_need_only_the_sheet_s_instructions() {
    for (seed, mut c) in (0..20).zip(Sample::<C>::languages().into_iter().cycle()) {
        c.strict = true;
        let features = if seed < 8 { "all".into() } else { subset(seed) };
        for (checked, _) in programs(c, &features, 4 + seed).chain(programs(c, "none", 2)) {
            for instruction in c.compile(&checked).instructions().iter().map(ToString::to_string) {
                let ours = ["print", "rot", "swap", "clear", "scan", "newz", "shl", "shr"];
                assert!(!ours.iter().any(|it| instruction.starts_with(it)), "{instruction}");
            }
        }
    }
}

/// The editions evaluate arguments in opposite orders.
#[test]
fn the_order_of_arguments_does_not_matter() {
    let runs = |c| programs(c, "-faults", 150).map(|(_, it)| (it.outcome, it.output, it.result));
    let editions = crate::common::lenient::<C>();
    for (index, (classic, vam)) in runs(editions[0]).zip(runs(editions[1])).enumerate() {
        assert_eq!(classic, vam, "program {index}");
    }
}

#[test]
#[ignore = "needs gcc"]
fn gcc_finds_no_unsequenced_effects() {
    let cc =
        "gcc -O2 -fsigned-char -Werror=sequence-point -fsanitize=undefined -fno-sanitize-recover";
    let output = Desk::new().keller(&format!("difftest c --cc '{cc}' --count 200 --timeout 60s"));
    assert_eq!(output.status, 0, "{}{}", output.stdout, output.stderr);
}
