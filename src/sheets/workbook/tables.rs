//! The one table of the workbook's sheets. Import, export and the empty template all follow it.

use super::columns::*;
use super::layout::{ColumnLayout, RecordLayout, Rows, SheetLayout};

pub(super) const README_SHEET: &str = "README";
pub(super) const METADATA_SHEET: &str = "Metadata";

const fn sheet(
    name: &'static str,
    rows: Rows,
    help: &'static str,
    groups: &'static [&'static [ColumnLayout]],
) -> SheetLayout {
    SheetLayout { name, help, record: RecordLayout::new(rows, groups), attached_edge: None }
}

pub(super) static SHEETS: [SheetLayout; 12] = [
    sheet(
        "Organizations",
        Rows::Nodes("organization"),
        "Companies and other legal entities, your own too.",
        &[NODE, ORGANIZATION, INTERNAL, ORGANIZATION_TAGS, ANNOTATIONS],
    ),
    sheet(
        "Facilities",
        Rows::Nodes("facility"),
        "Farms, mines, plants and warehouses.",
        &[NODE, FACILITY, INTERNAL, LABELS, ANNOTATIONS],
    ),
    sheet("Goods", Rows::Nodes("good"), "Products and materials.", &[NODE, GOOD, LABELS, ANNOTATIONS]),
    SheetLayout {
        attached_edge: Some(RecordLayout {
            rows: Rows::Edges(&["attested_by"]),
            groups: &[ATTESTED_BY],
            order: "omtsf_edge_order",
            remainder: "omtsf_edge_rest",
        }),
        ..sheet(
            "Attestations",
            Rows::Nodes("attestation"),
            "Certificates, audits and declarations, and what each is about.",
            &[NODE, ATTESTATION, PERIOD, ATTESTATION_RESULT, LABELS, ANNOTATIONS],
        )
    },
    sheet("Persons", Rows::Nodes("person"), "People, such as beneficial owners.", &[NODE, PERSON, ANNOTATIONS]),
    sheet("Consignments", Rows::Nodes("consignment"), "Lots and shipments.", &[NODE, CONSIGNMENT, LABELS, ANNOTATIONS]),
    sheet(
        "Supply Relationships",
        Rows::Edges(SUPPLY_TYPES),
        "Who supplies whom, runs which site and makes which good.",
        &[SUPPLY_ENDS, PERIOD, SUPPLY, LABELS, ANNOTATIONS],
    ),
    sheet(
        "Corporate Structure",
        Rows::Edges(STRUCTURE_TYPES),
        "Who owns or controls whom. In those rows, subsidiary_id holds the owner.",
        &[STRUCTURE_ENDS, PERIOD, STRUCTURE, LABELS, ANNOTATIONS],
    ),
    sheet(
        "Same As",
        Rows::Edges(&["same_as"]),
        "Pairs of nodes that stand for one entity.",
        &[SAME_AS_ENDS, SAME_AS, &[ID.if_used()], LABELS, ANNOTATIONS],
    ),
    sheet(
        "Identifiers",
        Rows::Identifiers,
        "Identifiers that have no column on their node's sheet, and the details of those that have.",
        &[IDENTIFIER, PERIOD, VERIFICATION],
    ),
    sheet(
        "omtsf Nodes",
        Rows::OtherNodes,
        "Hidden nodes, and nodes of extension types.",
        &[NODE, OTHER_NODE, LABELS, ANNOTATIONS],
    ),
    sheet(
        "omtsf Edges",
        Rows::OtherEdges,
        "Edges of the nodes in omtsf Nodes, edges of extension types, and further edges to an attestation.",
        &[OTHER_ENDS, PERIOD, SUPPLY, STRUCTURE, SAME_AS, &[SCOPE], LABELS, ANNOTATIONS],
    ),
];

pub(super) static HEADER_RECORD: RecordLayout = RecordLayout::new(Rows::Header, &[HEADER]);
