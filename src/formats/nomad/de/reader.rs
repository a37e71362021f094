//! Splits the data section into tokens. The type decides what a byte means, never the byte itself.

use std::borrow::Cow;

use super::super::Options;
use super::super::cursor::Cursor;
use super::super::decimal::Decimal;
use super::super::schema::{Field, Member, Schema};
use super::super::types::{ByteOrder, Encoding, Kind, NULL, Type, marker};
use crate::error::{Error, Result};
use crate::limits::{Depth, Limit, Limits};

/// What a value stands in. It tells where a byte string, which has no length, ends.
#[derive(Clone, Copy)]
pub(super) enum Context {
    Root,
    Item,
    Key,
    Entry,
}

/// A primitive, or the opening of a container.
pub(super) enum Token<'s, 'de> {
    Primitive(Primitive<'de>),
    Array(&'s Type),
    Object(Shape<'s>),
}

pub(super) enum Primitive<'de> {
    Null,
    Bool(bool),
    Unsigned(u64),
    Negative(i64),
    /// A whole decimal past 64 bits.
    Wide(i128),
    F32(f32),
    F64(f64),
    Text(&'de str),
    /// Text that is in [`Reader::copy`].
    CopiedText,
    Bytes(&'de [u8]),
}

/// What the entries of an object are.
#[derive(Clone, Copy)]
pub(super) enum Shape<'s> {
    /// Field IDs, and dynamic keys with dynamic values.
    Dynamic,
    Struct(&'s [Member]),
    Map(&'s Type, &'s Type),
}

pub(super) struct Reader<'s, 'de> {
    pub(super) cursor: Cursor<'de>,
    pub(super) schema: &'s Schema<'de>,
    pub(super) depth: Depth,
    pub(super) copy: String,
    limits: Limits,
    is_strict: bool,
    /// The bytes of the names that field IDs have stood for so far.
    name_bytes: usize,
    /// Up to here they need no check.
    free_name_bytes: usize,
}

impl<'s, 'de> Reader<'s, 'de> {
    pub(super) fn new(cursor: Cursor<'de>, schema: &'s Schema<'de>, options: &Options) -> Self {
        let &Options { limits, is_strict, .. } = options;
        let (depth, free_name_bytes) = (limits.depth(), Limits::free_expansion(cursor.input_len()));
        Self { cursor, schema, depth, copy: String::new(), limits, is_strict, name_bytes: 0, free_name_bytes }
    }

    /// Moves to where a value of `ty` begins, and gives that offset.
    #[inline]
    pub(super) fn begin(&mut self, ty: &Type) -> usize {
        if self.cursor.peek().is_some_and(|byte| byte <= b' ') && !ty.kind.is_binary() {
            self.cursor.skip_whitespace();
        }
        self.cursor.offset()
    }

    /// Steps over a null, if the value that begins here is one.
    #[inline]
    pub(super) fn eat_null(&mut self, ty: &Type) -> bool {
        ty.takes_null()
            && (self.cursor.eat(NULL) || matches!(ty.kind, Kind::Dynamic) && self.cursor.eat(&[marker::NULL]))
    }

    /// The short way through the commonest value: a UTF-8 string with no escapes, within the limit.
    /// The UTF-8 is not checked. For any other value, nothing is taken.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn plain_text(&mut self, ty: &Type) -> Option<&'de [u8]> {
        let mut ahead = self.cursor;
        match ty.kind {
            Kind::Text(Encoding::Utf8) => {}
            Kind::Dynamic if ahead.eat(&[marker::TEXT]) => {}
            _ => return None,
        }
        let text = ahead.plain_literal().filter(|text| text.len() as u64 <= self.limits.get(Limit::StringBytes))?;
        self.cursor.rest = ahead.rest;
        Some(text)
    }

    /// The short way through the commonest number: a little-endian double. For any other value, nothing is taken.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn plain_double(&mut self, ty: &Type) -> Option<f64> {
        let mut ahead = self.cursor;
        match ty.kind {
            Kind::F64(ByteOrder::Little) if !ty.is_optional => {}
            Kind::Dynamic if ahead.eat(&[marker::F64]) => {}
            _ => return None,
        }
        let bytes;
        (bytes, self.cursor.rest) = ahead.rest.split_first_chunk()?;
        Some(f64::from_le_bytes(*bytes))
    }

    /// Counts one use of a field's name. A few bytes of ID can stand for a name of any length.
    #[inline]
    pub(super) fn count_name(&mut self, name: &str) -> Result<()> {
        self.name_bytes = self.name_bytes.saturating_add(name.len());
        self.limits.check_expansion(self.cursor.input_len(), self.name_bytes)
    }

    /// The short way through the commonest key: a small field ID of a dynamic object, which `ahead` stands at.
    /// It gives the name and the type. For any other key, nothing is taken.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn plain_field(&mut self, mut ahead: Cursor<'de>) -> Option<(&'de str, &'s Type)> {
        let Field { name: Cow::Borrowed(name), ty, .. } = self.schema.field(ahead.short_field_id()?)? else {
            return None;
        };
        self.name_bytes = self.name_bytes.checked_add(name.len()).filter(|&sum| sum <= self.free_name_bytes)?;
        self.cursor.rest = ahead.rest;
        Some((name, ty))
    }

    /// Reads the token that begins here.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn token(&mut self, ty: &Type, context: Context) -> Result<Token<'s, 'de>> {
        let schema = self.schema;
        let (opener, token) = match (ty.kind, self.cursor.peek()) {
            _ if self.eat_null(ty) => return Ok(Token::Primitive(Primitive::Null)),
            (Kind::Dynamic, Some(b'{')) => (b'{', Token::Object(Shape::Dynamic)),
            (Kind::Dynamic, Some(b'[')) => (b'[', Token::Array(&Type::DYNAMIC)),
            (_, Some(b'n')) if ty.takes_null() && NULL.starts_with(self.cursor.rest) => {
                return Err(self.cursor.truncated());
            }
            (Kind::Array(item), _) => (b'[', Token::Array(schema.part(item))),
            (Kind::Map(key), _) => (b'{', Token::Object(Shape::Map(schema.part(key), schema.part(key + 1)))),
            (Kind::Struct(members), _) => (b'{', Token::Object(Shape::Struct(schema.members(members)))),
            _ => return self.primitive(ty.kind, context).map(Token::Primitive),
        };
        self.cursor.expect(opener)?;
        self.depth.enter()?;
        Ok(token)
    }

    fn primitive(&mut self, kind: Kind, context: Context) -> Result<Primitive<'de>> {
        let cursor = &mut self.cursor;
        Ok(match kind {
            Kind::Integer(integer) => Primitive::integer(integer.decode(cursor.take(integer.bytes.into())?)),
            Kind::F32(order) => Primitive::F32(f32::from_le_bytes(order.arrange(cursor.take_array()?))),
            Kind::F64(order) => Primitive::F64(f64::from_le_bytes(order.arrange(cursor.take_array()?))),
            Kind::Bool => Primitive::Bool(cursor.take_array()? != [0]),
            Kind::Text(encoding) => {
                cursor.skip_whitespace();
                let text = cursor.literal(encoding, &mut self.copy)?;
                self.limits.check(Limit::StringBytes, text.map_or(self.copy.len(), str::len))?;
                text.map_or(Primitive::CopiedText, Primitive::Text)
            }
            Kind::Char => {
                let [latin1] = cursor.take_array()?;
                self.copied(char::from(latin1))
            }
            Kind::Rune => {
                let code = u32::from_le_bytes(cursor.take_array()?);
                let not_scalar = || Error::syntax(format_args!("the rune {code:#x} is not a Unicode scalar value"));
                self.copied(char::from_u32(code).ok_or_else(not_scalar)?)
            }
            Kind::Decimal => {
                let decimal = Decimal::from_bytes(cursor.take_array()?)?;
                decimal.as_integer().map_or_else(|| self.copied(decimal), Primitive::integer)
            }
            Kind::Bytes => {
                let len = match context {
                    Context::Root => Some(cursor.rest.len()),
                    Context::Item => memchr::memchr2(b',', b']', cursor.rest),
                    Context::Key => memchr::memchr3(b',', b'}', b':', cursor.rest),
                    Context::Entry => memchr::memchr2(b',', b'}', cursor.rest),
                };
                self.bytes(len)?
            }
            Kind::Dynamic => self.marked(context)?,
            _ => return Err(cursor.expected("`null`")),
        })
    }

    fn marked(&mut self, context: Context) -> Result<Primitive<'de>> {
        if let Some(kind) = self.cursor.peek().and_then(Kind::marked) {
            self.cursor.take(1)?;
            return self.primitive(kind, context);
        }
        self.cursor.expect_word(&[marker::COUNTED_BYTES], "the marker of a dynamic value")?;
        if self.is_strict {
            return Err(Error::unsupported("a byte string with a length is an extension, which strict NOMAD lacks"));
        }
        let mut len = 0_u128;
        for shift in (0..70).step_by(7) {
            let [byte] = self.cursor.take_array()?;
            len |= u128::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return self.bytes(len.try_into().ok());
            }
        }
        Err(Error::syntax("the length of a byte string takes more than 10 bytes"))
    }

    /// Takes a byte string. With no length, it runs past the end of the input.
    fn bytes(&mut self, len: Option<usize>) -> Result<Primitive<'de>> {
        let bytes = self.cursor.take(len.unwrap_or(usize::MAX))?;
        self.limits.check(Limit::StringBytes, bytes.len())?;
        Ok(Primitive::Bytes(bytes))
    }

    fn copied(&mut self, value: impl std::fmt::Display) -> Primitive<'de> {
        self.copy.clear();
        self.copy.push_str(&compact_str::format_compact!("{value}"));
        Primitive::CopiedText
    }
}

impl Primitive<'_> {
    #[inline]
    fn integer(value: i128) -> Self {
        let narrow = value.try_into().map(Self::Unsigned).or_else(|_| value.try_into().map(Self::Negative));
        narrow.unwrap_or(Self::Wide(value))
    }
}
