//! Programs a second on one core: a campaign, against compiling and running with gcc.

use std::fs::File;
use std::process::Command;

use keller::difftest::Tested;
use keller::lang::{Profile, c0::C0};
use keller::{Language, Outcome, Run};

use crate::{KELLER, best_of, output};

pub fn compare() {
    let gcc = gcc_rate();
    println!(
        "| checker | programs a second | times gcc |\n|---|---|---|\n| gcc -O0 | {gcc:.0} | 1 |"
    );
    for (language, count) in [
        ("c0", 100_000),
        ("c1", 50_000),
        ("h0", 20_000),
        ("fun", 50_000),
        ("pl0", 30_000),
        ("c", 4000),
    ] {
        let mut campaign = Command::new(KELLER);
        campaign.args(["difftest", language, "--jobs", "1", "--count", &count.to_string()]);
        let rate = f64::from(count) / best_of(3, || drop(output(&mut campaign)));
        println!("| difftest {language} | {rate:.0} | {:.0} |", rate / gcc);
    }
}

/// Over generated C0 programs that halt within `int`.
fn gcc_rate() -> f64 {
    let (c0, folder) = (C0::default(), tempfile::tempdir().unwrap());
    let (mut profile, mut limits) =
        (Profile::default(), keller::base::Limits::default().with_steps(10_000));
    (profile.integer_bits, limits.integer_bits) = (31, 31);
    let cases = (0..).map(|index| c0.generate_seeded(0, index, &profile)).filter(|case| {
        let program = c0.check(case.program.clone()).unwrap();
        c0.eval(&program, Run::new(case.input.clone()).with_limits(limits)).outcome
            == Outcome::Halted
    });
    let cases: Vec<_> = cases.take(40).collect();
    let [source, input, binary] = ["p.c", "input", "p"].map(|name| folder.path().join(name));
    let seconds = best_of(3, || {
        for case in &cases {
            std::fs::write(&source, c0.as_c(&case.program).unwrap()).unwrap();
            std::fs::write(&input, String::from_iter(case.input.iter().map(|z| format!("{z}\n"))))
                .unwrap();
            output(Command::new("gcc").arg("-O0").arg(&source).arg("-o").arg(&binary));
            output(Command::new(&binary).stdin(File::open(&input).unwrap()));
        }
    });
    cases.len() as f64 / seconds
}
