//! What one cell holds, and how it reads as text.

use std::borrow::Cow;

use super::number_format::Padding;
use crate::value::{Date, Number};

/// The value of a cell. A formula is its stored result, and a time of day is text such as `2026-04-03 14:30:00`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cell<'a> {
    Blank,
    /// Exactly as it is stored, and never empty. In a text file, numbers and dates are text too.
    Text(&'a str),
    /// A number, and the zeros that its format adds to it.
    Number(Number, Padding),
    /// A number shown as a percentage: `51%` is 51.
    Percent(Number),
    Bool(bool),
    Date(Date),
    /// What a failed formula shows, such as `#NAME?`.
    Error(&'a str),
    /// A formula without a stored result.
    Uncalculated,
}

impl<'a> Cell<'a> {
    /// The cell whose date is stored as ISO 8601 text, as ods and strict xlsx have it.
    pub(super) fn from_iso_moment(text: &'a str) -> Self {
        let (day, time) = text.split_once('T').unwrap_or((text, ""));
        match day.parse() {
            Ok(date) if time.bytes().all(|it| b"0:.Z".contains(&it)) => Self::Date(date),
            _ => Self::Text(text),
        }
    }

    /// The cell as text, with nothing trimmed.
    pub(crate) fn exact_text(self) -> Cow<'a, str> {
        match self {
            Self::Blank | Self::Uncalculated => "".into(),
            Self::Text(text) | Self::Error(text) => text.into(),
            Self::Number(number, padding) => padding.apply(number).into(),
            Self::Percent(number) => format!("{number}%").into(),
            Self::Bool(value) => if value { "TRUE" } else { "FALSE" }.into(),
            Self::Date(date) => date.to_string().into(),
        }
    }

    /// The cell as text, [cleaned](clean).
    #[inline]
    pub(crate) fn text(self) -> Cow<'a, str> {
        match self {
            Self::Text(text) => clean(text),
            other => other.exact_text(),
        }
    }

    /// Whether the cell looks empty: it has nothing, or only spaces.
    #[inline]
    pub(crate) fn is_blank(self) -> bool {
        match self {
            Self::Text(text) => text.chars().all(char::is_whitespace),
            other => matches!(other, Self::Blank),
        }
    }
}

/// `text` trimmed, with plain spaces for its no-break spaces.
#[inline]
pub(crate) fn clean(text: &str) -> Cow<'_, str> {
    const NO_BREAK_SPACES: [char; 2] = ['\u{a0}', '\u{202f}'];
    let is_trimmed = matches!(text.as_bytes(), [b'!'..=b'~', .., b'!'..=b'~']);
    let text = if is_trimmed { text } else { text.trim() };
    if text.is_ascii() || !text.contains(NO_BREAK_SPACES) {
        text.into()
    } else {
        text.replace(NO_BREAK_SPACES, " ").into()
    }
}
