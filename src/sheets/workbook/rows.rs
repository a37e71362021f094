//! Reads the rows of a sheet as records, and remembers where each came from.

use std::fmt::Display;

use super::cells::{Input, apply, complete};
use super::layout::{ColumnLayout, Kind, RecordLayout, Rows, SheetLayout};
use super::remainder::Remainders;
use super::slot::{Draft, IDENTIFIERS, Slot};
use crate::sheets::options::ImportOptions;
use crate::sheets::problems::{Log, Problem};
use crate::sheets::read::{Row, Sheet};
use crate::sheets::table::{Column, Table, same_header};
use crate::value::Value;

/// A sheet whose columns have been found.
pub(super) struct SheetReader<'a> {
    pub(super) table: Table<'a>,
    pub(super) record: RecordReader<'a>,
    pub(super) attached_edge: Option<RecordReader<'a>>,
}

/// The columns of one record of a sheet.
pub(super) struct RecordReader<'a> {
    sheet: &'a Sheet,
    pub(super) layout: &'static RecordLayout,
    /// Each with whether the sheet has it.
    columns: Vec<(&'static ColumnLayout, Column<'a>, bool)>,
    order: Column<'a>,
    remainder: Column<'a>,
}

/// The row that a record was read from.
#[derive(Clone, Copy)]
pub(super) struct Origin<'a> {
    reader: &'a RecordReader<'a>,
    pub(super) row: Row<'a>,
}

/// A node, an edge or an identifier, as its row gives it.
pub(super) struct Record<'a> {
    pub(super) draft: Draft,
    pub(super) origin: Origin<'a>,
    /// Its place in the file that was exported. A new row has none.
    pub(super) order: Option<u64>,
    /// Whether an error was reported for it.
    pub(super) is_bad: bool,
    /// The cells that gave it the id of a node, which are still to be checked.
    pub(super) references: Vec<Input<'a>>,
    /// The identifiers in its remainder, before any cell changed them.
    pub(super) exported_identifiers: Option<Value>,
}

impl<'a> SheetReader<'a> {
    /// There is none for a sheet that is empty, or that has no header, which is an error.
    pub(super) fn new(
        sheet: &'a Sheet,
        layout: &'static SheetLayout,
        options: &'a ImportOptions,
        is_export: bool,
        log: &mut Log,
    ) -> Option<Self> {
        let headers_of = |record: &RecordLayout| {
            record.columns().map(|column| column.header).chain([record.order, record.remainder])
        };
        let known: Vec<_> = layout.records().flat_map(headers_of).collect();
        let header = header_row(sheet, &known, options, log)?;
        let table = Table::new(sheet, header, &known, options, log);
        let technical = layout.records().flat_map(|record| [record.order, record.remainder]);
        for lost in technical.filter(|header| is_export && !table.has_column(header)) {
            let message = format_args!("the column {lost} is gone, and with it what the export had put there");
            log.warn(Problem::new(message).in_sheet(sheet.name()));
        }
        let reader = |layout: &'static RecordLayout| RecordReader {
            sheet,
            layout,
            columns: layout.columns().map(|it| (it, table.column(it.header), table.has_column(it.header))).collect(),
            order: table.column(layout.order),
            remainder: table.column(layout.remainder),
        };
        let (record, attached_edge) = (reader(&layout.record), layout.attached_edge.as_ref().map(reader));
        Some(Self { table, record, attached_edge })
    }

    /// Whether all cells of `row` are blank, but for the technical ones and those of unknown columns.
    pub(super) fn is_cleared(&self, row: Row<'a>) -> bool {
        let mut columns = self.record.columns.iter().chain(self.attached_edge.iter().flat_map(|edge| &edge.columns));
        columns.all(|(_, column, _)| column.cell(row).is_blank())
    }
}

/// The first row with a known header. It should be the first of all.
fn header_row<'a>(sheet: &'a Sheet, known: &[&str], options: &ImportOptions, log: &mut Log) -> Option<Row<'a>> {
    let is_known = |text: &str| known.iter().any(|name| same_header(text, options.header_of(name)));
    let first = sheet.rows().find(|row| !row.is_blank())?;
    let header = sheet.rows().find(|row| row.cells().any(|(_, cell)| is_known(&cell.text())));
    let problem = |message: String| Problem::new(message).in_sheet(sheet.name()).in_row(first.number());
    match header.map(Row::number) {
        None => log.error(problem(format!("expected headers such as {}", known[..3].join(", ")))),
        Some(number) if number == first.number() => {}
        Some(number) => log.warn(problem(format!("all above the header in row {number} was left out"))),
    }
    header
}

impl<'a> RecordReader<'a> {
    /// The record as the remainder and the cells of `row` give it.
    pub(super) fn read(&'a self, row: Row<'a>, remainders: &mut Remainders, log: &mut Log) -> Record<'a> {
        let errors_before = log.error_count();
        let order = self.order.integer(row, log).and_then(|order| order.as_u64());
        let remainder = self.remainder.text(row, log).and_then(|text| {
            remainders.of_cell(&text).map_or_else(|fault| self.remainder.refuse(row, fault, log), Some)
        });
        let mut draft = self.layout.draft(remainder.unwrap_or_default());
        let exported_identifiers = draft.object.get(IDENTIFIERS).cloned();
        let present = self.columns.iter().filter(|(_, _, is_there)| *is_there);
        let inputs = present.map(|(layout, column, _)| Input { layout, column, row });
        let mut references = apply(&mut draft, self.layout.rows, inputs, log);
        references.retain(|edit| edit.layout.kind == Kind::Reference && !edit.is_blank());
        references.shrink_to_fit();
        complete(&mut draft, self.layout.rows);
        let is_bad = log.error_count() > errors_before;
        Record { draft, origin: Origin { reader: self, row }, order, is_bad, references, exported_identifiers }
    }
}

impl Record<'_> {
    /// Reports the cells that must be filled and are not.
    pub(super) fn check_required(&mut self, log: &mut Log) {
        let Origin { reader, row } = self.origin;
        for (layout, column, _) in reader.columns.iter().filter(|(layout, ..)| layout.is_required) {
            if self.draft.get(layout.slot).is_none() && column.cell(row).is_blank() {
                log.error(column.problem(row, "must be filled in"));
                self.is_bad = true;
            }
        }
    }
}

impl Origin<'_> {
    pub(super) fn rows(self) -> Rows {
        self.reader.layout.rows
    }

    /// A problem with the cell that fills `slot`.
    pub(super) fn problem(self, slot: Slot, message: impl Display) -> Problem {
        self.problem_where(|other| other == slot, message)
    }

    /// A problem with the first cell whose slot is accepted, or else with the whole row.
    pub(super) fn problem_where(self, accepts: impl Fn(Slot) -> bool, message: impl Display) -> Problem {
        match self.reader.columns.iter().find(|(layout, ..)| accepts(layout.slot)) {
            Some((_, column, _)) => column.problem(self.row, message),
            None => Problem::new(message).in_sheet(self.reader.sheet.name()).in_row(self.row.number()),
        }
    }
}
