//! The warnings and errors of an import, each with the cell that it is about.

use std::fmt;

use crate::error::Quoted;
use crate::value::Text;
use crate::value::display::{InQuotes, Printable};

/// How many errors, and how many warnings, are listed. The rest are counted.
const MOST_LISTED: usize = 100;
/// How often one warning is listed for one column, so that it does not crowd out the others.
const MOST_REPEATS: usize = 5;

/// One warning or error, such as `row 3, valid_from: "03/04/2026" is ambiguous`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    sheet: Option<Text>,
    row: Option<u32>,
    column: Option<Text>,
    value: Option<Text>,
    message: String,
}

impl Problem {
    /// The sheet's name. A text file has none.
    pub fn sheet(&self) -> Option<&str> {
        self.sheet.as_deref()
    }

    /// The row, counted from 1 as a spreadsheet program shows it.
    pub fn row(&self) -> Option<u32> {
        self.row
    }

    /// The column's header, or else its letters, as in `column F`.
    pub fn column(&self) -> Option<&str> {
        self.column.as_deref()
    }

    /// What the cell holds.
    pub fn value(&self) -> Option<&str> {
        self.value.as_deref()
    }

    /// What is wrong. If there is a [`value`](Self::value), this is a sentence about it that lacks only its subject.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// A problem of the input as a whole, until it is given a place.
    pub(super) fn new(message: impl fmt::Display) -> Self {
        Self { sheet: None, row: None, column: None, value: None, message: message.to_string() }
    }

    pub(super) fn in_sheet(self, sheet: Option<&str>) -> Self {
        Self { sheet: sheet.map(Text::from), ..self }
    }

    pub(super) fn in_row(self, row: u32) -> Self {
        Self { row: Some(row), ..self }
    }

    pub(super) fn in_column(self, column: impl Into<Text>) -> Self {
        Self { column: Some(column.into()), ..self }
    }

    pub(super) fn with_value(self, value: &str) -> Self {
        Self { value: (!value.is_empty()).then(|| value.into()), ..self }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = [
            self.sheet().map(|sheet| format!("sheet {}", InQuotes(sheet))),
            self.row.map(|row| format!("row {row}")),
            self.column().map(|column| Printable(column).to_string()),
        ];
        let place: Vec<_> = place.into_iter().flatten().collect();
        if !place.is_empty() {
            write!(f, "{}: ", place.join(", "))?;
        }
        if let Some(value) = self.value() {
            write!(f, "{} ", Quoted(value))?;
        }
        Printable(&self.message).fmt(f)
    }
}

/// The errors or the warnings of an import, or the warnings of an export.
/// The first hundred are listed, and the rest are counted.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Problems {
    listed: Vec<Problem>,
    unlisted: usize,
}

impl Problems {
    /// The problems that were kept, by sheet and row.
    pub fn listed(&self) -> &[Problem] {
        &self.listed
    }

    /// How many more there were.
    pub fn unlisted(&self) -> usize {
        self.unlisted
    }

    /// Whether there were none.
    pub fn is_empty(&self) -> bool {
        self.listed.is_empty()
    }

    fn push(&mut self, problem: Problem) {
        if self.listed.len() < MOST_LISTED { self.listed.push(problem) } else { self.unlisted += 1 }
    }

    /// Orders the rows of each sheet. The sheets stay in the order in which they were read.
    fn sorted(mut self) -> Self {
        let sheets: Vec<_> = self.listed.iter().map(|problem| problem.sheet.clone()).collect();
        self.listed.sort_by_key(|problem| (sheets.iter().position(|sheet| *sheet == problem.sheet), problem.row));
        self
    }
}

/// One problem a line, without a final line break.
impl fmt::Display for Problems {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lines: Vec<_> = self.listed.iter().map(Problem::to_string).collect();
        if self.unlisted > 0 {
            lines.push(format!("and {} more", self.unlisted));
        }
        f.write_str(&lines.join("\n"))
    }
}

/// Gathers the problems of one import. Reading goes on after an error, so that one run shows them all.
#[derive(Debug, Default)]
pub(super) struct Log {
    errors: Problems,
    warnings: Problems,
}

impl Log {
    #[cold]
    pub(super) fn error(&mut self, problem: Problem) {
        self.errors.push(problem);
    }

    #[cold]
    pub(super) fn warn(&mut self, problem: Problem) {
        let is_repeat = |it: &&Problem| {
            problem.row.is_some()
                && (&it.column, &it.sheet, &it.message) == (&problem.column, &problem.sheet, &problem.message)
        };
        match self.warnings.listed.iter().filter(is_repeat).count() {
            ..MOST_REPEATS => self.warnings.push(problem),
            _ => self.warnings.unlisted += 1,
        }
    }

    pub(super) fn error_count(&self) -> usize {
        self.errors.listed.len() + self.errors.unlisted
    }

    pub(super) fn is_empty(&self) -> bool {
        self.errors.is_empty() && self.warnings.is_empty()
    }

    pub(super) fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// The errors, then the warnings.
    pub(super) fn finish(self) -> (Problems, Problems) {
        (self.errors.sorted(), self.warnings.sorted())
    }
}
