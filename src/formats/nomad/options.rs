//! The settings for reading and writing. The methods of [`Options`] that read or write are in `mod.rs`.

use super::Table;
use crate::limits::Limits;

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
    pub(super) limits: Limits,
    pub(super) table: Table,
    pub(super) is_strict: bool,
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
}
