//! What a joined node or edge holds.

use super::*;

fn joined(fields: &[Value]) -> Value {
    join_nodes(fields, &MergeOptions::new())
}

#[test]
fn a_field_is_kept_or_in_conflict() {
    let node = joined(&[
        json!({"name": "Acme", "jurisdiction": "DE", "x": 51, "y": null, "z": {"deep": [1]}}),
        json!({"name": "Acme GmbH", "status": "active", "x": 51.0, "y": 1}),
    ]);
    let conflicts = [conflict("name", json!(["Acme", "Acme GmbH"])), conflict("y", json!([null, 1]))];
    let expected = json!({"name": "Acme GmbH", "jurisdiction": "DE", "status": "active", "y": 1, "z": {"deep": [1]}});
    assert_eq!(node["x"].as_f64(), Some(51.0));
    assert_eq!(node, with(with(org("x", 1), expected), json!({"x": node["x"], "_conflicts": conflicts})));
}

#[test]
fn the_cautious_value_wins_unless_an_input_is_preferred() {
    for (key, reassuring, cautious) in [
        ("status", "active", "revoked"),
        ("status", "active", "suspended"),
        ("outcome", "conditional_pass", "fail"),
        ("outcome", "pass", "fail"),
        ("risk_severity", "medium", "high"),
        ("risk_likelihood", "possible", "likely"),
        ("valid_to", "2030-01-01", "2027-01-01"),
    ] {
        let sides = [reassuring, cautious].map(|word| json!({"type": "attestation", key: word}));
        assert_eq!(joined(&sides)[key], cautious);
        assert_eq!(join_nodes(&sides, &MergeOptions::new().prefer("a"))[key], reassuring);
    }
}

#[test]
fn labels_and_identifiers_are_united_and_sorted() {
    let lei = json!({"scheme": "lei", "value": LEI});
    let node = joined(&[
        json!({"identifiers": [lei, duns(1)], "labels": [{"key": "k", "value": "2"}, {"key": "k"}]}),
        json!({"identifiers": [duns(2), duns(1)], "labels": [{"key": "k", "value": "1"}, {"key": "a"}, {"key": "k"}]}),
    ]);
    let labels = json!([{"key": "a"}, {"key": "k"}, {"key": "k", "value": "1"}, {"key": "k", "value": "2"}]);
    assert_eq!(node, with(org("x", 1), json!({"identifiers": [duns(1), duns(2), lei], "labels": labels})));
}

#[test]
fn copies_of_an_identifier_become_one() {
    let copies = |copies: [Value; 2]| {
        join_nodes(&copies.map(|it| json!({"identifiers": [with(duns(1), it)]})), &MergeOptions::new().prefer("a"))
    };
    let node = copies([
        json!({"sensitivity": "public", "verification_status": "reported", "valid_from": "2020-01-01"}),
        json!({"sensitivity": "restricted", "verification_status": "verified"}),
    ]);
    let expected = json!({"sensitivity": "restricted", "verification_status": "reported", "valid_from": "2020-01-01"});
    assert_eq!(node["identifiers"], json!([with(duns(1), expected)]));
    let field = "identifiers[duns:000000001].verification_status";
    assert_eq!(node["_conflicts"], json!([conflict(field, json!(["reported", "verified"]))]));

    // These two dates would make a period that ends before it starts.
    let node = copies([json!({"valid_to": "2015-01-01"}), json!({"valid_from": "2020-01-01"})]);
    assert_eq!(node["identifiers"], json!([with(duns(1), json!({"valid_from": "2020-01-01"}))]));
    assert_eq!(node["_conflicts"], json!([conflict("identifiers[duns:000000001].valid_to", json!(["2015-01-01"]))]));
}

#[test]
fn earlier_conflicts_keep_their_first_source() {
    let earlier = json!({"field": "name", "values": [{"value": "Acme", "source_file": "1"}, {"value": "Akme", "source_file": "2"}]});
    let node = joined(&[json!({"name": "Acme", "_conflicts": [earlier]}), json!({"name": "A"})]);
    let mut expected = earlier;
    expected["values"].as_array_mut().unwrap().push(json!({"value": "A", "source_file": "b"}));
    assert_eq!(node["_conflicts"], json!([expected]));
}

#[test]
fn all_conflicts_of_an_edge_are_in_its_properties() {
    for edge_type in ["supplies", "com.example.leases"] {
        let edges = [1, 2].map(|it| {
            let more = json!({"x": it, "identifiers": [{"scheme": "com.example.deal", "value": "1"}]});
            json!([with(edge("e", edge_type, ["s", "t"], json!({"x": it + 2})), more)])
        });
        let conflicts = json!([conflict("edge.x", json!([1, 2])), conflict("x", json!([3, 4]))]);
        assert_eq!(join_edges(&edges)[0]["properties"], json!({"x": 3, "_conflicts": conflicts}));
    }
}

#[test]
fn each_property_gets_its_strictest_sensitivity() {
    let marks = |sides: [Value; 2]| join_edges(&sides.map(|it| json!([supply("e", it)])))[0]["properties"].clone();
    let key = "_property_sensitivity";
    let joined =
        marks([json!({key: {"tier": "restricted", "x": "restricted"}}), json!({key: {"tier": "confidential"}})]);
    assert_eq!(joined[key], json!({"tier": "confidential", "x": "restricted"}));
    assert_eq!(
        joined["_conflicts"],
        json!([conflict("_property_sensitivity.tier", json!(["restricted", "confidential"]))])
    );

    let published = json!({"volume": 1, key: {"volume": "public"}});
    assert_eq!(marks([published.clone(), json!({"x": 1})])[key], json!({"volume": "public"}));
    assert_eq!(marks([published, json!({"volume": 2})])[key], json!({}));
}

#[test]
fn folders_are_named_only_where_file_names_repeat() {
    let source =
        |path, name| Source::new(path, typed(&document(json!([with(org("x", 1), json!({"name": name}))]), json!([]))));
    let sources = [source("in/one/a.omts", "1"), source("in/two/a.omts", "2"), source("in/b.omts", "3")];
    let report = merge(sources, &MergeOptions::new()).unwrap().report;
    let names: Vec<_> =
        report.nodes.conflicts[0].values.iter().map(|side| side.source_file.as_deref().unwrap()).collect();
    assert_eq!(names, ["b.omts", "in/one/a.omts", "in/two/a.omts"]);
}
