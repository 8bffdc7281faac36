//! The CMa, the target of the C subset (`spec/cma.md`).

mod conduct;
mod fast;
mod instruction;
mod io;
mod parse;
mod step;
mod store;

pub use instruction::{Instruction, Operator};
pub use store::Store;

use super::details::{Details, Read};
use super::{Fetched, Linear, Machine, Stepped, drive::alternate, state::marked};
use crate::base::{Code, EMPTY, Listing, Refusal, Rule, Run, Source, Stop, quote, tape};
use crate::base::{Int, Value, numbers_in, quote_bytes, text_of};

/// The machine and its options.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cma {
    /// What `mark` does, for a listing that has no `call` to tell.
    pub edition: Edition,
    /// The number of cells, up to [`LARGEST_STORE`](Self::LARGEST_STORE).
    pub store: usize,
    /// Whether the listing can tell one white space from another, so that a state must show it.
    sees_characters: bool,
}

impl Cma {
    /// The largest size of the store, and the default.
    pub const LARGEST_STORE: usize = 1 << 24;

    pub(crate) fn new(edition: Edition, store: usize) -> Self {
        Self { edition, store, sees_characters: false }
    }

    /// The input: text in quotes, and then a tape. Either may be missing.
    fn input(&self, run: &Run) -> String {
        let text = || run.inp.iter().take_while(|value| matches!(value, Value::Byte(_)));
        let (bytes, values) = (text_of(text()), run.inp.iter().skip(text().count()));
        let start = match numbers_in(&bytes).filter(|_| !self.sees_characters || bytes.is_empty()) {
            Some(numbers) => Vec::from_iter(numbers.iter().map(Int::to_string)),
            None => vec![quote_bytes(&bytes)],
        };
        tape(start.into_iter().chain(values.map(Value::to_string)))
    }
}

impl Default for Cma {
    fn default() -> Self {
        Self::new(Edition::default(), Self::LARGEST_STORE)
    }
}

crate::base::editions! {
    /// A published calling convention.
    Edition {
        /// The sheet of translation functions after R. Wilhelm and H. Seidl.
        Classic = "classic",
        /// TU München's later slides, and its simulator VAM.
        Vam = "vam",
        /// Wilhelm and Seidl's book *Compiler Design: Virtual Machines* (2010), in part reconstructed.
        Book = "book",
    }
}

/// The registers and the store; the tapes are in the [`Run`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct State {
    /// The position of the next instruction.
    pub pc: usize,
    /// The top of the stack.
    pub sp: i64,
    /// The present frame.
    pub fp: i64,
    /// The highest cell that the present call may use.
    pub ep: i64,
    /// The lowest cell of the heap.
    pub np: i64,
    /// The store.
    pub s: Store,
}

impl State {
    fn cells(&self, from: i64) -> impl Iterator<Item = i32> {
        (from..).map_while(|address| self.s.get(address).ok())
    }
}

impl crate::Sealed for Cma {}

impl Machine for Cma {
    type State = State;

    const NAME: &'static str = "CMa";
    const EXTENSION: &'static str = "cma";
    const RULES: &'static [Rule] = step::rule::ALL;
    const COLUMNS: &'static [&'static str] =
        &["PC", "SP", "FP", "EP", "NP", "stack", "heap", "Inp", "Out"];

    fn read_code(&self, source: &Source) -> Result<(Code<Self>, usize), Refusal> {
        parse::code(source)
    }

    fn for_listing(&self, listing: &Listing<Self>) -> Self {
        use Instruction::*;
        let has = |is: fn(&Linear<Self>) -> bool| listing.instructions().iter().any(is);
        let edition = if has(|it| matches!(it, Call(Some(_)))) {
            Edition::Classic
        } else if has(|it| {
            matches!(it, ReturnBy(_) | SlideMany(..) | LoadrMany(..) | StorerMany(..))
        }) {
            Edition::Book
        } else if has(|it| matches!(it, Call(None))) {
            Edition::Vam
        } else {
            self.edition
        };
        Self { edition, sees_characters: has(|it| matches!(it, ScanBy(_))), ..*self }
    }

    fn start(&self, _: &mut Run) -> State {
        let size = self.store.min(Self::LARGEST_STORE);
        State { pc: 0, sp: -1, fp: 0, ep: 0, np: size as i64, s: Store::new(size) }
    }

    fn counter(state: &State) -> usize {
        state.pc
    }

    #[inline]
    fn fetch<'l>(&self, listing: &'l Listing<Self>, state: &State) -> Fetched<'l, Self> {
        match super::instruction_at(listing, state.pc) {
            Ok(Some(Instruction::Halt)) => Ok(None),
            Err(_) if state.pc == listing.first() + listing.instructions().len() => Ok(None),
            fetched => fetched,
        }
    }

    #[inline]
    fn step(&self, instruction: &Linear<Self>, state: &mut State, run: &mut Run) -> Stepped {
        step::step(self, instruction, state, run)
    }

    fn resume(&self, listing: &Listing<Self>, m: &mut State, run: &mut Run) -> Result<(), Stop> {
        alternate(self, listing, m, run, |m, steps| fast::stride(self, listing, m, steps))
    }

    fn cells(&self, m: &State, run: &Run) -> Vec<String> {
        // EP, FP and PC are saved in the cells up to FP.
        let saved = |at: i64| m.s.get(at).ok().filter(|_| at <= m.sp).map(i64::from);
        let caller = |fp: &i64| saved(fp - 1).filter(|caller| caller < fp);
        let frames = std::iter::successors(Some(m.fp), caller)
            .take_while(|fp| *fp >= 2)
            .map(|fp| fp as usize - 2);
        let stack = marked(&self.final_stack(m).unwrap_or_default(), frames, ["EP", "FP", "PC"]);
        let out = if run.out.is_empty() { EMPTY.into() } else { quote(&run.out) };
        let registers = [m.pc as i64, m.sp, m.fp, m.ep, m.np].map(|register| register.to_string());
        registers.into_iter().chain([stack, tape(m.cells(m.np)), self.input(run), out]).collect()
    }
}

impl Details<State> for Cma {
    const TAKES_TEXT: bool = true;

    fn read_cells(&self, cells: &[&str]) -> Read<State> {
        parse::state(self, cells)
    }

    fn final_stack(&self, state: &State) -> Option<Vec<i32>> {
        Some(state.cells(0).take((state.sp + 1) as usize).collect())
    }
}
