//! Grades code against the lecture's.

use super::align::{Kind, Plain, Slip, slips};
use super::entries;
use super::grade::{self, Answer, Exposure, Grade, MOST_KEPT, MOST_SLIPS, Verdict};
use super::testing::{Bench, Evidence, Trials};
use crate::base::{Address, Code, InstructionSet, Listing, Part, Refusal, Source, Value};
use crate::base::{Set, counted, linearise};
use crate::lang::configure::departure;
use crate::lang::{Graded, Loaded};

/// The labels that the instructions name, in order.
pub(super) fn labels_used<S: InstructionSet>(code: &Code<S>) -> Vec<Address> {
    let targets = code.walk().flat_map(|(_, part)| match part {
        Part::Instruction(instruction) => S::targets(instruction),
        _ => Vec::new(),
    });
    targets.filter(|a| a.as_absolute().is_none()).collect()
}

/// A task, as far as code is concerned.
pub(super) struct Judge<'j, C: Graded> {
    pub task: &'j Loaded<C>,
    /// The first input to test on.
    pub input: &'j [Value],
    pub trials: &'j Trials,
    pub asked: Answer,
}

impl<C: Graded> Judge<'_, C> {
    pub(super) fn grade(
        &self,
        answer: &Source,
        code: &Code<C::Machine>,
        first: usize,
    ) -> Result<Grade, Refusal> {
        let (own, asked) = (self.task, self.asked);
        if first != own.listing.first() && first != C::Machine::FIRST {
            let should = own.listing.first();
            return Ok(Grade::wrong(format!(
                "the numbers start at {first}, and should start at {should}"
            )));
        }
        let given = &linearise(code, own.listing.first())?;
        if given.instructions().is_empty() && !own.listing.instructions().is_empty() {
            return Ok(Grade::unreadable("there is no instruction in it"));
        }
        let is_labelled = !labels_used(code).is_empty();
        let entries = own.program.as_ref().map(|it| own.compiler.entries(it)).unwrap_or_default();
        let has_labels = code.walk().any(|(_, part)| matches!(part, Part::Label(_)));
        if entries.len() > 1 && has_labels || !entries.is_empty() && asked == Answer::Tree {
            return self.grade_functions(answer, code, &entries);
        }
        if asked == Answer::Listing && self.task.program.is_none() && is_labelled {
            return Ok(Grade::wrong("the code is to be linearised, but it still has labels"));
        }
        if asked == Answer::Tree && !is_labelled && !labels_used(&own.code).is_empty() {
            return Ok(Grade::wrong(
                "the task asks for abstract addresses, but this code is linear",
            ));
        }

        if let Some(program) = own.program.as_ref().filter(|_| *given != own.listing) {
            let mut respelt = own.compiler.translate(program);
            own.compiler.respell(&mut respelt);
            if linearise(&respelt, given.first())? == *given {
                return Ok(self.named(answer, code, "this is the lecture's code".into()));
            }
        }
        let compiler = own.compiler.for_listing(given);
        let other = departure(&own.compiler, &compiler);
        if own.program.is_none() || other.iter().next().is_none() {
            return Ok(self.judge(answer, code, given));
        }
        let theirs = Loaded::new(compiler, &own.source, false, Some(own.listing.first()))?;
        let mut grade = Judge { task: &theirs, ..*self }.judge(answer, code, given);
        if other.get("edition").is_none() {
            // Another strategy has another meaning, so it answers another question.
            let is = if grade.verdict == Verdict::Right { "the code" } else { "code" };
            let asks = departure(&theirs.compiler, &own.compiler);
            return Ok(Grade::wrong(format!("this is {is} for {other}, but the task has {asks}")));
        }
        if asked == Answer::Tree && grade.verdict == Verdict::Right {
            grade.verdict = Verdict::Equivalent;
        }
        grade.explanation +=
            &format!("\nit is judged as code for {other}, which its instructions show");
        Ok(grade)
    }

    /// Each function must be at its own label, in any order.
    fn grade_functions(
        &self,
        answer: &Source,
        code: &Code<C::Machine>,
        entries: &[Address],
    ) -> Result<Grade, Refusal> {
        let code = match entries::in_order(code, entries) {
            Ok(code) => code,
            Err(why) => return Ok(Grade::wrong(why)),
        };
        let given = linearise(&code, self.task.listing.first())?;
        let grade = self.judge(answer, &code, &given);
        let is_displaced =
            || entries::places(&code, entries) != entries::places(&self.task.code, entries);
        Ok(match grade.verdict {
            Verdict::Right if is_displaced() => Grade::wrong(
                "this is the lecture's code, but a function's label is at another instruction",
            ),
            _ => grade,
        })
    }

    fn judge(
        &self,
        answer: &Source,
        code: &Code<C::Machine>,
        given: &Listing<C::Machine>,
    ) -> Grade {
        let reference = self.task;
        let (plain, ours) = (&Plain::of(given), &Plain::of(&reference.listing));
        let slips = if *given == reference.listing { Vec::new() } else { slips(plain, ours) };
        if slips.is_empty() {
            let but = if *given == reference.listing { "" } else { ", but for abbreviations" };
            return self.named(answer, code, format!("this is the lecture's code{but}"));
        }

        let (verdict, evidence, exposure) = self.weigh(&slips, given, (plain, ours));
        if self.asked == Answer::Conversion && verdict == Verdict::Equivalent {
            return Grade::new(verdict, format!("this is not the lecture's form, but {evidence}"));
        }
        let sentence = |slip: &Slip| {
            let places = (plain.positions(&slip.given), ours.positions(&slip.reference));
            self.sentence(slip.kind, places, given)
        };
        let mut lines = Vec::from_iter(slips.iter().take(MOST_SLIPS).map(sentence));
        lines.extend((slips.len() > 1).then(|| format!("it departs in {} places", slips.len())));
        lines.push(evidence);
        let place = |slip: &Slip| {
            let at = plain.positions(&slip.given).start;
            given.origin(at).or_else(|| given.origin(at.wrapping_sub(1))).map(|(_, span)| span)
        };
        let (mut seen, labels) = (Set::default(), self.misnamed(answer, code));
        let jumps = labels_used(&reference.code).len();
        let data = |slip: &Slip| {
            let mut it =
                self.data(plain.positions(&slip.given), ours.positions(&slip.reference), given);
            it.line = place(slip).map(|span| answer.position(span).0);
            // To linearise is to find the targets, and the rest is copied.
            if slip.kind == Kind::Target
                && self.asked == Answer::Listing
                && reference.program.is_none()
            {
                let weight = reference.listing.instructions().len().div_ceil(jumps.max(1));
                return grade::Slip { weight, ..it };
            }
            let is_repeated = it.weight == 1
                && !it.is.is_empty()
                && !seen.insert((it.is.clone(), it.should.clone()));
            grade::Slip { weight: if is_repeated { 0 } else { it.weight }, ..it }
        };
        lines.extend(
            labels
                .iter()
                .take(MOST_SLIPS)
                .map(|it| format!("the address {} should be {}", it.is, it.should)),
        );
        Grade {
            lines: answer.lines_of(slips.iter().filter_map(place)),
            exposure: exposure.filter(|it| it.is != it.should),
            size: reference.listing.instructions().len(),
            ..Grade::new(if labels.is_empty() { verdict } else { Verdict::Wrong }, lines.join("\n"))
        }
        .with(slips.iter().take(MOST_KEPT).map(data).chain(labels))
    }

    /// Code that tests cannot tell from the lecture's is equivalent, unless it looks like a slip
    /// that they have missed.
    fn weigh(
        &self,
        slips: &[Slip],
        given: &Listing<C::Machine>,
        (plain, ours): (&Plain, &Plain),
    ) -> (Verdict, String, Option<Exposure>) {
        let (reference, bench) = (self.task, Bench(self.task));
        if reference.closed().is_err() {
            let why = "the functions that it calls are not given, so other code cannot be tested";
            return (Verdict::Wrong, why.into(), None);
        }
        let trials = self.trials.of(&bench, self.input);
        let (inputs, ran, ours_ran) = match bench.test(given, &trials) {
            Evidence::Differs(how, exposure) => return (Verdict::Wrong, how, Some(exposure)),
            Evidence::Same { inputs, given, reference } => (inputs, given, reference),
        };
        let places = |slip: &Slip| (plain.positions(&slip.given), ours.positions(&slip.reference));
        let was_run = |slip: &Slip| {
            let (mut theirs, mut ours) = places(slip);
            theirs.any(|at| ran.contains(&at)) || ours.any(|at| ours_ran.contains(&at))
        };
        let same_length = given.instructions().len() == reference.listing.instructions().len();
        let is_harmless = |slip: &Slip| slip.is_harmless(plain, ours);
        let unreached = |code: &Plain, ran: &Set<usize>| {
            code.operations.iter().filter(|it| !ran.contains(&it.position)).count()
        };
        let dropped = slips
            .iter()
            .take(MOST_SLIPS)
            .filter(|it| it.given.is_empty() && is_harmless(it))
            .count();
        // Another layout changes many instructions, but none of them could do without the others.
        let stands_alone = |slip: &Slip| {
            let ((theirs, ours), mut alone) = (places(slip), reference.listing.clone());
            let changed = given.get(theirs.start).filter(|it| C::Machine::targets(it).is_empty());
            let Some(changed) = changed.filter(|_| (theirs.len(), ours.len()) == (1, 1)) else {
                return false;
            };
            alone.instructions[ours.start - reference.listing.first()] = changed.clone();
            matches!(bench.test(&alone, &trials), Evidence::Same { .. })
        };
        let unexposed = |why| format!("no tested input exposes it, but {why}");
        let doubt = match slips {
            _ if inputs == 0 => Some("no tested input lets the lecture's code end".into()),
            // Only the behaviour of a conversion is asked for.
            _ if self.asked == Answer::Conversion => None,
            _ if slips.len() <= MOST_SLIPS && slips.iter().all(is_harmless) => None,
            _ if slips.iter().all(|slip| slip.kind == Kind::Target) => {
                Some(unexposed("the target is not the lecture's"))
            }
            _ if !slips.iter().any(was_run) => Some("no tested input reaches that code".into()),
            _ if unreached(ours, &ours_ran) > unreached(plain, &ran) + dropped + 1 => {
                Some("code is left out that no tested input reaches".into())
            }
            // Abbreviations may need less room.
            [slip] if slip.reserves(plain) && !same_length => None,
            [slip]
                if let (theirs, ours) = places(slip)
                    && theirs.len().max(ours.len()) == 1 =>
            {
                Some(unexposed("one instruction that differs is a slip, and not another way"))
            }
            [slip @ Slip { kind: Kind::Order, .. }] if same_length => {
                bench.differs_after(given, places(slip).0.end, &trials)
            }
            _ if slips
                .iter()
                .take(MOST_SLIPS)
                .any(|it| !is_harmless(it) && !it.reserves(plain) && stands_alone(it)) =>
            {
                Some(unexposed("one instruction differs that the other changes do not call for"))
            }
            _ => None,
        };
        doubt.map(|why| (Verdict::Wrong, why, None)).unwrap_or_else(|| {
            let tested = counted(inputs, "tested input");
            (
                Verdict::Equivalent,
                format!("no difference shows on {tested}, which is no proof"),
                None,
            )
        })
    }
}
