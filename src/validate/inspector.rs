//! An [`Inspector`] checks one node, one edge or the header, and stores what it finds.
//!
//! This file has the checks that many fields share. The modules for nodes, edges and so on add their own methods.

use std::fmt::Display;
use std::ops::RangeInclusive;

use super::codes::is_country;
use super::ids::Id;
use super::note::{KnownPath, Message, Note, Subject, When};
use super::repair::{Faults, RepairedPaths};
use super::store::FindingStore;
use super::{Level, Rule};
use crate::Record;
use crate::error::{FieldPath, Quoted};
use crate::limits::{Limit, Limits};
use crate::model::spelling::{meant_key, resembled};
use crate::model::{DataQuality, Label, Operation};
use crate::value::fold::fold;
use crate::value::{Date, Extra, Field, Number, Text};

/// Checks a word against its vocabulary, at `place.key(stringify!(field))`.
macro_rules! check_words {
    ($inspector:expr, $place:expr, $record:expr, $($field:ident: $vocabulary:ty),+) => {$(
        if let Some(word) = $record.$field.get().filter(|word| !word.is_known()) {
            $inspector.unknown_word($place.key(stringify!($field)), word.as_str(), <$vocabulary>::WORDS);
        }
    )+};
}
pub(super) use check_words;

/// Takes the findings about one subject.
pub(super) struct Inspector<'a> {
    store: &'a mut FindingStore,
    subject: Subject,
    repaired_paths: RepairedPaths,
    is_removal: bool,
}

impl<'a> Inspector<'a> {
    /// Reports the `faults` that were repaired to make the subject readable. Nothing more is said of those places.
    pub(super) fn new(store: &'a mut FindingStore, subject: Subject, faults: Faults) -> Self {
        for (rule, note) in faults.notes {
            store.add(rule, subject, note);
        }
        Self { store, subject, repaired_paths: faults.repaired_paths, is_removal: false }
    }

    pub(super) fn wants(&self, rule: Rule) -> bool {
        self.store.wants(rule)
    }

    pub(super) fn wants_warnings(&self) -> bool {
        self.store.level() >= Level::L2
    }

    pub(super) fn was_repaired(&self, place: KnownPath) -> bool {
        !self.repaired_paths.is_empty() && self.repaired_paths.covers(&place.path())
    }

    pub(super) fn note(&mut self, rule: Rule, note: Note) {
        if !self.was_repaired(note.location.place) {
            self.store.add(rule, self.subject, note);
        }
    }

    pub(super) fn flag(&mut self, rule: Rule, place: KnownPath, message: impl Into<Message>) {
        self.note(rule, Note::new(place, message));
    }

    /// Flags something as left out. What a delta removes need not be complete.
    pub(super) fn lacks(&mut self, rule: Rule, place: KnownPath, message: impl Into<Message>) {
        self.note(rule, Note::new(place, message).when(if self.is_removal { When::NotDelta } else { When::Always }));
    }

    /// Checks `_operation`, and says whether it is `remove`. It comes before the other checks.
    pub(super) fn operation(&mut self, operation: &Field<Operation>) -> bool {
        match operation.get() {
            Some(Operation::Remove) => self.is_removal = true,
            Some(Operation::Unrecognized(word)) => {
                self.unknown_word(KnownPath::TOP.key("_operation"), word, Operation::WORDS);
            }
            _ => {}
        }
        self.is_removal
    }

    /// Checks that an id, or a reference to one, is not empty.
    pub(super) fn id(&mut self, rule: Rule, key: &'static str, text: &Text) -> Id {
        let place = KnownPath::TOP.key(key);
        if text.is_empty() {
            self.flag(rule, place, "is empty; fill in an id");
        } else if key == "id" {
            self.not_blank(place, text);
        }
        Id { text: text.clone(), is_sound: !text.is_empty() && !self.was_repaired(place) }
    }

    pub(super) fn required<T>(&mut self, place: KnownPath, field: &Field<T>) {
        if !field.is_present() {
            self.lacks(Rule::MissingField, place, "is missing; add it");
        }
    }

    pub(super) fn not_blank(&mut self, place: KnownPath, text: &str) {
        if is_blank(text) {
            self.flag(Rule::BlankText, place, "is blank; fill it in");
        }
    }

    pub(super) fn unknown_word(&mut self, place: KnownPath, word: &str, words: &[&str]) {
        self.flag(Rule::UnknownWord, place, not_among(word, words, ""));
    }

    pub(super) fn range<N: Copy + Display + Into<Number>>(
        &mut self,
        place: KnownPath,
        number: &Field<N>,
        range: RangeInclusive<f64>,
    ) {
        if let Some(&number) = number.get().filter(|&&number| !range.contains(&number.into().to_f64())) {
            let (least, most) = range.into_inner();
            let bounds = if most.is_finite() { format!("{least} to {most}") } else { format!("{least} or more") };
            self.flag(Rule::OutOfRange, place, format!("expected {bounds}, found {number}"));
        }
    }

    pub(super) fn period(&mut self, rule: Rule, end_place: KnownPath, start: Field<Date>, end: Field<Date>) {
        if let (Field::Present(start), Field::Present(end)) = (start, end)
            && end < start
        {
            self.flag(rule, end_place, format!("{end} is before the start, {start}; correct one of the two"));
        }
    }

    pub(super) fn country(&mut self, rule: Rule, place: KnownPath, code: &Field<Text>) {
        self.code(rule, place, code, is_country, r#"a country code such as "DE""#);
    }

    pub(super) fn code(
        &mut self,
        rule: Rule,
        place: KnownPath,
        code: &Field<Text>,
        is_listed: fn(&str) -> bool,
        expected: &str,
    ) {
        let Some(code) = code.get().filter(|code| !is_listed(code)) else { return };
        let tidied = code.trim().to_ascii_uppercase();
        let message = if is_listed(&tidied) {
            format!("write {} as {}", Quoted(code), Quoted(&tidied))
        } else {
            format!("expected {expected}, found {}", Quoted(code))
        };
        self.flag(rule, place, message);
    }

    /// Checks a count of `things` against the advisory limit.
    pub(super) fn count(&mut self, place: KnownPath, count: usize, limit: Limit, things: &str) {
        let most = Limits::advisory().get(limit);
        if count as u64 > most {
            let message = format!("has {count} {things}; other tools may refuse more than {most}");
            self.flag(Rule::AdvisoryLimit, place, message);
        }
    }

    pub(super) fn labels(&mut self, list: KnownPath, labels: &Field<Vec<Label>>) {
        self.count(list, labels.items().len(), Limit::Labels, "labels");
        for (index, label) in labels.items().iter().enumerate() {
            self.not_blank(list.item(index).key("key"), &label.key);
            self.record_keys(list.item(index), label);
        }
    }

    pub(super) fn data_quality(&mut self, place: KnownPath, quality: &Field<Box<DataQuality>>) {
        if let Some(quality) = quality.get() {
            check_words!(self, place, quality, confidence: crate::model::Confidence);
            self.record_keys(place, &**quality);
        }
    }

    /// `data_quality` counts as given even if it did not fit its type and is among the `unknown` fields.
    pub(super) fn needs_data_quality(&mut self, place: KnownPath, quality: &Field<Box<DataQuality>>, unknown: &Extra) {
        if !quality.is_present() && !unknown.contains_key("data_quality") {
            self.lacks(Rule::DataQuality, place, "add data_quality, to say where this comes from and how sure it is");
        }
    }

    pub(super) fn record_keys<R: Record>(&mut self, place: KnownPath, record: &R) {
        self.unknown_keys(place, record.extra(), &[R::FIELDS]);
    }

    pub(super) fn unknown_keys(&mut self, place: KnownPath, unknown: &Extra, known: &[&[&'static str]]) {
        if !unknown.is_empty() {
            unknown.keys().for_each(|key| _ = self.unknown_key(place, key, known));
        }
    }

    /// Flags an unknown key that was probably meant as a known one, and says whether it did.
    pub(super) fn unknown_key(&mut self, place: KnownPath, key: &str, known: &[&[&'static str]]) -> bool {
        let Some(meant) = meant_key(key, known) else { return false };
        let (rule, message) = if meant == key {
            (Rule::IgnoredValue, "has the wrong type or form, so it is kept as an unknown field; correct it".into())
        } else {
            (Rule::MisspelledKey, format!("resembles {}, but is kept as an unknown field; rename it", Quoted(meant)))
        };
        self.note(rule, Note::new(place, message).further(FieldPath::new().key(key)));
        true
    }
}

/// Whether a reader sees nothing of `text`.
pub(super) fn is_blank(text: &str) -> bool {
    let is_unseen = |it: char| it.is_whitespace() || it.is_control();
    !text.bytes().any(|byte| byte.is_ascii_graphic()) && fold(text).chars().all(is_unseen)
}

/// Says that `word` is not one of `words`, and what to write instead. `otherwise` ends the list of choices.
pub(super) fn not_among(word: &str, words: &[&str], otherwise: &str) -> String {
    match resembled(word, words.iter().copied()) {
        Some(meant) => format!("{} is not known; did you mean {}?", Quoted(word), Quoted(meant)),
        None => format!("{} is not known; use one of {}{otherwise}", Quoted(word), words.join(", ")),
    }
}

/// As [`not_among`], for a vocabulary that takes extensions.
pub(super) fn not_core_or_extension(word: &str, words: &[&str]) -> String {
    not_among(word, words, r#", or a name like "com.example.custom""#)
}
