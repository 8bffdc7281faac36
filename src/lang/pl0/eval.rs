//! The meaning of PL/0, by environments: a name denotes a number, a location or a closure.

use super::ast::*;
use crate::base::{Division, Evaluated, Int, Name, Names, Node, Report, Run, descend, grow, rules};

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

/// A block with its declarations indexed by name.
struct Scope<'p> {
    block: &'p Block,
    declarations: Names<Declaration<'p>>,
}

enum Declaration<'p> {
    Constant(&'p Int),
    /// With the number of variables, or procedures, before it.
    Variable(usize),
    Procedure(usize, Box<Scope<'p>>),
}

/// The first declarations of one activation of a block, on top of the environment around it.
#[derive(Clone, Copy)]
struct Environment<'e> {
    scope: &'e Scope<'e>,
    procedures: usize,
    first_location: usize,
    around: Option<&'e Environment<'e>>,
}

enum Denotation<'e> {
    Number(&'e Int),
    Location(usize),
    /// A procedure, with the environment as it was just after its declaration.
    Closure(&'e Scope<'e>, Environment<'e>),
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

impl<'p> Scope<'p> {
    fn of(block: &'p Block) -> Self {
        let constants = block.constants.iter().map(|(k, z)| (&k.it, Declaration::Constant(z)));
        let variables = block.variables.iter().enumerate();
        let variables = variables.map(|(before, x)| (&x.it, Declaration::Variable(before)));
        let procedures = block.procedures.iter().enumerate().map(|(before, p)| {
            (&p.name.it, Declaration::Procedure(before, Box::new(grow(|| Self::of(&p.block)))))
        });
        Self { block, declarations: constants.chain(variables).chain(procedures).collect() }
    }
}

impl Evaluator<'_> {
    /// Runs a block with fresh locations for its variables, which start at 0.
    fn activate(&mut self, scope: &Scope, around: Option<&Environment>) -> Evaluated<()> {
        let (block, first_location) = (scope.block, self.store.len());
        self.store.resize(first_location + block.variables.len(), Int::ZERO);
        let environment =
            Environment { scope, procedures: block.procedures.len(), first_location, around };
        self.statement(&block.statement, &environment)
    }

    fn look_up<'e>(
        &mut self,
        name: &Name,
        mut it: &'e Environment<'e>,
    ) -> Evaluated<Denotation<'e>> {
        let mut levels = 0;
        let denotation = loop {
            match it.scope.declarations.get(name) {
                Some(Declaration::Variable(before)) => {
                    break Denotation::Location(it.first_location + before);
                }
                Some(Declaration::Constant(z)) => break Denotation::Number(z),
                Some(Declaration::Procedure(before, scope)) if *before < it.procedures => {
                    break Denotation::Closure(
                        scope,
                        Environment { procedures: before + 1, ..*it },
                    );
                }
                _ => it = it.around.expect("the scope rules have been checked"),
            }
            levels += 1;
        };
        self.run.charge(2 * levels)?;
        Ok(denotation)
    }

    fn assign(&mut self, x: &Ident, value: Int, environment: &Environment) -> Evaluated<()> {
        if let Denotation::Location(location) = self.look_up(x, environment)? {
            self.store[location] = value;
        }
        Ok(())
    }

    fn statement(&mut self, s: &Node<Statement>, environment: &Environment) -> Evaluated<()> {
        descend!(self.execute(s, environment)).map_err(|stop| self.run.blame(stop, s.span))
    }

    fn execute(&mut self, s: &Statement, environment: &Environment) -> Evaluated<()> {
        match s {
            Statement::Assignment(x, e) => {
                self.run.apply(rule::ASSIGNMENT)?;
                let value = self.expression(e, environment)?;
                self.assign(x, value, environment)
            }
            Statement::Call(p) => {
                self.run.apply(rule::CALL)?;
                if let Denotation::Closure(scope, declared_in) = self.look_up(p, environment)? {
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
                self.assign(x, value, environment)
            }),
            Statement::Empty => Ok(self.run.apply(rule::SEQUENCE)?),
            Statement::Write(es) if es.is_empty() => Ok(self.run.apply(rule::SEQUENCE)?),
            Statement::Write(es) => es.iter().try_for_each(|e| {
                self.run.apply(rule::WRITE)?;
                let value = self.expression(e, environment)?;
                Ok(self.run.write(&value)?)
            }),
            Statement::Compound(ss) => {
                self.run.apply(rule::SEQUENCE)?;
                for s in ss {
                    self.statement(s, environment)?;
                }
                Ok(())
            }
            Statement::If(c, s1, s2) => {
                self.run.apply(rule::IF)?;
                let chosen = if self.holds(c, environment)? { Some(s1) } else { s2.as_ref() };
                chosen.map_or(Ok(()), |s| self.statement(s, environment))
            }
            Statement::While(c, body) => loop {
                self.run.apply(rule::WHILE)?;
                if !self.holds(c, environment)? {
                    return Ok(());
                }
                self.statement(body, environment)?;
            },
        }
    }

    fn holds(&mut self, c: &Condition, environment: &Environment) -> Evaluated<bool> {
        self.run.apply(rule::CONDITION)?;
        match c {
            Condition::Odd(e) => {
                let value = self.expression(e, environment)?;
                Ok(!self.run.rem(&value, &2.into(), Division::Truncate)?.is_zero())
            }
            Condition::Comparison(e1, relation, e2) => {
                let (left, right) =
                    (self.expression(e1, environment)?, self.expression(e2, environment)?);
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

    fn expression(&mut self, e: &Expression, environment: &Environment) -> Evaluated<Int> {
        let mut sum = self.term(&e.first, environment)?;
        if e.sign == Some(Sign::Minus) {
            self.run.apply(rule::OPERATION)?;
            sum = self.run.neg(&sum)?;
        }
        for (sign, t) in &e.rest {
            let operand = self.term(t, environment)?;
            self.run.apply(rule::OPERATION)?;
            sum = match sign {
                Sign::Plus => self.run.add(&sum, &operand)?,
                Sign::Minus => self.run.sub(&sum, &operand)?,
            };
        }
        Ok(sum)
    }

    fn term(&mut self, t: &Node<Term>, environment: &Environment) -> Evaluated<Int> {
        let mut product = self.factor(&t.first, environment)?;
        for (operator, f) in &t.rest {
            let operand = self.factor(f, environment)?;
            self.run.apply(rule::OPERATION)?;
            let result = match operator {
                Operator::Times => self.run.mul(&product, &operand),
                Operator::Divide => self.run.div(&product, &operand, Division::Truncate),
            };
            product = result.map_err(|stop| self.run.blame(stop, t.span))?;
        }
        Ok(product)
    }

    fn factor(&mut self, f: &Factor, environment: &Environment) -> Evaluated<Int> {
        self.run.apply(rule::OPERAND)?;
        match f {
            Factor::Ident(name) => match self.look_up(name, environment)? {
                Denotation::Number(z) => Ok(z.clone()),
                Denotation::Location(location) => Ok(self.store[location].clone()),
                Denotation::Closure(..) => unreachable!("the scope rules ask for a value here"),
            },
            Factor::Number(z) => Ok(z.clone()),
            Factor::Parenthesised(e) => descend!(self.expression(e, environment)),
        }
    }
}
