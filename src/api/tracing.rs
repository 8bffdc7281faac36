//! `trace`.

use super::call::{Call, Done};
use super::ending::{cause, ending, explain};
use super::response::Failed;
use super::running::{begin, finish, runnable};
use super::streams::{Streams, input};
use super::{Body, data, stepping};
use crate::base::{Limits, limits};
use crate::lang::{Compiler, Loaded};
use crate::machine::{Machine, Trace};
use crate::render::{Block, TraceStyle, text};

pub(super) fn trace<C: Compiler>(call: &mut Call, it: &Loaded<C>) -> Done {
    let (steps, format) = (call.parse::<usize>("steps")?, call.format());
    if call.has("changes") && matches!(format, "tuples" | "json" | "html") {
        return Err(Failed::usage("--changes is for the formats text, markdown and latex"));
    }
    if !call.has("from") {
        runnable(it)?;
    }
    let mut input = input(call, &it.compiler, it.program.as_ref())?;
    if Streams::reads(call) {
        // The first state shows the whole tape, so a rehearsal collects what the host gives.
        let (mut state, run) = begin(call, it, input.clone())?;
        let most =
            (steps.unwrap_or(usize::MAX).min(limits::TRACE_ROWS) as u64).min(run.limits.steps);
        let mut streams = Streams::of(call, false).keeping(Some(input));
        let mut run =
            run.with_limits(Limits::default().with_steps(most)).with_console(&mut streams);
        // The trace itself will end in the same way, and report it.
        let _ = it.machine.resume(&it.listing, &mut state, &mut run);
        input = streams.tape()?;
    }
    let (mut state, mut run) = begin(call, it, input)?;
    let trace = Trace::record(&it.machine, &it.listing, &mut state, &mut run, steps);
    let (report, notes) = finish(it, &state, run, trace.end.unwrap_or(Ok(())));
    explain(call, &report, &it.source, &notes);
    let body = match format {
        "html" => stepping::page(it, &trace, cause(&report)),
        _ => table(call, trace, ending(&report, &it.source)),
    };
    Ok((report.outcome.into(), body))
}

fn table(call: &Call, trace: Trace, ending: data::Ending) -> Body {
    let style = TraceStyle { changes: call.has("changes"), accesses: call.has("accesses") };
    let row = |it: crate::machine::Row| data::Row {
        cells: it.cells,
        instruction: it.instruction,
        rule: it.rule,
        accesses: it.accesses,
    };
    match call.format() {
        "json" => Body::Trace(data::Traced {
            ending: data::Ending {
                outcome: trace.end.map_or("running", |_| ending.outcome),
                ..ending
            },
            columns: trace.columns,
            rows: trace.rows.into_iter().map(row).collect(),
        }),
        "tuples" => Body::Text(text::tuples(&trace)),
        _ => call.typeset(&[Block::Trace(trace, style)]),
    }
}
