//! The closed list of ways in which a run ends.

use std::fmt;

use super::{Name, RuleSet, Span, Value, reasons};

reasons! {
    /// Why no rule applies.
    Fault {
        DivisionByZero = "division-by-zero" "the divisor is 0",
        UnsetValue = "unset-value" "a value is used before it is set",
        InputExhausted = "input-exhausted" "the input has no value left",
        StackUnderflow = "stack-underflow" "the stack holds too few values",
        NotATruthValue = "not-a-truth-value" "the condition is not a truth value",
        BadJump = "bad-jump" "no instruction has the position jumped to",
        BrokenFrame = "broken-frame" "the frame does not have the form that the instruction needs",
        BadLevel = "bad-level" "the static links do not lead that many levels out",
        BadAddress = "bad-address" "the address is outside the store",
        StackOverflow = "stack-overflow" "the stack runs into the heap or out of the store",
        Overflow = "overflow" "a result or an input value does not fit an int, or the shift is not defined",
        NullPointer = "null-pointer" "a null pointer is used",
        DanglingPointer = "dangling-pointer" "the object that is pointed to no longer exists",
        OutOfBounds = "out-of-bounds" "a pointer leaves its object, or is related to one into another",
        DoubleFree = "double-free" "this block has been freed already",
        BadFree = "bad-free" "this pointer does not come from malloc or calloc",
        WrongType = "wrong-type" "a value has the wrong type",
        ReadOnly = "read-only" "a string literal is changed",
    }
}

reasons! {
    /// Which bound ended a run that could have gone on.
    Limit {
        Steps = "steps" "the step limit is reached; the program may never end",
        IntegerSize = "integer-size" "an integer grows beyond the size limit",
        Work = "work" "the work goes beyond what is allowed for one run",
        Memory = "memory" "the memory limit is reached",
        CallDepth = "call-depth" "calls are nested too deeply; the recursion may never end",
        OutputSize = "output-size" "the output grows beyond the size limit",
        TraceSize = "trace-size" "the trace grows beyond the size limit",
        Cancelled = "cancelled" "the console broke off the run",
        IdleReads = "idle-reads" "the program reads again and again, although the input has ended or does not fit the format",
        DerivationSize = "derivation-size" "the derivation tree grows beyond the size limit",
    }
}

/// What code has done to the stack that right code never does, although the machine allows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Breach {
    Unbalanced,
    PastEnter,
}

/// Why a run cannot take its next step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// No rule applies.
    Stuck(Fault),
    /// A bound is reached.
    Limit(Limit),
}

impl From<Fault> for Stop {
    #[inline]
    fn from(fault: Fault) -> Self {
        Self::Stuck(fault)
    }
}

impl From<Limit> for Stop {
    #[inline]
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Outcome {
    /// It came to its end.
    Halted,
    /// No rule applies.
    Stuck(Fault),
    /// A bound is reached.
    Limit(Limit),
}

impl Outcome {
    /// `halted`, `stuck` or `limit`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Halted => "halted",
            Self::Stuck(_) => "stuck",
            Self::Limit(_) => "limit",
        }
    }

    /// The stable name of the fault or limit.
    pub fn reason(self) -> Option<&'static str> {
        match self {
            Self::Halted => None,
            Self::Stuck(fault) => Some(fault.name()),
            Self::Limit(limit) => Some(limit.name()),
        }
    }
}

impl From<Result<(), Stop>> for Outcome {
    fn from(result: Result<(), Stop>) -> Self {
        match result {
            Ok(()) => Self::Halted,
            Err(Stop::Stuck(fault)) => Self::Stuck(fault),
            Err(Stop::Limit(limit)) => Self::Limit(limit),
        }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.reason() {
            Some(reason) => write!(f, "{}[{reason}]", self.name()),
            None => f.write_str(self.name()),
        }
    }
}

/// Everything that can be observed of a finished run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// How it ended.
    pub outcome: Outcome,
    /// What it printed until then.
    pub output: String,
    /// The input that it did not read.
    pub unread: Vec<Value>,
    /// The outermost variables that have a value, in the order of their declaration.
    pub variables: Vec<(Name, Value)>,
    /// The value of a Fun program, or of a C program's `main`.
    pub result: Option<Value>,
    /// Instructions executed, or rules applied by an evaluator.
    pub steps: u64,
    /// The source text at which it stopped, unless it halted.
    pub place: Option<Span>,
    /// More on why it is stuck, such as the variable's name.
    pub detail: Option<String>,
    /// The rules applied by an evaluator, or by a machine in `resume_stepwise`.
    pub rules: RuleSet,
    /// Values that a halted machine has left on its stack, which compiled code never does.
    pub leftover: usize,
    /// The first breach that an audit has found, and the position of the next instruction.
    pub(crate) breach: Option<(Breach, usize)>,
}

impl Report {
    /// The breach in words, after a comma.
    pub(crate) fn misconduct(&self) -> String {
        match self.breach {
            Some((Breach::PastEnter, at)) => {
                format!(", and before instruction {at} it passes the room that `enter` reserves")
            }
            Some((Breach::Unbalanced, at)) if self.leftover == 0 => {
                format!(", and at instruction {at} the stack is not left as it was")
            }
            _ if self.leftover > 0 => format!(", {} left on the stack", self.leftover),
            _ => String::new(),
        }
    }
}
