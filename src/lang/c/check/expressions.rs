//! Places and values.

use super::{Checker, Checking, Entity, constants::constant, mismatch, strings};
use crate::base::{Node, Refusal, Span, abridged, grow};
use crate::lang::c::ast::{Expression, Ident, Operator, Prefix};
use crate::lang::c::typed::{Operation, Place, Value};
use crate::lang::c::types::{INT, Shape, Type, VOID};
use crate::lang::c::{outside, unsupported};
use crate::lang::refuse::wrong_arity;

/// A value. Its type is neither an array nor a function.
pub(super) struct Typed {
    pub value: Node<Value>,
    pub t: Type,
}

/// An expression before arrays and functions become pointers, and places are read.
pub(super) enum Operand {
    Place(Node<Place>, Type),
    Function(Node<Value>, Type),
    Value(Typed),
}

pub(super) fn typed(span: Span, value: Value, t: Type) -> Typed {
    Typed { value: span.holds(value), t }
}

impl Operand {
    pub(super) fn t(&self) -> &Type {
        let (Self::Place(_, t) | Self::Function(_, t) | Self::Value(Typed { t, .. })) = self;
        t
    }
}

impl Typed {
    pub(super) fn is_null(&self) -> bool {
        let may_be =
            self.t.is_int() || self.t.pointee().is_some_and(|t| t.is_void() && !t.constant);
        may_be && constant(&self.value) == Some(0)
    }
}

impl Checker {
    pub(super) fn value(&mut self, e: &Node<Expression>) -> Checking<Typed> {
        let operand = self.operand(e)?;
        self.read(operand)
    }

    pub(super) fn read(&self, operand: Operand) -> Checking<Typed> {
        Ok(match operand {
            Operand::Value(value) => value,
            Operand::Function(value, t) => Typed { value, t: t.pointer() },
            Operand::Place(place, t) => match (&t.shape, place.span) {
                (Shape::Array(element, _), span) => {
                    typed(span, Value::Array(place, self.structs.size(&t)), element.pointer())
                }
                (Shape::Struct(_), span) => {
                    typed(span, Value::Struct(place, self.size(&t, span)?), t.shape.into())
                }
                (Shape::Void, span) => typed(span, Value::Address(place), VOID),
                (_, span) => typed(span, Value::Load(place), t.shape.into()),
            },
        })
    }

    /// The cells that a value takes on the stack.
    pub(super) fn cells(&self, value: &Typed) -> usize {
        self.structs.size(&value.t).unwrap_or(1)
    }

    /// A value of one cell, for an expression whose own value is not needed.
    pub(super) fn discarded(&self, it: Typed) -> Node<Value> {
        match self.cells(&it) {
            1 => it.value,
            cells => it.value.span.holds(Value::Select(Box::new(it.value), 0, cells)),
        }
    }

    pub(super) fn condition(&mut self, e: &Node<Expression>) -> Checking<Node<Value>> {
        let it = self.value(e)?;
        self.require(it.t.is_scalar(), &it, "a condition must be an integer or a pointer")?;
        Ok(it.value)
    }

    pub(super) fn require(
        &self,
        holds: bool,
        it: &Typed,
        rule: impl std::fmt::Display,
    ) -> Checking<()> {
        if holds { Ok(()) } else { Err(self.wrong_type(it.value.span, &it.t, &rule.to_string())) }
    }

    pub(super) fn wrong_type(&self, span: Span, t: &Type, rule: &str) -> Refusal {
        mismatch(span, format!("{rule}, but this is {}", self.structs.show(t)))
    }

    /// A place that may be given a value.
    pub(super) fn target(&mut self, e: &Node<Expression>) -> Checking<(Node<Place>, Type)> {
        let why = match self.operand(e)? {
            Operand::Place(_, Type { shape: Shape::Array(..), .. }) => "is an array",
            Operand::Place(_, t) if self.structs.has_constant(&t) => "is or holds a `const`",
            Operand::Place(place, t) => return self.size(&t, e.span).map(|_| (place, t)),
            _ => "is no variable, element or member",
        };
        let refusal =
            Refusal::new("not-a-variable", e.span, format!("this {why}, and cannot be assigned"));
        Err(if why == "is an array" {
            refusal.help("copy it with a loop, or a string with `strcpy`")
        } else {
            refusal
        })
    }

    pub(super) fn operand(&mut self, e: &Node<Expression>) -> Checking<Operand> {
        let span = e.span;
        grow(|| match &e.it {
            Expression::Name(name) => self.name(name),
            Expression::Parenthesised(inner) => Ok(match self.operand(inner)? {
                Operand::Place(place, t) => Operand::Place(span.holds(place.it), t),
                Operand::Function(value, t) => Operand::Function(span.holds(value.it), t),
                Operand::Value(it) => Operand::Value(typed(span, it.value.it, it.t)),
            }),
            Expression::Prefix(Prefix::Dereference, pointer) => {
                let pointer = self.value(pointer)?;
                self.dereference(pointer, span)
            }
            Expression::Index(parts) => self.index(parts, span),
            Expression::Member(inner, member) => {
                let inner = self.operand(inner)?;
                self.member(inner, member, span)
            }
            Expression::Arrow(pointer, member) => {
                self.extension(span, "`->`")?;
                let (at, pointer) = (pointer.span, self.value(pointer)?);
                self.member(self.dereference(pointer, at)?, member, span)
            }
            Expression::Call(g, arguments) => self.call(g, arguments, span).map(Operand::Value),
            _ => match strings::text(e)? {
                Some(text) => self.string(&text, span),
                None => self.computation(e).map(Operand::Value),
            },
        })
    }

    fn name(&mut self, name: &Ident) -> Checking<Operand> {
        let (span, linked) = (name.span, || self.linked[&name.it].clone());
        match self.names.get(name) {
            Some(Entity::Local(number, t)) => {
                Ok(Operand::Place(span.holds(Place::Local(*number)), t.clone()))
            }
            Some(Entity::Global(number)) => {
                Ok(Operand::Place(span.holds(Place::Global(*number)), linked()))
            }
            Some(Entity::Static(number, t)) => {
                Ok(Operand::Place(span.holds(Place::Global(*number)), t.clone()))
            }
            Some(Entity::Constant(q)) => Ok(Operand::Value(typed(span, Value::Constant(*q), INT))),
            Some(Entity::Type(_)) => {
                Err(mismatch(span, format!("`{}` is a type, and has no value", abridged(name))))
            }
            Some(Entity::Parameter) => {
                Err(unsupported(span, "arrays of variable length").help(outside::FIXED_LENGTH))
            }
            Some(Entity::CommandLine) => {
                Err(unsupported(span, "a command line").help("read the values with `scanf`"))
            }
            _ if self.is_library(name) => self.library_function(name),
            Some(Entity::Function)
                if let Some(number) = self.defined.get(&name.it)
                    && self.linked.contains_key(&name.it) =>
            {
                Ok(Operand::Function(span.holds(Value::Function(*number)), linked()))
            }
            Some(Entity::Function) if !self.defined.contains_key(&name.it) => {
                let message = format!(
                    "`{}` is declared, but neither defined nor in the library",
                    abridged(name)
                );
                Err(outside::word(span, name).unwrap_or(Refusal::new(
                    "undeclared-name",
                    span,
                    message,
                )))
            }
            _ => self.library_constant(name).map(Operand::Value),
        }
    }

    fn index(&mut self, [e1, e2]: &[Node<Expression>; 2], span: Span) -> Checking<Operand> {
        let (e1, e2) = (self.value(e1)?, self.value(e2)?);
        let has_pointer = !e1.t.is_int() || !e2.t.is_int();
        self.require(has_pointer, &e1, "only an array or a pointer has elements")?;
        let (operation, t) = self.operation(Operator::Add, &e1, &e2)?;
        if let (Operation::Offset(_, size), Some(element)) = (operation, t.pointee()) {
            let place = Place::Index(Box::new([e1.value, e2.value]), size);
            return Ok(Operand::Place(span.holds(place), element.clone()));
        }
        self.extension(span, "pointer arithmetic")?;
        let sum = Value::Chain(Box::new(e1.value), vec![(operation, e2.value)]);
        self.dereference(typed(span, sum, t), span)
    }

    fn dereference(&self, pointer: Typed, span: Span) -> Checking<Operand> {
        self.require(pointer.t.pointee().is_some(), &pointer, "only a pointer can be followed")?;
        Ok(match pointer.t.pointee().cloned().unwrap_or(VOID) {
            t if t.is_function() => {
                Operand::Function(span.holds(Value::Pointee(Box::new(pointer.value))), t)
            }
            t => Operand::Place(span.holds(Place::Dereference(Box::new(pointer.value))), t),
        })
    }

    fn member(&self, of: Operand, name: &Ident, span: Span) -> Checking<Operand> {
        let t = of.t();
        let Shape::Struct(id) = t.shape else {
            return Err(self.wrong_type(span, t, "only a struct has members"));
        };
        let (size, definition) = (self.size(t, span)?, &self.structs.0[id]);
        let Some((member, offset)) =
            definition.index.get(&name.it).map(|at| &definition.members[*at])
        else {
            let message = format!("{} has no member `{}`", self.structs.show(t), abridged(name));
            return Err(Refusal::new("undeclared-name", name.span, message));
        };
        let member = member.made_constant(t.constant);
        match of {
            Operand::Place(place, _) => {
                Ok(Operand::Place(span.holds(Place::Member(Box::new(place), *offset)), member))
            }
            Operand::Value(it) if member.is_scalar() => {
                let value = Value::Select(Box::new(it.value), *offset, size);
                Ok(Operand::Value(typed(span, value, member.shape.into())))
            }
            _ => {
                let feature =
                    "an array or struct as a member of a struct that is not in a variable";
                Err(unsupported(span, feature).help("assign the struct to a variable first"))
            }
        }
    }

    fn call(
        &mut self,
        g: &Node<Expression>,
        arguments: &[Node<Expression>],
        span: Span,
    ) -> Checking<Typed> {
        let name = match &g.it {
            Expression::Name(name) if self.is_library(name) => {
                return self.library_call(name, arguments, span);
            }
            Expression::Name(name) => name.as_str(),
            _ => "the function",
        };
        let (g, arguments) = (self.value(g)?, self.values(arguments)?);
        self.apply(g, name, arguments, span)
    }

    pub(super) fn apply(
        &self,
        g: Typed,
        name: &str,
        arguments: Vec<Typed>,
        span: Span,
    ) -> Checking<Typed> {
        let Some(Shape::Function(result, parameters)) = g.t.pointee().map(|t| t.shape.clone())
        else {
            return Err(self.wrong_type(g.value.span, &g.t, "only a function can be called"));
        };
        let arguments = self.arguments(name, &parameters, arguments, span)?;
        let call = Value::Call(Box::new(g.value), arguments, self.result_cells(&result, span)?);
        Ok(typed(span, call, result.shape.clone().into()))
    }

    pub(super) fn values(&mut self, all: &[Node<Expression>]) -> Checking<Vec<Typed>> {
        all.iter().map(|e| self.value(e)).collect()
    }

    pub(super) fn arguments(
        &self,
        name: &str,
        parameters: &[Type],
        arguments: Vec<Typed>,
        span: Span,
    ) -> Checking<Vec<(Node<Value>, usize)>> {
        if parameters.len() != arguments.len() {
            let refusal = wrong_arity(span, name, parameters.len(), arguments.len());
            let help = "`()` means `(void)`, so a prototype must list the parameters";
            return Err(if parameters.is_empty() { refusal.help(help) } else { refusal });
        }
        let argument = |(t, it): (_, Typed)| {
            let span = it.value.span;
            Ok((self.convert(it, t, "the argument")?, self.size(t, span)?))
        };
        parameters.iter().zip(arguments).map(argument).collect()
    }
}
