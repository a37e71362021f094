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
mod schema;
mod ser;
mod strings;
mod table;
mod types;

use std::io::Write;
use std::marker::PhantomData;

use serde::{Deserialize, Serialize};

pub use self::table::Table;
use crate::error::Result;
use crate::formats::deserializer::{Decode, public_deserializer};
use crate::formats::json_view::JsonView;
use crate::formats::output::write_document;
use crate::formats::serializer;
use crate::limits::Limits;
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

/// Settings for reading and writing NOMAD.
///
/// ```
/// use omtsf::formats::nomad::Options;
///
/// let options = Options::new().table("@refs{7:bags:U16b}".parse()?);
/// let lot: omtsf::Value = omtsf::json::from_slice(br#"{"bags": 258}"#)?;
/// let bytes = options.to_vec(&lot)?;
/// assert_eq!(bytes, b"@nomad:1\n@refs{7:bags:U16b}\n{7:\x01\x02}");
/// assert_eq!(options.unpack(&bytes)?, lot);
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    limits: Limits,
    table: Table,
    is_strict: bool,
}

impl Options {
    /// The default limits, a derived table, and every byte string allowed.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the limits. Reading keeps [`Depth`](crate::Limit::Depth), [`DecodedBytes`](crate::Limit::DecodedBytes),
    /// [`StringBytes`](crate::Limit::StringBytes) and, for field names that are used many times,
    /// [`ExpandedBytes`](crate::Limit::ExpandedBytes). Writing keeps the first and the last.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Writes the fields of `table` with its IDs and types. Other fields get higher IDs and derived types.
    ///
    /// Reading needs no table, because each document has its own.
    #[must_use]
    pub fn table(mut self, table: Table) -> Self {
        self.table = table;
        self
    }

    /// Refuses to write or read this crate's one extension to NOMAD: a length before a byte string
    /// that is empty or contains `,`, `:`, `]` or `}`. The specification has no way to hold those.
    #[must_use]
    pub fn strict(mut self) -> Self {
        self.is_strict = true;
        self
    }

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
