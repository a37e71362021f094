//! The time of a merge, as `merge_metadata` records it.

use std::fmt;
use std::time::{SystemTime, UNIX_EPOCH};

use crate::value::spelled::spelled_as_text;
use crate::value::visit::FromText;
use crate::value::{Date, Text};

/// A date and time in the form of RFC 3339. It is kept as it was written.
///
/// ```
/// use omtsf::merge::Timestamp;
///
/// assert_eq!("2026-03-01T09:30:00+01:00".parse::<Timestamp>()?.to_string(), "2026-03-01T09:30:00+01:00");
/// assert!("2026-03-01 09:30".parse::<Timestamp>().is_err());
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Timestamp(Text);

impl Timestamp {
    /// The present, in UTC and to the second.
    pub(super) fn now() -> Self {
        Self::from_unix_seconds(SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs())
    }

    fn from_unix_seconds(seconds: u64) -> Self {
        let days_of = |year| (1..=12).flat_map(move |month| (1..=31).flat_map(move |day| Date::new(year, month, day)));
        let mut days = (1970..=9999).flat_map(days_of);
        let date = days.nth((seconds / 86_400) as usize).map_or_else(|| "9999-12-31".into(), |date| date.to_string());
        Self(format!("{date}T{:02}:{:02}:{:02}Z", seconds / 3600 % 24, seconds / 60 % 60, seconds % 60).into())
    }
}

impl FromText for Timestamp {
    const EXPECTED: &'static str = "a date and time such as 2026-03-01T09:30:00Z";

    fn from_known(text: &[u8]) -> Option<Self> {
        let text = str::from_utf8(text).ok()?;
        let (date, rest) = text.split_once('T')?;
        let (time, offset) = rest.strip_suffix('Z').map(|time| (time, "00:00")).or(rest.split_once(['+', '-']))?;
        let (time, fraction) = time.split_once('.').unwrap_or((time, "0"));
        let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
        let is_clock = |clock: &str, most: &[&str]| {
            let fits = |(part, most): (&str, &&str)| part.len() == 2 && is_digits(part) && part <= *most;
            clock.split(':').count() == most.len() && clock.split(':').zip(most).all(fits)
        };
        let is_time = is_clock(time, &["23", "59", "60"]) && is_digits(fraction) && is_clock(offset, &["23", "59"]);
        (is_time && date.parse::<Date>().is_ok()).then(|| Self(text.into()))
    }
}

impl fmt::Display for Timestamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

spelled_as_text!(Timestamp);

#[cfg(test)]
mod tests {
    use super::*;

    /// The expected values are from GNU `date -u`.
    #[test]
    fn seconds_become_the_right_day_and_time() {
        assert_eq!(Timestamp::from_unix_seconds(0).to_string(), "1970-01-01T00:00:00Z");
        assert_eq!(Timestamp::from_unix_seconds(1_709_251_199).to_string(), "2024-02-29T23:59:59Z");
    }
}
