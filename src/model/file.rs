//! A whole file as plain data, and the order in which its top-level entries are written.

use serde::de::{self, MapAccess};
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Edge, Header, Node, Salt};
use crate::error::{Error, Result};
use crate::limits::Limit;
use crate::record::read::{FromEntries, Key, read_required, read_unknown};
use crate::value::mapping::{SORTED_PROMISE, wants_sorted_keys};
use crate::value::packed::StoredValue;
use crate::value::{Date, Object};

/// A whole `.omts` file: a supply-chain graph and its header.
///
/// ```
/// use omtsf::{Date, Node, OmtsFile, WriteOptions, model::Good};
///
/// let file = OmtsFile::new(Date::new(2026, 3, 1)?)?.with_node(Node::new("beans", Good::new()));
/// let bytes = omtsf::to_vec(&file, &WriteOptions::cbor())?;
/// assert_eq!(omtsf::from_slice(&bytes)?.content_hash()?, file.content_hash()?);
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OmtsFile {
    /// The top-level fields.
    pub header: Header,
    /// The nodes. Their order is part of the content.
    pub nodes: Vec<Node>,
    /// The edges. Their order is part of the content.
    pub edges: Vec<Edge>,
}

impl OmtsFile {
    /// An empty file with a fresh random salt.
    ///
    /// # Errors
    /// If the operating system gives no random bytes.
    pub fn new(snapshot_date: Date) -> Result<Self> {
        Ok(Header::new(snapshot_date, Salt::random()?).into())
    }

    /// Appends a node.
    #[must_use]
    pub fn with_node(mut self, node: Node) -> Self {
        self.nodes.push(node);
        self
    }

    /// Appends an edge.
    #[must_use]
    pub fn with_edge(mut self, edge: Edge) -> Self {
        self.edges.push(edge);
        self
    }
}

impl From<Header> for OmtsFile {
    /// An empty file with this header.
    fn from(header: Header) -> Self {
        Self { header, nodes: Vec::new(), edges: Vec::new() }
    }
}

/// One of the two arrays of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Section {
    Nodes,
    Edges,
}

impl Section {
    pub(crate) const ALL: [Self; 2] = [Self::Nodes, Self::Edges];

    pub(crate) const fn key(self) -> &'static str {
        match self {
            Self::Nodes => "nodes",
            Self::Edges => "edges",
        }
    }

    pub(crate) const fn limit(self) -> Limit {
        match self {
            Self::Nodes => Limit::Nodes,
            Self::Edges => Limit::Edges,
        }
    }

    pub(crate) fn named(key: &[u8]) -> Option<Self> {
        Self::ALL.into_iter().find(|section| section.key().as_bytes() == key)
    }
}

/// One top-level entry of a file.
#[derive(Clone, Copy)]
pub(crate) enum Part<'a> {
    Field(&'a str, &'a StoredValue),
    Section(Section),
}

impl<'a> Part<'a> {
    pub(crate) fn key(self) -> &'a str {
        match self {
            Self::Field(key, _) => key,
            Self::Section(section) => section.key(),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum KeyOrder {
    /// The version first, then what a reader wants before the graph, and the seal last.
    Natural,
    /// UTF-8 byte order.
    Bytewise,
    /// Shorter keys first, then byte order.
    LengthFirst,
}

/// The top-level entries of a file in the order that they are written.
pub(crate) fn layout(fields: &Object, sections: impl IntoIterator<Item = Section>, order: KeyOrder) -> Vec<Part<'_>> {
    let fields = fields.stored().iter().map(|(key, value)| Part::Field(key, value));
    let mut parts: Vec<_> = fields.chain(sections.into_iter().map(Part::Section)).collect();
    match order {
        KeyOrder::Natural => parts.sort_by_key(|part| part.key() == "file_integrity"),
        KeyOrder::Bytewise => parts.sort_by_key(|part| part.key()),
        KeyOrder::LengthFirst => parts.sort_by_key(|part| (part.key().len(), part.key())),
    }
    parts
}

struct InOrder<'a>(&'a OmtsFile, KeyOrder);

impl Serialize for InOrder<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(file, order) = *self;
        let fields = file.header.to_fields().map_err(Error::into_ser)?;
        let parts = layout(&fields, Section::ALL, order);
        let mut map = serializer.serialize_map(Some(parts.len()))?;
        for part in parts {
            match part {
                Part::Field(key, value) => map.serialize_entry(key, value)?,
                Part::Section(Section::Nodes) => map.serialize_entry(part.key(), &file.nodes)?,
                Part::Section(Section::Edges) => map.serialize_entry(part.key(), &file.edges)?,
            }
        }
        map.end()
    }
}

impl Serialize for OmtsFile {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if wants_sorted_keys::<S>() {
            return serializer.serialize_newtype_struct(SORTED_PROMISE, &InOrder(self, KeyOrder::Bytewise));
        }
        InOrder(self, KeyOrder::Natural).serialize(serializer)
    }
}

struct NewFile;

impl<'de> FromEntries<'de> for NewFile {
    type Value = OmtsFile;

    fn read<A: MapAccess<'de>>(self, mut map: A) -> Result<OmtsFile, A::Error> {
        let (mut header, mut nodes, mut edges) = (Object::new(), None, None);
        while let Some(key) = map.next_key::<Key<'de>>()? {
            match Section::named(key.as_bytes()) {
                Some(Section::Nodes) => read_required(&mut nodes, "nodes", &mut map)?,
                Some(Section::Edges) => read_required(&mut edges, "edges", &mut map)?,
                // They are written as plain values, and a format such as ron tells those from options.
                None => read_unknown(&mut header, key.as_bytes(), &mut map)?,
            }
        }
        Ok(OmtsFile {
            header: header.read_as().map_err(Error::into_de)?,
            nodes: nodes.ok_or_else(|| de::Error::missing_field("nodes"))?,
            edges: edges.ok_or_else(|| de::Error::missing_field("edges"))?,
        })
    }
}

impl<'de> Deserialize<'de> for OmtsFile {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        NewFile.read_from(deserializer)
    }
}
