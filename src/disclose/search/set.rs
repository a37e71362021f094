//! [`Secrets`] holds the removed values by their letters and digits alone. A search looks up each span of [`Words`] in
//! a text, and answers with a [`Likeness`]. It takes time in step with the text, however many values there are.

use std::cmp::Ordering;
use std::ops::Range;

use foldhash::HashMap;
use smallvec::SmallVec;

use super::filter::{Filter, LONGEST};
use super::readings::{for_each_reading, starts_escape};
use super::words::{Divisions, Gap, Numeral, Words};
use crate::value::Number;

/// How sure it is that a text repeats a removed value. Each degree has the consequences of those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::disclose) enum Likeness {
    #[default]
    None,
    /// It shares a word with a removed name. The name of a source file goes.
    Remote,
    /// It may well be chance, as with a town. The sender is warned.
    Possible,
    /// It may be chance, as with a surname. An id is replaced, and a conflict goes.
    Probable,
    /// Whatever can be spared goes.
    Certain,
}

/// What it means to meet one spelling, by where it stands.
#[derive(Clone, Copy, Default)]
pub(super) struct Weight {
    /// As the whole text.
    pub(super) alone: Likeness,
    /// Within a text that writes it as one writes a name.
    pub(super) as_name: Likeness,
    /// Anywhere else.
    pub(super) inside: Likeness,
}

impl Weight {
    pub(super) const fn always(likeness: Likeness) -> Self {
        Self::new(likeness, likeness)
    }

    pub(super) const fn new(alone: Likeness, inside: Likeness) -> Self {
        Self { alone, as_name: inside, inside }
    }
}

#[derive(Clone, Copy)]
struct Entry {
    weight: Weight,
    divisions: Divisions,
    /// It starts a person's name, and may be followed by middle names.
    is_given_name: bool,
}

type Letters = SmallVec<[u8; 24]>;

/// A set of removed values.
#[derive(Default)]
pub(in crate::disclose) struct Secrets {
    spellings: HashMap<Letters, Entry>,
    filter: Filter,
    /// The values that can be written as numbers, by the bits of their magnitude.
    numbers: HashMap<u64, Likeness>,
}

impl Secrets {
    /// The likeness of `text` to the nearest value in any of `sets`.
    pub(in crate::disclose) fn in_text<const N: usize>(sets: [&Self; N], text: &str) -> Likeness {
        let mut likeness = Likeness::None;
        let as_number = |text: &str| match text.trim_matches(['%', ' ']).parse() {
            Ok(number) => sets.iter().map(|set| set.in_double(number)).fold(Likeness::None, Likeness::max),
            Err(_) => Likeness::None,
        };
        let is_number = || {
            text.bytes().find(|byte| !matches!(byte, b'0'..=b'9' | b' ' | b'-' | b'+' | b'%')) == Some(b'.')
                && as_number(text) > Likeness::None
        };
        if Filter::lets_through(sets.map(|set| &set.filter), text) || is_number() {
            for_each_reading(text, |reading| {
                let words = Words::of(reading);
                likeness = sets.iter().map(|set| set.in_words(&words)).fold(likeness, Likeness::max);
                // `30.0` is 30.
                if let (2, Some(Numeral::Decimal(_))) = (words.len(), words.numeral_around(0)) {
                    likeness = likeness.max(as_number(reading));
                }
            });
        }
        likeness
    }

    /// Takes over the values of another set.
    pub(in crate::disclose) fn append(&mut self, other: Self) {
        other.spellings.into_iter().for_each(|(letters, entry)| self.insert(letters, entry));
        other.numbers.into_iter().for_each(|(bits, likeness)| self.add_double(f64::from_bits(bits), likeness));
    }

    pub(in crate::disclose) fn in_number(&self, number: Number) -> Likeness {
        self.in_double(number.to_f64())
    }

    fn in_double(&self, number: f64) -> Likeness {
        self.numbers.get(&number.abs().to_bits()).copied().unwrap_or_default()
    }

    /// Enters each reading of `text`.
    pub(super) fn add(&mut self, text: &str, weight: Weight) {
        for_each_reading(text, |reading| {
            let words = Words::of(reading);
            self.add_span(&words, words.all(), weight);
        });
    }

    /// As [`add`](Self::add), for a text that is split into `words` already.
    pub(super) fn add_split(&mut self, text: &str, words: &Words, weight: Weight) {
        match text.bytes().all(|byte| byte.is_ascii() && !starts_escape(byte)) {
            true => self.add_span(words, words.all(), weight),
            false => self.add(text, weight),
        }
    }

    pub(super) fn add_span(&mut self, words: &Words, span: Range<usize>, weight: Weight) {
        self.insert_span(words, span, weight, false);
    }

    /// Enters a name that counts for nothing, unless middle names and the surname follow.
    pub(super) fn add_given_name(&mut self, words: &Words) {
        self.insert_span(words, words.all(), Weight::default(), true);
    }

    fn insert_span(&mut self, words: &Words, span: Range<usize>, weight: Weight, is_given_name: bool) {
        let letters = words.letters(span.clone());
        if !letters.is_empty() {
            let entry = Entry { weight, divisions: words.divisions(span), is_given_name };
            self.insert(Letters::from_slice(&letters[..letters.len().min(LONGEST)]), entry);
        }
    }

    fn insert(&mut self, letters: Letters, new: Entry) {
        if self.spellings.len() >= self.filter.capacity() {
            self.filter = Filter::with_capacity(4 * self.spellings.len());
            self.spellings.keys().for_each(|letters| self.filter.add(letters));
        }
        self.filter.add(&letters);
        let entry = self.spellings.entry(letters).or_insert(new);
        let Weight { alone, as_name, inside } = &mut entry.weight;
        (*alone, *as_name, *inside) =
            (new.weight.alone.max(*alone), new.weight.as_name.max(*as_name), new.weight.inside.max(*inside));
        entry.divisions = entry.divisions.or(new.divisions);
        entry.is_given_name |= new.is_given_name;
    }

    pub(super) fn add_double(&mut self, number: f64, likeness: Likeness) {
        let entry = self.numbers.entry(number.abs().to_bits()).or_default();
        *entry = likeness.max(*entry);
    }

    fn in_words(&self, words: &Words) -> Likeness {
        let mut likeness = Likeness::None;
        for start in words.all() {
            likeness = likeness.max(self.without_leading_zeros(words, start));
            for end in start + 1..=words.len() {
                let letters = words.letters(start..end);
                let length = letters.len().min(LONGEST);
                if self.filter.has_length(length)
                    && let Some(entry) = self.spellings.get(&letters[..length])
                {
                    likeness = likeness.max(weigh(entry, words, start..end));
                    if entry.is_given_name && self.has_surname_further_on(words, start..end) {
                        likeness = Likeness::Certain;
                    }
                }
                if length >= self.filter.longest() {
                    break;
                }
            }
        }
        likeness
    }

    /// Systems such as SAP pad a number with zeros to a fixed width.
    fn without_leading_zeros(&self, words: &Words, at: usize) -> Likeness {
        const FEWEST_DIGITS: usize = 4;
        let word = words.word(at);
        let digits = &word[word.iter().take_while(|&&digit| digit == b'0').count()..];
        if !(FEWEST_DIGITS..word.len()).contains(&digits.len()) || words.numeral_around(at).is_some() {
            return Likeness::None;
        }
        let weight = self.spellings.get(digits).map(|entry| entry.weight).unwrap_or_default();
        if words.len() == 1 { weight.alone } else { weight.inside }
    }

    /// Whether initials or middle names follow `given_name`, and then the rest of a removed name.
    fn has_surname_further_on(&self, words: &Words, given_name: Range<usize>) -> bool {
        const MOST_WORDS: usize = 3;
        let is_middle_name = |&at: &usize| {
            (words.is_capitalised(at) || (words.count(at..at + 1) == 1 && !words.is_digits(at)))
                && ![at, at + 1].into_iter().any(|at| matches!(words.gap_before(at), Gap::List | Gap::Unspaced))
        };
        (given_name.end..words.len()).take(MOST_WORDS).take_while(is_middle_name).any(|middle| {
            (middle + 2..=words.len()).take(MOST_WORDS).any(|end| {
                let surname = words.letters(middle + 1..end);
                surname.len() < LONGEST
                    && (self.spellings.get(&[words.letters(given_name.clone()), surname].concat()[..]))
                        .is_some_and(|entry| entry.weight.inside == Likeness::Certain)
            })
        })
    }
}

/// Judges a span that has the letters of `entry`. The shorter it is, the more its surroundings count.
fn weigh(entry: &Entry, words: &Words, span: Range<usize>) -> Likeness {
    let likeness = match () {
        () if span == words.all() => entry.weight.alone,
        () if is_written_as_name(words, span.clone()) => entry.weight.as_name,
        () => entry.weight.inside,
    };
    let letters = words.letters(span.clone());
    if letters.len() >= LONGEST {
        return likeness;
    }
    let (count, digits) = (words.count(span.clone()), letters.iter().filter(|it| it.is_ascii_digit()).count());
    let is_divided_alike = words.divisions(span.clone()).agree_with(entry.divisions);
    let doubt = |fewest: usize| if count >= fewest { Likeness::Possible } else { Likeness::None };

    let mut most = Likeness::Certain;
    if !is_divided_alike && count < 8 && digits < 5 {
        most = doubt(4);
    }
    // `DUNS123456789` holds a number, but `McDonald` no `Donald`, and `org-12a` no `org-12`.
    if words.gap_before(span.start) == Gap::Joined && count < 7 {
        most = most.min(doubt(4));
    }
    if words.gap_before(span.end) == Gap::Joined && (count < 7 || words.is_digits(span.end - 1)) {
        most = most.min(doubt(3));
    }
    if digits == count && is_another_number(words, span.clone(), is_divided_alike) {
        let is_date = matches!(words.numeral_around(span.start), Some(Numeral::Date(_)));
        most = most.min(if is_date { Likeness::None } else { doubt(7) });
    }
    likeness.min(most)
}

/// Whether a span has a capital that no sentence needs, or is part of an address or a file name.
fn is_written_as_name(words: &Words, span: Range<usize>) -> bool {
    const LONGEST_EVERYDAY_WORD: usize = 6;
    let starts_sentence = span.start == 0 && !words.is_capitalised(span.end) && !words.is_digits(span.end);
    let is_in_path = |at| matches!(words.gap_before(at), Gap::Mark(b'@' | b'/' | b'\\' | b'_' | b'.'));
    (words.is_capitalised(span.start) && (!starts_sentence || words.count(span.clone()) > LONGEST_EVERYDAY_WORD))
        || is_in_path(span.start)
        || is_in_path(span.end)
}

/// Whether the digits of a span are a list of numbers, or belong to a date or a decimal fraction that is not the value.
fn is_another_number(words: &Words, span: Range<usize>, is_divided_alike: bool) -> bool {
    if !is_divided_alike && (span.start + 1..span.end).any(|at| words.gap_before(at) == Gap::List) {
        return true;
    }
    match words.numeral_around(span.start) {
        None => false,
        Some(Numeral::Date(date)) => !(is_divided_alike && span.start == date.start && span.end >= date.end),
        Some(Numeral::Decimal(decimal)) => {
            let fraction = words.word(decimal.end - 1);
            match span.end.cmp(&decimal.end) {
                _ if span.start != decimal.start => true,
                // Few amounts have eight digits, but an identifier may have a suffix.
                Ordering::Less => words.count(span) < 8 && fraction.iter().any(|&digit| digit != b'0'),
                // Three digits after a point may be thousands.
                Ordering::Equal => !is_divided_alike && fraction.len() != 3,
                Ordering::Greater => false,
            }
        }
    }
}
