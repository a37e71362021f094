//! Keeps the text in a CSV file from being run as a formula, by an apostrophe in front that an import takes off again.

use std::borrow::Cow;

/// What a failed formula leaves in a saved text file.
const ERROR_VALUES: [&str; 10] =
    ["#N/A", "#NAME?", "#REF!", "#VALUE!", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!", "#CALC!", "#ERROR!"];

#[inline]
pub(super) fn is_error_value(text: &str) -> bool {
    text.starts_with('#') && ERROR_VALUES.contains(&text)
}

/// Text that only looks guarded needs a guard too, or it would lose its own apostrophe.
fn needs_guard(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    text.starts_with(['=', '+', '-', '@', '\t', '\r']) || is_error_value(text)
}

pub(super) fn guarded(text: &str) -> Cow<'_, str> {
    if needs_guard(text) { format!("'{text}").into() } else { text.into() }
}

#[inline]
pub(super) fn unguarded(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(text)
}
