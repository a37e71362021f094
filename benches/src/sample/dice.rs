//! Random values of the kinds that nodes and edges share.

use std::ops::Range;

use fastrand::Rng;

use super::json::{Json, object};

pub(super) struct Dice(Rng);

impl Dice {
    /// The dice of one item of one series.
    pub(super) fn new(seed: u64, series: &str, index: usize) -> Self {
        let start = series.bytes().fold(seed, |state, byte| Rng::with_seed(state ^ u64::from(byte)).u64(..));
        Self(Rng::with_seed(start ^ index as u64).fork())
    }

    pub(super) fn below(&mut self, end: usize) -> usize {
        self.0.u64(..end as u64) as usize
    }

    pub(super) fn integer(&mut self, range: Range<u32>) -> u32 {
        self.0.u32(range)
    }

    pub(super) fn chance(&mut self, percent: u32) -> bool {
        self.integer(0..100) < percent
    }

    pub(super) fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// One of `choices`, whose weights add up to 100.
    pub(super) fn weighted<T: Copy>(&mut self, choices: &[(u32, T)]) -> T {
        let (roll, mut sum) = (self.integer(0..100), 0);
        let chosen = choices.iter().find(|(weight, _)| {
            sum += weight;
            roll < sum
        });
        chosen.expect("the weights add up to 100").1
    }

    /// A field that is there `percent` times in 100.
    pub(super) fn maybe<T: Into<Json>>(&mut self, percent: u32, make: impl FnOnce(&mut Self) -> T) -> Json {
        if self.chance(percent) { make(self).into() } else { Json::Absent }
    }

    pub(super) fn maybe_word(&mut self, percent: u32, words: &[&'static str]) -> Json {
        self.maybe(percent, |dice| dice.pick(words))
    }

    pub(super) fn digits(&mut self, count: usize) -> String {
        (0..count).map(|_| self.0.digit(10)).collect()
    }

    pub(super) fn hex(&mut self, count: usize) -> String {
        (0..count).map(|_| self.0.digit(16)).collect()
    }

    /// A positive number up to `most`, with at most two decimals.
    pub(super) fn amount(&mut self, most: u32) -> f64 {
        if self.chance(50) { self.integer(1..most).into() } else { f64::from(self.integer(1..most * 100)) / 100.0 }
    }

    pub(super) fn date(&mut self, years: Range<u32>) -> String {
        format!("{}-{:02}-{:02}", self.integer(years), self.integer(1..13), self.integer(1..29))
    }

    pub(super) fn past_date(&mut self) -> String {
        self.date(2012..2026)
    }

    /// A `valid_to`: a date, open-ended, or not stated.
    pub(super) fn end_date(&mut self) -> Json {
        match self.integer(0..10) {
            0 | 1 => self.date(2026..2032).into(),
            2 | 3 => Json::Null,
            _ => Json::Absent,
        }
    }

    pub(super) fn country(&mut self) -> &'static str {
        self.pick(&["DE", "NL", "CI", "GH", "BR", "CN", "JP", "US", "GB", "VN", "TR", "PL", "SE", "IN"])
    }

    pub(super) fn commodity(&mut self) -> &'static str {
        self.pick(&["1801.00", "1803.10", "1804.00", "7318.15", "7208.39", "8507.60", "4001.22", "0901.11"])
    }

    pub(super) fn unit(&mut self) -> &'static str {
        self.pick(&["kg", "t", "pcs", "m3"])
    }

    /// What any node, or the properties of any edge, may end with. `percent` is the chance of each part.
    pub(super) fn annotations(&mut self, percent: u32) -> Json {
        object! {
            "labels": self.maybe(percent, |dice| (0..dice.integer(1..4)).map(|_| dice.label()).collect::<Vec<_>>()),
            "data_quality": self.maybe(percent, |dice| object! {
                "confidence": dice.pick(&["verified", "reported", "inferred", "estimated"]),
                "source": dice.maybe_word(70, &["supplier-questionnaire", "erp-export", "gleif", "site audit 2025"]),
                "last_verified": dice.maybe(50, Self::past_date),
            }),
            "com.example.erp_ref": self.maybe(4, |dice| dice.digits(10)),
            "com.example.review": self.maybe(1, |dice| object! {
                "score": dice.integer(0..100),
                "open": dice.chance(30),
                "note": "Visited twice.\nSee the report \"Q3 findings\" in S:\\audits.",
            }),
        }
    }

    fn label(&mut self) -> Json {
        object! {
            "key": self.pick(&["com.example.risk-tier", "com.example.region", "com.example.buyer-group", "critical"]),
            "value": self.maybe_word(80, &["high", "low", "emea", "apac", "direct-materials"]),
        }
    }
}
