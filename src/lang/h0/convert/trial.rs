//! A campaign's check that both conversions keep the meaning, there and back.

use super::{from_c0, in_c0};
use crate::base::{Fault, Limits, Node, Outcome, Refusal, Report, Run, Source, Value, joined};
use crate::lang::c0::{self, C0, ast::*};
use crate::lang::h0::{Checked, H0};
use crate::lang::mutant::{ConversionTrial, Tested};
use crate::lang::{Case, Language, Profile, ident};

/// What goes wrong with an H0 program, or else with the C0 program that its text is the seed of.
pub(in crate::lang::h0) fn failure(
    h0: &H0,
    program: &Checked,
    trial: &ConversionTrial,
) -> Option<String> {
    let h0 = H0 { strict: false, ..*h0 };
    let trip = Trip { h0, c0: C0 { division: h0.division, ..C0::default() }, trial };
    trip.of_h0(program).err().or_else(|| {
        let text = h0.print(program.program());
        // These trips cost most, since each statement becomes a function of all variables.
        if !text.len().is_multiple_of(4) {
            return None;
        }
        let seed = text.bytes().fold(0_u64, |seed, byte| seed.wrapping_mul(131) ^ u64::from(byte));
        let mut case = trip.c0.generate_seeded(seed, 0, &Profile::default());
        fold_in_form(&mut case.program);
        trip.of_c0(&case).err()?;
        while let Some(simpler) = trial.shrinks.then(|| trip.simpler(&case)).flatten() {
            case = simpler;
        }
        let (why, input) = (trip.of_c0(&case).err()?, joined(&case.input, " "));
        let text = trip.c0.print(&case.program);
        Some(format!("the program is only the seed of this one, on '{input}':\n{text}{why}"))
    })
}

struct Trip<'t> {
    h0: H0,
    c0: C0,
    trial: &'t ConversionTrial<'t>,
}

impl Trip<'_> {
    fn of_h0(&self, program: &Checked) -> Result<(), String> {
        let input = self.trial.input;
        let expected = self.h0.eval(program, run(input, H0::PATIENCE, 2048));
        if matches!(expected.outcome, Outcome::Limit(_)) || program.main().is_err() {
            return Ok(());
        }
        let (there, report) = self.to_c0(program, input, &expected)?;
        self.to_h0(&there, input, &report).map(drop)
    }

    fn of_c0(&self, Case { program, input }: &Case<Program>) -> Result<(), String> {
        // Shrinking tries programs that are ill-formed, or not in the form.
        let checked = self.c0.check(program.clone()).ok();
        let Some(checked) = checked.filter(|_| super::form::Form::of(program).is_ok()) else {
            return Ok(());
        };
        let expected = self.c0.eval(&checked, run(input, C0::PATIENCE, 2048));
        // In H0 an unset variable is 0.
        if matches!(expected.outcome, Outcome::Limit(_) | Outcome::Stuck(Fault::UnsetValue)) {
            return Ok(());
        }
        let (there, report) = self.to_h0(&checked, input, &expected)?;
        self.to_c0(&there, input, &report).map(drop)
    }

    fn to_c0(&self, program: &Checked, input: &[Value], expected: &Report) -> Arrival<C0> {
        // A call may have to pass the test of every function.
        let slowdown = 4 * program.program().functions.len() + 16;
        self.arrive(&self.c0, in_c0(program, &self.c0), (input, slowdown), expected)
    }

    fn to_h0(&self, program: &c0::Checked, input: &[Value], expected: &Report) -> Arrival<H0> {
        // A statement hands on every variable.
        let slowdown = C0::syntax(program).block.variables().len() + 4;
        self.arrive(&self.h0, from_c0::program(C0::syntax(program)), (input, slowdown), expected)
    }

    /// Takes a converted program through its text, and runs it.
    fn arrive<L: Language>(
        &self,
        language: &L,
        converted: Result<L::Program, Refusal>,
        (input, slowdown): (&[Value], usize),
        expected: &Report,
    ) -> Arrival<L> {
        let refused = |why| format!("the {} form is refused: {why}", L::NAME);
        let mut text = language.print(&converted.map_err(refused)?);
        if let Some((_, spoil)) = self.trial.bug.filter(|(to, _)| *to == L::EXTENSION) {
            text = spoil(&text);
        }
        let program = language.read(&Source::new("", &text)).map_err(refused)?;
        let actual =
            language.eval(&program, run(input, (expected.steps + 4) * slowdown as u64, 4096));
        let seen = |it: &Report| {
            let (output, unread) = (it.output.trim_end(), it.unread.len());
            format!("{} with output {output:?} and {unread} unread", it.outcome)
        };
        match (seen(&actual), seen(expected)) {
            (is, should) if is == should => Ok((program, actual)),
            (is, should) => Err(format!("this {} form gives {is}, not {should}:\n{text}", L::NAME)),
        }
    }

    /// A smaller C0 case that fails too.
    fn simpler(&self, case: &Case<Program>) -> Option<Case<Program>> {
        let size = |program: &Program| (C0::size(program), self.c0.print(program).len());
        let bound = size(&case.program);
        let smaller = C0::shrink(&case.program).filter(|it| size(it) < bound);
        let mut cases = smaller.map(|program| Case { program, input: case.input.clone() });
        cases.find(|it| self.of_c0(it).is_err())
    }
}

type Arrival<L> = Result<(<L as crate::Compiler>::Checked, Report), String>;

fn run(input: &[Value], steps: u64, integer_bits: u64) -> Run<'static> {
    Run::new(input.iter().cloned()).with_limits(Limits { steps, integer_bits, ..Limits::default() })
}

/// Makes any generated C0 program an (m, k, i)-program. Its first `scanf` of each variable moves to
/// the start, and what it would print goes into a checksum.
fn fold_in_form(program: &mut Program) {
    let Block { variables: Some(variables), statements: Some(statements), .. } =
        &mut program.block.it
    else {
        return;
    };
    let mut reads = StatementSequence::new();
    for stat in statements.iter().filter(|stat| matches!(stat.it, Statement::Scanf(..))) {
        reads.extend((!reads.contains(stat)).then(|| stat.clone()));
    }
    let sum = ident("sum");
    let set = |id: &Ident, e: SimpleExpression| Statement::Assignment(id.clone(), e.into());
    for stat in statements.iter_mut() {
        stat.each(&mut |stat| match stat {
            Statement::Scanf(_, id) => *stat = set(id, Factor::Ident(id.clone()).into()),
            Statement::Printf(id) => {
                let rest = vec![(Operator::Times, Factor::number(3).into())];
                let first = Term { first: Factor::Ident(sum.clone()).into(), rest }.into();
                let rest = vec![(Sign::Plus, Factor::Ident(id.clone()).term())];
                *stat = set(&sum, SimpleExpression { sign: None, first, rest });
            }
            _ => {}
        });
    }
    // The reverse order differs from that of the declaration.
    let start = reads.into_iter().rev().chain([Node::from(set(&sum, Factor::number(0).into()))]);
    statements.splice(..0, start);
    statements.push(Statement::Printf(sum.clone()).into());
    variables.push(sum);
}
