//! A node: the fields that all nodes have. On the wire, those of its type stand in the same object.

use serde::de::{self, MapAccess};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Conflict, DataQuality, Identifier, Label, NodeKind, Operation};
use crate::Record;
use crate::error::Result;
use crate::record::deferred::DeferredEntries;
use crate::record::read::{AllFields, FromEntries, Key, ReadFields};
use crate::record::serialize_record;
use crate::record::write::WriteFields;
use crate::value::{Extra, Field, IntoField, Text};

/// A company, site, good, person, certificate or consignment.
///
/// ```
/// use omtsf::{Node, NodeKind, model::Facility};
///
/// let mill = Node::new("mill", Facility::new().with_operator("grinder")).with_name("Zaandam mill");
/// let NodeKind::Facility(facility) = &mill.kind else { unreachable!() };
/// assert_eq!(facility.operator.as_deref().unwrap(), "grinder");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Record)]
#[record(__part)]
#[non_exhaustive]
pub struct Node {
    /// The name that edges use for this node. It means nothing outside the file.
    pub id: Text,
    /// The type, with its own fields.
    #[record(rename = "type", __kind(fields_after = name))]
    pub kind: NodeKind,
    /// The name that people use.
    pub name: Field<Text>,
    /// Its names in registers.
    pub identifiers: Field<Vec<Identifier>>,
    /// Tags of the sender's choosing.
    pub labels: Field<Vec<Label>>,
    /// Where the data comes from.
    #[record(__lenient_record)]
    pub data_quality: Field<Box<DataQuality>>,
    /// `_operation`: what a delta file does with this node.
    #[record(rename = "_operation")]
    pub operation: Field<Operation>,
    /// `_conflicts`: values that a merge could not reconcile.
    #[record(rename = "_conflicts", lenient)]
    pub conflicts: Field<Vec<Conflict>>,
    /// Unknown fields, and a `data_quality` or `_conflicts` that did not fit its type.
    pub extra: Extra,
}

impl Node {
    /// The keys that nodes of every type have.
    pub(crate) const KEYS: &[&str] = <Self as WriteFields>::KEYS;

    /// A node with nothing but its id and kind.
    #[inline]
    pub fn new(id: impl Into<Text>, kind: impl Into<NodeKind>) -> Self {
        Self::from_required(id.into(), kind.into())
    }

    /// Sets `name`.
    #[must_use]
    pub fn with_name(mut self, name: impl IntoField<Text>) -> Self {
        self.name = name.into_field();
        self
    }

    /// Appends an identifier.
    #[must_use]
    pub fn with_identifier(mut self, identifier: Identifier) -> Self {
        self.identifiers.push(identifier);
        self
    }

    /// Appends a label.
    #[must_use]
    pub fn with_label(mut self, label: Label) -> Self {
        self.labels.push(label);
        self
    }

    /// Sets `data_quality`.
    #[must_use]
    pub fn with_data_quality(mut self, data_quality: DataQuality) -> Self {
        self.data_quality.replace(data_quality);
        self
    }

    /// Sets `_operation`.
    #[must_use]
    pub fn with_operation(mut self, operation: Operation) -> Self {
        self.operation.replace(operation);
        self
    }
}

impl Serialize for Node {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serialize_record(self, serializer)
    }
}

/// Reads a node and hands it to a function, which spares it being moved out through every caller.
pub(crate) struct NewNode<F>(pub(crate) F);

impl<'de, T, F: FnOnce(Node) -> T> FromEntries<'de> for NewNode<F> {
    type Value = T;

    fn read<A: MapAccess<'de>>(self, mut map: A) -> Result<T, A::Error> {
        let mut node = Node::start();
        let mut before_type = DeferredEntries::default();
        while let Some(key) = map.next_key::<Key<'de>>()? {
            let is_common = node.read_field(key.as_bytes(), &mut map)?;
            match &mut node.kind {
                None if !is_common => before_type.defer(key, &mut map)?,
                Some(kind) if !is_common => kind.read_entry(key.as_bytes(), &mut map, &mut node.extra)?,
                Some(kind) if key.as_bytes() == b"type" => before_type
                    .replay(|key, entry| kind.read_entry(key, entry, &mut node.extra))
                    .map_err(|error| error.into_de())?,
                _ => {}
            }
        }
        Node::finish(node).map(self.0).map_err(de::Error::missing_field)
    }
}

impl<'de> Deserialize<'de> for Node {
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        NewNode(std::convert::identity).read_from(deserializer)
    }
}
