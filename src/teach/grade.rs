//! What can be asked for, and what an answer gets.

use serde::Serialize;

use crate::base::{Refusal, Source, joined};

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
        /// The instruction that puts a faulty listing right.
        Correction = "correction",
        /// The program in another language.
        Conversion = "conversion",
        /// A grammar's first and follow sets.
        FirstFollow = "first-follow",
        /// A grammar's LL(1) table.
        Ll1Table = "ll1-table",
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
            Self::Correction => "a correction",
            Self::Conversion => "a conversion",
            Self::FirstFollow => "first and follow sets",
            Self::Ll1Table => "an LL(1) table",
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
    /// The slips as data, 200 at most. What follows rightly from one is none.
    pub slips: Vec<Slip>,
    /// A run that shows the answer's code to be wrong.
    pub exposure: Option<Exposure>,
    /// The instructions, rows or entries of the solution.
    pub(super) size: usize,
}

/// A place where an answer departs from the solution.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Slip {
    /// The answer's line, counted from 1.
    pub line: Option<usize>,
    /// An instruction's number, a row's, or an entry's name.
    pub place: String,
    /// What the answer has there. It is empty if something is missing.
    pub is: String,
    /// What the solution has. It is empty if something is too much.
    pub should: String,
    /// The rule that gives that.
    pub rule: Option<&'static str>,
    /// The source text or the instruction that the rule is applied to.
    pub subject: Option<String>,
    /// The instructions, rows or entries that it spoils, or 0 if it only repeats an earlier slip.
    pub weight: usize,
}

/// An input, and what the lecture's code and the answer's make of it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Exposure {
    pub input: String,
    pub is: String,
    pub should: String,
}

pub(super) const MOST_KEPT: usize = 200;

/// The slips that are explained; `lines` has them all.
pub(super) const MOST_SLIPS: usize = 20;

impl Grade {
    /// An answer that cannot be judged, and why.
    pub fn unreadable(why: impl Into<String>) -> Self {
        Self::new(Verdict::Unreadable, why)
    }

    /// The share of the points that the answer earns, from 0 to 1.
    ///
    /// A slip costs a tenth, or its share of the solution if that is more. An answer that is wrong
    /// as a whole, or unreadable, earns nothing.
    pub fn share(&self) -> f64 {
        let cost = |it: &Slip| {
            if it.weight == 0 { 0.0 } else { (it.weight as f64 / self.size.max(1) as f64).max(0.1) }
        };
        match self.verdict {
            Verdict::Unreadable => 0.0,
            Verdict::Wrong if self.slips.is_empty() => 0.0,
            _ => (1.0 - self.slips.iter().map(cost).sum::<f64>()).max(0.0),
        }
    }

    pub(super) fn with(self, slips: impl Iterator<Item = Slip>) -> Self {
        Self { slips: slips.collect(), ..self }
    }

    /// A wrong answer, to a task whose solution has `size` parts.
    pub(super) fn of_slips(
        mut slips: Vec<Slip>,
        size: usize,
        sentence: impl Fn(&Slip) -> String,
    ) -> Self {
        let explanation = joined(slips.iter().take(MOST_SLIPS).map(sentence), "\n");
        let lines = slips.iter().filter_map(|it| it.line).collect();
        slips.truncate(MOST_KEPT);
        Self { lines, slips, size, ..Self::wrong(explanation) }
    }

    /// The grade of an answer with these two parts.
    pub(super) fn and(self, other: Self) -> Self {
        let rank = |it: &Verdict| Verdict::ALL.iter().position(|verdict| verdict == it);
        let is_void =
            [&self, &other].iter().any(|it| it.verdict == Verdict::Wrong && it.slips.is_empty());
        Self {
            verdict: std::cmp::max_by_key(self.verdict, other.verdict, rank),
            explanation: format!("{}\n{}", self.explanation, other.explanation),
            lines: [self.lines, other.lines].concat(),
            slips: if is_void { Vec::new() } else { [self.slips, other.slips].concat() },
            exposure: self.exposure,
            size: self.size.max(other.size),
        }
    }

    pub(super) fn wrong(why: impl Into<String>) -> Self {
        Self::new(Verdict::Wrong, why)
    }

    pub(super) fn new(verdict: Verdict, explanation: impl Into<String>) -> Self {
        Self {
            verdict,
            explanation: explanation.into(),
            lines: Vec::new(),
            slips: Vec::new(),
            exposure: None,
            size: 0,
        }
    }

    pub(super) fn refused(refusal: &Refusal, answer: &Source) -> Self {
        let (line, column) = answer.position(refusal.span);
        Self {
            lines: vec![line],
            ..Self::unreadable(format!("line {line}, column {column}: {refusal}"))
        }
    }
}
