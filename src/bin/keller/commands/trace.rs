use keller::base::{Value, limits};
use keller::machine::Trace;
use keller::render::{Block, TraceStyle, html, text};
use keller::{Compiler, Machine};
use serde_json::json;

use super::running::{InputArgs, outcome_json};
use crate::console::{Streams, print, print_json};
use crate::failure::{Done, Failure};
use crate::format::{Format, one_of};
use crate::loaded::{Loaded, explain};
use crate::system::{FileArgs, FragmentArgs, System, with_compiler};

/// Print the sequence of the machine's states
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  keller trace examples/sum.c0 --input 1 --changes
  keller trace examples/hanoi.pl0 --input 3 --format html > hanoi.html
  keller trace exercise.am0 --from '(7, ε, [1/3, 2/1], ε, ε)' --steps 10 --format tuples")]
pub struct Args {
    #[command(flatten)]
    tape: InputArgs,
    /// Start in this state, written as `--format tuples` does
    #[arg(long, value_name = "STATE", conflicts_with = "input")]
    from: Option<String>,
    /// Stop after this many steps
    #[arg(long, value_name = "N")]
    steps: Option<usize>,
    /// Leave a cell blank if it equals the one above
    #[arg(long)]
    changes: bool,
    /// For M/0: show the stack positions that each instruction reads, in parentheses, and writes
    #[arg(long)]
    accesses: bool,
    /// How to print the trace; text is a table
    #[arg(long, default_value = "text", value_parser = one_of(&[Format::Text, Format::Tuples, Format::Json, Format::Markdown, Format::Latex, Format::Html]))]
    pub format: Format,
    #[command(flatten)]
    file: FileArgs,
    #[command(flatten)]
    fragment: FragmentArgs,
}

impl Args {
    pub fn execute(&self) -> Done {
        let lang = self.file.lang()?;
        if self.accesses && lang.system() != System::Pl0 {
            return Err(Failure::usage("--accesses is for PL/0 and M/0"));
        }
        if self.changes && matches!(self.format, Format::Tuples | Format::Json | Format::Html) {
            return Err(Failure::usage("--changes is for the formats text, markdown and latex"));
        }
        with_compiler!(lang, self.file.reading.options, self.fragment, |compiler| {
            self.trace(&Loaded::new(compiler, &self.file.file, lang, self.fragment.first)?)
        })
    }

    fn trace<C: Compiler>(&self, loaded: &Loaded<C>) -> Done {
        let (mut state, run) = loaded.begin(self.from.as_deref(), self.input(loaded)?)?;
        let mut run = run.with_limits(self.tape.limits());
        let trace =
            Trace::record(&loaded.machine, &loaded.listing, &mut state, &mut run, self.steps);
        let (report, notes) = loaded.finish(&state, run, trace.end.unwrap_or(Ok(())));
        let mut style = TraceStyle::default();
        (style.changes, style.accesses) = (self.changes, self.accesses);
        match self.format {
            Format::Json => {
                let mut json = outcome_json(&report, &loaded.source);
                if trace.end.is_none() {
                    json["outcome"] = json!("running");
                }
                let rows = trace.rows.iter().map(|row| {
                    let rule = row.rule.map(|rule| rule.name());
                    json!({ "cells": row.cells, "instruction": row.instruction, "rule": rule, "accesses": row.accesses })
                });
                json["columns"] = json!(trace.columns);
                json["rows"] = rows.collect();
                print_json(&json)?;
            }
            Format::Tuples => print(&text::tuples(&trace))?,
            Format::Html => {
                print(&html::page(&loaded.machine, &loaded.source, &loaded.listing, &trace))?
            }
            format => print(&format.markup().render(&[Block::Trace(trace, style)]))?,
        }
        explain(&report, &loaded.source, notes);
        Ok(report.outcome.into())
    }

    /// The first state shows the whole tape, so a rehearsal collects what standard input gives.
    fn input<C: Compiler>(&self, loaded: &Loaded<C>) -> Result<Vec<Value>, Failure> {
        if self.from.is_some() {
            return Ok(Vec::new());
        }
        let given = self.tape.values(&loaded.compiler, loaded.program.as_ref())?;
        if self.tape.input.is_some() {
            return Ok(given);
        }
        let mut streams = Streams::new(true, false);
        streams.history = Some(given.clone());
        let (mut state, run) = loaded.begin(None, given)?;
        let steps = self.steps.unwrap_or(usize::MAX).min(limits::TRACE_ROWS) as u64;
        let limits = self.tape.limits().with_steps(steps.min(self.tape.limits().steps));
        let mut run = run.with_limits(limits).with_console(&mut streams);
        // The trace itself will end in the same way, and report it.
        let _ = loaded.machine.resume(&loaded.listing, &mut state, &mut run);
        drop(run);
        streams.check()?;
        Ok(streams.history.unwrap_or_default())
    }
}
