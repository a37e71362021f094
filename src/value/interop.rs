//! Conversions to and from the value types of serde_json.

use super::{Number, Repr, Value};
use crate::error::{Error, Result};

/// A NaN or an infinity becomes its name as text, where serde_json itself would make it a null.
impl From<Number> for serde_json::Value {
    fn from(number: Number) -> Self {
        match number.repr() {
            Repr::Unsigned(value) => value.into(),
            Repr::Negative(value) => value.into(),
            Repr::Float(value) if value.is_finite() => value.into(),
            Repr::Float(value) => value.to_string().into(),
        }
    }
}

impl From<Value> for serde_json::Value {
    fn from(value: Value) -> Self {
        match value {
            Value::Null => Self::Null,
            Value::Bool(value) => value.into(),
            Value::Number(number) => number.into(),
            Value::Text(text) => String::from(text).into(),
            Value::Array(items) => items.into_iter().collect(),
            Value::Object(object) => object.into_iter().collect(),
        }
    }
}

/// Fails only for a number that `arbitrary_precision` kept and that does not fit a [`Number`].
impl TryFrom<serde_json::Value> for Value {
    type Error = Error;

    fn try_from(value: serde_json::Value) -> Result<Self> {
        Self::from_serialize(&value)
    }
}

/// Fails only for a number that `arbitrary_precision` kept and that does not fit.
impl TryFrom<serde_json::Number> for Number {
    type Error = Error;

    fn try_from(number: serde_json::Number) -> Result<Self> {
        serde::Deserialize::deserialize(&Value::from_serialize(&number)?)
    }
}
