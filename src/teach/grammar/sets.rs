//! Grades first and follow sets.

use super::{END, Members, Task, show, table_in};
use crate::base::{EMPTY, Map, abridged};
use crate::ebnf::Symbol;
use crate::teach::{Grade, Slip, Verdict};

const KINDS: [&str; 2] = ["first", "follow"];

/// The line and the members of each set in an answer, by nonterminal and kind.
type Given = Map<(String, usize), (usize, Members)>;

impl Task {
    pub(super) fn grade_sets(&self, text: &str) -> Grade {
        let mut given = Given::default();
        for (line, name, kind, members) in self.in_table(text).unwrap_or_else(|| in_equations(text))
        {
            let words = members.split([',', ' ', '\t']).filter(|it| !it.is_empty() && *it != "∅");
            // Some lectures have ε for the end of the input.
            let member = |word| {
                Some(self.member(word)).filter(|it| kind == 0 || it != EMPTY).unwrap_or(END.into())
            };
            let comma = ["\",\"", "','"].iter().any(|it| members.contains(it)).then(|| ",".into());
            let words = words.filter(|it| comma.is_none() || !matches!(*it, "\"" | "'"));
            if given
                .insert(
                    (name.clone(), kind),
                    (line, words.map(member).chain(comma.clone()).collect()),
                )
                .is_some()
            {
                return Grade::unreadable(format!(
                    "line {line}: {}({}) is given twice",
                    KINDS[kind],
                    abridged(&name)
                ));
            }
        }
        if given.values().all(|(_, members)| members.is_empty()) {
            return Grade::unreadable(
                "write `first(S) = {a, ε}` and `follow(S) = {$}`, or a table with these two columns",
            );
        }
        // An answer that is mostly wrong has not followed the grammar, however well its sets fit each other.
        let is_right = |((name, kind), (_, is)): &(&(String, usize), &(usize, Members))| {
            self.sets.get(name).is_some_and(|it| it[*kind] == *is)
        };
        let (mut slips, is_earnest) =
            (Vec::new(), given.iter().filter(is_right).count() >= self.asked.len());
        for (name, kind) in (0..2).flat_map(|kind| self.asked.iter().map(move |name| (name, kind)))
        {
            let (should, found) = (&self.sets[name][kind], given.get(&(name.clone(), kind)));
            let is = found.map(|(_, members)| members);
            let follows = || {
                is_earnest
                    && is
                        .is_some_and(|is| !is.is_empty() && *is == self.implied(&given, name, kind))
            };
            slips.extend((is != Some(should)).then(|| Slip {
                line: found.map(|(line, _)| *line),
                place: format!("{}({name})", KINDS[kind]),
                is: is.map(|it| abridged(&show(it))).unwrap_or_default(),
                should: show(should),
                rule: Some(KINDS[kind]),
                subject: None,
                weight: usize::from(!follows()),
            }));
        }
        if slips.iter().any(|it| it.weight > 0) {
            slips.retain(|it| it.weight > 0);
        } else {
            // Sets that are too large can bear each other out, and then all is one slip.
            slips.truncate(1);
            slips.iter_mut().for_each(|it| it.weight = 1);
        }
        let sentence = |it: &Slip| match it.line {
            Some(line) => {
                format!("line {line}: {} is {} and should be {}", it.place, it.is, it.should)
            }
            None => format!("{} = {} is missing", it.place, it.should),
        };
        match slips.is_empty() {
            true => {
                Grade::new(Verdict::Right, format!("all {} sets are right", 2 * self.asked.len()))
            }
            false => Grade::of_slips(slips, 2 * self.asked.len(), sentence),
        }
    }

    /// What the productions make of one set, if the others are as the answer has them.
    fn implied(&self, given: &Given, name: &str, kind: usize) -> Members {
        let set = |of: &str, which: usize| match given.get(&(of.into(), which)) {
            Some((_, members)) if (of, which) != (name, kind) && !members.is_empty() => members,
            _ => &self.sets[of][which],
        };
        let first = |symbols: &[Symbol]| {
            let mut all = Members::from([EMPTY.into()]);
            for (symbol, is_terminal) in symbols {
                if all.remove(EMPTY) {
                    all.extend(if *is_terminal {
                        [symbol.to_string()].into()
                    } else {
                        set(symbol, 0).clone()
                    });
                }
            }
            all
        };
        let mut all = Members::from_iter((kind == 1 && name == self.asked[0]).then(|| END.into()));
        for (left, side) in &self.productions {
            if kind == 0 && *left == name {
                all.extend(first(side));
            }
            for at in (0..side.len()).filter(|at| kind == 1 && side[*at] == (name.into(), false)) {
                let mut after = first(&side[at + 1..]);
                if after.remove(EMPTY) && *left != name {
                    after.extend(set(left, 1).clone());
                }
                all.extend(after);
            }
        }
        all
    }

    /// A column `nullable` may stand for ε.
    fn in_table(&self, text: &str) -> Option<Vec<(usize, String, usize, String)>> {
        let column = |header: &[String], name: &str| {
            header.iter().position(|it| it.to_lowercase().trim_end_matches("-menge") == name)
        };
        let (header, rows) =
            table_in(text, |header| KINDS.iter().all(|kind| column(header, kind).is_some()))?;
        let mut all = Vec::new();
        for (line, cells) in &rows {
            let Some(name) =
                cells.iter().find(|it| !it.is_empty()).filter(|it| self.sets.contains_key(*it))
            else {
                continue;
            };
            let cell = |name| {
                column(&header, name).and_then(|at| cells.get(at)).map_or("", String::as_str)
            };
            let more = if ["yes", "ja", "true"].contains(&cell("nullable")) { EMPTY } else { "" };
            let bare = |kind| unbraced(cell(KINDS[kind]));
            all.extend([
                (*line, name.clone(), 0, format!("{} {more}", bare(0))),
                (*line, name.clone(), 1, bare(1).into()),
            ]);
        }
        Some(all)
    }
}

fn unbraced(set: &str) -> &str {
    let set = set.trim().trim_end_matches([',', ';', '.']).trim_end();
    set.strip_prefix('{').and_then(|it| it.strip_suffix('}')).unwrap_or(set)
}

/// `FIRST(A) = {a, b}`, also as `Fi`, `Fo` or `first_1`, and several in a line.
fn in_equations(text: &str) -> Vec<(usize, String, usize, String)> {
    let mut all = Vec::new();
    for (text, line) in text.lines().zip(1..) {
        let head = |(at, _): (usize, _)| {
            let before = text[..at].trim_end_matches(['1', '₁', '_', ' ']);
            let word = &before[before.trim_end_matches(|c: char| c.is_ascii_alphabetic()).len()..];
            let kind = [["first", "fi"], ["follow", "fo"]]
                .iter()
                .position(|it| it.contains(&&*word.to_lowercase()))?;
            let (name, rest) = text[at + 1..].split_once(')')?;
            let rest = rest.trim_start().strip_prefix(['=', ':'])?;
            Some((
                before.len() - word.len(),
                name.trim_matches([' ', '<', '>']),
                kind,
                text.len() - rest.len(),
            ))
        };
        let heads = Vec::from_iter(text.match_indices('(').take(64).filter_map(head));
        for (at, (_, name, kind, from)) in heads.iter().enumerate() {
            let until = heads.get(at + 1).map_or(text.len(), |next| next.0.max(*from));
            all.push((line, (*name).into(), *kind, unbraced(&text[*from..until]).into()));
        }
    }
    all
}
