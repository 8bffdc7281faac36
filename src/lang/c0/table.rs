//! The symbol table (*Symboltabelle*), and its notation.

use std::str::FromStr;

use super::Edition;
use crate::base::{Int, Name, Names, Setting, Source, abridged, joined};

/// What a name stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Entry {
    Var(usize),
    Const(Int),
}

/// A symbol table. It is read from `x/(var,1), a/(const,5)`, or from Bonn's `x/1, y/2`.
#[derive(Clone, Debug, Default)]
pub struct Tab(pub(super) Names<Entry>);

/// Why a text is not a symbol table.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct BadTable(String);

impl Tab {
    /// `tab(id)`, which the context conditions guarantee to be defined.
    pub(super) fn entry(&self, id: &Name) -> &Entry {
        &self.0[id]
    }

    /// The `n` of `tab(id) = (var, n)`.
    pub(super) fn cell(&self, id: &Name) -> usize {
        match self.entry(id) {
            Entry::Var(n) => *n,
            Entry::Const(_) => unreachable!("the context conditions ask for a variable here"),
        }
    }

    pub(super) fn entries(&self) -> &[(Name, Entry)] {
        self.0.entries()
    }

    /// The variables with their cells.
    pub(super) fn variables(&self) -> impl Iterator<Item = (&Name, usize)> {
        self.entries().iter().filter_map(|(id, entry)| match entry {
            Entry::Var(n) => Some((id, *n)),
            Entry::Const(_) => None,
        })
    }

    /// The table as an edition writes it.
    pub(super) fn show(&self, edition: Edition) -> String {
        let entries = self.entries().iter().map(|(id, entry)| match entry {
            Entry::Var(n) if edition == Edition::Bonn2012 => format!("{id}/{n}"),
            Entry::Var(n) => format!("{id}/(var,{n})"),
            Entry::Const(z) => format!("{id}/(const,{z})"),
        });
        format!("[{}]", joined(entries, ", "))
    }
}

impl Setting for Tab {
    fn get(&self) -> Option<String> {
        Some(self.show(Edition::default()))
    }

    fn set(&mut self, value: &str) -> Result<(), String> {
        value.parse().map(|tab| *self = tab).map_err(|BadTable(why)| why)
    }
}

impl FromStr for Tab {
    type Err = BadTable;

    fn from_str(text: &str) -> Result<Self, BadTable> {
        let plain: String = Source::new("", text).text().split_whitespace().collect();
        let mut depth = 0;
        let between_entries = |c| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            c == ',' && depth == 0
        };
        let entries = plain.trim_start_matches('[').trim_end_matches(']').split(between_entries);
        let entries = entries.filter(|text| !text.is_empty()).map(entry);
        let entries: Vec<_> = entries.collect::<Result<_, _>>()?;
        let tab = Self(entries.iter().map(|(id, entry)| (id, entry.clone())).collect());
        match entries.iter().enumerate().find(|(at, (id, _))| tab.0.position(id) != Some(*at)) {
            Some((_, (id, _))) => Err(BadTable(format!("`{}` has two entries", abridged(id)))),
            None => Ok(tab),
        }
    }
}

fn entry(text: &str) -> Result<(Name, Entry), BadTable> {
    let read = || {
        let (id, entry) = text.split_once('/').filter(|(id, _)| !id.is_empty())?;
        let pair = entry.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let entry = match pair.map_or(Some(("var", entry)), |pair| pair.split_once(','))? {
            ("var", n) => Entry::Var(n.parse::<u32>().ok()? as usize),
            ("const", z) => Entry::Const(z.parse().ok()?),
            _ => return None,
        };
        Some((id.into(), entry))
    };
    read().ok_or_else(|| {
        BadTable(format!("`{}` is not like x/(var,1), a/(const,5) or x/1", abridged(text)))
    })
}
