//! Runs the examples in the spec, the docs and the README, and holds the spec against the code.
//!
//! In a `console` block, `$ cat FILE` gives a file, and `$ keller …` or `$ echo '…' | keller …` is
//! run. The lines below a command are its standard output, its standard error, and `[N]` for a
//! status other than 0. A line `...` stands for any number of lines.
//!
//! A heading that consists of names in backticks defines those rules, faults or refusals.

use std::collections::BTreeSet;

use keller::base::{Fault, LINEARISATION_RULES, Limit};
use keller::{Language, Machine};

use crate::common::{Desk, Output, files, read};

/// These need huge texts, so `docs/limits.md` defines them and other tests reach them.
const SIZE_REFUSALS: [&str; 2] = ["too-large", "too-deep"];

struct Example {
    /// The names in the heading above it.
    names: Vec<String>,
    command: String,
    expected: Vec<String>,
}

fn names_in(heading: &str) -> Vec<String> {
    let title = heading.trim_start_matches('#').trim();
    let name = |word: &str| Some(word.strip_prefix('`')?.strip_suffix('`')?.to_owned());
    title.split(", ").map(name).collect::<Option<_>>().unwrap_or_default()
}

fn examples(markdown: &str) -> Vec<Example> {
    let (mut examples, mut names, mut fence) = (Vec::<Example>::new(), Vec::new(), None);
    for line in markdown.lines() {
        match (fence, line.strip_prefix("```")) {
            (None, Some(language)) => fence = Some(language),
            (Some(_), Some(_)) => fence = None,
            (None, None) if line.starts_with('#') => names = names_in(line),
            (Some("console"), None) => match line.strip_prefix("$ ") {
                Some(command) => {
                    examples.push(Example {
                        names: names.clone(),
                        command: command.into(),
                        expected: Vec::new(),
                    });
                }
                None => examples.last_mut().unwrap().expected.push(line.into()),
            },
            _ => {}
        }
    }
    examples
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
    let command = command.replace("cargo run --release --", "keller");
    let (stdin, arguments) = match command.split_once(" | keller ") {
        Some((echo, arguments)) => (shlex::split(echo).unwrap()[1..].join(" ") + "\n", arguments),
        None => (String::new(), command.strip_prefix("keller ").expect("a keller command")),
    };
    desk.piped(&stdin, &format!("{arguments} {more}"))
}

/// Runs a page's examples. Gives its failures, and the names that an example below them reaches.
fn run_page(markdown: &str) -> (Vec<String>, BTreeSet<String>) {
    let (desk, mut failures, mut shown) = (Desk::new(), Vec::new(), BTreeSet::new());
    for Example { names, command, expected } in examples(markdown) {
        let actual = match command.strip_prefix("cat ") {
            Some(file) if file.starts_with("examples/") => read(file),
            Some(file) => {
                desk.write(file, expected.join("\n") + "\n");
                continue;
            }
            None => {
                let Output { status, stdout, stderr } = execute(&desk, &command, "");
                if !names.is_empty() {
                    // A listing's rules show in its trace.
                    let plain = command.replace(" --format tuples", "").replace(" --changes", "");
                    let plain = if plain.contains(".cma") {
                        plain.replace("keller run", "keller trace")
                    } else {
                        plain
                    };
                    let json = execute(&desk, &plain, "--format json").stdout;
                    let json = json + &stderr.replace(['[', ']'], "\"");
                    shown.extend(
                        names.into_iter().filter(|name| json.contains(&format!("\"{name}\""))),
                    );
                }
                stdout
                    + &stderr
                    + &if status == 0 { String::new() } else { format!("[{status}]\n") }
            }
        };
        let lines: Vec<_> = actual.lines().collect();
        let status = |line: Option<&str>| {
            line.filter(|l| matches!(*l, "[1]" | "[2]" | "[3]" | "[4]")).is_some()
        };
        let same_ending =
            status(lines.last().copied()) == status(expected.last().map(String::as_str));
        if !matches(&expected, &lines) || !same_ending {
            failures.push(format!(
                "$ {command}\n--- written\n{}\n--- printed\n{actual}",
                expected.join("\n")
            ));
        }
    }
    (failures, shown)
}

fn rules<L: Language>() -> Vec<String> {
    [L::RULES, L::EVALUATION_RULES, L::Machine::RULES]
        .concat()
        .iter()
        .map(|rule| rule.name().into())
        .collect()
}

fn names_in_the_code() -> BTreeSet<String> {
    macro_rules! all_rules {
        ($($module:ident: $language:ty,)+) => { [$(rules::<$language>()),+].concat() };
    }
    let mut names = BTreeSet::from_iter(keller::each_language!(all_rules));
    names.extend(LINEARISATION_RULES.iter().map(|rule| rule.name().into()));
    names.extend(Fault::ALL.iter().map(|fault| fault.name().into()));
    for path in [files("src", "rs"), files("grammar", "lalrpop")].concat() {
        let code: String = read(path).split_whitespace().collect();
        let codes = code.split("Refusal::new(\"").skip(1).filter_map(|rest| rest.split('"').next());
        names.extend(codes.filter(|code| !SIZE_REFUSALS.contains(code)).map(String::from));
    }
    names
}

#[test]
fn every_rule_is_in_the_spec_the_code_and_an_example() {
    let (mut defined, mut shown, mut failures) = (BTreeSet::new(), BTreeSet::new(), Vec::new());
    for page in files("spec", "md").into_iter().map(read) {
        for name in page.lines().filter(|line| line.starts_with("##")).flat_map(names_in) {
            assert!(defined.insert(name.clone()), "`{name}` is defined twice");
        }
        let (failed, reached) = run_page(&page);
        failures.extend(failed);
        shown.extend(reached);
    }
    let coded = names_in_the_code();
    failures.extend(
        coded.difference(&defined).map(|name| format!("`{name}` is missing from the spec")),
    );
    failures.extend(
        defined.difference(&coded).map(|name| format!("`{name}` is missing from the code")),
    );
    failures.extend(defined.difference(&shown).map(|name| format!("no example reaches `{name}`")));
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn the_examples_in_the_readme_and_the_docs_hold() {
    let pages = files("docs", "md").into_iter().map(read).chain([read("README.md")]);
    let failures: Vec<_> = pages.flat_map(|page| run_page(&page).0).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn every_limit_is_documented() {
    let page = read("docs/limits.md");
    for name in Limit::ALL.iter().map(|limit| limit.name()).chain(SIZE_REFUSALS) {
        assert!(page.contains(&format!("`{name}`")), "{name}");
    }
}

#[test]
fn a_wrong_example_and_an_idle_one_are_noticed() {
    let page = "## `am0.lit`, `am0.add`\n```console\n$ echo 'LIT 1' | keller trace - --lang am0\n2\n...\n```";
    let (failures, shown) = run_page(page);
    assert_eq!((failures.len(), Vec::from_iter(shown)), (1, vec!["am0.lit".into()]));
}

#[test]
fn explain_has_each_name_and_each_instruction() {
    use keller::api::{Body, Command, LANGUAGES, Request, respond};
    let explained =
        |name: &str| match respond(&Request::new(Command::Explain, []).with("name", name), &mut ())
            .body
        {
            Body::Explain(sections) => sections,
            _ => Vec::new(),
        };
    for name in names_in_the_code() {
        assert!(matches!(&explained(&name)[..], [only] if only.text.contains("$ ")), "{name}");
    }
    assert!(explained("c0.sttrans").is_empty());
    let desk = Desk::new();
    for system in LANGUAGES {
        let program = desk.keller(&format!("generate {} --seed 3", system.extension)).stdout;
        let listing =
            desk.piped(&program, &format!("compile - --lang {}", system.extension)).stdout;
        for mnemonic in
            BTreeSet::from_iter(listing.lines().filter_map(|it| it.split([' ', '(', ';']).nth(1)))
        {
            // AM1 shares instructions with AM0, whose chapter has them.
            let chapter = format!("spec/{}", system.listing.trim_end_matches('1'));
            assert!(
                explained(mnemonic).iter().any(|it| it.chapter.starts_with(&chapter)),
                "{mnemonic} in {chapter}"
            );
        }
    }
}
