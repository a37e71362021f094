//! The tables and bytes that the writer derives.

use std::cell::RefCell;
use std::collections::BTreeMap;

use omtsf::ErrorKind;
use omtsf::formats::nomad::{self, Options};
use serde::{Serialize, Serializer};
use serde_bytes::Bytes;

use crate::{assert_bytes, assert_identical, document, json, unpack};

#[track_caller]
fn check_field(value: impl Serialize, ty: &str, encoded: &[u8]) {
    let expected = document(&format!("1:f:{ty}"), &[b"{1:", encoded, b"}"].concat());
    assert_bytes(&nomad::to_vec(&BTreeMap::from([("f", value)])).unwrap(), &expected);
}

#[test]
fn rust_types_keep_their_width() {
    check_field(-2_i8, "I8", b"\xfe");
    check_field(0x0102_u16, "U16", b"\x02\x01");
    check_field(7_u32, "U32", b"\x07\0\0\0");
    check_field(7_u64, "I64", b"\x07\0\0\0\0\0\0\0");
    check_field(u64::MAX, "U64", &[0xff; 8]);
    check_field(0.25_f32, "F32", b"\0\0\x80\x3e");
    check_field('\n', "S", br#""\n""#);
    check_field(-(1_i128 << 64), "O", b"\x08\0\0\0\0\0\0\0\0\x01\0\0\0\0\0\0\x80");
}

#[test]
fn one_type_covers_all_items() {
    check_field((1_u8, -1_i16), "[I64]", b"[\x01\0\0\0\0\0\0\0,\xff\xff\xff\xff\xff\xff\xff\xff]");
    check_field((1_i8, 1_u64 << 63), "[U64]", b"[\x01\0\0\0\0\0\0\0,\0\0\0\0\0\0\0\x80]");
    check_field((1_u64 << 63, -1_i8), "[O]", b"[\x08\0\0\0\0\0\0\0\x80\0\0\0\0\0\0\0\0,\x01\xff\xff\xff\xff]");
    check_field((0.0_f32, 0.0_f64), "[O]", b"[\x06\0\0\0\0,\x07\0\0\0\0\0\0\0\0]");
    check_field(((), ()), "[N]", b"[null,null]");
    check_field(((), [true]), "[?[B]]", b"[null,[\x01]]");
    check_field(([Some("a"), None], true), "[O]", b"[[\x02\"a\",\0],\x04\x01]");
}

#[test]
fn what_would_be_misread_becomes_dynamic() {
    let spells_null = u32::from_le_bytes(*b"null");
    check_field([spells_null], "[U32]", b"[null]");
    check_field([None, Some(spells_null)], "[O]", b"[\0,\x01null]");
    check_field([Some(Bytes::new(b"nullable")), None], "[O]", b"[\x03nullable,\0]");
    check_field([Some(Bytes::new(b"nul")), None], "[?X]", b"[nul,null]");
    check_field([1, b']'], "[U8]", b"[\x01,]]");
    check_field([[1], [b']']], "[[O]]", b"[[\x01\x01\0\0\0],[\x01]\0\0\0]]");
    check_field([f32::from_bits(b']'.into())], "[O]", b"[\x06]\0\0\0]");
    check_field([Bytes::new(b"a"), Bytes::new(b":")], "[O]", b"[\x03a,\x0b\x01:]");
    check_field(Bytes::new(&[b'}'; 300]), "O", &[&b"\x0b\xac\x02"[..], &[b'}'; 300]].concat());
}

#[test]
fn a_name_has_one_id_and_type_at_every_depth() {
    let value = json(r#"{"a": ["x", {"b c": true, "a": false}], "z": null}"#);
    let bytes = nomad::to_vec(&value).unwrap();
    assert_bytes(&bytes, &document(r#"1:a:O,2:"b c":B,3:z:N"#, b"{1:[\x02\"x\",{2:\x01,1:\x04\0}],3:null}"));
    assert_identical(&unpack(&bytes).unwrap(), &value);
}

#[test]
fn names_that_differ_only_in_the_middle_are_kept_apart() {
    let names =
        (0..40).flat_map(|len| (0..len).map(move |at| format!("{}b{}", "a".repeat(at), "a".repeat(len - at - 1))));
    let map: BTreeMap<_, _> = names.zip(0_u16..).collect();
    let maps = [map.clone(), map];
    assert_eq!(nomad::from_slice::<[BTreeMap<String, u16>; 2]>(&nomad::to_vec(&maps).unwrap()).unwrap(), maps);
}

#[test]
fn strings_are_escaped_as_in_json() {
    for character in ('\0'..='\u{a0}').chain(['\u{2028}', '🍫']) {
        for before in 0..10 {
            let text = format!("{}{character}0123456789", "é".repeat(before));
            check_field(&text, "S", &serde_json::to_vec(&text).unwrap());
        }
    }
}

#[test]
fn a_value_is_serialized_once() {
    struct Once(RefCell<std::vec::IntoIter<omtsf::Value>>);
    impl Serialize for Once {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_seq(&mut *self.0.borrow_mut())
        }
    }
    check_field(Once(vec!["a".into(), true.into()].into_iter().into()), "[O]", b"[\x02\"a\",\x04\x01]");
}

#[test]
fn a_writer_gets_the_same_bytes_and_its_failure_is_reported() {
    let value = json(r#"{"a": [null, null, null, 1, "x"], "b": "tail"}"#);
    let mut written = Vec::new();
    nomad::to_writer(&mut written, &value).unwrap();
    assert_bytes(&written, &nomad::to_vec(&value).unwrap());
    assert_eq!(nomad::to_writer(&mut [0; 40][..], &value).unwrap_err().kind(), ErrorKind::Io);
}

#[test]
fn what_cannot_be_held_is_refused() {
    let errors = [
        nomad::to_vec(&[1_u128 << 96]),
        nomad::to_vec(&[u128::MAX]),
        nomad::to_vec(&[i128::MIN]),
        nomad::to_vec(&[Some(None::<u8>)]),
        nomad::to_vec(&[Some(())]),
        Options::new().strict().to_vec(&[Bytes::new(b"")]),
        Options::new().strict().to_vec(&[Bytes::new(b"a,b")]),
    ];
    for error in errors.map(Result::unwrap_err) {
        assert_eq!((error.kind(), error.path().to_string()), (ErrorKind::Unsupported, "[0]".to_owned()));
    }
    assert_bytes(&Options::new().strict().to_vec(&[Bytes::new(b"ab")]).unwrap(), &document("", b"[\x03ab]"));
}
