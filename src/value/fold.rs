//! Decides which texts are the same to a reader: those for which [`fold`] gives the same result.

use std::borrow::Cow;

use caseless::Caseless;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// `text` without its letter case, accents, invisible characters and variant forms such as `Ａ` or `ﬁ`.
///
/// Spaces and punctuation stay. So do the marks that make another letter, such as the vowel signs of Thai and Hindi.
pub(crate) fn fold(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        let has_capital = text.bytes().any(|byte| byte.is_ascii_uppercase());
        return if has_capital { text.to_ascii_lowercase().into() } else { text.into() };
    }
    // Decomposed, `™` would join the word before it as two letters.
    let visible = text.chars().filter(|&it| !is_invisible(it)).map(|it| if matches!(it, '™' | '℠') { '®' } else { it });
    let mut folded = String::with_capacity(text.len());
    for letter in visible.nfkd().filter(|&it| !is_accent(it)).default_case_fold().nfc() {
        match plain_letters(letter) {
            Some(plain) => folded.push_str(plain),
            None => folded.push(ascii_digit(letter).unwrap_or(letter)),
        }
    }
    folded.into()
}

/// Unicode's `Default_Ignorable_Code_Point`, and the Arabic stroke that only stretches a word.
fn is_invisible(character: char) -> bool {
    matches!(u32::from(character),
        0xad | 0x34f | 0x61c | 0x640 | 0x115f..=0x1160 | 0x17b4..=0x17b5 | 0x180b..=0x180f | 0x200b..=0x200f
        | 0x202a..=0x202e | 0x2060..=0x206f | 0x3164 | 0xfe00..=0xfe0f | 0xfeff | 0xffa0 | 0xfff0..=0xfff8
        | 0x1bca0..=0x1bca3 | 0x1d173..=0x1d17a | 0xe0000..=0xe0fff)
}

/// The marks that writers leave out at will: diacritics, and the vowel points of Hebrew and Arabic.
fn is_accent(character: char) -> bool {
    matches!(u32::from(character), 0x300..=0x6ff | 0x1ab0..=0x1aff | 0x1dc0..=0x1dff | 0x20d0..=0x20ff | 0xfe20..=0xfe2f)
        && is_combining_mark(character)
}

/// How people type the letters that Unicode does not decompose.
fn plain_letters(letter: char) -> Option<&'static str> {
    Some(match letter {
        'æ' => "ae",
        'ð' | 'đ' | 'ɖ' | 'ɗ' => "d",
        'ɛ' => "e",
        'ħ' => "h",
        'ı' => "i",
        'ł' => "l",
        'ø' | 'ɔ' => "o",
        'œ' => "oe",
        'ŧ' => "t",
        'þ' => "th",
        'ʻ' | 'ʼ' => "'",
        _ => return None,
    })
}

/// The digits of the Arabic, Indian and South-East Asian scripts.
fn ascii_digit(digit: char) -> Option<char> {
    let code = u32::from(digit);
    let value = match code {
        0x660..=0x669 | 0x6f0..=0x6f9 | 0xe50..=0xe59 | 0xed0..=0xed9 | 0x1040..=0x1049 | 0x17e0..=0x17e9 => code % 16,
        // Each Indian script has a block of 128, with its zero at 0x66.
        0x900..=0xdff => (code % 128).checked_sub(0x66)?,
        _ => return None,
    };
    char::from_digit(value, 10)
}

#[cfg(test)]
mod tests {
    use super::fold;

    #[test]
    fn spellings_that_read_alike_fold_alike() {
        for (text, folded) in [
            ("Cacao B.V.", "cacao b.v."),
            ("Großmann GROẞ", "grossmann gross"),
            ("Yıldız İZMİR", "yildiz izmir"),
            ("Οδυσσέας", "οδυσσεασ"),
            ("Cre\u{300}me Brûlée", "creme brulee"),
            ("ＡＢ１２ ﬁn\u{a0}𝐁", "ab12 fin b"),
            ("Ka\u{ad}ka\u{200b}o\u{feff}", "kakao"),
            ("Łódź Ørsted Đà", "lodz orsted da"),
            ("٤٢ ४२ ๔๒", "42 42 42"),
            ("ｶﾞｽ", "ガス"),
        ] {
            assert_eq!(fold(text), folded);
        }
    }

    #[test]
    fn marks_that_make_another_word_stay() {
        for text in ["ガス", "कुल", "ข้าว", "한국"] {
            assert_eq!(fold(text), text);
        }
    }
}
