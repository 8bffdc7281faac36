//! The data of each command. `docs/command-line.md` describes the fields, which are those of the JSON.

use serde::{Serialize, Serializer};

use crate::base::{Judgement, Name, Options, Rule, Value};
use crate::difftest::Finding;
use crate::teach::{Exposure, Slip};

macro_rules! data {
    ($($(#[$doc:meta])* $name:ident { $($(#[$how:meta])* $field:ident: $type:ty),+ })+) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug, Default, Serialize)]
        #[non_exhaustive]
        #[allow(missing_docs)]
        pub struct $name { $($(#[$how])* pub $field: $type,)+ }
    )+};
}

data! {
    /// A refusal, or wrong usage.
    Error {
        code: &'static str, message: String, help: Option<String>,
        file: Option<String>, line: Option<usize>, column: Option<usize>
    }
    /// How a run has ended.
    Ending {
        outcome: &'static str, reason: Option<&'static str>, message: Option<String>,
        line: Option<usize>, column: Option<usize>, steps: u64, output: String
    }
    /// `run`, which has a `stack`, and `eval`, which has `rules`.
    Ran {
        #[serde(flatten)] ending: Ending,
        #[serde(serialize_with = "as_map")] variables: Vec<(Name, Value)>,
        unread: String, result: Option<Value>,
        #[serde(skip_serializing_if = "Option::is_none")] rules: Option<Vec<Rule>>,
        #[serde(skip_serializing_if = "Option::is_none")] stack: Option<Option<Vec<i32>>>,
        #[serde(skip_serializing_if = "Option::is_none")] derivation: Option<Tree>
    }
    /// `eval --derivation`
    Tree { judgements: Vec<Judgement>, #[serde(serialize_with = "as_map")] names: Vec<(String, String)> }
    /// `trace`
    Traced { #[serde(flatten)] ending: Ending, columns: &'static [&'static str], rows: Vec<Row> }
    /// A state of a trace.
    Row { cells: Vec<String>, instruction: Option<String>, rule: Option<Rule>, accesses: Option<String> }
    /// `compile`
    Compiled { listing: String, rules: Vec<Rule>, limit: Option<&'static str> }
    /// `derive`
    Derived { start: String, rounds: Vec<Round>, limit: Option<&'static str> }
    /// A round of a derivation.
    Round { code: String, rules: Vec<Rule>, tables: Vec<String> }
    /// A function of `symbols`.
    Symbols { function: String, #[serde(serialize_with = "as_map")] entries: Vec<(String, String)> }
    /// A file of `check`.
    Checked { file: String, error: Option<Error> }
    /// `decompile`
    Decompiled { program: String, symbols: Option<String>, first: usize }
    /// `convert`
    Converted { program: String, extension: &'static str, note: Option<String> }
    /// An answer of `grade`.
    Graded {
        file: String, verdict: &'static str, explanation: String, lines: Vec<usize>,
        slips: Vec<Slip>, exposure: Option<Exposure>, points: Option<f64>, student: Option<String>,
        #[serde(skip)] solution: String
    }
    /// `exercise`
    Set { question: String, task: Option<String>, extension: &'static str, input: String, solution: Option<String> }
    /// A section of `explain`.
    Explained { names: Vec<&'static str>, chapter: &'static str, text: String }
    /// `tests`
    Index { version: u32, keller: &'static str, seed: u64, cases: Vec<Case> }
    /// A test. Each of the five texts is the name of a file beside the index.
    Case {
        name: String, origin: String, language: Option<&'static str>, machine: &'static str, options: Options,
        program: Option<String>, listing: Option<String>, input: Option<String>, output: Option<String>,
        trace: Option<String>, state: Option<String>,
        outcome: &'static str, reason: Option<&'static str>, result: Option<Value>,
        steps: Option<u64>, rules: Vec<Rule>
    }
    /// `generate`
    Generated { program: String, input: String }
    /// A mutant of `mutants`.
    Hunted {
        name: &'static str, stage: &'static str, description: &'static str,
        killed: bool, programs: u64, counterexample: Option<Finding>
    }
    /// `grammar analyse`
    Analysed {
        nullable: Vec<Name>, endable: Vec<Name>, unreachable: Vec<Name>, unproductive: Vec<Name>,
        left_recursive: Vec<Name>,
        #[serde(serialize_with = "as_map")] first: Vec<(Name, Vec<Name>)>,
        #[serde(serialize_with = "as_map")] follow: Vec<(Name, Vec<Name>)>,
        ll1: bool, conflicts: Vec<Conflict>,
        chomsky: u8, chomsky_rule: Option<String>, epsilon_matters: bool, notation: &'static str
    }
    /// Why a grammar is not LL(1).
    Conflict {
        rule: Name, line: usize, column: usize, alternatives: [String; 2],
        tokens: Vec<Name>, at_end: bool, input: Option<Vec<Name>>
    }
    /// `grammar parse`
    Parsed { tree: Option<Vec<Branch>>, limit: Option<&'static str> }
    /// `grammar table`
    Tabled {
        productions: Vec<String>, terminals: Vec<Name>, cells: Vec<Cell>, ll1: bool,
        steps: Option<Vec<Move>>, accepted: Option<bool>, limit: Option<&'static str>
    }
    /// A cell of an LL(1) table that is not empty.
    Cell { rule: Name, terminal: Option<Name>, productions: Vec<usize> }
    /// A step of the table-driven parser.
    Move { stack: String, input: String, action: String }
    /// `grammar rewrite`
    Rewritten { steps: Vec<Rewriting>, grammar: String, ll1: bool }
    /// A step of `grammar rewrite`.
    Rewriting { action: String, rules: Vec<String> }
    /// A node of a parse tree.
    Branch { depth: usize, symbol: Name, terminal: bool }
}

fn as_map<S: Serializer>(
    pairs: &[(impl Serialize, impl Serialize)],
    to: S,
) -> Result<S::Ok, S::Error> {
    to.collect_map(pairs.iter().map(|(name, value)| (name, value)))
}

impl Serialize for Name {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_str(self)
    }
}

impl Serialize for Rule {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_str(self.name())
    }
}

/// An integer is a string if some readers of JSON would round it.
impl Serialize for Value {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Int(z) if z.bits() <= 53 => z.to_i64().serialize(to),
            Self::Bool(holds) => to.serialize_bool(*holds),
            Self::Int(z) => to.serialize_str(&z.to_string()),
            Self::Byte(byte) => to.serialize_char((*byte).into()),
        }
    }
}
