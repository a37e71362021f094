//! The scanner for JSON (RFC 8259).

mod escapes;
mod faults;

use super::number::{Literal, Malformed};
use super::text::{next_special, plain_length, specials_in};
use crate::codec::{Open, PlainEntry, PlainKey, Scan, Syntax, Token};
use crate::error::Result;

/// Nothing has been read since the opening bracket.
const FRESH: Open = Open(0);

pub(crate) struct Json;

impl Syntax for Json {
    type Scan<'de> = JsonScan<'de>;

    fn window(bytes: &[u8]) -> JsonScan<'_> {
        JsonScan::new(bytes, Ending::Window)
    }

    fn document(bytes: &[u8]) -> JsonScan<'_> {
        JsonScan::new(bytes, Ending::Input)
    }

    #[inline]
    fn leading_space(bytes: &[u8]) -> usize {
        const SPACES: u64 = u64::from_ne_bytes([b' '; 8]);
        let mut at = 0;
        while let Some(b' ' | b'\n' | b'\r' | b'\t') = bytes.get(at) {
            at += 1;
            // Indentation comes in runs.
            if let Some(word) = bytes[at..].first_chunk() {
                at += (u64::from_le_bytes(*word) ^ SPACES).trailing_zeros() as usize / 8;
            }
        }
        at
    }

    fn object_starts(bytes: &[u8]) -> impl Iterator<Item = usize> {
        memchr::memchr_iter(b'{', bytes)
    }
}

/// UTF-8 is checked once, up front. The text stops at a bad byte, which is an error only when it is reached.
#[derive(Clone)]
pub(crate) struct JsonScan<'de> {
    text: &'de str,
    at: usize,
    ending: Ending,
}

/// What comes after the text.
#[derive(Clone, Copy, PartialEq)]
enum Ending {
    Window,
    Input,
    BadByte(u8),
}

impl<'de> JsonScan<'de> {
    fn new(bytes: &'de [u8], ending: Ending) -> Self {
        let (text, ending) = match simdutf8::compat::from_utf8(bytes) {
            Ok(text) => (text, ending),
            Err(fault) => {
                let (good, rest) = bytes.split_at(fault.valid_up_to());
                let ending = if fault.error_len().is_some() { Ending::BadByte(rest[0]) } else { Ending::Window };
                (simdutf8::basic::from_utf8(good).unwrap_or_default(), ending)
            }
        };
        Self { text, at: 0, ending }
    }

    #[inline]
    fn byte(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    /// Moves to the next byte that is not whitespace, and says whether it is `wanted`.
    #[inline]
    fn is_next(&mut self, wanted: u8) -> bool {
        match self.byte() {
            Some(byte) if byte == wanted => true,
            Some(..=b' ') => {
                self.skip_some_space();
                self.byte() == Some(wanted)
            }
            _ => false,
        }
    }

    #[inline]
    fn take(&mut self, wanted: u8) -> bool {
        let is_there = self.is_next(wanted);
        self.at += usize::from(is_there);
        is_there
    }

    #[inline(never)]
    fn skip_some_space(&mut self) {
        self.at += Json::leading_space(&self.text.as_bytes()[self.at..]);
    }

    /// The next bytes, under one check of the bounds.
    #[inline]
    fn block<const N: usize>(&self) -> Option<&'de [u8; N]> {
        self.text.as_bytes().get(self.at..)?.first_chunk()
    }

    /// Passes a string without escapes, and gives the bytes between its quotes.
    #[inline(always)]
    fn plain_string(&mut self) -> Option<&'de [u8]> {
        if let Some([b'"', rest @ ..]) = self.block::<40>()
            && let length = plain_length(rest)
            && rest[length] == b'"'
        {
            self.at += length + 2;
            return Some(&rest[..length]);
        }
        self.any_plain_string()
    }

    #[inline(never)]
    fn any_plain_string(&mut self) -> Option<&'de [u8]> {
        if !self.is_next(b'"') {
            return None;
        }
        let start = self.at + 1;
        let end = next_special(self.text.as_bytes(), start);
        (self.text.as_bytes().get(end) == Some(&b'"')).then(|| {
            self.at = end + 1;
            &self.text.as_bytes()[start..end]
        })
    }

    #[inline]
    fn number(&mut self) -> Result<Token<'de>> {
        let start = self.at;
        let literal = Literal::at_start_of(&self.text[start..]).map_err(|Malformed(offset, expected)| {
            self.at += offset;
            self.expected(expected)
        })?;
        self.at += literal.text.len();
        let is_outermost = || !self.text[..start].trim_ascii_end().ends_with(['[', ',', ':']);
        if self.at == self.text.len() && !(self.ending == Ending::Input && is_outermost()) {
            return Err(self.ended());
        }
        literal.value().map(Token::Number)
    }

    #[inline]
    fn pass(&mut self, bracket: Token<'de>) -> Token<'de> {
        self.at += 1;
        bracket
    }

    #[inline]
    fn word(&mut self, word: &str, token: Token<'de>) -> Result<Token<'de>> {
        match &self.text[self.at..] {
            rest if rest.starts_with(word) => self.at += word.len(),
            rest if word.starts_with(rest) => return Err(self.ended()),
            _ => return Err(self.expected("a value")),
        }
        Ok(token)
    }

    /// Passes a short key and its colon. Its opening quote is at `offset`, and `rest` follows that.
    #[inline(always)]
    fn pass_key(&mut self, offset: usize, rest: &'de [u8], object: &mut Open) -> PlainKey<'de> {
        let length = plain_length(rest);
        if rest[length..length + 2] != *b"\":" {
            return PlainKey::Other;
        }
        (self.at, *object) = (offset + length + 3, Open::UNCOUNTED);
        PlainKey::Key { offset, bytes: &rest[..length] }
    }

    /// Passes the comma before an item or key, or else the closing bracket.
    #[inline(always)]
    fn next_part(&mut self, open: &mut Open, closing: u8, expected: &str) -> Result<bool> {
        if std::mem::replace(open, Open::UNCOUNTED) == FRESH {
            let is_empty = self.take(closing);
            return if is_empty || self.byte().is_some() { Ok(!is_empty) } else { Err(self.ended()) };
        }
        if self.take(b',') {
            return Ok(true);
        }
        if self.take(closing) { Ok(false) } else { Err(self.expected(expected)) }
    }
}

impl<'de> Scan<'de> for JsonScan<'de> {
    const IS_BINARY: bool = false;

    fn input_len(&self) -> usize {
        self.text.len()
    }

    #[inline]
    fn offset(&self) -> usize {
        self.at
    }

    fn seek(&mut self, offset: usize) {
        self.at = offset;
    }

    #[inline]
    fn skip_space(&mut self) {
        if let Some(..=b' ') = self.byte() {
            self.skip_some_space();
        }
    }

    #[inline]
    fn token(&mut self, scratch: &mut String) -> Result<Token<'de>> {
        self.skip_space();
        match self.byte() {
            Some(b'"') => match self.plain_text() {
                Some(text) => Ok(Token::Text(text)),
                None => self.unescape(scratch).map(|()| Token::CopiedText),
            },
            Some(b'-' | b'0'..=b'9') => self.number(),
            Some(b'[') => Ok(self.pass(Token::Array(FRESH))),
            Some(b'{') => Ok(self.pass(Token::Object(FRESH))),
            Some(b't') => self.word("true", Token::Bool(true)),
            Some(b'f') => self.word("false", Token::Bool(false)),
            _ => self.word("null", Token::Null),
        }
    }

    #[inline(always)]
    fn plain_text(&mut self) -> Option<&'de str> {
        self.plain_string().map(|bytes| &self.text[self.at - 1 - bytes.len()..self.at - 1])
    }

    #[inline]
    fn plain_bytes(&mut self) -> Option<&'de [u8]> {
        self.plain_string()
    }

    #[inline(always)]
    fn plain_key(&mut self, object: &mut Open) -> PlainKey<'de> {
        let Some(block) = self.block::<40>() else { return PlainKey::Other };
        let quote = usize::from(*object != FRESH);
        if block[0] == b'}' {
            self.at += 1;
            return PlainKey::End;
        }
        if block[quote] != b'"' || (quote == 1 && block[0] != b',') {
            return PlainKey::Other;
        }
        self.pass_key(self.at + quote, &block[quote + 1..], object)
    }

    #[inline]
    fn indented_key(&mut self, object: &mut Open) -> PlainKey<'de> {
        let (bytes, is_first) = (self.text.as_bytes(), *object == FRESH);
        let has_comma = !is_first && self.byte() == Some(b',');
        let start = self.at + usize::from(has_comma);
        let offset = start + Json::leading_space(&bytes[start..]);
        match bytes[offset..].first_chunk::<40>() {
            Some([b'}', ..]) if !has_comma => {
                self.at = offset + 1;
                PlainKey::End
            }
            Some([b'"', rest @ ..]) if has_comma || is_first => {
                let key = self.pass_key(offset, rest, object);
                self.at += usize::from(matches!(key, PlainKey::Key { .. }) && self.byte() == Some(b' '));
                key
            }
            _ => PlainKey::Other,
        }
    }

    #[inline]
    fn plain_entry(&mut self, object: &mut Open) -> Option<PlainEntry<'de>> {
        let block: &[u8; PlainEntry::BLOCK] = match self.block::<{ PlainEntry::BLOCK + 1 }>()? {
            [b',', block @ ..] if *object != FRESH => block,
            [block @ .., _] if *object == FRESH => block,
            _ => return None,
        };
        if block[0] != b'"' {
            return None;
        }
        // One look at the block finds all four quotes, unless another special byte comes first.
        let mut specials = specials_in(block);
        let mut next_special = || {
            specials &= specials.wrapping_sub(1);
            specials.trailing_zeros() as usize
        };
        let key_end = next_special();
        let [b'"', b':', first_of_value, ..] = block[key_end..] else { return None };
        let (_, text_end) = (next_special(), next_special());
        let has_value = first_of_value == b'"' && block.get(text_end) == Some(&b'"');
        let length = if has_value { text_end + 1 } else { key_end + 2 };
        self.at += usize::from(*object != FRESH) + length;
        *object = Open::UNCOUNTED;
        Some(PlainEntry { block, key_length: key_end - 1, length, has_value })
    }

    #[inline]
    fn key_text(&self, offset: usize, bytes: &'de [u8]) -> Option<&'de str> {
        self.text.get(offset + 1..offset + 1 + bytes.len())
    }

    #[inline]
    fn null(&mut self) -> bool {
        let is_null = self.is_next(b'n') && self.text.as_bytes()[self.at..].starts_with(b"null");
        if is_null {
            self.at += "null".len();
        }
        is_null
    }

    #[inline]
    fn open_object(&mut self) -> Option<Open> {
        self.take(b'{').then_some(FRESH)
    }

    #[inline]
    fn open_array(&mut self) -> Option<Open> {
        self.take(b'[').then_some(FRESH)
    }

    #[inline]
    fn next_item(&mut self, array: &mut Open) -> Result<bool> {
        self.next_part(array, b']', "',' or ']'")
    }

    #[inline]
    fn next_key(&mut self, object: &mut Open) -> Result<bool> {
        let has_key = self.next_part(object, b'}', "',' or '}'")?;
        if !has_key || self.is_next(b'"') { Ok(has_key) } else { Err(self.expected_key()) }
    }

    #[inline]
    fn end_key(&mut self) -> Result<()> {
        if self.take(b':') { Ok(()) } else { Err(self.expected("':' after the key")) }
    }
}
