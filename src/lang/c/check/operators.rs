//! The types of operators.

use super::expressions::{Operand, Typed, typed};
use super::{Checker, Checking, mismatch};
use crate::base::{Node, Refusal, Span};
use crate::lang::c::ast::{Expression, Operator, Operator::*, Prefix};
use crate::lang::c::typed::{Operation, Value};
use crate::lang::c::types::{INT, Shape, Type, VOID};

impl Checker {
    /// The expressions that are never places.
    pub(super) fn computation(&mut self, e: &Node<Expression>) -> Checking<Typed> {
        let span = e.span;
        let int = |value| Ok(typed(span, value, INT));
        match &e.it {
            Expression::Number(text) => int(Value::Constant(self.literal(text, span)?)),
            Expression::Chain(first, rest) if rest.iter().any(|(op, _)| *op == Comma) => {
                self.extension(span, "the comma operator")?;
                let (mut all, mut last) = (Vec::new(), self.value(first)?);
                for (_, e) in rest {
                    let next = self.value(e)?;
                    all.push(self.discarded(std::mem::replace(&mut last, next)));
                }
                all.push(last.value);
                Ok(typed(span, Value::Sequence(all), last.t))
            }
            Expression::Chain(first, rest) => self.chain(first, rest),
            Expression::Assignment(None, parts) => {
                let ((place, t), value) = (self.target(&parts[0])?, self.value(&parts[1])?);
                if !t.is_scalar() {
                    self.extension(span, "assignment of structs")?;
                }
                let (cells, value) =
                    (self.cells(&value), self.convert(value, &t, "the assigned value")?);
                Ok(typed(span, Value::Assign(place, Box::new(value), cells), t))
            }
            Expression::Assignment(Some(op), parts) => {
                self.extension(span, "compound assignment")?;
                let value = self.value(&parts[1])?;
                self.update(&parts[0], *op, Some(value), span)
            }
            Expression::Postfix(target, op) => self.update(target, step(*op), None, span),
            Expression::Prefix(op, operand) => self.prefix(*op, operand, span),
            Expression::Conditional(parts) => self.conditional(parts, span),
            Expression::SizeofType(name) => {
                let t = self.type_name(name)?;
                self.size_of(&t, span)
            }
            Expression::Cast(name, operand) => {
                self.extension(span, "casts")?;
                let (t, it) = (self.type_name(name)?, self.value(operand)?);
                self.cast(it, t, span)
            }
            _ => unreachable!("`operand` has the others"),
        }
    }

    fn chain(
        &mut self,
        first: &Node<Expression>,
        rest: &[(Operator, Node<Expression>)],
    ) -> Checking<Typed> {
        let mut left = self.value(first)?;
        for (at, (op, e)) in rest.iter().enumerate() {
            let (right, span) = (self.value(e)?, first.span.to(e.span));
            let (operation, t) = self.operation(*op, &left, &right)?;
            match operation {
                Operation::Plain(BitAnd | BitOr | BitXor | Shl | Shr)
                | Operation::ShortCircuit(_) => self.extension(span, format_args!("`{op}`"))?,
                Operation::Plain(_) | Operation::Compare(_) => {}
                _ => self.extension(span, "pointer arithmetic")?,
            }
            let (first, mut links) = match left.value.it {
                Value::Chain(first, links) if at > 0 => (first, links),
                other => (Box::new(left.value.span.holds(other)), Vec::with_capacity(rest.len())),
            };
            links.push((operation, right.value));
            left = typed(span, Value::Chain(first, links), t);
        }
        Ok(left)
    }

    pub(super) fn operation(
        &self,
        op: Operator,
        left: &Typed,
        right: &Typed,
    ) -> Checking<(Operation, Type)> {
        let span = left.value.span.to(right.value.span);
        let (a, b) = (&left.t, &right.t);
        let found = match (op, a.pointee(), b.pointee()) {
            (And | Or, ..) => {
                (a.is_scalar() && b.is_scalar()).then_some((Operation::ShortCircuit(op), INT))
            }
            _ if a.is_int() && b.is_int() => Some((Operation::Plain(op), INT)),
            (Add | Sub, Some(t), None) if b.is_int() => {
                Some((Operation::Offset(op, self.size(t, span)?), a.clone()))
            }
            (Add, None, Some(t)) if a.is_int() => {
                Some((Operation::OffsetOf(self.size(t, span)?), b.clone()))
            }
            (Sub, Some(t), Some(u)) if t.is_like(u) => {
                Some((Operation::Distance(self.size(u, span).and(self.size(t, span))?), INT))
            }
            (Lt | Le | Gt | Ge, Some(t), Some(u)) => {
                (t.is_like(u) && !t.is_function()).then_some((Operation::Compare(op), INT))
            }
            (Eq | Ne, ..) => common_pointer(left, right).map(|_| (Operation::Compare(op), INT)),
            _ => None,
        };
        found
            .ok_or_else(|| mismatch(span, format!("`{op}` does not take {}", self.show_both(a, b))))
    }

    fn show_both(&self, a: &Type, b: &Type) -> String {
        format!("{} and {}", self.structs.show(a), self.structs.show(b))
    }

    /// `target op= value`, or with no value `target++` or `target--`.
    fn update(
        &mut self,
        target: &Node<Expression>,
        op: Operator,
        value: Option<Typed>,
        span: Span,
    ) -> Checking<Typed> {
        self.extension(span, "`++` and `--`")?;
        let (place, t) = self.target(target)?;
        // Only the types of these two matter.
        let old = typed(target.span, Value::Constant(1), t.clone());
        let one = typed(span, Value::Constant(1), INT);
        let (operation, result) = self.operation(op, &old, value.as_ref().unwrap_or(&one))?;
        if result.is_int() != t.is_int() {
            let message = format!("`{op}=` would give {}", self.structs.show(&result));
            return Err(mismatch(span, message));
        }
        Ok(match value {
            Some(it) => {
                typed(span, Value::Update(place, (operation, t.range()), Box::new(it.value)), t)
            }
            None => typed(span, Value::Postfix(place, (operation, t.range())), t),
        })
    }

    fn prefix(&mut self, op: Prefix, e: &Node<Expression>, span: Span) -> Checking<Typed> {
        match (op, &e.it) {
            // The literal alone is a `long`, but this is how the least `int` is written.
            (Prefix::Minus, Expression::Number(text)) if *text == "2147483648" => {
                Ok(typed(span, Value::Constant(i32::MIN), INT))
            }
            (Prefix::Increment | Prefix::Decrement, _) => {
                self.update(e, step(op), Some(typed(span, Value::Constant(1), INT)), span)
            }
            (Prefix::Not, _) => Ok(typed(span, Value::Not(Box::new(self.condition(e)?)), INT)),
            (Prefix::Sizeof, _) => {
                let operand = self.operand(e)?;
                self.size_of(operand.t(), span)
            }
            (Prefix::Address, _) => match self.operand(e)? {
                Operand::Place(place, t) => Ok(typed(span, Value::Address(place), t.pointer())),
                Operand::Function(value, t) => Ok(Typed { value, t: t.pointer() }),
                Operand::Value(_) => Err(Refusal::new(
                    "not-a-variable",
                    e.span,
                    "this is no variable, element or member, and has no address",
                )),
            },
            _ => {
                let it = self.value(e)?;
                self.require(
                    it.t.is_int(),
                    &it,
                    format_args!("the operand of `{op}` must be int"),
                )?;
                Ok(match op {
                    Prefix::Minus => typed(span, Value::Negate(Box::new(it.value)), INT),
                    Prefix::Complement => {
                        self.extension(span, "`~`")?;
                        let ones = (Operation::Plain(BitXor), span.holds(Value::Constant(-1)));
                        typed(span, Value::Chain(Box::new(it.value), vec![ones]), INT)
                    }
                    _ => it,
                })
            }
        }
    }

    fn size_of(&self, t: &Type, span: Span) -> Checking<Typed> {
        self.extension(span, "`sizeof`")?;
        Ok(typed(span, Value::Constant(self.size(t, span)? as i32), INT))
    }

    fn conditional(&mut self, [e0, e1, e2]: &[Node<Expression>; 3], span: Span) -> Checking<Typed> {
        self.extension(span, "`?:`")?;
        let (e0, e1, e2) = (self.condition(e0)?, self.value(e1)?, self.value(e2)?);
        let same = match e1.t.shape {
            Shape::Int(_) => e2.t.is_int().then_some(INT),
            Shape::Pointer(_) => None,
            _ => e1.t.is_like(&e2.t).then(|| e1.t.clone()),
        };
        let t = same.or_else(|| common_pointer(&e1, &e2)).ok_or_else(|| {
            mismatch(span, format!("the branches are {}", self.show_both(&e1.t, &e2.t)))
        })?;
        Ok(typed(span, Value::Conditional(Box::new([e0, e1.value, e2.value])), t))
    }
}

fn step(op: Prefix) -> Operator {
    if op == Prefix::Increment { Add } else { Sub }
}

/// The type to which `==` and `?:` convert two pointers, or a pointer and a null constant.
fn common_pointer(a: &Typed, b: &Typed) -> Option<Type> {
    match (a.t.pointee(), b.t.pointee()) {
        (Some(_), _) if b.is_null() => Some(a.t.clone()),
        (_, Some(_)) if a.is_null() => Some(b.t.clone()),
        (Some(t), Some(u)) if t.is_like(u) => Some(t.made_constant(u.constant).pointer()),
        (Some(t), Some(u))
            if (t.is_void() || u.is_void()) && !t.is_function() && !u.is_function() =>
        {
            Some(VOID.made_constant(t.constant || u.constant).pointer())
        }
        _ => None,
    }
}
