//! Fun, its translation and FM.

use std::fmt::Display;

use keller::base::{Limits, Stop, Value};
use keller::difftest::Sample;
use keller::lang::fun::ast::{Definition, Expression, Ident, Program};
use keller::lang::fun::{Fun, Strategy};
use keller::machine::Machine;
use keller::machine::fm::{Binary, Cell, Fm, Instruction, State, Unary};
use keller::{Compiler, Language, Report, Source};

use crate::harness::{Coq, Mutant, drawn, example};
use crate::terms::{address, both_runs, claim, integer, items, list, short_run};

const PROGRAMS: u64 = 160;

fn value(v: &Value) -> String {
    match v {
        Value::Bool(holds) => format!("(Truth {holds})"),
        z => format!("(Int {})", integer(z)),
    }
}

fn binary(op: impl Display) -> &'static str {
    match op.to_string().as_str() {
        "+" => "(Arithmetic Plus)",
        "-" => "(Arithmetic Minus)",
        "*" => "(Arithmetic Times)",
        "/" => "(Arithmetic Divide)",
        "%" => "(Arithmetic Modulo)",
        "==" => "(Comparison Equal)",
        "!=" => "(Comparison NotEqual)",
        "<" => "(Comparison Less)",
        "<=" => "(Comparison LessOrEqual)",
        ">" => "(Comparison Greater)",
        ">=" => "(Comparison GreaterOrEqual)",
        "and" => "And",
        "or" => "Or",
        other => panic!("Coq has no {other}"),
    }
}

fn expression(e: &Expression, name: &dyn Fn(&Ident) -> usize) -> String {
    let term = |e: &Expression| expression(e, name);
    match e {
        Expression::Constant(c) => format!("(Constant {})", value(c)),
        Expression::Parameter(x) => format!("(Param {})", name(x)),
        Expression::Negate(e1) => format!("(Unary Neg {})", term(e1)),
        Expression::Not(e1) => format!("(Unary Not {})", term(e1)),
        Expression::Chain(first, rest) => rest
            .iter()
            .fold(term(first), |e1, (op, e2)| format!("(Binary {} {e1} {})", binary(op), term(e2))),
        Expression::If(e) => format!("(If {} {} {})", term(&e[0]), term(&e[1]), term(&e[2])),
        Expression::Call(f, es) => {
            format!("(Call {} {})", name(f), list(es.iter().map(|e| term(e))))
        }
        other => panic!("Coq has no {other:?}"),
    }
}

/// A name is the place where it first stands among all functions and then all parameters.
fn program(Program { definitions }: &Program) -> String {
    let parameters = definitions.iter().flat_map(|f| &f.parameters);
    let names = Vec::from_iter(definitions.iter().map(|f| &f.name).chain(parameters));
    let name = |id: &Ident| names.iter().position(|it| *it == id).unwrap();
    list(definitions.iter().map(|f| {
        let parameters = list(f.parameters.iter().map(|x| name(x).to_string()));
        format!("(Define {} {parameters} {})", name(&f.name), expression(&f.body, &name))
    }))
}

/// The types that the checker infers: what it lets a further function compare with 0 is an integer.
fn signatures(program: &Program) -> String {
    let text = Fun::default().print(program);
    let signature = |Definition { name, parameters, .. }: &Definition| {
        let xs = Vec::from_iter(parameters.iter().map(|x| x.as_str())).join(", ");
        let call = format!("{}({xs})", name.as_str());
        let type_of = |e: &str| {
            let probe = format!("{text}\nProbe({xs}) = if {e} == 0 then {call} else {call}");
            let is_integer = Fun::default().read(&Source::new("probe", &probe)).is_ok();
            String::from(if is_integer { "Integer" } else { "Boolean" })
        };
        format!("({}, {})", list(parameters.iter().map(|x| type_of(x.as_str()))), type_of(&call))
    };
    format!("(fun f => nth f {} (nil, Integer))", list(program.definitions.iter().map(signature)))
}

fn instruction<A: Display>(it: &Instruction<A>, target: impl Fn(&A) -> String) -> String {
    use Instruction::*;
    match it {
        ExecConstant(c) => format!("(EXEC {})", value(c)),
        ExecUnary(op) => format!("(EXEC1 {op:?})"),
        ExecBinary(op) => format!("(EXEC2 {})", binary(op)),
        Jmp(e) => format!("(JMP {})", target(e)),
        Jmc(e) => format!("(JMC {})", target(e)),
        Ret => "RET".into(),
        Load(k) => format!("(LOAD {k})"),
        CreateByValue(n, ra) => format!("(CREATE {n} {})", target(ra)),
        Call(k, ra) => format!("(CALL {k} {})", target(ra)),
        CreateByName(a, ra) => format!("(CREATE' {} {})", list(a.iter().map(&target)), target(ra)),
        other => panic!("Coq has no {other}"),
    }
}

fn configuration(State { bz, dk, fk, .. }: &State) -> String {
    let cell = |cell: &Cell| match cell {
        Cell::Value(v) => format!("(Cell {})", value(v)),
        tag => format!("Tag{tag}"),
    };
    format!("At {bz} {} {}", list(dk.iter().rev().map(value)), list(fk.iter().rev().map(cell)))
}

fn options(fm: &Fm) -> String {
    format!("By{:?} {:?}", fm.strategy, fm.division)
}

fn printed(report: &Report) -> String {
    match report.output.trim() {
        "" => "None".into(),
        text => format!("Some {}", value(&text.parse().unwrap())),
    }
}

/// The claims about one generated program.
fn claims(index: u64) -> String {
    let (fun, case) = drawn::<Fun>(index);
    let checked = fun.check(case.program).unwrap();
    let (p, s, syntax) = (format!("p{index}"), fun.strategy, Fun::syntax(&checked));
    let input = list(case.input.iter().map(value));

    let code = items(&fun.translate(&checked), address, |it| instruction(it, address));
    let listing = fun.compile(&checked);
    let linear = list(listing.instructions().iter().map(|it| instruction(it, usize::to_string)));
    let mut text = format!("Definition {p} := {}.\n", program(syntax));
    text += &claim(format!("well_formed {p} && takes {p} {input} = true"));
    text += &claim(format!("well_typed {} {p} {input} = true", signatures(syntax)));
    text += &claim(format!("trans By{s:?} {p} = {code}"));
    text += &claim(format!("compile By{s:?} {p} = {linear}"));

    let arguments = format!("{} {p} {input}", options(&fun.machine()));
    text += &both_runs((&fun, &checked, &case.input), [&arguments; 2], printed);
    // The frames do not show in an outcome, so the state in the middle of the run is compared too.
    let steps = (fun.run(&checked, short_run(&case.input)).steps / 2).min(200);
    let run = short_run(&case.input).with_limits(Limits::default().with_steps(steps));
    let state = configuration(&fun.machine().run(&listing, run).1);
    text + &claim(format!("machine {arguments} {steps} = Running ({state})"))
}

/// The machine in a state that is written as in a trace.
fn state(fm: &Fm, bz: usize, dk: &str, fk: &str) -> State {
    let mut state = fm.start(&mut short_run(&[]));
    state.bz = bz;
    state.dk = dk.split_terminator(':').map(|it| it.parse().unwrap()).collect();
    state.fk = fk.split_terminator(':').rev().map(|it| it.parse().unwrap()).collect();
    state
}

fn transition(result: Result<String, Stop>) -> String {
    match result {
        Ok(term) => term,
        Err(Stop::Stuck(fault)) => format!("(Fault {fault:?})"),
        Err(limit) => panic!("{limit:?}"),
    }
}

/// Single steps in states that no compiled code reaches: short stacks, wrong types and broken frames.
fn odd_steps(fm: &Fm) -> String {
    use {Binary::*, Instruction::*};
    let on_dk = [Add, Sub, Mul, Div, Mod, Eq, Ne, Lt, Le, Gt, Ge, And, Or].map(ExecBinary);
    let unary = [Unary::Neg, Unary::Not].map(ExecUnary);
    let on_dk = [&on_dk[..], &unary, &[Jmc(9), CreateByValue(2, 9)]].concat();
    let dks = ["", "tt", "-7:2", "3:3", "1:0", "tt:0", "1:ff", "tt:ff", "ff:ff", "5:tt:tt"];
    let on_fk = [Load(0), Load(1), Load(2), Call(0, 9), Call(1, 9), Call(2, 9), Ret];
    let on_fk = [&on_fk[..], &[CreateByName([7, 8].into(), 9)]].concat();
    #[rustfmt::skip]
    let fks = [
        "", "4", "4:0", "4:2:7:8", "4:3:7", "-1:2:7", "tt:2:F", "I", "I:0:3:tt", "I:0:2:7", "F:4:2:6",
        "F:4:2:ff:I:0:1", "F:4:2:6:X:5:1:I:0:1", "F:4:3:6:7:8", "X:4", "X:4:0", "X:4:9:I:0:2:7",
        "X:4:1:X:5:1:I:0:2:7", "X:4:2:8:F:5:2:6:I:0:1",
    ];
    let cases = dks.map(|dk| (&on_dk, state(fm, 3, dk, "0:1"))).into_iter();
    let cases = cases.chain(fks.map(|fk| (&on_fk, state(fm, 3, "1", fk))));
    let mut text = String::from_iter(cases.map(|(instructions, from)| {
        let after = list(instructions.iter().map(|it| {
            let mut state = from.clone();
            let rule = fm.step(it, &mut state, &mut short_run(&[]));
            transition(rule.map(|_| format!("(Next ({}))", configuration(&state))))
        }));
        let all = list(instructions.iter().map(|it| instruction(it, usize::to_string)));
        let (options, from) = (options(fm), configuration(&from));
        claim(format!("map (fun i => step {options} [RET; RET; i] ({from})) {all} = {after}"))
    }));
    let listing = fm.read(&Source::new("listing", "RET")).unwrap();
    for from in [(0, ""), (0, "1:2"), (2, "1")].map(|(bz, dk)| state(fm, bz, dk, "0:1")) {
        let end =
            transition(fm.fetch(&listing, &from).map(|it| it.map_or("Halt", |_| "Next").into()));
        text += &claim(format!("step {} [RET] ({}) = {end}", options(fm), configuration(&from)));
    }
    text
}

#[test]
#[ignore = "needs Coq"]
fn coq_computes_the_same_code_and_outcomes() {
    let mut claims = String::from_iter((0..PROGRAMS).map(claims));
    assert!(claims.matches("Goal evaluate").count() as u64 > PROGRAMS * 8 / 10);
    for part in ["(Some (Int", "(Some (Truth", "Stuck DivisionByZero", "Running (None)", "TagX"] {
        assert!(claims.contains(part), "no run has {part}");
    }
    claims.extend(Sample::<Fun>::languages().iter().map(|fun| odd_steps(&fun.machine())));

    let fun = Fun::default();
    let reciprocal = fun.read(&Source::new("reciprocal", "F(x) = G(1 / x) G(a) = a")).unwrap();
    let files = ["ackermann", "unused"].map(|name| (name, example(&fun, &format!("{name}.fun"))));
    for (name, checked) in files.into_iter().chain([("reciprocal", reciprocal)]) {
        claims += &claim(format!("{name} = {}", program(Fun::syntax(&checked))));
    }
    Coq::with(&["fun/Semantics", "fun/Translation", "fun/Examples"]).confirms(&claims);
}

#[test]
#[ignore = "needs Coq"]
fn coq_notices_a_change_on_either_side() {
    let mut by_name = Fm::default();
    by_name.strategy = Strategy::Name;
    Coq::with(&["fun/Semantics", "fun/Translation"]).notices(
        &(String::from_iter((0..6).map(claims)) + &odd_steps(&by_name)),
        &[
            Mutant::Rust("(Do (LOAD 2))", "(Do (LOAD 1))"),
            Mutant::Rust("(cons (JMP ", "(cons ((fun e => JMP (S e)) "),
            Mutant::Rust("= Halted", "= Stuck DivisionByZero"),
            Mutant::Rust("(cons Integer ", "(cons Boolean "),
            Mutant::Rust("(Fault BrokenFrame)", "(Fault StackUnderflow)"),
            Mutant::Coq("fun/Translation.v", "(seq 1 n)", "(rev (seq 1 n))"),
            Mutant::Coq("fun/Semantics.v", "deeper rho' e", "deeper rho e"),
            Mutant::Coq("fun/FM.v", "length f + 1 - length caller", "length f - length caller"),
        ],
    );
}
