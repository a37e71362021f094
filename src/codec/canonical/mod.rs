//! Canonical JSON (SPEC-007 §8.2): the bytes that a content hash is taken over.
//!
//! Keys are sorted by their UTF-8 bytes, and there is no whitespace. Strings and doubles are printed
//! as RFC 8785 does, and integers exactly. A `file_integrity` key of the outermost object is left out.
//!
//! ```
//! #[derive(serde::Serialize)]
//! struct Lot {
//!     unit: &'static str,
//!     quantity: f64,
//! }
//!
//! let bytes = omtsf::canonical::to_vec(&Lot { unit: "t", quantity: 51.0 })?;
//! assert_eq!(bytes, br#"{"quantity":51,"unit":"t"}"#);
//! # Ok::<(), omtsf::Error>(())
//! ```

mod indent;
mod serializer;
mod write;

use std::io::Write;

use serde::Serialize;

pub use self::serializer::{Compound, Serializer};
pub(crate) use self::write::{CanonicalTarget, SEAL_KEY};
use crate::codec::target::{into_text, write_value};
use crate::error::Result;
use crate::limits::Limits;

/// The canonical bytes of `value`.
///
/// # Errors
/// If `value` holds what JSON cannot, such as NaN, bytes or a key twice.
pub fn to_vec<T: Serialize + ?Sized>(value: &T) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    to_writer(&mut bytes, value).map(|()| bytes)
}

/// The canonical form of `value`, indented by two spaces, for snapshot tests and for diffs.
///
/// The same content gives the same text, whichever encoding it came through. Only whitespace sets it apart from
/// [`to_vec`], so a file's seal is left out.
///
/// ```
/// let lot: omtsf::Value = omtsf::json::from_str(r#"{"unit": "t", "quantity": 51.0}"#)?;
/// assert_eq!(omtsf::canonical::to_string_pretty(&lot)?, "{\n  \"quantity\": 51,\n  \"unit\": \"t\"\n}");
/// # Ok::<(), omtsf::Error>(())
/// ```
///
/// # Errors
/// As [`to_vec`].
pub fn to_string_pretty<T: Serialize + ?Sized>(value: &T) -> Result<String> {
    Ok(indent::indent(&into_text(to_vec(value)?)?))
}

/// Writes the canonical bytes of `value` to `writer`.
///
/// An object is held back until it closes, because its last key may sort first. An
/// [`OmtsFile`](crate::OmtsFile) is not: it goes out a few elements at a time.
///
/// # Errors
/// As [`to_vec`], or if `writer` fails.
pub fn to_writer<W: Write, T: Serialize + ?Sized>(mut writer: W, value: &T) -> Result<()> {
    write_value(CanonicalTarget::default(), &mut writer, value, &Limits::DEEPEST)
}
