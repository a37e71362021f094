//! An application's own structs, read from files in every encoding.

use std::fmt::Debug;

use omtsf::{ErrorKind, Limit, Limits, OmtsFile, ReadOptions, Value, WriteOptions, cbor, json};
use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};

use crate::{sample, value};

fn encodings() -> [WriteOptions; 6] {
    let (json, cbor) = (WriteOptions::json, WriteOptions::cbor);
    [json(), json().pretty(), cbor(), cbor().deterministic(), json().compressed(), cbor().compressed()]
}

/// A file with one consignment of this quantity.
fn consignment(quantity: &str) -> OmtsFile {
    let mut file = sample();
    file.nodes = vec![json::from_str(&format!(r#"{{"id":"c","type":"consignment","quantity":{quantity}}}"#)).unwrap()];
    file
}

#[derive(Deserialize, Debug, PartialEq)]
struct Nodes<T> {
    nodes: Vec<T>,
}

#[derive(Deserialize, Debug, PartialEq)]
#[serde(tag = "type", rename_all = "snake_case")]
enum Tagged {
    Consignment { quantity: u64 },
}

#[derive(Deserialize, Debug, PartialEq)]
struct Quantity<T> {
    quantity: T,
}

#[derive(Deserialize, Debug, PartialEq)]
struct Flat<T> {
    #[serde(flatten)]
    inner: T,
}

#[derive(Serialize, Deserialize, Debug, PartialEq)]
#[serde(untagged)]
enum Amount {
    Count(i32),
    Weight(f64),
}

#[track_caller]
fn assert_read_from_every_encoding<T: DeserializeOwned + Debug + PartialEq>(quantity: &str, node: T) {
    let (file, expected) = (consignment(quantity), Nodes { nodes: vec![node] });
    for options in encodings() {
        let bytes = omtsf::to_vec(&file, &options).unwrap();
        assert_eq!(ReadOptions::new().deserialize::<Nodes<T>>(&bytes[..]).unwrap(), expected, "{options:?}");
    }
    let bytes = omtsf::to_vec(&file, &WriteOptions::cbor().deterministic()).unwrap();
    assert_eq!(cbor::from_reader::<_, Nodes<T>>(&bytes[..]).unwrap(), expected);
    assert_eq!(Nodes::deserialize(&mut cbor::Deserializer::from_slice(&bytes)).ok(), Some(expected));
}

#[test]
fn a_type_that_reads_the_json_of_a_file_reads_its_cbor() {
    assert_read_from_every_encoding("100", Tagged::Consignment { quantity: 100 });
    assert_read_from_every_encoding("0", Quantity { quantity: 0_u8 });
    assert_read_from_every_encoding("100", Flat { inner: Some(Quantity { quantity: 100_u16 }) });
    assert_read_from_every_encoding("100", Flat { inner: Quantity { quantity: 100.0 } });
    assert_read_from_every_encoding("-100", Quantity { quantity: Amount::Count(-100) });
    assert_read_from_every_encoding("100.5", Quantity { quantity: Amount::Weight(100.5) });
}

#[test]
fn an_integer_in_an_enum_takes_a_whole_float_and_no_other() {
    let expected = Tagged::Consignment { quantity: 100 };
    assert_eq!(cbor::from_slice::<Tagged>(&cbor::to_vec(&consignment("100").nodes[0]).unwrap()).unwrap(), expected);
    assert_eq!(json::from_str::<Tagged>(r#"{"type":"consignment","quantity":1e2}"#).unwrap(), expected);
    for quantity in ["100.5", "-1.0", "9007199254740993.0"] {
        let error = cbor::from_slice::<Nodes<Tagged>>(&cbor::to_vec(&consignment(quantity)).unwrap()).unwrap_err();
        assert_eq!((error.kind(), error.path().to_string()), (ErrorKind::Data, "nodes[0]".into()));
    }
}

#[test]
fn a_float_stays_one_where_the_type_can_tell() {
    for options in encodings() {
        let (amounts, mut bytes) = (vec![Amount::Count(2), Amount::Weight(2.0)], Vec::new());
        options.serialize(&mut bytes, &amounts).unwrap();
        assert_eq!(ReadOptions::new().deserialize::<Vec<Amount>>(&bytes[..]).unwrap(), amounts);
    }
    let read: Nodes<Quantity<Value>> = cbor::from_slice(&cbor::to_vec(&consignment("100")).unwrap()).unwrap();
    assert_eq!(read.nodes[0].quantity.to_string(), "100.0");
    let read: Nodes<Flat<Quantity<f64>>> = cbor::from_slice(&cbor::to_vec(&consignment("-0.0")).unwrap()).unwrap();
    assert!(read.nodes[0].inner.quantity.is_sign_negative());
}

#[test]
fn skipping_builds_no_values() {
    #[derive(Deserialize)]
    struct Dated {
        snapshot_date: omtsf::Date,
    }
    let mut file = sample();
    file.nodes = file.nodes.iter().cycle().take(5000).cloned().collect();
    for options in &encodings()[..4] {
        let bytes = omtsf::to_vec(&file, options).unwrap();
        let allocations = allocation_counter::measure(|| {
            let read: Dated = ReadOptions::new().deserialize(&bytes[..]).unwrap();
            assert_eq!(read.snapshot_date, file.header.snapshot_date);
        });
        assert!(allocations.count_total < 40, "{allocations:?}");
    }
}

#[test]
fn the_options_and_their_limits_apply() {
    let fault = |options: ReadOptions, bytes: &[u8]| options.deserialize::<IgnoredAny>(bytes).unwrap_err().kind();
    for options in encodings() {
        let bytes = omtsf::to_vec(&sample(), &options).unwrap();
        for (limit, most) in [(Limit::Depth, 2), (Limit::StringBytes, 20), (Limit::DecodedBytes, 1000)] {
            assert_eq!(
                fault(ReadOptions::new().limits(Limits::new().with(limit, most)), &bytes),
                ErrorKind::Limit(limit)
            );
        }
        let cut = fault(ReadOptions::new(), &bytes[..bytes.len() - 3]);
        assert!(matches!(cut, ErrorKind::Truncated | ErrorKind::Compression), "{cut:?}");
    }
    for other in [&b""[..], b"\x1f\x8b\x08", b"<html>", b"\xef\xbb\xbf[1]"] {
        assert_eq!(fault(ReadOptions::new(), other), ErrorKind::Detection);
    }
    assert_eq!(ReadOptions::new().lenient().deserialize::<Value>(&b"\xef\xbb\xbf[1]"[..]).unwrap(), value("[1]"));
    assert_eq!(ReadOptions::new().deserialize::<Value>(&b"\x81\x01"[..]).unwrap(), value("[1]"));
}

#[test]
fn the_wrong_function_names_the_encoding_and_the_right_function() {
    let [text, _, binary, _, compressed, _] = encodings().map(|options| omtsf::to_vec(&sample(), &options).unwrap());
    for (read, words) in [
        (json::from_slice::<Value>(&binary), ["is CBOR", "cbor::from_slice"]),
        (json::from_slice(&binary[3..]), ["is CBOR", "cbor::from_slice"]),
        (cbor::from_slice(&text), ["is JSON", "json::from_slice"]),
        (json::from_reader(&compressed[..]), ["zstd", "omtsf::from_slice"]),
        (cbor::from_slice(&compressed), ["zstd", "ReadOptions::deserialize"]),
        (Value::deserialize(&mut json::Deserializer::from_slice(&binary)), ["is CBOR", "cbor::from_slice"]),
    ] {
        let error = read.unwrap_err();
        assert!(words.iter().all(|word| error.message().contains(word)), "{error}");
    }
}
