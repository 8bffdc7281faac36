//! The spec and the docs as tests, which are named as their tables of contents.
//!
//! The rule `c0.sttrans.while` is the test `c0::sttrans::while`, and a fault, a refusal or a
//! section without a name goes by its chapter, as in `common::division-by-zero`.

#[allow(dead_code)]
#[path = "../suite/common.rs"]
mod common;
mod names;
mod page;

use std::sync::{Arc, OnceLock};

use libtest_mimic::{Arguments, Trial};

use common::{Desk, files, read};
use page::{Section, run, sections};

fn main() -> std::process::ExitCode {
    let mut trials = Vec::new();
    for path in files("spec", "md") {
        let chapter = path.file_stem().unwrap().to_string_lossy().to_lowercase();
        trials.extend(sections(&read(&path)).into_iter().flat_map(|it| of_a_section(&chapter, it)));
    }
    // A page of the manual is one story, whose commands build on each other.
    for path in files("docs", "md").into_iter().chain(["README.md".into()]) {
        let (name, all) =
            (path.file_stem().unwrap().to_string_lossy().to_lowercase(), sections(&read(&path)));
        trials.extend((!all.is_empty()).then(|| {
            Trial::test(format!("docs::{name}"), move || {
                let desk = Desk::new();
                verdict(&Vec::from_iter(all.iter().flat_map(|it| run(&desk, it).0)))
            })
        }));
    }
    let own: [(_, fn()); _] = [
        ("names::are_those_of_the_code", names::are_those_of_the_code),
        ("names::are_all_explained", names::are_all_explained),
        ("names::of_limits_are_documented", names::of_limits_are_documented),
        (
            "a_wrong_example_and_an_idle_one_are_noticed",
            a_wrong_example_and_an_idle_one_are_noticed,
        ),
    ];
    trials.extend(own.map(|(name, test)| {
        Trial::test(name, move || {
            test();
            Ok(())
        })
    }));
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

/// One test for each name: the examples hold, and one of them reaches it.
fn of_a_section(chapter: &str, section: Section) -> Vec<Trial> {
    let words = section.title.split(|c: char| !c.is_alphanumeric()).filter(|it| !it.is_empty());
    let title = Vec::from_iter(words).join("-").to_lowercase();
    let names = if section.names.is_empty() {
        vec![None]
    } else {
        section.names.iter().cloned().map(Some).collect()
    };
    let shared = Arc::new((section, OnceLock::new()));
    let trial = |name: Option<String>| {
        let (shared, own) = (Arc::clone(&shared), name.as_ref().unwrap_or(&title));
        let path =
            if own.contains('.') { own.replace('.', "::") } else { format!("{chapter}::{own}") };
        Trial::test(path, move || {
            let (failures, reached) = shared.1.get_or_init(|| run(&Desk::new(), &shared.0));
            let idle = name
                .filter(|it| !reached.contains(it))
                .map(|it| format!("no example reaches `{it}`"));
            verdict(&Vec::from_iter(failures.iter().cloned().chain(idle)))
        })
    };
    names.into_iter().map(trial).collect()
}

fn verdict(failures: &[String]) -> Result<(), libtest_mimic::Failed> {
    if failures.is_empty() { Ok(()) } else { Err(failures.join("\n").into()) }
}

fn a_wrong_example_and_an_idle_one_are_noticed() {
    let page = "## `am0.lit`, `am0.add`\n```console\n$ echo 'LIT 1' | keller trace - --lang am0\n2\n...\n```";
    let (failures, shown) = run(&Desk::new(), &sections(page)[0]);
    assert_eq!((failures.len(), Vec::from_iter(shown)), (1, vec!["am0.lit".into()]));
}
