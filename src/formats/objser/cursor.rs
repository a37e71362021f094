//! Reads the input one token at a time.

use wide::u8x16;

use super::{float, tag};
use crate::error::{Error, Result};

/// A scalar, or the head of a primitive that holds others.
#[derive(Clone, Copy)]
pub(super) enum Token<'de> {
    Nil,
    Bool(bool),
    Unsigned(u64),
    Negative(i64),
    Float(f64),
    /// A string whose UTF-8 is yet to be checked.
    Text(&'de [u8]),
    /// A vstring that is not UTF-8 as it stands, but may be once [`tag::ESCAPED_NUL`] is undone.
    EscapedText(&'de [u8]),
    Data(&'de [u8]),
    Array(ItemsLeft),
    Map(ItemsLeft),
    Reference(u32),
    /// The type number of the next primitive.
    Typed(u32),
}

/// What is left of an open array or map.
#[derive(Clone, Copy)]
pub(super) enum ItemsLeft {
    /// This many items. A map's keys and values count alike.
    Counted(u8),
    ItemOrSentinel,
    KeyOrSentinel,
    /// A map's value, and then `KeyOrSentinel`.
    Value,
}

/// The type numbers in the head of an array or map.
#[derive(Clone, Copy, Default)]
pub(super) struct Types {
    pub(super) keys: Option<u32>,
    /// Of a map's values, or an array's items.
    pub(super) values: Option<u32>,
    /// Of a map's keys and values alike.
    pub(super) entries: Option<u32>,
}

#[derive(Clone, Copy)]
pub(super) struct Cursor<'de> {
    input: &'de [u8],
    pub(super) offset: usize,
}

impl<'de> Cursor<'de> {
    pub(super) fn new(input: &'de [u8], offset: usize) -> Self {
        Self { input, offset }
    }

    #[inline]
    pub(super) fn peek(&self) -> Option<u8> {
        self.input.get(self.offset).copied()
    }

    #[inline]
    pub(super) fn is_at_end(&self) -> bool {
        self.offset == self.input.len()
    }

    /// Steps over the next byte if it is `tag`.
    #[inline]
    pub(super) fn eat(&mut self, tag: u8) -> bool {
        let is_next = self.peek() == Some(tag);
        self.offset += usize::from(is_next);
        is_next
    }

    /// Whether another item follows in the array or map that `rest` belongs to.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn advance(&mut self, rest: &mut ItemsLeft) -> Result<bool> {
        match rest {
            ItemsLeft::Counted(0) => return Ok(false),
            ItemsLeft::Counted(left) => *left -= 1,
            ItemsLeft::Value if self.peek() == Some(tag::SENTINEL) => return Err(odd_map().at(self.offset)),
            ItemsLeft::Value => *rest = ItemsLeft::KeyOrSentinel,
            _ if self.eat(tag::SENTINEL) => {
                *rest = ItemsLeft::Counted(0);
                return Ok(false);
            }
            ItemsLeft::KeyOrSentinel => *rest = ItemsLeft::Value,
            ItemsLeft::ItemOrSentinel => {}
        }
        Ok(true)
    }

    /// The next token if it is a short string with no escape, which most tokens are, and the offset after it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn peek_short_text(&self) -> Option<(&'de [u8], usize)> {
        let (&tag, rest) = self.input.get(self.offset..)?.split_first()?;
        let (length, overhead) = match tag {
            tag::FSTRING_FIRST..=tag::FSTRING_LAST => (fixed_length(tag), 1),
            tag::VSTRING => (short_vstring_length(rest.first_chunk()?)?, 2),
            _ => return None,
        };
        Some((rest.get(..length)?, self.offset + length + overhead))
    }

    /// Takes a float64, if one comes next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn plain_double(&mut self) -> Option<f64> {
        let [tag::FLOAT64, bytes @ ..] = *self.input.get(self.offset..)?.first_chunk::<9>()? else { return None };
        self.offset += 9;
        Some(f64::from_le_bytes(bytes))
    }

    /// The input from `offset` on.
    #[inline]
    pub(super) fn onward(&self, offset: usize) -> &'de [u8] {
        &self.input[offset..]
    }

    /// Steps into a map that has no type numbers, if one comes next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn plain_map(&mut self) -> Option<ItemsLeft> {
        let rest = match *self.input.get(self.offset..)? {
            [tag::MAP, tag @ tag::FARRAY_FIRST..=tag::FARRAY_LAST, ..] if tag % 2 == 0 => {
                ItemsLeft::Counted(tag & tag::FARRAY_COUNT)
            }
            [tag::MAP, tag::VARRAY, ..] => ItemsLeft::KeyOrSentinel,
            _ => return None,
        };
        self.offset += 2;
        Some(rest)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn token(&mut self) -> Result<Token<'de>> {
        let start = self.offset;
        let [tag] = self.fixed()?;
        Ok(match tag {
            ..=tag::REF6_LAST => Token::Reference(tag.into()),
            tag::REF8 => Token::Reference(self.sized(0)?),
            tag::REF16 => Token::Reference(self.sized(1)?),
            tag::REF32 => Token::Reference(self.sized(2)?),
            tag::FARRAY_FIRST..=tag::FARRAY_LAST => Token::Array(ItemsLeft::Counted(tag & tag::FARRAY_COUNT)),
            tag::FSTRING_FIRST..=tag::FSTRING_LAST => Token::Text(self.bytes(fixed_length(tag))?),
            tag::FDATA_FIRST..=tag::FDATA_LAST => Token::Data(self.bytes(fixed_length(tag))?),
            tag::INT6_FIRST..=tag::INT6_LAST => Token::Unsigned((tag - tag::INT6_FIRST).into()),
            tag::INT5_FIRST.. => Token::Negative((tag as i8).into()),
            tag::FALSE | tag::TRUE => Token::Bool(tag == tag::TRUE),
            tag::INT8 => signed(i8::from_le_bytes(self.fixed()?).into()),
            tag::INT16 => signed(i16::from_le_bytes(self.fixed()?).into()),
            tag::INT32 => signed(i32::from_le_bytes(self.fixed()?).into()),
            tag::INT64 => signed(i64::from_le_bytes(self.fixed()?)),
            tag::UINT8 | tag::UINT16 | tag::UINT32 => Token::Unsigned(self.sized(tag - tag::UINT8)?.into()),
            tag::UINT64 => Token::Unsigned(u64::from_le_bytes(self.fixed()?)),
            tag::FLOAT32 => Token::Float(float::widen(f32::from_le_bytes(self.fixed()?))),
            tag::FLOAT64 => Token::Float(f64::from_le_bytes(self.fixed()?)),
            tag::NIL => Token::Nil,
            tag::VARRAY => Token::Array(ItemsLeft::ItemOrSentinel),
            tag::VSTRING => self.vstring()?,
            tag::VDATA8..=tag::VDATA32 => {
                let len = self.sized(tag - tag::VDATA8)?;
                Token::Data(self.bytes(len as usize)?)
            }
            tag::TYPED8..=tag::TYPED32 => Token::Typed(self.sized(tag - tag::TYPED8)?),
            tag::MAP if !matches!(self.peek(), Some(tag::TYPEDV8..=tag::TYPEDV32)) => Token::Map(self.map_items()?),
            tag::MAP | tag::TYPEDV8..=tag::TYPEDM32 => {
                self.offset = start;
                self.container()?.0
            }
            tag::SENTINEL | tag::RESERVED_FIRST..=tag::RESERVED_LAST => return Err(no_primitive(tag).at(start)),
        })
    }

    /// Reads the head of an array or map, with its type numbers.
    #[inline(never)]
    pub(super) fn container(&mut self) -> Result<(Token<'de>, Types)> {
        let keys = self.type_number(tag::TYPEDM8)?;
        let mut types = Types { keys, values: self.type_number(tag::TYPEDV8)?, entries: None };
        let token = if self.eat(tag::MAP) {
            types.entries = self.type_number(tag::TYPEDV8)?;
            Token::Map(self.map_items()?)
        } else if keys.is_none() {
            Token::Array(self.items("an array, a map or nil after a typedv tag")?)
        } else if self.eat(tag::NIL) {
            Token::Map(ItemsLeft::Counted(0))
        } else {
            return Err(self.unexpected("a map or nil after a typedm tag"));
        };
        Ok((token, types))
    }

    fn type_number(&mut self, tag8: u8) -> Result<Option<u32>> {
        (0..3).find(|width| self.eat(tag8 + width)).map(|width| self.sized(width)).transpose()
    }

    #[inline]
    fn items(&mut self, expected: &'static str) -> Result<ItemsLeft> {
        let rest = match self.peek() {
            Some(tag @ tag::FARRAY_FIRST..=tag::FARRAY_LAST) => ItemsLeft::Counted(tag & tag::FARRAY_COUNT),
            Some(tag::VARRAY) => ItemsLeft::ItemOrSentinel,
            Some(tag::NIL) => ItemsLeft::Counted(0),
            _ => return Err(self.unexpected(expected)),
        };
        self.offset += 1;
        Ok(rest)
    }

    #[inline]
    fn map_items(&mut self) -> Result<ItemsLeft> {
        match self.items("an array or nil after a map tag")? {
            ItemsLeft::Counted(count) if count % 2 == 1 => Err(odd_map().at(self.offset - 1)),
            counted @ ItemsLeft::Counted(_) => Ok(counted),
            _ => Ok(ItemsLeft::KeyOrSentinel),
        }
    }

    #[inline]
    fn vstring(&mut self) -> Result<Token<'de>> {
        let rest = &self.input[self.offset..];
        let stop = memchr::memchr2(0, tag::ESCAPED_NUL[0], rest).ok_or_else(|| self.truncated())?;
        if rest[stop] == 0 {
            self.offset += stop + 1;
            return Ok(Token::Text(&rest[..stop]));
        }
        let len = memchr::memchr(0, rest).ok_or_else(|| self.truncated())?;
        self.offset += len + 1;
        Ok(Token::EscapedText(&rest[..len]))
    }

    /// An unsigned number of 8, 16 or 32 bits, for a `width` of 0, 1 or 2.
    #[inline]
    fn sized(&mut self, width: u8) -> Result<u32> {
        Ok(match width {
            0 => u8::from_le_bytes(self.fixed()?).into(),
            1 => u16::from_le_bytes(self.fixed()?).into(),
            _ => u32::from_le_bytes(self.fixed()?),
        })
    }

    #[inline]
    fn fixed<const N: usize>(&mut self) -> Result<[u8; N]> {
        let bytes = self.input[self.offset..].first_chunk().ok_or_else(|| self.truncated())?;
        self.offset += N;
        Ok(*bytes)
    }

    #[inline]
    fn bytes(&mut self, len: usize) -> Result<&'de [u8]> {
        let bytes = self.input[self.offset..].get(..len).ok_or_else(|| self.truncated())?;
        self.offset += len;
        Ok(bytes)
    }

    #[cold]
    fn truncated(&self) -> Error {
        Error::truncated().at(self.input.len())
    }

    #[cold]
    fn unexpected(&self, expected: &str) -> Error {
        match self.peek() {
            Some(tag) => Error::syntax(format_args!("expected {expected}, found the tag {tag:#04x}")).at(self.offset),
            None => self.truncated(),
        }
    }
}

impl Token<'_> {
    /// This key as the path of an error shows it, if it has a text form.
    #[cold]
    pub(super) fn key_text(self) -> Option<String> {
        match self {
            Self::Text(key) | Self::EscapedText(key) => Some(String::from_utf8_lossy(&unescape(key)).into()),
            Self::Unsigned(key) => Some(key.to_string()),
            Self::Negative(key) => Some(key.to_string()),
            Self::Bool(key) => Some(key.to_string()),
            _ => None,
        }
    }
}

pub(super) fn unescape(escaped: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(escaped.len());
    let mut copied = 0;
    for nul in memchr::memmem::find_iter(escaped, &tag::ESCAPED_NUL) {
        bytes.extend_from_slice(&escaped[copied..nul]);
        bytes.push(0);
        copied = nul + tag::ESCAPED_NUL.len();
    }
    bytes.extend_from_slice(&escaped[copied..]);
    bytes
}

/// The length of the vstring that `block` starts with, if it ends there and has no escape.
#[inline]
fn short_vstring_length(block: &[u8; 32]) -> Option<usize> {
    let stops = block.as_chunks().0.iter().rev().fold(0, |later, half| {
        let half = u8x16::from_array(*half);
        later << 16 | (half.simd_eq(u8x16::splat(0)) | half.simd_eq(u8x16::splat(tag::ESCAPED_NUL[0]))).to_bitmask()
    });
    let length = stops.trailing_zeros() as usize;
    (block.get(length) == Some(&0)).then_some(length)
}

#[inline]
fn fixed_length(tag: u8) -> usize {
    (tag & tag::FIXED_LENGTH).into()
}

#[inline]
fn signed<'de>(value: i64) -> Token<'de> {
    u64::try_from(value).map_or(Token::Negative(value), Token::Unsigned)
}

#[cold]
fn odd_map() -> Error {
    Error::syntax("the map has an odd number of items: its last key has no value")
}

#[cold]
fn no_primitive(tag: u8) -> Error {
    match tag {
        tag::SENTINEL => Error::syntax("expected a value, found the sentinel 0xcf, which can only end a varray"),
        _ => Error::syntax(format_args!(
            "the tag {tag:#04x} is reserved: the input is not ObjSer, or follows a later revision than this library"
        )),
    }
}
