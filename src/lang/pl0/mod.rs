//! PL/0 and its translation to M/0 (`spec/pl0.md`).

pub mod ast;
mod check;
mod environment;
mod eval;
mod generate;
mod mutants;
mod parse;
mod print;
mod shrink;
mod table;
mod translate;

pub use crate::machine::m0::Edition;
pub use check::Checked;

use super::varied::Style;
use super::{Case, Compiler, Language, Profile};
use crate::base::{
    Call, Code, Dice, Listing, Proof, Refusal, Report, Rule, Run, Settings, Source, Span, Tokens,
    variants,
};
use crate::lang::configure::Configurable;
use crate::machine::m0::{Instruction, M0, State};
use ast::Program;
use translate::rule;

/// The language and its options.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pl0 {
    /// Whose layout and spelling of the code to use.
    pub edition: Edition,
    /// Whether to refuse all spellings but the lecture's.
    pub strict: bool,
}

impl crate::Sealed for Pl0 {}

impl Configurable for Pl0 {
    fn settings(&mut self) -> Settings<'_> {
        vec![("edition", &mut self.edition), ("strict", &mut self.strict)]
    }
}

impl Compiler for Pl0 {
    type Machine = M0;
    type Checked = Checked;

    const RULES: &'static [Rule] = rule::ALL;

    fn machine(&self) -> M0 {
        M0 { edition: self.edition }
    }

    fn for_listing(&self, listing: &Listing<M0>) -> Self {
        match listing.instructions() {
            [Instruction::Cal(..), ..] => Self { edition: Edition::Kuechlin, ..*self },
            [Instruction::Jmp(_), ..] => Self { edition: Edition::Wirth, ..*self },
            _ => *self,
        }
    }

    fn read(&self, source: &Source) -> Result<Checked, Refusal> {
        self.check(self.parse(source)?)
    }

    fn translate(&self, Checked(program): &Checked) -> Code<M0> {
        translate::trans(program, self.edition)
    }

    fn observe(
        &self,
        Checked(program): &Checked,
        _: &Listing<M0>,
        state: &State,
        report: &mut Report,
    ) {
        let values = state.s.iter().skip(self.machine().bottom() + 3).map(|z| z.clone().into());
        report.variables =
            program.block.variables.iter().map(|x| x.it.clone()).zip(values).collect();
    }
}

impl crate::lang::Shown<Checked> for Pl0 {
    fn tokens<'s>(&self, source: &'s Source) -> Result<Tokens<'s>, Refusal> {
        parse::tokens(source)
    }

    /// Labels print as `@k`, so the address arguments would say nothing.
    fn show_call(&self, _: &Checked, call: &Call, text: &dyn Fn(Span) -> String) -> String {
        let call = Call { address: None, ..call.clone() };
        super::show_call(&call, text, (call.rule != rule::PROGRAM).then_some("tab"))
    }
}

impl Language for Pl0 {
    type Program = Program;

    const NAME: &'static str = "PL/0";
    const EXTENSION: &'static str = "pl0";
    const EVALUATION_RULES: &'static [Rule] = eval::rule::ALL;
    const FEATURES: &'static [super::Feature] = generate::feature::ALL;

    fn parse(&self, source: &Source) -> Result<Program, Refusal> {
        parse::program(source, self.strict)
    }

    fn check(&self, program: Program) -> Result<Checked, Refusal> {
        check::check(program, self.strict)
    }

    fn syntax(Checked(program): &Checked) -> &Program {
        program
    }

    fn eval(&self, Checked(program): &Checked, run: Run) -> Report {
        eval::eval(program, run, ())
    }

    fn print(&self, program: &Program) -> String {
        print::program(program)
    }

    fn print_varied(&self, program: &Program, bytes: &[u8]) -> String {
        let style = Style::new(bytes, self.strict);
        style.rewrite(&parse::tokens, &print::DIALECT, print::varied(program, &style))
    }

    fn generate(&self, bytes: &[u8], profile: &Profile) -> Case<Program> {
        generate::generate(self.strict, Dice::new(bytes), profile)
    }

    fn shrink(program: &Program) -> impl Iterator<Item = Program> + use<> {
        variants(program, shrink::program)
    }
}

impl super::Taught for Pl0 {}

impl super::Listed for Pl0 {
    type Fragments = Self;
    const PAPER: &'static str = include_str!("paper.txt");

    fn prove(&self, Checked(program): &Checked, run: Run, proof: &mut Proof) -> Option<Report> {
        Some(eval::eval(program, run, proof))
    }
}
