//! A task, and the grade of an answer to it.

use crate::base::{Code, InstructionSet, Listing, Refusal, Source, Value, linearise};
use crate::lang::c0::{self, C0, Fragments};
use crate::lang::{Compiler, c, fun::Fun, pl0};
use crate::machine::{Configuration, Machine, am0};

crate::base::named! {
    /// How good an answer is.
    Verdict {
        /// The lecture's answer.
        Right = "right",
        /// Other code, on which no tested input differs.
        Equivalent = "equivalent",
        /// It has a mistake.
        Wrong = "wrong",
        /// It is not of a form that can be judged.
        Unreadable = "unreadable",
    }
}

crate::base::named! {
    /// The form of an answer.
    Answer {
        /// Code, linear or with abstract addresses.
        Listing = "listing",
        /// Tuples, or a table with a header.
        Trace = "trace",
        /// C0, for an AM0 listing.
        Program = "program",
    }
}

/// A verdict with its reasons.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Grade {
    /// The verdict.
    pub verdict: Verdict,
    /// One sentence or more, one finding a line.
    pub explanation: String,
    /// The answer's lines that have a mistake, counted from 1.
    pub lines: Vec<usize>,
}

impl Grade {
    /// An answer that cannot be judged, and why.
    pub fn unreadable(why: impl Into<String>) -> Self {
        Self::new(Verdict::Unreadable, why)
    }

    pub(super) fn new(verdict: Verdict, explanation: impl Into<String>) -> Self {
        Self { verdict, explanation: explanation.into(), lines: Vec::new() }
    }

    pub(super) fn refused(refusal: &Refusal, answer: &Source) -> Self {
        let (line, column) = answer.position(refusal.span);
        Self {
            lines: vec![line],
            ..Self::unreadable(format!("line {line}, column {column}: {refusal}"))
        }
    }
}

type State<C> = <<C as Compiler>::Machine as Machine>::State;

/// What grading needs to know of a compiler.
pub trait Graded: Compiler {
    /// The editions whose labels have different names.
    #[doc(hidden)]
    fn editions(&self) -> Vec<(&'static str, Self)> {
        Vec::new()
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
impl Graded for c::C {}

impl Graded for C0 {
    fn editions(&self) -> Vec<(&'static str, Self)> {
        c0::Edition::ALL
            .iter()
            .map(|&edition| (edition.name(), Self { edition, ..*self }))
            .collect()
    }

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
    fn editions(&self) -> Vec<(&'static str, Self)> {
        self.options
            .editions()
            .into_iter()
            .map(|(name, options)| (name, Self { options, ..self.clone() }))
            .collect()
    }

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

/// A program to translate or trace, or a listing to linearise, trace or decompile.
#[non_exhaustive]
pub struct Task<C: Graded> {
    /// The input of a trace. It is also the first that code is tested on.
    pub input: Vec<Value>,
    /// The first state of a trace, if it is not the machine's own.
    pub from: Option<Configuration<C::Machine>>,
    /// The number of steps that a trace must show, if it need not go to the end.
    pub steps: Option<usize>,
    pub(super) compiler: C,
    pub(super) source: Source,
    pub(super) program: Option<C::Checked>,
    pub(super) code: Code<C::Machine>,
    pub(super) listing: Listing<C::Machine>,
    pub(super) machine: C::Machine,
    pub(super) literals: Vec<i64>,
}

impl<C: Graded> Task<C> {
    /// A source program, whose code is to be numbered from `first` or from the machine's start.
    pub fn of_program(compiler: C, source: &Source, first: Option<usize>) -> Result<Self, Refusal> {
        let program = compiler.read(source)?;
        let code = compiler.translate(&program);
        Self::new(compiler, source, Some(program), code, first.unwrap_or(C::Machine::FIRST))
    }

    /// A listing, numbered or with abstract addresses.
    pub fn of_listing(compiler: C, source: &Source, first: Option<usize>) -> Result<Self, Refusal> {
        let (code, own) = compiler.machine().read_code(source)?;
        Self::new(compiler, source, None, code, first.unwrap_or(own))
    }

    fn new(
        compiler: C,
        source: &Source,
        program: Option<C::Checked>,
        code: Code<C::Machine>,
        first: usize,
    ) -> Result<Self, Refusal> {
        let listing = linearise(&code, first)?;
        let machine = compiler.machine().for_listing(&listing);
        Ok(Self {
            literals: super::code::literals(&listing),
            input: Vec::new(),
            from: None,
            steps: None,
            compiler,
            source: source.clone(),
            program,
            code,
            listing,
            machine,
        })
    }

    /// The machine, as the task's code needs it.
    pub fn machine(&self) -> &C::Machine {
        &self.machine
    }

    /// Judges an answer. If its form is not given, it is told from the text.
    pub fn grade(&self, answer: &Source, form: Option<Answer>) -> Grade {
        let is_program = || {
            answer.text().contains(['=', '{'])
                || answer.text().contains("printf")
                || answer.text().contains("scanf")
        };
        let form = form.unwrap_or_else(|| match self.machine.read_code(answer) {
            Ok(_) => Answer::Listing,
            _ if super::table::rows::<C::Machine>(answer).is_ok() => Answer::Trace,
            _ if answer
                .text()
                .lines()
                .any(|line| line.to_uppercase().contains(C::Machine::COLUMNS[0])) =>
            {
                Answer::Trace
            }
            _ if self.program.is_none() && is_program() => Answer::Program,
            _ => Answer::Listing,
        });
        if let Err(refusal) = answer.readable() {
            return Grade::refused(&refusal, answer);
        }
        let code = match form {
            Answer::Trace => return self.grade_trace(answer),
            Answer::Listing => self.machine.read_code(answer),
            Answer::Program => match self
                .compiler
                .compile_answer(answer, &self.listing)
                .filter(|_| self.program.is_none())
            {
                Some(code) => code.map(|code| (code, self.listing.first())),
                None => return Grade::unreadable("a program is an answer only to an AM0 listing"),
            },
        };
        let graded = code.and_then(|(code, first)| self.grade_code(answer, &code, first, form));
        graded.unwrap_or_else(|refusal| Grade::refused(&refusal, answer))
    }
}

impl<C: Graded> std::fmt::Debug for Task<C> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Task").field("source", &self.source.name()).finish_non_exhaustive()
    }
}
