//! Turns a supplier list into a file: an organization for each supplier, and a `supplies` edge for each row.

use std::cmp::Ordering;

use super::details::{DetailsReader, drop_repeats, present};
use super::ids::{Identity, assign_ids};
use super::layout::{BUSINESS_UNIT, Columns, DEFAULT_AUTHORITY, HEADERS, NAME_COLUMN};
use super::metadata::Metadata;
use super::suppliers::{REPORTING_COMPANY, Suppliers};
use super::supplies::{read_supply, warn_of_withheld};
use super::tiers::{Link, fill_in_tiers, read_tier};
use crate::error::{Quoted, Result};
use crate::limits::Limit;
use crate::model::withheld::{HASHED_EDGE_ID, HASHED_NODE_ID};
use crate::model::{DisclosureScope, Edge, EdgeKind, OmtsFile};
use crate::sheets::options::ImportOptions;
use crate::sheets::problems::{Log, Problem};
use crate::sheets::read::{Cell, Row, Sheet};
use crate::sheets::table::{Table, same_header};
use crate::value::Text;

/// The first row that has the header of the suppliers' names.
pub(crate) fn header_row<'a>(sheet: &'a Sheet, options: &ImportOptions) -> Option<Row<'a>> {
    let header = options.header_of(NAME_COLUMN);
    sheet.rows().find(|row| row.cells().any(|(_, cell)| matches!(cell, Cell::Text(text) if same_header(text, header))))
}

/// The file that `sheet` describes. There is none only if `log` has an error.
pub(crate) fn import(sheet: &Sheet, options: &ImportOptions, log: &mut Log) -> Result<Option<OmtsFile>> {
    let Some(header) = header_row(sheet, options) else {
        log.error(no_header(sheet, options));
        return Ok(None);
    };
    let table = Table::new(sheet, header, HEADERS, options, log);
    check_options(&table, options, log);
    let metadata = Metadata::read(sheet, header, options, log);
    let columns = Columns::of(&table);
    let rows = supplier_rows(&table, header, &columns, log);
    options.limits.check(Limit::Edges, rows.len())?;

    let reporting_entity = metadata.reporting_entity.unwrap_or_default();
    let (mut suppliers, supplier_of_rows) = Suppliers::gather(&reporting_entity, &rows, &columns, log);
    for identifier in metadata.reporting_identifiers {
        suppliers.nodes[REPORTING_COMPANY].identifiers.push(identifier);
    }
    let authority = options.authority.as_deref().unwrap_or(DEFAULT_AUTHORITY);
    let details = DetailsReader { columns: &columns, authority, scope: metadata.scope.as_ref() };
    let (mut edges, mut links) = (Vec::with_capacity(rows.len()), Vec::with_capacity(rows.len()));
    for (&row, supplier) in rows.iter().zip(supplier_of_rows) {
        details.read(row, supplier.map(|node| &mut suppliers.nodes[node]), log);
        let buyer = suppliers.buyer(row, &columns.parent_supplier, log);
        if supplier.is_some() && supplier == buyer {
            log.warn(columns.parent_supplier.problem(row, "is the row's own supplier, which then supplies itself"));
        } else if supplier.is_some_and(|node| suppliers.name(node) == reporting_entity) {
            log.warn(columns.supplier_name.problem(row, "is also the reporting company's name; they stay two nodes"));
        }
        links.push(Link { supplier, buyer, tier: read_tier(row, buyer, &columns, log) });
        let edge = Edge::new(Text::default(), Text::default(), Text::default(), read_supply(row, &columns, log));
        if let Some(scope @ DisclosureScope::Public) = &metadata.scope {
            warn_of_withheld(&edge, scope, row, &table, log);
        }
        edges.push(edge);
    }
    fill_in_tiers(&mut links, suppliers.nodes.len());
    for (&row, _) in rows.iter().zip(&links).filter(|(_, link)| link.tier.is_none()) {
        let message = "leads to a circle of parents without a tier; give one of them a tier or another parent";
        log.error(columns.parent_supplier.problem(row, message));
    }

    let Some(snapshot_date) = metadata.snapshot_date.filter(|_| !log.has_errors()) else { return Ok(None) };
    let mut file = OmtsFile::new(snapshot_date)?;
    file.header.disclosure_scope = present(metadata.scope);
    (file.nodes, file.edges) = (suppliers.nodes, edges);
    connect(&mut file, &suppliers.identities, &links);
    Ok(Some(file))
}

fn no_header(sheet: &Sheet, options: &ImportOptions) -> Problem {
    let filled = sheet.rows().filter(|row| !row.is_blank()).take(20);
    // Of equally long rows this gives the last, so they are reversed.
    let longest = filled.collect::<Vec<_>>().into_iter().rev().max_by_key(|row| row.columns().count());
    let advice = longest.map_or("; it is empty".into(), |row| {
        let cells: Vec<_> = row.cells().take(8).map(|(_, cell)| Quoted(&cell.text()).to_string()).collect();
        let (number, cells) = (row.number(), cells.join(", "));
        format!("; name the suppliers' column with --column {NAME_COLUMN}=HEADER (row {number} starts {cells})")
    });
    let header = Quoted(options.header_of(NAME_COLUMN));
    Problem::new(format_args!("this is no supplier list: no row has the header {header}{advice}"))
        .in_sheet(sheet.name())
}

/// An option that cannot take effect is a mistake, which would leave a column unread.
fn check_options(table: &Table<'_>, options: &ImportOptions, log: &mut Log) {
    if options.authority.as_deref().is_some_and(|authority| authority.trim().is_empty()) {
        log.error(Problem::new("--authority is empty; name the system that issued the supplier_id"));
    }
    for renamed in &options.renamed_columns {
        let fault = match HEADERS.iter().find(|name| same_header(name, &renamed.ours)) {
            None => format!("a supplier list has only the columns {}", HEADERS.join(", ")),
            Some(name) if options.header_of(name) != renamed.theirs => format!("{name} has another header already"),
            Some(name) if !table.has_column(name) => "no column has this header, or another name has taken it".into(),
            Some(_) => continue,
        };
        log.error(Problem::new(format_args!("--column {}={}: {fault}", renamed.ours, Quoted(&renamed.theirs))));
    }
}

/// The rows of the table, without those that only have notes or repeat the header.
fn supplier_rows<'a>(table: &Table<'a>, header: Row<'a>, columns: &Columns<'a>, log: &mut Log) -> Vec<Row<'a>> {
    let read_columns: Vec<_> = HEADERS.iter().filter(|&&name| name != "notes").map(|name| table.column(name)).collect();
    let name_header = columns.supplier_name.cell(header);
    let mut rows = Vec::new();
    for row in table.rows() {
        if columns.supplier_name.cell(row) == name_header && row.cells().all(|(at, cell)| header.cell(at) == cell) {
            log.warn(columns.supplier_name.problem(row, "starts a repeat of the header row, which was passed over"));
        } else if read_columns.iter().any(|column| !column.cell(row).is_blank()) {
            rows.push(row);
        }
    }
    if rows.is_empty() {
        log.warn(Problem::new("the list has no rows below its header"));
    }
    rows
}

/// Gives the nodes and edges their ids, and each edge the ends and the tier of its link.
fn connect(file: &mut OmtsFile, node_identities: &[Identity], links: &[Link]) {
    let OmtsFile { header, nodes, edges } = file;
    nodes.iter_mut().for_each(drop_repeats);
    assign_ids(HASHED_NODE_ID, nodes, node_identities, |_, _| Ordering::Equal, |node, id| node.id = id);
    header.reporting_entity.replace(&nodes[REPORTING_COMPANY].id);
    let mut identities = Vec::with_capacity(edges.len());
    for (edge, link) in edges.iter_mut().zip(links) {
        let [supplier, buyer] = [link.supplier, link.buyer].map(|node| node.unwrap_or(REPORTING_COMPANY));
        (edge.source, edge.target) = (nodes[supplier].id.clone(), nodes[buyer].id.clone());
        if let EdgeKind::Supplies(supply) = &mut edge.kind {
            supply.tier = present(link.tier.map(Into::into));
            let commodity = supply.commodity.as_deref().unwrap_or_default();
            let unit = supply.labels.items().iter().find(|label| label.key == BUSINESS_UNIT);
            let unit = unit.and_then(|label| label.value.as_deref().into_option()).unwrap_or_default();
            identities.push(Identity::of_supply(node_identities[supplier], node_identities[buyer], commodity, unit));
        }
    }
    assign_ids(HASHED_EDGE_ID, edges, &identities, older_first, |edge, id| edge.id = id);
}

/// Orders supplies of one identity by their content, so that sorting the list does not swap their ids.
fn older_first(left: &Edge, right: &Edge) -> Ordering {
    let (EdgeKind::Supplies(left), EdgeKind::Supplies(right)) = (&left.kind, &right.kind) else {
        return Ordering::Equal;
    };
    let [left, right] = [left, right].map(|it| {
        let terms = (it.valid_from.get(), it.contract_ref.get(), it.value_currency.get(), it.annual_value.get());
        ((terms, it.tier.get()), it.labels.items().iter().map(|label| (&label.key, label.value.get())))
    });
    left.0.cmp(&right.0).then_with(|| left.1.cmp(right.1))
}
