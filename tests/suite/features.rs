//! That generated programs have the features that are asked for, and no others.

use std::collections::BTreeSet;

use keller::base::{Limits, seeded_bytes};
use keller::difftest::compare;
use keller::difftest::{Sample, Tested};
use keller::lang::c0::C0;
use keller::lang::c1::C1;
use keller::lang::fun::{Fun, ast::Program};
use keller::lang::h0::H0;
use keller::lang::pl0::Pl0;
use keller::lang::pl0::ast::{Block, Statement};
use keller::lang::{Case, Features, Language, Profile};
use keller::{Outcome, Run};

use crate::common::seed;

type Names = BTreeSet<&'static str>;

/// Tells from a program which features it has. It knows nothing of the generator.
trait Detect: Tested + Default {
    /// Each feature that cannot occur without another, with that other.
    const NEEDS: &[(&str, &str)];

    fn detect(text: &str, program: &Self::Program) -> Vec<(&'static str, bool)>;
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_alphanumeric())
}

/// The printers put a space after an operator between operands, and none after a sign.
fn has_sign(text: &str) -> bool {
    text.split(['+', '-']).skip(1).any(|after| !after.starts_with(' '))
}

fn features_of_c0(text: &str) -> Vec<(&'static str, bool)> {
    let bare = ["if (", "while (", "main(", "scanf(\"%", "printf(\"%"]
        .iter()
        .fold(text.to_owned(), |text, syntax| text.replace(syntax, ""));
    let keywords = ["if", "else", "while", "scanf", "const"];
    let mut all = keywords.map(|name| (name, words(text).any(|it| it == name))).to_vec();
    all.extend([
        ("sign", has_sign(text)),
        ("multiplication", text.contains('*')),
        ("division", bare.contains(['/', '%'])),
        ("parentheses", bare.contains('(')),
    ]);
    all
}

impl Detect for C0 {
    const NEEDS: &[(&str, &str)] = &[("else", "if")];

    fn detect(text: &str, _: &Self::Program) -> Vec<(&'static str, bool)> {
        features_of_c0(text)
    }
}

impl Detect for C1 {
    const NEEDS: &[(&str, &str)] = &[
        ("else", "if"),
        ("pointers", "functions"),
        ("recursion", "functions"),
        ("recursion", "if"),
        ("hiding", "globals"),
    ];

    fn detect(text: &str, program: &Self::Program) -> Vec<(&'static str, bool)> {
        let calls = ["void f(", "void g(", "void h(", " f(", " g(", " h("];
        let plain =
            calls.iter().fold(text.replace(" * ", " × "), |text, it| text.replace(it, " "));
        let as_c0 = plain.replace('*', "").replace('×', "*");
        let mut all = features_of_c0(&as_c0);
        let (mut hides, mut outer) = (false, Vec::from_iter(&program.globals.variables));
        outer.extend(program.globals.constants.iter().map(|it| &it.0));
        for f in &program.functions {
            let (own, parameters) =
                (&f.block.declarations, f.parameters.iter().map(|it| it.name()));
            let mut own =
                parameters.chain(&own.variables).chain(own.constants.iter().map(|it| &it.0));
            hides |= own.any(|it| outer.contains(&it));
            outer.push(&f.name);
        }
        all.extend([
            ("globals", !program.globals.variables.is_empty()),
            ("functions", program.functions.len() > 1),
            ("pointers", plain.contains('*')),
            (
                "recursion",
                text.split("\nvoid ").skip(1).any(|f| f.contains(&format!(" {}", &f[..2]))),
            ),
            ("hiding", hides),
        ]);
        all
    }
}

impl Detect for H0 {
    const NEEDS: &[(&str, &str)] = &[("recursion", "if")];

    fn detect(text: &str, program: &Self::Program) -> Vec<(&'static str, bool)> {
        // A cycle of calls has one that does not go to a later function.
        let recurses = program.functions.iter().enumerate().any(|(at, f)| {
            let rhs = format!("{:?}", f.rhs);
            let is_called = |name: &str| rhs.contains(&format!("Call({name:?}"));
            program.functions[..=at].iter().any(|g| is_called(&g.name))
        });
        vec![
            ("if", words(text).any(|it| it == "if")),
            ("calls", program.functions.len() > 1),
            ("recursion", recurses),
            ("input", text.contains("readLn")),
            ("sign", has_sign(&text.replace("->", "").replace("<-", ""))),
            ("multiplication", text.contains('*')),
            ("division", text.contains('`')),
        ]
    }
}

impl Detect for Fun {
    const NEEDS: &[(&str, &str)] = &[("recursion", "calls"), ("recursion", "if")];

    fn detect(text: &str, program: &Self::Program) -> Vec<(&'static str, bool)> {
        // What is left after striking out, again and again, the functions that call none of the rest.
        let mut cyclic = program.definitions.to_vec();
        for _ in 0..cyclic.len() {
            let rest = cyclic.clone();
            cyclic.retain(|f| {
                let alone = Program { definitions: vec![f.clone()].into() };
                let text = Fun::default().print(&alone);
                words(&text).skip(1).any(|word| rest.iter().any(|g| g.name.as_str() == word))
            });
        }
        let compares = text.contains(['<', '>', '!']) || text.contains("==");
        let has_if = words(text).any(|it| it == "if");
        let has_logic = words(text).any(|it| ["tt", "ff", "and", "or", "not"].contains(&it));
        vec![
            ("if", has_if),
            ("calls", program.definitions.len() > 1),
            ("recursion", !cyclic.is_empty()),
            ("booleans", has_logic || compares && !has_if),
            ("multiplication", text.contains('*')),
            ("division", text.contains(['/', '%'])),
            ("negation", has_sign(text)),
        ]
    }
}

impl Detect for Pl0 {
    const NEEDS: &[(&str, &str)] = &[
        ("else", "if"),
        ("odd", "if"),
        ("nesting", "procedures"),
        ("recursion", "procedures"),
        ("recursion", "if"),
    ];

    fn detect(text: &str, program: &Self::Program) -> Vec<(&'static str, bool)> {
        let has = |keyword: &str| words(text).any(|it| it.eq_ignore_ascii_case(keyword));
        let keywords = ["if", "else", "while", "read", "const", "odd"];
        let mut all = keywords.map(|name| (name, has(name))).to_vec();
        all.extend([
            ("procedures", has("procedure") || has("call")),
            ("nesting", program.block.procedures.iter().any(|p| !p.block.procedures.is_empty())),
            ("recursion", recurses(&program.block, Names::new())),
            ("sign", has_sign(text)),
            ("multiplication", text.contains('*')),
            ("division", text.contains('/')),
            ("parentheses", text.replace("READ(", "").replace("WRITE(", "").contains('(')),
        ]);
        all
    }
}

/// Whether a block calls one of the procedures around it, of which `open` are not hidden.
fn recurses<'p>(block: &'p Block, mut open: BTreeSet<&'p str>) -> bool {
    fn calls(s: &Statement, open: &BTreeSet<&str>) -> bool {
        match s {
            Statement::Call(p) => open.contains(p.as_str()),
            Statement::Compound(all) => all.iter().any(|s| calls(s, open)),
            Statement::If(_, s1, s2) => [s1].into_iter().chain(s2).any(|s| calls(s, open)),
            Statement::While(_, body) => calls(body, open),
            _ => false,
        }
    }
    let inside = block.procedures.iter().any(|p| {
        open.remove(p.name.as_str());
        recurses(&p.block, open.iter().copied().chain([p.name.as_str()]).collect())
    });
    inside || calls(&block.statement, &open)
}

fn names<L: Language>() -> Names {
    L::FEATURES.iter().map(|it| it.name).filter(|name| *name != "layout").collect()
}

/// The features of one generated program, which must be well-formed and have only those `allowed`.
fn found<L: Detect>(language: &L, allowed: &Names, index: u64) -> Names {
    let mut profile = Profile::default();
    let list = Vec::from_iter(allowed.iter().copied()).join(",");
    profile.features = Features::read(&list, L::FEATURES).unwrap();
    let Case { program, input } = language.generate_seeded(seed(), index, &profile);
    let text = language.print(&program);
    let context = format!("with {list} on {input:?}:\n{text}");
    let mut all = L::detect(&text, &program);

    let program = language.check(program).unwrap_or_else(|why| panic!("{why:?} {context}"));
    let comparison = compare(language, &program, &input);
    assert_eq!(comparison.difference(), None, "{context}");
    let mut report = comparison.expected;
    if matches!(report.outcome, Outcome::Limit(_)) && !allowed.contains("faults") {
        // A campaign gives up early, even on a program that ends.
        let limits = Limits::default().with_steps(10_000_000);
        report = language.eval(&program, Run::new(input.clone()).with_limits(limits));
    }
    let halts = report.outcome == Outcome::Halted;
    assert!(!halts || !report.output.is_empty() || report.result.is_some(), "silent {context}");

    let values = input.iter().chain(&report.result).map(ToString::to_string);
    let truth = values.clone().any(|it| it == "tt" || it == "ff");
    let given = values.take(input.len()).fold(text, |text, value| text + " " + &value);
    let is_big = words(&given).any(|word| word.parse::<u128>().is_ok_and(|z| z >= 127));
    all.extend([("big", is_big), ("faults", !halts), ("booleans", truth)]);
    let found: Names = all.into_iter().filter(|(_, has)| *has).map(|(name, _)| name).collect();
    assert!(found.is_subset(allowed), "{found:?} {context}");
    found
}

/// Each feature occurs when it is nearly alone, and never when it alone is left out.
fn each_feature_can_be_switched<L: Detect>() {
    let language = L::default();
    for name in names::<L>() {
        let needs = L::NEEDS.iter().filter(|(it, _)| *it == name).map(|(_, other)| *other);
        let fault = (name == "faults").then_some("division");
        let alone = needs.chain(fault).chain([name]).collect();
        assert!((0..300).any(|index| found(&language, &alone, index).contains(name)), "{name}");

        let mut others = names::<L>();
        others.remove(name);
        (0..40).for_each(|index| drop(found(&language, &others, index)));
    }
}

fn any_subset_gives_good_programs<L: Detect>() {
    for (index, language) in (0..600).zip(Sample::<L>::languages().iter().cycle()) {
        let mut bytes = [0; 32];
        seeded_bytes(!seed(), index, &mut bytes);
        // From none of the features to nearly all.
        let least = 255 - 50 * (index % 5) as u8;
        let chosen = names::<L>().into_iter().zip(bytes).filter(|(_, byte)| *byte > least);
        found(language, &chosen.map(|(name, _)| name).collect(), index);
    }
}

fn the_core_alone_still_calculates<L: Detect>() {
    let (language, mut profile) = (L::default(), Profile::default());
    profile.features = Features::NONE;
    let answers = (0..100).map(|index| {
        let Case { program, input } = language.generate_seeded(seed(), index, &profile);
        let report = language.eval(&language.check(program).unwrap(), Run::new(input));
        (report.output, report.result.map(|it| it.to_string()))
    });
    assert!(answers.collect::<BTreeSet<_>>().len() > 30);
}

macro_rules! for_each_language {
    ($($module:ident: $language:ty,)+) => {$(
        mod $module {
            for_each_language! { @tests $language,
                each_feature_can_be_switched,
                any_subset_gives_good_programs,
                the_core_alone_still_calculates,
            }
        }
    )+};
    (@tests $language:ty, $($test:ident,)+) => {$(
        #[test]
        fn $test() {
            super::$test::<$language>();
        }
    )+};
}

for_each_language! {
    c0: super::C0,
    c1: super::C1,
    h0: super::H0,
    fun: super::Fun,
    pl0: super::Pl0,
}
