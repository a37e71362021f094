//! Checks a grain, and lists what is accepted in it but unwise or against the specification.

use std::fmt;

use super::Options;
use super::check::CheckedGrain;
use super::fields::known;
use crate::error::Result;

impl Options {
    /// Checks a grain without building a value, and lists what is accepted in it but unwise.
    ///
    /// # Errors
    /// As [`from_slice`](super::from_slice).
    pub fn validate(&self, blob: &[u8]) -> Result<Vec<Warning>> {
        let checked = CheckedGrain::new(self, blob)?;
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
