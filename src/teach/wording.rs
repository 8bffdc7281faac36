//! A slip in code, as a sentence and as data.

use std::ops::Range;

use super::align::Kind;
use super::code::Judge;
use super::grade::{self, Answer};
use crate::base::{InstructionSet, Listing, Span, abridged, joined};
use crate::lang::Graded;

impl<C: Graded> Judge<'_, C> {
    pub(super) fn excerpt(&self, span: Span) -> String {
        abridged(&joined(self.task.source.text()[span.range()].split_whitespace().take(40), " "))
    }

    fn spelt(&self, listing: &Listing<C::Machine>, positions: &Range<usize>) -> String {
        let (machine, more) =
            (self.task.compiler.machine(), (positions.len() > 4).then(|| "…".into()));
        let some = positions.clone().take(4).filter_map(|at| listing.get(at));
        joined(some.map(|it| abridged(&machine.spell(it))).chain(more), "; ")
    }

    /// A slip but for its line.
    pub(super) fn data(
        &self,
        theirs: Range<usize>,
        ours: Range<usize>,
        given: &Listing<C::Machine>,
    ) -> grade::Slip {
        let origin = self
            .task
            .listing
            .origin(ours.start)
            .filter(|_| self.task.program.is_some() && !ours.is_empty());
        let jumps =
            self.task.listing.get(ours.start).is_some_and(|it| !C::Machine::targets(it).is_empty());
        let linearises = self.asked == Answer::Listing && ours.len() == 1 && jumps;
        grade::Slip {
            line: None,
            place: theirs.start.to_string(),
            is: self.spelt(given, &theirs),
            should: self.spelt(&self.task.listing, &ours),
            rule: origin.map(|(rule, _)| rule.name()).or(linearises.then_some("linearise.replace")),
            subject: origin.map(|(_, span)| self.excerpt(span)),
            weight: theirs.len().max(ours.len()),
        }
    }

    pub(super) fn sentence(
        &self,
        kind: Kind,
        (theirs, ours): (Range<usize>, Range<usize>),
        given: &Listing<C::Machine>,
    ) -> String {
        let (reference, asked) = (self.task, self.asked);
        let spelt = |listing, positions| format!("`{}`", self.spelt(listing, positions));
        let (is, should, at) =
            (spelt(given, &theirs), spelt(&reference.listing, &ours), theirs.start);
        let subject = match theirs.len() {
            1 => format!("instruction {at} is {is}"),
            _ => format!("instructions {at} to {} are {is}", theirs.end.saturating_sub(1)),
        };
        let sentence = match () {
            _ if theirs.is_empty() => format!("before instruction {at}, {should} is missing"),
            _ if ours.is_empty() => return format!("{subject}, where the lecture has nothing"),
            _ if kind == Kind::Target && is == should => {
                format!("{subject}, but that place has moved")
            }
            _ => format!("{subject}, where the lecture has {should}"),
        };
        match reference.listing.origin(ours.start).filter(|_| self.task.program.is_some()) {
            Some((rule, span)) => format!("{sentence}, by {rule} for `{}`", self.excerpt(span)),
            None if kind == Kind::Target && asked == Answer::Listing => {
                sentence + ", by linearise.replace"
            }
            None => sentence,
        }
    }
}
