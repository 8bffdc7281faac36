//! Random well-formed C1 programs.
//!
//! Each program has at most one flaw. Without one it halts soon: a loop has a counter of its own,
//! a recursion counts a parameter down, and a call is made only if the work that it brings is small.

mod expressions;
mod statements;

use self::feature::*;
use super::C1;
use super::ast::*;
use crate::base::{Dice, Node, Value};
use crate::lang::{Case, Feature, Profile, features, ident};

features! {
    IF = "if" "`if`",
    ELSE = "else" "`else`; needs if",
    WHILE = "while" "`while`",
    SCANF = "scanf" "`scanf`, and with it an input",
    CONST = "const" "constants",
    GLOBALS = "globals" "global variables",
    FUNCTIONS = "functions" "functions other than `main`, with value parameters",
    POINTERS = "pointers" "pointer parameters; needs functions",
    RECURSION = "recursion" "functions that call themselves; needs functions and if",
    HIDING = "hiding" "a local name that hides a global one; needs globals",
    SIGN = "sign" "a leading `+` or `-`",
    MULTIPLICATION = "multiplication" "`*` between numbers",
    DIVISION = "division" "`/` and `%`",
    PARENTHESES = "parentheses" "parentheses in expressions",
    BIG = "big" "literals and input values from 127 up to about 2^64",
    FAULTS = "faults" "programs that get stuck or never end",
}

type Name = &'static str;

/// The parameter that a recursion counts down. Nothing assigns it, and no pointer reaches it.
const FUEL: Name = "n";
const MOST_FUEL: usize = 3;
const COUNTERS: [Name; 2] = ["i", "j"];
const MOST_ROUNDS: usize = 3;
/// The most statements that a run of `main` may get by calls.
const MOST_WORK: usize = 300;

#[derive(Clone, Copy, PartialEq)]
enum Flaw {
    None,
    UnguardedDivision,
    ShortInput,
    Endless,
}

#[derive(Clone)]
struct Callee {
    name: Name,
    parameters: Vec<Parameter>,
    /// The most statements that a call runs, and the most values that it reads.
    work: usize,
    reads: usize,
}

/// The names that may be used at some place.
#[derive(Clone, Default)]
struct Scope {
    variables: Vec<Name>,
    pointers: Vec<Name>,
    /// Constants, counters and fuel.
    fixed: Vec<Name>,
    callees: Vec<Callee>,
}

struct Generator<'b> {
    dice: Dice<'b>,
    profile: Profile,
    flaw: Flaw,
    format: Format,
    boundary_percent: usize,
    scope: Scope,
    /// For the present function: its names so far, its work and its reads.
    declared: Vec<Name>,
    work: usize,
    reads: usize,
    /// How often the present statement may run in one call from outside.
    times: usize,
    /// The statements that may still be nested in others.
    budget: usize,
    loop_depth: usize,
    counters_used: usize,
}

pub(super) fn generate(c1: &C1, mut dice: Dice, profile: &Profile) -> Case<Program> {
    let weight = |features: &[Feature], weight| {
        if features.iter().all(|it| profile.features.has(*it)) { weight } else { 0 }
    };
    let generator = Generator {
        profile: *profile,
        flaw: dice.weighted([
            (176, Flaw::None),
            (weight(&[FAULTS, DIVISION], 12), Flaw::UnguardedDivision),
            (weight(&[FAULTS, SCANF], 8), Flaw::ShortInput),
            (weight(&[FAULTS], 4), Flaw::Endless),
        ]),
        format: if !c1.strict && dice.chance(20) { Format::D } else { Format::I },
        boundary_percent: weight(
            &[BIG],
            dice.pick(&[0, 0, 3, if profile.integer_bits < 64 { 0 } else { 15 }]),
        ),
        scope: Scope::default(),
        declared: Vec::new(),
        work: 0,
        reads: 0,
        times: 1,
        budget: 0,
        loop_depth: 0,
        counters_used: 0,
        dice,
    };
    generator.program()
}

impl Generator<'_> {
    fn has(&self, feature: Feature) -> bool {
        self.profile.features.has(feature)
    }

    /// A count from `choices` with the feature, and else 0.
    fn count(&mut self, feature: Feature, choices: &[usize]) -> usize {
        if self.has(feature) { self.dice.pick(choices) } else { 0 }
    }

    fn program(mut self) -> Case<Program> {
        let count = self.count(GLOBALS, &[1, 2, 2, 3, 0]);
        let globals = self.declarations("k", &["a", "b", "c"][..count]);
        let count = self.count(FUNCTIONS, &[1, 2, 2, 3, 3]);
        let mut functions =
            Vec::from_iter(["f", "g", "h"][..count].iter().map(|name| self.function(name)));
        functions.push(self.function("main"));
        let count = match self.flaw {
            Flaw::ShortInput => self.dice.below(self.reads.min(4)),
            _ => self.reads + self.count(SCANF, &[0, 1, 2]),
        };
        let input = (0..count).map(|_| Value::Int(self.integer())).collect();
        Case { program: Program { globals, functions }, input }
    }

    /// `usual`, or now and then a name from outside, which it then hides.
    fn declare(&mut self, usual: Name) -> Name {
        let Scope { variables, fixed, callees, .. } = &self.scope;
        let outside = variables.iter().chain(fixed).chain(callees.first().map(|it| &it.name));
        let outside = Vec::from_iter(outside.copied().filter(|it| !self.declared.contains(it)));
        let hides = self.has(HIDING) && !outside.is_empty() && self.dice.chance(15);
        let name = if hides { self.dice.pick(&outside) } else { usual };
        self.scope.variables.retain(|it| *it != name);
        self.scope.fixed.retain(|it| *it != name);
        self.scope.callees.retain(|it| it.name != name);
        self.declared.push(name);
        name
    }

    fn declarations(&mut self, constant: Name, variables: &[Name]) -> Declarations {
        let mut all = Declarations::default();
        if self.has(CONST) && self.dice.chance(25) {
            let name = self.declare(constant);
            self.scope.fixed.push(name);
            all.constants
                .push((ident(name), if self.has(SIGN) { self.integer() } else { self.natural() }));
        }
        for usual in variables {
            let name = self.declare(usual);
            self.scope.variables.push(name);
            all.variables.push(ident(name));
        }
        all
    }

    fn parameters(&mut self, recurses: bool) -> Vec<Parameter> {
        let mut all = Vec::new();
        for (value, pointer) in
            [("u", "p"), ("v", "q"), ("w", "r")].into_iter().take(self.dice.pick(&[1, 2, 2, 3, 0]))
        {
            let is_pointer = self.has(POINTERS) && self.dice.chance(55);
            let name = self.declare(if is_pointer { pointer } else { value });
            let (kind, names): (fn(Ident) -> Parameter, _) = match is_pointer {
                true => (Parameter::Reference, &mut self.scope.pointers),
                false => (Parameter::Value, &mut self.scope.variables),
            };
            names.push(name);
            all.push(kind(ident(name)));
        }
        if recurses {
            all.insert(self.dice.below(all.len() + 1), Parameter::Value(ident(FUEL)));
            self.declared.push(FUEL);
            self.scope.fixed.push(FUEL);
        }
        all
    }

    fn function(&mut self, name: Name) -> Node<Function> {
        let (outer, is_main) = (self.scope.clone(), name == "main");
        let recurses = !is_main && self.has(RECURSION) && self.has(IF) && self.dice.chance(40);
        (self.work, self.reads, self.counters_used) = (0, 0, 0);
        (self.times, self.budget) =
            (if recurses { MOST_FUEL + 1 } else { 1 }, self.dice.between(1, 6));
        self.declared.clear();
        let parameters = if is_main { Vec::new() } else { self.parameters(recurses) };
        let count = self.dice.pick(&[1, 2, 0, 3]);
        // There is always a variable whose address can be passed.
        let count = count.max(usize::from(is_main || self.scope.variables.len() < 2));
        let mut declarations = self.declarations("m", &["x", "y", "z"][..count]);

        let statements = match is_main {
            true => self.main_body(),
            false => self.body(recurses.then(|| Callee {
                name,
                parameters: parameters.clone(),
                work: 0,
                reads: 0,
            })),
        };
        declarations.variables.extend(COUNTERS[..self.counters_used].iter().map(|it| ident(it)));
        self.scope = outer;
        self.scope.callees.push(Callee {
            name,
            parameters: parameters.clone(),
            work: self.work + 1,
            reads: self.reads,
        });
        Function {
            name: ident(name),
            parameters,
            block: Block { declarations, statements: statements.into() },
        }
        .into()
    }
}

fn name(id: Name) -> Factor {
    Factor::Ident(Place::Variable(ident(id)))
}

/// `left sign right`
fn sum(left: Factor, sign: Sign, right: Factor) -> SimpleExpression {
    SimpleExpression { rest: vec![(sign, right.term())], ..left.into() }
}

fn value(exp: impl Into<SimpleExpression>) -> Node<Argument> {
    Argument::Expression(exp.into().into()).into()
}

fn comparison(
    left: impl Into<SimpleExpression>,
    relation: Relation,
    right: impl Into<SimpleExpression>,
) -> Box<Node<BoolExpression>> {
    Box::new(
        BoolExpression { left: left.into().into(), relation, right: right.into().into() }.into(),
    )
}
