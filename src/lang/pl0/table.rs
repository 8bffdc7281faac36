//! The symbol table of the translation.

use super::ast::Block;
use crate::base::{Address, Int, Name, Names};

/// What a name stands for.
pub(super) enum Entry {
    Constant(Int),
    /// The offset in its frame.
    Variable(usize),
    /// Its number within its block, and the address of its code.
    Procedure(usize, Address),
}

pub(super) type Entries = Names<Entry>;

/// The names that are visible at one place.
#[derive(Clone, Copy)]
pub(super) struct Table<'t> {
    pub entries: &'t Entries,
    /// How many of the block's procedures have been declared so far.
    pub procedures: usize,
    pub outer: Option<&'t Table<'t>>,
}

/// The declarations of the block at address `a`. A frame starts with SL, DL and RA, so variables
/// are at 3, 4, …; procedure `i` is at `a.i`.
pub(super) fn entries(block: &Block, a: &Address) -> Entries {
    let constants = block.constants.iter().map(|(k, z)| (k, Entry::Constant(z.clone())));
    let variables = block.variables.iter().zip(3..).map(|(x, offset)| (x, Entry::Variable(offset)));
    let procedures =
        block.procedures.iter().zip(1..).map(|(p, i)| (&p.name, Entry::Procedure(i, a.dot(i))));
    constants.chain(variables).chain(procedures).map(|(name, entry)| (&name.it, entry)).collect()
}

impl<'t> Table<'t> {
    /// How many levels out a name is declared, and as what.
    pub(super) fn find(&self, name: &Name) -> (usize, &'t Entry) {
        let visible = |(l, table): (usize, &Table<'t>)| match table.entries.get(name)? {
            Entry::Procedure(i, _) if *i > table.procedures => None,
            entry => Some((l, entry)),
        };
        let mut levels = std::iter::successors(Some(self), |table| table.outer).enumerate();
        levels.find_map(visible).expect("the scope rules have been checked")
    }

    pub(super) fn variable(&self, name: &Name) -> (usize, usize) {
        match self.find(name) {
            (l, Entry::Variable(offset)) => (l, *offset),
            _ => unreachable!("the scope rules ask for a variable here"),
        }
    }

    pub(super) fn procedure(&self, name: &Name) -> (usize, Address) {
        match self.find(name) {
            (l, Entry::Procedure(_, a)) => (l, a.clone()),
            _ => unreachable!("the scope rules ask for a procedure here"),
        }
    }
}
