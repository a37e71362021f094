//! Compact Binary.
#![cfg(feature = "compact_binary")]

mod limits;
mod packages;
mod properties;
mod serde_model;
mod types;
mod validation;
mod vectors;
mod view;

use std::fmt::Debug;

use omtsf::formats::compact_binary::{Mode, from_slice, to_vec, validate};
use serde::Serialize;
use serde::de::DeserializeOwned;

const FIELD_MODES: [Mode; 3] = [Mode::Names, Mode::Format, Mode::Padding];

/// Bytes from hex digits, which spaces may group.
fn bytes(digits: &str) -> Vec<u8> {
    hex::decode(digits.replace(' ', "")).unwrap()
}

/// Asserts that `value` is written as exactly these canonical bytes, and is read back from them.
#[track_caller]
fn assert_bytes<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T, digits: &str) {
    let written = to_vec(&value).unwrap();
    assert_eq!(hex::encode(&written), digits.replace(' ', ""));
    assert_eq!(from_slice::<T>(&written).unwrap(), value);
    validate(&written, &FIELD_MODES).unwrap();
}
