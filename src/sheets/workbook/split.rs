//! Splits a record into the cells of its row and its remainder.
//!
//! What the cells give back is found by reading them with the import's own code. No rule here says which values a
//! cell can hold, so none can fall out of step with the model or with the import.

use foldhash::HashSet;

use super::cells::{Input, apply, complete};
use super::layout::{ColumnLayout, Kind, RecordLayout, Written};
use super::shown::{saved, show};
use crate::error::Result;
use crate::sheets::options::ImportOptions;
use crate::sheets::problems::Log;
use crate::sheets::read::Sheet;
use crate::sheets::table::Column;
use crate::sheets::xlsx_writer::OutputCell;
use crate::value::{Object, Value};

/// A cell for each column of `layout`, and what they would not give back of `record` without a word of complaint.
pub(super) fn split(
    layout: &RecordLayout,
    record: Object,
    node_ids: &HashSet<&str>,
) -> Result<(Vec<OutputCell<'static>>, Object)> {
    let mut whole = layout.draft(record);
    let cell = |column: &ColumnLayout| match column.written {
        Written::Never => OutputCell::Blank,
        Written::Always | Written::IfUsed => show(whole.get(column.slot).as_deref(), column),
    };
    let cells: Vec<_> = layout.columns().map(cell).collect();

    let sheet = Sheet::of_one_row(cells.iter().map(saved))?;
    let Some(row) = sheet.rows().next() else { return Ok((cells, whole.object)) };
    let options = ImportOptions::new();
    let filled = (0..).zip(layout.columns()).filter(|&(at, _)| cells[at as usize] != OutputCell::Blank);
    let columns: Vec<_> =
        filled.map(|(at, layout)| (layout, Column::of_one_cell(&sheet, row, at, "", &options))).collect();
    let inputs = columns.iter().map(|(layout, column)| Input { layout, column, row });

    let mut from_cells = layout.draft(Object::new());
    for input in inputs.clone() {
        let mut log = Log::default();
        let value = input.read(&from_cells, layout.rows, &mut log);
        let names_node = || value.as_ref().and_then(Value::as_str).is_some_and(|id| node_ids.contains(id));
        if log.is_empty() && (input.layout.kind != Kind::Reference || names_node()) {
            from_cells.set(input.layout.slot, value);
        }
    }
    complete(&mut from_cells, layout.rows);
    let remainder = without(&whole.object, &from_cells.object);

    // Cells can depend on each other, as latitude does on longitude. If that shows, the whole record is the remainder:
    // then every cell is what the remainder shows, and an import applies none.
    let (mut imported, mut log) = (layout.draft(remainder.clone()), Log::default());
    apply(&mut imported, layout.rows, inputs, &mut log);
    complete(&mut imported, layout.rows);
    let unchanged = whole.object.clone();
    complete(&mut whole, layout.rows);
    Ok((cells, if log.is_empty() && imported == whole { remainder } else { unchanged }))
}

/// `whole` without what `known` has too. An array stays or goes in one piece, and so does a place.
fn without(whole: &Object, known: &Object) -> Object {
    let remaining = whole.iter().filter_map(|(key, value)| match (value, known.get(key)) {
        (_, Some(known)) if known == value => None,
        (Value::Object(inner), Some(Value::Object(known))) if key != "geo" => Some((key, without(inner, known).into())),
        _ => Some((key, value.clone())),
    });
    remaining.collect()
}
