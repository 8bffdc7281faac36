//! The meaning of Fun under either strategy, given directly on the syntax tree.

mod judgements;

use super::ast::{Expression, Operator, Program};
use super::value::Value;
use crate::base::{
    self, Division, Evaluated, Int, Name, Names, Node, Report, Run, Strategy, Witness, descend,
    rules,
};

rules! {
    CONSTANT = "fun.eval.constant",
    OPERATION = "fun.eval.operation",
    IF = "fun.eval.if",
    CALL_BY_VALUE = "fun.eval.call-by-value",
    CALL_BY_NAME = "fun.eval.call-by-name",
    VALUE = "fun.eval.value",
    DELAYED = "fun.eval.delayed",
}

struct Function<'p> {
    parameters: Names<usize>,
    body: &'p Node<Expression>,
}

/// What the parameters of one call stand for.
struct Environment<'e> {
    function: &'e Function<'e>,
    arguments: Arguments<'e>,
    /// The `i` of `ρᵢ` in a derivation tree.
    number: usize,
}

enum Arguments<'e> {
    /// Where they start among the evaluator's values.
    Values(usize),
    /// The arguments as written, and the environment of the call.
    Delayed(&'e [Node<Expression>], &'e Environment<'e>),
}

struct Evaluator<'p, 'c, W> {
    functions: &'p Names<Function<'p>>,
    strategy: Strategy,
    division: Division,
    /// The arguments of all calls by value that have not returned.
    values: Vec<Value>,
    run: Run<'c>,
    witness: W,
}

pub(super) fn eval(
    program: &Program,
    strategy: Strategy,
    division: Division,
    mut run: Run,
    witness: impl Witness,
) -> Report {
    let functions = program.definitions.iter().map(|f| {
        let parameters = f.parameters.iter().map(|x| &x.it).zip(0..).collect();
        (&f.name.it, Function { parameters, body: &f.body })
    });
    let functions: &Names<_> = &functions.collect();
    let function = &functions[&program.definitions[0].name.it];
    let values = run.inp.drain(..).map(|value| Value::from(&value)).collect();

    let mut evaluator = Evaluator { functions, strategy, division, values, run, witness };
    let environment = evaluator.environment(function, Arguments::Values(0));
    let value = evaluator.value(function.body, &environment).map_err(|stop| *stop);
    let value = value.map(|value| match value {
        Value::Int(z) => base::Value::Int(z),
        truth => base::Value::Bool(matches!(truth, Value::True)),
    });
    let printed = value.clone().and_then(|value| evaluator.run.print(format_args!("{value}\n")));
    Report { result: value.ok(), ..evaluator.run.finish(printed) }
}

impl<W: Witness> Evaluator<'_, '_, W> {
    fn value(&mut self, e: &Node<Expression>, rho: &Environment) -> Evaluated<Value> {
        let depth = self.witness.depth();
        let value = descend!(self.evaluate(e, rho)).map_err(|stop| self.run.blame(stop, e.span))?;
        self.conclude(depth, &value);
        Ok(value)
    }

    fn evaluate(&mut self, e: &Node<Expression>, rho: &Environment) -> Evaluated<Value> {
        match &e.it {
            Expression::Constant(c) => {
                self.apply(rule::CONSTANT, e, rho)?;
                Ok(c.into())
            }
            Expression::Parameter(x) => match rho.arguments {
                Arguments::Values(first) => {
                    self.apply(rule::VALUE, e, rho)?;
                    Ok(self.values[first + rho.function.parameters[x]].clone())
                }
                Arguments::Delayed(arguments, of_the_call) => {
                    self.apply(rule::DELAYED, e, rho)?;
                    self.delayed(&arguments[rho.function.parameters[x]], of_the_call)
                }
            },
            Expression::Negate(e1) => {
                self.unary(e, (Value::Int(Int::ZERO), Operator::Minus, e1), rho)
            }
            Expression::Not(e1) => self.unary(e, (Value::False, Operator::Equal, e1), rho),
            Expression::Chain(first, rest) => {
                self.claim_chain(e, first, rest, rho);
                self.chain(first, rest, rho)
            }
            Expression::If(parts) => {
                self.apply(rule::IF, e, rho)?;
                let [e0, e1, e2] = &**parts;
                let holds = matches!(self.value(e0, rho)?, Value::True);
                self.value(if holds { e1 } else { e2 }, rho)
            }
            Expression::Call(f, arguments) => match self.strategy {
                Strategy::Value => {
                    self.claim(rule::CALL_BY_VALUE, e, rho);
                    self.call_by_value(f, arguments, rho)
                }
                Strategy::Name => {
                    self.claim(rule::CALL_BY_NAME, e, rho);
                    self.call_by_name(f, arguments, rho)
                }
            },
        }
    }

    /// `-e1` is `0 - e1`, and `not e1` is `ff == e1`.
    fn unary(
        &mut self,
        e: &Node<Expression>,
        (left, operator, e1): (Value, Operator, &Node<Expression>),
        rho: &Environment,
    ) -> Evaluated<Value> {
        self.claim(rule::OPERATION, e, rho);
        let right = self.value(e1, rho)?;
        self.run.apply(rule::OPERATION)?;
        Ok(left.operation(operator, &right, self.division, &mut self.run)?)
    }

    fn chain(
        &mut self,
        first: &Node<Expression>,
        rest: &[(Operator, Node<Expression>)],
        rho: &Environment,
    ) -> Evaluated<Value> {
        let mut left = self.value(first, rho)?;
        for (operator, e2) in rest {
            let right = self.value(e2, rho)?;
            let result = self
                .run
                .apply(rule::OPERATION)
                .and_then(|()| left.operation(*operator, &right, self.division, &mut self.run));
            left = result.map_err(|stop| self.run.blame(stop, first.span.to(e2.span)))?;
            self.witness.gives(&left);
        }
        Ok(left)
    }

    fn call_by_value(
        &mut self,
        f: &Name,
        arguments: &[Node<Expression>],
        rho: &Environment,
    ) -> Evaluated<Value> {
        // The call is entered first, since the values wait while later ones are evaluated.
        self.run.enter(arguments.len())?;
        self.run.apply(rule::CALL_BY_VALUE)?;
        let (function, first) = (&self.functions[f], self.values.len());
        for argument in arguments {
            let value = self.value(argument, rho)?;
            self.values.push(value);
        }
        let inner = self.environment(function, Arguments::Values(first));
        let value = self.value(function.body, &inner);
        self.values.truncate(first);
        self.run.leave(arguments.len());
        value
    }

    fn call_by_name(
        &mut self,
        f: &Name,
        arguments: &[Node<Expression>],
        rho: &Environment,
    ) -> Evaluated<Value> {
        self.run.enter(0)?;
        self.run.apply(rule::CALL_BY_NAME)?;
        let inner = self.environment(&self.functions[f], Arguments::Delayed(arguments, rho));
        let value = self.value(inner.function.body, &inner);
        self.run.leave(0);
        value
    }

    fn delayed(
        &mut self,
        argument: &Node<Expression>,
        of_the_call: &Environment,
    ) -> Evaluated<Value> {
        self.run.enter(0)?;
        let value = self.value(argument, of_the_call);
        self.run.leave(0);
        value
    }
}
