//! The meaning of Fun under either strategy, given directly on the syntax tree.

use super::ast::{Expression, Operator, Program};
use crate::base::{Division, Fault, Map, Node, Report, Run, Stop, Strategy, Value, grow, rules};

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
    parameters: Map<&'p str, usize>,
    body: &'p Node<Expression>,
}

/// What the parameters of one call stand for.
struct Environment<'e> {
    function: &'e Function<'e>,
    arguments: Arguments<'e>,
}

enum Arguments<'e> {
    Values(Vec<Value>),
    /// The arguments as written, and the environment of the call.
    Delayed(&'e [Node<Expression>], &'e Environment<'e>),
}

struct Evaluator<'p, 'c> {
    functions: &'p Map<&'p str, Function<'p>>,
    strategy: Strategy,
    division: Division,
    run: Run<'c>,
}

pub(super) fn eval(
    program: &Program,
    strategy: Strategy,
    division: Division,
    mut run: Run,
) -> Report {
    let functions = program.definitions.iter().map(|f| {
        let parameters = f.parameters.iter().map(|x| x.as_str()).zip(0..).collect();
        (f.name.as_str(), Function { parameters, body: &f.body })
    });
    let functions: &Map<_, _> = &functions.collect();
    let function = &functions[program.definitions[0].name.as_str()];
    let environment =
        Environment { function, arguments: Arguments::Values(run.inp.drain(..).collect()) };

    let mut evaluator = Evaluator { functions, strategy, division, run };
    let value = evaluator.value(function.body, &environment);
    let printed = value.clone().and_then(|value| evaluator.run.print(format_args!("{value}\n")));
    Report { result: value.ok(), ..evaluator.run.finish(printed) }
}

impl Evaluator<'_, '_> {
    #[inline]
    fn value(&mut self, e: &Node<Expression>, environment: &Environment) -> Result<Value, Stop> {
        grow(|| self.by_rule(e, environment)).map_err(|stop| self.run.blame(stop, e.span))
    }

    fn by_rule(&mut self, e: &Expression, environment: &Environment) -> Result<Value, Stop> {
        match e {
            Expression::Constant(c) => {
                self.run.apply(rule::CONSTANT)?;
                Ok(c.clone())
            }
            Expression::Negate(operand) => {
                let operand = self.value(operand, environment)?;
                self.operation(Operator::Minus, &0.into(), &operand)
            }
            Expression::Not(operand) => {
                let operand = self.value(operand, environment)?;
                self.operation(Operator::Equal, &Value::Bool(false), &operand)
            }
            Expression::Chain(first, rest) => {
                let mut left = self.value(first, environment)?;
                for (operator, right) in rest {
                    let span = first.span.to(right.span);
                    let right = self.value(right, environment)?;
                    left = self
                        .operation(*operator, &left, &right)
                        .map_err(|stop| self.run.blame(stop, span))?;
                }
                Ok(left)
            }
            Expression::If(parts) => {
                self.run.apply(rule::IF)?;
                let holds = self.value(&parts[0], environment)? == Value::Bool(true);
                self.value(&parts[if holds { 1 } else { 2 }], environment)
            }
            Expression::Call(name, arguments) => {
                // The call is entered first, since the values wait while later ones are evaluated.
                let cells = if self.strategy == Strategy::Value { arguments.len() } else { 0 };
                self.run.enter(cells)?;
                let value = self.call(name, arguments, environment);
                self.run.leave(cells);
                value
            }
            Expression::Parameter(name) => {
                let k = environment.function.parameters[name.as_str()];
                match &environment.arguments {
                    Arguments::Values(values) => {
                        self.run.apply(rule::VALUE)?;
                        Ok(values[k].clone())
                    }
                    Arguments::Delayed(arguments, of_the_call) => {
                        self.run.apply(rule::DELAYED)?;
                        self.run.enter(0)?;
                        let value = self.value(&arguments[k], of_the_call);
                        self.run.leave(0);
                        value
                    }
                }
            }
        }
    }

    fn call(
        &mut self,
        name: &str,
        arguments: &[Node<Expression>],
        environment: &Environment,
    ) -> Result<Value, Stop> {
        let function = &self.functions[name];
        let arguments = match self.strategy {
            Strategy::Value => {
                self.run.apply(rule::CALL_BY_VALUE)?;
                let mut values = Vec::with_capacity(arguments.len());
                for argument in arguments {
                    values.push(self.value(argument, environment)?);
                }
                Arguments::Values(values)
            }
            Strategy::Name => {
                self.run.apply(rule::CALL_BY_NAME)?;
                Arguments::Delayed(arguments, environment)
            }
        };
        self.value(function.body, &Environment { function, arguments })
    }

    fn operation(
        &mut self,
        operator: Operator,
        left: &Value,
        right: &Value,
    ) -> Result<Value, Stop> {
        let run = &mut self.run;
        run.apply(rule::OPERATION)?;
        let (a, b) = match (left, right) {
            (Value::Int(a), Value::Int(b)) => (a, b),
            (Value::Bool(a), Value::Bool(b)) => {
                return Ok(Value::Bool(match operator {
                    Operator::Or => a | b,
                    Operator::And => a & b,
                    Operator::Equal => a == b,
                    _ => a != b,
                }));
            }
            _ => return Err(Fault::WrongType.into()),
        };
        Ok(match operator {
            Operator::Plus => run.add(a, b)?.into(),
            Operator::Minus => run.sub(a, b)?.into(),
            Operator::Times => run.mul(a, b)?.into(),
            Operator::Divide => run.div(a, b, self.division)?.into(),
            Operator::Modulo => run.rem(a, b, self.division)?.into(),
            Operator::Equal => Value::Bool(run.compare(a, b)?.is_eq()),
            Operator::NotEqual => Value::Bool(run.compare(a, b)?.is_ne()),
            Operator::Less => Value::Bool(run.compare(a, b)?.is_lt()),
            Operator::LessOrEqual => Value::Bool(run.compare(a, b)?.is_le()),
            Operator::Greater => Value::Bool(run.compare(a, b)?.is_gt()),
            Operator::GreaterOrEqual => Value::Bool(run.compare(a, b)?.is_ge()),
            Operator::Or | Operator::And => return Err(Fault::WrongType.into()),
        })
    }
}
