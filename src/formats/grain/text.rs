//! The rules for every key and string: NFC, and no byte order mark.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::code::{Code, not_canonical};
use crate::error::Result;
use crate::limits::{Limit, Limits};
use crate::value::visit::checked_utf8;

/// The form in which `text` is stored.
#[inline]
pub(super) fn normalize<'a>(text: &'a str, limits: &Limits) -> Result<Cow<'a, str>> {
    let text = if text.is_ascii() { Cow::Borrowed(text) } else { normalize_unicode(text)? };
    limits.check(Limit::StringBytes, text.len())?;
    Ok(text)
}

fn normalize_unicode(text: &str) -> Result<Cow<'_, str>> {
    // Nothing before the first combining mark, U+0300, changes or is a byte order mark.
    const FIRST_COMBINING_LEAD_BYTE: u8 = 0xcc;
    if text.bytes().fold(0, u8::max) < FIRST_COMBINING_LEAD_BYTE {
        return Ok(text.into());
    }
    if text.contains('\u{feff}') {
        return Err(Code::CORRUPT.error("text must not contain a byte order mark (U+FEFF)"));
    }
    Ok(if is_nfc(text) { text.into() } else { text.nfc().collect() })
}

/// Stored text, if it keeps the rules.
#[inline]
pub(super) fn check<'a>(stored: &'a [u8], limits: &Limits) -> Result<&'a str> {
    let text = checked_utf8(stored).map_err(|error| Code::CORRUPT.mark(error))?;
    match normalize(text, limits)? {
        Cow::Borrowed(text) => Ok(text),
        Cow::Owned(_) => Err(not_canonical("the text is not in Unicode normalization form C")),
    }
}
