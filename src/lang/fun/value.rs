//! The evaluator's values, and the operations on them.

use super::ast::Operator;
use crate::base::{self, Division, Fault, Int, Run, Stop};

/// Unlike a `base::Value`, it fits two registers.
#[derive(Clone)]
pub(super) enum Value {
    Int(Int),
    True,
    False,
}

impl Value {
    /// `self operator right`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn operation(
        &self,
        operator: Operator,
        right: &Self,
        division: Division,
        run: &mut Run,
    ) -> Result<Self, Stop> {
        let (Self::Int(a), Self::Int(b)) = (self, right) else {
            let (a, b) = (matches!(self, Self::True), matches!(right, Self::True));
            return Ok(Self::from(match operator {
                Operator::Or => a | b,
                Operator::And => a & b,
                Operator::Equal => a == b,
                _ => a != b,
            }));
        };
        Ok(match operator {
            Operator::Plus => Self::Int(run.add(a, b)?),
            Operator::Minus => Self::Int(run.sub(a, b)?),
            Operator::Times => Self::Int(run.mul(a, b)?),
            Operator::Divide => Self::Int(run.div(a, b, division)?),
            Operator::Modulo => Self::Int(run.rem(a, b, division)?),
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

impl From<bool> for Value {
    #[inline]
    fn from(holds: bool) -> Self {
        if holds { Self::True } else { Self::False }
    }
}

impl From<&base::Value> for Value {
    #[inline]
    fn from(value: &base::Value) -> Self {
        match value {
            base::Value::Int(z) => Self::Int(z.clone()),
            base::Value::Bool(holds) => (*holds).into(),
            base::Value::Byte(_) => unreachable!("no parameter admits text"),
        }
    }
}

impl std::fmt::Display for Value {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Int(z) => z.fmt(f),
            Self::True => f.write_str("tt"),
            Self::False => f.write_str("ff"),
        }
    }
}
