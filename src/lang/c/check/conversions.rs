//! Conversions between types: by assignment, and by a cast.

use super::expressions::{Typed, typed};
use super::{Checker, Checking};
use crate::base::{Node, Span};
use crate::lang::c::typed::{Value, converted};
use crate::lang::c::types::{Range, Type, VOID};
use crate::lang::c::unsupported;

impl Checker {
    /// Conversion as if by assignment.
    pub(super) fn convert(&self, it: Typed, to: &Type, role: &str) -> Checking<Node<Value>> {
        let fits = match (to.pointee(), it.t.pointee()) {
            (Some(_), _) if it.is_null() => true,
            (Some(to), Some(from)) => {
                let through_void =
                    (to.is_void() || from.is_void()) && !to.is_function() && !from.is_function();
                (through_void || to.is_like(from)) && (to.constant || !from.constant)
            }
            (None, Some(_)) => to.range() == Range::Bool,
            _ => to.is_int() && it.t.is_int() || !to.is_void() && to.is_like(&it.t),
        };
        if !fits {
            let rule = format!("{role} must be {}", self.structs.show(&to.shape.clone().into()));
            let refusal = self.wrong_type(it.value.span, &it.t, &rule);
            let is_string = to.range() == Range::Char && it.t.pointee().is_some_and(Type::is_text);
            return Err(if is_string {
                refusal.help("one character is written as in `'a'`")
            } else {
                refusal
            });
        }
        Ok(narrowed(it, to))
    }

    pub(super) fn cast(&self, it: Typed, to: Type, span: Span) -> Checking<Typed> {
        if to.is_void() {
            return Ok(Typed { value: self.discarded(it), t: VOID });
        }
        let pointees = to.pointee().zip(it.t.pointee());
        let mixes = pointees.is_some_and(|(a, b)| a.is_function() != b.is_function());
        let fits = to.is_scalar() && it.t.is_scalar() && (!mixes || it.is_null());
        self.require(fits, &it, format!("there is no cast to {}", self.structs.show(&to)))?;
        if pointees.is_some_and(|(a, b)| a.is_text() != b.is_text() && !a.is_void() && !b.is_void())
        {
            let refusal =
                unsupported(span, "casts between pointers to `char` and to other objects");
            return Err(refusal.help("a cell has no bytes; take them with `>>` and `& 255`"));
        }
        Ok(typed(span, narrowed(it, &to).it, to.shape.into()))
    }
}

/// Only the step to `char` or `bool` changes a cell.
fn narrowed(Typed { value, t }: Typed, to: &Type) -> Node<Value> {
    let span = value.span;
    match (to.range(), t.range(), &value.it) {
        (Range::Int, ..) | (_, Range::Bool, _) | (Range::Char, Range::Char, _) => value,
        (range, _, Value::Constant(q)) => span.holds(Value::Constant(converted(range, *q))),
        (range, ..) => span.holds(Value::Convert(range, Box::new(value))),
    }
}
