//! Reads a document as a serde type. Each value is read under the type that the document's table gives its field.

mod access;
mod reader;

use serde::de::{DeserializeSeed, Deserializer, Visitor};

use self::reader::{Context, Primitive, Reader, Shape, Token};
use super::Options;
use super::cursor::Cursor;
use super::schema::Schema;
use super::types::{Kind, Type};
use crate::error::{Error, Result};
use crate::formats::common::decode::Decode;
use crate::formats::common::decode::check_input_size;
use crate::value::mapping::hints::{TaggedEnum, UNCHECKED_TEXT, deserialize_enums_and_integers};
use crate::value::visit::{checked_utf8, visit_passing_text};

impl Decode for Options {
    fn read_first<'de, S: DeserializeSeed<'de>>(&self, input: &'de [u8], seed: S) -> Result<(S::Value, usize)> {
        check_input_size(input, &self.limits)?;
        let mut cursor = Cursor::new(input);
        let schema = Schema::read_head(&mut cursor, &self.limits)?;
        let mut reader = Reader::new(cursor, &schema, self);
        Ok((reader.value(&Type::DYNAMIC, Context::Root, seed)?, reader.cursor.offset()))
    }

    fn expect_end(&self, input: &[u8], offset: usize) -> Result<()> {
        let mut cursor = Cursor::new(input);
        cursor.take(offset)?;
        cursor.skip_whitespace();
        if cursor.rest.is_empty() { Ok(()) } else { Err(cursor.expected("the end of the input")) }
    }
}

impl<'s, 'de> Reader<'s, 'de> {
    /// Reads one value. An error that has no place yet gets that of the value.
    #[inline]
    fn value<S: DeserializeSeed<'de>>(&mut self, ty: &'s Type, context: Context, seed: S) -> Result<S::Value> {
        let start = self.begin(ty);
        seed.deserialize(ValueDeserializer { reader: self, ty, context }).map_err(|error| error.at(start))
    }

    #[inline]
    fn visit<V: Visitor<'de>>(&self, primitive: Primitive<'de>, visitor: V) -> Result<V::Value> {
        match primitive {
            Primitive::Null => visitor.visit_unit(),
            Primitive::Bool(value) => visitor.visit_bool(value),
            Primitive::Unsigned(value) => visitor.visit_u64(value),
            Primitive::Negative(value) => visitor.visit_i64(value),
            Primitive::Wide(value) => visitor.visit_i128(value),
            Primitive::F32(value) => visitor.visit_f32(value),
            Primitive::F64(value) => visitor.visit_f64(value),
            Primitive::Text(text) => visitor.visit_borrowed_str(text),
            Primitive::CopiedText => visitor.visit_str(&self.copy),
            Primitive::Bytes(bytes) => visitor.visit_borrowed_bytes(bytes),
        }
    }
}

/// The value at the reader's cursor.
struct ValueDeserializer<'a, 's, 'de> {
    reader: &'a mut Reader<'s, 'de>,
    ty: &'s Type,
    context: Context,
}

impl<'de> ValueDeserializer<'_, '_, 'de> {
    /// Bytes are refused: a visitor of text would take them for it whenever they happen to be UTF-8.
    #[inline(never)]
    fn uncommon_text<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        use serde::de::{Error as _, Unexpected};
        let found = match self.reader.token(self.ty, self.context)? {
            Token::Primitive(Primitive::Bytes(bytes)) => Unexpected::Bytes(bytes),
            Token::Primitive(primitive) => return self.reader.visit(primitive, visitor),
            Token::Array(_) => Unexpected::Seq,
            Token::Object(_) => Unexpected::Map,
        };
        Err(Error::invalid_type(found, &visitor))
    }
}

impl<'de> Deserializer<'de> for ValueDeserializer<'_, '_, 'de> {
    type Error = Error;

    #[inline(never)]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if let Some(double) = self.reader.plain_double(self.ty) {
            return visitor.visit_f64(double);
        }
        match self.reader.token(self.ty, self.context)? {
            Token::Primitive(primitive) => self.reader.visit(primitive, visitor),
            Token::Array(item) => access::visit_array(self.reader, item, visitor),
            Token::Object(shape) => access::visit_object(self.reader, shape, visitor),
        }
    }

    #[inline]
    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.reader.plain_text(self.ty) {
            Some(text) => visitor.visit_borrowed_str(checked_utf8(text)?),
            None => self.uncommon_text(visitor),
        }
    }

    #[inline]
    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let onward = self.reader.cursor;
        match self.reader.plain_text(self.ty) {
            Some(text) => {
                let start = text.as_ptr().addr() - onward.rest.as_ptr().addr();
                visit_passing_text(&onward.rest[start..], text.len(), visitor)
            }
            None => self.uncommon_text(visitor),
        }
    }

    #[inline]
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.ty.kind {
            Kind::Array(item) if self.reader.cursor.eat(b"[") => {
                self.reader.depth.enter()?;
                access::visit_array(self.reader, self.reader.schema.part(item), visitor)
            }
            _ => self.deserialize_any(visitor),
        }
    }

    #[inline]
    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if !matches!(self.ty.kind, Kind::Dynamic) || !self.reader.cursor.eat(b"{") {
            return self.deserialize_any(visitor);
        }
        self.reader.depth.enter()?;
        access::visit_object(self.reader, Shape::Dynamic, visitor)
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.reader.eat_null(self.ty) { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    #[inline]
    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &'static str, visitor: V) -> Result<V::Value> {
        if name == UNCHECKED_TEXT
            && let Some(text) = self.reader.plain_text(self.ty)
        {
            return visitor.visit_borrowed_bytes(text);
        }
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        self.deserialize_any(TaggedEnum(visitor))
    }

    #[inline]
    fn is_human_readable(&self) -> bool {
        false
    }

    // Not the 128-bit methods: their visitors must see decimals past 64 bits.
    deserialize_enums_and_integers! {
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64
    }

    serde::forward_to_deserialize_any! {
        bool i128 u128 f32 f64 char bytes byte_buf unit unit_struct tuple tuple_struct struct identifier
        ignored_any
    }
}
