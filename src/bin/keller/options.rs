//! From the options to a language's edition and other choices.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use keller::base::{Division, Strategy};
use keller::lang::{Features, c, c::C, c0, c0::C0, fun::Fun, pl0, pl0::Pl0};
use keller::machine::cma::Cma;

use crate::failure::Failure;

/// The options that pick a variant of a system.
#[derive(clap::Args, Clone, Default)]
#[command(next_help_heading = "Language options")]
pub struct Options {
    /// A published variant. C0: dresden-2007 (default), bonn-2012, vogler. PL/0: kuechlin (default), wirth. C: classic (default), vam
    #[arg(long, value_name = "NAME", ignore_case = true, hide_possible_values = true, value_parser = editions())]
    edition: Option<String>,
    /// Refuse the syntax that the edition lacks
    #[arg(long)]
    strict: bool,
    /// How C0 and Fun round a quotient [default: truncate]
    #[arg(long, value_name = "ROUNDING", ignore_case = true, value_parser = named(Division::ALL, Division::name))]
    division: Option<Division>,
    /// How Fun passes arguments [default: value]
    #[arg(long, ignore_case = true, value_parser = named(Strategy::ALL, Strategy::name))]
    strategy: Option<Strategy>,
    /// The size of the CMa's store [default: 16777216]
    #[arg(long, value_name = "CELLS", value_parser = clap::value_parser!(u32).range(1..=Cma::LARGEST_STORE as i64))]
    store: Option<u32>,
}

fn editions() -> PossibleValuesParser {
    let c0 = c0::Edition::ALL.iter().map(|it| it.name());
    let pl0 = pl0::Edition::ALL.iter().map(|it| it.name());
    c0.chain(pl0).chain(c::Edition::ALL.iter().map(|it| it.name())).into()
}

/// Hides from the help what only the other languages have.
pub fn for_c0_only(option: clap::Arg) -> clap::Arg {
    match option.get_id().as_str() {
        "strategy" | "store" => option.hide(true),
        "edition" => option.help("A published variant: dresden-2007 (default), bonn-2012, vogler"),
        "lang" => option.help("am0, to override the file's extension").hide_possible_values(true),
        _ => option,
    }
}

impl Options {
    pub fn language<L: keller::Language>(&self) -> Result<L, Failure> {
        L::with_options(&self.given()).map_err(Failure::usage)
    }

    /// The flags that were given.
    pub fn given(&self) -> keller::base::Options {
        keller::base::Options::default()
            .with_any("edition", self.edition.as_ref())
            .with_any("division", self.division.map(Division::name))
            .with_any("strategy", self.strategy.map(Strategy::name))
            .with_any("store", self.store)
            .with_any("strict", self.strict.then_some(true))
    }
}

/// The parts of a language that generated programs may use.
#[derive(clap::Args)]
pub struct FeatureArgs {
    /// Keep to these parts of the language, such as "if,while", "none" or "-faults"; --help lists them
    #[arg(long, value_name = "NAMES", allow_hyphen_values = true, long_help = feature_help())]
    features: Option<String>,
}

impl FeatureArgs {
    pub fn of<L: keller::Language>(&self) -> Result<Features, Failure> {
        Features::read(self.features.as_deref().unwrap_or("all"), L::FEATURES)
            .map_err(Failure::usage)
    }
}

fn feature_help() -> String {
    fn of<L: keller::Language>() -> String {
        let each = L::FEATURES.iter().map(|it| format!("\n  {:18} {}", it.name, it.description));
        format!("\n\n{}:{}", L::NAME, String::from_iter(each))
    }
    let start = "Keep to these parts of the language, such as \"if,while\". `none` leaves its core, and `-NAME` takes one away [default: all]";
    [start.into(), of::<C0>(), of::<Fun>(), of::<Pl0>(), of::<C>()].concat()
}

fn find<T: Copy>(all: &[T], name: fn(T) -> &'static str, given: &str) -> Option<T> {
    all.iter().copied().find(|value| name(*value).eq_ignore_ascii_case(given))
}

/// Accepts the names of one of the library's enums.
pub fn named<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().copied().map(name))
        .try_map(move |given| find(all, name, &given).ok_or("no such value"))
}
