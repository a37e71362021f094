//! Object graphs, which keep what a tree cannot: sharing, cycles and type numbers.

mod reader;
mod writer;

use std::ops::{Index, IndexMut};

use crate::value::{Integer, Text};

/// Primitives that refer to one another by [`PrimitiveId`], one of which is the root.
///
/// An id that is used twice is a shared object, and an id that leads back to itself is a cycle. Nothing
/// recurses, so a graph may be of any depth. `==` compares id by id, and so depends on the order of adding.
///
/// ```
/// use omtsf::formats::objser::{Graph, Primitive};
///
/// let mut graph = Graph::new();
/// let (root, name) = (graph.root(), graph.add("cocoa"));
/// graph[root] = Primitive::array([name, name, root]);
/// let bytes = graph.to_vec()?;
/// assert_eq!(bytes, b"\x65cocoa\x43\x00\x00\x01");
///
/// let graph = Graph::from_slice(&bytes)?;
/// let Primitive::Array { items, .. } = &graph[graph.root()] else { panic!() };
/// assert_eq!(items[0], items[1]);
/// assert_eq!(items[2], graph.root());
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Graph {
    primitives: Vec<Primitive>,
    root: PrimitiveId,
}

/// The identity of a primitive within its [`Graph`]. It is not the index that the primitive has in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PrimitiveId(usize);

/// One object of a [`Graph`].
///
/// Type numbers mean what the application says they mean. Each is written where it is given here.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Primitive {
    /// Nil.
    #[default]
    Nil,
    /// `true` or `false`.
    Bool(bool),
    /// An integer.
    Integer(Integer),
    /// A float of either width.
    Float(f64),
    /// A string.
    Text(Text),
    /// Opaque bytes.
    Data(Vec<u8>),
    /// An array.
    Array {
        /// The type number of every item.
        item_type: Option<u32>,
        /// The items, in order.
        items: Vec<PrimitiveId>,
    },
    /// A map. Its keys may be any primitives, and may repeat.
    Map {
        /// The type number of every key.
        key_type: Option<u32>,
        /// The type number of every value.
        value_type: Option<u32>,
        /// The keys and their values, in order.
        entries: Vec<(PrimitiveId, PrimitiveId)>,
    },
    /// A primitive with a type number of its own.
    Typed {
        /// The type number.
        value_type: u32,
        /// The primitive that it describes.
        value: PrimitiveId,
    },
}

impl Graph {
    /// A graph of one nil, which is the root. Assign to that, or use [`Graph::set_root`].
    pub fn new() -> Self {
        Self { primitives: vec![Primitive::Nil], root: PrimitiveId(0) }
    }

    /// The primitive that a reader starts from.
    pub fn root(&self) -> PrimitiveId {
        self.root
    }

    /// Makes another primitive the root.
    pub fn set_root(&mut self, root: PrimitiveId) {
        self.root = root;
    }

    /// Adds a new object, distinct from any equal one. To close a cycle, add a nil and assign to it later.
    pub fn add(&mut self, primitive: impl Into<Primitive>) -> PrimitiveId {
        self.primitives.push(primitive.into());
        PrimitiveId(self.primitives.len() - 1)
    }

    /// The primitive with this id. Indexing does the same, but panics if there is none.
    pub fn get(&self, id: PrimitiveId) -> Option<&Primitive> {
        self.primitives.get(id.0)
    }

    /// The primitive with this id, to change.
    pub fn get_mut(&mut self, id: PrimitiveId) -> Option<&mut Primitive> {
        self.primitives.get_mut(id.0)
    }

    /// Every primitive, whether or not the root can reach it.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (PrimitiveId, &Primitive)> {
        self.primitives.iter().enumerate().map(|(place, primitive)| (PrimitiveId(place), primitive))
    }
}

impl Default for Graph {
    fn default() -> Self {
        Self::new()
    }
}

impl Index<PrimitiveId> for Graph {
    type Output = Primitive;

    fn index(&self, id: PrimitiveId) -> &Primitive {
        &self.primitives[id.0]
    }
}

impl IndexMut<PrimitiveId> for Graph {
    fn index_mut(&mut self, id: PrimitiveId) -> &mut Primitive {
        &mut self.primitives[id.0]
    }
}

impl Primitive {
    /// An array with no type number.
    pub fn array(items: impl IntoIterator<Item = PrimitiveId>) -> Self {
        Self::Array { item_type: None, items: items.into_iter().collect() }
    }

    /// A map with no type numbers.
    pub fn map(entries: impl IntoIterator<Item = (PrimitiveId, PrimitiveId)>) -> Self {
        Self::Map { key_type: None, value_type: None, entries: entries.into_iter().collect() }
    }

    /// The primitives that this one holds, in order. A map gives each key before its value.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = PrimitiveId> {
        let (items, entries): (&[_], &[_]) = match self {
            Self::Array { items, .. } => (items, &[]),
            Self::Map { entries, .. } => (&[], entries),
            Self::Typed { value, .. } => (std::slice::from_ref(value), &[]),
            _ => (&[], &[]),
        };
        items.iter().copied().chain(entries.iter().flat_map(|&(key, value)| [key, value]))
    }
}

macro_rules! primitives_from {
    ($($variant:ident($($scalar:ty),*)),*) => {$($(
        impl From<$scalar> for Primitive {
            fn from(scalar: $scalar) -> Self {
                Self::$variant(scalar.into())
            }
        }
    )*)*};
}
primitives_from! {
    Bool(bool),
    Integer(Integer, u8, u16, u32, u64, i8, i16, i32, i64),
    Float(f32, f64),
    Text(Text, &str, String),
    Data(&[u8], Vec<u8>)
}
