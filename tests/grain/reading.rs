//! What the reader refuses, and what it lets through.

use omtsf::ErrorKind;
use omtsf::formats::grain::Encoding::{Cbor, MessagePack};
use omtsf::formats::grain::{self, Header, Options};
use serde_json::json;

use crate::{ENCODINGS, blob_with, code, grain_with, read, write};

/// A MessagePack grain of this type byte, made at time 0 in the default namespace.
fn blob(type_byte: u8, payload: &[u8]) -> Vec<u8> {
    [&[1, 0, type_byte, 0xa4, 0xd2, 0, 0, 0, 0], payload].concat()
}

fn changed(blob: &[u8], offset: usize, bytes: &[u8]) -> Vec<u8> {
    [&blob[..offset], bytes, &blob[offset + bytes.len()..]].concat()
}

#[test]
fn a_value_that_is_not_canonical_is_corrupt() {
    let msgpack = "cc7f cd00ff ce0000ffff cf00000000ffffffff d000 d07f d0e0 d10100 d1ff80 d2ffff8000 d3ffffffff80000000 \
        ca3f800000 d90161 da000161 db0000000161 c5000161 dc0000 dd00000000 de0000 df00000000 c1 d40100 c70001 c0 \
        a1ff a365cc81 a3efbbbf a461efbbbf 810101 81c4016101 81a161c0 82a16201a16101 82a16101a16101 81a365cc8101";
    let cbor = "1817 1900ff 1a0000ffff 1b00000000ffffffff 3800 3b8000000000000000 f93c00 fa3f800000 780161 580161 9800 \
        b800 7f6161ff 9fff bfff c100 f7 f0 f820 1c ff f6 61ff 6365cc81 63efbbbf a10101 a16161f6 a262616101616201";
    for (encoding, values) in [(MessagePack, msgpack), (Cbor, cbor)] {
        let start = blob_with(encoding, b"?").iter().position(|&byte| byte == b'?').unwrap() as u64;
        assert_eq!(read(&blob_with(encoding, &[1])).unwrap()["x"], 1);
        for value in values.split(' ') {
            let error = read(&blob_with(encoding, &hex::decode(value).unwrap())).unwrap_err();
            assert_eq!(error.code(), Some("ERR_CORRUPT"), "{value}: {error}");
            assert!(error.path().to_string().starts_with('x'), "{value}: {error}");
            assert!((start - 2..start + 6).contains(&error.position().unwrap().offset()), "{value}: {error}");
        }
    }
}

#[test]
fn nan_and_infinity_are_refused() {
    for float in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        for (encoding, marker) in [(MessagePack, 0xcb), (Cbor, 0xfb)] {
            let value = [&[marker], &float.to_be_bytes()[..]].concat();
            assert_eq!(code(read(&blob_with(encoding, &value))), "ERR_FLOAT_INVALID");
        }
    }
}

#[test]
fn a_fault_in_the_fields_has_its_code_and_offset() {
    let cases: [(u8, &[u8], &str); 12] = [
        (8, b"\x90", "byte 9: ERR_NOT_MAP: expected a map, found an array"),
        (8, b"\x81\xa2ca\x00", "byte 9: ERR_NO_TYPE: a grain needs a field \"type\" with text in it"),
        (8, b"\x81\xa1t\xa9reasoning", "byte 9: ERR_SCHEMA: missing field \"created_at\" in this reasoning grain"),
        (8, b"\x82\xa2ca\x00\xa1t\xa9reasoning\x00", "byte 26: ERR_CORRUPT: bytes follow the payload"),
        (
            8,
            b"\x82\xa1t\xa9reasoning\xa2ca\x00",
            "byte 22: ERR_CORRUPT: not canonical: the key \"ca\" must come before \"t\"",
        ),
        (8, b"\x82\xa2ca\x00\xa2ca\x00", "byte 14: ERR_CORRUPT: duplicate key \"created_at\""),
        (8, b"\x81\xa4type\xa1x", "byte 10: ERR_CORRUPT: not canonical: the key \"type\" must be stored as \"t\""),
        (
            5,
            b"\x81\xa7content\x01",
            "byte 10: ERR_CORRUPT: not canonical: the key \"content\" must be stored as \"cnt\"",
        ),
        (8, b"\x81\xa1c\x01", "byte 12: confidence: ERR_CORRUPT: not canonical: 1 must be stored as 1.0"),
        (
            8,
            b"\x81\xa1c\xcb\x40\0\0\0\0\0\0\0",
            "byte 12: confidence: ERR_RANGE: expected a number from 0 to 1, found 2.0",
        ),
        (8, b"\x81\xa2cr\x91\x81\xa1u\xa1u", "byte 14: content_refs[0]: ERR_SCHEMA: missing field \"modality\""),
        (
            2,
            b"\x83\xa2ca\x00\xa7content\xa0\xa1t\xa5event",
            "byte 22: content: ERR_EMPTY: the field is required, and must not be empty",
        ),
    ];
    for (type_byte, payload, expected) in cases {
        assert_eq!(read(&blob(type_byte, payload)).unwrap_err().to_string(), expected);
    }
    assert_eq!(code(read(&blob(8, b"\x82\xa2ca\xb41970-01-01T00:00:00Z\xa1t\xa9reasoning"))), "ERR_CORRUPT");
}

#[test]
fn a_header_must_agree_with_its_payload() {
    let tagged = write(json!({"structural_tags": ["pii:name"], "namespace": "n"})).unwrap();
    let cases: [(usize, &[u8], &str); 11] = [
        (0, &[2], "ERR_VERSION"),
        (1, &[0x40], "ERR_SENSITIVITY_MISMATCH"),
        (1, &[0x81], "ERR_SIGNED_MISMATCH"),
        (1, &[0x88], "ERR_CORRUPT"),
        (1, &[0x90], "ERR_CORRUPT"),
        (1, &[0xa0], "ERR_CORRUPT"),
        (2, &[1], "ERR_CORRUPT"),
        (2, &[0xf0], "ERR_CORRUPT"),
        (3, &[0xa4, 0xd2], "ERR_CORRUPT"),
        (3, &[0, 0], "ERR_CORRUPT"),
        (5, &[0, 0, 0, 1], "ERR_CORRUPT"),
    ];
    for (offset, bytes, expected) in cases {
        let error = read(&changed(&tagged, offset, bytes)).unwrap_err();
        assert_eq!((error.code(), error.position().unwrap().offset()), (Some(expected), offset as u64), "{error}");
    }
    let unflagged_cbor = changed(&blob_with(Cbor, &[1]), 1, &[0]);
    assert_eq!(read(&unflagged_cbor).unwrap_err().message(), "the header says MessagePack, but the payload is CBOR");
}

#[test]
fn a_higher_sensitivity_and_zeros_for_no_namespace_are_read() {
    for fields in [json!({}), json!({"namespace": ""})] {
        let blob = write(fields.clone()).unwrap();
        assert_eq!(read(&changed(&blob, 1, &[0xc0, 8, 0, 0])).unwrap(), grain_with(fields));
    }
}

#[test]
fn a_wrapped_payload_is_unsupported_but_has_a_header() {
    for flag in [1, 2, 4] {
        let wrapped = changed(&blob(8, b"opaque"), 1, &[flag]);
        assert_eq!(read(&wrapped).unwrap_err().kind(), ErrorKind::Unsupported);
        let header = Header::from_slice(&wrapped).unwrap();
        assert_eq!(
            [header.is_signed(), header.is_encrypted(), header.is_compressed()],
            [1, 2, 4].map(|bit| bit == flag)
        );
    }
}

#[test]
fn an_unknown_type_is_read_without_a_schema_and_not_written() {
    let payload = b"\x83\xa1c\x07\xa2cr\x91\x80\xa1t\xa4memo";
    let memo = read(&changed(&blob(0xf0, payload), 1, &[0x08])).unwrap();
    assert_eq!(memo, json!({"type": "memo", "confidence": 7, "content_refs": [{}]}));
    assert_eq!(code(grain::to_vec(&json!({"type": "memo", "created_at": 0}))), "ERR_UNKNOWN_TYPE");
    assert_eq!(code(read(&blob(0xf0, b"\x90"))), "ERR_NOT_MAP");
}

#[test]
fn every_cut_is_reported_as_truncated() {
    let grain = grain_with(json!({"related_to": [{"weight": 0.5}], "x": ["a".repeat(40), -200, 70_000, vec![1; 30]]}));
    for encoding in ENCODINGS {
        let whole = Options::new().encoding(encoding).to_vec(&grain).unwrap();
        for len in 0..whole.len() {
            let error = read(&whole[..len]).unwrap_err();
            let expected = if len < 10 { "ERR_TOO_SHORT" } else { "ERR_CORRUPT" };
            assert_eq!((error.kind(), error.code()), (ErrorKind::Truncated, Some(expected)), "{len}: {error}");
            assert!(error.position().unwrap().offset() <= len as u64);
        }
    }
}

#[test]
fn unpack_keeps_the_stored_order_and_shows_bytes_as_hex() {
    let unpacked =
        Options::new().unpack(&blob_with(MessagePack, b"\x92\xc4\x02\x00\xff\xcb\x80\0\0\0\0\0\0\0")).unwrap();
    assert_eq!(serde_json::to_string(&unpacked).unwrap(), r#"{"created_at":0,"type":"reasoning","x":["00ff",-0.0]}"#);
}
