//! Where a facility is.

use serde::de::{self, Unexpected};
use serde::{Deserialize, Deserializer, Serialize};

use crate::Record;
use crate::value::{Extra, Field, IntoField, Number, Object, Text, Value};

/// A postal address.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Address {
    /// The address in one piece.
    Text(Text),
    /// The address in parts, under any keys.
    Structured(Object),
}

impl From<Text> for Address {
    fn from(text: Text) -> Self {
        Self::Text(text)
    }
}

impl From<&str> for Address {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Address {
    fn from(text: String) -> Self {
        Self::Text(text.into())
    }
}

impl From<Object> for Address {
    fn from(parts: Object) -> Self {
        Self::Structured(parts)
    }
}

impl<'de> Deserialize<'de> for Address {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Value::deserialize(deserializer)? {
            Value::Text(text) => Ok(text.into()),
            Value::Object(parts) => Ok(parts.into()),
            other => Err(de::Error::invalid_type(Unexpected::from(&other), &"text or an object")),
        }
    }
}

/// A place on the map: `lat` and `lon`, or a GeoJSON geometry.
///
/// ```
/// let port = omtsf::model::Geo::point(4.74, -6.62);
/// assert_eq!(omtsf::json::to_vec(&port)?, br#"{"lat":4.74,"lon":-6.62}"#);
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Record)]
#[record(builder)]
#[non_exhaustive]
pub struct Geo {
    /// Degrees north.
    pub lat: Field<Number>,
    /// Degrees east.
    pub lon: Field<Number>,
    /// The GeoJSON `type`, such as `Polygon`.
    #[record(rename = "type")]
    pub geometry_type: Field<Text>,
    /// The GeoJSON coordinates, longitude first.
    pub coordinates: Field<Value>,
    /// Unknown fields.
    pub extra: Extra,
}

impl Geo {
    /// A point.
    pub fn point(lat: impl IntoField<Number>, lon: impl IntoField<Number>) -> Self {
        Self::new().with_lat(lat).with_lon(lon)
    }

    /// A GeoJSON geometry.
    pub fn geometry(geometry_type: impl Into<Text>, coordinates: impl Into<Value>) -> Self {
        Self::new().with_geometry_type(geometry_type).with_coordinates(coordinates)
    }
}
