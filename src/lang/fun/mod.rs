//! Fun, recursive functions, and their translation to FM (`spec/fun.md`).

pub mod ast;
mod check;
mod eval;
mod generate;
mod mutants;
mod parse;
mod print;
mod shrink;
mod translate;
mod value;

pub use crate::base::Strategy;
pub use check::Checked;

use super::varied::Style;
use super::{BadInput, Case, Compiler, Language, Profile};
use crate::base::{
    Call, Code, Dice, Division, Listing, Proof, Refusal, Report, Rule, Run, Settings, Source, Span,
    Tokens, Value, variants,
};
use crate::lang::configure::Configurable;
use crate::machine::{Machine, fm::Fm};
use ast::Program;

/// The language and its options.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fun {
    /// When arguments are evaluated.
    pub strategy: Strategy,
    /// How `/` and `%` round, in the evaluator and on the machine.
    pub division: Division,
}

impl crate::Sealed for Fun {}

impl Configurable for Fun {
    fn settings(&mut self) -> Settings<'_> {
        vec![("division", &mut self.division), ("strategy", &mut self.strategy)]
    }
}

impl Compiler for Fun {
    type Machine = Fm;
    type Checked = Checked;

    const RULES: &'static [Rule] = translate::rule::ALL;

    fn machine(&self) -> Fm {
        Fm { strategy: self.strategy, division: self.division }
    }

    fn for_listing(&self, listing: &Listing<Fm>) -> Self {
        Self { strategy: self.machine().for_listing(listing).strategy, ..*self }
    }

    fn read(&self, source: &Source) -> Result<Checked, Refusal> {
        self.check(self.parse(source)?)
    }

    fn translate(&self, checked: &Checked) -> Code<Fm> {
        translate::trans(&checked.program, self.strategy)
    }

    fn arity(&self, checked: &Checked) -> Option<usize> {
        Some(checked.program.definitions[0].parameters.len())
    }

    fn admit(&self, checked: &Checked, input: &[Value]) -> Result<(), BadInput> {
        checked.admit(input)
    }
}

impl crate::lang::Shown<Checked> for Fun {
    fn tokens<'s>(&self, source: &'s Source) -> Result<Tokens<'s>, Refusal> {
        parse::tokens(source)
    }

    fn show_call(&self, _: &Checked, call: &Call, text: &dyn Fn(Span) -> String) -> String {
        super::show_call(call, text, None)
    }
}

impl Language for Fun {
    type Program = Program;

    const NAME: &'static str = "Fun";
    const EXTENSION: &'static str = "fun";
    const EVALUATION_RULES: &'static [Rule] = eval::rule::ALL;
    const FEATURES: &'static [super::Feature] = generate::feature::ALL;

    fn parse(&self, source: &Source) -> Result<Program, Refusal> {
        parse::program(source)
    }

    fn check(&self, program: Program) -> Result<Checked, Refusal> {
        check::check(program)
    }

    fn syntax(checked: &Checked) -> &Program {
        &checked.program
    }

    fn eval(&self, checked: &Checked, mut run: Run) -> Report {
        match checked.admit(run.inp.make_contiguous()) {
            Ok(()) => eval::eval(&checked.program, self.strategy, self.division, run, ()),
            Err(why) => why.ends(run),
        }
    }

    fn print(&self, program: &Program) -> String {
        print::program(program)
    }

    fn print_varied(&self, program: &Program, bytes: &[u8]) -> String {
        let style = Style::new(bytes, false);
        style.rewrite(&parse::tokens, &print::DIALECT, print::varied(program, &style))
    }

    fn generate(&self, bytes: &[u8], profile: &Profile) -> Case<Program> {
        generate::generate(Dice::new(bytes), profile)
    }

    fn shrink(program: &Program) -> impl Iterator<Item = Program> + use<> {
        variants(program, shrink::program)
    }
}

impl super::Taught for Fun {}

impl super::Listed for Fun {
    type Fragments = Self;
    const PAPER: &'static str = include_str!("paper.txt");

    fn prove(&self, checked: &Checked, run: Run, proof: &mut Proof) -> Option<Report> {
        Some(eval::eval(&checked.program, self.strategy, self.division, run, proof))
    }
}
