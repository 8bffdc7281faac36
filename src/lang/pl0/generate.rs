//! Random well-formed PL/0 programs.
//!
//! Procedures nest up to five deep and draw their names from a small pool, so that they shadow each
//! other. A call that may recurse first takes a unit from the global `fuel`, and each loop counts
//! with a local variable that nothing else assigns. So a program without a flaw halts.

use super::ast::{Operator::*, Relation::*, Sign::*, *};
use crate::base::{Dice, Node, Span, Value};
use crate::lang::{Case, Profile, ident};

const DATA: [&str; 5] = ["a", "b", "c", "x", "y"];
const PROCEDURES: [&str; 4] = ["p", "q", "r", "s"];
const COUNTERS: [&str; 2] = ["i", "j"];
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
}

pub(super) fn generate(strict: bool, mut dice: Dice, profile: &Profile) -> Case<Program> {
    let mut generator = Generator {
        flaw: dice.weighted([
            (176, Flaw::None),
            (12, Flaw::UnguardedDivision),
            (8, Flaw::ShortInput),
            (4, Flaw::EndlessLoop),
        ]),
        relations: dice.subset(Relation::ALL),
        dialect: !strict && dice.chance(60),
        boundary_percent: dice.pick(if profile.integer_bits < 64 {
            &[0, 0, 0, 3]
        } else {
            &[0, 0, 3, 15]
        }),
        bits: profile.integer_bits,
        depth: dice.pick(&[1, 2, 3, 4, 4, 5]),
        declared: Vec::new(),
        procedures: dice.between(0, 2),
        budget: 0,
        loop_depth: 0,
        counters_used: 0,
        dice,
    };
    let block = generator.block(0, true);
    let count = if generator.flaw == Flaw::ShortInput { generator.dice.below(2) } else { 40 };
    let input = (0..count)
        .map(|_| Value::Int(generator.dice.integer(generator.boundary_percent, generator.bits)));
    Case { program: Program { name: None, block, span: Span::default() }, input: input.collect() }
}

impl Generator<'_> {
    /// A block that is `on_spine` has a procedure that is too, until the program's depth is reached.
    fn block(&mut self, level: usize, on_spine: bool) -> Node<Block> {
        let outer = self.declared.len();
        let (mut constants, mut variables, mut procedures) = (Vec::new(), Vec::new(), Vec::new());
        for name in DATA {
            let is_needed = level == 0 && name == DATA[0];
            match self.dice.weighted([(if level == 0 { 3 } else { 12 }, 0), (4, 1), (1, 2)]) {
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
        let first_name = self.dice.below(PROCEDURES.len());
        for name in PROCEDURES.iter().cycle().skip(first_name).take(3) {
            let extra = self.procedures > 0 && self.dice.chance(30);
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
        variables.extend((level == 0).then_some(FUEL));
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
        let mut body = Vec::new();
        if level == 0 {
            body.push(assign(FUEL, Factor::number(self.dice.pick(&[1, 2, 3, 5])).into()));
        }
        for x in variables {
            match self.dice.below(4) {
                0 => {}
                1 | 2 if level == 0 => body.push(Statement::Read(vec![ident(x)]).into()),
                _ => body.push(assign(x, self.expression(0))),
            }
        }
        for p in calls.iter().map(Some).chain([None]) {
            (0..self.dice.between(usize::from(p.is_none()), 2))
                .for_each(|_| self.statement(&mut body));
            body.extend(p.map(|p| Statement::Call(ident(p)).into()));
        }
        if level == 0 && self.flaw == Flaw::EndlessLoop {
            let always = Condition::Odd(Expression::from(Factor::number(1)).into());
            body.push(Statement::While(Box::new(always.into()), self.branch(false)).into());
        }
        body.extend(variables.iter().map(|x| write(vec![Factor::name(x).into()])));
        body
    }

    /// A visible name of one of these kinds.
    fn visible(&mut self, kinds: &[Kind]) -> Option<(&'static str, Kind)> {
        let declared = &self.declared;
        let shadowed = |at: usize| declared[at + 1..].iter().any(|later| later.0 == declared[at].0);
        let fitting =
            || (0..declared.len()).filter(|at| kinds.contains(&declared[*at].1) && !shadowed(*at));
        fitting().nth(self.dice.below(fitting().count())).map(|at| declared[at])
    }

    fn variable(&mut self) -> &'static str {
        self.visible(&[Kind::Variable]).map_or(DATA[0], |(x, _)| x)
    }

    fn statement(&mut self, body: &mut Vec<Node<Statement>>) {
        let nests = self.budget.min(1);
        let loops = nests * usize::from(self.loop_depth < COUNTERS.len());
        let choice = self.dice.weighted([
            (12, 0),
            (4, 1),
            (1, 2),
            (1, 3),
            (6, 4),
            (10 * nests, 5),
            (6 * loops, 6),
        ]);
        self.budget -= usize::from(choice >= 5);
        let more = usize::from(self.dialect && self.dice.chance(20));
        let statement = match choice {
            0 => assign(self.variable(), self.expression(1)),
            1 => write((0..=more).map(|_| self.expression(0)).collect()),
            2 => Statement::Read((0..=more).map(|_| ident(self.variable())).collect()).into(),
            3 => Statement::Empty.into(),
            4 => self.call(),
            5 => {
                let (condition, has_else) =
                    (self.condition(), self.dialect && self.dice.chance(50));
                Statement::If(
                    condition,
                    self.branch(has_else),
                    has_else.then(|| self.branch(false)),
                )
                .into()
            }
            _ => {
                let i = COUNTERS[self.loop_depth];
                self.loop_depth += 1;
                self.counters_used = self.counters_used.max(self.loop_depth);
                let round = compound(vec![*self.branch(false), decrement(i)]);
                self.loop_depth -= 1;
                body.push(assign(i, Factor::number(self.dice.pick(&[2, 0, 1, 3])).into()));
                Statement::While(positive(i), Box::new(round)).into()
            }
        };
        body.push(statement);
    }

    fn call(&mut self) -> Node<Statement> {
        match self.visible(&[Kind::Enclosing, Kind::Procedure]) {
            None => Statement::Empty.into(),
            Some((p, Kind::Procedure)) if self.loop_depth == 0 => Statement::Call(ident(p)).into(),
            Some((p, _)) => {
                let paid = compound(vec![decrement(FUEL), Statement::Call(ident(p)).into()]);
                Statement::If(positive(FUEL), Box::new(paid), None).into()
            }
        }
    }

    fn branch(&mut self, before_else: bool) -> Box<Node<Statement>> {
        let mut body = Vec::new();
        (0..self.dice.pick(&[1, 1, 2])).for_each(|_| self.statement(&mut body));
        let bare = matches!(&body[..], [only] if !(before_else && only.is_open()));
        Box::new(if bare { body.remove(0) } else { compound(body) })
    }

    fn condition(&mut self) -> Box<Node<Condition>> {
        let left = self.expression(0);
        let condition = match self.dice.below(8) {
            0 | 1 => Condition::Odd(left.into()),
            2 => Condition::Comparison(
                left.clone().into(),
                self.dice.pick(&self.relations),
                left.into(),
            ),
            _ => Condition::Comparison(
                left.into(),
                self.dice.pick(&self.relations),
                Expression::from(self.factor(0)).into(),
            ),
        };
        Box::new(condition.into())
    }

    fn expression(&mut self, depth: usize) -> Expression {
        let sign = self.dice.chance(12).then(|| self.dice.pick(&[Minus, Minus, Plus]));
        let first = self.term(depth);
        let rest = (0..self.dice.between(depth, depth + 1))
            .map(|_| (self.dice.pick(Sign::ALL), self.term(depth)));
        Expression { sign, first, rest: rest.collect() }
    }

    fn term(&mut self, depth: usize) -> Node<Term> {
        let first = self.factor(depth).into();
        let second = match self.dice.weighted([(28, 0), (4, 1), (1, 2), (5, 3)]) {
            0 => None,
            1 => Some((Times, Factor::number(self.dice.pick(&[2, 3, 10])))),
            2 => Some((Times, self.factor(0))),
            _ if self.flaw == Flaw::UnguardedDivision => Some((Divide, self.factor(0))),
            _ => Some((Divide, Factor::number(self.dice.pick(&[2, 1, 3, 7])))),
        };
        Term {
            first,
            rest: Vec::from_iter(second.map(|(operator, factor)| (operator, factor.into()))),
        }
        .into()
    }

    fn factor(&mut self, depth: usize) -> Factor {
        match self.dice.weighted([(10, 0), (5, 1), (depth, 2)]) {
            0 => Factor::name(
                self.visible(&[Kind::Variable, Kind::Constant]).map_or(DATA[0], |(x, _)| x),
            ),
            1 => Factor::Number(self.dice.natural(self.boundary_percent, self.bits)),
            _ => Factor::Parenthesised(Box::new(self.expression(depth - 1).into())),
        }
    }
}

fn assign(x: &'static str, e: Expression) -> Node<Statement> {
    Statement::Assignment(ident(x), e.into()).into()
}

fn decrement(x: &'static str) -> Node<Statement> {
    assign(
        x,
        Expression { rest: vec![(Minus, Factor::number(1).term())], ..Factor::name(x).into() },
    )
}

fn positive(x: &'static str) -> Box<Node<Condition>> {
    let [x, zero] =
        [Factor::name(x), Factor::number(0)].map(|factor| Expression::from(factor).into());
    Box::new(Condition::Comparison(x, Greater, zero).into())
}

fn write(values: Vec<Expression>) -> Node<Statement> {
    Statement::Write(values.into_iter().map(Into::into).collect()).into()
}

fn compound(statements: Vec<Node<Statement>>) -> Node<Statement> {
    Statement::Compound(statements).into()
}

crate::lang::features! {
    IF = "if" "`IF` without `ELSE`",
}
