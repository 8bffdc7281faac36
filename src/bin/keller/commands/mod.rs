//! One file per command.

pub mod check;
pub mod compile;
pub mod completions;
pub mod decompile;
pub mod derive;
pub mod difftest;
pub mod eval;
pub mod exercise;
pub mod fmt;
pub mod generate;
pub mod grade;
pub mod grammar;
pub mod man;
pub mod merge;
pub mod mutants;
pub mod run;
mod running;
pub mod trace;

use keller::base::{Limit, Outcome, Rule, Value};

use crate::console::say;
use crate::failure::Status;

fn names(rules: impl IntoIterator<Item = Rule>) -> Vec<&'static str> {
    rules.into_iter().map(Rule::name).collect()
}

/// A tape as `--input` takes it.
fn tape(values: &[Value]) -> String {
    values.iter().map(Value::to_string).collect::<Vec<_>>().join(" ")
}

/// A first line that says which input belongs to a file.
fn input_comment(values: &[Value]) -> String {
    format!("// --input '{}'\n", tape(values))
}

/// The input in such a line.
fn commented_input(text: &str) -> Option<&str> {
    text.strip_prefix("// --input '")?.split('\'').next()
}

/// The JSON field `limit` of a text that may have been cut.
fn limit_if(cut: bool) -> Option<&'static str> {
    cut.then_some(Limit::OutputSize.name())
}

/// The status after printing a text that may have been cut at the size limit.
fn unless_cut(cut: bool) -> Status {
    if !cut {
        return Status::Success;
    }
    say(&format!("{}: {}\n", Outcome::Limit(Limit::OutputSize), Limit::OutputSize));
    Status::Limit
}
