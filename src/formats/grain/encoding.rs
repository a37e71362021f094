//! Chooses between MessagePack and CBOR for writing a token, reading one, and ordering keys.

use std::cmp::Ordering;
use std::fmt;

use super::head::Input;
use super::token::Token;
use super::{cbor, msgpack};
use crate::codec::cbor::{NULL as CBOR_NULL, TEXT as CBOR_TEXT};
use crate::error::Result;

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
        let mut padded = [[msgpack::SHORT_TEXT | len; 16], [CBOR_TEXT | len; 16]];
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

/// A place in encoded bytes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cursor<'a> {
    input: Input<'a>,
    encoding: Encoding,
}

impl<'a> Cursor<'a> {
    #[inline]
    pub(super) fn new(bytes: &'a [u8], offset: usize, encoding: Encoding) -> Self {
        Self { input: Input { bytes, offset }, encoding }
    }

    #[inline]
    pub(super) fn offset(&self) -> usize {
        self.input.offset
    }

    #[inline]
    pub(super) fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// Reads a token, which must be in its shortest form.
    #[inline]
    pub(super) fn token(&mut self) -> Result<Token<'a>> {
        let start = self.input.offset;
        let token = match self.encoding {
            Encoding::MessagePack => msgpack::read(&mut self.input),
            Encoding::Cbor => cbor::read(&mut self.input),
        };
        token.map_err(|error| error.at(start))
    }

    #[inline]
    pub(super) fn peek(mut self) -> Result<Token<'a>> {
        self.token()
    }

    #[inline]
    pub(super) fn is_at_null(&self) -> bool {
        let null = if self.encoding == Encoding::Cbor { CBOR_NULL } else { msgpack::NULL };
        self.input.bytes.get(self.input.offset) == Some(&null)
    }
}
