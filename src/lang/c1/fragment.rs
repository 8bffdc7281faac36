//! An expression or some statements under a given symbol table, as exercises set them.

use super::ast::Piece;
use super::check::{Checker, Kind};
use super::table::{Entry, Tab};
use super::{C1, parse, translate};
use crate::base::{
    Address, Call, Code, Int, Listing, Part, Refusal, Rule, Settings, Source, Span, Tokens,
};
use crate::lang::{Compiler, Shown, Taught, configure::Configurable};
use crate::machine::am1::{Am1, Base, Instruction, State};

/// The compiler for pieces of C1. Their calls stay open, since the functions' code is not given.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Fragments {
    /// The options of the language.
    pub options: C1,
    /// The symbol table.
    pub tab: Tab,
    /// The address of a single statement or of a sequence. Without one, statements are translated
    /// as a sequence at address 1, like the body of the first function.
    pub address: Option<Address>,
    /// The number of the first statement within the sequence at that address.
    pub statement: Option<usize>,
}

/// A piece of C1 whose names are all in its symbol table.
#[derive(Clone, Debug)]
pub struct Fragment(Piece, Tab);

impl crate::Sealed for Fragments {}

impl Configurable for Fragments {
    fn settings(&mut self) -> Settings<'_> {
        let Self { options, tab, address, statement } = self;
        let mut all = options.settings();
        all.extend::<Settings>(vec![
            ("symbols", tab),
            ("address", address),
            ("statement", statement),
        ]);
        all
    }
}

impl Compiler for Fragments {
    type Machine = Am1;
    type Checked = Fragment;

    const RULES: &'static [Rule] = C1::RULES;

    fn machine(&self) -> Am1 {
        Am1 { fragments: true, ..self.options.machine() }
    }

    fn read(&self, source: &Source) -> Result<Fragment, Refusal> {
        let (piece, kind) = (parse::piece(source)?, |entry: &Entry| match entry {
            Entry::Var(..) => Kind::Variable,
            Entry::VarRef(_) => Kind::Pointer,
            Entry::Proc(_) => Kind::Function(None),
            Entry::Const(_) => Kind::Constant,
        });
        let locals = self.tab.entries().map(|(id, entry)| (id.as_str(), kind(entry))).collect();
        Checker { options: self.options, locals, ..Checker::default() }.piece(&piece)?;
        Ok(Fragment(piece, self.tab.clone()))
    }

    fn translate(&self, Fragment(piece, tab): &Fragment) -> Code<Am1> {
        let mut code = match (piece, &self.address, self.statement) {
            (Piece::Expression(exp), ..) => translate::simpleexptrans(exp, tab),
            (Piece::Condition(exp), ..) => translate::boolexptrans(exp, tab),
            (Piece::Statements(all), Some(a), None) if all.len() == 1 => {
                translate::sttrans(&all[0], tab, a)
            }
            (Piece::Statements(all), a, first) => translate::stseqtrans(
                all,
                first.unwrap_or(1),
                tab,
                &a.clone().unwrap_or(Address::root(1)),
            ),
        };
        code.rewrite(|_, parts| {
            if let Some(Part::Instruction(it)) = parts.last_mut()
                && let Instruction::Call(e) = it
                && let Some(i) = e.as_number()
            {
                *it = Instruction::CallOpen(i);
            }
        });
        code
    }
}

impl Shown<Fragment> for Fragments {
    fn tokens<'s>(&self, source: &'s Source) -> Result<Tokens<'s>, Refusal> {
        self.options.tokens(source)
    }

    fn show_call(&self, _: &Fragment, call: &Call, text: &dyn Fn(Span) -> String) -> String {
        crate::lang::show_call(call, text, Some("tab"))
    }
}

impl Taught for Fragments {
    /// LK gets the globals, a cell for each pointer to point to, and the frame that the table describes.
    fn prepare(
        &self,
        state: &mut State,
        code: &Listing<Am1>,
        value: &mut dyn FnMut() -> i64,
    ) -> bool {
        // Code that uses a cell beyond this is stuck, and so cannot be tested.
        const FARTHEST: i32 = 1 << 12;
        let (mut globals, mut lowest, mut highest, mut pointers) = (0, -1, 0, Vec::new());
        for (_, entry) in self.tab.entries() {
            match *entry {
                Entry::Var(Base::Global, o) => globals = o.clamp(globals, FARTHEST),
                Entry::Var(Base::Lokal, o) | Entry::VarRef(o) => {
                    (lowest, highest) = (o.clamp(-FARTHEST, lowest), o.clamp(highest, FARTHEST));
                }
                _ => {}
            }
            if let Entry::VarRef(o) = *entry
                && (-FARTHEST..=FARTHEST).contains(&o)
            {
                pointers.push(o);
            }
        }
        let outside = globals + pointers.len() as i32;
        let r = outside - lowest + 1;
        state.lk = (0..r + highest).map(|_| Int::from(value())).collect();
        for (o, own) in pointers.into_iter().zip(globals + 1..) {
            // Now and then two names stand for one cell.
            let cell =
                if value() % 4 == 3 { 1 + value().rem_euclid(outside.into()) } else { own.into() };
            state.lk[(r + o - 1) as usize] = cell.into();
        }
        (state.bz, state.r#ref) = (code.first(), r as usize);
        true
    }
}
