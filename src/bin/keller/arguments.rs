//! The arguments that several commands share, and the way from arguments to a request.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgMatches, Command, arg, value_parser};
use keller::api::{self, File, LANGUAGES, Request, System};

use crate::download::{self, Download};

/// Each path is a file, and each other argument an option of the same name.
pub fn request(mut command: &Command, mut matches: &ArgMatches) -> Result<Request, String> {
    let mut words = Vec::new();
    while let Some((name, own)) = matches.subcommand() {
        (command, matches) = (command.find_subcommand(name).unwrap_or(command), own);
        words.push(name);
    }
    let name = api::Command::ALL.iter().find(|it| it.name() == words.join(" "));
    let mut request = Request::new(*name.expect("clap knows no other command"), []);
    let file = |path: &PathBuf| File::read(&path.to_string_lossy(), crate::files::read(path));
    let mut paths = Vec::new();
    for id in command.get_arguments().map(|it| it.get_id().as_str()) {
        if let Ok(Some(more)) = matches.try_get_many::<PathBuf>(id) {
            paths.extend(more);
        } else if let Ok(Some(values)) = matches.try_get_many::<String>(id) {
            let name = if id == "SENTENCE" { "input".into() } else { id.to_ascii_lowercase() };
            request = request.with(&name, Vec::from_iter(values.cloned()).join("\n"));
        } else if let Ok(Some(true)) = matches.try_get_one(id) {
            request = request.with(id, true);
        }
    }
    let out = request.options.get("out").map(PathBuf::from);
    if let (api::Command::Grade, [task, answers @ ..]) = (request.command, &paths[..])
        && (out.is_some()
            || task.join(RECORD).is_file()
            || answers.iter().any(|it| download::is_class(it)))
    {
        request.files = class(task, answers)?;
        return Ok(request.with("class", true));
    }
    request.files.extend(paths.into_iter().map(file));
    request.files.extend(out.map(|it| it.join(RECORD)).filter(|it| it.exists()).iter().map(file));
    if request.command == api::Command::GrammarParse && request.options.get("input").is_none() {
        request.files.push(file(&"-".into()));
    }
    Ok(request)
}

const RECORD: &str = "record.csv";

/// The one task, or else a folder's record and its tasks, and then all answers.
fn class(task: &Path, answers: &[&PathBuf]) -> Result<Vec<File>, String> {
    let (mut all, record) = (Download::default(), task.join(RECORD));
    let first = if record.is_file() { &record } else { task };
    all.files.push(File::read(&first.to_string_lossy(), crate::files::read(first)));
    if record.is_file() {
        all.add(&task.join("tasks"), "tasks")?;
    }
    for path in answers {
        // Of several paths, each is one student's, unless it holds the answers of many.
        let is_one = (path.is_file() || answers.len() > 1) && !download::is_class(path);
        let own =
            path.file_name().filter(|_| is_one).map(|it| format!("/{}", it.to_string_lossy()));
        all.add(path, &format!("answers{}", own.unwrap_or_default()))?;
    }
    Ok(all.files)
}

pub fn path(argument: Arg) -> Arg {
    argument.value_parser(value_parser!(PathBuf))
}

pub fn number(argument: Arg, range: impl std::ops::RangeBounds<u64>) -> Arg {
    argument.value_parser(value_parser!(u64).range(range).map(|n| n.to_string()))
}

pub fn one_of(argument: Arg, names: impl IntoIterator<Item = impl Into<PossibleValue>>) -> Arg {
    argument.ignore_case(true).value_parser(PossibleValuesParser::new(names))
}

/// A time, which becomes seconds.
pub fn time(argument: Arg) -> Arg {
    argument.value_parser(|text: &str| {
        let units = [("ms", 0.001), ("s", 1.0), ("m", 60.0), ("h", 3600.0), ("", 1.0)];
        let scaled =
            |(unit, factor): (_, f64)| Some(text.strip_suffix(unit)?.parse::<f64>().ok()? * factor);
        let seconds = units
            .into_iter()
            .find_map(scaled)
            .filter(|it| Duration::try_from_secs_f64(*it).is_ok());
        seconds.map(|it| it.to_string()).ok_or("give a time such as 90, 90s, 10m or 2h")
    })
}

pub fn format(command: api::Command, help: &'static str) -> Arg {
    arg!(--format <FORMAT>)
        .help(help)
        .default_value("text")
        .value_parser(Vec::from_iter(command.formats()))
}

pub fn file() -> Arg {
    path(arg!(<FILE> "The file to read, or - for standard input"))
}

pub fn language() -> Arg {
    one_of(arg!(<LANG> "The language"), LANGUAGES.iter().map(|it| it.extension))
}

pub fn int_bits(help: &'static str) -> Arg {
    number(arg!(--"int-bits" <BITS>).help(help), 16..=2048)
}

pub fn tape() -> [Arg; 2] {
    let input = arg!(-i --input <VALUES> "The input tape, such as \"3 -4\", or a C program's text. Without it, standard input is read when the program asks");
    let steps = keller::base::Limits::default().steps.to_string();
    [
        input.allow_hyphen_values(true),
        number(arg!(--"max-steps" <N> "The step limit").default_value(steps), ..),
    ]
}

pub fn features() -> Arg {
    let help = "Keep to these parts of the language, such as \"if,while\". `none` leaves its core, and `-NAME` takes one away";
    let list = |it: &System| {
        let each = it.features.iter().map(|it| format!("\n  {:18} {}", it.name, it.description));
        format!("\n\n{}:{}", it.name, String::from_iter(each))
    };
    let lists = String::from_iter(LANGUAGES.iter().map(list));
    arg!(--features <NAMES>)
        .allow_hyphen_values(true)
        .help(format!("{help}; --help lists them"))
        .long_help(format!("{help}{lists}"))
}

/// The help of an option that not every language has.
pub fn for_some(argument: Arg, help: &str) -> Arg {
    let users = System::users_of(argument.get_id().as_str());
    argument.help(format!("For {users}: {help}"))
}

/// The options that pick a variant of a system.
pub fn options() -> [Arg; 5] {
    let named = |argument: Arg| {
        let mut names = Vec::new();
        for name in LANGUAGES.iter().flat_map(|it| it.choices(argument.get_id().as_str())).flatten()
        {
            names.extend((!names.contains(&name)).then_some(name));
        }
        one_of(argument, names)
    };
    let editions = LANGUAGES
        .iter()
        .filter_map(|it| Some(format!(". {}: {}", it.name, it.choices("edition")?.join(", "))));
    let editions = format!("A published variant, the default first{}", String::from_iter(editions));
    [
        named(arg!(--edition <NAME>).help(editions).hide_possible_values(true)),
        named(for_some(
            arg!(--division <ROUNDING>),
            "how a quotient is rounded [default: truncate, but floor for H0]",
        )),
        named(for_some(arg!(--strategy <STRATEGY>), "how arguments are passed [default: value]")),
        number(
            for_some(arg!(--store <CELLS>), "the size of the store [default: 16777216]"),
            1..=1 << 24,
        ),
        arg!(--strict "Refuse the syntax that the edition lacks"),
    ]
    .map(|it| it.help_heading("Language options"))
}

/// The same, and `--lang`.
pub fn reading() -> Vec<Arg> {
    let (names, aliases) = System::names();
    let names = names
        .into_iter()
        .map(PossibleValue::new)
        .chain(aliases.into_iter().map(|it| PossibleValue::new(it).hide(true)));
    let lang = one_of(arg!(--lang <LANG> "Overrides the file's extension"), names);
    [lang.help_heading("Language options")].into_iter().chain(options()).collect()
}

/// The same, and what turns a file into a piece of a program.
pub fn fragments() -> Vec<Arg> {
    let own = [
        for_some(arg!(--symbols <TABLE>), "read an expression or statements under this table, such as \"x/(var,1), a/(const,5)\""),
        arg!(--address <ADDRESS> "The tree address of the statement, or of the sequence of statements").requires("symbols"),
        number(for_some(arg!(--statement <N>), "the number of the first statement in the sequence at --address"), 1..=u32::MAX.into()).requires("symbols"),
        number(arg!(--first <N> "The number of the first instruction; also for a listing with labels"), 1..=u32::MAX.into()),
    ];
    reading().into_iter().chain(own.map(|it| it.help_heading("Fragments"))).collect()
}
