//! The steps from a value to canonical bytes.

use omtsf::ErrorKind;
use omtsf::formats::grain::{self, Address, Encoding, Header, Options, Sensitivity, Timestamp, Warning};
use serde_json::json;
use unicode_normalization::UnicodeNormalization;

use crate::{ENCODINGS, blob_with, code, grain_with, read, stored, write};

#[test]
fn a_belief_has_the_bytes_that_the_rules_give() {
    let belief = json!({
        "type": "belief", "subject": "mill", "relation": "in", "object": "GH", "confidence": 1,
        "namespace": "safety", "created_at": "1970-01-01T00:04:16.999Z", "importance": null,
    });
    let msgpack = b"\x01\x00\x01\x85\x6e\0\0\x01\0\x87\xa1c\xcb\x3f\xf0\0\0\0\0\0\0\xa2ca\xce\0\x03\xeb\xe7\
        \xa2ns\xa6safety\xa1o\xa2GH\xa1r\xa2in\xa1s\xa4mill\xa1t\xa6belief";
    assert_eq!(grain::to_vec(&belief).unwrap(), msgpack);
    let cbor = b"\x01\x20\x01\x85\x6e\0\0\x01\0\xa7\x61c\xfb\x3f\xf0\0\0\0\0\0\0\x61o\x62GH\x61r\x62in\x61s\x64mill\
        \x61t\x66belief\x62ca\x1a\0\x03\xeb\xe7\x62ns\x66safety";
    assert_eq!(Options::new().encoding(Encoding::Cbor).to_vec(&belief).unwrap(), cbor);

    let mut written = Vec::new();
    grain::to_writer(&mut written, &belief).unwrap();
    assert_eq!(written, msgpack);
    assert_eq!(grain::to_writer(&mut [0; 12][..], &belief).unwrap_err().kind(), ErrorKind::Io);
}

#[test]
fn lengths_take_their_shortest_form() {
    for len in [0, 15, 16, 23, 24, 31, 32, 255, 256, 65_535, 65_536] {
        let keys = (0..len).map(|key| format!("{key:05}"));
        let values = [
            (json!("a".repeat(len)), rmpv::Value::from("a".repeat(len))),
            (json!(vec![true; len]), rmpv::Value::Array(vec![true.into(); len])),
            (
                keys.clone().map(|key| (key, 1)).collect(),
                rmpv::Value::Map(keys.map(|key| (key.into(), 1.into())).collect()),
            ),
        ];
        for (value, outside) in values {
            let (mut msgpack, mut cbor) = (Vec::new(), Vec::new());
            rmpv::encode::write_value(&mut msgpack, &outside).unwrap();
            ciborium::into_writer(&value, &mut cbor).unwrap();
            let grain = grain_with(json!({"x": value}));
            for (encoding, expected) in ENCODINGS.into_iter().zip([msgpack, cbor]) {
                let blob = Options::new().encoding(encoding).to_vec(&grain).unwrap();
                assert!(blob == blob_with(encoding, &expected), "{len} in {encoding}");
                assert!(read(&blob).unwrap() == grain, "{len} in {encoding}");
            }
        }
    }
}

#[test]
fn only_the_three_nested_maps_are_shortened() {
    let fields = json!({
        "content_refs": [{"uri": "u", "modality": "m", "metadata": {"uri": 1}, "subject": 2}],
        "related_to": [{"weight": 2, "uri": 3}],
        "context": {"subject": 4, "created_at": "soon", "confidence": 5},
        "provenance_chain": [{"weight": 1}],
    });
    let expected = json!({
        "t": "reasoning", "ca": 0,
        "cr": [{"u": "u", "m": "m", "md": {"uri": 1}, "subject": 2}],
        "rt": [{"w": 2.0, "uri": 3}],
        "ctx": {"subject": 4, "created_at": "soon", "confidence": 5},
        "pc": [{"weight": 1}],
    });
    assert_eq!(stored(&write(fields).unwrap()), expected);
}

#[test]
fn content_is_shortened_in_actions_only() {
    let action =
        json!({"type": "tool", "tool_name": "t", "input": {}, "is_error": false, "content": {"b": [1], "a": 2}});
    let blob = write(action.clone()).unwrap();
    assert_eq!(stored(&blob)["cnt"], action["content"]);
    assert_eq!(read(&blob).unwrap(), grain_with(action.clone()));

    let event = json!({"type": "event", "content": "c", "cnt": 1});
    assert_eq!(stored(&write(event.clone()).unwrap()), json!({"t": "event", "ca": 0, "content": "c", "cnt": 1}));
    assert_eq!(read(&write(event.clone()).unwrap()).unwrap(), grain_with(event));

    let mut colliding = action;
    colliding["cnt"] = json!(1);
    assert_eq!(code(write(colliding)), "ERR_CORRUPT");
}

#[test]
fn a_key_that_would_read_back_as_another_is_refused() {
    for fields in [
        json!({"subject": "a", "s": "b"}),
        json!({"user": "ana"}),
        json!({"related_to": [{"w": 1}]}),
        json!({"x": {"e\u{301}": 1, "\u{e9}": 2}}),
        json!({"x": {"e\u{301}": null, "\u{e9}": 2}}),
    ] {
        assert_eq!(code(write(fields.clone())), "ERR_CORRUPT", "{fields}");
    }
}

#[test]
fn text_becomes_nfc_before_it_is_sorted_or_hashed() {
    let decomposed = json!({"namespace": "e\u{301}", "x": {"e\u{301}": ["\u{212b}\u{fb01}"], "f": 1}});
    let composed = json!({"namespace": "\u{e9}", "x": {"\u{e9}": ["\u{c5}\u{fb01}"], "f": 1}});
    let blob = write(decomposed).unwrap();
    assert_eq!(blob[3..5], Address::of("\u{e9}".as_bytes()).as_bytes()[..2]);
    assert_eq!(read(&blob).unwrap(), grain_with(composed));
}

#[test]
fn text_is_normalized_as_a_whole_wherever_its_marks_stand() {
    let padded = (0..40).flat_map(|before| (0..40).map(move |after| ("e".repeat(before), "o".repeat(after))));
    let mut texts: Vec<_> = padded.map(|(before, after)| format!("{before}\u{301}{after}")).collect();
    let parts = ['a', '=', '\u{e9}', '\u{301}', '\u{323}', '\u{338}', '\u{212b}', '\u{1100}', '\u{1161}', '\u{11a8}'];
    let mut rng = fastrand::Rng::with_seed(1);
    texts.extend((0..3000).map(|count| (0..count % 12).map(|_| rng.choice(parts).unwrap()).collect()));
    for text in texts {
        assert_eq!(stored(&write(json!({"x": text})).unwrap())["x"], text.nfc().collect::<String>(), "{text:?}");
    }
}

#[test]
fn a_byte_order_mark_is_refused_anywhere() {
    for fields in [json!({"x": "\u{feff}a"}), json!({"x": ["a\u{feff}b"]}), json!({"a\u{feff}": 1})] {
        assert_eq!(code(write(fields)), "ERR_CORRUPT");
    }
}

#[test]
fn nulls_leave_maps_and_stay_in_arrays() {
    let blob = write(json!({"valid_to": null, "x": {"a": null, "b": [null, {"c": null}, "", []]}})).unwrap();
    assert_eq!(read(&blob).unwrap(), grain_with(json!({"x": {"b": [null, {}, "", []]}})));
}

#[test]
fn datetimes_become_milliseconds_rounded_down() {
    for (given, millis) in [
        (json!("2026-01-15T10:00:00.000Z"), 1_768_471_200_000_i64),
        (json!("2026-01-15t15:30:00.1+05:30"), 1_768_471_200_100),
        (json!("2026-01-15 09:00:00.123999999999-01:00"), 1_768_471_200_123),
        (json!("1969-12-31T23:59:59.9999z"), -1),
        (json!("9999-12-31T23:59:59Z"), 253_402_300_799_000),
        (json!("0000-01-01T00:00:00Z"), -62_167_219_200_000),
        (json!(-5), -5),
        (json!(1e12), 1_000_000_000_000),
    ] {
        for field in ["valid_from", "valid_to", "system_valid_from", "system_valid_to"] {
            assert_eq!(read(&write(json!({field: given})).unwrap()).unwrap()[field], millis, "{given}");
        }
        let timestamp: Timestamp = serde_json::from_value(given).unwrap();
        assert_eq!(timestamp.to_string().parse::<Timestamp>().unwrap().as_millis(), millis);
    }
    for millis in 0..1000 {
        let text = format!("2038-01-19T03:14:08.{millis:03}Z");
        assert_eq!(text.parse::<Timestamp>().unwrap().as_millis(), (1 << 31) * 1000 + millis);
    }
    assert_eq!(Timestamp::from_millis(i64::MIN).to_string(), i64::MIN.to_string());
    assert_eq!(stored(&write(json!({"deadline": "2026-01-15T10:00:00Z"})).unwrap())["dline"], "2026-01-15T10:00:00Z");
}

#[test]
fn what_is_not_an_instant_is_refused() {
    let texts = "2026-01-15 2026-01-15T10:00:00 2026-01-15T10:00Z 20260115T100000Z 2026-02-30T10:00:00Z \
        2026-01-15T24:00:00Z 2016-12-31T23:59:60Z 2026-01-15T10:00:00.Z 2026-01-15T10:00:00,5Z \
        2026-01-15T10:00:00+24:00 2026-01-15T10:00:00+0100 2026-01-15T10:00:00Z[UTC] +026-01-15T10:00:00Z 1768471200000";
    for given in texts.split(' ').map(|text| json!(text)).chain([json!(1.5), json!(true), json!([]), json!({})]) {
        assert_eq!(code(write(json!({"valid_to": given}))), "ERR_SCHEMA", "{given}");
    }
    assert_eq!(code(write(json!({"valid_to": u64::MAX}))), "ERR_RANGE");
}

#[test]
fn the_creation_time_must_fit_the_header() {
    let last = i64::from(u32::MAX) * 1000 + 999;
    assert_eq!(write(json!({"created_at": last})).unwrap()[5..9], [0xff; 4]);
    assert_eq!(code(write(json!({"created_at": last + 1}))), "ERR_RANGE");
    assert_eq!(code(write(json!({"created_at": -1}))), "ERR_RANGE");
}

#[test]
fn the_header_follows_the_payload() {
    let flags = |fields| write(fields).unwrap()[1];
    assert_eq!(flags(json!({"content_refs": [], "embedding_refs": [], "user_id": "ana"})), 0);
    assert_eq!(flags(json!({"content_refs": [{"uri": "u", "modality": "m"}]})), 0x08);
    assert_eq!(flags(json!({"embedding_refs": [{"vector_id": "v", "model": "m", "dimensions": 3}]})), 0x10);
    for (tag, expected) in [
        ("phi:a", 0xc0),
        ("pii:a", 0x80),
        ("sec:", 0x80),
        ("legal:a:b", 0x80),
        ("reg:a", 0x40),
        ("phi", 0),
        ("x:phi:", 0),
    ] {
        assert_eq!(flags(json!({"structural_tags": ["a", tag, "b"]})), expected, "{tag}");
    }
    assert_eq!(write(json!({})).unwrap()[3..5], Address::of(b"shared").as_bytes()[..2]);
    assert_eq!(write(json!({"namespace": ""})).unwrap()[3..5], [0xe3, 0xb0]);

    let raised = |tag| {
        let blob = Options::new().sensitivity(Sensitivity::Pii).to_vec(&grain_with(json!({"structural_tags": [tag]})));
        Header::from_slice(&blob.unwrap()).unwrap().sensitivity()
    };
    assert_eq!((raised("reg:a"), raised("phi:a")), (Sensitivity::Pii, Sensitivity::Phi));
}

#[test]
fn an_index_layer_field_is_written_with_a_warning() {
    let warnings = |fields| Options::new().validate(&write(fields).unwrap()).unwrap();
    assert_eq!(warnings(json!({"system_valid_from": 1})), []);
    assert_eq!(warnings(json!({"system_valid_to": 1})), [Warning::IndexLayerField("system_valid_to")]);
}

#[test]
fn addresses_are_lowercase_sha_256() {
    let abc = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
    assert_eq!(Address::of(b"abc").to_string(), abc);
    let address: Address = abc.parse().unwrap();
    address.verify(b"abc").unwrap();
    assert_eq!(code(address.verify(b"abd")), "ERR_INTEGRITY");
    assert_eq!(code(abc.to_uppercase().parse::<Address>()), "ERR_HASH_FORMAT");
    assert_eq!(code(abc[1..].parse::<Address>()), "ERR_HASH_LENGTH");
    assert_eq!(serde_json::from_value::<Address>(json!(address)).unwrap(), address);
}
