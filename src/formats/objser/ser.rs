//! The serde `Serializer`, which writes a tree as one inline root.

use serde::ser::{self, Serialize};

use super::cursor::{Cursor, Token};
use super::output::{Empty, OpenArray, Output};
use super::{Options, float, tag};
use crate::bridge::serde_json_tokens;
use crate::error::{Error, Result};
use crate::limits::Depth;
use crate::value::Integer;

pub(super) fn write<T: Serialize + ?Sized>(value: &T, options: &Options) -> Result<Vec<u8>> {
    let mut serializer = Serializer { output: Output::new(options.is_strict), depth: options.limits.depth() };
    value.serialize(&mut serializer)?;
    Ok(serializer.output.bytes)
}

struct Serializer {
    output: Output,
    depth: Depth,
}

impl Serializer {
    #[inline]
    fn array(&mut self) -> Result<Items<'_>> {
        self.depth.enter()?;
        Ok(Items { array: self.output.open_array(), count: 0, key_offset: 0, writer: self })
    }

    #[inline]
    fn map(&mut self) -> Result<Items<'_>> {
        self.output.tag(tag::MAP);
        self.array()
    }

    /// Writes the map `{variant: ..}` up to its one value. After that, only the depth is left to close.
    fn open_variant(&mut self, variant: &str) -> Result<()> {
        let entry = self.map()?.array;
        self.output.close_array(entry, 2, Empty::Nil);
        self.output.text(variant)
    }
}

macro_rules! serialize_scalars {
    ($($method:ident($scalar:ty) => $write:ident,)*) => {$(
        #[inline]
        fn $method(self, value: $scalar) -> Result<()> {
            self.output.$write(value.into());
            Ok(())
        }
    )*};
}

impl<'a> ser::Serializer for &'a mut Serializer {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Items<'a>;
    type SerializeTuple = Items<'a>;
    type SerializeTupleStruct = Items<'a>;
    type SerializeTupleVariant = Variant<'a>;
    type SerializeMap = Items<'a>;
    type SerializeStruct = Struct<'a>;
    type SerializeStructVariant = Variant<'a>;

    serialize_scalars! {
        serialize_bool(bool) => bool, serialize_f64(f64) => float,
        serialize_i8(i8) => signed, serialize_i16(i16) => signed,
        serialize_i32(i32) => signed, serialize_i64(i64) => signed,
        serialize_u8(u8) => unsigned, serialize_u16(u16) => unsigned,
        serialize_u32(u32) => unsigned, serialize_u64(u64) => unsigned,
    }

    fn serialize_i128(self, value: i128) -> Result<()> {
        Integer::try_from(value).map(|integer| self.output.integer(integer))
    }

    fn serialize_u128(self, value: u128) -> Result<()> {
        crate::Number::try_from(value)?.serialize(self)
    }

    fn serialize_f32(self, value: f32) -> Result<()> {
        self.serialize_f64(float::widen(value))
    }

    fn serialize_char(self, value: char) -> Result<()> {
        self.output.text(value.encode_utf8(&mut [0; 4]))
    }

    #[inline]
    fn serialize_str(self, value: &str) -> Result<()> {
        self.output.text(value)
    }

    fn serialize_bytes(self, value: &[u8]) -> Result<()> {
        self.output.data(value)
    }

    #[inline]
    fn serialize_unit(self) -> Result<()> {
        self.output.tag(tag::NIL);
        Ok(())
    }

    #[inline]
    fn serialize_none(self) -> Result<()> {
        self.serialize_unit()
    }

    #[inline]
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<()> {
        let start = self.output.bytes.len();
        value.serialize(&mut *self)?;
        if self.output.bytes.get(start) == Some(&tag::NIL) {
            return Err(Error::unsupported("ObjSer has one nil, so `Some` of a null value would come back as `None`"));
        }
        Ok(())
    }

    fn serialize_unit_struct(self, _: &'static str) -> Result<()> {
        self.serialize_unit()
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Result<()> {
        self.output.text(variant)
    }

    #[inline]
    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &'static str, value: &T) -> Result<()> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        content: &T,
    ) -> Result<()> {
        self.open_variant(name)?;
        content.serialize(&mut *self).map(|()| self.depth.leave()).map_err(|error| error.in_key(name))
    }

    #[inline]
    fn serialize_seq(self, _: Option<usize>) -> Result<Items<'a>> {
        self.array()
    }

    fn serialize_tuple(self, _: usize) -> Result<Items<'a>> {
        self.array()
    }

    fn serialize_tuple_struct(self, _: &'static str, _: usize) -> Result<Items<'a>> {
        self.array()
    }

    fn serialize_tuple_variant(self, _: &'static str, _: u32, name: &'static str, _: usize) -> Result<Variant<'a>> {
        self.open_variant(name)?;
        self.array().map(|content| Variant { name, content })
    }

    #[inline]
    fn serialize_map(self, _: Option<usize>) -> Result<Items<'a>> {
        self.map()
    }

    #[inline]
    fn serialize_struct(self, name: &'static str, _: usize) -> Result<Struct<'a>> {
        if serde_json_tokens::is_token(name) { Ok(Struct::JsonText(self)) } else { self.map().map(Struct::Fields) }
    }

    fn serialize_struct_variant(self, _: &'static str, _: u32, name: &'static str, _: usize) -> Result<Variant<'a>> {
        self.open_variant(name)?;
        self.map().map(|content| Variant { name, content })
    }

    #[inline]
    fn is_human_readable(&self) -> bool {
        false
    }
}

/// An open array, which may be the one that holds a map's keys and values.
struct Items<'a> {
    writer: &'a mut Serializer,
    array: OpenArray,
    count: usize,
    key_offset: usize,
}

impl<'a> Items<'a> {
    #[inline]
    fn item<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<()> {
        self.count += 1;
        item.serialize(&mut *self.writer).map_err(|error| error.in_index(self.count - 1))
    }

    // Inlined so that a constant key is measured at compile time.
    #[inline(always)]
    fn key<K: Serialize + ?Sized>(&mut self, key: &K) -> Result<()> {
        self.key_offset = self.writer.output.bytes.len();
        self.count += 1;
        key.serialize(&mut *self.writer)
    }

    #[inline]
    fn value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.count += 1;
        value.serialize(&mut *self.writer).map_err(|error| self.in_value(error))
    }

    #[cold]
    fn in_value(&self, error: Error) -> Error {
        let key = Cursor::new(&self.writer.output.bytes, self.key_offset).token().unwrap_or(Token::Nil);
        key.blame(error, (self.count - 1) / 2)
    }

    #[inline]
    fn close(self, empty: Empty) -> &'a mut Serializer {
        self.writer.depth.leave();
        self.writer.output.close_array(self.array, self.count, empty);
        self.writer
    }

    /// Fails unless the keys and values so far pair up, with `spare_keys` left over.
    #[inline]
    fn check_pairs(&self, spare_keys: usize) -> Result<()> {
        if self.count % 2 == spare_keys { Ok(()) } else { Err(Error::data("a map's keys and values must alternate")) }
    }
}

macro_rules! serialize_items {
    ($($compound:ident::$method:ident),*) => {$(
        impl ser::$compound for Items<'_> {
            type Ok = ();
            type Error = Error;

            #[inline]
            fn $method<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<()> {
                self.item(item)
            }

            #[inline]
            fn end(self) -> Result<()> {
                self.close(Empty::Varray);
                Ok(())
            }
        }
    )*};
}
serialize_items!(
    SerializeSeq::serialize_element,
    SerializeTuple::serialize_element,
    SerializeTupleStruct::serialize_field
);

impl ser::SerializeMap for Items<'_> {
    type Ok = ();
    type Error = Error;

    fn serialize_key<K: Serialize + ?Sized>(&mut self, key: &K) -> Result<()> {
        self.check_pairs(0).and_then(|()| self.key(key))
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.check_pairs(1).and_then(|()| self.value(value))
    }

    #[inline(always)]
    fn serialize_entry<K: Serialize + ?Sized, T: Serialize + ?Sized>(&mut self, key: &K, value: &T) -> Result<()> {
        self.key(key)?;
        self.value(value)
    }

    #[inline]
    fn end(self) -> Result<()> {
        self.check_pairs(0)?;
        self.close(Empty::Nil);
        Ok(())
    }
}

enum Struct<'a> {
    Fields(Items<'a>),
    /// One of [`serde_json_tokens`].
    JsonText(&'a mut Serializer),
}

impl ser::SerializeStruct for Struct<'_> {
    type Ok = ();
    type Error = Error;

    #[inline]
    fn serialize_field<T: Serialize + ?Sized>(&mut self, key: &'static str, value: &T) -> Result<()> {
        match self {
            Self::Fields(fields) => ser::SerializeMap::serialize_entry(fields, key, value),
            Self::JsonText(writer) => serde_json_tokens::parse(value)?.serialize(&mut **writer),
        }
    }

    #[inline]
    fn end(self) -> Result<()> {
        if let Self::Fields(fields) = self { ser::SerializeMap::end(fields) } else { Ok(()) }
    }
}

struct Variant<'a> {
    name: &'static str,
    content: Items<'a>,
}

impl ser::SerializeTupleVariant for Variant<'_> {
    type Ok = ();
    type Error = Error;

    fn serialize_field<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<()> {
        self.content.item(item).map_err(|error| error.in_key(self.name))
    }

    fn end(self) -> Result<()> {
        self.content.close(Empty::Varray).depth.leave();
        Ok(())
    }
}

impl ser::SerializeStructVariant for Variant<'_> {
    type Ok = ();
    type Error = Error;

    fn serialize_field<T: Serialize + ?Sized>(&mut self, key: &'static str, value: &T) -> Result<()> {
        ser::SerializeMap::serialize_entry(&mut self.content, key, value).map_err(|error| error.in_key(self.name))
    }

    fn end(self) -> Result<()> {
        self.content.close(Empty::Nil).depth.leave();
        Ok(())
    }
}
