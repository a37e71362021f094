//! Reads a [`Text`] straight into its field.
//!
//! Most fields are texts, and one that is returned through serde is copied several times on the way. The derive
//! knows a type only by its name, so another type that is called `Text` comes here too, and is read as usual.

use std::any::Any;
use std::fmt;

use serde::de::{DeserializeSeed, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::read::{read_optional, read_required, refuse_repeat};
use crate::value::{Field, Text};

/// [`read_required`] for a type that is called `Text`.
pub fn read_required_text<'de, T: Deserialize<'de> + Any, A: MapAccess<'de>>(
    slot: &mut Option<T>,
    key: &'static str,
    map: &mut A,
) -> Result<(), A::Error> {
    let Some(slot) = <dyn Any>::downcast_mut::<Option<Text>>(slot) else { return read_required(slot, key, map) };
    refuse_repeat(slot.is_some(), key)?;
    map.next_value_seed(TextInto(slot))
}

/// [`read_optional`] for a type that is called `Text`.
pub fn read_optional_text<'de, T: Deserialize<'de> + Any, A: MapAccess<'de>>(
    slot: &mut Field<T>,
    key: &'static str,
    map: &mut A,
) -> Result<(), A::Error> {
    let Some(slot) = <dyn Any>::downcast_mut::<Field<Text>>(slot) else { return read_optional(slot, key, map) };
    refuse_repeat(!slot.is_absent(), key)?;
    map.next_value_seed(TextOrNullInto(slot))
}

struct TextInto<'a, Slot>(&'a mut Slot);

impl<'de, Slot: From<Text>> DeserializeSeed<'de> for TextInto<'_, Slot> {
    type Value = ();

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_string(self)
    }
}

impl<Slot: From<Text>> Visitor<'_> for TextInto<'_, Slot> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("text")
    }

    #[inline]
    fn visit_str<E>(self, text: &str) -> Result<(), E> {
        *self.0 = Text::from(text).into();
        Ok(())
    }
}

struct TextOrNullInto<'a>(&'a mut Field<Text>);

impl<'de> DeserializeSeed<'de> for TextOrNullInto<'_> {
    type Value = ();

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_option(self)
    }
}

impl<'de> Visitor<'de> for TextOrNullInto<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("text or null")
    }

    fn visit_none<E>(self) -> Result<(), E> {
        *self.0 = Field::Null;
        Ok(())
    }

    fn visit_unit<E: serde::de::Error>(self) -> Result<(), E> {
        self.visit_none()
    }

    #[inline]
    fn visit_some<D: Deserializer<'de>>(self, text: D) -> Result<(), D::Error> {
        TextInto(self.0).deserialize(text)
    }
}
