//! Turns a file into the cells of a list. Only what an import takes is written, so the list always imports.

use foldhash::HashMap;

use super::chain::{Chain, Supply};
use super::left_out::{EDGE, IDENTIFIER, LeftOut, NODE, SUPPLIER, SUPPLY};
use super::names::{Naming, is_internal, is_readable_identifier, name_of, name_suppliers};
use crate::error::Result;
use crate::model::withheld::of_identifier;
use crate::model::{DisclosureScope, Edge, EdgeKind, Identifier, Node, NodeKind, OmtsFile, Scheme, Supplies};
use crate::sheets::problems::Problems;
use crate::sheets::read::Cell;
use crate::sheets::supplier_list::layout::{INTERNAL_ID_AUTHORITY, LABEL_KEYS, PerColumn};
use crate::sheets::table::country_code;
use crate::sheets::xlsx_writer::OutputCell;
use crate::validate::{check_duns, check_gln, check_lei};
use crate::value::display::Name;
use crate::value::{Field, Text};

type Cells = PerColumn<OutputCell<'static>>;

#[derive(Default)]
pub(super) struct List {
    pub(super) reporting_entity: OutputCell<'static>,
    pub(super) snapshot_date: OutputCell<'static>,
    pub(super) scope: OutputCell<'static>,
    pub(super) rows: Vec<Cells>,
}

/// A supplier's node, and the indices of its rows.
struct Supplier {
    node: usize,
    rows: Vec<usize>,
}

impl List {
    /// The list, and the warnings of what it leaves out.
    pub(super) fn of(file: &OmtsFile) -> Result<(Self, Problems)> {
        let mut left_out = LeftOut::default();
        let chain = Chain::of(file, &mut left_out)?;
        let (suppliers, supplier_of_node) = group_by_supplier(&chain.supplies);
        count_unlisted(file, &chain, &supplier_of_node, &mut left_out);

        let company = &file.nodes[chain.reporting_company];
        let company_name = name_of(company, &mut left_out);
        left_out.rest_of_one("the reporting entity", company, &["id", "type", "name"])?;
        let nodes: Vec<_> = suppliers.iter().map(|supplier| &file.nodes[supplier.node]).collect();
        let namings = name_suppliers(&nodes, &company_name, &mut left_out);

        let mut rows = Vec::new();
        for supply in &chain.supplies {
            let parent = supplier_of_node.get(&supply.buyer).map(|&supplier| &namings[supplier]);
            rows.push(supply_cells(&file.edges[supply.edge], parent, &mut left_out)?);
        }
        for ((supplier, node), naming) in suppliers.iter().zip(nodes).zip(&namings) {
            fill_in_supplier(&mut rows, &supplier.rows, node, naming, &mut left_out)?;
        }

        let mut header = file.header.clone();
        let scope = take_if(&mut header.disclosure_scope, |scope| scope.is_known() && allows(scope, &rows));
        let implied = [header.version_key.as_str(), "snapshot_date", "file_salt", "reporting_entity"];
        left_out.rest_of_one("the header", &header, &implied)?;
        let list = Self {
            reporting_entity: text(Some(&company_name)),
            snapshot_date: OutputCell::date(header.snapshot_date),
            scope: text(scope.as_ref().map(DisclosureScope::as_str)),
            rows,
        };
        Ok((list, left_out.finish()))
    }
}

/// The suppliers in the order of their first rows, and each one's place by the index of its node.
fn group_by_supplier(supplies: &[Supply]) -> (Vec<Supplier>, HashMap<usize, usize>) {
    let (mut suppliers, mut places) = (Vec::new(), HashMap::default());
    for (row, supply) in supplies.iter().enumerate() {
        let place = *places.entry(supply.supplier).or_insert_with(|| {
            suppliers.push(Supplier { node: supply.supplier, rows: Vec::new() });
            suppliers.len() - 1
        });
        suppliers[place].rows.push(row);
    }
    (suppliers, places)
}

fn count_unlisted(file: &OmtsFile, chain: &Chain, suppliers: &HashMap<usize, usize>, left_out: &mut LeftOut) {
    let outside = |is_of_chain| if is_of_chain { " outside the reporting entity's chain of suppliers" } else { "" };
    for (index, node) in file.nodes.iter().enumerate() {
        if index != chain.reporting_company && !suppliers.contains_key(&index) {
            let reason = outside(matches!(node.kind, NodeKind::Organization(_)));
            left_out.element(NODE, format_args!("of type {}{reason}", Name(node.kind.type_name())));
        }
    }
    for (index, edge) in file.edges.iter().enumerate() {
        if chain.supplies.binary_search_by_key(&index, |supply| supply.edge).is_err() {
            let reason = outside(matches!(edge.kind, EdgeKind::Supplies(_)));
            left_out.element(EDGE, format_args!("of type {}{reason}", Name(edge.kind.type_name())));
        }
    }
}

/// The cells of a row that come from its edge.
fn supply_cells(edge: &Edge, parent: Option<&Naming>, left_out: &mut LeftOut) -> Result<Cells> {
    let mut rest = if let EdgeKind::Supplies(supply) = &edge.kind { Supplies::clone(supply) } else { Supplies::new() };
    let fits_parent = |tier: u64| if parent.is_some() { tier > 1 } else { tier == 1 };
    let tier = take_if(&mut rest.tier, |tier| tier.as_u64().is_some_and(fits_parent)).and_then(|tier| tier.as_u64());
    let mut labels = rest.labels.take().unwrap_or_default();
    let [business_unit, risk_tier, kraljic_quadrant, approval_status] = LABEL_KEYS.map(|key| {
        let index =
            labels.iter().position(|it| it.key == key && it.extra.is_empty() && it.value.is_present_and(is_filled));
        free_text(index.and_then(|index| labels.remove(index).value.into_option()), left_out)
    });
    labels.iter().for_each(|label| left_out.field(SUPPLY, format_args!("the label {}", Name(&label.key))));
    let cells = Cells {
        tier: tier.map(|tier| OutputCell::number(tier.into())).unwrap_or_default(),
        parent_supplier: text(parent.map(|parent| parent.supplier_id.as_deref().unwrap_or(&parent.name))),
        commodity: free_text(take_if(&mut rest.commodity, is_filled), left_out),
        valid_from: take_if(&mut rest.valid_from, |_| true).map(OutputCell::date).unwrap_or_default(),
        annual_value: take_if(&mut rest.annual_value, |_| true).map(OutputCell::number).unwrap_or_default(),
        value_currency: free_text(take_if(&mut rest.value_currency, is_filled), left_out),
        contract_ref: free_text(take_if(&mut rest.contract_ref, is_filled), left_out),
        business_unit,
        risk_tier,
        kraljic_quadrant,
        approval_status,
        ..Cells::default()
    };
    left_out.rest_of(SUPPLY, &rest, &[])?;
    left_out.rest_of(SUPPLY, edge, &["id", "type", "source", "target", "properties"])?;
    Ok(cells)
}

/// Fills in the cells that come from `node`, in its own rows. Further identifiers of a column go into further rows.
fn fill_in_supplier(
    rows: &mut [Cells],
    own: &[usize],
    node: &Node,
    naming: &Naming,
    left_out: &mut LeftOut,
) -> Result<()> {
    let mut rest = node.clone();
    let jurisdiction = match &mut rest.kind {
        NodeKind::Organization(organization) => take_if(&mut organization.jurisdiction, is_country),
        _ => None,
    };
    let mut columns: [Vec<&Identifier>; 5] = Default::default();
    for (index, identifier) in node.identifiers.items().iter().enumerate() {
        match column_of(identifier) {
            _ if naming.identifier == Some(index) => {}
            Some(column) if columns[column].len() < own.len() => columns[column].push(identifier),
            _ => {
                left_out.element(IDENTIFIER, format_args!("of scheme {}", Name(identifier.scheme.as_str())));
                continue;
            }
        }
        let written = ["scheme", "value", "authority"];
        left_out.rest_of(IDENTIFIER, identifier, &written[..2 + usize::from(identifier.scheme.needs_authority())])?;
    }
    for (count, &row) in own.iter().enumerate() {
        let cells = &mut rows[row];
        let [lei, duns, gln, vat, internal] = columns.each_ref().map(|column| column.get(count).or(column.first()));
        [cells.lei, cells.duns, cells.gln, cells.vat, cells.internal_id] =
            [lei, duns, gln, vat, internal].map(|identifier| text(identifier.map(|it| it.value.as_str())));
        cells.vat_country = text(vat.and_then(|vat| vat.authority.as_deref().into_option()));
        cells.supplier_name = text(Some(&naming.name));
        cells.supplier_id = text(naming.supplier_id.as_deref());
        cells.jurisdiction = text(jurisdiction.as_deref());
    }
    left_out.rest_of(SUPPLIER, &rest, &["id", "type", "name", "identifiers"])
}

/// Which of the columns lei, duns, gln, vat and internal_id takes `identifier`.
fn column_of(identifier: &Identifier) -> Option<usize> {
    let Identifier { scheme, value, authority, .. } = identifier;
    let takers = [
        *scheme == Scheme::Lei && check_lei(value).is_ok(),
        *scheme == Scheme::Duns && check_duns(value).is_ok(),
        *scheme == Scheme::Gln && check_gln(value).is_ok(),
        *scheme == Scheme::Vat && authority.is_present_and(is_country) && is_readable_identifier(value),
        is_internal(identifier, INTERNAL_ID_AUTHORITY),
    ];
    takers.iter().position(|&takes| takes)
}

/// Whether a list of this scope may hold the identifiers in `rows`. They have lost any mark that made them public.
fn allows(scope: &DisclosureScope, rows: &[Cells]) -> bool {
    let is_withheld = |scheme, cell: &OutputCell| {
        *cell != OutputCell::Blank && of_identifier(&Identifier::new(scheme, ""), None).is_withheld_from(scope)
    };
    !rows.iter().any(|row| {
        is_withheld(Scheme::Internal, &row.supplier_id)
            || is_withheld(Scheme::Internal, &row.internal_id)
            || is_withheld(Scheme::Vat, &row.vat)
    })
}

/// Takes the value out of `field` if it `fits`. Any other value stays there, and so does a null.
fn take_if<T>(field: &mut Field<T>, fits: impl FnOnce(&T) -> bool) -> Option<T> {
    field.is_present_and(fits).then(|| field.take().into_option())?
}

fn is_filled(text: &Text) -> bool {
    !Cell::Text(text).is_blank()
}

fn is_country(code: &Text) -> bool {
    country_code(code) == Some(code)
}

fn text(text: Option<&str>) -> OutputCell<'static> {
    text.map(|text| OutputCell::text(text.to_owned())).unwrap_or_default()
}

/// A property of a supply, as an import would read it.
fn free_text(stated: Option<Text>, left_out: &mut LeftOut) -> OutputCell<'static> {
    let cleaned = stated.as_deref().map(|stated| Cell::Text(stated).text());
    if cleaned.as_deref() != stated.as_deref() {
        left_out.field(SUPPLY, "the odd spaces in a text");
    }
    text(cleaned.as_deref())
}
