//! The serde `Deserializer`, which reads through type numbers and copies out what references point to.

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Unexpected, Visitor};

use super::cursor::{Cursor, ItemsLeft, Token};
use super::index::Index;
use super::{Options, tag};
use crate::error::{Error, Result};
use crate::formats::common::decode::Decode;
use crate::formats::common::decode::check_input_size;
use crate::limits::{Depth, Limit};
use crate::value::mapping::hints::{UNCHECKED_TEXT, deserialize_enums_and_integers, inlined_next_key};
use crate::value::visit::{checked_utf8, visit_passing_text};

impl Decode for Options {
    fn read_first<'de, S: DeserializeSeed<'de>>(&self, input: &'de [u8], seed: S) -> Result<(S::Value, usize)> {
        let reader = Deserializer { gives_unchecked_text: false, ..Deserializer::new(input, self)? };
        Ok((reader.read_indexed(input, seed)?, input.len()))
    }
}

/// Most inputs are one primitive without references. A seed that can be used twice is tried on that guess
/// first, which saves a pass over them.
pub(super) fn read<'de, S: DeserializeSeed<'de> + Copy>(
    input: &'de [u8],
    options: &Options,
    seed: S,
) -> Result<S::Value> {
    match Deserializer::new(input, options)?.read_unindexed(seed) {
        Some(Ok(value)) => Ok(value),
        _ => Deserializer::new(input, options)?.read_indexed(input, seed),
    }
}

struct Deserializer<'de> {
    cursor: Cursor<'de>,
    /// Where each indexed value starts. It is empty until the input is scanned, and known to have no cycle.
    starts: Vec<usize>,
    /// Whether a reference was met before the scan. A visitor may swallow the error, but not this.
    lacked_index: bool,
    /// Whether a request for [`UNCHECKED_TEXT`] is answered with bytes.
    gives_unchecked_text: bool,
    depth: Depth,
    options: Options,
}

/// The first token of a value.
struct Head<'de> {
    token: Token<'de>,
    offset: usize,
    /// If a reference led here, the place after it.
    resume: Option<usize>,
}

/// What the target asks for, which decides what nil means.
#[derive(Clone, Copy)]
enum Wanted {
    Any,
    Text,
    Data,
    Array,
    Map,
}

impl<'de> Deserializer<'de> {
    fn new(input: &'de [u8], options: &Options) -> Result<Self> {
        check_input_size(input, &options.limits)?;
        let (cursor, depth, options) = (Cursor::new(input, 0), options.limits.depth(), options.clone());
        Ok(Self { cursor, starts: Vec::new(), lacked_index: false, gives_unchecked_text: true, depth, options })
    }

    /// Reads the first primitive as the root. It gives `None` if that meets a reference.
    fn read_unindexed<S: DeserializeSeed<'de>>(mut self, seed: S) -> Option<Result<S::Value>> {
        Some(self.root(seed)).filter(|_| !self.lacked_index)
    }

    /// Finds all top-level primitives, and reads the last as the root.
    fn read_indexed<S: DeserializeSeed<'de>>(mut self, input: &'de [u8], seed: S) -> Result<S::Value> {
        let index = match Index::scan(input, Some(self.depth)) {
            Ok(index) => index,
            Err(error) => {
                // A reader that meets the same fault knows its path too.
                let is_same = |other: &Error| (other.kind(), other.position()) == (error.kind(), error.position());
                return Err(self.read_unindexed(seed).and_then(Result::err).filter(is_same).unwrap_or(error));
            }
        };
        self.cursor.offset = index.start(index.root());
        index.check_expansion(&self.options.limits).map_err(|error| error.at(self.cursor.offset))?;
        self.starts = index.into_value_starts();
        self.root(seed)
    }

    fn root<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        let start = self.cursor.offset;
        let value = seed.deserialize(&mut *self).map_err(|error| error.at(start))?;
        if !self.cursor.is_at_end() {
            return Err(Error::data("the target type left part of the root unread").at(self.cursor.offset));
        }
        Ok(value)
    }

    #[inline(never)]
    fn head(&mut self, wanted: Wanted) -> Result<Head<'de>> {
        let mut resume = None;
        loop {
            let offset = self.cursor.offset;
            let token = match (self.cursor.token()?, wanted) {
                (Token::Typed(_), _) => continue,
                (Token::Reference(index), _) => {
                    resume.get_or_insert(self.cursor.offset);
                    self.cursor.offset = self.starts.get(index as usize).copied().ok_or_else(|| self.lack_index())?;
                    continue;
                }
                (Token::Nil, Wanted::Text) => Token::Text(&[]),
                (Token::Nil, Wanted::Data) => Token::Data(&[]),
                (Token::Nil, Wanted::Array) => Token::Array(ItemsLeft::Counted(0)),
                (Token::Nil, Wanted::Map) => Token::Map(ItemsLeft::Counted(0)),
                (token, _) => token,
            };
            return Ok(Head { token, offset, resume });
        }
    }

    #[cold]
    fn lack_index(&mut self) -> Error {
        self.lacked_index = true;
        Error::syntax("the reference points to no indexed primitive")
    }

    #[inline]
    fn resume(&mut self, head: &Head<'_>) {
        if let Some(offset) = head.resume {
            self.cursor.offset = offset;
        }
    }

    /// Takes the next value if it is a string that can be lent as it stands. Gives its bytes and its offset.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_text(&mut self) -> Result<Option<(&'de [u8], usize)>> {
        let offset = self.cursor.offset;
        match self.cursor.peek_short_text() {
            Some((text, end)) if text.len() as u64 <= self.options.limits.get(Limit::StringBytes) => {
                self.cursor.offset = end;
                Ok(Some((text, offset)))
            }
            _ => self.take_other_text(),
        }
    }

    #[inline(never)]
    fn take_other_text(&mut self) -> Result<Option<(&'de [u8], usize)>> {
        let start = self.cursor.offset;
        let head = self.head(Wanted::Any)?;
        let Token::Text(text) = head.token else {
            self.cursor.offset = start;
            return Ok(None);
        };
        self.resume(&head);
        self.options.limits.check(Limit::StringBytes, text.len()).map_err(|error| error.at(head.offset))?;
        Ok(Some((text, head.offset)))
    }

    #[inline]
    fn take_nil(&mut self) -> Result<bool> {
        if !self.cursor.peek().is_some_and(tag::is_indirect) {
            return Ok(self.cursor.eat(tag::NIL));
        }
        let start = self.cursor.offset;
        let head = self.head(Wanted::Any)?;
        let is_nil = matches!(head.token, Token::Nil);
        self.cursor.offset = if is_nil { head.resume.unwrap_or(self.cursor.offset) } else { start };
        Ok(is_nil)
    }

    // Scalars are visited in a function of their own, to keep the frames that recurse small.
    #[inline(never)]
    fn visit<V: Visitor<'de>>(&mut self, wanted: Wanted, visitor: V) -> Result<V::Value> {
        let head = self.head(wanted)?;
        let outcome = match head.token {
            Token::Array(rest) => self.visit_items(rest, |items| visitor.visit_seq(items)),
            Token::Map(rest) => self.visit_items(rest, |entries| visitor.visit_map(entries)),
            scalar => self.visit_scalar(scalar, wanted, visitor),
        };
        self.resume(&head);
        outcome.map_err(|error| error.at(head.offset))
    }

    #[inline]
    fn visit_items<T>(&mut self, rest: ItemsLeft, visit: impl FnOnce(&mut Items<'_, 'de>) -> Result<T>) -> Result<T> {
        self.depth.enter()?;
        let mut items = Items { reader: self, rest, taken: 0, key_offset: 0 };
        let mut outcome = visit(&mut items);
        items.reader.depth.leave();
        if outcome.is_err() {
            outcome = outcome.map_err(|error| items.at_pending_key(error));
        } else if let Err(error) = items.finish() {
            outcome = Err(error);
        }
        outcome
    }

    #[inline]
    fn visit_scalar<V: Visitor<'de>>(&self, token: Token<'de>, wanted: Wanted, visitor: V) -> Result<V::Value> {
        match token {
            Token::Bool(value) => visitor.visit_bool(value),
            Token::Unsigned(value) => visitor.visit_u64(value),
            Token::Negative(value) => visitor.visit_i64(value),
            Token::Float(value) => visitor.visit_f64(value),
            Token::Text(text) => visitor.visit_borrowed_str(self.options.checked_text(text)?),
            Token::EscapedText(text) => visitor.visit_string(self.options.unescaped_text(text)?),
            // A visitor of text would take these bytes, and they would be written back as a string.
            Token::Data(data) if matches!(wanted, Wanted::Text) => {
                Err(de::Error::invalid_type(Unexpected::Bytes(data), &visitor))
            }
            Token::Data(data) => visitor.visit_borrowed_bytes(self.options.checked_data(data)?),
            _ => visitor.visit_unit(),
        }
    }
}

macro_rules! deserialize_wanted {
    ($($method:ident($($argument:ty),*) => $wanted:ident,)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, $(_: $argument,)* visitor: V) -> Result<V::Value> {
            self.visit(Wanted::$wanted, visitor)
        }
    )*};
}

impl<'de> de::Deserializer<'de> for &mut Deserializer<'de> {
    type Error = Error;

    deserialize_wanted! {
        deserialize_bytes() => Data,
        deserialize_byte_buf() => Data,
        deserialize_seq() => Array,
        deserialize_tuple(usize) => Array,
        deserialize_tuple_struct(&'static str, usize) => Array,
        deserialize_struct(&'static str, &'static [&'static str]) => Map,
    }

    #[inline]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let offset = self.cursor.offset;
        let Some(double) = self.cursor.plain_double() else { return self.visit(Wanted::Any, visitor) };
        visitor.visit_f64(double).map_err(|error: Error| error.at(offset))
    }

    #[inline]
    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let offset = self.cursor.offset;
        let Some(rest) = self.cursor.plain_map() else { return self.visit(Wanted::Map, visitor) };
        self.visit_items(rest, |entries| visitor.visit_map(entries)).map_err(|error| error.at(offset))
    }

    #[inline]
    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let Some((text, offset)) = self.take_text()? else { return self.visit(Wanted::Text, visitor) };
        checked_utf8(text).and_then(|text| visitor.visit_borrowed_str(text)).map_err(|error| error.at(offset))
    }

    #[inline]
    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let Some((text, offset)) = self.take_text()? else { return self.visit(Wanted::Text, visitor) };
        visit_passing_text(self.cursor.onward(offset + 1), text.len(), visitor).map_err(|error| error.at(offset))
    }

    #[inline]
    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_str(visitor)
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.take_nil()? { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &'static str, visitor: V) -> Result<V::Value> {
        if name == UNCHECKED_TEXT
            && let Some((text, offset)) = self.take_text()?
        {
            let visited = if self.gives_unchecked_text {
                visitor.visit_borrowed_bytes(text)
            } else {
                checked_utf8(text).and_then(|text| visitor.visit_borrowed_str(text))
            };
            return visited.map_err(|error| error.at(offset));
        }
        visitor.visit_newtype_struct(self)
    }

    deserialize_enums_and_integers!();

    serde::forward_to_deserialize_any! { bool f32 f64 char unit unit_struct ignored_any }

    #[inline]
    fn is_human_readable(&self) -> bool {
        false
    }
}

/// The items of an array, or the entries of a map.
struct Items<'a, 'de> {
    reader: &'a mut Deserializer<'de>,
    rest: ItemsLeft,
    taken: usize,
    /// Where the latest key starts. It stays 0 in an array.
    key_offset: usize,
}

impl Items<'_, '_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&mut self) -> Result<bool> {
        self.reader.cursor.advance(&mut self.rest)
    }

    #[inline]
    fn finish(&mut self) -> Result<()> {
        if self.advance()? { Err(too_many(self.taken)) } else { Ok(()) }
    }

    /// Reads the key again, which is cheaper than keeping it for an error that seldom comes.
    #[cold]
    fn in_value(&mut self, error: Error, value_offset: usize) -> Error {
        let offset = std::mem::replace(&mut self.reader.cursor.offset, self.key_offset);
        let key = self.reader.head(Wanted::Any).ok().and_then(|head| head.token.key_text());
        self.reader.cursor.offset = offset;
        error.at(value_offset).in_entry(key, self.taken.saturating_sub(1))
    }

    /// A visitor that fails between a key and its value objects to the key, as with a duplicate.
    #[cold]
    fn at_pending_key(&self, error: Error) -> Error {
        let awaits_value = matches!(self.rest, ItemsLeft::Value) || self.counted().is_some_and(|left| left % 2 == 1);
        if awaits_value && self.key_offset != 0 { error.at(self.key_offset) } else { error }
    }

    fn counted(&self) -> Option<usize> {
        if let ItemsLeft::Counted(left) = self.rest { Some(left.into()) } else { None }
    }
}

#[cold]
fn too_many(taken: usize) -> Error {
    Error::data(format_args!("expected {taken} {}, found more", if taken == 1 { "item" } else { "items" }))
}

impl<'de> SeqAccess<'de> for Items<'_, 'de> {
    type Error = Error;

    #[inline]
    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>> {
        if !self.advance()? {
            return Ok(None);
        }
        let (index, offset) = (self.taken, self.reader.cursor.offset);
        self.taken += 1;
        seed.deserialize(&mut *self.reader).map(Some).map_err(|error| error.at(offset).in_index(index))
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        self.counted()
    }
}

impl<'de> MapAccess<'de> for &mut Items<'_, 'de> {
    type Error = Error;

    inlined_next_key!();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>> {
        if !self.advance()? {
            return Ok(None);
        }
        self.key_offset = self.reader.cursor.offset;
        self.taken += 1;
        seed.deserialize(&mut *self.reader).map(Some).map_err(|error| error.at(self.key_offset))
    }

    #[inline]
    fn next_value_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<T::Value> {
        if !self.advance()? {
            return Err(Error::data("a value was asked for before its key"));
        }
        let offset = self.reader.cursor.offset;
        seed.deserialize(&mut *self.reader).map_err(|error| self.in_value(error, offset))
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        self.counted().map(|items| items / 2)
    }
}
