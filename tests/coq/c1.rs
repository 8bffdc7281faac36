//! C1, its translation and AM1.

use std::fmt::Display;

use keller::base::{Listing, Node};
use keller::lang::Profile;
use keller::lang::c1::C1;
use keller::lang::c1::ast::*;
use keller::machine::am1::{Am1, Instruction, State};
use keller::{Compiler, Language, Machine, Report, Run, Source};

use crate::harness::{Coq, Mutant, drawn, example};
use crate::terms::{address, claim, ending, integer, integers, items, list, plain, short_run};

const PROGRAMS: u64 = 120;
const SLIPS: u64 = 150;

/// Writes a syntax tree as a Coq term. `main` is 0, and other names are numbered as they come.
struct Terms(Vec<String>);

impl Terms {
    fn name(&mut self, id: &Ident) -> String {
        let known = self.0.iter().position(|it| it == id.as_str());
        let number = known.unwrap_or_else(|| {
            self.0.push(id.as_str().into());
            self.0.len() - 1
        });
        number.to_string()
    }

    fn place(&mut self, place: &Place) -> String {
        match place {
            Place::Variable(x) => format!("(Plain {})", self.name(x)),
            Place::Pointee(p) => format!("(Pointee {})", self.name(p)),
        }
    }

    fn factor(&mut self, factor: &Factor) -> String {
        match factor {
            Factor::Ident(place) => format!("(Ident {})", self.place(place)),
            Factor::Number(z) => format!("(Number {})", integer(z)),
            Factor::Parenthesised(e) => format!("(Parenthesised {})", self.expression(e)),
        }
    }

    fn term(&mut self, term: &Term) -> String {
        let first = self.factor(&term.first);
        term.rest
            .iter()
            .fold(first, |left, (op, f)| format!("(Binary {op:?} {left} {})", self.factor(f)))
    }

    /// A leading `+` acts as parentheses: it has no code, and `+p` is not a pointer alone.
    fn expression(&mut self, e: &SimpleExpression) -> String {
        let first = match (e.sign, self.term(&e.first)) {
            (None, term) => term,
            (Some(Sign::Minus), term) => format!("(Negated {term})"),
            (Some(_), term) => format!("(Parenthesised {term})"),
        };
        e.rest
            .iter()
            .fold(first, |left, (sign, t)| format!("(Binary {sign:?} {left} {})", self.term(t)))
    }

    fn condition(&mut self, b: &BoolExpression) -> String {
        let [left, right] = [&b.left, &b.right].map(|e| self.expression(e));
        format!("(Comparison {left} {:?} {right})", b.relation)
    }

    fn argument(&mut self, argument: &Argument) -> String {
        match argument {
            Argument::Expression(e) => format!("(Expression {})", self.expression(e)),
            Argument::AddressOf(x) => format!("(AddressOf {})", self.name(x)),
        }
    }

    fn sequence(&mut self, all: &[Node<Statement>]) -> String {
        let then = |rest, stat: &Node<_>| format!("(Then {} {rest})", self.statement(stat));
        all.iter().rev().fold("Done".into(), then)
    }

    fn statement(&mut self, stat: &Statement) -> String {
        use Statement::*;
        match stat {
            Assignment(w, e) => format!("(Assignment {} {})", self.place(w), self.argument(e)),
            If(b, s, None) => format!("(If {} {})", self.condition(b), self.statement(s)),
            If(b, s1, Some(s2)) => {
                let [s1, s2] = [s1, s2].map(|s| self.statement(s));
                format!("(IfElse {} {s1} {s2})", self.condition(b))
            }
            While(b, s) => format!("(While {} {})", self.condition(b), self.statement(s)),
            Comp(all) => format!("(Compound {})", self.sequence(all)),
            Call(f, all) => {
                format!("(Call {} {})", self.name(f), list(all.iter().map(|e| self.argument(e))))
            }
            Scanf(_, w) => format!("(Scanf {})", self.place(w)),
            Printf(w) => format!("(Printf {})", self.place(w)),
            other => panic!("Coq has no {other:?}"),
        }
    }

    fn declarations(&mut self, Declarations { constants, variables }: &Declarations) -> String {
        let constants =
            list(constants.iter().map(|(k, z)| format!("({}, {})", self.name(k), integer(z))));
        format!("(Declarations {constants} {})", list(variables.iter().map(|x| self.name(x))))
    }

    fn function(&mut self, Function { name, parameters, block }: &Function) -> String {
        let name = self.name(name);
        let parameters = list(parameters.iter().map(|parameter| match parameter {
            Parameter::Value(x) => format!("(Value {})", self.name(x)),
            Parameter::Reference(p) => format!("(Reference {})", self.name(p)),
        }));
        let locals = self.declarations(&block.declarations);
        format!("(Void {name} {parameters} {locals} {})", self.sequence(&block.statements))
    }
}

fn program(Program { globals, functions }: &Program) -> String {
    let mut terms = Terms(vec!["main".into()]);
    let globals = terms.declarations(globals);
    format!("(Program {globals} {})", list(functions.iter().map(|f| terms.function(f))))
}

fn instruction<A: Display>(it: &Instruction<A>, target: impl Fn(&A) -> String) -> String {
    use Instruction::*;
    let text = it.to_string();
    let word = text.split(['(', ' ']).next().unwrap();
    let term = match it {
        Load(b, o) | Store(b, o) | Read(b, o) | Write(b, o) | LoadA(b, o) => {
            format!("{word} {b:?} {}", integer(o))
        }
        LoadI(o) | StoreI(o) | ReadI(o) | WriteI(o) => format!("{word} {}", integer(o)),
        Jmp(a) | Jmc(a) | Call(a) => format!("{word} {}", target(a)),
        Lit(z) => format!("LIT {}", integer(z)),
        _ => plain(&text).into(),
    };
    format!("({term})")
}

fn instructions(listing: &Listing<Am1>) -> String {
    list(listing.instructions().iter().map(|it| instruction(it, usize::to_string)))
}

fn tapes(report: &Report) -> String {
    format!("{} {}", integers(&report.unread), integers(report.output.lines()))
}

/// How far `step` comes in at most `steps` steps, as an `ending` that holds the whole configuration.
fn stepped(
    am1: &Am1,
    listing: &Listing<Am1>,
    mut m: State,
    mut run: Run,
    steps: usize,
) -> Option<String> {
    let end = (0..steps).find_map(|_| match am1.fetch(listing, &m).unwrap() {
        Some(it) => am1.step(it, &mut m, &mut run).err().map(Err),
        None => Some(Ok(())),
    });
    let report = am1.report(listing, &m, run, end.unwrap_or(Ok(())));
    let (dk, lk) = (integers(m.dk.iter().rev()), integers(&m.lk));
    let at = format!("At {} {dk} {lk} {} {}", m.bz, m.r#ref, tapes(&report));
    if end.is_some() { ending(&report, &at) } else { Some(format!("Running ({at})")) }
}

/// The claims about one generated program.
fn claims(index: u64) -> String {
    let (c1, case) = drawn::<C1>(index);
    let checked = c1.check(case.program.clone()).unwrap();
    let (p, d, input) = (format!("p{index}"), c1.division, integers(&case.input));

    let code = items(&c1.translate(&checked), address, |it| instruction(it, address));
    let listing = c1.compile(&checked);
    let mut text = format!("Definition {p} := {}.\n", program(&case.program));
    text += &claim(format!("well_formed {p} = true"));
    text += &claim(format!("trans {p} = {code}"));
    text += &claim(format!("compile {p} = {}", instructions(&listing)));

    let run = || short_run(&case.input);
    for (side, report) in
        [("evaluate", c1.eval(&checked, run())), ("execute", c1.run(&checked, run()))]
    {
        let globals = integers(report.variables.iter().map(|(_, z)| z));
        if let Some(it) = ending(&report, &format!("Observation {globals} {}", tapes(&report))) {
            text += &claim(format!("{side} {d:?} {p} {input} enough = {it}"));
        }
    }
    // Halfway through a run, endless or not, the frames are compared too.
    let am1 = c1.machine();
    let steps = am1.run(&listing, run()).0.steps as usize / 2;
    if let Some(it) = stepped(&am1, &listing, am1.start(&mut run()), run(), steps) {
        text += &claim(format!("machine {d:?} {p} {input} {steps} = {it}"));
    }
    text
}

/// A generated program in which one name is another, or has a `*` or `&` more or less, if that parses.
fn slip(index: u64) -> Option<String> {
    let c1 = C1::default();
    let text = c1.print(&c1.generate_seeded(1, index, &Profile::default()).program);
    let mut pieces =
        Vec::from_iter(text.split_inclusive([' ', '(', ')', ',', ';']).map(String::from));
    let word = |piece: &str| String::from_iter(piece.chars().filter(char::is_ascii_alphanumeric));
    let fixed = ["int", "const", "void", "if", "else", "while", "scanf", "printf"];
    let is_name = |piece: &str| {
        let word = word(piece);
        word.starts_with(char::is_alphabetic)
            && !fixed.contains(&&*word)
            && !piece.contains(['"', '#', '<'])
    };
    let names = Vec::from_iter((0..pieces.len()).filter(|&at| is_name(&pieces[at])));
    let mut dice = [0; 3];
    keller::base::seeded_bytes(2, index, &mut dice);
    let [at, other] = [0, 1].map(|die| names[dice[die] as usize * names.len() / 256]);
    let (old, new) = (word(&pieces[at]), word(&pieces[other]));
    pieces[at] = match dice[2] % 4 {
        0 | 1 => pieces[at].replace(&old, &new),
        _ if pieces[at].contains(['*', '&']) => pieces[at].replace(['*', '&'], ""),
        2 => pieces[at].replace(&old, &format!("*{old}")),
        _ => pieces[at].replace(&old, &format!("&{old}")),
    };
    verdict(&pieces.concat())
}

/// Whether a program meets the context conditions, if it parses.
fn verdict(text: &str) -> Option<String> {
    let c1 = C1::default();
    let parsed = c1.parse(&Source::new("slip.c1", text)).ok()?;
    Some(claim(format!("well_formed {} = {}", program(&parsed), c1.check(parsed).is_ok())))
}

/// Single steps from states that compiled code never reaches, so that each way to be stuck is compared.
fn single_steps() -> String {
    let states = [
        "(1, ε, ε, 0, ε, ε)",
        "(1, 0:7, 5:1:9:0:4, 4, 8:6, 3)",
        "(1, 2, 1:0:2:1, 4, ε, ε)",
        "(1, 1:1, 6:5:-1:0, 4, 8, ε)",
        "(1, -2:7, 0:3:2:-1, 4, 8, ε)",
        "(1, ε, 1:1:1, 4, ε, ε)",
    ];
    let all = "LOAD(global,0) LOAD(lokal,1) STORE(global,1) STORE(lokal,1) READ(global,2) READ(lokal,1) \
        WRITE(lokal,-3) LOADI(-2) LOADI(1) STOREI(-2) READI(-3) WRITEI(-2) LOADA(lokal,-9) PUSH INIT_2 \
        CALL_1 RET_0 RET_2 RET_3 SUB DIV MOD LE JMP_0 JMC_1";
    let am1 = Am1::default();
    let mut text = String::new();
    for it in all.split(' ') {
        let listing = am1.read(&Source::new("step.am1", &(it.replace('_', " ") + ";"))).unwrap();
        for state in states.map(|it| am1.read_state(it).unwrap()) {
            let [from, to] = [0, 1]
                .map(|n| stepped(&am1, &listing, state.state.clone(), state.run(), n).unwrap());
            let (d, listing) = (am1.division, instructions(&listing));
            text += &claim(format!("run (step {d:?} {listing}) 1 (reached ({from})) = {to}"));
        }
    }
    text
}

#[test]
#[ignore = "needs Coq"]
fn coq_computes_the_same_code_and_outcomes() {
    let mut claims = String::from_iter((0..PROGRAMS).map(claims));
    for side in ["Goal evaluate", "Goal execute", "Goal machine"] {
        assert!(claims.matches(side).count() as u64 > PROGRAMS * 8 / 10, "{side}");
    }
    let endings = ["Halted", "Running", "Stuck DivisionByZero", "Stuck InputExhausted"];
    for part in endings.into_iter().chain(["LOADA", "LOADI", "STOREI", "READI", "WRITEI"]) {
        assert!(claims.contains(part), "no claim has {part}");
    }
    for name in ["power", "swap"] {
        let checked = example(&C1::default(), &format!("{name}.c1"));
        claims += &claim(format!("{name} = {}", program(C1::syntax(&checked))));
    }
    Coq::with(&["c1/Semantics", "c1/Translation", "c1/Examples"]).confirms(&claims);
}

#[test]
#[ignore = "needs Coq"]
fn coq_refuses_the_same_programs() {
    let mut claims = String::from_iter((0..SLIPS).filter_map(slip));
    for verdict in ["= true", "= false"] {
        assert!(claims.matches(verdict).count() as u64 > SLIPS / 10, "{verdict}");
    }
    // Faults that a slip seldom or never makes.
    for text in [
        "void f() { g(); } void g() { } void main() { }",
        "void f() { } void f() { } void main() { }",
        "void f(int f) { f(1); } void main() { }",
        "void f(int *p) { int p; } void main() { }",
        "void f(int x) { } void main() { f(); }",
        "void f(int *p) { f((p)); } void main() { }",
        "void f(int *p) { p = +p; } void main() { }",
        "const k = 1; void f(int *p) { f(&k); } void main() { }",
    ] {
        let claim = verdict(&format!("#include <stdio.h> {text}")).expect(text);
        assert!(claim.contains("= false"), "{text}");
        claims += &claim;
    }
    let mutant = Mutant::Coq("c1/Table.v", "firstn i (removelast", "firstn (S i) (removelast");
    Coq::with(&["c1/Table"]).notices(&claims, &[mutant]);
}

#[test]
#[ignore = "needs Coq"]
fn coq_takes_the_same_steps_from_any_state() {
    let claims = single_steps();
    for fault in ["BadAddress", "BrokenFrame", "StackUnderflow", "NotATruthValue"] {
        assert!(claims.contains(fault), "no step is stuck with {fault}");
    }
    let mutant = Mutant::Coq("c1/AM1.v", "(n + 2 <=? r)", "(n + 1 <=? r)");
    Coq::with(&["c1/AM1"]).notices(&claims, &[mutant]);
}

#[test]
#[ignore = "needs Coq"]
fn coq_notices_a_change_on_either_side() {
    Coq::with(&["c1/Semantics", "c1/Translation"]).notices(
        &String::from_iter((0..12).map(claims)),
        &[
            Mutant::Rust("(Do (LOADI ", "(Do (LOAD Lokal "),
            Mutant::Rust("(cons (CALL ", "(cons ((fun e => CALL (S e)) "),
            Mutant::Rust("= Halted (Obs", "= Stuck DivisionByZero (Obs"),
            Mutant::Coq("c1/Translation.v", "Do (JMP (dot a 3))", "Do (JMP (dot a 1))"),
            Mutant::Coq("c1/Semantics.v", "(new_variable st x z)", "(new_variable st x 0)"),
            Mutant::Coq("c1/AM1.v", "(length h + 2)", "(length h + 1)"),
        ],
    );
}
