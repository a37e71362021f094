//! What applications do with the model: edit it, extend it, snapshot it and convert its values.

mod conversions;
mod editing;
mod extensions;
mod snapshots;

use omtsf::{OmtsFile, Value};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// A file with these top-level entries after the required ones.
fn file(rest: &str) -> OmtsFile {
    let salt = "0".repeat(64);
    read(&format!(r#"{{"omtsf_version":"0.1.0","snapshot_date":"2026-03-01","file_salt":"{salt}",{rest}}}"#))
}

fn read<T: DeserializeOwned>(json: &str) -> T {
    omtsf::json::from_slice(json.as_bytes()).unwrap()
}

#[track_caller]
fn assert_written(value: &impl Serialize, json: &str) {
    assert_eq!(Value::from_serialize(value).unwrap(), read::<Value>(json));
}
