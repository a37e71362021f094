//! CBOR for any serde type, in the profile of `.omts` files.
//!
//! The profile holds exactly what JSON does: no byte strings, no tags but the leading 55799, text
//! keys only, and finite numbers. For whole files, [`from_slice`](crate::from_slice) and
//! [`to_vec`](crate::to_vec) are faster and take options.
//!
//! A type with two forms, such as `IpAddr` or `Uuid`, takes the one that it has in JSON, so that it has one hash.
//! [`from_slice`] also reads data in which all such types have their compact form.
//!
//! ```
//! let bytes = omtsf::cbor::to_vec(&("kg", 500))?;
//! assert_eq!(bytes, b"\xd9\xd9\xf7\x82\x62kg\x19\x01\xf4");
//! assert_eq!(omtsf::cbor::from_slice::<(&str, u16)>(&bytes)?, ("kg", 500));
//! # Ok::<(), omtsf::Error>(())
//! ```
//!
//! A file's CBOR holds a quantity of `100` as `100.0`. An integer field takes that, also inside a tagged or untagged
//! enum or under `#[serde(flatten)]`, so a type that reads a file's JSON reads its CBOR.
//!
//! [`Serializer`] and [`Deserializer`] are for `DeserializeSeed`, and for crates that wrap a format, such as
//! serde-transcode. The model's types also work through ciborium, which does not hold them to the profile:
//!
//! ```
//! let file = omtsf::from_path("examples/cocoa.omts")?;
//! let mut bytes = Vec::new();
//! ciborium::into_writer(&file, &mut bytes)?;
//! assert_eq!(ciborium::from_reader::<omtsf::OmtsFile, _>(&bytes[..])?, file);
//! assert_eq!(omtsf::from_slice(&bytes)?, file);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod deserializer;
mod packed;
mod scan;
mod serializer;
pub(crate) mod write;

use std::io::{Read, Write};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

pub use self::deserializer::Deserializer;
pub(crate) use self::scan::Cbor;
pub use self::serializer::{Compound, Serializer};
pub(crate) use self::write::CborTarget;
pub(crate) use super::magic::CBOR_TAG as TAG;
use super::{Target, decode_document, document, target};
use crate::error::{Position, Result};
use crate::limits::Limits;

// The major types, as they stand in a first byte.
pub(crate) const UNSIGNED: u8 = 0x00;
pub(crate) const NEGATIVE: u8 = 0x20;
pub(crate) const BYTES: u8 = 0x40;
pub(crate) const TEXT: u8 = 0x60;
pub(crate) const ARRAY: u8 = 0x80;
pub(crate) const MAP: u8 = 0xa0;
pub(crate) const TAGGED: u8 = 0xc0;

pub(crate) const FALSE: u8 = 0xf4;
pub(crate) const TRUE: u8 = 0xf5;
pub(crate) const NULL: u8 = 0xf6;
pub(crate) const FLOAT_16: u8 = 0xf9;
pub(crate) const FLOAT_32: u8 = 0xfa;
pub(crate) const FLOAT_64: u8 = 0xfb;

/// Reads a `T` from CBOR, tagged or not.
///
/// # Errors
/// If the bytes are not one value of the profile within the default [`Limits`], or do not fit `T`.
pub fn from_slice<'de, T: Deserialize<'de>>(bytes: &'de [u8]) -> Result<T> {
    decode_document::<Cbor, T>(bytes, &Limits::new(), Position::binary(0))
}

/// Reads all of `reader` into memory, and then a `T` from it. `reader` needs no buffering.
///
/// ```
/// let bytes = omtsf::cbor::to_vec(&[500, 250])?;
/// let quantities: Vec<u32> = omtsf::cbor::from_reader(&bytes[..])?;
/// assert_eq!(quantities, [500, 250]);
/// # Ok::<(), omtsf::Error>(())
/// ```
///
/// # Errors
/// As [`from_slice`], or if `reader` fails.
pub fn from_reader<R: Read, T: DeserializeOwned>(reader: R) -> Result<T> {
    from_slice(&document::read_to_end(reader)?)
}

/// Writes `value` as tagged CBOR with definite lengths and 64-bit floats.
///
/// # Errors
/// If `value` holds what the profile cannot, such as NaN, bytes or a key twice, or is nested too deeply.
pub fn to_vec<T: Serialize + ?Sized>(value: &T) -> Result<Vec<u8>> {
    target::to_vec(CborTarget::<false>::tagged(), value)
}

/// Writes `value` as tagged deterministic CBOR (RFC 8949 §4.2.1): sorted keys, and the shortest floats.
///
/// # Errors
/// As [`to_vec`].
pub fn to_vec_deterministic<T: Serialize + ?Sized>(value: &T) -> Result<Vec<u8>> {
    target::to_vec(CborTarget::<true>::tagged(), value)
}

/// Writes `value` to `writer` as [`to_vec`] does. Nothing is written if it cannot be encoded.
///
/// # Errors
/// As [`to_vec`], or if `writer` fails.
pub fn to_writer<W: Write, T: Serialize + ?Sized>(mut writer: W, value: &T) -> Result<()> {
    Ok(writer.write_all(&to_vec(value)?)?)
}
