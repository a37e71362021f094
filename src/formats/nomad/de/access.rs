//! Walks the items of an array and the entries of an object.

use std::borrow::Cow;

use serde::de::value::{BorrowedStrDeserializer, StrDeserializer};
use serde::de::{DeserializeSeed, MapAccess, SeqAccess, Visitor};

use super::super::cursor::{Cursor, is_whitespace};
use super::super::schema::{Member, member_type};
use super::super::types::{Kind, Type};
use super::reader::{Context, Primitive, Reader, Shape, Token};
use crate::error::{Error, Result};
use crate::value::mapping::hints::inlined_next_key;
use crate::value::mapping::key::KeyDeserializer;

#[inline]
pub(super) fn visit_array<'s, 'de, V: Visitor<'de>>(
    reader: &mut Reader<'s, 'de>,
    item: &'s Type,
    visitor: V,
) -> Result<V::Value> {
    let mut items = Items { reader, item, progress: Progress::default() };
    let value = visitor.visit_seq(&mut items);
    if value.is_ok() && !items.progress.is_closed {
        items.finish()?;
    }
    value
}

#[inline]
pub(super) fn visit_object<'s, 'de, V: Visitor<'de>>(
    reader: &mut Reader<'s, 'de>,
    shape: Shape<'s>,
    visitor: V,
) -> Result<V::Value> {
    let key = reader.cursor;
    let mut entries = Entries { reader, shape, progress: Progress::default(), key, awaited: None };
    match visitor.visit_map(&mut entries) {
        Ok(value) if entries.progress.is_closed => Ok(value),
        Ok(value) => entries.finish().map(|()| value),
        Err(error) => Err(entries.map_position(error)),
    }
}

#[derive(Default)]
struct Progress {
    count: usize,
    is_closed: bool,
}

impl Progress {
    /// Steps over the comma before the next element, or else the closer. An element begins with a `first`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_next(&mut self, reader: &mut Reader<'_, '_>, first: &Type, closer: u8) -> Result<bool> {
        if self.is_closed {
            return Ok(false);
        }
        if self.count == 0 {
            reader.begin(first);
            self.is_closed = reader.cursor.eat(&[closer]);
        } else if !reader.cursor.eat(b",") {
            self.is_closed = reader.cursor.eat(&[closer]) || is_closed_after_whitespace(&mut reader.cursor, closer)?;
        }
        if self.is_closed {
            reader.depth.leave();
        } else {
            self.count += 1;
        }
        Ok(!self.is_closed)
    }

    /// Steps over the closer if it comes at once, and says whether the container has closed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self, reader: &mut Reader<'_, '_>, closer: u8) -> bool {
        if !self.is_closed && reader.cursor.eat(&[closer]) {
            self.is_closed = true;
            reader.depth.leave();
        }
        self.is_closed
    }

    /// Closes a container whose visitor stopped asking before the end.
    fn finish(&mut self, reader: &mut Reader<'_, '_>, first: &Type, closer: u8) -> Result<()> {
        let wanted = self.count;
        if !self.has_next(reader, first, closer)? {
            return Ok(());
        }
        if reader.cursor.rest.is_empty() {
            return Err(reader.cursor.truncated());
        }
        Err(Error::data(format_args!("expected {wanted} items, found more")).at(reader.cursor.offset()))
    }
}

#[cold]
fn is_closed_after_whitespace(cursor: &mut Cursor<'_>, closer: u8) -> Result<bool> {
    cursor.skip_whitespace();
    let is_closed = cursor.eat(&[closer]);
    if is_closed || cursor.eat(b",") {
        return Ok(is_closed);
    }
    Err(cursor.expected(format_args!("`,` or `{}`", char::from(closer))))
}

struct Items<'a, 's, 'de> {
    reader: &'a mut Reader<'s, 'de>,
    item: &'s Type,
    progress: Progress,
}

impl Items<'_, '_, '_> {
    fn finish(&mut self) -> Result<()> {
        self.progress.finish(self.reader, self.item, b']')
    }
}

impl<'de> SeqAccess<'de> for Items<'_, '_, 'de> {
    type Error = Error;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        if !self.progress.has_next(self.reader, self.item, b']')? {
            return Ok(None);
        }
        match self.reader.value(self.item, Context::Item, seed) {
            Ok(value) => Ok(Some(value)),
            Err(error) => Err(error.in_index(self.progress.count - 1)),
        }
    }
}

struct Entries<'a, 's, 'de> {
    reader: &'a mut Reader<'s, 'de>,
    shape: Shape<'s>,
    progress: Progress,
    /// Where the last key began. An error reads it again, so that paths cost nothing until then.
    key: Cursor<'de>,
    /// The type of the value that belongs to that key, until it is read.
    awaited: Option<&'s Type>,
}

/// What a key turned out to be.
enum Key<'s, 'de> {
    /// A field ID, for which the table has this name.
    Name(&'de str),
    /// The same, if the name had escapes.
    CopiedName(&'s str),
    /// The ID of a member that has no name.
    Unnamed(u32),
    /// A value of this type, still to be read.
    Value(&'s Type),
}

impl<'s, 'de> Entries<'_, 's, 'de> {
    /// The type that decides whether whitespace may follow the opening brace.
    #[inline]
    fn first(&self) -> &'s Type {
        match self.shape {
            Shape::Map(key, _) => key,
            Shape::Struct(_) => &Type { kind: Kind::TEXT, is_optional: false },
            Shape::Dynamic => &Type::DYNAMIC,
        }
    }

    #[inline]
    fn has_next(&mut self) -> Result<bool> {
        if self.progress.count == 0 && !self.progress.is_closed {
            self.skip_to_entry();
        }
        let first = self.first();
        self.progress.has_next(self.reader, first, b'}')
    }

    #[inline]
    fn skip_to_entry(&mut self) {
        if self.reader.cursor.peek().is_some_and(is_whitespace) {
            self.skip_whitespace_before_entry();
        }
    }

    /// Tab and line feed are also markers, so in a dynamic object they are layout only before `ID:` or `}`.
    #[cold]
    fn skip_whitespace_before_entry(&mut self) {
        self.reader.begin(self.first());
        let mut ahead = self.reader.cursor;
        ahead.skip_whitespace();
        let entry = ahead;
        let has_id = !ahead.take_while(|byte| byte.is_ascii_digit()).is_empty();
        ahead.skip_whitespace();
        let is_layout = ahead.peek().is_none_or(|byte| byte == if has_id { b':' } else { b'}' });
        if is_layout && matches!(self.shape, Shape::Dynamic) {
            self.reader.cursor = entry;
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_key(&mut self) -> Option<&'de str> {
        let mut key = self.reader.cursor;
        let is_open = matches!(self.shape, Shape::Dynamic) && !self.progress.is_closed;
        if !is_open || (self.progress.count > 0 && !key.eat(b",")) {
            return None;
        }
        let (name, ty) = self.reader.plain_field(key)?;
        (self.key.rest, self.awaited) = (key.rest, Some(ty));
        self.progress.count += 1;
        Some(name)
    }

    fn start_key(&mut self) -> Result<Option<Key<'s, 'de>>> {
        if !self.has_next()? {
            return Ok(None);
        }
        self.skip_to_entry();
        self.key = self.reader.cursor;
        let (key, value) = self.key_here()?;
        self.awaited = Some(value);
        Ok(Some(key))
    }

    /// The key at the cursor, and the type of its value.
    #[inline]
    fn key_here(&mut self) -> Result<(Key<'s, 'de>, &'s Type)> {
        let members: &[Member] = match self.shape {
            Shape::Dynamic if self.reader.cursor.peek().is_some_and(|byte| byte.is_ascii_digit()) => &[],
            Shape::Dynamic => return Ok((Key::Value(&Type::DYNAMIC), &Type::DYNAMIC)),
            Shape::Struct(members) => members,
            Shape::Map(key, value) => return Ok((Key::Value(key), value)),
        };
        let id = self.reader.cursor.field_id()?;
        // Digits that the input ends in may be the start of another ID.
        if self.reader.cursor.rest.is_empty() {
            return Err(self.reader.cursor.truncated());
        }
        let inline = member_type(members, id);
        let Some(field) = self.reader.schema.field(id) else {
            return Ok((Key::Unnamed(id), inline.ok_or_else(|| undeclared(id))?));
        };
        self.reader.count_name(&field.name)?;
        let key = match &field.name {
            Cow::Borrowed(name) => Key::Name(name),
            Cow::Owned(name) => Key::CopiedName(name),
        };
        Ok((key, inline.unwrap_or(&field.ty)))
    }

    #[inline(never)]
    fn any_key<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let Some(key) = self.start_key()? else { return Ok(None) };
        let key = self.read_key(key, seed)?;
        self.reader.cursor.expect(b':').map(|()| Some(key))
    }

    fn read_key<S: DeserializeSeed<'de>>(&mut self, key: Key<'s, 'de>, seed: S) -> Result<S::Value> {
        let mut digits = itoa::Buffer::new();
        let name = match key {
            Key::Name(name) => return seed.deserialize(KeyDeserializer(BorrowedStrDeserializer::new(name))),
            Key::CopiedName(name) => name,
            Key::Unnamed(id) => digits.format(id),
            Key::Value(ty) => return self.reader.value(ty, Context::Key, seed),
        };
        seed.deserialize(KeyDeserializer(StrDeserializer::new(name)))
    }

    /// Adds the last key to the path: its text or digits, or else the entry's index.
    #[cold]
    fn in_entry(&mut self, error: Error) -> Error {
        let (cursor, depth) = (std::mem::replace(&mut self.reader.cursor, self.key), self.reader.depth);
        let text = self.key_text();
        (self.reader.cursor, self.reader.depth) = (cursor, depth);
        error.in_entry(text, self.progress.count - 1)
    }

    fn key_text(&mut self) -> Option<String> {
        let is_field = !matches!(self.shape, Shape::Map(..));
        if is_field && let Ok(id) = self.reader.cursor.field_id() {
            return Some(self.reader.schema.field(id).map_or_else(|| id.to_string(), |field| field.name.to_string()));
        }
        match self.reader.token(self.first(), Context::Key).ok()? {
            Token::Primitive(Primitive::Text(text)) => Some(text.to_owned()),
            Token::Primitive(Primitive::CopiedText) => Some(self.reader.copy.clone()),
            Token::Primitive(Primitive::Unsigned(value)) => Some(value.to_string()),
            Token::Primitive(Primitive::Negative(value)) => Some(value.to_string()),
            _ => None,
        }
    }

    /// An error in the middle of an object, such as a duplicate key, is about the last key.
    #[cold]
    fn map_position(&self, error: Error) -> Error {
        if self.progress.is_closed || self.progress.count == 0 { error } else { error.at(self.key.offset()) }
    }

    /// A value that was left could be taken for a comma or a brace.
    #[inline]
    fn expect_value_read(&self) -> Result<()> {
        if self.awaited.is_some() { Err(Error::data("the value of the last key was not read")) } else { Ok(()) }
    }

    fn finish(&mut self) -> Result<()> {
        self.expect_value_read()?;
        self.skip_to_entry();
        let first = self.first();
        self.progress.finish(self.reader, first, b'}')
    }
}

#[cold]
fn undeclared(id: u32) -> Error {
    Error::syntax(format_args!("the field ID {id} is not in the reference section, so its value has no known length"))
}

impl<'de> MapAccess<'de> for &mut Entries<'_, '_, 'de> {
    type Error = Error;

    inlined_next_key!();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        self.expect_value_read()?;
        if let Some(name) = self.plain_key() {
            return seed.deserialize(KeyDeserializer(BorrowedStrDeserializer::new(name))).map(Some);
        }
        if self.progress.close(self.reader, b'}') { Ok(None) } else { self.any_key(seed) }
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        let ty = self.awaited.take().ok_or_else(|| Error::data("a value was asked for before its key"))?;
        self.reader.value(ty, Context::Entry, seed).map_err(|error| self.in_entry(error))
    }
}
