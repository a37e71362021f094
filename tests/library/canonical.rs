//! Canonical JSON (SPEC-007 §8.2), for values and for any serde type.

use std::collections::{BTreeMap, HashMap};

use omtsf::{ErrorKind, ReadOptions, canonical};
use serde::{Serialize, Serializer};

use crate::support::*;

#[track_caller]
fn assert_canonical(json: &str, expected: &str) {
    assert_eq!(text(canonical::to_vec(&value(json))), expected);
    for bytes in json_and_cbor(&format!(r#"{{"nodes": [{json}]}}"#)) {
        assert_eq!(text(canonicalized(&bytes[..], &ReadOptions::new())), format!(r#"{{"nodes":[{expected}]}}"#));
    }
}

#[test]
fn keys_are_in_the_byte_order_of_their_unescaped_text() {
    // UTF-16 would put the chocolate before the tilde, and escaped text the line break after the capital.
    assert_canonical(
        r#"{"🍫":1,"～":2,"a":3,"B":4,"\n":5,"":6,"10":7,"9":8}"#,
        r#"{"":6,"\n":5,"10":7,"9":8,"B":4,"a":3,"～":2,"🍫":1}"#,
    );
    assert_canonical(
        r#"{"a\u0000":1,"a":2,"long-prefix\"":3,"long-prefix#":4,"long-prefix":5}"#,
        r#"{"a":2,"a\u0000":1,"long-prefix":5,"long-prefix\"":3,"long-prefix#":4}"#,
    );
}

#[test]
fn numbers_have_no_trailing_zeros_and_integers_are_exact() {
    assert_canonical(
        "[51.0, 51.50, 5.1e1, -0, -0.0, 1e20, 1E21, 0.000001, 1e-7]",
        "[51,51.5,51,0,0,100000000000000000000,1e+21,0.000001,1e-7]",
    );
    let extremes = "[9007199254740993,18446744073709551615,-9223372036854775808]";
    assert_canonical(extremes, extremes);
}

#[test]
fn strings_have_only_the_escapes_that_json_needs_and_are_not_normalized() {
    assert_canonical(r#""\/\u0041\u007f\u2028\u001F\u0008\u000c\"\\""#, "\"/A\u{7f}\u{2028}\\u001f\\b\\f\\\"\\\\\"");
    assert_canonical(r#"["\u00e9","e\u0301"]"#, "[\"\u{e9}\",\"e\u{301}\"]");
}

#[test]
fn only_the_top_level_seal_is_left_out() {
    let json = r#"{"file_integrity":{"a":1},"x":{"file_integrity":null},"nodes":[{"file_integrity":2}]}"#;
    let expected = r#"{"nodes":[{"file_integrity":2}],"x":{"file_integrity":null}}"#;
    assert_eq!(text(canonical::to_vec(&value(json))), expected);
    assert_eq!(text(canonicalized(json.as_bytes(), &ReadOptions::new())), expected);
    assert_eq!(text(canonical::to_vec(&value(r#"{"file_integrity":1}"#))), "{}");
}

#[test]
fn any_serde_type_has_the_shape_that_serde_json_gives_it() {
    #[derive(Serialize)]
    enum Shape {
        Unit,
        Wrapped(char),
        Pair(i8, ()),
        Named { z: Option<u8>, a: i128 },
    }
    #[derive(Serialize)]
    struct Everything {
        shapes: [Shape; 4],
        by_number: BTreeMap<i32, bool>,
        #[serde(flatten)]
        rest: HashMap<&'static str, f32>,
    }
    let everything = Everything {
        shapes: [Shape::Unit, Shape::Wrapped('é'), Shape::Pair(-1, ()), Shape::Named { z: None, a: -5 }],
        by_number: [(9, true), (10, false)].into(),
        rest: [("t", 0.5), ("c", 2.0), ("file_integrity", 1.0)].into(),
    };
    let expected = oracle::canonical(&value(&serde_json::to_string(&everything).unwrap()));
    assert_eq!(text(canonical::to_vec(&everything)), expected);
    let mut written = Vec::new();
    canonical::to_writer(&mut written, &everything).unwrap();
    assert_eq!(written, expected.as_bytes());
}

#[test]
fn what_json_cannot_hold_is_refused_with_its_path() {
    struct Twice;
    impl Serialize for Twice {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_map([("k", 1), ("a", 2), ("k", 3)])
        }
    }
    fn refusal(value: impl Serialize) -> ErrorKind {
        let error = canonical::to_vec(&BTreeMap::from([("x", [value])])).unwrap_err();
        assert_eq!(error.path().to_string(), "x[0]");
        error.kind()
    }
    assert_eq!(refusal(Twice), ErrorKind::DuplicateKey);
    let kinds = [refusal(f64::NAN), refusal(f32::INFINITY), refusal(u128::MAX), refusal(serde_bytes::Bytes::new(b"x"))];
    assert_eq!(kinds, [ErrorKind::Unsupported; 4]);
}

#[test]
fn fields_that_sort_before_the_edges_may_stand_anywhere() {
    let entries = [r#""a":[2.0]"#, r#""edge":{}"#, r#""edges":[{"b":1,"a":2},3]"#, r#""edgesx":0"#, r#""nodes":[4]"#];
    let canonical = r#"{"a":[2],"edge":{},"edges":[{"a":2,"b":1},3],"edgesx":0,"nodes":[4]}"#;
    let expected = <sha2::Sha256 as sha2::Digest>::digest(canonical);
    for first in 0..entries.len() {
        let text = format!("{{{}}}", [&entries[first..], &entries[..first]].concat().join(","));
        let hash = omtsf::ReadOptions::new().content_hash(text.as_bytes()).unwrap();
        assert_eq!(hash.as_bytes()[..], expected[..], "{text}");
    }
}
