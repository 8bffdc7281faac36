//! Compares many generated programs, on all cores, with a result that depends on the seed alone.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::compare::{Comparison, Difference, Verdict};
use super::trial::{CampaignError, Counterexample, Trials};
use super::{
    Mutant, Tested,
    subject::{Subject, limits},
    threads,
};
use super::{Tools, outside::Outside};
use crate::base::{
    BadOption, Options, Outcome, Rule, RuleSet, Source, Value, joined, seeded_bytes,
};
use crate::lang::{Feature, Features, Profile, configure};
use crate::machine::Machine;

/// One program in this many goes through print and parse, and through any conversions.
const PARSED: u8 = 8;
/// A generated recursion that goes deeper is endless, and returning from it takes long.
const CALL_DEPTH: usize = 500;

/// Which programs to compare, and with what.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Campaign {
    /// Program `i` depends on this and `i` alone.
    pub seed: u64,
    /// The programs are numbered from 0 up to this, over all shards.
    pub count: u64,
    /// Ends the campaign early. For one that only this is to end, make `count` `u64::MAX`.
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
    /// How long a counterexample is shrunk when each try runs an outside tool.
    pub shrinking_time: Duration,
}

impl Default for Campaign {
    fn default() -> Self {
        Self {
            seed: 0,
            count: 10_000,
            time: None,
            jobs: 0,
            shard: Shard::WHOLE,
            integer_width: None,
            features: Features::ALL,
            fail_fast: false,
            tools: Tools::default(),
            shrinking_time: Duration::from_secs(60),
        }
    }
}

/// Every `n`th program, starting with the `k`th.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    pub(super) k: u64,
    pub(super) n: u64,
}

impl Shard {
    pub(crate) const WHOLE: Self = Self { k: 1, n: 1 };

    /// Shard `k` of `n`, if `1 <= k <= n`.
    pub fn new(k: u64, n: u64) -> Option<Self> {
        (1..=n).contains(&k).then_some(Self { k, n })
    }

    /// How many of `count` programs fall to this shard.
    pub fn share(self, count: u64) -> u64 {
        count.saturating_sub(self.k - 1).div_ceil(self.n)
    }
}

impl std::str::FromStr for Shard {
    type Err = BadOption;

    /// Reads `K/N`.
    fn from_str(text: &str) -> Result<Self, BadOption> {
        let shard =
            text.split_once('/').and_then(|(k, n)| Self::new(k.parse().ok()?, n.parse().ok()?));
        shard.ok_or_else(|| BadOption("give K/N with K from 1 to N, such as 2/8".into()))
    }
}

impl std::fmt::Display for Shard {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}/{}", self.k, self.n)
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
    /// The programs that the compiler has read as text.
    pub parsed: u64,
    /// Whether `stop` was set.
    pub interrupted: bool,
    /// Whether fewer programs were compared than were asked for.
    pub cut_short: bool,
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

    /// Compares one program, such as a saved counterexample, with this campaign's tools and limits.
    pub fn replay<L: Tested>(
        &self,
        language: &L,
        source: &Source,
        program: &L::Checked,
        input: &[Value],
    ) -> Result<Summary, CampaignError> {
        let stop = AtomicBool::new(false);
        let (trials, text) = (self.trials(language, None, &stop)?, source.text().to_owned());
        let comparison =
            trials.try_text(program, Some(text.clone()), input, &mut Outside::default())?;
        let mut summary = Summary { parsed: 1, ..Summary::of::<L>() };
        summary.add(&comparison.clone().into(), families::<L>());
        summary.counterexample = comparison.difference().map(|difference| {
            let (size, input) = (L::size(L::syntax(program)), input.to_vec());
            Counterexample {
                index: 0,
                program: text,
                input,
                size,
                minimal: true,
                difference,
                comparison,
            }
        });
        Ok(summary)
    }

    /// The language and the options that decide which programs there are and how they are judged.
    pub(crate) fn arguments<L: Tested>(&self, language: &L) -> String {
        let used = L::FEATURES.iter().filter(|it| self.features.has(**it)).map(|it| it.name);
        let features = Some(joined(used, ",")).filter(|_| self.features != Features::ALL);
        let options = configure::options(language)
            .with("seed", self.seed)
            .with_any("count", Some(self.count).filter(|count| *count < u64::MAX))
            .with_any("features", features)
            .and(&self.judging());
        format!("{} {options}", L::EXTENSION)
    }

    /// The options that a replay needs, besides the language's.
    pub(crate) fn judging(&self) -> Options {
        self.tools.options().with_any("int-bits", self.integer_width)
    }

    fn trials<'t, L: Tested>(
        &'t self,
        language: &'t L,
        mutant: Option<&'t Mutant<L>>,
        stop: &'t AtomicBool,
    ) -> Result<Trials<'t, L>, CampaignError> {
        let any = || language.generate(&[], &Profile::default()).program;
        if self.tools.cc.is_some() && language.as_c(&any()).is_none() {
            return Err(CampaignError::NotC(L::NAME));
        }
        if cfg!(target_family = "wasm") && (self.time.is_some() || self.tools.any()) {
            return Err(std::io::Error::other("WebAssembly has no clock and no processes").into());
        }
        let mut limits = limits::<L>();
        limits.integer_bits = self.integer_bits(L::CC_BITS).unwrap_or(limits.integer_bits);
        let tools = self.tools.any().then_some(&self.tools);
        Ok(Trials { subject: Subject { language, limits, mutant }, tools, stop })
    }

    fn integer_bits(&self, cc_bits: u64) -> Option<u64> {
        let c_width = self.tools.cc.as_ref().map(|_| cc_bits);
        self.integer_width.into_iter().chain(c_width).min().map(|width| width.saturating_sub(1))
    }

    /// How program `index` is written, if it goes through the grammar. That is drawn, and not every
    /// eighth, so that each shard gets its share.
    fn style(&self, index: u64) -> Option<Vec<u8>> {
        let mut first = [0];
        seeded_bytes(!self.seed, index, &mut first);
        (first[0] % PARSED == 0).then(|| {
            let mut bytes = vec![0; if self.features.has(Feature::LAYOUT) { 16 } else { 0 }];
            seeded_bytes(self.seed ^ 1 << 63, index, &mut bytes);
            bytes
        })
    }

    fn run_on<L: Tested>(
        &self,
        language: &L,
        mutant: Option<&Mutant<L>>,
        stop: &AtomicBool,
        mut progress: impl FnMut(&Summary),
    ) -> Result<Summary, CampaignError> {
        let mut trials = self.trials(language, mutant, stop)?;
        trials.subject.limits.call_depth = CALL_DEPTH;
        let mut profile = Profile { features: self.features, ..Profile::default() };
        profile.integer_bits = self.integer_bits(L::CC_BITS).unwrap_or(profile.integer_bits);
        let case = |index| language.generate_seeded(self.seed, index, &profile);
        let tally =
            |index| trials.try_case(case(index), self.style(index).as_deref()).map(Tally::from);
        let mut summary = Summary::of::<L>();
        let first = self.tally(&mut summary, families::<L>(), stop, &mut progress, &tally)?;
        if let Some((index, difference)) = first {
            let (style, effort) =
                (self.style(index), (threads::count(self.jobs), self.shrinking_time));
            let found = (index, case(index), style.as_deref());
            summary.counterexample = Some(trials.counterexample(found, difference, effort)?);
        }
        summary.interrupted = stop.load(Ordering::Relaxed);
        Ok(summary)
    }

    /// Adds up this shard's programs, and gives the first that disagrees.
    fn tally(
        &self,
        summary: &mut Summary,
        families: [&[Rule]; 3],
        stop: &AtomicBool,
        progress: &mut dyn FnMut(&Summary),
        tally: &(dyn Fn(u64) -> Result<Tally, CampaignError> + Sync),
    ) -> Result<Option<(u64, Difference)>, CampaignError> {
        let (jobs, total) = (threads::count(self.jobs), self.shard.share(self.count));
        let deadline = self.time.map(|time| (Instant::now(), time));
        let in_time = || deadline.is_none_or(|(started, time)| started.elapsed() < time);
        let mut first = None;
        'campaign: while summary.programs < total && in_time() {
            // Batches start small, so that little is wasted on an early end.
            let per_thread = summary.programs.clamp(1, if self.tools.any() { 4 } else { 1024 });
            let (done, size) =
                (summary.programs, (per_thread * jobs as u64).min(total - summary.programs));
            let index = |at: usize| self.shard.k - 1 + (done + at as u64) * self.shard.n;
            let tallies = threads::map(size as usize, jobs, &|at| tally(index(at)));
            if stop.load(Ordering::Relaxed) {
                break;
            }
            for (at, tally) in tallies.into_iter().enumerate() {
                let tally = tally?;
                summary.add(&tally, families);
                summary.parsed += u64::from(self.style(index(at)).is_some());
                if let Verdict::Disagree(difference) = tally.verdict {
                    first.get_or_insert((index(at), difference));
                    if self.fail_fast || difference == Difference::Timeout {
                        break 'campaign;
                    }
                }
            }
            progress(summary);
        }
        summary.cut_short = summary.programs < total && self.count < u64::MAX;
        Ok(first)
    }
}

fn families<L: Tested>() -> [&'static [Rule]; 3] {
    [L::RULES, L::Machine::RULES, L::EVALUATION_RULES]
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
    fn of<L: Tested>() -> Self {
        let coverage = families::<L>().concat().into_iter().map(|rule| (rule, 0)).collect();
        Self { coverage, ..Self::default() }
    }

    /// Whether it has come to its end, has decided something, and has found no disagreement.
    pub fn passed(&self) -> bool {
        self.disagreed == 0 && self.agreed > 0 && !self.interrupted && !self.cut_short
    }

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

/// How a mutant fared.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Kill {
    /// The programs tried, the fatal one included.
    pub programs: u64,
    /// What killed it, or `None` if it survived.
    pub counterexample: Option<Counterexample>,
}

impl<L: Tested> Mutant<L> {
    /// Runs a campaign with this bug planted, until the first disagreement.
    pub fn hunt(&self, language: &L, campaign: &Campaign) -> Result<Kill, CampaignError> {
        let campaign = Campaign { fail_fast: true, ..campaign.clone() };
        let mut language = language.clone();
        (self.needs)(&mut language);
        let summary = campaign.run_on(&language, Some(self), &AtomicBool::new(false), |_| {})?;
        Ok(Kill { programs: summary.programs, counterexample: summary.counterexample })
    }
}
