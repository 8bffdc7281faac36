//! What `keller grammar analyse` reports.

use super::conflicts::{Conflict, conflicts};
use super::grammar::Grammar;
use super::sets::{Sets, too_large};
use crate::base::{Name, Refusal, Span};

/// The members of the first and follow sets of all rules together.
const MOST_REPORTED: usize = 5_000_000;

/// The analysis of a context-free grammar, on the EBNF as written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Analysis {
    /// One entry per nonterminal, the start first.
    pub rules: Vec<Facts>,
    /// Those in rules that can be reached, in the order of the text; at most 1,000.
    pub conflicts: Vec<Conflict>,
}

/// What holds of one nonterminal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Facts {
    /// Its name.
    pub name: Name,
    /// Its first rule's left side.
    pub span: Span,
    /// It derives the empty word.
    pub nullable: bool,
    /// The terminals that it can start with.
    pub first: Vec<Name>,
    /// The terminals that can come after it.
    pub follow: Vec<Name>,
    /// It can end the input.
    pub endable: bool,
    /// The start derives something that holds it.
    pub reachable: bool,
    /// It derives a sentence.
    pub productive: bool,
    /// It derives something that starts with it.
    pub left_recursive: bool,
}

impl Analysis {
    /// Whether there is neither a conflict nor left recursion in the rules that can be reached.
    pub fn is_ll1(&self) -> bool {
        self.conflicts.is_empty()
            && !self.rules.iter().any(|rule| rule.reachable && rule.left_recursive)
    }
}

impl Grammar {
    /// Computes nullable, first, follow, useless rules, left recursion and the LL(1) conflicts.
    pub fn analyse(&self) -> Result<Analysis, Refusal> {
        self.context_free()?;
        Analysis::of(&Sets::of(self)?)
    }
}

impl Analysis {
    pub(super) fn of(sets: &Sets) -> Result<Self, Refusal> {
        let grammar = sets.grammar;
        sets.check_size()?;
        let members = |body| sets.first(body).len() + sets.follow(body).len();
        if grammar.rules.iter().map(|rule| members(rule.body)).sum::<usize>() > MOST_REPORTED {
            return Err(too_large());
        }
        let rules = grammar.rules.iter().map(|rule| Facts {
            name: rule.name.it.clone(),
            span: rule.name.span,
            nullable: sets.shortest.is_nullable(rule.body),
            first: sets.names(sets.first(rule.body)),
            follow: sets.names(sets.follow(rule.body)),
            endable: sets.follow(rule.body).last() == Some(&(grammar.terminals.len() as u32)),
            reachable: sets.reachable[rule.body],
            productive: sets.shortest.length[rule.body].is_some(),
            left_recursive: sets.left_recursive[rule.body],
        });
        Ok(Self { rules: rules.collect(), conflicts: conflicts(sets) })
    }
}
