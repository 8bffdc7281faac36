//! C0, its translation and AM0.

use std::fmt::Display;

use keller::base::Node;
use keller::lang::arithmetic::{Factor, Sign, Sum, Term};
use keller::lang::c0::ast::{BoolExpression, Ident, Program, Statement};
use keller::lang::c0::{C0, Edition};
use keller::machine::am0::Instruction;
use keller::{Compiler, Language, Report};

use crate::harness::{Coq, Mutant, drawn, example};
use crate::terms::{address, both_runs, claim, integer, integers, items, list, plain};

const PROGRAMS: u64 = 300;

/// A sum as an `expression`: grouped from the left, without parentheses or a leading `+`.
pub fn expression<O: Display>(e: &Sum<O>, name: &dyn Fn(&Ident) -> usize) -> String {
    let factor = |f: &Factor<O>| match f {
        Factor::Ident(id) => format!("(Ident {})", name(id)),
        Factor::Number(z) => format!("(Number {})", integer(z)),
        Factor::Parenthesised(e) => expression(e, name),
    };
    let operator = |op: &O| match op.to_string().as_str() {
        "*" => "Times",
        "/" | "`div`" => "Divide",
        "%" | "`mod`" => "Modulo",
        other => panic!("Coq has no {other}"),
    };
    let term = |t: &Term<O>| {
        t.rest.iter().fold(factor(&t.first), |left, (op, f)| {
            format!("(Binary {} {left} {})", operator(op), factor(f))
        })
    };
    let first = term(&e.first);
    let first = if e.sign == Some(Sign::Minus) { format!("(Negated {first})") } else { first };
    e.rest.iter().fold(first, |left, (sign, t)| format!("(Binary {sign:?} {left} {})", term(t)))
}

/// Writes a syntax tree as a Coq term, in which a name is its number among the declarations.
struct Terms<'p>(Vec<&'p Ident>);

impl Terms<'_> {
    fn name(&self, id: &Ident) -> usize {
        self.0.iter().position(|it| *it == id).unwrap()
    }

    fn sequence(&self, all: &[Node<Statement>]) -> String {
        let then = |rest, stat: &Node<_>| format!("(Then {} {rest})", self.statement(stat));
        all.iter().rev().fold("Done".into(), then)
    }

    fn statement(&self, stat: &Statement) -> String {
        let value = |e| expression(e, &|id| self.name(id));
        let test = |BoolExpression { left, relation, right }: &BoolExpression| {
            let [left, right] = [left, right].map(|e| expression(e, &|id| self.name(id)));
            format!("(Comparison {left} {relation:?} {right})")
        };
        match stat {
            Statement::Assignment(id, e) => format!("(Assignment {} {})", self.name(id), value(e)),
            Statement::If(b, s, None) => format!("(If {} {})", test(b), self.statement(s)),
            Statement::If(b, s1, Some(s2)) => {
                format!("(IfElse {} {} {})", test(b), self.statement(s1), self.statement(s2))
            }
            Statement::While(b, s) => format!("(While {} {})", test(b), self.statement(s)),
            Statement::Comp(all) => format!("(Compound {})", self.sequence(all)),
            Statement::Scanf(_, id) => format!("(Scanf {})", self.name(id)),
            Statement::Printf(id) => format!("(Printf {})", self.name(id)),
            other => panic!("Coq has no {other:?}"),
        }
    }
}

pub fn program(Program { block, .. }: &Program) -> String {
    let (constants, variables) = (block.constants(), block.variables());
    let terms = Terms(constants.iter().map(|(id, _)| id).chain(variables).collect());
    let constants = constants.iter().map(|(id, z)| format!("({}, {})", terms.name(id), integer(z)));
    let variables = variables.iter().map(|id| terms.name(id).to_string());
    let body = terms.sequence(block.statements());
    format!("(c0.Syntax.Program {} {} {body})", list(constants), list(variables))
}

pub fn instruction<A: Display>(it: &Instruction<A>, target: impl Fn(&A) -> String) -> String {
    use Instruction::*;
    let term = match it {
        Jmp(a) => format!("JMP {}", target(a)),
        Jmc(a) => format!("JMC {}", target(a)),
        Lit(z) => format!("LIT {}", integer(z)),
        _ => plain(&it.to_string()).into(),
    };
    format!("({term})")
}

fn observation(report: &Report, variables: &[Ident]) -> String {
    let value = |id: &Ident| match report.variables.iter().find(|(name, _)| *name == id.it) {
        Some((_, z)) => format!("(Some {})", integer(z)),
        None => "None".into(),
    };
    let (unread, output) = (integers(&report.unread), integers(report.output.lines()));
    format!("Observation {} {unread} {output}", list(variables.iter().map(value)))
}

/// The claims about one generated program.
fn claims(index: u64) -> String {
    let (c0, case) = drawn::<C0>(index);
    let checked = c0.check(case.program.clone()).unwrap();
    let (p, d) = (format!("p{index}"), c0.division);
    let how = if c0.edition == Edition::Vogler { "Vogler" } else { "Voigtlaender" };

    let code = items(&c0.translate(&checked), address, |it| instruction(it, address));
    let listing = c0.compile(&checked);
    let listing = list(listing.instructions().iter().map(|it| instruction(it, usize::to_string)));
    let mut text = format!("Definition {p} := {}.\n", program(&case.program));
    text += &claim(format!("well_formed {p} = true"));
    text += &claim(format!("trans {how} {p} = {code}"));
    text += &claim(format!("compile {how} {p} = {listing}"));

    let (input, variables) = (integers(&case.input), case.program.block.variables());
    let arguments = format!("{d:?} {p} {input}");
    text + &both_runs(
        (&c0, &checked, &case.input),
        [&arguments, &format!("{how} {arguments}")],
        |it| observation(it, variables),
    )
}

#[test]
#[ignore = "needs Coq"]
fn coq_computes_the_same_code_and_outcomes() {
    let mut claims = String::from_iter((0..PROGRAMS).map(claims));
    assert!(claims.matches("Goal evaluate").count() as u64 > PROGRAMS * 8 / 10);
    for ending in ["Halted", "Stuck DivisionByZero", "Stuck UnsetValue", "Stuck InputExhausted"] {
        assert!(claims.contains(ending), "no run is {ending}");
    }
    for name in ["factorial", "gcd"] {
        let checked = example(&C0::default(), &format!("{name}.c0"));
        claims += &claim(format!("{name} = {}", program(C0::syntax(&checked))));
    }
    Coq::with(&["c0/Translation", "c0/Examples"]).confirms(&claims);
}

#[test]
#[ignore = "needs Coq"]
fn coq_notices_a_change_on_either_side() {
    Coq::with(&["c0/Translation"]).notices(
        &String::from_iter((0..12).map(claims)),
        &[
            Mutant::Rust("(Do (REL LessOrEqual))", "(Do (REL Less))"),
            Mutant::Rust("(cons (JMP ", "(cons ((fun e => JMP (S e)) "),
            Mutant::Rust("= Halted", "= Stuck DivisionByZero"),
            Mutant::Coq("c0/Translation.v", "Do (JMP (dot a 3))", "Do (JMP (dot a 1))"),
            Mutant::Coq("c0/Semantics.v", "inl false => exec d n s2 st", "inl false => Halted st"),
            Mutant::Coq("c0/AM0.v", "holds r d2 d1", "holds r d1 d2"),
        ],
    );
}
