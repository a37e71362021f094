//! JSON, CBOR and canonical JSON as serde data formats, for an application's own types and for serde's wrappers.

mod deserializers;
#[cfg(feature = "zstd")]
mod own_types;
mod serializers;
mod text;
#[cfg(feature = "ciborium")]
mod with_ciborium;

use omtsf::{OmtsFile, Result, Value};

fn sample() -> OmtsFile {
    omtsf::from_path("examples/cocoa.omts").unwrap()
}

fn value(json: &str) -> Value {
    omtsf::json::from_str(json).unwrap()
}

/// The kind, position, path and message of an error.
fn shown<T>(result: Result<T>) -> Result<T, String> {
    result.map_err(|error| format!("{error:?}"))
}
