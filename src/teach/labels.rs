//! Grades the abstract addresses in an answer's code.

use super::code::{Judge, labels_used};
use super::grade::{self, Answer, Grade, MOST_KEPT, Verdict};
use crate::base::{
    Address, Code, InstructionSet, Part, Refusal, Set, Source, abridged, joined, linearise,
};
use crate::lang::Graded;
use crate::lang::configure::each_choice;

impl<C: Graded> Judge<'_, C> {
    /// A label that is named but set nowhere is a slip. The rest is graded as if it stood at the end.
    pub(super) fn grade_leniently(
        &self,
        answer: &Source,
        code: Code<C::Machine>,
        first: usize,
    ) -> Result<Grade, Refusal> {
        let refusal = match self.grade(answer, &code, first) {
            Err(refusal) if refusal.code == "undefined-label" => refusal,
            graded => return graded,
        };
        let mut missing = indexmap::IndexSet::<_>::from_iter(labels_used(&code));
        code.walk().for_each(|(_, part)| {
            if let Part::Label(a) = part {
                missing.swap_remove(a);
            }
        });
        let names =
            Vec::from_iter(missing.iter().take(MOST_KEPT).map(|a| abridged(&format!("{a}:"))));
        let (call, labels) = (code.call().clone(), missing.into_iter().map(Part::Label));
        let mut grade = self.grade(
            answer,
            &Code::new(call, [Part::Code(code)].into_iter().chain(labels).collect()),
            first,
        )?;
        let line = answer.position(refusal.span).0;
        // Elsewhere than at the end, the jump's target is a slip already.
        if grade.slips.is_empty() && grade.verdict != Verdict::Wrong {
            let slip = |should| grade::Slip {
                line: Some(line),
                should,
                weight: 1,
                ..grade::Slip::default()
            };
            (grade.slips, grade.lines) = (names.into_iter().map(slip).collect(), vec![line]);
            (grade.explanation, grade.size) =
                ("all else is in order".into(), self.task.listing.instructions().len());
        }
        Ok(Grade {
            verdict: Verdict::Wrong,
            explanation: format!("line {line}: {refusal}\n{}", grade.explanation),
            ..grade
        })
    }

    /// The grade of the lecture's code, which only its labels can spoil.
    pub(super) fn named(
        &self,
        answer: &Source,
        code: &Code<C::Machine>,
        sentence: String,
    ) -> Grade {
        let (verdict, remark) = self.naming(code);
        let grade = Grade {
            size: self.task.listing.instructions().len(),
            ..Grade::new(verdict, sentence + &remark)
        };
        grade.with(self.misnamed(answer, code).into_iter().filter(|_| verdict == Verdict::Wrong))
    }

    /// Each tree address that is not the lecture's. One that only continues a wrong one costs nothing.
    pub(super) fn misnamed(&self, answer: &Source, code: &Code<C::Machine>) -> Vec<grade::Slip> {
        let (theirs, ours) = (labels_used(code), labels_used(&self.task.code));
        if self.asked != Answer::Tree
            || theirs.len() != ours.len()
            || self.naming(code).0 != Verdict::Wrong
        {
            return Vec::new();
        }
        let (mut wrong, defined) = (indexmap::IndexSet::new(), Set::from_iter(&ours));
        // A jump to another of the lecture's labels is a slip in the code.
        let pairs = theirs.iter().zip(&ours).filter(|(is, should)| is != should);
        let counts_all =
            linearise(code, self.task.listing.first()).is_ok_and(|it| it == self.task.listing);
        wrong.extend(pairs.filter(|(is, _)| counts_all || !defined.contains(is)).take(MOST_KEPT));
        let place = |code: &Code<C::Machine>, a: &Address| {
            code.walk()
                .find(|(_, part)| matches!(part, Part::Label(it) if it == a))
                .map(|(call, _)| (call.rule, call.span))
        };
        let texts =
            Vec::from_iter(wrong.iter().map(|(is, should)| (is.to_string(), should.to_string())));
        let slip = |((a, b), (is, should)): (&(&Address, &Address), &(String, String))| {
            let continues = |(x, y): &(String, String)| {
                is.strip_prefix(x).is_some_and(|rest| {
                    rest.starts_with('.') && should.strip_prefix(y) == Some(rest)
                })
            };
            grade::Slip {
                line: place(code, a).map(|(_, span)| answer.position(span).0),
                place: should.clone(),
                is: abridged(is),
                should: should.clone(),
                rule: place(&self.task.code, b).map(|(rule, _)| rule.name()),
                subject: place(&self.task.code, b).map(|(_, span)| self.excerpt(span)),
                weight: usize::from(!texts.iter().any(continues)),
            }
        };
        wrong.iter().zip(&texts).map(slip).collect()
    }

    /// What the labels of the lecture's code make of its verdict, and a remark on them.
    fn naming(&self, code: &Code<C::Machine>) -> (Verdict, String) {
        let (reference, asked) = (self.task, self.asked);
        let (theirs, ours) = (labels_used(code), labels_used(&reference.code));
        // Some lectures make up their labels as they go.
        let is_free = C::Machine::label_name(0).is_some();
        let Some(program) = self.task.program.as_ref().filter(|_| !theirs.is_empty() && !is_free)
        else {
            return (Verdict::Right, String::new());
        };
        let editions = each_choice(&reference.compiler, "edition").into_iter();
        let editions = editions.filter(|(_, it)| labels_used(&it.translate(program)) == theirs);
        let editions = joined(editions.map(|(name, _)| name), " and ");
        let same = theirs == ours;
        match (asked, editions.is_empty()) {
            (_, true) if same => (Verdict::Right, String::new()),
            (Answer::Tree, true) => {
                let first = theirs.iter().zip(&ours).find(|(is, should)| is != should);
                let first = first.map(|(is, should)| {
                    format!(": {} should be {should}", abridged(&is.to_string()))
                });
                (
                    Verdict::Wrong,
                    format!(", but not with the lecture's addresses{}", first.unwrap_or_default()),
                )
            }
            (Answer::Tree, false) if !same => (
                Verdict::Equivalent,
                format!(", but with the addresses of {editions}, which is not the task's edition"),
            ),
            (_, true) => {
                (Verdict::Right, "; its labels differ only in name, and match no edition".into())
            }
            (_, false) => (Verdict::Right, format!("; its labels are those of {editions}")),
        }
    }
}
