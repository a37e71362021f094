//! Profiles, limits, and input that asks for too much.

use omtsf::formats::grain::Encoding::{Cbor, MessagePack};
use omtsf::formats::grain::{Options, Profile};
use omtsf::{ErrorKind, Limit, Limits, Object, Value};
use serde::{Serialize, Serializer};
use serde_json::json;

use crate::data_model::holding;
use crate::{ENCODINGS, blob_with, code, grain_with, read};

fn unrestricted() -> Options {
    Options::new().profile(Profile::Unrestricted).limits(Limits::new().with(Limit::Depth, Limits::DEPTH_CEILING))
}

/// Maps and arrays in turn, this many deep.
struct Nested(usize);

impl Serialize for Nested {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            0 => serializer.serialize_bool(true),
            levels if levels % 2 == 0 => serializer.collect_seq([Self(levels - 1)]),
            levels => serializer.collect_map([("k", Self(levels - 1))]),
        }
    }
}

#[track_caller]
fn assert_boundary(options: &Options, limit: Limit, fits: &impl Serialize, over: &impl Serialize) {
    options.unpack(&options.to_vec(fits).unwrap()).unwrap();
    let reading = options.unpack(&unrestricted().to_vec(over).unwrap()).unwrap_err();
    assert!(reading.position().is_some());
    for error in [options.to_vec(over).unwrap_err(), reading] {
        assert_eq!(error.kind(), ErrorKind::Limit(limit));
        assert_eq!(error.code(), (limit == Limit::Depth).then_some("ERR_CORRUPT"));
    }
}

#[test]
fn each_profile_has_its_depth_and_size() {
    let deep = |depth: usize| grain_with(json!({"object": Nested(depth - 1)}));
    let sized = |size: usize| {
        let padded = |len| grain_with(json!({"object": "a".repeat(len)}));
        let overhead = unrestricted().to_vec(&padded(size)).unwrap().len() - size;
        padded(size - overhead)
    };
    for (profile, depth, size) in
        [(Profile::Lightweight, 8, 512), (Profile::Standard, 16, 32_768), (Profile::default(), 32, 1_048_576)]
    {
        let options = Options::new().profile(profile);
        assert_boundary(&options, Limit::Depth, &deep(depth), &deep(depth + 1));
        assert_boundary(&options, Limit::DecodedBytes, &sized(size), &sized(size + 1));
    }
}

#[test]
fn the_lightweight_profile_has_seven_fields() {
    let lightweight = Options::new().profile(Profile::Lightweight);
    let belief = grain_with(json!({
        "type": "belief", "subject": "s", "relation": "r", "object": {"x": 1}, "confidence": 1, "namespace": "n", "x": null,
    }));
    lightweight.unpack(&lightweight.to_vec(&belief).unwrap()).unwrap();
    for more in [json!({"importance": 1}), json!({"x": 1})].map(grain_with) {
        assert_eq!(code(lightweight.to_vec(&more)), "ERR_SCHEMA");
        assert_eq!(code(lightweight.unpack(&Options::new().to_vec(&more).unwrap())), "ERR_SCHEMA");
    }
}

#[test]
fn limits_hold_beside_the_profile() {
    let limited = |limit, most| Options::new().limits(Limits::new().with(limit, most));
    assert_boundary(&limited(Limit::Depth, 3), Limit::Depth, &holding(Nested(2)), &holding(Nested(3)));
    assert_boundary(&limited(Limit::DecodedBytes, 29), Limit::DecodedBytes, &holding(1), &holding(200));
    let (strings, limit) = (limited(Limit::StringBytes, 10), Limit::StringBytes);
    assert_boundary(&strings, limit, &holding("0123456789"), &holding("0123456789a"));
    assert_boundary(&strings, limit, &holding(json!({"0123456789": 1})), &holding(json!({"0123456789a": 1})));
    let bytes = |len| holding(serde_bytes::ByteBuf::from(vec![0; len]));
    assert_boundary(&strings, limit, &bytes(10), &bytes(11));
}

#[test]
fn the_deepest_grain_fits_a_small_stack_and_deeper_ones_are_refused() {
    let run = || {
        let blob = unrestricted().to_vec(&holding(Nested(999))).unwrap();
        assert_eq!(unrestricted().to_vec(&unrestricted().unpack(&blob).unwrap()).unwrap(), blob);
        let maps = blob_with(MessagePack, &[b"\x81\xa1k".repeat(999), vec![1]].concat());
        assert_eq!(unrestricted().to_vec(&unrestricted().unpack(&maps).unwrap()).unwrap(), maps);

        let too_deep = ErrorKind::Limit(Limit::Depth);
        assert_eq!(unrestricted().to_vec(&holding(Nested(100_000))).unwrap_err().kind(), too_deep);
        for (encoding, level) in [(MessagePack, &b"\x91"[..]), (MessagePack, b"\x81\xa1k"), (Cbor, b"\x81")] {
            let bomb = blob_with(encoding, &level.repeat(100_000));
            assert_eq!(unrestricted().unpack(&bomb).unwrap_err().kind(), too_deep);
            assert_eq!(code(read(&bomb)), "ERR_CORRUPT");
        }
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(run).unwrap().join().unwrap();
}

#[test]
fn a_huge_length_is_not_believed() {
    let msgpack = [0xc6, 0xdb, 0xdd, 0xdf].map(|marker| blob_with(MessagePack, &[marker, 0xff, 0xff, 0xff, 0xff]));
    let cbor = [0x5b, 0x7b, 0x9b, 0xbb].map(|marker| blob_with(Cbor, &[marker, 0x10, 0, 0, 0, 0, 0, 0, 0]));
    for blob in msgpack.iter().chain(&cbor) {
        assert_eq!(read(blob).unwrap_err().kind(), ErrorKind::Truncated);
    }
}

#[test]
fn a_million_keys_are_sorted_and_read() {
    struct Descending;

    impl Serialize for Descending {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_map((1_000_000..2_000_000).rev().map(|key| (key, true)))
        }
    }
    let blob = unrestricted().to_vec(&holding(Descending)).unwrap();
    let unpacked = unrestricted().unpack(&blob).unwrap();
    assert_eq!(unpacked.get("x").and_then(Value::as_object).map(Object::len), Some(1_000_000));
    assert_eq!(read(&blob).unwrap_err().kind(), ErrorKind::Limit(Limit::DecodedBytes));
}

#[test]
fn a_long_run_of_combining_marks_is_put_in_order() {
    let given = format!("x{}", "\u{301}\u{323}".repeat(100_000));
    let ordered = format!("x{}{}", "\u{323}".repeat(100_000), "\u{301}".repeat(100_000));
    for encoding in ENCODINGS {
        let blob = Options::new().encoding(encoding).to_vec(&holding(&given)).unwrap();
        assert!(read(&blob).unwrap()["x"] == ordered);
    }
}
