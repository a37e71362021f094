//! An edge on the wire: its ends and type, around a `properties` object.

use std::fmt;

use serde::de::{self, DeserializeSeed, MapAccess, Visitor};
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::edge_kind::Properties;
use super::{Edge, EdgeKind, EdgeType, EmptyProperties, ExtensionProperties};
use crate::bridge::wants_sorted_keys;
use crate::record::held::Held;
use crate::record::read::{
    FromEntries, Key, ReadFields, read_list, read_optional, read_required, read_unknown, refuse_repeat,
};
use crate::record::write::{write_optional, write_required, write_unknown};
use crate::value::{Extra, Field};

impl Serialize for Edge {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let properties = match self.written_form() {
            EmptyProperties::Absent => Field::Absent,
            EmptyProperties::Null => Field::Null,
            EmptyProperties::Object => Field::Present(Properties(&self.kind)),
        };
        let absent = [self.identifiers.is_absent(), self.operation.is_absent(), properties.is_absent()];
        let count = 4 + absent.iter().filter(|&&is_absent| !is_absent).count() + self.extra.len();
        let mut object = serializer.serialize_map(Some(count))?;
        let map = &mut object;
        if wants_sorted_keys::<S>() {
            write_optional(&self.operation, "_operation", map)?;
            write_required(&self.id, "id", map)?;
            write_optional(&self.identifiers, "identifiers", map)?;
            write_optional(&properties, "properties", map)?;
            write_required(&self.source, "source", map)?;
            write_required(&self.target, "target", map)?;
            write_required(self.kind.type_name(), "type", map)?;
        } else {
            write_required(&self.id, "id", map)?;
            write_required(self.kind.type_name(), "type", map)?;
            write_required(&self.source, "source", map)?;
            write_required(&self.target, "target", map)?;
            write_optional(&self.identifiers, "identifiers", map)?;
            write_optional(&self.operation, "_operation", map)?;
            write_optional(&properties, "properties", map)?;
        }
        write_unknown(&self.extra, map, |key| Self::KEYS.contains(&key))?;
        object.end()
    }
}

/// Reads `properties` straight into a kind that is known.
impl<'de> FromEntries<'de> for &mut EdgeKind {
    type Value = ();

    #[inline]
    fn read<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        self.read_properties(&mut map)
    }
}

/// `properties` that came before `type`. Those that mean the same on every type are read at once.
#[derive(Default)]
struct EarlyProperties<'de> {
    shared: ExtensionProperties,
    own: Held<'de>,
}

impl<'de> FromEntries<'de> for &mut EarlyProperties<'de> {
    type Value = ();

    fn read<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        while let Some(key) = map.next_key::<Key<'de>>()? {
            if !self.shared.read_field(key.as_bytes(), &mut map)? {
                self.own.hold(key, &mut map)?;
            }
        }
        Ok(())
    }
}

/// Reads an object with `R`, or null, and says which it was.
struct ObjectOrNull<R>(R);

impl<'de, R: FromEntries<'de, Value = ()>> DeserializeSeed<'de> for ObjectOrNull<R> {
    type Value = EmptyProperties;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<EmptyProperties, D::Error> {
        deserializer.deserialize_option(self)
    }
}

impl<'de, R: FromEntries<'de, Value = ()>> Visitor<'de> for ObjectOrNull<R> {
    type Value = EmptyProperties;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object or null")
    }

    fn visit_none<E>(self) -> Result<EmptyProperties, E> {
        Ok(EmptyProperties::Null)
    }

    fn visit_unit<E>(self) -> Result<EmptyProperties, E> {
        Ok(EmptyProperties::Null)
    }

    #[inline]
    fn visit_some<D: Deserializer<'de>>(self, object: D) -> Result<EmptyProperties, D::Error> {
        self.0.read_from(object).map(|()| EmptyProperties::Object)
    }
}

/// As [`NewNode`](super::NewNode).
pub(crate) struct NewEdge<F>(pub(crate) F);

impl<'de, T, F: FnOnce(Edge) -> T> FromEntries<'de> for NewEdge<F> {
    type Value = T;

    fn read<A: MapAccess<'de>>(self, mut map: A) -> Result<T, A::Error> {
        let map = &mut map;
        let (mut id, mut source, mut target, mut kind) = (None, None, None, None::<EdgeKind>);
        let (mut identifiers, mut operation, mut extra) = (Field::Absent, Field::Absent, Extra::new());
        let mut form = EmptyProperties::Absent;
        let mut early = EarlyProperties::default();
        while let Some(key) = map.next_key::<Key<'de>>()? {
            let name = key.as_bytes();
            if name == b"id" {
                read_required(&mut id, "id", map)?;
            } else if name == b"type" {
                refuse_repeat(kind.is_some(), "type")?;
                let kind = kind.insert(map.next_value::<EdgeType>()?.into());
                if form == EmptyProperties::Object {
                    kind.adopt(std::mem::take(&mut early.shared));
                    kind.read_held(&early.own).map_err(|error| error.in_key("properties").into_de())?;
                }
            } else if name == b"source" {
                read_required(&mut source, "source", map)?;
            } else if name == b"target" {
                read_required(&mut target, "target", map)?;
            } else if name == b"properties" {
                refuse_repeat(form != EmptyProperties::Absent, "properties")?;
                form = match &mut kind {
                    Some(kind) => map.next_value_seed(ObjectOrNull(kind))?,
                    None => map.next_value_seed(ObjectOrNull(&mut early))?,
                };
            } else if name == b"identifiers" {
                read_list(&mut identifiers, "identifiers", map)?;
            } else if name == b"_operation" {
                read_optional(&mut operation, "_operation", map)?;
            } else {
                read_unknown(&mut extra, name, map)?;
            }
        }
        let missing = <A::Error as de::Error>::missing_field;
        Ok(self.0(Edge {
            id: id.ok_or_else(|| missing("id"))?,
            kind: kind.ok_or_else(|| missing("type"))?,
            source: source.ok_or_else(|| missing("source"))?,
            target: target.ok_or_else(|| missing("target"))?,
            identifiers,
            operation,
            empty_properties: form,
            extra,
        }))
    }
}

impl<'de> Deserialize<'de> for Edge {
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        NewEdge(std::convert::identity).read_from(deserializer)
    }
}
