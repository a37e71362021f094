//! The settings for reading and writing. The methods of [`Options`] that read or write are in `mod.rs`
//! and `warning.rs`.

use super::{Encoding, Profile, Sensitivity};
use crate::limits::Limits;

/// Settings for writing and reading grains.
///
/// ```
/// use omtsf::formats::grain::{Encoding, Options, Profile};
///
/// let options = Options::new().encoding(Encoding::Cbor).profile(Profile::Standard);
/// let blob = options.to_vec(&serde_json::json!({"type": "reasoning", "created_at": "1970-01-01T00:00:01Z"}))?;
/// assert_eq!(options.unpack(&blob)?.get("created_at"), Some(&1000.into()));
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub(super) limits: Limits,
    pub(super) profile: Profile,
    pub(super) encoding: Encoding,
    pub(super) sensitivity: Sensitivity,
    pub(super) is_lenient: bool,
}

impl Options {
    /// MessagePack, the extended profile and the default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the limits on depth, string length and size. Those of the profile hold as well.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Sets the profile that grains must fit, in both directions.
    #[must_use]
    pub fn profile(self, profile: Profile) -> Self {
        Self { profile, ..self }
    }

    /// Sets the encoding to write. Readers take it from the header.
    #[must_use]
    pub fn encoding(self, encoding: Encoding) -> Self {
        Self { encoding, ..self }
    }

    /// Sets the least sensitivity to write. A grain's tags may raise it. It is part of the address.
    #[must_use]
    pub fn sensitivity(self, sensitivity: Sensitivity) -> Self {
        Self { sensitivity, ..self }
    }

    /// Also reads grains that break the schema or the canonical form, as those of other writers can.
    ///
    /// Values are given as they are stored, and [`Options::validate`] lists each departure. Writing stays strict.
    ///
    /// ```
    /// let event_without_content = b"\x01\x00\x02\xa4\xd2\0\0\0\0\x82\xa2ca\x00\xa1t\xa5event";
    /// let warnings = omtsf::formats::grain::Options::new().lenient().validate(event_without_content)?;
    /// assert_eq!(warnings[0].to_string(), r#"byte 9: ERR_SCHEMA: missing field "content" in this event grain"#);
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    #[must_use]
    pub fn lenient(self) -> Self {
        Self { is_lenient: true, ..self }
    }
}
