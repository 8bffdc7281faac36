//! What is held against the evaluator: keller's own code, a mutant of it, or outside tools.

use std::sync::atomic::AtomicBool;

use super::compare::{Comparison, Difference, Rigour, Verdict, judge};
use super::mutant::{Mutant, Plant};
use super::{Tested, Tool};
use crate::base::{
    InstructionSet, Limits, Listing, Outcome, Refusal, Report, Run, Value, linearise,
};
use crate::machine::{Machine, drive};

/// Other people's programs that take part in a campaign.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Tools {
    /// Gets a source file and prints a listing, which replaces keller's.
    pub compiler: Option<Tool>,
    /// Gets a listing, and the input on standard input, and prints the output.
    pub machine: Option<Tool>,
    /// A C compiler, as a third opinion on runs that halt.
    pub cc: Option<Tool>,
    /// Where the evaluator is stuck, accept whatever follows its output.
    pub lenient: bool,
}

impl Tools {
    pub(super) fn any(&self) -> bool {
        self.compiler.is_some() || self.machine.is_some() || self.cc.is_some()
    }
}

pub(super) struct Subject<'s, L: Tested> {
    pub language: &'s L,
    pub limits: Limits,
    pub mutant: Option<&'s Mutant<L>>,
    pub tools: Option<(&'s Tools, &'s AtomicBool)>,
}

impl<'s, L: Tested> Subject<'s, L> {
    pub(super) fn reference(language: &'s L, limits: Limits) -> Self {
        Self { language, limits, mutant: None, tools: None }
    }

    pub(super) fn compare(
        &self,
        program: &L::Checked,
        input: &[Value],
    ) -> std::io::Result<Comparison> {
        let ours = self.compare_inside(program, input);
        match self.tools {
            Some((tools, stop)) if ours.agrees() => {
                self.compare_outside(tools, stop, program, input, ours)
            }
            _ => Ok(ours),
        }
    }

    /// The comparison without outside tools.
    pub(super) fn compare_inside(&self, program: &L::Checked, input: &[Value]) -> Comparison {
        let expected = self.language.eval(program, self.run(input, self.limits.steps));
        let mut comparison = Comparison {
            verdict: Verdict::Disagree(Difference::Unreadable),
            expected,
            actual: None,
            remark: None,
            instructions: 0,
            translation_rules: Default::default(),
        };
        if self.language.admit(program, input).is_err() {
            return Comparison { verdict: Verdict::Inconclusive, ..comparison };
        }
        match self.compile(program) {
            Err(refusal) => comparison.remark = Some(refusal.message),
            Ok(listing) => {
                let steps = match comparison.expected.outcome {
                    Outcome::Limit(_) => self.limits.steps,
                    _ => L::budget(&comparison.expected),
                };
                let actual = self.execute(program, &listing, self.run(input, steps));
                let undefined = L::STUCK_IS_UNDEFINED
                    && matches!(comparison.expected.outcome, Outcome::Stuck(_));
                let rigour = if undefined { Rigour::Lenient } else { Rigour::Exact };
                comparison.verdict = judge(&comparison.expected, &actual, rigour);
                comparison.actual = Some(actual);
                comparison.instructions = listing.instructions().len();
                comparison.translation_rules = listing.equations();
            }
        }
        comparison
    }

    pub(super) fn run(&self, input: &[Value], steps: u64) -> Run<'static> {
        Run::new(input.iter().cloned()).with_limits(self.limits.with_steps(steps))
    }

    fn compile(&self, program: &L::Checked) -> Result<Listing<L::Machine>, Refusal> {
        let plant = self.mutant.map(|mutant| &mutant.plant);
        let mut code = match plant {
            Some(Plant::Syntax(misread)) => {
                let mut syntax = L::syntax(program).clone();
                misread(&mut syntax);
                self.language.translate(&self.language.check(syntax)?)
            }
            _ => self.language.translate(program),
        };
        match plant {
            Some(Plant::Equation(rule, edit)) => {
                code.rewrite(|call, parts| {
                    if call.rule == *rule {
                        edit(parts)
                    }
                });
            }
            Some(Plant::Code(edit)) => edit(&mut code),
            _ => {}
        }
        let mut listing = linearise(&code, L::Machine::FIRST)?;
        if let Some(Plant::Listing(edit)) = plant {
            edit(&mut listing.instructions);
        }
        Ok(listing)
    }

    /// Runs one step at a time, so that the rules are recorded.
    pub(super) fn execute(
        &self,
        program: &L::Checked,
        listing: &Listing<L::Machine>,
        mut run: Run,
    ) -> Report {
        let machine = self.language.machine().for_listing(listing);
        let mut state = machine.start(&mut run);
        let result = match self.mutant.map(|mutant| &mutant.plant) {
            Some(Plant::Step(step)) => {
                drive(&machine, listing, &mut state, &mut run, |it, state, run| {
                    step(&machine, it, state, run).map(drop)
                })
            }
            _ => machine.resume_stepwise(listing, &mut state, &mut run),
        };
        let mut report = machine.report(listing, &state, run, result);
        self.language.observe(program, listing, &state, &mut report);
        report
    }
}
