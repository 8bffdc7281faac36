use std::path::{Path, PathBuf};
use std::sync::{Arc, atomic::AtomicBool};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use keller::difftest::{Campaign, Digest, Finding, Shard, Summary, Tested, Tool};
use keller::{Machine, Source};

use crate::console::{print, print_json, say};
use crate::failure::{Done, Failure, Located, Status};
use crate::format::{Format, text_or_json};
use crate::options::{FeatureArgs, Options};
use crate::system::{System, with_language};

/// Compare the evaluator with compile-then-run on random programs
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  keller difftest c0 --count 1000000
  keller difftest c0 --time 10m --seed 3 --shard 2/8
  keller difftest c0 --compiler './my-compiler {}' --edition bonn-2012 --strict
  keller difftest c0 --machine 'python3 am0.py {}' --lenient --int-bits 32
  keller difftest c --compiler './my-compiler {}' --features if,arrays
  keller difftest c0 --cc gcc --count 500")]
pub struct Args {
    /// The language
    #[arg(ignore_case = true)]
    lang: System,
    /// The number of programs, over all shards [default: 10000, or 200 with an outside tool]
    #[arg(long, value_name = "N")]
    count: Option<u64>,
    /// End after this time, such as 90, 90s, 10m or 2h
    #[arg(long, value_parser = duration)]
    time: Option<Duration>,
    /// Program i depends on the seed and i alone
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The number of threads [default: one per core]
    #[arg(long, short, value_name = "J", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
    /// Take every Nth program, starting with the Kth; K counts from 1
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    /// End at the first disagreement
    #[arg(long)]
    fail_fast: bool,
    /// Count only the runs that stay within signed integers of this width
    #[arg(long, value_name = "BITS", value_parser = clap::value_parser!(u64).range(16..=2048))]
    int_bits: Option<u64>,
    #[command(flatten)]
    features: FeatureArgs,
    /// Compare only this program, on the input in its first line
    #[arg(long, value_name = "FILE", conflicts_with_all = ["count", "time", "shard", "seed", "save", "features"])]
    replay: Option<PathBuf>,
    /// Where to save a counterexample [default: counterexample-SEED-I.LANG]
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// How to print the summary
    #[arg(long, default_value = "text", value_parser = text_or_json())]
    pub format: Format,
    #[command(flatten)]
    tools: ToolArgs,
    #[command(flatten)]
    options: Options,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Outside tools")]
#[command(group(clap::ArgGroup::new("tool").multiple(true).args(["compiler", "machine", "cc"])))]
struct ToolArgs {
    /// Test a compiler, which gets a source file for {} and prints a listing
    #[arg(long, value_name = "CMD")]
    compiler: Option<String>,
    /// Test a machine, which gets a listing for {} and the input on standard input
    #[arg(long, value_name = "CMD")]
    machine: Option<String>,
    /// Ask a C compiler for a third opinion
    #[arg(long, value_name = "CMD")]
    cc: Option<String>,
    /// Where the evaluator is stuck, accept whatever follows its output
    #[arg(long, requires = "tool")]
    lenient: bool,
    /// The time that a tool gets for one program
    #[arg(long, value_name = "TIME", value_parser = duration, default_value = "5s", requires = "tool")]
    timeout: Duration,
    /// The time that shrinking a counterexample may take
    #[arg(long, value_name = "TIME", value_parser = duration, default_value = "60s", requires = "tool")]
    shrink_time: Duration,
}

impl Args {
    pub fn execute(&self) -> Done {
        with_language!(self.lang, self.options, |language| self.difftest(&language))
    }

    fn campaign(&self) -> Result<Campaign, Failure> {
        let ToolArgs { compiler, machine, cc, lenient, timeout, shrink_time } = &self.tools;
        let tool = |command: &String| {
            Tool::new(command, *timeout)
                .ok_or_else(|| Failure::usage(format!("cannot split `{command}` into words")))
        };
        let mut campaign = Campaign::default();
        campaign.tools.compiler = compiler.as_ref().map(tool).transpose()?;
        campaign.tools.machine = machine.as_ref().map(tool).transpose()?;
        campaign.tools.cc = cc.as_ref().map(tool).transpose()?;
        campaign.tools.lenient = *lenient;
        campaign.count = match (self.count, self.time) {
            (Some(count), _) => count,
            (None, Some(_)) => u64::MAX,
            _ if [compiler, machine, cc].iter().any(|tool| tool.is_some()) => 200,
            _ => campaign.count,
        };
        campaign.shrinking_time = *shrink_time;
        campaign.time = self.time;
        campaign.seed = self.seed;
        campaign.jobs = self.jobs.map_or(0, usize::from);
        campaign.shard = self.shard.unwrap_or(campaign.shard);
        campaign.fail_fast = self.fail_fast;
        campaign.integer_width = self.int_bits;
        Ok(campaign)
    }

    fn difftest<L: Tested>(&self, language: &L) -> Done {
        let mut campaign = self.campaign()?;
        campaign.features = self.features.of::<L>()?;
        let summary = match &self.replay {
            Some(file) => replay(&campaign, language, file)?,
            None => self.run(&campaign, language)?,
        };
        let mut digest = Digest::new(&summary, campaign.arguments(language), campaign.shard);
        let found = digest.counterexample.as_ref().filter(|_| self.replay.is_none());
        digest.replay = found.and_then(|found| self.save::<L>(found, &campaign));
        conclude(&digest, self.format)
    }

    fn run<L: Tested>(&self, campaign: &Campaign, language: &L) -> Result<Summary, Failure> {
        let stop = interrupts()?;
        let (bar, started) = (progress_bar(campaign), Instant::now());
        let summary = campaign.run(language, &stop, |summary| {
            let elapsed = started.elapsed().as_millis() as u64;
            bar.set_position(if campaign.count == u64::MAX { elapsed } else { summary.programs });
            bar.set_message(format!(
                "{} programs, {} disagreed",
                summary.programs, summary.disagreed
            ));
        });
        bar.finish_and_clear();
        let summary = summary.map_err(Failure::usage)?;
        let seconds = started.elapsed().as_secs_f64();
        let (ending, rate) = (
            if summary.interrupted { "interrupted" } else { "done" },
            summary.programs as f64 / seconds,
        );
        say(&format!("{ending} after {seconds:.1} s, at {rate:.0} programs a second\n"));
        Ok(summary)
    }

    /// Saves a counterexample and a tool's listing, and gives the command that replays it.
    fn save<L: Tested>(&self, found: &Finding, campaign: &Campaign) -> Option<String> {
        let default = || format!("counterexample-{}-{}.{}", self.seed, found.index, L::EXTENSION);
        let path = self.save.clone().unwrap_or_else(|| default().into());
        let write = |path: &Path, text: &str| {
            let warn = |error| say(&format!("warning: cannot save {}: {error}\n", path.display()));
            std::fs::write(path, text).map_err(warn).ok()
        };
        let given = self.options.given();
        let options = keller::base::Options::default().with("input", &found.input).and(&given);
        write(&path, &format!("// {options}\n{}", found.program))?;
        if let Some(listing) = &found.listing {
            write(&path.with_added_extension(L::Machine::EXTENSION), listing);
        }
        let (file, lang) = (path.to_string_lossy(), L::EXTENSION);
        if self.tools.compiler.is_some() || self.tools.machine.is_some() || self.tools.cc.is_some()
        {
            let timeout = Some(self.tools.timeout.as_secs_f64()).filter(|it| *it != 5.0);
            let replay = keller::base::Options::default().with("replay", file).and(&given);
            return Some(format!(
                "keller difftest {lang} {}",
                replay.and(&campaign.judging()).with_any("timeout", timeout)
            ));
        }
        let known = path.extension().is_some_and(|extension| extension == lang);
        let options = options.with_any("lang", (!known).then_some(lang));
        Some(format!("keller run {} {options}", shlex::try_quote(&file).ok()?))
    }
}

fn replay<L: Tested>(campaign: &Campaign, language: &L, file: &Path) -> Result<Summary, Failure> {
    let source = crate::files::read(file)?;
    let program = language.read(&source).within(&source)?;
    let input = super::commented_input(source.text());
    // The tool has not seen that line before.
    let text = input.and(source.text().split_once('\n')).map_or(source.text(), |(_, rest)| rest);
    let input = keller::base::read_values(input.unwrap_or_default()).map_err(Failure::bad_input)?;
    campaign.replay(language, &Source::new("", text), &program, &input).map_err(Failure::usage)
}

/// Prints a campaign's summary, and gives its status.
pub fn conclude(digest: &Digest, format: Format) -> Done {
    let printed = match format {
        Format::Json => print_json(&serde_json::json!(digest)),
        _ => print(&digest.to_string()),
    };
    let status = digest.doubt().map_or(Status::success_if(digest.disagreed == 0), |doubt| {
        say(&format!("no pass: {doubt}\n"));
        Status::Limit
    });
    status.despite_a_closed_pipe(printed)
}

/// A flag that the signals to end keller set.
fn interrupts() -> std::io::Result<Arc<AtomicBool>> {
    use signal_hook::consts::*;
    let flag = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, Arc::clone(&flag))?;
    }
    // `nohup` has a hang-up ignored, and a handler would undo that. Only Linux tells without `unsafe`.
    #[cfg(target_os = "linux")]
    if let Ok(status) = std::fs::read_to_string("/proc/self/status")
        && let Some(ignored) = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))
        && u128::from_str_radix(ignored.trim(), 16).is_ok_and(|mask| mask >> (SIGHUP - 1) & 1 == 0)
    {
        signal_hook::flag::register(SIGHUP, Arc::clone(&flag))?;
    }
    Ok(flag)
}

/// It is drawn only if standard error is a terminal.
fn progress_bar(campaign: &Campaign) -> ProgressBar {
    let length = match campaign.time {
        Some(time) if campaign.count == u64::MAX => time.as_millis() as u64,
        _ => campaign.shard.share(campaign.count),
    };
    let style = ProgressStyle::with_template("{bar:40} {msg}, {eta} to go");
    ProgressBar::new(length).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}

fn duration(text: &str) -> Result<Duration, String> {
    let units = [("ms", 0.001), ("s", 1.0), ("m", 60.0), ("h", 3600.0), ("", 1.0)];
    let seconds = units
        .iter()
        .find_map(|(unit, factor)| Some(text.strip_suffix(unit)?.parse::<f64>().ok()? * factor));
    let time = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.ok_or_else(|| "give a time such as 90, 90s, 10m or 2h".into())
}
