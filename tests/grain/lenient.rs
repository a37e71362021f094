//! Grains that depart from the specification, as those of other writers do.

use omtsf::ErrorKind;
use omtsf::formats::grain::{Encoding, Options, Warning};
use serde_json::{Value as Json, json};

use crate::{blob_with, code, read};

/// A grain of 1970 in the default namespace, with these stored keys in this order.
fn blob(flags: u8, type_byte: u8, entries: &[(&str, rmpv::Value)]) -> Vec<u8> {
    let mut blob = vec![1, flags, type_byte, 0xa4, 0xd2, 0, 0, 0, 0];
    let map = entries.iter().map(|(key, value)| ((*key).into(), value.clone())).collect();
    rmpv::encode::write_value(&mut blob, &rmpv::Value::Map(map)).unwrap();
    blob
}

/// Checks that strict reading fails with the first of `departures`, and gives what lenient reading makes of `blob`.
#[track_caller]
fn read_with(departures: &[&str], blob: &[u8]) -> Json {
    let lenient = Options::new().lenient();
    let warnings: Vec<_> = lenient.validate(blob).unwrap().iter().map(Warning::to_string).collect();
    assert_eq!(warnings.len(), departures.len(), "{warnings:#?}");
    assert!(warnings.iter().zip(departures).all(|(warning, words)| warning.contains(words)), "{warnings:#?}");
    assert_eq!(read(blob).unwrap_err().to_string(), warnings[0]);
    lenient.from_slice(blob).unwrap()
}

#[test]
fn each_fault_against_the_schema_is_listed() {
    let consent =
        blob(0, 10, &[("ca", 0.into()), ("isw", false.into()), ("scope", "share".into()), ("t", "consent".into())]);
    let departures = [r#"missing field "subject_did""#, r#"missing field "grantee_did""#, "scope: ERR_SCHEMA"];
    assert_eq!(read_with(&departures, &consent)["scope"], "share");
    let reasoning = blob(0, 8, &[("c", 7.5.into()), ("ca", (-1).into()), ("im", 1.into()), ("t", "reasoning".into())]);
    let read = read_with(&["confidence: ERR_RANGE", "stored as 1.0", "created_at: ERR_RANGE"], &reasoning);
    assert_eq!(read, json!({"confidence": 7.5, "created_at": -1, "importance": 1, "type": "reasoning"}));
}

#[test]
fn the_flag_for_cbor_may_be_wrong_either_way() {
    for encoding in crate::ENCODINGS {
        let mut blob = blob_with(encoding, &[1]);
        blob[1] ^= 0x20;
        assert_eq!(read_with(&[&format!("the payload is {encoding}")], &blob)["x"], 1);
    }
}

#[test]
fn what_is_not_canonical_is_given_as_stored() {
    let inner = rmpv::Value::Array(vec![rmpv::Value::Map(vec![("lot".into(), rmpv::Value::Nil)]), "e\u{301}".into()]);
    let entries = [("ca", 0.into()), ("t", "reasoning".into()), ("timestamp_ms", 5.into()), ("b", inner)];
    let departures = [r#"stored as "tms""#, "must come before", "b[0].lot: ERR_CORRUPT", "b[1]: ERR_CORRUPT"];
    let read = read_with(&departures, &blob(0, 8, &entries));
    assert_eq!(
        read,
        json!({"created_at": 0, "type": "reasoning", "timestamp_ms": 5, "b": [{"lot": null}, "e\u{301}"]})
    );
}

#[test]
fn a_header_may_contradict_its_payload() {
    let tags = rmpv::Value::Array(vec!["phi:x".into()]);
    let entries = [("ca", 5000.into()), ("ns", "mill".into()), ("t", "reasoning".into()), ("tags", tags)];
    read_with(&["flags", "namespace hash", "creation time", "ERR_SENSITIVITY_MISMATCH"], &blob(0x08, 8, &entries));
}

#[test]
fn what_has_no_one_meaning_is_still_refused() {
    let lenient = Options::new().lenient();
    for (first, second) in [("x", "x"), ("s", "subject")] {
        let entries = [(first, "a".into()), ("ca", 0.into()), ("t", "reasoning".into()), (second, "b".into())];
        assert_eq!(lenient.validate(&blob(0, 8, &entries)).unwrap_err().kind(), ErrorKind::DuplicateKey);
    }
    assert_eq!(code(lenient.unpack(&blob(0, 8, &[("ca", 0.into())]))), "ERR_NO_TYPE");
    assert_eq!(code(lenient.unpack(&blob_with(Encoding::MessagePack, b"\xa1\xff"))), "ERR_CORRUPT");
    assert_eq!(code(lenient.to_vec(&json!({"type": "event", "created_at": 0}))), "ERR_SCHEMA");
}

#[test]
fn departures_past_a_hundred_are_counted() {
    let items = [&b"\xdc\x01\x00"[..], &b"\x81\xa1k\xc0".repeat(256)].concat();
    let warnings = Options::new().lenient().validate(&blob_with(Encoding::MessagePack, &items)).unwrap();
    assert_eq!(warnings[100..], [Warning::MoreDepartures(156)]);
}
