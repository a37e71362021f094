//! A node on the wire: one object that holds the common fields and those of its type.

use serde::de::{self, MapAccess};
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{BoundaryRef, Node, NodeKind, NodeType};
use crate::bridge::wants_sorted_keys;
use crate::error::Error;
use crate::record::held::Held;
use crate::record::read::{
    FromEntries, Key, read_lenient, read_lenient_record, read_list, read_optional, read_unknown, refuse_repeat,
};
use crate::record::write::{rank, write_optional, write_required, write_unknown};
use crate::value::Text;

impl Node {
    fn entry_count(&self) -> usize {
        let absent = [
            self.name.is_absent(),
            self.identifiers.is_absent(),
            self.labels.is_absent(),
            self.data_quality.is_absent(),
            self.operation.is_absent(),
            self.conflicts.is_absent(),
        ];
        2 + absent.iter().filter(|&&is_absent| !is_absent).count() + self.kind.field_count() + self.extra.len()
    }

    fn collides(&self, key: &str) -> bool {
        match key {
            "data_quality" => !self.data_quality.is_absent(),
            "_conflicts" => !self.conflicts.is_absent(),
            _ => Self::KEYS.contains(&key) || self.kind.keys().contains(&key),
        }
    }

    fn write_fields<M: SerializeMap>(&self, map: &mut M) -> Result<(), M::Error> {
        write_required(&self.id, "id", map)?;
        write_required(self.kind.type_name(), "type", map)?;
        write_optional(&self.name, "name", map)?;
        self.kind.write_fields(map)?;
        write_optional(&self.identifiers, "identifiers", map)?;
        write_optional(&self.labels, "labels", map)?;
        write_optional(&self.data_quality, "data_quality", map)?;
        write_optional(&self.operation, "_operation", map)?;
        write_optional(&self.conflicts, "_conflicts", map)
    }

    fn write_sorted_fields<M: SerializeMap>(&self, map: &mut M) -> Result<(), M::Error> {
        write_optional(&self.conflicts, "_conflicts", map)?;
        write_optional(&self.operation, "_operation", map)?;
        self.kind.write_sorted_fields(map, 0..rank("data_quality"))?;
        write_optional(&self.data_quality, "data_quality", map)?;
        self.kind.write_sorted_fields(map, rank("data_quality")..rank("id"))?;
        write_required(&self.id, "id", map)?;
        write_optional(&self.identifiers, "identifiers", map)?;
        self.kind.write_sorted_fields(map, rank("id")..rank("labels"))?;
        write_optional(&self.labels, "labels", map)?;
        self.kind.write_sorted_fields(map, rank("labels")..rank("name"))?;
        write_optional(&self.name, "name", map)?;
        self.kind.write_sorted_fields(map, rank("name")..rank("type"))?;
        write_required(self.kind.type_name(), "type", map)?;
        self.kind.write_sorted_fields(map, rank("type")..u64::MAX)
    }

    /// Reads a key that not all nodes have. The kind must be known.
    #[inline]
    fn read_own_entry<'de, A: MapAccess<'de>>(&mut self, key: &[u8], map: &mut A) -> Result<(), A::Error> {
        if self.kind.read_field(key, map)? { Ok(()) } else { read_unknown(&mut self.extra, key, map) }
    }
}

impl Serialize for Node {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(self.entry_count()))?;
        if wants_sorted_keys::<S>() {
            self.write_sorted_fields(&mut map)?;
        } else {
            self.write_fields(&mut map)?;
        }
        write_unknown(&self.extra, &mut map, |key| self.collides(key))?;
        map.end()
    }
}

/// Hands the node to a function, which spares it being moved out through every caller.
pub(crate) struct NewNode<F>(pub(crate) F);

impl<'de, T, F: FnOnce(Node) -> T> FromEntries<'de> for NewNode<F> {
    type Value = T;

    fn read<A: MapAccess<'de>>(self, mut map: A) -> Result<T, A::Error> {
        let map = &mut map;
        // The stand-in kind has no fields, so it costs no allocation.
        let mut node = Node::new(Text::default(), BoundaryRef::new());
        let (mut has_id, mut has_type) = (false, false);
        let mut before_type = Held::default();
        while let Some(key) = map.next_key::<Key<'de>>()? {
            let name = key.as_bytes();
            if name == b"id" {
                refuse_repeat(has_id, "id")?;
                (node.id, has_id) = (map.next_value()?, true);
            } else if name == b"type" {
                refuse_repeat(has_type, "type")?;
                (node.kind, has_type) = (NodeKind::from(map.next_value::<NodeType>()?), true);
                before_type.replay(|key, held| node.read_own_entry(key, held)).map_err(Error::into_de)?;
            } else if name == b"name" {
                read_optional(&mut node.name, "name", map)?;
            } else if name == b"identifiers" {
                read_list(&mut node.identifiers, "identifiers", map)?;
            } else if name == b"labels" {
                read_list(&mut node.labels, "labels", map)?;
            } else if name == b"data_quality" {
                read_lenient_record(&mut node.data_quality, "data_quality", map, &mut node.extra)?;
            } else if name == b"_operation" {
                read_optional(&mut node.operation, "_operation", map)?;
            } else if name == b"_conflicts" {
                read_lenient(&mut node.conflicts, "_conflicts", map, &mut node.extra)?;
            } else if has_type {
                node.read_own_entry(name, map)?;
            } else {
                before_type.hold(key, map)?;
            }
        }
        match (has_id, has_type) {
            (false, _) => Err(de::Error::missing_field("id")),
            (_, false) => Err(de::Error::missing_field("type")),
            _ => Ok(self.0(node)),
        }
    }
}

impl<'de> Deserialize<'de> for Node {
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        NewNode(std::convert::identity).read_from(deserializer)
    }
}
