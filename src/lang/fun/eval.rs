//! The meaning of Fun under either strategy, given directly on the syntax tree.

use super::ast::{Expression, Operator, Program};
use crate::base::{
    self, Division, Evaluated, Fault, Int, Name, Names, Node, Report, Run, Stop, Strategy, descend,
    push_with, rules,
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

/// Unlike a `base::Value`, it fits two registers.
#[derive(Clone)]
enum Value {
    Int(Int),
    True,
    False,
}

impl From<bool> for Value {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from(holds: bool) -> Self {
        if holds { Self::True } else { Self::False }
    }
}

impl From<&base::Value> for Value {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from(value: &base::Value) -> Self {
        match value {
            base::Value::Int(z) => Self::Int(z.clone()),
            base::Value::Bool(holds) => (*holds).into(),
        }
    }
}

struct Function<'p> {
    parameters: Names<usize>,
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
    functions: &'p Names<Function<'p>>,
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
    let functions: &Names<_> = &functions.collect();
    let function = &functions[&program.definitions[0].name.it];
    let environment = Environment { function, arguments: Arguments::Values(0) };
    let values = run.inp.drain(..).map(|value| Value::from(&value)).collect();

    let mut evaluator = Evaluator { functions, strategy, division, values, run };
    let value = evaluator.value(function.body, &environment).map_err(|stop| *stop);
    let value = value.map(|value| match value {
        Value::Int(z) => base::Value::Int(z),
        truth => base::Value::Bool(matches!(truth, Value::True)),
    });
    let printed = value.clone().and_then(|value| evaluator.run.print(format_args!("{value}\n")));
    Report { result: value.ok(), ..evaluator.run.finish(printed) }
}

impl Evaluator<'_, '_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value(&mut self, e: &Node<Expression>, environment: &Environment) -> Evaluated<Value> {
        let (rule, value) = match (&e.it, &environment.arguments) {
            (Expression::Constant(c), _) => (rule::CONSTANT, c.into()),
            (Expression::Parameter(x), Arguments::Values(first)) => {
                (rule::VALUE, self.values[first + environment.function.parameters[x]].clone())
            }
            _ => {
                let value = descend!(self.by_parts(e, environment));
                return value.map_err(|stop| self.run.blame(stop, e.span));
            }
        };
        self.run.apply(rule).map_err(|stop| self.run.blame(stop, e.span))?;
        Ok(value)
    }

    fn by_parts(&mut self, e: &Expression, environment: &Environment) -> Evaluated<Value> {
        match e {
            Expression::Negate(operand) => {
                let operand = self.value(operand, environment)?;
                Ok(self.operation(Operator::Minus, &Value::Int(Int::ZERO), &operand)?)
            }
            Expression::Not(operand) => {
                let operand = self.value(operand, environment)?;
                Ok(self.operation(Operator::Equal, &Value::False, &operand)?)
            }
            Expression::Chain(first, rest) => {
                let mut left = self.value(first, environment)?;
                for (operator, right) in rest {
                    let operand = self.value(right, environment)?;
                    left = self
                        .operation(*operator, &left, &operand)
                        .map_err(|stop| self.run.blame(stop, first.span.to(right.span)))?;
                }
                Ok(left)
            }
            Expression::If(parts) => {
                self.run.apply(rule::IF)?;
                let holds = matches!(self.value(&parts[0], environment)?, Value::True);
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
            Expression::Constant(_) | Expression::Parameter(_) => {
                unreachable!("these have no parts")
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn call(
        &mut self,
        name: &Name,
        arguments: &[Node<Expression>],
        environment: &Environment,
    ) -> Evaluated<Value> {
        let (function, first) = (&self.functions[name], self.values.len());
        let arguments = match self.strategy {
            Strategy::Value => {
                self.run.apply(rule::CALL_BY_VALUE)?;
                for argument in arguments {
                    let value = self.value(argument, environment)?;
                    push_with(&mut self.values, || value);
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn operation(
        &mut self,
        operator: Operator,
        left: &Value,
        right: &Value,
    ) -> Result<Value, Stop> {
        let run = &mut self.run;
        run.apply(rule::OPERATION)?;
        let (Value::Int(a), Value::Int(b)) = (left, right) else {
            let (a, b) = (matches!(left, Value::True), matches!(right, Value::True));
            return Ok(Value::from(match operator {
                Operator::Or => a | b,
                Operator::And => a & b,
                Operator::Equal => a == b,
                _ => a != b,
            }));
        };
        Ok(match operator {
            Operator::Plus => Value::Int(run.add(a, b)?),
            Operator::Minus => Value::Int(run.sub(a, b)?),
            Operator::Times => Value::Int(run.mul(a, b)?),
            Operator::Divide => Value::Int(run.div(a, b, self.division)?),
            Operator::Modulo => Value::Int(run.rem(a, b, self.division)?),
            Operator::Equal => run.compare(a, b)?.is_eq().into(),
            Operator::NotEqual => run.compare(a, b)?.is_ne().into(),
            Operator::Less => run.compare(a, b)?.is_lt().into(),
            Operator::LessOrEqual => run.compare(a, b)?.is_le().into(),
            Operator::Greater => run.compare(a, b)?.is_gt().into(),
            Operator::GreaterOrEqual => run.compare(a, b)?.is_ge().into(),
            Operator::Or | Operator::And => return Err(Fault::WrongType.into()),
        })
    }
}
