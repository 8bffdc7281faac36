//! Writes keller's values as the Coq terms of `proofs-notes/coq/shared`.

use std::fmt::Display;

use keller::base::{Address, Code, InstructionSet, Limit, Limits, Part, Value};
use keller::{Language, Outcome, Report, Run};

/// No run takes more steps than this. The claims may use `enough`, which is one more, as fuel.
pub const STEPS: u64 = 4000;

/// `cons` is much faster to read than list notation.
pub fn list(items: impl IntoIterator<Item = String>) -> String {
    let items: Vec<_> = items.into_iter().map(|item| format!("(cons {item} ")).collect();
    items.concat() + "nil" + &")".repeat(items.len())
}

pub fn integer(z: impl Display) -> String {
    format!("({z})%Z")
}

pub fn integers(all: impl IntoIterator<Item = impl Display>) -> String {
    list(all.into_iter().map(integer))
}

/// A tree address of numbers, or the target of `JMP 0`.
pub fn address(a: &Address) -> String {
    match a.to_string().as_str() {
        "0" => "zero".into(),
        path => list(path.split('.').map(String::from)),
    }
}

/// Code with tree addresses, as a `list item`.
pub fn items<S: InstructionSet>(
    code: &Code<S>,
    label: impl Fn(&Address) -> String,
    instruction: impl Fn(&S::Instruction<Address>) -> String,
) -> String {
    list(code.walk().filter_map(|(_, part)| match part {
        Part::Label(a) => Some(format!("(Label {})", label(a))),
        Part::Instruction(it) => Some(format!("(Do {})", instruction(it))),
        Part::Code(_) => None,
    }))
}

/// A run that Coq can repeat quickly.
pub fn short_run(input: &[Value]) -> Run<'static> {
    let mut limits = Limits::default().with_steps(STEPS);
    limits.integer_bits = 256;
    Run::new(input.iter().cloned()).with_limits(limits)
}

/// How a run ended, as an `ending` that holds the observation. A limit is no part of the model.
pub fn ending(report: &Report, observation: &str) -> Option<String> {
    match report.outcome {
        Outcome::Halted => Some(format!("Halted ({observation})")),
        Outcome::Stuck(fault) => Some(format!("Stuck {fault:?} ({observation})")),
        Outcome::Limit(_) => None,
    }
}

/// The claims that Coq's `evaluate` and `execute`, each with its arguments, end as keller's runs do.
/// Both sides count a machine's steps alike, so a run that is cut off is compared too.
pub fn both_runs<L: Language>(
    (language, program, input): (&L, &L::Checked, &[Value]),
    [evaluate, execute]: [&str; 2],
    observation: impl Fn(&Report) -> String,
) -> String {
    let ended =
        |report: &Report| Some(format!("enough = {}", ending(report, &observation(report))?));
    let evaluated = ended(&language.eval(program, short_run(input)));
    let report = language.run(program, short_run(input));
    let executed = match report.outcome {
        Outcome::Limit(Limit::Steps) => {
            Some(format!("(pred enough) = Running ({})", observation(&report)))
        }
        _ => ended(&report),
    };
    let evaluated = evaluated.map(|it| claim(format!("evaluate {evaluate} {it}")));
    evaluated
        .into_iter()
        .chain(executed.map(|it| claim(format!("execute {execute} {it}"))))
        .collect()
}

/// Has Coq compute both sides of an equation.
pub fn claim(equation: impl Display) -> String {
    format!("Goal {equation}. vm_compute. reflexivity. Abort.\n")
}

/// An instruction of AM0 or AM1 that needs no more than its text. Arithmetic goes by its operator.
pub fn plain(text: &str) -> &str {
    match text {
        "ADD" => "OP Plus",
        "SUB" => "OP Minus",
        "MUL" => "OP Times",
        "DIV" => "OP Divide",
        "MOD" => "OP Modulo",
        "EQ" => "REL Equal",
        "NE" => "REL NotEqual",
        "LT" => "REL Less",
        "GT" => "REL Greater",
        "LE" => "REL LessOrEqual",
        "GE" => "REL GreaterOrEqual",
        _ => text,
    }
}
