//! Conversions between [`Date`] and the dates of jiff, chrono and time, each behind the feature of that name.
//!
//! Those crates hold every `Date`. The other way fails for a year before 0 or after 9999.

use super::Date;
use crate::error::{Error, Result};

fn from_parts(year: i32, month: u8, day: u8) -> Result<Date> {
    let year = year.try_into().ok().filter(|&year| year <= 9999).ok_or(year);
    Date::new(
        year.map_err(|year| Error::data(format_args!("a year must be from 0 to 9999, found {year}")))?,
        month,
        day,
    )
}

#[cfg(feature = "jiff")]
impl From<Date> for jiff::civil::Date {
    fn from(date: Date) -> Self {
        jiff::civil::date(date.year() as i16, date.month() as i8, date.day() as i8)
    }
}

#[cfg(feature = "jiff")]
impl TryFrom<jiff::civil::Date> for Date {
    type Error = Error;

    fn try_from(date: jiff::civil::Date) -> Result<Self> {
        from_parts(date.year().into(), date.month() as u8, date.day() as u8)
    }
}

#[cfg(feature = "chrono")]
impl From<Date> for chrono::NaiveDate {
    fn from(date: Date) -> Self {
        Self::from_ymd_opt(date.year().into(), date.month().into(), date.day().into()).expect("a `Date` is a real day")
    }
}

#[cfg(feature = "chrono")]
impl TryFrom<chrono::NaiveDate> for Date {
    type Error = Error;

    fn try_from(date: chrono::NaiveDate) -> Result<Self> {
        use chrono::Datelike;
        from_parts(date.year(), date.month() as u8, date.day() as u8)
    }
}

#[cfg(feature = "time")]
impl From<Date> for time::Date {
    fn from(date: Date) -> Self {
        let month = time::Month::December.nth_next(date.month());
        Self::from_calendar_date(date.year().into(), month, date.day()).expect("a `Date` is a real day")
    }
}

#[cfg(feature = "time")]
impl TryFrom<time::Date> for Date {
    type Error = Error;

    fn try_from(date: time::Date) -> Result<Self> {
        from_parts(date.year(), date.month().into(), date.day())
    }
}
