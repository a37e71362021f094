//! Writes tables as the sheets of an xlsx file that is pleasant to open.
//!
//! Headers are frozen and filtered and carry their help as a note, columns fit their content, and vocabularies are
//! drop-down lists. Text is always a text cell, never a formula. The same tables give the same bytes.

use std::borrow::Cow;
use std::io::Write;

use rust_xlsxwriter::{
    Color, DataValidation, DataValidationErrorStyle, DocProperties, ExcelDateTime, Format, FormatAlign, IgnoreError,
    Note, Workbook, Worksheet, XlsxError,
};

use crate::error::{Error, Result};
use crate::value::{Date, Number};

/// The rows of a sheet, the header among them.
const MOST_ROWS: u32 = 1_048_576;
/// The UTF-16 units of a cell.
pub(crate) const MOST_UNITS: usize = 32_767;
/// Column widths, in characters.
const NARROWEST: usize = 10;
const WIDEST: usize = 50;
/// A wider table would be printed too small to read.
const MOST_COLUMNS_ON_A_PAGE: usize = 4;

/// What is written to one cell.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum OutputCell<'a> {
    #[default]
    Blank,
    Text(Cow<'a, str>),
    Number(f64),
    Date(Date),
    Bool(bool),
}

impl<'a> OutputCell<'a> {
    pub(crate) fn text(text: impl Into<Cow<'a, str>>) -> Self {
        Self::Text(text.into())
    }

    /// A number cell, or text if it is very large or small: programs keep 15 digits, and LibreOffice 20 decimals.
    pub(crate) fn number(number: Number) -> Self {
        let double = number.to_f64();
        match double == 0.0 || (1e-5..1e15).contains(&double.abs()) {
            true => Self::Number(double),
            false => Self::text(number.to_string()),
        }
    }

    /// A date cell, or text before March 1900, where spreadsheet programs have no days or disagree on them.
    pub(crate) fn date(date: Date) -> Self {
        if (date.year(), date.month()) < (1900, 3) { Self::text(date.to_string()) } else { Self::Date(date) }
    }

    /// About how many characters wide it shows.
    fn width(&self) -> usize {
        match self {
            Self::Blank | Self::Bool(_) => 0,
            Self::Text(text) => text.chars().take(WIDEST).map(|letter| if letter < '\u{2e80}' { 1 } else { 2 }).sum(),
            Self::Number(number) => number.to_string().len(),
            Self::Date(_) => "YYYY-MM-DD".len(),
        }
    }
}

/// What people are to type into a column or a cell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Typing<'a> {
    /// Text that stays as it is typed, leading zeros too.
    Text,
    /// Text that is wrapped in a wide column.
    Prose,
    Number,
    Date,
    /// One of these words, from a drop-down list. Another word is taken after a question.
    Choice(&'a [&'a str]),
}

/// The head of a column.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OutputColumn<'a> {
    pub(crate) header: &'a str,
    /// The note on the header, unless it is empty.
    pub(crate) help: &'a str,
    pub(crate) typing: Typing<'a>,
    /// Whether the column is for the program and not for people. It is grey and stays narrow.
    pub(crate) is_technical: bool,
}

impl<'a> OutputColumn<'a> {
    pub(crate) fn new(header: &'a str, typing: Typing<'a>, help: &'a str) -> Self {
        Self { header, help, typing, is_technical: false }
    }
}

/// An xlsx file in the making.
pub(crate) struct XlsxWriter(Workbook);

impl XlsxWriter {
    pub(crate) fn new() -> Result<Self> {
        let mut workbook = Workbook::new();
        // The time of writing would make the bytes differ.
        let created = ExcelDateTime::from_ymd(2000, 1, 1).map_err(refused)?;
        workbook.set_properties(&DocProperties::new().set_creation_datetime(&created));
        Ok(Self(workbook))
    }

    /// Appends a sheet with its header in `header_row`, which counts from 0.
    pub(crate) fn add_table(
        &mut self,
        name: &str,
        header_row: u32,
        columns: &[OutputColumn],
    ) -> Result<TableWriter<'_>> {
        let sheet = self.0.add_worksheet();
        sheet.set_name(name).map_err(refused)?;
        let mut table = TableWriter { sheet, header_row, next_row: header_row + 1, columns: Vec::new() };
        columns.iter().try_for_each(|column| table.add_column(column)).map_err(refused)?;
        Ok(table)
    }

    pub(crate) fn write_to(mut self, mut out: impl Write) -> Result<()> {
        out.write_all(&self.0.save_to_buffer().map_err(refused)?)?;
        Ok(out.flush()?)
    }
}

/// One sheet in the making. [`finish`](Self::finish) sets its widths and its filter.
#[must_use]
pub(crate) struct TableWriter<'a> {
    sheet: &'a mut Worksheet,
    header_row: u32,
    next_row: u32,
    columns: Vec<ColumnStyle>,
}

struct ColumnStyle {
    format: Format,
    width: usize,
    widest: usize,
}

impl TableWriter<'_> {
    fn add_column(&mut self, column: &OutputColumn) -> Result<(), XlsxError> {
        let at = self.columns.len() as u16;
        let (fill, ink) = if column.is_technical { (0x7f7f7f, Color::Gray) } else { (0x1f4e79, Color::Default) };
        let header = Format::new().set_bold().set_font_color(Color::White).set_background_color(fill);
        self.sheet.write_string_with_format(self.header_row, at, column.header, &header)?;
        if !column.help.is_empty() {
            let note = Note::new(column.help).add_author_prefix(false).set_author("omtsf");
            self.sheet.insert_note(self.header_row, at, &note.set_width(320).set_height(110))?;
        }
        if let Typing::Choice(words) = column.typing {
            self.sheet.add_data_validation(self.next_row, at, MOST_ROWS - 1, at, &drop_down(words)?)?;
        }
        let format = format_of(column.typing).set_font_color(ink);
        self.sheet.set_column_format(at, &format)?;
        // The filter's button covers the end of the header.
        let width = NARROWEST.max(column.header.len() + 3);
        let (width, widest) = match column.typing {
            Typing::Prose => (2 * WIDEST, 2 * WIDEST),
            Typing::Choice(words) => (words.iter().map(|word| word.len()).fold(width, usize::max), WIDEST),
            _ => (width, if column.is_technical { width } else { WIDEST }),
        };
        self.columns.push(ColumnStyle { format, width, widest });
        Ok(())
    }

    /// Appends a row, and returns its number from 0.
    pub(crate) fn push_row<'c>(&mut self, cells: impl IntoIterator<Item = OutputCell<'c>>) -> Result<u32> {
        let row = self.next_row;
        if row == MOST_ROWS {
            let name = self.sheet.name();
            return Err(Error::unsupported(format_args!("{name}: a sheet holds at most {MOST_ROWS} rows")));
        }
        self.next_row += 1;
        (0..).zip(cells).try_for_each(|(column, cell)| self.write(row, column, &cell, None))?;
        Ok(row)
    }

    /// Writes a cell that takes other input than its column does, such as a value above the header.
    pub(crate) fn set_cell(&mut self, row: u32, column: u16, cell: &OutputCell, typing: Typing) -> Result<()> {
        if let Typing::Choice(words) = typing {
            let list = drop_down(words).map_err(refused)?;
            self.sheet.add_data_validation(row, column, row, column, &list).map_err(refused)?;
        }
        self.write(row, column, cell, Some(&format_of(typing).set_align(FormatAlign::Left)))
    }

    fn write(&mut self, row: u32, column: u16, cell: &OutputCell, own_format: Option<&Format>) -> Result<()> {
        let style = &mut self.columns[usize::from(column)];
        style.width = style.width.max(cell.width().min(style.widest));
        let (sheet, format) = (&mut *self.sheet, own_format.unwrap_or(&style.format));
        let written = match cell {
            OutputCell::Blank if own_format.is_none() => return Ok(()),
            OutputCell::Blank => sheet.write_blank(row, column, format),
            OutputCell::Text(text) if text.len() > MOST_UNITS && text.encode_utf16().count() > MOST_UNITS => {
                Err(XlsxError::MaxStringLengthExceeded)
            }
            OutputCell::Text(text) => sheet.write_string_with_format(row, column, text.as_ref(), format),
            OutputCell::Number(number) => sheet.write_number_with_format(row, column, *number, format),
            // A format for text or numbers would show 1 and 0.
            OutputCell::Bool(truth) => sheet.write_boolean_with_format(row, column, *truth, &Format::new()),
            OutputCell::Date(date) => ExcelDateTime::from_ymd(date.year(), date.month(), date.day()).and_then(|day| {
                sheet.write_datetime_with_format(row, column, day, &format.clone().set_num_format(DATE))
            }),
        };
        written.map(drop).map_err(|cause| {
            let column = rust_xlsxwriter::column_number_to_name(column);
            Error::unsupported(format_args!("{}, cell {column}{}: {cause}", self.sheet.name(), row + 1))
        })
    }

    pub(crate) fn finish(self) -> Result<()> {
        for (at, column) in (0..).zip(&self.columns) {
            // Capitals and digits are wider than the average letter.
            self.sheet.set_column_width(at, (column.width as f64 * 1.1).round() + 1.0).map_err(refused)?;
        }
        let last_column = self.columns.len().saturating_sub(1) as u16;
        self.sheet.autofilter(self.header_row, 0, self.next_row - 1, last_column).map_err(refused)?;
        // Excel would offer to turn each identifier into a number, which drops its leading zeros.
        self.sheet
            .ignore_error_range(0, 0, MOST_ROWS - 1, last_column, IgnoreError::NumberStoredAsText)
            .map_err(refused)?;
        self.sheet.set_freeze_panes(self.header_row + 1, 1).map_err(refused)?;
        self.sheet.set_repeat_rows(self.header_row, self.header_row).map_err(refused)?;
        self.sheet.set_repeat_columns(0, 0).map_err(refused)?.set_landscape();
        if self.columns.len() <= MOST_COLUMNS_ON_A_PAGE {
            self.sheet.set_print_fit_to_pages(1, 0);
        }
        Ok(())
    }
}

const DATE: &str = "yyyy-mm-dd";

fn format_of(typing: Typing) -> Format {
    let format = Format::new().set_align(FormatAlign::Top);
    match typing {
        Typing::Text => format.set_num_format("@"),
        Typing::Prose => format.set_text_wrap(),
        Typing::Date => format.set_num_format(DATE).set_align(FormatAlign::Left),
        Typing::Number => format.set_align(FormatAlign::Right).set_indent(1),
        Typing::Choice(_) => format,
    }
}

fn drop_down(words: &[&str]) -> Result<DataValidation, XlsxError> {
    Ok(DataValidation::new().allow_list_strings(words)?.set_error_style(DataValidationErrorStyle::Warning))
}

fn refused(cause: XlsxError) -> Error {
    Error::unsupported(format_args!("cannot write the workbook: {cause}"))
}
