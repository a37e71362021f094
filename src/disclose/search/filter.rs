//! Rules out most texts in one pass over their bytes, before they are split into words.
//!
//! A [`Filter`] is a Bloom filter of the last eight letters of each spelling. A text can hold a spelling only if one of
//! its words ends with such letters, which may reach back into the words before.

use smallvec::{SmallVec, smallvec};

use super::readings::starts_escape;

/// A value of more bytes is known by its start, which bounds the work for each word of a text.
pub(super) const LONGEST: usize = 127;
/// How many letters of each spelling are noted.
const ENDING: usize = 8;
const SPELLINGS_PER_BLOCK: usize = 3;

/// The lengths of some spellings, and how they end. It may let through a text that has none of them.
pub(super) struct Filter {
    /// One bit for each length, up to [`LONGEST`].
    lengths: u128,
    /// For each last letter, the lengths of the spellings: bit n for n + 1 letters, and the last bit for all longer ones.
    lengths_by_last_letter: [u8; 128],
    /// Each ending sets two bits in one block. Their number is a power of two.
    blocks: SmallVec<[u64; 4]>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    Digit,
    Small,
    Capital,
    Separator,
    /// Only decoding or folding tells what it stands for.
    Unknown,
}

impl Class {
    fn of(byte: u8) -> Self {
        const CLASSES: [Class; 256] = {
            let (mut classes, mut byte) = ([Class::Unknown; 256], 0);
            while byte < 128 {
                classes[byte as usize] = match byte {
                    b'0'..=b'9' => Class::Digit,
                    b'a'..=b'z' => Class::Small,
                    b'A'..=b'Z' => Class::Capital,
                    _ if starts_escape(byte) => Class::Unknown,
                    _ => Class::Separator,
                };
                byte += 1;
            }
            classes
        };
        CLASSES[usize::from(byte)]
    }
}

impl Default for Filter {
    fn default() -> Self {
        Self { lengths: 0, lengths_by_last_letter: [0; 128], blocks: SmallVec::from_buf([0; 4]) }
    }
}

impl Filter {
    pub(super) fn with_capacity(spellings: usize) -> Self {
        Self { blocks: smallvec![0; spellings.div_ceil(SPELLINGS_PER_BLOCK).next_power_of_two()], ..Self::default() }
    }

    /// With more spellings it lets through too many texts.
    pub(super) fn capacity(&self) -> usize {
        self.blocks.len() * SPELLINGS_PER_BLOCK
    }

    /// `letters` is not empty.
    pub(super) fn add(&mut self, letters: &[u8]) {
        self.lengths |= 1 << letters.len();
        let ending = letters.iter().fold(0, |ending, &byte| ending << 8 | u64::from(byte));
        self.lengths_by_last_letter[ending as usize % 128] |= 1 << (letters.len().min(ENDING) - 1);
        let (block, bits) = self.locate(ending);
        self.blocks[block] |= bits;
    }

    pub(super) fn has_length(&self, length: usize) -> bool {
        self.lengths >> length & 1 == 1
    }

    pub(super) fn longest(&self) -> usize {
        self.lengths.checked_ilog2().unwrap_or(0) as usize
    }

    /// Whether `text` may hold a spelling of one of the `filters`.
    pub(super) fn lets_through<const N: usize>(filters: [&Self; N], text: &str) -> bool {
        if filters.iter().all(|filter| filter.lengths == 0) {
            return false;
        }
        if text.len() >= LONGEST && filters.iter().any(|filter| filter.has_length(LONGEST)) {
            return true;
        }
        // The last eight letters, and bit n for whether a word starts n + 1 letters back.
        let (mut ending, mut starts) = (0, 0);
        let mut rest = text.as_bytes();
        while let [first, ..] = *rest {
            let mut class = Class::of(first);
            match class {
                Class::Unknown => return true,
                Class::Separator => {
                    rest = &rest[1..];
                    continue;
                }
                Class::Digit | Class::Small | Class::Capital => {}
            }
            let mut is_start = true;
            while let [byte, after @ ..] = rest
                && (Class::of(*byte) == class || (class, Class::of(*byte)) == (Class::Capital, Class::Small))
            {
                // The bit 0x20 is what makes a letter small, and digits have it too.
                (ending, starts) = (ending << 8 | u64::from(byte | 0x20), starts << 1 | u8::from(is_start));
                // A number also starts after its leading zeros.
                is_start &= *byte == b'0';
                (class, rest) = (Class::of(*byte), after);
            }
            if filters.iter().any(|filter| filter.has_ending(ending, starts)) {
                return true;
            }
        }
        false
    }

    #[inline]
    fn has_ending(&self, ending: u64, starts: u8) -> bool {
        // A long spelling may start anywhere before its ending.
        let starts = starts | u8::from(ending >> (8 * (ENDING - 1)) != 0) << (ENDING - 1);
        let mut lengths = starts & self.lengths_by_last_letter[ending as usize % 128];
        while lengths != 0 {
            let (block, bits) = self.locate(ending & u64::MAX >> (56 - 8 * lengths.trailing_zeros()));
            if self.blocks[block] & bits == bits {
                return true;
            }
            lengths &= lengths - 1;
        }
        false
    }

    fn locate(&self, ending: u64) -> (usize, u64) {
        let product = u128::from(ending) * 0x9e37_79b9_7f4a_7c15;
        let hash = product as u64 ^ (product >> 64) as u64;
        ((hash >> 12) as usize & (self.blocks.len() - 1), 1 << (hash & 63) | 1 << (hash >> 6 & 63))
    }
}

#[cfg(test)]
mod tests {
    use super::super::words::Words;
    use super::*;

    #[test]
    fn every_span_of_words_is_let_through_and_most_other_texts_are_not() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut text =
            || (0..rng.usize(1..30)).map(|_| char::from(b"abzAB019 -_"[rng.usize(..11)])).collect::<String>();
        let (mut spans, mut false_alarms) = (0, 0);
        for _ in 0..300 {
            let (text, other) = (text(), text().replace(['a', 'A'], "x").replace(['b', 'B', 'z'], "y"));
            let words = Words::of(&text);
            for span in words.all().flat_map(|start| (start + 1..=words.len()).map(move |end| start..end)) {
                let mut filter = Filter::default();
                filter.add(words.letters(span.clone()));
                assert!(Filter::lets_through([&filter], &text), "{span:?} of {text:?}");
                spans += 1;
                false_alarms += usize::from(Filter::lets_through([&filter], &other));
            }
        }
        assert!(false_alarms * 10 < spans, "{false_alarms} of {spans}");
    }
}
