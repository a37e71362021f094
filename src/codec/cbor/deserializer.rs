//! The public serde `Deserializer` for CBOR.

use super::scan::Cbor;
use crate::codec::document::{Document, document_deserializer};
use crate::error::{Position, Result};
use crate::limits::Limits;

/// Reads CBOR under the rules and limits of [`from_slice`](super::from_slice). serde's trait is implemented on `&mut`.
///
/// Each use reads one value. Call [`end`](Self::end) after the last, to refuse what follows it. A visitor may have seen
/// a part of a value before a fault further on is reported.
///
/// ```
/// let cbor = omtsf::cbor::to_vec(&("kg", 500))?;
/// let mut deserializer = omtsf::cbor::Deserializer::from_slice(&cbor);
/// let mut json = Vec::new();
/// serde_transcode::transcode(&mut deserializer, &mut omtsf::json::Serializer::new(&mut json))?;
/// deserializer.end()?;
/// assert_eq!(json, br#"["kg",500]"#);
/// # Ok::<(), omtsf::Error>(())
/// ```
pub struct Deserializer<'de>(Document<'de, Cbor>);

impl<'de> Deserializer<'de> {
    /// Starts at the first of `bytes`. Strings can be borrowed from them.
    pub fn from_slice(bytes: &'de [u8]) -> Self {
        Self(Document::new(bytes, &Limits::new(), Position::binary(0)))
    }

    /// Checks that all of the input has been read.
    ///
    /// ```
    /// use serde::Deserialize;
    ///
    /// let mut deserializer = omtsf::cbor::Deserializer::from_slice(&[1, 2]);
    /// assert_eq!(u8::deserialize(&mut deserializer)?, 1);
    /// assert!(deserializer.end().is_err());
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    ///
    /// # Errors
    /// If anything is left.
    pub fn end(&mut self) -> Result<()> {
        self.0.end()
    }
}

document_deserializer!(Deserializer);
