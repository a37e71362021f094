//! OMS memory grains.
#![cfg(feature = "grain")]

mod data_model;
mod lenient;
mod limits;
mod properties;
mod reading;
mod schema;
mod typed;
mod vectors;
mod writing;

use omtsf::formats::grain::{Encoding, Options};
use serde_json::{Value as Json, json};

const ENCODINGS: [Encoding; 2] = [Encoding::MessagePack, Encoding::Cbor];
const HEADER_LEN: usize = 9;

/// The smallest grain, with `fields` added or replaced.
fn grain_with(fields: Json) -> Json {
    let mut grain = json!({"type": "reasoning", "created_at": 0});
    grain.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
    grain
}

fn write(fields: Json) -> omtsf::Result<Vec<u8>> {
    Options::new().to_vec(&grain_with(fields))
}

fn read(blob: &[u8]) -> omtsf::Result<Json> {
    Options::new().from_slice(blob)
}

/// The payload under its stored keys, as rmpv or ciborium reads it.
fn stored(blob: &[u8]) -> Json {
    let mut payload = &blob[HEADER_LEN..];
    let value = match blob[1] & 0x20 {
        0 => from_msgpack(rmpv::decode::read_value(&mut payload).unwrap()),
        _ => ciborium::from_reader(&mut payload).unwrap(),
    };
    assert!(payload.is_empty());
    value
}

fn from_msgpack(value: rmpv::Value) -> Json {
    match value {
        rmpv::Value::Nil => Json::Null,
        rmpv::Value::Boolean(value) => value.into(),
        rmpv::Value::Integer(value) => value.as_u64().map_or_else(|| value.as_i64().into(), Json::from),
        rmpv::Value::F64(value) => value.into(),
        rmpv::Value::String(text) => text.into_str().into(),
        rmpv::Value::Array(items) => items.into_iter().map(from_msgpack).collect(),
        rmpv::Value::Map(entries) => {
            entries.into_iter().map(|(key, value)| (key.as_str().unwrap().to_owned(), from_msgpack(value))).collect()
        }
        other => panic!("unexpected {other}"),
    }
}

/// The smallest grain with the bytes `value` under the key `x`.
fn blob_with(encoding: Encoding, value: &[u8]) -> Vec<u8> {
    let start: &[u8] = match encoding {
        Encoding::Cbor => b"\x01\x20\x08\xa4\xd2\0\0\0\0\xa3\x61t\x69reasoning\x61x",
        _ => b"\x01\x00\x08\xa4\xd2\0\0\0\0\x83\xa2ca\x00\xa1t\xa9reasoning\xa1x",
    };
    [start, value, if encoding == Encoding::Cbor { b"\x62ca\x00" } else { b"" }].concat()
}

#[track_caller]
fn code<T: std::fmt::Debug>(result: omtsf::Result<T>) -> String {
    let error = result.unwrap_err();
    error.code().unwrap_or_else(|| panic!("no code: {error}")).to_owned()
}
