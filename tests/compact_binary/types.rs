//! The field types that serde has no word for.

use std::fmt::{Debug, Display};
use std::str::FromStr;
use std::time::{Duration, SystemTime};

use omtsf::ErrorKind;
use omtsf::formats::compact_binary::*;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::{assert_bytes, bytes};

/// Asserts a value's bytes and text, and that it survives other formats and serde's buffering.
#[track_caller]
fn assert_forms<T>(text: &str, digits: &str)
where
    T: Serialize + DeserializeOwned + FromStr<Err = omtsf::Error> + Display + Debug + PartialEq + Clone,
{
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "tag")]
    enum Buffered<T> {
        Around { value: T },
    }

    let value: T = text.parse().unwrap();
    assert_eq!(value.to_string(), text);
    assert_bytes(value.clone(), digits);
    assert_eq!(Options::new().unpack(&bytes(digits)).unwrap().as_str(), Some(text));
    assert_eq!(to_vec(&View::new(&bytes(digits)).unwrap()).unwrap(), bytes(digits));

    assert_eq!(serde_json::to_value(&value).unwrap(), text);
    assert_eq!(serde_json::from_value::<T>(text.into()).unwrap(), value);
    let mut cbor = Vec::new();
    ciborium::into_writer(&value, &mut cbor).unwrap();
    assert_eq!(ciborium::from_reader::<T, _>(&cbor[..]).unwrap(), value);
    let buffered = Buffered::Around { value };
    assert_eq!(from_slice::<Buffered<T>>(&to_vec(&buffered).unwrap()).unwrap(), buffered);
}

#[test]
fn each_type_has_its_bytes_and_its_text() {
    let digest = "0123456789abcdef0123456789abcdef01234567";
    assert_forms::<ObjectAttachment>(digest, &format!("0e {digest}"));
    assert_forms::<BinaryAttachment>(digest, &format!("0f {digest}"));
    assert_forms::<Hash>(digest, &format!("10 {digest}"));
    assert_forms::<Uuid>("01234567-89ab-cdef-fedc-ba9876543210", "11 0123456789abcdeffedcba9876543210");
    assert_forms::<ObjectId>("ffeeddccbbaa998877665544", "14 ffeeddccbbaa998877665544");
    assert_forms::<DateTime>("0001-01-01T00:00:00.0000001Z", "12 0000000000000001");
    assert_forms::<DateTime>("9999-12-31T23:59:59.9999999Z", "12 2bca2875f4373fff");
    assert_forms::<TimeSpan>("PT0S", "13 0000000000000000");
    assert_forms::<TimeSpan>("-PT0.0000001S", "13 ffffffffffffffff");
    assert_forms::<TimeSpan>("-PT256204778H48M5.4775808S", "13 8000000000000000");
    assert_forms::<CustomById>("128:ff", "1e 03 8080 ff");
    assert_forms::<CustomByName>("a:b:", "1f 04 03 613a62");
}

#[test]
fn the_first_and_last_tick_of_every_year_have_their_text() {
    const TICKS_A_DAY: i64 = 864_000_000_000;
    let ticks_before =
        |year: i64| (365 * (year - 1) + (year - 1) / 4 - (year - 1) / 100 + (year - 1) / 400) * TICKS_A_DAY;
    for year in 1..=9999 {
        for (ticks, rest) in
            [(ticks_before(year), "01-01T00:00:00Z"), (ticks_before(year + 1) - 1, "12-31T23:59:59.9999999Z")]
        {
            let (moment, text) = (DateTime::from_ticks(ticks).unwrap(), format!("{year:04}-{rest}"));
            assert_eq!((moment.to_string(), text.parse::<DateTime>().unwrap()), (text, moment));
        }
    }
}

#[test]
fn an_array_of_one_such_type_is_uniform() {
    assert_bytes([TimeSpan::from_ticks(1), TimeSpan::from_ticks(2)], "05 12 02 13 0000000000000001 0000000000000002");
}

#[test]
fn a_type_is_not_read_as_another_of_its_size() {
    let error = from_slice::<DateTime>(&to_vec(&TimeSpan::from_ticks(1)).unwrap()).unwrap_err();
    assert_eq!(error.message(), "expected a field of type DateTime, found a field of type TimeSpan");
    assert!(from_slice::<Hash>(&to_vec(&BinaryAttachment::default()).unwrap()).is_err());
}

#[test]
fn text_that_would_be_rounded_or_guessed_is_refused() {
    for text in [
        "2026-01-01T00:00:00.00000001Z",
        "2016-12-31T23:59:60Z",
        "2026-01-01T00:00:00+01:00",
        "2026-01-01T00:00:00",
        "2026-02-30T00:00:00Z",
        "0000-12-31T00:00:00Z",
    ] {
        assert!(text.parse::<DateTime>().is_err(), "{text}");
    }
    assert!("PT0.00000001S".parse::<TimeSpan>().is_err());
    assert!("PT256204779H".parse::<TimeSpan>().is_err());
    assert!("0123456789ab-cdef-fedc-ba98-76543210".parse::<Uuid>().is_err());
    assert!("0g".repeat(20).parse::<Hash>().is_err());
    assert!("x:00".parse::<CustomById>().is_err());
}

#[test]
fn a_date_outside_the_calendar_is_refused() {
    for digits in ["12 ffffffffffffffff", "12 2bca2875f4374000"] {
        assert_eq!(from_slice::<DateTime>(&bytes(digits)).unwrap_err().kind(), ErrorKind::Data);
        assert!(validate(&bytes(digits), &[]).is_err());
    }
}

#[test]
fn times_convert_to_and_from_those_of_std() {
    let before_epoch = DateTime::floor_of(SystemTime::UNIX_EPOCH - Duration::from_nanos(150)).unwrap();
    assert_eq!(before_epoch.to_string(), "1969-12-31T23:59:59.9999998Z");
    assert_eq!(before_epoch.to_system_time(), Some(SystemTime::UNIX_EPOCH - Duration::from_nanos(200)));
    let billennium = SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000_000);
    assert_eq!(DateTime::floor_of(billennium).unwrap().to_string(), "2001-09-09T01:46:40Z");

    assert_eq!(TimeSpan::try_from(Duration::from_millis(3)).unwrap().ticks(), 30_000);
    assert_eq!(Duration::try_from(TimeSpan::from_ticks(30_000)).unwrap(), Duration::from_millis(3));
    assert!(TimeSpan::try_from(Duration::from_nanos(101)).is_err());
    assert!(Duration::try_from(TimeSpan::from_ticks(-1)).is_err());
}

#[test]
fn floats_unpack_as_the_doubles_that_they_equal() {
    let json = Options::new().unpack(&to_vec(&[0.1, f32::NAN, f32::INFINITY, f32::NEG_INFINITY]).unwrap()).unwrap();
    assert_eq!(serde_json::to_string(&json).unwrap(), r#"[0.10000000149011612,"NaN","Infinity","-Infinity"]"#);
}
