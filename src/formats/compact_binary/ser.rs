//! Writes serde values. Each method writes a payload and answers with the type that it turned out to have.

use serde::Serialize;

use super::field_type::{FieldType, Layout, narrowed};
use super::types::{split_name, type_of_token};
use super::wire::{RawField, ReadScope};
use super::writer::{OpenContainer, Writer};
use super::{Mode, validate, varuint};
use crate::error::{Error, Result};
use crate::formats::common::encode::{Encode, refuse_null_in_some};
use crate::formats::common::unique_keys::{MapKeys, quick_hash};
use crate::value::mapping::key::with_key;

impl Writer {
    /// Turns the Binary at `start` into one of the module's own types, which serialize as bytes.
    fn retype(&mut self, start: usize, written: FieldType, field_type: FieldType) -> Result<FieldType> {
        match (written, field_type.layout()) {
            (FieldType::Binary, _) if field_type == FieldType::CustomByName => {
                split_name(varuint::split_sized(&self.out[start..]).unwrap_or_default().0)?;
            }
            (FieldType::Binary, Layout::Sized) => {}
            (FieldType::Binary, Layout::Fixed(len)) if self.out[start] == len => drop(self.out.remove(start)),
            _ => return Err(Error::data(format_args!("expected the bytes of a {field_type:?}"))),
        }
        Ok(field_type)
    }
}

impl Encode for Writer {
    type Context = ();
    type Written = FieldType;
    type Array = OpenContainer;
    type Map = (OpenContainer, MapKeys);

    const ROOT: () = ();

    #[inline]
    fn null(&mut self, (): ()) -> Result<FieldType> {
        Ok(FieldType::Null)
    }

    #[inline]
    fn bool(&mut self, (): (), value: bool) -> Result<FieldType> {
        Ok(if value { FieldType::BoolTrue } else { FieldType::BoolFalse })
    }

    #[inline]
    fn unsigned(&mut self, (): (), value: u64, _: u8) -> Result<FieldType> {
        varuint::push(&mut self.out, value);
        Ok(FieldType::IntegerPositive)
    }

    #[inline]
    fn signed(&mut self, (): (), value: i64, _: u8) -> Result<FieldType> {
        varuint::push(&mut self.out, if value < 0 { !value } else { value } as u64);
        Ok(if value < 0 { FieldType::IntegerNegative } else { FieldType::IntegerPositive })
    }

    #[inline]
    fn f32(&mut self, (): (), value: f32) -> Result<FieldType> {
        self.out.extend_from_slice(&value.to_be_bytes());
        Ok(FieldType::Float32)
    }

    #[inline]
    fn f64(&mut self, (): (), value: f64) -> Result<FieldType> {
        if let Some(narrow) = narrowed(value) {
            return self.f32((), narrow);
        }
        self.out.extend_from_slice(&value.to_be_bytes());
        Ok(FieldType::Float64)
    }

    #[inline]
    fn text(&mut self, (): (), text: &str) -> Result<FieldType> {
        self.bytes((), text.as_bytes()).map(|_| FieldType::String)
    }

    #[inline]
    fn bytes(&mut self, (): (), bytes: &[u8]) -> Result<FieldType> {
        varuint::push_sized(&mut self.out, bytes);
        Ok(FieldType::Binary)
    }

    #[inline]
    fn check_some(&self, _: usize, content: &FieldType) -> Result<()> {
        refuse_null_in_some(*content == FieldType::Null)
    }

    #[inline]
    fn end_newtype(&mut self, name: &str, start: usize, content: FieldType) -> Result<FieldType> {
        type_of_token(name).map_or(Ok(content), |field_type| self.retype(start, content, field_type))
    }

    #[inline]
    fn offset(&self) -> usize {
        self.out.len()
    }

    #[inline]
    fn open_array(&mut self, (): (), _: Option<usize>) -> Result<OpenContainer> {
        self.open::<{ 2 * varuint::MAX_LEN }>(false)
    }

    #[inline]
    fn start_item(&mut self, array: &mut OpenContainer, _: usize) {
        array.type_at = self.out.len();
        self.out.push(0);
    }

    #[inline]
    fn end_item(&mut self, array: &mut OpenContainer, _: usize, item: FieldType) -> Result<()> {
        self.end_field(array, item);
        Ok(())
    }

    #[inline]
    fn close_array(&mut self, array: OpenContainer, _: usize) -> Result<FieldType> {
        Ok(self.close(&array))
    }

    #[inline]
    fn open_map(&mut self, (): ()) -> Result<Self::Map> {
        Ok((self.open::<{ varuint::MAX_LEN }>(true)?, self.names.open()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start_entry<K: Serialize + ?Sized>(&mut self, (object, names): &mut Self::Map, _: usize, key: &K) -> Result<()> {
        with_key(
            key,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |name| {
                self.start_named(object, name);
                self.names.add(names, self.out.len() - name.len()..self.out.len(), quick_hash(name.as_bytes()));
                Ok(())
            },
        )
    }

    #[inline]
    fn end_entry(&mut self, (object, _): &mut Self::Map, value: FieldType) -> Result<()> {
        self.end_field(object, value);
        Ok(())
    }

    fn latest_key(&self, (object, _): &Self::Map) -> Option<String> {
        varuint::split_sized(&self.out[object.type_at + 1..]).map(|(name, _)| String::from_utf8_lossy(name).into())
    }

    #[inline]
    fn close_map(&mut self, (object, names): Self::Map, _: usize) -> Result<FieldType> {
        self.names.close(&names, &self.out, |name| Some(String::from_utf8_lossy(name).into()))?;
        Ok(self.close(&object))
    }

    fn finish(&mut self, root: FieldType) -> Result<Vec<u8>> {
        let bytes = self.take_bytes(root);
        if self.options.is_strict {
            let scope = ReadScope::of_output(&bytes, &self.options.limits);
            validate::field(&RawField::whole(&bytes, None, &scope)?, &scope, &[Mode::Names])?;
        }
        Ok(bytes)
    }
}
