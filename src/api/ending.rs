//! How a run has ended, as messages and as data.

use super::call::{Call, Done};
use super::{Body, data};
use crate::base::{Limit, Outcome, Report, Source, joined, numbers_in, tape, text_of, written};

/// What has not been shown while the program ran. `own` has the command's own field.
pub(super) fn conclude(
    call: &mut Call,
    report: Report,
    notes: &[String],
    own: data::Ran,
    prints_result: bool,
) -> Done {
    let (source, status) = (call.source()?, report.outcome.into());
    // These are messages, so that the output is what a C compiler's program prints.
    let last_line = match (&own.stack, &report.result) {
        _ if call.wants_data() => None,
        (Some(Some(cells)), _) => Some(format!("stack: {}\n", tape(cells))),
        (_, result) => {
            result.as_ref().filter(|_| !prints_result).map(|it| format!("result: {it}\n"))
        }
    };
    if let Some(line) = last_line {
        call.say(&(new_line(&report) + &line));
    }
    explain(call, &report, source, notes);
    if !call.wants_data() {
        let variables = report.variables.iter().filter(|_| call.has("variables"));
        return Ok((
            status,
            Body::Text(variables.map(|(id, value)| format!("{id} = {value}\n")).collect()),
        ));
    }
    let numbers = numbers_in(&text_of(&report.unread));
    let unread = numbers.map_or_else(|| written(&report.unread), |all| joined(all, " "));
    let ending = ending(&report, source);
    Ok((
        status,
        Body::Run(data::Ran {
            ending,
            variables: report.variables,
            unread,
            result: report.result,
            ..own
        }),
    ))
}

/// A message must not continue the last line of the output.
fn new_line(report: &Report) -> String {
    if report.output.is_empty() || report.output.ends_with('\n') {
        String::new()
    } else {
        "\n".into()
    }
}

pub(super) fn ending(report: &Report, source: &Source) -> data::Ending {
    let (line, column) = report.place.map(|span| source.position(span)).unzip();
    let (outcome, reason, output) =
        (report.outcome.name(), report.outcome.reason(), report.output.clone());
    data::Ending {
        outcome,
        reason,
        message: cause(report),
        line,
        column,
        steps: report.steps,
        output,
    }
}

/// Why a run did not halt.
pub(super) fn cause(report: &Report) -> Option<String> {
    match report.outcome {
        Outcome::Halted => None,
        Outcome::Stuck(fault) => report.detail.clone().or_else(|| Some(fault.to_string())),
        Outcome::Limit(limit) => Some(limit.to_string()),
    }
}

/// Says it, with the place.
pub(super) fn explain(call: &mut Call, report: &Report, source: &Source, notes: &[String]) {
    let Some(cause) = cause(report) else { return };
    let (title, mut notes) = (format!("{}: {cause}", report.outcome), notes.to_vec());
    match report.outcome {
        Outcome::Limit(Limit::Steps) => {
            notes.push(format!("help: raise --max-steps above {}", report.steps))
        }
        Outcome::Limit(Limit::TraceSize) => {
            notes.push("help: trace the start with --steps N".into())
        }
        Outcome::Limit(Limit::DerivationSize) => {
            notes.push("help: take a smaller input, or show the start with --max-steps N".into())
        }
        _ => {}
    }
    call.say(&new_line(report));
    call.say(&match report.place {
        Some(span) => source.annotate(&title, span, &notes),
        None => notes.iter().fold(title + "\n", |text, note| text + "  = " + note + "\n"),
    });
}
