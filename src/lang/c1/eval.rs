//! The meaning of C1, given directly on the syntax tree.

mod judgements;

use super::ast::*;
use crate::base::{
    Division, Evaluated, Int, Name, Names, Node, Report, Run, Witness, descend, from_the_left,
    rules,
};

rules! {
    ASSIGNMENT = "c1.eval.assignment",
    REPOINT = "c1.eval.repoint",
    CALL = "c1.eval.call",
    BY_VALUE = "c1.eval.by-value",
    BY_REFERENCE = "c1.eval.by-reference",
    IF = "c1.eval.if",
    WHILE = "c1.eval.while",
    COMPOUND = "c1.eval.compound",
    SCANF = "c1.eval.scanf",
    PRINTF = "c1.eval.printf",
    COMPARISON = "c1.eval.comparison",
    SIGN = "c1.eval.sign",
    OPERATION = "c1.eval.operation",
    OPERAND = "c1.eval.operand",
}

/// Tells the variables that are alive apart. No program can see more of it.
#[derive(Clone, Copy)]
struct Location(usize);

/// What the name of a constant, a variable or a parameter stands for.
#[derive(Clone)]
enum Meaning {
    Constant(Int),
    Variable(Location),
    Pointer(Location),
}

struct Evaluator<'p, 'c, W> {
    functions: Names<&'p Function>,
    globals: Names<Meaning>,
    /// Those of the present call.
    locals: Names<Meaning>,
    store: Vec<Int>,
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
    let functions = program.functions.iter().map(|f| (&f.name.it, &f.it)).collect();
    let (globals, locals, store) = Default::default();
    let mut it = Evaluator { functions, globals, locals, store, division, run, witness };
    it.globals = it.declare(Vec::new(), &program.globals);
    it.claim(rule::CALL, |_| "main();".into());
    let result = it.call(&"main".into(), &[]).map(|()| it.conclude(0));

    let mut report = it.run.finish(result.map_err(|stop| *stop));
    let names = program.globals.variables.iter().map(|x| x.it.clone());
    report.variables = names.zip(it.store.into_iter().map(Into::into)).collect();
    report
}

impl<'p, W: Witness> Evaluator<'p, '_, W> {
    /// Adds declarations to a scope. Each variable is new, and 0.
    fn declare(
        &mut self,
        mut scope: Vec<(&'p Name, Meaning)>,
        decl: &'p Declarations,
    ) -> Names<Meaning> {
        scope.extend(decl.constants.iter().map(|(k, z)| (&k.it, Meaning::Constant(z.clone()))));
        scope.extend(decl.variables.iter().map(|x| (&x.it, self.variable(Int::ZERO))));
        scope.into_iter().collect()
    }

    fn variable(&mut self, value: Int) -> Meaning {
        self.store.push(value);
        Meaning::Variable(Location(self.store.len() - 1))
    }

    fn meaning(&self, id: &Name) -> &Meaning {
        self.locals.get(id).unwrap_or_else(|| &self.globals[id])
    }

    /// A variable's own location, or the one that a pointer holds.
    fn location(&self, id: &Name) -> Location {
        match self.meaning(id) {
            Meaning::Variable(location) | Meaning::Pointer(location) => *location,
            Meaning::Constant(_) => unreachable!("the context conditions ask for a variable here"),
        }
    }

    fn content(&mut self, (Place::Variable(id) | Place::Pointee(id)): &Place) -> &mut Int {
        let Location(at) = self.location(id);
        &mut self.store[at]
    }

    /// `&x` or `p`.
    fn address(&self, e: &Argument) -> Location {
        match e {
            Argument::AddressOf(x) => self.location(x),
            Argument::Expression(_) => {
                self.location(e.bare().expect("it has been checked to be a pointer"))
            }
        }
    }

    fn number(&mut self, e: &Argument) -> Evaluated<Int> {
        let Argument::Expression(exp) = e else {
            unreachable!("it has been checked to be a number")
        };
        self.expression(exp)
    }

    fn call(&mut self, f: &Name, arguments: &[Node<Argument>]) -> Evaluated<()> {
        let (Function { parameters, block, .. }, alive) = (self.functions[f], self.store.len());
        let mut scope = Vec::with_capacity(parameters.len() + block.declarations.variables.len());
        for (parameter, e) in parameters.iter().zip(arguments) {
            let depth = self.witness.depth();
            let meaning = match parameter {
                Parameter::Value(_) => {
                    self.pass(rule::BY_VALUE, parameter, e)?;
                    let value = self.number(e)?;
                    self.variable(value)
                }
                Parameter::Reference(_) => {
                    self.pass(rule::BY_REFERENCE, parameter, e)?;
                    Meaning::Pointer(self.address(e))
                }
            };
            self.passed(depth, &meaning);
            scope.push((&parameter.name().it, meaning));
        }
        self.run.apply(rule::CALL)?;
        let locals = self.declare(scope, &block.declarations);
        let held = locals.entries().len();
        self.run.enter(held)?;
        let callers = std::mem::replace(&mut self.locals, locals);
        self.statements(&block.statements)?;
        self.locals = callers;
        self.store.truncate(alive);
        self.run.leave(held);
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
            Statement::Assignment(Place::Variable(p), e)
                if let Meaning::Pointer(_) = self.meaning(p) =>
            {
                self.apply(rule::REPOINT, stat)?;
                self.locals[p] = Meaning::Pointer(self.address(e));
            }
            Statement::Assignment(place, e) => {
                self.apply(rule::ASSIGNMENT, stat)?;
                *self.content(place) = self.number(e)?;
            }
            Statement::Call(f, arguments) => {
                self.claim(rule::CALL, |proof| proof.text(stat.span));
                self.call(f, arguments)?;
            }
            Statement::If(exp, stat1, stat2) => {
                self.apply(rule::IF, stat)?;
                if let Some(chosen) =
                    if self.condition(exp)? { Some(stat1) } else { stat2.as_ref() }
                {
                    self.statement(chosen)?;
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
            Statement::Scanf(_, place) => {
                self.apply(rule::SCANF, stat)?;
                *self.content(place) = self.run.read()?;
            }
            Statement::Printf(place) => {
                self.apply(rule::PRINTF, stat)?;
                let value = self.content(place).clone();
                self.run.write(&value)?;
            }
        }
        Ok(())
    }

    fn condition(&mut self, exp: &Node<BoolExpression>) -> Evaluated<bool> {
        use {Relation::*, std::cmp::Ordering};
        self.witness.claim(rule::COMPARISON, exp.span);
        let (left, right) = (self.expression(&exp.left)?, self.expression(&exp.right)?);
        self.run.apply(rule::COMPARISON)?;
        Ok(self.witness.decides(match self.run.compare(&left, &right)? {
            Ordering::Less => matches!(exp.relation, Less | LessOrEqual | NotEqual),
            Ordering::Equal => matches!(exp.relation, Equal | LessOrEqual | GreaterOrEqual),
            Ordering::Greater => matches!(exp.relation, Greater | GreaterOrEqual | NotEqual),
        }))
    }

    fn expression(&mut self, exp: &Node<SimpleExpression>) -> Evaluated<Int> {
        exp.claim(&mut self.witness, rule::OPERATION, rule::SIGN);
        let signed = |it: &mut Self, term: &Node<Term>| {
            let value = it.term(term)?;
            if !exp.is_negated(term) {
                return Ok(value);
            }
            it.run.apply(rule::SIGN)?;
            Ok(it.witness.gives(it.run.neg(&value)?))
        };
        from_the_left(self, (&exp.first, &exp.rest), signed, |it, a, sign, (b, _)| {
            it.run.apply(rule::OPERATION)?;
            let sum = if sign == Sign::Plus { it.run.add(&a, &b) } else { it.run.sub(&a, &b) };
            Ok(it.witness.gives(sum?))
        })
    }

    fn term(&mut self, term: &Node<Term>) -> Evaluated<Int> {
        term.claim(&mut self.witness, rule::OPERATION);
        let factor = |it: &mut Self, f: &Node<Factor>| it.factor(f);
        from_the_left(self, (&term.first, &term.rest), factor, |it, a, op, (b, _)| {
            it.run.apply(rule::OPERATION)?;
            let result = match op {
                Operator::Times => it.run.mul(&a, &b),
                Operator::Divide => it.run.div(&a, &b, it.division),
                Operator::Modulo => it.run.rem(&a, &b, it.division),
            };
            Ok(it.witness.gives(result.map_err(|stop| it.run.blame(stop, term.span))?))
        })
    }

    fn factor(&mut self, factor: &Node<Factor>) -> Evaluated<Int> {
        self.run.apply(rule::OPERAND)?;
        self.witness.claim(rule::OPERAND, factor.span);
        let value = match &factor.it {
            Factor::Ident(Place::Variable(id) | Place::Pointee(id)) => match self.meaning(id) {
                Meaning::Constant(z) => z.clone(),
                Meaning::Variable(Location(at)) | Meaning::Pointer(Location(at)) => {
                    self.store[*at].clone()
                }
            },
            Factor::Number(z) => z.clone(),
            Factor::Parenthesised(exp) => descend!(self.expression(exp))?,
        };
        Ok(self.witness.gives(value))
    }
}
