//! Entries that come before the `type` that says what they mean, as they do in a sorted file.

use serde::de::{DeserializeSeed, MapAccess};
use smallvec::SmallVec;

use super::read::Key;
use crate::error::{Error, Result};
use crate::value::Value;

/// Entries kept until they can be read.
#[derive(Default)]
pub(crate) struct Held<'de>(SmallVec<[(Key<'de>, Value); 12]>);

impl<'de> Held<'de> {
    /// Keeps the next value of `map`.
    #[inline]
    pub(crate) fn hold<A: MapAccess<'de>>(&mut self, key: Key<'de>, map: &mut A) -> Result<(), A::Error> {
        self.0.push((key, map.next_value()?));
        Ok(())
    }

    /// Hands each entry to `read`, in the order that they came.
    #[inline]
    pub(crate) fn replay(&self, mut read: impl FnMut(&[u8], &mut Replay<'_>) -> Result<()>) -> Result<()> {
        self.0.iter().try_for_each(|(key, value)| read(key.as_bytes(), &mut Replay::new(key.as_bytes(), value)))
    }
}

/// A map that stands at the value of one entry.
pub(crate) struct Replay<'a> {
    /// For the path of an error.
    key: Option<&'a [u8]>,
    value: &'a Value,
}

impl<'a> Replay<'a> {
    #[inline]
    pub(crate) fn new(key: &'a [u8], value: &'a Value) -> Self {
        Self { key: Some(key), value }
    }

    pub(crate) fn unnamed(value: &'a Value) -> Self {
        Self { key: None, value }
    }
}

impl<'a> MapAccess<'a> for Replay<'a> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'a>>(&mut self, _: K) -> Result<Option<K::Value>> {
        Ok(None)
    }

    #[inline]
    fn next_value_seed<T: DeserializeSeed<'a>>(&mut self, seed: T) -> Result<T::Value> {
        seed.deserialize(self.value).map_err(|error| match self.key {
            Some(key) => error.in_key(&String::from_utf8_lossy(key)),
            None => error,
        })
    }
}
