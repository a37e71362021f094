//! Reports as people and scripts see them.

use omtsf::validate::{Level, Rule, Severity};
use serde_json::json;

use crate::{dated, edge, edited, report};

fn assert_snapshot(name: &str, text: String) {
    insta::with_settings!({snapshot_path => "../../snapshots", omit_expression => true}, {
        insta::assert_snapshot!(name, text);
    });
}

#[test]
fn text_is_grouped_by_rule_and_says_what_to_fix() {
    let report = report(&edited(&json!({
        "/omtsf_version": "2.0.0", "/disclosure_scope": "public", "/reporting_entity": "beans",
        "/file_integrity": {"content_hash": "0".repeat(64), "algorithm": "sha-256"},
        "/nodes/0/jurisdiction": "nl", "/nodes/0/status": "Active", "/nodes/0/identifiers/1": dated("vat", "1"),
        "/nodes/0/identifiers/0/value": "5493006MHB84DD0ZWV19", "/nodes/1/identifiers/0": {"scheme": "duns", "value": "1"},
        "/nodes/2/operator": "gone", "/nodes/3/id": "-", "/nodes/5/valid_from": "31.12.2025", "/nodes/5/outcome": "ok",
        "/edges/0/source": "lot", "/edges/0/tier": 1, "/edges/0/properties/Valid_To": null,
        "/edges/1/properties/percentage": 120, "/edges/2": edge("supply", "suplies", "seller", "nobody"),
        "/edges/3": edge("up", "legal_parentage", "seller", "buyer"),
        "/edges/4": edge("down", "legal_parentage", "buyer", "seller"),
        "/edges/5": edge("mix", "composed_of", "lot", "lot"),
    })));
    assert_snapshot("text", report.to_string());
}

#[test]
fn text_is_capped_and_json_is_complete() {
    let nodes: Vec<_> = (0..7).map(|index| json!({"id": format!("g{index}"), "type": "good"})).collect();
    let report = report(&edited(&json!({"/nodes": nodes, "/edges": [], "/file_salt": "-"})));
    assert_snapshot("capped", report.to_string());
    assert_snapshot("json", serde_json::to_string_pretty(&report).unwrap());
}

#[test]
fn text_from_the_file_is_escaped_and_cut() {
    let odd = format!("\u{1b}[2J\u{202e}\u{9b}\r{}", "x".repeat(5000));
    let report = report(&edited(&json!({
        "/nodes/3/id": odd, "/nodes/3/type": odd, "/nodes/0/jurisdiction": odd, "/edges/0/source": format!("{odd}?"),
        "/edges/1/properties/_property_sensitivity": {&odd: odd}, "/edges/1/properties/valid_to": odd,
    })));
    let text = report.to_string();
    assert!(text.is_ascii() && !text.contains(['\u{1b}', '\r']) && text.len() < 3000, "{text}");
    assert_eq!(report.findings_of(Rule::UnknownWord).next().unwrap().element_id(), Some(&*odd));
}

#[test]
fn only_errors_make_the_result_an_error() {
    let with_warning = report(&edited(&json!({"/nodes/0/jurisdiction": "nl"})));
    assert_eq!(with_warning.into_result().unwrap().count(Severity::Warning), 1);

    let edits = json!({"/edges/0/source": "x", "/edges/1/source": "y", "/nodes/0/jurisdiction": "nl"});
    let error = report(&edited(&edits)).into_result().unwrap_err();
    let expected =
        r#"edges[0].source: L1-GDM-03: no node has the id "x"; correct it, or add the node (and 1 other error)"#;
    assert_eq!((error.kind(), error.to_string()), (omtsf::ErrorKind::Data, expected.into()));
}

#[test]
fn the_enums_of_a_report_are_read_back() {
    let enums = (Rule::ALL.to_vec(), [Level::L1, Level::L2, Level::L3], [Severity::Info, Severity::Error]);
    assert_eq!(enums, serde_json::from_value(json!(enums)).unwrap());
    assert_eq!(enums, omtsf::cbor::from_slice(&omtsf::cbor::to_vec(&enums).unwrap()).unwrap());
    assert!(serde_json::from_value::<Rule>(json!("L9")).is_err() && serde_json::from_value::<Level>(json!(4)).is_err());
}
