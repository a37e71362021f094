//! A token is a scalar, or the start of an array or map. The rules for grains are stated on tokens, so that
//! they hold in both encodings.

use std::fmt;

use super::code::Code;
use crate::error::{Quoted, Result};
use crate::value::{Number, Repr};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Null,
    Bool(bool),
    Unsigned(u64),
    Negative(i64),
    Float(f64),
    /// Not yet checked to be UTF-8.
    Text(&'a [u8]),
    Bytes(&'a [u8]),
    Array(usize),
    Map(usize),
}

impl Token<'_> {
    #[inline]
    pub(super) fn integer(value: i64) -> Self {
        u64::try_from(value).map_or(Self::Negative(value), Self::Unsigned)
    }

    #[inline]
    pub(super) fn float(value: f64) -> Result<Self> {
        Number::try_from(value).map(Self::from).map_err(|error| Code::FLOAT_INVALID.mark(error))
    }
}

impl From<Number> for Token<'_> {
    #[inline]
    fn from(number: Number) -> Self {
        match number.repr() {
            Repr::Unsigned(value) => Self::Unsigned(value),
            Repr::Negative(value) => Self::Negative(value),
            Repr::Float(value) => Self::Float(value),
        }
    }
}

impl fmt::Display for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => f.write_str("null"),
            Self::Bool(value) => value.fmt(f),
            Self::Unsigned(value) => value.fmt(f),
            Self::Negative(value) => value.fmt(f),
            Self::Float(value) => write!(f, "{value:?}"),
            Self::Text(text) => Quoted(&String::from_utf8_lossy(text)).fmt(f),
            Self::Bytes(_) => f.write_str("a byte string"),
            Self::Array(_) => f.write_str("an array"),
            Self::Map(_) => f.write_str("a map"),
        }
    }
}
