//! Writes map keys of several types as text, which is all that JSON allows, and reads them back.

use serde::de::{self, Deserializer, IntoDeserializer, Visitor};
use serde::ser::{Impossible, Serialize, Serializer};

use crate::error::{Error, Result};
use crate::value::Text;

/// Lends `key` to `take` as text. Strings, characters, integers, booleans and unit variants qualify.
#[inline(always)]
pub(crate) fn with_key<K: Serialize + ?Sized, T>(key: &K, take: impl FnOnce(&str) -> Result<T>) -> Result<T> {
    key.serialize(KeySerializer(take))
}

pub(crate) fn key_text<K: Serialize + ?Sized>(key: &K) -> Result<Text> {
    with_key(key, |text| Ok(text.into()))
}

struct KeySerializer<F>(F);

macro_rules! displayed_keys {
    ($($method:ident($key:ty),)*) => {$(
        fn $method(self, key: $key) -> Result<T> {
            self.serialize_str(&compact_str::ToCompactString::to_compact_string(&key))
        }
    )*};
}

macro_rules! refused_keys {
    ($($method:ident$(<$value:ident>)?($($argument:ty),*) -> $ok:ty;)*) => {$(
        fn $method$(<$value: Serialize + ?Sized>)?(self, $(_: $argument),*) -> Result<$ok> {
            Err(Error::unsupported("a map key must be text, an integer, a boolean or a unit variant"))
        }
    )*};
}

impl<T, F: FnOnce(&str) -> Result<T>> Serializer for KeySerializer<F> {
    type Ok = T;
    type Error = Error;
    type SerializeSeq = Impossible<T, Error>;
    type SerializeTuple = Impossible<T, Error>;
    type SerializeTupleStruct = Impossible<T, Error>;
    type SerializeTupleVariant = Impossible<T, Error>;
    type SerializeMap = Impossible<T, Error>;
    type SerializeStruct = Impossible<T, Error>;
    type SerializeStructVariant = Impossible<T, Error>;

    #[inline(always)]
    fn serialize_str(self, key: &str) -> Result<T> {
        (self.0)(key)
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Result<T> {
        self.serialize_str(variant)
    }

    fn serialize_newtype_struct<V: Serialize + ?Sized>(self, _: &'static str, key: &V) -> Result<T> {
        key.serialize(self)
    }

    displayed_keys! {
        serialize_bool(bool), serialize_char(char),
        serialize_i8(i8), serialize_i16(i16), serialize_i32(i32), serialize_i64(i64), serialize_i128(i128),
        serialize_u8(u8), serialize_u16(u16), serialize_u32(u32), serialize_u64(u64), serialize_u128(u128),
    }

    refused_keys! {
        serialize_f32(f32) -> T;
        serialize_f64(f64) -> T;
        serialize_bytes(&[u8]) -> T;
        serialize_none() -> T;
        serialize_some<V>(&V) -> T;
        serialize_unit() -> T;
        serialize_unit_struct(&'static str) -> T;
        serialize_newtype_variant<V>(&'static str, u32, &'static str, &V) -> T;
        serialize_seq(Option<usize>) -> Self::SerializeSeq;
        serialize_tuple(usize) -> Self::SerializeTuple;
        serialize_tuple_struct(&'static str, usize) -> Self::SerializeTupleStruct;
        serialize_tuple_variant(&'static str, u32, &'static str, usize) -> Self::SerializeTupleVariant;
        serialize_map(Option<usize>) -> Self::SerializeMap;
        serialize_struct(&'static str, usize) -> Self::SerializeStruct;
        serialize_struct_variant(&'static str, u32, &'static str, usize) -> Self::SerializeStructVariant;
    }
}

/// Reads a key back as whatever [`with_key`] accepts. `D` is a deserializer that holds the key's text.
pub(crate) struct KeyDeserializer<D>(pub(crate) D);

macro_rules! parsed_keys {
    ($($method:ident => $visit:ident,)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            let key: Text = de::Deserialize::deserialize(self.0)?;
            match key.parse() {
                // "+1" and "01" would fall together with "1".
                Ok(parsed) if is_spelled(&parsed, &key) => visitor.$visit(parsed),
                _ => Err(de::Error::invalid_type(de::Unexpected::Str(&key), &visitor)),
            }
        }
    )*};
}

fn is_spelled<T: ToString>(parsed: &T, key: &str) -> bool {
    parsed.to_string() == key
}

impl<'de, D: Deserializer<'de, Error = Error>> Deserializer<'de> for KeyDeserializer<D> {
    type Error = Error;

    #[inline]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.0.deserialize_str(visitor)
    }

    #[inline(always)]
    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &'static str, visitor: V) -> Result<V::Value> {
        if name == super::hints::UNCHECKED_TEXT {
            return self.0.deserialize_newtype_struct(name, visitor);
        }
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        let key: Text = de::Deserialize::deserialize(self.0)?;
        visitor.visit_enum(key.as_str().into_deserializer())
    }

    parsed_keys! {
        deserialize_bool => visit_bool,
        deserialize_i8 => visit_i8, deserialize_i16 => visit_i16, deserialize_i32 => visit_i32,
        deserialize_i64 => visit_i64, deserialize_i128 => visit_i128,
        deserialize_u8 => visit_u8, deserialize_u16 => visit_u16, deserialize_u32 => visit_u32,
        deserialize_u64 => visit_u64, deserialize_u128 => visit_u128,
    }

    serde::forward_to_deserialize_any! {
        f32 f64 char str string bytes byte_buf option unit unit_struct seq tuple tuple_struct map struct
        identifier ignored_any
    }
}
