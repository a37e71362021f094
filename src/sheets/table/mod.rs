//! Reads a sheet as a table: finds its columns by their headers, and reads their cells as people write them.
//!
//! A [`Table`] reports the columns that a layout does not know. A [`Column`] reads one cell as text, a date,
//! a number, a country, an identifier or a word, and reports a cell that is none.

mod column;
mod countries;
mod dates;
mod identifiers;
mod numbers;

use std::collections::HashMap;

pub(super) use self::column::Column;
pub(super) use self::countries::country_code;
pub(super) use self::identifiers::is_scientific;
use super::options::ImportOptions;
use super::problems::{Log, Problem};
use super::read::{Cell, Row, Sheet};
use crate::error::Quoted;
use crate::model::spelling::resembled;
use crate::value::display::Count;

/// The rows of a sheet below its header row, and the columns of a layout that it has.
pub(super) struct Table<'a> {
    sheet: &'a Sheet,
    header: Row<'a>,
    options: &'a ImportOptions,
    /// The layout's name for each column that was found, and its place.
    found: Vec<(&'a str, u32)>,
}

impl<'a> Table<'a> {
    /// Finds the columns `known` in `header`. Another column that has cells gets a warning, a repeated one an error.
    pub(super) fn new(
        sheet: &'a Sheet,
        header: Row<'a>,
        known: &[&'a str],
        options: &'a ImportOptions,
        log: &mut Log,
    ) -> Self {
        let mut table = Self { sheet, header, options, found: Vec::new() };
        let mut unknown = Vec::new();
        for (index, cell) in header.cells().filter(|(_, cell)| !cell.is_blank()) {
            let text = cell.text();
            let Some(name) = options.column_for(&text, known) else {
                unknown.push((index, cell));
                continue;
            };
            match table.index_of(name) {
                Some(first) => {
                    let message = format_args!("repeats the header of {}; keep one of the two", letters(first));
                    log.error(table.header_problem(index, message));
                }
                None => table.found.push((name, index)),
            }
        }
        table.report_unread(&unknown, known, log);
        table
    }

    /// The column that the layout calls `name`. If the sheet lacks it, all its cells are blank.
    pub(super) fn column(&self, name: &'a str) -> Column<'a> {
        let index = self.index_of(name);
        let theirs = self.options.header_of(name);
        let label = if theirs == name { name.into() } else { format!("{theirs} ({name})") };
        Column::new(self.sheet, label, index, self.header.number().saturating_add(1)..=u32::MAX, self.options)
    }

    pub(super) fn has_column(&self, name: &str) -> bool {
        self.index_of(name).is_some()
    }

    /// The rows below the header that do not look empty.
    pub(super) fn rows(&self) -> impl Iterator<Item = Row<'a>> + Clone + use<'a> {
        let header = self.header.number();
        self.sheet.rows().skip_while(move |row| row.number() <= header).filter(|row| !row.is_blank())
    }

    fn index_of(&self, name: &str) -> Option<u32> {
        self.found.iter().find(|(found, _)| *found == name).map(|&(_, index)| index)
    }

    /// Warns of the columns with an `unknown` header, and of the cells below no header at all.
    fn report_unread(&self, unknown: &[(u32, Cell<'_>)], known: &[&str], log: &mut Log) {
        let mut is_read = Vec::new();
        for &(_, index) in self.found.iter().filter(|&&(_, index)| index < 1 << 16) {
            is_read.resize(is_read.len().max(index as usize + 1), false);
            is_read[index as usize] = true;
        }
        let mut counts: HashMap<u32, u64> = unknown.iter().map(|&(index, _)| (index, 0)).collect();
        for row in self.rows() {
            for index in row.columns().filter(|&index| is_read.get(index as usize) != Some(&true)) {
                if let Some(count) = counts.get_mut(&index) {
                    *count += 1;
                } else if self.header.cell(index).is_blank() && !row.cell(index).is_blank() {
                    let problem = Problem::new("is below no header, and was left out").in_sheet(self.sheet.name());
                    log.warn(
                        problem.in_row(row.number()).in_column(letters(index)).with_value(&row.cell(index).text()),
                    );
                }
            }
        }
        for (index, header) in unknown {
            let missing = known.iter().copied().filter(|name| !self.has_column(name));
            let advice = match resembled(&header.text(), missing) {
                Some(meant) => format!("; did you mean {}?", Quoted(meant)),
                None => String::new(),
            };
            let left_out = Count(counts[index], "cell");
            log.warn(self.header_problem(*index, format_args!("is no known column: {left_out} left out{advice}")));
        }
    }

    fn header_problem(&self, index: u32, message: impl std::fmt::Display) -> Problem {
        let problem = Problem::new(message).in_sheet(self.sheet.name()).in_row(self.header.number());
        problem.in_column(letters(index)).with_value(&self.header.cell(index).text())
    }
}

impl ImportOptions {
    /// The header under which the file has the layout's column `ours`.
    pub(super) fn header_of<'a>(&'a self, ours: &'a str) -> &'a str {
        self.renamed_columns.iter().find(|it| same_header(&it.ours, ours)).map_or(ours, |it| &it.theirs)
    }

    /// The column among `known` that has this header. A header that was asked for wins over a column's own name.
    fn column_for<'a>(&self, header: &str, known: &[&'a str]) -> Option<&'a str> {
        let matches = known.iter().copied().filter(|name| same_header(header, self.header_of(name)));
        matches.min_by_key(|&name| self.header_of(name) == name)
    }
}

/// Whether two headers, labels or words differ only in letter case and in the spaces, `-` and `_` between words.
pub(super) fn same_header(left: &str, right: &str) -> bool {
    fn letters(text: &str) -> impl Iterator<Item = char> {
        // A leading underscore is part of a name such as `_conflicts`. A final `*` or `:` only decorates one.
        let text = text.trim().trim_end_matches(['*', ':']);
        let words = text.chars().filter(|&it| !it.is_whitespace() && !matches!(it, '-' | '_' | '\u{feff}'));
        text.starts_with('_').then_some('_').into_iter().chain(words.flat_map(char::to_lowercase))
    }
    letters(left).eq(letters(right))
}

/// How a spreadsheet program names the column at `index`: `column A`, and after Z `column AA`.
pub(super) fn letters(index: u32) -> String {
    let places = std::iter::successors(Some(index), |rest| (rest / 26).checked_sub(1));
    let reversed: Vec<_> = places.map(|place| char::from(b'A' + (place % 26) as u8)).collect();
    format!("column {}", reversed.iter().rev().collect::<String>())
}
