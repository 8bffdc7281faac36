//! H0, its translation to AM0, and its conversions to and from C0 (`spec/h0.md`,
//! `spec/h0-translation.md`).

pub mod ast;
mod check;
mod convert;
mod eval;
mod generate;
mod hints;
mod mutants;
mod parse;
mod print;
mod shrink;
mod translate;
mod walk;

pub use check::Checked;

use super::varied::Style;
use super::{Case, Compiler, Conversion, Language, Listed, Profile, Taught};
use crate::base::{
    Address, Call, Code, Dice, Division, Listing, Proof, Refusal, Report, Rule, Run, Settings,
    Source, Span, Tokens, variants,
};
use crate::lang::configure::Configurable;
use crate::machine::am0::{Am0, Instruction, State};
use ast::Program;

/// The language and its options.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct H0 {
    /// Whether to demand the header and every signature.
    pub strict: bool,
    /// How `div` and `mod` round, in the evaluator and on the machine. By default downwards.
    pub division: Division,
}

impl Default for H0 {
    fn default() -> Self {
        Self { strict: false, division: Division::Floor }
    }
}

impl crate::Sealed for H0 {}

impl Configurable for H0 {
    fn settings(&mut self) -> Settings<'_> {
        vec![("division", &mut self.division), ("strict", &mut self.strict)]
    }
}

impl Compiler for H0 {
    type Machine = Am0;
    type Checked = Checked;

    const RULES: &'static [Rule] = translate::rule::ALL;

    fn machine(&self) -> Am0 {
        Am0 { division: self.division }
    }

    fn read(&self, source: &Source) -> Result<Checked, Refusal> {
        self.check(self.parse(source)?)
    }

    fn translate(&self, checked: &Checked) -> Code<Am0> {
        translate::trans(checked.program())
    }

    fn runnable(&self, checked: &Checked) -> Result<(), Refusal> {
        checked.main().map(drop)
    }
}

impl crate::lang::Shown<Checked> for H0 {
    const COMMENT: &'static str = "--";

    fn tokens<'s>(&self, source: &'s Source) -> Result<Tokens<'s>, Refusal> {
        parse::tokens(source)
    }

    fn show_call(&self, _: &Checked, call: &Call, text: &dyn Fn(Span) -> String) -> String {
        super::show_call(call, text, None)
    }

    fn caveat(&self, checked: &Checked) -> Option<String> {
        rounding(checked.program(), self.division, "the listing")
    }
}

/// H0 rounds otherwise by default than C0 and AM0, so what is made of a program may need an option.
fn rounding(program: &Program, division: Division, made: &str) -> Option<String> {
    let name = division.name();
    let note = format!("{made} keeps the meaning for negative operands under `--division {name}`");
    program.divides().then_some(note)
}

impl Language for H0 {
    type Program = Program;

    const NAME: &'static str = "H0";
    const EXTENSION: &'static str = "h0";
    const EVALUATION_RULES: &'static [Rule] = eval::rule::ALL;
    const FEATURES: &'static [super::Feature] = generate::feature::ALL;

    fn parse(&self, source: &Source) -> Result<Program, Refusal> {
        parse::program(source)
    }

    fn check(&self, program: Program) -> Result<Checked, Refusal> {
        check::check(program, self.strict)
    }

    fn syntax(checked: &Checked) -> &Program {
        checked.program()
    }

    fn eval(&self, checked: &Checked, run: Run) -> Report {
        eval::eval(checked.program(), self.division, run, ())
    }

    fn print(&self, program: &Program) -> String {
        print::program(program)
    }

    fn print_varied(&self, program: &Program, bytes: &[u8]) -> String {
        let style = Style::new(bytes, self.strict);
        style.rewrite(&parse::tokens, &print::DIALECT, print::varied(program, style.parentheses))
    }

    fn generate(&self, bytes: &[u8], profile: &Profile) -> Case<Program> {
        generate::generate(self, Dice::new(bytes), profile)
    }

    fn shrink(program: &Program) -> impl Iterator<Item = Program> + use<> {
        variants(program, shrink::program)
    }
}

impl Taught for H0 {
    const LEAVES_STATE: bool = false;

    fn entries(&self, checked: &Checked) -> Vec<Address> {
        let Program { functions, main, .. } = checked.program();
        functions.iter().filter(|_| main.is_none()).map(|f| Address::named(&f.name)).collect()
    }

    /// A fragment starts in its first function, with a value in each cell.
    fn prepare(
        &self,
        state: &mut State,
        code: &Listing<Am0>,
        value: &mut dyn FnMut() -> i64,
    ) -> bool {
        let is_fragment = code.equations().contains(translate::rule::FRAGMENT);
        let cells = code.instructions().iter().filter_map(|it| match it {
            Instruction::Load(n) | Instruction::Store(n) if is_fragment => Some(*n),
            _ => None,
        });
        (1..=cells.max().unwrap_or(0)).for_each(|n| state.hs.set(n, value().into()));
        state.bz = code.first();
        is_fragment
    }
}

impl Listed for H0 {
    type Fragments = Self;
    const PAPER: &'static str = include_str!("paper.txt");
    const HAS_TREE_ADDRESSES: bool = true;
    const ALIASES: &'static [&'static str] = &["hs"];
    const CONVERSIONS: &'static [Conversion] = convert::BOTH;

    fn fragments(&self) -> Option<Self> {
        Some(*self)
    }

    fn prove(&self, checked: &Checked, run: Run, proof: &mut Proof) -> Option<Report> {
        Some(eval::eval(checked.program(), self.division, run, proof))
    }
}
