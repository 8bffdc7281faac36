//! The meaning of H0, given directly on the syntax tree.

mod judgements;

use super::ast::*;
use crate::base::{
    Division, Evaluated, Int, Names, Node, Report, Run, Witness, descend, from_the_left, rules,
};

rules! {
    READ = "h0.eval.read",
    RESULT = "h0.eval.result",
    CALL = "h0.eval.call",
    IF = "h0.eval.if",
    COMPARISON = "h0.eval.comparison",
    SIGN = "h0.eval.sign",
    OPERATION = "h0.eval.operation",
    OPERAND = "h0.eval.operand",
}

struct Evaluator<'p, 'c, W> {
    functions: Names<&'p Node<Rhs>>,
    /// Those of `x1 … xn`.
    values: Vec<Int>,
    /// The arguments of a call, until all are known.
    arguments: Vec<Int>,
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
    let functions = program.functions.iter().map(|f| (&f.name.it, &f.rhs)).collect();
    let mut it =
        Evaluator { functions, values: Vec::new(), arguments: Vec::new(), division, run, witness };
    let result = it.program(program);
    it.run.finish(result.map_err(|stop| *stop))
}

impl<'p, W: Witness> Evaluator<'p, '_, W> {
    /// A call replaces the right-hand side that made it, so this is a loop and no recursion.
    fn program(&mut self, program: &'p Program) -> Evaluated<()> {
        let mut next = Some(match &program.main {
            Some(main) => {
                for xi in &main.reads {
                    self.read(xi).map_err(|stop| self.run.blame(stop, xi.span))?;
                }
                &main.call
            }
            // A fragment starts in its first function, whose parameters have no values.
            None => &program.functions[0].rhs,
        });
        while let Some(r) = next {
            next = self.rhs(r).map_err(|stop| self.run.blame(stop, r.span))?;
        }
        Ok(())
    }

    fn read(&mut self, xi: &Ident) -> Evaluated<()> {
        self.claim_read(xi);
        self.run.apply(rule::READ)?;
        self.values.push(self.run.read()?);
        Ok(())
    }

    /// Gives the right-hand side to go on with.
    fn rhs(&mut self, r: &'p Node<Rhs>) -> Evaluated<Option<&'p Node<Rhs>>> {
        match &r.it {
            Rhs::Result(e) => {
                self.apply(rule::RESULT, r)?;
                let value = self.expression(e)?;
                self.run.write(&value)?;
                self.conclude(&value);
                Ok(None)
            }
            Rhs::Call(f, arguments) => {
                self.apply(rule::CALL, r)?;
                for argument in arguments {
                    let value = self.factor(argument)?;
                    self.arguments.push(value);
                }
                self.values.clear();
                self.values.append(&mut self.arguments);
                Ok(Some(self.functions[f]))
            }
            Rhs::If(b, r1, r2) => {
                self.apply(rule::IF, r)?;
                Ok(Some(if self.condition(b)? { r1 } else { r2 }))
            }
        }
    }

    fn condition(&mut self, b: &Node<Condition>) -> Evaluated<bool> {
        self.witness.claim(rule::COMPARISON, b.span);
        let (left, right) = (self.expression(&b.left)?, self.expression(&b.right)?);
        self.run.apply(rule::COMPARISON)?;
        let order = self.run.compare(&left, &right)?;
        Ok(self.witness.decides(match b.relation {
            Relation::Equal => order.is_eq(),
            Relation::NotEqual => order.is_ne(),
            Relation::Less => order.is_lt(),
            Relation::Greater => order.is_gt(),
            Relation::LessOrEqual => order.is_le(),
            Relation::GreaterOrEqual => order.is_ge(),
        }))
    }

    fn expression(&mut self, e: &Node<Exp>) -> Evaluated<Int> {
        e.claim(&mut self.witness, rule::OPERATION, rule::SIGN);
        let signed_term = |it: &mut Self, term: &Node<Term>| {
            let value = it.term(term)?;
            if e.is_negated(term) {
                it.run.apply(rule::SIGN)?;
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

    fn term(&mut self, term: &Node<Term>) -> Evaluated<Int> {
        term.claim(&mut self.witness, rule::OPERATION);
        let factor = |it: &mut Self, factor: &Node<Factor>| it.factor(factor);
        from_the_left(
            self,
            (&term.first, &term.rest),
            factor,
            |it, left, operator, (right, last)| {
                it.run.apply(rule::OPERATION)?;
                let result = match operator {
                    Operator::Times => it.run.mul(&left, &right),
                    Operator::Div => it.run.div(&left, &right, it.division),
                    Operator::Mod => it.run.rem(&left, &right, it.division),
                };
                let value = result.map_err(|stop| it.run.blame(stop, term.span.to(last.span)))?;
                Ok(it.witness.gives(value))
            },
        )
    }

    fn factor(&mut self, factor: &Node<Factor>) -> Evaluated<Int> {
        self.run.apply(rule::OPERAND)?;
        self.witness.claim(rule::OPERAND, factor.span);
        let value = match &factor.it {
            Factor::Ident(xi) => match self.values.get(index(xi) - 1) {
                Some(value) => value.clone(),
                None => return Err(self.run.unset(xi, xi.span).into()),
            },
            Factor::Number(z) => z.clone(),
            Factor::Parenthesised(e) => descend!(self.expression(e))?,
        };
        Ok(self.witness.gives(value))
    }
}
