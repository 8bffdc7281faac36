//! The meaning of C0, given directly on the syntax tree.

mod judgements;

use super::ast::*;
use crate::base::{Division, Evaluated, Int, Names, Node, Report, Run, Witness, descend, rules};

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

struct Evaluator<'c, W> {
    values: Names<Option<Int>>,
    division: Division,
    run: Run<'c>,
    witness: W,
}

pub(super) fn eval(
    program: &Program,
    division: Division,
    run: Run,
    witness: impl Witness,
) -> Report {
    let block = &program.block;
    let constants = block.constants().iter().map(|(id, z)| (&id.it, Some(z.clone())));
    let values = constants.chain(block.variables().iter().map(|id| (&id.it, None))).collect();
    let mut evaluator = Evaluator { values, division, run, witness };
    let result = evaluator.block(block);

    let Evaluator { values, run, .. } = evaluator;
    let mut report = run.finish(result.map_err(|stop| *stop));
    let with_value = |id: &Ident| Some((id.it.clone(), values[id].clone()?.into()));
    report.variables = block.variables().iter().filter_map(with_value).collect();
    report
}

impl<W: Witness> Evaluator<'_, W> {
    fn block(&mut self, block: &Block) -> Evaluated<()> {
        self.claim_block(block);
        self.statements(block.statements())?;
        self.conclude(0);
        Ok(())
    }

    fn statements(&mut self, statements: &[Node<Statement>]) -> Evaluated<()> {
        statements.iter().try_for_each(|stat| self.statement(stat))
    }

    fn statement(&mut self, stat: &Node<Statement>) -> Evaluated<()> {
        let depth = self.witness.depth();
        descend!(self.execute(stat)).map_err(|stop| self.run.blame(stop, stat.span))?;
        self.conclude(depth);
        Ok(())
    }

    fn execute(&mut self, stat: &Node<Statement>) -> Evaluated<()> {
        match &stat.it {
            Statement::Assignment(id, exp) => {
                self.apply(rule::ASSIGNMENT, stat)?;
                let value = self.expression(exp)?;
                self.values[id] = Some(value);
            }
            Statement::If(exp, stat1, stat2) => {
                self.apply(rule::IF, stat)?;
                if self.condition(exp)? {
                    self.statement(stat1)?;
                } else if let Some(stat2) = stat2 {
                    self.statement(stat2)?;
                }
            }
            Statement::While(exp, body) => loop {
                self.apply(rule::WHILE, stat)?;
                if !self.condition(exp)? {
                    break;
                }
                self.statement(body)?;
            },
            Statement::Comp(statements) => {
                self.apply(rule::COMPOUND, stat)?;
                self.statements(statements)?;
            }
            Statement::Scanf(_, id) => {
                self.apply(rule::SCANF, stat)?;
                let value = self.run.read()?;
                self.values[id] = Some(value);
            }
            Statement::Printf(id) => {
                self.apply(rule::PRINTF, stat)?;
                let value = self.run.value_of(&self.values, id)?;
                self.run.write(&value)?;
            }
        }
        Ok(())
    }

    fn condition(&mut self, exp: &Node<BoolExpression>) -> Evaluated<bool> {
        self.witness.claim(rule::COMPARISON, exp.span);
        let (left, right) = (self.expression(&exp.left)?, self.expression(&exp.right)?);
        self.run.apply(rule::COMPARISON)?;
        let order = self.run.compare(&left, &right)?;
        Ok(self.witness.decides(match exp.relation {
            Relation::Equal => order.is_eq(),
            Relation::NotEqual => order.is_ne(),
            Relation::Less => order.is_lt(),
            Relation::Greater => order.is_gt(),
            Relation::LessOrEqual => order.is_le(),
            Relation::GreaterOrEqual => order.is_ge(),
        }))
    }

    fn expression(&mut self, exp: &Node<SimpleExpression>) -> Evaluated<Int> {
        exp.claim(&mut self.witness, rule::OPERATION, rule::SIGN);
        let mut sum = self.term(&exp.first)?;
        if exp.sign == Some(Sign::Minus) {
            self.run.apply(rule::SIGN)?;
            sum = self.witness.gives(self.run.neg(&sum)?);
        }
        for (sign, term) in &exp.rest {
            let operand = self.term(term)?;
            self.run.apply(rule::OPERATION)?;
            sum = self.witness.gives(match sign {
                Sign::Plus => self.run.add(&sum, &operand)?,
                Sign::Minus => self.run.sub(&sum, &operand)?,
            });
        }
        Ok(sum)
    }

    fn term(&mut self, term: &Node<Term>) -> Evaluated<Int> {
        term.claim(&mut self.witness, rule::OPERATION);
        let mut product = self.factor(&term.first)?;
        for (operator, factor) in &term.rest {
            let operand = self.factor(factor)?;
            self.run.apply(rule::OPERATION)?;
            let result = match operator {
                Operator::Times => self.run.mul(&product, &operand),
                Operator::Divide => self.run.div(&product, &operand, self.division),
                Operator::Modulo => self.run.rem(&product, &operand, self.division),
            };
            product = self.witness.gives(result.map_err(|stop| self.run.blame(stop, term.span))?);
        }
        Ok(product)
    }

    fn factor(&mut self, factor: &Node<Factor>) -> Evaluated<Int> {
        self.run.apply(rule::OPERAND)?;
        self.witness.claim(rule::OPERAND, factor.span);
        let value = match &factor.it {
            Factor::Ident(id) => self.run.value_of(&self.values, id)?,
            Factor::Number(z) => z.clone(),
            Factor::Parenthesised(exp) => descend!(self.expression(exp))?,
        };
        Ok(self.witness.gives(value))
    }
}
