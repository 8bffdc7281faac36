//! From H0 to C0: one loop runs the functions, which are numbered from 1.

use std::collections::BTreeSet;

use super::respelled;
use crate::base::{Map, Node, Set, Span, grow};
use crate::lang::c0::ast::{Statement::*, *};
use crate::lang::h0::ast::{self as h0, Function, Main, Rhs, index, x};
use crate::lang::h0::walk::each_name_in;
use crate::lang::ident;

/// Each `else if` and each pair of braces is a level of nesting in C0, which has a bound. So a longer
/// chain of functions is cut in halves, and a deeper `if` that is a whole branch gets no braces.
const LONGEST_CHAIN: usize = 64;
const DEEPEST_BRACES: usize = 16;

/// Where a right-hand side stands.
#[derive(Clone, Copy)]
struct Place<'p> {
    numbers: &'p Map<&'p str, usize>,
    /// The number of its function, or 0 in `main`.
    function: usize,
    depth: usize,
}

/// The declaration, the `scanf`s, `S(main's call)`, the loop and the `printf`.
pub(super) fn program(functions: &[Node<Function>], main: &Main, format: Format) -> Program {
    let numbers = &functions.iter().zip(1..).map(|(f, number)| (f.name.as_str(), number)).collect();
    let place = Place { numbers, function: 0, depth: 0 };
    let body = braces(vec![dispatch(functions, 1, place)]);
    let statements = (main.reads.iter().map(|xj| Scanf(format, xj.clone()).into()))
        .chain(s(&main.call, place))
        .chain([set("flag", 1), While(test("flag", Relation::Equal, 1), body).into()])
        .chain([Printf(ident("result")).into()]);
    let statements = Some(Vec::from_iter(statements).into());
    let block = Block { constants: None, variables: None, statements }.into();
    let mut program = Program { block, span: Span::default() };

    let m = functions.iter().map(|f| f.parameters.len()).fold(main.reads.len(), usize::max);
    let own = ["function", "flag", "result"].map(ident);
    let variables = (1..=m).map(x).chain(own).chain(temporaries(&mut program).into_iter().map(y));
    program.block.variables = Some(Vec::from_iter(variables).into());
    program
}

/// `if (function == 1) { S(r1) } else if (function == 2) { S(r2) } …`, from the number `first` on.
fn dispatch(functions: &[Node<Function>], first: usize, place: Place) -> Node<Statement> {
    if functions.len() > LONGEST_CHAIN {
        let (low, high) = functions.split_at(functions.len() / 2);
        let middle = first + low.len();
        let (low, high) = (dispatch(low, first, place), dispatch(high, middle, place));
        let is_low = test("function", Relation::Less, middle);
        return If(is_low, braces(vec![low]), Some(braces(vec![high]))).into();
    }
    let own = braces(s(&functions[0].rhs, Place { function: first, ..place }));
    let others =
        (functions.len() > 1).then(|| grow(|| dispatch(&functions[1..], first + 1, place)));
    If(test("function", Relation::Equal, first), own, others.map(Box::new)).into()
}

/// `S(r)`
fn s(r: &Rhs, place: Place) -> StatementSequence {
    match r {
        // result = e; flag = 0;
        Rhs::Result(e) => vec![assign(ident("result"), exp(e)), set("flag", 0)],
        // if (b) { S(r1) } else { S(r2) }
        Rhs::If(b, r1, r2) => {
            vec![If(condition(b), branch(r1, place), Some(branch(r2, place))).into()]
        }
        // x1 = e1; … xn = en; function = the number of g;
        Rhs::Call(g, arguments) => {
            let (assignments, g) = (simultaneously(arguments), place.numbers[g.as_str()]);
            let is_needed = g != place.function || assignments.is_empty();
            assignments.into_iter().chain(is_needed.then(|| set("function", g))).collect()
        }
    }
}

/// `{ S(r) }`
fn branch(r: &Rhs, place: Place) -> Box<Node<Statement>> {
    let mut statements = grow(|| s(r, Place { depth: place.depth + 1, ..place }));
    match r {
        Rhs::If(..) if place.depth >= DEEPEST_BRACES => Box::new(statements.remove(0)),
        _ => braces(statements),
    }
}

/// `x1 = e1; … xn = en;` without any `xj = xj;`, and by way of `y1 … yn` if the order matters.
fn simultaneously(arguments: &[Node<h0::Factor>]) -> StatementSequence {
    let values = arguments.iter().map(|it| exp(&it.it.clone().into()));
    let remaining = Vec::from_iter((1..).zip(values).filter(|(j, e)| *e != variable(x(*j))));
    let (mut assigned, mut clashes) = (Set::default(), false);
    for (j, e) in &remaining {
        each_name_in(e, &mut |xi| clashes |= assigned.contains(&index(xi)));
        assigned.insert(*j);
    }
    let copies = remaining.iter().filter(|_| clashes).map(|(j, _)| assign(x(*j), variable(y(*j))));
    let copies = Vec::from_iter(copies);
    let target = if clashes { y } else { x };
    remaining.into_iter().map(|(j, e)| assign(target(j), e)).chain(copies).collect()
}

/// The `j` of each `yj` that is assigned.
fn temporaries(program: &mut Program) -> BTreeSet<usize> {
    let mut used = BTreeSet::new();
    program.each_statement(&mut |stat| {
        if let Assignment(id, _) = stat {
            used.extend(id.strip_prefix('y').and_then(|j| j.parse::<usize>().ok()));
        }
    });
    used
}

fn condition(b: &h0::Condition) -> Box<Node<BoolExpression>> {
    let relation = match b.relation {
        h0::Relation::Equal => Relation::Equal,
        h0::Relation::NotEqual => Relation::NotEqual,
        h0::Relation::Less => Relation::Less,
        h0::Relation::Greater => Relation::Greater,
        h0::Relation::LessOrEqual => Relation::LessOrEqual,
        h0::Relation::GreaterOrEqual => Relation::GreaterOrEqual,
    };
    comparison(exp(&b.left), relation, exp(&b.right))
}

fn exp(e: &h0::Exp) -> SimpleExpression {
    let operator = |it| match it {
        h0::Operator::Times => Operator::Times,
        h0::Operator::Div => Operator::Divide,
        h0::Operator::Mod => Operator::Modulo,
    };
    respelled(e, operator, &|xi| Factor::Ident(xi.clone()))
}

fn y(j: usize) -> Ident {
    ident(&format!("y{j}"))
}

fn variable(id: Ident) -> SimpleExpression {
    Factor::Ident(id).into()
}

fn assign(id: Ident, e: SimpleExpression) -> Node<Statement> {
    Assignment(id, e.into()).into()
}

fn set(name: &str, z: usize) -> Node<Statement> {
    assign(ident(name), Factor::number(z as i64).into())
}

fn test(name: &str, relation: Relation, z: usize) -> Box<Node<BoolExpression>> {
    comparison(Factor::name(name).into(), relation, Factor::number(z as i64).into())
}

fn braces(statements: StatementSequence) -> Box<Node<Statement>> {
    Box::new(Comp(statements.into()).into())
}
