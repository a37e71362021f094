//! The NOMAD format.
#![cfg(feature = "nomad")]

mod data_model;
mod limits;
mod properties;
mod reading;
mod tables;
mod tree;
mod vectors;
mod writing;

use omtsf::formats::nomad::Options;
use omtsf::{Error, Value};

/// A document as the writer lays it out.
fn document(fields: &str, data: &[u8]) -> Vec<u8> {
    [format!("@nomad:1\n@refs{{{fields}}}\n").as_bytes(), data].concat()
}

fn json(text: &str) -> Value {
    omtsf::json::from_slice(text.as_bytes()).unwrap()
}

fn unpack(bytes: &[u8]) -> Result<Value, Error> {
    Options::new().unpack(bytes)
}

/// Unlike `==`, tells `1` from `1.0` and minds the order of keys.
#[track_caller]
fn assert_identical(left: &Value, right: &Value) {
    assert_eq!(format!("{left:?}"), format!("{right:?}"));
}

#[track_caller]
fn assert_bytes(left: &[u8], right: &[u8]) {
    assert_eq!(left.escape_ascii().to_string(), right.escape_ascii().to_string());
}
