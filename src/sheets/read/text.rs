//! Reads CSV and tab-separated text: finds the encoding and the separator, and counts rows as a spreadsheet does.

use std::borrow::Cow;

use csv::{ReaderBuilder, StringRecord};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::allowance::Allowance;
use super::cell::Cell;
use super::sheet::{Address, Sheet, SheetBuilder};
use super::{damaged, not_a_spreadsheet};
use crate::error::{Error, Quoted, Result};
use crate::sheets::formula_guard::{is_error_value, unguarded};
use crate::sheets::problems::{Log, Problem};

const SEPARATORS: [u8; 4] = *b",;\t|";

pub(super) fn read(
    bytes: &[u8],
    marks_header: &dyn Fn(&str) -> bool,
    allowance: &mut Allowance,
    log: &mut Log,
) -> Result<Sheet> {
    let decoded = decode(bytes, log)?;
    let (separator, text) = match stated_separator(&decoded) {
        Some(stated) => stated,
        None => (find_separator(&decoded, marks_header)?, &*decoded),
    };
    let mut sheet = SheetBuilder::new(None, allowance);
    let mut records = Records::new(text, separator);
    while let Some(record) = records.next()? {
        record.for_each_cell(separator, |address, text| {
            sheet.set(address, if is_error_value(text) { Cell::Error(text) } else { Cell::Text(unguarded(text)) })
        })?;
    }
    let mut sheet = sheet.finish()?;
    sheet.is_comma_separated = separator == b',';
    Ok(sheet)
}

fn decode<'a>(bytes: &'a [u8], log: &mut Log) -> Result<Cow<'a, str>> {
    let marked = Encoding::for_bom(bytes).or(match bytes {
        // UTF-16 without its mark shows in the zero bytes of its first letters.
        [1..=255, 0, 1..=255, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=255, 0, 1..=255, ..] => Some((UTF_16BE, 0)),
        _ => None,
    });
    let text = match (marked, simdutf8::basic::from_utf8(bytes)) {
        (Some((encoding, mark_length)), _) => encoding
            .decode_without_bom_handling_and_without_replacement(&bytes[mark_length..])
            .ok_or_else(|| damaged(format_args!("it starts as {} text, and does not go on so", encoding.name())))?,
        (None, Ok(text)) => text.into(),
        (None, Err(_)) => {
            log.warn(Problem::new(
                "the text is not UTF-8, so it was read as Windows-1252; if names look wrong, save it as CSV UTF-8",
            ));
            WINDOWS_1252.decode_without_bom_handling(bytes).0
        }
    };
    Ok(text)
}

/// The separator that a first line such as `sep=;` sets, and the text after that line.
fn stated_separator(text: &str) -> Option<(u8, &str)> {
    let (line, rest) = text.split_once('\n')?;
    match line.trim_end_matches('\r').trim_matches('"').as_bytes() {
        // A program that has saved the line as a row adds empty cells to it.
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', separator, padding @ ..]
            if separator.is_ascii() && padding.iter().all(|it| it == separator) =>
        {
            Some((*separator, rest))
        }
        _ => None,
    }
}

/// The separator that yields a header row. If none does, it is the most frequent one.
fn find_separator(text: &str, marks_header: &dyn Fn(&str) -> bool) -> Result<u8> {
    let start = &text[..text.floor_char_boundary(16 << 10)];
    let best = |text| {
        let fits = SEPARATORS.into_iter().filter_map(|it| Some((header_fit(text, it, marks_header)?, it)));
        fits.min_by_key(|&(fit, _)| fit).map(|(_, separator)| separator)
    };
    let most_frequent = || SEPARATORS.into_iter().rev().max_by_key(|&it| bytecount::count(start.as_bytes(), it));
    match best(start).or_else(|| best(text)) {
        Some(separator) => Ok(separator),
        None if start.contains('\0') => Err(not_a_spreadsheet("binary data")),
        None if start.trim_start().starts_with('<') => Err(not_a_spreadsheet("HTML or XML; save it as xlsx")),
        None if start.trim_start().starts_with('{') => Err(not_a_spreadsheet("JSON")),
        None => Ok(most_frequent().unwrap_or(b',')),
    }
}

/// How badly `separator` fits, if it yields a header: the header's row, then whether it is one column that other
/// rows overflow. Every separator yields a header of one column.
fn header_fit(text: &str, separator: u8, marks_header: &dyn Fn(&str) -> bool) -> Option<(u32, bool, bool)> {
    let mut records = Records::new(text, separator);
    let (row, is_one_column) = loop {
        let record = records.next().ok()??;
        if record.fields.iter().any(marks_header) {
            break (record.row, record.fields.len() == 1);
        }
    };
    let mut overflows = false;
    while is_one_column && let Ok(Some(record)) = records.next() {
        overflows |= record.fields.len() > 1;
    }
    Some((row, is_one_column, overflows))
}

/// The csv crate's records, with the row numbers that it does not give: it skips empty lines.
struct Records<'a> {
    text: &'a str,
    reader: csv::Reader<&'a [u8]>,
    fields: StringRecord,
    /// Where the last record ended, before its line break.
    end: usize,
    row: u32,
}

struct Record<'a> {
    row: u32,
    fields: &'a StringRecord,
    /// As it stands in the file, without its line break.
    source: &'a str,
}

impl<'a> Records<'a> {
    fn new(text: &'a str, separator: u8) -> Self {
        // The csv crate would drop a second byte order mark, and count it in its positions.
        let text = text.trim_start_matches('\u{feff}');
        let reader =
            ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
        Self { text, reader, fields: StringRecord::new(), end: 0, row: 0 }
    }

    fn next(&mut self) -> Result<Option<Record<'_>>> {
        if !self.reader.read_record(&mut self.fields).map_err(damaged)? {
            return Ok(None);
        }
        let consumed = &self.text[self.end..self.reader.position().byte() as usize];
        let source = consumed.trim_start_matches(['\r', '\n']);
        let breaks = &consumed.as_bytes()[..consumed.len() - source.len()];
        let break_count = breaks.len() - breaks.windows(2).filter(|pair| pair == b"\r\n").count();
        let source = source.trim_end_matches(['\r', '\n']);
        self.end += breaks.len() + source.len();
        self.row = self.row.saturating_add(break_count as u32);
        Ok(Some(Record { row: self.row, fields: &self.fields, source }))
    }
}

impl Record<'_> {
    /// The csv crate passes over a quote that is not closed, which would join rows in silence.
    /// So each quoted field is compared with its source.
    fn for_each_cell(&self, separator: u8, mut take: impl FnMut(Address, &str) -> Result<()>) -> Result<()> {
        let separator = char::from(separator);
        let mut rest = self.source;
        for (column, field) in (0..).zip(self.fields) {
            let (mut text, mut length) = (field, field.len());
            if rest.starts_with('"') {
                length = match quoted_length(rest, separator) {
                    Some(length) => length,
                    None if field.contains([separator, '\r', '\n']) => return Err(self.unclosed_quote(rest)),
                    // In `"Best" Foods` the quotes belong to the name.
                    None => {
                        text = rest.split(separator).next().unwrap_or(rest);
                        text.len()
                    }
                };
            }
            take(Address { row: self.row, column }, text)?;
            rest = rest.get(length + 1..).unwrap_or_default();
        }
        Ok(())
    }

    #[cold]
    fn unclosed_quote(&self, source: &str) -> Error {
        let line = Quoted(source.lines().next().unwrap_or_default());
        Error::syntax(format_args!("row {}: the quote that starts {line} does not close at a cell's end", self.row + 1))
    }
}

/// The length of the quoted field that starts `source`, if nothing but spaces follows its closing quote.
fn quoted_length(source: &str, separator: char) -> Option<usize> {
    let mut rest = &source[1..];
    loop {
        rest = rest.split_once('"')?.1;
        match rest.strip_prefix('"') {
            Some(after_doubled_quote) => rest = after_doubled_quote,
            None => break,
        }
    }
    let rest = rest.trim_start_matches(|it| it == ' ' && it != separator);
    (rest.is_empty() || rest.starts_with(separator)).then_some(source.len() - rest.len())
}
