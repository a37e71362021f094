use serde::de::Unexpected;
use serde::{Serialize, Serializer};

use super::build::Builder;
use super::{Date, Integer, Number, Object, Text};
use crate::error::Result;
use crate::limits::Limits;
use crate::value::mapping::Encoder;

/// Any value that an `.omts` file can hold.
///
/// Two values are equal exactly when their canonical bytes are. A `&Value` is a serde
/// `Deserializer`, so `T::deserialize(&value)` reads it as a type of your own.
///
/// ```
/// use omtsf::Value;
///
/// let value: Value = omtsf::json::from_slice(br#"{"lots": [51.0, null]}"#)?;
/// assert_eq!(value.get("lots"), Some(&Value::from(vec![Value::from(51), Value::Null])));
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Value {
    /// `null`.
    #[default]
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// An integer or a double.
    Number(Number),
    /// A string.
    Text(Text),
    /// An array.
    Array(Vec<Value>),
    /// An object.
    Object(Object),
}

impl Value {
    /// The value that `source` serializes as.
    ///
    /// # Errors
    /// If `source` holds what JSON cannot: NaN, bytes, a key that is not text or that comes twice.
    pub fn from_serialize<T: Serialize + ?Sized>(source: &T) -> Result<Self> {
        // The writer judges the depth, under the limits that it is given.
        Ok(Encoder::new(Builder::default(), Limits::DEEPEST.depth()).encode(source)?.finish())
    }

    /// Whether this is `null`.
    pub fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    /// The boolean, if this is one.
    pub fn as_bool(&self) -> Option<bool> {
        if let Self::Bool(value) = self { Some(*value) } else { None }
    }

    /// The number, if this is one.
    pub fn as_number(&self) -> Option<Number> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }

    /// The text, if this is text.
    pub fn as_str(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    /// The items, if this is an array.
    pub fn as_array(&self) -> Option<&[Value]> {
        if let Self::Array(items) = self { Some(items) } else { None }
    }

    /// The entries, if this is an object.
    pub fn as_object(&self) -> Option<&Object> {
        if let Self::Object(object) = self { Some(object) } else { None }
    }

    /// The value of `key`, if this is an object that has it.
    pub fn get(&self, key: &str) -> Option<&Value> {
        self.as_object()?.get(key)
    }
}

macro_rules! from_parts {
    ($variant:ident: $($part:ty),*) => {$(
        impl From<$part> for Value {
            #[inline]
            fn from(part: $part) -> Self {
                Self::$variant(part.into())
            }
        }
    )*};
}
from_parts!(Bool: bool);
from_parts!(Number: Number, Integer, u8, u16, u32, u64, usize, i8, i16, i32, i64, isize);
from_parts!(Text: Text, &str, String);
from_parts!(Object: Object);

impl From<Date> for Value {
    fn from(date: Date) -> Self {
        date.to_string().into()
    }
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Self {
        items.into_iter().collect()
    }
}

impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::Array(items.into_iter().map(Into::into).collect())
    }
}

impl<'a> From<&'a Value> for Unexpected<'a> {
    fn from(value: &'a Value) -> Self {
        match value {
            Value::Null => Self::Unit,
            Value::Bool(value) => Self::Bool(*value),
            Value::Number(number) => number.unexpected(),
            Value::Text(text) => Self::Str(text),
            Value::Array(_) => Self::Seq,
            Value::Object(_) => Self::Map,
        }
    }
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => serializer.serialize_unit(),
            Self::Bool(value) => serializer.serialize_bool(*value),
            Self::Number(number) => number.serialize_keeping_kind(serializer),
            Self::Text(text) => serializer.serialize_str(text),
            Self::Array(items) => serializer.collect_seq(items),
            Self::Object(object) => object.serialize(serializer),
        }
    }
}
