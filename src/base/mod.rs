//! What every language and machine shares: integers, addresses, code, runs and source text.

mod address;
mod code;
mod dice;
mod fence;
mod input;
mod int;
pub mod limits;
mod linearise;
mod name;
mod names;
mod nesting;
mod options;
mod outcome;
mod printf;
mod proof;
mod quoting;
mod refusal;
mod rule;
mod run;
mod scanf;
mod settings;
mod sort;
mod source;
pub(crate) mod stack;
mod templates;
pub(crate) mod token;
mod variants;

pub use address::Address;
pub use code::{Call, Code, InstructionSet, Part, Target};
pub use dice::seeded_bytes;
pub use input::{Value, read_text, read_values};
pub use int::{BadValue, Division, Int};
pub use limits::Limits;
pub use linearise::{LINEARISATION_RULES, Listing, linearise};
pub use name::Name;
pub use options::Strategy;
pub use outcome::{Fault, Limit, Outcome, Report, Stop};
pub use printf::PrintfFormat;
pub use proof::Judgement;
pub use refusal::Refusal;
pub use rule::{Rule, RuleSet};
pub use run::{Console, Run};
pub use scanf::ScanfFormat;
pub use settings::{BadOption, Options};
pub use source::{Node, Source, Span};

pub(crate) use code::{Parts, code, each, label};
pub(crate) use dice::Dice;
pub(crate) use input::{
    EMPTY, is_empty_sign, joined, numbers_in, read_input, tape, text_of, written,
};
pub(crate) use names::Names;
pub(crate) use nesting::{Nesting, too_deep};
pub(crate) use options::{editions, named, reasons, spellings};
pub(crate) use outcome::Breach;
pub(crate) use printf::Printed;
pub(crate) use proof::{Proof, Witness, locations, mapping, subscripted};
pub(crate) use quoting::{quote, quote_bytes, string_cells, unquote, unquote_bytes};
pub(crate) use rule::{RuleEntry, rules};
pub(crate) use run::{ONE_STEP, no_value_yet};
pub(crate) use settings::{Setting, Settings, quoted};
pub(crate) use sort::{sort_by, sort_by_key};
pub(crate) use source::{abridged, counted, straight_quotes};
pub(crate) use stack::{descend, grow};
pub(crate) use templates::{Draft, Templates};
pub(crate) use token::Tokens;
pub(crate) use variants::{Edit, variants};

/// An evaluator's result. The box keeps it two words, which go in and out of functions quickly.
pub(crate) type Evaluated<T> = Result<T, Box<Stop>>;

/// The value of `first op1 x1 op2 x2 …`, grouped from the left, for the evaluator `it`.
///
/// `operand` is called from one place only, so that the optimiser puts it there.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn from_the_left<E, O: Copy, X, T>(
    it: &mut E,
    (first, mut rest): (&X, &[(O, X)]),
    operand: impl Fn(&mut E, &X) -> Evaluated<T>,
    operation: impl Fn(&mut E, T, O, (T, &X)) -> Evaluated<T>,
) -> Evaluated<T> {
    let (mut next, mut left) = (first, None);
    loop {
        let mut value = operand(it, next)?;
        // Unlike a move, `take` leaves nothing that might have to be dropped.
        if let Some((left, operator)) = left.take() {
            value = operation(it, left, operator, (value, next))?;
        }
        let Some((operator, x)) = rest.split_off_first() else { return Ok(value) };
        (left, next) = (Some((value, *operator)), x);
    }
}

/// `stack.push(make())`. The value is built in place, which saves a machine a third of its time.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn push_with<T>(stack: &mut Vec<T>, make: impl FnOnce() -> T) {
    #[cold]
    fn reallocating<T>(stack: &mut Vec<T>, value: T) {
        stack.push(value);
    }
    if stack.len() < stack.capacity() { stack.push(make()) } else { reallocating(stack, make()) }
}

pub(crate) type Map<K, V> = foldhash::HashMap<K, V>;
pub(crate) type Set<K> = foldhash::HashSet<K>;
