//! Reads what a row says of its supply: the properties and labels of its edge, apart from the tier.

use super::details::present;
use super::layout::{Columns, HEADERS, LABEL_KEYS};
use crate::model::withheld::PropertyRules;
use crate::model::{DisclosureScope, Edge, Label, Supplies};
use crate::sheets::problems::Log;
use crate::sheets::read::{Cell, Row};
use crate::sheets::table::{Column, Table};
use crate::validate::is_currency;
use crate::value::Text;

pub(super) fn read_supply<'a>(row: Row<'a>, columns: &Columns<'a>, log: &mut Log) -> Supplies {
    let mut supply = Supplies::new();
    supply.commodity = present(commodity(&columns.commodity, row, log));
    supply.valid_from = present(columns.valid_from.date(row, log));
    supply.annual_value = present(columns.annual_value.number(row, log));
    supply.value_currency = present(columns.value_currency.text(row, log).map(Text::from));
    if supply.value_currency.is_present_and(|code| !is_currency(code)) {
        log.warn(columns.value_currency.problem(row, "is no ISO 4217 code such as EUR, and was kept as it is"));
    }
    supply.contract_ref = present(columns.contract_ref.text(row, log).map(Text::from));
    let values = columns.labels().map(|column| column.text(row, log));
    let mut labels = Vec::with_capacity(values.iter().flatten().count());
    labels
        .extend(LABEL_KEYS.into_iter().zip(values).filter_map(|(key, value)| Some(Label::new(key).with_value(value?))));
    supply.labels = present((!labels.is_empty()).then_some(labels));
    supply
}

/// Commodity codes come in pairs of digits. A number cell turns `0901.10` into 901.1.
fn commodity<'a>(column: &Column<'a>, row: Row<'a>, log: &mut Log) -> Option<Text> {
    let text = column.text(row, log)?;
    match column.cell(row) {
        Cell::Number(..) if text.split('.').any(|digits| digits.len() % 2 == 1) => {
            log.warn(column.problem(row, "is a number cell, and may have lost a zero; format the column as text"));
        }
        Cell::Date(_) => log.warn(column.problem(row, "is a date cell; format the column as text")),
        _ => {}
    }
    Some(text.into())
}

/// Warns of the cells that a file of this scope should not hold.
pub(super) fn warn_of_withheld<'a>(
    edge: &Edge,
    scope: &DisclosureScope,
    row: Row<'a>,
    table: &Table<'a>,
    log: &mut Log,
) {
    PropertyRules::new(edge).for_each_secret(|_, key, secrecy| {
        if let Some(header) = HEADERS.iter().find(|&&header| header == key && secrecy.is_withheld_from(scope)) {
            let message =
                format_args!("is restricted, but the file is marked {scope}; redact it before you pass it on");
            log.warn(table.column(header).problem(row, message));
        }
    });
}
