//! Grades symbol tables. The order of their entries means nothing.

use super::grade::{Grade, MOST_KEPT, MOST_SLIPS, Slip, Verdict};
use crate::base::{Map, Set, Source, abridged, counted, joined};
use crate::lang::table::{BadTable, Entries, Table};

/// Judges an answer against `tables`. `read` is the language's reader for one.
pub(crate) fn grade(
    tables: &[Table],
    answer: &Source,
    read: fn(&str) -> Result<Entries, BadTable>,
) -> Grade {
    if let Err(refusal) = answer.readable() {
        return Grade::refused(&refusal, answer);
    }
    let unwrapped = super::sheet::unwrapped(answer);
    let answer = unwrapped.as_ref().unwrap_or(answer);
    let filled = super::sheet::filled(answer, &["entry", "eintrag"], |name, entry| {
        format!("{name}/{entry},")
    });
    let answer = filled.as_ref().unwrap_or(answer);
    let asked: Map<&str, &Table> = tables.iter().map(|it| (it.function.as_str(), it)).collect();
    let (mut given, mut slips) = (Map::default(), Vec::new());
    for (label, text) in written(answer.text()) {
        let function = match (function_in(label), tables) {
            (Some(function), _) => function,
            (None, [only]) => &only.function,
            (None, _) => {
                return Grade::unreadable(
                    "several tables are asked for, so write `tab_f = […]` for each",
                );
            }
        };
        let entries = match read(text) {
            Ok(entries) => entries,
            Err(why) => return Grade::unreadable(why.to_string()),
        };
        if given.insert(function, entries).is_some() {
            return Grade::unreadable(format!("there are two tables for `{}`", abridged(function)));
        }
        if !asked.contains_key(function) {
            let slip = entry(&format!("tab_{function}"), "[…]", "");
            slips.push((slip, format!("no table for `{}` is asked for", abridged(function))));
        }
    }
    if given.is_empty() {
        return Grade::unreadable("there is no table in it; write `tab_f = [x/(…), …]`");
    }
    for table in tables {
        let name = format!("tab_{}", abridged(&table.function));
        match given.get(table.function.as_str()) {
            Some(entries) => slips.extend(
                differences(entries, table)
                    .into_iter()
                    .map(|(slip, text)| (slip, format!("in {name}, {text}"))),
            ),
            None => {
                let slip = Slip { weight: table.entries.len(), ..entry(&name, "", "[…]") };
                slips.push((slip, format!("{name} is missing")))
            }
        }
    }
    let size = tables.iter().map(|it| it.entries.len()).sum();
    let entries = counted(size, "name");
    let (slips, texts): (Vec<_>, Vec<_>) = slips.into_iter().take(MOST_KEPT).unzip();
    match slips.is_empty() {
        true => Grade::new(Verdict::Right, format!("each entry is right, for {entries}")),
        false => Grade { slips, size, ..Grade::wrong(joined(texts.iter().take(MOST_SLIPS), "\n")) },
    }
}

fn entry(name: &str, is: &str, should: &str) -> Slip {
    Slip {
        place: abridged(name),
        is: abridged(is),
        should: should.into(),
        weight: 1,
        ..Slip::default()
    }
}

/// An answer that has named tables beside code: the code alone, and the tables alone, each on its own lines.
pub(super) fn split(answer: &Source) -> Option<(Source, Source)> {
    let (mut code, mut tables, mut is_open) = (String::new(), String::new(), false);
    for line in answer.text().lines() {
        is_open |= function_in(line.split(['[', '=']).next().unwrap_or_default()).is_some();
        let (own, other) =
            if is_open { (&mut tables, &mut code) } else { (&mut code, &mut tables) };
        own.extend([line, "\n"]);
        other.push('\n');
        is_open &= !line.trim_end_matches([' ', '.', ',', ';']).ends_with([']', '}']);
    }
    tables
        .contains('/')
        .then(|| (Source::new(answer.name(), &code), Source::new(answer.name(), &tables)))
}

/// The functions whose tables an answer names.
pub(super) fn named(answer: &Source) -> Set<&str> {
    written(answer.text()).into_iter().filter_map(|(label, _)| function_in(label)).collect()
}

fn differences(given: &Entries, table: &Table) -> Vec<(Slip, String)> {
    let mut left: Map<_, _> = given.iter().map(|(id, entry)| (id, entry)).collect();
    let mut slips = Vec::new();
    for (id, should) in &table.entries {
        slips.extend(match (left.remove(id), abridged(id), abridged(should)) {
            (Some(is), ..) if is == should => None,
            (Some(is), id, should) => Some((
                entry(&id, is, &should),
                format!("`{id}` is {} and should be {should}", abridged(is)),
            )),
            (None, id, should) => {
                Some((entry(&id, "", &should), format!("{id}/{should} is missing")))
            }
        });
    }
    let surplus =
        given.iter().filter(|it| left.contains_key(&it.0) && Some(*it) != table.optional.as_ref());
    slips.extend(
        surplus.map(|(id, is)| {
            (entry(id, is, ""), format!("`{}` should have no entry", abridged(id)))
        }),
    );
    slips
}

/// Each table's text, with what stands before it.
fn written(text: &str) -> Vec<(&str, &str)> {
    let (mut tables, mut label, mut at) = (Vec::new(), 0, 0);
    while let Some(open) = text[at..].find(['[', '{']).map(|it| at + it) {
        at = text[open..].find([']', '}']).map_or(text.len(), |it| open + it + 1);
        // The braces of `tab_{f}` hold no table.
        if !text[..open].ends_with('_') {
            tables.push((&text[label..open], &text[open..at]));
            label = at;
        }
    }
    if tables.is_empty() && text.contains('/') {
        tables.push(text.split_once('=').unwrap_or(("", text)));
    }
    tables
}

/// The `f` of `tab_f =`, `lokal-tab_f =`, `tab_f+lDecl =` or `tab_{f} =`.
fn function_in(label: &str) -> Option<&str> {
    let name = label.trim_end().lines().last()?.split_once("tab_")?.1.trim_start_matches('{');
    name.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').next().filter(|it| !it.is_empty())
}
