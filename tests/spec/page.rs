//! Reads a page of Markdown, and runs its examples.
//!
//! In a `console` block, `$ cat FILE` gives a file, and `$ keller …` or `$ echo '…' | keller …` is
//! run. The lines below a command are its standard output, its standard error, and `[N]` for a
//! status other than 0. A line `...` stands for any number of lines.
//!
//! A heading that consists of names in backticks defines those rules, faults or refusals.

use std::collections::BTreeSet;

use crate::common::{Desk, Output, read};

#[derive(Clone)]
struct Example {
    command: String,
    expected: Vec<String>,
}

/// The examples below a heading.
#[derive(Default)]
pub struct Section {
    pub title: String,
    /// The names that it defines.
    pub names: Vec<String>,
    /// Those above it that give a file.
    files: Vec<Example>,
    examples: Vec<Example>,
}

/// What has failed, and the names that an example has reached.
pub type Finding = (Vec<String>, BTreeSet<String>);

fn names_in(title: &str) -> Vec<String> {
    let name = |word: &str| Some(word.strip_prefix('`')?.strip_suffix('`')?.to_owned());
    title.split(", ").map(name).collect::<Option<_>>().unwrap_or_default()
}

/// Those that define a name, or have an example.
pub fn sections(markdown: &str) -> Vec<Section> {
    let (mut all, mut fence) = (Vec::<Section>::new(), None);
    for line in markdown.lines() {
        match (fence, line.strip_prefix("```")) {
            (None, Some(language)) => fence = Some(language),
            (Some(_), Some(_)) => fence = None,
            (None, None) if line.starts_with('#') => {
                let title = line.trim_start_matches('#').trim();
                let earlier = all.iter().flat_map(|it| &it.examples);
                let files = earlier.filter(|it| it.command.starts_with("cat ")).cloned().collect();
                all.push(Section {
                    title: title.into(),
                    names: names_in(title),
                    files,
                    examples: Vec::new(),
                });
            }
            (Some("console"), None) => {
                let examples = &mut all.last_mut().unwrap().examples;
                match line.strip_prefix("$ ") {
                    Some(command) => {
                        examples.push(Example { command: command.into(), expected: Vec::new() })
                    }
                    None => examples.last_mut().unwrap().expected.push(line.into()),
                }
            }
            _ => {}
        }
    }
    all.retain(|it| !it.names.is_empty() || !it.examples.is_empty());
    all
}

fn matches(expected: &[String], actual: &[&str]) -> bool {
    match expected.split_first() {
        None => actual.is_empty(),
        Some((first, rest)) if first == "..." => {
            (0..=actual.len()).any(|n| matches(rest, &actual[n..]))
        }
        Some((first, rest)) => {
            actual.first() == Some(&first.as_str()) && matches(rest, &actual[1..])
        }
    }
}

fn execute(desk: &Desk, command: &str, more: &str) -> Output {
    let (stdin, arguments) = match command.split_once(" | keller ") {
        Some((echo, arguments)) => (shlex::split(echo).unwrap()[1..].join(" ") + "\n", arguments),
        None => (String::new(), command.strip_prefix("keller ").expect("a keller command")),
    };
    desk.piped(&stdin, &format!("{arguments} {more}"))
}

pub fn run(desk: &Desk, Section { names, files, examples, .. }: &Section) -> Finding {
    let (mut failures, mut shown) = (Vec::new(), BTreeSet::new());
    for Example { command, expected } in files.iter().chain(examples) {
        let actual = match command.strip_prefix("cat ") {
            Some(file) if file.starts_with("examples/") => read(file),
            Some(file) => {
                desk.write(file, expected.join("\n") + "\n");
                continue;
            }
            None => {
                let Output { status, stdout, stderr } = execute(desk, command, "");
                if !names.is_empty() {
                    // A listing's rules show in its trace.
                    let plain = command.replace(" --format tuples", "").replace(" --changes", "");
                    let plain = if plain.contains(".cma") {
                        plain.replace("keller run", "keller trace")
                    } else {
                        plain
                    };
                    let json = execute(desk, &plain, "--format json").stdout;
                    let json = json + &stderr.replace(['[', ']'], "\"");
                    shown.extend(
                        names.iter().filter(|name| json.contains(&format!("\"{name}\""))).cloned(),
                    );
                }
                stdout
                    + &stderr
                    + &if status == 0 { String::new() } else { format!("[{status}]\n") }
            }
        };
        // The pages leave out the line that ends each such message.
        let lines = Vec::from_iter(
            actual.lines().filter(|it| !it.starts_with("For more, run `keller explain ")),
        );
        let status = |line: Option<&str>| {
            line.filter(|l| matches!(*l, "[1]" | "[2]" | "[3]" | "[4]")).is_some()
        };
        let same_ending =
            status(lines.last().copied()) == status(expected.last().map(String::as_str));
        if !matches(expected, &lines) || !same_ending {
            failures.push(format!(
                "$ {command}\n--- written\n{}\n--- printed\n{actual}",
                expected.join("\n")
            ));
        }
    }
    (failures, shown)
}
