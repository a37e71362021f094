//! Removed values that other fields repeat.

use super::*;

fn hidden_supplier() -> Value {
    with(org("org-kakao"), json!({"name": "Kakao Süd", "identifiers": [{"scheme": "lei", "value": LEI}]}))
}

#[test]
fn notes_that_repeat_a_removed_value_go_and_facts_are_pointed_out() {
    let nodes = json!([
        hidden_supplier(),
        node(
            "b",
            "organization",
            json!({
                "name": "Kakao Süd Logistik",
                "identifiers": [{"scheme": "lei", "value": LEI}],
                "labels": [{"key": "parent", "value": "KAKAO SÜD"}, {"key": "risk", "value": "low"}],
                "data_quality": {"source": format!("gleif.org/{LEI}"), "confidence": "verified"},
                "x_via": {"path": ["org-kakao"]},
            })
        ),
        node("c", "attestation", json!({"issuer": "Kakao Süd, quality office", "standard": "ISO 9001"})),
    ]);
    let edges = json!([edge(
        "e",
        "former_identity",
        ["b", "b"],
        json!({"description": "split from Kakao Süd", "event_type": "demerger"})
    ),]);
    let (output, report) = run(&document(nodes, edges), &partner().hide("org-kakao"));
    let shown = json!({
        "name": "Kakao Süd Logistik",
        "identifiers": [{"scheme": "lei", "value": LEI}],
        "labels": [{"key": "risk", "value": "low"}],
        "data_quality": {"confidence": "verified"},
    });
    assert_eq!(output["nodes"][0], with(org("b"), shown));
    assert_eq!(output["nodes"][1], node("c", "attestation", json!({"standard": "ISO 9001"})));
    assert_eq!(output["edges"][0]["properties"], json!({"event_type": "demerger"}));
    snapshot("repeats", &report.to_string());
}

#[test]
fn an_id_that_repeats_a_removed_value_is_replaced() {
    let vendor = json!({"identifiers": [{"scheme": "internal", "value": "V-1042", "authority": "erp"}]});
    let nodes = json!([with(org("v-1042"), vendor), org("b"), node("f", "facility", json!({"operator": "v-1042"}))]);
    let edges = json!([
        edge("1042-b", "supplies", ["v-1042", "b"], json!({})),
        edge("deal-C2291", "supplies", ["b", "b"], json!({"contract_ref": "C2291"})),
    ]);
    let input = with(document(nodes, edges), json!({"reporting_entity": "v-1042"}));
    assert!(run(&input, &partner()).1.new_node_ids.is_empty());

    let (output, report) = run(&input, &public());
    let new_id = report.new_node_ids["v-1042"].as_str();
    assert_eq!(output["nodes"][2], org(new_id));
    assert_eq!([&output["reporting_entity"], &output["nodes"][1]["operator"]], [new_id; 2]);
    assert_eq!(report.new_edge_ids.keys().collect::<Vec<_>>(), ["1042-b", "deal-C2291"]);
}

#[test]
fn a_withheld_amount_is_secret_on_its_own_edge_only() {
    let labels = json!([{"key": "tonnes", "value": "4200"}]);
    let edges = json!([
        edge("e1", "supplies", ["a", "a"], json!({"volume": 4200, "labels": labels, "x_volume": 4200})),
        edge("e2", "supplies", ["a", "a"], json!({"labels": labels})),
    ]);
    let (output, _) = run(&document(json!([org("a")]), edges), &public());
    assert_eq!(output["edges"][0]["properties"], json!({}));
    assert_eq!(output["edges"][1]["properties"], json!({"labels": labels}));
}

#[test]
fn short_and_everyday_ids_take_nothing_with_them() {
    let bystander = with(org("12"), json!({"labels": [{"key": "tier", "value": "1"}, {"key": "the mill road"}]}));
    let nodes = json!([bystander, org("1"), org("mill")]);
    let edges = json!([edge("12", "supplies", ["1", "mill"], json!({}))]);
    let (output, report) = run(&document(nodes, edges), &public().hide("1").hide("mill"));
    assert_eq!(output["nodes"][0], bystander);
    assert_eq!(warned(&report, WarningKind::RepeatKept), ["nodes.labels"]);
}

#[test]
fn no_id_keeps_the_id_of_a_hidden_node_among_its_words() {
    let nodes = json!([org("acme"), org("b"), node("acme-plant", "facility", json!({}))]);
    let edges = json!([edge("b-via-acme", "supplies", ["b", "b"], json!({}))]);
    let (output, _) = run(&document(nodes, edges), &partner().hide("acme"));
    assert!(!output.to_string().contains("acme"), "{output}");
}

#[test]
fn a_fact_in_any_field_is_pointed_out() {
    let nodes = json!([
        hidden_supplier(),
        node("g", "good", json!({"unit": "Kakao Süd sack"})),
        node("o", "organization", json!({"status": "sold to Kakao Süd"})),
        node("f", "facility", json!({"address": {"Kakao Süd": true}})),
        node("v", "com.kakao-sued.vessel", json!({})),
    ]);
    let (_, report) = run(&document(nodes, json!([])), &partner().hide("org-kakao"));
    assert_eq!(warned(&report, WarningKind::RepeatKept), ["nodes.address", "nodes.status", "nodes.type", "nodes.unit"]);
}

#[test]
fn the_keys_and_types_of_the_model_repeat_nothing() {
    let nodes = json!([org("source"), org("organization"), org("a")]);
    let input = document(nodes, json!([edge("e", "supplies", ["a", "a"], json!({}))]));
    assert_eq!(run(&input, &public().hide("source").hide("organization")).1.warnings, []);
}

#[test]
fn a_withheld_property_is_followed_into_the_id_and_facts_of_its_edge() {
    let marked = json!({"commodity": "shea butter", "_property_sensitivity": {"commodity": "confidential"}});
    let edges = json!([
        edge("e1", "supplies", ["a", "a"], json!({"commodity": "nuts for 730000", "annual_value": 730_000})),
        edge("e2", "supplies", ["a", "a"], json!({"volume": 1, "tier": 1, "valid_from": "2026-01-01"})),
        edge("a-Shea-Butter", "supplies", ["a", "a"], marked),
    ]);
    let (_, report) = run(&document(json!([org("a")]), edges), &public());
    assert_eq!(report.new_edge_ids.keys().collect::<Vec<_>>(), ["a-Shea-Butter"]);
    let warnings: Vec<_> = report.warnings.iter().map(ToString::to_string).collect();
    assert_eq!(warnings, [r#"edges.properties.commodity: kept, though it repeats a removed value (on "e1")"#]);
}

#[test]
fn an_end_that_repeats_a_withheld_property_of_its_edge_is_warned_of() {
    let properties = json!({"commodity": "cobalt", "_property_sensitivity": {"commodity": "confidential"}});
    let edges = json!([edge("e", "supplies", ["cobalt-mine", "b"], properties)]);
    let (_, report) = run(&document(json!([org("cobalt-mine"), org("b")]), edges), &public());
    assert_eq!(warned(&report, WarningKind::RepeatKept), ["edges.source"]);
}
