//! Lays a list out in xlsx or CSV: two rows of labelled cells, an empty row, the header, and the suppliers.

use std::borrow::Cow;
use std::io::{self, Write};

use csv::{Terminator, WriterBuilder};

use super::list::List;
use crate::error::Result;
use crate::model::DisclosureScope;
use crate::sheets::formula_guard::guarded;
use crate::sheets::supplier_list::layout::{
    DISCLOSURE_SCOPE, HEADERS, PerColumn, REPORTING_ENTITY, SHEET_NAME, SNAPSHOT_DATE,
};
use crate::sheets::xlsx_writer::Typing::{Choice, Date, Number, Text};
use crate::sheets::xlsx_writer::{OutputCell, OutputColumn, Typing, XlsxWriter};

/// Counted from 0.
const HEADER_ROW: usize = 3;

/// What to type into each column, and the note on its header.
#[rustfmt::skip]
const HELP: PerColumn<(Typing, &str)> = PerColumn {
    supplier_name: (Text, "Required. The supplier's name. Each row is one thing that it supplies to one buyer."),
    supplier_id: (Text, "Your own number for the supplier. Rows with the same id are one supplier. With an id, a supplier is still recognized next month under a new name."),
    jurisdiction: (Text, "The country in which it is registered: a code such as DE, or the English name."),
    tier: (Number, "1 if it supplies you, 2 if it supplies one of those, and so on. Left blank, it follows from parent_supplier."),
    parent_supplier: (Text, "The supplier_id or exact name of the supplier that it delivers to. Blank if it delivers to you."),
    business_unit: (Text, "The part of your company that buys."),
    commodity: (Text, "What is supplied: an HS code such as 1801.00, or words."),
    valid_from: (Date, "The day that the supply began, such as 2026-03-01."),
    annual_value: (Number, "What the supply is worth in a year: a number without a currency sign."),
    value_currency: (Text, "The currency of annual_value, such as EUR."),
    contract_ref: (Text, "The number of the contract."),
    lei: (Text, "The Legal Entity Identifier: 20 letters and digits."),
    duns: (Text, "The DUNS number: 9 digits."),
    vat: (Text, "The VAT or tax number. It needs vat_country."),
    vat_country: (Text, "The country that issued the VAT number, such as DE."),
    internal_id: (Text, "The supplier's number in a second system of yours."),
    risk_tier: (Choice(&["critical", "high", "medium", "low"]), "How you rate the risk of this supply."),
    kraljic_quadrant: (Choice(&["strategic", "leverage", "bottleneck", "non-critical"]), "Where this supply falls in the Kraljic matrix."),
    approval_status: (Choice(&["approved", "conditional", "pending", "blocked", "phase-out"]), "Whether you may buy this from the supplier."),
    notes: (Text, "For your own use. Notes are not imported."),
    gln: (Text, "The Global Location Number: 13 digits."),
};

/// The rows above the header.
fn metadata_rows(list: &List) -> [Vec<(OutputCell<'static>, Typing<'static>)>; HEADER_ROW] {
    let label = |label: &'static str| (OutputCell::text(label), Text);
    let (entity, date) = ((list.reporting_entity.clone(), Text), (list.snapshot_date.clone(), Date));
    [
        vec![label(REPORTING_ENTITY), entity, label(SNAPSHOT_DATE), date],
        vec![label(DISCLOSURE_SCOPE), (list.scope.clone(), Choice(DisclosureScope::WORDS))],
        Vec::new(),
    ]
}

pub(super) fn xlsx(out: impl Write, list: List) -> Result<()> {
    let columns = HEADERS.iter().zip(HELP.into_row());
    let columns: Vec<_> = columns.map(|(header, (typing, help))| OutputColumn::new(header, typing, help)).collect();
    let mut writer = XlsxWriter::new()?;
    let mut table = writer.add_table(SHEET_NAME, HEADER_ROW as u32, &columns)?;
    for (row, cells) in (0..).zip(metadata_rows(&list)) {
        (0..).zip(cells).try_for_each(|(column, (cell, typing))| table.set_cell(row, column, &cell, typing))?;
    }
    for row in list.rows {
        table.push_row(row.into_row())?;
    }
    table.finish()?;
    writer.write_to(out)
}

pub(super) fn csv(mut out: impl Write, list: List) -> Result<()> {
    out.write_all("\u{feff}".as_bytes())?;
    let mut writer = WriterBuilder::new().terminator(Terminator::CRLF).from_writer(out);
    let mut write = |cells: &[OutputCell]| {
        let cells = cells.iter().chain(std::iter::repeat(&OutputCell::Blank)).take(HEADERS.len());
        writer.write_record(cells.map(|cell| guarded(&as_text(cell)).into_owned())).map_err(|error| {
            match error.into_kind() {
                csv::ErrorKind::Io(cause) => cause,
                other => io::Error::other(format!("{other:?}")),
            }
        })
    };
    for row in metadata_rows(&list) {
        write(&row.into_iter().map(|(cell, _)| cell).collect::<Vec<_>>())?;
    }
    write(&HEADERS.iter().copied().map(OutputCell::text).collect::<Vec<_>>())?;
    list.rows.into_iter().try_for_each(|row| write(&row.into_row()))?;
    Ok(writer.flush()?)
}

fn as_text<'a>(cell: &'a OutputCell) -> Cow<'a, str> {
    match cell {
        OutputCell::Blank => "".into(),
        OutputCell::Text(text) => text.as_ref().into(),
        OutputCell::Number(number) => number.to_string().into(),
        OutputCell::Date(date) => date.to_string().into(),
        OutputCell::Bool(truth) => truth.to_string().into(),
    }
}
