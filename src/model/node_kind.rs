//! The types of node. A new one is a struct in `node_fields.rs` and a line at the end of this file.

use serde::de::MapAccess;
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::Word;
use super::node_fields::*;
use super::vocabulary::vocabulary;
use crate::record::read::{Kind, ReadFields, read_unknown};
use crate::record::write::WriteFields;
use crate::value::Extra;

macro_rules! node_kinds {
    ($($variant:ident = $word:literal,)*) => {
        vocabulary! {
            /// The `type` of a node, without its fields.
            NodeType { $($variant = $word,)* ..Extension }
        }

        /// The type of a node, with the fields that only that type has.
        ///
        /// A key that belongs to another type is an unknown field of the node.
        #[derive(Clone, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum NodeKind {
            $(#[doc = concat!("`", $word, "`")] $variant(Box<$variant>),)*
            /// Any other type. Its fields are the node's unknown fields; see [`Node::extension`](super::Node::extension).
            Extension(Word<NodeType>),
        }

        $(impl From<$variant> for NodeKind {
            fn from(fields: $variant) -> Self {
                Self::$variant(Box::new(fields))
            }
        }

        impl Serialize for $variant {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let mut map = serializer.serialize_map(Some(self.field_count()))?;
                self.write_fields(&mut map)?;
                map.end()
            }
        })*

        impl From<NodeType> for NodeKind {
            /// The kind with all its fields absent.
            fn from(node_type: NodeType) -> Self {
                match node_type {
                    $(NodeType::$variant => Self::$variant(Box::default()),)*
                    NodeType::Extension(name) => Self::Extension(name),
                }
            }
        }

        impl NodeKind {
            /// The type without its fields.
            pub fn node_type(&self) -> NodeType {
                match self {
                    $(Self::$variant(_) => NodeType::$variant,)*
                    Self::Extension(name) => NodeType::Extension(name.clone()),
                }
            }

            /// The `type` on the wire.
            #[inline]
            pub fn type_name(&self) -> &str {
                match self {
                    $(Self::$variant(_) => $word,)*
                    Self::Extension(name) => name,
                }
            }

            /// The keys of the fields that only this type has.
            pub(crate) fn keys(&self) -> &'static [&'static str] {
                match self {
                    $(Self::$variant(_) => $variant::KEYS,)*
                    Self::Extension(_) => &[],
                }
            }

            #[inline]
            pub(super) fn field_count(&self) -> usize {
                match self {
                    $(Self::$variant(fields) => fields.field_count(),)*
                    Self::Extension(_) => 0,
                }
            }

            pub(super) fn write_fields<M: SerializeMap>(&self, map: &mut M) -> Result<(), M::Error> {
                match self {
                    $(Self::$variant(fields) => fields.write_fields(map),)*
                    Self::Extension(_) => Ok(()),
                }
            }

            pub(super) fn write_sorted_fields<const FROM: u64, const TO: u64, M: SerializeMap>(
                &self,
                map: &mut M,
            ) -> Result<(), M::Error> {
                match self {
                    $(Self::$variant(fields) => fields.write_sorted_fields::<FROM, TO, M>(map),)*
                    Self::Extension(_) => Ok(()),
                }
            }

            /// Reads an entry that not all nodes have: a field of this type, or else an unknown one.
            pub(super) fn read_entry<'de, A: MapAccess<'de>>(
                &mut self,
                key: &[u8],
                map: &mut A,
                unknown: &mut Extra,
            ) -> Result<(), A::Error> {
                let is_typed = match self {
                    $(Self::$variant(fields) => fields.read_field(key, map)?,)*
                    Self::Extension(_) => false,
                };
                if is_typed { Ok(()) } else { read_unknown(unknown, key, map) }
            }
        }
    };
}

/// The `type` of a node, and the fields that only that type has.
impl Serialize for NodeKind {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(1 + self.field_count()))?;
        map.serialize_entry("type", self.type_name())?;
        self.write_fields(&mut map)?;
        map.end()
    }
}

#[doc(hidden)]
impl Kind for NodeKind {
    type Type = NodeType;
}

node_kinds! {
    Organization = "organization",
    Facility = "facility",
    Good = "good",
    Person = "person",
    Attestation = "attestation",
    Consignment = "consignment",
    BoundaryRef = "boundary_ref",
}
