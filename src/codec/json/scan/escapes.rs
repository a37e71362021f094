//! Reads the JSON strings that have escapes, and so cannot be borrowed from the input.

use super::JsonScan;
use crate::codec::json::text::{next_special, short_escape};
use crate::error::{Error, Result};

impl JsonScan<'_> {
    pub(super) fn unescape(&mut self, text: &mut String) -> Result<()> {
        text.clear();
        self.at += 1;
        loop {
            let special = next_special(self.text.as_bytes(), self.at);
            text.push_str(&self.text[self.at..special]);
            self.at = special;
            match self.byte() {
                Some(b'"') => break,
                Some(b'\\') => text.push(self.escape()?),
                _ => return Err(self.expected("a closing quote, or an escape for this control character")),
            }
        }
        self.at += 1;
        Ok(())
    }

    fn escape(&mut self) -> Result<char> {
        let start = self.at;
        self.at += 1;
        if let Some(byte) = self.byte().and_then(short_escape) {
            self.at += 1;
            return Ok(byte.into());
        }
        let mut units = [self.code_unit()?, 0];
        if (0xd800..0xdc00).contains(&units[0]) {
            match self.text.as_bytes()[self.at..] {
                [] | [b'\\'] => return Err(self.ended()),
                [b'\\', b'u', ..] => {
                    self.at += 1;
                    units[1] = self.code_unit()?;
                }
                _ => {}
            }
        }
        char::decode_utf16(units).next().and_then(Result::ok).ok_or_else(|| {
            let message = format!("the escape \\u{:04x} is a lone surrogate, which is not a character", units[0]);
            Error::syntax(message).at(start)
        })
    }

    /// Reads `uXXXX`.
    fn code_unit(&mut self) -> Result<u16> {
        if self.byte() != Some(b'u') {
            return Err(self.expected(r#"one of "\/bfnrtu after the backslash of an escape"#));
        }
        let mut unit = 0;
        for _ in 0..4 {
            self.at += 1;
            let digit = self.byte().and_then(|byte| char::from(byte).to_digit(16));
            unit = unit << 4 | digit.ok_or_else(|| self.expected("four hex digits in the escape"))? as u16;
        }
        self.at += 1;
        Ok(unit)
    }
}
