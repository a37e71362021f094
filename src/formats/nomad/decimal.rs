//! NOMAD's type `D`: a decimal number in the 16 bytes that .NET uses.

use std::fmt;

use crate::error::{Error, Result};

const MAGNITUDE_BITS: u32 = 96;
const MAX_SCALE: u8 = 28;
const MINUS: u8 = 0x80;

/// A magnitude, divided by ten to the power of `scale`.
#[derive(Clone, Copy)]
pub(super) struct Decimal {
    magnitude: u128,
    scale: u8,
    is_negative: bool,
}

impl Decimal {
    fn new(magnitude: u128, scale: u8, is_negative: bool) -> Option<Self> {
        (magnitude >> MAGNITUDE_BITS == 0 && scale <= MAX_SCALE).then_some(Self { magnitude, scale, is_negative })
    }

    pub(super) fn from_integer(value: i128) -> Option<Self> {
        Self::new(value.unsigned_abs(), 0, value < 0)
    }

    /// The fraction that prints as exactly `text`. Whole numbers are left out: they read back as integers.
    pub(super) fn from_fraction(text: &str) -> Option<Self> {
        let (whole, fraction) = text.strip_prefix('-').unwrap_or(text).split_once('.')?;
        let magnitude = [whole, fraction].concat().parse().ok()?;
        let decimal = Self::new(magnitude, fraction.len().try_into().ok()?, text.starts_with('-'))?;
        (decimal.scale > 0 && decimal.to_string() == text).then_some(decimal)
    }

    pub(super) fn from_bytes(bytes: [u8; 16]) -> Result<Self> {
        let [.., scale, sign] = bytes;
        // The two reserved bytes lie above the magnitude, so they fail its range check unless they are zero.
        let magnitude = u128::from_le_bytes(bytes) << 16 >> 16;
        Self::new(magnitude, scale, sign == MINUS).filter(|_| sign & !MINUS == 0).ok_or_else(|| {
            Error::syntax("a decimal must end in two zero bytes, a scale of at most 28, and a sign of 0x00 or 0x80")
        })
    }

    pub(super) fn to_bytes(self) -> [u8; 16] {
        let mut bytes = self.magnitude.to_le_bytes();
        bytes[14..].copy_from_slice(&[self.scale, if self.is_negative { MINUS } else { 0 }]);
        bytes
    }

    /// The value, if the scale is 0.
    pub(super) fn as_integer(self) -> Option<i128> {
        let magnitude = self.magnitude as i128;
        (self.scale == 0).then_some(if self.is_negative { -magnitude } else { magnitude })
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.is_negative { "-" } else { "" };
        let (one, digits) = (10_u128.pow(self.scale.into()), usize::from(self.scale));
        write!(f, "{sign}{}.{:0digits$}", self.magnitude / one, self.magnitude % one)
    }
}
