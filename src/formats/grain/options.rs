use std::fmt;
use std::io::Write;
use std::marker::PhantomData;

use serde::{Deserialize, Serialize};

use super::check::Checked;
use super::fields::known;
use super::{Encoding, Profile, Sensitivity, de, ser};
use crate::error::Result;
use crate::formats::json_view::JsonView;
use crate::formats::output::write_document;
use crate::limits::Limits;
use crate::value::Value;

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

    /// As [`to_vec`](super::to_vec), with these settings.
    ///
    /// # Errors
    /// As [`to_vec`](super::to_vec).
    pub fn to_vec<T: Serialize + ?Sized>(&self, grain: &T) -> Result<Vec<u8>> {
        ser::to_vec(self, grain)
    }

    /// As [`to_writer`](super::to_writer), with these settings.
    ///
    /// # Errors
    /// As [`to_writer`](super::to_writer).
    pub fn to_writer<W: Write, T: Serialize + ?Sized>(&self, writer: W, grain: &T) -> Result<()> {
        write_document(writer, &[&self.to_vec(grain)?])
    }

    /// As [`from_slice`](super::from_slice), with these settings.
    ///
    /// # Errors
    /// As [`from_slice`](super::from_slice).
    pub fn from_slice<'de, T: Deserialize<'de>>(&self, blob: &'de [u8]) -> Result<T> {
        Checked::new(self, blob)?;
        de::from_checked(blob, PhantomData)
    }

    /// Reads a grain as JSON can show it: long names in the stored order, and byte strings as lowercase hex.
    ///
    /// # Errors
    /// As [`from_slice`](super::from_slice).
    pub fn unpack(&self, blob: &[u8]) -> Result<Value> {
        Checked::new(self, blob)?;
        de::from_checked(blob, JsonView::default())
    }

    /// Checks a grain without building a value, and lists what is accepted in it but unwise.
    ///
    /// # Errors
    /// As [`from_slice`](super::from_slice).
    pub fn validate(&self, blob: &[u8]) -> Result<Vec<Warning>> {
        let checked = Checked::new(self, blob)?;
        let index_layer =
            known!("system_valid_to", "superseded_by", "access_count", "last_accessed_at", "verification_status");
        let present = index_layer.iter().filter(|&&field| checked.fields().has(field));
        Ok(present.map(|field| Warning::IndexLayerField(field.long())).collect())
    }
}

/// Something in a valid grain that its author should know of. See [`Options::validate`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Warning {
    /// This field changes over a grain's life, so it belongs in a store's index and not under the address.
    IndexLayerField(&'static str),
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self::IndexLayerField(name) = self;
        write!(f, "{name} belongs in a store's index; in the grain, changing it changes the address")
    }
}
