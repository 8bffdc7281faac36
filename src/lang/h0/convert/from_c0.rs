//! From C0 to H0: each statement becomes a function of all variables.
//!
//! An address is written as the name of its function, so `a` is the `fa` of the equations.

use super::{form::Form, respelled};
use crate::base::{Node, Refusal, Span, grow};
use crate::lang::c0::ast::{self as c0, Statement};
use crate::lang::h0::ast::*;
use crate::lang::ident;

type Functions = Vec<Node<Function>>;

/// `module Main where`, the statements at 1 … n, `f(n+1) X = xi`, and `main`.
pub(super) fn program(program: &c0::Program) -> Result<Program, Refusal> {
    let form = &Form::of(program)?;
    let (f, n) = (|j: usize| ident(&format!("f{j}")), form.statements.len());
    let statements = form.statements.iter().zip(1..);
    let functions = statements.flat_map(|(s, j)| sttrans(s, &f(j), &f(j + 1), form));
    let last = form.equation(&f(n + 1), Rhs::Result(Exp::from(Factor::Ident(x(form.i))).into()));
    let start = |j| if j <= form.k { Factor::Ident(x(j)) } else { Factor::number(0) };
    let call = Rhs::Call(f(1), (1..=form.m).map(|j| start(j).into()).collect()).into();
    let main = Some(Main { reads: (1..=form.k).map(x).collect(), call });
    Ok(Program {
        header: true,
        functions: functions.chain(last).collect(),
        main,
        span: Span::default(),
    })
}

/// `sttrans(s, a, b)`, where `b` is the address of what runs next.
fn sttrans(s: &Statement, a: &Ident, b: &Ident, form: &Form) -> Functions {
    let (a1, a2) = (&form.dot(a, 1), &form.dot(a, 2));
    let branch = |c, yes, no| Rhs::conditional(form.condition(c), form.go(yes), form.go(no));
    let (rhs, inner): (Rhs, Vec<Functions>) = grow(|| match s {
        // fa X = fb x1 … e … xm
        Statement::Assignment(xj, e) => (form.go_with(b, xj, e), vec![]),
        // fa X = if c then fa1 X else fb X
        Statement::If(c, s1, None) => (branch(c, a1, b), vec![sttrans(s1, a1, b, form)]),
        // fa X = if c then fa1 X else fa2 X
        Statement::If(c, s1, Some(s2)) => {
            (branch(c, a1, a2), vec![sttrans(s1, a1, b, form), sttrans(s2, a2, b, form)])
        }
        // fa X = if c then fa1 X else fb X, and the body returns to a
        Statement::While(c, s1) => (branch(c, a1, b), vec![sttrans(s1, a1, a, form)]),
        // fa X = fa1 X, and each statement goes on to the next
        Statement::Comp(all) => {
            let at = |j| if j <= all.len() { form.dot(a, j) } else { b.clone() };
            let each = all.iter().zip(1..).map(|(sj, j)| sttrans(sj, &at(j), &at(j + 1), form));
            (form.go(&at(1)), each.collect())
        }
        Statement::Scanf(..) | Statement::Printf(_) => unreachable!("`Form::of` refuses these"),
    });
    form.equation(a, rhs).into_iter().chain(inner.into_iter().flatten()).collect()
}

impl Form<'_> {
    /// The address `a.j`.
    fn dot(&self, a: &Ident, j: usize) -> Ident {
        ident(&format!("{}{}{j}", a.it, if self.is_wide { "_" } else { "" }))
    }

    /// `fa X = rhs`, with its signature.
    fn equation(&self, a: &Ident, rhs: Rhs) -> [Node<Function>; 1] {
        [Function::new(a.clone(), self.m, rhs).into()]
    }

    /// `fb X`
    fn go(&self, b: &Ident) -> Rhs {
        Rhs::Call(b.clone(), (1..=self.m).map(|j| Factor::Ident(x(j)).into()).collect())
    }

    /// `fb X`, with `e` in place of `xj`.
    fn go_with(&self, b: &Ident, xj: &Ident, e: &c0::SimpleExpression) -> Rhs {
        let j = self.numbers[xj.as_str()];
        let at = |i| if i == j { argument(self.exp(e)) } else { Factor::Ident(x(i)).into() };
        Rhs::Call(b.clone(), (1..=self.m).map(at).collect())
    }

    fn condition(&self, c: &c0::BoolExpression) -> Condition {
        let relation = match c.relation {
            c0::Relation::Equal => Relation::Equal,
            c0::Relation::NotEqual => Relation::NotEqual,
            c0::Relation::Less => Relation::Less,
            c0::Relation::Greater => Relation::Greater,
            c0::Relation::LessOrEqual => Relation::LessOrEqual,
            c0::Relation::GreaterOrEqual => Relation::GreaterOrEqual,
        };
        Condition { left: self.exp(&c.left).into(), relation, right: self.exp(&c.right).into() }
    }

    fn exp(&self, e: &c0::SimpleExpression) -> Exp {
        let operator = |it| match it {
            c0::Operator::Times => Operator::Times,
            c0::Operator::Divide => Operator::Div,
            c0::Operator::Modulo => Operator::Mod,
        };
        respelled(e, operator, &|id| match self.constants.get(id.as_str()) {
            Some(z) if z.is_negative() => Factor::parenthesised(Exp {
                sign: Some(Sign::Minus),
                ..Factor::Number(z.abs()).into()
            }),
            Some(z) => Factor::Number((*z).clone()),
            None => Factor::Ident(x(self.numbers[id.as_str()])),
        })
    }
}
