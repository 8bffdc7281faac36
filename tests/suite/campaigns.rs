//! That a campaign's programs are worth running, and that it would catch a bug.

use std::sync::atomic::AtomicBool;

use keller::Outcome;
use keller::base::Fault;
use keller::difftest::{Campaign, Shard, Summary, Tested};
use keller::lang::c::C;
use keller::lang::c0::C0;
use keller::lang::c1::C1;
use keller::lang::fun::{Fun, Strategy};
use keller::lang::h0::H0;
use keller::lang::pl0::Pl0;

use crate::common::{Desk, read};

fn campaign<L: Tested>(language: &L, adjust: impl FnOnce(&mut Campaign)) -> Summary {
    let mut campaign = Campaign::default();
    campaign.count = 3000;
    adjust(&mut campaign);
    campaign.run(language, &AtomicBool::new(false), |_| {}).unwrap()
}

/// The programs mostly halt, are not small, reach these faults, and use all rules but `unused`.
fn assert_strong<L: Tested>(language: &L, faults: &[Fault], unused: &[&str]) {
    let summary = campaign(language, |it| it.count = if L::NAME == "C" { 600 } else { 2000 });
    assert!(summary.counterexample.is_none(), "{:#?}", summary.counterexample);
    assert!(summary.halted() * 100 >= summary.programs * 70, "{summary:?}");
    assert!(
        summary.inconclusive > 0 && summary.inconclusive * 100 < summary.programs * 5,
        "{summary:?}"
    );
    assert!(
        summary.mean_instructions() >= if L::NAME == "Fun" { 60.0 } else { 100.0 },
        "{summary:?}"
    );
    let missed =
        summary.coverage.iter().filter(|(_, count)| *count == 0).map(|(rule, _)| rule.name());
    assert_eq!(Vec::from_iter(missed), unused);
    for fault in faults {
        assert!(summary.outcomes.contains_key(&Outcome::Stuck(*fault)), "{fault:?}");
    }
}

/// Every mutant dies within 1,000 programs and shrinks to `size`, as the table in the docs says.
fn assert_deadly<L: Tested>(language: &L, least: usize, size: usize) {
    let (mutants, table) = (language.mutants(), read("docs/mutants.md"));
    assert!(mutants.len() >= least);
    let mut campaign = Campaign::default();
    campaign.count = 1000;
    let mut stale = Vec::new();
    for mutant in mutants {
        let kill = mutant.hunt(language, &campaign).unwrap();
        let found = kill.counterexample.unwrap_or_else(|| panic!("{} survives", mutant.name));
        assert!(found.size <= size, "{} shrinks only to\n{}", mutant.name, found.program);
        let program = language.read(&keller::Source::new("", &found.program)).unwrap();
        let innocent = keller::difftest::compare(language, &program, &found.input);
        assert_eq!(innocent.difference(), None, "the bug is in {}, not in keller", mutant.name);
        let row = format!(
            "| {} | {} | {} | {} |",
            mutant.name,
            mutant.stage(),
            kill.programs,
            found.size
        );
        stale.extend((!table.contains(&row)).then_some(row));
    }
    assert!(stale.is_empty(), "docs/mutants.md lacks\n{}", stale.join("\n"));
}

#[test]
fn c0_programs_are_strong() {
    assert_strong(
        &C0::default(),
        &[Fault::DivisionByZero, Fault::UnsetValue, Fault::InputExhausted],
        &[],
    );
}

#[test]
fn c0_mutants_die() {
    assert_deadly(&C0::default(), 25, 6);
}

#[test]
fn c1_programs_are_strong() {
    assert_strong(&C1::default(), &[Fault::DivisionByZero, Fault::InputExhausted], &[]);
}

#[test]
fn c1_mutants_die() {
    assert_deadly(&C1::default(), 15, 6);
}

#[test]
fn h0_programs_are_strong() {
    let faults = [Fault::DivisionByZero, Fault::InputExhausted];
    assert_strong(&H0::default(), &faults, &["h0.trans.fragment"]);
}

#[test]
fn h0_mutants_die() {
    assert_deadly(&H0::default(), 20, 6);
}

fn fun(strategy: Strategy) -> Fun {
    let mut fun = Fun::default();
    fun.strategy = strategy;
    fun
}

#[test]
fn fun_programs_are_strong() {
    let by_name = [
        "fun.exptrans.parameter-by-name",
        "fun.exptrans.call-by-name",
        "fm.create-by-name",
        "fm.call-input",
        "fm.call-argument",
        "fm.ret-by-name",
        "fun.eval.call-by-name",
        "fun.eval.delayed",
    ];
    assert_strong(&fun(Strategy::Value), &[Fault::DivisionByZero], &by_name);
    let by_value = [
        "fun.exptrans.parameter-by-value",
        "fun.exptrans.call-by-value",
        "fm.load",
        "fm.create-by-value",
        "fm.ret-by-value",
        "fun.eval.call-by-value",
    ];
    assert_strong(&fun(Strategy::Name), &[Fault::DivisionByZero], &by_value);
}

#[test]
fn fun_mutants_die() {
    assert_deadly(&Fun::default(), 10, 5);
}

#[test]
fn pl0_programs_are_strong() {
    for pl0 in crate::common::lenient::<Pl0>() {
        assert_strong(&pl0, &[Fault::DivisionByZero, Fault::InputExhausted], &["m0.nop"]);
    }
}

#[test]
fn pl0_mutants_die() {
    assert_deadly(&Pl0::default(), 10, 8);
}

#[test]
fn c_programs_are_strong() {
    use Fault::*;
    for c in crate::common::lenient::<C>() {
        let faults = [
            Overflow,
            DivisionByZero,
            UnsetValue,
            NullPointer,
            DanglingPointer,
            OutOfBounds,
            DoubleFree,
            BadFree,
        ];
        let unused: &[&str] = match c.edition {
            keller::lang::c::Edition::Book => {
                &["c.code.return", "c.code_R.call", "c.code_R.struct-call", "c.code.struct-return"]
            }
            _ => &["c.code_R.book-call", "c.code.book-return", "c.code_R.book-void"],
        };
        assert_strong(&c, &faults, unused);
    }
}

#[test]
fn c_mutants_die() {
    assert_deadly(&C::default(), 15, 20);
}

#[test]
fn jobs_and_shards_do_not_change_the_result() {
    let totals = |it: Summary| [it.programs, it.agreed, it.halted(), it.instructions, it.steps];
    let whole = totals(campaign(&C0::default(), |it| (it.count, it.jobs) = (500, 1)));
    assert_eq!(totals(campaign(&C0::default(), |it| (it.count, it.jobs) = (500, 5))), whole);
    let shard = |k| {
        totals(campaign(&C0::default(), |it| {
            (it.count, it.shard) = (500, Shard::new(k, 3).unwrap())
        }))
    };
    let sum =
        [1, 2, 3].map(shard).into_iter().reduce(|a, b| std::array::from_fn(|at| a[at] + b[at]));
    assert_eq!(sum, Some(whole));
    assert_ne!(totals(campaign(&C0::default(), |it| (it.count, it.seed) = (500, 1))), whole);
}

#[test]
fn a_time_bound_ends_a_campaign() {
    let output = Desk::new().keller("difftest c0 --time 200ms --format json");
    assert_eq!((output.status, &output.json()["disagreed"]), (0, &0.into()));
}

#[test]
fn generate_prints_the_campaign_s_program() {
    let desk = Desk::new();
    let program = desk.keller("generate c0 --seed 5 --index 2").stdout;
    let listing = desk.piped(&program, "compile - --lang c0").stdout;
    let summary = desk.keller("difftest c0 --seed 5 --count 3 --shard 3/3 --format json").json();
    assert_eq!(summary["mean_instructions"], listing.lines().count() as f64);
}

#[test]
#[ignore = "needs `cargo build --release` or KELLER_RELEASE"]
fn every_mutant_dies_under_other_seeds() {
    for (language, seed) in
        keller::api::LANGUAGES.iter().flat_map(|it| ["1", "2", "3", "4"].map(|seed| (it, seed)))
    {
        let mut mutants = std::process::Command::new(crate::common::release());
        let output =
            mutants.args(["mutants", language.extension, "--seed", seed]).output().unwrap();
        assert!(
            output.status.success(),
            "seed {seed}\n{}",
            String::from_utf8_lossy(&output.stdout)
        );
    }
}
