//! C0 in the classroom: pieces of programs, programs as answers, and exercises.

use super::decompile::{self, cells, is_expression};
use super::{C0, Checked, Edition, Fragments, ast::Format, eval, exercise, translate::rule};
use crate::base::{Code, Listing, Part, Proof, Refusal, Report, Run, Source, Value};
use crate::lang::{Compiler, Decompiled, Kind, Listed, Taught};
use crate::machine::am0::{
    Am0,
    Instruction::{Lit, Mul},
    State,
};

impl Listed for C0 {
    type Fragments = Fragments;
    const PAPER: &'static str = include_str!("paper.txt");
    const HAS_TREE_ADDRESSES: bool = true;
    const PART_OF: Option<&'static str> = Some("c");

    fn fragments(&self) -> Option<Fragments> {
        Some(Fragments { options: *self, ..Fragments::default() })
    }

    fn spell_draft(&self, draft: &str) -> String {
        draft.replace("%i", if self.edition.scanf_format() == Format::D { "%d" } else { "%i" })
    }

    fn exercise(&self, kind: Kind, seed: u64) -> Option<(Checked, Vec<Value>)> {
        // About every other attempt gives a good program.
        (0..).find_map(|attempt| exercise::draw(self, seed, attempt * 4 + kind as u64))
    }

    fn prove(&self, checked: &Checked, run: Run, proof: &mut Proof) -> Option<Report> {
        Some(eval::eval(checked.program(), self.division, run, proof))
    }
}

impl Taught for C0 {
    const DECOMPILES: bool = true;

    /// A listing that starts late, or leaves a value, is a piece of a program.
    fn prepare(
        &self,
        state: &mut State,
        code: &Listing<Am0>,
        value: &mut dyn FnMut() -> i64,
    ) -> bool {
        (code.first() != 1 || is_expression(code))
            && Fragments::default().prepare(state, code, value)
    }

    /// Bonn's own parser reads `-1` as one number.
    fn respell(&self, code: &mut Code<Am0>) {
        code.rewrite(|call, parts| {
            let is_negated =
                call.rule == rule::SUM && matches!(parts.get(2), Some(Part::Instruction(Mul)));
            let (true, Some(Part::Code(term))) =
                (is_negated && self.edition == Edition::Bonn2012, parts.first_mut())
            else {
                return;
            };
            if !matches!(term.parts(), [Part::Code(first), ..] if first.call().rule == rule::NUMBER)
            {
                return;
            }
            let start = term.call().span.start();
            term.rewrite(|call, parts| match &mut parts[..] {
                [Part::Instruction(Lit(z))] if call.span.start() == start => *z = z.negated(),
                _ => {}
            });
            parts.drain(1..3);
        });
    }

    fn compile_answer(&self, answer: &Source, task: &Listing<Am0>) -> Result<Code<Am0>, Refusal> {
        if answer.text().contains("main") {
            return self.read(answer).map(|program| self.translate(&program));
        }
        let fragments =
            Fragments { options: *self, tab: decompile::table(task), ..Fragments::default() };
        fragments.compile_answer(answer, task)
    }

    fn decompile(
        &self,
        listing: &Listing<Am0>,
        fragment: bool,
    ) -> Option<Result<Decompiled, Refusal>> {
        let back = if fragment { decompile::decompile_fragment } else { decompile::decompile };
        Some(back(self, listing))
    }
}

impl Taught for Fragments {
    const DECOMPILES: bool = true;

    fn respell(&self, code: &mut Code<Am0>) {
        self.options.respell(code);
    }

    fn prepare(
        &self,
        state: &mut State,
        code: &Listing<Am0>,
        value: &mut dyn FnMut() -> i64,
    ) -> bool {
        state.bz = code.first();
        cells(code).into_iter().for_each(|n| state.hs.set(n, value().into()));
        true
    }
}
