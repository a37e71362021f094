//! Words the errors for text that is not JSON, naming the likely cause where there is one.

use super::{Ending, JsonScan};
use crate::error::Error;

impl JsonScan<'_> {
    #[cold]
    pub(super) fn ended(&self) -> Error {
        let error = match self.ending {
            Ending::BadByte(byte) => Error::syntax(format_args!(
                "the byte 0x{byte:02X} is not valid UTF-8; if the file is in a legacy code page such as \
                 Windows-1252, save it as UTF-8"
            )),
            _ => Error::truncated(),
        };
        error.at(self.text.len())
    }

    #[cold]
    pub(super) fn expected(&self, what: &str) -> Error {
        let Some(found) = self.text[self.at..].chars().next() else { return self.ended() };
        let follows_number = what.starts_with("','")
            && self.text[..self.at].trim_end_matches(' ').ends_with(|last: char| last.is_ascii_digit());
        let hint = match found {
            '\u{feff}' => " (a byte order mark)",
            '0'..='9' | '\'' | '’' | '\u{a0}' | '\u{202f}' if follows_number => {
                "; a number takes no thousands separator"
            }
            '“' | '”' | '„' | '\'' => "; JSON takes straight double quotes only",
            '`' => "; remove the Markdown code fence",
            '/' | '#' => "; JSON has no comments",
            ']' | '}' if self.text[..self.at].trim_end().ends_with(',') => "; JSON allows no trailing comma",
            '\u{a0}' | '\u{202f}' => " (a no-break space)",
            'N' | 'I' | 'T' | 'F' if what == "a value" => {
                "; JSON has null, true and false in lowercase, and no NaN or Infinity"
            }
            _ => "",
        };
        Error::syntax(format_args!("expected {what}, found {found:?}{hint}")).at(self.at)
    }

    #[cold]
    pub(super) fn expected_key(&self) -> Error {
        let before = self.text[..self.at].strip_suffix(',').unwrap_or_default();
        let is_digit = |character: char| character.is_ascii_digit();
        if before.ends_with(is_digit) && self.text[self.at..].starts_with(is_digit) {
            let message = "found a comma inside a number; JSON takes a decimal point and no thousands separator";
            return Error::syntax(message).at(before.len());
        }
        self.expected("a key in double quotes")
    }
}
