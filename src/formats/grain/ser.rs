//! The serde `Serializer` over a [`Writer`]. Enums are tagged externally, as in JSON.

use serde::ser::{self, Serialize};

use super::Options;
use super::kind::Kind;
use super::writer::{OpenArray, OpenEntry, OpenMap, Writer, Written};
use crate::bridge::key::{key_text, with_key};
use crate::bridge::serde_json_tokens;
use crate::error::{Error, Result};
use crate::value::{Number, Text};

pub(super) fn to_vec<T: Serialize + ?Sized>(options: &Options, grain: &T) -> Result<Vec<u8>> {
    let mut writer = Writer::new(options);
    if grain.serialize(Serializer { writer: &mut writer, kind: Kind::GRAIN })? == Written::Null {
        writer.keep_null(Kind::GRAIN)?;
    }
    writer.finish()
}

/// Writes one value.
struct Serializer<'w, 'o> {
    writer: &'w mut Writer<'o>,
    kind: Kind,
}

impl<'w, 'o> Serializer<'w, 'o> {
    /// Opens the map `{name: ...}`, and lets `open` start on its one value.
    fn variant<C>(self, name: &'static str, open: impl FnOnce(Self) -> Result<C>) -> Result<Variant<C>> {
        let map = self.writer.open_map(self.kind)?;
        let entry = self.writer.open_entry(&map, name)?;
        let content = open(Self { kind: entry.kind, ..self }).map_err(|error| error.in_key(name))?;
        Ok(Variant { tag: Tag { name, map, entry }, content })
    }
}

macro_rules! serialize_scalars {
    ($($method:ident($scalar:ty) => $write:ident,)*) => {$(
        #[inline]
        fn $method(self, value: $scalar) -> Result<Written> {
            self.writer.$write(self.kind, value.into())
        }
    )*};
}

impl<'w, 'o> ser::Serializer for Serializer<'w, 'o> {
    type Ok = Written;
    type Error = Error;
    type SerializeSeq = Array<'w, 'o>;
    type SerializeTuple = Array<'w, 'o>;
    type SerializeTupleStruct = Array<'w, 'o>;
    type SerializeTupleVariant = Variant<Array<'w, 'o>>;
    type SerializeMap = Map<'w, 'o>;
    type SerializeStruct = Struct<'w, 'o>;
    type SerializeStructVariant = Variant<Map<'w, 'o>>;

    serialize_scalars! {
        serialize_bool(bool) => bool,
        serialize_i8(i8) => signed,
        serialize_i16(i16) => signed,
        serialize_i32(i32) => signed,
        serialize_i64(i64) => signed,
        serialize_u8(u8) => unsigned,
        serialize_u16(u16) => unsigned,
        serialize_u32(u32) => unsigned,
        serialize_u64(u64) => unsigned,
        serialize_f64(f64) => float,
        serialize_str(&str) => text,
        serialize_bytes(&[u8]) => bytes,
    }

    fn serialize_i128(self, value: i128) -> Result<Written> {
        Number::try_from(value)?.serialize(self)
    }

    fn serialize_u128(self, value: u128) -> Result<Written> {
        Number::try_from(value)?.serialize(self)
    }

    fn serialize_f32(self, value: f32) -> Result<Written> {
        self.serialize_f64(Number::try_from(value).map_or(value.into(), Number::to_f64))
    }

    fn serialize_char(self, value: char) -> Result<Written> {
        self.serialize_str(value.encode_utf8(&mut [0; 4]))
    }

    #[inline]
    fn serialize_none(self) -> Result<Written> {
        Ok(Written::Null)
    }

    #[inline]
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<Written> {
        value.serialize(self)
    }

    #[inline]
    fn serialize_unit(self) -> Result<Written> {
        Ok(Written::Null)
    }

    fn serialize_unit_struct(self, _: &'static str) -> Result<Written> {
        Ok(Written::Null)
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, name: &'static str) -> Result<Written> {
        self.serialize_str(name)
    }

    #[inline]
    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &'static str, value: &T) -> Result<Written> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        value: &T,
    ) -> Result<Written> {
        let Variant { tag, content } =
            Serializer { writer: &mut *self.writer, kind: self.kind }.variant(name, |inner| {
                match value.serialize(inner)? {
                    Written::Null => Err(Error::unsupported("a grain omits nulls, so this variant would be lost")),
                    content => Ok(content),
                }
            })?;
        tag.close(self.writer, content)
    }

    #[inline]
    fn serialize_seq(self, len: Option<usize>) -> Result<Array<'w, 'o>> {
        let open = self.writer.open_array(self.kind, len)?;
        Ok(Array { writer: self.writer, open, item_kind: self.kind.item(), count: 0 })
    }

    fn serialize_tuple(self, len: usize) -> Result<Array<'w, 'o>> {
        self.serialize_seq(Some(len))
    }

    fn serialize_tuple_struct(self, _: &'static str, len: usize) -> Result<Array<'w, 'o>> {
        self.serialize_seq(Some(len))
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        len: usize,
    ) -> Result<Self::SerializeTupleVariant> {
        self.variant(name, |content| content.serialize_seq(Some(len)))
    }

    #[inline]
    fn serialize_map(self, _: Option<usize>) -> Result<Map<'w, 'o>> {
        Ok(Map { open: self.writer.open_map(self.kind)?, writer: self.writer, pending_key: None })
    }

    fn serialize_struct(self, name: &'static str, _: usize) -> Result<Struct<'w, 'o>> {
        if serde_json_tokens::is_token(name) {
            return Ok(Struct::JsonText(self, Written::Null));
        }
        self.serialize_map(None).map(Struct::Fields)
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        _: usize,
    ) -> Result<Self::SerializeStructVariant> {
        self.variant(name, |content| content.serialize_map(None))
    }

    /// A grain holds dates and ids as text, and must get the same address as its JSON does.
    fn is_human_readable(&self) -> bool {
        true
    }
}

struct Array<'w, 'o> {
    writer: &'w mut Writer<'o>,
    open: OpenArray,
    item_kind: Kind,
    count: usize,
}

impl Array<'_, '_> {
    #[inline]
    fn push<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<()> {
        let written = match item.serialize(Serializer { writer: self.writer, kind: self.item_kind }) {
            Ok(Written::Null) => self.writer.keep_null(self.item_kind),
            other => other.map(drop),
        };
        self.count += 1;
        written.map_err(|error| error.in_index(self.count - 1))
    }
}

macro_rules! array_compounds {
    ($($compound:ident::$method:ident),*) => {$(
        impl ser::$compound for Array<'_, '_> {
            type Ok = Written;
            type Error = Error;

            #[inline]
            fn $method<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<()> {
                self.push(item)
            }

            #[inline]
            fn end(self) -> Result<Written> {
                self.writer.close_array(self.open, self.count)
            }
        }
    )*};
}

array_compounds!(
    SerializeSeq::serialize_element,
    SerializeTuple::serialize_element,
    SerializeTupleStruct::serialize_field
);

struct Map<'w, 'o> {
    writer: &'w mut Writer<'o>,
    open: OpenMap,
    /// Set between `serialize_key` and `serialize_value`.
    pending_key: Option<Text>,
}

impl Map<'_, '_> {
    #[inline]
    fn push<T: Serialize + ?Sized>(&mut self, name: &str, value: &T) -> Result<()> {
        let entry = self.writer.open_entry(&self.open, name)?;
        match value.serialize(Serializer { writer: self.writer, kind: entry.kind }) {
            Ok(value) => self.writer.close_entry(entry, name, value),
            Err(error) => Err(error.in_key(name)),
        }
    }
}

impl ser::SerializeMap for Map<'_, '_> {
    type Ok = Written;
    type Error = Error;

    fn serialize_key<K: Serialize + ?Sized>(&mut self, key: &K) -> Result<()> {
        key_text(key).map(|key| self.pending_key = Some(key))
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        match self.pending_key.take() {
            Some(key) => self.push(&key, value),
            None => Err(Error::data("a map value came before its key")),
        }
    }

    #[inline]
    fn serialize_entry<K: Serialize + ?Sized, T: Serialize + ?Sized>(&mut self, key: &K, value: &T) -> Result<()> {
        with_key(key, |key| self.push(key, value))
    }

    #[inline]
    fn end(self) -> Result<Written> {
        self.writer.close_map(self.open)
    }
}

enum Struct<'w, 'o> {
    Fields(Map<'w, 'o>),
    /// A number or raw value of serde_json, and what was written for it.
    JsonText(Serializer<'w, 'o>, Written),
}

impl ser::SerializeStruct for Struct<'_, '_> {
    type Ok = Written;
    type Error = Error;

    #[inline]
    fn serialize_field<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Result<()> {
        match self {
            Self::Fields(map) => map.push(name, value),
            Self::JsonText(Serializer { writer, kind }, written) => {
                *written = serde_json_tokens::parse(value)?.serialize(Serializer { writer, kind: *kind })?;
                Ok(())
            }
        }
    }

    #[inline]
    fn end(self) -> Result<Written> {
        match self {
            Self::Fields(map) => ser::SerializeMap::end(map),
            Self::JsonText(_, written) => Ok(written),
        }
    }
}

/// The open map that names an enum's variant.
struct Tag {
    name: &'static str,
    map: OpenMap,
    entry: OpenEntry,
}

impl Tag {
    fn close(self, writer: &mut Writer<'_>, content: Written) -> Result<Written> {
        writer.close_entry(self.entry, self.name, content)?;
        writer.close_map(self.map)
    }
}

struct Variant<C> {
    tag: Tag,
    content: C,
}

impl ser::SerializeTupleVariant for Variant<Array<'_, '_>> {
    type Ok = Written;
    type Error = Error;

    fn serialize_field<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<()> {
        self.content.push(item).map_err(|error| error.in_key(self.tag.name))
    }

    fn end(self) -> Result<Written> {
        let Array { writer, open, count, .. } = self.content;
        let content = writer.close_array(open, count).map_err(|error| error.in_key(self.tag.name))?;
        self.tag.close(writer, content)
    }
}

impl ser::SerializeStructVariant for Variant<Map<'_, '_>> {
    type Ok = Written;
    type Error = Error;

    fn serialize_field<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Result<()> {
        self.content.push(name, value).map_err(|error| error.in_key(self.tag.name))
    }

    fn end(self) -> Result<Written> {
        let Map { writer, open, .. } = self.content;
        let content = writer.close_map(open).map_err(|error| error.in_key(self.tag.name))?;
        self.tag.close(writer, content)
    }
}
