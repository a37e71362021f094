//! Reads the Metadata sheet, which has the header's fields and the default data quality, a row for each.

use super::cells::{Input, apply};
use super::columns::{DEFAULTS, HEADER};
use super::layout::{ColumnLayout, Kind, Rows};
use super::node_ids::NodeIds;
use super::remainder::{self, Remainders};
use super::slot::{Draft, Slot};
use super::tables::{HEADER_RECORD, METADATA_SHEET};
use crate::error::{Quoted, Result};
use crate::model::{Header, Salt, Version, VersionKey};
use crate::sheets::options::{ImportOptions, today};
use crate::sheets::problems::{Log, Problem};
use crate::sheets::read::{Row, Sheet};
use crate::sheets::table::{Column, same_header};
use crate::value::Object;

const KEY_COLUMN: u32 = 0;
const VALUE_COLUMN: u32 = 1;
const SNAPSHOT_DATE: &str = "snapshot_date";
const REPORTING_ENTITY: &str = "reporting_entity";

/// The rows of the sheet that have a known key.
pub(super) struct Metadata<'a>(Vec<(&'static ColumnLayout, Column<'a>, Row<'a>)>);

impl<'a> Metadata<'a> {
    pub(super) fn find(sheet: Option<&'a Sheet>, options: &ImportOptions, log: &mut Log) -> Self {
        let mut found: Vec<(&ColumnLayout, Column, Row)> = Vec::new();
        for (sheet, row) in sheet.into_iter().flat_map(|sheet| sheet.rows().map(move |row| (sheet, row))) {
            let key = row.cell(KEY_COLUMN).text();
            let layout = HEADER.iter().chain(DEFAULTS).find(|layout| same_header(&key, layout.header));
            let label = layout.map_or(if key.is_empty() { "Value" } else { &key }, |layout| layout.header);
            let value = Column::of_one_cell(sheet, row, VALUE_COLUMN, label, options);
            match layout {
                Some(layout) if found.iter().any(|(earlier, ..)| earlier.header == layout.header) => {
                    log.error(value.problem(row, "repeats an earlier row's field; keep one of the two"));
                }
                Some(layout) => found.push((layout, value, row)),
                None if same_header(&key, "Field") || value.cell(row).is_blank() => {}
                None => log.warn(value.problem(row, "is beside no known field, and was left out")),
            }
        }
        Self(found)
    }

    /// The fields of `data_quality` that a node or edge gets unless it has its own.
    pub(super) fn default_quality(&self, log: &mut Log) -> Object {
        let mut draft = HEADER_RECORD.draft(Object::new());
        apply(&mut draft, Rows::Header, self.inputs(DEFAULTS), log);
        draft.object
    }

    /// The header. There is none only if `log` has an error.
    pub(super) fn header(
        &self,
        remainders: &mut Remainders,
        ids: &NodeIds,
        options: &ImportOptions,
        log: &mut Log,
    ) -> Result<Option<Header>> {
        let remainder = remainders.take(remainder::HEADER_KEY).map(|json| remainders.parse(&json)).transpose();
        let remainder = remainder.unwrap_or_else(|fault| {
            log.error(Problem::new(format_args!("the header {fault}")).in_sheet(Some(remainder::SHEET)));
            None
        });
        let mut draft = HEADER_RECORD.draft(remainder.unwrap_or_default());
        let errors_before = log.error_count();
        let is_overruled = |input: &Input| match input.layout.header {
            SNAPSHOT_DATE => options.snapshot_date.is_some(),
            REPORTING_ENTITY => options.reporting_entity.is_some(),
            _ => false,
        };
        let mut edits = apply(&mut draft, Rows::Header, self.inputs(HEADER).filter(|input| !is_overruled(input)), log);
        edits.retain(|edit| edit.layout.kind == Kind::Reference);
        ids.resolve(&mut draft, &edits, log);
        apply_options(&mut draft, ids, options, log);
        if log.error_count() > errors_before {
            return Ok(None);
        }
        fill_in(&mut draft, log)?;
        Ok(draft
            .object
            .read_as()
            .map_err(|error| log.error(self.problem(&error.path().to_string(), error.message())))
            .ok())
    }

    /// A problem with the header's field `key`.
    pub(super) fn problem(&self, key: &str, message: &str) -> Problem {
        let is_version = [VersionKey::Omts, VersionKey::Omtsf].iter().any(|version| version.as_str() == key);
        match self.0.iter().find(|(layout, ..)| layout.header == key || is_version && layout.slot == Slot::Version) {
            Some((_, column, row)) => column.problem(*row, format_args!("does not fit: {message}")),
            None => Problem::new(format_args!("{key}: {message}")).in_sheet(Some(METADATA_SHEET)),
        }
    }

    fn inputs(&self, group: &'static [ColumnLayout]) -> impl Iterator<Item = Input<'_>> {
        let in_group = self.0.iter().filter(|(layout, ..)| group.iter().any(|known| known.header == layout.header));
        in_group.map(|(layout, column, row)| Input { layout, column, row: *row })
    }
}

fn apply_options(header: &mut Draft, ids: &NodeIds, options: &ImportOptions, log: &mut Log) {
    header.object.extend(options.snapshot_date.map(|date| (SNAPSHOT_DATE, date)));
    if let Some(entity) = &options.reporting_entity {
        match ids.id_by_id_or_name(entity) {
            Some(id) => drop(header.object.insert(REPORTING_ENTITY, id.clone())),
            None => log.error(Problem::new(format_args!(
                "--reporting-entity {} is neither the id of a node nor the name of exactly one",
                Quoted(entity)
            ))),
        }
    }
    if options.authority.is_some() {
        log.warn(Problem::new("--authority is for a supplier list; a workbook has the column internal_system"));
    }
}

/// Gives the header the required fields that it lacks.
fn fill_in(header: &mut Draft, log: &mut Log) -> Result<()> {
    if header.get(Slot::Version).is_none() {
        header.object.insert_as(VersionKey::default().as_str(), &Version::default())?;
    }
    if !header.object.contains_key(SNAPSHOT_DATE) {
        header.object.extend(today(log).map(|date| (SNAPSHOT_DATE, date)));
    }
    if !header.object.contains_key("file_salt") {
        header.object.insert_as("file_salt", &Salt::random()?)?;
    }
    Ok(())
}
