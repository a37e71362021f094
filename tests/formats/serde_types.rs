//! The public `Serializer` and `Deserializer`, alone and under the crates that wrap or drive them.

use std::collections::BTreeMap;
use std::fmt;
use std::io::BufWriter;

use omtsf::{ErrorKind, Limit, Limits};
use serde::de::{DeserializeSeed, IgnoredAny, MapAccess, Visitor};
use serde::{Deserialize, Serialize, Serializer};
use serde_json::{Value, json};

use crate::{Carrier, carrying};

/// Appends the items of the field `x` to a vector that it was given.
struct AppendTo<'a>(&'a mut Vec<u16>);

impl<'de> DeserializeSeed<'de> for AppendTo<'_> {
    type Value = ();

    fn deserialize<D: serde::Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_map(self)
    }
}

impl<'de> Visitor<'de> for AppendTo<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        while let Some(key) = entries.next_key::<&str>()? {
            if key == "x" {
                self.0.extend(entries.next_value::<Vec<u16>>()?);
            } else {
                entries.next_value::<IgnoredAny>()?;
            }
        }
        Ok(())
    }
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Lot {
    bags: u8,
}

#[derive(Serialize)]
enum Outermost {
    Unit,
    Newtype([u128; 1]),
    Tuple(u8, u128),
    Struct { kg: u128 },
}

fn message(outcome: omtsf::Result<Vec<u8>>) -> Result<Vec<u8>, String> {
    outcome.map_err(|error| format!("{:?}: {error}", error.kind()))
}

for_formats!(compact_binary = "compact_binary", grain = "grain", nomad = "nomad", objser = "objser" => {
    fn assert_written_as_by_to_vec(options: &format::Options, value: impl Serialize) {
        let mut written = Vec::new();
        let outcome = value.serialize(&mut options.serializer(&mut written));
        assert_eq!(outcome.is_err(), written.is_empty());
        assert_eq!(message(outcome.map(|()| written)), message(options.to_vec(&value)));
    }

    #[test]
    fn a_serializer_gives_the_bytes_and_errors_of_the_function() {
        for options in [format::Options::new(), format::Options::new().limits(Limits::new().with(Limit::Depth, 1))] {
            macro_rules! each {
                ($($value:expr),*) => { $(assert_written_as_by_to_vec(&options, $value);)* };
            }
            each!(true, -1_i8, 70_000_u32, i128::MIN, 1.5_f32, 'é', "cocoa", serde_bytes::Bytes::new(b"a,"), ());
            each!(None::<u8>, Some(1), Some(()), (1, "a"), vec![[1]], BTreeMap::from([(1, 2)]), Outermost::Unit);
            each!(std::net::Ipv4Addr::LOCALHOST, std::num::Wrapping(3));
            for kg in [1, u128::MAX] {
                each!(carrying(kg), carrying([kg]), Outermost::Newtype([kg]), Outermost::Tuple(1, kg), Outermost::Struct { kg });
            }
        }
    }

    #[test]
    fn a_serializer_writes_one_document_and_forgets_a_refused_one() {
        let mut serializer = format::Serializer::new(Vec::new());
        assert_eq!(carrying([1, u128::MAX]).serialize(&mut serializer).unwrap_err().path().to_string(), "x[1]");
        carrying(1).serialize(&mut serializer).unwrap();
        assert!(carrying(2).serialize(&mut serializer).unwrap_err().message().contains("written already"));
        assert_eq!(serializer.into_inner(), format::to_vec(&carrying(1)).unwrap());

        let mut sink = [0; 4];
        let error = carrying(1).serialize(&mut format::Serializer::new(BufWriter::new(&mut sink[..]))).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Io);
    }

    #[test]
    fn a_deserializer_gives_the_errors_of_the_function() {
        let bytes = format::to_vec(&carrying([[1], [300]])).unwrap();
        let limited = |limit| format::Options::new().limits(Limits::new().with(limit, 2));
        for options in [format::Options::new(), limited(Limit::Depth), limited(Limit::StringBytes), limited(Limit::DecodedBytes)] {
            for input in (0..=bytes.len()).map(|len| &bytes[..len]) {
                let error = Carrier::<Vec<[u8; 1]>>::deserialize(&mut options.deserializer(input)).unwrap_err();
                let expected = options.from_slice::<Carrier<Vec<[u8; 1]>>>(input).unwrap_err();
                assert_eq!((error.kind(), error.position()), (expected.kind(), expected.position()));
                assert_eq!(error.to_string(), expected.to_string());
            }
        }
    }

    #[test]
    fn a_deserializer_reads_one_value_and_nothing_may_follow() {
        let bytes = format::to_vec(&carrying(1)).unwrap();
        let mut deserializer = format::Deserializer::from_slice(&bytes);
        assert!(deserializer.end().unwrap_err().message().contains("not been read"));
        assert_eq!(Carrier::deserialize(&mut deserializer).unwrap(), carrying(1));
        deserializer.end().unwrap();
        assert!(IgnoredAny::deserialize(&mut deserializer).unwrap_err().message().contains("read already"));

        let twice = bytes.repeat(2);
        let mut deserializer = format::Deserializer::from_slice(&twice);
        let error = IgnoredAny::deserialize(&mut deserializer).and_then(|_| deserializer.end()).unwrap_err();
        assert_eq!(error.to_string(), format::from_slice::<IgnoredAny>(&twice).unwrap_err().to_string());
    }

    #[test]
    fn a_seed_keeps_its_state() {
        let mut all = Vec::new();
        for items in [[1, 2], [300, 4]] {
            let bytes = format::to_vec(&carrying(items)).unwrap();
            AppendTo(&mut all).deserialize(&mut format::Deserializer::from_slice(&bytes)).unwrap();
        }
        assert_eq!(all, [1, 2, 300, 4]);
    }

    /// serde_json announces no lengths.
    #[test]
    fn json_is_transcoded_in_and_out() {
        let many: Value = (0..300).map(|key| (format!("k\"{key}"), json!([key, -1.5]))).collect();
        let value = json!({"type": "reasoning", "created_at": 0, "x": [[], {}, null, "é\n", vec![7; 70_000], many]});
        let (text, mut serializer) = (value.to_string(), format::Serializer::new(Vec::new()));
        serde_transcode::transcode(&mut serde_json::Deserializer::from_str(&text), &mut serializer).unwrap();
        let bytes = serializer.into_inner();
        assert_eq!(bytes, format::to_vec(&value).unwrap());

        let (mut deserializer, mut again) = (format::Deserializer::from_slice(&bytes), format::Serializer::new(Vec::new()));
        serde_transcode::transcode(&mut deserializer, &mut again).unwrap();
        assert_eq!(again.into_inner(), bytes);
        let read = serde_transcode::transcode(&mut format::Deserializer::from_slice(&bytes), serde_json::value::Serializer);
        assert_eq!(read.unwrap(), value);
    }

    #[test]
    fn transcoding_refuses_a_key_that_comes_twice() {
        let mut text = serde_json::Deserializer::from_str(r#"{"type":"reasoning","created_at":0,"x":1,"x":2}"#);
        let error = serde_transcode::transcode(&mut text, &mut format::Serializer::new(Vec::new())).unwrap_err();
        assert!(error.message().contains(r#"duplicate key "x""#), "{error}");
    }

    #[test]
    fn the_outermost_map_needs_no_length() {
        let value = json!({"type": "reasoning", "created_at": 0});
        let mut serializer = format::Serializer::new(Vec::new());
        serializer.collect_map(value.as_object().unwrap().iter().filter(|_| true)).unwrap();
        assert_eq!(serializer.into_inner(), format::to_vec(&value).unwrap());
    }

    #[test]
    fn serde_ignored_lists_unknown_fields() {
        let bytes = format::to_vec(&carrying(json!([{"bags": 1}, {"bags": 2, "grade": {"a": [1]}}]))).unwrap();
        let (mut deserializer, mut ignored) = (format::Deserializer::from_slice(&bytes), Vec::new());
        let read: Carrier<Vec<Lot>> =
            serde_ignored::deserialize(&mut deserializer, |path| ignored.push(path.to_string())).unwrap();
        deserializer.end().unwrap();
        assert_eq!((read.x, ignored), (vec![Lot { bags: 1 }, Lot { bags: 2 }], vec!["x.1.grade".to_owned()]));
    }

    #[test]
    fn serde_path_to_error_finds_the_same_path() {
        let bytes = format::to_vec(&carrying(json!([{"bags": 1}, {"bags": 300}]))).unwrap();
        let mut deserializer = format::Deserializer::from_slice(&bytes);
        let error = serde_path_to_error::deserialize::<_, Carrier<Vec<Lot>>>(&mut deserializer).unwrap_err();
        assert_eq!([error.path().to_string(), error.inner().path().to_string()], ["x[1].bags"; 2]);
        assert!(error.inner().position().is_some());

        let mut serializer = format::Serializer::new(Vec::new());
        let error = serde_path_to_error::serialize(&carrying([1, u128::MAX]), &mut serializer).unwrap_err();
        assert_eq!([error.path().to_string(), error.inner().path().to_string()], ["x[1]"; 2]);
    }
});

/// The model asks the crate's own deserializers for keys in a faster way, which a wrapper must not trip over.
#[cfg(any(feature = "compact_binary", feature = "nomad", feature = "objser"))]
mod model {
    use omtsf::OmtsFile;

    const COCOA: &[u8] = include_bytes!("../../examples/cocoa.omts");

    for_formats!(compact_binary = "compact_binary", nomad = "nomad", objser = "objser" => {
        #[test]
        fn a_file_is_read_through_wrappers() {
            let file = omtsf::from_slice(COCOA).unwrap();
            let bytes = format::to_vec(&file).unwrap();
            let read: OmtsFile = serde_ignored::deserialize(&mut format::Deserializer::from_slice(&bytes), |_| {}).unwrap();
            assert_eq!(read, file);

            let mut broken: serde_json::Value = serde_json::from_slice(COCOA).unwrap();
            broken["nodes"][1]["id"] = 7.into();
            let bytes = format::to_vec(&broken).unwrap();
            let error = serde_path_to_error::deserialize::<_, OmtsFile>(&mut format::Deserializer::from_slice(&bytes));
            assert_eq!(error.unwrap_err().path().to_string(), "nodes[1].id");
        }
    });
}
