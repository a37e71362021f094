//! The serde `Serializer`.

mod compound;
mod inference;
mod names;
mod primitive;
mod writer;

use serde::{Serialize, Serializer};

use self::compound::{Array, Object};
use self::primitive::{Primitive, too_wide};
pub(super) use self::writer::Document;
use self::writer::{Place, Writer};
use super::Options;
use super::types::IntegerKind;
use crate::error::{Error, Result};
use crate::formats::compound::{Compound, Variant, serialize_derived_forms};
use crate::formats::refusals::null_in_some;

pub(super) fn write<T: Serialize + ?Sized>(value: &T, options: &Options) -> Result<Document> {
    let schema = options.table.schema()?;
    let mut writer = Writer::new(&schema, options);
    value.serialize(Placed::value(&mut writer, Place::Dynamic))?;
    writer.finish(&options.table, &options.limits)
}

/// Takes one value for a place.
struct Placed<'a, 's> {
    writer: &'a mut Writer<'s>,
    place: Place<'s>,
    /// Whether text is to be written as a field ID.
    names_field: bool,
}

impl<'a, 's> Placed<'a, 's> {
    #[inline]
    fn value(writer: &'a mut Writer<'s>, place: Place<'s>) -> Self {
        Self { writer, place, names_field: false }
    }

    #[inline]
    fn primitive(self, value: Primitive<'_>) -> Result<()> {
        self.writer.primitive(self.place, value)
    }

    /// Opens the object `{variant: ...}` that tags an enum's content, and stands for that content.
    fn tagged(self, variant: &str) -> Result<Self> {
        Object::open(self)?.into_only_value(variant)
    }
}

macro_rules! serialize_integers {
    ($($method:ident($integer:ty) as $kind:expr,)*) => {$(
        #[inline]
        fn $method(self, value: $integer) -> Result<()> {
            self.primitive(Primitive::Integer(value.into(), $kind))
        }
    )*};
}

impl<'a, 's> Serializer for Placed<'a, 's> {
    type Ok = ();
    type Error = Error;

    serialize_derived_forms!(Array<'a, 's>, Object<'a, 's>);

    serialize_integers! {
        serialize_i8(i8) as IntegerKind::signed(1),
        serialize_i16(i16) as IntegerKind::signed(2),
        serialize_i32(i32) as IntegerKind::I32,
        serialize_i64(i64) as IntegerKind::I64,
        serialize_i128(i128) as IntegerKind::I64,
        serialize_u8(u8) as IntegerKind::unsigned(1),
        serialize_u16(u16) as IntegerKind::unsigned(2),
        serialize_u32(u32) as IntegerKind::unsigned(4),
        // Untyped trees hand over every positive integer as a `u64`.
        serialize_u64(u64) as IntegerKind::I64,
    }

    fn serialize_u128(self, value: u128) -> Result<()> {
        self.serialize_i128(value.try_into().map_err(|_| too_wide(value))?)
    }

    #[inline]
    fn serialize_bool(self, value: bool) -> Result<()> {
        self.primitive(Primitive::Bool(value))
    }

    #[inline]
    fn serialize_f32(self, value: f32) -> Result<()> {
        self.primitive(Primitive::F32(value))
    }

    #[inline]
    fn serialize_f64(self, value: f64) -> Result<()> {
        self.primitive(Primitive::F64(value))
    }

    #[inline]
    fn serialize_str(self, text: &str) -> Result<()> {
        if self.names_field { self.writer.name(text) } else { self.writer.text(self.place, text) }
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result<()> {
        self.primitive(Primitive::Bytes(bytes))
    }

    #[inline]
    fn serialize_unit(self) -> Result<()> {
        self.primitive(Primitive::Null)
    }

    #[inline]
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<()> {
        let start = self.writer.out.len();
        value.serialize(Placed::value(self.writer, self.place))?;
        if self.writer.last_null == Some(start) {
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
        variant: &'static str,
        value: &T,
    ) -> Result<()> {
        let Self { writer, place, .. } = self.tagged(variant)?;
        value.serialize(Placed::value(writer, place)).map_err(|error| error.in_key(variant))?;
        writer.close(b'}');
        Ok(())
    }

    #[inline]
    fn serialize_seq(self, _: Option<usize>) -> Result<Self::SerializeSeq> {
        Array::open(self).map(Compound::new)
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        _: usize,
    ) -> Result<Self::SerializeTupleVariant> {
        Variant::new(name, (), self.tagged(name)?.serialize_seq(None))
    }

    #[inline]
    fn serialize_map(self, _: Option<usize>) -> Result<Self::SerializeMap> {
        Object::open(self).map(Compound::new)
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        _: usize,
    ) -> Result<Self::SerializeStructVariant> {
        Variant::new(name, (), self.tagged(name)?.serialize_map(None))
    }

    #[inline]
    fn is_human_readable(&self) -> bool {
        false
    }
}
