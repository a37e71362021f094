//! The `Deserializer` methods that every self-describing format answers in the same way.

use std::fmt;

use serde::de::value::MapAccessDeserializer;
use serde::de::{self, Deserializer, IntoDeserializer, MapAccess, Unexpected, Visitor};

pub(crate) use super::channels::UNCHECKED_TEXT;
use crate::error::{Error, Result};
use crate::value::Number;
use crate::value::visit::checked_utf8;

/// Asks for [`UNCHECKED_TEXT`] if the deserializer is one of this crate's, and otherwise as a plain string.
#[inline(always)]
pub(crate) fn deserialize_unchecked_text<'de, D: Deserializer<'de>, V: Visitor<'de>>(
    deserializer: D,
    visitor: V,
) -> Result<V::Value, D::Error> {
    if super::is_ours::<D::Error>() {
        deserializer.deserialize_newtype_struct(UNCHECKED_TEXT, visitor)
    } else {
        deserializer.deserialize_string(visitor)
    }
}

/// The deserializer for such text.
pub(crate) struct UncheckedText<'a>(pub(crate) &'a [u8]);

impl<'a> Deserializer<'a> for UncheckedText<'a> {
    type Error = Error;

    #[inline]
    fn deserialize_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_borrowed_str(checked_utf8(self.0)?)
    }

    #[inline]
    fn deserialize_option<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_some(self)
    }

    #[inline]
    fn deserialize_newtype_struct<V: Visitor<'a>>(self, name: &'static str, visitor: V) -> Result<V::Value> {
        if name == UNCHECKED_TEXT { visitor.visit_borrowed_bytes(self.0) } else { visitor.visit_newtype_struct(self) }
    }

    serde::forward_to_deserialize_any! {
        <V: Visitor<'a>>
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit unit_struct seq tuple
        tuple_struct map struct enum identifier ignored_any
    }
}

/// Implements `deserialize_enum` and the integer methods over `deserialize_any`.
macro_rules! deserialize_enums_and_integers {
    () => {
        fn deserialize_enum<V: serde::de::Visitor<'de>>(
            self,
            _: &'static str,
            _: &'static [&'static str],
            visitor: V,
        ) -> Result<V::Value, Self::Error> {
            self.deserialize_any($crate::value::mapping::hints::TaggedEnum(visitor))
        }

        $crate::value::mapping::hints::deserialize_enums_and_integers! {
            deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128
            deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128
        }
    };
    ($($method:ident)+) => {$(
        fn $method<V: serde::de::Visitor<'de>>(self, visitor: V) -> Result<V::Value, Self::Error> {
            self.deserialize_any($crate::value::mapping::hints::WholeNumber(visitor))
        }
    )+};
}
pub(crate) use deserialize_enums_and_integers;

/// Implements `MapAccess::next_key` so that it is inlined into a record's loop, which serde's own is not.
/// The map must also be given to visitors by value: behind `&mut`, serde's forwarding method comes between.
macro_rules! inlined_next_key {
    () => {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn next_key<K: serde::Deserialize<'de>>(&mut self) -> Result<Option<K>, Self::Error> {
            self.next_key_seed(std::marker::PhantomData)
        }
    };
}
pub(crate) use inlined_next_key;

/// Reads `"Variant"` or `{"Variant": content}` as an enum.
pub(crate) struct TaggedEnum<V>(pub(crate) V);

impl<'de, V: Visitor<'de>> Visitor<'de> for TaggedEnum<V> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting(f)
    }

    fn visit_str<E: de::Error>(self, variant: &str) -> Result<V::Value, E> {
        self.0.visit_enum(variant.into_deserializer())
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<V::Value, A::Error> {
        self.0.visit_enum(MapAccessDeserializer::new(map))
    }
}

/// Lets an integer visitor take `2.0`.
pub(crate) struct WholeNumber<V>(pub(crate) V);

impl<'de, V: Visitor<'de>> Visitor<'de> for WholeNumber<V> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an integer (")?;
        self.0.expecting(f)?;
        f.write_str(")")
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<V::Value, E> {
        self.0.visit_u64(value)
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<V::Value, E> {
        self.0.visit_i64(value)
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<V::Value, E> {
        let number = Number::try_from(value).map_err(|_| E::invalid_type(Unexpected::Float(value), &self))?;
        Number::from(number.for_integer_field::<E>(&self)?).visit(self.0)
    }
}
