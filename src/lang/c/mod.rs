//! A subset of C and its translation to the CMa (`spec/c.md`, `spec/c-translation.md`).

pub mod ast;
mod check;
mod eval;
mod generate;
mod library;
mod macros;
mod mutants;
mod outside;
mod parse;
mod preprocess;
mod print;
mod shrink;
mod translate;
mod typed;
mod typedefs;
mod types;

pub use crate::machine::cma::Edition;
pub use check::Checked;

use super::varied::{Dialect, Style};
use super::{Case, Compiler, Language, Profile};
use crate::base::{
    Call, Code, Dice, Listing, Outcome, Refusal, Report, Rule, Run, Settings, Source, Span, Tokens,
    variants,
};
use crate::lang::configure::Configurable;
use crate::machine::Machine;
use crate::machine::cma::{Cma, State};
use ast::Program;
use outside::unsupported;
use translate::environment::upwards;
use translate::rule;

/// The language and its options.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct C {
    /// The calling convention.
    pub edition: Edition,
    /// Whether to refuse what the sheet has no scheme for.
    pub strict: bool,
    /// The size of the machine's store.
    pub store: usize,
}

impl Default for C {
    fn default() -> Self {
        Self { edition: Edition::default(), strict: false, store: Cma::LARGEST_STORE }
    }
}

impl C {
    /// How many globals a report shows. But for `classic`, main's result overwrites the last cell.
    fn shown(&self, checked: &Checked) -> usize {
        checked.unit.globals.len().saturating_sub(usize::from(self.edition != Edition::Classic))
    }
}

impl crate::Sealed for C {}

impl Configurable for C {
    fn settings(&mut self) -> Settings<'_> {
        vec![
            ("edition", &mut self.edition),
            ("store", &mut self.store),
            ("strict", &mut self.strict),
        ]
    }
}

impl Compiler for C {
    type Machine = Cma;
    type Checked = Checked;

    const RULES: &'static [Rule] = rule::ALL;

    fn machine(&self) -> Cma {
        Cma::new(self.edition, self.store)
    }

    fn for_listing(&self, listing: &Listing<Cma>) -> Self {
        Self { edition: self.machine().for_listing(listing).edition, ..*self }
    }

    fn read(&self, source: &Source) -> Result<Checked, Refusal> {
        self.check(self.parse(source)?)
    }

    fn translate(&self, checked: &Checked) -> Code<Cma> {
        translate::program(&checked.unit, self.edition)
    }

    fn observe(
        &self,
        checked: &Checked,
        listing: &Listing<Cma>,
        state: &State,
        report: &mut Report,
    ) {
        let (addresses, k) = upwards(&checked.unit.globals, 1);
        let cell =
            |address: i32| state.s.get(address.into()).ok().map(|value| i64::from(value).into());
        let globals = checked.unit.globals.iter().zip(addresses).take(self.shown(checked));
        let integers = globals.filter(|(global, _)| global.is_shown);
        report.variables = integers
            .filter_map(|(global, address)| Some((global.name.clone(), cell(address)?)))
            .collect();
        if report.outcome == Outcome::Halted {
            // Someone else's code may put the globals, and so the result, anywhere.
            report.result = state.last_top(listing).map(|value| i64::from(value).into());
            // `exit` halts with its callers' frames on the stack.
            if listing.origin(state.pc).is_none_or(|(rule, _)| rule != rule::LIBRARY) {
                report.leftover =
                    state.sp.abs_diff(if self.edition == Edition::Classic { k as i64 } else { 0 })
                        as usize;
            }
        }
    }
}

impl crate::lang::Shown<Checked> for C {
    const IS_UNCHECKED: bool = true;

    fn examine(&self, checked: &Checked, run: Run) -> Option<Report> {
        Some(self.eval(checked, run))
    }

    fn tokens<'s>(&self, source: &'s Source) -> Result<Tokens<'s>, Refusal> {
        tokens(source)
    }

    fn show_call(&self, _: &Checked, call: &Call, text: &dyn Fn(Span) -> String) -> String {
        match call.rule {
            rule::CHECK => "check 0 k B".into(),
            rule::PROGRAM => format!("code ({}) ∅", text(call.span)),
            rule => format!("{} ({}) ρ", rule.function(), text(call.span)),
        }
    }
}

impl Language for C {
    type Program = Program;

    const NAME: &'static str = "C";
    const EXTENSION: &'static str = "c";
    const EVALUATION_RULES: &'static [Rule] = eval::rule::ALL;
    const FEATURES: &'static [super::Feature] = generate::feature::ALL;

    fn parse(&self, source: &Source) -> Result<Program, Refusal> {
        let program = parse::program(source, true)?;
        let tokens = self.strict.then(|| super::lexer::c_tokens(source)).transpose()?;
        let mut tokens = tokens.iter().flat_map(|it| &it.tokens);
        if let Some((_, span)) = tokens.find(|(token, _)| token.word().starts_with('#')) {
            return Err(super::refuse::not_in_edition(*span, "the sheet's C", "a preprocessor"));
        }
        Ok(program)
    }

    fn check(&self, program: Program) -> Result<Checked, Refusal> {
        check::check(program, self.strict)
    }

    fn syntax(checked: &Checked) -> &Program {
        &checked.program
    }

    fn eval(&self, checked: &Checked, run: Run) -> Report {
        let choices = eval::Choices {
            last_argument_first: self.edition != Edition::Classic,
            store: self.store,
        };
        eval::eval(&checked.unit, choices, self.shown(checked), run)
    }

    fn print(&self, program: &Program) -> String {
        print::program(program)
    }

    /// Directives are kept like comments, and macros like names.
    fn format(&self, source: &Source) -> Result<String, Refusal> {
        let (meant, written) = (self.parse(source)?, parse::program(source, false));
        let text = written.and_then(|written| {
            super::layout::with_comments(&tokens, source, self.print(&written))
        });
        let same = text
            .ok()
            .filter(|text| self.parse(&Source::printed(text.clone())).is_ok_and(|it| it == meant));
        same.ok_or_else(|| {
            let feature = "a layout for macros or directives that cut across the syntax";
            unsupported(meant.items.span, feature)
        })
    }

    fn print_varied(&self, program: &Program, bytes: &[u8]) -> String {
        let style = Style::new(bytes, self.strict);
        style.rewrite(&tokens, &Dialect::C, print::varied(program, style.parentheses))
    }

    fn generate(&self, bytes: &[u8], profile: &Profile) -> Case<Program> {
        let allowed = if self.strict { generate::SHEET } else { super::Features::ALL };
        generate::generate(Dice::new(bytes), profile.features.intersection(allowed))
    }

    fn shrink(program: &Program) -> impl Iterator<Item = Program> + use<> {
        variants(program, shrink::program)
    }
}

impl super::Taught for C {
    fn defines(&self, program: &Checked, input: &[crate::base::Value]) -> bool {
        let limits = crate::base::Limits::default().with_steps(100_000);
        let report = self.eval(program, Run::new(input.to_vec()).with_limits(limits));
        !matches!(report.outcome, Outcome::Stuck(_))
    }
}

impl super::Listed for C {
    const HAS_INFERENCE_RULES: bool = false;
    type Fragments = Self;
    const PAPER: &'static str = include_str!("paper.txt");

    fn on_paper(&self) -> Self {
        Self { store: if self.store == Cma::LARGEST_STORE { 50 } else { self.store }, ..*self }
    }
}

/// The tokens as they are written, with no macro replaced.
fn tokens(source: &Source) -> Result<Tokens<'_>, Refusal> {
    preprocess::preprocess(source, false)
}
