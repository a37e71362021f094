//! Reads a field as a serde type. A field type that serde does not have, such as a hash, is given as bytes.

use std::marker::PhantomData;

use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Unexpected, Visitor};

use super::field_type::FieldType;
use super::types::type_of_token;
use super::view::{Content, View};
use super::wire::{self, Fields, RawField, ReadScope};
use crate::error::{Error, Result};
use crate::value::mapping::hints::{UNCHECKED_TEXT, deserialize_enums_and_integers, inlined_next_key};
use crate::value::mapping::key::KeyDeserializer;
use crate::value::visit::visit_passing_text;

impl<'a> View<'a> {
    /// Reads the whole value as a serde type.
    ///
    /// # Errors
    /// If anything in it is malformed or over a limit, or it does not fit `T`.
    pub fn read<T: Deserialize<'a>>(&self) -> Result<T> {
        self.read_seed(PhantomData)
    }

    pub(super) fn read_seed<S: DeserializeSeed<'a>>(&self, seed: S) -> Result<S::Value> {
        let RawField { field_type, data, .. } = self.field;
        seed.deserialize(FieldDeserializer { field_type, data, scope: &self.scope }).map_err(|error| self.place(error))
    }
}

/// One field, already cut out: whatever a visitor does with it, its container stays in step.
struct FieldDeserializer<'de, 'scope> {
    field_type: FieldType,
    data: &'de [u8],
    scope: &'scope ReadScope<'de>,
}

impl<'de> FieldDeserializer<'de, '_> {
    #[inline]
    fn visit_object<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let mut entries = Entries { fields: Fields::open(self.field_type, self.data, self.scope)?, pending: None };
        let value = visitor.visit_map(&mut entries);
        if value.is_ok() && !entries.fields.is_used_up() {
            return Err(left_over(&mut entries.fields));
        }
        value
    }

    #[inline]
    fn visit_array<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let mut items = Items { fields: Fields::open(self.field_type, self.data, self.scope)?, index: 0 };
        let value = visitor.visit_seq(&mut items);
        if value.is_ok() && !items.fields.is_used_up() {
            return Err(left_over(&mut items.fields));
        }
        value
    }

    // Apart from the containers, to keep the frames of a deep input small.
    #[inline]
    fn visit_scalar<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let Self { field_type, data, scope } = self;
        match field_type {
            FieldType::String => visitor.visit_borrowed_str(scope.text(data)?),
            FieldType::Null => visitor.visit_unit(),
            FieldType::BoolFalse | FieldType::BoolTrue => visitor.visit_bool(field_type == FieldType::BoolTrue),
            FieldType::IntegerPositive => visitor.visit_u64(wire::positive(data)?),
            FieldType::IntegerNegative => visitor.visit_i64(wire::negative(data)?),
            FieldType::Float32 => visitor.visit_f64(f32::from_be_bytes(wire::fixed(data)?).into()),
            FieldType::Float64 => visitor.visit_f64(f64::from_be_bytes(wire::fixed(data)?)),
            _ => visitor.visit_borrowed_bytes(self.checked_bytes()?),
        }
    }

    /// The payload of a type that serde has no word for.
    #[inline(never)]
    fn checked_bytes(&self) -> Result<&'de [u8]> {
        Content::decode(self.field_type, self.data, self.scope).map(|_| self.data)
    }

    #[cold]
    fn mismatch(&self, expected: &dyn de::Expected) -> Error {
        de::Error::invalid_type(Unexpected::Other(&format!("a field of type {:?}", self.field_type)), expected)
    }
}

#[cold]
fn left_over(fields: &mut Fields<'_>) -> Error {
    let start = fields.rest();
    let error = fields.next().err();
    fields.scope.place(error.unwrap_or_else(|| Error::data("the array or object holds more than was expected")), start)
}

impl<'de> Deserializer<'de> for FieldDeserializer<'de, '_> {
    type Error = Error;

    #[inline]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.field_type {
            FieldType::Object | FieldType::UniformObject => self.visit_object(visitor),
            FieldType::Array | FieldType::UniformArray => self.visit_array(visitor),
            _ => self.visit_scalar(visitor),
        }
    }

    #[inline]
    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        // Not `deserialize_any`: visitors of text take bytes too, and would read a hash as a string.
        if self.field_type != FieldType::String {
            return Err(self.mismatch(&visitor));
        }
        visitor.visit_borrowed_str(self.scope.text(self.data)?)
    }

    #[inline]
    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.field_type != FieldType::String {
            return Err(self.mismatch(&visitor));
        }
        visit_passing_text(self.scope.onward(self.data), self.scope.bounded(self.data)?.len(), visitor)
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.field_type {
            // Widening could change the bits of a NaN.
            FieldType::Float32 => visitor.visit_f32(f32::from_be_bytes(wire::fixed(self.data)?)),
            _ => self.deserialize_any(visitor),
        }
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.field_type == FieldType::Null { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &'static str, visitor: V) -> Result<V::Value> {
        if name == UNCHECKED_TEXT && self.field_type == FieldType::String {
            if !self.scope.gives_unchecked_text {
                return self.deserialize_str(visitor);
            }
            return visitor.visit_borrowed_bytes(self.scope.bounded(self.data)?);
        }
        match type_of_token(name) {
            Some(wanted) if wanted == self.field_type => visitor.visit_borrowed_bytes(self.checked_bytes()?),
            Some(_) => Err(self.mismatch(&visitor)),
            None => visitor.visit_newtype_struct(self),
        }
    }

    #[inline]
    fn is_human_readable(&self) -> bool {
        false
    }

    deserialize_enums_and_integers!();

    // What is ignored is still checked. Skipping unseen is for `View`.
    serde::forward_to_deserialize_any! {
        bool f64 char bytes byte_buf unit unit_struct seq tuple tuple_struct map struct identifier ignored_any
    }
}

struct Items<'de> {
    fields: Fields<'de>,
    index: usize,
}

impl<'de> SeqAccess<'de> for Items<'de> {
    type Error = Error;

    #[inline]
    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>> {
        let start = self.fields.rest();
        let Some(RawField { field_type, data, .. }) = self.fields.next_item()? else { return Ok(None) };
        self.index += 1;
        let scope = &self.fields.scope;
        match seed.deserialize(FieldDeserializer { field_type, data, scope }) {
            Ok(item) => Ok(Some(item)),
            Err(error) => Err(scope.place(error, start).in_index(self.index - 1)),
        }
    }

    fn size_hint(&self) -> Option<usize> {
        self.fields.items_left()
    }
}

struct Entries<'de> {
    fields: Fields<'de>,
    pending: Option<Entry<'de>>,
}

/// A field between the reading of its name and of its value.
#[derive(Clone, Copy)]
struct Entry<'de> {
    start: &'de [u8],
    name: &'de [u8],
    field_type: FieldType,
    data: &'de [u8],
}

impl<'de> MapAccess<'de> for &mut Entries<'de> {
    type Error = Error;

    inlined_next_key!();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>> {
        let start = self.fields.rest();
        let Some(field) = self.fields.next_named()? else { return Ok(None) };
        let (name, scope) = (field.name.unwrap_or_default(), &self.fields.scope);
        self.pending = Some(Entry { start, name, field_type: field.field_type, data: field.data });
        match seed.deserialize(KeyDeserializer(FieldDeserializer { field_type: FieldType::String, data: name, scope }))
        {
            Ok(key) => Ok(Some(key)),
            Err(error) => Err(scope.place(error, start)),
        }
    }

    #[inline]
    fn next_value_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<T::Value> {
        let Some(entry) = &self.pending else { return Err(Error::data("a value was asked for before its key")) };
        let scope = &self.fields.scope;
        seed.deserialize(FieldDeserializer { field_type: entry.field_type, data: entry.data, scope })
            .map_err(|error| entry.locate(error, scope))
    }
}

impl Entry<'_> {
    #[cold]
    fn locate(&self, error: Error, scope: &ReadScope) -> Error {
        scope.place(error, self.start).in_key(&String::from_utf8_lossy(self.name))
    }
}
