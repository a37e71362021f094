//! ObjSer, a compact binary format for object graphs.
//!
//! [`to_vec`] and [`from_slice`] serve any serde type. serde knows only trees, so reading copies what is
//! shared and refuses a cycle. A [`Graph`] keeps both, and type numbers too.
//!
//! ```
//! use omtsf::formats::objser;
//!
//! #[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
//! struct Lot<'a> {
//!     crop: &'a str,
//!     kg: u32,
//! }
//!
//! let lot = Lot { crop: "cocoa", kg: 500 };
//! let bytes = objser::to_vec(&lot)?;
//! assert_eq!(bytes, b"\xcc\x44\x64crop\x65cocoa\x62kg\xc7\xf4\x01");
//! assert_eq!(objser::from_slice::<Lot>(&bytes)?, lot);
//! # Ok::<(), omtsf::Error>(())
//! ```
//!
//! This is the specification of 2016-12-30. The JavaScript and Swift libraries use an earlier table of
//! tags: their files cannot be read here, nor the other way round.

mod cursor;
mod de;
mod float;
mod graph;
mod index;
mod options;
mod output;
mod ser;
mod share;
mod tag;

use std::io::Write;
use std::marker::PhantomData;

use serde::{Deserialize, Serialize};

pub use self::graph::{Graph, Primitive, PrimitiveId};
pub use self::options::Options;
use crate::error::Result;
use crate::formats::common::decode::Decode;
use crate::formats::common::encode::write_document;
use crate::formats::common::json_view::JsonView;
use crate::formats::common::public_types::{public_deserializer, public_serializer};
use crate::formats::common::serializer;
use crate::value::Value;

/// Encodes `value` as one root with no references, each primitive in its shortest format.
///
/// # Errors
/// If `value` is nested too deeply, or holds what ObjSer cannot: an integer past 64 bits, 4 GiB of
/// bytes, a key twice in one map, or `Some` of a null value, such as `Some(None)`.
pub fn to_vec<T: Serialize + ?Sized>(value: &T) -> Result<Vec<u8>> {
    Options::new().to_vec(value)
}

/// Encodes `value` in memory, then writes it in one piece.
///
/// A file's root is its last primitive, so two values in one stream need framing of your own.
///
/// # Errors
/// As [`to_vec`], and if `writer` fails.
pub fn to_writer<W: Write, T: Serialize + ?Sized>(writer: W, value: &T) -> Result<()> {
    Options::new().to_writer(writer, value)
}

/// Decodes the root of `bytes` as a `T`, which may borrow strings and data.
///
/// Type numbers are passed over. Nil is empty to a target that asks for a string, bytes, a sequence or a map.
///
/// # Errors
/// If the bytes are not valid ObjSer, hold a cycle, are over a limit, or do not fit `T`.
pub fn from_slice<'de, T: Deserialize<'de>>(bytes: &'de [u8]) -> Result<T> {
    Options::new().from_slice(bytes)
}

impl Options {
    /// Encodes `value`.
    ///
    /// # Errors
    /// As [`to_vec`], and if shared strings would put a reader over
    /// [`Limit::ExpandedBytes`](crate::Limit::ExpandedBytes).
    pub fn to_vec<T: Serialize + ?Sized>(&self, value: &T) -> Result<Vec<u8>> {
        serializer::to_vec(ser::Writer::new(self)?, value)
    }

    /// Encodes `value` in memory, then writes it in one piece.
    ///
    /// # Errors
    /// As [`Options::to_vec`], and if `writer` fails.
    pub fn to_writer<W: Write, T: Serialize + ?Sized>(&self, writer: W, value: &T) -> Result<()> {
        write_document(writer, &self.to_vec(value)?)
    }

    /// Decodes the root of `bytes` as a `T`.
    ///
    /// # Errors
    /// As [`from_slice`].
    pub fn from_slice<'de, T: Deserialize<'de>>(&self, bytes: &'de [u8]) -> Result<T> {
        de::read(bytes, self, PhantomData)
    }

    /// Decodes `bytes` as JSON would show them.
    ///
    /// Data becomes lowercase hex. Floats that are not finite become `"NaN"`, `"Infinity"` and `"-Infinity"`.
    /// A key that has no such text form becomes its compact JSON. Type numbers are left out.
    ///
    /// ```
    /// let value = omtsf::formats::objser::Options::new().unpack(b"\xcc\x42\x81\x72\xbe\xef")?;
    /// assert_eq!(value.get("1"), Some(&"beef".into()));
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`from_slice`], if two keys of a map have the same text, and if a key
    /// holds a map with an array or map as a key.
    pub fn unpack(&self, bytes: &[u8]) -> Result<Value> {
        de::read(bytes, self, JsonView::default())
    }
}

public_serializer! {
    /// ```
    /// let mut serializer = omtsf::formats::objser::Serializer::new(Vec::new());
    /// serde::Serialize::serialize("cocoa", &mut serializer)?;
    /// assert_eq!(serializer.into_inner(), b"\x65cocoa");
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    ser::Writer
}

public_deserializer! {
    /// The root is the last primitive, so trailing bytes fail the reading itself, and not [`Deserializer::end`].
    ///
    /// ```
    /// let mut deserializer = omtsf::formats::objser::Deserializer::from_slice(b"\x65cocoa");
    /// let crop: &str = serde::Deserialize::deserialize(&mut deserializer)?;
    /// deserializer.end()?;
    /// assert_eq!(crop, "cocoa");
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    human_readable: false
}
