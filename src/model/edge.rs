//! An edge: its type and ends. On the wire, the fields of its type stand in an inner object, `properties`.

use serde::de::{self, MapAccess};
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::edge_kind::Properties;
use super::properties_reader::{EarlyProperties, read_properties};
use super::{EdgeKind, Identifier, Label, Operation};
use crate::Record;
use crate::error::Result;
use crate::record::read::{AllFields, FromEntries, Key, ReadFields, read_unknown, refuse_repeat};
use crate::record::write::{WriteFields, rank, write_optional, write_unknown};
use crate::value::mapping::wants_sorted_keys;
use crate::value::{Extra, Field, Text};

/// A relationship from one node to another.
///
/// ```
/// use omtsf::{Edge, EdgeKind, model::Ownership};
///
/// let edge = Edge::new("o1", "holding", "grinder", Ownership::new().with_percentage(51));
/// let EdgeKind::Ownership(ownership) = &edge.kind else { unreachable!() };
/// assert_eq!(ownership.percentage.unwrap().to_f64(), 51.0);
/// ```
#[derive(Clone, Debug, Eq, Record)]
#[record(__part)]
#[non_exhaustive]
pub struct Edge {
    /// The edge's name within the file.
    pub id: Text,
    /// The type, with the `properties`.
    #[record(rename = "type", __kind)]
    pub kind: EdgeKind,
    /// The id of the node that it leaves.
    pub source: Text,
    /// The id of the node that it reaches.
    pub target: Text,
    /// Its names in other systems.
    pub identifiers: Field<Vec<Identifier>>,
    /// `_operation`: what a delta file does with this edge.
    #[record(rename = "_operation")]
    pub operation: Field<Operation>,
    /// How `properties` is written while there are none.
    #[record(rename = "properties", __key_only)]
    pub empty_properties: EmptyProperties,
    /// Unknown fields beside `properties`. Those inside it are in [`EdgeKind::extra`].
    pub extra: Extra,
}

/// The three ways to write an edge without properties. They hash differently.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum EmptyProperties {
    /// No `properties` key.
    Absent,
    /// `"properties": null`
    Null,
    /// `"properties": {}`
    #[default]
    Object,
}

impl Edge {
    /// The keys on the edge itself.
    pub(crate) const KEYS: &[&str] = <Self as WriteFields>::KEYS;

    /// An edge from the node `source` to the node `target`.
    pub fn new(
        id: impl Into<Text>,
        source: impl Into<Text>,
        target: impl Into<Text>,
        kind: impl Into<EdgeKind>,
    ) -> Self {
        Self::from_required(id.into(), kind.into(), source.into(), target.into())
    }

    /// Appends an identifier.
    #[must_use]
    pub fn with_identifier(mut self, identifier: Identifier) -> Self {
        self.identifiers.push(identifier);
        self
    }

    /// Appends a label to the properties.
    #[must_use]
    pub fn with_label(mut self, label: Label) -> Self {
        self.kind.labels_mut().push(label);
        self
    }

    /// Sets `_operation`.
    #[must_use]
    pub fn with_operation(mut self, operation: Operation) -> Self {
        self.operation.replace(operation);
        self
    }

    /// The form that `properties` takes on the wire.
    #[inline]
    fn written_form(&self) -> EmptyProperties {
        match self.empty_properties {
            EmptyProperties::Object => EmptyProperties::Object,
            _ if self.kind.has_properties() => EmptyProperties::Object,
            form => form,
        }
    }
}

impl PartialEq for Edge {
    /// `empty_properties` counts only where it shows on the wire.
    fn eq(&self, other: &Self) -> bool {
        self.has_equal_fields(other) && self.written_form() == other.written_form()
    }
}

impl Serialize for Edge {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let properties = match self.written_form() {
            EmptyProperties::Absent => Field::Absent,
            EmptyProperties::Null => Field::Null,
            EmptyProperties::Object => Field::Present(Properties(&self.kind)),
        };
        let count = self.field_count() + usize::from(!properties.is_absent()) + self.extra.len();
        let mut map = serializer.serialize_map(Some(count))?;
        if wants_sorted_keys::<S>() {
            self.write_sorted_fields::<0, { rank("properties") }, _>(&mut map)?;
            write_optional(&properties, "properties", &mut map)?;
            self.write_sorted_fields::<{ rank("properties") }, { u64::MAX }, _>(&mut map)?;
        } else {
            self.write_fields(&mut map)?;
            write_optional(&properties, "properties", &mut map)?;
        }
        write_unknown(&self.extra, &mut map, |key| self.collides(key))?;
        map.end()
    }
}

/// Reads an edge and hands it to a function, as [`NewNode`](super::NewNode) does.
pub(crate) struct NewEdge<F>(pub(crate) F);

impl<'de, T, F: FnOnce(Edge) -> T> FromEntries<'de> for NewEdge<F> {
    type Value = T;

    fn read<A: MapAccess<'de>>(self, mut map: A) -> Result<T, A::Error> {
        let mut edge = Edge::start();
        edge.empty_properties = EmptyProperties::Absent;
        let mut early = EarlyProperties::default();
        while let Some(key) = map.next_key::<Key<'de>>()? {
            let key = key.as_bytes();
            if edge.read_field(key, &mut map)? {
                if edge.empty_properties == EmptyProperties::Object
                    && let (b"type", Some(kind)) = (key, &mut edge.kind)
                {
                    early.move_into(kind).map_err(|error| error.in_key("properties").into_de())?;
                }
            } else if key == b"properties" {
                refuse_repeat(edge.empty_properties != EmptyProperties::Absent, "properties")?;
                let object = read_properties(&mut map, edge.kind.as_mut(), &mut early)?;
                edge.empty_properties = object.map_or(EmptyProperties::Null, |()| EmptyProperties::Object);
            } else {
                read_unknown(&mut edge.extra, key, &mut map)?;
            }
        }
        Edge::finish(edge).map(self.0).map_err(de::Error::missing_field)
    }
}

impl<'de> Deserialize<'de> for Edge {
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        NewEdge(std::convert::identity).read_from(deserializer)
    }
}
