//! The meaning of PL/0, by environments and a store.

use super::ast::*;
use super::environment::{Denotation, Environment, Scope};
use crate::base::{Division, Evaluated, Int, Node, Report, Run, descend, from_the_left, rules};

rules! {
    ASSIGNMENT = "pl0.eval.assignment",
    CALL = "pl0.eval.call",
    READ = "pl0.eval.read",
    WRITE = "pl0.eval.write",
    SEQUENCE = "pl0.eval.sequence",
    IF = "pl0.eval.if",
    WHILE = "pl0.eval.while",
    CONDITION = "pl0.eval.condition",
    OPERATION = "pl0.eval.operation",
    OPERAND = "pl0.eval.operand",
}

struct Evaluator<'c> {
    store: Vec<Int>,
    run: Run<'c>,
}

pub(super) fn eval(program: &Program, run: Run) -> Report {
    let mut evaluator = Evaluator { store: Vec::new(), run };
    let result = evaluator.activate(&Scope::of(&program.block), None);
    let values = evaluator.store.into_iter().map(Into::into);
    let variables = program.block.variables.iter().map(|x| x.it.clone()).zip(values).collect();
    Report { variables, ..evaluator.run.finish(result.map_err(|stop| *stop)) }
}

impl Evaluator<'_> {
    fn activate(&mut self, scope: &Scope, around: Option<&Environment>) -> Evaluated<()> {
        let rho = Environment::new(scope, around, &mut self.store);
        self.statement(&scope.block.statement, &rho)
    }

    fn statement(&mut self, s: &Node<Statement>, rho: &Environment) -> Evaluated<()> {
        descend!(self.execute(s, rho)).map_err(|stop| self.run.blame(stop, s.span))
    }

    fn execute(&mut self, s: &Statement, rho: &Environment) -> Evaluated<()> {
        match s {
            Statement::Assignment(x, e) => {
                self.run.apply(rule::ASSIGNMENT)?;
                let value = self.expression(e, rho)?;
                self.store[rho.location(x, &mut self.run)?] = value;
                Ok(())
            }
            Statement::Call(p) => {
                self.run.apply(rule::CALL)?;
                if let Denotation::Closure(scope, declared_in) = rho.look_up(p, &mut self.run)? {
                    let (in_use, variables) = (self.store.len(), scope.block.variables.len());
                    self.run.enter(variables)?;
                    self.activate(scope, Some(&declared_in))?;
                    self.run.leave(variables);
                    self.store.truncate(in_use);
                }
                Ok(())
            }
            Statement::Read(xs) => xs.iter().try_for_each(|x| {
                self.run.apply(rule::READ)?;
                let value = self.run.read()?;
                self.store[rho.location(x, &mut self.run)?] = value;
                Ok(())
            }),
            Statement::Empty => Ok(self.run.apply(rule::SEQUENCE)?),
            Statement::Write(es) if es.is_empty() => Ok(self.run.apply(rule::SEQUENCE)?),
            Statement::Write(es) => es.iter().try_for_each(|e| {
                self.run.apply(rule::WRITE)?;
                let value = self.expression(e, rho)?;
                Ok(self.run.write(&value)?)
            }),
            Statement::Compound(ss) => {
                self.run.apply(rule::SEQUENCE)?;
                for s in ss {
                    self.statement(s, rho)?;
                }
                Ok(())
            }
            Statement::If(c, s1, s2) => {
                self.run.apply(rule::IF)?;
                let chosen = if self.holds(c, rho)? { Some(s1) } else { s2.as_ref() };
                chosen.map_or(Ok(()), |s| self.statement(s, rho))
            }
            Statement::While(c, body) => loop {
                self.run.apply(rule::WHILE)?;
                if !self.holds(c, rho)? {
                    return Ok(());
                }
                self.statement(body, rho)?;
            },
        }
    }

    fn holds(&mut self, c: &Condition, rho: &Environment) -> Evaluated<bool> {
        self.run.apply(rule::CONDITION)?;
        match c {
            Condition::Odd(e) => {
                let value = self.expression(e, rho)?;
                Ok(!self.run.rem(&value, &2.into(), Division::Truncate)?.is_zero())
            }
            Condition::Comparison(e1, relation, e2) => {
                let (left, right) = (self.expression(e1, rho)?, self.expression(e2, rho)?);
                let order = self.run.compare(&left, &right)?;
                Ok(match relation {
                    Relation::Equal => order.is_eq(),
                    Relation::NotEqual => order.is_ne(),
                    Relation::Less => order.is_lt(),
                    Relation::LessOrEqual => order.is_le(),
                    Relation::Greater => order.is_gt(),
                    Relation::GreaterOrEqual => order.is_ge(),
                })
            }
        }
    }

    fn expression(&mut self, e: &Expression, rho: &Environment) -> Evaluated<Int> {
        let signed_term = |it: &mut Self, t: &Node<Term>| {
            let value = it.term(t, rho)?;
            if e.is_negated(t) {
                it.run.apply(rule::OPERATION)?;
                return Ok(it.run.neg(&value)?);
            }
            Ok(value)
        };
        from_the_left(self, (&e.first, &e.rest), signed_term, |it, left, sign, (right, _)| {
            it.run.apply(rule::OPERATION)?;
            Ok(match sign {
                Sign::Plus => it.run.add(&left, &right)?,
                Sign::Minus => it.run.sub(&left, &right)?,
            })
        })
    }

    fn term(&mut self, t: &Node<Term>, rho: &Environment) -> Evaluated<Int> {
        from_the_left(
            self,
            (&t.first, &t.rest),
            |it, f| it.factor(f, rho),
            |it, left, operator, (right, _)| {
                it.run.apply(rule::OPERATION)?;
                let result = match operator {
                    Operator::Times => it.run.mul(&left, &right),
                    Operator::Divide => it.run.div(&left, &right, Division::Truncate),
                };
                Ok(result.map_err(|stop| it.run.blame(stop, t.span))?)
            },
        )
    }

    fn factor(&mut self, f: &Factor, rho: &Environment) -> Evaluated<Int> {
        self.run.apply(rule::OPERAND)?;
        match f {
            Factor::Ident(name) => match rho.look_up(name, &mut self.run)? {
                Denotation::Number(z) => Ok(z.clone()),
                Denotation::Location(location) => Ok(self.store[location].clone()),
                Denotation::Closure(..) => unreachable!("the scope rules ask for a value here"),
            },
            Factor::Number(z) => Ok(z.clone()),
            Factor::Parenthesised(e) => descend!(self.expression(e, rho)),
        }
    }
}
