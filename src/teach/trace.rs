//! Grades a trace row by row, each from the state that the student has written above it.

use super::grade::{Grade, MOST_KEPT, MOST_SLIPS, Slip, Verdict};
use super::table::{Written, rows};
use crate::base::{Listing, Run, Source, Value, abridged, joined, limits};
use crate::machine::{Configuration, Machine, Trace, read_cells};

/// The states of an answer, and the right ones beside them.
const MOST_BYTES: usize = 2 * limits::SOURCE_BYTES;

/// A state that a row may show, and how it comes about.
struct Expected<M: Machine> {
    it: Configuration<M>,
    cells: Vec<String>,
    reason: String,
    /// The position of the instruction that leads to it.
    after: Option<usize>,
    rule: Option<&'static str>,
}

/// A task, as far as a trace is concerned.
pub(super) struct Tracer<'t, M: Machine> {
    pub machine: &'t M,
    pub listing: &'t Listing<M>,
    pub input: &'t [Value],
    pub from: Option<&'t Configuration<M>>,
    pub steps: Option<usize>,
}

impl<M: Machine> Tracer<'_, M> {
    fn expected(&self, state: M::State, run: &Run, reason: String) -> Expected<M> {
        let cells = self.machine.cells(&state, run);
        Expected {
            it: Configuration { state, input: run.inp.clone().into(), output: run.out.clone() },
            cells,
            reason,
            after: None,
            rule: None,
        }
    }

    fn start(&self) -> (M::State, Run<'static>) {
        let mut run = self.from.map_or_else(|| Run::new(self.input.to_vec()), Configuration::run);
        (self.from.map_or_else(|| self.machine.start(&mut run), |from| from.state.clone()), run)
    }

    /// The right trace, as far as anyone would write one.
    pub(super) fn solution(&self) -> Trace {
        let (mut state, mut run) = self.start();
        Trace::record(
            self.machine,
            self.listing,
            &mut state,
            &mut run,
            Some(self.steps.unwrap_or(2000)),
        )
    }

    fn slip(&self, line: usize, row: usize, own: &Expected<M>) -> Slip {
        let subject =
            own.after.and_then(|at| self.listing.get(at)).map(|it| self.machine.spell(it));
        Slip {
            line: Some(line),
            place: row.to_string(),
            rule: own.rule,
            subject,
            weight: 1,
            ..Slip::default()
        }
    }

    /// The next state, or why there is none.
    fn successor(&self, from: &Configuration<M>) -> Result<Expected<M>, String> {
        let (mut state, mut run) = (from.state.clone(), from.run());
        let outcome = |stop| format!("the machine is {}", crate::base::Outcome::from(Err(stop)));
        let instruction = self
            .machine
            .fetch(self.listing, &state)
            .map_err(outcome)?
            .ok_or("the machine has halted")?;
        let rule = self.machine.step(instruction, &mut state, &mut run).map_err(outcome)?;
        let reason = format!("after `{}`, by {rule}", self.machine.spell(instruction));
        let after = Some(M::counter(&from.state));
        Ok(Expected { after, rule: Some(rule.name()), ..self.expected(state, &run, reason) })
    }

    /// Nobody can know what a cell holds before it is set, so there the row decides.
    fn adopt_unset(&self, expected: &mut Expected<M>, written: &Expected<M>) {
        let instruction = expected.after.and_then(|at| self.listing.get(at));
        if let Some(instruction) = instruction.filter(|_| expected.cells != written.cells) {
            self.machine.adopt_unset(instruction, &mut expected.it.state, &written.it.state);
            expected.cells = self.machine.cells(&expected.it.state, &expected.it.run());
        }
    }

    /// Whether the first row of an answer is a state of this machine.
    pub(super) fn has_a_state(&self, answer: &Source) -> bool {
        rows::<M>(answer).is_ok_and(|rows| self.read_row(&rows[0], &[]).is_ok())
    }

    pub(super) fn grade(&self, answer: &Source) -> Grade {
        let rows = match rows::<M>(answer) {
            Ok(rows) => rows,
            Err(why) => return Grade::unreadable(why),
        };
        let (state, run) = self.start();
        let start = self.expected(state, &run, "at the start".into());
        // The first state is given, so an answer may leave it out.
        let second = self.successor(&start.it);
        let mut expected: Vec<_> = [start].into_iter().chain(second).collect();

        let (mut slips, mut above, mut end) = (Vec::new(), Vec::new(), String::new());
        let (mut shown, solution) = (0, self.solution().rows);
        // The row of the solution that is due. After a slip, an answer may find its way back there.
        let mut due = 0;
        let mut bytes = 0;
        for (number, row) in rows.iter().enumerate() {
            let is_row = |at: &usize| {
                let above = at.checked_sub(1).map_or(&[][..], |at| &solution[at].cells);
                self.read_row(row, above).is_ok_and(|it| it.cells == solution[*at].cells)
            };
            let own = self
                .read_row(row, &above)
                .is_ok_and(|it| expected.iter().any(|own| own.cells == it.cells));
            let first = if slips.is_empty() { due + 1 } else { due };
            if let Some(at) =
                (first..solution.len().min(due + 3)).filter(|_| !own && number > 0).find(is_row)
                && let Ok(back) = self.read_row(row, &solution[at - 1].cells)
            {
                if at > due {
                    let (place, should) =
                        ((number + 1).to_string(), solution[due].cells.join(", "));
                    let text =
                        format!("before row {}, ({}) is missing", number + 1, abridged(&should));
                    let (rule, subject) = (
                        solution[due - 1].rule.map(|it| it.name()),
                        solution[due - 1].instruction.clone(),
                    );
                    slips.push((
                        Slip {
                            line: Some(row.line),
                            place,
                            should,
                            rule,
                            subject,
                            weight: 1,
                            ..Slip::default()
                        },
                        text,
                    ));
                }
                (above, due) = (back.cells.clone(), at);
                expected = vec![back];
            }
            if expected.is_empty() {
                let (is, place) = (abridged(&row.cells.join(", ")), (number + 1).to_string());
                let slip = Slip {
                    line: Some(row.line),
                    place,
                    is,
                    weight: rows.len() - number,
                    ..Slip::default()
                };
                slips.push((slip, format!("there is no row {}: {end}", number + 1)));
                break;
            }
            let written = match self.read_row(row, &above) {
                Ok(written) => written,
                Err(why) => {
                    return Grade {
                        lines: vec![row.line],
                        ..Grade::unreadable(format!("line {}: {why}", row.line))
                    };
                }
            };
            // A short row may stand for a long state.
            bytes += written.cells.iter().chain(&expected[0].cells).map(String::len).sum::<usize>();
            if bytes > MOST_BYTES {
                let (line, most) = (row.line, MOST_BYTES >> 20);
                let why = format!(
                    "line {line}: written out, these states and the right ones fill {most} MiB"
                );
                return Grade { lines: vec![line], ..Grade::unreadable(why) };
            }
            expected.iter_mut().for_each(|it| self.adopt_unset(it, &written));
            let found = expected.iter().position(|it| it.cells == written.cells);
            shown += usize::from(number > 0 || found == Some(1));
            due += 1 + usize::from(number == 0 && found == Some(1));
            let own = &expected[0];
            let mut states = match found {
                Some(at) => vec![expected.swap_remove(at).it],
                None => {
                    let columns = M::COLUMNS.iter().zip(written.cells.iter().zip(&own.cells));
                    let wrong = columns.filter(|(_, (is, should))| is != should);
                    let is = joined(
                        wrong.clone().map(|(name, (is, _))| format!("{name} = {}", abridged(is))),
                        "; ",
                    );
                    let should = joined(
                        wrong.clone().map(|(name, (_, should))| format!("{name} = {should}")),
                        "; ",
                    );
                    let wrong: Vec<_> = wrong
                        .map(|(name, (is, should))| {
                            format!("{name} is {} and should be {}", abridged(is), abridged(should))
                        })
                        .collect();
                    slips.push((
                        Slip { is, should, ..self.slip(row.line, number + 1, own) },
                        format!("row {}, {}: {}", number + 1, own.reason, wrong.join("; ")),
                    ));
                    // A slip of the pen is not carried on, so the true state stays possible too.
                    vec![written.it, expected.swap_remove(0).it]
                }
            };
            above = written.cells;
            if let Err(why) = self.successor(&states[0]) {
                end = why;
                if number + 1 == rows.len() {
                    states.clear();
                }
            }
            let successors: Vec<_> = states.iter().map(|state| self.successor(state)).collect();
            let may_end = number + 1 == rows.len() && successors.iter().any(Result::is_err);
            expected = successors.into_iter().flatten().filter(|_| !may_end).collect();
        }
        let is_long_enough = self.steps.is_some_and(|steps| shown >= steps);
        if let (Some(next), Some(last), false) = (expected.first(), rows.last(), is_long_enough) {
            let cells: Vec<_> = next.cells.iter().map(|cell| abridged(cell)).collect();
            slips.push((
                Slip {
                    should: cells.join(", "),
                    weight: 0,
                    ..self.slip(last.line, rows.len() + 1, next)
                },
                format!("the trace stops early: {}, comes ({})", next.reason, cells.join(", ")),
            ));
        }

        if slips.is_empty() {
            return Grade::new(Verdict::Right, format!("all {} rows are right", rows.len()));
        }
        let explained: Vec<_> = slips
            .iter()
            .take(MOST_SLIPS)
            .map(|(slip, text)| format!("line {}: {text}", slip.line.unwrap_or_default()))
            .collect();
        // Rows that are left out count, even if a slip has led to an early end.
        let size = solution.len() - 1;
        if let Some((last, _)) = slips.last_mut() {
            last.weight = (last.weight + size.saturating_sub(shown)).max(1);
        }
        Grade {
            lines: slips.iter().filter_map(|(slip, _)| slip.line).collect(),
            slips: slips.into_iter().take(MOST_KEPT).map(|(slip, _)| slip).collect(),
            size,
            ..Grade::new(Verdict::Wrong, explained.join("\n"))
        }
    }

    /// A blank cell repeats the one above.
    fn read_row(&self, row: &Written, above: &[String]) -> Result<Expected<M>, String> {
        let cell = |(at, cell): (usize, &String)| match cell.as_str() {
            "" => above.get(at).cloned().unwrap_or_default(),
            text => text.to_owned(),
        };
        let cells: Vec<_> = row.cells.iter().enumerate().map(cell).collect();
        let it = read_cells(self.machine, &Vec::from_iter(cells.iter().map(String::as_str)))
            .map_err(|why| why.to_string())?;
        Ok(self.expected(it.state.clone(), &it.run(), String::new()))
    }
}
