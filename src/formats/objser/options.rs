use std::io::Write;
use std::marker::PhantomData;

use serde::{Deserialize, Serialize};

use super::{Graph, cursor, de, graph, ser};
use crate::error::{Error, Result};
use crate::formats::json_view::JsonView;
use crate::formats::output::write_document;
use crate::formats::serializer;
use crate::limits::{Limit, Limits};
use crate::value::Value;
use crate::value::visit::checked_utf8;

/// Settings for reading and writing ObjSer.
///
/// ```
/// use omtsf::formats::objser::{self, Options};
///
/// let bytes = Options::new().share_strings().to_vec(&["cocoa", "cocoa"])?;
/// assert_eq!(bytes, b"\x65cocoa\x42\x00\x00");
/// assert_eq!(objser::from_slice::<Vec<&str>>(&bytes)?, ["cocoa", "cocoa"]);
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub(super) limits: Limits,
    pub(super) shares_strings: bool,
    pub(super) is_strict: bool,
}

impl Options {
    /// The default limits, with no string shared and U+0000 allowed in every string.
    pub const fn new() -> Self {
        Self { limits: Limits::new(), shares_strings: false, is_strict: false }
    }

    /// Sets the limits. ObjSer keeps [`Limit::DecodedBytes`] and [`Limit::StringBytes`] (for data too)
    /// and, except for a [`Graph`], [`Limit::Depth`] and [`Limit::ExpandedBytes`].
    #[must_use]
    pub const fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Writes each repeated string or key once, and refers to it. Readers need no setting for this.
    ///
    /// [`Options::to_vec`] leaves a string inline where the references would take more room. In a
    /// [`Graph`], equal strings become one object.
    #[must_use]
    pub const fn share_strings(mut self) -> Self {
        self.shares_strings = true;
        self
    }

    /// Neither writes nor reads this library's one extension.
    ///
    /// The specification has no way to write U+0000 in a string of more than 15 bytes. By default it
    /// is written as the bytes `c0 80`; with this setting it is an error.
    #[must_use]
    pub const fn strict(mut self) -> Self {
        self.is_strict = true;
        self
    }

    /// Encodes `value`.
    ///
    /// # Errors
    /// As [`to_vec`](super::to_vec), and if shared strings would put a reader over [`Limit::ExpandedBytes`].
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
    /// As [`from_slice`](super::from_slice).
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
    /// As [`from_slice`](super::from_slice), if two keys of a map have the same text, and if a key
    /// holds a map with an array or map as a key.
    pub fn unpack(&self, bytes: &[u8]) -> Result<Value> {
        de::read(bytes, self, JsonView::default())
    }

    /// Encodes what the root of `graph` can reach.
    ///
    /// # Errors
    /// As [`Graph::to_vec`].
    pub fn graph_to_vec(&self, graph: &Graph) -> Result<Vec<u8>> {
        graph::write(graph, self)
    }

    /// Decodes `bytes` with their sharing, cycles and type numbers.
    ///
    /// # Errors
    /// As [`Graph::from_slice`].
    pub fn graph_from_slice(&self, bytes: &[u8]) -> Result<Graph> {
        graph::read(bytes, self)
    }

    #[inline]
    pub(super) fn checked_data<'de>(&self, data: &'de [u8]) -> Result<&'de [u8]> {
        self.limits.check(Limit::StringBytes, data.len()).map(|()| data)
    }

    #[inline]
    pub(super) fn checked_text<'de>(&self, text: &'de [u8]) -> Result<&'de str> {
        self.checked_data(text).and_then(checked_utf8)
    }

    #[cold]
    pub(super) fn unescaped_text(&self, escaped: &[u8]) -> Result<String> {
        let text = self.checked_text(&cursor::unescape(escaped))?.to_owned();
        if self.is_strict {
            return Err(Error::syntax("the string holds U+0000 as the bytes c0 80, which strict ObjSer forbids"));
        }
        Ok(text)
    }
}
