use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::number::NumberVisitor;
use super::{Number, Repr};
use crate::error::{Error, Result};

/// A whole number from -2<sup>63</sup> to 2<sup>64</sup>-1: all that an integer field can hold.
///
/// Reading takes `2.0` for `2`, below 2<sup>53</sup>. Whether a value is in range for its field is a matter for validation.
///
/// ```
/// let tier = omtsf::Integer::from(2);
/// assert_eq!(tier.as_u64(), Some(2));
/// assert!(tier > 1.into());
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Integer(Number);

impl Integer {
    /// The value as an `i64`, if it fits.
    pub fn as_i64(self) -> Option<i64> {
        i128::from(self).try_into().ok()
    }

    /// The value as a `u64`, if it fits.
    pub fn as_u64(self) -> Option<u64> {
        i128::from(self).try_into().ok()
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Integer {
            #[inline]
            fn from(value: $integer) -> Self {
                Self(value.into())
            }
        }
    )*};
}
from_integers!(u8, u16, u32, u64, usize, i8, i16, i32, i64, isize);

impl TryFrom<i128> for Integer {
    type Error = Error;

    fn try_from(value: i128) -> Result<Self> {
        value.try_into().map(Self)
    }
}

impl From<Integer> for i128 {
    #[inline]
    fn from(integer: Integer) -> Self {
        match integer.0.repr() {
            Repr::Unsigned(value) => value.into(),
            Repr::Negative(value) => value.into(),
            Repr::Float(value) => value as i128,
        }
    }
}

impl From<Integer> for Number {
    #[inline]
    fn from(integer: Integer) -> Self {
        integer.0
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&i128::from(*self), f)
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Serialize for Integer {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize_keeping_kind(serializer)
    }
}

impl<'de> Deserialize<'de> for Integer {
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(NumberVisitor("an integer"))?.for_integer_field(&"an integer of 64 bits")
    }
}
