use serde::de::Unexpected;
use serde::{Deserialize, Serialize, Serializer};

use super::build::Builder;
use super::{Date, Integer, Number, Object, Text};
use crate::error::Result;
use crate::limits::Limits;
use crate::value::mapping::Encoder;

/// Any value that an `.omts` file can hold.
///
/// Two values are equal exactly when their canonical bytes are. They sort by variant first.
/// A `&Value` is a serde `Deserializer`.
///
/// ```
/// use omtsf::Value;
///
/// let value: Value = omtsf::json::from_slice(br#"{"lots": [51.0, null]}"#)?;
/// assert_eq!(value.get("lots"), Some(&Value::from(vec![Value::from(51), Value::Null])));
/// assert_eq!(value["lots"][0].as_u64(), Some(51));
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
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

    /// The value as a serde type of your own.
    ///
    /// # Errors
    /// If it does not fit `T`.
    pub fn read_as<'a, T: Deserialize<'a>>(&'a self) -> Result<T> {
        T::deserialize(self)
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

    /// The nearest double, if this is a number.
    pub fn as_f64(&self) -> Option<f64> {
        self.as_number().map(Number::to_f64)
    }

    /// The equal `i64`, if there is one. `51.0` has one.
    pub fn as_i64(&self) -> Option<i64> {
        self.as_number()?.as_i64()
    }

    /// The equal `u64`, if there is one. `51.0` has one.
    pub fn as_u64(&self) -> Option<u64> {
        self.as_number()?.as_u64()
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

    /// The items to change, if this is an array.
    pub fn as_array_mut(&mut self) -> Option<&mut Vec<Value>> {
        if let Self::Array(items) = self { Some(items) } else { None }
    }

    /// The entries to change, if this is an object.
    pub fn as_object_mut(&mut self) -> Option<&mut Object> {
        if let Self::Object(object) = self { Some(object) } else { None }
    }

    /// The value of `key` to change, if this is an object that has it.
    pub fn get_mut(&mut self, key: &str) -> Option<&mut Value> {
        self.as_object_mut()?.get_mut(key)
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

/// A NaN or an infinity is kept as it is, and whatever holds it can be neither written nor hashed.
impl From<f64> for Value {
    fn from(value: f64) -> Self {
        Number::from_any_float(value).into()
    }
}

/// Keeps the exact value, as [`Number`] does.
impl From<f32> for Value {
    fn from(value: f32) -> Self {
        f64::from(value).into()
    }
}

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
