//! What a front end asks for.

use serde::Deserialize;

use crate::base::{Options, Source};

/// A command with all that it needs.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Request {
    /// What to do.
    pub command: Command,
    /// The texts, in the order of the command line.
    #[serde(default)]
    pub files: Vec<File>,
    /// The command line's options, such as `lang`, `edition` and `input`. A time is in seconds.
    /// Without a `format`, the response has the data behind the JSON.
    #[serde(default)]
    pub options: Options,
}

impl Request {
    /// A request without options.
    pub fn new(command: Command, files: impl IntoIterator<Item = File>) -> Self {
        Self { command, files: files.into_iter().collect(), options: Options::default() }
    }

    /// The same request, with this option.
    #[must_use]
    pub fn with(self, name: &str, value: impl ToString) -> Self {
        Self { options: self.options.with(name, value), ..self }
    }
}

/// A text, whose name may tell its language. As data it has a `name` and a `text`.
#[derive(Clone, Debug, Deserialize)]
#[serde(from = "Named")]
pub struct File {
    pub(super) name: String,
    pub(super) content: Result<Source, String>,
}

#[derive(Deserialize)]
struct Named {
    name: String,
    text: String,
}

impl From<Named> for File {
    fn from(Named { name, text }: Named) -> Self {
        Self::new(&name, &text)
    }
}

impl File {
    /// A text that is decoded already.
    pub fn new(name: &str, text: &str) -> Self {
        Self::read(name, Ok(Source::new(name, text)))
    }

    /// What reading a file has given: its text, or why there is none.
    pub fn read(name: &str, content: Result<Source, String>) -> Self {
        Self { name: name.into(), content }
    }

    /// The extension in small letters, or nothing.
    pub(super) fn extension(&self) -> String {
        let extension = std::path::Path::new(&self.name).extension();
        extension.map(|it| it.to_string_lossy().to_ascii_lowercase()).unwrap_or_default()
    }
}

macro_rules! commands {
    ($($variant:ident = $name:literal, $formats:literal, $options:literal;)+) => {
        /// A command of the command line.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
        #[non_exhaustive]
        pub enum Command { $(#[doc = concat!("`keller ", $name, "`")] #[serde(rename = $name)] $variant,)+ }

        impl Command {
            /// Every command.
            pub const ALL: &[Self] = &[$(Self::$variant,)+];

            /// Its words on the command line.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)+ }
            }

            /// The values of its option `format`.
            pub fn formats(self) -> impl Iterator<Item = &'static str> {
                match self { $(Self::$variant => $formats,)+ }.split(' ')
            }

            /// Whether an option is its own. The others are a language's.
            pub(super) fn has(self, option: &str) -> bool {
                match self { $(Self::$variant => $options,)+ }.split(' ').any(|it| it == option)
            }
        }
    };
}

commands! {
    Run = "run", "text json", "input max-steps variables from first";
    Eval = "eval", "text json latex", "input max-steps variables derivation";
    Compile = "compile", "text json markdown latex", "abstract first";
    Derive = "derive", "text json markdown latex", "first";
    Trace = "trace", "text tuples json markdown latex html", "input max-steps from steps changes accesses first";
    Symbols = "symbols", "text json", "function";
    Check = "check", "text json", "first";
    Fmt = "fmt", "text", "";
    Generate = "generate", "text json", "seed index int-bits features";
    Difftest = "difftest", "text json", "count time seed jobs shard fail-fast int-bits features save compiler machine cc lenient timeout shrink-time";
    Mutants = "mutants", "text json", "count seed only";
    Grade = "grade", "text json csv", "expect input from steps first function to points out class language";
    Decompile = "decompile", "text json", "fragment";
    Convert = "convert", "text json", "to";
    Exercise = "exercise", "text json markdown latex moodle", "kind seed only level language count out";
    GrammarAnalyse = "grammar analyse", "text json markdown latex", "notation brackets spelling start";
    GrammarBnf = "grammar bnf", "text", "notation brackets spelling start recursion";
    GrammarDiagram = "grammar diagram", "text", "notation brackets spelling start rule";
    GrammarParse = "grammar parse", "text json markdown latex", "notation brackets spelling start token input";
    GrammarParser = "grammar parser", "text", "notation brackets spelling start token";
    GrammarTable = "grammar table", "text json markdown latex", "notation brackets spelling start token input";
    GrammarRewrite = "grammar rewrite", "text json markdown latex", "notation brackets spelling start only";
    Explain = "explain", "text json latex", "name";
    Tests = "tests", "json", "out seed count";
}

impl Command {
    pub(super) fn is_for_grammars(self) -> bool {
        self.name().starts_with("grammar")
    }
}
