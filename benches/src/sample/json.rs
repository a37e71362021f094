//! A JSON tree that keeps its key order and is cheap to build.

use std::borrow::Cow;

use serde::{Serialize, Serializer};

pub(super) enum Json {
    /// A field or item that is left out.
    Absent,
    Null,
    Bool(bool),
    Integer(u32),
    Float(f64),
    Text(Cow<'static, str>),
    Array(Vec<Json>),
    Object(Vec<(&'static str, Json)>),
}

macro_rules! object {
    ($($key:literal: $value:expr),* $(,)?) => { Json::Object(vec![$(($key, Json::from($value))),*]) };
}
pub(super) use object;

impl Json {
    /// The fields of this object, then those of another.
    pub(super) fn and(mut self, more: Json) -> Self {
        if let (Self::Object(fields), Self::Object(more)) = (&mut self, more) {
            fields.extend(more);
        }
        self
    }

    pub(super) fn sort_keys(&mut self) {
        match self {
            Self::Array(items) => items.iter_mut().for_each(Self::sort_keys),
            Self::Object(fields) => {
                fields.sort_by_key(|field| field.0);
                fields.iter_mut().for_each(|field| field.1.sort_keys());
            }
            _ => {}
        }
    }

    fn is_there(&self) -> bool {
        !matches!(self, Self::Absent)
    }
}

macro_rules! from_parts {
    ($($part:ty => $variant:ident),*) => {$(
        impl From<$part> for Json {
            fn from(part: $part) -> Self {
                Self::$variant(part.into())
            }
        }
    )*};
}
from_parts!(bool => Bool, u32 => Integer, f64 => Float, &'static str => Text, String => Text, Vec<Json> => Array);

impl Serialize for Json {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Absent | Self::Null => serializer.serialize_unit(),
            Self::Bool(value) => value.serialize(serializer),
            Self::Integer(value) => value.serialize(serializer),
            Self::Float(value) => value.serialize(serializer),
            Self::Text(text) => text.serialize(serializer),
            Self::Array(items) => serializer.collect_seq(items.iter().filter(|item| item.is_there())),
            Self::Object(fields) => serializer
                .collect_map(fields.iter().filter(|field| field.1.is_there()).map(|(key, value)| (key, value))),
        }
    }
}
