//! What can be asked for, and what an answer gets.

use crate::base::{Refusal, Source};

crate::base::named! {
    /// How good an answer is.
    Verdict {
        /// The lecture's answer.
        Right = "right",
        /// Other code, on which no tested input differs.
        Equivalent = "equivalent",
        /// It has a mistake.
        Wrong = "wrong",
        /// It is not of a form that can be judged.
        Unreadable = "unreadable",
    }
}

crate::base::named! {
    /// The form of an answer.
    Answer {
        /// Code. For a program it may be linear or have any labels; for a listing it is linear.
        Listing = "listing",
        /// Tuples, or a table with a header.
        Trace = "trace",
        /// A source program, for a listing.
        Program = "program",
        /// Code with the edition's own abstract addresses.
        Tree = "tree",
        /// The symbol table of a function, or of each.
        Table = "table",
    }
}

impl Answer {
    pub(super) fn in_words(self) -> &'static str {
        match self {
            Self::Listing => "a listing",
            Self::Trace => "a trace",
            Self::Program => "a program",
            Self::Table => "a symbol table",
            Self::Tree => "code with abstract addresses",
        }
    }
}

/// A verdict with its reasons.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Grade {
    /// The verdict.
    pub verdict: Verdict,
    /// One sentence or more, one finding a line.
    pub explanation: String,
    /// The answer's line for each slip, counted from 1.
    pub lines: Vec<usize>,
}

/// The slips that are explained; `lines` has them all.
pub(super) const MOST_SLIPS: usize = 20;

impl Grade {
    /// An answer that cannot be judged, and why.
    pub fn unreadable(why: impl Into<String>) -> Self {
        Self::new(Verdict::Unreadable, why)
    }

    /// The grade of an answer with these two parts.
    pub(super) fn and(self, other: Self) -> Self {
        let rank = |it: &Verdict| Verdict::ALL.iter().position(|verdict| verdict == it);
        Self {
            verdict: std::cmp::max_by_key(self.verdict, other.verdict, rank),
            explanation: format!("{}\n{}", self.explanation, other.explanation),
            lines: [self.lines, other.lines].concat(),
        }
    }

    pub(super) fn wrong(why: impl Into<String>) -> Self {
        Self::new(Verdict::Wrong, why)
    }

    pub(super) fn new(verdict: Verdict, explanation: impl Into<String>) -> Self {
        Self { verdict, explanation: explanation.into(), lines: Vec::new() }
    }

    pub(super) fn refused(refusal: &Refusal, answer: &Source) -> Self {
        let (line, column) = answer.position(refusal.span);
        Self {
            lines: vec![line],
            ..Self::unreadable(format!("line {line}, column {column}: {refusal}"))
        }
    }
}
