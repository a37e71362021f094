//! What a value must be, given its place in the grain. The writer and the reader share these rules.

use super::Timestamp;
use super::code::Code;
use super::token::Token;
use crate::error::{Error, Result};
use crate::value::Number;

/// A map whose keys are shortened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum KeyScope {
    Top,
    ContentRef,
    EmbeddingRef,
    Relation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Any,

    // These are checked only where the grain's type requires the field.
    Text,
    TextOrMap,
    Bool,
    Number,
    Array,
    Map,

    // The rest are always checked.
    /// A number that is not negative.
    Count,
    /// Text that the header is made from.
    Name,
    /// A float, even if given as an integer.
    Float,
    /// A float from 0 to 1.
    Fraction,
    Datetime,
    Tags,
    Tag,
    /// An array of maps with short keys.
    Entries(KeyScope),
    /// One such map, or the grain itself.
    Entry(KeyScope),
}

impl Kind {
    pub(super) const GRAIN: Self = Self::Entry(KeyScope::Top);

    /// Whether [`Kind::normalize`] has anything to say.
    #[inline]
    pub(super) fn is_strict(self) -> bool {
        !matches!(self, Self::Any | Self::Text | Self::TextOrMap | Self::Bool | Self::Number | Self::Array | Self::Map)
    }

    /// The kind of the items, if the value is an array.
    #[inline]
    pub(super) fn item(self) -> Self {
        match self {
            Self::Tags => Self::Tag,
            Self::Entries(scope) => Self::Entry(scope),
            _ => Self::Any,
        }
    }

    /// The short keys that apply, if the value is a map.
    #[inline]
    pub(super) fn scope(self) -> Option<KeyScope> {
        if let Self::Entry(scope) = self { Some(scope) } else { None }
    }

    /// The token that is stored for `given`.
    #[inline(always)]
    pub(super) fn normalize(self, given: Token<'_>) -> Result<Token<'_>> {
        let given = match (self, given) {
            (Self::Float | Self::Fraction, Token::Unsigned(value)) => Token::Float(exact_float(value.into())?),
            (Self::Float | Self::Fraction, Token::Negative(value)) => Token::Float(exact_float(value.into())?),
            _ => given,
        };
        match (self, given) {
            (Self::Count, Token::Negative(_)) => Err(out_of_range("a count of 0 or more", given)),
            (Self::Count, Token::Float(count)) if count < 0.0 => Err(out_of_range("a count of 0 or more", given)),
            (Self::Count, _) => Ok(given),
            (Self::Fraction, Token::Float(value)) if !(0.0..=1.0).contains(&value) => {
                Err(out_of_range("a number from 0 to 1", given))
            }
            (Self::Datetime, Token::Text(text)) => {
                Timestamp::parse(text).map(|instant| Token::integer(instant.as_millis()))
            }
            (Self::Datetime, Token::Unsigned(millis)) if i64::try_from(millis).is_err() => {
                Err(out_of_range("milliseconds that fit a signed 64-bit integer", given))
            }
            (Self::Datetime, Token::Float(millis)) => {
                Number::try_from(millis)?.as_i64().map(Token::integer).ok_or_else(|| self.mismatch(given))
            }
            _ => self.check_shape(given).map(|()| given),
        }
    }

    #[inline(always)]
    pub(super) fn check_shape(self, token: Token<'_>) -> Result<()> {
        let fits = match token {
            _ if self == Self::Any => true,
            Token::Text(_) => matches!(self, Self::Text | Self::TextOrMap | Self::Name | Self::Tag),
            Token::Bool(_) => self == Self::Bool,
            Token::Unsigned(_) | Token::Negative(_) => matches!(self, Self::Number | Self::Count | Self::Datetime),
            Token::Float(_) => matches!(self, Self::Number | Self::Count | Self::Float | Self::Fraction),
            Token::Array(_) => matches!(self, Self::Array | Self::Tags | Self::Entries(_)),
            Token::Map(_) => matches!(self, Self::Map | Self::TextOrMap | Self::Entry(_)),
            Token::Null | Token::Bytes(_) => false,
        };
        if fits { Ok(()) } else { Err(self.mismatch(token)) }
    }

    #[cold]
    fn mismatch(self, found: Token<'_>) -> Error {
        let expected = match self {
            Self::Any => "a value",
            Self::Text | Self::Name | Self::Tag => "text",
            Self::TextOrMap => "text or a map",
            Self::Bool => "true or false",
            Self::Number | Self::Count | Self::Float | Self::Fraction => "a number",
            Self::Datetime => Timestamp::EXPECTED,
            Self::Array | Self::Tags | Self::Entries(_) => "an array",
            Self::Map | Self::Entry(_) => "a map",
        };
        let code = if self == Self::GRAIN { Code::NOT_MAP } else { Code::SCHEMA };
        code.error(format_args!("expected {expected}, found {found}"))
    }
}

fn exact_float(integer: i128) -> Result<f64> {
    let float = integer as f64;
    if float as i128 == integer {
        return Ok(float);
    }
    Err(out_of_range("a number that a 64-bit float holds exactly", integer))
}

#[cold]
pub(super) fn out_of_range(expected: &str, found: impl std::fmt::Display) -> Error {
    Code::RANGE.error(format_args!("expected {expected}, found {found}"))
}
