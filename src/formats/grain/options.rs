use std::fmt;
use std::io::Write;
use std::marker::PhantomData;

use serde::{Deserialize, Serialize};

use super::check::Checked;
use super::fields::known;
use super::writer::Writer;
use super::{Encoding, Profile, Sensitivity};
use crate::error::Result;
use crate::formats::deserializer::Decode;
use crate::formats::json_view::JsonView;
use crate::formats::output::write_document;
use crate::formats::serializer;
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

    /// As [`to_vec`](super::to_vec), with these settings.
    ///
    /// # Errors
    /// As [`to_vec`](super::to_vec).
    pub fn to_vec<T: Serialize + ?Sized>(&self, grain: &T) -> Result<Vec<u8>> {
        serializer::to_vec(Writer::new(self)?, grain)
    }

    /// As [`to_writer`](super::to_writer), with these settings.
    ///
    /// # Errors
    /// As [`to_writer`](super::to_writer).
    pub fn to_writer<W: Write, T: Serialize + ?Sized>(&self, writer: W, grain: &T) -> Result<()> {
        write_document(writer, &self.to_vec(grain)?)
    }

    /// As [`from_slice`](super::from_slice), with these settings.
    ///
    /// # Errors
    /// As [`from_slice`](super::from_slice).
    pub fn from_slice<'de, T: Deserialize<'de>>(&self, blob: &'de [u8]) -> Result<T> {
        self.read(blob, PhantomData)
    }

    /// Reads a grain as JSON can show it: long names in the stored order, and byte strings as lowercase hex.
    ///
    /// # Errors
    /// As [`from_slice`](super::from_slice).
    pub fn unpack(&self, blob: &[u8]) -> Result<Value> {
        self.read(blob, JsonView::default())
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
        let listed = checked.departures.listed.iter().map(|error| Warning::Departure { message: error.to_string() });
        let unlisted = Some(checked.departures.unlisted).filter(|&count| count > 0).map(Warning::MoreDepartures);
        Ok(listed.chain(unlisted).chain(present.map(|field| Warning::IndexLayerField(field.long()))).collect())
    }
}

/// Something in an accepted grain that its author should know of. See [`Options::validate`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Warning {
    /// This field changes over a grain's life, so it belongs in a store's index and not under the address.
    IndexLayerField(&'static str),
    /// A broken rule that [`Options::lenient`] has passed over.
    #[non_exhaustive]
    Departure {
        /// The place, code and cause, as the error of a strict reader has them.
        message: String,
    },
    /// The number of departures after the first 100, which are not listed.
    MoreDepartures(usize),
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::IndexLayerField(name) => {
                write!(f, "{name} belongs in a store's index; in the grain, changing it changes the address")
            }
            Self::Departure { message } => f.write_str(message),
            Self::MoreDepartures(count) => write!(f, "{count} more departures from the specification are not listed"),
        }
    }
}
