//! One program's way through a campaign: perhaps through the grammar, then to any outside tools.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::compare::{Comparison, Difference};
use super::{Tested, shrink::shrink, subject::Subject, threads};
use super::{Tools, outside::Outside};
use crate::base::{Refusal, Value};
use crate::lang::Case;

/// A small program on which the comparison fails.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Counterexample {
    /// The number of the program that it was shrunk from.
    pub index: u64,
    /// Its text.
    pub program: String,
    /// Its input.
    pub input: Vec<Value>,
    /// Its [`Tested::size`].
    pub size: usize,
    /// Whether shrinking ended because nothing smaller fails, and not for lack of time.
    pub minimal: bool,
    /// What goes wrong.
    pub difference: Difference,
    /// Both runs.
    pub comparison: Comparison,
}

/// Why a campaign cannot be run.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CampaignError {
    /// A tool cannot be started, or its files cannot be written.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// A C compiler was given for a language that is not part of C.
    #[error("a C compiler cannot compile {0} under these options")]
    NotC(&'static str),
    /// The generator broke a context condition, which is a bug in keller.
    #[error("a generated program is refused, which is a bug in keller: {0}")]
    Generator(#[from] Refusal),
}

/// The choices for [`print_varied`](crate::Language::print_varied), if a program goes through the
/// grammar.
pub(super) type Style<'s> = Option<&'s [u8]>;

pub(super) struct Trials<'t, L: Tested> {
    pub subject: Subject<'t, L>,
    pub tools: Option<&'t Tools>,
    pub stop: &'t AtomicBool,
}

impl<L: Tested> Trials<'_, L> {
    pub(super) fn try_case(
        &self,
        Case { program, input }: Case<L::Program>,
        style: Style,
    ) -> Result<Comparison, CampaignError> {
        let language = self.subject.language;
        let text = style.map(|style| language.print_varied(&program, style));
        self.try_text(&language.check(program)?, text, &input, &mut Outside::default())
    }

    pub(super) fn try_text(
        &self,
        program: &L::Checked,
        text: Option<String>,
        input: &[Value],
        outside: &mut Outside,
    ) -> Result<Comparison, CampaignError> {
        let ours = self.subject.compare(program, text.as_deref(), input);
        let Some(tools) = self.tools.filter(|_| ours.agrees()) else { return Ok(ours) };
        let text = text.unwrap_or_else(|| self.subject.language.print(L::syntax(program)));
        Ok(outside.compare(&self.subject, (tools, self.stop), (program, &text), input, ours)?)
    }

    /// Shrinks a case that has shown `difference`. With outside tools, that ends after `time`.
    pub(super) fn counterexample(
        &self,
        (index, case, mut style): (u64, Case<L::Program>, Style),
        difference: Difference,
        (jobs, time): (usize, Duration),
    ) -> Result<Counterexample, CampaignError> {
        let (language, started) = (self.subject.language, self.tools.map(|_| Instant::now()));
        let is_same = |it: &Comparison| it.difference() == Some(difference);
        // The canonical layout is easier to read, if it shows the same.
        if style.is_some_and(|style| !style.is_empty())
            && difference != Difference::Timeout
            && is_same(&self.try_case(case.clone(), Some(&[]))?)
        {
            style = Some(&[]);
        }
        // A try that fails by a time-out takes all of it, so only a few are worth the wait.
        let mut timeouts = 0;
        let width = self.tools.map(|_| jobs);
        let (case, minimal) = shrink(language, case, width, &mut |tries| {
            let late = started.is_some_and(|started| started.elapsed() > time);
            if late || timeouts >= 2 || self.stop.load(Ordering::Relaxed) {
                return None;
            }
            let programs = Vec::from_iter(tries.chunk_by(|a, b| a.0 == b.0));
            let found = threads::map(programs.len(), width.unwrap_or(1), &|at| {
                self.try_inputs(programs[at], style, difference)
            });
            let found = found.concat();
            timeouts += found.iter().filter(|it| **it == Some(Difference::Timeout)).count();
            Some(found.into_iter().map(|it| it == Some(difference)).collect())
        });
        // An interrupt must not lose what has been found, so this last try does not heed it.
        let calm = Trials {
            subject: Subject { ..self.subject },
            tools: self.tools,
            stop: &AtomicBool::new(false),
        };
        let mut comparison = calm.try_case(case.clone(), style)?;
        if difference == Difference::Conversion {
            let program = language.check(case.program.clone())?;
            comparison.remark = self.subject.misconverted(&program, &case.input, true);
        }
        let program = language.print_varied(&case.program, style.unwrap_or_default());
        let size = L::size(&case.program);
        Ok(Counterexample {
            index,
            program,
            input: case.input,
            size,
            minimal,
            difference,
            comparison,
        })
    }

    /// Tries one program on its inputs, until one shows `wanted`. A compiler is called only once.
    fn try_inputs(
        &self,
        tries: &[(&str, &Case<L::Program>)],
        style: Style,
        wanted: Difference,
    ) -> Vec<Option<Difference>> {
        let (language, program) = (self.subject.language, &tries[0].1.program);
        let text = style.map(|style| language.print_varied(program, style));
        let (mut outside, mut found) = (Outside::default(), vec![None; tries.len()]);
        let Ok(program) = language.check(program.clone()) else { return found };
        for ((_, case), found) in tries.iter().zip(&mut found) {
            let comparison = self.try_text(&program, text.clone(), &case.input, &mut outside);
            *found = comparison.ok().and_then(|it| it.difference());
            if *found == Some(wanted) || *found == Some(Difference::Timeout) {
                break;
            }
        }
        found
    }
}
