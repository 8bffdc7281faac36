//! `eval`, with or without a derivation tree.

use super::call::{Call, Done};
use super::ending::{conclude, explain};
use super::response::{Failed, Failure, Located};
use super::streams::{Streams, input};
use super::{Body, data};
use crate::base::{Limit, Outcome, Proof, Report, Run, limits};
use crate::lang::Listed;
use crate::machine::Details;
use crate::render::tree;

pub(super) fn eval<L: Listed>(call: &mut Call, language: &L) -> Done {
    let source = call.source()?;
    let program = language.read(source).within(source)?;
    language.runnable(&program).within(source)?;
    if call.format() == "latex" && !call.has("derivation") {
        return Err(Failed::usage("--format latex is for --derivation"));
    }
    let run = Run::new(input(call, language, Some(&program))?).with_limits(call.limits()?);
    let (report, derivation) = if call.has("derivation") {
        derivation(call, language, &program, run).map(|(report, tree)| (report, Some(tree)))?
    } else {
        let mut streams = Streams::of(call, true);
        let report = language.eval(&program, run.with_console(&mut streams));
        streams.check(&report)?;
        (report, None)
    };
    if let Some(data::Tree { judgements, names }) =
        derivation.as_ref().filter(|_| !call.wants_data())
    {
        let draw = if call.format() == "latex" { tree::latex } else { tree::text };
        explain(call, &Report { output: String::new(), ..report.clone() }, source, &[]);
        return Ok((report.outcome.into(), Body::Text(draw(judgements, names))));
    }
    let rules = Some(report.rules.among(L::EVALUATION_RULES).collect());
    let own = data::Ran { rules, derivation, ..data::Ran::default() };
    conclude(call, report, &[], own, L::Machine::TAKES_ARGUMENTS)
}

fn derivation<L: Listed>(
    call: &mut Call,
    language: &L,
    program: &L::Checked,
    run: Run,
) -> Result<(Report, data::Tree), Failure> {
    // Each step is a judgement, so one more than the tree holds will do.
    let limits = run.limits.with_steps(run.limits.steps.min(limits::JUDGEMENTS as u64 + 1));
    let mut input = Vec::from(run.inp);
    if Streams::reads(call) {
        // The first state shows the whole tape, so a rehearsal collects what the host gives.
        let mut streams = Streams::of(call, false).keeping(Some(input.clone()));
        language.eval(program, Run::new(input).with_limits(limits).with_console(&mut streams));
        input = streams.tape()?;
    }
    let run = Run::new(input).with_limits(limits);

    let source = call.source()?;
    let tokens = language.tokens(source).within(source)?;
    let text = |span| tokens.excerpt(span);
    let mut proof = Proof::new(&text);
    let mut report = language
        .prove(program, run, &mut proof)
        .ok_or_else(|| Failed::usage("no inference rules"))?;
    if proof.is_full {
        report.outcome = Outcome::Limit(Limit::DerivationSize);
    } else if let Outcome::Stuck(fault) = report.outcome {
        proof.close(0, &format!("stuck({})", fault.name()));
    }
    Ok((report, data::Tree { names: proof.names(), judgements: proof.judgements }))
}
