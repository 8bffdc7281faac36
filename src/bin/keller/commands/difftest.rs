use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use keller::Report;
use keller::difftest::{Campaign, Counterexample, Shard, Summary, Tested, Tool};
use keller::render::text::table;
use serde_json::json;

use super::tape;
use crate::console::{print, print_json, say};
use crate::failure::{Done, Failure, Status};
use crate::format::{Format, text_or_json};
use crate::options::Options;
use crate::system::{System, with_language};

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Compare the evaluator with compile-then-run on random programs
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  keller difftest c0 --count 1000000
  keller difftest c0 --time 10m --seed 3 --shard 2/8
  keller difftest c0 --compiler './my-compiler {}' --edition bonn-2012 --strict
  keller difftest c0 --machine 'python3 am0.py {}' --lenient --int-bits 32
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
    #[arg(long, value_name = "K/N", value_parser = shard)]
    shard: Option<Shard>,
    /// End at the first disagreement
    #[arg(long)]
    fail_fast: bool,
    /// Count only the runs that stay within signed integers of this width
    #[arg(long, value_name = "BITS", value_parser = clap::value_parser!(u64).range(16..=2048))]
    int_bits: Option<u64>,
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
}

impl Args {
    pub fn execute(&self) -> Done {
        with_language!(self.lang, self.options.for_generating(self.lang)?, |language| self
            .difftest(&language))
    }

    fn campaign(&self) -> Result<Campaign, Failure> {
        let ToolArgs { compiler, machine, cc, lenient, timeout } = &self.tools;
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
        campaign.time = self.time;
        campaign.seed = self.seed;
        campaign.jobs = self.jobs.map_or(0, usize::from);
        campaign.shard = self.shard.unwrap_or(campaign.shard);
        campaign.fail_fast = self.fail_fast;
        campaign.integer_width = self.int_bits;
        Ok(campaign)
    }

    fn difftest<L: Tested>(&self, language: &L) -> Done {
        let campaign = self.campaign()?;
        ctrlc::set_handler(|| INTERRUPTED.store(true, Ordering::Relaxed))
            .map_err(Failure::usage)?;
        let (bar, started) = (progress_bar(&campaign), Instant::now());
        let summary = campaign.run(language, &INTERRUPTED, |summary| {
            let elapsed = started.elapsed().as_millis() as u64;
            bar.set_position(if campaign.count == u64::MAX { elapsed } else { summary.programs });
            bar.set_message(format!(
                "{} programs, {} disagreed",
                summary.programs, summary.disagreed
            ));
        });
        bar.finish_and_clear();
        let summary = summary.map_err(Failure::usage)?;
        let interrupted = INTERRUPTED.load(Ordering::Relaxed);
        let seconds = started.elapsed().as_secs_f64();
        let (ending, rate) =
            (if interrupted { "interrupted" } else { "done" }, summary.programs as f64 / seconds);
        say(&format!("{ending} after {seconds:.1} s, at {rate:.0} programs a second\n"));

        let replay = summary.counterexample.as_ref().and_then(|found| self.save::<L>(found));
        match self.format {
            Format::Json => print_json(&summary_json(&summary, interrupted, replay))?,
            _ => print(&summary_text(&summary, replay))?,
        }
        Ok(Status::success_if(summary.disagreed == 0))
    }

    /// Saves a counterexample, and gives the command that replays it.
    fn save<L: Tested>(&self, found: &Counterexample) -> Option<String> {
        let default = || format!("counterexample-{}-{}.{}", self.seed, found.index, L::EXTENSION);
        let path = self.save.clone().unwrap_or_else(|| default().into());
        let options = format!("--input '{}'{}", tape(&found.input), self.options.flags());
        if let Err(error) = std::fs::write(&path, format!("// {options}\n{}", found.program)) {
            say(&format!("warning: cannot save {}: {error}\n", path.display()));
            return None;
        }
        let known = path.extension().is_some_and(|extension| extension == L::EXTENSION);
        let lang = if known { String::new() } else { format!(" --lang {}", L::EXTENSION) };
        Some(format!(
            "keller run {} {options}{lang}",
            shlex::try_quote(&path.to_string_lossy()).ok()?
        ))
    }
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

fn summary_text(summary: &Summary, replay: Option<String>) -> String {
    let programs = summary.programs.max(1) as f64;
    let row = |name: String, count: u64| {
        vec![name, count.to_string(), format!("{:.2}%", 100.0 * count as f64 / programs)]
    };
    let mut rows = vec![vec!["programs".into(), summary.programs.to_string(), "share".into()]];
    rows.push(row("agreed".into(), summary.agreed));
    rows.push(row("disagreed".into(), summary.disagreed));
    rows.push(row("inconclusive".into(), summary.inconclusive));
    rows.extend(summary.outcomes.iter().map(|(outcome, count)| row(outcome.to_string(), *count)));
    let (instructions, steps) = (summary.mean_instructions(), summary.steps as f64 / programs);
    let mut text =
        table(&rows) + &format!("\nmean: {instructions:.1} instructions, {steps:.1} steps\n");

    let (hit, missed): (Vec<_>, Vec<_>) =
        summary.coverage.iter().partition(|(_, count)| *count > 0);
    text += &format!("rules: {} of {} used", hit.len(), summary.coverage.len());
    if let Some((rule, count)) = hit.iter().min_by_key(|(_, count)| *count) {
        text += &format!(", the rarest ({rule}) by {count} programs");
    }
    if !missed.is_empty() {
        text += &format!(
            "\nunused, or not for these options: {}",
            super::names(missed.iter().map(|(rule, _)| *rule)).join(", ")
        );
    }
    text += "\n";
    if let Some(found) = &summary.counterexample {
        text += &format!(
            "\nprogram {}, {}: ",
            found.index,
            if found.minimal { "shrunk" } else { "shrunk until time ran out" }
        );
        text += &counterexample_text(found);
    }
    text + &replay.map(|command| format!("replay:    {command}\n")).unwrap_or_default()
}

pub fn counterexample_text(found: &Counterexample) -> String {
    let mut text = format!("{}\n\n{}\n", found.difference, found.program);
    text += &format!("input:     '{}'\n", tape(&found.input));
    text += &format!("evaluator: {}\n", describe(&found.comparison.expected));
    text.extend(
        found.comparison.actual.iter().map(|run| format!("machine:   {}\n", describe(run))),
    );
    text.extend(found.comparison.remark.iter().map(|remark| format!("tool:      {remark}\n")));
    text
}

fn describe(run: &Report) -> String {
    let start: String = run.output.chars().take(300).collect();
    let mut text = format!("{}, output {start:?}", run.outcome);
    text.extend(run.result.iter().map(|result| format!(", result {result}")));
    text.extend(run.variables.iter().map(|(id, value)| format!(", {id} = {value}")));
    if !run.unread.is_empty() {
        text += &format!(", unread '{}'", tape(&run.unread));
    }
    if run.leftover > 0 {
        text += &format!(", {} left on the stack", run.leftover);
    }
    text
}

pub fn counterexample_json(found: &Counterexample) -> serde_json::Value {
    let run = |run: &Report| json!({ "outcome": run.outcome.name(), "reason": run.outcome.reason(), "output": run.output });
    json!({
        "program": found.program, "input": tape(&found.input), "index": found.index,
        "size": found.size, "difference": found.difference.name(),
        "expected": run(&found.comparison.expected),
        "actual": found.comparison.actual.as_ref().map(run), "remark": found.comparison.remark,
    })
}

fn summary_json(summary: &Summary, interrupted: bool, replay: Option<String>) -> serde_json::Value {
    let outcomes = summary.outcomes.iter().map(|(outcome, count)| (outcome.to_string(), *count));
    let coverage = summary.coverage.iter().map(|(rule, count)| (rule.name(), *count));
    json!({
        "programs": summary.programs, "agreed": summary.agreed, "disagreed": summary.disagreed,
        "inconclusive": summary.inconclusive, "halted": summary.halted(),
        "mean_instructions": summary.mean_instructions(),
        "mean_steps": summary.steps as f64 / summary.programs.max(1) as f64,
        "outcomes": serde_json::Value::from_iter(outcomes),
        "coverage": serde_json::Value::from_iter(coverage),
        "interrupted": interrupted,
        "counterexample": summary.counterexample.as_ref().map(counterexample_json),
        "replay": replay,
    })
}

fn duration(text: &str) -> Result<Duration, String> {
    let units = [("ms", 0.001), ("s", 1.0), ("m", 60.0), ("h", 3600.0), ("", 1.0)];
    let seconds = units
        .iter()
        .find_map(|(unit, factor)| Some(text.strip_suffix(unit)?.parse::<f64>().ok()? * factor));
    let time = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.ok_or_else(|| "give a time such as 90, 90s, 10m or 2h".into())
}

fn shard(text: &str) -> Result<Shard, String> {
    let shard =
        text.split_once('/').and_then(|(k, n)| Shard::new(k.parse().ok()?, n.parse().ok()?));
    shard.ok_or_else(|| "give K/N with K from 1 to N, such as 2/8".into())
}
