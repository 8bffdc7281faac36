//! Names, arities and types. Each parameter and result has one type, which is inferred.

use super::ast::{Expression::*, Operator::*, *};
use crate::base::{Map, Name, Node, Refusal, Span, Value, abridged, grow};
use crate::lang::BadInput;
use crate::lang::refuse::{duplicate, undeclared, wrong_arity};

/// A Fun program whose names, arities and types are right.
#[derive(Clone, Debug)]
pub struct Checked {
    pub(super) program: Program,
    /// For each parameter of the first function, whether it is a truth value.
    boolean_inputs: Vec<bool>,
}

/// An index into [`Checker::same_as`].
type Type = usize;
const INT: Type = 0;
const BOOL: Type = 1;

struct Checker {
    /// A union-find forest in which each type points to a smaller one, so that `INT` and `BOOL`
    /// are roots.
    same_as: Vec<Type>,
    /// Each function's result type and arity. The types of its parameters follow that of its result.
    functions: Map<Name, (Type, usize)>,
    parameters: Map<Name, Type>,
}

pub(super) fn check(mut program: Program) -> Result<Checked, Refusal> {
    let mut checker =
        Checker { same_as: vec![INT, BOOL], functions: Map::default(), parameters: Map::default() };
    for Definition { name, parameters, .. } in program.definitions.iter() {
        let result = checker.same_as.len();
        checker.same_as.extend(result..=result + parameters.len());
        if checker.functions.insert(name.it.clone(), (result, parameters.len())).is_some() {
            return Err(duplicate(name));
        }
    }
    for definition in program.definitions.iter_mut() {
        checker.definition(definition)?;
    }
    let Some(main) = program.definitions.first() else {
        return Err(Refusal::syntax(Span::default(), "a program needs a definition"));
    };
    let (result, arity) = checker.functions[&main.name.it];
    let boolean_inputs = (1..=arity).map(|k| checker.root(result + k) == BOOL).collect();
    Ok(Checked { program, boolean_inputs })
}

impl Checker {
    fn definition(
        &mut self,
        Definition { name, parameters, body }: &mut Definition,
    ) -> Result<(), Refusal> {
        let (result, _) = self.functions[&name.it];
        self.parameters.clear();
        for (parameter, its_type) in parameters.iter().zip(result + 1..) {
            if self.parameters.insert(parameter.it.clone(), its_type).is_some() {
                return Err(duplicate(parameter));
            }
        }
        self.expect(body, result, &|| format!("the result of `{}`", abridged(name)))
    }

    /// Checks that `e` has the type `expected`, which is that of `role`.
    fn expect(
        &mut self,
        e: &mut Node<Expression>,
        expected: Type,
        role: &dyn Fn() -> String,
    ) -> Result<(), Refusal> {
        let found = grow(|| self.infer(e))?;
        self.unify(found, expected, e.span, role)
    }

    fn infer(&mut self, e: &mut Node<Expression>) -> Result<Type, Refusal> {
        match &mut e.it {
            Constant(value) => Ok(if matches!(value, Value::Bool(_)) { BOOL } else { INT }),
            Parameter(name) => match self.parameters.get(&name.it) {
                Some(its_type) => Ok(*its_type),
                // A function without parameters may be called without parentheses.
                None if self.functions.contains_key(&name.it) => {
                    e.it = Call(name.clone(), Vec::new());
                    self.infer(e)
                }
                None => Err(undeclared(name)),
            },
            Negate(operand) => {
                self.expect(operand, INT, &|| "the operand of `-`".into()).map(|()| INT)
            }
            Not(operand) => {
                self.expect(operand, BOOL, &|| "the operand of `not`".into()).map(|()| BOOL)
            }
            Chain(first, rest) => {
                let (mut left, mut span) = (grow(|| self.infer(first))?, first.span);
                for (operator, right) in rest {
                    let (operands, result) = match operator {
                        Or | And => (BOOL, BOOL),
                        Equal | NotEqual => (left, BOOL),
                        Less | LessOrEqual | Greater | GreaterOrEqual => (INT, BOOL),
                        Plus | Minus | Times | Divide | Modulo => (INT, INT),
                    };
                    let role = || format!("this operand of `{operator}`");
                    self.unify(left, operands, span, &role)?;
                    self.expect(right, operands, &role)?;
                    (left, span) = (result, span.to(right.span));
                }
                Ok(left)
            }
            If(parts) => {
                let [e0, e1, e2] = &mut **parts;
                self.expect(e0, BOOL, &|| "a condition".into())?;
                let result = grow(|| self.infer(e1))?;
                self.expect(e2, result, &|| "the `else` branch, like the `then` branch,".into())?;
                Ok(result)
            }
            Call(name, arguments) => {
                let Some(&(result, arity)) = self.functions.get(&name.it) else {
                    let message = format!("no function `{}` is defined", abridged(name));
                    return Err(Refusal::new("undeclared-name", name.span, message));
                };
                if arguments.len() != arity {
                    return Err(wrong_arity(e.span, name, arity, arguments.len()));
                }
                for (argument, k) in arguments.iter_mut().zip(1..) {
                    self.expect(argument, result + k, &|| {
                        format!("argument {k} of `{}`", abridged(name))
                    })?;
                }
                Ok(result)
            }
        }
    }

    fn unify(
        &mut self,
        found: Type,
        expected: Type,
        span: Span,
        role: &dyn Fn() -> String,
    ) -> Result<(), Refusal> {
        let (found, expected) = (self.root(found), self.root(expected));
        if (found.min(expected), found.max(expected)) == (INT, BOOL) {
            let (must, is) = (describe(expected == BOOL), describe(found == BOOL));
            let message = format!("{} must be {must}, but is {is}", role());
            return Err(Refusal::new("type-mismatch", span, message));
        }
        self.same_as[found.max(expected)] = found.min(expected);
        Ok(())
    }

    fn root(&mut self, mut it: Type) -> Type {
        while self.same_as[it] != it {
            self.same_as[it] = self.same_as[self.same_as[it]];
            it = self.same_as[it];
        }
        it
    }
}

fn describe(boolean: bool) -> &'static str {
    if boolean { "a truth value" } else { "an integer" }
}

impl Checked {
    pub(super) fn admit(&self, input: &[Value]) -> Result<(), BadInput> {
        let Definition { name, parameters, .. } = &self.program.definitions[0];
        let (span, name) = (name.span, abridged(name));
        if input.len() != parameters.len() {
            let (takes, has) = (crate::base::counted(parameters.len(), "value"), input.len());
            let message = format!("`{name}` takes {takes}, but the input has {has}");
            return Err(BadInput { message, span });
        }
        for ((value, parameter), &boolean) in input.iter().zip(parameters).zip(&self.boolean_inputs)
        {
            if matches!(value, Value::Bool(_)) != boolean {
                let (parameter, value) = (abridged(parameter), abridged(&value.to_string()));
                let message = format!(
                    "`{parameter}` of `{name}` is {}, but the input has {value}",
                    describe(boolean)
                );
                return Err(BadInput { message, span });
            }
        }
        Ok(())
    }
}
