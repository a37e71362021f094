//! The one serde `Serializer` of all four formats, over a format's [`Encode`].
//!
//! Tuples are arrays, structs are maps, and a variant with content is the map `{name: content}`.
#![allow(private_bounds, private_interfaces, missing_debug_implementations, reason = "users cannot name these types")]

use std::io::Write;

use serde::ser::{self, Serialize, SerializeMap, Serializer};

use super::encode::{Encode, write_document};
use crate::error::{Error, Result};
use crate::value::Value;
use crate::value::mapping::key::key_text;
use crate::value::mapping::serde_json_tokens;

/// The document that `writer` makes of `value`.
pub(crate) fn to_vec<E: Encode, T: Serialize + ?Sized>(mut writer: E, value: &T) -> Result<Vec<u8>> {
    let root = write(&mut writer, E::ROOT, value)?;
    writer.finish(root)
}

/// Writes a value that is a part of something else.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn write<E: Encode, T: Serialize + ?Sized>(
    writer: &mut E,
    context: E::Context,
    value: &T,
) -> Result<E::Written> {
    value.serialize(ValueSerializer { writer, context, then: Return })
}

/// What is left to do once a value is written.
pub trait Completion<E: Encode> {
    type Ok;

    fn complete(self, writer: &mut E, value: E::Written) -> Result<Self::Ok>;

    /// Continues the path of an error from inside the value.
    #[inline]
    fn locate(&self, error: Error) -> Error {
        error
    }
}

/// Gives the outcome to the caller.
struct Return;

impl<E: Encode> Completion<E> for Return {
    type Ok = E::Written;

    #[inline]
    fn complete(self, _: &mut E, value: E::Written) -> Result<E::Written> {
        Ok(value)
    }
}

/// Where a public `Serializer` sends its document, once the outermost value is written.
pub struct Destination<W> {
    pub(crate) writer: W,
    has_document: bool,
}

impl<W> Destination<W> {
    pub(crate) fn new(writer: W) -> Self {
        Self { writer, has_document: false }
    }

    /// The serializer of the outermost value.
    pub(crate) fn outermost<'w, E: Encode>(
        &'w mut self,
        writer: &'w mut E,
    ) -> Result<ValueSerializer<'w, E, &'w mut Self>> {
        if self.has_document {
            return Err(Error::data("a document has one value, which has been written already"));
        }
        Ok(ValueSerializer { writer, context: E::ROOT, then: self })
    }
}

impl<E: Encode, W: Write> Completion<E> for &mut Destination<W> {
    type Ok = ();

    fn complete(self, writer: &mut E, root: E::Written) -> Result<()> {
        let document = writer.finish(root)?;
        self.has_document = true;
        write_document(&mut self.writer, &document)
    }
}

/// Closes the map that names a variant, and goes on with `then`.
pub struct CloseVariant<E: Encode, C> {
    name: &'static str,
    map: E::Map,
    then: C,
}

impl<E: Encode, C: Completion<E>> Completion<E> for CloseVariant<E, C> {
    type Ok = C::Ok;

    fn complete(mut self, writer: &mut E, content: E::Written) -> Result<C::Ok> {
        E::check_variant(&content).map_err(|error| self.locate(error))?;
        writer.end_entry(&mut self.map, content)?;
        let map = writer.close_map(self.map, 1)?;
        self.then.complete(writer, map)
    }

    fn locate(&self, error: Error) -> Error {
        error.in_key(self.name)
    }
}

/// Takes one value.
pub struct ValueSerializer<'w, E: Encode, C> {
    writer: &'w mut E,
    context: E::Context,
    then: C,
}

impl<'w, E: Encode, C: Completion<E>> ValueSerializer<'w, E, C> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn with(self, write: impl FnOnce(&mut E, E::Context) -> Result<E::Written>) -> Result<C::Ok> {
        let written = write(self.writer, self.context).map_err(|error| self.then.locate(error))?;
        self.then.complete(self.writer, written)
    }

    /// Writes `{name: ..}` up to its one value, and gives the serializer of that value.
    fn variant(self, name: &'static str) -> Result<ValueSerializer<'w, E, CloseVariant<E, C>>> {
        let mut map = self.writer.open_map(self.context)?;
        let context = self.writer.start_entry(&mut map, 0, name)?;
        Ok(ValueSerializer { writer: self.writer, context, then: CloseVariant { name, map, then: self.then } })
    }
}

macro_rules! serialize_scalars {
    ($($method:ident($scalar:ty) => $write:ident $($width:literal)?,)*) => {$(
        #[inline]
        fn $method(self, value: $scalar) -> Result<C::Ok> {
            self.with(|writer, context| writer.$write(context, value.into() $(, $width)?))
        }
    )*};
}

impl<'w, E: Encode, C: Completion<E>> Serializer for ValueSerializer<'w, E, C> {
    type Ok = C::Ok;
    type Error = Error;
    type SerializeSeq = Items<'w, E, C>;
    type SerializeTuple = Items<'w, E, C>;
    type SerializeTupleStruct = Items<'w, E, C>;
    type SerializeTupleVariant = Items<'w, E, CloseVariant<E, C>>;
    type SerializeMap = Entries<'w, E, C>;
    type SerializeStruct = Struct<'w, E, C>;
    type SerializeStructVariant = Entries<'w, E, CloseVariant<E, C>>;

    serialize_scalars! {
        serialize_i8(i8) => signed 1, serialize_i16(i16) => signed 2, serialize_i32(i32) => signed 4,
        serialize_i64(i64) => signed 8, serialize_i128(i128) => i128,
        serialize_u8(u8) => unsigned 1, serialize_u16(u16) => unsigned 2, serialize_u32(u32) => unsigned 4,
        serialize_u64(u64) => unsigned 8, serialize_u128(u128) => u128,
        serialize_bool(bool) => bool, serialize_f32(f32) => f32, serialize_f64(f64) => f64,
        serialize_bytes(&[u8]) => bytes,
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_str(self, text: &str) -> Result<C::Ok> {
        let written = self.writer.text(self.context, text).map_err(|error| self.then.locate(error))?;
        self.then.complete(self.writer, written)
    }

    fn serialize_char(self, value: char) -> Result<C::Ok> {
        self.serialize_str(value.encode_utf8(&mut [0; 4]))
    }

    #[inline]
    fn serialize_unit(self) -> Result<C::Ok> {
        self.with(E::null)
    }

    #[inline]
    fn serialize_none(self) -> Result<C::Ok> {
        self.serialize_unit()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<C::Ok> {
        self.with(|writer, context| {
            let (start, content) = (writer.offset(), write(writer, E::context_in_some(context), value)?);
            writer.check_some(start, &content).map(|()| content)
        })
    }

    fn serialize_unit_struct(self, _: &'static str) -> Result<C::Ok> {
        self.serialize_unit()
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, name: &'static str) -> Result<C::Ok> {
        self.serialize_str(name)
    }

    #[inline]
    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, name: &'static str, value: &T) -> Result<C::Ok> {
        self.with(|writer, context| {
            let (start, content) = (writer.offset(), write(writer, context, value)?);
            writer.end_newtype(name, start, content)
        })
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        value: &T,
    ) -> Result<C::Ok> {
        self.variant(name)?.with(|writer, context| write(writer, context, value))
    }

    #[inline]
    fn serialize_seq(self, len: Option<usize>) -> Result<Self::SerializeSeq> {
        let array = self.writer.open_array(self.context, len).map_err(|error| self.then.locate(error))?;
        Ok(Items { writer: self.writer, array, count: 0, awaited: Awaited::ItemOrKey, then: self.then })
    }

    fn serialize_tuple(self, len: usize) -> Result<Self::SerializeSeq> {
        self.serialize_seq(Some(len))
    }

    fn serialize_tuple_struct(self, _: &'static str, len: usize) -> Result<Self::SerializeSeq> {
        self.serialize_seq(Some(len))
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        len: usize,
    ) -> Result<Self::SerializeTupleVariant> {
        self.variant(name)?.serialize_seq(Some(len))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_map(self, _: Option<usize>) -> Result<Self::SerializeMap> {
        let Self { writer, context, then } = self;
        let map = writer.open_map(context).map_err(|error| then.locate(error))?;
        Ok(Entries { writer, map, count: 0, awaited: Awaited::ItemOrKey, value_context: context, then })
    }

    #[inline]
    fn serialize_struct(self, name: &'static str, _: usize) -> Result<Self::SerializeStruct> {
        if serde_json_tokens::is_token(name) {
            return Ok(Struct::JsonText(self, None));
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
        self.variant(name)?.serialize_map(None)
    }

    #[inline]
    fn is_human_readable(&self) -> bool {
        E::IS_HUMAN_READABLE
    }
}

/// What an open array or map takes next. A call out of turn would give damaged bytes, so it is refused.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Awaited {
    /// An item, a key or the end.
    ItemOrKey,
    Value,
    /// A part was left half written. A `Serialize` implementation can swallow the error that said so.
    Nothing,
}

impl Awaited {
    /// Starts a step that must be `due`. It counts as failed until it has succeeded.
    #[inline]
    fn begin(&mut self, due: Self) -> Result<()> {
        let awaited = std::mem::replace(self, Self::Nothing);
        if awaited == due { Ok(()) } else { Err(awaited.out_of_order()) }
    }

    #[cold]
    fn out_of_order(self) -> Error {
        Error::data(match self {
            Self::ItemOrKey => "a map value came before its key",
            Self::Value => "a map key has no value",
            Self::Nothing => "a value went on being serialized after one of its parts had failed",
        })
    }
}

/// An open array.
pub struct Items<'w, E: Encode, C> {
    writer: &'w mut E,
    array: E::Array,
    count: usize,
    awaited: Awaited,
    then: C,
}

macro_rules! serialize_items {
    ($($compound:ident::$method:ident),*) => {$(
        impl<E: Encode, C: Completion<E>> ser::$compound for Items<'_, E, C> {
            type Ok = C::Ok;
            type Error = Error;

            #[inline]
            fn $method<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<()> {
                self.awaited.begin(Awaited::ItemOrKey)?;
                let index = self.count;
                let context = self.writer.start_item(&mut self.array, index);
                write(self.writer, context, item)
                    .and_then(|item| self.writer.end_item(&mut self.array, index, item))
                    .map(|()| (self.count, self.awaited) = (index + 1, Awaited::ItemOrKey))
                    .map_err(|error| self.then.locate(error.in_index(index)))
            }

            #[inline]
            fn end(mut self) -> Result<C::Ok> {
                self.awaited.begin(Awaited::ItemOrKey)?;
                let array = self.writer.close_array(self.array, self.count).map_err(|error| self.then.locate(error))?;
                self.then.complete(self.writer, array)
            }
        }
    )*};
}
serialize_items! {
    SerializeSeq::serialize_element, SerializeTuple::serialize_element,
    SerializeTupleStruct::serialize_field, SerializeTupleVariant::serialize_field
}

/// An open map.
pub struct Entries<'w, E: Encode, C> {
    writer: &'w mut E,
    map: E::Map,
    count: usize,
    awaited: Awaited,
    /// That of the latest key's value.
    value_context: E::Context,
    then: C,
}

impl<E: Encode, C: Completion<E>> Entries<'_, E, C> {
    /// `key` gives the key's text for the path of an error, if the key is still at hand.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value<T: Serialize + ?Sized>(
        &mut self,
        value: &T,
        context: E::Context,
        key: impl FnOnce() -> Option<String>,
    ) -> Result<()> {
        let written = write(self.writer, context, value).map_err(|error| self.in_value(error, key()))?;
        self.writer.end_entry(&mut self.map, written).map_err(|error| self.then.locate(error))?;
        (self.count, self.awaited) = (self.count + 1, Awaited::ItemOrKey);
        Ok(())
    }

    #[cold]
    fn in_value(&self, error: Error, key: Option<String>) -> Error {
        self.then.locate(error.in_entry(key.or_else(|| self.writer.latest_key(&self.map)), self.count))
    }

    /// Inlined, like all that it calls, so that a struct's key is hashed and measured at compile time.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn key<K: Serialize + ?Sized>(&mut self, key: &K) -> Result<E::Context> {
        self.awaited.begin(Awaited::ItemOrKey)?;
        self.writer.start_entry(&mut self.map, self.count, key).map_err(|error| self.then.locate(error))
    }
}

#[cold]
fn text_of<K: Serialize + ?Sized>(key: &K) -> Option<String> {
    key_text(key).ok().map(Into::into)
}

impl<E: Encode, C: Completion<E>> SerializeMap for Entries<'_, E, C> {
    type Ok = C::Ok;
    type Error = Error;

    fn serialize_key<K: Serialize + ?Sized>(&mut self, key: &K) -> Result<()> {
        self.key(key).map(|context| (self.value_context, self.awaited) = (context, Awaited::Value))
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.awaited.begin(Awaited::Value)?;
        self.value(value, self.value_context, || None)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_entry<K: Serialize + ?Sized, T: Serialize + ?Sized>(&mut self, key: &K, value: &T) -> Result<()> {
        let context = self.key(key)?;
        self.value(value, context, || text_of(key))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end(mut self) -> Result<C::Ok> {
        self.awaited.begin(Awaited::ItemOrKey)?;
        let map = self.writer.close_map(self.map, self.count).map_err(|error| self.then.locate(error))?;
        self.then.complete(self.writer, map)
    }
}

impl<E: Encode, C: Completion<E>> ser::SerializeStructVariant for Entries<'_, E, C> {
    type Ok = C::Ok;
    type Error = Error;

    fn serialize_field<T: Serialize + ?Sized>(&mut self, key: &'static str, value: &T) -> Result<()> {
        self.serialize_entry(key, value)
    }

    fn end(self) -> Result<C::Ok> {
        SerializeMap::end(self)
    }
}

/// An open struct.
pub enum Struct<'w, E: Encode, C> {
    Fields(Entries<'w, E, C>),
    /// One of [`serde_json_tokens`], with the value behind its one field once that has come.
    JsonText(ValueSerializer<'w, E, C>, Option<Value>),
}

impl<E: Encode, C: Completion<E>> ser::SerializeStruct for Struct<'_, E, C> {
    type Ok = C::Ok;
    type Error = Error;

    #[inline]
    fn serialize_field<T: Serialize + ?Sized>(&mut self, key: &'static str, value: &T) -> Result<()> {
        match self {
            Self::Fields(map) => map.serialize_entry(key, value),
            Self::JsonText(_, parsed @ None) => serde_json_tokens::parse(value).map(|value| *parsed = Some(value)),
            Self::JsonText(..) => Err(not_one_field()),
        }
    }

    #[inline]
    fn end(self) -> Result<C::Ok> {
        match self {
            Self::Fields(map) => map.end(),
            Self::JsonText(serializer, parsed) => {
                serializer.with(|writer, context| write(writer, context, &parsed.ok_or_else(not_one_field)?))
            }
        }
    }
}

#[cold]
fn not_one_field() -> Error {
    Error::data("a number or raw value of serde_json must have exactly one field")
}
