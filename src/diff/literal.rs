//! Values as a report shows them: in full, on one line, and so that two that differ never look the same.
//!
//! Accents and vowel signs are shown as they are. Only where two texts would look alike, as `é` does in its two
//! Unicode spellings, are they spelled out as escapes.

use std::collections::HashMap;
use std::fmt;

use unicode_normalization::{UnicodeNormalization, is_nfkc};

use crate::value::Value;
use crate::value::display::{InQuotes, is_shaping_control, is_unprintable};

/// The texts in some values, by how they look. It holds `None` where several different ones look alike.
#[derive(Default)]
pub(super) struct LookAlikes<'a>(HashMap<String, Option<&'a str>>);

impl<'a> LookAlikes<'a> {
    pub(super) fn among(values: impl Iterator<Item = &'a Value>) -> Self {
        let mut texts = Self::default();
        values.for_each(|value| texts.add(value));
        texts
    }

    fn add(&mut self, value: &'a Value) {
        match value {
            Value::Text(text) => {
                self.0.entry(appearance(text)).or_insert(Some(text)).take_if(|first| *first != text.as_str());
            }
            Value::Array(items) => items.iter().for_each(|item| self.add(item)),
            Value::Object(object) => object.values().for_each(|item| self.add(item)),
            Value::Null | Value::Bool(_) | Value::Number(_) => {}
        }
    }

    pub(super) fn literal(&self, value: &Value) -> impl fmt::Display + fmt::Debug {
        fmt::from_fn(move |f| self.write(f, value))
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, value: &Value) -> fmt::Result {
        match value {
            Value::Null => f.write_str("null"),
            Value::Bool(value) => write!(f, "{value}"),
            Value::Number(number) => write!(f, "{number}"),
            Value::Text(text) if self.0.get(&appearance(text)) != Some(&None) => write!(f, "{}", InQuotes(text)),
            Value::Text(text) if is_nfkc(text) => write!(f, "{text:?}"),
            // The difference may lie in a letter, such as the Ångström sign.
            Value::Text(text) => write!(f, "\"{}\"", text.escape_default()),
            Value::Array(items) => f.debug_list().entries(items.iter().map(|item| self.literal(item))).finish(),
            Value::Object(object) => {
                let key = |key| fmt::from_fn(move |f| write!(f, "{}", InQuotes(key)));
                f.debug_map().entries(object.iter().map(|(name, item)| (key(name), self.literal(item)))).finish()
            }
        }
    }
}

fn appearance(text: &str) -> String {
    text.chars().filter(|&character| !is_shaping_control(character) && !is_unprintable(character)).nfkd().collect()
}
