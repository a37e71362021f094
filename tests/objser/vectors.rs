//! The shared test vectors.

use std::collections::BTreeMap;

use omtsf::Value;
use omtsf::formats::objser::{self, Graph, Options};
use serde_bytes::ByteBuf;

use crate::{bytes, json};

#[derive(serde::Deserialize)]
struct Vector {
    name: String,
    value: Value,
    hex: String,
    direction: String,
}

#[test]
#[ignore = "needs ../shared"]
fn every_vector_holds() {
    let text = std::fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/formats/objser/vectors.json")).unwrap();
    let vectors: Vec<Vector> = serde_json::from_slice(&text).unwrap();
    assert!(vectors.len() > 70);
    for Vector { name, value, hex, direction } in vectors {
        let encoded = bytes(&hex);
        let graph = Graph::from_slice(&encoded);
        if direction == "reject" {
            assert!(objser::from_slice::<Value>(&encoded).unwrap_err().position().is_some(), "{name}");
            assert!(Options::new().unpack(&encoded).is_err(), "{name}");
            assert_eq!(graph.is_ok(), name == "cycle_into_tree", "{name}");
            continue;
        }
        let rewritten = graph.unwrap().to_vec().unwrap();
        if value.get("$describe").is_some() {
            check_described(&name, &encoded);
        } else {
            assert_eq!(json(&objser::from_slice(&encoded).unwrap()), json(&value), "{name}");
            assert_eq!(json(&Options::new().unpack(&encoded).unwrap()), json(&value), "{name}");
            assert_eq!(json(&objser::from_slice(&rewritten).unwrap()), json(&value), "{name}");
            assert!(direction != "both" || objser::to_vec(&value).unwrap() == encoded, "{name}");
        }
        assert!(direction != "both" || rewritten == encoded, "{name}");
    }
}

fn check_described(name: &str, encoded: &[u8]) {
    if name == "map_int_keys" {
        let map = BTreeMap::from([(1, "a"), (2, "b")]);
        assert_eq!(objser::to_vec(&map).unwrap(), encoded);
        return assert_eq!(objser::from_slice::<BTreeMap<i32, &str>>(encoded).unwrap(), map);
    }
    let len: u8 = name.strip_prefix("data_").unwrap().replace("empty", "0").parse().unwrap();
    let data = ByteBuf::from((0..len).collect::<Vec<_>>());
    assert_eq!(objser::to_vec(&data).unwrap(), encoded, "{name}");
    assert_eq!(objser::from_slice::<ByteBuf>(encoded).unwrap(), data, "{name}");
}
