//! Runs an answer's code against the lecture's on random inputs.

use std::sync::{Arc, Mutex, PoisonError};

use super::grade::Exposure;
use crate::base::{
    Dice, InstructionSet, Limits, Listing, Map, Outcome, Report, Run, Set, Value, abridged, joined,
    seeded_bytes, written,
};
use crate::difftest::{Rigour, Verdict, judge, roomier};
use crate::lang::{Graded, Loaded, configure};
use crate::machine::{Conduct, Details, Machine, audited};

const TRIALS: u64 = 300;
const LIMITS: Limits =
    Limits { steps: 100_000, integer_bits: 4096, cells: 1 << 18, call_depth: 1 << 20 };

/// The trials of each edition and first input, so that many answers share them.
#[derive(Default)]
pub(super) struct Trials(Mutex<Map<(String, Vec<Value>), Shared>>);

type Shared = Arc<Vec<Trial>>;

impl Trials {
    pub(super) fn of<C: Graded>(&self, bench: &Bench<C>, first: &[Value]) -> Shared {
        let key = (configure::options(&bench.0.compiler).to_string(), first.to_vec());
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        known.entry(key).or_insert_with(|| bench.trials(first).into()).clone()
    }
}

/// An input, with the run of the lecture's code on it.
pub(super) struct Trial {
    input: Vec<Value>,
    /// For the variables of a piece of a program.
    presets: Vec<i64>,
    ours: Ended,
}

struct Ended {
    report: Report,
    /// The first state, if this is a piece of a program.
    from: Option<String>,
    /// The last state without its counter and tapes, and the cells in which variables may be.
    state: String,
    memory: Vec<Value>,
    reached: Set<usize>,
    /// The first few states that come one step after the position that is watched.
    watched: Vec<String>,
}

/// What testing has shown.
pub(super) enum Evidence {
    Differs(String, Exposure),
    /// On this many inputs both ended in the same way, having run these positions.
    Same {
        inputs: usize,
        given: Set<usize>,
        reference: Set<usize>,
    },
}

/// The lecture's code, to test others against.
pub(super) struct Bench<'b, C: Graded>(pub &'b Loaded<C>);

impl<C: Graded> Bench<'_, C> {
    /// Different inputs on which the lecture's code ends, `first` before the others.
    fn trials(&self, first: &[Value]) -> Vec<Trial> {
        let Loaded { compiler, listing, .. } = self.0;
        let arity = self.0.program.as_ref().and_then(|program| compiler.arity(program));
        let count =
            arity.unwrap_or(if C::Machine::TAKES_ARGUMENTS { first.len().max(1) } else { 24 });
        let admits = |input: &[Value]| {
            self.0.program.as_ref().is_none_or(|it| compiler.admit(it, input).is_ok())
        };
        let literals = literals(listing);
        let (mut trials, mut seen, mut endless) = (Vec::new(), Set::default(), 0);
        for trial in 0..TRIALS {
            let mut presets = numbers(trial, &literals, count + 64);
            let input = presets.drain(..count).map(Value::from).collect();
            let input = if trial == 0 && !first.is_empty() { first.to_vec() } else { input };
            let Some(mut input) = retyped(&input, &admits) else { continue };
            // Code that seldom ends gets less time, or each answer would take seconds.
            let limits = LIMITS.with_steps(LIMITS.steps / if endless < 20 { 1 } else { 20 });
            let mut ours = self.run(listing, (&input, &presets), limits, None);
            if let Outcome::Limit(_) = ours.report.outcome {
                endless += 1;
                continue;
            }
            // The answer gets no more input than the lecture's code takes.
            if ours.report.outcome == Outcome::Halted {
                input.truncate(input.len() - std::mem::take(&mut ours.report.unread).len());
            }
            if seen.insert((input.clone(), ours.from.clone())) {
                trials.push(Trial { input, presets, ours });
            }
        }
        // What a language leaves undefined may depend on the layout.
        let is_defined =
            |it: &Trial| self.0.program.as_ref().is_none_or(|p| compiler.defines(p, &it.input));
        let (defined, others): (Vec<_>, Vec<_>) = trials.into_iter().partition(is_defined);
        if defined.is_empty() { others } else { defined }
    }

    pub(super) fn test(&self, given: &Listing<C::Machine>, trials: &[Trial]) -> Evidence {
        // Code that prints nothing can be told apart only by what it leaves behind.
        let silent = trials.iter().all(|it| it.ours.report.output.is_empty());
        let (mut theirs_reached, mut ours_reached) = (Set::default(), Set::default());
        let (halting, stuck): (Vec<_>, Vec<_>) =
            trials.iter().partition(|it| it.ours.report.outcome == Outcome::Halted);
        for Trial { input, presets, ours } in halting.into_iter().chain(stuck) {
            let limits = roomier(LIMITS, ours.report.steps * 20 + 1000);
            let theirs = self.run(given, (input, presets), limits, None);
            let by_inside = silent || C::LEAVES_STATE && ours.from.is_some();
            if let Some(how) = difference(input, ours, &theirs, by_inside, self.0.program.is_some())
            {
                let input = written(&input[..input.len() - ours.report.unread.len()]);
                return Evidence::Differs(
                    how,
                    Exposure { input, is: brief(&theirs), should: brief(ours) },
                );
            }
            theirs_reached.extend(theirs.reached);
            ours_reached.extend(&ours.reached);
        }
        Evidence::Same { inputs: trials.len(), given: theirs_reached, reference: ours_reached }
    }

    /// An input on which the states differ one step after `position`, in both listings the same.
    pub(super) fn differs_after(
        &self,
        given: &Listing<C::Machine>,
        position: usize,
        trials: &[Trial],
    ) -> Option<String> {
        trials.iter().take(40).find_map(|Trial { input, presets, ours }| {
            let states =
                |listing| self.run(listing, (input, presets), LIMITS, Some(position)).watched;
            let mut pairs = states(&self.0.listing).into_iter().zip(states(given));
            let (should, is) = pairs.find(|(should, is)| should != is)?;
            Some(format!(
                "{}, instruction {position} leads to ({}) and should lead to ({})",
                start(input, ours),
                abridged(&is),
                abridged(&should)
            ))
        })
    }

    fn run(
        &self,
        listing: &Listing<C::Machine>,
        (input, presets): (&[Value], &[i64]),
        limits: Limits,
        watch: Option<usize>,
    ) -> Ended {
        let Loaded { compiler, listing: reference, .. } = self.0;
        let machine = compiler.machine().for_listing(listing);
        let cells = |state: &_| machine.cells(state, &Run::without_input());
        let mut run = Run::new(input.to_vec()).with_limits(limits);
        let (mut state, mut presets) = (machine.start(&mut run), presets.iter().copied().cycle());
        let is_piece = compiler.prepare(&mut state, reference, &mut || presets.next().unwrap_or(0));
        let from = is_piece.then(|| cells(&state).join(", "));
        let (mut reached, mut watched) = (Set::default(), Vec::new());
        let (result, breach) =
            audited(&machine, listing, &mut state, &mut run, |it, state, run| {
                let position = C::Machine::counter(state);
                reached.insert(position);
                let rule = machine.step(it, state, run)?;
                if watch == Some(position) && watched.len() < 8 {
                    watched.push(cells(state)[1..].join(", "));
                }
                Ok(rule)
            });
        let mut report = Report { breach, ..machine.report(listing, &state, run, result) };
        // Where a text ends matters to its reader, so only whole values count as left over.
        report.unread.retain(|value| !matches!(value, Value::Byte(_)));
        self.0.program.iter().for_each(|it| compiler.observe(it, listing, &state, &mut report));
        let (state, memory) = match result {
            Ok(()) => (cells(&state)[1..].join(", "), machine.memory(&state)),
            Err(_) => Default::default(),
        };
        Ended { report, from, state, memory, reached, watched }
    }
}

/// How two runs differ, if they do.
fn difference(
    input: &[Value],
    ours: &Ended,
    theirs: &Ended,
    by_inside: bool,
    has_variables: bool,
) -> Option<String> {
    let halted = |it: &Ended| it.report.outcome == Outcome::Halted;
    let by_state = ours.from.is_some() || !has_variables;
    let inside = by_inside
        && halted(ours)
        && halted(theirs)
        && if by_state { ours.state != theirs.state } else { !holds_the_variables(ours, theirs) };
    let unread = halted(ours) && halted(theirs) && !theirs.report.unread.is_empty();
    let agree = judge(&ours.report, &theirs.report, Rigour::Observable) == Verdict::Agree;
    let shown = |it: &Ended| {
        let output = abridged(it.report.output.replace('\n', " ").trim_end());
        let mut text = format!("{} with output {output:?}", it.report.outcome);
        text.extend(it.report.result.iter().map(|result| format!(" and result {result}")));
        let variables = it.report.variables.iter().map(|(name, value)| format!("{name} = {value}"));
        let end = if by_state { it.state.clone() } else { joined(variables, ", ") };
        text + &if inside { format!(" in ({end})") } else { String::new() }
    };
    (inside || unread || !agree).then(|| {
        let mut text = format!(
            "{}, the lecture's code gives {}, and this gives {}",
            start(input, ours),
            shown(ours),
            shown(theirs)
        );
        text += if unread { ", with input left over" } else { "" };
        let is_new = theirs.report.breach.is_some() && ours.report.breach.is_none();
        text + &if is_new { theirs.report.misconduct() } else { String::new() }
    })
}

/// The output and result, and the outcome if the run has not halted.
fn brief(Ended { report, .. }: &Ended) -> String {
    let values = report.output.split_whitespace().map(String::from);
    let result = report.result.iter().filter(|_| report.output.is_empty()).map(Value::to_string);
    let outcome = (report.outcome != Outcome::Halted).then(|| report.outcome.to_string());
    crate::base::tape(
        [abridged(&joined(values.chain(result), " "))]
            .into_iter()
            .filter(|it| !it.is_empty())
            .chain(outcome),
    )
}

/// Whether the answer has the value of each variable, in whichever cell its layout puts it.
fn holds_the_variables(ours: &Ended, theirs: &Ended) -> bool {
    let mut cells = Map::<&Value, usize>::default();
    theirs.memory.iter().for_each(|value| *cells.entry(value).or_default() += 1);
    ours.report.variables == theirs.report.variables
        || ours.report.variables.iter().all(|(_, value)| {
            cells
                .get_mut(value)
                .is_some_and(|left| left.checked_sub(1).map(|n| *left = n).is_some())
        })
}

fn start(input: &[Value], ours: &Ended) -> String {
    let read = &input[..input.len() - ours.report.unread.len()];
    let from = ours.from.as_ref().map(|state| format!(" from ({state})")).unwrap_or_default();
    match read {
        [] => format!("without input{from}"),
        _ => format!("on the input '{}'{from}", written(read)),
    }
}

/// The numbers in a listing that are no targets. A mistake often shows only next to one of them.
fn literals<S: InstructionSet>(listing: &Listing<S>) -> Vec<i64> {
    let plain = listing.instructions().iter().filter(|it| S::targets(it).is_empty());
    let numbers = plain.filter_map(|it| it.to_string().rsplit(' ').next()?.parse().ok());
    let distinct: std::collections::BTreeSet<i64> = numbers.collect();
    distinct.into_iter().rev().take(256).collect()
}

fn numbers(trial: u64, literals: &[i64], count: usize) -> Vec<i64> {
    let mut bytes = [0; 1024];
    seeded_bytes(0, trial, &mut bytes);
    let mut dice = Dice::new(&bytes);
    let number = |_| match trial % 4 {
        3 => dice.integer(10, 31).to_i64().unwrap_or_default(),
        2 => dice.between(0, 6) as i64,
        1 if !literals.is_empty() && dice.chance(70) => {
            dice.pick(literals).saturating_add(dice.pick(&[0, 0, 1, -1]))
        }
        _ => dice.between(0, 16) as i64 - 6,
    };
    (0..count).map(number).collect()
}

/// The input, with truth values where the program takes them. Those places are found by trying.
fn retyped(input: &[Value], admits: &dyn Fn(&[Value]) -> bool) -> Option<Vec<Value>> {
    let candidate = |mask: u32| {
        let retyped = |(at, it): (usize, &Value)| match it {
            Value::Int(z) if at < 8 && mask >> at & 1 == 1 => Value::Bool(z.is_odd()),
            _ => it.clone(),
        };
        Vec::from_iter(input.iter().enumerate().map(retyped))
    };
    (0..1 << input.len().min(8)).map(candidate).find(|it| admits(it))
}
