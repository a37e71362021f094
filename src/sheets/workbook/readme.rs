//! The first sheet of a workbook, which tells people how to use the others.

use super::layout::SheetLayout;
use super::tables::{METADATA_SHEET, README_SHEET};
use crate::error::Result;
use crate::sheets::xlsx_writer::{OutputCell, OutputColumn, Typing, XlsxWriter};

/// A topic and what there is to say about it.
type Line = (&'static str, &'static str);

const ALWAYS: &[Line] = &[
    (
        "This workbook",
        "A supply chain in the OMTS layout. To make an .omts file of it: omtsf import FILE.xlsx -o FILE.omts",
    ),
    (
        "Filling it in",
        "Each row is one thing or one relationship. Rows refer to each other by id. Point at a header for help on its column.",
    ),
];

/// What only an exported workbook needs to say.
pub(super) const EXPORT: &[Line] = &[
    (
        "Editing",
        "Change or clear any cell, and add, delete or sort whole rows. All else comes back from an import as it was.",
    ),
    (
        "omtsf columns and sheets",
        "They hold what the OMTS layout has no place for. Keep the grey cells with their rows, and leave them blank in new rows.",
    ),
    (
        "Passing it on",
        "The workbook holds all of the file, confidential values too. Run omtsf redact before you export for others.",
    ),
];

pub(super) fn write<'a>(
    writer: &mut XlsxWriter,
    sheets: impl Iterator<Item = &'a SheetLayout>,
    further: &[Line],
) -> Result<()> {
    let columns = [OutputColumn::new("Topic", Typing::Text, ""), OutputColumn::new("Help", Typing::Prose, "")];
    let mut table = writer.add_table(README_SHEET, 0, &columns)?;
    let general = ALWAYS.iter().chain(further).copied();
    let metadata = (METADATA_SHEET, "The date, whose view it is, and who may see it.");
    for (topic, help) in general.chain([metadata]).chain(sheets.map(|sheet| (sheet.name, sheet.help))) {
        table.push_row([OutputCell::text(topic), OutputCell::text(help)])?;
    }
    table.finish()
}
