//! The serde `Serializer`, which writes a tree as one inline root.

use serde::ser::{self, Serialize};

use super::cursor::{Cursor, Token};
use super::output::{Empty, OpenArray, Output};
use super::{Options, float, tag};
use crate::error::{Error, Result};
use crate::formats::compound::{Compound, Container, Mapping, Sequence, Variant, serialize_derived_forms};
use crate::formats::refusals::null_in_some;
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
    fn array(&mut self, empty: Empty) -> Result<Items<'_>> {
        self.depth.enter()?;
        Ok(Items { array: self.output.open_array(), empty, count: 0, key_offset: 0, writer: self })
    }

    #[inline]
    fn map(&mut self) -> Result<Items<'_>> {
        self.output.tag(tag::MAP);
        self.array(Empty::Nil)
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

    serialize_derived_forms!(Items<'a>, Items<'a>);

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
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<()> {
        let start = self.output.bytes.len();
        value.serialize(&mut *self)?;
        if self.output.bytes.get(start) == Some(&tag::NIL) {
            return Err(null_in_some());
        }
        Ok(())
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
    fn serialize_seq(self, _: Option<usize>) -> Result<Self::SerializeSeq> {
        self.array(Empty::Varray).map(Compound::new)
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        _: usize,
    ) -> Result<Variant<Items<'a>>> {
        self.open_variant(name)?;
        Variant::new(name, (), self.serialize_seq(None))
    }

    #[inline]
    fn serialize_map(self, _: Option<usize>) -> Result<Self::SerializeMap> {
        self.map().map(Compound::new)
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        _: usize,
    ) -> Result<Variant<Items<'a>>> {
        self.open_variant(name)?;
        Variant::new(name, (), self.serialize_map(None))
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
    empty: Empty,
    count: usize,
    key_offset: usize,
}

impl Items<'_> {
    #[cold]
    fn in_value(&self, error: Error) -> Error {
        let key = Cursor::new(&self.writer.output.bytes, self.key_offset).token().unwrap_or(Token::Nil);
        key.blame(error, (self.count - 1) / 2)
    }
}

impl Container for Items<'_> {
    type Ok = ();
    type Tag = ();

    #[inline]
    fn close(self) -> Result<()> {
        self.writer.depth.leave();
        self.writer.output.close_array(self.array, self.count, self.empty);
        Ok(())
    }

    fn close_variant(self, (): ()) -> Result<()> {
        self.writer.depth.leave();
        self.close()
    }
}

impl Sequence for Items<'_> {
    #[inline]
    fn item<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<()> {
        self.count += 1;
        item.serialize(&mut *self.writer).map_err(|error| error.in_index(self.count - 1))
    }
}

impl Mapping for Items<'_> {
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
}
