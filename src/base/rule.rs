//! The stable names that the spec and the code share.

use std::fmt;

/// A rule of a translation, a machine or an evaluator, named as in the spec.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Rule(pub(crate) &'static RuleEntry);

#[derive(PartialEq, Eq)]
pub(crate) struct RuleEntry {
    pub name: &'static str,
    /// The position in its `rules!` table.
    pub index: u8,
}

/// Declares a module `rule` with one constant per rule, and `rule::ALL`.
macro_rules! rules {
    ($($constant:ident = $name:literal,)+) => {
        pub(crate) mod rule {
            use $crate::base::{Rule, RuleEntry};

            #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
            enum Index { $($constant,)+ }

            $(pub const $constant: Rule =
                Rule(&RuleEntry { name: $name, index: Index::$constant as u8 });)+
            pub const ALL: &[Rule] = &[$($constant,)+];
            const _: () = assert!(ALL.len() <= 64, "a RuleSet has 64 bits");
        }
    };
}
pub(crate) use rules;

impl Rule {
    /// The name, such as `c0.sttrans.while`.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    #[inline]
    pub(super) fn index(self) -> usize {
        self.0.index.into()
    }

    /// The translation function that the rule is an equation of, such as `sttrans`.
    pub(crate) fn function(self) -> &'static str {
        self.name().split('.').nth(1).unwrap_or_default()
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Some of the rules of one translation, machine or evaluator.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RuleSet(u64);

impl RuleSet {
    #[inline]
    pub(crate) fn insert(&mut self, rule: Rule) {
        self.0 |= 1 << rule.index();
    }

    /// The members, given all rules of the same translation, machine or evaluator.
    pub fn among(self, all: &[Rule]) -> impl Iterator<Item = Rule> {
        all.iter().copied().filter(move |rule| self.contains(*rule))
    }

    pub(crate) fn contains(self, rule: Rule) -> bool {
        self.0 & (1 << rule.index()) != 0
    }
}
