//! Reads the binary format of Excel 97 to 2003. calamine gives the values, and the number formats are looked up here.

use std::collections::HashMap;
use std::io::{Cursor, Read};

use calamine::{Data, Reader, Xls, XlsError, XlsOptions};

use super::allowance::Allowance;
use super::cell::Cell;
use super::number_format::NumberFormat;
use super::sheet::{Address, Sheet, SheetBuilder};
use super::{damaged, locked, not_a_spreadsheet};
use crate::error::Result;

// The types of records, as [MS-XLS] names them.
const BOF: u16 = 0x0809;
const EOF: u16 = 0x000a;
const BOUND_SHEET: u16 = 0x0085;
const FORMAT: u16 = 0x041e;
const XF: u16 = 0x00e0;
const NUMBER: u16 = 0x0203;
const RK: u16 = 0x027e;
const MUL_RK: u16 = 0x00bd;
const FORMULA: u16 = 0x0006;
const MERGE_CELLS: u16 = 0x00e5;

pub(super) fn read(bytes: &[u8], allowance: &mut Allowance) -> Result<Vec<Sheet>> {
    let stream = workbook_stream(bytes)?;
    let (styles, sheet_starts) = read_globals(&stream);
    if sheet_starts.iter().any(|&start| lacks_merged_ranges(stream.get(start..).unwrap_or_default())) {
        return Err(damaged("a list of merged ranges is shorter than its count"));
    }
    let mut options = XlsOptions::default();
    // calamine holds the whole rectangle around a sheet's cells, and hands out a copy of it.
    options.max_cells = (allowance.left() / (2 * size_of::<Data>() as u64)).try_into().unwrap_or(usize::MAX);
    // Other damage than that may make calamine panic too, which must not end the caller's program.
    let parsed = std::panic::catch_unwind(|| Xls::new_with_options(Cursor::new(bytes), options));
    let mut workbook =
        parsed.map_err(|_| damaged("a record is shorter than its type needs"))?.map_err(|error| match error {
            XlsError::Password => locked(),
            XlsError::CellLimitExceeded { .. } => allowance.exceeded(),
            error => damaged(error),
        })?;
    let mut sheets = Vec::new();
    for (name, start) in workbook.sheet_names().iter().zip(sheet_starts) {
        let formats = cell_formats(stream.get(start..).unwrap_or_default(), &styles);
        let mut sheet = SheetBuilder::new(Some(name), allowance);
        let range = workbook.worksheet_range(name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            let address = Address { row: top + row as u32, column: left + column as u32 };
            let number = |value| formats.get(&address).unwrap_or(&NumberFormat::GENERAL).cell(value);
            match value {
                Data::Empty => {}
                Data::String(text) | Data::DurationIso(text) => sheet.set(address, Cell::Text(text))?,
                Data::Float(value) => sheet.set(address, number(*value))?,
                Data::Int(value) => sheet.set(address, number(*value as f64))?,
                Data::Bool(value) => sheet.set(address, Cell::Bool(*value))?,
                Data::DateTime(moment) => sheet.set_moment(address, *moment)?,
                Data::DateTimeIso(text) => sheet.set(address, Cell::from_iso_moment(text))?,
                Data::Error(error) => sheet.set(address, Cell::Error(&error.to_string()))?,
            }
        }
        let ranges = workbook.merge_cells_by_sheet_name(name).map_err(damaged)?;
        ranges.into_iter().for_each(|range| sheet.merge(range.into()));
        sheets.push(sheet.finish()?);
    }
    Ok(sheets)
}

fn workbook_stream(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    // An xlsx file with a password comes in the same container.
    if file.exists("EncryptedPackage") {
        return Err(locked());
    }
    let name = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name));
    let name = name.ok_or_else(|| not_a_spreadsheet("an Office file of another kind"))?;
    let mut stream = Vec::new();
    file.open_stream(name).and_then(|it| it.take(bytes.len() as u64).read_to_end(&mut stream)).map_err(damaged)?;
    Ok(stream)
}

/// The number format of each style, and where each sheet starts in `stream`.
fn read_globals(stream: &[u8]) -> (Vec<NumberFormat>, Vec<usize>) {
    let (mut custom, mut format_ids, mut sheet_starts) = (HashMap::new(), Vec::new(), Vec::new());
    for (record_type, data) in records(stream) {
        match (record_type, data) {
            (FORMAT, [_, _, code @ ..]) => {
                // The code follows its length, and since Excel 97 a flag for 16-bit characters.
                let code: String = match code {
                    [_, 0, 1, wide @ ..] => {
                        wide.as_chunks().0.iter().map(|&unit| ascii(u16::from_le_bytes(unit))).collect()
                    }
                    [_, 0, 0, narrow @ ..] | [_, narrow @ ..] => {
                        narrow.iter().map(|&byte| ascii(byte.into())).collect()
                    }
                    [] => continue,
                };
                custom.insert(u16_at(data, 0), NumberFormat::from_code(&code));
            }
            (XF, _) => format_ids.push(u16_at(data, 2)),
            (BOUND_SHEET, &[a, b, c, d, ..]) => sheet_starts.push(u32::from_le_bytes([a, b, c, d]) as usize),
            _ => {}
        }
    }
    let styles = format_ids.iter().map(|id| custom.get(id).copied().unwrap_or_else(|| NumberFormat::built_in(*id)));
    (styles.collect(), sheet_starts)
}

/// Whether the sheet that starts `stream` counts more merged ranges than it has. calamine panics on that.
fn lacks_merged_ranges(stream: &[u8]) -> bool {
    let is_short = |data: &[u8]| data.len() < 2 + 8 * usize::from(u16_at(data, 0));
    records(stream).any(|(record_type, data)| record_type == MERGE_CELLS && is_short(data))
}

/// The formats of the number cells of the sheet that starts `stream`, except the general one.
fn cell_formats(stream: &[u8], styles: &[NumberFormat]) -> HashMap<Address, NumberFormat> {
    let mut formats = HashMap::new();
    for (record_type, data) in records(stream) {
        // After row and column, a run of numbers has 6 bytes for each, and then its last column.
        let count = match record_type {
            NUMBER | RK | FORMULA => 1,
            MUL_RK => data.len().saturating_sub(6) / 6,
            _ => continue,
        };
        for index in 0..count {
            let address = Address { row: u16_at(data, 0).into(), column: u32::from(u16_at(data, 2)) + index as u32 };
            let format = styles.get(usize::from(u16_at(data, 4 + 6 * index)));
            formats.extend(format.filter(|&&it| it != NumberFormat::GENERAL).map(|&format| (address, format)));
        }
    }
    formats
}

/// The type and data of each record from a `BOF` to its `EOF`, without those of the charts in between.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    let mut depth = 0_usize;
    let all = std::iter::from_fn(move || {
        let (record_type, length) = (u16_at(stream, 0), usize::from(u16_at(stream, 2)));
        let data;
        (data, stream) = stream.get(4..)?.split_at_checked(length)?;
        depth = (depth + usize::from(record_type == BOF)).saturating_sub(usize::from(record_type == EOF));
        (depth > 0).then_some((depth, record_type, data))
    });
    all.filter(|&(depth, ..)| depth == 1).map(|(_, record_type, data)| (record_type, data))
}

fn u16_at(data: &[u8], offset: usize) -> u16 {
    data.get(offset..).and_then(<[u8]>::first_chunk).map_or(0, |&bytes| u16::from_le_bytes(bytes))
}

/// Only ASCII has a meaning in a format code.
fn ascii(unit: u16) -> char {
    u8::try_from(unit).ok().filter(u8::is_ascii).map_or('?', char::from)
}
