//! Inputs that are refused, and faults that a merge mends.

use omtsf::ErrorKind;

use super::*;

#[track_caller]
fn assert_refused(faulty: &Value, start: &str) {
    let sound = document(json!([org("s", 1), org("t", 2), org("u", 3)]), json!([]));
    let error = try_merge(&[&sound, faulty], &MergeOptions::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Refused);
    assert!(error.to_string().starts_with(start), "{error}");
}

#[test]
fn a_level_1_fault_is_named_by_its_place_in_its_input() {
    let nodes = |nodes| document(nodes, json!([]));
    let with_identifier = |it| with(org("x", 1), json!({"identifiers": [it]}));
    // The other input has a node of this id, which must not stand in.
    assert_refused(&document(json!([org("s", 1)]), json!([supply("e", json!({}))])), "b: edges[0].target: L1-GDM-03: ");
    assert_refused(&nodes(json!([org("x", 7), org("x", 8)])), "b: nodes[1].id: L1-GDM-01: ");
    assert_refused(&nodes(json!([org("", 7)])), "b: nodes[0].id: L1-GDM-01: ");
    assert_refused(&with(nodes(json!([])), json!({"reporting_entity": "s"})), "b: reporting_entity: L1-GDM-05: ");
    let bad_lei = with_identifier(json!({"scheme": "lei", "value": "5493006MHB84DD0ZWV19"}));
    assert_refused(&nodes(json!([bad_lei])), "b: nodes[0].identifiers[0].value: L1-EID-05: ");
    let reversed = with_identifier(with(duns(1), json!({"valid_from": "2020-01-01", "valid_to": "2019-01-01"})));
    assert_refused(&nodes(json!([reversed])), "b: nodes[0].identifiers[0].valid_to: L1-EID-09: ");
}

#[test]
fn a_fault_that_joining_removes_is_no_obstacle() {
    let twice = with(org("t", 2), json!({"identifiers": [duns(2), duns(2)]}));
    let padded = with(org("padded", 1), json!({"identifiers": [{"scheme": "duns", "value": " 000000001"}]}));
    let edges = json!([supply("e", json!({})), supply("e", json!({"tier": 1}))]);
    let result = run(&[&document(json!([org("s", 1), org("s", 1), twice, padded]), edges)]).0;
    assert!(typed(&result).validate().is_valid());
    assert_eq!((items(&result["nodes"]).len(), items(&result["edges"]).len()), (2, 2));
}

#[test]
fn a_delta_and_a_broken_seal_are_refused() {
    let empty = document(json!([]), json!([]));
    assert_refused(&with(empty.clone(), json!({"update_type": "delta"})), "b: update_type: the file is a delta");
    let seal = json!({"file_integrity": {"content_hash": "0".repeat(64)}});
    assert_refused(&with(empty, seal), "b: file_integrity: content hash mismatch");
}

#[test]
fn there_must_be_an_input_and_the_preferred_one_among_them() {
    assert_eq!(try_merge(&[], &MergeOptions::new()).unwrap_err().kind(), ErrorKind::Refused);
    let error = try_merge(&[&document(json!([]), json!([]))], &MergeOptions::new().prefer("z")).unwrap_err();
    assert_eq!(error.to_string(), "z: the preferred file is not one of the inputs");
}
