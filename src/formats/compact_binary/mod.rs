//! Epic's Compact Binary: a self-describing format in which any field can be skipped and hashed.
//!
//! [`to_vec`] and [`from_slice`] serve any serde type. A [`View`] finds a field without decoding the
//! others, [`validate`] runs the specification's checks, and a [`Package`] bundles an object with the
//! attachments that it names by hash.
//!
//! ```
//! use omtsf::formats::compact_binary::{self, Uuid};
//!
//! #[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
//! struct Lot<'a> {
//!     id: Uuid,
//!     origin: &'a str,
//!     bags: Vec<u32>,
//! }
//!
//! let lot = Lot { id: "aabbccdd-eeff-0011-2233-445566778899".parse()?, origin: "GH", bags: vec![64, 61] };
//! let bytes = compact_binary::to_vec(&lot)?;
//! assert_eq!(compact_binary::from_slice::<Lot>(&bytes)?, lot);
//! # Ok::<(), omtsf::Error>(())
//! ```

mod de;
mod field_type;
mod options;
mod package;
mod ser;
mod transcode;
mod types;
mod unpack;
mod validate;
mod varuint;
mod view;
mod wire;
mod writer;

use std::io::Write;

use serde::{Deserialize, Serialize};

pub use self::field_type::FieldType;
pub use self::options::Options;
pub use self::package::{Attachment, Package};
pub use self::types::{
    BinaryAttachment, CustomById, CustomByName, DateTime, Hash, ObjectAttachment, ObjectId, TimeSpan, Uuid,
};
pub use self::validate::Mode;
pub use self::view::{Children, Content, View};
use crate::error::Result;
use crate::formats::deserializer::public_deserializer;

/// Writes `value` as one field, in canonical form.
///
/// ```
/// assert_eq!(omtsf::formats::compact_binary::to_vec(&[1, 2, 3])?, [0x05, 5, 3, 0x08, 1, 2, 3]);
/// # Ok::<(), omtsf::Error>(())
/// ```
///
/// # Errors
/// If `value` holds an integer outside 64 bits, a map key that has no text form or comes twice, or `Some` around
/// a null, or nests too deeply.
pub fn to_vec<T: Serialize + ?Sized>(value: &T) -> Result<Vec<u8>> {
    Options::new().to_vec(value)
}

/// Writes the bytes of [`to_vec`] to `writer`. Sizes come first, so the field is built in memory.
///
/// # Errors
/// As [`to_vec`], or if `writer` fails.
pub fn to_writer<W: Write, T: Serialize + ?Sized>(writer: W, value: &T) -> Result<()> {
    Options::new().to_writer(writer, value)
}

/// Reads one field, canonical or not. Strings and bytes can be borrowed from the input.
///
/// ```
/// assert_eq!(omtsf::formats::compact_binary::from_slice::<&str>(b"\x07\x05cocoa")?, "cocoa");
/// # Ok::<(), omtsf::Error>(())
/// ```
///
/// # Errors
/// If `bytes` is not exactly one well-formed field, is over a limit, or does not fit `T`.
pub fn from_slice<'de, T: Deserialize<'de>>(bytes: &'de [u8]) -> Result<T> {
    Options::new().from_slice(bytes)
}

/// Checks `bytes` in each of `modes`, and always in [`Mode::Default`].
///
/// ```
/// use omtsf::formats::compact_binary::{Mode, validate};
///
/// let one_in_two_bytes = [0x08, 0x80, 0x01];
/// assert!(validate(&one_in_two_bytes, &[Mode::Names, Mode::Padding]).is_ok());
/// assert!(validate(&one_in_two_bytes, &[Mode::Format]).is_err());
/// ```
///
/// # Errors
/// The first fault found, with its offset and path.
pub fn validate(bytes: &[u8], modes: &[Mode]) -> Result<()> {
    Options::new().validate(bytes, modes)
}

public_deserializer! {
    /// ```
    /// let mut deserializer = omtsf::formats::compact_binary::Deserializer::from_slice(b"\x07\x05cocoa");
    /// let crop: &str = serde::Deserialize::deserialize(&mut deserializer)?;
    /// deserializer.end()?;
    /// assert_eq!(crop, "cocoa");
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    human_readable: false
}
