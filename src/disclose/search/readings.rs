//! Gives the ways in which one text can be read: as it stands, with its escapes decoded, with `ü` as `ue`, and with
//! the Cyrillic and Greek letters that look Latin as Latin ones.

use percent_encoding::percent_decode_str;
use unicode_normalization::UnicodeNormalization;

/// Calls `visit` with each reading of `text`.
pub(super) fn for_each_reading(text: &str, mut visit: impl FnMut(&str)) {
    let mut visit_spellings = |text: &str| {
        visit(text);
        with_umlauts_spelled_out(text).inspect(|it| visit(it));
        with_look_alikes_as_latin(text).inspect(|it| visit(it));
    };
    visit_spellings(text);
    // What has passed through two systems may be escaped twice.
    std::iter::successors(unescaped(text), |text| unescaped(text)).take(2).for_each(|text| visit_spellings(&text));
}

fn with_umlauts_spelled_out(text: &str) -> Option<String> {
    const SPELLINGS: [(char, &str); 5] = [('ä', "ae"), ('ö', "oe"), ('ü', "ue"), ('ø', "oe"), ('å', "aa")];
    if text.is_ascii()
        || !text.chars().filter(|it| !it.is_ascii()).nfkd().any(|it| matches!(it, '\u{308}' | '\u{30a}' | 'ø' | 'Ø'))
    {
        return None;
    }
    let mut spelled = String::with_capacity(text.len());
    for letter in text.nfkc() {
        match SPELLINGS.iter().find(|(umlaut, _)| letter.to_lowercase().eq([*umlaut])) {
            Some((_, spelling)) if letter.is_uppercase() => spelled.push_str(&spelling.to_uppercase()),
            Some((_, spelling)) => spelled.push_str(spelling),
            None => spelled.push(letter),
        }
    }
    Some(spelled)
}

/// People who switch keyboards mix the scripts, and the text looks the same.
fn with_look_alikes_as_latin(text: &str) -> Option<String> {
    const OTHER: &str = "АВЕІЈКМНОРЅСТХУаеіјорѕсхуΑΒΕΖΗΙΚΜΝΟΡΤΥΧο";
    const LATIN: &str = "ABEIJKMHOPSCTXYaeijopscxyABEZHIKMNOPTYXo";
    let is_greek_or_cyrillic = |letter: char| ('\u{370}'..'\u{500}').contains(&letter);
    if text.is_ascii() || !text.contains(is_greek_or_cyrillic) || !text.contains(|it: char| it.is_ascii_alphanumeric())
    {
        return None;
    }
    let as_latin =
        |letter| OTHER.chars().zip(LATIN.chars()).find(|pair| pair.0 == letter).map_or(letter, |pair| pair.1);
    Some(text.chars().map(as_latin).collect())
}

pub(super) const fn starts_escape(byte: u8) -> bool {
    matches!(byte, b'%' | b'&' | b'\\')
}

/// `text` without the escapes of URLs, HTML and JSON, if it has any.
fn unescaped(text: &str) -> Option<String> {
    text.bytes().find(|&byte| starts_escape(byte))?;
    let bytes: Vec<u8> = percent_decode_str(text).collect();
    // Older systems escape Latin-1.
    let decoded = String::from_utf8(bytes).unwrap_or_else(|it| it.into_bytes().into_iter().map(char::from).collect());
    let (mut plain, mut rest) = (String::with_capacity(decoded.len()), decoded.as_str());
    while let Some(at) = rest.find(['&', '\\']) {
        plain.push_str(&rest[..at]);
        rest = &rest[at..];
        rest = push_escaped(rest, &mut plain).unwrap_or_else(|| {
            plain.push_str(&rest[..1]);
            &rest[1..]
        });
    }
    plain.push_str(rest);
    (plain != text).then_some(plain)
}

/// Decodes the escape that `text` starts with, and returns what follows it.
fn push_escaped<'a>(text: &'a str, plain: &mut String) -> Option<&'a str> {
    const LONGEST_ENTITY: usize = 10;
    let numbered = |digits: &str, radix| char::from_u32(u32::from_str_radix(digits, radix).ok()?);
    if let Some(escape) = text.strip_prefix('\\') {
        let (character, length) = match escape.bytes().next()? {
            b'u' => (numbered(escape.get(1..5)?, 16)?, 5),
            b'n' | b'r' | b't' => (' ', 1),
            _ => return None,
        };
        plain.push(character);
        return Some(&escape[length..]);
    }
    let end = text.bytes().take(LONGEST_ENTITY).position(|byte| byte == b';')?;
    let name = &text[1..end];
    match (name.strip_prefix('#'), name.to_ascii_lowercase().as_str()) {
        (Some(digits), _) => plain.push(match digits.strip_prefix(['x', 'X']) {
            Some(digits) => numbered(digits, 16)?,
            None => numbered(digits, 10)?,
        }),
        (_, "amp") => plain.push('&'),
        (_, "szlig") => plain.push('ß'),
        (_, "shy" | "zwj" | "zwnj") => {}
        (_, "aelig" | "oelig") => plain.push_str(&name[..2]),
        // The name of an accented letter starts with the plain one.
        (_, lowercase) if !lowercase.is_empty() && lowercase.bytes().all(|byte| byte.is_ascii_alphabetic()) => {
            match &lowercase[1..] {
                "uml" => plain.extend(name.chars().take(1).chain(['\u{308}'])),
                "acute" | "caron" | "cedil" | "circ" | "grave" | "ring" | "slash" | "tilde" => {
                    plain.push_str(&name[..1]);
                }
                _ => plain.push(' '),
            }
        }
        _ => return None,
    }
    Some(&text[end + 1..])
}
