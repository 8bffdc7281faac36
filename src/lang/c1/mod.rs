//! C1 and its translation to AM1 (`spec/c1.md`, `spec/c1-translation.md`).

pub mod ast;
mod check;
mod eval;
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
use super::{Case, Compiler, Language, Profile, configure::Configurable};
use crate::base::{
    Call, Code, Dice, Division, Int, Listing, Refusal, Report, Rule, Run, Settings, Source, Span,
    Tokens, variants,
};
use crate::machine::am1::{Am1, State};
use ast::Program;
use translate::rule;

/// The language and its options.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct C1 {
    /// There is only one.
    pub edition: Edition,
    /// Whether to refuse `scanf("%d", …)`.
    pub strict: bool,
    /// How `/` and `%` round, in the evaluator and on the machine.
    pub division: Division,
}

crate::base::editions! {
    /// A published variant of C1.
    Edition {
        /// *Programmierung*, H. Vogler's chair, TU Dresden.
        Vogler = "vogler",
    }
}

impl crate::Sealed for C1 {}

impl Configurable for C1 {
    fn settings(&mut self) -> Settings<'_> {
        let Self { edition, strict, division } = self;
        vec![("edition", edition), ("division", division), ("strict", strict)]
    }
}

impl Compiler for C1 {
    type Machine = Am1;
    type Checked = Checked;

    const RULES: &'static [Rule] = rule::ALL;

    fn machine(&self) -> Am1 {
        Am1 { division: self.division, fragments: false }
    }

    fn read(&self, source: &Source) -> Result<Checked, Refusal> {
        self.check(self.parse(source)?)
    }

    fn translate(&self, Checked(program): &Checked) -> Code<Am1> {
        translate::trans(program)
    }

    /// The variables are the globals, since `main`'s own are gone with its frame.
    fn observe(
        &self,
        Checked(program): &Checked,
        _: &Listing<Am1>,
        m: &State,
        report: &mut Report,
    ) {
        let values = m.lk.iter().cloned().chain(std::iter::repeat(Int::ZERO));
        let names = program.globals.variables.iter().map(|x| x.it.clone());
        report.variables = names.zip(values.map(Into::into)).collect();
    }
}

/// The index of the function that a call of the translation lies in.
fn function_at(program: &Program, call: &Call) -> usize {
    match call.address.as_ref().and_then(|a| a.as_number()) {
        Some(i) => i - 1,
        None => program
            .functions
            .partition_point(|f| f.span.start() <= call.span.start())
            .saturating_sub(1),
    }
}

impl crate::lang::Shown<Checked> for C1 {
    fn tokens<'s>(&self, source: &'s Source) -> Result<Tokens<'s>, Refusal> {
        parse::tokens(source)
    }

    fn show_call(
        &self,
        Checked(program): &Checked,
        call: &Call,
        text: &dyn Fn(Span) -> String,
    ) -> String {
        let name = crate::base::abridged(&program.functions[function_at(program, call)].name);
        super::show_call(
            call,
            text,
            Some(format!("tab_{name}")).filter(|_| call.rule != rule::TRANS).as_deref(),
        )
    }

    fn show_table(&self, Checked(program): &Checked, call: &Call) -> Option<String> {
        let at = (call.rule == rule::FUNCTION).then(|| function_at(program, call))?;
        let f = &program.functions[at];
        Some(format!(
            "tab_{} = {}",
            f.name,
            translate::tab_of(f, at + 1, &translate::globals(program))
        ))
    }
}

impl Language for C1 {
    type Program = Program;

    const NAME: &'static str = "C1";
    const EXTENSION: &'static str = "c1";
    const EVALUATION_RULES: &'static [Rule] = eval::rule::ALL;
    const FEATURES: &'static [super::Feature] = generate::feature::ALL;

    fn parse(&self, source: &Source) -> Result<Program, Refusal> {
        parse::program(source)
    }

    fn check(&self, program: Program) -> Result<Checked, Refusal> {
        check::check(*self, &program, true).map(|()| Checked(program))
    }

    fn syntax(Checked(program): &Checked) -> &Program {
        program
    }

    fn eval(&self, Checked(program): &Checked, run: Run) -> Report {
        eval::eval(program, self.division, run, ())
    }

    fn print(&self, program: &Program) -> String {
        print::program(program, "")
    }

    fn print_varied(&self, program: &Program, bytes: &[u8]) -> String {
        let (style, mut program) = (Style::new(bytes, self.strict), program.clone());
        program.each_statement(&mut |stat| {
            stat.expressions().into_iter().for_each(|exp| exp.regroup(style.parentheses));
        });
        style.rewrite(&parse::tokens, &Dialect::C, self.print(&program))
    }

    fn generate(&self, bytes: &[u8], profile: &Profile) -> Case<Program> {
        generate::generate(self, Dice::new(bytes), profile)
    }

    fn shrink(program: &Program) -> impl Iterator<Item = Program> + use<> {
        variants(program, shrink::program)
    }
}
