//! What a file holds against the scope that it declares.

use serde_json::{Value, json};

use crate::{assert_findings, dated, edge};

fn scoped(scope: &str, edits: &Value) -> Value {
    let mut edits = edits.clone();
    edits["/disclosure_scope"] = json!(scope);
    edits
}

fn person(node_type: &str) -> Value {
    json!({"id": "ama", "type": node_type, "name": "Ama", "identifiers": [dated("duns", "000000001")]})
}

fn stub() -> Value {
    json!({"id": "stub", "type": "boundary_ref", "identifiers": [{"scheme": "opaque", "value": "ab"}]})
}

#[test]
fn persons_and_identifiers_are_errors_and_under_a_misspelt_scope_warnings() {
    let mut identifiers = [dated("internal", "7"), dated("gln", "0614141000036")];
    identifiers[0]["authority"] = json!("sap");
    identifiers[1]["sensitivity"] = json!("confidential");
    let mut edits = json!({"/nodes/6": person("person"), "/edges/0/identifiers": identifiers});
    let public = ["nodes[6]", "nodes[6].identifiers[0]", "edges[0].identifiers[0]", "edges[0].identifiers[1]"];
    let partner = [public[1], public[3]];
    let check = |edits: Value, first: Option<&str>, rule: &str, paths: &[&str]| {
        let findings: Vec<_> = paths.iter().map(|path| format!("{rule} {path}")).collect();
        assert_findings(edits, &first.into_iter().chain(findings.iter().map(String::as_str)).collect::<Vec<_>>());
    };
    assert_findings(edits.clone(), &[]);
    assert_findings(scoped("internal", &edits), &[]);
    check(scoped("partner", &edits), None, "L1-SDI-02", &partner);
    check(scoped("public", &edits), None, "L1-SDI-02", &public);
    let unknown = Some("unknown-word disclosure_scope");
    check(scoped("INTERNAL", &edits), unknown, "", &[]);
    check(scoped("partners", &edits), unknown, "exposed-secret", &partner);
    check(scoped("PUBLIC", &edits), unknown, "exposed-secret", &public);
    edits["/disclosureScope"] = json!("public");
    check(edits, Some("misspelled-key disclosureScope"), "exposed-secret", &public);
}

#[test]
fn a_misspelling_does_not_hide_a_secret() {
    let edits = json!({
        "/nodes/6": person("PERSON"), "/nodes/0/identifiers/0/Sensitivity": "restricted",
        "/edges/0/properties/annualValue": 9, "/edges/0/properties/commodity": "shea",
        "/edges/0/properties/_propertySensitivity": {"Commodity": "confidential"}, "/edges/1/contract_ref": "K-1",
    });
    assert_findings(
        scoped("public", &edits),
        &[
            "unknown-word nodes[6].type",
            "misspelled-key nodes[0].identifiers[0].Sensitivity",
            "misspelled-key edges[0].properties._propertySensitivity",
            "misspelled-key edges[0].properties.annualValue",
            "exposed-secret nodes[0].identifiers[0]",
            "exposed-secret nodes[6]",
            "exposed-secret nodes[6].identifiers[0]",
            "exposed-secret edges[0].properties.commodity",
            "exposed-secret edges[0].properties._propertySensitivity",
            "exposed-secret edges[0].properties.annualValue",
            "exposed-secret edges[1].contract_ref",
        ],
    );
}

#[test]
fn properties_follow_their_defaults_and_their_marks() {
    let mut owner = edge("owner", "beneficial_ownership", "stub", "buyer");
    owner["properties"] = json!({"valid_from": "2025-01-01", "control_type": "capital", "percentage": 30});
    let edits = json!({
        "/nodes/6": stub(), "/edges/2": owner, "/edges/0/properties/contract_ref": "K-1", "/edges/0/properties/volume": 3,
        "/edges/0/properties/grade": "A",
        "/edges/0/properties/_property_sensitivity": {"volume": "public", "grade": "confidential"},
    });
    let [grade, percentage] =
        ["exposed-secret edges[0].properties.grade", "exposed-secret edges[2].properties.percentage"];
    assert_findings(scoped("internal", &edits), &[]);
    assert_findings(scoped("partner", &edits), &[grade, percentage]);
    assert_findings(
        scoped("public", &edits),
        &[
            "exposed-secret edges[0].properties.contract_ref",
            "exposed-secret edges[0].properties._property_sensitivity",
            grade,
            "exposed-secret edges[2]",
            percentage,
        ],
    );
}

#[test]
fn a_stub_says_nothing_of_what_it_hides() {
    let mut stub = stub();
    stub["labels"] = json!([]);
    stub["_operation"] = json!("add");
    assert_findings(json!({"/nodes/6": stub}), &[]);
    stub["labels"] = json!([{"key": "trader"}]);
    stub["jurisdiction"] = json!("CH");
    assert_findings(json!({"/nodes/6": stub}), &["stub-content nodes[6].labels", "stub-content nodes[6].jurisdiction"]);
}
