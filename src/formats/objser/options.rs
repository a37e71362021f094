//! The settings for reading and writing. The methods of [`Options`] that read or write are in `mod.rs`
//! and `graph/`.

use super::cursor;
use crate::error::{Error, Result};
use crate::limits::{Limit, Limits};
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
    /// and, except for a [`Graph`](super::Graph), [`Limit::Depth`] and [`Limit::ExpandedBytes`].
    #[must_use]
    pub const fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Writes each repeated string or key once, and refers to it. Readers need no setting for this.
    ///
    /// [`Options::to_vec`] leaves a string inline where the references would take more room. In a
    /// [`Graph`](super::Graph), equal strings become one object.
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
