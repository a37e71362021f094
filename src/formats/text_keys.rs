//! Maps for the formats whose keys are always text.

use serde::Serialize;

use super::compound::{Compound, Container, Mapping};
use crate::error::Result;
use crate::value::Text;
use crate::value::mapping::key::{key_text, with_key};

/// A map that takes a name and its value together.
pub(super) trait Named: Container {
    fn field<T: Serialize + ?Sized>(&mut self, name: &str, value: &T) -> Result<()>;
}

/// Gives a [`Named`] map the text of each key.
pub(super) struct TextKeys<M> {
    map: M,
    /// A key that came without its value.
    key: Text,
}

impl<M> TextKeys<M> {
    #[inline]
    pub(super) fn around(map: M) -> Compound<Self> {
        Compound::new(Self { map, key: Text::default() })
    }
}

impl<M: Named> Container for TextKeys<M> {
    type Ok = M::Ok;
    type Tag = M::Tag;

    #[inline]
    fn close(self) -> Result<M::Ok> {
        self.map.close()
    }

    fn close_variant(self, tag: M::Tag) -> Result<M::Ok> {
        self.map.close_variant(tag)
    }
}

impl<M: Named> Mapping for TextKeys<M> {
    fn key<K: Serialize + ?Sized>(&mut self, key: &K) -> Result<()> {
        key_text(key).map(|key| self.key = key)
    }

    fn value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.map.field(&self.key, value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn entry<K: Serialize + ?Sized, T: Serialize + ?Sized>(&mut self, key: &K, value: &T) -> Result<()> {
        with_key(
            key,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |name| self.map.field(name, value),
        )
    }
}
