//! omtsf
#![forbid(unsafe_code)]

mod bridge;
mod error;
pub mod formats;
mod limits;
mod value;

/// JSON.
pub mod json {
    /// Reads JSON.
    pub fn from_slice<'de, T: serde::Deserialize<'de>>(bytes: &'de [u8]) -> crate::Result<T> {
        serde_json::from_slice(bytes).map_err(crate::Error::syntax)
    }
}

pub use crate::error::{Error, ErrorKind, FieldPath, Position, Result, Segment};
pub use crate::limits::{Limit, Limits};
pub use crate::value::{Date, Extra, Field, Integer, Number, Object, Text, Value, object};
