//! The choices that an import takes.

use super::problems::{Log, Problem};
use crate::limits::Limits;
use crate::value::{Date, Text};

/// How to import a spreadsheet, and the ways of importing. An option wins over the cell that says the same.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ImportOptions {
    pub(super) reporting_entity: Option<Text>,
    pub(super) snapshot_date: Option<Date>,
    pub(super) authority: Option<Text>,
    pub(super) date_order: Option<DateOrder>,
    pub(super) renamed_columns: Vec<RenamedColumn>,
    pub(super) limits: Limits,
}

/// How to read a date such as `03/04/2026`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DateOrder {
    /// It is the third of April.
    DayFirst,
    /// It is the fourth of March.
    MonthFirst,
}

/// A column of a layout that a file has under a header of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct RenamedColumn {
    pub(super) ours: Text,
    pub(super) theirs: Text,
}

impl ImportOptions {
    /// Takes everything from the file, under the default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Says whose suppliers these are: a company's name for a supplier list, and a node's id for a workbook.
    #[must_use]
    pub fn reporting_entity(mut self, entity: impl Into<Text>) -> Self {
        self.reporting_entity = Some(entity.into());
        self
    }

    /// Sets the day that the data describes. With neither this nor a cell it is today, with a warning.
    #[must_use]
    pub fn snapshot_date(mut self, date: Date) -> Self {
        self.snapshot_date = Some(date);
        self
    }

    /// Names the system that issued a supplier list's `supplier_id`. The default is `supplier-list`.
    #[must_use]
    pub fn authority(mut self, authority: impl Into<Text>) -> Self {
        self.authority = Some(authority.into());
        self
    }

    /// Says how to read dates with slashes. Without it, a column's own dates must show their order.
    #[must_use]
    pub fn date_order(mut self, order: DateOrder) -> Self {
        self.date_order = Some(order);
        self
    }

    /// Reads the column with the header `theirs` as the layout's column `ours`.
    #[must_use]
    pub fn column(mut self, ours: impl Into<Text>, theirs: impl Into<Text>) -> Self {
        self.renamed_columns.push(RenamedColumn { ours: ours.into(), theirs: theirs.into() });
        self
    }

    /// Uses other limits.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }
}

/// The snapshot date of an import that is given none.
pub(super) fn today(log: &mut Log) -> Option<Date> {
    let today = jiff::tz::Offset::UTC.to_datetime(jiff::Timestamp::now()).date().to_string().parse().ok();
    match today {
        Some(today) => log.warn(Problem::new(format_args!(
            "no snapshot date is given, so it is today, {today}; pass --snapshot-date to set another"
        ))),
        None => log.error(Problem::new("no snapshot date is given; pass --snapshot-date")),
    }
    today
}
