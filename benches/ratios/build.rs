//! A cold release build, against that of an earlier release.

use std::ffi::OsStr;
use std::process::Command;

use crate::{best_of, output};

pub fn compare() {
    let Some(earlier) = std::env::var_os("KELLER_EARLIER_SOURCE") else {
        return println!("not measured: `KELLER_EARLIER_SOURCE` names no folder");
    };
    let ours = OsStr::new(env!("CARGO_MANIFEST_DIR"));
    // In this order, a machine that speeds up or slows down favours neither.
    let [a, b, c, d] = [&earlier, ours, ours, &earlier].map(|folder| {
        let (target, mut cargo) = (tempfile::tempdir().unwrap(), Command::new(env!("CARGO")));
        cargo.args(["build", "--release", "--locked", "--target-dir"]).arg(target.path());
        best_of(1, || drop(output(cargo.current_dir(folder))))
    });
    println!("| earlier | now | ratio |\n|---|---|---|");
    println!("| {a:.0} s, {d:.0} s | {b:.0} s, {c:.0} s | {:.2} |", (b + c) / (a + d));
}
