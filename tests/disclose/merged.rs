//! A merged file holds earlier values and the names of its sources in `_conflicts`.

use super::*;

fn conflict(field: &str, value: Value, source_file: &str) -> Value {
    json!({"field": field, "values": [{"value": value, "source_file": source_file}]})
}

fn labels(keys: &[&str]) -> Value {
    keys.iter().map(|key| json!({"key": key})).collect()
}

#[test]
fn earlier_values_are_as_secret_as_present_ones() {
    let old_vat = json!({"scheme": "vat", "value": "IT07643520567", "authority": "IT"});
    let of_hidden =
        [conflict("name", json!("Tessaly Nuts"), "1"), conflict("address", json!({"road": "Via Po 9"}), "2")];
    let nodes = json!([
        with(
            org("a"),
            json!({
                "labels": labels(&["was Tessaly Nuts", "Via Po 9", "IT 07643520567", "see W-88120", "stays"]),
                "_conflicts": [conflict("identifiers", old_vat, "1")],
            })
        ),
        node("site", "facility", json!({"name": "Depot North", "_conflicts": of_hidden})),
    ]);
    for edge_type in ["supplies", "com.example.leases"] {
        let conflicts =
            [conflict("annual_value", json!(640_000), "1"), conflict("contract_ref", json!("W-88120"), "1")];
        let properties = json!({"labels": labels(&["640,000 before"]), "_conflicts": conflicts});
        let input = document(nodes.clone(), json!([edge("e", edge_type, ["a", "a"], properties)]));
        let (output, _) = run(&input, &public().hide("site"));
        assert_eq!(output["nodes"][0], with(org("a"), json!({"labels": labels(&["stays"])})));
        assert_eq!(output["edges"][0]["properties"], json!({}));
    }
}

#[test]
fn a_source_file_that_hints_at_a_hidden_node_goes() {
    let hidden =
        json!({"name": "Tessaly Nuts Ltd", "_conflicts": [conflict("status", json!("merged"), "tn-2025.omts")]});
    let files = ["tessaly_q3.omts", "tn-2025.omts", "erp.omts"];
    let shown = json!({"name": "A", "_conflicts": files.map(|file| conflict("name", json!("B"), file))});
    let input = document(json!([with(org("a"), shown), with(org("x"), hidden)]), json!([]));
    let nameless = json!({"field": "name", "values": [{"value": "B"}]});
    let expected = json!([nameless, nameless, conflict("name", json!("B"), "erp.omts")]);
    assert_eq!(run(&input, &partner().hide("x")).0["nodes"][0]["_conflicts"], expected);
}

#[test]
fn a_tier_counted_from_a_hidden_node_goes() {
    let tiers = json!([{"field": "tier", "values": [{"value": 2, "reporting_entity": "x"}]}]);
    let edges = json!([edge("e", "supplies", ["a", "a"], json!({"tier": 1, "_conflicts": tiers}))]);
    let input = document(json!([org("a"), org("x")]), edges);
    assert_eq!(run(&input, &partner()).0["edges"], input["edges"]);
    assert_eq!(run(&input, &partner().hide("x")).0["edges"][0]["properties"], json!({"tier": 1}));
}
