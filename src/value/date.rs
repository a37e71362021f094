use std::fmt;

use ascii::{AsciiChar, AsciiStr};
use serde::{Serialize, Serializer};

use super::spelled::spelled_as_text;
use super::visit::FromText;
use crate::error::{Error, Quoted, Result};

/// A real day of the Gregorian calendar, from `0000-01-01` to `9999-12-31`.
///
/// ```
/// use omtsf::Date;
///
/// let leap_day: Date = "2024-02-29".parse()?;
/// assert!(leap_day < Date::new(2024, 3, 1)?);
/// assert!("2025-02-29".parse::<Date>().is_err());
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Date {
    year: u16,
    month: u8,
    day: u8,
}

impl Date {
    /// The date with these parts.
    ///
    /// # Errors
    /// If the calendar has no such day, or the year has more than four digits.
    pub fn new(year: u16, month: u8, day: u8) -> Result<Self> {
        Self::checked(year, month, day).ok_or_else(|| no_such_day(&format!("{year:04}-{month:02}-{day:02}")))
    }

    /// The year.
    pub fn year(self) -> u16 {
        self.year
    }

    /// The month, from 1.
    pub fn month(self) -> u8 {
        self.month
    }

    /// The day of the month, from 1.
    pub fn day(self) -> u8 {
        self.day
    }

    #[inline]
    fn checked(year: u16, month: u8, day: u8) -> Option<Self> {
        const DAYS: [u8; 13] = [0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
        let is_leap_day = || {
            (month, day) == (2, 29) && year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400))
        };
        let is_real = day.wrapping_sub(1) < *DAYS.get(usize::from(month))? || is_leap_day();
        (is_real && year <= 9999).then_some(Self { year, month, day })
    }

    /// The numbers of a `YYYY-MM-DD`, real or not.
    #[inline]
    fn parts(text: &[u8]) -> Option<(u16, u8, u8)> {
        const EACH_BYTE: u64 = u64::MAX / 0xff;
        let &[_, _, _, _, b'-', m0, m1, b'-', d0, d1] = text else { return None };
        let year = u64::from(u32::from_le_bytes(*text.first_chunk()?));
        let (month, day) = (u64::from(u16::from_le_bytes([m0, m1])), u64::from(u16::from_le_bytes([d0, d1])));
        // All eight digits are checked and paired at once, as the bytes of one word.
        let digits = (year | month << 32 | day << 48) ^ (EACH_BYTE * u64::from(b'0'));
        if (digits | digits.wrapping_add(EACH_BYTE * 6)) & (EACH_BYTE * 0xf0) != 0 {
            return None;
        }
        let [century, _, year, _, month, _, day, _] = (digits * 10 + (digits >> 8)).to_le_bytes();
        Some((u16::from(century) * 100 + u16::from(year), month, day))
    }

    #[inline]
    fn with_text<T>(self, take: impl FnOnce(&str) -> T) -> T {
        let parts = [self.year / 100, self.year % 100, self.month.into(), self.day.into()];
        let [[y0, y1], [y2, y3], [m0, m1], [d0, d1]] = parts.map(|part| TWO_DIGITS[usize::from(part)]);
        let text = [y0, y1, y2, y3, AsciiChar::Minus, m0, m1, AsciiChar::Minus, d0, d1];
        take(<&AsciiStr>::from(&text[..]).as_str())
    }
}

/// `00` to `99`, in a type that makes a `str` without a check.
static TWO_DIGITS: [[AsciiChar; 2]; 100] = {
    let (mut all, mut value) = ([[AsciiChar::_0; 2]; 100], 0);
    while value < 100 {
        all[value as usize] =
            [AsciiChar::new((b'0' + value / 10) as char), AsciiChar::new((b'0' + value % 10) as char)];
        value += 1;
    }
    all
};

#[cold]
fn no_such_day(text: &str) -> Error {
    Error::data(format_args!(
        "expected a real date as YYYY-MM-DD, found {}: the calendar has no such day",
        Quoted(text)
    ))
}

impl FromText for Date {
    const EXPECTED: &'static str = "a date as YYYY-MM-DD";

    #[inline]
    fn from_known(text: &[u8]) -> Option<Self> {
        let (year, month, day) = Self::parts(text)?;
        Self::checked(year, month, day)
    }

    fn from_other(text: &str) -> Result<Self> {
        Err(match Self::parts(text.as_bytes()) {
            Some(_) => no_such_day(text),
            None => Error::expected(Self::EXPECTED, text),
        })
    }
}

spelled_as_text!(Date);

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.with_text(|text| f.pad(text))
    }
}

impl Serialize for Date {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.with_text(|text| serializer.serialize_str(text))
    }
}
