//! When two runs agree.

use crate::base::{Breach, Limits, Outcome, Report, RuleSet};

/// The result of a comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Both ended, in the same way.
    Agree,
    /// A limit cut the evaluator's run short, and nothing differed until then.
    Inconclusive,
    /// They differ.
    Disagree(Difference),
}

crate::base::reasons! {
    /// The first thing in which two runs differ.
    Difference {
        Output = "output" "the outputs differ",
        Outcome = "outcome" "the runs end differently",
        Overrun = "overrun" "the code runs into a limit, although the evaluator ends",
        Result = "result" "the results differ",
        Variables = "variables" "the final variables differ",
        UnreadInput = "unread-input" "the unread inputs differ",
        Leftover = "leftover" "values are left on the stack",
        Crash = "crash" "the tool fails",
        Timeout = "timeout" "the tool does not answer in time",
        Flood = "flood" "the tool floods its output",
        Unreadable = "unreadable" "the answer cannot be read",
        PastEnter = "past-enter" "the stack grows beyond what `enter` has reserved",
        Conversion = "conversion" "a conversion to another language changes the meaning",
    }
}

/// A program's two runs, and the verdict on them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// The verdict.
    pub verdict: Verdict,
    /// The evaluator's run.
    pub expected: Report,
    /// The run of the code, if it ran on keller's machine.
    pub actual: Option<Report>,
    /// What an outside tool did, or why code could not be run.
    pub remark: Option<String>,
    /// What an outside compiler has printed.
    pub listing: Option<String>,
    pub(super) instructions: usize,
    pub(super) translation_rules: RuleSet,
}

impl Comparison {
    /// No code has been run yet.
    pub(super) fn unreadable(expected: Report) -> Self {
        Self {
            verdict: Verdict::Disagree(Difference::Unreadable),
            expected,
            actual: None,
            remark: None,
            listing: None,
            instructions: 0,
            translation_rules: RuleSet::default(),
        }
    }

    /// Whether the verdict is [`Verdict::Agree`].
    pub fn agrees(&self) -> bool {
        self.verdict == Verdict::Agree
    }

    /// The difference, if they disagree.
    pub fn difference(&self) -> Option<Difference> {
        match self.verdict {
            Verdict::Disagree(difference) => Some(difference),
            _ => None,
        }
    }
}

/// Limits that no right code reaches, for work that has ended within `limits`.
pub(crate) fn roomier(limits: Limits, steps: u64) -> Limits {
    Limits { steps, integer_bits: 2 * limits.integer_bits + 64, cells: 16 * limits.cells, ..limits }
}

/// How much of the final state two runs must share.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Rigour {
    /// Everything.
    Exact,
    /// What a user sees. Someone else's compiler may lay out memory as it likes.
    Observable,
    /// Like `Observable`, but where the evaluator is stuck, anything may follow its output.
    Lenient,
}

/// The verdict on a run of code that was given [`roomier`] limits if the evaluator finished.
pub(crate) fn judge(expected: &Report, actual: &Report, rigour: Rigour) -> Verdict {
    let cut = |report: &Report| matches!(report.outcome, Outcome::Limit(_));
    let open_ended = rigour == Rigour::Lenient && matches!(expected.outcome, Outcome::Stuck(_));
    let may_go_on = |short: &Report, long: &Report| long.output.starts_with(&short.output);
    let outputs_fit = expected.output == actual.output
        || (cut(expected) || open_ended) && may_go_on(expected, actual)
        || cut(actual) && may_go_on(actual, expected);
    let exact = rigour == Rigour::Exact;

    Verdict::Disagree(match actual.outcome {
        _ if !outputs_fit => Difference::Output,
        _ if cut(expected) => return Verdict::Inconclusive,
        _ if open_ended && may_go_on(expected, actual) => return Verdict::Agree,
        Outcome::Limit(_) => Difference::Overrun,
        outcome if outcome != expected.outcome => Difference::Outcome,
        _ if expected.result != actual.result => Difference::Result,
        _ if exact && expected.variables != actual.variables => Difference::Variables,
        _ if exact && expected.unread != actual.unread => Difference::UnreadInput,
        _ if exact && actual.leftover > 0 => Difference::Leftover,
        _ => match actual.breach.filter(|_| expected.breach.is_none()) {
            Some((Breach::Unbalanced, _)) => Difference::Leftover,
            Some((Breach::PastEnter, _)) => Difference::PastEnter,
            None => return Verdict::Agree,
        },
    })
}

#[cfg(test)]
mod tests {
    use super::{Difference::*, Rigour::*, Verdict::*, *};
    use crate::base::{Fault, Limit, Outcome, Run};

    const HALTED: Outcome = Outcome::Halted;
    const STUCK: Outcome = Outcome::Stuck(Fault::DivisionByZero);
    const STEPS: Outcome = Outcome::Limit(Limit::Steps);
    const SIZE: Outcome = Outcome::Limit(Limit::IntegerSize);

    fn report(outcome: Outcome, output: &str) -> Report {
        Report { outcome, output: output.into(), ..Run::without_input().finish(Ok(())) }
    }

    #[test]
    fn outcomes_and_outputs_decide_the_verdict() {
        let unset = Outcome::Stuck(Fault::UnsetValue);
        for (expected, actual, rigour, verdict) in [
            ((HALTED, "1\n"), (HALTED, "1\n"), Exact, Agree),
            ((HALTED, "1\n"), (HALTED, "1\n2\n"), Lenient, Disagree(Output)),
            ((STUCK, ""), (unset, ""), Exact, Disagree(Difference::Outcome)),
            ((STUCK, "1\n"), (HALTED, "1\n2\n"), Observable, Disagree(Output)),
            ((STUCK, "1\n"), (HALTED, "1\n2\n"), Lenient, Agree),
            ((STUCK, "1\n"), (HALTED, ""), Lenient, Disagree(Output)),
            ((STEPS, "1\n"), (STEPS, "1\n1\n"), Exact, Inconclusive),
            ((STEPS, "1\n"), (HALTED, "1\n"), Exact, Inconclusive),
            ((STEPS, "1\n"), (STEPS, "2\n"), Exact, Disagree(Output)),
            ((STEPS, "1\n1\n"), (HALTED, "1\n"), Exact, Disagree(Output)),
            ((HALTED, "1\n"), (STEPS, ""), Exact, Disagree(Overrun)),
            ((HALTED, "1\n"), (SIZE, ""), Exact, Disagree(Overrun)),
            ((STUCK, "1\n"), (SIZE, ""), Lenient, Disagree(Overrun)),
        ] {
            let (a, b) = (report(expected.0, expected.1), report(actual.0, actual.1));
            assert_eq!(judge(&a, &b, rigour), verdict, "{expected:?} against {actual:?}");
        }
    }

    #[test]
    fn every_limit_is_a_disagreement_where_the_evaluator_ends() {
        for limit in Limit::ALL {
            let verdict =
                judge(&report(HALTED, ""), &report(Outcome::Limit(*limit), ""), Observable);
            assert_eq!(verdict, Disagree(Overrun));
        }
    }

    #[test]
    fn only_the_exact_comparison_sees_the_final_state() {
        let plain = report(HALTED, "");
        for (other, difference) in [
            (Report { variables: vec![("x".into(), 1.into())], ..plain.clone() }, Variables),
            (Report { unread: vec![1.into()], ..plain.clone() }, UnreadInput),
            (Report { leftover: 1, ..plain.clone() }, Leftover),
        ] {
            assert_eq!(judge(&plain, &other, Exact), Disagree(difference));
            assert_eq!(judge(&plain, &other, Observable), Agree);
        }
    }
}
