//! serde's data model, byte for byte.

use std::collections::BTreeMap;

use omtsf::formats::compact_binary::{Options, from_slice, to_vec, to_writer};
use omtsf::{Date, ErrorKind, Value};
use serde::{Deserialize, Serialize};

use crate::{assert_bytes, bytes};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Shape {
    A,
    B(u8),
    C(u8, i8),
    D { x: bool },
}

#[test]
fn integers_take_the_fewest_bytes_at_every_boundary() {
    for len in 1..=8 {
        let largest = (1_u64 << (7 * len)) - 1;
        for (value, expected_len) in [(largest, len), (largest + 1, len + 1)] {
            let written = to_vec(&value).unwrap();
            assert_eq!((written.len() - 1, written[1].leading_ones() as usize + 1), (expected_len, expected_len));
            assert_eq!(from_slice::<u64>(&written).unwrap(), value);
            assert_eq!(to_vec(&!(value as i64)).unwrap()[1..], written[1..]);
        }
    }
    assert_bytes(0x7654_u16, "08 c07654");
    assert_bytes(-3_i8, "09 02");
    assert_bytes(i128::from(i64::MIN), "09 ff 7fffffffffffffff");
    assert_bytes(u128::from(u64::MAX), "08 ff ffffffffffffffff");
}

#[test]
fn floats_narrow_only_when_they_stay_equal() {
    assert_bytes(2.5_f64, "0a 40200000");
    assert_bytes(0.3_f32, "0a 3e99999a");
    assert_bytes(0.3_f64, "0b 3fd3333333333333");
    assert_bytes(f64::MAX, "0b 7fefffffffffffff");
    assert_eq!(from_slice::<f64>(&bytes("08 07")).unwrap(), 7.0);
    let signalling = to_vec(&f32::from_bits(0x7f80_0001)).unwrap();
    assert_eq!(from_slice::<f32>(&signalling).unwrap().to_bits(), 0x7f80_0001);
}

#[test]
fn enums_are_tagged_externally() {
    assert_bytes(Shape::A, "07 01 41");
    assert_bytes(Shape::B(5), "03 04 88 0142 05");
    assert_bytes(Shape::C(5, -1), "03 09 84 0143 05 02 0805 0900");
    assert_bytes(Shape::D { x: true }, "03 07 83 0144 03 8d 0178");
    assert_eq!(from_slice::<Shape>(&bytes("03 07 88 014205 014206")).unwrap_err().kind(), ErrorKind::Data);
}

#[test]
fn wrappers_leave_no_trace() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Unit;
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Newtype(char);
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Pair(u8, u8);

    assert_bytes(Unit, "01");
    assert_bytes(Newtype('ß'), "07 02 c39f");
    assert_bytes(Pair(4, 5), "05 04 02 08 04 05");
    assert_bytes(vec![Some(9), None], "04 04 02 0809 01");
}

#[test]
fn only_objects_share_a_type_that_has_no_payload() {
    assert_bytes([false, false], "04 03 02 0c 0c");
    assert_bytes(BTreeMap::from([(1, false), (-2, false)]), "03 06 8c 022d32 0131");
}

#[test]
fn text_and_bytes_are_borrowed() {
    let input = bytes("04 08 02 07026869 0601ff");
    let (text, data): (&str, &[u8]) = from_slice(&input).unwrap();
    assert_eq!((text.as_ptr(), data.as_ptr()), (input[5..].as_ptr(), input[9..].as_ptr()));
    assert_eq!((text, data), ("hi", &[0xff][..]));
}

#[test]
fn bytes_are_not_read_as_text() {
    let binary = to_vec(serde_bytes::Bytes::new(b"2026-01-02")).unwrap();
    assert_eq!(from_slice::<String>(&binary).unwrap_err().kind(), ErrorKind::Data);
    assert_eq!(from_slice::<Date>(&binary).unwrap_err().kind(), ErrorKind::Data);
    assert_eq!(from_slice::<Value>(&binary).unwrap_err().kind(), ErrorKind::Data);
}

#[test]
fn the_type_flag_goes_on_fields_of_non_uniform_containers() {
    let value: Value = serde_json::from_str(r#"{"a": [1, 2], "b": [null]}"#).unwrap();
    let flagged = Options::new().field_type_flag().to_vec(&value).unwrap();
    assert_eq!(flagged, bytes("02 0e c50161 04 02 08 0102 c40162 02 01 41"));
    assert_eq!(from_slice::<Value>(&flagged).unwrap(), value);
}

#[test]
fn what_the_format_cannot_hold_is_refused_with_its_path() {
    let error = to_vec(&BTreeMap::from([("n", [0, i128::from(i64::MIN) - 1])])).unwrap_err();
    assert_eq!((error.kind(), error.path().to_string()), (ErrorKind::Unsupported, "n[1]".into()));
    assert_eq!(to_vec(&u128::MAX).unwrap_err().kind(), ErrorKind::Unsupported);
    assert_eq!(to_vec(&BTreeMap::from([((1, 2), 3)])).unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn a_wrong_value_is_named_by_offset_and_path() {
    let input = bytes("03 09 84 016b 05 02 0801 0700");
    let error = from_slice::<BTreeMap<&str, Vec<u8>>>(&input).unwrap_err();
    assert_eq!((error.position().unwrap().offset(), error.path().to_string()), (9, "k[1]".into()));
    let surplus = from_slice::<(u8,)>(&bytes("05 04 02 08 01 02")).unwrap_err();
    assert_eq!((surplus.kind(), surplus.position().unwrap().offset()), (ErrorKind::Data, 5));
}

#[test]
fn an_ignored_field_is_still_checked() {
    #[derive(Debug, Deserialize)]
    struct Nothing {}
    assert!(from_slice::<Nothing>(&bytes("03 05 87 0161 0161")).is_ok());
    assert_eq!(from_slice::<Nothing>(&bytes("03 05 87 0161 01ff")).unwrap_err().kind(), ErrorKind::Syntax);
}

#[test]
fn a_writer_gets_the_bytes_or_gives_its_error() {
    let mut out = Vec::new();
    to_writer(&mut out, "ab").unwrap();
    assert_eq!(out, bytes("07 02 6162"));
    assert_eq!(to_writer(&mut [0; 3][..], "ab").unwrap_err().kind(), ErrorKind::Io);
}
