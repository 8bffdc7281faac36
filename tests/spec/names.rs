//! Holds the names in the spec against those in the code.

use std::collections::BTreeSet;

use keller::base::{Fault, LINEARISATION_RULES, Limit};
use keller::{Language, Machine};

use crate::common::{Desk, files, read};
use crate::page::sections;

/// These need huge texts, so `docs/limits.md` defines them and other tests reach them.
const SIZE_REFUSALS: [&str; 2] = ["too-large", "too-deep"];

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

pub fn are_those_of_the_code() {
    let mut defined = BTreeSet::new();
    for page in files("spec", "md").into_iter().map(read) {
        for name in sections(&page).into_iter().flat_map(|it| it.names) {
            assert!(defined.insert(name.clone()), "`{name}` is defined twice");
        }
    }
    let coded = names_in_the_code();
    let (unspecified, uncoded) =
        (Vec::from_iter(coded.difference(&defined)), Vec::from_iter(defined.difference(&coded)));
    assert!(
        unspecified.is_empty() && uncoded.is_empty(),
        "not in the spec: {unspecified:?}; not in the code: {uncoded:?}"
    );
}

pub fn of_limits_are_documented() {
    let page = read("docs/limits.md");
    for name in Limit::ALL.iter().map(|limit| limit.name()).chain(SIZE_REFUSALS) {
        assert!(page.contains(&format!("`{name}`")), "{name}");
    }
}

pub fn are_all_explained() {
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
    for name in SIZE_REFUSALS.into_iter().chain(["bad-number", "steps"]) {
        assert!(explained(name)[0].text.contains(&format!("`{name}` bounds")), "{name}");
    }
    assert!(explained("OPR").len() == 1 && explained("unset_value").len() == 1);
    assert!(explained("c0.eval").len() == 3 && explained("c0.ev").is_empty());
    let desk = Desk::new();
    let stuck = desk.piped("ADD", "run - --lang am0").stderr;
    assert!(stuck.ends_with("For more, run `keller explain stack-underflow`.\n"), "{stuck}");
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
