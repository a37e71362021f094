//! The serde `Serializer` over a [`Writer`]. Enums are tagged externally, as in JSON.

use serde::ser::{self, Serialize};

use super::Options;
use super::kind::Kind;
use super::writer::{OpenArray, OpenEntry, OpenMap, Writer, Written};
use crate::error::{Error, Result};
use crate::formats::compound::{Compound, Container, Sequence, Variant, serialize_derived_forms};
use crate::formats::text_keys::{Named, TextKeys};
use crate::value::Number;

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

impl Serializer<'_, '_> {
    /// Opens the map `{name: ...}`, and stands for its one value.
    fn tagged(self, name: &'static str) -> Result<(Tag, Self)> {
        let map = self.writer.open_map(self.kind)?;
        let entry = self.writer.open_entry(&map, name)?;
        Ok((Tag { name, map, entry }, Self { kind: entry.kind, ..self }))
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

    serialize_derived_forms!(Array<'w, 'o>, TextKeys<Map<'w, 'o>>);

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
        self.serialize_f64(value.into())
    }

    #[inline]
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<Written> {
        value.serialize(self)
    }

    #[inline]
    fn serialize_unit(self) -> Result<Written> {
        Ok(Written::Null)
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
        let (tag, Self { writer, kind }) = self.tagged(name)?;
        let content = match value.serialize(Serializer { writer, kind }) {
            Ok(Written::Null) => Err(Error::unsupported("a grain omits nulls, so this variant would be lost")),
            content => content,
        };
        tag.close(content, writer)
    }

    #[inline]
    fn serialize_seq(self, len: Option<usize>) -> Result<Self::SerializeSeq> {
        let open = self.writer.open_array(self.kind, len)?;
        Ok(Compound::new(Array { writer: self.writer, open, item_kind: self.kind.item(), count: 0 }))
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        len: usize,
    ) -> Result<Self::SerializeTupleVariant> {
        let (tag, content) = self.tagged(name)?;
        Variant::new(name, tag, content.serialize_seq(Some(len)))
    }

    #[inline]
    fn serialize_map(self, _: Option<usize>) -> Result<Self::SerializeMap> {
        Ok(TextKeys::around(Map { open: self.writer.open_map(self.kind)?, writer: self.writer }))
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        _: usize,
    ) -> Result<Self::SerializeStructVariant> {
        let (tag, content) = self.tagged(name)?;
        Variant::new(name, tag, content.serialize_map(None))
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

impl Sequence for Array<'_, '_> {
    #[inline]
    fn item<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<()> {
        let written = match item.serialize(Serializer { writer: self.writer, kind: self.item_kind }) {
            Ok(Written::Null) => self.writer.keep_null(self.item_kind),
            other => other.map(drop),
        };
        self.count += 1;
        written.map_err(|error| error.in_index(self.count - 1))
    }
}

impl Container for Array<'_, '_> {
    type Ok = Written;
    type Tag = Tag;

    #[inline]
    fn close(self) -> Result<Written> {
        self.writer.close_array(self.open, self.count)
    }

    fn close_variant(self, tag: Tag) -> Result<Written> {
        tag.close(self.writer.close_array(self.open, self.count), self.writer)
    }
}

struct Map<'w, 'o> {
    writer: &'w mut Writer<'o>,
    open: OpenMap,
}

impl Named for Map<'_, '_> {
    #[inline]
    fn field<T: Serialize + ?Sized>(&mut self, name: &str, value: &T) -> Result<()> {
        let entry = self.writer.open_entry(&self.open, name)?;
        match value.serialize(Serializer { writer: self.writer, kind: entry.kind }) {
            Ok(value) => self.writer.close_entry(entry, name, value),
            Err(error) => Err(error.in_key(name)),
        }
    }
}

impl Container for Map<'_, '_> {
    type Ok = Written;
    type Tag = Tag;

    #[inline]
    fn close(self) -> Result<Written> {
        self.writer.close_map(self.open)
    }

    fn close_variant(self, tag: Tag) -> Result<Written> {
        tag.close(self.writer.close_map(self.open), self.writer)
    }
}

/// The open map that names an enum's variant.
struct Tag {
    name: &'static str,
    map: OpenMap,
    entry: OpenEntry,
}

impl Tag {
    fn close(self, content: Result<Written>, writer: &mut Writer<'_>) -> Result<Written> {
        writer.close_entry(self.entry, self.name, content.map_err(|error| error.in_key(self.name))?)?;
        writer.close_map(self.map)
    }
}
