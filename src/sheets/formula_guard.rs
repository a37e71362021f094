//! Keeps the text in a CSV file from being run as a formula, by an apostrophe in front that an import takes off again.

use std::borrow::Cow;

/// What a failed formula leaves in a file that an English, German or French Excel has saved as text.
const ERROR_VALUES: [&str; 17] = [
    "#N/A", "#NAME?", "#REF!", "#VALUE!", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!", "#CALC!", "#ERROR!", "#NV",
    "#WERT!", "#BEZUG!", "#ZAHL!", "#NOM?", "#VALEUR!", "#NOMBRE!",
];

/// Whether `text` is one of those, or one of LibreOffice's own, such as `Err:509`.
#[inline]
pub(super) fn is_error_value(text: &str) -> bool {
    match text.as_bytes() {
        [b'#', ..] => ERROR_VALUES.contains(&text),
        other => matches!(other, [b'E', b'r', b'r', b':', b'5', b'0'..=b'9', b'0'..=b'9']),
    }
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
