//! The rules on the graph as a whole, and deltas.

use omtsf::model::{EdgeType, NodeType};
use omtsf::validate::Rule;
use serde_json::{Value, json};

use crate::{assert_findings, edge, edited, report};

#[test]
fn each_edge_type_joins_its_node_types() {
    let product = "good consignment";
    let expected = |edge_type| match edge_type {
        "operational_control" => ("organization", "organization facility"),
        "beneficial_ownership" => ("person", "organization"),
        "tolls" => ("organization facility", "organization"),
        "operates" => ("organization", "facility"),
        "produces" => ("facility", product),
        "composed_of" => (product, product),
        "attested_by" => ("organization facility good consignment", "attestation"),
        _ => ("organization", "organization"),
    };
    let types = [NodeType::WORDS, &["com.example.vessel"]].concat();
    let nodes: Vec<_> = types.iter().map(|name| json!({"id": name, "type": name})).collect();
    for &edge_type in EdgeType::WORDS {
        let (sources, targets) = expected(edge_type);
        for (index, &name) in types.iter().enumerate() {
            let file = edited(&json!({"/nodes": nodes, "/edges": [edge("e", edge_type, name, name)]}));
            let paths: Vec<_> = report(&file).findings_of(Rule::EndTypes).map(|it| it.path().to_string()).collect();
            let fits_anywhere = index >= 6 || edge_type == "same_as";
            let ends = [("edges[0].source", sources), ("edges[0].target", targets)].into_iter();
            let misfits = ends.filter(|(_, allowed)| !fits_anywhere && !allowed.contains(name));
            assert_eq!(paths, misfits.map(|(path, _)| path).collect::<Vec<_>>(), "{edge_type} on {name}");
        }
    }
}

#[test]
fn a_facility_is_tied_by_an_organization_only() {
    let stub = json!({"id": "stub", "type": "boundary_ref", "identifiers": [{"scheme": "opaque", "value": "ab"}]});
    let joined = |edge: Value| json!({"/nodes/2/operator": "-", "/nodes/6": stub, "/edges/2": edge});
    assert_findings(joined(edge("e", "operates", "stub", "mill")), &[]);
    assert_findings(joined(edge("e", "com.acme.leases", "mill", "buyer")), &[]);
    assert_findings(joined(edge("e", "produces", "mill", "stub")), &["L2-GDM-01 nodes[2]"]);
    assert_findings(json!({"/nodes/2/operator": "beans"}), &["L2-GDM-01 nodes[2]", "reference-type nodes[2].operator"]);
    assert_findings(json!({"/nodes/2/operator": "stub", "/nodes/4/installation_id": "stub", "/nodes/6": stub}), &[]);
    assert_findings(
        json!({"/nodes/2/operator": "gone"}),
        &["L2-GDM-01 nodes[2]", "dangling-reference nodes[2].operator"],
    );
}

#[test]
fn a_shared_id_gives_one_finding() {
    let twin = json!({"id": "buyer", "type": "good", "name": "Twin"});
    assert_findings(json!({"/nodes/6": twin, "/reporting_entity": "buyer"}), &["L1-GDM-01 nodes[6].id"]);
}

#[test]
fn shares_count_only_while_they_are_held() {
    let stakes = |stakes: &[(f64, Option<&str>, Option<&str>)]| {
        let edges = stakes.iter().enumerate().map(|(index, (percentage, from, to))| {
            let properties = json!({"percentage": percentage, "valid_from": from, "valid_to": to});
            json!({"id": index.to_string(), "type": "ownership", "source": "buyer", "target": "seller",
                   "properties": properties})
        });
        let report = report(&edited(&json!({"/edges": edges.collect::<Vec<_>>()})));
        report.findings_of(Rule::OwnershipSum).map(|finding| finding.message().to_owned()).next()
    };
    let [june, july] = [Some("2024-06-30"), Some("2024-07-01")];
    assert_eq!(stakes(&[(60.0, july, None), (60.0, None, june)]), None);
    assert!(stakes(&[(60.0, june, None), (60.0, None, june)]).unwrap().contains("120 on 2024-06-30"));
    assert!(stakes(&[(60.0, None, None), (40.1, None, june)]).unwrap().contains("100.1;"));
    assert_eq!(stakes(&[(60.0, july, june), (60.0, None, None)]), None);
    assert_eq!(stakes(&[(100.0 / 3.0, june, None); 3]), None);
    assert_eq!(stakes(&[(0.1, june, None); 1000]), None);
    assert!(stakes(&[(1e300, june, None); 3]).is_some());
}

/// The ids of the edges at which `rule` is broken, among ownership edges with these ends and properties.
fn owned(rule: Rule, shares: &[(&str, &str, Value)]) -> Vec<String> {
    let edges = shares.iter().map(|(owner, owned, properties)| {
        json!({"id": format!("{owner}{owned}"), "type": "ownership", "source": owner, "target": owned,
               "properties": properties})
    });
    let report = report(&edited(&json!({"/edges": edges.collect::<Vec<_>>()})));
    report.findings_of(rule).map(|finding| finding.element_id().unwrap().to_owned()).collect()
}

#[test]
fn indirect_shares_stay_out_of_the_sum() {
    let with =
        |direct| [("a", "c", json!({"percentage": 55})), ("b", "c", json!({"percentage": 55, "direct": direct}))];
    assert!(owned(Rule::OwnershipSum, &with(json!(false))).is_empty());
    assert!(owned(Rule::OwnershipSum, &with(json!("no"))).is_empty());
    assert_eq!(owned(Rule::OwnershipSum, &with(json!(true))), ["bc"]);
}

#[test]
fn a_circle_is_closed_if_on_some_day_nobody_outside_has_a_share() {
    let circles = |shares: &[(&str, &str, Value)]| owned(Rule::OwnershipCircle, shares);
    let share = |percentage: f64| json!({"percentage": percentage});
    let all = |key: &str, value: Value| json!({"percentage": 100, key: value});
    let with_back =
        |back| [("a", "b", all("valid_to", json!("2021-12-31"))), ("b", "a", back), ("b", "c", share(100.0))];
    assert_eq!(circles(&with_back(all("valid_from", json!("2021-12-31")))), ["ab"]);
    assert!(circles(&with_back(all("valid_from", json!("2022-01-01")))).is_empty());
    assert!(circles(&with_back(all("direct", json!(false)))).is_empty());
    assert!(circles(&with_back(share(95.0))).is_empty());

    let thirds = ["b", "c", "d"].map(|it| [("a", it, share(100.0)), (it, "a", share(100.0 / 3.0))]).concat();
    assert_eq!(circles(&thirds), ["ab"]);
    assert!(circles(&thirds[1..]).is_empty());
    assert_eq!(circles(&[("a", "a", share(100.0)), ("b", "b", share(100.0))]), ["aa", "bb"]);
}

fn delta(mut edits: Value) -> Value {
    edits["/update_type"] = json!("delta");
    edits["/base_snapshot_ref"] = json!("ab".repeat(32));
    edits
}

#[test]
fn a_delta_names_its_base() {
    assert_findings(json!({"/update_type": "delta"}), &["missing-field base_snapshot_ref"]);
    assert_findings(delta(json!({})), &[]);
}

#[test]
fn what_a_delta_removes_need_not_be_complete() {
    let edits = json!({
        "/nodes/6": {"id": "old", "type": "organization", "_operation": "remove"},
        "/edges/2": {"id": "sold", "type": "ownership", "source": "old", "target": "seller", "_operation": "remove",
                     "properties": {"percentage": 50}},
    });
    assert_findings(delta(edits.clone()), &[]);
    assert_findings(
        edits,
        &[
            "L2-GDM-02 edges[2].properties.valid_from",
            "L2-GDM-03 nodes[6].data_quality",
            "L2-EID-01 nodes[6].identifiers",
            "missing-field nodes[6].name",
            "L3-MRG-01 edges[1].properties.percentage",
        ],
    );
}

#[test]
fn a_delta_may_lean_on_its_base_for_all_but_the_ends_of_edges() {
    assert_findings(delta(json!({"/nodes/2/operator": "in-base"})), &[]);
    assert_findings(delta(json!({"/edges/0/source": "in-base"})), &["L1-GDM-03 edges[0].source"]);
}
