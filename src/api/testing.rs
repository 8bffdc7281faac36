//! `generate`, `difftest` and `mutants`.

use std::sync::atomic::Ordering;
use std::time::Duration;

use super::call::{Call, Done};
use super::response::{Failed, Failure, Located};
use super::{Body, Status, data};
use crate::base::{Limit, Options, Source, quoted, written};
use crate::difftest::{Campaign, Digest, Finding, Kill, Summary, Tested, Tool};
use crate::lang::{Feature, Features, Language, Profile};
use crate::machine::{Details, Machine};
use crate::render::text::table;
use crate::teach::Heading;

/// The seconds that a tool gets for one program.
const TIMEOUT: Duration = Duration::from_secs(5);

pub(super) fn generate<L: Language>(call: &Call, language: &L) -> Done {
    let Campaign { seed, features, integer_width, .. } = campaign(call, L::FEATURES)?;
    let integer_bits = integer_width.map_or(Profile::default().integer_bits, |width| width - 1);
    let index = call.parse("index")?.unwrap_or(0);
    let case = language.generate_seeded(seed, index, &Profile { integer_bits, features });
    let (program, input) = (language.print(&case.program), written(&case.input));
    let body = match call.wants_data() {
        true => Body::Generate(data::Generated { program, input }),
        false => Body::Text(Heading::line(L::COMMENT, &input, &Options::default()) + &program),
    };
    Ok((Status::Success, body))
}

fn seconds(call: &Call, option: &str) -> Result<Option<Duration>, Failure> {
    let time = call.parse(option)?.map(Duration::try_from_secs_f64).transpose();
    time.map_err(|why| Failed::usage(format!("in --{option}, {why}")))
}

fn campaign(call: &Call, features: &[Feature]) -> Result<Campaign, Failure> {
    let timeout = seconds(call, "timeout")?.unwrap_or(TIMEOUT);
    let tool = |option| {
        let unsplit = |command| Failed::usage(format!("cannot split `{command}` into words"));
        call.get(option).map(|it| Tool::new(it, timeout).ok_or_else(|| unsplit(it))).transpose()
    };
    let mut it = Campaign::default();
    (it.tools.compiler, it.tools.machine, it.tools.cc) =
        (tool("compiler")?, tool("machine")?, tool("cc")?);
    (it.tools.lenient, it.fail_fast) = (call.has("lenient"), call.has("fail-fast"));
    (it.time, it.integer_width) = (seconds(call, "time")?, call.parse("int-bits")?);
    let count = if it.tools.any() { 200 } else { it.count };
    it.count = call.parse("count")?.unwrap_or(it.time.map_or(count, |_| u64::MAX));
    it.seed = call.parse("seed")?.unwrap_or(0);
    it.jobs = call.parse::<u16>("jobs")?.unwrap_or(0).into();
    it.shard = call.parse("shard")?.unwrap_or(it.shard);
    it.shrinking_time = seconds(call, "shrink-time")?.unwrap_or(it.shrinking_time);
    it.features =
        Features::read(call.get("features").unwrap_or("all"), features).map_err(Failed::usage)?;
    if it.integer_width.is_some_and(|bits| !(16..=2048).contains(&bits)) {
        return Err(Failed::usage("--int-bits goes from 16 to 2048"));
    }
    Ok(it)
}

/// With a file, that one program is compared.
pub(super) fn difftest<L: Tested>(call: &mut Call, language: &L) -> Done {
    let campaign = campaign(call, L::FEATURES)?;
    let digest = |summary| Digest::new(&summary, campaign.arguments(language), campaign.shard);
    if call.file.is_some() {
        let source = call.source()?;
        let (program, heading) = (
            language.read(source).within(source)?,
            Heading::of(source, L::Machine::TAKES_TEXT).within(source)?,
        );
        // The tool has not seen the heading before.
        let text = &source.text()[heading.input.as_ref().map_or(0, |_| heading.span.end())..];
        let text = Source::new("", text.strip_prefix('\n').unwrap_or(text));
        let summary =
            campaign.replay(language, &text, &program, &heading.input.unwrap_or_default());
        return conclude(call, digest(summary.map_err(Failed::usage)?));
    }
    let stop = call.host.begin(&campaign).map_err(|error| Failed::of_host(&error))?;
    let progress: &mut dyn FnMut(&Summary) = &mut |summary| {
        call.host.progress(summary, false);
        stop.fetch_or(call.host.should_stop(), Ordering::Relaxed);
    };
    let summary = campaign.run(language, &stop, progress).map_err(Failed::usage)?;
    call.host.progress(&summary, true);
    let mut digest = digest(summary);
    let failed = digest.counterexample.as_ref().filter(|_| call.has("machine"));
    let failed = failed.and_then(|it| language.read(&Source::new("", &it.program)).ok());
    if let Some(caveat) = failed.and_then(|it| language.caveat(&it)) {
        call.say(&format!("note: {caveat}; give the campaign the `--division` of your machine\n"));
    }
    let extensions = (L::EXTENSION, L::Machine::EXTENSION, L::COMMENT);
    digest.replay =
        digest.counterexample.as_ref().and_then(|it| save(call, it, &campaign, extensions));
    conclude(call, digest)
}

/// Saves a counterexample and a tool's listing, and gives the command that replays it.
fn save(
    call: &mut Call,
    found: &Finding,
    campaign: &Campaign,
    (lang, machine, comment): (&str, &str, &str),
) -> Option<String> {
    let default = format!("counterexample-{}-{}.{lang}", campaign.seed, found.index);
    let (file, given) = (call.get("save").unwrap_or(&default), call.language_options());
    call.host
        .save(file, &(Heading::line(comment, &found.input, &given) + &found.program))
        .then_some(())?;
    found
        .listing
        .iter()
        .for_each(|listing| _ = call.host.save(&format!("{file}.{machine}"), listing));
    if campaign.tools.any() || found.is_of_a_conversion() {
        let timeout = seconds(call, "timeout").ok()?.filter(|it| *it != TIMEOUT);
        let options = Options::default().with("replay", file).and(&given).and(&campaign.judging());
        return Some(format!(
            "keller difftest {lang} {}",
            options.with_any("timeout", timeout.map(|it| it.as_secs_f64()))
        ));
    }
    let options = Options::default().with("input", &found.input).and(&given);
    let lang = Some(lang).filter(|lang| !file.ends_with(&format!(".{lang}")));
    Some(format!("keller run {} {}", quoted(file), options.with_any("lang", lang)))
}

pub(super) fn conclude(call: &mut Call, digest: Digest) -> Done {
    let status = digest.doubt().map_or(Status::success_if(digest.disagreed == 0), |doubt| {
        call.say(&format!("no pass: {doubt}\n"));
        Status::Limit
    });
    Ok((
        status,
        if call.wants_data() { Body::Difftest(digest) } else { Body::Text(digest.to_string()) },
    ))
}

pub(super) fn mutants<L: Tested>(call: &mut Call, language: &L) -> Done {
    let campaign = Campaign { count: call.parse("count")?.unwrap_or(1000), ..campaign(call, &[])? };
    let (only, mut results) = (call.get("only"), Vec::new());
    for mutant in language.mutants().iter().filter(|it| only.is_none_or(|name| it.name == name)) {
        if call.host.should_stop() {
            return Ok((call.reach(Limit::Cancelled).0, report(call, results).1));
        }
        let Kill { programs, counterexample } =
            mutant.hunt(language, &campaign).map_err(Failed::usage)?;
        let (name, stage, description) = (mutant.name, mutant.stage(), mutant.description);
        let (killed, counterexample) =
            (counterexample.is_some(), counterexample.as_ref().map(Finding::from));
        results.push(data::Hunted { name, stage, description, killed, programs, counterexample });
    }
    match only.filter(|_| results.is_empty()) {
        Some(only) => Err(Failed::usage(format!("{} has no mutant `{only}`", L::NAME))),
        None => Ok(report(call, results)),
    }
}

fn report(call: &Call, results: Vec<data::Hunted>) -> (Status, Body) {
    let status = Status::success_if(results.iter().all(|it| it.killed));
    if call.wants_data() {
        return (status, Body::Mutants(results));
    }
    let mut rows = vec![["mutant", "stage", "programs", "size", "bug"].map(String::from).to_vec()];
    rows.extend(results.iter().map(|it| {
        let size = it.counterexample.as_ref().map_or("survived".into(), |it| it.size.to_string());
        vec![it.name.into(), it.stage.into(), it.programs.to_string(), size, it.description.into()]
    }));
    let shown = results.iter().filter(|_| call.has("only")).flat_map(|it| &it.counterexample);
    (status, Body::Text(shown.fold(table(&rows), |text, found| format!("{text}\n{found}"))))
}
