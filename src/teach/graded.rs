//! What grading needs to know of a compiler.

use crate::base::{Code, Limits, Listing, Outcome, Refusal, Run, Source, Value};
use crate::lang::c0::{C0, Fragments};
use crate::lang::{Compiler, Language, c, fun::Fun, pl0};
use crate::machine::{Machine, am0};

type State<C> = <<C as Compiler>::Machine as Machine>::State;

/// What grading needs to know of a compiler.
pub trait Graded: Compiler {
    /// Whether the courses ask for a program that has a given code.
    #[doc(hidden)]
    const DECOMPILES: bool = false;

    /// Whether the language says what a program does on this input.
    #[doc(hidden)]
    fn defines(&self, _program: &Self::Checked, _input: &[Value]) -> bool {
        true
    }

    /// Makes a first state fit a piece of a program, whose variables have values already, and says
    /// whether it did. `value` gives random numbers.
    #[doc(hidden)]
    fn prepare(
        &self,
        _state: &mut State<Self>,
        _code: &Listing<Self::Machine>,
        _value: &mut dyn FnMut() -> i64,
    ) -> bool {
        false
    }

    /// The code of a source program that is the answer to `task`, where the courses set that.
    #[doc(hidden)]
    fn compile_answer(
        &self,
        _answer: &Source,
        _task: &Listing<Self::Machine>,
    ) -> Option<Result<Code<Self::Machine>, Refusal>> {
        None
    }
}

impl Graded for Fun {}
impl Graded for pl0::Pl0 {}

impl Graded for c::C {
    fn defines(&self, program: &c::Checked, input: &[Value]) -> bool {
        let run = Run::new(input.to_vec()).with_limits(Limits::default().with_steps(100_000));
        !matches!(self.eval(program, run).outcome, Outcome::Stuck(_))
    }
}

impl Graded for C0 {
    const DECOMPILES: bool = true;

    /// A listing that starts late, or leaves a value, is a piece of a program.
    fn prepare(
        &self,
        state: &mut am0::State,
        code: &Listing<am0::Am0>,
        value: &mut dyn FnMut() -> i64,
    ) -> bool {
        let is_piece = code.first() != 1 || super::decompile::is_expression(code);
        is_piece && Fragments::default().prepare(state, code, value)
    }

    fn compile_answer(
        &self,
        answer: &Source,
        task: &Listing<am0::Am0>,
    ) -> Option<Result<Code<am0::Am0>, Refusal>> {
        if answer.text().contains("main") {
            return Some(self.read(answer).map(|program| self.translate(&program)));
        }
        let fragments =
            Fragments { options: *self, tab: super::decompile::table(task), address: None };
        fragments.compile_answer(answer, task)
    }
}

impl Graded for Fragments {
    const DECOMPILES: bool = true;

    fn prepare(
        &self,
        state: &mut am0::State,
        code: &Listing<am0::Am0>,
        value: &mut dyn FnMut() -> i64,
    ) -> bool {
        state.bz = code.first();
        super::decompile::cells(code).into_iter().for_each(|n| state.hs.set(n, value().into()));
        true
    }

    fn compile_answer(
        &self,
        answer: &Source,
        _: &Listing<am0::Am0>,
    ) -> Option<Result<Code<am0::Am0>, Refusal>> {
        Some(self.read(answer).map(|piece| self.translate(&piece)))
    }
}
