//! Random well-formed PL/0 programs.
//!
//! Procedures nest up to five deep and draw their names from a small pool, so that they shadow each
//! other. A call that may recurse first takes a unit from the global `fuel`, and each loop counts
//! with a local variable that nothing else assigns. So a program without a flaw halts.

mod expressions;

use self::feature::*;
use super::ast::{Operator::*, Relation::*, Sign::*, *};
use crate::base::{Dice, Int, Node, Span, Value};
use crate::lang::{Case, Feature, Features, Profile, features, ident};

features! {
    IF = "if" "`IF`",
    ELSE = "else" "`ELSE`, unless `--strict` refuses it; needs if",
    WHILE = "while" "`WHILE`",
    READ = "read" "`READ`, and with it an input",
    CONST = "const" "constants",
    ODD = "odd" "`ODD`; needs if",
    PROCEDURES = "procedures" "procedures and `CALL`",
    NESTING = "nesting" "procedures inside procedures; needs procedures",
    RECURSION = "recursion" "calls of a procedure from inside it; needs procedures and if",
    SIGN = "sign" "a leading `+` or `-`",
    MULTIPLICATION = "multiplication" "`*`",
    DIVISION = "division" "`/`",
    PARENTHESES = "parentheses" "parentheses in expressions",
    BIG = "big" "literals and input values from 127 up to about 2^64",
    FAULTS = "faults" "programs that get stuck or never end; needs division, read or while",
}

const DATA: [&str; 5] = ["a", "b", "c", "x", "y"];
const ROUTINES: [&str; 4] = ["p", "q", "r", "s"];
const COUNTERS: [&str; 2] = ["i", "j"];
const MOST_ROUNDS: usize = 3;
const FUEL: &str = "fuel";

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Constant,
    Variable,
    /// A procedure whose declaration has not ended yet, so that calling it recurses.
    Enclosing,
    Procedure,
}

#[derive(Clone, Copy, PartialEq)]
enum Flaw {
    None,
    UnguardedDivision,
    ShortInput,
    EndlessLoop,
}

struct Generator<'b> {
    dice: Dice<'b>,
    features: Features,
    flaw: Flaw,
    relations: Vec<Relation>,
    /// Whether `ELSE` and lists after `READ` and `WRITE` may occur.
    dialect: bool,
    boundary_percent: usize,
    bits: u64,
    depth: usize,
    /// The declarations so far, the innermost last.
    declared: Vec<(&'static str, Kind)>,
    /// The procedures, and the compound statements of this block, that may still be made.
    procedures: usize,
    budget: usize,
    loop_depth: usize,
    counters_used: usize,
    /// The most values that the main program can read.
    reads: usize,
}

pub(super) fn generate(strict: bool, mut dice: Dice, profile: &Profile) -> Case<Program> {
    let has = |feature| profile.features.has(feature);
    let weight = |feature, weight: usize| if has(feature) { weight } else { 0 };
    let deepest = weight(PROCEDURES, 1 + weight(NESTING, 4));
    let percents = if profile.integer_bits < 64 { &[0, 0, 0, 3] } else { &[0, 0, 3, 15] };
    let mut generator = Generator {
        features: profile.features,
        flaw: dice.weighted([
            (176, Flaw::None),
            (weight(FAULTS, weight(DIVISION, 12)), Flaw::UnguardedDivision),
            (weight(FAULTS, weight(READ, 8)), Flaw::ShortInput),
            (weight(FAULTS, weight(WHILE, 4)), Flaw::EndlessLoop),
        ]),
        relations: dice.subset(Relation::ALL),
        dialect: !strict && dice.chance(60),
        boundary_percent: weight(BIG, dice.pick(percents)),
        bits: profile.integer_bits,
        depth: dice.pick(&[1, 2, 3, 4, 4, 5]).min(deepest),
        declared: Vec::with_capacity(32),
        procedures: weight(PROCEDURES, dice.between(0, 2)),
        budget: 0,
        loop_depth: 0,
        counters_used: 0,
        reads: 0,
        dice,
    };
    let block = generator.block(0, true);
    let count = match generator.flaw {
        Flaw::ShortInput => generator.dice.below(2),
        _ => weight(READ, generator.reads.max(40)),
    };
    let input = (0..count)
        .map(|_| Value::Int(generator.dice.integer(generator.boundary_percent, generator.bits)));
    Case { program: Program { name: None, block, span: Span::default() }, input: input.collect() }
}

impl Generator<'_> {
    fn has(&self, feature: Feature) -> bool {
        self.features.has(feature)
    }

    fn weight(&self, feature: Feature, weight: usize) -> usize {
        if self.has(feature) { weight } else { 0 }
    }

    fn is_in_main(&self) -> bool {
        self.declared.iter().all(|(_, kind)| *kind != Kind::Enclosing)
    }

    /// Whether any call can be guarded by the fuel.
    fn has_fuel(&self) -> bool {
        self.has(PROCEDURES) && self.has(IF)
    }

    /// A block that is `on_spine` has a procedure that is too, until the program's depth is reached.
    fn block(&mut self, level: usize, on_spine: bool) -> Node<Block> {
        let outer = self.declared.len();
        let (mut constants, mut variables, mut procedures) = (Vec::new(), Vec::new(), Vec::new());
        for name in DATA {
            let is_needed = level == 0 && name == DATA[0];
            // A constant would seldom hide another by chance.
            let hides = self.declared.contains(&(name, Kind::Constant));
            let constant = self.weight(CONST, if hides { 8 } else { 1 });
            match self.dice.weighted([(if level == 0 { 3 } else { 12 }, 0), (4, 1), (constant, 2)])
            {
                0 if !is_needed => continue,
                2 if name != DATA[0] => {
                    constants
                        .push((ident(name), self.dice.natural(self.boundary_percent, self.bits)));
                    self.declared.push((name, Kind::Constant));
                }
                _ => {
                    variables.push(name);
                    self.declared.push((name, Kind::Variable));
                }
            }
        }

        let mut calls = Vec::new();
        let mut spine_left = on_spine && level < self.depth;
        let first_name = self.dice.below(ROUTINES.len());
        for name in ROUTINES.iter().cycle().skip(first_name).take(3) {
            let may_declare = level == 0 || self.has(NESTING);
            let extra = may_declare && self.procedures > 0 && self.dice.chance(30);
            if !extra && !spine_left {
                break;
            }
            self.procedures -= usize::from(extra);
            spine_left &= extra;
            self.declared.push((name, Kind::Enclosing));
            let block = self.block(level + 1, !extra);
            self.declared.pop();
            self.declared.push((name, Kind::Procedure));
            procedures.push(Procedure { name: ident(name), block }.into());
            calls.push(*name);
        }

        let body = self.body(level, &variables, &calls);
        variables.extend(&COUNTERS[..self.counters_used]);
        variables.extend((level == 0 && self.has_fuel()).then_some(FUEL));
        self.declared.truncate(outer);
        let variables = variables.into_iter().map(ident).collect();
        Block { constants, variables, procedures, statement: compound(body) }.into()
    }

    /// Sets some variables, calls each procedure among other statements, and writes the variables.
    fn body(
        &mut self,
        level: usize,
        variables: &[&'static str],
        calls: &[&'static str],
    ) -> Vec<Node<Statement>> {
        (self.budget, self.counters_used) = (self.dice.below(3), 0);
        let mut body = Vec::with_capacity(16);
        if level == 0 && self.has_fuel() {
            body.push(assign(FUEL, Factor::number(self.dice.pick(&[1, 2, 3, 5])).into()));
        }
        for x in variables {
            match self.dice.below(4) {
                0 => {}
                1 | 2 if level == 0 && self.has(READ) => body.push(self.read(vec![ident(x)])),
                _ => body.push(assign(x, self.expression(0))),
            }
        }
        if !self.has(PROCEDURES) {
            // The main program is all there is, so it does more.
            self.budget += 4;
            (0..6).for_each(|_| self.statement(&mut body));
        }
        for p in calls.iter().map(Some).chain([None]) {
            (0..self.dice.between(usize::from(p.is_none()), 2))
                .for_each(|_| self.statement(&mut body));
            body.extend(p.map(|p| Statement::Call(ident(p)).into()));
        }
        if level == 0 && self.flaw == Flaw::EndlessLoop {
            body.push(Statement::While(positive(Factor::number(1)), self.branch(false)).into());
        }
        body.extend(variables.iter().map(|x| write(vec![Factor::name(x).into()])));
        body
    }

    /// A visible name of one of these kinds.
    fn visible(&mut self, kinds: &[Kind]) -> Option<(&'static str, Kind)> {
        // The names differ in their first letters, so one bit each tells which have been met.
        let (mut met, kinds) = (0_u32, kinds.iter().fold(0_u8, |all, kind| all | 1 << *kind as u8));
        let (mut fitting, mut count) = ([0; DATA.len() + ROUTINES.len() + 1], 0);
        for (at, (name, kind)) in self.declared.iter().enumerate().rev() {
            let bit = 1 << (name.as_bytes()[0] % 32);
            // Without a branch, which could not be predicted.
            fitting[count] = at;
            count += usize::from((met & bit == 0) & (kinds & 1 << *kind as u8 != 0));
            met |= bit;
        }
        let chosen = fitting[..count].iter().rev().nth(self.dice.below(count));
        chosen.map(|at| self.declared[*at])
    }

    fn variable(&mut self) -> &'static str {
        self.visible(&[Kind::Variable]).map_or(DATA[0], |(x, _)| x)
    }

    fn statement(&mut self, body: &mut Vec<Node<Statement>>) {
        let nests = self.budget.min(1);
        let loops = nests * usize::from(self.loop_depth < COUNTERS.len());
        // How often a procedure reads is not known, so the input might run out.
        let reads = usize::from(self.has(FAULTS) || self.is_in_main());
        let choice = self.dice.weighted([
            (12, 0),
            (4, 1),
            (self.weight(READ, reads), 2),
            (1, 3),
            (self.weight(PROCEDURES, 6), 4),
            (self.weight(IF, 10 * nests), 5),
            (self.weight(WHILE, 6 * loops), 6),
        ]);
        self.budget -= usize::from(choice >= 5);
        let more = usize::from(self.dialect && self.dice.chance(20));
        let statement = match choice {
            0 => match self.overflow() {
                Some(e) => write(vec![e]),
                None => assign(self.variable(), self.expression(1)),
            },
            1 => write((0..=more).map(|_| self.expression(0)).collect()),
            2 => {
                let xs = (0..=more).map(|_| ident(self.variable())).collect();
                self.read(xs)
            }
            3 => Statement::Empty.into(),
            4 => self.call(),
            5 => {
                let condition = self.condition();
                let has_else = self.dialect && self.has(ELSE) && self.dice.chance(50);
                let first = self.branch(has_else);
                Statement::If(condition, first, has_else.then(|| self.branch(false))).into()
            }
            _ => {
                let i = COUNTERS[self.loop_depth];
                self.loop_depth += 1;
                self.counters_used = self.counters_used.max(self.loop_depth);
                let round = compound(vec![*self.branch(false), decrement(i)]);
                self.loop_depth -= 1;
                let rounds = self.dice.pick(&[2, 0, 1, MOST_ROUNDS as i64]);
                body.push(assign(i, Factor::number(rounds).into()));
                Statement::While(positive(Factor::name(i)), Box::new(round)).into()
            }
        };
        body.push(statement);
    }

    fn read(&mut self, xs: Vec<Ident>) -> Node<Statement> {
        if self.is_in_main() {
            self.reads += xs.len() * MOST_ROUNDS.pow(self.loop_depth as u32);
        }
        Statement::Read(xs).into()
    }

    fn call(&mut self) -> Node<Statement> {
        let recurses = self.has(RECURSION) && self.has_fuel();
        match self.visible(&[Kind::Enclosing, Kind::Procedure][usize::from(!recurses)..]) {
            None => Statement::Empty.into(),
            Some((p, Kind::Procedure)) if self.loop_depth == 0 => Statement::Call(ident(p)).into(),
            // Without fuel, calls in the loops of procedures would multiply.
            Some((p, _)) if !self.has_fuel() && self.is_in_main() => {
                Statement::Call(ident(p)).into()
            }
            Some(_) if !self.has_fuel() => Statement::Empty.into(),
            Some((p, _)) => {
                let paid = compound(vec![decrement(FUEL), Statement::Call(ident(p)).into()]);
                Statement::If(positive(Factor::name(FUEL)), Box::new(paid), None).into()
            }
        }
    }

    fn branch(&mut self, before_else: bool) -> Box<Node<Statement>> {
        let mut body = Vec::new();
        (0..self.dice.pick(&[1, 1, 2])).for_each(|_| self.statement(&mut body));
        let bare = matches!(&body[..], [only] if !(before_else && only.is_open()));
        Box::new(if bare { body.remove(0) } else { compound(body) })
    }
}

fn assign(x: &'static str, e: Expression) -> Node<Statement> {
    Statement::Assignment(ident(x), e.into()).into()
}

fn decrement(x: &'static str) -> Node<Statement> {
    let rest = vec![(Minus, Factor::number(1).term())];
    assign(x, Expression { rest, ..Factor::name(x).into() })
}

fn positive(x: Factor) -> Box<Node<Condition>> {
    let [x, zero] = [x, Factor::number(0)].map(|factor| Expression::from(factor).into());
    Box::new(Condition::Comparison(x, Greater, zero).into())
}

fn write(values: Vec<Expression>) -> Node<Statement> {
    Statement::Write(values.into_iter().map(Into::into).collect()).into()
}

fn compound(statements: Vec<Node<Statement>>) -> Node<Statement> {
    Statement::Compound(statements).into()
}
