//! JSON strings: the bytes that need an escape, and the escapes themselves.

use std::borrow::Cow;

use wide::u8x16;

/// The two-character escapes that RFC 8785 writes, as (letter, byte).
const SHORT_ESCAPES: [(u8, u8); 7] =
    [(b'"', b'"'), (b'\\', b'\\'), (b'n', b'\n'), (b'r', b'\r'), (b't', b'\t'), (b'b', 8), (b'f', 12)];

#[inline(always)]
fn is_special(byte: u8) -> bool {
    byte < 0x20 || byte == b'"' || byte == b'\\'
}

/// One bit for each byte that is a quote, a backslash or a control character.
#[inline(always)]
fn specials(block: &[u8; 16]) -> u32 {
    let block = u8x16::from_array(*block);
    let controls = block.min(u8x16::splat(0x1f)).simd_eq(block);
    (controls | block.simd_eq(u8x16::splat(b'"')) | block.simd_eq(u8x16::splat(b'\\'))).to_bitmask()
}

/// The offset of the first special byte from `at` on, or the length if there is none.
#[inline(always)]
pub(super) fn next_special(bytes: &[u8], mut at: usize) -> usize {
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

/// Whether any byte of `word` is special. Plain arithmetic, so that it folds away for a constant key.
#[inline(always)]
fn has_special(word: u64) -> bool {
    const ONES: u64 = u64::MAX / 255;
    let below = |word: u64, bound: u64| word.wrapping_sub(ONES * bound) & !word;
    (below(word, 0x20) | below(word ^ (ONES * 0x22), 1) | below(word ^ (ONES * 0x5c), 1)) & (ONES * 0x80) != 0
}

#[inline(always)]
fn needs_escapes(text: &[u8]) -> bool {
    if let Some(last) = text.last_chunk() {
        let (words, _) = text.as_chunks();
        let has = |word: &[u8; 8]| has_special(u64::from_ne_bytes(*word));
        return words.iter().fold(has(last), |found, word| found | has(word));
    }
    if let (Some(first), Some(last)) = (text.first_chunk(), text.last_chunk()) {
        return has_special(u64::from(u32::from_ne_bytes(*first)) << 32 | u64::from(u32::from_ne_bytes(*last)));
    }
    text.iter().copied().any(is_special)
}

/// Appends `text` in quotes, escaped as RFC 8785 does.
#[inline(always)]
pub(crate) fn write_text(out: &mut Vec<u8>, text: &str) {
    out.push(b'"');
    if needs_escapes(text.as_bytes()) {
        write_escaped(out, text.as_bytes());
    } else {
        out.extend_from_slice(text.as_bytes());
    }
    out.push(b'"');
}

#[inline(never)]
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
