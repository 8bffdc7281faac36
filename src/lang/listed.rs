//! What keller's own commands must know of a language, and its users need not.

use super::table::{BadTable, Entries, Table};
use super::{Compiler, State, Tested, configure::Configurable};
use crate::base::{
    Address, BadOption, Call, Code, Listing, Options, Proof, Refusal, Report, Run, Source, Span,
    Tokens, Value,
};

/// How a compiler, whose checked programs are `P`, shows its text and its work.
#[rustfmt::skip]
pub trait Shown<P>: Configurable {
    /// What starts a comment that ends with its line.
    const COMMENT: &'static str = "//";
    /// Whether its machine goes on where the program has no meaning, and it has [`examine`](Self::examine).
    const IS_UNCHECKED: bool = false;

    /// Splits a text into tokens and comments.
    fn tokens<'s>(&self, source: &'s Source) -> Result<Tokens<'s>, Refusal>;
    /// A call in a derivation, as the lecture writes it. `text` gives the source of a span.
    fn show_call(&self, program: &P, call: &Call, text: &dyn Fn(Span) -> String) -> String;
    /// The definition of a symbol table, if unfolding this call introduces one.
    fn show_table(&self, _program: &P, _call: &Call) -> Option<String> { None }
    /// What someone must know who runs the printed listing.
    fn caveat(&self, _program: &P) -> Option<String> { None }
    /// The evaluator's run.
    fn examine(&self, _program: &P, _run: Run) -> Option<Report> { None }
}

/// What grading needs to know of a compiler.
#[rustfmt::skip]
pub trait Taught: Compiler {
    /// Whether it has [`decompile`](Self::decompile) and [`compile_answer`](Self::compile_answer).
    const DECOMPILES: bool = false;
    /// Whether it has [`tables`](Self::tables) and [`read_table`](Self::read_table).
    const HAS_TABLES: bool = false;
    /// Whether the state that a piece of a program leaves counts, and not just its output.
    const LEAVES_STATE: bool = true;

    /// Whether the language says what a program does on this input.
    fn defines(&self, _program: &Self::Checked, _input: &[Value]) -> bool { true }
    /// Makes a first state fit a piece of a program, whose variables have values already, and says
    /// whether it did. `value` gives random numbers.
    fn prepare(&self, _: &mut State<Self>, _: &Listing<Self::Machine>, _value: &mut dyn FnMut() -> i64) -> bool { false }
    /// The labels at which the code of a piece of a program may be entered, if it has any.
    fn entries(&self, _program: &Self::Checked) -> Vec<Address> { Vec::new() }
    /// Changes a translation's result to other code that the edition also counts as its own.
    fn respell(&self, _code: &mut Code<Self::Machine>) {}
    /// The code of a source text that is the answer to the listing `task`.
    fn compile_answer(&self, answer: &Source, _task: &Listing<Self::Machine>) -> Result<Code<Self::Machine>, Refusal> {
        self.read(answer).map(|program| self.translate(&program))
    }
    /// The program or the `fragment` whose code a listing is.
    fn decompile(&self, _: &Listing<Self::Machine>, _fragment: bool) -> Option<Result<Decompiled, Refusal>> { None }
    /// The symbol table of one function of a program, or of each.
    fn tables(&self, _: &Source, _function: Option<&str>) -> Result<Vec<Table>, Refusal> { Ok(Vec::new()) }
    /// A table as people write it.
    fn read_table(_text: &str) -> Result<Entries, BadTable> { Ok(Vec::new()) }
}

/// A compiler whose tasks can be graded. Each of keller's is one.
pub trait Graded: Compiler + Taught {}

impl<C: Taught> Graded for C {}

/// A language of the [list](crate::each_language), with all that the commands need.
#[rustfmt::skip]
pub trait Listed: Tested + Graded {
    /// The compiler for pieces of a program, or else the language itself.
    type Fragments: Graded<Machine = Self::Machine>;
    /// The templates of its exercises.
    const PAPER: &'static str;
    /// Whether its lecture fixes the abstract addresses, so that an exercise can ask for them.
    const HAS_TREE_ADDRESSES: bool = false;
    /// Whether the spec gives its meaning by inference rules, and it has [`prove`](Self::prove).
    const HAS_INFERENCE_RULES: bool = true;
    /// More extensions of its source files.
    const ALIASES: &'static [&'static str] = &[];
    /// The extension of a language that each of its programs is in too.
    const PART_OF: Option<&'static str> = None;
    /// The conversions that it brings, to it or from it.
    const CONVERSIONS: &'static [Conversion] = &[];

    /// Evaluates a program, and states its derivation tree.
    fn prove(&self, _: &Self::Checked, _: Run, _: &mut Proof) -> Option<Report> { None }
    /// That compiler under the same options, if there is one.
    fn fragments(&self) -> Option<Self::Fragments> { None }
    /// This language, with the options that keep a trace fit for paper.
    #[must_use]
    fn on_paper(&self) -> Self { self.clone() }
    /// A draft in this edition's spelling.
    fn spell_draft(&self, draft: &str) -> String { draft.into() }
    /// The program of an exercise without a level, with an input. They are the same in every release.
    fn exercise(&self, _kind: Kind, _seed: u64) -> Option<(Self::Checked, Vec<Value>)> { None }
}

/// A way from one source language to another, each named by its extension.
#[derive(Debug)]
pub struct Conversion {
    pub(crate) from: &'static str,
    pub(crate) to: &'static str,
    pub(crate) convert: fn(&Source, &Options) -> Attempt,
}

/// The options may not fit, and then the text may not.
pub(crate) type Attempt = Result<Result<Converted, Refusal>, BadOption>;

/// A program in another language, and what someone must know who runs it.
pub(crate) struct Converted {
    pub program: String,
    pub caveat: Option<String>,
}

crate::base::named! {
    /// What an exercise asks for.
    Kind {
        /// From a program to code with tree addresses.
        Translate = "translate",
        /// From tree addresses to a numbered listing.
        Linearise = "linearise",
        /// From a listing and an input to the sequence of states.
        Trace = "trace",
        /// From a listing to a program.
        Decompile = "decompile",
    }
}

/// Source text in which cell `i` is `xi`. A negative literal is a constant such as `minus5`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decompiled {
    /// The program or the fragment.
    pub text: String,
    /// For a fragment, the symbol table under which it compiles.
    pub symbols: Option<String>,
}
