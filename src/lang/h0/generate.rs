//! Random well-formed H0 programs.
//!
//! Each program draws its own features and at most one flaw. Without a flaw it halts: its divisors
//! cannot be 0, and one parameter of each function is fuel. Every call hands that on, and a call that
//! does not go to a later function uses up some, behind a test that some is left.

mod expressions;

use self::feature::*;
use super::H0;
use super::ast::{Operator::*, Relation::*, Sign::*, *};
use crate::base::{Dice, Int, Node, Span, Value};
use crate::lang::{Case, Feature, Features, Profile, features, ident};

features! {
    IF = "if" "`if`",
    CALLS = "calls" "more functions than one",
    RECURSION = "recursion" "direct and mutual recursion; needs if",
    INPUT = "input" "`readLn`, and with it an input",
    SIGN = "sign" "a leading `-`",
    MULTIPLICATION = "multiplication" "`*`",
    DIVISION = "division" "`div` and `mod`",
    BIG = "big" "literals and input values from 127 up to about 2^64",
    FAULTS = "faults" "programs that get stuck or never end",
}

/// Besides plain ones: names that differ by a prime, spell an instruction, or are the Prelude's.
const NAMES: [[&str; 5]; 4] = [
    ["f", "g", "h", "k", "l"],
    ["go", "go'", "step", "step'", "go''"],
    ["add", "sub", "jmp", "load", "eq"],
    ["f1", "f11", "gcd", "sumUp", "f1_1"],
];
const MOST_FUEL: usize = 7;

#[derive(Clone, Copy, PartialEq)]
enum Flaw {
    None,
    UnguardedDivision,
    ShortInput,
    EndlessRecursion,
}

/// What a call must know of a function.
#[derive(Clone, Copy)]
struct Head {
    name: &'static str,
    arity: usize,
    /// The number of the parameter that is fuel, or 0 without recursion.
    fuel: usize,
}

struct Generator<'b> {
    dice: Dice<'b>,
    features: Features,
    flaw: Flaw,
    operators: Vec<Operator>,
    relations: Vec<Relation>,
    boundary_percent: usize,
    bits: u64,
    heads: Vec<Head>,
    /// The present function, and the number of variables that are in scope.
    at: usize,
    scope: usize,
}

pub(super) fn generate(h0: &H0, mut dice: Dice, profile: &Profile) -> Case<Program> {
    let has = |feature| profile.features.has(feature);
    let weight = |feature, weight: usize| if has(feature) { weight } else { 0 };
    let recurses = has(RECURSION) && has(IF) && dice.chance(85);
    let names = dice.pick(&NAMES);
    let count = if has(CALLS) { dice.pick(&[1, 2, 2, 3, 3, 4, 5]) } else { 1 };
    let head = |name: &&'static str| {
        let arity = dice.between(1, 4) + usize::from(recurses);
        Head { name, arity, fuel: if recurses { dice.between(1, arity) } else { 0 } }
    };
    let heads = names[..count].iter().map(head).collect();
    let shares: &[usize] = if profile.integer_bits < 64 { &[0, 0, 0, 3] } else { &[0, 0, 3, 20] };
    let generator = Generator {
        features: profile.features,
        flaw: dice.weighted([
            (170, Flaw::None),
            (weight(FAULTS, weight(DIVISION, 16)), Flaw::UnguardedDivision),
            (weight(FAULTS, weight(INPUT, 6)), Flaw::ShortInput),
            (weight(FAULTS, 8), Flaw::EndlessRecursion),
        ]),
        operators: dice.subset(match (has(MULTIPLICATION), has(DIVISION)) {
            (true, true) => &[Times, Div, Mod],
            (true, false) => &[Times],
            (false, true) => &[Div, Mod],
            (false, false) => &[],
        }),
        relations: dice.subset(Relation::ALL),
        boundary_percent: weight(BIG, dice.pick(shares)),
        bits: profile.integer_bits,
        heads,
        at: 0,
        scope: 0,
        dice,
    };
    generator.program(h0.strict)
}

impl Generator<'_> {
    fn has(&self, feature: Feature) -> bool {
        self.features.has(feature)
    }

    fn program(mut self, strict: bool) -> Case<Program> {
        let k = if self.has(INPUT) { self.dice.pick(&[1, 2, 2, 3, 3, 0]) } else { 0 };
        let count = match self.flaw {
            Flaw::ShortInput => self.dice.below(k),
            _ if !self.has(INPUT) => 0,
            _ => k + self.dice.pick(&[0, 0, 1]),
        };
        let mut input = Vec::from_iter((0..count).map(|_| Value::Int(self.integer())));
        let mut fuel = Factor::number(self.dice.between(1, MOST_FUEL) as i64);
        if let Some(first) = input.first_mut().filter(|_| k > 0 && self.dice.chance(40)) {
            (*first, fuel) = ((self.dice.below(MOST_FUEL) as i64).into(), Factor::Ident(x(1)));
        }
        // Most programs start in the first function, from which all others can be reached.
        let start = if self.dice.chance(15) { self.dice.below(self.heads.len()) } else { 0 };
        self.scope = k;
        let call = self.call(start, fuel.into()).into();
        let main = Some(Main { reads: (1..=k).map(x).collect(), call });

        let (header, typed) = (strict || self.dice.chance(50), strict || self.dice.chance(50));
        let all = 0..self.heads.len();
        let function = |at: usize| {
            let Head { name, arity, .. } = self.heads[at];
            (self.at, self.scope) = (at, arity);
            let f = Function::new(ident(name), arity, self.body());
            Function { signature: f.signature.filter(|_| typed), ..f }.into()
        };
        let functions = all.map(function).collect();
        Case { program: Program { header, functions, main, span: Span::default() }, input }
    }

    fn body(&mut self) -> Rhs {
        let fuel = self.heads[self.at].fuel;
        if fuel == 0 || self.dice.chance(15) {
            return self.rhs(3, false);
        }
        let (relation, bound, is_left) = self.dice.pick(&[
            (Greater, 0, true),
            (GreaterOrEqual, 1, true),
            (LessOrEqual, 0, false),
            (Less, 1, false),
            // Fuel is never negative.
            (NotEqual, 0, true),
            (Equal, 0, false),
        ]);
        let test =
            comparison(Factor::Ident(x(fuel)).into(), relation, Factor::number(bound).into());
        let (more, last) = (self.rhs(2, true), self.rhs(1, false));
        if is_left {
            Rhs::conditional(test, more, last)
        } else {
            Rhs::conditional(test, last, more)
        }
    }

    /// If it `has_fuel`, it may call any function.
    fn rhs(&mut self, depth: usize, has_fuel: bool) -> Rhs {
        let later = self.heads.len() - self.at - 1;
        let ifs = if self.has(IF) { 3 * depth } else { 0 };
        let fuel = match self.heads[self.at].fuel {
            0 => Exp::from(Factor::number(0)),
            i => Factor::Ident(x(i)).into(),
        };
        // Results are rare while there is a function to call, so that runs are long.
        let results = if later == 0 && !has_fuel { 6 } else { 1 };
        let weights =
            [(results, 0), (8 * later.min(1), 1), (10 * usize::from(has_fuel), 2), (ifs, 3)];
        match self.dice.weighted(weights) {
            0 => Rhs::Result(self.result().into()),
            1 => {
                let skipped = if self.dice.chance(30) { self.dice.below(later) } else { 0 };
                self.call(self.at + 1 + skipped, fuel)
            }
            2 => {
                let callee =
                    if self.dice.chance(50) { self.dice.below(self.at + 1) } else { self.at };
                let sign = if self.flaw == Flaw::EndlessRecursion { Plus } else { Minus };
                self.call(callee, Exp { rest: vec![(sign, Factor::number(1).term())], ..fuel })
            }
            _ => {
                let b = self.condition();
                Rhs::conditional(b, self.rhs(depth - 1, has_fuel), self.rhs(depth - 1, has_fuel))
            }
        }
    }

    fn call(&mut self, callee: usize, fuel: Exp) -> Rhs {
        let head = self.heads[callee];
        let argument = |i| argument(if i == head.fuel { fuel.clone() } else { self.argument(i) });
        Rhs::Call(ident(head.name), (1..=head.arity).map(argument).collect())
    }
}

fn comparison(left: Exp, relation: Relation, right: Exp) -> Condition {
    Condition { left: left.into(), relation, right: right.into() }
}
