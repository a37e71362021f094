//! Reads xlsx with calamine, cell by cell.

use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, Style, Xlsx, XlsxError};

use super::allowance::Allowance;
use super::archive::Archive;
use super::cell::Cell;
use super::damaged;
use super::number_format::NumberFormat;
use super::sheet::{Address, Sheet, SheetBuilder};
use crate::error::Result;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub(super) fn read(bytes: &[u8], archive: &mut Archive<'_>, allowance: &mut Allowance) -> Result<Vec<Sheet>> {
    // calamine parses a sheet again for its formulas, and again for its merged ranges. Most files have neither.
    let [has_merged, has_formula, has_prefixed_formula] = archive.find(["mergeCell", "</f>", ":f>"])?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let worksheets = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let names: Vec<_> = worksheets.map(|sheet| sheet.name.clone()).collect();
    let mut sheets = Vec::new();
    for name in &names {
        let mut sheet = SheetBuilder::new(Some(name), allowance);
        let has_empty_cell = read_values(&mut workbook, name, &mut sheet)?;
        if has_empty_cell && (has_formula || has_prefixed_formula) {
            mark_uncalculated(&mut workbook, name, &mut sheet)?;
        }
        if has_merged {
            let ranges = workbook.merge_cells_by_sheet_name(name).map_err(damaged)?;
            ranges.into_iter().for_each(|range| sheet.merge(range.into()));
        }
        sheets.push(sheet.finish()?);
    }
    Ok(sheets)
}

/// Returns whether a cell was there without a value.
fn read_values(workbook: &mut Workbook<'_>, name: &str, sheet: &mut SheetBuilder<'_>) -> Result<bool> {
    let mut cells = match workbook.worksheet_cells_reader(name) {
        Err(XlsxError::NotAWorksheet(_)) => return Ok(false),
        cells => cells.map_err(damaged)?,
    };
    let formats: Vec<_> = cells.styles().iter().map(number_format).collect();
    let mut has_empty_cell = false;
    while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
        let address = Address::from(cell.get_position());
        let number = |value| formats.get(style).unwrap_or(&NumberFormat::GENERAL).cell(value);
        match cell.get_value() {
            DataRef::Empty => has_empty_cell = true,
            DataRef::SharedString(text) => sheet.set(address, Cell::Text(text))?,
            DataRef::String(text) | DataRef::DurationIso(text) => sheet.set(address, Cell::Text(text))?,
            DataRef::Float(value) => sheet.set(address, number(*value))?,
            DataRef::Int(value) => sheet.set(address, number(*value as f64))?,
            DataRef::Bool(value) => sheet.set(address, Cell::Bool(*value))?,
            DataRef::DateTime(moment) => sheet.set_moment(address, *moment)?,
            DataRef::DateTimeIso(text) => sheet.set(address, Cell::from_iso_moment(text))?,
            DataRef::Error(error) => sheet.set(address, Cell::Error(&error.to_string()))?,
        }
    }
    Ok(has_empty_cell)
}

fn mark_uncalculated(workbook: &mut Workbook<'_>, name: &str, sheet: &mut SheetBuilder<'_>) -> Result<()> {
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
        if cell.formula.is_some() && cell.value == DataRef::Empty {
            sheet.set(cell.pos.into(), Cell::Uncalculated)?;
        }
    }
    Ok(())
}

fn number_format(style: &Style) -> NumberFormat {
    style.number_format.as_ref().map_or(NumberFormat::GENERAL, |format| NumberFormat::from_code(&format.format_code))
}
