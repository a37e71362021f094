//! Users' own serde types.

use std::collections::BTreeMap;
use std::fmt::Debug;

use omtsf::ErrorKind;
use omtsf::formats::grain::{self, Encoding, Options};
use serde::de::{DeserializeOwned, IgnoredAny};
use serde::ser::SerializeSeq;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_bytes::ByteBuf;
use serde_json::json;

use crate::{ENCODINGS, blob_with, code, stored, write};

#[derive(Serialize, Deserialize, PartialEq, Debug)]
#[serde(tag = "type", rename = "reasoning")]
pub struct Holder<T> {
    created_at: u64,
    pub x: T,
}

pub fn holding<T>(x: T) -> Holder<T> {
    Holder { created_at: 0, x }
}

#[track_caller]
fn round_trip<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T) {
    let holder = holding(value);
    for encoding in ENCODINGS {
        let blob = Options::new().encoding(encoding).to_vec(&holder).unwrap();
        assert_eq!(grain::from_slice::<Holder<T>>(&blob).unwrap(), holder);
    }
}

#[derive(Serialize, Deserialize, PartialEq, Eq, PartialOrd, Ord, Debug)]
enum Shape {
    Unit,
    Newtype(Option<u8>),
    Tuple(i8, String),
    Struct { z: bool, a: Option<char> },
}

#[test]
fn the_whole_data_model_comes_back() {
    #[derive(Serialize, Deserialize, PartialEq, Debug)]
    struct Newtype(u16);
    #[derive(Serialize, Deserialize, PartialEq, Debug)]
    struct Pair(Newtype, ());

    let shapes =
        vec![Shape::Unit, Shape::Newtype(Some(1)), Shape::Tuple(-1, "a".into()), Shape::Struct { z: true, a: None }];
    let expected = json!(["Unit", {"Newtype": 1}, {"Tuple": [-1, "a"]}, {"Struct": {"z": true}}]);
    assert_eq!(stored(&grain::to_vec(&holding(&shapes)).unwrap())["x"], expected);
    round_trip(shapes);
    round_trip((i128::from(i64::MIN), u128::from(u64::MAX), 0.1_f32, f64::MIN_POSITIVE, 'é', Pair(Newtype(300), ())));
    round_trip((vec![Some(1), None], omtsf::Date::new(2026, 1, 15).unwrap()));
    round_trip(None::<u8>);
    round_trip([0, 255, 256, 65_536].map(|len| ByteBuf::from(vec![7; len])));
    round_trip((BTreeMap::from([(-1, 1), (10, 2), (9, 3)]), BTreeMap::from([(Shape::Unit, 1)])));
}

#[test]
fn what_a_grain_cannot_hold_is_refused() {
    assert_eq!(code(grain::to_vec(&holding(f64::NAN))), "ERR_FLOAT_INVALID");
    assert_eq!(code(grain::to_vec(&holding([f32::INFINITY]))), "ERR_FLOAT_INVALID");
    for result in [
        grain::to_vec(&holding(u128::MAX)),
        grain::to_vec(&holding(Shape::Newtype(None))),
        grain::to_vec(&holding(BTreeMap::from([([1], 1)]))),
    ] {
        assert_eq!(result.unwrap_err().kind(), ErrorKind::Unsupported);
    }
}

#[test]
fn a_single_float_is_stored_as_the_decimal_that_it_prints_as() {
    assert_eq!(grain::to_vec(&holding(0.9_f32)).unwrap(), write(json!({"x": 0.8999999761581421})).unwrap());
}

/// A sequence that announces this length, whatever it holds.
struct Announced<T>(Option<usize>, Vec<T>);

impl<T: Serialize> Serialize for Announced<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut sequence = serializer.serialize_seq(self.0)?;
        self.1.iter().try_for_each(|item| sequence.serialize_element(item))?;
        sequence.end()
    }
}

#[test]
fn a_sequence_need_not_know_its_length_but_must_not_lie() {
    let maps = vec![json!({"b": 1, "a": [2]}); 20];
    let unknown = Announced(None, vec![Announced(None, vec![]), Announced(None, maps.clone())]);
    assert_eq!(grain::to_vec(&holding(unknown)).unwrap(), write(json!({"x": [[], maps]})).unwrap());
    assert_eq!(grain::to_vec(&holding(Announced(Some(2), vec![1]))).unwrap_err().kind(), ErrorKind::Data);
}

#[test]
fn a_key_given_twice_through_flatten_is_refused() {
    #[derive(Serialize)]
    struct Twice {
        created_at: u8,
        #[serde(flatten)]
        rest: Holder<u8>,
    }
    let error = grain::to_vec(&Twice { created_at: 1, rest: holding(1) }).unwrap_err();
    assert_eq!((error.kind(), error.message()), (ErrorKind::DuplicateKey, "duplicate key \"created_at\""));
}

#[test]
fn text_and_bytes_are_borrowed() {
    let blob = blob_with(Encoding::MessagePack, b"\x92\xa2hi\xc4\x01\xff");
    assert_eq!(grain::from_slice::<Holder<(&str, &[u8])>>(&blob).unwrap().x, ("hi", &b"\xff"[..]));
}

#[test]
fn a_datetime_reads_as_text_for_a_type_that_asks_for_text() {
    #[derive(Deserialize)]
    struct Dated {
        valid_from: String,
        valid_to: Option<String>,
    }
    let blob = write(json!({"valid_from": -1, "valid_to": "2026-01-15T11:00:00+01:00", "x": [{"a": [1]}]})).unwrap();
    let dated: Dated = grain::from_slice(&blob).unwrap();
    assert_eq!(dated.valid_from, "1969-12-31T23:59:59.999Z");
    assert_eq!(dated.valid_to.unwrap(), "2026-01-15T10:00:00.000Z");
}

#[test]
fn a_value_that_does_not_fit_its_type_is_an_error_with_a_place() {
    let blob = blob_with(Encoding::MessagePack, b"\x92\x01\xc4\x01a");
    let too_long = grain::from_slice::<Holder<(u8,)>>(&blob).unwrap_err();
    assert_eq!(too_long.to_string(), "byte 28: x: expected 1 items, found 2");
    let not_text = grain::from_slice::<Holder<(u8, String)>>(&blob).unwrap_err();
    assert_eq!(not_text.to_string(), "byte 30: x[1]: expected a string, found byte array");
    assert!(grain::from_slice::<Holder<Shape>>(&write(json!({"x": {"Newtype": 1, "Unit": 2}})).unwrap()).is_err());
}

#[test]
fn a_type_that_forgives_a_failure_does_not_lose_its_place() {
    #[derive(PartialEq, Debug)]
    struct Forgiving(Option<Vec<u8>>);

    impl<'de> Deserialize<'de> for Forgiving {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            Ok(Self(Vec::deserialize(deserializer).ok()))
        }
    }
    let blob = write(json!({"x": [[1, "a", 2], {"a": 1}, [3]]})).unwrap();
    let read: Holder<Vec<Forgiving>> = grain::from_slice(&blob).unwrap();
    assert_eq!(read.x, [None, None, Some(vec![3])].map(Forgiving));
}

#[test]
fn a_skipped_field_is_checked_all_the_same() {
    assert_eq!(code(grain::from_slice::<IgnoredAny>(&blob_with(Encoding::MessagePack, b"\xcc\x01"))), "ERR_CORRUPT");
}
