//! The CBOR profile (SPEC-007 §4) and deterministic CBOR (§8.3), against the examples of RFC 8949.

use omtsf::{ErrorKind, Value, WriteOptions, cbor};

use crate::support::*;

fn read(hex: &str) -> omtsf::Result<Value> {
    cbor::from_slice(&hex::decode(hex).unwrap())
}

fn deterministic(json: &str) -> String {
    hex::encode(cbor::to_vec_deterministic(&value(json)).unwrap().strip_prefix(TAG).unwrap())
}

#[test]
fn the_examples_of_appendix_a_are_read_and_written() {
    #[rustfmt::skip]
    let examples = [
        ("0", "00"), ("1", "01"), ("10", "0a"), ("23", "17"), ("24", "1818"), ("25", "1819"), ("100", "1864"),
        ("1000", "1903e8"), ("1000000", "1a000f4240"), ("1000000000000", "1b000000e8d4a51000"),
        ("18446744073709551615", "1bffffffffffffffff"), ("-1", "20"), ("-10", "29"), ("-100", "3863"),
        ("-1000", "3903e7"), ("0.0", "f90000"), ("-0.0", "f98000"), ("1.0", "f93c00"), ("1.1", "fb3ff199999999999a"),
        ("1.5", "f93e00"), ("65504.0", "f97bff"), ("100000.0", "fa47c35000"), ("3.4028234663852886e+38", "fa7f7fffff"),
        ("1.0e+300", "fb7e37e43c8800759c"), ("5.960464477539063e-8", "f90001"), ("0.00006103515625", "f90400"),
        ("-4.0", "f9c400"), ("-4.1", "fbc010666666666666"), ("false", "f4"), ("true", "f5"), ("null", "f6"),
        (r#""""#, "60"), (r#""a""#, "6161"), (r#""IETF""#, "6449455446"), (r#""\"\\""#, "62225c"),
        (r#""\u00fc""#, "62c3bc"), (r#""\u6c34""#, "63e6b0b4"), (r#""\ud800\udd51""#, "64f0908591"), ("[]", "80"),
        ("[1,2,3]", "83010203"), ("[1,[2,3],[4,5]]", "8301820203820405"), ("{}", "a0"),
        (r#"{"a":1,"b":[2,3]}"#, "a26161016162820203"), (r#"["a",{"b":"c"}]"#, "826161a161626163"),
    ];
    for (json, hex) in examples {
        assert_eq!(deterministic(json), hex, "{json}");
        assert_eq!(read(hex).unwrap(), value(json), "{hex}");
    }
}

#[test]
fn the_indefinite_examples_of_appendix_a_are_read() {
    for (json, hex) in [
        (r#""streaming""#, "7f657374726561646d696e67ff"),
        ("[]", "9fff"),
        ("[1,[2,3],[4,5]]", "9f018202039f0405ffff"),
        ("[1,[2,3],[4,5]]", "83019f0203ff820405"),
        (r#"{"a":1,"b":[2,3]}"#, "bf61610161629f0203ffff"),
        (r#"{"Fun":true,"Amt":-2}"#, "bf6346756ef563416d7421ff"),
    ] {
        assert_eq!(read(hex).unwrap(), value(json), "{hex}");
    }
}

#[test]
fn what_is_outside_the_profile_or_not_well_formed_is_refused() {
    let outside = "f97c00 f97e00 fa7f800000 fbfff0000000000000 f7 f0 f8ff 40 4401020304 5f4101ff a10102 a1f601 \
                   c11a514b67b0 c249010000000000000000 3bffffffffffffffff 3b8000000000000000 81d9d9f700 d9d9f7d9d9f700";
    let malformed = "1c 1f 3f 7c 9d be df fc ff f800 81ff a1ff a16161ff bf6161ff 7f00ff 7f4100ff 7f7f6100ffff \
                     61ff 7f61c361bcff 63eda080 0000";
    for hex in outside.split(' ').chain(malformed.split(' ')) {
        let error = read(hex).expect_err(hex);
        assert!(matches!(error.kind(), ErrorKind::Syntax | ErrorKind::Unsupported), "{hex}: {error:?}");
        assert!(error.position().is_some(), "{hex}");
    }
}

#[test]
fn deterministic_keys_go_by_length_and_then_by_bytes() {
    assert_eq!(deterministic(r#"{"é":0,"aa":1,"z":2,"":3}"#), "a46003617a026261610162c3a900");
    let keys = ["b".repeat(23), "a".repeat(24), "b".repeat(255), "a".repeat(256)];
    let reversed: omtsf::Object = keys.iter().rev().map(|key| (key, 0)).collect();
    let sorted: omtsf::Object = cbor::from_slice(&cbor::to_vec_deterministic(&reversed).unwrap()).unwrap();
    assert!(sorted.keys().eq(&keys));
}

#[test]
fn deterministic_files_do_not_depend_on_the_order_of_their_input() {
    let options = WriteOptions::cbor().deterministic();
    let one = file(r#"{"id":"n","type":"consignment","quantity":2,"x":{"b":1,"a":2},"y":0}"#, "");
    let other = file(r#"{"y":0,"x":{"a":2,"b":1},"quantity":2.0,"type":"consignment","id":"n"}"#, "");
    assert_eq!(omtsf::to_vec(&one, &options).unwrap(), omtsf::to_vec(&other, &options).unwrap());
    assert_eq!(omtsf::to_vec(&one, &WriteOptions::json().deterministic()).unwrap_err().kind(), ErrorKind::Refused);
}

#[test]
fn each_type_is_written_as_the_mapping_says() {
    let properties = r#"{"volume":51,"annual_value":9007199254740993,"tier":2.0,"valid_from":"2026-01-31","valid_to":null,"sole_source":true,"i":1,"f":1.0}"#;
    let edge = format!(r#"{{"id":"e","type":"supplies","source":"a","target":"b","properties":{properties}}}"#);
    let bytes = omtsf::to_vec(&file("", &edge), &WriteOptions::cbor()).unwrap();
    assert!(bytes.starts_with(TAG));
    for entry in [
        &b"\x66volume\xfb\x40\x49\x80\0\0\0\0\0"[..],
        b"\x6cannual_value\x1b\0\x20\0\0\0\0\0\x01",
        b"\x64tier\x02",
        b"\x6avalid_from\x6a2026-01-31",
        b"\x68valid_to\xf6",
        b"\x6bsole_source\xf5",
        b"\x61i\x01",
        b"\x61f\xfb\x3f\xf0\0\0\0\0\0\0",
        b"\x6aproperties\xa8",
    ] {
        assert!(memchr::memmem::find(&bytes, entry).is_some(), "{}", entry.escape_ascii());
    }
}
