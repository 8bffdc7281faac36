//! `tests`: the spec's examples and a seeded set, as files that need no Rust.
//!
//! Each expected value is what the command for it answers.

use super::call::{Call, Done};
use super::data::{Case, Index, Ran};
use super::explaining::CHAPTERS;
use super::response::{Failed, Failure};
use super::{Body, Command, File, LANGUAGES, Request, Status, System};
use crate::base::{Map, Options, Set, quoted, read_input, sort_by_key, text_of};

/// That of `index.json`.
const VERSION: u32 = 1;
/// The files of `examples/` with their texts. `build.rs` lists them.
const EXAMPLES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/examples.rs"));
/// The longest run, the steps that are searched for rules, and the longest run with a trace.
const STEPS: u64 = 100_000;
const SEARCHED: u64 = 300;
const TRACED: u64 = 60;

/// A text, and the options of a run. Among them is `lang`.
#[derive(Clone)]
struct Draft {
    origin: String,
    text: String,
    options: Options,
}

pub(super) fn respond(call: &mut Call) -> Done {
    let out = call.get("out").ok_or_else(|| Failed::usage("give the folder with --out"))?;
    let (seed, count) = (call.parse("seed")?.unwrap_or(0), call.parse("count")?.unwrap_or(30));
    let only = call
        .get("lang")
        .map(|name| System::named(name).ok_or_else(|| Failed::usage("no such language")));
    let only = only.transpose()?;
    let is_wanted = |it: &System, is_listing: bool| match only {
        Some((own, false)) => it.extension == own.extension && !is_listing,
        Some((own, true)) => it.listing == own.listing,
        None => true,
    };
    let mut drafts = Vec::from_iter(CHAPTERS.iter().flat_map(|(name, text)| examples(name, text)));
    for system in LANGUAGES.iter().filter(|it| is_wanted(it, false)) {
        drafts.extend(variants(system).iter().flat_map(|it| seeded(system, it, seed, count)));
    }
    let (mut cases, mut seen) = (Vec::new(), Set::default());
    for (at, draft) in drafts.iter().enumerate() {
        call.host.advance(at + 1, drafts.len());
        let system = draft.options.get("lang").and_then(System::named);
        if let Some((system, is_listing)) =
            system.filter(|(it, is_listing)| is_wanted(it, *is_listing))
            && seen.insert((&draft.text, draft.options.to_string()))
            && let Some(case) = case(draft, system, is_listing)
        {
            let number = cases.len() + 1;
            cases.push(save(call, case, number)?);
        }
    }
    call.say(&format!("{} tests are in {out}\n", cases.len()));
    Ok((
        Status::Success,
        Body::Tests(Index { version: VERSION, keller: env!("CARGO_PKG_VERSION"), seed, cases }),
    ))
}

/// Turns a case's texts into the names of files.
fn save(call: &mut Call, mut it: Case, number: usize) -> Result<Case, Failure> {
    it.name = format!("{}/{number:04}", it.language.unwrap_or(it.machine));
    let texts = [
        (&mut it.program, it.language.unwrap_or_default()),
        (&mut it.listing, it.machine),
        (&mut it.input, "in"),
        (&mut it.output, "out"),
        (&mut it.trace, "trace"),
    ];
    for (text, extension) in texts.into_iter().filter_map(|(text, to)| Some((text.as_mut()?, to))) {
        let file = format!("{}.{extension}", it.name);
        call.save(&file, text)?;
        *text = file;
    }
    Ok(it)
}

fn ask(command: Command, text: &str, options: &Options) -> Body {
    let request =
        Request { options: options.clone(), ..Request::new(command, [File::new("test", text)]) };
    super::respond(&request, &mut ()).body
}

fn run(command: Command, text: &str, options: &Options) -> Option<Ran> {
    match ask(command, text, &options.clone().with("max-steps", STEPS)) {
        Body::Run(ran) if ran.ending.outcome != "limit" => Some(ran),
        _ => None,
    }
}

/// A case with its texts. A limit is ours and not the lecture's, so a run that meets one is left out.
fn case(draft: &Draft, system: &System, is_listing: bool) -> Option<Case> {
    let Draft { origin, text, options } = draft;
    let mut own = options.clone();
    let (input, state) = (own.take("input"), own.take("from"));
    let compiled = ask(Command::Compile, text, &own);
    own.take("lang");
    // A listing shows its edition and its strategy by itself.
    let implied = if is_listing { &["division"][..] } else { &["edition", "strategy", "division"] };
    let default = |all: Options, name: &&str| {
        all.with_any(name, system.choices(name).and_then(|it| it.first().copied()))
    };
    let mut it = Case {
        origin: origin.clone(),
        language: (!is_listing).then_some(system.extension),
        machine: system.listing,
        options: implied.iter().fold(Options::default(), default).and(&own),
        program: (!is_listing).then(|| text.clone()),
        outcome: "translated",
        ..Case::default()
    };
    match compiled {
        Body::Compile(code) => (it.listing, it.rules) = (Some(code.listing), code.rules),
        Body::Failed { error, .. } if error.line.is_some() && !is_listing => {
            return Some(Case { outcome: "refused", reason: Some(error.code), ..it });
        }
        _ => return None,
    }
    let (ran, evaluated) = (run(Command::Run, text, options), run(Command::Eval, text, options));
    it.rules.extend(evaluated.iter().flat_map(|it| it.rules.iter().flatten()));
    let end = |it: &Ran| (it.ending.outcome, it.ending.reason);
    let ending = match (ran, evaluated) {
        // What C leaves undefined is found by the evaluator alone.
        (ran, Some(evaluated))
            if evaluated.ending.outcome == "stuck"
                && ran.as_ref().map(end) != Some(end(&evaluated)) =>
        {
            it.listing = None;
            evaluated.ending
        }
        (Some(ran), _) => {
            let searched = options.clone().with("steps", SEARCHED);
            if let Body::Trace(trace) = ask(Command::Trace, text, &searched) {
                it.rules.extend(trace.rows.iter().filter_map(|row| row.rule));
            }
            if ran.ending.steps <= TRACED
                && let Body::Text(tuples) =
                    ask(Command::Trace, text, &searched.with("format", "tuples"))
            {
                it.trace = Some(tuples);
            }
            (it.steps, it.result) = (Some(ran.ending.steps), ran.result);
            ran.ending
        }
        (None, _) => return (!is_listing).then_some(it),
    };
    sort_by_key(&mut it.rules, |rule| rule.name());
    it.rules.dedup();
    let input = input.map_or(Some(String::new()), |input| plain(&input, draft, system))?;
    Some(Case {
        input: Some(input),
        output: Some(ending.output),
        state,
        outcome: ending.outcome,
        reason: ending.reason,
        ..it
    })
}

/// An input as a program would get it on standard input. There is none if the program tells a tape
/// from its lines, as C does with a `:` in a format.
fn plain(input: &str, draft: &Draft, system: &System) -> Option<String> {
    let values = read_input(input, system.takes_text).ok()?;
    let text = String::from_utf8_lossy(&text_of(&values)).into_owned();
    let seen = |input: &str| {
        let ran = run(Command::Run, &draft.text, &draft.options.clone().with("input", input))?;
        Some((ran.ending.reason, ran.ending.steps, ran.ending.output, ran.result))
    };
    (!system.takes_text || text == input || seen(&text) == seen(input)).then_some(text)
}

/// The programs and listings in a chapter's examples.
fn examples(chapter: &str, text: &str) -> Vec<Draft> {
    let mut files = Map::from_iter(EXAMPLES.iter().map(|(name, text)| (*name, text.to_string())));
    let (mut drafts, mut lines) = (Vec::new(), text.lines().enumerate().peekable());
    while let Some((at, line)) = lines.next() {
        if let Some(name) = line.strip_prefix("$ cat ") {
            let goes_on = |(_, it): &(_, &str)| !it.starts_with("$ ") && !it.starts_with("```");
            let shown =
                std::iter::from_fn(|| lines.next_if(goes_on)).map(|(_, it)| format!("{it}\n"));
            let shown = shown.collect();
            if !name.starts_with("examples/") {
                files.insert(name, shown);
            }
        } else if let Some(words) = line.strip_prefix("$ ").and_then(shlex::split) {
            drafts.extend(example(&words, &files, format!("{chapter}:{}", at + 1)));
        }
    }
    drafts
}

fn example(words: &[String], files: &Map<&str, String>, origin: String) -> Option<Draft> {
    const COMMANDS: [&str; 7] = ["run", "eval", "trace", "compile", "derive", "check", "symbols"];
    const KEPT: &str =
        "lang edition division strategy store strict symbols address statement first input from";
    let words = Vec::from_iter(words.iter().map(String::as_str));
    let (text, extension, command, rest) = match &words[..] {
        ["echo", text, "|", "keller", command, "-", rest @ ..] => {
            (format!("{text}\n"), None, command, rest)
        }
        ["keller", command, file, rest @ ..] => {
            (files.get(file)?.clone(), file.rsplit('.').next(), command, rest)
        }
        _ => return None,
    };
    let given: Options = Vec::from_iter(rest.iter().map(|it| quoted(it))).join(" ").parse().ok()?;
    let kept = given.iter().filter(|(name, _)| KEPT.split(' ').any(|it| it == *name));
    let options = kept
        .fold(Options::default().with_any("lang", extension), |all, (name, it)| all.with(name, it));
    COMMANDS.contains(command).then_some(Draft { origin, text, options })
}

/// Each edition or strategy.
fn variants(system: &System) -> Vec<Options> {
    let plain = Options::default().with("lang", system.extension);
    let several = ["edition", "strategy"].into_iter().find_map(|name| {
        let all = system.choices(name).filter(|all| all.len() > 1)?;
        Some(all.into_iter().map(|it| plain.clone().with(name, it)).collect())
    });
    several.unwrap_or(vec![plain])
}

/// Generated programs. Right code is never stuck for most of a machine's reasons, so each listing
/// is also run with one instruction in the place of another, and kept if that gives a new reason.
fn seeded(system: &System, options: &Options, seed: u64, count: u64) -> Vec<Draft> {
    let (mut drafts, mut reasons) = (Vec::new(), Set::default());
    for index in 0..count {
        let order = options.clone().with("seed", seed).with("index", index);
        let Body::Generate(it) = ask(Command::Generate, "", &order) else { continue };
        let origin = format!("seed {seed}, program {index}");
        let draft =
            Draft { origin, text: it.program, options: options.clone().with("input", it.input) };
        let Body::Compile(code) = ask(Command::Compile, &draft.text, options) else { continue };
        let lines = Vec::from_iter(code.listing.lines().filter_map(|it| it.split_once(": ")));
        let mut options = draft.options.clone().with("lang", system.listing);
        if let Some(division) = system.choices("division") {
            options = options.with_any("division", division.first());
        }
        for wrong in (0..lines.len()).step_by(lines.len() / 6 + 1) {
            let other = lines[(wrong * 7 + index as usize) % lines.len()].1;
            let line = |(at, (number, own))| {
                format!("{number}: {}\n", if at == wrong { other } else { own })
            };
            let text = String::from_iter(lines.iter().copied().enumerate().map(line));
            if run(Command::Run, &text, &options)
                .and_then(|it| it.ending.reason)
                .is_some_and(|it| reasons.insert(it))
            {
                drafts.push(Draft {
                    origin: format!("{}, damaged", draft.origin),
                    text,
                    options: options.clone(),
                });
            }
        }
        drafts.push(draft);
    }
    drafts
}
