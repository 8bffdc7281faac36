//! Programs a second on one core: a campaign, against compiling and running with gcc, and against
//! an earlier release.

use std::ffi::OsStr;
use std::fs::File;
use std::process::Command;

use keller::difftest::Tested;
use keller::lang::{Profile, c0::C0};
use keller::{Language, Outcome, Run};

use crate::{KELLER, best_of, best_times, output, ratios};

const LANGUAGES: [(&str, u32); 6] =
    [("c0", 24_000), ("c1", 20_000), ("h0", 4000), ("fun", 24_000), ("pl0", 12_000), ("c", 1200)];

fn campaign(binary: &OsStr, language: &str, count: u32, jobs: u32) -> Command {
    let mut command = Command::new(binary);
    command.args(["difftest", language, "--format", "json"]);
    command.args(["--count", &count.to_string(), "--jobs", &jobs.to_string()]);
    command
}

pub fn compare() {
    let gcc = gcc_rate();
    println!("| checker | programs a second | times gcc | two threads | two processes |");
    println!("|---|---|---|---|---|\n| gcc -O0 | {gcc:.0} | 1 | | |");
    for (language, count) in LANGUAGES {
        let [one, two] = [1, 2].map(|jobs| campaign(KELLER.as_ref(), language, count, jobs));
        // Two processes share nothing, so they show what the machine's second core is worth.
        let mut shards = Command::new("sh");
        shards.args(["-c", r#""$0" "$@" --shard 1/2 & "$0" "$@" --shard 2/2 && wait $!"#, KELLER]);
        shards.args(one.get_args());
        let times = best_times(9, &mut [one, two, shards]);
        let [rate, threads, processes] =
            [f64::from(count) / times[0], times[0] / times[1], times[0] / times[2]];
        println!(
            "| difftest {language} | {rate:.0} | {:.0} | {threads:.2} | {processes:.2} |",
            rate / gcc
        );
    }
}

/// Against another build, for the languages that the first release has.
pub fn releases() {
    let Some(earlier) = std::env::var_os("KELLER_EARLIER") else {
        return println!("not measured: `KELLER_EARLIER` names no binary");
    };
    println!("| campaign | programs a second | instructions a second |\n|---|---|---|");
    for (language, count) in LANGUAGES.into_iter().filter(|it| !matches!(it.0, "c1" | "h0")) {
        let mut both = [KELLER.as_ref(), &*earlier].map(|it| campaign(it, language, count, 1));
        let [ours, theirs] = both.each_mut().map(|it| {
            let summary: serde_json::Value = serde_json::from_str(&output(it)).unwrap();
            summary["mean_instructions"].as_f64().unwrap()
        });
        let gain = ratios(9, &mut both)[0];
        println!("| {language} | {gain:.2} | {:.2} |", gain * ours / theirs);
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
