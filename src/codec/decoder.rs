//! The serde `Deserializer` for JSON and CBOR. It takes tokens from a scanner ([`Scan`]), holds them to the limits,
//! and gives errors their path and offset.

use serde::Deserialize;
use serde::de::{DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::key_hashes::{KeyHashes, ObjectKeys};
use super::{Open, PlainKey, Scan, Token};
use crate::error::{Error, Position, Result};
use crate::limits::{Depth, Limit, Limits};
use crate::value::ascii::AsciiRoom;
use crate::value::mapping::PACKED_VALUE;
use crate::value::mapping::hints::{UNCHECKED_TEXT, UncheckedText, deserialize_enums_and_integers, inlined_next_key};
use crate::value::mapping::key::KeyDeserializer;

pub(crate) struct Decoder<S> {
    pub(crate) scan: S,
    pub(super) depth: Depth,
    pub(super) scratch: String,
    pub(super) longest_text: u64,
    longest_element: u64,
    /// Whether a value is checked before it is built.
    checks_first: bool,
    /// Whether unknown arrays and objects are [packed](crate::value::packed). They have then been checked.
    pub(super) packs: bool,
    pub(super) is_human_readable: bool,
    /// Where the outermost value starts, if it is read as a [foreign](super::foreign) type. The fields below are for those.
    pub(super) document_start: Option<usize>,
    pub(super) key_hashes: KeyHashes,
    /// Whether serde's buffer gets `100.0` as `100`. It is decided at the first such number.
    pub(super) buffers_integers: Option<bool>,
}

/// A value can take 32 times its bytes in memory. In a longer window, one that is over the limit or not yet
/// whole is found out before that is spent.
const CHECKED_FIRST_ABOVE: usize = if cfg!(fuzzing) { 600 } else { 1 << 20 };

/// A second look at a value that has failed. An error that it finds replaces the first.
type Recheck<S> = fn(&mut Decoder<S>) -> Result<()>;

impl<'de, S: Scan<'de>> Decoder<S> {
    /// A decoder that stands inside `levels` arrays and objects.
    pub(crate) fn new(scan: S, limits: &Limits, levels: u32) -> Self {
        Self {
            checks_first: scan.input_len() > CHECKED_FIRST_ABOVE,
            packs: false,
            is_human_readable: true,
            document_start: None,
            key_hashes: KeyHashes::default(),
            buffers_integers: None,
            scan,
            depth: limits.depth().inside(levels),
            scratch: String::new(),
            longest_text: limits.get(Limit::StringBytes),
            longest_element: limits.get(Limit::ElementBytes),
        }
    }

    /// Reads the next value as a `T`, as [`Decoder::read_value_with`] does.
    #[inline]
    pub(crate) fn element<T: Deserialize<'de>>(&mut self) -> Result<T> {
        self.read_value_with(|decoder| T::deserialize(decoder))
    }

    /// [`Decoder::bounded`], for a `read` that takes all of the next value. Readers notice faults in different
    /// orders, so the first fault of the encoding wins, and all of them give the same error.
    #[inline]
    pub(crate) fn read_value_with<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.checks_first {
            self.check_first()?;
        }
        self.bounded_or(read, Self::check)
    }

    #[cold]
    fn check_first(&mut self) -> Result<()> {
        let start = self.scan.offset();
        self.packs = true;
        self.bounded(Self::check).map(|()| self.scan.seek(start))
    }

    /// Runs `read` under [`Limit::ElementBytes`]. An error has an offset, and leaves the decoder where it began.
    #[inline]
    pub(crate) fn bounded<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.bounded_or(read, |_| Ok(()))
    }

    #[inline]
    fn bounded_or<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>, recheck: Recheck<S>) -> Result<T> {
        self.scan.skip_space();
        let (start, depth) = (self.scan.offset(), self.depth);
        let outcome = read(self);
        if outcome.is_ok() && (self.scan.offset() - start) as u64 <= self.longest_element {
            return outcome;
        }
        Err(self.rewind_with_error(start, depth, outcome.err(), recheck))
    }

    /// The limit wins over any fault that lies beyond it, so that the size of the window makes no difference.
    #[cold]
    fn rewind_with_error(&mut self, start: usize, depth: Depth, error: Option<Error>, recheck: Recheck<S>) -> Error {
        let error = error.map(|error| {
            let reached = self.scan.offset();
            self.depth = depth;
            self.scan.seek(start);
            recheck(self).inspect(|()| self.scan.seek(reached)).err().unwrap_or(error)
        });
        let error_offset = error.as_ref().and_then(Error::position).map(Position::offset);
        let length = error_offset.unwrap_or(self.scan.offset() as u64).saturating_sub(start as u64);
        self.depth = depth;
        self.scan.seek(start);
        match error {
            Some(error) if length <= self.longest_element => self.locate(error),
            _ => Limit::ElementBytes.exceeded(self.longest_element).at(start),
        }
    }

    pub(crate) fn token(&mut self) -> Result<Token<'de>> {
        let token = self.scan.token(&mut self.scratch)?;
        match token {
            Token::Text(text) => self.check_length(text.len())?,
            Token::CopiedText => self.check_length(self.scratch.len())?,
            _ => {}
        }
        Ok(token)
    }

    #[inline]
    pub(super) fn check_length(&self, length: usize) -> Result<()> {
        if length as u64 > self.longest_text { Err(Limit::StringBytes.exceeded(self.longest_text)) } else { Ok(()) }
    }

    #[inline]
    fn array<V: Visitor<'de>>(&mut self, open: Open, visitor: V) -> Result<V::Value> {
        self.depth.enter()?;
        let mut items = Items { decoder: self, open, count: 0, is_closed: false };
        let value = visitor.visit_seq(&mut items)?;
        if !items.is_closed && items.decoder.scan.next_item(&mut items.open)? {
            return Err(Error::data(format_args!("expected {} items, found more", items.count)));
        }
        self.depth.leave();
        Ok(value)
    }

    #[inline(always)]
    fn object<V: Visitor<'de>>(&mut self, open: Open, visitor: V) -> Result<V::Value> {
        self.depth.enter()?;
        let mut open = Some(open);
        let value =
            visitor.visit_map(Entries { decoder: self, open: &mut open, key_offset: 0, keys: ObjectKeys::default() });
        if value.is_ok() {
            if let Some(open) = open {
                self.expect_end(open)?;
            }
            self.depth.leave();
        }
        value
    }

    #[inline(always)]
    fn plain_key<K: DeserializeSeed<'de>>(&self, bytes: &'de [u8], seed: K) -> Result<K::Value> {
        self.check_length(bytes.len())?;
        seed.deserialize(KeyDeserializer(UncheckedText(bytes)))
    }

    /// The next key and its offset.
    #[inline(never)]
    fn any_key<K: DeserializeSeed<'de>>(&mut self, object: &mut Open, seed: K) -> Result<Option<(usize, K::Value)>> {
        match self.scan.indented_key(object) {
            PlainKey::Key { offset, bytes } => return self.plain_key(bytes, seed).map(|key| Some((offset, key))),
            PlainKey::Other if self.scan.next_key(object)? => {}
            _ => return Ok(None),
        }
        let key = (self.scan.offset(), seed.deserialize(KeyDeserializer(&mut *self))?);
        self.scan.end_key().map(|()| Some(key))
    }

    #[cold]
    fn expect_end(&mut self, mut object: Open) -> Result<()> {
        match self.scan.next_key(&mut object)? {
            true => Err(Error::data("expected the end of the object, found another key")),
            false => Ok(()),
        }
    }

    /// Keeps the general case out of the fast paths.
    #[inline(never)]
    fn any<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value> {
        match self.token()? {
            Token::Null => visitor.visit_unit(),
            Token::Bool(value) => visitor.visit_bool(value),
            Token::Number(number) if self.document_start.is_some() => {
                self.number_for::<V::Value>(number).visit(visitor)
            }
            Token::Number(number) => number.visit(visitor),
            Token::Text(text) => visitor.visit_borrowed_str(text),
            Token::CopiedText => visitor.visit_str(&self.scratch),
            Token::Array(open) => self.array(open, visitor),
            Token::Object(open) => self.object(open, visitor),
        }
    }
}

impl<'de, S: Scan<'de>> Deserializer<'de> for &mut Decoder<S> {
    type Error = Error;

    #[inline]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.any(visitor)
    }

    #[inline]
    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let Some(text) = self.scan.plain_text() else { return self.any(visitor) };
        self.check_length(text.len())?;
        visitor.visit_borrowed_str(text)
    }

    #[inline]
    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let mut room = AsciiRoom::default();
        let Some(text) = self.scan.passing_text(&mut room) else { return self.any(visitor) };
        self.check_length(text.len())?;
        visitor.visit_str(text)
    }

    #[inline]
    fn deserialize_struct<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value> {
        self.deserialize_map(visitor)
    }

    #[inline]
    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.scan.open_object() {
            Some(open) => self.object(open, visitor),
            None => self.any(visitor),
        }
    }

    #[inline]
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.scan.open_array() {
            Some(open) => self.array(open, visitor),
            None => self.any(visitor),
        }
    }

    #[inline(always)]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.scan.null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    #[inline(always)]
    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &'static str, visitor: V) -> Result<V::Value> {
        if name == UNCHECKED_TEXT
            && let Some(bytes) = self.scan.plain_bytes()
        {
            self.check_length(bytes.len())?;
            return visitor.visit_borrowed_bytes(bytes);
        }
        if name == PACKED_VALUE
            && self.packs
            && let Some(cbor) = self.pack()?
        {
            return visitor.visit_byte_buf(cbor);
        }
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.document_start.is_some() { self.skip() } else { self.check() }?;
        visitor.visit_unit()
    }

    fn is_human_readable(&self) -> bool {
        self.is_human_readable
    }

    deserialize_enums_and_integers!();

    serde::forward_to_deserialize_any! {
        bool f32 f64 char bytes byte_buf unit unit_struct tuple tuple_struct identifier
    }
}

struct Items<'a, S> {
    decoder: &'a mut Decoder<S>,
    open: Open,
    count: usize,
    is_closed: bool,
}

impl<'de, S: Scan<'de>> SeqAccess<'de> for Items<'_, S> {
    type Error = Error;

    #[inline]
    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>> {
        if self.is_closed || !self.decoder.scan.next_item(&mut self.open)? {
            self.is_closed = true;
            return Ok(None);
        }
        self.count += 1;
        match seed.deserialize(&mut *self.decoder) {
            Ok(item) => Ok(Some(item)),
            Err(error) => Err(error.in_index(self.count - 1)),
        }
    }
}

struct Entries<'a, S> {
    decoder: &'a mut Decoder<S>,
    /// `None` once the object has closed.
    open: &'a mut Option<Open>,
    /// The key is read again from here if its value fails, so a path costs nothing until then.
    key_offset: usize,
    keys: ObjectKeys,
}

impl<'de, S: Scan<'de>> MapAccess<'de> for Entries<'_, S> {
    type Error = Error;

    inlined_next_key!();

    #[inline(always)]
    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>> {
        let Some(open) = self.open else { return Ok(None) };
        let key = match self.decoder.document_start {
            Some(_) => self.decoder.noted_key(open, &mut self.keys, seed)?,
            None => match self.decoder.scan.plain_key(open) {
                PlainKey::Key { offset, bytes } => {
                    self.key_offset = offset;
                    return self.decoder.plain_key(bytes, seed).map(Some);
                }
                PlainKey::End => None,
                PlainKey::Other => self.decoder.any_key(open, seed)?,
            },
        };
        let Some((offset, key)) = key else {
            *self.open = None;
            return Ok(None);
        };
        self.key_offset = offset;
        Ok(Some(key))
    }

    #[inline(always)]
    fn next_value<T: Deserialize<'de>>(&mut self) -> Result<T> {
        T::deserialize(&mut *self.decoder).map_err(|error| self.decoder.in_key_at(self.key_offset, error))
    }

    #[inline(always)]
    fn next_value_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<T::Value> {
        match seed.deserialize(&mut *self.decoder) {
            Ok(value) => Ok(value),
            Err(error) => Err(self.decoder.in_key_at(self.key_offset, error)),
        }
    }
}
