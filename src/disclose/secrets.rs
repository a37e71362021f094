//! Removed values, and the search for them in the text that stays.
//!
//! Text is compared as words: letter case, spaces and punctuation do not count.

use std::collections::HashMap;

use crate::value::{Text, Value};

/// A longer value is known by its first words, which keeps the search linear.
const MAX_WORDS: usize = 12;

/// What it means to meet a run of words.
#[derive(Clone, Copy, Default)]
struct Phrase {
    /// A secret if it is the whole text.
    alone: bool,
    /// A secret wherever it stands.
    anywhere: bool,
}

/// Each secret, and each run of words that one starts with.
#[derive(Default)]
pub(super) struct Secrets(HashMap<Text, Phrase>);

impl Secrets {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Adds what people call something.
    pub(super) fn add_name(&mut self, name: &str) {
        if letter_count(name) >= 2 {
            self.add(name, is_distinctive(name));
        }
    }

    /// Adds an id or a reference. One such as `mill` is an everyday word, and counts only on its own.
    pub(super) fn add_code(&mut self, code: &str) {
        if letter_count(code) >= 3 {
            self.add(code, is_distinctive(code) && !code.chars().all(char::is_lowercase));
        }
    }

    /// Adds the texts and numbers in `value` as codes.
    pub(super) fn add_value(&mut self, value: &Value) {
        match value {
            Value::Null | Value::Bool(_) => {}
            Value::Number(number) => self.add_code(&number.to_string()),
            Value::Text(text) => self.add_code(text),
            Value::Array(items) => items.iter().for_each(|item| self.add_value(item)),
            Value::Object(fields) => fields.values().for_each(|field| self.add_value(field)),
        }
    }

    fn add(&mut self, secret: &str, anywhere: bool) {
        let words = Words::of(secret);
        let count = words.len().min(MAX_WORDS);
        for end in 1..=count {
            let phrase = self.0.entry(words.run(0, end).into()).or_default();
            phrase.alone |= end == count;
            phrase.anywhere |= end == count && anywhere;
        }
    }

    pub(super) fn are_in(&self, text: &str) -> bool {
        if self.is_empty() {
            return false;
        }
        let words = Words::of(text);
        (0..words.len()).any(|start| {
            (start + 1..=words.len())
                .map_while(|end| Some((end, self.0.get(words.run(start, end))?)))
                .any(|(end, phrase)| phrase.anywhere || (phrase.alone && end - start == words.len()))
        })
    }
}

fn letter_count(text: &str) -> usize {
    text.chars().filter(|letter| letter.is_alphanumeric()).count()
}

/// Whether it is unlikely to be part of a longer text by chance, as a year or `EUR` would be.
fn is_distinctive(text: &str) -> bool {
    let needed = match () {
        () if text.chars().any(is_unspaced) => 2,
        () if text.chars().any(char::is_alphabetic) => 4,
        () => 6,
    };
    letter_count(text) >= needed
}

/// Thai, Lao and the East Asian scripts set no space between words, so each letter is taken as one.
fn is_unspaced(letter: char) -> bool {
    matches!(letter, '\u{e00}'..='\u{eff}' | '\u{2e80}'..='\u{d7af}' | '\u{20000}'..='\u{3ffff}')
}

/// Words in lower case, each followed by a space.
struct Words {
    text: String,
    /// Where each word starts, and where the last one ends.
    bounds: smallvec::SmallVec<[usize; 16]>,
}

impl Words {
    fn of(source: &str) -> Self {
        let mut words = Self { text: String::with_capacity(source.len() + 1), bounds: smallvec::smallvec![0] };
        for letter in source.chars() {
            if !letter.is_alphanumeric() {
                words.end_word();
            } else if is_unspaced(letter) {
                words.end_word();
                words.text.push(letter);
                words.end_word();
            } else {
                words.text.extend(letter.to_lowercase());
            }
        }
        words.end_word();
        words
    }

    fn end_word(&mut self) {
        if self.bounds.last() != Some(&self.text.len()) {
            self.text.push(' ');
            self.bounds.push(self.text.len());
        }
    }

    fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    fn run(&self, start: usize, end: usize) -> &str {
        &self.text[self.bounds[start]..self.bounds[end]]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_found_as_words_in_any_spelling() {
        let mut secrets = Secrets::default();
        ["Kakao Süd GmbH", "BP", "三井物産"].into_iter().for_each(|name| secrets.add_name(name));
        for text in ["audit of KAKAO  SÜD GmbH, 2025", "kakao-süd-gmbh.omts", "bp", "旧三井物産の工場"] {
            assert!(secrets.are_in(text), "{text}");
        }
        for text in ["Kakao", "Kakao Süd GmbHs", "40 bp", "", "三井"] {
            assert!(!secrets.are_in(text), "{text}");
        }
    }

    #[test]
    fn an_everyday_code_counts_only_on_its_own() {
        let mut secrets = Secrets::default();
        ["mill", "2026", "EUR", "7", "org-1", "081466849"].into_iter().for_each(|code| secrets.add_code(code));
        for text in ["mill", "2026", "EUR", "via org-1", "duns:081466849"] {
            assert!(secrets.are_in(text), "{text}");
        }
        for text in ["Zaandam mill", "survey 2026", "EUR pallet", "7", "org-10", "org"] {
            assert!(!secrets.are_in(text), "{text}");
        }
    }

    #[test]
    fn a_long_value_is_known_by_its_start() {
        let mut secrets = Secrets::default();
        secrets.add_name(&"ab ".repeat(50_000));
        assert!(secrets.are_in(&"ab ".repeat(MAX_WORDS)));
        assert!(!secrets.are_in(&format!("{}x ", "ab ".repeat(MAX_WORDS - 1)).repeat(1000)));
    }
}
