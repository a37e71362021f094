//! Arrays and objects that stay encoded until someone looks at them.
//!
//! A [`Value`] can take 32 times the bytes that it was read from. So in a very large element, an array or object
//! under an unknown key is kept *packed*, as CBOR. Writing and hashing read those bytes as they go. Only a caller
//! who asks for the `Value` has it built, and cannot tell the difference.

use std::fmt;
use std::sync::{Arc, OnceLock};

use serde::de::{self, DeserializeSeed, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Value;
use super::mapping::hints::deserialize_enums_and_integers;
use super::mapping::{PACKED_VALUE, is_ours};
use super::visit::{ValueVisitor, visit_as_value};
use crate::error::{Error, Result};

/// The value of an entry of an [`Object`](super::Object).
#[derive(Clone)]
pub(crate) enum StoredValue {
    Built(Value),
    /// Shared, because a header is cloned on its way to the output.
    Packed(Arc<PackedValue>),
}

/// An array or object as CBOR that is known to be valid. The CBOR codec, a layer above, implements [`Unpack`].
pub(crate) struct PackedValue {
    pub(crate) cbor: Box<[u8]>,
    built: OnceLock<Value>,
}

/// What a [`PackedValue`] needs from the CBOR codec.
pub(crate) trait Unpack: Serialize {
    fn unpack(&self) -> Value;
    /// The unknown values of a record that is read in this way are packed in turn.
    fn read<'de, T: DeserializeSeed<'de>>(&'de self, seed: T) -> Result<T::Value>;
}

impl StoredValue {
    /// Takes the answer to [`PACKED_VALUE`].
    pub(crate) fn packed(cbor: Vec<u8>) -> Self {
        Self::Packed(Arc::new(PackedValue { cbor: cbor.into(), built: OnceLock::new() }))
    }

    #[inline]
    pub(crate) fn get(&self) -> &Value {
        match self {
            Self::Built(value) => value,
            Self::Packed(packed) => packed.built.get_or_init(|| packed.unpack()),
        }
    }

    /// Reads the value as a typed field, without building it first.
    #[inline]
    pub(crate) fn read<'de, T: DeserializeSeed<'de>>(&'de self, seed: T) -> Result<T::Value> {
        match self {
            Self::Built(value) => seed.deserialize(value),
            Self::Packed(packed) => packed.read(seed),
        }
    }

    pub(super) fn get_mut(&mut self) -> &mut Value {
        match self {
            Self::Built(value) => value,
            Self::Packed(packed) => {
                let built = Arc::get_mut(packed).and_then(|unshared| unshared.built.take());
                *self = Self::Built(built.unwrap_or_else(|| packed.unpack()));
                self.get_mut()
            }
        }
    }

    pub(crate) fn into_value(mut self) -> Value {
        std::mem::take(self.get_mut())
    }
}

impl From<Value> for StoredValue {
    #[inline]
    fn from(value: Value) -> Self {
        Self::Built(value)
    }
}

impl fmt::Debug for StoredValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.get().fmt(f)
    }
}

impl Serialize for StoredValue {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Built(value) => value.serialize(serializer),
            Self::Packed(packed) => packed.serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for StoredValue {
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct StoredVisitor;

        impl<'de> Visitor<'de> for StoredVisitor {
            type Value = StoredValue;

            visit_as_value!(bare StoredValue::Built);

            fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<StoredValue, A::Error> {
                ValueVisitor.visit_map(map).map(StoredValue::Built)
            }

            fn visit_byte_buf<E: de::Error>(self, cbor: Vec<u8>) -> Result<StoredValue, E> {
                Ok(StoredValue::packed(cbor))
            }

            #[inline]
            fn visit_newtype_struct<D: Deserializer<'de>>(self, value: D) -> Result<StoredValue, D::Error> {
                Value::deserialize(value).map(StoredValue::Built)
            }
        }

        if is_ours::<D::Error>() {
            deserializer.deserialize_newtype_struct(PACKED_VALUE, StoredVisitor)
        } else {
            StoredVisitor.visit_newtype_struct(deserializer)
        }
    }
}

/// Reads as the `Value` does, but a packed value that is stored again stays packed.
impl<'de> Deserializer<'de> for &'de StoredValue {
    type Error = Error;

    #[inline]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.get().deserialize_any(visitor)
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if matches!(self, StoredValue::Built(Value::Null)) { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    #[inline]
    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &'static str, visitor: V) -> Result<V::Value> {
        match self {
            StoredValue::Packed(packed) if name == PACKED_VALUE => visitor.visit_byte_buf(packed.cbor.to_vec()),
            StoredValue::Packed(_) => visitor.visit_newtype_struct(self),
            StoredValue::Built(value) => value.deserialize_newtype_struct(name, visitor),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_unit()
    }

    deserialize_enums_and_integers!();

    serde::forward_to_deserialize_any! {
        bool f32 f64 char str string bytes byte_buf unit unit_struct seq tuple tuple_struct map struct identifier
    }
}
