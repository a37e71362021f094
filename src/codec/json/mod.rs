//! JSON for any serde type, under the rules of `.omts` files.
//!
//! Integers are exact or refused, and a key that comes twice is an error. For whole files,
//! [`from_slice`](crate::from_slice) and [`to_vec`](crate::to_vec) are faster and take options.
//!
//! ```
//! let label: omtsf::Label = omtsf::json::from_slice(br#"{"key": "organic", "value": null}"#)?;
//! assert_eq!(omtsf::json::to_vec(&label)?, br#"{"key":"organic","value":null}"#);
//! # Ok::<(), omtsf::Error>(())
//! ```
//!
//! [`Serializer`] and [`Deserializer`] are for `DeserializeSeed`, and for crates that wrap a format, such as
//! serde-transcode, serde_ignored and serde_path_to_error. The model's types also work through serde_json itself,
//! which rounds integers past 64 bits and gives errors no path:
//!
//! ```
//! let file: omtsf::OmtsFile = serde_json::from_slice(&std::fs::read("examples/cocoa.omts")?)?;
//! assert_eq!(omtsf::from_slice(&serde_json::to_vec(&file)?)?, file);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod deserializer;
mod number;
mod scan;
mod serializer;
pub(crate) mod text;
mod write;

use std::fmt;
use std::io::{Read, Write};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

pub use self::deserializer::Deserializer;
pub(crate) use self::scan::Json;
pub use self::serializer::{Compound, Serializer};
pub(crate) use self::write::{JsonTarget, emit_json_scalars};
use super::{decode_document, document, target, write_value};
use crate::error::{Position, Result};
use crate::limits::Limits;
use crate::value::Value;
use crate::value::mapping::serde_json_tokens::FromJsonText;

/// Reads a `T` from JSON text.
///
/// # Errors
/// If the text is not one JSON value within the default [`Limits`], or does not fit `T`.
pub fn from_slice<'de, T: Deserialize<'de>>(bytes: &'de [u8]) -> Result<T> {
    decode_document::<Json, T>(bytes, &Limits::new(), Position::TEXT_START)
}

/// Reads a `T` from a string, as [`from_slice`] does.
///
/// ```
/// let (unit, quantity): (&str, u32) = omtsf::json::from_str(r#"["kg", 500]"#)?;
/// assert_eq!((unit, quantity), ("kg", 500));
/// # Ok::<(), omtsf::Error>(())
/// ```
///
/// # Errors
/// As [`from_slice`].
pub fn from_str<'de, T: Deserialize<'de>>(text: &'de str) -> Result<T> {
    from_slice(text.as_bytes())
}

/// Reads all of `reader` into memory, and then a `T` from it. `reader` needs no buffering.
///
/// ```
/// let file = std::fs::File::open("examples/cocoa.omts")?;
/// let tree: omtsf::Value = omtsf::json::from_reader(file)?;
/// assert!(tree.get("nodes").is_some());
/// # Ok::<(), omtsf::Error>(())
/// ```
///
/// # Errors
/// As [`from_slice`], or if `reader` fails.
pub fn from_reader<R: Read, T: DeserializeOwned>(reader: R) -> Result<T> {
    from_slice(&document::read_to_end(reader)?)
}

/// Writes `value` as JSON without whitespace.
///
/// # Errors
/// If `value` holds what JSON cannot, such as NaN, bytes or a key twice, or is nested too deeply.
pub fn to_vec<T: Serialize + ?Sized>(value: &T) -> Result<Vec<u8>> {
    target::to_vec(JsonTarget::<false>::default(), value)
}

/// Writes `value` as JSON that is indented by two spaces.
///
/// # Errors
/// As [`to_vec`].
pub fn to_vec_pretty<T: Serialize + ?Sized>(value: &T) -> Result<Vec<u8>> {
    target::to_vec(JsonTarget::<true>::default(), value)
}

/// The text of [`to_vec`].
///
/// ```
/// assert_eq!(omtsf::json::to_string(&("kg", 500))?, r#"["kg",500]"#);
/// # Ok::<(), omtsf::Error>(())
/// ```
///
/// # Errors
/// As [`to_vec`].
pub fn to_string<T: Serialize + ?Sized>(value: &T) -> Result<String> {
    target::into_text(to_vec(value)?)
}

/// The text of [`to_vec_pretty`].
///
/// ```
/// assert_eq!(omtsf::json::to_string_pretty(&[1, 2])?, "[\n  1,\n  2\n]");
/// # Ok::<(), omtsf::Error>(())
/// ```
///
/// # Errors
/// As [`to_vec`].
pub fn to_string_pretty<T: Serialize + ?Sized>(value: &T) -> Result<String> {
    target::into_text(to_vec_pretty(value)?)
}

/// Writes `value` to `writer` as [`to_vec`] does. Nothing is written if it cannot be encoded.
///
/// # Errors
/// As [`to_vec`], or if `writer` fails.
pub fn to_writer<W: Write, T: Serialize + ?Sized>(mut writer: W, value: &T) -> Result<()> {
    Ok(writer.write_all(&to_vec(value)?)?)
}

impl FromJsonText for Value {
    fn from_json_text(text: &str) -> Result<Self> {
        from_slice(text.as_bytes())
    }
}

/// JSON text, indented with `{:#}`.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        let written = match f.alternate() {
            true => write_value(JsonTarget::<true>::default(), &mut text, self, &Limits::DEEPEST),
            false => write_value(JsonTarget::<false>::default(), &mut text, self, &Limits::DEEPEST),
        };
        match written {
            Ok(()) => f.write_str(&String::from_utf8_lossy(&text)),
            // Only a value built deeper than any reader allows comes here, and `to_string` must not panic.
            Err(error) => write!(f, "<{}>", error.message()),
        }
    }
}
