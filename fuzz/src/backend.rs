//! The public `Serializer`s and `Deserializer`s agree with the functions, with the file reader and with each other.

use std::collections::BTreeMap;

use omtsf::{ErrorKind, OmtsFile, Value, canonical, cbor, json};
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use serde_transcode::transcode;

use crate::{on_threads, shown};

/// An application's view of a file, with the shapes that serde buffers.
#[derive(Deserialize, Debug, PartialEq)]
struct Overview {
    nodes: Vec<Node>,
    #[serde(default)]
    edges: Vec<BTreeMap<String, IgnoredAny>>,
}

#[derive(Deserialize, Debug, PartialEq)]
#[serde(tag = "type", rename_all = "snake_case")]
enum Node {
    Consignment {
        quantity: Option<i32>,
    },
    #[serde(other)]
    Other,
}

macro_rules! check_format {
    ($format:ident, $bytes:expr) => {{
        let input = || $format::Deserializer::from_slice($bytes);
        let by_function = $format::from_slice::<Value>($bytes);
        let mut deserializer = input();
        let by_type = Value::deserialize(&mut deserializer).and_then(|value| deserializer.end().map(|()| value));
        let by_function = shown(by_function);
        assert_eq!(shown(by_type), by_function);
        // A type that skips, or does not notice a key twice, meets the same first fault.
        assert_eq!(shown($format::from_slice::<IgnoredAny>($bytes)).err().as_ref(), by_function.as_ref().err());
        let overview = shown($format::from_slice::<Overview>($bytes));
        match by_function {
            Err(fault) => assert_eq!(overview, Err(fault)),
            Ok(value) => {
                let [mut text, mut binary, mut sorted, mut hashed] = [const { Vec::new() }; 4];
                transcode(&mut input(), &mut json::Serializer::new(&mut text)).unwrap();
                transcode(&mut input(), &mut cbor::Serializer::new(&mut binary)).unwrap();
                transcode(&mut input(), &mut cbor::Serializer::deterministic(&mut sorted)).unwrap();
                transcode(&mut input(), &mut canonical::Serializer::new(&mut hashed)).unwrap();
                assert_eq!(text, json::to_vec(&value).unwrap());
                assert_eq!(binary, cbor::to_vec(&value).unwrap());
                assert_eq!(sorted, cbor::to_vec_deterministic(&value).unwrap());
                assert_eq!(hashed, canonical::to_vec(&value).unwrap());
                assert_eq!(json::from_slice::<Overview>(&text).ok(), cbor::from_slice(&binary).ok());
                assert_eq!(canonical::to_vec(&reread_pretty(&value)).unwrap(), hashed);
            }
        }
    }};
}

pub fn check(bytes: &[u8]) {
    check_format!(json, bytes);
    check_format!(cbor, bytes);

    // The engine reads by another way, and finds a key twice exactly.
    let options = on_threads(1).limits(omtsf::Limits::new().with(omtsf::Limit::DecodedBytes, 1 << 16));
    match options.content_hash(bytes) {
        Ok(_) => drop(options.deserialize::<IgnoredAny>(bytes).unwrap()),
        Err(error) if error.kind() == ErrorKind::Detection => {}
        Err(_) => assert!(options.deserialize::<BTreeMap<String, IgnoredAny>>(bytes).is_err()),
    }
    if let Ok(file) = options.from_slice(bytes) {
        assert_eq!(options.deserialize::<OmtsFile>(bytes).unwrap(), file);
        let mut written = Vec::new();
        file.serialize(&mut cbor::Serializer::new(&mut written)).unwrap();
        assert_eq!(OmtsFile::deserialize(&mut cbor::Deserializer::from_slice(&written)).unwrap(), file);
    }
}

fn reread_pretty(value: &Value) -> Value {
    json::from_str(&canonical::to_string_pretty(value).unwrap()).unwrap()
}
