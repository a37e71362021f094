//! The ObjSer format.
#![cfg(feature = "objser")]

mod graphs;
mod hostile;
mod properties;
mod references;
mod trees;
mod vectors;

use omtsf::formats::objser::{self, Options};
use omtsf::{Error, Value};

/// Hex digits, which may be spaced.
fn bytes(digits: &str) -> Vec<u8> {
    hex::decode(digits.replace(' ', "")).unwrap()
}

/// JSON text keeps key order and number kinds, which `Value`'s own equality ignores.
fn json(value: &Value) -> String {
    serde_json::to_string(value).unwrap()
}

fn unpacked(digits: &str) -> String {
    json(&Options::new().unpack(&bytes(digits)).unwrap())
}

fn refusal(digits: &str) -> Error {
    objser::from_slice::<Value>(&bytes(digits)).unwrap_err()
}
