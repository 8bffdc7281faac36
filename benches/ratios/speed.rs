//! Machines and evaluators against Lua 5.4 and CPython, on the programs in `benches/programs`.

use std::{path::Path, process::Command};

use crate::{KELLER, keller, output, ratios};

const PROGRAMS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/programs");

/// The times of `commands`, relative to that of an interpreter on the same algorithm and `n`.
fn against(
    interpreter: &str,
    algorithm: &str,
    n: u32,
    commands: impl IntoIterator<Item = Command>,
) -> Vec<f64> {
    let (variable, default, baseline) = match interpreter {
        "Lua" => ("LUA", "lua5.4", "baseline.lua"),
        _ => ("PYTHON", "python3", "baseline.py"),
    };
    let mut theirs = Command::new(std::env::var_os(variable).unwrap_or(default.into()));
    theirs.arg(format!("{PROGRAMS}/{baseline}")).args([algorithm, &n.to_string()]);
    let mut all = vec![theirs];
    all.extend(commands);
    let outputs = Vec::from_iter(all.iter_mut().map(output));
    assert!(outputs.iter().all(|it| *it == outputs[0]), "the outputs for {algorithm} differ");
    ratios(if interpreter == "Lua" { 11 } else { 7 }, &mut all)
}

pub fn lua() {
    let folder = tempfile::tempdir().unwrap();
    let listing = folder.path().join("program.am0").to_string_lossy().into_owned();
    println!("| program | `run` on C0 | `run` on AM0 | gcc -O0 |\n|---|---|---|---|");
    for (algorithm, n) in [
        ("collatz", 100_000),
        ("primes", 400_000),
        ("euclid", 1500),
        ("sums", 4000),
        ("random", 20_000_000),
        ("gauss", 40_000_000),
        ("residues", 15_000_000),
        ("squares", 1_000_000),
        ("digits", 2_000_000),
        ("triples", 450),
        ("roots", 400_000),
        ("powers", 400_000),
    ] {
        let source = format!("{PROGRAMS}/{algorithm}.c0");
        std::fs::write(&listing, output(Command::new(KELLER).args(["compile", &source]))).unwrap();
        let [c0, am0] =
            [&source, &listing].map(|file| keller(&["run", file, "-i", &n.to_string()]));
        let times = against("Lua", algorithm, n, [c0, am0, compiled(&source, n, folder.path())]);
        println!("| {algorithm} | {:.2} | {:.2} | {:.2} |", times[0], times[1], times[2]);
    }
}

/// A C0 program on the input `n`, as machine code that keeps its 64-bit variables in memory.
fn compiled(source: &str, n: u32, folder: &Path) -> Command {
    let text = std::fs::read_to_string(source).unwrap().replace("    int ", "    long ");
    let text = text.replace(r#"scanf("%i", &n)"#, &format!("n = {n}")).replace("%d", r"%ld\n");
    let [source, binary] = ["program.c", "program"].map(|name| folder.join(name));
    std::fs::write(&source, text).unwrap();
    output(Command::new("gcc").arg("-O0").arg(source).arg("-o").arg(&binary));
    Command::new(binary)
}

pub fn python() {
    println!("| program | `run` | `eval` |\n|---|---|---|");
    for (algorithm, n, extensions) in [
        ("collatz", 30_000, &["c0", "c1", "pl0", "c"][..]),
        ("sums", 1500, &["c0", "pl0"]),
        ("orbits", 15_000, &["fun"]),
        ("fibonacci", 31, &["c1", "fun", "c"]),
        ("by_name", 26, &["fun"]),
        ("procedure", 31, &["pl0"]),
        ("sieve", 1_000_000, &["c"]),
    ] {
        for extension in extensions {
            let (file, options) = match algorithm {
                "by_name" => ("fibonacci", &["--strategy", "name"][..]),
                _ => (algorithm, &[][..]),
            };
            let source = format!("{PROGRAMS}/{file}.{extension}");
            let command =
                |it: &str| keller(&[&[it, &source, "-i", &n.to_string()], options].concat());
            let times = against("CPython", algorithm, n, ["run", "eval"].map(command));
            println!("| {algorithm}.{extension} | {:.2} | {:.2} |", times[0], times[1]);
        }
    }
}

/// Commands of the size that a course needs, against the time that it takes to start at all.
pub fn classroom() {
    let commands = [
        "--version",
        "run examples/sum.c0 --input 10",
        "eval examples/ackermann.fun --input 2,3",
        "trace examples/hanoi.pl0 --input 3",
        "derive examples/sort.c",
        "exercise trace",
        "grammar analyse grammar/pl0.ebnf",
    ];
    let words = commands.iter().map(|command| keller(&Vec::from_iter(command.split(' '))));
    println!("| command | times `--version` |\n|---|---|");
    for (command, time) in commands[1..].iter().zip(ratios(100, &mut Vec::from_iter(words))) {
        println!("| `{command}` | {time:.2} |");
    }
}
