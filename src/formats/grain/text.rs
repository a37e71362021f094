//! The rules for every key and string: NFC, and no byte order mark.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::code::{Code, not_canonical};
use super::departures::Departures;
use crate::error::Result;
use crate::limits::{Limit, Limits};
use crate::value::visit::checked_utf8;

/// The form in which `text` is stored.
#[inline(always)]
pub(super) fn normalize<'a>(text: &'a str, limits: &Limits) -> Result<Cow<'a, str>> {
    let text = if is_ascii(text.as_bytes()) { Cow::Borrowed(text) } else { normalize_unicode(text)? };
    limits.check(Limit::StringBytes, text.len())?;
    Ok(text)
}

/// `<[u8]>::is_ascii` ends in a loop over single bytes, whose length the processor cannot predict.
#[inline(always)]
fn is_ascii(text: &[u8]) -> bool {
    let len = text.len();
    if !(4..=16).contains(&len) {
        return is_ascii_by_blocks(text);
    }
    let word = |at: usize| text[at..].first_chunk().map_or(0, |word| u32::from_ne_bytes(*word));
    let step = len / 8 * 4;
    (word(0) | word(step.min(len - 4)) | word((len - 4).saturating_sub(step)) | word(len - 4)) & 0x8080_8080 == 0
}

fn is_ascii_by_blocks(text: &[u8]) -> bool {
    let Some(last) = text.last_chunk() else { return text.is_ascii() };
    let all =
        text.as_chunks().0.iter().fold(u128::from_ne_bytes(*last), |all, block| all | u128::from_ne_bytes(*block));
    all & u128::from_ne_bytes([0x80; 16]) == 0
}

/// Nothing combines with an ASCII character that follows it, so each run of others is normalized alone.
fn normalize_unicode(text: &str) -> Result<Cow<'_, str>> {
    let (mut normalized, mut copied, mut end) = (String::new(), 0, 0);
    let find = |from: usize, ascii: bool| {
        text.as_bytes()[from..].iter().position(|byte| byte.is_ascii() == ascii).map(|at| from + at)
    };
    while let Some(first_other) = find(end, false) {
        // The character before the run may take its marks.
        let start = first_other.saturating_sub(1);
        end = find(first_other, true).unwrap_or(text.len());
        let run = &text[start..end];
        if run.contains('\u{feff}') {
            return Err(Code::CORRUPT.error("text must not contain a byte order mark (U+FEFF)"));
        }
        if !is_nfc(run) {
            normalized.push_str(&text[copied..start]);
            normalized.extend(run.nfc());
            copied = end;
        }
    }
    Ok(if copied == 0 { text.into() } else { (normalized + &text[copied..]).into() })
}

/// Stored text, if it keeps the rules.
#[inline]
pub(super) fn check<'a>(stored: &'a [u8], limits: &Limits, departures: &mut Departures) -> Result<&'a str> {
    let text = checked_utf8(stored).map_err(|error| Code::CORRUPT.mark(error))?;
    limits.check(Limit::StringBytes, text.len())?;
    if !is_ascii(stored) {
        departures.tolerate(normalize_unicode(text).and_then(|normalized| match normalized {
            Cow::Borrowed(_) => Ok(()),
            Cow::Owned(_) => Err(not_canonical("the text is not in Unicode normalization form C")),
        }))?;
    }
    Ok(text)
}
