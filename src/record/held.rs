//! Entries that come before the `type` that says what they mean, as they do in a sorted file.

use serde::de::{DeserializeSeed, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use smallvec::SmallVec;

use super::read::Key;
use crate::bridge::hints::{UNCHECKED_TEXT, UncheckedText};
use crate::error::{Error, Result};
use crate::value::Value;

/// Entries kept until they can be read.
#[derive(Default)]
pub(crate) struct Held<'de>(SmallVec<[(Key<'de>, HeldValue<'de>); 12]>);

/// Most are text, which is neither checked nor copied until it is known what it is for.
pub(crate) enum HeldValue<'de> {
    UncheckedText(&'de [u8]),
    Other(Value),
}

impl<'de> Held<'de> {
    /// Keeps the next value of `map`.
    #[inline(always)]
    pub(crate) fn hold<A: MapAccess<'de>>(&mut self, key: Key<'de>, map: &mut A) -> Result<(), A::Error> {
        self.0.push((key, map.next_value()?));
        Ok(())
    }

    /// Hands each entry to `read`, in the order that they came.
    #[inline]
    pub(crate) fn replay(&self, mut read: impl FnMut(&[u8], &mut Replay<'_, '_>) -> Result<()>) -> Result<()> {
        self.0.iter().try_for_each(|(key, value)| read(key.as_bytes(), &mut Replay { key: Some(key), value }))
    }
}

impl<'de> Deserialize<'de> for HeldValue<'de> {
    #[inline(always)]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct HeldVisitor;

        impl<'de> Visitor<'de> for HeldVisitor {
            type Value = HeldValue<'de>;

            fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str("a value that JSON can hold")
            }

            #[inline(always)]
            fn visit_borrowed_bytes<E>(self, text: &'de [u8]) -> Result<HeldValue<'de>, E> {
                Ok(HeldValue::UncheckedText(text))
            }

            #[inline]
            fn visit_newtype_struct<D: Deserializer<'de>>(self, value: D) -> Result<HeldValue<'de>, D::Error> {
                Value::deserialize(value).map(HeldValue::Other)
            }
        }

        // Only our own deserializers are sure to answer the hint in one of these two ways.
        if typeid::of::<D::Error>() != typeid::of::<Error>() {
            return Value::deserialize(deserializer).map(Self::Other);
        }
        deserializer.deserialize_newtype_struct(UNCHECKED_TEXT, HeldVisitor)
    }
}

/// A map that stands at the value of one entry.
pub(crate) struct Replay<'a, 'de> {
    /// For the path of an error.
    key: Option<&'a Key<'de>>,
    value: &'a HeldValue<'de>,
}

impl<'a, 'de> Replay<'a, 'de> {
    pub(crate) fn unnamed(value: &'a HeldValue<'de>) -> Self {
        Self { key: None, value }
    }
}

impl<'a> MapAccess<'a> for Replay<'a, '_> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'a>>(&mut self, _: K) -> Result<Option<K::Value>> {
        Ok(None)
    }

    #[inline]
    fn next_value_seed<T: DeserializeSeed<'a>>(&mut self, seed: T) -> Result<T::Value> {
        let value = match self.value {
            HeldValue::UncheckedText(text) => seed.deserialize(UncheckedText(text)),
            HeldValue::Other(value) => seed.deserialize(value),
        };
        value.map_err(|error| match self.key {
            Some(key) => error.in_key(&String::from_utf8_lossy(key.as_bytes())),
            None => error,
        })
    }
}
