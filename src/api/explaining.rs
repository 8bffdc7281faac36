//! `explain`: the section of the spec that defines a name.

use indexmap::IndexSet;

use super::call::{Call, Done};
use super::response::Failed;
use super::{Body, LANGUAGES, Status, data::Explained};
use crate::base::{Limit, abridged, joined};
use crate::render::inference::{self, Inference};

/// Each file of `spec/` with its text. `build.rs` lists them.
pub(super) const CHAPTERS: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/spec.rs"));

/// The sections whose heading is names in backticks, and then the limits.
fn sections() -> Vec<Explained> {
    let mut all = Vec::new();
    for (chapter, text) in CHAPTERS {
        let (mut is_open, mut is_fenced) = (false, false);
        for line in text.lines() {
            is_fenced ^= line.starts_with("```");
            if !is_fenced && line.starts_with('#') {
                let name = |word: &'static str| word.strip_prefix('`')?.strip_suffix('`');
                let names: Option<_> =
                    line.trim_start_matches(['#', ' ']).split(", ").map(name).collect();
                is_open = names.is_some();
                all.extend(names.map(|names| Explained { names, chapter, text: String::new() }));
            } else if let Some(section) =
                all.last_mut().filter(|_| is_open && !line.starts_with("```"))
            {
                section.text.extend([line, "\n"]);
            }
        }
    }
    add_limits(&mut all);
    all
}

/// Adds each row of the table of limits to the section of its name, which the spec may have already.
fn add_limits(all: &mut Vec<Explained>) {
    let section = |name, text| Explained { names: vec![name], chapter: "docs/limits.md", text };
    all.extend(Limit::ALL.iter().map(|it| section(it.name(), format!("\nA limit: {it}.\n"))));
    for row in include_str!("../../docs/limits.md").lines().filter(|it| it.starts_with("| `")) {
        let [_, names, bounds, at, _] = Vec::from_iter(row.split('|').map(str::trim))[..] else {
            continue;
        };
        for name in names.split(", ").map(|it| it.trim_matches('`')) {
            let text = format!("\n`{name}` bounds {bounds}: {at}.\n");
            match all.iter_mut().find(|it| it.names.contains(&name)) {
                Some(own) => own.text = format!("{}\n{text}", own.text.trim_end()),
                None => all.push(section(name, text)),
            }
        }
    }
}

/// The domains and judgements that a chapter's inference rules use.
fn domains(chapter: &str) -> String {
    let text = CHAPTERS.iter().find(|it| it.0 == chapter).map_or("", |it| it.1);
    let lines =
        text.lines().skip_while(|it| *it != "## Meaning").take_while(|it| !it.starts_with("###"));
    lines.filter(|it| it.starts_with("    ")).map(|it| format!("{it}\n")).collect()
}

/// Whether a machine's section has a rule for this mnemonic. It is a rule's name, or in its first column.
fn has_instruction(section: &Explained, mnemonic: &str) -> bool {
    let is_of_a_machine =
        |name: &&str| LANGUAGES.iter().any(|it| name.split('.').next() == Some(it.listing));
    let rules =
        section.text.lines().filter_map(|line| line.strip_prefix("    ")?.split("  ").next());
    let named = section.names.iter().filter_map(|name| name.rsplit('.').next());
    let mut words = rules.flat_map(|it| it.split([' ', '(', ','])).chain(named);
    section.names.iter().any(is_of_a_machine)
        && words.any(|it| it.len() > 1 && it.eq_ignore_ascii_case(mnemonic))
}

pub(super) fn explain(call: &Call) -> Done {
    let mut all = sections();
    let Some(name) = call.get("name") else {
        if call.format() == "latex" {
            return Ok((Status::Success, Body::Text(typeset(&all).unwrap_or_default())));
        }
        let names =
            || all.iter().flat_map(|it| &it.names).map(|name| format!("{name}\n")).collect();
        return Ok((
            Status::Success,
            if call.wants_data() { Body::Explain(all) } else { Body::Text(names()) },
        ));
    };
    // As it stands in a message: `stuck[unset-value]`.
    let name = name.trim_end_matches(']').rsplit('[').next().unwrap_or(name).trim();
    let dashed = name.replace('_', "-");
    let is_named =
        |it: &Explained| it.names.iter().any(|it| it.eq_ignore_ascii_case(name) || **it == dashed);
    // A typo in a rule's last word leaves its kin to suggest.
    let stem = name.rsplit_once('.').map_or(name, |it| it.0).to_lowercase();
    let similar =
        all.iter().flat_map(|it| &it.names).filter(|it| it.to_lowercase().contains(&stem));
    let similar = joined(similar.take(12), ", ");
    // `c0.eval` stands for all rules that start so.
    let family = format!("{}.", name.to_lowercase());
    let is_kin = |it: &Explained| it.names.iter().any(|it| it.starts_with(&family));
    match all.iter().any(is_named) {
        true => all.retain(is_named),
        false => all.retain(|it| is_kin(it) || has_instruction(it, name)),
    }
    if all.is_empty() {
        let help = if similar.is_empty() {
            "`keller explain` lists all".into()
        } else {
            format!("there are {similar}")
        };
        return Err(Failed::usage(format!(
            "no rule, instruction, fault or refusal is called `{}`; {help}",
            abridged(name)
        )));
    }
    let text = |it: &Explained| {
        format!("{} ({})\n{}\n", it.names.join(", "), it.chapter, it.text.trim_end())
    };
    let body = match call.format() {
        "json" => Body::Explain(all),
        "latex" => Body::Text(typeset(&all).ok_or_else(|| {
            Failed::usage(
                "LaTeX is for the inference rules, such as `c0.eval.while` or all of `c0.eval`",
            )
        })?),
        _ => {
            let with_rules = all.iter().filter(|it| !Inference::all_in(&it.text).is_empty());
            let chapters = IndexSet::<_>::from_iter(with_rules.map(|it| it.chapter));
            let notation =
                chapters.iter().map(|it| format!("The notation of {it}:\n\n{}", domains(it)));
            Body::Text(joined(all.iter().map(text).chain(notation), "\n"))
        }
    };
    Ok((Status::Success, body))
}

fn typeset(sections: &[Explained]) -> Option<String> {
    let rules = Vec::from_iter(sections.iter().flat_map(|it| Inference::all_in(&it.text)));
    (!rules.is_empty()).then(|| inference::rules(&rules))
}
