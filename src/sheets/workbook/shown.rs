//! The cell that shows a value.
//!
//! It is one that spreadsheet programs save unchanged, and so it may only come close to the value. An import tells
//! an edited cell from an untouched one by comparing it with what is shown here. So what an exported workbook shows
//! for a value must never change, or workbooks of earlier releases would seem to be edited.

use std::borrow::Cow;

use super::layout::{ColumnLayout, Kind};
use super::slot::Slot;
use crate::sheets::read::Cell;
use crate::sheets::xlsx_writer::{MOST_UNITS, OutputCell};
use crate::value::Value;

/// Ends the start of a text that is too long for a cell.
pub(super) const CONTINUED: &str = "[too long for a cell; the whole text is in omtsf_rest]";
const START_OF_LONG_TEXT: usize = 200;

pub(super) fn show(value: Option<&Value>, column: &ColumnLayout) -> OutputCell<'static> {
    match value {
        Some(Value::Text(text)) => match column.kind {
            Kind::Date if let Ok(date) = text.parse() => OutputCell::date(date),
            _ => show_text(text),
        },
        Some(Value::Number(number)) if matches!(column.kind, Kind::Number | Kind::Integer) => {
            OutputCell::number(*number)
        }
        Some(Value::Bool(truth)) if column.kind == Kind::Bool => OutputCell::Bool(*truth),
        // The format of another column would turn them into something else, such as a date.
        Some(Value::Number(number)) => OutputCell::text(number.to_string()),
        Some(Value::Bool(truth)) => OutputCell::text(truth.to_string()),
        Some(Value::Object(parts)) if column.slot == Slot::Field("address") => {
            show_text(&parts.values().filter_map(Value::as_str).collect::<Vec<_>>().join(", "))
        }
        None | Some(Value::Null | Value::Array(_) | Value::Object(_)) => OutputCell::Blank,
    }
}

pub(super) fn show_text(text: &str) -> OutputCell<'static> {
    let text = stable(text);
    match text.len() {
        0 => OutputCell::Blank,
        bytes if bytes <= MOST_UNITS || text.encode_utf16().count() <= MOST_UNITS => {
            OutputCell::text(text.into_owned())
        }
        _ => OutputCell::text(format!("{}... {CONTINUED}", String::from_iter(text.chars().take(START_OF_LONG_TEXT)))),
    }
}

/// Whether `cell` is still what was `shown`.
pub(super) fn is_untouched(cell: Cell, shown: &OutputCell) -> bool {
    match (cell, shown) {
        (_, OutputCell::Blank) => cell.is_blank(),
        (Cell::Number(read, _), &OutputCell::Number(written)) => {
            let is_rounded = || as_saved(written) != written && (read.to_f64() / written - 1.0).abs() < 1e-14;
            read.to_f64() == written || is_rounded()
        }
        (Cell::Date(read), OutputCell::Date(written)) => read == *written,
        (Cell::Bool(read), OutputCell::Bool(written)) => read == *written,
        (_, OutputCell::Text(written)) => cell.text() == *written,
        _ => false,
    }
}

/// What a written cell holds once a spreadsheet program has saved it.
pub(super) fn saved<'a>(cell: &'a OutputCell) -> Cell<'a> {
    match cell {
        OutputCell::Blank => Cell::Blank,
        OutputCell::Text(text) => Cell::Text(text),
        OutputCell::Number(number) => {
            as_saved(*number).try_into().map_or(Cell::Blank, |number| Cell::Number(number, Default::default()))
        }
        OutputCell::Date(date) => Cell::Date(*date),
        OutputCell::Bool(truth) => Cell::Bool(*truth),
    }
}

/// Spreadsheet programs keep 15 digits.
fn as_saved(number: f64) -> f64 {
    format!("{number:.14e}").parse().unwrap_or(number)
}

pub(super) fn is_shown_exactly(text: &str) -> bool {
    !text.is_empty() && stable(text) == text
}

/// `text` without what is lost or changed when a cell is saved and read.
fn stable(text: &str) -> Cow<'_, str> {
    let is_plain = |letter: char| letter.is_ascii_graphic() && letter != '_' || letter == ' ';
    if text.chars().all(is_plain) {
        return text.trim().into();
    }
    let letters = text.char_indices().filter_map(|(at, letter)| match letter {
        '_' if is_part_of_escape(text, at) => Some('\u{ff3f}'),
        '\n' => Some('\n'),
        '\r' if text[at..].starts_with("\r\n") => None,
        _ if letter.is_whitespace() => Some(' '),
        _ if is_unstable(letter) => Some(char::REPLACEMENT_CHARACTER),
        _ => Some(letter),
    });
    String::from_iter(letters).trim().to_owned().into()
}

/// Whether XML cannot hold `letter`, or programs that read cells may drop it.
pub(super) fn is_unstable(letter: char) -> bool {
    letter.is_control() || matches!(letter, '\u{200b}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

/// Whether the underscore at `at` ends something like `_x000D_`. That is how xlsx spells a control character, and
/// programs disagree on how to spell the text itself. openpyxl also drops every `x005F_`.
pub(super) fn is_part_of_escape(text: &str, at: usize) -> bool {
    let before = &text.as_bytes()[..at];
    let digits = before.iter().rev().take(5).take_while(|byte| byte.is_ascii_hexdigit()).count();
    (1..=4).contains(&digits) && before[..at - digits].ends_with(b"_x") || before.ends_with(b"x005F")
}
