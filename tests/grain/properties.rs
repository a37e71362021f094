//! Seeded random grains, against rmpv and ciborium.

use std::collections::BTreeMap;

use omtsf::formats::grain::{Encoding, Grain, Header, Options};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use serde_json::{Value as Json, json};
use unicode_normalization::UnicodeNormalization;

use crate::{ENCODINGS, HEADER_LEN, blob_with, grain_with, read, stored};

fn texts() -> impl Strategy<Value = String> {
    let long = "k".repeat(251);
    let parts = ["a", "b", "e", "\0", "aaaa", "\u{301}", "\u{323}", "ü", "\u{212b}", "\u{1112}\u{1161}", "😀", &long];
    prop::collection::vec(select(parts.map(String::from).to_vec()), 0..5).prop_map(|parts| parts.concat())
}

fn values() -> impl Strategy<Value = Json> {
    let near_powers = (0..64_u32, -2..2_i64).prop_map(|(bits, step)| (-1_i64 << bits).saturating_add(step));
    let leaf = prop_oneof![
        Just(Json::Null),
        any::<bool>().prop_map(Json::from),
        near_powers.clone().prop_map(Json::from),
        near_powers.prop_map(|value: i64| Json::from(value.unsigned_abs())),
        prop::num::f64::NORMAL.prop_map(Json::from),
        texts().prop_map(Json::from),
    ];
    leaf.prop_recursive(4, 60, 20, |inner| {
        // Keys that differ only before normalization would collide.
        let distinct = |entries: Vec<(String, Json)>| {
            let by_nfc: BTreeMap<String, _> =
                entries.into_iter().map(|entry| (entry.0.nfc().collect(), entry)).collect();
            by_nfc.into_values().collect()
        };
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..20).prop_map(Json::from),
            prop::collection::vec((texts(), inner), 0..20).prop_map(distinct),
        ]
    })
}

fn normalized(value: &Json) -> Json {
    match value {
        Json::String(text) => text.nfc().collect::<String>().into(),
        Json::Array(items) => items.iter().map(normalized).collect(),
        Json::Object(entries) => {
            let kept = entries.iter().filter(|(_, value)| !value.is_null());
            kept.map(|(key, value)| (key.nfc().collect::<String>(), normalized(value))).collect()
        }
        other => other.clone(),
    }
}

fn by_rmpv(value: &Json) -> rmpv::Value {
    match value {
        Json::Null => rmpv::Value::Nil,
        Json::Bool(value) => (*value).into(),
        Json::Number(number) => match (number.as_u64(), number.as_i64()) {
            (Some(value), _) => value.into(),
            (_, Some(value)) => value.into(),
            _ => number.as_f64().unwrap().into(),
        },
        Json::String(text) => text.as_str().into(),
        Json::Array(items) => items.iter().map(by_rmpv).collect(),
        Json::Object(entries) => {
            let sorted: BTreeMap<&str, _> = entries.iter().map(|(key, value)| (key.as_str(), by_rmpv(value))).collect();
            rmpv::Value::Map(sorted.into_iter().map(|(key, value)| (key.into(), value)).collect())
        }
    }
}

/// ciborium shortens a float where it can, which a random one all but never allows.
fn by_ciborium(value: &Json) -> ciborium::Value {
    match value {
        Json::Array(items) => ciborium::Value::Array(items.iter().map(by_ciborium).collect()),
        Json::Object(entries) => {
            let mut sorted: Vec<_> =
                entries.iter().map(|(key, value)| (key.as_str().into(), by_ciborium(value))).collect();
            sorted.sort_by_cached_key(|(key, _)| cbor(key));
            ciborium::Value::Map(sorted)
        }
        Json::Number(number) if number.is_f64() => number.as_f64().unwrap().into(),
        Json::Number(number) => number.as_i128().unwrap().into(),
        scalar => ciborium::Value::serialized(scalar).unwrap(),
    }
}

fn cbor(value: &ciborium::Value) -> Vec<u8> {
    let mut bytes = Vec::new();
    ciborium::into_writer(value, &mut bytes).unwrap();
    bytes
}

fn rich_grain() -> Json {
    grain_with(json!({
        "type": "action", "tool_name": "t", "input": {"a": [1, -40, null], "é": 300}, "content": "ü", "is_error": false,
        "confidence": 0.5, "valid_to": -9, "success_count": 1, "structural_tags": ["reg:a"], "threshold": 2,
        "content_refs": [{"uri": "u", "modality": "m"}], "related_to": [{"weight": 1, "hash": "h"}],
    }))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn payloads_are_those_of_outside_writers(value in values()) {
        let (given, expected) = (json!([value]), json!([normalized(&value)]));
        let mut msgpack = Vec::new();
        rmpv::encode::write_value(&mut msgpack, &by_rmpv(&expected)).unwrap();
        for (encoding, outside) in [(Encoding::MessagePack, msgpack), (Encoding::Cbor, cbor(&by_ciborium(&expected)))] {
            let blob = Options::new().encoding(encoding).to_vec(&grain_with(json!({"x": given}))).unwrap();
            prop_assert_eq!(&blob, &blob_with(encoding, &outside));
            prop_assert_eq!(&stored(&blob)["x"], &expected);
            prop_assert_eq!(&read(&blob).unwrap()["x"], &expected);
        }
    }

    #[test]
    fn the_order_of_fields_changes_nothing(
        fields in Just(Vec::from_iter(rich_grain().as_object().unwrap().clone())).prop_shuffle(),
    ) {
        let shuffled: omtsf::Object =
            fields.iter().map(|(key, value)| (key.as_str(), omtsf::Value::from_serialize(value).unwrap())).collect();
        for options in ENCODINGS.map(|encoding| Options::new().encoding(encoding)) {
            prop_assert_eq!(options.to_vec(&shuffled).unwrap(), options.to_vec(&rich_grain()).unwrap());
        }
    }

    #[test]
    fn damage_is_refused_with_an_offset_or_writes_back(edits in prop::collection::vec(any::<(Index, u8, bool)>(), 1..3)) {
        for options in ENCODINGS.map(|encoding| Options::new().encoding(encoding)) {
            let mut blob = options.to_vec(&rich_grain()).unwrap();
            for (place, byte, inserts) in &edits {
                let place = place.index(blob.len());
                blob.splice(place..place + usize::from(!inserts), [*byte]);
            }
            assert_refused_or_canonical(&blob);
        }
    }
}

#[track_caller]
fn assert_refused_or_canonical(blob: &[u8]) {
    if let Err(error) = Options::new().validate(blob) {
        return assert!(error.position().is_some(), "{error}");
    }
    let header = Header::from_slice(blob).unwrap();
    let options = Options::new().encoding(header.encoding()).sensitivity(header.sensitivity());
    let unpacked = options.unpack(blob).unwrap();
    let rewritten = options.to_vec(&unpacked).unwrap();
    assert_eq!(options.unpack(&rewritten).unwrap(), unpacked);
    // `unpack` turns a byte string into text, and `Value` refuses it.
    if options.from_slice::<omtsf::Value>(blob).is_ok() {
        assert_eq!(rewritten[HEADER_LEN..], blob[HEADER_LEN..]);
        assert_eq!(options.to_vec(&options.from_slice::<Grain>(blob).unwrap()).unwrap(), rewritten);
    }
}

#[test]
fn every_change_of_one_byte_is_refused_or_writes_back() {
    for encoding in ENCODINGS {
        let original = Options::new().encoding(encoding).to_vec(&rich_grain()).unwrap();
        for place in 0..original.len() {
            let mut blob = original.clone();
            for byte in 0..=u8::MAX {
                blob[place] = byte;
                assert_refused_or_canonical(&blob);
            }
        }
    }
}
