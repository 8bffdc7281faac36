//! C0 and its translation to AM0 (`spec/c0.md`, `spec/c0-translation.md`).

pub mod ast;
mod check;
pub(crate) mod decompile;
mod eval;
mod exercise;
mod fragment;
mod generate;
mod hints;
mod mutants;
mod parse;
mod print;
mod shrink;
mod table;
mod teaching;
mod translate;
mod walk;

pub use check::Checked;
pub use fragment::{Fragment, Fragments};
pub use table::Tab;

pub use super::table::BadTable;
use super::varied::{Dialect, Style};
use super::{Case, Compiler, Language, Profile};
use crate::base::{
    Call, Code, Dice, Division, Fault, Listing, Name, Outcome, Refusal, Report, Rule, Run,
    Settings, Source, Span, Tokens, no_value_yet, variants,
};
use crate::lang::configure::Configurable;
use crate::machine::am0::{Am0, Instruction, State};
use ast::Program;
use translate::rule;

/// The language and its options.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct C0 {
    /// Whose addresses and notation to use.
    pub edition: Edition,
    /// Whether to refuse the syntax that the edition lacks.
    pub strict: bool,
    /// How `/` and `%` round, in the evaluator and on the machine.
    pub division: Division,
}

crate::base::editions! {
    /// A published variant of C0. All give the same linear code.
    Edition {
        /// J. Voigtländer, *Informatik II für Verkehrsingenieure*, TU Dresden 2007.
        Dresden2007 = "dresden-2007",
        /// J. Voigtländer, *Algorithmisches Denken und imperative Programmierung*, Bonn 2012/13.
        Bonn2012 = "bonn-2012",
        /// The notes of *Programmierung*, H. Vogler's chair, TU Dresden.
        Vogler = "vogler",
    }
}

impl crate::Sealed for C0 {}

impl Configurable for C0 {
    fn settings(&mut self) -> Settings<'_> {
        vec![
            ("edition", &mut self.edition),
            ("division", &mut self.division),
            ("strict", &mut self.strict),
        ]
    }
}

impl Compiler for C0 {
    type Machine = Am0;
    type Checked = Checked;

    const RULES: &'static [Rule] = rule::ALL;

    fn machine(&self) -> Am0 {
        Am0 { division: self.division }
    }

    fn read(&self, source: &Source) -> Result<Checked, Refusal> {
        self.check(self.parse(source)?)
    }

    fn translate(&self, checked: &Checked) -> Code<Am0> {
        translate::trans(checked.program(), self.edition)
    }

    fn observe(&self, it: &Checked, listing: &Listing<Am0>, state: &State, report: &mut Report) {
        let variables = it.program().block.variables().iter().map(|id| &id.it);
        observe(variables.zip(1..), listing, state, report);
    }
}

impl crate::lang::Shown<Checked> for C0 {
    fn tokens<'s>(&self, source: &'s Source) -> Result<Tokens<'s>, Refusal> {
        parse::tokens(source)
    }

    fn show_call(&self, checked: &Checked, call: &Call, text: &dyn Fn(Span) -> String) -> String {
        let block = &checked.program().block;
        match call.rule {
            rule::TRANS | rule::BLOCK => super::show_call(call, text, None),
            rule::UPDATE => {
                let update = if self.edition == Edition::Bonn2012 { "mksymtab" } else { "update" };
                let constants = block.constants.as_ref().map(|declaration| declaration.span);
                let variables = block.variables.as_ref().map(|declaration| declaration.span);
                let both = constants.into_iter().chain(variables).reduce(Span::to);
                let declarations = text(both.unwrap_or_default());
                format!("stseqtrans({}, {update}({declarations}), 1)", text(call.span))
            }
            _ => super::show_call(call, text, Some("tab1")),
        }
    }

    fn show_table(&self, checked: &Checked, call: &Call) -> Option<String> {
        let block = &checked.program().block;
        let tab = || translate::update(block.constants(), block.variables());
        (call.rule == rule::UPDATE).then(|| format!("tab1 = {}", tab().show(self.edition)))
    }
}

impl Language for C0 {
    type Program = Program;

    const NAME: &'static str = "C0";
    const EXTENSION: &'static str = "c0";
    const EVALUATION_RULES: &'static [Rule] = eval::rule::ALL;
    const FEATURES: &'static [super::Feature] = generate::feature::ALL;

    fn parse(&self, source: &Source) -> Result<Program, Refusal> {
        parse::program(source)
    }

    fn check(&self, program: Program) -> Result<Checked, Refusal> {
        check::check(*self, program)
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
        style.rewrite(&parse::tokens, &Dialect::C, print::varied(program, style.parentheses))
    }

    fn generate(&self, bytes: &[u8], profile: &Profile) -> Case<Program> {
        generate::generate(self, Dice::new(bytes), profile)
    }

    fn shrink(program: &Program) -> impl Iterator<Item = Program> + use<> {
        variants(program, shrink::program)
    }
}

/// Reads the variables out of their cells, and names the one that is unset.
fn observe<'t>(
    variables: impl Iterator<Item = (&'t Name, usize)>,
    listing: &Listing<Am0>,
    state: &State,
    report: &mut Report,
) {
    let unset = match (report.outcome, listing.get(state.bz)) {
        (Outcome::Stuck(Fault::UnsetValue), Some(Instruction::Load(n) | Instruction::Write(n))) => {
            Some(*n)
        }
        _ => None,
    };
    for (id, n) in variables {
        report.variables.extend(state.hs.get(n).map(|value| (id.clone(), value.clone().into())));
        if unset == Some(n) {
            report.detail = Some(no_value_yet(id));
        }
    }
}
