//! What is held against the evaluator: keller's own code, or a mutant of it.

use super::Tested;
use super::compare::{Comparison, Difference, Rigour, Verdict, judge, roomier};
use crate::base::{Limits, Listing, Outcome, Refusal, Report, Run, Source, Value};
use crate::lang::mutant::{ConversionTrial, Mutant, Plant};
use crate::machine::{Machine, audited};

/// Evaluates a program, compiles and runs it, and compares the two within a campaign's limits.
pub fn compare<L: Tested>(language: &L, program: &L::Checked, input: &[Value]) -> Comparison {
    Subject::reference(language, limits::<L>()).compare(program, None, input)
}

/// The same for the listing that another compiler has made of a program. It may have any layout.
pub fn compare_listing<L: Tested>(
    language: &L,
    program: &L::Checked,
    input: &[Value],
    listing: &str,
) -> Comparison {
    let subject = Subject::reference(language, limits::<L>());
    let comparison = match subject.read_foreign(program, listing) {
        Ok(code) => subject.compare_foreign(program, input, &code, false),
        Err((_, why)) => {
            Comparison { remark: Some(why), ..Comparison::unreadable(subject.eval(program, input)) }
        }
    };
    Comparison { listing: Some(listing.into()), ..comparison }
}

/// The limits for a generated program: tight, since most that reach them never end.
pub(super) fn limits<L: Tested>() -> Limits {
    Limits { steps: L::PATIENCE, integer_bits: 2048, cells: 1 << 18, ..Limits::default() }
}

pub(super) struct Subject<'s, L: Tested> {
    pub language: &'s L,
    pub limits: Limits,
    pub mutant: Option<&'s Mutant<L>>,
}

impl<'s, L: Tested> Subject<'s, L> {
    pub(super) fn reference(language: &'s L, limits: Limits) -> Self {
        Self { language, limits, mutant: None }
    }

    /// The evaluator takes `program`. The compiler takes it too, or else reads it from `text`.
    pub(super) fn compare(
        &self,
        program: &L::Checked,
        text: Option<&str>,
        input: &[Value],
    ) -> Comparison {
        let mut comparison = Comparison::unreadable(self.eval(program, input));
        if self.language.admit(program, input).is_err() {
            return Comparison { verdict: Verdict::Inconclusive, ..comparison };
        }
        let compiled = text
            .map(|text| self.read(text))
            .transpose()
            .and_then(|parsed| Ok((self.compile(parsed.as_ref().unwrap_or(program))?, parsed)));
        match compiled {
            Err(refusal) => comparison.remark = Some(refusal.message),
            Ok((listing, parsed)) => {
                let (program, expected) =
                    (parsed.as_ref().unwrap_or(program), &comparison.expected);
                let actual = self.execute(program, &listing, self.run(input, expected, 1));
                let undefined =
                    L::STUCK_IS_UNDEFINED && matches!(expected.outcome, Outcome::Stuck(_));
                let rigour = if undefined { Rigour::Lenient } else { Rigour::Exact };
                comparison.verdict = judge(expected, &actual, rigour);
                comparison.actual = Some(actual);
                comparison.instructions = listing.instructions().len();
                comparison.translation_rules = listing.equations();
            }
        }
        // The programs that go through the grammar go through the conversions too.
        if text.is_some()
            && comparison.agrees()
            && let Some(why) = self.misconverted(program, input, false)
        {
            comparison.verdict = Verdict::Disagree(Difference::Conversion);
            comparison.remark = Some(why);
        }
        comparison
    }

    pub(super) fn misconverted(
        &self,
        program: &L::Checked,
        input: &[Value],
        shrinks: bool,
    ) -> Option<String> {
        let bug = match self.plant() {
            Some(Plant::Conversion(to, spoil)) => Some((*to, *spoil)),
            _ => None,
        };
        self.language.misconverted(program, &ConversionTrial { input, bug, shrinks })
    }

    pub(super) fn eval(&self, program: &L::Checked, input: &[Value]) -> Report {
        self.language.eval(program, Run::new(input.iter().cloned()).with_limits(self.limits))
    }

    /// A run for code that may be `slack` times as slow as the lecture's.
    pub(super) fn run(&self, input: &[Value], expected: &Report, slack: u64) -> Run<'static> {
        Run::new(input.iter().cloned()).with_limits(match expected.outcome {
            Outcome::Limit(_) => self.limits,
            _ => roomier(self.limits, L::budget(expected).saturating_mul(slack)),
        })
    }

    fn plant(&self) -> Option<&Plant<L>> {
        self.mutant.map(|mutant| &mutant.plant)
    }

    fn read(&self, text: &str) -> Result<L::Checked, Refusal> {
        let mut syntax = self.language.parse(&Source::new("", text))?;
        if let Some(Plant::Syntax(misread)) = self.plant() {
            misread(&mut syntax);
        }
        self.language.check(syntax)
    }

    fn compile(&self, program: &L::Checked) -> Result<Listing<L::Machine>, Refusal> {
        let mut code = self.language.translate(program);
        match self.plant() {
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
        let mut listing = code.into_listing()?;
        if let Some(Plant::Listing(edit)) = self.plant() {
            edit(&mut listing.instructions);
        }
        Ok(listing)
    }

    /// Runs one step at a time, so that the rules are recorded and the stack is audited.
    pub(super) fn execute(
        &self,
        program: &L::Checked,
        listing: &Listing<L::Machine>,
        mut run: Run,
    ) -> Report {
        let machine = self.language.machine().for_listing(listing);
        let mut state = machine.start(&mut run);
        let (result, breach) =
            audited(&machine, listing, &mut state, &mut run, |it, state, run| match self.plant() {
                Some(Plant::Step(step)) => step(&machine, it, state, run),
                _ => machine.step(it, state, run),
            });
        let mut report = Report { breach, ..machine.report(listing, &state, run, result) };
        self.language.observe(program, listing, &state, &mut report);
        report
    }

    /// The verdict on someone else's code, which may have another layout and another edition.
    pub(super) fn compare_foreign(
        &self,
        program: &L::Checked,
        input: &[Value],
        listing: &Listing<L::Machine>,
        lenient: bool,
    ) -> Comparison {
        /// It may be slower than the lecture's code by this factor.
        const SLACK: u64 = 20;
        let theirs = self.language.for_listing(listing);
        let other = crate::lang::configure::departure(self.language, &theirs);
        let subject = Subject::reference(
            other.get("edition").map_or(self.language, |_| &theirs),
            self.limits,
        );
        let expected = subject.eval(program, input);
        let mut actual = subject.execute(program, listing, subject.run(input, &expected, SLACK));
        // These rest on keller's own layout.
        (actual.variables, actual.leftover) = (Vec::new(), 0);
        let lenient = lenient || L::STUCK_IS_UNDEFINED;
        let verdict =
            judge(&expected, &actual, if lenient { Rigour::Lenient } else { Rigour::Observable });
        let remark = (matches!(verdict, Verdict::Disagree(_)) && other.iter().next().is_some())
            .then(|| format!("its code is for {other}"));
        Comparison { verdict, actual: Some(actual), remark, ..Comparison::unreadable(expected) }
    }

    /// Reads what someone else's compiler has printed, or says why that is no code for `program`.
    pub(super) fn read_foreign(
        &self,
        program: &L::Checked,
        text: &str,
    ) -> Result<Listing<L::Machine>, (Difference, String)> {
        let source = Source::new("its listing", text);
        let listing = self.language.machine().read(&source);
        let listing = listing.map_err(|why| (Difference::Unreadable, why.render(&source)))?;
        let is_empty = |it: &Listing<L::Machine>| it.instructions().is_empty();
        if is_empty(&listing) && !is_empty(&self.language.compile(program)) {
            let why = "the tool printed no listing; it must write one to standard output";
            return Err((Difference::Unreadable, why.into()));
        }
        Ok(listing)
    }
}
