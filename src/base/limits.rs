//! The bounds that keep every input from hanging keller or exhausting memory.
//!
//! A later release may raise them.

/// The size of a source file, in bytes.
pub const SOURCE_BYTES: usize = 16 << 20;
/// The number of tokens in a source file.
pub const TOKENS: usize = 4_000_000;
/// How deep statements, parentheses and the like may nest.
pub const NESTING: usize = 500;
/// The decimal digits of a literal or an input value: the most that 2^20 bits need.
pub const DIGITS: usize = 315_653;
/// The lines of a printed listing with numbers.
pub const LISTING_LINES: usize = 8_000_000;
/// The rows of a trace.
pub const TRACE_ROWS: usize = 100_000;
/// The bytes of a run's output, a trace, a derivation or a listing with abstract addresses.
pub const TEXT_BYTES: usize = 64 << 20;
/// The judgements of a derivation tree.
pub const JUDGEMENTS: usize = 10_000;
/// The bytes of their phrases, values and states.
pub(crate) const JUDGEMENT_BYTES: usize = 16 << 20;
/// The reads of a C program, one after another, that take no input.
pub const IDLE_READS: usize = 10_000;

/// The bounds on one run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Instructions executed by a machine, or rules applied by an evaluator.
    pub steps: u64,
    /// A computed integer's magnitude must be below 2 to this power.
    pub integer_bits: u64,
    /// The cells of each stack or store, but for the CMa's, whose size is an option of the machine.
    pub cells: usize,
    /// Calls that have not returned yet.
    pub call_depth: usize,
}

impl Limits {
    /// The same limits with another number of steps.
    #[must_use]
    pub const fn with_steps(mut self, steps: u64) -> Self {
        self.steps = steps;
        self
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self { steps: 1_000_000_000, integer_bits: 1 << 20, cells: 1 << 24, call_depth: 1 << 20 }
    }
}
