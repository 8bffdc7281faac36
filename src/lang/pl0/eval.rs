//! The meaning of PL/0, by environments and a store.

mod judgements;

use super::ast::*;
use super::environment::{Denotation, Environment, Scope};
use crate::base::{
    Division, Evaluated, Int, Node, Report, Run, Witness, descend, from_the_left, rules,
};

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

struct Evaluator<'c, W> {
    store: Vec<Int>,
    run: Run<'c>,
    witness: W,
}

pub(super) fn eval(program: &Program, run: Run, witness: impl Witness) -> Report {
    let mut evaluator = Evaluator { store: Vec::new(), run, witness };
    let result = evaluator.activate(&Scope::of(&program.block), None);
    let values = evaluator.store.into_iter().map(Into::into);
    let variables = program.block.variables.iter().map(|x| x.it.clone()).zip(values).collect();
    Report { variables, ..evaluator.run.finish(result.map_err(|stop| *stop)) }
}

impl<W: Witness> Evaluator<'_, W> {
    fn activate(&mut self, scope: &Scope, around: Option<&Environment>) -> Evaluated<()> {
        let rho = Environment::new(scope, around, &mut self.store);
        self.statement(&scope.block.statement, &rho)
    }

    fn statement(&mut self, s: &Node<Statement>, rho: &Environment) -> Evaluated<()> {
        let depth = self.witness.depth();
        descend!(self.execute(s, rho)).map_err(|stop| self.run.blame(stop, s.span))?;
        self.conclude(depth);
        Ok(())
    }

    fn execute(&mut self, s: &Node<Statement>, rho: &Environment) -> Evaluated<()> {
        match &s.it {
            Statement::Assignment(x, e) => {
                self.apply(rule::ASSIGNMENT, s, rho)?;
                let value = self.expression(e, rho)?;
                self.store[rho.location(x, &mut self.run)?] = value;
                Ok(())
            }
            Statement::Call(p) => {
                self.apply(rule::CALL, s, rho)?;
                if let Denotation::Closure(scope, declared_in) = rho.look_up(p, &mut self.run)? {
                    let (in_use, variables) = (self.store.len(), scope.block.variables.len());
                    self.run.enter(variables)?;
                    self.activate(scope, Some(&declared_in))?;
                    self.run.leave(variables);
                    self.store.truncate(in_use);
                }
                Ok(())
            }
            Statement::Read(xs) => self.one_by_one(rule::READ, s, xs, rho, |it, x| {
                let value = it.run.read()?;
                it.store[rho.location(x, &mut it.run)?] = value;
                Ok(())
            }),
            Statement::Empty => Ok(self.apply(rule::SEQUENCE, s, rho)?),
            Statement::Write(es) if es.is_empty() => Ok(self.apply(rule::SEQUENCE, s, rho)?),
            Statement::Write(es) => self.one_by_one(rule::WRITE, s, es, rho, |it, e| {
                let value = it.expression(e, rho)?;
                Ok(it.run.write(&value)?)
            }),
            Statement::Compound(ss) => {
                self.apply(rule::SEQUENCE, s, rho)?;
                for s in ss {
                    self.statement(s, rho)?;
                }
                Ok(())
            }
            Statement::If(c, s1, s2) => {
                self.apply(rule::IF, s, rho)?;
                let chosen = if self.holds(c, rho)? { Some(s1) } else { s2.as_ref() };
                chosen.map_or(Ok(()), |s| self.statement(s, rho))
            }
            Statement::While(c, body) => loop {
                self.apply(rule::WHILE, s, rho)?;
                if !self.holds(c, rho)? {
                    return Ok(());
                }
                self.statement(body, rho)?;
            },
        }
    }

    fn holds(&mut self, c: &Node<Condition>, rho: &Environment) -> Evaluated<bool> {
        self.run.apply(rule::CONDITION)?;
        self.witness.claim(rule::CONDITION, c.span);
        let holds = match &c.it {
            Condition::Odd(e) => {
                let value = self.expression(e, rho)?;
                !self.run.rem(&value, &2.into(), Division::Truncate)?.is_zero()
            }
            Condition::Comparison(e1, relation, e2) => {
                let (left, right) = (self.expression(e1, rho)?, self.expression(e2, rho)?);
                let order = self.run.compare(&left, &right)?;
                match relation {
                    Relation::Equal => order.is_eq(),
                    Relation::NotEqual => order.is_ne(),
                    Relation::Less => order.is_lt(),
                    Relation::LessOrEqual => order.is_le(),
                    Relation::Greater => order.is_gt(),
                    Relation::GreaterOrEqual => order.is_ge(),
                }
            }
        };
        Ok(self.witness.decides(holds))
    }

    fn expression(&mut self, e: &Node<Expression>, rho: &Environment) -> Evaluated<Int> {
        e.claim(&mut self.witness, rule::OPERATION, rule::OPERATION);
        let signed_term = |it: &mut Self, t: &Node<Term>| {
            let value = it.term(t, rho)?;
            if e.is_negated(t) {
                it.run.apply(rule::OPERATION)?;
                return Ok(it.witness.gives(it.run.neg(&value)?));
            }
            Ok(value)
        };
        from_the_left(self, (&e.first, &e.rest), signed_term, |it, left, sign, (right, _)| {
            it.run.apply(rule::OPERATION)?;
            Ok(it.witness.gives(match sign {
                Sign::Plus => it.run.add(&left, &right)?,
                Sign::Minus => it.run.sub(&left, &right)?,
            }))
        })
    }

    fn term(&mut self, t: &Node<Term>, rho: &Environment) -> Evaluated<Int> {
        t.claim(&mut self.witness, rule::OPERATION);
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
                Ok(it.witness.gives(result.map_err(|stop| it.run.blame(stop, t.span))?))
            },
        )
    }

    fn factor(&mut self, f: &Node<Factor>, rho: &Environment) -> Evaluated<Int> {
        self.run.apply(rule::OPERAND)?;
        self.witness.claim(rule::OPERAND, f.span);
        let value = match &f.it {
            Factor::Ident(name) => match rho.look_up(name, &mut self.run)? {
                Denotation::Number(z) => z.clone(),
                Denotation::Location(location) => self.store[location].clone(),
                Denotation::Closure(..) => unreachable!("the scope rules ask for a value here"),
            },
            Factor::Number(z) => z.clone(),
            Factor::Parenthesised(e) => descend!(self.expression(e, rho))?,
        };
        Ok(self.witness.gives(value))
    }
}
