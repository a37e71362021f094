//! Reads OpenDocument spreadsheets.
//!
//! calamine is not used here: for this format it reports no merged ranges, percentages or failed formulas,
//! and it holds the whole rectangle around a sheet's cells.

use std::io::{BufRead, BufReader};

use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::allowance::Allowance;
use super::archive::Archive;
use super::cell::Cell;
use super::number_format::{NumberFormat, Padding};
use super::sheet::{Address, CellRange, Sheet, SheetBuilder};
use super::{damaged, not_a_spreadsheet};
use crate::error::Result;

pub(super) fn read(archive: &mut Archive<'_>, allowance: &mut Allowance) -> Result<Vec<Sheet>> {
    let mut xml = Reader::from_reader(BufReader::new(archive.part("content.xml")?));
    xml.config_mut().expand_empty_elements = true;
    let (mut sheets, mut buffer, mut is_spreadsheet) = (Vec::new(), Vec::new(), false);
    loop {
        match next(&mut xml, &mut buffer)? {
            Event::Start(tag) if tag.local_name().as_ref() == "spreadsheet" => is_spreadsheet = true,
            Event::Start(tag) if is_spreadsheet && tag.local_name().as_ref() == "table" => {
                let name = attribute(&tag, "table:name")?.unwrap_or_default();
                let text_allowance = allowance.clone();
                sheets.push(read_table(&mut xml, SheetBuilder::new(Some(&name), allowance), text_allowance)?);
            }
            Event::End(tag) if tag.local_name().as_ref() == "spreadsheet" => return Ok(sheets),
            Event::End(tag) if tag.local_name().as_ref() == "body" => {
                return Err(not_a_spreadsheet("an OpenDocument file of another kind"));
            }
            _ => {}
        }
    }
}

/// `spaces` bounds the runs of spaces, which are stored as a count.
fn read_table(xml: &mut Reader<impl BufRead>, mut sheet: SheetBuilder<'_>, mut spaces: Allowance) -> Result<Sheet> {
    let (mut buffer, mut text_buffer, mut text) = (Vec::new(), Vec::new(), String::new());
    let (mut first, mut row_count) = (Address::default(), 1);
    loop {
        match next(xml, &mut buffer)? {
            Event::Start(tag) => match tag.local_name().as_ref() {
                "table-row" => row_count = count(attribute(&tag, "table:number-rows-repeated")?.as_deref())?,
                "table-cell" | "covered-table-cell" => {
                    let cell = CellTag::read(&tag)?;
                    let shown = read_shown_text(xml, &mut text_buffer, &mut text, &mut spaces)?;
                    sheet.fill(range(first, row_count, cell.column_count), cell.cell(shown)?)?;
                    if cell.span != (1, 1) {
                        sheet.merge(range(first, cell.span.0, cell.span.1));
                    }
                    first.column = first.column.saturating_add(cell.column_count);
                }
                _ => {}
            },
            Event::End(tag) => match tag.local_name().as_ref() {
                "table-row" => first = Address { row: first.row.saturating_add(row_count), column: 0 },
                "table" => return sheet.finish(),
                _ => {}
            },
            _ => {}
        }
    }
}

/// What the attributes of a cell say.
struct CellTag {
    value_type: String,
    value: Option<String>,
    is_error: bool,
    has_formula: bool,
    /// How many cells in a row are like this one.
    column_count: u32,
    /// The rows and columns that are merged into it.
    span: (u32, u32),
}

impl CellTag {
    fn read(tag: &BytesStart<'_>) -> Result<Self> {
        let mut cell = Self {
            value_type: String::new(),
            value: None,
            is_error: false,
            has_formula: false,
            column_count: 1,
            span: (1, 1),
        };
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(damaged)?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(damaged)?;
            match attribute.key.as_ref() {
                "office:value-type" => cell.value_type = value.into(),
                "office:value" | "office:date-value" | "office:boolean-value" | "office:string-value" => {
                    cell.value = Some(value.into());
                }
                "calcext:value-type" => cell.is_error = value == "error",
                "table:formula" => cell.has_formula = true,
                "table:number-columns-repeated" => cell.column_count = count(Some(&value))?,
                "table:number-rows-spanned" => cell.span.0 = count(Some(&value))?,
                "table:number-columns-spanned" => cell.span.1 = count(Some(&value))?,
                _ => {}
            }
        }
        Ok(cell)
    }

    /// The value of the cell, given the text of its paragraphs if it has any.
    fn cell<'a>(&'a self, shown: Option<&'a str>) -> Result<Cell<'a>> {
        let text = shown.unwrap_or_default();
        let number = |format: NumberFormat, value: &str| value.parse().map(|it| format.cell(it)).map_err(damaged);
        Ok(match (self.value_type.as_str(), self.value.as_deref()) {
            _ if self.is_error => Cell::Error(text),
            ("percentage", Some(value)) => number(NumberFormat::Percent, value)?,
            ("float" | "currency", Some(value)) => number(NumberFormat::Plain(Padding::of(text)), value)?,
            ("boolean", Some(value)) => Cell::Bool(matches!(value, "true" | "1")),
            ("date", Some(value)) => Cell::from_iso_moment(value),
            (_, None) if self.has_formula && shown.is_none() && self.value_type != "string" => Cell::Uncalculated,
            (_, Some(value)) if !value.is_empty() => Cell::Text(value),
            _ => Cell::Text(text),
        })
    }
}

/// Reads to the end of a cell, and gives the text of its paragraphs if it has any. Comments and drawings are skipped.
fn read_shown_text<'a>(
    xml: &mut Reader<impl BufRead>,
    buffer: &mut Vec<u8>,
    text: &'a mut String,
    spaces: &mut Allowance,
) -> Result<Option<&'a str>> {
    text.clear();
    let (mut depth, mut has_paragraph) = (0_usize, false);
    loop {
        match next(xml, buffer)? {
            Event::Start(tag) if !tag.name().as_ref().starts_with("text:") => {
                xml.read_to_end_into(tag.name(), &mut Vec::new()).map_err(damaged)?;
            }
            Event::Start(tag) => {
                depth += 1;
                match tag.local_name().as_ref() {
                    "p" | "h" if !has_paragraph => has_paragraph = true,
                    "p" | "h" | "line-break" => text.push('\n'),
                    "tab" => text.push('\t'),
                    "s" => {
                        let count = count(attribute(&tag, "text:c")?.as_deref())?;
                        spaces.spend(count.into())?;
                        text.extend(std::iter::repeat_n(' ', count as usize));
                    }
                    _ => {}
                }
            }
            Event::End(_) if depth == 0 => return Ok(has_paragraph.then_some(text)),
            Event::End(_) => depth -= 1,
            Event::Text(part) if depth > 0 => text.push_str(&part.xml10_content()),
            Event::CData(part) if depth > 0 => text.push_str(&part.xml10_content()),
            Event::GeneralRef(entity) if depth > 0 => match entity.resolve_char_ref().map_err(damaged)? {
                Some(character) => text.push(character),
                None => text.push_str(resolve_xml_entity(&entity).ok_or_else(|| damaged("an unknown XML entity"))?),
            },
            _ => {}
        }
    }
}

fn next<'a>(xml: &mut Reader<impl BufRead>, buffer: &'a mut Vec<u8>) -> Result<Event<'a>> {
    buffer.clear();
    match xml.read_event_into(buffer).map_err(damaged)? {
        Event::Eof => Err(damaged("content.xml ends early, or is locked with a password")),
        event => Ok(event),
    }
}

fn attribute(tag: &BytesStart<'_>, name: &str) -> Result<Option<String>> {
    let Some(attribute) = tag.try_get_attribute(name).map_err(damaged)? else { return Ok(None) };
    Ok(Some(attribute.normalized_value(XmlVersion::Implicit1_0).map_err(damaged)?.into()))
}

/// The value of an attribute that counts something. It is at least 1.
fn count(value: Option<&str>) -> Result<u32> {
    value.map_or(Ok(1), |value| value.parse().map(|count: u32| count.max(1)).map_err(damaged))
}

fn range(first: Address, rows: u32, columns: u32) -> CellRange {
    let last = Address { row: first.row.saturating_add(rows - 1), column: first.column.saturating_add(columns - 1) };
    CellRange { first, last }
}
