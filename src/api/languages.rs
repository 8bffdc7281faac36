//! The list of languages, and the way from a request to one of them.

use super::call::{Call, Done};
use super::response::{Failed, Failure};
use super::{
    Command, File, converting, interpreting, running, setting, stepping, teaching, testing,
    tracing, translating,
};
use crate::base::{Source, joined, sort_by_key};
use crate::lang::{Conversion, Feature, Graded, Listed, configure};
use crate::machine::{Details, Machine};
use crate::teach::{Exercise, Heading};

/// A language with its machine.
#[derive(Debug)]
#[non_exhaustive]
pub struct System {
    /// The language's name in its lecture.
    pub name: &'static str,
    /// The extension of its source files, which is also its value for the option `lang`.
    pub extension: &'static str,
    /// The machine's name.
    pub machine: &'static str,
    /// The extension of the machine's listings. They are read under its first language's options.
    pub listing: &'static str,
    /// What its generator can do without.
    pub features: &'static [Feature],
    /// More extensions, of source files and of listings.
    aliases: [&'static [&'static str]; 2],
    /// The extension of a language that this one is a part of.
    part_of: Option<&'static str>,
    /// Whether a run's input is text, and not values.
    pub(super) takes_text: bool,
    conversions: &'static [Conversion],
    reads: fn(&Source) -> bool,
    choices: fn(&str) -> Option<Vec<&'static str>>,
    respond: fn(&mut Call) -> Done,
}

macro_rules! systems {
    ($($module:ident: $language:ty,)+) => {
        /// Every language.
        pub static LANGUAGES: &[System] = &[$(System::of::<$language>(),)+];
    };
}
crate::each_language!(systems);

impl System {
    const fn of<L: Listed>() -> Self {
        Self {
            name: L::NAME,
            extension: L::EXTENSION,
            machine: L::Machine::NAME,
            listing: L::Machine::EXTENSION,
            features: L::FEATURES,
            aliases: [L::ALIASES, L::Machine::ALIASES],
            part_of: L::PART_OF,
            takes_text: L::Machine::TAKES_TEXT,
            conversions: L::CONVERSIONS,
            reads: |source| L::default().read(source).is_ok(),
            choices: choices::<L>,
            respond: by_language::<L>,
        }
    }

    /// The values of an option such as `edition`, with the default first, or `None` if this language
    /// has no use for it. The list is empty for an option that takes no names.
    pub fn choices(&self, option: &str) -> Option<Vec<&'static str>> {
        (self.choices)(option)
    }

    /// The language that an extension or a value of `lang` stands for, and whether it is a listing's.
    pub fn named(name: &str) -> Option<(&'static Self, bool)> {
        let is = |own: &str, more: &[&str]| {
            [own].iter().chain(more).any(|it| it.eq_ignore_ascii_case(name))
        };
        LANGUAGES.iter().find_map(|it| {
            match (is(it.extension, it.aliases[0]), is(it.listing, it.aliases[1])) {
                (false, false) => None,
                (is_source, _) => Some((it, !is_source)),
            }
        })
    }

    /// Each value of `lang`, and then the other names for them.
    pub fn names() -> (Vec<&'static str>, Vec<&'static str>) {
        let all = LANGUAGES.iter().flat_map(|it| [it.extension, it.listing]);
        let aliases = LANGUAGES.iter().flat_map(|it| it.aliases.concat());
        (Vec::from_iter(indexmap::IndexSet::<_>::from_iter(all)), aliases.collect())
    }

    /// Every conversion between two languages.
    pub(super) fn conversions() -> impl Iterator<Item = &'static Conversion> {
        LANGUAGES.iter().flat_map(|it| it.conversions)
    }

    /// The values of the option `to` of `convert`.
    pub fn targets() -> Vec<&'static str> {
        Self::conversions().map(|it| it.to).collect()
    }

    /// The languages that have a use for an option, as in `C0, PL/0 and C`.
    pub fn users_of(option: &str) -> String {
        let users = LANGUAGES.iter().filter(|it| it.choices(option).is_some());
        match &Vec::from_iter(users.map(|it| it.name))[..] {
            [others @ .., last] if !others.is_empty() => {
                format!("{} and {last}", others.join(", "))
            }
            few => few.concat(),
        }
    }
}

/// The options and commands that only some languages have.
const SPECIAL: [&str; 8] =
    ["symbols", "address", "statement", "function", "first", "accesses", "variables", "derivation"];

fn choices<L: Listed>(option: &str) -> Option<Vec<&'static str>> {
    let has = match option {
        "first" => L::default().fragments().is_some(),
        "accesses" => L::Machine::SHOWS_ACCESSES,
        "variables" => !L::Machine::TAKES_ARGUMENTS,
        "derivation" => L::HAS_INFERENCE_RULES,
        "decompile" => L::DECOMPILES,
        "function" => L::HAS_TABLES,
        _ => {
            let of_fragments = || configure::choices(&L::default().fragments()?, option);
            let mut all = configure::choices(&L::default(), option).or_else(of_fragments)?;
            // Languages that share an option may differ in its default.
            let defaults = configure::options(&L::default());
            sort_by_key(&mut all, |it| defaults.get(option) != Some(it));
            return Some(all);
        }
    };
    has.then(Vec::new)
}

/// Carries out a command in the language of `file`, or in the one that the options name.
pub(super) fn respond<'c>(call: &mut Call<'c>, file: Option<&'c File>) -> Done {
    let (system, is_listing) = find(call, file)?;
    (call.file, call.is_listing) = (file, is_listing);
    let command = call.request.command;
    let lacks = |option: &&str| call.has(option) && system.choices(option).is_none();
    if let Some(option) = SPECIAL.into_iter().find(lacks) {
        return Err(Failed::usage(format!("--{option} is for {}", System::users_of(option))));
    }
    if let Some(option) = ["symbols", "variables"].into_iter().find(|it| is_listing && call.has(it))
    {
        return Err(Failed::usage(format!(
            "--{option} is for source programs; `trace` shows any state"
        )));
    }
    if command == Command::Decompile && !(is_listing && system.choices("decompile").is_some()) {
        let machines = LANGUAGES.iter().filter(|it| it.choices("decompile").is_some());
        let machines = joined(machines.map(|it| it.machine), " or ");
        return Err(Failed::usage(format!("`decompile` takes an {machines} listing")));
    }
    if command == Command::Symbols && system.choices("function").is_none() {
        return Err(Failed::usage(format!("`symbols` is for {}", System::users_of("function"))));
    }
    if is_listing
        && matches!(command, Command::Eval | Command::Derive | Command::Fmt | Command::Symbols)
    {
        let name = command.name();
        return Err(Failed::usage(format!("`{name}` takes a source program, not a listing")));
    }
    if command == Command::Convert {
        return converting::convert(call, conversion(call, system)?);
    }
    (system.respond)(call)
}

fn conversion(call: &Call, from: &System) -> Result<&'static Conversion, Failure> {
    let to = call.get("to").and_then(System::named).filter(|(_, is_listing)| !is_listing);
    let ends = to.filter(|_| !call.is_listing).map(|(to, _)| (from.extension, to.extension));
    System::conversions().find(|it| Some((it.from, it.to)) == ends).ok_or_else(|| {
        let all =
            System::conversions().map(|it| format!("a .{} file with --to {}", it.from, it.to));
        Failed::usage(format!("`convert` takes {}", joined(all, ", or ")))
    })
}

pub(super) fn find(
    call: &mut Call,
    file: Option<&File>,
) -> Result<(&'static System, bool), Failure> {
    let names = || System::names().0.join(", ");
    let file = match (call.get("lang"), file) {
        (Some(name), _) => {
            return System::named(name)
                .ok_or_else(|| Failed::usage(format!("--lang takes one of {}", names())));
        }
        (None, None) if call.request.command == Command::Exercise => {
            return Ok((&LANGUAGES[0], false));
        }
        (None, file) => file.ok_or_else(|| Failed::usage("give a file, or --lang"))?,
    };
    let (name, extension) = (&file.name, file.extension());
    for part in LANGUAGES.iter().filter(|it| it.part_of == Some(&extension)) {
        if file.content.as_ref().is_ok_and(part.reads) {
            let System { name: language, extension, machine, .. } = part;
            call.host.note(&format!(
                "note: {name} is {language} too; `--lang {extension}` compiles it for {machine}\n"
            ));
        }
    }
    System::named(&extension).ok_or_else(|| match extension.as_str() {
        "ebnf" | "bnf" => {
            Failed::usage("a grammar is read by `keller grammar analyse` and its kin")
        }
        _ => Failed::usage(format!(
            "cannot tell the language of `{name}`; give --lang with one of {}",
            names()
        )),
    })
}

fn by_language<L: Listed>(call: &mut Call) -> Done {
    let (options, owner) =
        (call.language_options(), format!("{} and {}", L::NAME, L::Machine::NAME));
    let takes_fragments = call.request.command.has("first");
    let heading = call.source().ok().filter(|_| call.request.command == Command::Grade);
    let heading = heading.and_then(|source| Heading::of(source, true).ok());
    let has_symbols =
        call.has("symbols") || heading.is_some_and(|it| it.options.get("symbols").is_some());
    if let Some(fragments) = L::default().fragments().filter(|_| takes_fragments && has_symbols) {
        return by_compiler(
            call,
            configure::set(fragments, &options, &owner).map_err(Failed::usage)?,
        );
    }
    let language = L::with_options(&options).map_err(Failed::usage)?;
    match call.request.command {
        Command::Eval => interpreting::eval(call, &language),
        Command::Fmt => translating::fmt(call, &language),
        Command::Symbols => translating::symbols(call, &language),
        Command::Decompile => translating::decompile(call, &language),
        Command::Generate => testing::generate(call, &language),
        Command::Difftest => testing::difftest(call, &language),
        Command::Mutants => testing::mutants(call, &language),
        Command::Exercise => {
            let conversion = System::conversions().find(|it| it.from == L::EXTENSION);
            setting::set(call, L::EXTENSION, &|order| Exercise::of(&language, order, conversion))
        }
        _ => by_compiler(call, language),
    }
}

/// The commands that take a fragment too.
fn by_compiler<C: Graded>(call: &mut Call, compiler: C) -> Done {
    match call.request.command {
        Command::Check => translating::check(call, &compiler),
        Command::Derive => translating::derive(call, &compiler),
        Command::Grade => teaching::grade(call, compiler),
        command => {
            let loaded = translating::load(call, compiler)?;
            match command {
                Command::Run => running::run(call, &loaded),
                _ if let Some(view) = call.view => stepping::respond(call, &loaded, view),
                Command::Trace => tracing::trace(call, &loaded),
                _ => translating::compile(call, &loaded),
            }
        }
    }
}
