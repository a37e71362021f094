//! Reads the labelled cells above the header of a supplier list. An option wins over its cell.

use super::layout::{DISCLOSURE_SCOPE, REPORTING_ENTITY, REPORTING_IDENTIFIERS, SNAPSHOT_DATE};
use crate::model::{DisclosureScope, Identifier};
use crate::sheets::options::{ImportOptions, today};
use crate::sheets::problems::{Log, Problem};
use crate::sheets::read::{Cell, Row, Sheet};
use crate::sheets::table::{Column, same_header};
use crate::value::{Date, Text};

/// A field that is needed is `None` only after an error.
pub(super) struct Metadata {
    /// The name of the company whose suppliers these are.
    pub(super) reporting_entity: Option<Text>,
    pub(super) reporting_identifiers: Vec<Identifier>,
    pub(super) snapshot_date: Option<Date>,
    pub(super) scope: Option<DisclosureScope>,
}

impl Metadata {
    pub(super) fn read(sheet: &Sheet, header: Row<'_>, options: &ImportOptions, log: &mut Log) -> Self {
        let value_of = |label| {
            let mut above = sheet.rows().take_while(|row| row.number() < header.number());
            above
                .find_map(|row| Some((Column::of_one_cell(sheet, row, value_beside(label, row)?, label, options), row)))
        };
        let stated_entity = options.reporting_entity.as_deref().map(|name| Cell::Text(name).text());
        let reporting_entity = match (stated_entity.filter(|name| !name.is_empty()), value_of(REPORTING_ENTITY)) {
            (Some(name), _) => Some(name.into()),
            (None, Some((cell, row))) => cell.text(row, log).map(Text::from),
            (None, None) => {
                log.error(Problem::new(format_args!(
                    "the list does not say whose suppliers these are; pass --reporting-entity NAME, \
                     or put the name beside a cell \"{REPORTING_ENTITY}\" above the header"
                )));
                None
            }
        };
        let reporting_identifiers = REPORTING_IDENTIFIERS.into_iter().filter_map(|(label, scheme)| {
            let (cell, row) = value_of(label)?;
            cell.identifier(row, &scheme, log).map(|value| Identifier::new(scheme, value))
        });
        let reporting_identifiers = reporting_identifiers.collect();
        let snapshot_date = match (options.snapshot_date, value_of(SNAPSHOT_DATE)) {
            (Some(date), _) => Some(date),
            (None, Some((cell, row))) => cell.date(row, log),
            (None, None) => today(log),
        };
        let scope = value_of(DISCLOSURE_SCOPE).and_then(|(cell, row)| cell.word(row, DisclosureScope::WORDS, log));
        Self { reporting_entity, reporting_identifiers, snapshot_date, scope: scope.map(DisclosureScope::from) }
    }
}

/// The column of the filled cell to the right of `label`, which may be merged over several columns.
fn value_beside(label: &str, row: Row<'_>) -> Option<u32> {
    let has = |index, label| same_header(&row.cell(index).text(), label);
    let first = row.cells().find(|(_, cell)| same_header(&cell.text(), label))?.0;
    let index = (first..u32::MAX).find(|&index| !has(index, label))?;
    let labels = [REPORTING_ENTITY, SNAPSHOT_DATE, DISCLOSURE_SCOPE].into_iter();
    let is_label = labels.chain(REPORTING_IDENTIFIERS.map(|(label, _)| label)).any(|label| has(index, label));
    (!is_label && !row.cell(index).is_blank()).then_some(index)
}
