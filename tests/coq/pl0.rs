//! PL/0, its translation and M/0.

use std::fmt::Display;

use keller::base::{Node, Value};
use keller::difftest::Sample;
use keller::lang::pl0::Pl0;
use keller::lang::pl0::ast::{
    Block, Condition, Expression, Factor, Ident, Operator, Procedure, Program, Sign, Statement,
    Term,
};
use keller::machine::m0::Instruction;
use keller::{Compiler, Language, Report, Source};

use crate::harness::{Coq, Mutant, drawn, example};
use crate::terms::{address, both_runs, claim, integer, integers, items, list};

const PROGRAMS: u64 = 120;

/// Writes a syntax tree as a Coq term. Names are numbered in the order of their first mention,
/// so it is Coq that finds their declarations.
#[derive(Default)]
struct Terms(Vec<Ident>);

fn compound(statements: Vec<String>) -> String {
    let then = |rest, s| format!("(Then {s} {rest})");
    format!("(Compound {})", statements.iter().rev().fold("Done".into(), then))
}

/// A list after `READ` or `WRITE` is taken as if it stood between `BEGIN` and `END`.
fn one_by_one(mut statements: Vec<String>) -> String {
    if statements.len() == 1 { statements.remove(0) } else { compound(statements) }
}

impl Terms {
    fn name(&mut self, x: &Ident) -> usize {
        self.0.iter().position(|it| it == x).unwrap_or_else(|| {
            self.0.push(x.clone());
            self.0.len() - 1
        })
    }

    fn factor(&mut self, f: &Factor) -> String {
        match f {
            Factor::Ident(x) => format!("(Ident {})", self.name(x)),
            Factor::Number(z) => format!("(Number {})", integer(z)),
            Factor::Parenthesised(e) => format!("(Parenthesised {})", self.expression(e)),
        }
    }

    fn term(&mut self, t: &Term) -> String {
        t.rest.iter().fold(self.factor(&t.first), |left, (op, f)| {
            let op = if *op == Operator::Times { "Product" } else { "Quotient" };
            format!("(Binary {op} {left} {})", self.factor(f))
        })
    }

    fn expression(&mut self, e: &Expression) -> String {
        let first = self.term(&e.first);
        let first = if e.sign == Some(Sign::Minus) { format!("(Negated {first})") } else { first };
        e.rest.iter().fold(first, |left, (sign, t)| {
            let op = if *sign == Sign::Plus { "Sum" } else { "Difference" };
            format!("(Binary {op} {left} {})", self.term(t))
        })
    }

    fn condition(&mut self, c: &Condition) -> String {
        match c {
            Condition::Odd(e) => format!("(Odd {})", self.expression(e)),
            Condition::Comparison(e1, relation, e2) => {
                format!("(Comparison {} {relation:?} {})", self.expression(e1), self.expression(e2))
            }
            other => panic!("Coq has no {other:?}"),
        }
    }

    fn statement(&mut self, s: &Statement) -> String {
        match s {
            Statement::Empty => "Empty".into(),
            Statement::Assignment(x, e) => {
                format!("(Assignment {} {})", self.name(x), self.expression(e))
            }
            Statement::Call(p) => format!("(Call {})", self.name(p)),
            Statement::Read(xs) => {
                one_by_one(xs.iter().map(|x| format!("(Read {})", self.name(x))).collect())
            }
            Statement::Write(es) => {
                one_by_one(es.iter().map(|e| format!("(Write {})", self.expression(e))).collect())
            }
            Statement::Compound(ss) => compound(ss.iter().map(|s| self.statement(s)).collect()),
            Statement::If(c, s, None) => {
                format!("(If {} {})", self.condition(c), self.statement(s))
            }
            Statement::If(c, s1, Some(s2)) => {
                let c = self.condition(c);
                format!("(IfElse {c} {} {})", self.statement(s1), self.statement(s2))
            }
            Statement::While(c, s) => {
                format!("(While {} {})", self.condition(c), self.statement(s))
            }
            other => panic!("Coq has no {other:?}"),
        }
    }

    fn block(&mut self, b: &Node<Block>) -> String {
        let ks =
            list(b.constants.iter().map(|(k, z)| format!("({}, {})", self.name(k), integer(z))));
        let xs = list(b.variables.iter().map(|x| self.name(x).to_string()));
        let procedure = |p: &Node<Procedure>| {
            format!("(Procedure {} {} ", self.name(&p.name), self.block(&p.block))
        };
        let ps = String::from_iter(b.procedures.iter().map(procedure));
        let ends = ")".repeat(b.procedures.len());
        format!("(Block {ks} {xs} {ps}NoMore{ends} {})", self.statement(&b.statement))
    }
}

fn term(program: &Program) -> String {
    Terms::default().block(&program.block)
}

fn instruction<A: Display>(it: &Instruction<A>, target: impl Fn(&A) -> String) -> String {
    match it {
        Instruction::Lit(z) => format!("(LIT {})", integer(z)),
        Instruction::Opr(operation) => format!("(OPR {operation})"),
        Instruction::Lod(l, a) => format!("(LOD {l} {a})"),
        Instruction::Sto(l, a) => format!("(STO {l} {a})"),
        Instruction::Cal(l, a) => format!("(CAL {l} {})", target(a)),
        Instruction::Int(a) => format!("(INT {})", integer(a)),
        Instruction::Jmp(a) => format!("(JMP {})", target(a)),
        Instruction::Jpc(a) => format!("(JPC {})", target(a)),
        other => panic!("Coq has no {other}"),
    }
}

fn observation(report: &Report) -> String {
    let variables = integers(report.variables.iter().map(|(_, z)| z));
    let (unread, output) = (integers(&report.unread), integers(report.output.lines()));
    format!("Observation {variables} {unread} {output}")
}

/// What keller makes of a program, which Coq is to call `p`. Of a refused one, only that it is.
fn claims(pl0: Pl0, p: &str, program: &Program, input: &[Value]) -> String {
    let checked = pl0.check(program.clone());
    let mut text = format!("Definition {p} := {}.\n", term(program));
    text += &claim(format!("well_formed {p} = {}", checked.is_ok()));
    let Ok(checked) = checked else { return text };

    let how = pl0.edition;
    let code = items(&pl0.translate(&checked), address, |it| instruction(it, address));
    let listing = pl0.compile(&checked);
    let listing = list(listing.instructions().iter().map(|it| instruction(it, usize::to_string)));
    text += &claim(format!("trans {how:?} {p} = {code}"));
    text += &claim(format!("compile {how:?} {p} = {listing}"));

    let arguments = format!("{p} {}", integers(input));
    text + &both_runs(
        (&pl0, &checked, input),
        [&arguments, &format!("{how:?} {arguments}")],
        observation,
    )
}

/// The claims about one generated program.
fn generated(index: u64) -> String {
    let (pl0, case) = drawn::<Pl0>(index);
    claims(pl0, &format!("p{index}"), &case.program, &case.input)
}

/// The generator breaks no scope rule, so each is broken here.
const ILL_FORMED: [&str; 12] = [
    "WRITE x.",
    "VAR x, x; .",
    "CONST x = 1; VAR x; .",
    "VAR p; PROCEDURE p; ; .",
    "CONST k = 1; k := 2.",
    "CONST k = 1; READ k.",
    "VAR x; CALL x.",
    "PROCEDURE p; ; IF ODD -(p) THEN .",
    "PROCEDURE p; CALL q; PROCEDURE q; ; .",
    "PROCEDURE p; VAR x; ; WHILE 0 < 1 + x DO .",
    "PROCEDURE p; PROCEDURE q; ; ; CALL q.",
    "VAR x; PROCEDURE p; CONST x = 1; x := 2; .",
];

/// Programs in which the scope rules, the links or the clearing of a frame decide the outcome.
const DELICATE: [&str; 4] = [
    // A later procedure does not hide an outer name from an earlier one.
    "VAR q; PROCEDURE o; PROCEDURE p; q := 1; PROCEDURE q; CALL p; CALL q; CALL o.",
    // A variable starts at 0 again in a cell that has been used.
    "PROCEDURE p; VAR x; BEGIN WRITE x; x := 5 END; BEGIN CALL p; CALL p END.",
    // An inner procedure sees the right activation of a recursive one.
    "VAR n; PROCEDURE p; VAR x; PROCEDURE q; BEGIN IF n < 3 THEN CALL p; WRITE x END;
     BEGIN n := n + 1; x := n; CALL q END; CALL p.",
    // The run is stuck two calls deep.
    "VAR x; PROCEDURE p; VAR y; PROCEDURE q; BEGIN x := -7 / 2; WRITE(x, 1 / y) END; CALL q; CALL p.",
];

fn parsed(text: &str) -> Program {
    Pl0::default().parse(&Source::new("test.pl0", text)).unwrap()
}

fn chosen() -> String {
    let mut text = String::new();
    for (i, program) in ILL_FORMED.map(parsed).into_iter().enumerate() {
        text += &claims(Pl0::default(), &format!("ill{i}"), &program, &[]);
        assert!(Pl0::default().check(program).is_err(), "{}", ILL_FORMED[i]);
    }
    for (i, program) in DELICATE.map(parsed).into_iter().enumerate() {
        for pl0 in Sample::<Pl0>::languages().into_iter().filter(|it| !it.strict) {
            text += &claims(pl0, &format!("{:?}{i}", pl0.edition), &program, &[]);
        }
        assert!(Pl0::default().check(program).is_ok(), "{}", DELICATE[i]);
    }
    text
}

#[test]
#[ignore = "needs Coq"]
fn coq_computes_the_same_code_and_outcomes() {
    let mut claims = String::from_iter((0..PROGRAMS).map(generated));
    for side in ["Goal evaluate", "Goal execute"] {
        assert!(claims.matches(side).count() as u64 > PROGRAMS * 8 / 10, "{side}");
    }
    let endings = ["Halted", "Running", "Stuck DivisionByZero", "Stuck InputExhausted"];
    for expected in endings.iter().chain(&["Kuechlin", "Wirth", "(CAL 2 ", "(STO 3 ", "(IfElse "]) {
        assert!(claims.contains(expected), "no claim has {expected}");
    }
    claims += &chosen();
    for name in ["hanoi", "scopes"] {
        let checked = example(&Pl0::default(), &format!("{name}.pl0"));
        claims += &claim(format!("{name} = {}", term(Pl0::syntax(&checked))));
    }
    let sevens = parsed("PROCEDURE p; BEGIN WRITE 7; CALL p END; CALL p.");
    claims += &claim(format!("sevens = {}", term(&sevens)));
    Coq::with(&["pl0/Translation", "pl0/Examples"]).confirms(&claims);
}

#[test]
#[ignore = "needs Coq"]
fn coq_notices_a_change_on_either_side() {
    Coq::with(&["pl0/Translation"]).notices(
        &chosen(),
        &[
            Mutant::Rust("(Do (LOD 1 ", "(Do (LOD 0 "),
            Mutant::Rust("(cons (JPC ", "(cons ((fun a => JPC (S a)) "),
            Mutant::Rust("= Stuck DivisionByZero", "= Halted"),
            Mutant::Coq("pl0/Translation.v", "Proc (S l) a", "Proc l a"),
            // Dynamic scope, in the evaluator and in the machine.
            Mutant::Coq("pl0/Semantics.v", "activate b rho' st", "activate b rho st"),
            Mutant::Coq("pl0/M0.v", "(Z.of_nat sl)", "(Z.of_nat b)"),
            Mutant::Coq("pl0/Syntax.v", "negb (existsb (Nat.eqb x) xs)", "true"),
        ],
    );
}
