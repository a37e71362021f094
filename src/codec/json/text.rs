//! Finds the bytes of a JSON string that need an escape, and writes strings with those escapes.

use std::borrow::Cow;

use wide::u8x16;

use crate::codec::short::append_short;

/// The two-character escapes that RFC 8785 writes, as (letter, byte).
const SHORT_ESCAPES: [(u8, u8); 7] =
    [(b'"', b'"'), (b'\\', b'\\'), (b'n', b'\n'), (b'r', b'\r'), (b't', b'\t'), (b'b', 8), (b'f', 12)];

#[inline]
fn is_special(byte: u8) -> bool {
    byte < 0x20 || byte == b'"' || byte == b'\\'
}

/// One bit for each byte that is a quote, a backslash or a control character.
#[inline]
fn specials(block: &[u8; 16]) -> u32 {
    let block = u8x16::from_array(*block);
    let controls = block.min(u8x16::splat(0x1f)).simd_eq(block);
    (controls | block.simd_eq(u8x16::splat(b'"')) | block.simd_eq(u8x16::splat(b'\\'))).to_bitmask()
}

/// [`specials`] for a longer block.
#[inline]
pub(super) fn specials_in(block: &[u8; 64]) -> u64 {
    block.as_chunks().0.iter().rev().fold(0, |found, part| found << 16 | u64::from(specials(part)))
}

/// The number of bytes before the first special one, up to 32.
#[inline]
pub(crate) fn plain_length(bytes: &[u8]) -> usize {
    let [first, second, ..] = bytes.as_chunks().0 else { return 0 };
    match specials(first) {
        0 => 16 + (specials(second) as u16).trailing_zeros() as usize,
        found => (found as u16).trailing_zeros() as usize,
    }
}

/// The offset of the first special byte from `at` on, or the length if there is none.
#[inline]
pub(crate) fn next_special(bytes: &[u8], mut at: usize) -> usize {
    while let Some(block) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        let found = specials(block);
        if found != 0 {
            return at + found.trailing_zeros() as usize;
        }
        at += 16;
    }
    next_special_near_end(bytes, at)
}

#[cold]
fn next_special_near_end(bytes: &[u8], at: usize) -> usize {
    (at..bytes.len()).find(|&at| is_special(bytes[at])).unwrap_or(bytes.len())
}

/// Whether neither of two words, of the same length up to 16, has a special byte.
#[inline(always)]
fn are_plain(first: &[u8], last: &[u8]) -> bool {
    if let (Some(first), Some(last)) = (first.first_chunk(), last.first_chunk()) {
        return specials(first) | specials(last) == 0;
    }
    let mut block = [b' '; 16];
    block[..first.len()].copy_from_slice(first);
    block[first.len()..][..last.len()].copy_from_slice(last);
    specials(&block) == 0
}

/// Appends `text` in quotes, escaped as RFC 8785 does.
#[inline(never)]
pub(crate) fn write_text(out: &mut Vec<u8>, text: &str) {
    write_between(out, b"\"", text, b"\"");
}

/// Appends `text` with escapes, between affixes that include its quotes.
#[inline(always)]
pub(crate) fn write_between(out: &mut Vec<u8>, before: &[u8], text: &str, after: &[u8]) {
    if !append_short(out, [before, text.as_bytes(), after], are_plain) {
        write_any_text(out, before, text.as_bytes(), after);
    }
}

#[inline(never)]
fn write_any_text(out: &mut Vec<u8>, before: &[u8], text: &[u8], after: &[u8]) {
    out.extend(before.iter().copied());
    let is_plain = |last| text.as_chunks().0.iter().fold(specials(last), |found, block| found | specials(block)) == 0;
    if text.last_chunk().is_some_and(is_plain) {
        out.extend_from_slice(text)
    } else {
        write_escaped(out, text)
    }
    out.extend(after.iter().copied());
}

fn write_escaped(out: &mut Vec<u8>, text: &[u8]) {
    let mut at = 0;
    loop {
        let special = next_special(text, at);
        out.extend_from_slice(&text[at..special]);
        let Some(&byte) = text.get(special) else { return };
        match SHORT_ESCAPES.iter().find(|&&(_, escaped)| escaped == byte) {
            Some(&(letter, _)) => out.extend([b'\\', letter]),
            None => {
                out.extend([b'\\', b'u', b'0', b'0', b'0' + (byte >> 4), b"0123456789abcdef"[usize::from(byte & 15)]])
            }
        }
        at = special + 1;
    }
}

/// The number of bytes that [`write_text`] puts between the quotes.
pub(crate) fn escaped_len(text: &str) -> usize {
    let growth = |byte| if SHORT_ESCAPES.iter().any(|&(_, escaped)| escaped == byte) { 1 } else { 5 };
    text.len() + text.bytes().filter(|&byte| is_special(byte)).map(growth).sum::<usize>()
}

/// The byte that a backslash and `letter` stand for.
pub(super) fn short_escape(letter: u8) -> Option<u8> {
    let escape = SHORT_ESCAPES.iter().find(|&&(known, _)| known == letter);
    escape.map(|&(_, byte)| byte).or((letter == b'/').then_some(letter))
}

/// Undoes [`write_text`], given what it wrote after the opening quote, and anything after that.
pub(crate) fn written_text(mut written: &[u8]) -> Cow<'_, [u8]> {
    let mut text = Vec::new();
    loop {
        let (plain, rest) = written.split_at(next_special(written, 0));
        let (byte, rest) = match rest {
            [b'\\', b'u', _, _, high, low, rest @ ..] => ((high - b'0') << 4 | ((low & 15) + 9 * (low >> 6)), rest),
            [b'\\', letter, rest @ ..] => (short_escape(*letter).unwrap_or(*letter), rest),
            _ if text.is_empty() => return Cow::Borrowed(plain),
            _ => return Cow::Owned([&text, plain].concat()),
        };
        text.extend_from_slice(plain);
        text.push(byte);
        written = rest;
    }
}
