//! Measures keller against other programs and against itself, as ratios within one run.
//!
//! `cargo bench` runs every comparison, and `cargo bench -- NAME…` the named ones.

mod build;
mod campaign;
mod grammar;
mod growth;
mod speed;

use std::process::{Command, Stdio};
use std::time::Instant;

const KELLER: &str = env!("CARGO_BIN_EXE_keller");

fn main() {
    let chosen: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let comparisons: &[(&str, fn())] = &[
        ("lua", speed::lua),
        ("python", speed::python),
        ("classroom", speed::classroom),
        ("growth", growth::compare),
        ("campaign", campaign::compare),
        ("releases", campaign::releases),
        ("build", build::compare),
        ("grammar", grammar::compare),
    ];
    for (name, compare) in comparisons {
        if chosen.is_empty() || chosen.iter().any(|word| word == name) {
            println!("\n## {name}\n");
            compare();
        }
    }
}

/// The shortest of several times, in seconds: noise only ever adds.
fn best_of(rounds: usize, mut work: impl FnMut()) -> f64 {
    let time = |_| {
        let started = Instant::now();
        work();
        started.elapsed().as_secs_f64()
    };
    (0..rounds).map(time).fold(f64::INFINITY, f64::min)
}

/// The shortest time of each command. They take turns, so that a busy moment does not hit one alone.
fn best_times(rounds: usize, commands: &mut [Command]) -> Vec<f64> {
    let mut best = vec![f64::INFINITY; commands.len()];
    for _ in 0..rounds {
        for (command, best) in commands.iter_mut().zip(&mut best) {
            *best = best.min(best_of(1, || drop(output(command))));
        }
    }
    best
}

/// That of each command after the first, relative to that of the first.
fn ratios(rounds: usize, commands: &mut [Command]) -> Vec<f64> {
    let best = best_times(rounds, commands);
    best[1..].iter().map(|time| time / best[0]).collect()
}

fn keller(arguments: &[&str]) -> Command {
    let mut command = Command::new(KELLER);
    command.args(arguments).current_dir(env!("CARGO_MANIFEST_DIR"));
    command
}

/// What a command prints. It must succeed.
fn output(command: &mut Command) -> String {
    let output = command.stderr(Stdio::null()).output();
    let output = output.unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    assert!(output.status.success(), "{command:?} fails");
    String::from_utf8_lossy(&output.stdout).into_owned()
}
