use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use serde::de::{self, MapAccess, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Integer, Value};
use crate::error::{Error, Result};
use crate::value::mapping::{FLOAT_IN_CBOR, is_ours};

/// Every integer up to this one is a double, too.
const EXACT_IN_DOUBLE: u64 = 1 << 53;

/// An exact integer from -2<sup>63</sup> to 2<sup>64</sup>-1, or a finite double.
///
/// Two numbers are equal when they hash alike, so `51` equals `51.0`. `Display` gives the
/// canonical text. As a typed field, a number goes into binary formats as a float unless that
/// would round it. Inside a [`Value`] it stays the integer or float that it was.
///
/// A NaN or an infinity can only come in where no error can be returned, as through a `with_` method. It stays what
/// it is, and every serializer then refuses it.
///
/// ```
/// use omtsf::Number;
///
/// assert_eq!(Number::from(51), Number::try_from(51.0)?);
/// assert_eq!(Number::from(u64::MAX).to_string(), "18446744073709551615");
/// assert!(Number::try_from(f64::NAN).is_err());
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Number {
    kind: Kind,
    // Bytes need no alignment, so a `Field<Number>` takes 9 bytes and not 16.
    bits: [u8; 8],
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Unsigned,
    Negative,
    Float,
}

/// A [`Number`] unpacked.
#[derive(Clone, Copy)]
pub(crate) enum Repr {
    Unsigned(u64),
    Negative(i64),
    Float(f64),
}

impl Number {
    #[inline]
    pub(crate) fn repr(self) -> Repr {
        match self.kind {
            Kind::Unsigned => Repr::Unsigned(u64::from_ne_bytes(self.bits)),
            Kind::Negative => Repr::Negative(i64::from_ne_bytes(self.bits)),
            Kind::Float => Repr::Float(f64::from_ne_bytes(self.bits)),
        }
    }

    /// Takes a NaN or an infinity too.
    #[inline]
    pub(super) fn from_any_float(value: f64) -> Self {
        Self { kind: Kind::Float, bits: value.to_ne_bytes() }
    }

    /// Whether the number is held as a double, as `51.0` is and `51` is not.
    pub fn is_float(self) -> bool {
        self.kind == Kind::Float
    }

    /// The nearest double. Integers past 2<sup>53</sup> are rounded.
    pub fn to_f64(self) -> f64 {
        match self.repr() {
            Repr::Unsigned(value) => value as f64,
            Repr::Negative(value) => value as f64,
            Repr::Float(value) => value,
        }
    }

    /// The equal integer, if there is one.
    #[inline]
    pub fn as_integer(self) -> Option<Integer> {
        match self.repr() {
            Repr::Unsigned(value) => Some(value.into()),
            Repr::Negative(value) => Some(value.into()),
            Repr::Float(value) if value.abs() <= EXACT_IN_DOUBLE as f64 => {
                (value as i64 as f64 == value).then(|| (value as i64).into())
            }
            Repr::Float(value) if !value.is_finite() => None,
            // A large double hashes as its shortest digits padded with zeros, not as its exact value.
            Repr::Float(_) => Digits::new().canonical(self).parse::<i128>().ok()?.try_into().ok(),
        }
    }

    /// As [`Number::as_integer`], but not for a double so large that it may have been rounded.
    pub(crate) fn as_exact_integer(self) -> Option<Integer> {
        self.as_integer().filter(|_| !self.is_float() || self.to_f64().abs() < EXACT_IN_DOUBLE as f64)
    }

    /// The value for an integer field. From 2<sup>53</sup> on, a double may be a neighbour of what was written.
    #[inline]
    pub(crate) fn for_integer_field<E: de::Error>(self, expected: &dyn de::Expected) -> Result<Integer, E> {
        if self.is_float() && self.to_f64().abs() >= EXACT_IN_DOUBLE as f64 {
            let found = "a number too large to be exact with a decimal point or an exponent; write only its digits";
            return Err(E::invalid_value(Unexpected::Other(found), expected));
        }
        self.as_integer().ok_or_else(|| E::invalid_value(self.unexpected(), expected))
    }

    /// The equal `i64`, if there is one.
    pub fn as_i64(self) -> Option<i64> {
        self.as_integer()?.as_i64()
    }

    /// The equal `u64`, if there is one.
    pub fn as_u64(self) -> Option<u64> {
        self.as_integer()?.as_u64()
    }

    #[inline]
    pub(crate) fn visit<'de, V: Visitor<'de>, E: de::Error>(self, visitor: V) -> Result<V::Value, E> {
        match self.repr() {
            Repr::Unsigned(value) => visitor.visit_u64(value),
            Repr::Negative(value) => visitor.visit_i64(value),
            Repr::Float(value) => visitor.visit_f64(value),
        }
    }

    pub(crate) fn unexpected(self) -> Unexpected<'static> {
        match self.repr() {
            Repr::Unsigned(value) => Unexpected::Unsigned(value),
            Repr::Negative(value) => Unexpected::Signed(value),
            Repr::Float(value) => Unexpected::Float(value),
        }
    }

    #[inline]
    pub(crate) fn serialize_keeping_kind<S: Serializer>(self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.repr() {
            Repr::Unsigned(value) => serializer.serialize_u64(value),
            Repr::Negative(value) => serializer.serialize_i64(value),
            Repr::Float(value) if value.is_finite() => serializer.serialize_f64(value),
            // serde_json would write a null.
            Repr::Float(value) => Err(Self::not_finite(value).into_ser()),
        }
    }

    #[cold]
    fn not_finite(value: f64) -> Error {
        Error::unsupported(format_args!("a number must be finite, found {value}"))
    }

    #[cold]
    pub(crate) fn out_of_range(integer: impl fmt::Display) -> Error {
        Error::unsupported(format_args!(
            "the integer {integer} is outside the 64-bit range and would be rounded; write it as text"
        ))
    }
}

/// Room to print a number in.
pub(crate) struct Digits {
    integer: itoa::Buffer,
    float: zmij::Buffer,
    ecmascript: ryu_js::Buffer,
}

impl Digits {
    #[inline]
    pub(crate) fn new() -> Self {
        Self { integer: itoa::Buffer::new(), float: zmij::Buffer::new(), ecmascript: ryu_js::Buffer::new() }
    }

    /// The shortest text that reads back as the same number of the same kind.
    #[inline]
    pub(crate) fn keeping_kind(&mut self, number: Number) -> &str {
        match number.repr() {
            Repr::Unsigned(value) => self.integer.format(value),
            Repr::Negative(value) => self.integer.format(value),
            Repr::Float(value) => self.float.format_finite(value),
        }
    }

    /// Integers exactly, and doubles as RFC 8785 prints them.
    #[inline]
    pub(crate) fn canonical(&mut self, number: Number) -> &str {
        match number.repr() {
            Repr::Float(value) if value.abs() < 1e15 && value as i64 as f64 == value => {
                self.integer.format(value as i64)
            }
            // In this range the faster printer agrees with ECMAScript.
            Repr::Float(value) if (1e-4..1e15).contains(&value.abs()) => self.float.format_finite(value),
            Repr::Float(value) => self.ecmascript.format_finite(value),
            _ => self.keeping_kind(number),
        }
    }
}

impl From<u64> for Number {
    #[inline]
    fn from(value: u64) -> Self {
        Self { kind: Kind::Unsigned, bits: value.to_ne_bytes() }
    }
}

impl From<i64> for Number {
    #[inline]
    fn from(value: i64) -> Self {
        Self { kind: if value < 0 { Kind::Negative } else { Kind::Unsigned }, bits: value.to_ne_bytes() }
    }
}

macro_rules! from_integers {
    ($($narrow:ty => $wide:ty),*) => {$(
        impl From<$narrow> for Number {
            #[inline]
            fn from(value: $narrow) -> Self {
                (value as $wide).into()
            }
        }
    )*};
}
from_integers!(u8 => u64, u16 => u64, u32 => u64, usize => u64, i8 => i64, i16 => i64, i32 => i64, isize => i64);

impl TryFrom<i128> for Number {
    type Error = Error;

    fn try_from(value: i128) -> Result<Self> {
        let number = u64::try_from(value).map(Self::from).or_else(|_| i64::try_from(value).map(Self::from));
        number.map_err(|_| Self::out_of_range(value))
    }
}

impl TryFrom<u128> for Number {
    type Error = Error;

    fn try_from(value: u128) -> Result<Self> {
        u64::try_from(value).map(Self::from).map_err(|_| Self::out_of_range(value))
    }
}

impl TryFrom<f64> for Number {
    type Error = Error;

    #[inline]
    fn try_from(value: f64) -> Result<Self> {
        if value.is_finite() { Ok(Self::from_any_float(value)) } else { Err(Self::not_finite(value)) }
    }
}

impl TryFrom<f32> for Number {
    type Error = Error;

    /// Keeps the exact value, so `0.1_f32` is `0.10000000149011612`. Some types, `ciborium::Value` among them,
    /// serialize a double as the `f32` that equals it, and a shorter decimal would be another double.
    fn try_from(value: f32) -> Result<Self> {
        f64::from(value).try_into()
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        // A double with no equal integer is a fraction or lies outside the integers' range.
        let against_integer = |float: f64, integer: Integer| {
            (float.floor() as i128).cmp(&integer.into()).then(if float <= i64::MIN as f64 {
                Ordering::Less
            } else {
                Ordering::Greater
            })
        };
        match (self.as_integer(), other.as_integer()) {
            (Some(left), Some(right)) => i128::from(left).cmp(&right.into()),
            (None, Some(right)) if !self.to_f64().is_nan() => against_integer(self.to_f64(), right),
            (Some(left), None) if !other.to_f64().is_nan() => against_integer(other.to_f64(), left).reverse(),
            _ => self.to_f64().total_cmp(&other.to_f64()),
        }
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Number {}

impl Hash for Number {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_integer().map_or(self.to_f64().to_bits().into(), i128::from).hash(state);
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.precision().is_some() || !self.to_f64().is_finite() {
            return fmt::Display::fmt(&self.to_f64(), f);
        }
        let mut digits = Digits::new();
        let text = digits.canonical(*self);
        f.pad_integral(!text.starts_with('-'), "", text.trim_start_matches('-'))
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to_f64() {
            value if value.is_finite() => f.write_str(Digits::new().keeping_kind(*self)),
            value => fmt::Debug::fmt(&value, f),
        }
    }
}

impl Serialize for Number {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let whole = match self.repr() {
            Repr::Unsigned(value) if value <= EXACT_IN_DOUBLE => value as i64,
            Repr::Negative(value) if value.unsigned_abs() <= EXACT_IN_DOUBLE => value,
            _ => return self.serialize_keeping_kind(serializer),
        };
        if !serializer.is_human_readable() {
            serializer.serialize_f64(self.to_f64())
        } else if is_ours::<S::Error>() {
            serializer.serialize_newtype_struct(FLOAT_IN_CBOR, &whole)
        } else {
            self.serialize_keeping_kind(serializer)
        }
    }
}

impl<'de> Deserialize<'de> for Number {
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(NumberVisitor("a number"))
    }
}

/// Holds the words for what is expected.
pub(super) struct NumberVisitor(pub(super) &'static str);

impl<'de> Visitor<'de> for NumberVisitor {
    type Value = Number;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }

    super::visit::visit_numbers!();

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Number, A::Error> {
        match super::visit::ValueVisitor.visit_map(map)? {
            // serde_json's `arbitrary_precision` hands numbers over as maps.
            Value::Number(number) => Ok(number),
            _ => Err(de::Error::invalid_type(Unexpected::Map, &self)),
        }
    }
}
