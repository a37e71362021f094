//! Epic's Compact Binary: a self-describing format in which any field can be skipped and hashed.
//!
//! [`to_vec`] and [`from_slice`] serve any serde type. A [`View`] finds a field without decoding the
//! others, [`validate()`] runs the specification's checks, and a [`Package`] bundles an object with the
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
mod input;
mod options;
mod package;
mod package_parts;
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
use self::writer::Writer;
use crate::error::Result;
use crate::formats::common::decode::Decode;
use crate::formats::common::encode::write_document;
use crate::formats::common::public_types::{public_deserializer, public_serializer};
use crate::formats::common::serializer;
use crate::value::Value;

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

impl Options {
    /// [`to_vec`] with these settings.
    ///
    /// # Errors
    /// As that function, or on a name that [`Options::strict`] refuses.
    pub fn to_vec<T: Serialize + ?Sized>(&self, value: &T) -> Result<Vec<u8>> {
        serializer::to_vec(Writer::new(self)?, value)
    }

    /// [`to_writer`] with these settings.
    ///
    /// # Errors
    /// As [`Options::to_vec`], or if `writer` fails.
    pub fn to_writer<W: Write, T: Serialize + ?Sized>(&self, writer: W, value: &T) -> Result<()> {
        write_document(writer, &self.to_vec(value)?)
    }

    /// [`from_slice`] with these settings.
    ///
    /// # Errors
    /// As that function, or on a name that [`Options::strict`] refuses.
    pub fn from_slice<'de, T: Deserialize<'de>>(&self, bytes: &'de [u8]) -> Result<T> {
        self.view(bytes)?.read()
    }

    /// Reads one field as JSON, in stored order. What JSON cannot hold becomes text: bytes in hex,
    /// `NaN`, `Infinity` and `-Infinity` as those words, and the types of this module as they display.
    ///
    /// ```
    /// let json = omtsf::formats::compact_binary::Options::new().unpack(&[0x06, 2, 0xca, 0xfe])?;
    /// assert_eq!(json.as_str(), Some("cafe"));
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `bytes` is not exactly one well-formed field, is over a limit, or has a name twice in an object.
    pub fn unpack(&self, bytes: &[u8]) -> Result<Value> {
        unpack::to_json(&self.view(bytes)?)
    }
}

public_serializer! {
    /// ```
    /// let mut serializer = omtsf::formats::compact_binary::Serializer::new(Vec::new());
    /// serde::Serialize::serialize("cocoa", &mut serializer)?;
    /// assert_eq!(serializer.into_inner(), b"\x07\x05cocoa");
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    Writer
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
