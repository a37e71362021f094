//! Reads an edge's `properties`, whether they come after its `type` or, as in a sorted file, before it.

use std::fmt;

use serde::Deserializer;
use serde::de::{DeserializeSeed, MapAccess, Visitor};

use super::{EdgeKind, ExtensionProperties};
use crate::error::Result;
use crate::record::deferred::DeferredEntries;
use crate::record::read::{FromEntries, Key, ReadFields};

/// Reads the next value of `map` into `kind`, or into `early` while there is none. `None` means that it was null.
#[inline]
pub(super) fn read_properties<'de, A: MapAccess<'de>>(
    map: &mut A,
    kind: Option<&mut EdgeKind>,
    early: &mut EarlyProperties<'de>,
) -> Result<Option<()>, A::Error> {
    match kind {
        Some(kind) => map.next_value_seed(ObjectOrNull(kind)),
        None => map.next_value_seed(ObjectOrNull(early)),
    }
}

/// Reads `properties` straight into a kind that is known.
impl<'de> FromEntries<'de> for &mut EdgeKind {
    type Value = ();

    #[inline]
    fn read<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        self.read_properties(&mut map)
    }
}

/// `properties` that came before `type`. Those that mean the same on every type are read at once.
#[derive(Default)]
pub(super) struct EarlyProperties<'de> {
    shared: ExtensionProperties,
    own: DeferredEntries<'de>,
}

impl EarlyProperties<'_> {
    /// Fills `kind`, now that the type is known.
    #[inline]
    pub(super) fn move_into(&mut self, kind: &mut EdgeKind) -> Result<()> {
        kind.adopt(std::mem::take(&mut self.shared));
        kind.read_deferred(&self.own)
    }
}

impl<'de> FromEntries<'de> for &mut EarlyProperties<'de> {
    type Value = ();

    fn read<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        while let Some(key) = map.next_key::<Key<'de>>()? {
            if !self.shared.read_field(key.as_bytes(), &mut map)? {
                self.own.defer(key, &mut map)?;
            }
        }
        Ok(())
    }
}

/// Reads an object with `R`, or null.
struct ObjectOrNull<R>(R);

impl<'de, R: FromEntries<'de, Value = ()>> DeserializeSeed<'de> for ObjectOrNull<R> {
    type Value = Option<()>;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Option<()>, D::Error> {
        deserializer.deserialize_option(self)
    }
}

impl<'de, R: FromEntries<'de, Value = ()>> Visitor<'de> for ObjectOrNull<R> {
    type Value = Option<()>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object or null")
    }

    fn visit_none<E>(self) -> Result<Option<()>, E> {
        Ok(None)
    }

    fn visit_unit<E>(self) -> Result<Option<()>, E> {
        Ok(None)
    }

    #[inline]
    fn visit_some<D: Deserializer<'de>>(self, object: D) -> Result<Option<()>, D::Error> {
        self.0.read_from(object).map(Some)
    }
}
