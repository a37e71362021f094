//! Reads the cells of one column. Each reader gives `None` for a blank cell, and for a bad one, which it reports.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::fmt;
use std::ops::RangeInclusive;

use super::countries::country_code;
use super::numbers::DecimalMark;
use super::same_header;
use crate::model::spelling::resembled;
use crate::sheets::options::{DateOrder, ImportOptions};
use crate::sheets::problems::{Log, Problem};
use crate::sheets::read::{Cell, Row, Sheet};

/// A spreadsheet keeps 15 digits of a number, and turns the rest into zeros.
const SMALLEST_WITH_LOST_DIGITS: f64 = 1e15;

/// One column of a table, or one cell beside a label.
pub(crate) struct Column<'a> {
    sheet: &'a Sheet,
    /// What messages call it.
    label: String,
    /// `None` if the sheet lacks the column.
    index: Option<u32>,
    row_numbers: RangeInclusive<u32>,
    pub(super) stated_date_order: Option<DateOrder>,
    /// What the column's own cells show. Each is worked out when a cell first needs it.
    pub(super) shown_date_order: OnceCell<Option<DateOrder>>,
    pub(super) shown_decimal_mark: OnceCell<Option<(DecimalMark, u32)>>,
}

impl<'a> Column<'a> {
    pub(super) fn new(
        sheet: &'a Sheet,
        label: String,
        index: Option<u32>,
        row_numbers: RangeInclusive<u32>,
        options: &ImportOptions,
    ) -> Self {
        let (shown_date_order, shown_decimal_mark) = (OnceCell::new(), OnceCell::new());
        Self {
            sheet,
            label,
            index,
            row_numbers,
            stated_date_order: options.date_order,
            shown_date_order,
            shown_decimal_mark,
        }
    }

    /// The one cell at `index` of `row`, which messages call `label`.
    pub(crate) fn of_one_cell(
        sheet: &'a Sheet,
        row: Row<'_>,
        index: u32,
        label: &str,
        options: &ImportOptions,
    ) -> Self {
        Self::new(sheet, label.into(), Some(index), row.number()..=row.number(), options)
    }

    /// The cell exactly as it is stored. Nothing is reported.
    #[inline]
    pub(crate) fn cell(&self, row: Row<'a>) -> Cell<'a> {
        self.index.map_or(Cell::Blank, |index| row.cell(index))
    }

    /// The cell, unless it looks empty or is a formula without a value.
    #[inline]
    pub(crate) fn value(&self, row: Row<'a>, log: &mut Log) -> Option<Cell<'a>> {
        match self.cell(row) {
            Cell::Error(_) => {
                self.refuse(row, "is the error of a formula; type the value, with ' before a leading =", log)
            }
            Cell::Uncalculated => self.refuse(
                row,
                "the formula has no stored result; open the file in a spreadsheet program and save it",
                log,
            ),
            cell => (!cell.is_blank()).then_some(cell),
        }
    }

    /// The cell as trimmed text. A number cell gives the digits that it shows, unless it has lost some.
    #[inline]
    pub(crate) fn text(&self, row: Row<'a>, log: &mut Log) -> Option<Cow<'a, str>> {
        match self.value(row, log)? {
            Cell::Number(number, _) if number.to_f64().abs() >= SMALLEST_WITH_LOST_DIGITS => self.refuse(
                row,
                "is a number cell of over 15 digits, so digits were lost; format the column as text and enter it again",
                log,
            ),
            cell @ Cell::Number(number, _) if number.to_f64() == 0.0 => {
                log.warn(self.problem(row, "is a number cell, as a formula leaves it when it finds nothing; check it"));
                Some(cell.text())
            }
            cell => Some(cell.text()),
        }
    }

    /// The ISO 3166-1 alpha-2 code of the country that the cell names.
    pub(crate) fn country(&self, row: Row<'a>, log: &mut Log) -> Option<&'static str> {
        country_code(&self.text(row, log)?).or_else(|| {
            self.refuse(row, "is no known country; write its ISO code, such as DE, or its English name", log)
        })
    }

    /// The one of `words` that the cell has, in any letter case and with spaces for underscores.
    pub(crate) fn word(&self, row: Row<'a>, words: &[&'static str], log: &mut Log) -> Option<&'static str> {
        let text = self.text(row, log)?;
        words.iter().copied().find(|word| same_header(&text, word)).or_else(|| {
            let advice = resembled(&text, words.iter().copied()).map(|meant| format!("; did you mean {meant}?"));
            self.refuse(row, format_args!("is not one of {}{}", words.join(", "), advice.unwrap_or_default()), log)
        })
    }

    pub(crate) fn boolean(&self, row: Row<'a>, log: &mut Log) -> Option<bool> {
        match self.value(row, log)?.text().to_ascii_lowercase().as_str() {
            "true" | "yes" | "y" | "1" => Some(true),
            "false" | "no" | "n" | "0" => Some(false),
            _ => self.refuse(row, "is neither TRUE nor FALSE", log),
        }
    }

    /// A problem with the cell in `row`. The message follows the cell's text, as in `"x" is not a date`.
    #[cold]
    pub(crate) fn problem(&self, row: Row<'a>, message: impl fmt::Display) -> Problem {
        let problem = Problem::new(message).in_sheet(self.sheet.name()).in_row(row.number());
        problem.in_column(&self.label).with_value(&self.cell(row).text())
    }

    /// Reports the cell in `row` as an error, and gives no value for it.
    #[cold]
    pub(crate) fn refuse<T>(&self, row: Row<'a>, message: impl fmt::Display, log: &mut Log) -> Option<T> {
        log.error(self.problem(row, message));
        None
    }

    pub(super) fn is_in_comma_separated_file(&self) -> bool {
        self.sheet.is_comma_separated
    }

    /// The column's text cells, trimmed, with their row numbers.
    pub(super) fn texts(&self) -> impl Iterator<Item = (u32, Cow<'a, str>)> {
        let rows = self.sheet.rows().filter(|row| self.row_numbers.contains(&row.number()));
        rows.filter(|&row| matches!(self.cell(row), Cell::Text(_))).map(|row| (row.number(), self.cell(row).text()))
    }
}
