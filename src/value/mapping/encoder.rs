//! The one serde `Serializer`. It reduces serde's data model to the calls of an [`Emit`] target, and counts the
//! depth.

use serde::Serialize;
use serde::ser::{self, Serializer};

use super::key::{key_text, with_key};
use super::{Emit, FLOAT_IN_CBOR, SORTED_PROMISE, serde_json_tokens};
use crate::error::{Error, Result};
use crate::limits::Depth;
use crate::value::{Number, Text, Value};

pub(crate) struct Encoder<E> {
    pub(crate) target: E,
    depth: Depth,
    is_float_next: bool,
}

impl<E: Emit> Encoder<E> {
    pub(crate) fn new(target: E, depth: Depth) -> Self {
        Self { target, depth, is_float_next: false }
    }

    /// Forgets the arrays and objects that a failed value has left open.
    pub(crate) fn restart(&mut self, depth: Depth) {
        (self.depth, self.is_float_next) = (depth, false);
    }

    /// Writes `value`, and gives the target back.
    pub(crate) fn encode<T: Serialize + ?Sized>(mut self, value: &T) -> Result<E> {
        value.serialize(&mut self)?;
        Ok(self.target)
    }

    #[inline(always)]
    fn array(&mut self, len: Option<usize>) -> Result<Array<'_, E>> {
        self.depth.enter()?;
        Ok(Array { open: self.target.open_array(len), count: 0, encoder: self })
    }

    #[inline(always)]
    fn object(&mut self, len: Option<usize>) -> Result<Object<'_, E>> {
        self.depth.enter()?;
        Ok(Object { open: self.target.open_object(len), count: 0, pending_key: None, encoder: self })
    }

    /// Opens the object `{variant: ...}` that tags an enum's content.
    fn open_variant(&mut self, variant: &str) -> Result<E::Open> {
        self.depth.enter()?;
        let mut open = self.target.open_object(Some(1));
        self.target.key(&mut open, 0, variant);
        Ok(open)
    }

    #[inline]
    fn close_object(&mut self, open: E::Open, count: usize) -> Result<&mut Self> {
        self.depth.leave();
        self.target.close_object(open, count)?;
        Ok(self)
    }

    #[inline]
    fn number(&mut self, number: Number) -> Result<E::Ok> {
        self.target.number(number);
        Ok(E::Ok::default())
    }
}

macro_rules! serialize_numbers {
    ($($method:ident($number:ty),)*) => {$(
        #[inline]
        fn $method(self, value: $number) -> Result<E::Ok> {
            if E::IS_BINARY && std::mem::take(&mut self.is_float_next) {
                return self.serialize_f64(value as f64);
            }
            self.number(value.into())
        }
    )*};
}

impl<'a, E: Emit> Serializer for &'a mut Encoder<E> {
    type Ok = E::Ok;
    type Error = Error;
    type SerializeSeq = Array<'a, E>;
    type SerializeTuple = Array<'a, E>;
    type SerializeTupleStruct = Array<'a, E>;
    type SerializeTupleVariant = Variant<Array<'a, E>, E>;
    type SerializeMap = Object<'a, E>;
    type SerializeStruct = Struct<'a, E>;
    type SerializeStructVariant = Variant<Object<'a, E>, E>;

    serialize_numbers! {
        serialize_i8(i8), serialize_i16(i16), serialize_i32(i32), serialize_i64(i64),
        serialize_u8(u8), serialize_u16(u16), serialize_u32(u32), serialize_u64(u64),
    }

    fn serialize_i128(self, value: i128) -> Result<E::Ok> {
        self.number(value.try_into()?)
    }

    fn serialize_u128(self, value: u128) -> Result<E::Ok> {
        self.number(value.try_into()?)
    }

    fn serialize_f32(self, value: f32) -> Result<E::Ok> {
        self.number(value.try_into()?)
    }

    #[inline]
    fn serialize_f64(self, value: f64) -> Result<E::Ok> {
        self.number(value.try_into()?)
    }

    #[inline]
    fn serialize_bool(self, value: bool) -> Result<E::Ok> {
        self.target.bool(value);
        Ok(E::Ok::default())
    }

    fn serialize_char(self, value: char) -> Result<E::Ok> {
        self.serialize_str(value.encode_utf8(&mut [0; 4]))
    }

    #[inline]
    fn serialize_str(self, value: &str) -> Result<E::Ok> {
        self.target.text(value);
        Ok(E::Ok::default())
    }

    fn serialize_bytes(self, _: &[u8]) -> Result<E::Ok> {
        Err(Error::unsupported("a byte string has no place in an .omts file; write it as text, in hex or base64"))
    }

    #[inline]
    fn serialize_unit(self) -> Result<E::Ok> {
        self.target.null();
        Ok(E::Ok::default())
    }

    #[inline]
    fn serialize_none(self) -> Result<E::Ok> {
        self.serialize_unit()
    }

    #[inline]
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<E::Ok> {
        value.serialize(self)
    }

    fn serialize_unit_struct(self, _: &'static str) -> Result<E::Ok> {
        self.serialize_unit()
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Result<E::Ok> {
        self.serialize_str(variant)
    }

    #[inline]
    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, name: &'static str, value: &T) -> Result<E::Ok> {
        if name == SORTED_PROMISE {
            self.target.promise_sorted();
        } else if E::IS_BINARY && name == FLOAT_IN_CBOR {
            self.is_float_next = true;
        }
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<E::Ok> {
        let open = self.open_variant(variant)?;
        value.serialize(&mut *self).map_err(|error| error.in_key(variant))?;
        self.close_object(open, 1).map(|_| E::Ok::default())
    }

    #[inline(always)]
    fn serialize_seq(self, len: Option<usize>) -> Result<Array<'a, E>> {
        self.array(len)
    }

    fn serialize_tuple(self, len: usize) -> Result<Array<'a, E>> {
        self.array(Some(len))
    }

    fn serialize_tuple_struct(self, _: &'static str, len: usize) -> Result<Array<'a, E>> {
        self.array(Some(len))
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        len: usize,
    ) -> Result<Self::SerializeTupleVariant> {
        Ok(Variant { name, tag: self.open_variant(name)?, content: self.array(Some(len))? })
    }

    #[inline(always)]
    fn serialize_map(self, len: Option<usize>) -> Result<Object<'a, E>> {
        self.object(len)
    }

    fn serialize_struct(self, name: &'static str, len: usize) -> Result<Struct<'a, E>> {
        if serde_json_tokens::is_token(name) {
            return Ok(Struct::JsonText(self));
        }
        self.object(Some(len)).map(Struct::Fields)
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        len: usize,
    ) -> Result<Self::SerializeStructVariant> {
        Ok(Variant { name, tag: self.open_variant(name)?, content: self.object(Some(len))? })
    }
}

pub(crate) struct Array<'a, E: Emit> {
    encoder: &'a mut Encoder<E>,
    open: E::Open,
    count: usize,
}

impl<'a, E: Emit> Array<'a, E> {
    #[inline]
    fn push<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.encoder.target.item(self.count)?;
        value.serialize(&mut *self.encoder).map_err(|error| error.in_index(self.count))?;
        self.count += 1;
        Ok(())
    }

    #[inline]
    pub(crate) fn close(self) -> Result<&'a mut Encoder<E>> {
        self.encoder.depth.leave();
        self.encoder.target.close_array(self.open, self.count)?;
        Ok(self.encoder)
    }
}

macro_rules! array_compounds {
    ($($compound:ident::$method:ident),*) => {$(
        impl<E: Emit> ser::$compound for Array<'_, E> {
            type Ok = E::Ok;
            type Error = Error;

            #[inline]
            fn $method<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
                self.push(value)
            }

            #[inline]
            fn end(self) -> Result<E::Ok> {
                self.close()?;
                Ok(E::Ok::default())
            }
        }
    )*};
}

array_compounds!(
    SerializeSeq::serialize_element,
    SerializeTuple::serialize_element,
    SerializeTupleStruct::serialize_field
);

pub(crate) struct Object<'a, E: Emit> {
    encoder: &'a mut Encoder<E>,
    open: E::Open,
    count: usize,
    /// Set between `serialize_key` and `serialize_value`.
    pending_key: Option<Text>,
}

impl<'a, E: Emit> Object<'a, E> {
    #[inline]
    pub(crate) fn close(self) -> Result<&'a mut Encoder<E>> {
        self.encoder.close_object(self.open, self.count)
    }

    // Inlined so that a constant key is escaped and measured at compile time.
    #[inline(always)]
    fn push<T: Serialize + ?Sized>(&mut self, key: &str, value: &T) -> Result<()> {
        if self.encoder.target.omits(self.encoder.depth.current(), key) {
            return Ok(());
        }
        self.encoder.target.key(&mut self.open, self.count, key);
        self.count += 1;
        match value.serialize(&mut *self.encoder) {
            Ok(_) => Ok(()),
            Err(error) => Err(error.in_key(key)),
        }
    }
}

impl<E: Emit> ser::SerializeMap for Object<'_, E> {
    type Ok = E::Ok;
    type Error = Error;

    fn serialize_key<K: Serialize + ?Sized>(&mut self, key: &K) -> Result<()> {
        self.pending_key = Some(key_text(key)?);
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        let key = self.pending_key.take().ok_or_else(|| Error::data("a map value came before its key"))?;
        if self.encoder.target.omits(self.encoder.depth.current(), &key) {
            // A transcoder reads its input only as the value is serialized, and would lose its place.
            return Value::from_serialize(value).map(drop).map_err(|error| error.in_key(&key));
        }
        self.push(&key, value)
    }

    #[inline(always)]
    fn serialize_entry<K: Serialize + ?Sized, T: Serialize + ?Sized>(&mut self, key: &K, value: &T) -> Result<()> {
        with_key(
            key,
            #[inline(always)]
            |key| self.push(key, value),
        )
    }

    #[inline]
    fn end(self) -> Result<E::Ok> {
        self.close().map(|_| E::Ok::default())
    }
}

pub(crate) enum Struct<'a, E: Emit> {
    Fields(Object<'a, E>),
    /// A number or raw value of serde_json, disguised as a struct whose one field is JSON text.
    JsonText(&'a mut Encoder<E>),
}

impl<'a, E: Emit> Struct<'a, E> {
    pub(crate) fn close(self) -> Result<&'a mut Encoder<E>> {
        match self {
            Self::Fields(object) => object.close(),
            Self::JsonText(encoder) => Ok(encoder),
        }
    }
}

impl<E: Emit> ser::SerializeStruct for Struct<'_, E> {
    type Ok = E::Ok;
    type Error = Error;

    #[inline]
    fn serialize_field<T: Serialize + ?Sized>(&mut self, key: &'static str, value: &T) -> Result<()> {
        match self {
            Self::Fields(object) => object.push(key, value),
            Self::JsonText(encoder) => serde_json_tokens::parse(value)?.serialize(&mut **encoder).map(drop),
        }
    }

    fn end(self) -> Result<E::Ok> {
        self.close().map(|_| E::Ok::default())
    }
}

pub(crate) struct Variant<C, E: Emit> {
    name: &'static str,
    tag: E::Open,
    content: C,
}

impl<'a, E: Emit> Variant<Array<'a, E>, E> {
    pub(crate) fn close(self) -> Result<&'a mut Encoder<E>> {
        self.content.close()?.close_object(self.tag, 1)
    }
}

impl<E: Emit> ser::SerializeTupleVariant for Variant<Array<'_, E>, E> {
    type Ok = E::Ok;
    type Error = Error;

    fn serialize_field<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.content.push(value).map_err(|error| error.in_key(self.name))
    }

    fn end(self) -> Result<E::Ok> {
        self.close().map(|_| E::Ok::default())
    }
}

impl<'a, E: Emit> Variant<Object<'a, E>, E> {
    pub(crate) fn close(self) -> Result<&'a mut Encoder<E>> {
        self.content.close()?.close_object(self.tag, 1)
    }
}

impl<E: Emit> ser::SerializeStructVariant for Variant<Object<'_, E>, E> {
    type Ok = E::Ok;
    type Error = Error;

    fn serialize_field<T: Serialize + ?Sized>(&mut self, key: &'static str, value: &T) -> Result<()> {
        self.content.push(key, value).map_err(|error| error.in_key(self.name))
    }

    fn end(self) -> Result<E::Ok> {
        self.close().map(|_| E::Ok::default())
    }
}
