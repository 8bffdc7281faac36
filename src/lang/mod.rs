//! The source languages, each with its translation and an evaluator that knows no machine.
//!
//! The syntax trees of C0, C1, Fun and PL/0 can be built by hand. That of C may gain fields, so make it
//! with [`Language::parse`].

pub mod arithmetic;
pub(crate) mod configure;
mod hints;
mod layout;
mod lexer;
pub(crate) mod listed;
mod loaded;
pub(crate) mod mutant;
mod numbered;
mod profile;
mod refuse;
mod structured;
pub(crate) mod table;
mod varied;

pub mod c;
pub mod c0;
pub mod c1;
pub mod fun;
pub mod h0;
pub mod pl0;

/// The list of languages. Calls a macro with `module: Type,` for each.
#[macro_export]
macro_rules! each_language {
    ($macro:ident) => {
        $macro! {
            c0: $crate::lang::c0::C0,
            c1: $crate::lang::c1::C1,
            h0: $crate::lang::h0::H0,
            fun: $crate::lang::fun::Fun,
            pl0: $crate::lang::pl0::Pl0,
            c: $crate::lang::c::C,
        }
    };
}

pub(crate) use listed::{Conversion, Converted, Decompiled, Graded, Kind, Listed, Shown, Taught};
pub(crate) use loaded::Loaded;
pub(crate) use mutant::Tested;
pub(crate) use profile::features;
pub use profile::{Feature, Features, Profile, UnknownFeature};

use crate::base::{
    BadOption, Call, Code, Listing, Name, Node, Options, Refusal, Report, Rule, Run, Source, Span,
    Value, joined, seeded_bytes,
};
use crate::machine::Machine;

/// A name, with the place where it stands.
pub type Ident = Node<Name>;

/// The state of a compiler's machine.
pub(crate) type State<C> = <<C as Compiler>::Machine as Machine>::State;

/// The upper edge of the square: from text to code.
///
/// A value of the implementing type holds the options. Only keller implements this trait, so that
/// it can grow.
#[rustfmt::skip]
pub trait Compiler: Clone + Send + Sync + 'static + crate::Sealed + Shown<<Self as Compiler>::Checked> {
    /// The target.
    type Machine: Machine;
    /// A program that meets the context conditions.
    type Checked: Send + Sync;
    /// The equations of [`translate`](Self::translate), in all editions.
    const RULES: &'static [Rule];

    /// The target, with the options that match this compiler's.
    fn machine(&self) -> Self::Machine;
    /// This compiler, with the edition or the strategy that a listing's instructions show.
    #[must_use]
    fn for_listing(&self, _listing: &Listing<Self::Machine>) -> Self { self.clone() }

    /// Parses and checks.
    fn read(&self, source: &Source) -> Result<Self::Checked, Refusal>;
    /// The code with abstract addresses.
    fn translate(&self, program: &Self::Checked) -> Code<Self::Machine>;
    /// Translates and linearises.
    fn compile(&self, program: &Self::Checked) -> Listing<Self::Machine> {
        self.translate(program).into_listing()
            .expect("a translation defines each of its labels exactly once")
    }

    /// Refuses a fragment, which can be translated but has no start to run from.
    fn runnable(&self, _program: &Self::Checked) -> Result<(), Refusal> { Ok(()) }
    /// The number of input values, for a program that takes them all at its start.
    fn arity(&self, _program: &Self::Checked) -> Option<usize> { None }
    /// Whether such a program can be started on this input. If not, a run is stuck at once.
    fn admit(&self, _program: &Self::Checked, _input: &[Value]) -> Result<(), BadInput> { Ok(()) }
    /// Compiles, then runs on the machine.
    fn run(&self, program: &Self::Checked, mut run: Run) -> Report {
        if let Err(why) = self.admit(program, run.inp.make_contiguous()) {
            return why.ends(run);
        }
        let listing = self.compile(program);
        let (mut report, state) = self.machine().run(&listing, run);
        self.observe(program, &listing, &state, &mut report);
        report
    }
    /// Adds to a report what the machine's last state means for the program: the variables, the
    /// result, and the name behind a fault.
    fn observe(&self, _: &Self::Checked, _: &Listing<Self::Machine>, _: &State<Self>, _: &mut Report) {}
}

/// A compiler's source language, with the left edge of the square: its own meaning.
pub trait Language: Compiler + Default + std::fmt::Debug {
    /// The syntax tree.
    type Program: Clone + std::fmt::Debug + PartialEq + Send + Sync + 'static;
    /// The language's name in its lecture.
    const NAME: &'static str;
    /// The extension of its source files.
    const EXTENSION: &'static str;
    /// The rules of [`eval`](Self::eval).
    const EVALUATION_RULES: &'static [Rule];
    /// What [`generate`](Self::generate) can do without.
    const FEATURES: &'static [Feature];

    /// The language under options that are given as data.
    fn with_options(options: &Options) -> Result<Self, BadOption> {
        configure::set(Self::default(), options, &[Self::NAME, Self::Machine::NAME].join(" and "))
    }
    /// The syntax tree of a text.
    fn parse(&self, source: &Source) -> Result<Self::Program, Refusal>;
    /// Checks the context conditions.
    fn check(&self, program: Self::Program) -> Result<Self::Checked, Refusal>;
    /// The syntax tree that was checked.
    fn syntax(program: &Self::Checked) -> &Self::Program;
    /// Runs a program directly, with no translation and no machine.
    fn eval(&self, program: &Self::Checked, run: Run) -> Report;

    /// A syntax tree in the canonical layout.
    fn print(&self, program: &Self::Program) -> String;
    /// A text of the same meaning and the same linear code, whose layout, spelling and parentheses
    /// the first 13 `bytes` choose. Without any, it is the canonical one.
    fn print_varied(&self, program: &Self::Program, bytes: &[u8]) -> String;
    /// A text in the canonical layout, with its comments.
    fn format(&self, source: &Source) -> Result<String, Refusal> {
        layout::with_comments(&|it| self.tokens(it), source, self.print(&self.parse(source)?))
    }

    /// A well-formed program and an input for it. Any bytes will do.
    fn generate(&self, bytes: &[u8], profile: &Profile) -> Case<Self::Program>;
    /// The program number `index` of a seed.
    fn generate_seeded(&self, seed: u64, index: u64, profile: &Profile) -> Case<Self::Program> {
        let mut bytes = [0; 4096];
        seeded_bytes(seed, index, &mut bytes);
        self.generate(&bytes, profile)
    }
    /// The trees that are one simplification away. Some may break the context conditions.
    fn shrink(program: &Self::Program) -> impl Iterator<Item = Self::Program> + use<Self>;
}

/// Why an input does not fit a program's parameters.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct BadInput {
    message: String,
    span: Span,
}

impl BadInput {
    fn ends(self, mut run: Run) -> Report {
        let stop = run.stuck(crate::base::Fault::WrongType, self.span, self.message);
        run.finish(Err(stop))
    }
}

/// A program with an input.
#[derive(Clone, Debug, PartialEq)]
pub struct Case<P> {
    /// The syntax tree.
    pub program: P,
    /// The input tape.
    pub input: Vec<Value>,
}

/// `function(source, table, address)`, without the arguments that the call lacks.
fn show_call(call: &Call, text: &dyn Fn(Span) -> String, table: Option<&str>) -> String {
    let address = call.address.as_ref().map(ToString::to_string);
    let arguments = [Some(text(call.span)), table.map(String::from), address];
    format!("{}({})", call.rule.function(), joined(arguments.iter().flatten(), ", "))
}

/// A name in a generated program.
fn ident(name: &str) -> Ident {
    Name::new(name).into()
}

/// `first op … last` as `join` makes it, with its span. A lone operand stays as it is.
fn chain<E, O>(
    first: Node<E>,
    rest: Vec<(O, Node<E>)>,
    join: impl FnOnce(Box<Node<E>>, Vec<(O, Node<E>)>) -> E,
) -> Node<E> {
    match rest.last() {
        Some((_, last)) => first.span.to(last.span).holds(join(Box::new(first), rest)),
        None => first,
    }
}
