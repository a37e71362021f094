//! Any value that NOMAD can hold, compared bit for bit.

use std::fmt;

use serde::de::{MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

#[derive(Clone, Debug, PartialEq)]
pub enum Tree {
    Null,
    Bool(bool),
    Integer(i128),
    F32(u32),
    F64(u64),
    Text(String),
    Bytes(Vec<u8>),
    Array(Vec<Tree>),
    Map(Vec<(Tree, Tree)>),
}

impl Tree {
    pub fn field(name: &str, value: Self) -> Self {
        Self::Map(vec![(Self::Text(name.to_owned()), value)])
    }
}

impl Serialize for Tree {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => serializer.serialize_none(),
            Self::Bool(value) => value.serialize(serializer),
            Self::Integer(value) => serialize_narrowly(*value, serializer),
            Self::F32(bits) => f32::from_bits(*bits).serialize(serializer),
            Self::F64(bits) => f64::from_bits(*bits).serialize(serializer),
            Self::Text(text) => text.serialize(serializer),
            Self::Bytes(bytes) => serializer.serialize_bytes(bytes),
            Self::Array(items) => items.serialize(serializer),
            Self::Map(entries) => serializer.collect_map(entries.iter().map(|(key, value)| (key, value))),
        }
    }
}

/// Uses the narrowest Rust type, so that one field meets integers of many widths.
fn serialize_narrowly<S: Serializer>(value: i128, serializer: S) -> Result<S::Ok, S::Error> {
    macro_rules! first_that_fits {
        ($($integer:ty),*) => {$(
            if let Ok(value) = <$integer>::try_from(value) {
                return value.serialize(serializer);
            }
        )*};
    }
    first_that_fits!(u8, i8, i16, u16, i32, u32, u64, i64);
    value.serialize(serializer)
}

struct TreeVisitor;

macro_rules! visits {
    ($($method:ident($($value:ident: $ty:ty)?) => $tree:expr,)*) => {$(
        fn $method<E>(self, $($value: $ty)?) -> Result<Tree, E> {
            Ok($tree)
        }
    )*};
}

impl<'de> Visitor<'de> for TreeVisitor {
    type Value = Tree;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("anything")
    }

    visits! {
        visit_unit() => Tree::Null,
        visit_bool(value: bool) => Tree::Bool(value),
        visit_u64(value: u64) => Tree::Integer(value.into()),
        visit_i64(value: i64) => Tree::Integer(value.into()),
        visit_i128(value: i128) => Tree::Integer(value),
        visit_f32(value: f32) => Tree::F32(value.to_bits()),
        visit_f64(value: f64) => Tree::F64(value.to_bits()),
        visit_str(text: &str) => Tree::Text(text.to_owned()),
        visit_bytes(bytes: &[u8]) => Tree::Bytes(bytes.to_vec()),
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Tree, A::Error> {
        std::iter::from_fn(|| items.next_element().transpose()).collect::<Result<_, _>>().map(Tree::Array)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Tree, A::Error> {
        std::iter::from_fn(|| entries.next_entry().transpose()).collect::<Result<_, _>>().map(Tree::Map)
    }
}

impl<'de> Deserialize<'de> for Tree {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(TreeVisitor)
    }
}
