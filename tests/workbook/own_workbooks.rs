//! Workbooks that people or the OMTS project's tool made.

use std::fs;

use omtsf::sheets::ImportOptions;
use serde_json::{Value as Json, json};

use crate::book::Book;
use crate::samples::LEI;
use crate::{corpus, import, json};

fn dated() -> Book {
    Book::default().with("Metadata", &["Field|Value", "snapshot_date|1.3.2026"])
}

fn snapshot(name: &str, text: &str) {
    insta::with_settings!({snapshot_path => "../../snapshots", omit_expression => true}, {
        insta::assert_snapshot!(name, text);
    });
}

#[test]
fn each_column_fills_its_field() {
    let book = Book::default()
        .with("metadata", &["Field|Value", "Snapshot Date|1.3.2026", "reporting_entity|a", "omts_version|1.0.0"])
        .with(
            "Organizations",
            &[
                "Name|ID|Jurisdiction|status|duns|vat value|vat_country|risk_tier|labels|_conflicts",
                r#"Alpha|a|Vietnam|Active|081466849|123|viet nam|low|risk-tier=low; eu ;k=v=w|[{"field":"name"}]"#,
                "Beta|b",
            ],
        )
        .with("Facilities", &["id|operator_id|latitude|longitude|internal_id|internal_system", "f|b|1,5|-2,25|7|erp"])
        .with("Goods", &["id|gtin", "g|04012345000016"])
        .with("Persons", &["id|jurisdiction|nationality", "p||France", "q|DE|FR"])
        .with("Attestations", &["id|outcome|attested_entity_id|scope", "c|Conditional pass|f|wages"])
        .with("Supply Relationships", &["id|type|supplier_id|buyer_id|share_of_buyer_demand", "s||b|a|51%"])
        .with(
            "Corporate Structure",
            &["id|type|subsidiary_id|parent_id|direct", "o||a|b|no", "w|Beneficial Ownership|p|b"],
        )
        .with("Same As", &["entity_a|entity_b|confidence|id", "p|q|probable|m"])
        .with(
            "Identifiers",
            &["node_id|scheme|value|authority|sensitivity", "a|vat|123||confidential", &format!("b|LEI|{LEI}")],
        );
    let import = book.import();
    let file = json(&import.file);
    assert_eq!((&file["omts_version"], &file["snapshot_date"]), (&json!("1.0.0"), &json!("2026-03-01")));
    let nodes = json!([
        {"id": "a", "type": "organization", "name": "Alpha", "jurisdiction": "VN", "status": "active",
         "identifiers": [{"scheme": "duns", "value": "081466849"},
                         {"scheme": "vat", "value": "123", "authority": "VN", "sensitivity": "confidential"}],
         "labels": [{"key": "risk-tier", "value": "low"}, {"key": "eu"}, {"key": "k", "value": "v=w"}],
         "_conflicts": [{"field": "name"}]},
        {"id": "b", "type": "organization", "name": "Beta", "identifiers": [{"scheme": "lei", "value": LEI}]},
        {"id": "f", "type": "facility", "operator": "b", "geo": {"lat": 1.5, "lon": -2.25},
         "identifiers": [{"scheme": "internal", "value": "7", "authority": "erp"}]},
        {"id": "g", "type": "good", "identifiers": [{"scheme": "org.gs1.gtin", "value": "04012345000016"}]},
        {"id": "c", "type": "attestation", "outcome": "conditional_pass"},
        {"id": "p", "type": "person", "jurisdiction": "FR"},
        {"id": "q", "type": "person", "jurisdiction": "DE", "labels": [{"key": "nationality", "value": "FR"}]},
    ]);
    assert_eq!(file["nodes"], nodes);
    let edges = json!([
        {"id": "s", "type": "supplies", "source": "b", "target": "a", "properties": {"share_of_buyer_demand": 51}},
        {"id": "o", "type": "ownership", "source": "a", "target": "b", "properties": {"direct": false}},
        {"id": "w", "type": "beneficial_ownership", "source": "p", "target": "b", "properties": {}},
        {"id": "m", "type": "same_as", "source": "p", "target": "q", "properties": {"confidence": "probable"}},
        {"id": file["edges"][4]["id"], "type": "attested_by", "source": "f", "target": "c", "properties": {"scope": "wages"}},
    ]);
    assert_eq!(file["edges"], edges);
    assert_eq!(import.warnings.listed().len(), 1);
    assert!(import.warnings.to_string().contains(r#""Alpha" as owning "Beta""#), "{}", import.warnings);
}

#[test]
fn defaults_fill_the_data_quality_that_a_row_does_not_state() {
    let book = Book::default()
        .with("Metadata", &["default_confidence|reported", "default_source|survey", "default_last_verified|2026-01-02"])
        .with("Organizations", &["id|omtsf_data_source", "a|audit"])
        .with("Same As", &["entity_a|entity_b", "a|a"]);
    let file = json(&book.import().file);
    let quality = |source| json!({"confidence": "reported", "source": source, "last_verified": "2026-01-02"});
    assert_eq!(file["nodes"][0]["data_quality"], quality("audit"));
    assert_eq!(file["edges"][0]["properties"]["data_quality"], quality("survey"));
}

#[test]
fn blank_ids_are_made_unique_and_depend_on_no_other_row() {
    let ids = |rows: &[&str]| -> Vec<_> {
        dated().with("Organizations", rows).import().file.nodes.into_iter().map(|node| node.id).collect()
    };
    let (few, more) = (ids(&["name", "Müller"]), ids(&["name", "Möller", "Müller", "Müller"]));
    assert_eq!((&more[1], more[2].as_str()), (&few[0], format!("{}-2", few[0]).as_str()));
    assert_ne!(more[0], more[1]);
    assert_eq!(ids(&["name|id", "Müller", &format!("Other|{}", few[0])])[0], more[2]);
}

#[test]
fn options_win_over_cells() {
    let book = Book::default()
        .with("Metadata", &["snapshot_date|soon", "reporting_entity|nobody"])
        .with("Organizations", &["id|name", "a|Alpha"]);
    for entity in ["a", "Alpha"] {
        let options = ImportOptions::new().snapshot_date("2026-05-06".parse().unwrap()).reporting_entity(entity);
        let file = json(&options.from_slice(&book.save()).unwrap().file);
        assert_eq!((&file["snapshot_date"], &file["reporting_entity"]), (&json!("2026-05-06"), &json!("a")));
    }
}

#[test]
fn all_bad_cells_are_reported_in_one_run() {
    let book = Book::default()
        .with(
            "Metadata",
            &[
                "snapshot_date|2026-03-01",
                "reporting_entity|f",
                "disclosure_scope|partner",
                "default_last_verified|03/04/2026",
            ],
        )
        .with(
            "Organizations",
            &[
                "id|name|jurisdiction|lei|vat_value",
                "a|Alpha|Atlantis",
                "b|Beta||5493006MHB84DD0ZWV19",
                "c|Gamma|||DE1",
                "d|Delta",
                "d|Again",
            ],
        )
        .with("Facilities", &["id|operator_id|latitude|longitude", "f", "g|ghost", "h||1"])
        .with("Persons", &["id", "p"])
        .with(
            "Supply Relationships",
            &["type|supplier_id|buyer_id|tier", "suplies|a|b", "|Alpha|b", "|a|", "|a|f", "|a|b|1,5"],
        )
        .with("Same As", &["left|right", "a|b"])
        .with(
            "Identifiers",
            &[
                "node_id|scheme|value|valid_from|valid_to|sensitivity",
                "ghost|duns|081466849",
                "d|duns|081466849|2026-02-02|2026-01-01",
                "d|duns|081466849|2026-02-03",
                "p|org.example.passport|X1",
                "d||7",
                "d|org.example.code|7|||secret",
            ],
        );
    snapshot("errors", &book.errors());
}

#[test]
fn what_is_left_out_or_odd_gets_a_warning() {
    let book = Book::default()
        .with("README", &["Anything"])
        .with("Metadata", &["Field|Value|Description", "snapshot_date|2026-03-01|Help", "author|Kim"])
        .with("Organizations", &["Our companies", "id|status|duns|vat_country|Colour", "a|activ|81466849|DE|red"])
        .with("Facilites", &["id", "f"])
        .with("Empty", &[])
        .with("Attestations", &["id|scope", "c|wages"])
        .with("Supply Relationships", &["type|supplier_id|buyer_id|tier", "tolls|a|a|2"]);
    let import = book.import();
    snapshot("warnings", &import.warnings.to_string());
    let file = json(&import.file);
    assert_eq!((&file["nodes"][0]["status"], &file["edges"][0]["properties"]["tier"]), (&json!("activ"), &json!(2)));
}

#[test]
#[ignore = "needs ../shared"]
fn the_example_of_the_omts_project_gives_its_graph() {
    let read = |name: &str| fs::read(corpus::root().join("sheets").join(name)).unwrap();
    let without_edge_ids = |mut file: Json| {
        file["edges"].as_array_mut().unwrap().iter_mut().for_each(|edge| edge["id"] = Json::Null);
        ["nodes", "edges", "snapshot_date", "reporting_entity", "disclosure_scope"].map(|key| file[key].take())
    };
    let example = import(&read("omts-import-example.xlsx"));
    let expected = omtsf::from_slice(&read("omts-import-example.omts")).unwrap();
    assert_eq!(without_edge_ids(json(&example.file)), without_edge_ids(json(&expected)));
    assert_eq!(example.warnings.listed().len(), 1, "{}", example.warnings);
    assert_eq!(import(&read("omts-import-template.xlsx")).file.nodes, []);
}
