//! Memory grains of the Open Memory Specification (OMS) 1.2: canonical bytes and their content address.
//!
//! A grain is a map with a `type`, a `created_at` and the fields that its type requires. [`Grain`], or
//! any serde type of that shape, can be written, and equal grains give equal bytes.
//!
//! ```
//! use omtsf::formats::grain::{self, Address};
//!
//! let blob = grain::to_vec(&serde_json::json!({
//!     "type": "fact",
//!     "subject": "Alice",
//!     "relation": "works_at",
//!     "object": "ACME Corp",
//!     "confidence": 0.95,
//!     "source_type": "user_explicit",
//!     "created_at": "2026-01-15T10:00:00Z",
//! }))?;
//! assert!(Address::of(&blob).to_string().starts_with("7562a646"));
//!
//! let read: serde_json::Value = grain::from_slice(&blob)?;
//! assert_eq!(read["created_at"], 1_768_471_200_000_i64);
//! # Ok::<(), omtsf::Error>(())
//! ```
//!
//! Writing normalizes, as the specification demands: text becomes NFC, datetimes become epoch
//! milliseconds, nulls leave maps, and keys are shortened and sorted. Reading restores the long
//! names, adds no default, and refuses what is not canonical. [`Error::code`](crate::Error::code)
//! gives the specification's error code.
//!
//! Signing, encryption, compression and the container file for many grains are not implemented.

mod address;
mod cbor;
mod check;
mod code;
mod de;
mod departures;
mod encoding;
mod field_map;
mod fields;
mod found_fields;
mod grain_type;
mod head;
mod header;
mod kind;
mod msgpack;
mod options;
mod profile;
mod rope;
mod schema;
mod sensitivity;
mod text;
mod timestamp;
mod token;
mod typed;
mod warning;
mod writer;

use std::io::Write;
use std::marker::PhantomData;

use serde::{Deserialize, Serialize};

pub use self::address::Address;
pub use self::encoding::Encoding;
pub use self::grain_type::GrainType;
pub use self::header::Header;
pub use self::options::Options;
pub use self::profile::Profile;
pub use self::sensitivity::Sensitivity;
pub use self::timestamp::Timestamp;
pub use self::typed::{ContentRef, EmbeddingRef, Grain, Relation, ValueOrBytes};
pub use self::warning::Warning;
use self::writer::Writer;
use crate::error::Result;
use crate::formats::common::decode::Decode;
use crate::formats::common::encode::write_document;
use crate::formats::common::json_view::JsonView;
use crate::formats::common::public_types::{public_deserializer, public_serializer};
use crate::formats::common::serializer;
use crate::value::Value;

/// Writes `grain` as a header and a canonical MessagePack payload. [`Address::of`] gives its address.
///
/// # Errors
/// If `grain` is not a map with a standard `type` and the fields of that type, holds NaN, an infinity,
/// a byte order mark or keys that collide, or does not fit the extended [`Profile`].
pub fn to_vec<T: Serialize + ?Sized>(grain: &T) -> Result<Vec<u8>> {
    Options::new().to_vec(grain)
}

/// Writes the bytes of [`to_vec`] to `writer`. Nothing is written if `grain` is refused.
///
/// # Errors
/// As [`to_vec`], or if `writer` fails.
pub fn to_writer<W: Write, T: Serialize + ?Sized>(writer: W, grain: &T) -> Result<()> {
    Options::new().to_writer(writer, grain)
}

/// Reads a grain in either encoding, under its long field names. Text and bytes can be borrowed.
///
/// A grain whose type is not a standard one is read without a schema.
///
/// # Errors
/// If `blob` is not a canonical grain, is signed, encrypted or compressed, does not fit the extended
/// [`Profile`], or does not fit `T`.
pub fn from_slice<'de, T: Deserialize<'de>>(blob: &'de [u8]) -> Result<T> {
    Options::new().from_slice(blob)
}

impl Options {
    /// As [`to_vec`], with these settings.
    ///
    /// # Errors
    /// As [`to_vec`].
    pub fn to_vec<T: Serialize + ?Sized>(&self, grain: &T) -> Result<Vec<u8>> {
        serializer::to_vec(Writer::new(self)?, grain)
    }

    /// As [`to_writer`], with these settings.
    ///
    /// # Errors
    /// As [`to_writer`].
    pub fn to_writer<W: Write, T: Serialize + ?Sized>(&self, writer: W, grain: &T) -> Result<()> {
        write_document(writer, &self.to_vec(grain)?)
    }

    /// As [`from_slice`], with these settings.
    ///
    /// # Errors
    /// As [`from_slice`].
    pub fn from_slice<'de, T: Deserialize<'de>>(&self, blob: &'de [u8]) -> Result<T> {
        self.read(blob, PhantomData)
    }

    /// Reads a grain as JSON can show it: long names in the stored order, and byte strings as lowercase hex.
    ///
    /// # Errors
    /// As [`from_slice`].
    pub fn unpack(&self, blob: &[u8]) -> Result<Value> {
        self.read(blob, JsonView::default())
    }
}

public_serializer! {
    /// ```
    /// let mut serializer = omtsf::formats::grain::Serializer::new(Vec::new());
    /// serde::Serialize::serialize(&serde_json::json!({"type": "reasoning", "created_at": 0}), &mut serializer)?;
    /// assert!(serializer.into_inner().ends_with(b"\xa1t\xa9reasoning"));
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    Writer
}

public_deserializer! {
    /// The whole grain is checked first, so trailing bytes fail the reading itself, and not [`Deserializer::end`].
    ///
    /// ```
    /// let blob = b"\x01\x00\x08\xa4\xd2\0\0\0\0\x82\xa2ca\x00\xa1t\xa9reasoning";
    /// let mut deserializer = omtsf::formats::grain::Deserializer::from_slice(blob);
    /// let grain: omtsf::Value = serde::Deserialize::deserialize(&mut deserializer)?;
    /// deserializer.end()?;
    /// assert_eq!(grain.get("type"), Some(&"reasoning".into()));
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    human_readable: true
}
