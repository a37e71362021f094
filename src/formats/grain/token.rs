//! What the two payload encodings have in common: a scalar, or the head of an array or map.

use std::cmp::Ordering;
use std::fmt;

use super::code::{Code, not_canonical};
use super::{cbor, msgpack};
use crate::error::{Error, Quoted, Result};
use crate::value::{Number, Repr};

/// How the payload of a grain is encoded. The same grain has a different address in each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Encoding {
    /// MessagePack, with keys in byte order.
    #[default]
    MessagePack,
    /// CBOR, with shorter keys first and then byte order.
    Cbor,
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::MessagePack => "MessagePack",
            Self::Cbor => "CBOR",
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Null,
    Bool(bool),
    Unsigned(u64),
    Negative(i64),
    Float(f64),
    /// Not yet checked to be UTF-8.
    Text(&'a [u8]),
    Bytes(&'a [u8]),
    Array(usize),
    Map(usize),
}

impl Token<'_> {
    #[inline]
    pub(super) fn integer(value: i64) -> Self {
        u64::try_from(value).map_or(Self::Negative(value), Self::Unsigned)
    }

    #[inline]
    pub(super) fn float(value: f64) -> Result<Self> {
        Number::try_from(value).map(Self::from).map_err(|error| Code::FLOAT_INVALID.mark(error))
    }
}

impl From<Number> for Token<'_> {
    #[inline]
    fn from(number: Number) -> Self {
        match number.repr() {
            Repr::Unsigned(value) => Self::Unsigned(value),
            Repr::Negative(value) => Self::Negative(value),
            Repr::Float(value) => Self::Float(value),
        }
    }
}

impl fmt::Display for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => f.write_str("null"),
            Self::Bool(value) => value.fmt(f),
            Self::Unsigned(value) => value.fmt(f),
            Self::Negative(value) => value.fmt(f),
            Self::Float(value) => write!(f, "{value:?}"),
            Self::Text(text) => Quoted(&String::from_utf8_lossy(text)).fmt(f),
            Self::Bytes(_) => f.write_str("a byte string"),
            Self::Array(_) => f.write_str("an array"),
            Self::Map(_) => f.write_str("a map"),
        }
    }
}

impl Encoding {
    /// Appends the shortest form of `token`.
    #[inline(always)]
    pub(super) fn write(self, token: Token<'_>, out: &mut Vec<u8>) {
        match self {
            Self::MessagePack => msgpack::write(token, out),
            Self::Cbor => cbor::write(token, out),
        }
    }

    #[inline]
    pub(super) fn key_order(self, left: &[u8], right: &[u8]) -> Ordering {
        match self {
            Self::MessagePack => left.cmp(right),
            Self::Cbor => (left.len(), left).cmp(&(right.len(), right)),
        }
    }

    /// A number that orders keys as [`Encoding::key_order`] does, unless it is the same for both.
    #[inline]
    pub(super) const fn key_rank(self, key: &[u8]) -> u32 {
        let prefix = u32::from_be_bytes(match *key {
            [] => [0; 4],
            [a] => [a, 0, 0, 0],
            [a, b] => [a, b, 0, 0],
            [a, b, c] => [a, b, c, 0],
            [a, b, c, d, ..] => [a, b, c, d],
        });
        match self {
            Self::MessagePack => prefix,
            Self::Cbor if key.len() < 0xff => (key.len() as u32) << 24 | prefix >> 8,
            Self::Cbor => u32::MAX,
        }
    }
}

/// A known key, encoded and ranked ahead of time.
#[derive(Clone, Copy)]
pub(super) struct ShortKey {
    /// By encoding: the marker, the text and padding.
    padded: [[u8; 16]; 2],
    ranks: [u32; 2],
    len: u8,
}

impl ShortKey {
    pub(super) const fn new(key: &str) -> Self {
        let (key, len) = (key.as_bytes(), key.len() as u8);
        let mut padded = [[msgpack::SHORT_TEXT | len; 16], [cbor::TEXT | len; 16]];
        let mut at = 0;
        while at < key.len() {
            (padded[0][at + 1], padded[1][at + 1]) = (key[at], key[at]);
            at += 1;
        }
        Self { padded, ranks: [Encoding::MessagePack.key_rank(key), Encoding::Cbor.key_rank(key)], len }
    }

    /// Appends the key, and gives the length of its text and its rank. A copy of fixed size needs no branch.
    #[inline]
    pub(super) fn write(&self, encoding: Encoding, out: &mut Vec<u8>) -> (usize, u32) {
        let end = out.len() + 1 + usize::from(self.len);
        out.extend_from_slice(&self.padded[encoding as usize]);
        out.truncate(end);
        (self.len.into(), self.ranks[encoding as usize])
    }
}

/// Appends `marker` and then the big-endian `argument`.
#[inline(always)]
pub(super) fn put<const N: usize>(out: &mut Vec<u8>, marker: u8, argument: [u8; N]) {
    let mut head = [marker; 9];
    head[1..=N].copy_from_slice(&argument);
    out.extend_from_slice(&head[..=N]);
}

/// Appends `value` in 1, 2, 4 or 8 bytes. In both encodings, the markers of these follow each other from `first`.
#[inline]
pub(super) fn put_shortest(out: &mut Vec<u8>, first: u8, value: u64) {
    match value {
        0..=0xff => put(out, first, [value as u8]),
        0x100..=0xffff => put(out, first + 1, (value as u16).to_be_bytes()),
        0x1_0000..=0xffff_ffff => put(out, first + 2, (value as u32).to_be_bytes()),
        _ => put(out, first + 3, value.to_be_bytes()),
    }
}

/// A place in encoded bytes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cursor<'a> {
    bytes: &'a [u8],
    offset: usize,
    encoding: Encoding,
}

impl<'a> Cursor<'a> {
    #[inline]
    pub(super) fn new(bytes: &'a [u8], offset: usize, encoding: Encoding) -> Self {
        Self { bytes, offset, encoding }
    }

    #[inline]
    pub(super) fn offset(&self) -> usize {
        self.offset
    }

    #[inline]
    pub(super) fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// Reads a token, which must be in its shortest form.
    #[inline]
    pub(super) fn token(&mut self) -> Result<Token<'a>> {
        let start = self.offset;
        let token = match self.encoding {
            Encoding::MessagePack => msgpack::read(self),
            Encoding::Cbor => cbor::read(self),
        };
        token.map_err(|error| error.at(start))
    }

    #[inline]
    pub(super) fn peek(mut self) -> Result<Token<'a>> {
        self.token()
    }

    #[inline]
    pub(super) fn is_at_null(&self) -> bool {
        let null = if self.encoding == Encoding::Cbor { cbor::NULL } else { msgpack::NULL };
        self.bytes.get(self.offset) == Some(&null)
    }

    #[inline]
    pub(super) fn take(&mut self, len: u64) -> Result<&'a [u8]> {
        let taken = usize::try_from(len).ok().and_then(|len| self.bytes[self.offset..].get(..len));
        let taken = taken.ok_or_else(truncated)?;
        self.offset += taken.len();
        Ok(taken)
    }

    /// Reads a big-endian number of `width` bytes.
    #[inline]
    pub(super) fn unsigned(&mut self, width: u8) -> Result<u64> {
        Ok(self.take(width.into())?.iter().fold(0, |value, &byte| value << 8 | u64::from(byte)))
    }

    /// Reads a number of `width` bytes that no shorter form could hold. `least` is that bound for one byte.
    #[inline]
    pub(super) fn shortest(&mut self, width: u8, least: u64) -> Result<u64> {
        let value = self.unsigned(width)?;
        let least = if width == 1 { least } else { 1 << (4 * width) };
        if value < least { Err(too_wide(value)) } else { Ok(value) }
    }
}

/// The length of an array or map. Nothing is allocated for it, so a false one just runs into the end.
#[inline]
pub(super) fn count(len: u64) -> Result<usize> {
    usize::try_from(len).map_err(|_| truncated())
}

#[cold]
fn truncated() -> Error {
    Code::CORRUPT.mark(Error::truncated())
}

#[cold]
pub(super) fn too_wide(value: impl fmt::Display) -> Error {
    not_canonical(format_args!("the integer or length {value} is not in its shortest form"))
}

#[cold]
pub(super) fn narrow_float() -> Error {
    not_canonical("a float must have 64 bits")
}
