//! From a file and its extension to a language.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use keller::base::Address;
use keller::lang::c0::{C0, Fragments, Tab};

use crate::failure::Failure;
use crate::options::Options;

/// A language or a machine.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Lang {
    C0,
    #[value(alias = "am")]
    Am0,
    Fun,
    Fm,
    Pl0,
    M0,
    C,
    Cma,
}

/// A language together with its machine.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum System {
    C0,
    Fun,
    Pl0,
    C,
}

impl Lang {
    pub fn of(path: &Path, chosen: Option<Self>) -> Result<Self, Failure> {
        let by_extension = || Self::from_str(path.extension()?.to_str()?, true).ok();
        chosen.or_else(by_extension).ok_or_else(|| {
            if path.extension().is_some_and(|it| it == "ebnf" || it == "bnf") {
                return Failure::usage("a grammar is read by `keller grammar analyse` and its kin");
            }
            let names = Self::value_variants().iter().map(name).collect::<Vec<_>>().join(", ");
            let path = path.display();
            Failure::usage(format!(
                "cannot tell the language of `{path}`; give --lang with one of {names}"
            ))
        })
    }

    pub fn system(self) -> System {
        match self {
            Self::C0 | Self::Am0 => System::C0,
            Self::Fun | Self::Fm => System::Fun,
            Self::Pl0 | Self::M0 => System::Pl0,
            Self::C | Self::Cma => System::C,
        }
    }

    pub fn is_listing(self) -> bool {
        matches!(self, Self::Am0 | Self::Fm | Self::M0 | Self::Cma)
    }

    /// The system, for a command that cannot take a listing.
    pub fn source_only(self, command: &str) -> Result<System, Failure> {
        if self.is_listing() {
            return Err(Failure::usage(format!(
                "`{command}` takes a source program, not a listing"
            )));
        }
        Ok(self.system())
    }
}

pub fn name(value: &impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

/// A file, and how to read it.
#[derive(clap::Args)]
pub struct FileArgs {
    /// The file to read, or - for standard input
    pub file: PathBuf,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(clap::Args)]
pub struct Reading {
    /// Overrides the file's extension
    #[arg(long, ignore_case = true, help_heading = "Language options")]
    pub lang: Option<Lang>,
    #[command(flatten)]
    pub options: Options,
}

impl Reading {
    /// A file's language. A C0 program that is saved as `.c` gets a note.
    pub fn lang_of(&self, file: &Path) -> Result<Lang, Failure> {
        let lang = Lang::of(file, self.lang)?;
        let is_c0 = || {
            crate::files::read(file)
                .is_ok_and(|source| keller::Compiler::read(&C0::default(), &source).is_ok())
        };
        if lang == Lang::C && self.lang.is_none() && file.is_file() && is_c0() {
            crate::console::say(&format!(
                "note: {} is C0 too; `--lang c0` compiles it for AM0\n",
                file.display()
            ));
        }
        Ok(lang)
    }
}

impl FileArgs {
    pub fn lang(&self) -> Result<Lang, Failure> {
        self.reading.lang_of(&self.file)
    }
}

/// Turns a C0 file into a piece of a program.
#[derive(clap::Args)]
#[command(next_help_heading = "C0 fragments")]
pub struct FragmentArgs {
    /// Read an expression or statements under this table, such as "x/(var,1), a/(const,5)"
    #[arg(long, value_name = "TABLE")]
    symbols: Option<Tab>,
    /// The tree address of the statement, or of the sequence of statements
    #[arg(long, requires = "symbols")]
    address: Option<Address>,
    /// The number of the first instruction; also for an AM0 listing with labels
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub first: Option<u32>,
}

impl FragmentArgs {
    pub fn compiler(&self, lang: Lang, options: &Options) -> Result<Option<Fragments>, Failure> {
        if self.symbols.is_some() && lang != Lang::C0
            || self.first.is_some() && lang.system() != System::C0
        {
            return Err(Failure::usage(
                "--symbols and --address are for C0, and --first for C0 and AM0",
            ));
        }
        let Some(tab) = &self.symbols else { return Ok(None) };
        let mut fragments = Fragments::default();
        fragments.options = options.language()?;
        (fragments.tab, fragments.address) = (tab.clone(), self.address.clone());
        Ok(Some(fragments))
    }
}

/// Evaluates `$body` with `$language` bound to the system's language, whatever its type.
macro_rules! with_language {
    ($system:expr, $options:expr, |$language:ident| $body:expr) => {
        match $system {
            $crate::system::System::C0 => {
                let $language = $options.language::<keller::lang::c0::C0>()?;
                $body
            }
            $crate::system::System::Pl0 => {
                let $language = $options.language::<keller::lang::pl0::Pl0>()?;
                $body
            }
            $crate::system::System::C => {
                let $language = $options.language::<keller::lang::c::C>()?;
                $body
            }
            $crate::system::System::Fun => {
                let $language = $options.language::<keller::lang::fun::Fun>()?;
                $body
            }
        }
    };
}
pub(crate) use with_language;

/// Like `with_language`, for commands that also take C0 fragments.
macro_rules! with_compiler {
    ($lang:expr, $options:expr, $fragment:expr, |$compiler:ident| $body:expr) => {
        match $fragment.compiler($lang, &$options)? {
            Some($compiler) => $body,
            None => $crate::system::with_language!($lang.system(), $options, |$compiler| $body),
        }
    };
}
pub(crate) use with_compiler;
