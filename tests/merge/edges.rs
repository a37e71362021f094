//! Which edges are one.

use super::*;

#[test]
fn each_type_has_its_own_telling_properties() {
    let types = ["organization", "organization", "person", "facility", "good", "attestation"];
    let nodes: Value =
        types.iter().zip(0..).map(|(it, at)| with(org(&at.to_string(), at), json!({"type": it}))).collect();
    let table: [(&str, [&str; 2], &[&str]); 15] = [
        ("ownership", ["0", "1"], &["percentage", "direct"]),
        ("beneficial_ownership", ["2", "1"], &["control_type", "percentage"]),
        ("operational_control", ["0", "1"], &["control_type"]),
        ("legal_parentage", ["0", "1"], &["consolidation_basis"]),
        ("former_identity", ["0", "1"], &["event_type", "effective_date"]),
        ("supplies", ["0", "1"], &["commodity", "contract_ref"]),
        ("subcontracts", ["0", "1"], &["commodity", "contract_ref"]),
        ("sells_to", ["0", "1"], &["commodity", "contract_ref"]),
        ("tolls", ["0", "1"], &["commodity"]),
        ("brokers", ["0", "1"], &["commodity"]),
        ("distributes", ["0", "1"], &["service_type"]),
        ("attested_by", ["0", "5"], &["scope"]),
        ("operates", ["0", "3"], &[]),
        ("produces", ["3", "4"], &[]),
        ("composed_of", ["4", "4"], &[]),
    ];
    let keys = table.iter().flat_map(|(.., keys)| *keys).chain(&["valid_from", "valid_to", "quantity"]);
    for (key, (edge_type, ends, telling)) in keys.flat_map(|key| table.map(|row| (*key, row))) {
        let values = match key {
            "percentage" | "quantity" => [json!(1), json!(2)],
            "direct" => [json!(true), json!(false)],
            _ => [json!("2020-01-01"), json!("2021-01-01")],
        };
        let [a, b] =
            values.map(|value| document(nodes.clone(), json!([edge("e", edge_type, ends, json!({key: value}))])));
        assert_eq!(
            items(&run(&[&a, &b]).0["edges"]).len(),
            1 + usize::from(telling.contains(&key)),
            "{edge_type} {key}"
        );
    }
}

#[test]
fn an_external_identifier_decides_alone() {
    let numbered = |number, commodity| {
        let identifiers = json!({"identifiers": [{"scheme": "com.example.deal", "value": number}]});
        json!([with(supply("e", json!({"commodity": commodity})), identifiers)])
    };
    assert_eq!(join_edges(&[numbered("1", "tea"), numbered("1", "cocoa")]).len(), 1);
    assert_eq!(join_edges(&[numbered("1", "tea"), numbered("2", "tea")]).len(), 2);
    assert_eq!(join_edges(&[numbered("1", "tea"), json!([supply("e", json!({"commodity": "tea"}))])]).len(), 2);
}

#[test]
fn ownership_is_direct_unless_it_says_otherwise() {
    let share = |properties| json!([edge("e", "ownership", ["s", "t"], properties)]);
    let joined = join_edges(&[share(json!({"percentage": 51})), share(json!({"percentage": 51.0, "direct": true}))]);
    assert_eq!(joined.len(), 1);
    assert_eq!(joined[0]["properties"].get("_conflicts"), None);
}

#[test]
fn parallel_edges_of_one_input_become_one_only_through_a_third() {
    let year = |id, year: &str| {
        supply(id, json!({"valid_from": format!("{year}-01-01"), "valid_to": format!("{year}-12-31")}))
    };
    let two_years = json!([year("e1", "2024"), year("e2", "2025")]);
    assert_eq!(json!(join_edges(&[two_years.clone(), json!([])])), two_years);
    let joined = join_edges(&[two_years, json!([supply("f", json!({}))])]);
    let properties = &joined[0]["properties"];
    assert_eq!(
        (joined.len(), &properties["valid_from"], &properties["valid_to"]),
        (1, &json!("2024-01-01"), &json!("2025-12-31"))
    );
}

#[test]
fn edges_of_one_input_match_once_their_ends_are_joined() {
    let edges = json!([supply("e", json!({})), edge("f", "supplies", ["twin", "t"], json!({}))]);
    let result = run(&[&document(json!([org("s", 1), org("twin", 1), org("t", 2)]), edges)]).0;
    assert_eq!(result["edges"], json!([supply("e", json!({}))]));
}

#[test]
fn extension_edges_match_by_all_properties_and_same_as_never() {
    let pair = |edge_type, terms: [u8; 2]| {
        join_edges(&terms.map(|term| json!([edge("e", edge_type, ["s", "t"], json!({"term": term}))]))).len()
    };
    assert_eq!(
        [pair("com.example.leases", [1, 1]), pair("com.example.leases", [1, 2]), pair("same_as", [1, 1])],
        [1, 2, 2]
    );
}
