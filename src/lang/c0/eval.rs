//! The meaning of C0, given directly on the syntax tree.

use super::ast::*;
use crate::base::{
    Division, Evaluated, Int, Names, Node, Report, Run, descend, from_the_left, rules,
};

rules! {
    ASSIGNMENT = "c0.eval.assignment",
    IF = "c0.eval.if",
    WHILE = "c0.eval.while",
    COMPOUND = "c0.eval.compound",
    SCANF = "c0.eval.scanf",
    PRINTF = "c0.eval.printf",
    COMPARISON = "c0.eval.comparison",
    SIGN = "c0.eval.sign",
    OPERATION = "c0.eval.operation",
    OPERAND = "c0.eval.operand",
}

struct Evaluator<'c> {
    values: Names<Option<Int>>,
    division: Division,
    run: Run<'c>,
}

pub(super) fn eval(program: &Program, division: Division, run: Run) -> Report {
    let block = &program.block;
    let constants = block.constants().iter().map(|(id, z)| (&id.it, Some(z.clone())));
    let values = constants.chain(block.variables().iter().map(|id| (&id.it, None))).collect();
    let mut evaluator = Evaluator { values, division, run };
    let result = evaluator.statements(block.statements());

    let Evaluator { values, run, .. } = evaluator;
    let mut report = run.finish(result.map_err(|stop| *stop));
    let with_value = |id: &Ident| Some((id.it.clone(), values[id].clone()?.into()));
    report.variables = block.variables().iter().filter_map(with_value).collect();
    report
}

impl Evaluator<'_> {
    fn statements(&mut self, statements: &[Node<Statement>]) -> Evaluated<()> {
        statements.iter().try_for_each(|stat| self.statement(stat))
    }

    fn statement(&mut self, stat: &Node<Statement>) -> Evaluated<()> {
        descend!(self.execute(stat)).map_err(|stop| self.run.blame(stop, stat.span))
    }

    fn execute(&mut self, stat: &Statement) -> Evaluated<()> {
        match stat {
            Statement::Assignment(id, exp) => {
                self.run.apply(rule::ASSIGNMENT)?;
                let value = self.expression(exp)?;
                self.values[id] = Some(value);
            }
            Statement::If(exp, stat1, stat2) => {
                self.run.apply(rule::IF)?;
                if self.condition(exp)? {
                    self.statement(stat1)?;
                } else if let Some(stat2) = stat2 {
                    self.statement(stat2)?;
                }
            }
            Statement::While(exp, body) => loop {
                self.run.apply(rule::WHILE)?;
                if !self.condition(exp)? {
                    break;
                }
                self.statement(body)?;
            },
            Statement::Comp(statements) => {
                self.run.apply(rule::COMPOUND)?;
                self.statements(statements)?;
            }
            Statement::Scanf(_, id) => {
                self.run.apply(rule::SCANF)?;
                let value = self.run.read()?;
                self.values[id] = Some(value);
            }
            Statement::Printf(id) => {
                self.run.apply(rule::PRINTF)?;
                let value = self.run.value_of(&self.values, id)?;
                self.run.write(&value)?;
            }
        }
        Ok(())
    }

    fn condition(&mut self, exp: &BoolExpression) -> Evaluated<bool> {
        let (left, right) = (self.expression(&exp.left)?, self.expression(&exp.right)?);
        self.run.apply(rule::COMPARISON)?;
        let order = self.run.compare(&left, &right)?;
        Ok(match exp.relation {
            Relation::Equal => order.is_eq(),
            Relation::NotEqual => order.is_ne(),
            Relation::Less => order.is_lt(),
            Relation::Greater => order.is_gt(),
            Relation::LessOrEqual => order.is_le(),
            Relation::GreaterOrEqual => order.is_ge(),
        })
    }

    fn expression(&mut self, exp: &SimpleExpression) -> Evaluated<Int> {
        let signed_term = |it: &mut Self, term: &Node<Term>| {
            let value = it.term(term)?;
            if exp.is_negated(term) {
                it.run.apply(rule::SIGN)?;
                return Ok(it.run.neg(&value)?);
            }
            Ok(value)
        };
        from_the_left(self, (&exp.first, &exp.rest), signed_term, |it, left, sign, (right, _)| {
            it.run.apply(rule::OPERATION)?;
            Ok(match sign {
                Sign::Plus => it.run.add(&left, &right)?,
                Sign::Minus => it.run.sub(&left, &right)?,
            })
        })
    }

    fn term(&mut self, term: &Node<Term>) -> Evaluated<Int> {
        from_the_left(
            self,
            (&term.first, &term.rest),
            |it, f| it.factor(f),
            |it, left, operator, (right, _)| {
                it.run.apply(rule::OPERATION)?;
                let result = match operator {
                    Operator::Times => it.run.mul(&left, &right),
                    Operator::Divide => it.run.div(&left, &right, it.division),
                    Operator::Modulo => it.run.rem(&left, &right, it.division),
                };
                Ok(result.map_err(|stop| it.run.blame(stop, term.span))?)
            },
        )
    }

    fn factor(&mut self, factor: &Factor) -> Evaluated<Int> {
        self.run.apply(rule::OPERAND)?;
        match factor {
            Factor::Ident(id) => Ok(self.run.value_of(&self.values, id)?),
            Factor::Number(z) => Ok(z.clone()),
            Factor::Parenthesised(exp) => descend!(self.expression(exp)),
        }
    }
}
