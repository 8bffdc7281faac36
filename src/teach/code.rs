//! Grades code against the lecture's.

use super::task::{Answer, Grade, Graded, Task, Verdict};
use crate::base::{
    Code, Dice, InstructionSet, Limits, Listing, Outcome, Part, Refusal, Report, Run, Source, Value,
};
use crate::base::{abridged, joined, linearise, seeded_bytes};
use crate::difftest::{self, Rigour, judge};
use crate::machine::Machine;
use crate::render::Sheet;

const TRIALS: u64 = 300;
const STEPS: u64 = 100_000;

/// What testing has shown.
enum Evidence {
    Differs(String),
    /// The number of inputs on which both ended, in the same way.
    Same(usize),
}

fn has_labels<S: InstructionSet>(code: &Code<S>) -> bool {
    code.walk().any(|(_, part)| matches!(part, Part::Label(_)))
}

/// A numbered listing does not say that the CMa's `loadc 7` is a code address, but the lecture's does.
fn is_moved_address<S: InstructionSet>(
    given: &S::Instruction<usize>,
    reference: &S::Instruction<usize>,
) -> bool {
    let operand = given.to_string().rsplit(' ').next().and_then(|word| word.parse::<usize>().ok());
    operand.is_some_and(|operand| S::retarget(reference, |_| operand) == *given)
}

/// The numbers in a listing that are no targets. A mistake often shows only next to one of them.
pub(super) fn literals<S: InstructionSet>(listing: &Listing<S>) -> Vec<i64> {
    let plain = listing.instructions().iter().filter(|it| S::targets(it).is_empty());
    let numbers = plain.filter_map(|it| it.to_string().rsplit(' ').next()?.parse().ok());
    let distinct: std::collections::BTreeSet<i64> = numbers.collect();
    distinct.into_iter().rev().take(256).collect()
}

impl<C: Graded> Task<C> {
    pub(super) fn grade_code(
        &self,
        answer: &Source,
        code: &Code<C::Machine>,
        first: usize,
        form: Answer,
    ) -> Result<Grade, Refusal> {
        let (reference, labelled) = (&self.listing, form == Answer::Listing && has_labels(code));
        if first != reference.first() && first != C::Machine::FIRST {
            return Ok(Grade::new(
                Verdict::Wrong,
                format!("the numbers start at {first}, and should start at {}", reference.first()),
            ));
        }
        let given = &linearise(code, reference.first())?;
        if given.instructions().is_empty() && !reference.instructions().is_empty() {
            return Ok(Grade::unreadable("there is no instruction in it"));
        }
        if labelled && self.program.is_none() && has_labels(&self.code) {
            return Ok(Grade::new(
                Verdict::Wrong,
                "the code is to be linearised, but it still has labels",
            ));
        }
        if given == reference {
            return Ok(Grade::new(
                Verdict::Right,
                format!("this is the lecture's code{}", self.naming(code, labelled)),
            ));
        }

        // An extra instruction moves all later targets, so other differences are the better clue.
        let same_shape = |at| match (given.get(at), reference.get(at)) {
            (Some(a), Some(b)) => {
                a == b
                    || C::Machine::retarget(a, |_| 0) == C::Machine::retarget(b, |_| 0)
                    || is_moved_address::<C::Machine>(a, b)
            }
            (a, b) => a == b,
        };
        let positions = || reference.first()..=reference.first() + reference.instructions().len();
        let other_code = positions().find(|at| !same_shape(*at));
        let at = other_code
            .or_else(|| positions().find(|at| given.get(*at) != reference.get(*at)))
            .unwrap_or(reference.first());
        let spelt = |listing: &Listing<C::Machine>| {
            listing.get(at).map_or("nothing".into(), |it| format!("`{}`", self.machine.spell(it)))
        };
        let mut explanation = format!(
            "instruction {at} is {}, where the lecture has {}",
            spelt(given),
            spelt(reference)
        );
        if let Some((rule, span)) = reference.origin(at).filter(|_| self.program.is_some()) {
            let text = joined(self.source.text()[span.range()].split_whitespace().take(40), " ");
            explanation += &format!(", by {rule} for `{}`", abridged(&text));
        } else if other_code.is_none() && form == Answer::Listing {
            explanation += ", by linearise.replace";
        }

        let (verdict, evidence) = match self.test(given) {
            Evidence::Differs(how) => (Verdict::Wrong, how),
            Evidence::Same(0) => {
                (Verdict::Wrong, "no tested input lets both end, so they cannot be compared".into())
            }
            Evidence::Same(_) if other_code.is_none() => (
                Verdict::Wrong,
                "no tested input exposes it, but the target is not the lecture's".into(),
            ),
            Evidence::Same(count) => (
                Verdict::Equivalent,
                format!("none of {count} tested inputs shows a difference, which is no proof"),
            ),
        };
        let place = given.origin(at).or_else(|| given.origin(at.wrapping_sub(1)));
        let lines = Vec::from_iter(place.map(|(_, span)| answer.position(span).0));
        Ok(Grade { lines, ..Grade::new(verdict, format!("{explanation}\n{evidence}")) })
    }

    /// Which editions name the labels as the answer does.
    fn naming(&self, code: &Code<C::Machine>, labelled: bool) -> String {
        let Some(program) = self.program.as_ref().filter(|_| labelled) else {
            return String::new();
        };
        let texts = |code| {
            Vec::from_iter(
                Sheet::labelled(&self.machine, code).lines.into_iter().map(|line| line.text),
            )
        };
        let theirs = texts(code);
        let fits = |compiler: &C| {
            let ours = Sheet::labelled(&self.machine, &compiler.translate(program)).lines;
            ours.iter().map(|line| &line.text).eq(&theirs)
        };
        let editions: Vec<_> = self
            .compiler
            .editions()
            .into_iter()
            .filter(|(_, it)| fits(it))
            .map(|(name, _)| name)
            .collect();
        match editions[..] {
            [] if fits(&self.compiler) => String::new(),
            [] => "; its labels differ only in name, and match no edition".into(),
            _ => format!("; its labels are those of {}", editions.join(" and ")),
        }
    }

    fn test(&self, given: &Listing<C::Machine>) -> Evidence {
        let (mut same, mut weak) = (0, None);
        let silent = (0..TRIALS)
            .filter_map(|trial| self.trial(&self.listing, trial, STEPS / 100))
            .all(|it| it.report.output.is_empty());
        for trial in 0..TRIALS {
            let Some(ours) = self.trial(&self.listing, trial, STEPS) else { continue };
            let Some(theirs) = self.trial(given, trial, STEPS.min(ours.report.steps) * 20 + 1000)
            else {
                continue;
            };
            // Code that prints nothing can be told apart only by what it leaves behind.
            let differs_inside = (ours.is_piece || silent)
                && ours.report.outcome == Outcome::Halted
                && ours.end != theirs.end;
            match judge(&ours.report, &theirs.report, Rigour::Observable) {
                difftest::Verdict::Inconclusive => {}
                difftest::Verdict::Agree if !differs_inside => same += 1,
                _ => {
                    let shown = |it: &Trial| {
                        let mut text = format!(
                            "{} with output {:?}",
                            it.report.outcome,
                            abridged(it.report.output.replace('\n', " ").trim_end())
                        );
                        text.extend(
                            it.report.result.iter().map(|result| format!(" and result {result}")),
                        );
                        text + &if differs_inside {
                            format!(" in ({})", it.end)
                        } else {
                            String::new()
                        }
                    };
                    let how = format!(
                        "{}, the lecture's code gives {}, and this gives {}",
                        ours.start,
                        shown(&ours),
                        shown(&theirs)
                    );
                    if ours.report.outcome == Outcome::Halted {
                        return Evidence::Differs(how);
                    }
                    weak.get_or_insert(how);
                }
            }
        }
        weak.map_or(Evidence::Same(same), Evidence::Differs)
    }

    /// One run on a random input, unless the program does not take that input.
    fn trial(&self, listing: &Listing<C::Machine>, trial: u64, steps: u64) -> Option<Trial> {
        let mut bytes = [0; 512];
        seeded_bytes(0, trial, &mut bytes);
        let mut dice = Dice::new(&bytes);
        let literals = &self.literals;
        let mut number = || match trial % 4 {
            3 => dice.integer(10, 31).to_i64().unwrap_or_default(),
            2 => dice.between(0, 6) as i64,
            1 if !literals.is_empty() && dice.chance(70) => {
                dice.pick(literals).saturating_add(dice.pick(&[0, 0, 1, -1]))
            }
            _ => dice.between(0, 16) as i64 - 6,
        };
        let arity = self.program.as_ref().and_then(|program| self.compiler.arity(program));
        let count =
            arity.unwrap_or(if C::Machine::TAKES_ARGUMENTS { self.input.len().max(1) } else { 24 });
        let mut input: Vec<Value> = if trial == 0 && !self.input.is_empty() {
            self.input.clone()
        } else {
            (0..count).map(|_| number().into()).collect()
        };
        let fits = |input: &[Value]| {
            self.program.as_ref().is_none_or(|program| self.compiler.admit(program, input).is_ok())
        };
        // Which parameters are truth values is found by trying.
        for mask in 0..1_u32 << input.len().min(8) {
            let retyped = |(at, it): (usize, &Value)| match it {
                Value::Int(z) if at < 8 && mask >> at & 1 == 1 => Value::Bool(z.is_odd()),
                _ => it.clone(),
            };
            let candidate: Vec<_> = input.iter().enumerate().map(retyped).collect();
            if fits(&candidate) {
                input = candidate;
                break;
            }
        }
        fits(&input).then_some(())?;

        let machine = self.machine.for_listing(listing);
        let mut run = Run::new(input.clone()).with_limits(Limits {
            steps,
            integer_bits: 4096,
            ..Limits::default()
        });
        let mut state = machine.start(&mut run);
        let is_piece = self.compiler.prepare(&mut state, &self.listing, &mut number);
        let from = is_piece.then(|| {
            format!(" from ({})", machine.cells(&state, &Run::without_input()).join(", "))
        });
        let result = machine.resume(listing, &mut state, &mut run);
        let cells = machine.cells(&state, &Run::without_input())[1..].join(", ");
        let mut report = machine.report(listing, &state, run, result);
        self.program
            .iter()
            .for_each(|program| self.compiler.observe(program, listing, &state, &mut report));
        let variables =
            joined(report.variables.iter().map(|(name, value)| format!("{name} = {value}")), ", ");
        let start = format!(
            "on the input '{}'{}",
            joined(&input[..input.len() - report.unread.len()], " "),
            from.unwrap_or_default()
        );
        Some(Trial {
            start,
            end: if is_piece || self.program.is_none() { cells } else { variables },
            is_piece,
            report,
        })
    }
}

struct Trial {
    /// How it started and what it left behind, in words.
    start: String,
    end: String,
    is_piece: bool,
    report: Report,
}
