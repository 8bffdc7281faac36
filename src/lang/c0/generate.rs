//! Random well-formed C0 programs.
//!
//! Each program draws its own features and at most one flaw. Without a flaw it halts: its
//! variables are set first, its divisors cannot be 0, and each loop has a counter of its own.

mod expressions;

use self::feature::*;
use super::C0;
use super::ast::{Operator::*, Relation::*, Sign::*, *};
use crate::base::{Dice, Int, Node, Span, Value};
use crate::lang::structured::Structured;
use crate::lang::{Case, Feature, Features, Profile, features, ident};

features! {
    IF = "if" "`if`",
    ELSE = "else" "`else`; needs if",
    WHILE = "while" "`while`",
    SCANF = "scanf" "`scanf`, and with it an input",
    CONST = "const" "constants, unless `--strict` refuses them",
    SIGN = "sign" "a leading `+` or `-`, unless `--strict` refuses it",
    MULTIPLICATION = "multiplication" "`*`",
    DIVISION = "division" "`/` and `%`",
    PARENTHESES = "parentheses" "parentheses in expressions",
    BIG = "big" "literals and input values from 127 up to about 2^64",
    FAULTS = "faults" "programs that get stuck or never end",
}

const VARIABLES: [&str; 6] = ["a", "b", "c", "d", "e", "f"];
const COUNTERS: [&str; 3] = ["i", "j", "k"];
const CONSTANTS: [&str; 2] = ["m", "n"];
const MOST_ROUNDS: usize = 5;

#[derive(Clone, Copy, PartialEq)]
enum Flaw {
    None,
    UnsetVariable,
    UnguardedDivision,
    ShortInput,
    EndlessLoop,
}

struct Generator<'b> {
    dice: Dice<'b>,
    features: Features,
    flaw: Flaw,
    operators: Vec<Operator>,
    relations: Vec<Relation>,
    variables: &'static [&'static str],
    constants: &'static [&'static str],
    format: Format,
    signs: bool,
    /// The weights of `if`, `while` and `scanf` among statements.
    weights: [usize; 3],
    boundary_percent: usize,
    bits: u64,
    /// The statements that may still be nested in others.
    budget: usize,
    loop_depth: usize,
    counters_used: usize,
    /// The most values that the program can read.
    reads: usize,
    /// Whether the present expression multiplies, and so could grow out of bounds.
    multiplies: bool,
}

pub(super) fn generate(c0: &C0, mut dice: Dice, profile: &Profile) -> Case<Program> {
    let has = |feature| profile.features.has(feature);
    let weight = |feature, weight: usize| if has(feature) { weight } else { 0 };
    let has_constants = has(CONST) && (c0.edition.has_constants() || !c0.strict && dice.chance(25));
    let percents = if profile.integer_bits < 64 { &[0, 0, 0, 3] } else { &[0, 0, 3, 20] };
    let generator = Generator {
        features: profile.features,
        flaw: dice.weighted([
            (166, Flaw::None),
            (weight(FAULTS, 10), Flaw::UnsetVariable),
            (weight(FAULTS, weight(DIVISION, 12)), Flaw::UnguardedDivision),
            (weight(FAULTS, weight(SCANF, 8)), Flaw::ShortInput),
            (weight(FAULTS, weight(WHILE, 4)), Flaw::EndlessLoop),
        ]),
        operators: dice.subset(match (has(MULTIPLICATION), has(DIVISION)) {
            (true, true) => &[Times, Divide, Modulo],
            (true, false) => &[Times],
            (false, true) => &[Divide, Modulo],
            (false, false) => &[],
        }),
        relations: dice.subset(&[Equal, NotEqual, Less, Greater, LessOrEqual, GreaterOrEqual]),
        variables: &VARIABLES[..dice.between(2, VARIABLES.len())],
        constants: &CONSTANTS[..if has_constants { dice.below(3) } else { 0 }],
        format: c0.edition.scanf_format(),
        signs: has(SIGN) && (c0.edition.has_leading_sign() || !c0.strict) && dice.chance(80),
        weights: [
            weight(IF, dice.pick(&[0, 3, 5, 8])),
            weight(WHILE, dice.pick(&[0, 2, 3, 5])),
            weight(SCANF, dice.below(2)),
        ],
        boundary_percent: weight(BIG, dice.pick(percents)),
        bits: profile.integer_bits,
        budget: dice.between(5, 20),
        loop_depth: 0,
        counters_used: 0,
        reads: 0,
        multiplies: false,
        dice,
    };
    generator.program()
}

impl Generator<'_> {
    fn has(&self, feature: Feature) -> bool {
        self.features.has(feature)
    }

    fn program(mut self) -> Case<Program> {
        let value = if self.has(SIGN) { Self::integer } else { Self::natural };
        let constants: Vec<_> =
            self.constants.iter().map(|id| (ident(id), value(&mut self))).collect();
        let unset = (self.flaw == Flaw::UnsetVariable).then(|| self.dice.pick(self.variables));
        let mut statements = Vec::with_capacity(24);
        for id in self.variables.iter().filter(|id| Some(**id) != unset) {
            statements.push(match self.has(SCANF) && self.dice.chance(60) {
                true => self.scanf(id),
                false => assign(id, self.literal()),
            });
        }
        for _ in 0..self.dice.between(3, 8) {
            self.statement(&mut statements);
        }
        if self.flaw == Flaw::EndlessLoop {
            self.while_loop(&mut statements, true);
        }
        statements.extend(self.variables.iter().map(|id| Statement::Printf(ident(id)).into()));
        // Some programs end in a control structure, whose last label names no instruction.
        if self.dice.chance(25) {
            self.statement(&mut statements);
        }

        let count = match self.flaw {
            Flaw::ShortInput => self.dice.below(self.reads.min(VARIABLES.len())),
            _ if !self.has(SCANF) => 0,
            _ => self.reads + self.dice.below(3),
        };
        let input = (0..count).map(|_| Value::Int(self.integer())).collect();
        let names = self.variables.iter().chain(&COUNTERS[..self.counters_used]);
        let block = Block {
            constants: (!constants.is_empty()).then(|| constants.into()),
            variables: Some(names.map(|id| ident(id)).collect::<Vec<_>>().into()),
            statements: Some(statements.into()),
        };
        Case { program: Program { block: block.into(), span: Span::default() }, input }
    }

    /// Appends one statement, or two for a loop and its counter.
    fn statement(&mut self, sequence: &mut StatementSequence) {
        let nests = usize::from(self.budget > 0);
        let loops = nests * usize::from(self.loop_depth < COUNTERS.len());
        self.budget = self.budget.saturating_sub(1);
        let [ifs, whiles, scanfs] = self.weights;
        let id = self.dice.pick(self.variables);
        let weights =
            [(8, 0), (2, 1), (scanfs, 2), (nests * ifs, 3), (loops * whiles, 4), (nests, 5)];
        let stat = match self.dice.weighted(weights) {
            0 => self.assignment(id),
            1 => Statement::Printf(ident(id)).into(),
            2 => self.scanf(id),
            3 => self.if_statement(),
            4 => return self.while_loop(sequence, false),
            _ => compound(self.sequence(1)),
        };
        sequence.push(stat);
    }

    fn sequence(&mut self, least: usize) -> StatementSequence {
        let mut sequence = Vec::new();
        for _ in 0..least + self.dice.pick(&[0, 0, 1, 2]) {
            self.statement(&mut sequence);
        }
        sequence
    }

    /// A sequence as one statement, mostly without braces where it needs none.
    fn branch(
        &mut self,
        mut sequence: StatementSequence,
        before_else: bool,
    ) -> Box<Node<Statement>> {
        let bare = matches!(&sequence[..], [only] if !(before_else && only.is_open()));
        Box::new(if bare && !self.dice.chance(20) {
            sequence.remove(0)
        } else {
            compound(sequence)
        })
    }

    fn if_statement(&mut self) -> Node<Statement> {
        let (exp, has_else) = (self.condition(), self.has(ELSE) && self.dice.chance(55));
        let first = self.sequence(1);
        let second = has_else.then(|| self.sequence(1));
        let mut first = self.branch(first, has_else);
        // A dangling else would be rare, so an `if … else` here does without its neighbours.
        if let (Statement::Comp(all), false) = (&first.it, has_else)
            && let Some(inner) = all.iter().find(|it| matches!(it.it, Statement::If(_, _, Some(_))))
        {
            *first = inner.clone();
        }
        Statement::If(exp, first, second.map(|second| self.branch(second, false))).into()
    }

    /// A loop of at most [`MOST_ROUNDS`] rounds, unless it is to be endless.
    fn while_loop(&mut self, sequence: &mut StatementSequence, endless: bool) {
        let i = COUNTERS[self.loop_depth];
        let rounds = self.dice.below(MOST_ROUNDS) as i64;
        let (counter, number) = (|| Factor::name(i), Factor::number);
        let by_one = |sign| sum(counter().into(), sign, number(1));
        let kind = self.dice.below(if self.has(DIVISION) { 4 } else { 2 });
        let (start, relations, bound, next): (_, &[_], _, _) = match kind {
            0 => (number(0).into(), &[Less, LessOrEqual, NotEqual], rounds, by_one(Plus)),
            1 => (number(rounds).into(), &[Greater, GreaterOrEqual, NotEqual], 0, by_one(Minus)),
            2 => (number(5 * rounds).into(), &[], 0, product(counter(), Divide, number(2))),
            _ => {
                let start = product(self.variable(), Modulo, number(5));
                (start, &[Greater, GreaterOrEqual], 0, by_one(Minus))
            }
        };
        let relation = if relations.is_empty() { Greater } else { self.dice.pick(relations) };
        self.loop_depth += 1;
        self.counters_used = self.counters_used.max(self.loop_depth);
        let least = usize::from(endless || self.dice.chance(90));
        let mut body = self.sequence(least);
        self.loop_depth -= 1;
        if !endless {
            body.push(assign(i, next));
        }
        let exp = comparison(counter().into(), relation, number(bound).into());
        sequence.extend([assign(i, start), Statement::While(exp, self.branch(body, false)).into()]);
    }

    fn variable(&mut self) -> Factor {
        Factor::name(self.dice.pick(self.variables))
    }

    fn scanf(&mut self, id: &'static str) -> Node<Statement> {
        self.reads += MOST_ROUNDS.pow(self.loop_depth as u32);
        Statement::Scanf(self.format, ident(id)).into()
    }

    fn assignment(&mut self, id: &'static str) -> Node<Statement> {
        let divides = self.operators.iter().any(|operator| *operator != Times);
        if divides && self.has(IF) && self.dice.chance(10) {
            let (divisor, operator) =
                (self.dice.pick(self.variables), self.dice.pick(&[Divide, Modulo]));
            let quotient = assign(id, product(self.factor(1), operator, Factor::name(divisor)));
            let guard =
                comparison(Factor::name(divisor).into(), NotEqual, Factor::number(0).into());
            return Statement::If(guard, Box::new(quotient), None).into();
        }
        if let Some(exp) = self.overflow() {
            return assign(id, exp);
        }
        self.multiplies = false;
        let mut exp = self.expression(2);
        if self.dice.chance(35) {
            // The old value counts, so that earlier work still reaches the output.
            exp = sum(exp, self.dice.pick(&[Plus, Minus]), Factor::name(id));
        }
        if self.multiplies && self.must_stay_small() && self.can_reduce() {
            let modulus = Factor::number(self.dice.pick(&[7, 10, 97, 101]));
            exp = product(Factor::parenthesised(exp), Modulo, modulus);
        }
        assign(id, exp)
    }
}

fn sum(mut left: SimpleExpression, sign: Sign, right: Factor) -> SimpleExpression {
    left.rest.push((sign, right.term()));
    left
}

fn product(left: Factor, operator: Operator, right: Factor) -> SimpleExpression {
    Term { first: left.into(), rest: vec![(operator, right.into())] }.into()
}

fn assign(id: &'static str, exp: SimpleExpression) -> Node<Statement> {
    Statement::Assignment(ident(id), exp.into()).into()
}

fn compound(sequence: StatementSequence) -> Node<Statement> {
    Statement::Comp(sequence.into()).into()
}
