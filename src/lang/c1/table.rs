//! The symbol table (*Symboltabelle*), and its notation.

use std::{fmt, str::FromStr, sync::Arc};

use crate::base::{Int, Name, Names, Setting};
use crate::lang::table::{BadTable, read_entries, show_entries};
use crate::machine::am1::Base;

/// What a name stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Entry {
    Var(Base, i32),
    VarRef(i32),
    Proc(usize),
    Const(Int),
}

/// A symbol table. It is read from `x/(var,global,1), f/(proc,1), p/(var-ref,-2), k/(const,5)`.
#[derive(Clone, Debug, Default)]
pub struct Tab {
    own: Names<Entry>,
    /// For a function: the entries of the whole program, and the function's number.
    outer: Option<(Arc<Tab>, usize)>,
}

impl Tab {
    pub(super) fn new<'n>(entries: impl Iterator<Item = (&'n Name, Entry)>) -> Self {
        Self { own: entries.collect(), outer: None }
    }

    /// The table of function `i`, whose own entries these are. All functions share `program`.
    pub(super) fn within(self, program: &Arc<Self>, i: usize) -> Self {
        Self { outer: Some((program.clone(), i)), ..self }
    }

    /// `tab(id)`, which the context conditions guarantee to be defined.
    pub(super) fn entry(&self, id: &Name) -> &Entry {
        match (self.own.get(id), &self.outer) {
            (None, Some((outer, _))) => outer.entry(id),
            _ => &self.own[id],
        }
    }

    /// `b` and `o` of `tab(x) = (var, b, o)`.
    pub(super) fn var(&self, x: &Name) -> (Base, i32) {
        let Entry::Var(b, o) = *self.entry(x) else {
            unreachable!("it has been checked to be a variable")
        };
        (b, o)
    }

    /// `o`, if `tab(p) = (var-ref, o)`.
    pub(super) fn var_ref(&self, p: &Name) -> Option<i32> {
        if let Entry::VarRef(o) = *self.entry(p) { Some(o) } else { None }
    }

    /// `o` of `tab(p) = (var-ref, o)`.
    pub(super) fn pointer(&self, p: &Name) -> i32 {
        self.var_ref(p).expect("it has been checked to be a pointer")
    }

    /// `i` of `tab(f) = (proc, i)`.
    pub(super) fn proc(&self, f: &Name) -> usize {
        let Entry::Proc(i) = *self.entry(f) else {
            unreachable!("it has been checked to be a function")
        };
        i
    }

    /// In the order of their declaration, without later functions and what is hidden.
    pub(super) fn entries(&self) -> impl Iterator<Item = &(Name, Entry)> {
        let outer = self.outer.iter().flat_map(|(outer, i)| {
            outer
                .own
                .entries()
                .iter()
                .take_while(move |(_, it)| !matches!(it, Entry::Proc(j) if j > i))
        });
        outer.filter(|(id, _)| self.own.get(id).is_none()).chain(self.own.entries())
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Var(b, o) => write!(f, "(var,{b},{o})"),
            Self::VarRef(o) => write!(f, "(var-ref,{o})"),
            Self::Proc(i) => write!(f, "(proc,{i})"),
            Self::Const(z) => write!(f, "(const,{z})"),
        }
    }
}

impl fmt::Display for Tab {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&show_entries(self.entries().map(|(id, entry)| (id, entry))))
    }
}

impl FromStr for Tab {
    type Err = BadTable;

    fn from_str(text: &str) -> Result<Self, BadTable> {
        let like = "x/(var,global,1), y/(var,lokal,-3), p/(var-ref,-2), f/(proc,1) or k/(const,5)";
        let own = read_entries(text, like, |parts| {
            Some(match *parts {
                ["var", "global", o] => Entry::Var(Base::Global, o.parse().ok()?),
                ["var", "lokal" | "local", o] => Entry::Var(Base::Lokal, o.parse().ok()?),
                ["var-ref" | "var_ref" | "varref", o] => Entry::VarRef(o.parse().ok()?),
                ["proc", i] => Entry::Proc(i.parse::<u32>().ok()? as usize),
                ["const", z] => Entry::Const(z.parse().ok()?),
                _ => return None,
            })
        });
        own.map(|own| Self { own, outer: None })
    }
}

impl Setting for Tab {
    fn get(&self) -> Option<String> {
        Some(self.to_string())
    }

    fn set(&mut self, value: &str) -> Result<(), String> {
        value.parse().map(|tab| *self = tab).map_err(|why| why.to_string())
    }
}
