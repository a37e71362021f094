//! A place in the input, with the small reading steps that the table of fields and the data both need.

use std::fmt;

use super::types::MAX_ID;
use crate::error::{Error, Result};

#[derive(Clone, Copy)]
pub(super) struct Cursor<'de> {
    pub(super) rest: &'de [u8],
    input_len: usize,
}

#[inline]
pub(super) fn is_whitespace(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r' | b'\n')
}

impl<'de> Cursor<'de> {
    pub(super) fn new(input: &'de [u8]) -> Self {
        Self { rest: input, input_len: input.len() }
    }

    #[inline]
    pub(super) fn input_len(&self) -> usize {
        self.input_len
    }

    #[inline]
    pub(super) fn offset(&self) -> usize {
        self.input_len - self.rest.len()
    }

    #[inline]
    pub(super) fn peek(&self) -> Option<u8> {
        self.rest.first().copied()
    }

    /// Steps over `text` if it comes next.
    #[inline]
    pub(super) fn eat(&mut self, text: &[u8]) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    #[inline]
    pub(super) fn take(&mut self, len: usize) -> Result<&'de [u8]> {
        self.rest.split_off(..len).ok_or_else(|| self.truncated())
    }

    #[inline]
    pub(super) fn take_array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let (bytes, rest) = self.rest.split_first_chunk().ok_or_else(|| self.truncated())?;
        self.rest = rest;
        Ok(*bytes)
    }

    #[inline]
    pub(super) fn take_while(&mut self, belongs: impl Fn(u8) -> bool) -> &'de [u8] {
        let taken;
        (taken, self.rest) = self.rest.split_at(self.rest.iter().take_while(|byte| belongs(**byte)).count());
        taken
    }

    #[inline]
    pub(super) fn skip_whitespace(&mut self) {
        self.take_while(is_whitespace);
    }

    /// Steps over `byte`, and any whitespace before it.
    #[inline]
    pub(super) fn expect(&mut self, byte: u8) -> Result<()> {
        if self.eat(&[byte]) { Ok(()) } else { self.expect_after_whitespace(byte) }
    }

    #[cold]
    fn expect_after_whitespace(&mut self, byte: u8) -> Result<()> {
        self.skip_whitespace();
        if self.eat(&[byte]) { Ok(()) } else { Err(self.expected(format_args!("`{}`", char::from(byte)))) }
    }

    /// Steps over `word`. A part of it at the end of the input counts as truncation.
    pub(super) fn expect_word(&mut self, word: &[u8], what: &str) -> Result<()> {
        if self.eat(word) {
            return Ok(());
        }
        Err(if word.starts_with(self.rest) { self.truncated() } else { self.expected(what) })
    }

    #[inline]
    pub(super) fn field_id(&mut self) -> Result<u32> {
        let start = *self;
        let mut id = 0_u64;
        while let [digit @ b'0'..=b'9', rest @ ..] = self.rest
            && id <= MAX_ID.into()
        {
            id = id * 10 + u64::from(digit - b'0');
            self.rest = rest;
        }
        if (1..=MAX_ID.into()).contains(&id) { Ok(id as u32) } else { Err(start.bad_field_id()) }
    }

    /// [`Cursor::field_id`] for up to three digits, and the colon that follows them at once.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn short_field_id(&mut self) -> Option<u32> {
        let digit = |byte: u8| u32::from(byte - b'0');
        let (id, length) = match *self.rest.first_chunk()? {
            [a @ b'1'..=b'9', b @ b'0'..=b'9', b':', _] => (digit(a) * 10 + digit(b), 2),
            [a @ b'1'..=b'9', b':', _, _] => (digit(a), 1),
            [a @ b'1'..=b'9', b @ b'0'..=b'9', c @ b'0'..=b'9', b':'] => (digit(a) * 100 + digit(b) * 10 + digit(c), 3),
            _ => return None,
        };
        self.rest = &self.rest[length + 1..];
        Some(id)
    }

    #[cold]
    fn bad_field_id(self) -> Error {
        if self.peek().is_some_and(|byte| byte.is_ascii_digit()) {
            return Error::syntax(format_args!("a field ID must be from 1 to {MAX_ID}")).at(self.offset());
        }
        self.expected("a field ID")
    }

    #[cold]
    pub(super) fn truncated(&self) -> Error {
        Error::truncated().at(self.input_len)
    }

    /// The error for when the next byte does not begin `what`.
    #[cold]
    pub(super) fn expected(&self, what: impl fmt::Display) -> Error {
        let found = match self.peek() {
            None => return self.truncated(),
            Some(byte) if byte.is_ascii_graphic() => format!("`{}`", char::from(byte)),
            Some(byte) => format!("the byte {byte:#04x}"),
        };
        Error::syntax(format_args!("expected {what}, found {found}")).at(self.offset())
    }
}
