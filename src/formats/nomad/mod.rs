//! NOMAD 1: JSON's punctuation around binary values, with numbered fields in place of keys.
//!
//! A document is a version line, an `@refs` table that gives each field an ID, a name and a type,
//! and one value. The writer derives the table from the value, or extends a [`Table`] of yours.
//!
//! ```
//! use omtsf::formats::nomad;
//!
//! #[derive(serde::Serialize, serde::Deserialize, PartialEq, Debug)]
//! struct Lot<'a> {
//!     origin: &'a str,
//!     bags: u16,
//! }
//!
//! let lot = Lot { origin: "GH", bags: 258 };
//! let bytes = nomad::to_vec(&lot)?;
//! assert_eq!(bytes, b"@nomad:1\n@refs{1:origin:S,2:bags:U16}\n{1:\"GH\",2:\x02\x01}");
//! assert_eq!(nomad::from_slice::<Lot>(&bytes)?, lot);
//! # Ok::<(), omtsf::Error>(())
//! ```
//!
//! The specification leaves parts of the format open, and its .NET library writes a different one,
//! so exchange with other implementations is untested. `docs/formats/nomad.md` lists the rules used here.

mod cursor;
mod de;
mod decimal;
mod options;
mod schema;
mod ser;
mod strings;
mod table;
mod types;

use std::io::Write;
use std::marker::PhantomData;

use serde::{Deserialize, Serialize};

pub use self::options::Options;
pub use self::table::Table;
use crate::error::Result;
use crate::formats::common::decode::Decode;
use crate::formats::common::encode::write_document;
use crate::formats::common::json_view::JsonView;
use crate::formats::common::public_types::{public_deserializer, public_serializer};
use crate::formats::common::serializer;
use crate::value::Value;

/// Writes `value` as a NOMAD document, with a derived table.
///
/// # Errors
/// As [`Options::to_vec`].
pub fn to_vec<T: Serialize + ?Sized>(value: &T) -> Result<Vec<u8>> {
    Options::new().to_vec(value)
}

/// Writes `value` to `writer` as a NOMAD document, with a derived table.
///
/// # Errors
/// As [`Options::to_writer`].
pub fn to_writer<W: Write, T: Serialize + ?Sized>(writer: W, value: &T) -> Result<()> {
    Options::new().to_writer(writer, value)
}

/// Reads a NOMAD document.
///
/// # Errors
/// As [`Options::from_slice`].
pub fn from_slice<'de, T: Deserialize<'de>>(bytes: &'de [u8]) -> Result<T> {
    Options::new().from_slice(bytes)
}

impl Options {
    /// Writes `value` as a NOMAD document.
    ///
    /// # Errors
    /// If `value` would not read back the same: an integer past 96 bits, `Some` around a null, a key twice, or
    /// a value that does not fit its type in the [table](Self::table). Also if it nests too deeply.
    pub fn to_vec<T: Serialize + ?Sized>(&self, value: &T) -> Result<Vec<u8>> {
        serializer::to_vec(ser::Writer::new(self)?, value)
    }

    /// Writes `value` to `writer` as a NOMAD document.
    ///
    /// The table comes first and depends on all the data, so the document is built in memory.
    ///
    /// # Errors
    /// As [`Options::to_vec`], in which case nothing is written, and if `writer` fails.
    pub fn to_writer<W: Write, T: Serialize + ?Sized>(&self, writer: W, value: &T) -> Result<()> {
        write_document(writer, &self.to_vec(value)?)
    }

    /// Reads a NOMAD document. Fields that `T` does not know are skipped.
    ///
    /// Byte strings, and UTF-8 names and strings without escapes, can be borrowed from `bytes`.
    ///
    /// # Errors
    /// If the document is malformed, is over a limit, or does not fit `T`. The error has the byte offset.
    pub fn from_slice<'de, T: Deserialize<'de>>(&self, bytes: &'de [u8]) -> Result<T> {
        self.read(bytes, PhantomData)
    }

    /// Reads a NOMAD document as JSON values.
    ///
    /// What JSON cannot hold becomes text: a byte string its lower-case hex, a decimal or an
    /// integer past 64 bits its digits, a float that is not finite `NaN`, `Infinity` or
    /// `-Infinity`, and a key that is not text its JSON.
    ///
    /// # Errors
    /// As [`Options::from_slice`], and if an object has the same key twice.
    pub fn unpack(&self, bytes: &[u8]) -> Result<Value> {
        self.read(bytes, JsonView::default())
    }
}

public_serializer! {
    /// ```
    /// let mut serializer = omtsf::formats::nomad::Serializer::new(Vec::new());
    /// serde::Serialize::serialize(&true, &mut serializer)?;
    /// assert_eq!(serializer.into_inner(), b"@nomad:1\n@refs{}\n\x04\x01");
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    ser::Writer
}

public_deserializer! {
    /// ```
    /// let mut deserializer = omtsf::formats::nomad::Deserializer::from_slice(b"@nomad:1\n@refs{}\n\x04\x01");
    /// let is_organic: bool = serde::Deserialize::deserialize(&mut deserializer)?;
    /// deserializer.end()?;
    /// assert!(is_organic);
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    human_readable: false
}
