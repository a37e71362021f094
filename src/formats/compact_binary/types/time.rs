//! Dates and time spans, counted in ticks of 100 nanoseconds.

use std::time::{Duration, SystemTime};
use std::{fmt, str};

use jiff::{SignedDuration, civil};

use super::Payload;
use crate::error::{Error, Result};
use crate::formats::compact_binary::wire;

const NANOS_A_TICK: i128 = 100;
const TICKS_A_SECOND: i64 = 10_000_000;
/// jiff cannot add all the days from the year 1 to the year 9999 in one step, but reaches both from here.
const CIVIL_EPOCH: civil::DateTime = civil::datetime(1970, 1, 1, 0, 0, 0, 0);

/// A moment from the year 1 to the year 9999, to 100 nanoseconds. The format stores no time zone; it is taken as UTC.
///
/// ```
/// use omtsf::formats::compact_binary::DateTime;
///
/// let moment: DateTime = "1970-01-01T00:00:01.5Z".parse()?;
/// assert_eq!(moment.ticks() - DateTime::UNIX_EPOCH.ticks(), 15_000_000);
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DateTime(i64);

impl DateTime {
    /// `0001-01-01T00:00:00Z`.
    pub const MIN: Self = Self(0);
    /// `9999-12-31T23:59:59.9999999Z`.
    pub const MAX: Self = Self(3_155_378_975_999_999_999);
    /// `1970-01-01T00:00:00Z`.
    pub const UNIX_EPOCH: Self = Self(621_355_968_000_000_000);

    /// The moment that lies `ticks` times 100 nanoseconds after [`DateTime::MIN`].
    ///
    /// # Errors
    /// If that is outside the years 1 to 9999.
    pub fn from_ticks(ticks: i64) -> Result<Self> {
        Self::from_wide_ticks(ticks.into())
    }

    /// The ticks since [`DateTime::MIN`].
    pub const fn ticks(self) -> i64 {
        self.0
    }

    /// The last tick that is not after `time`.
    ///
    /// # Errors
    /// If that is outside the years 1 to 9999.
    pub fn floor_of(time: SystemTime) -> Result<Self> {
        let nanos = match time.duration_since(SystemTime::UNIX_EPOCH) {
            Ok(after) => after.as_nanos() as i128,
            Err(before) => -(before.duration().as_nanos() as i128),
        };
        Self::from_wide_ticks(i128::from(Self::UNIX_EPOCH.0) + nanos.div_euclid(NANOS_A_TICK))
    }

    /// The same moment, if this platform's `SystemTime` reaches it.
    pub fn to_system_time(self) -> Option<SystemTime> {
        let distance = self.since_epoch().unsigned_abs();
        if self < Self::UNIX_EPOCH {
            SystemTime::UNIX_EPOCH.checked_sub(distance)
        } else {
            SystemTime::UNIX_EPOCH.checked_add(distance)
        }
    }

    fn since_epoch(self) -> SignedDuration {
        TimeSpan(self.0 - Self::UNIX_EPOCH.0).signed()
    }

    fn from_wide_ticks(ticks: i128) -> Result<Self> {
        if !(0..=Self::MAX.0.into()).contains(&ticks) {
            return Err(Error::data(format_args!("a DateTime of {ticks} ticks is outside the years 1 to 9999")));
        }
        Ok(Self(ticks as i64))
    }
}

impl fmt::Display for DateTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}Z", CIVIL_EPOCH.checked_add(self.since_epoch()).map_err(|_| fmt::Error)?))
    }
}

impl fmt::Debug for DateTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "DateTime({self})")
    }
}

impl str::FromStr for DateTime {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let parsed = civil::DateTime::strptime("%Y-%m-%dT%H:%M:%S%.fZ", text).ok();
        // The parser would move a leap second to :59.
        let exact = parsed.filter(|moment| text.get(..19) == moment.to_string().get(..19));
        let span = exact.and_then(|moment| TimeSpan::from_nanos(moment.duration_since(CIVIL_EPOCH).as_nanos()));
        let span = span.ok_or_else(|| Error::expected("a time as YYYY-MM-DDThh:mm:ssZ, to 100 nanoseconds", text))?;
        Self::from_ticks(Self::UNIX_EPOCH.0 + span.0)
    }
}

/// A length of time, positive or negative, to 100 nanoseconds. Its text is an ISO 8601 duration.
///
/// ```
/// let span = omtsf::formats::compact_binary::TimeSpan::from_ticks(-905_000_000);
/// assert_eq!(span.to_string(), "-PT1M30.5S");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TimeSpan(i64);

impl TimeSpan {
    /// The span of `ticks` times 100 nanoseconds.
    pub const fn from_ticks(ticks: i64) -> Self {
        Self(ticks)
    }

    /// The length in ticks of 100 nanoseconds.
    pub const fn ticks(self) -> i64 {
        self.0
    }

    fn from_nanos(nanos: i128) -> Option<Self> {
        i64::try_from(nanos / NANOS_A_TICK).ok().filter(|_| nanos % NANOS_A_TICK == 0).map(Self)
    }

    fn signed(self) -> SignedDuration {
        SignedDuration::new(self.0 / TICKS_A_SECOND, (self.0 % TICKS_A_SECOND) as i32 * NANOS_A_TICK as i32)
    }
}

impl TryFrom<Duration> for TimeSpan {
    type Error = Error;

    /// Fails unless `duration` is a whole number of ticks that fits.
    fn try_from(duration: Duration) -> Result<Self> {
        Self::from_nanos(duration.as_nanos() as i128)
            .ok_or_else(|| Error::unsupported(format_args!("a TimeSpan cannot hold {duration:?} exactly")))
    }
}

impl TryFrom<TimeSpan> for Duration {
    type Error = Error;

    /// Fails if `span` is negative.
    fn try_from(span: TimeSpan) -> Result<Self> {
        span.signed().try_into().map_err(|_| Error::unsupported(format_args!("a Duration cannot hold {span}")))
    }
}

impl fmt::Display for TimeSpan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.signed().to_string())
    }
}

impl str::FromStr for TimeSpan {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let parsed = jiff::fmt::temporal::SpanParser::new().parse_duration(text).ok();
        let span = parsed.and_then(|duration| Self::from_nanos(duration.as_nanos()));
        span.ok_or_else(|| Error::expected("a time span such as PT1H30M0.5S, to 100 nanoseconds", text))
    }
}

impl Payload for DateTime {
    fn to_payload(&self) -> impl AsRef<[u8]> {
        self.0.to_be_bytes()
    }

    fn from_payload(data: &[u8]) -> Result<Self> {
        Self::from_ticks(TimeSpan::from_payload(data)?.0)
    }
}

impl Payload for TimeSpan {
    fn to_payload(&self) -> impl AsRef<[u8]> {
        self.0.to_be_bytes()
    }

    fn from_payload(data: &[u8]) -> Result<Self> {
        wire::fixed(data).map(i64::from_be_bytes).map(Self)
    }
}
