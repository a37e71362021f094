//! Input that typed reading refuses: each fault is one finding, and all else is still checked.

use omtsf::validate::{Rule, Validator};
use omtsf::{ErrorKind, Limit, Limits, ReadOptions};
use serde_json::{Value, json};

use crate::{assert_findings, clean, edited, report};

#[test]
fn a_fault_is_reported_under_its_rule_and_causes_nothing_else() {
    let cases = [
        ("/nodes/3/id", json!("-"), "L1-GDM-01 nodes[3].id"),
        ("/nodes/2/id", Value::Null, "L1-GDM-01 nodes[2].id"),
        ("/nodes/2/id", json!(""), "L1-GDM-01 nodes[2].id"),
        ("/nodes/1/type", json!("-"), "malformed nodes[1].type"),
        ("/nodes/1/name", json!(["Seller"]), "malformed nodes[1].name"),
        ("/nodes/3", json!("beans"), "malformed nodes[3]"),
        ("/nodes/2/operator", json!(5), "malformed nodes[2].operator"),
        ("/nodes/2/geo", json!({"lat": "5,1", "lon": 4}), "malformed nodes[2].geo.lat"),
        ("/nodes/5/valid_from", json!("1.1.2025"), "malformed nodes[5].valid_from"),
        ("/nodes/0/labels", json!([{"key": "a"}, {"value": "b"}]), "malformed nodes[0].labels[1].key"),
        ("/nodes/0/identifiers", json!("lei"), "malformed nodes[0].identifiers"),
        ("/nodes/0/identifiers/0", Value::Null, "malformed nodes[0].identifiers[0]"),
        ("/nodes/0/identifiers/0/scheme", json!("-"), "L1-EID-01 nodes[0].identifiers[0].scheme"),
        ("/nodes/1/identifiers/0/value", json!(81466849), "L1-EID-02 nodes[1].identifiers[0].value"),
        ("/nodes/1/identifiers/0/valid_from", json!("2024-13-01"), "L1-EID-08 nodes[1].identifiers[0].valid_from"),
        ("/nodes/1/identifiers/0/verification_date", json!(1), "L1-EID-08 nodes[1].identifiers[0].verification_date"),
        ("/nodes/1/identifiers/0/sensitivity", json!(true), "L1-EID-10 nodes[1].identifiers[0].sensitivity"),
        ("/edges/0", json!([]), "malformed edges[0]"),
        ("/edges/0/id", json!("-"), "L1-GDM-02 edges[0].id"),
        ("/edges/0/type", json!("-"), "L1-GDM-04 edges[0].type"),
        ("/edges/0/source", json!("-"), "L1-GDM-03 edges[0].source"),
        ("/edges/0/source", json!(""), "L1-GDM-03 edges[0].source"),
        ("/edges/0/target", json!(4), "L1-GDM-03 edges[0].target"),
        ("/edges/1/properties", json!(60), "malformed edges[1].properties"),
        ("/edges/1/properties/valid_from", json!("2025"), "malformed edges[1].properties.valid_from"),
        ("/edges/1/properties/percentage", json!("60%"), "malformed edges[1].properties.percentage"),
        ("/edges/1/properties/labels", json!([7]), "malformed edges[1].properties.labels[0]"),
        ("/omtsf_version", json!("-"), "malformed omtsf_version"),
        ("/omtsf_version", json!("1.0"), "malformed omtsf_version"),
        ("/snapshot_date", json!("01.03.2026"), "malformed snapshot_date"),
        ("/file_salt", json!("-"), "malformed file_salt"),
        ("/file_salt", json!("5A".repeat(32)), "malformed file_salt"),
        ("/reporting_entity", json!(1), "L1-GDM-05 reporting_entity"),
        ("/file_integrity", json!({"content_hash": 1}), "malformed file_integrity.content_hash"),
        ("/nodes", json!("-"), "malformed nodes"),
        ("/nodes", json!({}), "malformed nodes"),
        ("/edges", Value::Null, "malformed edges"),
    ];
    for (pointer, value, finding) in cases {
        assert_findings(json!({pointer: value}), &[finding]);
    }
}

#[test]
fn every_fault_of_an_element_is_reported_and_the_rest_is_checked() {
    let node = json!({"id": "seller", "type": "organization", "name": 1, "status": false, "jurisdiction": "nl",
        "data_quality": {}, "identifiers": [
            {"scheme": "vat", "value": "1", "authority": 49, "valid_from": "x", "valid_to": "y"},
            {"scheme": "vat", "value": "1", "authority": 31, "valid_from": "2020-01-01", "valid_to": null},
            {"scheme": "duns", "value": "1", "valid_from": "2020-01-01", "valid_to": null}]});
    assert_findings(
        json!({"/nodes/1": node, "/snapshot_date": 1, "/edges/1/target": "gone"}),
        &[
            "malformed snapshot_date",
            "malformed nodes[1].name",
            "malformed nodes[1].status",
            "L1-GDM-03 edges[1].target",
            "L1-EID-03 nodes[1].identifiers[0].authority",
            "L1-EID-03 nodes[1].identifiers[1].authority",
            "L1-EID-06 nodes[1].identifiers[2].value",
            "L1-EID-08 nodes[1].identifiers[0].valid_from",
            "L1-EID-08 nodes[1].identifiers[0].valid_to",
            "country-code nodes[1].jurisdiction",
        ],
    );
}

#[test]
fn the_edges_of_a_node_with_a_miswritten_id_still_reach_it() {
    assert_findings(
        json!({"/nodes/0/id": 17, "/edges/0/target": "17", "/edges/1/source": "17"}),
        &["L1-GDM-01 nodes[0].id"],
    );
    assert_findings(
        json!({"/nodes/0/id": "-", "/nodes/0/ID": "buyer"}),
        &["L1-GDM-01 nodes[0].id", "misspelled-key nodes[0].ID"],
    );
}

#[test]
fn an_unreadable_value_is_not_replaced_by_its_default() {
    let vat = json!({"scheme": "vat", "value": "1", "authority": "DE", "valid_from": "2020-01-01", "valid_to": null,
                     "sensitivity": ["public"]});
    assert_findings(
        json!({"/disclosure_scope": "public", "/nodes/0/identifiers/0": vat}),
        &["L1-EID-10 nodes[0].identifiers[0].sensitivity"],
    );
    let earlier = json!({"id": "old", "type": "ownership", "source": "buyer", "target": "seller",
                         "properties": {"percentage": 60, "valid_from": "2020-01-01", "valid_to": "31.12.2024"}});
    assert_findings(json!({"/edges/2": earlier}), &["malformed edges[2].properties.valid_to"]);
    assert_findings(json!({"/edges/0/properties/tier": 1, "/reporting_entity": []}), &["L1-GDM-05 reporting_entity"]);
}

#[test]
fn the_seal_of_a_malformed_file_is_checked() {
    let mut file = edited(&json!({"/nodes/3/name": 7, "/snapshot_date": "soon"}));
    let hash = {
        use sha2::Digest;
        hex::encode(sha2::Sha256::digest(file.to_string()))
    };
    file["file_integrity"] = json!({"content_hash": hash, "algorithm": "sha-256"});
    assert_eq!(report(&file).broken_rules().collect::<Vec<_>>(), [Rule::Malformed]);
    file["nodes"][3]["name"] = json!(8);
    assert_eq!(report(&file).broken_rules().collect::<Vec<_>>(), [Rule::Malformed, Rule::ContentHash]);
}

#[test]
fn a_list_of_rubbish_is_cut_short() {
    let report = report(&edited(&json!({"/nodes/0/identifiers": vec![0; 5000]})));
    assert_eq!(report.findings().count(), 1001);
    assert!(report.findings().last().unwrap().message().contains("the rest were not checked"));
}

#[test]
fn what_cannot_be_parsed_is_an_error_and_not_a_report() {
    let text = clean().to_string();
    let kind = |text: &str| Validator::new().check_reader(text.as_bytes()).unwrap_err().kind();
    assert_eq!(kind(&text[..text.len() / 2]), ErrorKind::Truncated);
    assert_eq!(kind(&text.replace(r#""name":"Mill""#, r#""name":1,"x":tru"#)), ErrorKind::Syntax);
    assert_eq!(kind(&text.replace(r#""name":"Mill""#, r#""name":1,"name":2"#)), ErrorKind::DuplicateKey);
    assert_eq!(kind("[]"), ErrorKind::Detection);

    let limited = Validator::new().read_options(ReadOptions::new().limits(Limits::new().with(Limit::Nodes, 5)));
    assert_eq!(limited.check_reader(text.as_bytes()).unwrap_err().kind(), ErrorKind::Limit(Limit::Nodes));
}

#[test]
fn a_file_in_memory_that_cannot_be_written_is_invalid() {
    let mut file = omtsf::from_slice(clean().to_string().as_bytes()).unwrap();
    file.nodes[3].extra.insert("name", "twice");
    let report = file.validate();
    assert_eq!(report.findings_of(Rule::Malformed).map(|it| it.element_id()).collect::<Vec<_>>(), [Some("beans")]);
}
