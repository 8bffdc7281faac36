//! From the options to a language's edition and other choices.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use keller::base::{Division, Strategy};
use keller::lang::{c, c::C, c0, c0::C0, fun::Fun, pl0, pl0::Pl0};
use keller::machine::cma::Cma;

use crate::failure::Failure;
use crate::system::System;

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
    pub fn c0(&self) -> Result<C0, Failure> {
        self.only("C0 and AM0", &["edition", "strict", "division"])?;
        let mut c0 = C0::default();
        c0.edition = self.edition("C0", c0::Edition::ALL, c0::Edition::name)?;
        (c0.division, c0.strict) = (self.division.unwrap_or_default(), self.strict);
        Ok(c0)
    }

    pub fn fun(&self) -> Result<Fun, Failure> {
        self.only("Fun and FM", &["division", "strategy"])?;
        let mut fun = Fun::default();
        fun.strategy = self.strategy.unwrap_or_default();
        fun.division = self.division.unwrap_or_default();
        Ok(fun)
    }

    pub fn pl0(&self) -> Result<Pl0, Failure> {
        self.only("PL/0 and M/0", &["edition", "strict"])?;
        let mut pl0 = Pl0::default();
        pl0.edition = self.edition("PL/0", pl0::Edition::ALL, pl0::Edition::name)?;
        pl0.strict = self.strict;
        Ok(pl0)
    }

    pub fn c(&self) -> Result<C, Failure> {
        self.only("C and the CMa", &["edition", "strict", "store"])?;
        let mut c = C::default();
        c.edition = self.edition("C", c::Edition::ALL, c::Edition::name)?;
        (c.strict, c.store) = (self.strict, self.store.map_or(c.store, |cells| cells as usize));
        Ok(c)
    }

    fn edition<E: Copy + Default>(
        &self,
        language: &str,
        all: &[E],
        name: fn(E) -> &'static str,
    ) -> Result<E, Failure> {
        let Some(given) = &self.edition else { return Ok(E::default()) };
        find(all, name, given).ok_or_else(|| {
            let names = Vec::from_iter(all.iter().copied().map(name)).join(", ");
            Failure::usage(format!("{language} has no edition `{given}`; choose from {names}"))
        })
    }

    /// These options, if the system's generator can keep to them.
    pub fn for_generating(&self, system: System) -> Result<&Self, Failure> {
        if system == System::C && self.strict {
            return Err(Failure::usage("generated C uses the extensions, which --strict refuses"));
        }
        Ok(self)
    }

    /// The flags that were given, each with its value if it takes one.
    fn given(&self) -> impl Iterator<Item = (&'static str, Option<String>)> {
        let valued = [
            ("edition", self.edition.clone()),
            ("division", self.division.map(|it| it.name().into())),
            ("strategy", self.strategy.map(|it| it.name().into())),
            ("store", self.store.map(|cells| cells.to_string())),
        ];
        let valued = valued.into_iter().filter(|(_, value)| value.is_some());
        valued.chain(self.strict.then_some(("strict", None)))
    }

    fn only(&self, language: &str, flags: &[&str]) -> Result<(), Failure> {
        match self.given().find(|(flag, _)| !flags.contains(flag)) {
            Some((flag, _)) => Err(Failure::usage(format!("{language} have no use for --{flag}"))),
            None => Ok(()),
        }
    }

    /// These options as they would be typed, each after a space.
    pub fn flags(&self) -> String {
        let typed = |(flag, value): (_, Option<String>)| match value {
            Some(value) => format!(" --{flag} {value}"),
            None => format!(" --{flag}"),
        };
        self.given().map(typed).collect()
    }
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
