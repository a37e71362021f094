//! Byte-exact cases from outside the project.

use omtsf::Value;
use omtsf::formats::nomad;

use crate::tree::Tree;
use crate::{assert_bytes, assert_identical, json, unpack};

/// The values that JSON cannot express.
fn described(name: &str) -> Tree {
    let text = |text: &str| Tree::Text(text.to_owned());
    match name {
        "bytes_plain" => Tree::field("b", Tree::Bytes(b"\x01\x02 \n".to_vec())),
        "bytes_with_delimiters" => Tree::field("b", Tree::Bytes(b",]}".to_vec())),
        "bytes_empty" => Tree::field("b", Tree::Bytes(vec![])),
        "integer_keys" => Tree::field("m", Tree::Map(vec![(Tree::Integer(1), text("a"))])),
        "example_11_2" => Tree::Map(vec![
            (text("id"), Tree::Integer(12345)),
            (text("name"), text("Alice Smith")),
            (text("active"), Tree::Bool(true)),
            (text("score"), Tree::F32(98.5_f32.to_bits())),
            (text("data"), Tree::Bytes(vec![1, 2, 3, 4])),
            (text("tags"), Tree::Array(["user", "admin", "verified"].map(text).to_vec())),
            (text("metadata"), Tree::Map(vec![(text("role"), text("manager")), (text("dept"), text("engineering"))])),
            (text("optional_note"), Tree::Null),
        ]),
        _ => panic!("no value is known for {name}"),
    }
}

#[test]
#[ignore = "needs ../shared"]
fn every_vector_holds() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/formats/nomad/vectors.json");
    let vectors = json(&std::fs::read_to_string(path).unwrap());
    let vectors = vectors.as_array().unwrap();
    assert!(!vectors.is_empty());
    for vector in vectors {
        let text = |key| vector.get(key).and_then(Value::as_str).unwrap();
        let (name, bytes, value) = (text("name"), hex::decode(text("hex")).unwrap(), vector.get("value").unwrap());
        println!("{name}");
        let written = if text("direction") == "reject" {
            assert!(unpack(&bytes).unwrap_err().position().is_some());
            assert!(nomad::from_slice::<serde::de::IgnoredAny>(&bytes).is_err());
            continue;
        } else if value.get("$describe").is_some() {
            assert_eq!(nomad::from_slice::<Tree>(&bytes).unwrap(), described(name));
            nomad::to_vec(&described(name))
        } else {
            assert_identical(&unpack(&bytes).unwrap(), value);
            assert_identical(&nomad::from_slice(&bytes).unwrap(), value);
            nomad::to_vec(value)
        };
        if text("direction") == "both" {
            assert_bytes(&written.unwrap(), &bytes);
        }
    }
}
