//! Literals and constant expressions.

use super::{Checker, Checking};
use crate::base::{Node, Refusal, Span, abridged, grow, unquote_bytes};
use crate::lang::c::ast::{Expression, Operator};
use crate::lang::c::typed::{Operation, Place, Value, arithmetic, converted};
use crate::lang::c::{outside, unsupported};

impl Checker {
    pub(super) fn integer_constant(&mut self, e: &Node<Expression>, role: &str) -> Checking<i32> {
        let it = self.value(e)?;
        constant(&it.value).filter(|_| it.t.is_int()).ok_or_else(|| {
            Refusal::new("not-constant", e.span, format!("{role} must be an integer constant"))
        })
    }

    pub(super) fn literal(&self, text: &str, span: Span) -> Checking<i32> {
        let bad = || {
            Refusal::new("bad-number", span, format!("`{}` is not a literal of C", abridged(text)))
        };
        if text.starts_with('\'') {
            self.extension(span, "character literals")?;
            return match unquote_bytes(text).ok_or_else(bad)?[..] {
                [] => Err(bad()),
                [byte] => Ok(byte.cast_signed().into()),
                _ => Err(unsupported(span, "character literals of several bytes")
                    .help("a string stands between `\"` and `\"`")),
            };
        }
        if (text == "0" || !text.starts_with('0'))
            && let Ok(decimal) = text.parse()
        {
            return Ok(decimal);
        }
        let lower = text.to_ascii_lowercase();
        let (radix, digits) = match lower.strip_prefix("0x") {
            Some(digits) => (16, digits),
            None => (if lower.starts_with('0') && lower != "0" { 8 } else { 10 }, lower.as_str()),
        };
        let suffix = digits.trim_start_matches(|c: char| c.is_digit(radix));
        match suffix {
            _ if lower.contains('.') || radix != 16 && suffix.starts_with('e') => {
                Err(unsupported(span, "floating-point numbers").help(outside::FRACTIONS))
            }
            _ if suffix.len() == digits.len() => Err(bad()),
            "" => {
                if radix != 10 {
                    self.extension(span, "octal or hexadecimal literals")?;
                }
                i32::from_str_radix(digits, radix)
                    .map_err(|_| unsupported(span, "integers beyond `int`"))
            }
            "u" | "l" | "ul" | "lu" | "ll" | "ull" | "llu" => {
                Err(unsupported(span, "`long` or `unsigned` literals")
                    .help("leave the suffix out, if the values fit `int`"))
            }
            _ => Err(bad()),
        }
    }
}

/// The value of an integer constant expression.
pub(super) fn constant(value: &Value) -> Option<i32> {
    is_arithmetic(value).then(|| fold(value))?
}

/// Whether there are only constants in it, even in the operands that are not evaluated.
pub(super) fn is_arithmetic(value: &Value) -> bool {
    grow(|| match value {
        Value::Constant(_) => true,
        Value::Negate(e) | Value::Not(e) | Value::Convert(_, e) => is_arithmetic(e),
        Value::Chain(first, rest) => {
            is_arithmetic(first) && rest.iter().all(|(_, e)| is_arithmetic(e))
        }
        Value::Conditional(parts) => parts.iter().all(|e| is_arithmetic(e)),
        _ => false,
    })
}

fn fold(value: &Value) -> Option<i32> {
    grow(|| match value {
        Value::Constant(q) => Some(*q),
        Value::Negate(e) => fold(e)?.checked_neg(),
        Value::Convert(range, e) => Some(converted(*range, fold(e)?)),
        Value::Not(e) => Some((fold(e)? == 0).into()),
        Value::Conditional(parts) => fold(&parts[if fold(&parts[0])? != 0 { 1 } else { 2 }]),
        Value::Chain(first, rest) => {
            rest.iter().try_fold(fold(first)?, |left, (operation, e)| match *operation {
                Operation::ShortCircuit(op) if (left != 0) == (op == Operator::Or) => {
                    Some((left != 0).into())
                }
                Operation::Plain(op) | Operation::ShortCircuit(op) => {
                    arithmetic(op, left, fold(e)?).ok()
                }
                _ => None,
            })
        }
        _ => None,
    })
}

/// Whether it is an integer constant, or an address that is known before the program runs.
pub(super) fn is_static(value: &Value) -> bool {
    grow(|| match value {
        Value::Function(_) => true,
        Value::Pointee(e) => is_static(e),
        Value::Address(place) | Value::Array(place, _) => is_fixed(place),
        Value::Chain(first, rest)
            if rest
                .iter()
                .any(|(op, _)| matches!(op, Operation::Offset(..) | Operation::OffsetOf(_))) =>
        {
            is_static(first) && rest.iter().all(|(_, e)| is_static(e))
        }
        _ => constant(value).is_some(),
    })
}

fn is_fixed(place: &Place) -> bool {
    match place {
        Place::Global(_) => true,
        Place::Local(_) => false,
        Place::Dereference(e) => is_static(e),
        Place::Index(parts, _) => parts.iter().all(|e| is_static(e)),
        Place::Member(inner, _) => grow(|| is_fixed(inner)),
    }
}
