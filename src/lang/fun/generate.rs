//! Random well-typed Fun programs.
//!
//! Each function but the first has a parameter `n`, and calls others only while `n` is positive and
//! with a smaller one. So any recursion ends, mutual or nested, unless the program draws a flaw.
//! Without recursion there is no `n`, and a function calls only those after it.

use std::rc::Rc;

use self::feature::*;
use super::ast::{Operator::*, *};
use crate::base::{Dice, Int, Node, Value};
use crate::lang::{Case, Feature, Features, Profile, features, ident};

features! {
    IF = "if" "conditionals, with a comparison as their condition",
    CALLS = "calls" "several functions, and calls",
    RECURSION = "recursion" "functions that call themselves or each other; needs calls and if",
    BOOLEANS = "booleans" "`tt`, `ff`, `and`, `or`, `not`, and truth values as arguments and results",
    MULTIPLICATION = "multiplication" "`*`",
    DIVISION = "division" "`/` and `%`",
    NEGATION = "negation" "the unary `-`",
    BIG = "big" "literals and input values from 127 up to about 2^64",
    FAULTS = "faults" "programs that get stuck or never end; needs division or recursion",
}

const FUNCTIONS: [&str; 5] = ["Main", "F", "G", "H", "K"];
const PARAMETERS: [&str; 3] = ["x", "y", "z"];
const ENDLESS: &str = "Loop";

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Int,
    Bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// The parameter `n`.
    Fuel,
    Used,
    /// The body never mentions it, so by name its argument may be anything.
    Unused,
}

#[derive(Clone, Copy, PartialEq)]
enum Flaw {
    None,
    UnusedDivisionByZero,
    UnusedDivergence,
    UnguardedDivision,
    Divergence,
}

#[derive(Clone)]
struct Signature {
    parameters: Rc<[(&'static str, Type, Role)]>,
    result: Type,
}

struct Generator<'b> {
    dice: Dice<'b>,
    features: Features,
    flaw: Flaw,
    arithmetic: Vec<Operator>,
    relations: Vec<Operator>,
    boundary_percent: usize,
    bits: u64,
    signatures: Vec<Signature>,
    /// The function whose body is being made, and the calls that it may still make.
    current: usize,
    calls: usize,
}

pub(super) fn generate(mut dice: Dice, profile: &Profile) -> Case<Program> {
    let features = profile.features;
    let weight = |feature, weight: usize| if features.has(feature) { weight } else { 0 };
    let functions = 1 + weight(CALLS, dice.between(1, FUNCTIONS.len() - 1));
    let signatures = (0..functions).map(|index| signature(&mut dice, index, features)).collect();
    let divides = weight(FAULTS, weight(DIVISION, 1));
    let diverges = weight(FAULTS, usize::from(recurses(features)));
    let operators = [&[Plus, Minus][..], products(features)].concat();
    let mut generator = Generator {
        features,
        flaw: dice.weighted([
            (160, Flaw::None),
            (20 * divides, Flaw::UnusedDivisionByZero),
            (8 * diverges, Flaw::UnusedDivergence),
            (12 * divides, Flaw::UnguardedDivision),
            (2 * diverges, Flaw::Divergence),
        ]),
        arithmetic: dice.subset(&operators),
        relations: dice.subset(&[Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual]),
        boundary_percent: weight(BIG, dice.pick(&[0, 0, 3, 15])),
        bits: profile.integer_bits,
        signatures,
        current: 0,
        calls: 0,
        dice,
    };
    let mut definitions: Vec<_> =
        (0..generator.signatures.len()).map(|index| generator.definition(index)).collect();
    if matches!(generator.flaw, Flaw::UnusedDivergence | Flaw::Divergence) {
        let name = ident(ENDLESS);
        definitions.push(Definition { name, parameters: Vec::new(), body: endless() });
    }
    let parameters = generator.signatures[0].parameters.clone();
    let input = parameters.iter().map(|(_, its_type, _)| match its_type {
        Type::Int => Value::Int(generator.dice.integer(generator.boundary_percent, generator.bits)),
        Type::Bool => Value::Bool(generator.dice.chance(50)),
    });
    Case { input: input.collect(), program: Program { definitions: definitions.into() } }
}

fn recurses(features: Features) -> bool {
    [RECURSION, CALLS, IF].into_iter().all(|feature| features.has(feature))
}

fn products(features: Features) -> &'static [Operator] {
    match (features.has(MULTIPLICATION), features.has(DIVISION)) {
        (true, true) => &[Times, Divide, Modulo],
        (true, false) => &[Times],
        (false, true) => &[Divide, Modulo],
        (false, false) => &[],
    }
}

fn signature(dice: &mut Dice, index: usize, features: Features) -> Signature {
    // Only a conditional gets from a truth value to an integer. Without one, truth values occur
    // only in a first function whose result is one.
    let is_predicate = features.has(BOOLEANS) && !features.has(IF) && index == 0 && dice.chance(50);
    let booleans = is_predicate || features.has(BOOLEANS) && features.has(IF);
    let any_type =
        |dice: &mut Dice| if booleans && dice.chance(18) { Type::Bool } else { Type::Int };
    let names = &PARAMETERS[..dice.weighted([(1, 0), (3, 1), (4, 2), (2, 3)])];
    let role =
        |dice: &mut Dice| if index > 0 && dice.chance(30) { Role::Unused } else { Role::Used };
    let mut parameters: Vec<_> =
        names.iter().map(|name| (*name, any_type(dice), role(dice))).collect();
    // Where others recurse, a function without `n` calls nothing.
    if recurses(features) && (index == 1 || index > 1 && !dice.chance(15)) {
        parameters.insert(dice.below(parameters.len() + 1), ("n", Type::Int, Role::Fuel));
    }
    Signature {
        parameters: parameters.into(),
        result: if is_predicate { Type::Bool } else { any_type(dice) },
    }
}

impl Generator<'_> {
    fn has(&self, feature: Feature) -> bool {
        self.features.has(feature)
    }

    /// The first of the functions that the present one may call.
    fn first_callee(&self) -> usize {
        if recurses(self.features) { 1 } else { self.current + 1 }
    }

    fn definition(&mut self, index: usize) -> Definition {
        let Signature { parameters, result } = self.signatures[index].clone();
        (self.current, self.calls) = (index, 0);
        let body = if index == 0 {
            let mut body = self.with_calls(result);
            // A truth value in the input must be used as one, or it would be inferred to be an integer.
            for (name, ..) in parameters.iter().filter(|(_, its_type, _)| *its_type == Type::Bool) {
                body = match self.has(IF) {
                    true => conditional(parameter(name), body, self.with_calls(result)),
                    false => binary(body, Equal, Expression::Not(Box::new(parameter(name))).into()),
                };
            }
            body
        } else if parameters.iter().any(|(.., role)| *role == Role::Fuel) {
            let (base, step) = (self.expression(result, 2), self.with_calls(result));
            match self.dice.chance(50) {
                true => conditional(binary(parameter("n"), Greater, number(0)), step, base),
                false => conditional(binary(parameter("n"), LessOrEqual, number(0)), base, step),
            }
        } else if !recurses(self.features) && self.dice.chance(60) {
            self.with_calls(result)
        } else {
            self.expression(result, 3)
        };
        let parameters = parameters.iter().map(|(name, ..)| ident(name)).collect();
        Definition { name: ident(FUNCTIONS[index]), parameters, body }
    }

    /// An expression whose value depends on at least one call, if there is a function to call.
    fn with_calls(&mut self, result: Type) -> Node<Expression> {
        let can_call = self.first_callee() < self.signatures.len();
        self.calls = if can_call { self.dice.between(1, 3) } else { 0 };
        let call = if can_call { self.call(result, 3) } else { self.expression(result, 3) };
        if can_call && self.dice.chance(25) {
            return call;
        }
        let operator =
            self.dice.pick(if result == Type::Int { &[Plus, Minus] } else { &[NotEqual, Equal] });
        match self.expression(result, 2) {
            other if self.dice.chance(50) => binary(other, operator, call),
            other => binary(call, operator, other),
        }
    }

    fn expression(&mut self, result: Type, depth: usize) -> Node<Expression> {
        let (nests, calls) = (depth.min(1), depth.min(1) * self.calls.min(1));
        let inner = depth.saturating_sub(1);
        if result == Type::Bool && !self.has(BOOLEANS) {
            return self.comparison(inner);
        }
        let negates = usize::from(result == Type::Bool || self.has(NEGATION));
        let ifs = 2 * nests * usize::from(self.has(IF));
        let kinds = [(4, 0), (7 * nests, 1), (negates * nests, 2), (ifs, 3), (5 * calls, 4)];
        match (self.dice.weighted(kinds), result) {
            (0, _) => self.leaf(result),
            (1, Type::Int) => self.calculation(inner),
            (1, Type::Bool) if self.dice.chance(35) => {
                let operator = self.dice.pick(&[And, Or, And, Or, Equal, NotEqual]);
                binary(self.expression(result, inner), operator, self.expression(result, inner))
            }
            (1, Type::Bool) => self.comparison(inner),
            (2, Type::Int) => Expression::Negate(Box::new(self.expression(result, inner))).into(),
            (2, Type::Bool) => Expression::Not(Box::new(self.expression(result, inner))).into(),
            (3, _) => conditional(
                self.expression(Type::Bool, depth.min(2) - usize::from(depth == 1)),
                self.expression(result, inner),
                self.expression(result, inner),
            ),
            _ => self.call(result, depth),
        }
    }

    fn leaf(&mut self, result: Type) -> Node<Expression> {
        if self.flaw == Flaw::Divergence && result == Type::Int && self.dice.chance(10) {
            return endless();
        }
        let all = &self.signatures[self.current].parameters;
        let fitting = || {
            all.iter().filter(|(_, its_type, role)| *its_type == result && *role != Role::Unused)
        };
        match fitting().nth(self.dice.below(fitting().count())) {
            Some((name, ..)) if self.dice.chance(70) => parameter(name),
            _ if result == Type::Bool => {
                Expression::Constant(Value::Bool(self.dice.chance(50))).into()
            }
            _ => Expression::Constant(self.dice.natural(self.boundary_percent, self.bits).into())
                .into(),
        }
    }

    fn calculation(&mut self, depth: usize) -> Node<Expression> {
        if let Some(overflow) = self.overflow() {
            return overflow;
        }
        let (first, operator) =
            (self.expression(Type::Int, depth), self.dice.pick(&self.arithmetic));
        let mut rest = vec![(operator, self.right_operand(operator, depth))];
        if self.dice.chance(25) {
            let is_sum = matches!(operator, Plus | Minus);
            let peers = if is_sum { &[Plus, Minus] } else { products(self.features) };
            let operator = self.dice.pick(peers);
            rest.push((operator, self.right_operand(operator, 0)));
        }
        Expression::chain(first, rest)
    }

    /// Now and then the least integer of a machine word and -1, which chance would never pair.
    fn overflow(&mut self) -> Option<Node<Expression>> {
        let is_possible = self.bits >= 64 && self.has(NEGATION);
        (is_possible && self.boundary_percent > 0 && self.dice.chance(5)).then(|| {
            let [least, minus_one] = [1 << self.dice.pick(&[63, 63, 31]), 1].map(|z| {
                let magnitude = Expression::Constant(Int::from_i128(z).into());
                Expression::Negate(Box::new(magnitude.into())).into()
            });
            binary(least, self.dice.pick(&self.arithmetic), minus_one)
        })
    }

    fn right_operand(&mut self, operator: Operator, depth: usize) -> Node<Expression> {
        if !matches!(operator, Divide | Modulo) || self.flaw == Flaw::UnguardedDivision {
            return self.expression(Type::Int, depth);
        }
        match number(self.dice.pick(&[2, 1, 3, 7, 10])) {
            divisor if self.has(NEGATION) && self.dice.chance(25) => {
                Expression::Negate(Box::new(divisor)).into()
            }
            divisor => divisor,
        }
    }

    fn comparison(&mut self, depth: usize) -> Node<Expression> {
        if self.dice.chance(8) {
            // Two sides are seldom equal and negative by chance.
            let both = binary(number(0), Minus, self.leaf(Type::Int));
            return binary(both.clone(), self.dice.pick(&self.relations), both);
        }
        let left = self.expression(Type::Int, depth);
        let right =
            if self.dice.chance(15) && depth == 0 { left.clone() } else { self.leaf(Type::Int) };
        binary(left, self.dice.pick(&self.relations), right)
    }

    fn call(&mut self, result: Type, depth: usize) -> Node<Expression> {
        self.calls = self.calls.saturating_sub(1);
        let callee = self.dice.between(self.first_callee(), self.signatures.len() - 1);
        let signature = self.signatures[callee].clone();
        let arguments =
            signature.parameters.iter().map(|&(_, its_type, role)| match (role, self.flaw) {
                (Role::Fuel, _) if self.current == 0 => number(self.dice.pick(&[1, 2, 2, 3, 3, 0])),
                (Role::Fuel, _) if self.has(DIVISION) && self.dice.chance(20) => {
                    binary(parameter("n"), Divide, number(2))
                }
                (Role::Fuel, _) => binary(parameter("n"), Minus, number(1)),
                (Role::Unused, Flaw::UnusedDivisionByZero) => {
                    convert(binary(self.leaf(Type::Int), Divide, number(0)), Type::Int, its_type)
                }
                (Role::Unused, Flaw::UnusedDivergence) => convert(endless(), Type::Int, its_type),
                _ => self.expression(its_type, depth.min(2) - 1),
            });
        let call = Expression::Call(ident(FUNCTIONS[callee]), arguments.collect());
        convert(call.into(), signature.result, result)
    }
}

fn convert(e: Node<Expression>, from: Type, to: Type) -> Node<Expression> {
    match (from, to) {
        (Type::Int, Type::Bool) => binary(e, Greater, number(1)),
        (Type::Bool, Type::Int) => conditional(e, number(1), number(2)),
        _ => e,
    }
}

fn parameter(name: &'static str) -> Node<Expression> {
    Expression::Parameter(ident(name)).into()
}

fn number(z: i64) -> Node<Expression> {
    Expression::Constant(z.into()).into()
}

fn binary(left: Node<Expression>, operator: Operator, right: Node<Expression>) -> Node<Expression> {
    Expression::chain(left, vec![(operator, right)])
}

fn conditional(
    e0: Node<Expression>,
    e1: Node<Expression>,
    e2: Node<Expression>,
) -> Node<Expression> {
    Expression::If(Box::new([e0, e1, e2])).into()
}

fn endless() -> Node<Expression> {
    Expression::Call(ident(ENDLESS), Vec::new()).into()
}
