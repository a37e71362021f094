//! Keeps entries of an object that cannot be read yet.
//!
//! What a key of a node or edge means depends on its `type`, and in a file with sorted keys `type` comes late.
//! The entries before it are kept here, and read once it is known.

use serde::de::{DeserializeSeed, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use smallvec::SmallVec;

use super::key::Key;
use crate::error::{Error, Result};
use crate::value::mapping::hints::{UNCHECKED_TEXT, UncheckedText};
use crate::value::mapping::is_ours;
use crate::value::packed::StoredValue;

/// Entries kept until they can be read.
#[derive(Default)]
pub(crate) struct DeferredEntries<'de>(SmallVec<[(Key<'de>, DeferredValue<'de>); 12]>);

/// A value that waits. Most are text, which is neither checked nor copied until it is known what it is for.
pub(crate) enum DeferredValue<'de> {
    UncheckedText(&'de [u8]),
    Other(StoredValue),
}

impl<'de> DeferredEntries<'de> {
    /// Keeps the next value of `map`.
    #[inline(always)]
    pub(crate) fn defer<A: MapAccess<'de>>(&mut self, key: Key<'de>, map: &mut A) -> Result<(), A::Error> {
        self.0.push((key, map.next_value()?));
        Ok(())
    }

    /// Hands each entry to `read`, in the order that they came.
    #[inline]
    pub(crate) fn replay(&self, mut read: impl FnMut(&[u8], &mut OneEntry<'_, '_>) -> Result<()>) -> Result<()> {
        self.0.iter().try_for_each(|(key, value)| read(key.as_bytes(), &mut OneEntry { key: Some(key), value }))
    }
}

impl<'de> Deserialize<'de> for DeferredValue<'de> {
    #[inline(always)]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct DeferredVisitor;

        impl<'de> Visitor<'de> for DeferredVisitor {
            type Value = DeferredValue<'de>;

            fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str("a value that JSON can hold")
            }

            #[inline]
            fn visit_borrowed_bytes<E>(self, text: &'de [u8]) -> Result<DeferredValue<'de>, E> {
                Ok(DeferredValue::UncheckedText(text))
            }

            fn visit_borrowed_str<E>(self, text: &'de str) -> Result<DeferredValue<'de>, E> {
                Ok(DeferredValue::UncheckedText(text.as_bytes()))
            }

            #[inline]
            fn visit_newtype_struct<D: Deserializer<'de>>(self, value: D) -> Result<DeferredValue<'de>, D::Error> {
                StoredValue::deserialize(value).map(DeferredValue::Other)
            }
        }

        // Only our own deserializers are sure to answer the hint in one of these ways.
        if !is_ours::<D::Error>() {
            return StoredValue::deserialize(deserializer).map(Self::Other);
        }
        deserializer.deserialize_newtype_struct(UNCHECKED_TEXT, DeferredVisitor)
    }
}

/// A map that stands at the value of one entry.
pub(crate) struct OneEntry<'a, 'de> {
    /// For the path of an error.
    key: Option<&'a Key<'de>>,
    value: &'a DeferredValue<'de>,
}

impl<'a, 'de> OneEntry<'a, 'de> {
    pub(crate) fn unnamed(value: &'a DeferredValue<'de>) -> Self {
        Self { key: None, value }
    }
}

impl<'a> MapAccess<'a> for OneEntry<'a, '_> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'a>>(&mut self, _: K) -> Result<Option<K::Value>> {
        Ok(None)
    }

    #[inline]
    fn next_value_seed<T: DeserializeSeed<'a>>(&mut self, seed: T) -> Result<T::Value> {
        let value = match self.value {
            DeferredValue::UncheckedText(text) => seed.deserialize(UncheckedText(text)),
            DeferredValue::Other(value) => value.read(seed),
        };
        value.map_err(|error| match self.key {
            Some(key) => error.in_key(&String::from_utf8_lossy(key.as_bytes())),
            None => error,
        })
    }
}
