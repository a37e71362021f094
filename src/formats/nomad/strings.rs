//! JSON string literals, in each of the five encodings.

use super::cursor::Cursor;
use super::types::Encoding;
use crate::codec::json::Json;
use crate::codec::json::text::{next_special, plain_length, write_text};
use crate::codec::{Scan, Syntax, Token};
use crate::error::{Error, Position, Result};
use crate::value::visit::checked_utf8;

impl<'de> Cursor<'de> {
    /// Takes a literal that has no escapes, if one comes next. Its UTF-8 is not checked.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn plain_literal(&mut self) -> Option<&'de [u8]> {
        if let Some([b'"', body @ ..]) = self.rest.first_chunk::<40>()
            && let length = plain_length(body)
            && body[length] == b'"'
        {
            self.rest = &self.rest[length + 2..];
            return Some(&body[..length]);
        }
        let (text, rest) = Self::long_plain_literal(self.rest)?;
        self.rest = rest;
        Some(text)
    }

    #[inline(never)]
    fn long_plain_literal(input: &[u8]) -> Option<(&[u8], &[u8])> {
        let body = input.strip_prefix(b"\"")?;
        let (text, rest) = body.split_at(next_special(body, 0));
        Some((text, rest.strip_prefix(b"\"")?))
    }

    /// Takes any literal. Text that cannot be borrowed gives `None`, and is left in `copy`.
    pub(super) fn literal(&mut self, encoding: Encoding, copy: &mut String) -> Result<Option<&'de str>> {
        let start = self.offset();
        let borrowable = match encoding {
            Encoding::Utf8 => self.plain_literal(),
            _ => None,
        };
        if let Some(text) = borrowable {
            return checked_utf8(text).map(Some).map_err(|error| error.at(start));
        }
        copy.clear();
        if encoding == Encoding::Utf8 {
            self.unescape(copy)?;
        } else {
            let utf8 = self.transcode(encoding).map_err(|error| error.at(start))?;
            // Offsets into the transcoded text would mislead.
            Cursor::new(utf8.as_bytes()).unescape(copy).map_err(|error| Error::syntax(error.message()).at(start))?;
        }
        Ok(None)
    }

    /// Takes a literal in another encoding, and gives it in UTF-8 with its quotes and escapes.
    fn transcode(&mut self, encoding: Encoding) -> Result<String> {
        let mut units = Vec::new();
        let mut is_escaped = false;
        loop {
            let unit = match encoding {
                Encoding::Utf16(order) => u16::from_le_bytes(order.arrange(self.take_array()?)),
                _ => u8::from_le_bytes(self.take_array()?).into(),
            };
            let is_quote = unit == u16::from(b'"') && !is_escaped;
            if units.is_empty() && !is_quote {
                return Err(Error::syntax("expected a string that opens with a quote in its declared encoding"));
            }
            if encoding == Encoding::Ascii && unit > 0x7f {
                return Err(Error::syntax("the text is declared as SA but is not ASCII"));
            }
            is_escaped = unit == u16::from(b'\\') && !is_escaped;
            units.push(unit);
            if is_quote && units.len() > 1 {
                return String::from_utf16(&units)
                    .map_err(|_| Error::syntax("a string has half of a UTF-16 surrogate pair"));
            }
        }
    }

    fn unescape(&mut self, text: &mut String) -> Result<()> {
        let Self { rest, .. } = *self;
        let start = self.offset();
        self.expect_word(b"\"", "a string")?;
        let mut end = next_special(rest, 1);
        while rest.get(end) == Some(&b'\\') {
            end = next_special(rest, end + 2);
        }
        self.take(end)?;
        let literal = checked_utf8(&rest[..=end]).map_err(|error| error.at(start))?;
        let token = Json::window(literal.as_bytes()).token(text);
        if let Token::Text(plain) =
            token.map_err(|error| error.map_position(|offset| Position::binary((start + offset) as u64)))?
        {
            text.push_str(plain);
        }
        Ok(())
    }
}

/// Appends `text` as a literal in `encoding`. Characters that the encoding lacks are escaped.
pub(super) fn write_encoded(text: &str, encoding: Encoding, out: &mut Vec<u8>) {
    let start = out.len();
    write_text(out, text);
    if encoding == Encoding::Utf8 {
        return;
    }
    for unit in String::from_utf8_lossy(&out.split_off(start)).encode_utf16() {
        match (encoding, u8::try_from(unit)) {
            (Encoding::Utf16(order), _) => out.extend(order.arrange(unit.to_le_bytes())),
            (Encoding::Latin1, Ok(byte)) | (_, Ok(byte @ ..0x80)) => out.push(byte),
            _ => out.extend(format!("\\u{unit:04x}").bytes()),
        }
    }
}
