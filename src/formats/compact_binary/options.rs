//! The settings for reading and writing. The methods of [`Options`] that read or write are in `mod.rs`,
//! `input.rs` and `package.rs`.

use crate::limits::Limits;

/// Settings for reading and writing Compact Binary.
///
/// ```
/// use omtsf::formats::compact_binary::Options;
///
/// assert_eq!(Options::new().to_vec(&(1, true))?, [0x04, 4, 2, 0x08, 1, 0x0d]);
/// assert_eq!(Options::new().field_type_flag().to_vec(&(1, true))?, [0x04, 4, 2, 0x48, 1, 0x4d]);
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub(super) limits: Limits,
    pub(super) field_type_flag: bool,
    pub(super) is_strict: bool,
}

impl Options {
    /// The default limits, and the bytes that Epic's writers write.
    pub const fn new() -> Self {
        Self { limits: Limits::new(), field_type_flag: false, is_strict: false }
    }

    /// Sets the limits. Depth, string bytes and decoded bytes bound reading, and depth bounds writing.
    #[must_use]
    pub const fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Sets `HasFieldType` (`0x40`) on the fields of non-uniform containers, as the text of the
    /// specification does and Epic's writers do not. It changes hashes. Both forms are always read.
    #[must_use]
    pub const fn field_type_flag(mut self) -> Self {
        self.field_type_flag = true;
        self
    }

    /// Refuses to write or read an empty name, and to read a repeated one, as [`Mode::Names`](super::Mode::Names)
    /// does.
    #[must_use]
    pub const fn strict(mut self) -> Self {
        self.is_strict = true;
        self
    }
}
