//! The symbol table (*Symboltabelle*), and its notation.

use std::str::FromStr;

use super::Edition;
use crate::base::{Int, Name, Names, Setting};
use crate::lang::table::{BadTable, read_entries, show_entries};

/// What a name stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Entry {
    Var(usize),
    Const(Int),
}

/// A symbol table. It is read from `x/(var,1), a/(const,5)`, or from Bonn's `x/1, y/2`.
#[derive(Clone, Debug, Default)]
pub struct Tab(pub(super) Names<Entry>);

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
        show_entries(self.entries().iter().map(|(id, entry)| match entry {
            Entry::Var(n) if edition == Edition::Bonn2012 => (id, n.to_string()),
            Entry::Var(n) => (id, format!("(var,{n})")),
            Entry::Const(z) => (id, format!("(const,{z})")),
        }))
    }
}

impl Setting for Tab {
    fn get(&self) -> Option<String> {
        Some(self.show(Edition::default()))
    }

    fn set(&mut self, value: &str) -> Result<(), String> {
        value.parse().map(|tab| *self = tab).map_err(|why: BadTable| why.to_string())
    }
}

impl FromStr for Tab {
    type Err = BadTable;

    fn from_str(text: &str) -> Result<Self, BadTable> {
        let entries = read_entries(text, "x/(var,1), a/(const,5) or x/1", |parts| match *parts {
            ["var", n] | [n] => Some(Entry::Var(n.parse::<u32>().ok()? as usize)),
            ["const", z] => Some(Entry::Const(z.parse().ok()?)),
            _ => None,
        });
        entries.map(Self)
    }
}
