//! The serde `Serializer`. Each method writes a payload and answers with the type that it turned out to have.

use serde::{Serialize, Serializer};

use super::field_type::{FieldType, Layout, narrowed};
use super::types::type_of_token;
use super::varuint;
use super::writer::{Open, Writer};
use crate::error::{Error, Result};
use crate::formats::compound::{Compound, Container, Sequence, Variant, serialize_derived_forms};
use crate::formats::refusals::null_in_some;
use crate::formats::text_keys::{Named, TextKeys};
use crate::value::Number;

impl Writer {
    /// Writes one of the module's own types, which serialize as bytes.
    fn typed<T: Serialize + ?Sized>(&mut self, field_type: FieldType, bytes: &T) -> Result<FieldType> {
        let size_at = self.out.len();
        match (bytes.serialize(&mut *self)?, field_type.layout()) {
            (FieldType::Binary, Layout::Sized) => {}
            (FieldType::Binary, Layout::Fixed(len)) if self.out[size_at] == len => drop(self.out.remove(size_at)),
            _ => return Err(Error::data(format_args!("expected the bytes of a {field_type:?}"))),
        }
        Ok(field_type)
    }

    /// Opens `{name: content}` up to its content.
    fn open_variant(&mut self, name: &str) -> Result<Tag> {
        Ok(Tag { open: self.open_object()?, type_at: self.start_named(name) })
    }
}

macro_rules! widened {
    ($($method:ident($narrow:ty) => $wide:ident,)*) => {$(
        #[inline]
        fn $method(self, value: $narrow) -> Result<FieldType> {
            self.$wide(value.into())
        }
    )*};
}

impl<'a> Serializer for &'a mut Writer {
    type Ok = FieldType;
    type Error = Error;

    serialize_derived_forms!(Fields<'a>, TextKeys<Fields<'a>>);

    widened! {
        serialize_u8(u8) => serialize_u64, serialize_u16(u16) => serialize_u64, serialize_u32(u32) => serialize_u64,
        serialize_i8(i8) => serialize_i64, serialize_i16(i16) => serialize_i64, serialize_i32(i32) => serialize_i64,
    }

    #[inline]
    fn serialize_u64(self, value: u64) -> Result<FieldType> {
        varuint::push(&mut self.out, value);
        Ok(FieldType::IntegerPositive)
    }

    #[inline]
    fn serialize_i64(self, value: i64) -> Result<FieldType> {
        if value >= 0 {
            return self.serialize_u64(value as u64);
        }
        varuint::push(&mut self.out, !value as u64);
        Ok(FieldType::IntegerNegative)
    }

    fn serialize_u128(self, value: u128) -> Result<FieldType> {
        self.serialize_u64(value.try_into().map_err(|_| Number::out_of_range(value))?)
    }

    fn serialize_i128(self, value: i128) -> Result<FieldType> {
        match u128::try_from(value) {
            Ok(positive) => self.serialize_u128(positive),
            Err(_) => self.serialize_i64(value.try_into().map_err(|_| Number::out_of_range(value))?),
        }
    }

    #[inline]
    fn serialize_f32(self, value: f32) -> Result<FieldType> {
        self.out.extend_from_slice(&value.to_be_bytes());
        Ok(FieldType::Float32)
    }

    #[inline]
    fn serialize_f64(self, value: f64) -> Result<FieldType> {
        if let Some(narrow) = narrowed(value) {
            return self.serialize_f32(narrow);
        }
        self.out.extend_from_slice(&value.to_be_bytes());
        Ok(FieldType::Float64)
    }

    #[inline]
    fn serialize_bool(self, value: bool) -> Result<FieldType> {
        Ok(if value { FieldType::BoolTrue } else { FieldType::BoolFalse })
    }

    #[inline]
    fn serialize_str(self, value: &str) -> Result<FieldType> {
        varuint::push_sized(&mut self.out, value.as_bytes());
        Ok(FieldType::String)
    }

    #[inline]
    fn serialize_bytes(self, value: &[u8]) -> Result<FieldType> {
        varuint::push_sized(&mut self.out, value);
        Ok(FieldType::Binary)
    }

    #[inline]
    fn serialize_unit(self) -> Result<FieldType> {
        Ok(FieldType::Null)
    }

    #[inline]
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<FieldType> {
        match value.serialize(self) {
            Ok(FieldType::Null) => Err(null_in_some()),
            written => written,
        }
    }

    #[inline]
    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, name: &'static str, value: &T) -> Result<FieldType> {
        match type_of_token(name) {
            Some(field_type) => self.typed(field_type, value),
            None => value.serialize(self),
        }
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<FieldType> {
        let mut tag = Fields { open: self.open_object()?, writer: self };
        tag.field(variant, value)?;
        tag.close()
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        _: usize,
    ) -> Result<Self::SerializeTupleVariant> {
        Variant::new(name, self.open_variant(name)?, self.serialize_seq(None))
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        _: usize,
    ) -> Result<Self::SerializeStructVariant> {
        Variant::new(name, self.open_variant(name)?, self.serialize_map(None))
    }

    #[inline]
    fn serialize_seq(self, _: Option<usize>) -> Result<Self::SerializeSeq> {
        Ok(Compound::new(Fields { open: self.open_array()?, writer: self }))
    }

    #[inline]
    fn serialize_map(self, _: Option<usize>) -> Result<Self::SerializeMap> {
        Ok(TextKeys::around(Fields { open: self.open_object()?, writer: self }))
    }

    #[inline]
    fn is_human_readable(&self) -> bool {
        false
    }
}

/// An open array or object.
pub(super) struct Fields<'a> {
    writer: &'a mut Writer,
    open: Open,
}

/// The open object that names a variant.
pub(super) struct Tag {
    open: Open,
    type_at: usize,
}

impl Container for Fields<'_> {
    type Ok = FieldType;
    type Tag = Tag;

    #[inline]
    fn close(self) -> Result<FieldType> {
        Ok(self.writer.close(&self.open))
    }

    fn close_variant(self, mut tag: Tag) -> Result<FieldType> {
        let content_type = self.writer.close(&self.open);
        self.writer.end_field(&mut tag.open, tag.type_at, content_type);
        Ok(self.writer.close(&tag.open))
    }
}

impl Sequence for Fields<'_> {
    #[inline]
    fn item<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        let type_at = self.writer.start_item();
        match value.serialize(&mut *self.writer) {
            Ok(field_type) => self.writer.end_field(&mut self.open, type_at, field_type),
            Err(error) => return Err(error.in_index(self.open.count())),
        }
        Ok(())
    }
}

impl Named for Fields<'_> {
    // Inlined so that a constant name is copied without a call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T: Serialize + ?Sized>(&mut self, name: &str, value: &T) -> Result<()> {
        let type_at = self.writer.start_named(name);
        match value.serialize(&mut *self.writer) {
            Ok(field_type) => self.writer.end_field(&mut self.open, type_at, field_type),
            Err(error) => return Err(error.in_key(name)),
        }
        Ok(())
    }
}
