//! A campaign's summary as plain data, which can be stored, merged and printed.

use std::fmt;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::{Counterexample, Difference, Shard, Summary};
use crate::base::{Fault, Limit, Outcome, Report, joined, sort_by_key, written};
use crate::render::text::table;

/// What `keller difftest --format json` prints. The counts are those of a [`Summary`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the others are as in a summary")]
pub struct Digest {
    pub programs: u64,
    pub agreed: u64,
    pub disagreed: u64,
    pub inconclusive: u64,
    pub halted: u64,
    pub mean_instructions: f64,
    pub mean_steps: f64,
    pub outcomes: Counts,
    pub coverage: Counts,
    pub interrupted: bool,
    pub counterexample: Option<Finding>,
    /// The command that tries the saved counterexample again.
    pub replay: Option<String>,
    pub cut_short: bool,
    pub parsed: u64,
    pub instructions: u64,
    pub steps: u64,
    /// The language and all options that the shards of one campaign share.
    pub campaign: String,
    /// `K/N`
    pub shard: String,
    /// The version of keller, since a seed's programs may change with it.
    pub release: String,
    /// The version of this format.
    pub version: u32,
}

/// Names, each with a number of programs.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Counts(IndexMap<String, u64>);

/// A [`Counterexample`] as plain data.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are as in a counterexample and its comparison")]
pub struct Finding {
    pub program: String,
    pub input: String,
    pub index: u64,
    pub size: usize,
    pub difference: String,
    pub expected: Ending,
    pub actual: Option<Ending>,
    pub remark: Option<String>,
    pub minimal: bool,
    pub listing: Option<String>,
}

/// How one side of a comparison has ended.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Ending {
    /// `halted`, `stuck` or `limit`.
    pub outcome: String,
    /// The fault or the limit.
    pub reason: Option<String>,
    /// What was printed.
    pub output: String,
    /// All this and the final state, on one line.
    pub description: String,
}

/// Why digests do not add up to one campaign.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct BadShards(String);

impl Counts {
    /// Each name with its number.
    pub fn iter(&self) -> impl Iterator<Item = (&str, u64)> {
        self.0.iter().map(|(name, count)| (name.as_str(), *count))
    }

    fn add(&mut self, other: &Self) {
        for (name, count) in other.iter() {
            let sum = self.0.entry(name.into()).or_default();
            *sum = sum.saturating_add(count);
        }
    }
}

impl Digest {
    /// The present version of the format. Version 1 did not name its campaign or its shard.
    pub(crate) const VERSION: u32 = 2;

    /// The digest of one shard of the campaign with these arguments.
    pub(crate) fn new(summary: &Summary, campaign: String, shard: Shard) -> Self {
        let outcomes = summary.outcomes.iter().map(|(outcome, n)| (outcome.to_string(), *n));
        let coverage = summary.coverage.iter().map(|(rule, n)| (rule.name().into(), *n));
        let Summary { programs, agreed, disagreed, inconclusive, instructions, steps, .. } =
            *summary;
        Self {
            programs,
            agreed,
            disagreed,
            inconclusive,
            halted: summary.halted(),
            mean_instructions: mean(instructions, programs),
            mean_steps: mean(steps, programs),
            outcomes: Counts(outcomes.collect()),
            coverage: Counts(coverage.collect()),
            interrupted: summary.interrupted,
            counterexample: summary.counterexample.as_ref().map(Finding::from),
            replay: None,
            cut_short: summary.cut_short,
            parsed: summary.parsed,
            instructions,
            steps,
            campaign,
            shard: shard.to_string(),
            release: env!("CARGO_PKG_VERSION").into(),
            version: Self::VERSION,
        }
    }

    /// Why this is no pass, although nothing has disagreed.
    pub fn doubt(&self) -> Option<&'static str> {
        match self {
            Self { disagreed: 1.., .. } => None,
            Self { interrupted: true, .. } => Some("the campaign was interrupted"),
            Self { cut_short: true, .. } => Some("the time ran out before all programs were tried"),
            Self { agreed: 0, .. } => Some("no program was decided"),
            _ => None,
        }
    }

    /// The digest of a whole campaign, from those of all its shards. Each comes with a name.
    pub fn merge(shards: &[(String, Self)]) -> Result<Self, BadShards> {
        let [(_, first), others @ ..] = shards else {
            return Err(BadShards("there is no shard".into()));
        };
        check(shards).map_err(BadShards)?;
        let mut sum = Self { shard: Shard::WHOLE.to_string(), ..first.clone() };
        for (_, it) in others {
            let mut it = it.clone();
            for (total, more) in sum.totals().into_iter().zip(it.totals()) {
                *total = total.saturating_add(*more);
            }
            sum.outcomes.add(&it.outcomes);
            sum.coverage.add(&it.coverage);
            sum.interrupted |= it.interrupted;
            sum.cut_short |= it.cut_short;
            let index = |it: &Self| it.counterexample.as_ref().map_or(u64::MAX, |it| it.index);
            if index(&it) < index(&sum) {
                (sum.counterexample, sum.replay) = (it.counterexample, it.replay);
            }
        }
        let stuck = Fault::ALL.iter().map(|fault| Outcome::Stuck(*fault));
        let limits = Limit::ALL.iter().map(|limit| Outcome::Limit(*limit));
        let order = Vec::from_iter(stuck.chain(limits).map(|outcome| outcome.to_string()));
        let mut outcomes = Vec::from_iter(sum.outcomes.0);
        sort_by_key(&mut outcomes, |(name, _)| order.iter().position(|it| it == name));
        sum.outcomes.0 = outcomes.into_iter().collect();
        sum.mean_instructions = mean(sum.instructions, sum.programs);
        sum.mean_steps = mean(sum.steps, sum.programs);
        Ok(sum)
    }

    fn totals(&mut self) -> [&mut u64; 8] {
        let Self {
            programs,
            agreed,
            disagreed,
            inconclusive,
            halted,
            parsed,
            instructions,
            steps,
            ..
        } = self;
        [programs, agreed, disagreed, inconclusive, halted, parsed, instructions, steps]
    }
}

fn mean(total: u64, programs: u64) -> f64 {
    total as f64 / programs.max(1) as f64
}

/// That the shards are of one campaign, and that each is there once.
fn check(shards: &[(String, Digest)]) -> Result<(), String> {
    let (first_name, first) = &shards[0];
    let mut seen = std::collections::BTreeMap::new();
    let mut total = None;
    for (name, it) in shards {
        let shard: Shard = it.shard.parse().map_err(|_| format!("{name} names no shard"))?;
        let verdicts = [it.agreed, it.disagreed, it.inconclusive].map(u128::from);
        if it.version != Digest::VERSION {
            return Err(format!("{name} is in version {} of the format", it.version));
        } else if verdicts.iter().sum::<u128>() != it.programs.into() {
            return Err(format!("in {name}, the verdicts do not add up to the programs"));
        }
        let n = total.get_or_insert(shard.n).to_string();
        for (what, ours, theirs) in [
            ("release of keller", &first.release, &it.release),
            ("campaign", &first.campaign, &it.campaign),
            ("number of shards", &n, &shard.n.to_string()),
        ] {
            if ours != theirs {
                return Err(format!(
                    "the {what} is `{ours}` in {first_name}, but `{theirs}` in {name}"
                ));
            }
        }
        if let Some(other) = seen.insert(shard.k, name) {
            return Err(format!("shard {shard} is there twice, in {other} and in {name}"));
        }
    }
    let n = total.unwrap_or_default();
    match Vec::from_iter((1..=n).filter(|k| !seen.contains_key(k)).take(20))[..] {
        [] => Ok(()),
        ref missing => Err(format!("of {n} shards, these are missing: {}", joined(missing, ", "))),
    }
}

impl From<&Counterexample> for Finding {
    fn from(found: &Counterexample) -> Self {
        Self {
            program: found.program.clone(),
            input: written(&found.input),
            index: found.index,
            size: found.size,
            difference: found.difference.name().into(),
            expected: (&found.comparison.expected).into(),
            actual: found.comparison.actual.as_ref().map(Ending::from),
            remark: found.comparison.remark.clone(),
            minimal: found.minimal,
            listing: found.comparison.listing.clone(),
        }
    }
}

impl Finding {
    pub(crate) fn is_of_a_conversion(&self) -> bool {
        self.difference == super::Difference::Conversion.name()
    }
}

impl From<&Report> for Ending {
    fn from(run: &Report) -> Self {
        let start: String = run.output.chars().take(300).collect();
        let mut text = format!("{}, output {start:?}", run.outcome);
        text.extend(run.result.iter().map(|result| format!(", result {result}")));
        text.extend(run.variables.iter().map(|(id, value)| format!(", {id} = {value}")));
        if !run.unread.is_empty() {
            text += &format!(", unread '{}'", written(&run.unread));
        }
        Self {
            outcome: run.outcome.name().into(),
            reason: run.outcome.reason().map(String::from),
            output: run.output.clone(),
            description: text + &run.misconduct(),
        }
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// The saved listing is whole.
        const MOST_LINES: usize = 200;
        let known = Difference::ALL.iter().find(|it| it.name() == self.difference);
        writeln!(f, "{}\n", known.map_or(self.difference.clone(), Difference::to_string))?;
        writeln!(f, "{}", self.program)?;
        if let Some(listing) = self.listing.as_ref().filter(|it| !it.trim().is_empty()) {
            let more = if listing.lines().count() > MOST_LINES { "…\n" } else { "" };
            let lines = listing.lines().take(MOST_LINES).map(|line| line.replace('\x1b', "^["));
            writeln!(f, "the tool's listing:\n{}\n{more}", joined(lines, "\n"))?;
        }
        writeln!(f, "input:     '{}'", self.input)?;
        writeln!(f, "evaluator: {}", self.expected.description)?;
        self.actual.iter().try_for_each(|run| writeln!(f, "machine:   {}", run.description))?;
        let who = if self.is_of_a_conversion() { "convert:" } else { "tool:" };
        self.remark.iter().try_for_each(|remark| writeln!(f, "{who:10} {remark}"))
    }
}

impl fmt::Display for Digest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let row = |(name, count): (&str, u64)| {
            let share = format!("{:.2}%", 100.0 * mean(count, self.programs));
            vec![name.into(), count.to_string(), share]
        };
        let verdicts = [
            ("agreed", self.agreed),
            ("disagreed", self.disagreed),
            ("inconclusive", self.inconclusive),
        ];
        let mut rows = vec![vec!["programs".into(), self.programs.to_string(), "share".into()]];
        rows.extend(verdicts.into_iter().chain(self.outcomes.iter()).map(row));
        writeln!(f, "{}", table(&rows))?;
        writeln!(
            f,
            "mean: {:.1} instructions, {:.1} steps",
            self.mean_instructions, self.mean_steps
        )?;
        writeln!(f, "through print and parse: {} programs", self.parsed)?;

        let (hit, missed): (Vec<_>, Vec<_>) = self.coverage.iter().partition(|(_, n)| *n > 0);
        write!(f, "rules: {} of {} used", hit.len(), hit.len() + missed.len())?;
        if let Some((rule, count)) = hit.iter().min_by_key(|(_, count)| *count) {
            write!(f, ", the rarest ({rule}) by {count} programs")?;
        }
        if !missed.is_empty() {
            let names = joined(missed.iter().map(|(rule, _)| rule), ", ");
            write!(f, "\nunused, or not for these options: {names}")?;
        }
        writeln!(f)?;
        if let Some(found) = &self.counterexample {
            let how = if found.minimal { "shrunk" } else { "shrinking was cut short" };
            write!(f, "\nprogram {}, {how}: {found}", found.index)?;
        }
        self.replay.iter().try_for_each(|command| writeln!(f, "replay:    {command}"))
    }
}
