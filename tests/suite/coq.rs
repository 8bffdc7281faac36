//! Ties the proved definitions to the Rust: Coq recomputes what keller gives for generated programs.

use std::process::Command;

use keller::base::{Division, Limits, Part};
use keller::difftest::Sample;
use keller::lang::Profile;
use keller::lang::c0::ast::{self, Factor, Sign, SimpleExpression, Statement, Term};
use keller::lang::c0::{C0, Edition};
use keller::machine::am0::Instruction;
use keller::{Compiler, Language, Outcome, Report, Run};

use crate::common::{Desk, files};

const PROGRAMS: u64 = 1000;

/// `cons` is much faster to read than list notation.
fn list(items: impl IntoIterator<Item = String>) -> String {
    let items: Vec<_> = items.into_iter().collect();
    String::from_iter(items.iter().map(|item| format!("(cons {item} ")))
        + "nil"
        + &")".repeat(items.len())
}

fn integer(z: &impl std::fmt::Display) -> String {
    format!("({z})%Z")
}

/// Writes a syntax tree as a Coq term, in which a name is its number among the declarations.
struct Terms<'p>(Vec<&'p ast::Ident>);

impl Terms<'_> {
    fn name(&self, id: &ast::Ident) -> usize {
        self.0.iter().position(|it| *it == id).unwrap()
    }

    fn factor(&self, factor: &Factor) -> String {
        match factor {
            Factor::Ident(id) => format!("(Ident {})", self.name(id)),
            Factor::Number(z) => format!("(Number {})", integer(z)),
            Factor::Parenthesised(exp) => self.expression(exp),
        }
    }

    fn term(&self, term: &Term) -> String {
        term.rest.iter().fold(self.factor(&term.first), |left, (op, f)| {
            format!("(Binary {op:?} {left} {})", self.factor(f))
        })
    }

    fn expression(&self, exp: &SimpleExpression) -> String {
        let first = self.term(&exp.first);
        let first =
            if exp.sign == Some(Sign::Minus) { format!("(Negated {first})") } else { first };
        exp.rest
            .iter()
            .fold(first, |left, (sign, t)| format!("(Binary {sign:?} {left} {})", self.term(t)))
    }

    fn sequence(&self, all: &[keller::base::Node<Statement>]) -> String {
        all.iter()
            .rev()
            .fold("Done".into(), |rest, stat| format!("(Then {} {rest})", self.statement(stat)))
    }

    fn statement(&self, stat: &Statement) -> String {
        let test = |b: &ast::BoolExpression| {
            format!(
                "(Comparison {} {:?} {})",
                self.expression(&b.left),
                b.relation,
                self.expression(&b.right)
            )
        };
        match stat {
            Statement::Assignment(id, exp) => {
                format!("(Assignment {} {})", self.name(id), self.expression(exp))
            }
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

fn instruction<A: std::fmt::Display>(it: &Instruction<A>, target: impl Fn(&A) -> String) -> String {
    let plain = ["ADD", "SUB", "MUL", "DIV", "MOD", "EQ", "NE", "LT", "GT", "LE", "GE"];
    let in_coq = [
        "OP Plus",
        "OP Minus",
        "OP Times",
        "OP Divide",
        "OP Modulo",
        "REL Equal",
        "REL NotEqual",
        "REL Less",
        "REL Greater",
        "REL LessOrEqual",
        "REL GreaterOrEqual",
    ];
    match it {
        Instruction::Jmp(a) => format!("(JMP {})", target(a)),
        Instruction::Jmc(a) => format!("(JMC {})", target(a)),
        Instruction::Lit(z) => format!("(LIT {})", integer(z)),
        _ => format!(
            "({})",
            plain
                .iter()
                .position(|name| *name == it.to_string())
                .map_or(it.to_string(), |at| in_coq[at].into())
        ),
    }
}

fn ending(report: &Report, variables: &[ast::Ident]) -> Option<String> {
    let value = |id: &ast::Ident| report.variables.iter().find(|(name, _)| *name == id.it);
    let values = list(
        variables
            .iter()
            .map(|id| value(id).map_or("None".into(), |(_, z)| format!("(Some {})", integer(z)))),
    );
    let (unread, output) =
        (list(report.unread.iter().map(integer)), list(report.output.lines().map(|z| integer(&z))));
    match report.outcome {
        Outcome::Halted => Some(format!("Halted (Observation {values} {unread} {output})")),
        Outcome::Stuck(fault) => {
            Some(format!("Stuck {fault:?} (Observation {values} {unread} {output})"))
        }
        Outcome::Limit(_) => None,
    }
}

/// The claims about one program. A run that reaches a limit has none about its outcome.
fn claims(index: u64) -> String {
    let c0 = Sample::<C0>::languages()[index as usize % Sample::<C0>::languages().len()];
    let case = c0.generate_seeded(0, index, &Profile::default());
    let program = c0.check(case.program.clone()).unwrap();
    let block = &case.program.block;
    let terms =
        Terms(block.constants().iter().map(|(id, _)| id).chain(block.variables()).collect());
    let constants = list(
        block.constants().iter().map(|(id, z)| format!("({}, {})", terms.name(id), integer(z))),
    );
    let variables = list(block.variables().iter().map(|id| terms.name(id).to_string()));
    let how = if c0.edition == Edition::Vogler { "Vogler" } else { "Voigtlaender" };
    let d = if c0.division == Division::Floor { "Floor" } else { "Truncate" };

    let address = |a: &keller::base::Address| list(a.to_string().split('.').map(String::from));
    let code = c0.translate(&program);
    let items = list(code.walk().filter_map(|(_, part)| match part {
        Part::Label(a) => Some(format!("(Label {})", address(a))),
        Part::Instruction(it) => Some(format!("(Do {})", instruction(it, address))),
        Part::Code(_) => None,
    }));
    let linear = list(
        c0.compile(&program).instructions().iter().map(|it| instruction(it, usize::to_string)),
    );
    let mut equations = vec![
        format!("well_formed p{index} = true"),
        format!("trans {how} p{index} = {items}"),
        format!("linearise (trans {how} p{index}) = {linear}"),
    ];
    let input = list(case.input.iter().map(integer));
    let run = || Run::new(case.input.clone()).with_limits(Limits::default().with_steps(4000));
    let (evaluated, ran) = (c0.eval(&program, run()), c0.run(&program, run()));
    equations.extend(
        ending(&evaluated, block.variables())
            .map(|it| format!("evaluate {d} enough p{index} {input} = {it}")),
    );
    equations.extend(
        ending(&ran, block.variables())
            .map(|it| format!("execute {how} {d} enough p{index} {input} = {it}")),
    );

    let definition = format!(
        "Definition p{index} := Program {constants} {variables} {}.\n",
        terms.sequence(block.statements())
    );
    equations.iter().fold(definition, |text, equation| {
        text + &format!("Goal {equation}. vm_compute. reflexivity. Abort.\n")
    })
}

/// Checks each file of claims against a fresh build of the definitions, and gives Coq's complaints.
fn complaints(claims: &[String]) -> Vec<String> {
    let desk = Desk::new();
    for path in files("proofs-notes/coq", "v") {
        std::fs::copy(&path, desk.path(path.file_name().unwrap().to_str().unwrap())).unwrap();
    }
    let coqc = |file: &str| {
        let output = Command::new("coqc")
            .args(["-noglob", file])
            .current_dir(desk.path(""))
            .output()
            .unwrap();
        if output.status.success() {
            String::new()
        } else {
            format!("{file}: {}", String::from_utf8_lossy(&output.stderr))
        }
    };
    assert_eq!(["C0.v", "AM0.v", "Translation.v"].map(coqc).concat(), "");
    std::thread::scope(|scope| {
        let check = |(number, claims)| {
            let file = format!("Claims{number}.v");
            desk.write(
                &file,
                format!("Require Import Translation.\nDefinition enough := 4001.\n{claims}"),
            );
            scope.spawn(move || coqc(&file))
        };
        Vec::from_iter(claims.iter().enumerate().map(check))
            .into_iter()
            .map(|it| it.join().unwrap())
            .collect()
    })
}

#[test]
#[ignore = "needs Coq"]
fn coq_computes_the_same_code_and_outcomes() {
    let halves = [0, 1].map(|half| {
        String::from_iter((half * PROGRAMS / 2..(half + 1) * PROGRAMS / 2).map(claims))
    });
    assert!(halves.concat().matches("Goal execute").count() as u64 > PROGRAMS * 9 / 10);
    assert_eq!(complaints(&halves).concat(), "");
}

#[test]
#[ignore = "needs Coq"]
fn coq_notices_a_mutant_in_each_stage() {
    let right = String::from_iter((0..12).map(claims));
    // What keller would claim with LT for LE, with each JMP one too far, and with a wrong outcome.
    let mutants = [
        right.replace("(Do (REL LessOrEqual))", "(Do (REL Less))"),
        right.replace("(cons (JMP ", "(cons ((fun e => JMP (S e)) "),
        right.replace("= Halted", "= Stuck DivisionByZero"),
    ];
    for complaint in complaints(&mutants) {
        assert!(complaint.contains("Unable to unify"), "{complaint:?}");
    }
}
