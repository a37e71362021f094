//! Measures the content of a value, which is what [`Limit::ElementBytes`] bounds.
//!
//! It is the same in every encoding, so a file that is within the limit stays so when it is converted.
//! It is also never more than the bytes that the value takes in any encoding, so only a value
//! whose bytes are over the limit has to be measured.

use serde::Serialize;

use super::Target;
use super::cbor::CborTarget;
use super::json::text::escaped_len;
use crate::error::Result;
use crate::limits::{Limit, Limits};
use crate::value::mapping::{Emit, Encoder};
use crate::value::{Digits, Number};

/// Counts one byte for each value and key, and the UTF-8 of each text. A number counts its
/// significant digits, or its bytes in deterministic CBOR if those are fewer.
#[derive(Default)]
pub(crate) struct ContentSize {
    pub(crate) bytes: usize,
    longest_text: usize,
    /// The most that one text takes in JSON, where a reader allows it twice the limit.
    longest_escaped: usize,
    scratch: CborTarget<true>,
}

impl ContentSize {
    /// The size of a node, edge or header field, if a reader under `limits` takes that size and its strings.
    #[cold]
    pub(crate) fn checked<T: Serialize + ?Sized>(value: &T, limits: &Limits) -> Result<usize> {
        let size = Encoder::new(Self::default(), Limits::DEEPEST.depth()).encode(value)?;
        limits.check(Limit::ElementBytes, size.bytes.max(size.longest_escaped / 2))?;
        limits.check(Limit::StringBytes, size.longest_text).map(|()| size.bytes)
    }
}

impl Emit for ContentSize {
    type Ok = ();
    type Open = ();

    fn null(&mut self) {
        self.bytes += 1;
    }

    fn bool(&mut self, _: bool) {
        self.bytes += 1;
    }

    fn number(&mut self, value: Number) {
        let mut in_cbor = |number| {
            self.scratch.bytes().clear();
            self.scratch.number(number);
            self.scratch.bytes().len()
        };
        // A whole number is an integer in one encoding and a float in another.
        let mut size = in_cbor(value.as_integer().map_or(value, Number::from));
        if size > 1 {
            size = Number::try_from(value.to_f64()).map_or(size, in_cbor).min(size);
            let mut digits = Digits::new();
            let mantissa = digits.canonical(value).split('e').next().unwrap_or_default();
            size = mantissa.trim_matches(['-', '0', '.']).bytes().filter(u8::is_ascii_digit).count().min(size);
        }
        self.bytes += size;
    }

    fn text(&mut self, value: &str) {
        self.bytes += 1 + value.len();
        self.longest_text = self.longest_text.max(value.len());
        self.longest_escaped = self.longest_escaped.max(escaped_len(value));
    }

    fn open_array(&mut self, _: Option<usize>) {
        self.bytes += 1;
    }

    fn open_object(&mut self, _: Option<usize>) {
        self.bytes += 1;
    }

    fn key(&mut self, (): &mut (), _: usize, key: &str) {
        self.text(key);
    }
}
