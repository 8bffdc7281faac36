//! The meaning of Fun under either strategy, given directly on the syntax tree.

use super::ast::{Expression, Operator, Program};
use crate::base::{Division, Fault, Map, Name, Node, Report, Run, Stop, Strategy, Value, grow, rules};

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
    parameters: Map<&'p Name, usize>,
    body: &'p Node<Expression>,
}

/// What the parameters of one call stand for.
struct Environment<'e> {
    function: &'e Function<'e>,
    arguments: Arguments<'e>,
}

enum Arguments<'e> {
    /// Where they start among the evaluator's values.
    Values(usize),
    /// The arguments as written, and the environment of the call.
    Delayed(&'e [Node<Expression>], &'e Environment<'e>),
}

struct Evaluator<'p, 'c> {
    functions: &'p Map<&'p Name, Function<'p>>,
    strategy: Strategy,
    division: Division,
    /// The arguments of all calls by value that have not returned.
    values: Vec<Value>,
    run: Run<'c>,
}

pub(super) fn eval(
    program: &Program,
    strategy: Strategy,
    division: Division,
    mut run: Run,
) -> Report {
    let functions = program.definitions.iter().map(|f| {
        let parameters = f.parameters.iter().map(|x| &x.it).zip(0..).collect();
        (&f.name.it, Function { parameters, body: &f.body })
    });
    let functions: &Map<_, _> = &functions.collect();
    let function = &functions[&program.definitions[0].name.it];
    let environment = Environment { function, arguments: Arguments::Values(0) };
    let values = run.inp.drain(..).collect();

    let mut evaluator = Evaluator { functions, strategy, division, values, run };
    let value = evaluator.value(function.body, &environment);
    let printed = value.clone().and_then(|value| evaluator.run.print(format_args!("{value}\n")));
    Report { result: value.ok(), ..evaluator.run.finish(printed) }
}

impl Evaluator<'_, '_> {
    #[inline(always)]
    fn value(&mut self, e: &Node<Expression>, environment: &Environment) -> Result<Value, Stop> {
        let value = match (&e.it, &environment.arguments) {
            (Expression::Constant(c), _) => self.run.apply(rule::CONSTANT).map(|()| c.clone()),
            (Expression::Parameter(x), Arguments::Values(first)) => {
                let k = environment.function.parameters[&x.it];
                self.run.apply(rule::VALUE).map(|()| self.values[first + k].clone())
            }
            _ => grow(|| self.by_parts(e, environment)),
        };
        value.map_err(|stop| self.run.blame(stop, e.span))
    }

    fn by_parts(&mut self, e: &Expression, environment: &Environment) -> Result<Value, Stop> {
        match e {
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
            Expression::Parameter(x)
                if let Arguments::Delayed(arguments, of_the_call) = environment.arguments =>
            {
                self.run.apply(rule::DELAYED)?;
                self.run.enter(0)?;
                let k = environment.function.parameters[&x.it];
                let value = self.value(&arguments[k], of_the_call);
                self.run.leave(0);
                value
            }
            Expression::Constant(_) | Expression::Parameter(_) => unreachable!("these have no parts"),
        }
    }

    #[inline(always)]
    fn call(
        &mut self,
        name: &Name,
        arguments: &[Node<Expression>],
        environment: &Environment,
    ) -> Result<Value, Stop> {
        let (function, first) = (&self.functions[name], self.values.len());
        let arguments = match self.strategy {
            Strategy::Value => {
                self.run.apply(rule::CALL_BY_VALUE)?;
                for argument in arguments {
                    let value = self.value(argument, environment)?;
 self.values.push(value);
                }
                Arguments::Values(first)
            }
            Strategy::Name => {
                self.run.apply(rule::CALL_BY_NAME)?;
                Arguments::Delayed(arguments, environment)
            }
        };
        let value = self.value(function.body, &Environment { function, arguments });
        self.values.truncate(first);
        value
    }

    #[inline(always)]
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
