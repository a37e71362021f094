//! The interface of a scanner, which cuts encoded bytes into tokens. JSON and CBOR each have one, and all code that
//! reads is written once against this interface.

use crate::error::Result;
use crate::value::Number;
use crate::value::ascii::AsciiRoom;

/// The start of a value: all of a scalar, or the opening of an array or object.
pub(crate) enum Token<'de> {
    Null,
    Bool(bool),
    Number(Number),
    Text(&'de str),
    /// Text that had escapes or chunks, and is now in the scratch buffer.
    CopiedText,
    Array(Open),
    Object(Open),
}

/// What is left of an open array or object: in CBOR a count, and in JSON whether a comma is due.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Open(pub(super) u64);

impl Open {
    /// Past the first item, and running until a closing mark.
    pub(crate) const UNCOUNTED: Self = Self(u64::MAX);

    /// The state after `items` more, if there is room for them.
    pub(crate) fn after(self, items: usize) -> Option<Self> {
        if self == Self::UNCOUNTED { Some(self) } else { self.0.checked_sub(items as u64).map(Self) }
    }
}

/// What [`Scan::plain_key`] has passed.
pub(crate) enum PlainKey<'de> {
    /// A key up to its value. `offset` is where its token starts, and the UTF-8 is for the caller to check.
    Key { offset: usize, bytes: &'de [u8] },
    /// The end of the object.
    End,
    /// Nothing.
    Other,
}

/// A short entry of a JSON object, without whitespace or escapes, so that canonical JSON spells it the same.
pub(crate) struct PlainEntry<'de> {
    /// The input from the key's opening quote on.
    pub(crate) block: &'de [u8; PlainEntry::BLOCK],
    pub(crate) key_length: usize,
    /// How many bytes of the block were passed: the key and its colon, and the value if `has_value`.
    pub(crate) length: usize,
    /// Whether the value is a short text as well. Any other is still to be read.
    pub(crate) has_value: bool,
}

impl PlainEntry<'_> {
    /// The size of the block, and so the most that an entry can take.
    pub(crate) const BLOCK: usize = 64;

    pub(crate) fn key(&self) -> &[u8] {
        &self.block[1..=self.key_length]
    }
}

/// A cursor over encoded bytes. Its errors carry an offset into them.
///
/// The bytes may be a window on a longer input, so whatever runs into their end is `Truncated`.
/// The methods that return no `Result` are fast paths: when they decline, [`Scan::token`] has the answer.
pub(crate) trait Scan<'de>: Clone {
    const IS_BINARY: bool;

    fn input_len(&self) -> usize;
    fn offset(&self) -> usize;
    fn seek(&mut self, offset: usize);
    fn skip_space(&mut self);

    fn token(&mut self, scratch: &mut String) -> Result<Token<'de>>;
    fn plain_text(&mut self) -> Option<&'de str>;
    /// As `plain_text`, for a caller that does not keep the borrow.
    #[inline]
    fn passing_text<'a>(&mut self, _room: &'a mut AsciiRoom) -> Option<&'a str>
    where
        'de: 'a,
    {
        self.plain_text()
    }
    /// As `plain_text`, but the caller checks the UTF-8.
    fn plain_bytes(&mut self) -> Option<&'de [u8]>;
    /// `next_key`, `plain_bytes` and `end_key` in one step, for a short key with no whitespace around it.
    fn plain_key(&mut self, object: &mut Open) -> PlainKey<'de>;
    /// As `plain_key`, after whitespace.
    #[inline]
    fn indented_key(&mut self, _object: &mut Open) -> PlainKey<'de> {
        PlainKey::Other
    }
    /// As `plain_key`, for a caller that copies JSON.
    #[inline]
    fn plain_entry(&mut self, _object: &mut Open) -> Option<PlainEntry<'de>> {
        None
    }
    /// Such a key as text, if it is UTF-8.
    fn key_text(&self, offset: usize, bytes: &'de [u8]) -> Option<&'de str>;
    fn null(&mut self) -> bool;
    fn open_object(&mut self) -> Option<Open>;
    fn open_array(&mut self) -> Option<Open>;

    /// Moves to the next item, or past the end of the array.
    fn next_item(&mut self, array: &mut Open) -> Result<bool>;
    /// Moves to the next key, which is text, or past the end of the object.
    fn next_key(&mut self, object: &mut Open) -> Result<bool>;
    /// Moves from the end of a key to its value.
    fn end_key(&mut self) -> Result<()>;
}

/// An encoding, apart from any bytes.
pub(crate) trait Syntax {
    type Scan<'de>: Scan<'de>;

    /// Scans a part of an input.
    fn window(bytes: &[u8]) -> Self::Scan<'_>;
    /// Scans a whole input, from its first value.
    fn document(bytes: &[u8]) -> Self::Scan<'_>;
    /// The number of bytes at the start that mean nothing.
    fn leading_space(bytes: &[u8]) -> usize;
    /// The offsets at which an object may begin, for all that its first bytes tell.
    fn object_starts(bytes: &[u8]) -> impl Iterator<Item = usize>;
}
