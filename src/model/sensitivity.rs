//! The marks by which an edge says who may see its properties.

use serde::{Deserialize, Deserializer, Serialize};

use super::Sensitivity;
use crate::value::{Object, Text};

/// An edge's `_property_sensitivity`: who may see each property that it names.
///
/// ```
/// use omtsf::model::{PropertySensitivity, Sensitivity};
///
/// let overrides = PropertySensitivity::from_iter([("commodity", Sensitivity::Restricted)]);
/// assert_eq!(overrides.get("commodity"), Some(Sensitivity::Restricted));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(transparent)]
pub struct PropertySensitivity(Object);

impl PropertySensitivity {
    /// No overrides.
    pub const fn new() -> Self {
        Self(Object::new())
    }

    /// The sensitivity stated for `property`. A null states none.
    pub fn get(&self, property: &str) -> Option<Sensitivity> {
        self.0.get(property)?.as_str().map(Sensitivity::from)
    }

    /// States the sensitivity of `property`.
    pub fn insert(&mut self, property: impl Into<Text>, sensitivity: Sensitivity) {
        self.0.insert(property, sensitivity.as_str());
    }

    /// Removes the entry of `property`.
    pub fn remove(&mut self, property: &str) {
        self.0.remove(property);
    }

    /// The properties that have a sensitivity stated, in order.
    pub fn iter(&self) -> impl Iterator<Item = (&str, Sensitivity)> {
        self.0.iter().filter_map(|(property, word)| Some((property.as_str(), word.as_str()?.into())))
    }
}

impl<K: Into<Text>> FromIterator<(K, Sensitivity)> for PropertySensitivity {
    fn from_iter<I: IntoIterator<Item = (K, Sensitivity)>>(entries: I) -> Self {
        Self(entries.into_iter().map(|(property, word)| (property, Text::from(word.as_str()))).collect())
    }
}

impl<'de> Deserialize<'de> for PropertySensitivity {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let entries = Object::deserialize(deserializer)?;
        for (property, word) in &entries {
            Option::<Text>::deserialize(word).map_err(|error| error.in_key(property).into_de())?;
        }
        Ok(Self(entries))
    }
}
