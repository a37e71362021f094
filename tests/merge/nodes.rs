//! Which nodes are one, and which ids they get.

use omtsf::ErrorKind;
use omtsf::model::MatchConfidence;

use super::*;

fn holder(id: &str, identifier: &Value) -> Value {
    json!({"id": id, "type": "organization", "identifiers": [identifier]})
}

fn are_one(first: Value, second: Value) -> bool {
    let [a, b] = [("x", first), ("y", second)].map(|(id, it)| document(json!([holder(id, &it)]), json!([])));
    items(&run(&[&a, &b]).0["nodes"]).len() == 1
}

#[test]
fn identifiers_match_by_scheme_value_and_authority() {
    let id = |scheme: &str, value: &str, authority: Option<&str>| json!({"scheme": scheme, "value": value, "authority": authority});
    assert!(are_one(id("vat", "X1", Some("DE")), id("vat", " X1\t", Some("de"))));
    assert!(are_one(id("com.example.r", "7", None), id("com.example.r", "7", None)));
    for (first, second) in [
        (id("vat", "X1", Some("DE")), id("vat", "x1", Some("DE"))),
        (id("vat", "X1", Some("DE")), id("vat", "X1", Some("AT"))),
        (id("vat", "X1", Some("DE")), id("nat-reg", "X1", Some("DE"))),
        (id("com.example.r", "07", None), id("com.example.r", "7", None)),
        (id("com.example.r", "7", Some("a")), id("com.example.r", "7", None)),
        (id("com.example.r", " ", None), id("com.example.r", " ", None)),
        (id("internal", "7", Some("erp")), id("internal", "7", Some("erp"))),
    ] {
        assert!(!are_one(first.clone(), second.clone()), "{first} {second}");
    }
}

#[test]
fn dates_keep_nodes_apart_only_if_both_have_an_end() {
    let old = with(duns(1), json!({"valid_from": "2010-01-01", "valid_to": "2015-06-30"}));
    for (dates, matches) in [
        (json!({"valid_from": "2015-06-30", "valid_to": "2020-01-01"}), true),
        (json!({"valid_from": "2015-07-01", "valid_to": "2020-01-01"}), false),
        (json!({"valid_from": "2015-07-01", "valid_to": null}), false),
        (json!({"valid_from": "2015-07-01"}), true),
        (json!({"valid_to": "2009-12-31"}), false),
        (json!({}), true),
    ] {
        assert_eq!(are_one(old.clone(), with(duns(1), dates.clone())), matches, "{dates}");
    }
}

#[test]
fn matches_are_transitive_and_hold_within_a_file() {
    let bridge = json!({"id": "bridge", "type": "organization", "identifiers": [duns(2), duns(1)]});
    let (result, report) = run(&[&document(json!([org("x", 1), org("y", 2), bridge]), json!([]))]);
    assert_eq!(result["nodes"], json!([{"id": "x", "type": "organization", "identifiers": [duns(1), duns(2)]}]));
    assert_eq!(
        report.to_string().lines().next().unwrap(),
        "node x: x in a, y in a, bridge in a; joined by duns:000000001, duns:000000002"
    );
}

#[test]
fn near_matches_stay_apart_with_a_warning() {
    let site = with(org("site", 1), json!({"type": "facility"}));
    let issued = holder("issued", &with(duns(2), json!({"authority": "dnb"})));
    let edges = json!([edge("e", "same_as", ["x", "site"], json!({"confidence": "definite"}))]);
    let input = document(json!([org("x", 1), site, org("y", 2), issued]), edges);
    let (result, report) = run(&[&input]);
    assert_eq!((&result["nodes"], &result["edges"]), (&input["nodes"], &input["edges"]));
    let count = |kind| warnings(&report).iter().filter(|&&it| it == kind).count();
    assert_eq!((count(WarningKind::DifferentTypes), count(WarningKind::MissingAuthority)), (2, 1));
}

#[test]
fn same_as_joins_from_the_chosen_confidence() {
    let claims =
        [json!({"confidence": "definite"}), json!({}), json!({"confidence": "possible"}), json!({"confidence": "odd"})];
    let nodes: Value = (0..5).map(|at| org(&format!("n{at}"), at)).collect();
    let edges = claims
        .iter()
        .zip(1..)
        .map(|(it, at)| edge(&format!("e{at}"), "same_as", ["n0", &format!("n{at}")], it.clone()));
    let input = document(nodes, edges.collect());
    for (least, joined) in
        [(MatchConfidence::Definite, 1), (MatchConfidence::Probable, 2), (MatchConfidence::Possible, 3)]
    {
        let (result, report) = run_with(&[&input], &MergeOptions::new().same_as(least).max_group(1));
        assert_eq!((items(&result["nodes"]).len(), items(&result["edges"]).len()), (5 - joined, 4 - joined));
        assert_eq!((report.removed_edges.len(), warnings(&report)), (joined, vec![]));
    }
}

#[test]
fn large_groups_are_named_and_can_be_refused() {
    let group = |size| document((0..size).map(|at| org(&format!("n{at}"), 1)).collect(), json!([]));
    assert_eq!(warnings(&run(&[&group(3)]).1), []);
    let report = run(&[&group(4)]).1;
    assert_eq!(
        report.warnings[0].message,
        "large group: 4 nodes are joined by duns:000000001: n0 in a, n1 in a, n2 in a, n3 in a"
    );
    assert_eq!(warnings(&run(&[&group(9)]).1), [WarningKind::LargeGroup]);
    assert_eq!(warnings(&run(&[&group(10)]).1), [WarningKind::VeryLargeGroup]);
    assert!(try_merge(&[&group(4)], &MergeOptions::new().max_group(4)).is_ok());
    assert_eq!(try_merge(&[&group(5)], &MergeOptions::new().max_group(4)).unwrap_err().kind(), ErrorKind::Refused);
}

#[test]
fn two_leis_at_one_time_get_a_warning() {
    for (end, expected) in [("2020-01-01", vec![WarningKind::DifferentLeis]), ("2019-12-31", vec![])] {
        let old = json!({"identifiers": [duns(1), {"scheme": "lei", "value": LEI, "valid_to": end}]});
        let new = json!({"identifiers": [duns(1), {"scheme": "lei", "value": OTHER_LEI, "valid_from": "2020-01-01"}]});
        let (result, report) = run(&[&document(json!([with(org("x", 1), old), with(org("y", 1), new)]), json!([]))]);
        assert_eq!((items(&result["nodes"]).len(), warnings(&report)), (1, expected));
    }
}

#[test]
fn references_follow_their_nodes() {
    let large = document(json!([org("x", 1), org("y", 2), org("plant", 3), org("z", 4), org("w", 5)]), json!([]));
    let plant = json!({"id": "plant", "type": "facility", "operator": "x"});
    let lot = json!({"id": "lot", "type": "consignment", "installation_id": "plant"});
    let small = document(json!([org("x", 2), plant, lot]), json!([edge("e", "operates", ["x", "plant"], json!({}))]));
    let (result, report) = run(&[&with(small, json!({"reporting_entity": "x"})), &large]);

    let new_id = report.nodes.renamed[0].id.as_str();
    assert_eq!(new_id, format!("plant-{}", &report.sources[0].content_hash.to_string()[..6]));
    assert_eq!(by_id(&result["nodes"], new_id)["operator"], "y");
    assert_eq!(by_id(&result["nodes"], "lot")["installation_id"], new_id);
    assert_eq!(result["edges"], json!([edge("e", "operates", ["y", new_id], json!({}))]));
    assert_eq!(result["reporting_entity"], "y");
}

#[test]
fn a_dangling_operator_does_not_come_to_name_a_stranger() {
    let site = document(json!([{"id": "site", "type": "facility", "operator": "x"}]), json!([]));
    let (result, report) = run(&[&site, &document(json!([org("x", 1)]), json!([]))]);
    assert_eq!(by_id(&result["nodes"], "site")["operator"], "x");
    assert!(items(&result["nodes"]).iter().all(|node| node["id"] != "x"));
    assert_eq!(warnings(&report), [WarningKind::DanglingReference]);
}
