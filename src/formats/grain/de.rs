//! The serde `Deserializer` over a grain that has been checked.

use serde::de::value::BorrowedStrDeserializer;
use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Unexpected, Visitor};

use super::check::CheckedGrain;
use super::encoding::Cursor;
use super::fields::{KnownField, restore};
use super::kind::{KeyScope, Kind};
use super::token::Token;
use super::{Header, Options, Timestamp};
use crate::error::{Error, Result};
use crate::formats::common::decode::Decode;
use crate::value::mapping::hints::{UNCHECKED_TEXT, deserialize_enums_and_integers};
use crate::value::mapping::key::KeyDeserializer;
use crate::value::visit::checked_utf8;

impl Decode for Options {
    fn read_first<'de, S: DeserializeSeed<'de>>(&self, blob: &'de [u8], seed: S) -> Result<(S::Value, usize)> {
        // The check also bounds the recursion here.
        let checked = CheckedGrain::new(self, blob)?;
        let cursor = Cursor::new(blob, Header::LEN, checked.fields().encoding());
        let mut reader = Deserializer { cursor, kind: Kind::GRAIN, is_action: checked.is_action() };
        Ok((reader.read(Kind::GRAIN, seed)?, blob.len()))
    }
}

struct Deserializer<'de> {
    cursor: Cursor<'de>,
    /// The kind of the next value.
    kind: Kind,
    is_action: bool,
}

impl<'de> Deserializer<'de> {
    #[inline]
    fn read<T: DeserializeSeed<'de>>(&mut self, kind: Kind, seed: T) -> Result<T::Value> {
        let start = self.cursor.offset();
        self.kind = kind;
        let value = seed.deserialize(&mut *self);
        // A seed may return without reading, or after a failure that it forgave.
        if self.cursor.offset() == start && value.is_ok() {
            self.skip()?;
        }
        value.map_err(|error| error.at(start))
    }

    fn skip(&mut self) -> Result<()> {
        let mut left = 1;
        while left > 0 {
            left = match self.cursor.token()? {
                Token::Array(len) => left - 1 + len,
                Token::Map(len) => left - 1 + 2 * len,
                _ => left - 1,
            };
        }
        Ok(())
    }

    /// Ends the visit of an array or map. A failure rewinds to its `start`, from where it can be skipped.
    #[inline]
    fn finish<T>(&mut self, start: Cursor<'de>, len: usize, left: usize, visited: Result<T>) -> Result<T> {
        if left == 0 && visited.is_ok() {
            return visited;
        }
        self.cursor = start;
        visited.and(Err(Error::data(format_args!("expected {} items, found {len}", len - left))))
    }
}

impl<'de> de::Deserializer<'de> for &mut Deserializer<'de> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let start = self.cursor;
        match self.cursor.token()? {
            Token::Array(len) => {
                let mut items = Items { kind: self.kind.item(), input: self, len, next: 0 };
                let visited = visitor.visit_seq(&mut items);
                let left = len - items.next;
                self.finish(start, len, left, visited)
            }
            Token::Map(len) => {
                let mut entries = Entries { scope: self.kind.scope(), input: self, left: len, pending: None };
                let visited = visitor.visit_map(&mut entries);
                let left = entries.left;
                self.finish(start, len, left, visited)
            }
            scalar => visit_scalar(scalar, visitor),
        }
    }

    /// A datetime field gives RFC 3339 to a type that asks for text, so that what was written reads back.
    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let millis = match self.cursor.peek()? {
            Token::Bytes(bytes) => return Err(de::Error::invalid_type(Unexpected::Bytes(bytes), &visitor)),
            Token::Unsigned(millis) if self.kind == Kind::Datetime => millis.try_into().ok(),
            Token::Negative(millis) if self.kind == Kind::Datetime => Some(millis),
            _ => None,
        };
        let Some(millis) = millis else { return self.deserialize_any(visitor) };
        self.skip()?;
        visitor.visit_string(Timestamp::from_millis(millis).to_string())
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_str(visitor)
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.cursor.is_at_null() {
            self.skip().and_then(|()| visitor.visit_none())
        } else {
            visitor.visit_some(self)
        }
    }

    #[inline]
    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &'static str, visitor: V) -> Result<V::Value> {
        let mut after = self.cursor;
        if name == UNCHECKED_TEXT
            && let Token::Text(text) = after.token()?
        {
            self.cursor = after;
            return visitor.visit_borrowed_bytes(text);
        }
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.skip().and_then(|()| visitor.visit_unit())
    }

    deserialize_enums_and_integers!();

    serde::forward_to_deserialize_any! {
        bool f32 f64 char bytes byte_buf unit unit_struct seq tuple tuple_struct map struct identifier
    }
}

fn visit_scalar<'de, V: Visitor<'de>>(token: Token<'de>, visitor: V) -> Result<V::Value> {
    match token {
        Token::Bool(value) => visitor.visit_bool(value),
        Token::Unsigned(value) => visitor.visit_u64(value),
        Token::Negative(value) => visitor.visit_i64(value),
        Token::Float(value) => visitor.visit_f64(value),
        Token::Text(text) => visitor.visit_borrowed_str(checked_utf8(text)?),
        Token::Bytes(bytes) => visitor.visit_borrowed_bytes(bytes),
        Token::Null | Token::Array(_) | Token::Map(_) => visitor.visit_unit(),
    }
}

struct Items<'a, 'de> {
    input: &'a mut Deserializer<'de>,
    kind: Kind,
    len: usize,
    next: usize,
}

impl<'de> SeqAccess<'de> for Items<'_, 'de> {
    type Error = Error;

    #[inline]
    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>> {
        let index = self.next;
        if index == self.len {
            return Ok(None);
        }
        self.next += 1;
        match self.input.read(self.kind, seed) {
            Ok(item) => Ok(Some(item)),
            Err(error) => Err(error.in_index(index)),
        }
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.len - self.next)
    }
}

struct Entries<'a, 'de> {
    input: &'a mut Deserializer<'de>,
    scope: Option<KeyScope>,
    /// The entries whose value has not been read.
    left: usize,
    /// The name and kind of the value that comes next.
    pending: Option<(&'de str, Kind)>,
}

impl<'de> Entries<'_, 'de> {
    fn next_name(&mut self) -> Result<Option<&'de str>> {
        if self.pending.is_some() {
            self.next_value::<de::IgnoredAny>()?;
        }
        if self.left == 0 {
            return Ok(None);
        }
        let Token::Text(key) = self.input.cursor.token()? else { return Err(Error::syntax("a key must be text")) };
        let (name, field, _) = restore(self.scope, checked_utf8(key)?, self.input.is_action);
        self.pending = Some((name, field.map_or(Kind::Any, KnownField::kind)));
        Ok(Some(name))
    }
}

impl<'de> MapAccess<'de> for Entries<'_, 'de> {
    type Error = Error;

    #[inline]
    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>> {
        let start = self.input.cursor.offset();
        let read = |name| seed.deserialize(KeyDeserializer(BorrowedStrDeserializer::new(name)));
        self.next_name()?.map(read).transpose().map_err(|error| error.at(start))
    }

    #[inline]
    fn next_value_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<T::Value> {
        let Some((name, kind)) = self.pending.take() else {
            return Err(Error::data("a value was asked for before its key"));
        };
        self.left -= 1;
        self.input.read(kind, seed).map_err(|error| error.in_key(name))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.left)
    }
}
