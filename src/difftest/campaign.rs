//! Compares many generated programs, on all cores, with a result that depends on the seed alone.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use rayon::prelude::*;

use super::compare::{Comparison, Difference, Verdict, limits};
use super::subject::{Subject, Tools};
use super::{Mutant, Tested, shrink::shrink};
use crate::base::{Outcome, Refusal, Rule, RuleSet, Value};
use crate::lang::{Case, Features, Profile};
use crate::machine::Machine;

/// How long a counterexample is shrunk when each try runs an outside tool.
const SHRINKING_TIME: Duration = Duration::from_secs(20);

/// Which programs to compare, and with what.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Campaign {
    /// Program `i` depends on this and `i` alone.
    pub seed: u64,
    /// The programs are numbered from 0 up to this, over all shards.
    pub count: u64,
    /// Ends the campaign early.
    pub time: Option<Duration>,
    /// The number of threads, or 0 for one per core.
    pub jobs: usize,
    /// The share of the programs to take.
    pub shard: Shard,
    /// If set, runs count only while each integer fits a signed type of this many bits.
    pub integer_width: Option<u64>,
    /// The parts of the language that the programs may use.
    pub features: Features,
    /// Ends the campaign at the first disagreement. A tool's time-out always does.
    pub fail_fast: bool,
    /// Outside compilers and machines.
    pub tools: Tools,
}

impl Default for Campaign {
    fn default() -> Self {
        Self {
            seed: 0,
            count: 10_000,
            time: None,
            jobs: 0,
            shard: Shard { k: 1, n: 1 },
            integer_width: None,
            features: Features::ALL,
            fail_fast: false,
            tools: Tools::default(),
        }
    }
}

/// Every `n`th program, starting with the `k`th.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    k: u64,
    n: u64,
}

impl Shard {
    /// Shard `k` of `n`, if `1 <= k <= n`.
    pub fn new(k: u64, n: u64) -> Option<Self> {
        (1..=n).contains(&k).then_some(Self { k, n })
    }

    /// How many of `count` programs fall to this shard.
    pub fn share(self, count: u64) -> u64 {
        count.saturating_sub(self.k - 1).div_ceil(self.n)
    }
}

/// What a campaign found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Summary {
    /// The programs compared.
    pub programs: u64,
    /// Those with [`Verdict::Agree`].
    pub agreed: u64,
    /// Those with [`Verdict::Disagree`].
    pub disagreed: u64,
    /// Those with [`Verdict::Inconclusive`].
    pub inconclusive: u64,
    /// How often the evaluator ended in each way.
    pub outcomes: BTreeMap<Outcome, u64>,
    /// The instructions in all listings.
    pub instructions: u64,
    /// The steps of all runs on the machine.
    pub steps: u64,
    /// For each rule of the translation, the machine and the evaluator: the programs that used it.
    pub coverage: Vec<(Rule, u64)>,
    /// The first disagreement, shrunk.
    pub counterexample: Option<Counterexample>,
}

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

/// What the summary needs of a comparison.
struct Tally {
    verdict: Verdict,
    outcome: Outcome,
    instructions: usize,
    steps: u64,
    rules: [RuleSet; 3],
}

impl Campaign {
    /// Runs until done or until `stop` is set, and calls `progress` every few milliseconds.
    pub fn run<L: Tested>(
        &self,
        language: &L,
        stop: &AtomicBool,
        progress: impl FnMut(&Summary),
    ) -> Result<Summary, CampaignError> {
        self.run_on(language, None, stop, progress)
    }

    pub(super) fn run_on<L: Tested>(
        &self,
        language: &L,
        mutant: Option<&Mutant<L>>,
        stop: &AtomicBool,
        mut progress: impl FnMut(&Summary),
    ) -> Result<Summary, CampaignError> {
        let (mut limits, mut profile) =
            (limits::<L>(), Profile { features: self.features, ..Profile::default() });
        let c_width = self.tools.cc.as_ref().map(|_| 32);
        if let Some(width) = self.integer_width.into_iter().chain(c_width).min() {
            limits.integer_bits = width.saturating_sub(1);
            profile.integer_bits = limits.integer_bits;
        }
        let case = |index| language.generate_seeded(self.seed, index, &profile);
        if self.tools.cc.is_some() && language.as_c(&case(0).program).is_none() {
            return Err(CampaignError::NotC(L::NAME));
        }
        let tools = self.tools.any().then_some((&self.tools, stop));
        let subject = Subject { language, limits, mutant, tools };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.jobs).stack_size(64 << 20);
        let pool = pool.build().map_err(std::io::Error::other)?;

        let families = [L::RULES, L::Machine::RULES, L::EVALUATION_RULES];
        let coverage = families.concat().into_iter().map(|rule| (rule, 0)).collect();
        let mut summary = Summary { coverage, ..Summary::default() };
        let (started, total) = (Instant::now(), self.shard.share(self.count));
        let in_time = || self.time.is_none_or(|time| started.elapsed() < time);
        let mut first = None;
        'campaign: while summary.programs < total && in_time() {
            // Batches start small, so that little is wasted on an early end.
            let per_thread = summary.programs.clamp(1, if tools.is_some() { 4 } else { 1024 });
            let size =
                (per_thread * pool.current_num_threads() as u64).min(total - summary.programs);
            let index = |nth| self.shard.k - 1 + nth * self.shard.n;
            let batch: Vec<u64> = (summary.programs..summary.programs + size).map(index).collect();
            let tally = |index: &u64| subject.try_case(case(*index)).map(Tally::from);
            let tallies: Vec<_> = pool.install(|| batch.par_iter().map(tally).collect());
            if stop.load(Ordering::Relaxed) {
                break;
            }
            for (index, tally) in batch.into_iter().zip(tallies) {
                let tally = tally?;
                summary.add(&tally, families);
                if let Verdict::Disagree(difference) = tally.verdict {
                    first.get_or_insert((index, difference));
                    if self.fail_fast || difference == Difference::Timeout {
                        break 'campaign;
                    }
                }
            }
            progress(&summary);
        }
        if let Some((index, difference)) = first {
            let found = || subject.counterexample(index, case(index), difference, stop);
            summary.counterexample = Some(pool.install(found)?);
        }
        Ok(summary)
    }
}

impl<L: Tested> Subject<'_, L> {
    fn try_case(&self, case: Case<L::Program>) -> Result<Comparison, CampaignError> {
        Ok(self.compare(&self.language.check(case.program)?, &case.input)?)
    }

    fn counterexample(
        &self,
        index: u64,
        case: Case<L::Program>,
        difference: Difference,
        stop: &AtomicBool,
    ) -> Result<Counterexample, CampaignError> {
        let started = Instant::now();
        // A try that fails by a time-out takes all of it, so only a few are worth the wait.
        let mut timeouts_left = 2;
        let (mut last, mut minimal) = (None, true);
        let case = shrink(self.language, case, |simpler| {
            let late = self.tools.is_some() && started.elapsed() > SHRINKING_TIME;
            if late || timeouts_left == 0 || stop.load(Ordering::Relaxed) {
                minimal = false;
                return None;
            }
            let comparison = self.try_case(simpler.clone()).ok()?;
            timeouts_left -= u8::from(comparison.difference() == Some(Difference::Timeout));
            let fails = comparison.difference() == Some(difference);
            last = if fails { Some(comparison) } else { last.take() };
            Some(fails)
        });
        let comparison = last.map_or_else(|| self.try_case(case.clone()), Ok)?;
        let (program, size) = (self.language.print(&case.program), L::size(&case.program));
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
}

impl From<Comparison> for Tally {
    fn from(comparison: Comparison) -> Self {
        let Comparison { verdict, expected, actual, instructions, .. } = comparison;
        let (steps, machine_rules) = actual.map(|run| (run.steps, run.rules)).unwrap_or_default();
        let rules = [comparison.translation_rules, machine_rules, expected.rules];
        Self { verdict, outcome: expected.outcome, instructions, steps, rules }
    }
}

impl Summary {
    /// The programs on which the evaluator halted.
    pub fn halted(&self) -> u64 {
        self.outcomes.get(&Outcome::Halted).copied().unwrap_or(0)
    }

    /// The mean length of a listing.
    pub fn mean_instructions(&self) -> f64 {
        self.instructions as f64 / self.programs.max(1) as f64
    }

    fn add(&mut self, tally: &Tally, families: [&[Rule]; 3]) {
        self.programs += 1;
        match tally.verdict {
            Verdict::Agree => self.agreed += 1,
            Verdict::Inconclusive => self.inconclusive += 1,
            Verdict::Disagree(_) => self.disagreed += 1,
        }
        *self.outcomes.entry(tally.outcome).or_default() += 1;
        self.instructions += tally.instructions as u64;
        self.steps += tally.steps;
        let mut coverage = self.coverage.iter_mut();
        for (family, used) in families.iter().zip(tally.rules) {
            for (rule, count) in coverage.by_ref().take(family.len()) {
                *count += u64::from(used.contains(*rule));
            }
        }
    }
}
