//! How time and memory grow with a program ten times as long. GNU time measures the memory.

#[allow(dead_code, reason = "only the flat texts grow")]
#[path = "../../tests/suite/large.rs"]
mod large;

use std::process::Command;

use crate::{KELLER, keller, output, ratios};

pub fn compare() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).to_string_lossy().into_owned();
    println!("| language | commands | shapes | time | memory |\n|---|---|---|---|---|");
    let texts = Vec::from_iter(large::flat(20_000).into_iter().zip(large::flat(200_000)));
    for group in texts.chunk_by(|(a, _), (b, _)| a.1 == b.1) {
        let extension = group[0].0.1;
        let is_source = keller::api::LANGUAGES.iter().any(|it| it.extension == extension);
        let commands = &["run", "compile", "eval", "fmt"][..if is_source { 4 } else { 2 }];
        let files = ["short", "long"].map(|name| path(&format!("{name}.{extension}")));
        let (mut time, mut memory) = (0_f64, 0_f64);
        for (short, long) in group {
            std::fs::write(&files[0], &short.2).unwrap();
            std::fs::write(&files[1], &long.2).unwrap();
            for command in commands {
                let mut both = files.each_ref().map(|file| keller(&[command, file]));
                let [short, long] = files.each_ref().map(|file| {
                    let mut measured = Command::new("time");
                    output(measured.args(["-f", "%M", "-o", &path("peak"), KELLER, command, file]));
                    std::fs::read_to_string(path("peak")).unwrap().trim().parse::<f64>().unwrap()
                });
                (time, memory) = (time.max(ratios(3, &mut both)[0]), memory.max(long / short));
            }
        }
        let shapes = Vec::from_iter(group.iter().map(|(short, _)| short.0)).join(", ");
        println!("| {extension} | {} | {shapes} | {time:.1} | {memory:.1} |", commands.join(", "));
    }
}
