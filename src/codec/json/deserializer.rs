//! The public serde `Deserializer` for JSON.

use super::scan::Json;
use crate::codec::document::{Document, document_deserializer};
use crate::error::{Position, Result};
use crate::limits::Limits;

/// Reads JSON under the rules and limits of [`from_slice`](super::from_slice). serde's trait is implemented on `&mut`.
///
/// Each use reads one value. Call [`end`](Self::end) after the last, to refuse what follows it. A visitor may have seen
/// a part of a value before a fault further on is reported.
///
/// ```
/// #[derive(serde::Deserialize)]
/// struct Lot {
///     quantity: u64,
/// }
///
/// let mut deserializer = omtsf::json::Deserializer::from_slice(br#"{"quantity": 100, "unit": "kg"}"#);
/// let mut unused = Vec::new();
/// let lot: Lot = serde_ignored::deserialize(&mut deserializer, |path| unused.push(path.to_string()))?;
/// deserializer.end()?;
/// assert_eq!((lot.quantity, unused), (100, vec!["unit".to_owned()]));
/// # Ok::<(), omtsf::Error>(())
/// ```
pub struct Deserializer<'de>(Document<'de, Json>);

impl<'de> Deserializer<'de> {
    /// Starts at the first of `bytes`. Strings can be borrowed from them.
    pub fn from_slice(bytes: &'de [u8]) -> Self {
        Self(Document::new(bytes, &Limits::new(), Position::TEXT_START))
    }

    /// As [`from_slice`](Self::from_slice), for a string.
    #[allow(clippy::should_implement_trait, reason = "`FromStr` cannot borrow, and serde_json has this name")]
    pub fn from_str(text: &'de str) -> Self {
        Self::from_slice(text.as_bytes())
    }

    /// Checks that all of the input has been read.
    ///
    /// ```
    /// use serde::Deserialize;
    ///
    /// let mut deserializer = omtsf::json::Deserializer::from_str("1 2");
    /// assert_eq!(u8::deserialize(&mut deserializer)?, 1);
    /// assert!(deserializer.end().is_err());
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    ///
    /// # Errors
    /// If more than whitespace is left.
    pub fn end(&mut self) -> Result<()> {
        self.0.end()
    }
}

document_deserializer!(Deserializer);
