//! An expression or some statements under a given symbol table, as exercises set them.

use super::ast::Piece;
use super::check::{Checker, Kind};
use super::table::{Entry, Tab};
use super::{C0, parse, translate};
use crate::base::{
    Address, Call, Code, Listing, Refusal, Report, Rule, Settings, Source, Span, Tokens,
};
use crate::lang::Compiler;
use crate::lang::configure::Configurable;
use crate::machine::am0::{Am0, State};

/// The compiler for pieces of C0.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Fragments {
    /// The edition and the other options.
    pub options: C0,
    /// The symbol table.
    pub tab: Tab,
    /// The address of a single statement or of a sequence. Without one, statements are translated
    /// as a sequence at address 1, like those of a program.
    pub address: Option<Address>,
}

/// A piece of C0 whose names are all in its symbol table.
#[derive(Clone, Debug)]
pub struct Fragment {
    piece: Piece,
    tab: Tab,
}

impl crate::Sealed for Fragments {}

impl Configurable for Fragments {
    fn settings(&mut self) -> Settings<'_> {
        let own: Settings = vec![("symbols", &mut self.tab), ("address", &mut self.address)];
        self.options.settings().into_iter().chain(own).collect()
    }
}

impl Compiler for Fragments {
    type Machine = Am0;
    type Checked = Fragment;

    const RULES: &'static [Rule] = C0::RULES;

    fn machine(&self) -> Am0 {
        self.options.machine()
    }

    fn read(&self, source: &Source) -> Result<Fragment, Refusal> {
        let piece = parse::piece(source)?;
        let declared = self.tab.entries().iter().map(|(id, entry)| match entry {
            Entry::Var(_) => (id, Kind::Variable),
            Entry::Const(_) => (id, Kind::Constant),
        });
        Checker { options: self.options, declared: declared.collect() }.piece(&piece)?;
        Ok(Fragment { piece, tab: self.tab.clone() })
    }

    fn translate(&self, Fragment { piece, tab }: &Fragment) -> Code<Am0> {
        let edition = self.options.edition;
        match (piece, &self.address) {
            (Piece::Expression(exp), _) => translate::simpleexptrans(exp, tab),
            (Piece::Condition(exp), _) => translate::boolexptrans(exp, tab),
            (Piece::Statements(statseq), Some(a)) => match &statseq[..] {
                [stat] => translate::sttrans(stat, tab, a, edition),
                _ => translate::stseqtrans(statseq, tab, a, edition),
            },
            (Piece::Statements(statseq), None) => {
                translate::stseqtrans(statseq, tab, &Address::root(1), edition)
            }
        }
    }

    fn observe(&self, it: &Fragment, listing: &Listing<Am0>, state: &State, report: &mut Report) {
        super::observe(it.tab.variables(), listing, state, report);
    }
}

impl crate::lang::Shown<Fragment> for Fragments {
    fn tokens<'s>(&self, source: &'s Source) -> Result<Tokens<'s>, Refusal> {
        parse::tokens(source)
    }

    fn show_call(&self, _: &Fragment, call: &Call, text: &dyn Fn(Span) -> String) -> String {
        crate::lang::show_call(call, text, Some("tab"))
    }
}
