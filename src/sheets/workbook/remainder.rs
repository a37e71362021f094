//! How a remainder is spelled in cells: as JSON in its row, or in parts on a sheet of its own if it is too long.
//!
//! That sheet also has the header's remainder, and the content hash that the file had when it was exported.

use std::fmt::Write;

use foldhash::HashMap;

use super::shown::{is_part_of_escape, is_unstable};
use crate::error::Result;
use crate::file::ReadOptions;
use crate::file::write::WriteOptions;
use crate::limits::Limits;
use crate::sheets::options::ImportOptions;
use crate::sheets::problems::Log;
use crate::sheets::read::Sheet;
use crate::sheets::table::Table;
use crate::sheets::xlsx_writer::{MOST_UNITS, OutputCell, OutputColumn, Typing, XlsxWriter};
use crate::value::{Object, Value};

pub(super) const SHEET: &str = "omtsf Rest";
const HEADERS: [&str; 3] = ["key", "part", "text"];
pub(super) const HEADER_KEY: &str = "header";
pub(super) const HASH_KEY: &str = "content_hash";

/// Stands at both ends of a part, so that no space is trimmed and no part starts like a formula.
const FENCE: char = '|';

const ADVICE: &str = "restore it from the workbook as it was exported";

/// The texts for the sheet, each under its key.
#[derive(Default)]
pub(super) struct LongTexts(Vec<(String, String)>);

impl LongTexts {
    pub(super) fn push(&mut self, key: &str, text: String) {
        self.0.push((key.to_owned(), text));
    }

    /// The cell for a remainder: blank, its JSON, or the key under which it was put here.
    pub(super) fn cell_for(&mut self, remainder: &Object) -> Result<OutputCell<'static>> {
        if remainder.is_empty() {
            return Ok(OutputCell::Blank);
        }
        let json = to_json(remainder)?;
        if json.len() <= MOST_UNITS {
            return Ok(OutputCell::text(json));
        }
        let key = format!("long-{}", self.0.len() + 1);
        self.push(&key, json);
        Ok(OutputCell::text(key))
    }

    pub(super) fn write(&self, writer: &mut XlsxWriter) -> Result<()> {
        let [key, part, text] = HEADERS;
        let columns = [
            OutputColumn::new(
                key,
                Typing::Text,
                "What this is a part of: the header, or the omtsf_rest cell with this key.",
            ),
            OutputColumn::new(part, Typing::Number, "The number of this part."),
            OutputColumn::new(text, Typing::Text, "Leave it as it is."),
        ];
        let mut table = writer.add_table(SHEET, 0, &columns)?;
        for (key, text) in &self.0 {
            for (number, part) in (1..).zip(parts(text)) {
                let part = OutputCell::text(format!("{FENCE}{part}{FENCE}"));
                table.push_row([OutputCell::text(key), OutputCell::Number(number.into()), part])?;
            }
        }
        table.finish()
    }
}

fn parts(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let part;
        (part, text) = text.split_at(text.floor_char_boundary(MOST_UNITS - 2 * FENCE.len_utf8()));
        (!part.is_empty()).then_some(part)
    })
}

/// JSON with an escape for each character that a cell would not keep. All of those can stand only inside strings.
pub(super) fn to_json(remainder: &Object) -> Result<String> {
    let mut bytes = Vec::new();
    WriteOptions::json().limits(Limits::DEEPEST).write_value(&mut bytes, &remainder.clone().into())?;
    let plain = String::from_utf8_lossy(bytes.trim_ascii_end());
    let mut json = String::with_capacity(plain.len());
    for (at, letter) in plain.char_indices() {
        let needs_escape = match letter {
            '_' => is_part_of_escape(&plain, at),
            ' ' => false,
            _ => letter.is_whitespace() || is_unstable(letter),
        };
        match needs_escape {
            true => write!(json, "\\u{:04x}", u32::from(letter)).unwrap_or_default(),
            false => json.push(letter),
        }
    }
    Ok(json)
}

/// The texts of the sheet, read and joined again.
pub(super) struct Remainders {
    long_texts: HashMap<String, String>,
    limits: Limits,
}

impl Remainders {
    pub(super) fn read(sheet: Option<&Sheet>, options: &ImportOptions, log: &mut Log) -> Self {
        let table = sheet.and_then(|sheet| Some(Table::new(sheet, sheet.rows().next()?, &HEADERS, options, log)));
        Self { long_texts: table.map(|table| join_parts(&table, log)).unwrap_or_default(), limits: options.limits }
    }

    /// Each text is given out once, so that a small workbook cannot make many copies of a large one.
    pub(super) fn take(&mut self, key: &str) -> Option<String> {
        self.long_texts.remove(key)
    }

    /// The remainder that a cell with this text stands for, or the rest of a sentence that says why there is none.
    pub(super) fn of_cell(&mut self, text: &str) -> Result<Object, String> {
        if text.starts_with('{') {
            return self.parse(text);
        }
        let unknown =
            || format!("is no key on the sheet {SHEET}, or an earlier row has it; leave it blank in a new row");
        self.take(text).ok_or_else(unknown).and_then(|json| self.parse(&json))
    }

    pub(super) fn parse(&self, json: &str) -> Result<Object, String> {
        match ReadOptions::new().limits(self.limits).read_value(json.as_bytes()) {
            Ok(Value::Object(object)) => Ok(object),
            Ok(_) => Err(format!("is no JSON object; {ADVICE}")),
            Err(cause) => Err(format!("cannot be read as JSON ({cause}); {ADVICE}")),
        }
    }
}

fn join_parts(table: &Table, log: &mut Log) -> HashMap<String, String> {
    let [keys, numbers, texts] = HEADERS.map(|header| table.column(header));
    let place_of = |row| (keys.cell(row).text(), numbers.integer(row, log).and_then(|number| number.as_u64()), row);
    let mut parts: Vec<_> = table.rows().map(place_of).collect();
    parts.sort_by(|left, right| (&left.0, left.1).cmp(&(&right.0, right.1)));
    let mut wholes = HashMap::<String, String>::default();
    for parts in parts.chunk_by(|left, right| left.0 == right.0) {
        let whole = wholes.entry(parts[0].0.to_string()).or_default();
        for (expected, &(_, number, row)) in (1..).zip(parts) {
            if number != Some(expected) {
                log.error(numbers.problem(row, format_args!("stands where part {expected} should; {ADVICE}")));
                break;
            }
            match texts.cell(row).text().strip_prefix(FENCE).and_then(|text| text.strip_suffix(FENCE)) {
                Some(part) => whole.push_str(part),
                None => log.error(texts.problem(row, format_args!("was changed; {ADVICE}"))),
            }
        }
    }
    wholes
}
