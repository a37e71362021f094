//! Splits a text into words, so that it can be compared whatever its spaces and punctuation.
//!
//! A word is a stretch of letters or of digits, [folded](fold). A capital after a small letter starts a new one.
//! A *span* is a range of neighbouring words. It spells a value if their letters, joined, are that value's.

use std::ops::Range;

use smallvec::SmallVec;
use unicode_normalization::char::is_combining_mark;

use crate::value::fold::fold;

/// What stands before a word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Gap {
    /// Nothing, as in `DUNS123` and `annualValue`.
    Joined,
    /// Nothing, in a script that sets no spaces.
    Unspaced,
    /// One punctuation mark. Those outside ASCII count as a hyphen.
    Mark(u8),
    /// A comma or semicolon, and then a space.
    List,
    /// Anything else, and the two ends of the text.
    Space,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Script {
    Digits,
    Letters,
    /// Thai, Lao and the East Asian scripts set no space between words, so each letter is taken as one.
    Unspaced,
}

impl Script {
    fn of(character: char) -> Option<Self> {
        match character {
            '0'..='9' => Some(Self::Digits),
            _ if !character.is_alphanumeric() => None,
            '\u{e00}'..='\u{eff}' | '\u{2e80}'..='\u{d7af}' | '\u{20000}'..='\u{3ffff}' => Some(Self::Unspaced),
            _ => Some(Self::Letters),
        }
    }
}

#[derive(Clone, Copy)]
struct Word {
    /// Its offset in [`Words::letters`].
    start: usize,
    gap: Gap,
    script: Script,
    is_capitalised: bool,
}

/// Where a span is divided, as one bit for each of its first bytes.
#[derive(Clone, Copy, Default)]
pub(super) struct Divisions {
    all: u32,
    /// Those that change the meaning of something short: `Li Na` is not `Lina`, and `1-23` is not `12-3`.
    meaningful: u32,
}

impl Divisions {
    pub(super) fn agree_with(self, other: Self) -> bool {
        self.meaningful & !other.all == 0 && other.meaningful & !self.all == 0
    }

    /// Divisions that agree with all that either does.
    pub(super) fn or(self, other: Self) -> Self {
        Self { all: self.all | other.all, meaningful: self.meaningful & other.meaningful }
    }
}

#[derive(Default)]
pub(super) struct Words {
    /// The letters and digits of all words, in UTF-8.
    letters: SmallVec<[u8; 64]>,
    words: SmallVec<[Word; 12]>,
    /// What has stood since the last letter.
    open_gap: Option<Gap>,
}

impl Words {
    pub(super) fn of(text: &str) -> Self {
        let mut words = Self::default();
        if text.is_ascii() {
            words.push_ascii(text);
            return words;
        }
        // Folding loses the capitals, so the text is cut at them first. A zero-width space may part words too.
        let (mut start, mut follows_capital) = (0, false);
        for (at, character) in text.char_indices() {
            if (character.is_uppercase() && !follows_capital) || character == '\u{200b}' {
                words.push_piece(&text[start..at]);
                start = at;
            }
            if character.is_alphanumeric() || character.is_whitespace() || character.is_ascii() {
                follows_capital = character.is_uppercase();
            }
        }
        words.push_piece(&text[start..]);
        words
    }

    fn push_ascii(&mut self, text: &str) {
        let continues_word = |before: &u8, byte: &u8| match byte {
            b'0'..=b'9' => before.is_ascii_digit(),
            b'a'..=b'z' => before.is_ascii_alphabetic(),
            b'A'..=b'Z' => before.is_ascii_uppercase(),
            _ => false,
        };
        for word in text.as_bytes().chunk_by(continues_word) {
            self.push(word[0].to_ascii_lowercase().into(), word[0].is_ascii_uppercase());
            if word.len() > 1 {
                self.letters.extend(word[1..].iter().map(u8::to_ascii_lowercase));
            }
        }
    }

    fn push_piece(&mut self, piece: &str) {
        if piece.is_ascii() {
            return self.push_ascii(piece);
        }
        if piece.starts_with('\u{200b}') {
            self.open_gap.get_or_insert(Gap::Joined);
        }
        for (at, character) in fold(piece).char_indices() {
            self.push(character, at == 0 && piece.starts_with(char::is_uppercase));
        }
    }

    #[inline]
    fn push(&mut self, character: char, is_capitalised: bool) {
        let last = self.words.last().map(|word| word.script);
        if character.is_ascii() || !is_combining_mark(character) {
            let Some(script) = Script::of(character) else { return self.widen_gap(character) };
            let gap = match self.open_gap.take() {
                _ if last.is_none() => Some(Gap::Space),
                None if script == Script::Unspaced || last == Some(Script::Unspaced) => Some(Gap::Unspaced),
                None if is_capitalised || last != Some(script) => Some(Gap::Joined),
                gap => gap,
            };
            if let Some(gap) = gap {
                self.words.push(Word { start: self.letters.len(), gap, script, is_capitalised });
            }
        }
        match u8::try_from(character) {
            Ok(byte @ 0..128) => self.letters.push(byte),
            _ => self.letters.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }

    fn widen_gap(&mut self, character: char) {
        self.open_gap = Some(match self.open_gap {
            None | Some(Gap::Joined) if !character.is_whitespace() => {
                Gap::Mark(if character.is_ascii() { character as u8 } else { b'-' })
            }
            Some(Gap::Mark(b',' | b';') | Gap::List) => Gap::List,
            _ => Gap::Space,
        });
    }

    pub(super) fn len(&self) -> usize {
        self.words.len()
    }

    /// The span of all words.
    pub(super) fn all(&self) -> Range<usize> {
        0..self.len()
    }

    #[inline]
    pub(super) fn letters(&self, span: Range<usize>) -> &[u8] {
        let offset = |at: usize| self.words.get(at).map_or(self.letters.len(), |word| word.start);
        &self.letters[offset(span.start)..offset(span.end)]
    }

    pub(super) fn word(&self, at: usize) -> &[u8] {
        self.letters(at..at + 1)
    }

    /// The number of letters and digits in a span.
    pub(super) fn count(&self, span: Range<usize>) -> usize {
        self.letters(span).iter().filter(|&&byte| byte & 0xc0 != 0x80).count()
    }

    pub(super) fn gap_before(&self, at: usize) -> Gap {
        self.words.get(at).map_or(Gap::Space, |word| word.gap)
    }

    pub(super) fn is_capitalised(&self, at: usize) -> bool {
        self.words.get(at).is_some_and(|word| word.is_capitalised)
    }

    pub(super) fn is_digits(&self, at: usize) -> bool {
        self.words.get(at).is_some_and(|word| word.script == Script::Digits)
    }

    /// Whether the text is unlikely to be part of a longer one by chance, as a year or `EUR` would be.
    pub(super) fn are_distinctive(&self) -> bool {
        let has = |script| self.words.iter().any(|word| word.script == script);
        let needed = match () {
            () if has(Script::Unspaced) => 2,
            () if has(Script::Letters) => 4,
            () => 6,
        };
        self.count(self.all()) >= needed
    }

    pub(super) fn divisions(&self, span: Range<usize>) -> Divisions {
        let mut divisions = Divisions::default();
        for at in span.start + 1..span.end {
            let offset = self.words[at].start - self.words[span.start].start;
            let bit = if offset < 32 { 1 << offset } else { break };
            divisions.all |= bit;
            if matches!(self.gap_before(at), Gap::Space | Gap::List) || (self.is_digits(at - 1) && self.is_digits(at)) {
                divisions.meaningful |= bit;
            }
        }
        divisions
    }

    /// The date or decimal fraction that the digits of a word are part of.
    pub(super) fn numeral_around(&self, at: usize) -> Option<Numeral> {
        let link = |at: usize| match self.gap_before(at) {
            Gap::Mark(mark) if self.is_digits(at - 1) && self.is_digits(at) => Some(mark),
            _ => None,
        };
        let mark = link(at).or(link(at + 1))?;
        let start = at - (0..=at).rev().take(3).take_while(|&at| link(at) == Some(mark)).count();
        let end = at + 1 + (at + 1..).take(3).take_while(|&at| link(at) == Some(mark)).count();
        let is_date = |[year, month, day]: [usize; 3]| {
            matches!(self.word(year), [b'1', b'9', _, _] | [b'2', b'0', _, _])
                && matches!(self.word(month), [b'0', _] | [b'1', b'0'..=b'2'])
                && matches!(self.word(day), [b'0'..=b'3', _])
        };
        match (end - start, mark) {
            (3, _) if is_date([start, start + 1, end - 1]) || is_date([end - 1, start + 1, start]) => {
                Some(Numeral::Date(start..end))
            }
            (2, b'.') => Some(Numeral::Decimal(start..end)),
            (2, b',') if self.word(end - 1).len() < 3 => Some(Numeral::Decimal(start..end)),
            _ => None,
        }
    }
}

/// Groups of digits that have a meaning of their own, with their span.
pub(super) enum Numeral {
    Date(Range<usize>),
    Decimal(Range<usize>),
}
