//! The calls, limits and errors that are the same in every format.

use std::collections::BTreeMap;
use std::io::BufWriter;

use omtsf::{ErrorKind, Limit, Limits, Value};
use serde::de::IgnoredAny;
use serde::ser::{SerializeMap, SerializeSeq};
use serde::{Serialize, Serializer};
use serde_bytes::Bytes;

use crate::{Carrier, carrying};

/// A `Serialize` implementation that breaks serde's rules.
#[derive(Clone, Copy, Debug)]
enum Careless {
    SwallowsItemError,
    SwallowsEntryError,
    GivesKeyTwice,
    EndsAfterKey,
    GivesValueFirst,
}

impl Serialize for Careless {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let refused = [1, 2, u128::MAX];
        if let Self::SwallowsItemError = self {
            let mut items = serializer.serialize_seq(None)?;
            items.serialize_element(&refused).ok();
            return items.end();
        }
        let mut map = serializer.serialize_map(None)?;
        match self {
            Self::SwallowsEntryError => map.serialize_entry("a", &refused).or_else(|_| map.serialize_entry("b", &1)),
            Self::GivesKeyTwice => map.serialize_key("a").and_then(|()| map.serialize_entry("b", &1)),
            Self::EndsAfterKey => map.serialize_key("a"),
            _ => map.serialize_value(&1),
        }?;
        map.end()
    }
}

struct SameNumberTwice;

impl Serialize for SameNumberTwice {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map([(7, "a"), (8, "b"), (7, "c")])
    }
}

for_formats!(compact_binary = "compact_binary", grain = "grain", nomad = "nomad", objser = "objser" => {
    fn limited(limit: Limit, most: usize) -> format::Options {
        format::Options::new().limits(Limits::new().with(limit, most as u64))
    }

    #[test]
    fn a_writer_gets_the_same_bytes_or_none() {
        let mut written = Vec::new();
        format::to_writer(&mut written, &carrying([1, u128::MAX])).unwrap_err();
        format::to_writer(&mut written, &carrying("cocoa")).unwrap();
        assert_eq!(written, format::Options::default().to_vec(&carrying("cocoa")).unwrap());
    }

    #[test]
    fn a_buffer_does_not_hide_a_full_sink() {
        let mut sink = [0; 4];
        let error = format::to_writer(BufWriter::new(&mut sink[..]), &carrying(1)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Io);
    }

    #[test]
    fn each_limit_is_exact_and_its_error_has_an_offset() {
        let bytes = format::to_vec(&carrying([["a".repeat(20)]])).unwrap();
        for (limit, needed) in [(Limit::Depth, 3), (Limit::StringBytes, 20), (Limit::DecodedBytes, bytes.len())] {
            limited(limit, needed).unpack(&bytes).unwrap();
            let short = limited(limit, needed - 1);
            for error in [short.unpack(&bytes).unwrap_err(), short.from_slice::<IgnoredAny>(&bytes).unwrap_err()] {
                assert_eq!(error.kind(), ErrorKind::Limit(limit));
                assert!(error.position().is_some(), "{error}");
            }
        }
    }

    #[test]
    fn writing_counts_a_variant_as_a_level_and_leaves_it_again() {
        #[derive(Clone, Copy, Serialize)]
        enum Content {
            Newtype([u8; 1]),
            Tuple(u8, u8),
            Struct { a: u8 },
        }
        for content in [Content::Newtype([1]), Content::Tuple(1, 2), Content::Struct { a: 1 }] {
            let value = carrying([content; 3]);
            let (enough, short) = (limited(Limit::Depth, 4), limited(Limit::Depth, 3));
            enough.unpack(&enough.to_vec(&value).unwrap()).unwrap();
            assert_eq!(short.to_vec(&value).unwrap_err().kind(), ErrorKind::Limit(Limit::Depth));
        }
    }

    #[test]
    fn every_cut_is_truncation_with_an_offset() {
        let bytes = format::to_vec(&carrying((1.1, "a".repeat(20), [-300, 70_000], Bytes::new(b"ab")))).unwrap();
        for len in 0..bytes.len() {
            let error = format::from_slice::<IgnoredAny>(&bytes[..len]).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Truncated, "{len}: {error}");
            assert!(error.position().unwrap().offset() <= len as u64, "{len}: {error}");
        }
    }

    #[test]
    fn trailing_bytes_are_refused() {
        let bytes = format::to_vec(&carrying(1)).unwrap();
        let error = format::Options::new().unpack(&bytes.repeat(2)).unwrap_err();
        assert!(error.position().is_some(), "{error}");
    }

    #[test]
    fn an_error_has_its_path_in_both_directions() {
        assert_eq!(format::to_vec(&carrying([1, u128::MAX])).unwrap_err().path().to_string(), "x[1]");
        let bytes = format::to_vec(&carrying([1, 300])).unwrap();
        let error = format::from_slice::<Carrier<Vec<u8>>>(&bytes).unwrap_err();
        assert_eq!((error.kind(), error.path().to_string()), (ErrorKind::Data, "x[1]".into()));
        assert!(error.position().is_some());
    }

    #[test]
    fn a_careless_implementation_gets_an_error_and_no_damaged_bytes() {
        use Careless::*;
        for careless in [SwallowsItemError, SwallowsEntryError, GivesKeyTwice, EndsAfterKey, GivesValueFirst] {
            assert_eq!(format::to_vec(&carrying(careless)).unwrap_err().kind(), ErrorKind::Data, "{careless:?}");
        }
    }

    #[test]
    fn a_key_that_comes_twice_is_refused_on_writing() {
        #[derive(Serialize)]
        struct Shadowed {
            grade: u8,
            #[serde(flatten)]
            rest: BTreeMap<String, BTreeMap<&'static str, u8>>,
        }
        for others in [0, 1, 20, 500] {
            let entry = |key: String| (key, BTreeMap::from([("grade", 1)]));
            let mut lot = Shadowed { grade: 1, rest: (0..others).map(|key| entry(format!("g{key}e"))).collect() };
            format::to_vec(&carrying([&lot, &lot])).unwrap();
            lot.rest.extend([entry("grade".into())]);
            let error = format::to_vec(&carrying([&lot])).unwrap_err();
            assert_eq!((error.kind(), error.message()), (ErrorKind::DuplicateKey, r#"duplicate key "grade""#));
            assert_eq!(error.path().to_string(), "x[0]");
        }
        assert_eq!(format::to_vec(&carrying(SameNumberTwice)).unwrap_err().kind(), ErrorKind::DuplicateKey);
    }

    #[test]
    fn elements_are_counted_and_measured_alike() {
        let file = serde_json::json!({
            "type": "reasoning", "created_at": 0, "nodes": [{"id": "a"}, {"id": "a".repeat(30)}], "edges": [1, 2, 3],
        });
        let bytes = format::to_vec(&file).unwrap();
        // The larger node is a map, a key of 2 bytes and a string of 30.
        for (limit, needed, path) in [(Limit::Nodes, 2, "nodes"), (Limit::Edges, 3, "edges"), (Limit::ElementBytes, 35, "nodes[1]")] {
            let check = |most| Limits::new().with(limit, most).check_elements(&mut format::Deserializer::from_slice(&bytes));
            check(needed).unwrap();
            let error = check(needed - 1).unwrap_err();
            assert_eq!((error.kind(), error.path().to_string()), (ErrorKind::Limit(limit), path.into()));
        }
    }

    #[test]
    fn unpack_shows_bytes_as_hex_and_keeps_floats_apart() {
        let bytes = format::to_vec(&carrying((Bytes::new(b"\xca\xfe"), 1, 1.0))).unwrap();
        let unpacked: Value = format::Options::new().unpack(&bytes).unwrap();
        assert_eq!(serde_json::to_string(unpacked.get("x").unwrap()).unwrap(), r#"["cafe",1,1.0]"#);
    }
});
