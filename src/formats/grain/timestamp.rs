//! The instants in a grain, which are stored as milliseconds and may be given as RFC 3339 text.

use std::fmt;
use std::str::FromStr;

use jiff::SignedDuration;
use jiff::civil::DateTime;
use serde::de::{self, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::code::Code;
use crate::error::{Error, Result};

const EPOCH: DateTime = DateTime::constant(1970, 1, 1, 0, 0, 0, 0);

/// An instant, in milliseconds since 1970-01-01T00:00:00Z.
///
/// It is written as an integer, and read from an integer or from RFC 3339 text. `Display` gives
/// RFC 3339 for the years 0 to 9999, and the integer outside them.
///
/// ```
/// let instant: omtsf::formats::grain::Timestamp = "2026-01-15T11:00:00.0009+01:00".parse()?;
/// assert_eq!(instant.as_millis(), 1_768_471_200_000);
/// assert_eq!(instant.to_string(), "2026-01-15T10:00:00.000Z");
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Timestamp(i64);

impl Timestamp {
    pub(super) const EXPECTED: &str = "an RFC 3339 date and time (2026-01-15T10:00:00Z) or whole epoch milliseconds";

    pub(super) fn parse(text: &[u8]) -> Result<Self> {
        let refuse = || Code::SCHEMA.mark(Error::expected(Self::EXPECTED, &String::from_utf8_lossy(text)));
        parse_rfc_3339(text).ok_or_else(refuse)
    }

    /// The instant this many milliseconds after the epoch.
    pub const fn from_millis(millis: i64) -> Self {
        Self(millis)
    }

    /// The milliseconds since the epoch.
    pub const fn as_millis(self) -> i64 {
        self.0
    }
}

impl FromStr for Timestamp {
    type Err = Error;

    /// Reads RFC 3339, rounding down to the millisecond. A leap second has no epoch time, and is refused.
    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text.as_bytes())
    }
}

/// jiff's own parser takes more than RFC 3339, and stops short of the customary 9999-12-31T23:59:59Z.
fn parse_rfc_3339(text: &[u8]) -> Option<Timestamp> {
    let (start, rest) = text.split_first_chunk::<19>()?;
    let [_, _, _, _, b'-', _, _, b'-', _, _, b'T' | b't' | b' ', _, _, b':', _, _, b':', _, _] = start else {
        return None;
    };
    let pair = |at: usize| digits(&start[at..at + 2]).map(|value| value as i8);
    let local = DateTime::new(digits(&start[..4])?, pair(5)?, pair(8)?, pair(11)?, pair(14)?, pair(17)?, 0).ok()?;

    let (fraction, offset_minutes) = match rest {
        [fraction @ .., b'Z' | b'z'] => (fraction, 0),
        [fraction @ .., sign @ (b'+' | b'-'), h1, h2, b':', m1, m2] => {
            let hours = digits(&[*h1, *h2]).filter(|&hours| hours < 24)?;
            let minutes = hours * 60 + digits(&[*m1, *m2]).filter(|&minutes| minutes < 60)?;
            (fraction, if *sign == b'-' { -minutes } else { minutes })
        }
        _ => return None,
    };
    let millis = match fraction {
        [] => 0,
        [b'.', places @ ..] if !places.is_empty() && places.iter().all(u8::is_ascii_digit) => {
            digits(&[0, 1, 2].map(|place| places.get(place).copied().unwrap_or(b'0')))?
        }
        _ => return None,
    };
    let seconds = local.duration_since(EPOCH).as_secs() - i64::from(offset_minutes) * 60;
    Some(Timestamp(seconds * 1000 + i64::from(millis)))
}

/// The value of up to four decimal digits.
fn digits(text: &[u8]) -> Option<i16> {
    text.iter().try_fold(0, |value, digit| digit.is_ascii_digit().then(|| value * 10 + i16::from(digit - b'0')))
}

impl fmt::Display for Timestamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match EPOCH.checked_add(SignedDuration::from_millis(self.0)) {
            Ok(utc) if utc.year() >= 0 => write!(f, "{utc:.3}Z"),
            _ => write!(f, "{}", self.0),
        }
    }
}

impl Serialize for Timestamp {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_i64(self.0)
    }
}

impl<'de> Deserialize<'de> for Timestamp {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct TimestampVisitor;

        impl<'de> Visitor<'de> for TimestampVisitor {
            type Value = Timestamp;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(Timestamp::EXPECTED)
            }

            fn visit_i64<E>(self, millis: i64) -> Result<Timestamp, E> {
                Ok(Timestamp(millis))
            }

            fn visit_u64<E: de::Error>(self, millis: u64) -> Result<Timestamp, E> {
                millis.try_into().map(Timestamp).map_err(|_| E::invalid_value(Unexpected::Unsigned(millis), &self))
            }

            fn visit_f64<E: de::Error>(self, millis: f64) -> Result<Timestamp, E> {
                crate::value::mapping::hints::WholeNumber(self).visit_f64(millis)
            }

            fn visit_str<E: de::Error>(self, text: &str) -> Result<Timestamp, E> {
                text.parse().map_err(Error::into_de)
            }

            /// serde_json's `arbitrary_precision` gives a number as a map.
            fn visit_map<A: de::MapAccess<'de>>(self, map: A) -> Result<Timestamp, A::Error> {
                crate::value::Number::deserialize(de::value::MapAccessDeserializer::new(map))?.visit(self)
            }
        }

        deserializer.deserialize_any(TimestampVisitor)
    }
}
