//! Recognizes the names of extensions, and keys or words that are near misses of known ones.

use smallvec::SmallVec;

use crate::value::fold::fold;

/// Longer than any known key or word, even with separators added.
const LONGEST_NEAR_MISS: usize = 32;
/// Shorter names are one edit away from too many other words.
const SHORTEST_FOR_TYPOS: usize = 5;

/// Whether `name` looks like `com.example.vessel`: two or more parts between dots, starting with a letter.
pub(crate) fn is_reverse_domain(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.contains('.')
        && name.split('.').all(|part| !part.is_empty())
        && !name.contains(|character: char| character.is_whitespace() || character.is_control())
}

/// The known key that `key` is or resembles. One with a dot is somebody's extension.
pub(crate) fn meant_key(key: &str, known: &[&[&'static str]]) -> Option<&'static str> {
    if key.contains('.') { None } else { resembled(key, known.iter().copied().flatten().copied()) }
}

/// The known name that `name` differs from only in case and separators, or else by one typing mistake.
pub(crate) fn resembled<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    // Full-width and invisible characters take up to four bytes each.
    let folded = (name.len() <= 4 * LONGEST_NEAR_MISS && !name.is_ascii()).then(|| fold(name));
    let name = folded.as_deref().unwrap_or(name);
    if name.len() > LONGEST_NEAR_MISS {
        return None;
    }
    let first = name.as_bytes().iter().find(|byte| is_letter(byte)).map(u8::to_ascii_lowercase);
    let last = name.as_bytes().iter().rfind(|byte| is_letter(byte)).map(u8::to_ascii_lowercase);
    let (mut written, mut with_typo) = (None, None);
    // One mistake leaves the first or the last letter as it was.
    let shares_an_end = |candidate: &&str| {
        let candidate = candidate.trim_start_matches('_').as_bytes();
        candidate.first() == first.as_ref() || candidate.last() == last.as_ref()
    };
    for candidate in known.filter(shares_an_end) {
        let (written, meant) = (written.get_or_insert_with(|| letters(name)), letters(candidate));
        if *written == meant {
            return Some(candidate);
        }
        if meant.len() >= SHORTEST_FOR_TYPOS && is_one_edit_apart(written, &meant) {
            with_typo.get_or_insert(candidate);
        }
    }
    with_typo
}

fn is_letter(byte: &u8) -> bool {
    !matches!(byte, b'_' | b'-' | b' ')
}

/// `name` without its letter case and separators.
pub(super) fn letters(name: &str) -> SmallVec<[u8; LONGEST_NEAR_MISS]> {
    name.bytes().filter(is_letter).map(|byte| byte.to_ascii_lowercase()).collect()
}

/// One letter added, dropped or replaced, or two neighbours swapped.
fn is_one_edit_apart(mut left: &[u8], mut right: &[u8]) -> bool {
    while let ([a, left_rest @ ..], [b, right_rest @ ..]) = (left, right)
        && a == b
    {
        (left, right) = (left_rest, right_rest);
    }
    while let ([left_rest @ .., a], [right_rest @ .., b]) = (left, right)
        && a == b
    {
        (left, right) = (left_rest, right_rest);
    }
    match (left, right) {
        ([a, b], [c, d]) => (a, b) == (d, c),
        _ => left.len() <= 1 && right.len() <= 1,
    }
}
