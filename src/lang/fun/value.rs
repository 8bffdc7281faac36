//! The evaluator's values.

use crate::base::{self, Int};

/// Unlike a `base::Value`, it fits two registers.
#[derive(Clone)]
pub(super) enum Value {
    Int(Int),
    True,
    False,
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
        }
    }
}
