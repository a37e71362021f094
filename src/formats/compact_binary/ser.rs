//! The serde `Serializer`. Each method writes a payload and answers with the type that it turned out to have.

use serde::ser::{self, Serialize, Serializer};

use super::field_type::{FieldType, Layout, narrowed};
use super::types::type_of_token;
use super::varuint;
use super::writer::{Open, Writer};
use crate::bridge::key::{key_text, with_key};
use crate::bridge::serde_json_tokens;
use crate::error::{Error, Result};
use crate::value::{Number, Text};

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

    /// Opens `{variant: content}` and its content.
    fn variant(&mut self, name: &'static str, open_content: fn(&mut Self) -> Result<Open>) -> Result<Variant<'_>> {
        let (tag, type_at) = (self.open_object()?, self.start_named(name));
        Ok(Variant { name, tag, type_at, content: Container { open: open_content(self)?, writer: self } })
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
    type SerializeSeq = Container<'a>;
    type SerializeTuple = Container<'a>;
    type SerializeTupleStruct = Container<'a>;
    type SerializeTupleVariant = Variant<'a>;
    type SerializeMap = Map<'a>;
    type SerializeStruct = Struct<'a>;
    type SerializeStructVariant = Variant<'a>;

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

    fn serialize_char(self, value: char) -> Result<FieldType> {
        self.serialize_str(value.encode_utf8(&mut [0; 4]))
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
    fn serialize_none(self) -> Result<FieldType> {
        Ok(FieldType::Null)
    }

    fn serialize_unit_struct(self, _: &'static str) -> Result<FieldType> {
        Ok(FieldType::Null)
    }

    #[inline]
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<FieldType> {
        value.serialize(self)
    }

    #[inline]
    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, name: &'static str, value: &T) -> Result<FieldType> {
        match type_of_token(name) {
            Some(field_type) => self.typed(field_type, value),
            None => value.serialize(self),
        }
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Result<FieldType> {
        self.serialize_str(variant)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<FieldType> {
        let mut tag = Container { open: self.open_object()?, writer: self };
        tag.push_named(variant, value)?;
        Ok(tag.close())
    }

    fn serialize_tuple_variant(self, _: &'static str, _: u32, name: &'static str, _: usize) -> Result<Variant<'a>> {
        self.variant(name, Writer::open_array)
    }

    fn serialize_struct_variant(self, _: &'static str, _: u32, name: &'static str, _: usize) -> Result<Variant<'a>> {
        self.variant(name, Writer::open_object)
    }

    #[inline]
    fn serialize_seq(self, _: Option<usize>) -> Result<Container<'a>> {
        Ok(Container { open: self.open_array()?, writer: self })
    }

    fn serialize_tuple(self, _: usize) -> Result<Container<'a>> {
        self.serialize_seq(None)
    }

    fn serialize_tuple_struct(self, _: &'static str, _: usize) -> Result<Container<'a>> {
        self.serialize_seq(None)
    }

    #[inline]
    fn serialize_map(self, _: Option<usize>) -> Result<Map<'a>> {
        Ok(Map { object: Container { open: self.open_object()?, writer: self }, pending_key: None })
    }

    #[inline]
    fn serialize_struct(self, name: &'static str, _: usize) -> Result<Struct<'a>> {
        if serde_json_tokens::is_token(name) {
            return Ok(Struct::JsonText(self, FieldType::Null));
        }
        Ok(Struct::Fields(Container { open: self.open_object()?, writer: self }))
    }

    #[inline]
    fn is_human_readable(&self) -> bool {
        false
    }
}

pub(super) struct Container<'a> {
    writer: &'a mut Writer,
    open: Open,
}

impl Container<'_> {
    #[inline]
    fn push_item<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        let type_at = self.writer.start_item();
        match value.serialize(&mut *self.writer) {
            Ok(field_type) => self.writer.end_field(&mut self.open, type_at, field_type),
            Err(error) => return Err(self.writer.spoil(error).in_index(self.open.count())),
        }
        Ok(())
    }

    // Inlined so that a constant name is copied without a call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push_named<T: Serialize + ?Sized>(&mut self, name: &str, value: &T) -> Result<()> {
        let type_at = self.writer.start_named(name);
        match value.serialize(&mut *self.writer) {
            Ok(field_type) => self.writer.end_field(&mut self.open, type_at, field_type),
            Err(error) => return Err(self.writer.spoil(error).in_key(name)),
        }
        Ok(())
    }

    #[inline]
    fn close(&mut self) -> FieldType {
        self.writer.close(&self.open)
    }
}

macro_rules! arrays {
    ($($compound:ident::$method:ident),*) => {$(
        impl ser::$compound for Container<'_> {
            type Ok = FieldType;
            type Error = Error;

            #[inline]
            fn $method<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
                self.push_item(value)
            }

            #[inline]
            fn end(mut self) -> Result<FieldType> {
                Ok(self.close())
            }
        }
    )*};
}

arrays!(SerializeSeq::serialize_element, SerializeTuple::serialize_element, SerializeTupleStruct::serialize_field);

pub(super) struct Map<'a> {
    object: Container<'a>,
    /// Set between `serialize_key` and `serialize_value`.
    pending_key: Option<Text>,
}

impl ser::SerializeMap for Map<'_> {
    type Ok = FieldType;
    type Error = Error;

    fn serialize_key<K: Serialize + ?Sized>(&mut self, key: &K) -> Result<()> {
        key_text(key).map(|key| self.pending_key = Some(key))
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        let key = self.pending_key.take().ok_or_else(|| Error::data("a map value came before its key"))?;
        self.object.push_named(&key, value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_entry<K: Serialize + ?Sized, T: Serialize + ?Sized>(&mut self, key: &K, value: &T) -> Result<()> {
        with_key(
            key,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |key| self.object.push_named(key, value),
        )
    }

    #[inline]
    fn end(mut self) -> Result<FieldType> {
        Ok(self.object.close())
    }
}

pub(super) enum Struct<'a> {
    Fields(Container<'a>),
    /// A number or raw value of serde_json in disguise, and the type that it was written as.
    JsonText(&'a mut Writer, FieldType),
}

impl ser::SerializeStruct for Struct<'_> {
    type Ok = FieldType;
    type Error = Error;

    #[inline]
    fn serialize_field<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Result<()> {
        match self {
            Self::Fields(object) => object.push_named(name, value),
            Self::JsonText(writer, written) => {
                serde_json_tokens::parse(value)?.serialize(&mut **writer).map(|field_type| *written = field_type)
            }
        }
    }

    #[inline]
    fn end(self) -> Result<FieldType> {
        match self {
            Self::Fields(mut object) => Ok(object.close()),
            Self::JsonText(_, written) => Ok(written),
        }
    }
}

pub(super) struct Variant<'a> {
    name: &'static str,
    tag: Open,
    type_at: usize,
    content: Container<'a>,
}

impl Variant<'_> {
    fn close(mut self) -> FieldType {
        let content_type = self.content.close();
        self.content.writer.end_field(&mut self.tag, self.type_at, content_type);
        self.content.writer.close(&self.tag)
    }
}

impl ser::SerializeTupleVariant for Variant<'_> {
    type Ok = FieldType;
    type Error = Error;

    fn serialize_field<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.content.push_item(value).map_err(|error| error.in_key(self.name))
    }

    fn end(self) -> Result<FieldType> {
        Ok(self.close())
    }
}

impl ser::SerializeStructVariant for Variant<'_> {
    type Ok = FieldType;
    type Error = Error;

    fn serialize_field<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Result<()> {
        self.content.push_named(name, value).map_err(|error| error.in_key(self.name))
    }

    fn end(self) -> Result<FieldType> {
        Ok(self.close())
    }
}
