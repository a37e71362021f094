//! Taking a new export into its earlier one.

use omtsf::merge::{Unmatched, UpdateOptions, update};

use super::*;

fn internal(value: &str) -> Value {
    json!({"scheme": "internal", "authority": "ERP", "value": value})
}

fn vendor(id: &str, value: &str) -> Value {
    json!({"id": id, "type": "organization", "identifiers": [internal(value)]})
}

fn export(nodes: Value, edges: Value) -> Value {
    with(document(nodes, edges), json!({"snapshot_date": "2026-04-01"}))
}

#[track_caller]
fn updated(base: &Value, new: &Value, unmatched: Unmatched) -> (Value, Report) {
    let options = UpdateOptions::new("erp").unmatched(unmatched);
    let merged = update(Source::new("a", typed(base)), Source::new("b", typed(new)), &options).unwrap();
    (plain(&merged.file), merged.report)
}

#[test]
fn new_values_win_and_enrichment_stays() {
    let enriched = json!({"name": "Acme GmbH", "status": "dissolved", "identifiers": [internal("1"), duns(1)], "labels": [{"key": "k"}]});
    let base = document(
        json!([with(vendor("s", "1"), enriched.clone()), vendor("t", "2")]),
        json!([supply("e", json!({"volume": 10}))]),
    );
    let nodes = json!([
        with(vendor("t", "1"), json!({"name": "Acme", "status": "active"})),
        vendor("r2", "2"),
        vendor("s", "3")
    ]);
    let new = export(nodes, json!([edge("r9", "supplies", ["t", "r2"], json!({"volume": 7}))]));
    let (result, report) = updated(&base, &new, Unmatched::Retain);

    let conflicts =
        [conflict("name", json!(["Acme GmbH", "Acme"])), conflict("status", json!(["dissolved", "active"]))];
    let changes =
        json!({"name": "Acme", "status": "active", "identifiers": [duns(1), internal("1")], "_conflicts": conflicts});
    let inserted = vendor(&report.update.unwrap().inserted[0], "3");
    assert_eq!(result["nodes"], json!([with(with(vendor("s", "1"), enriched), changes), vendor("t", "2"), inserted]));
    assert_eq!(
        result["edges"],
        json!([supply("e", json!({"volume": 7, "_conflicts": [conflict("volume", json!([10, 7]))]}))])
    );
    let expected = json!({
        "operation": "same_origin_update", "authority_matched": "erp", "nodes_updated": 2, "nodes_inserted": 1,
        "nodes_retained": 0, "source_file_hashes": ([&base, &new].map(|file| typed(file).content_hash().unwrap())),
    });
    assert_eq!(with(result["merge_metadata"].clone(), expected), result["merge_metadata"]);
    assert_eq!(result["snapshot_date"], "2026-04-01");
}

#[test]
fn external_identifiers_match_nothing() {
    let base = document(json!([org("x", 1), vendor("v", "1")]), json!([]));
    let (result, _) = updated(&base, &export(json!([org("y", 1), org("x", 2)]), json!([])), Unmatched::Retain);
    assert_eq!(
        result["nodes"],
        json!([with(org("x", 1), json!({"identifiers": [duns(1), duns(2)]})), vendor("v", "1"), org("y", 1)])
    );
}

#[test]
fn several_candidates_match_none() {
    let base = document(json!([vendor("x", "1"), vendor("y", "1")]), json!([]));
    let (result, report) = updated(&base, &export(json!([vendor("z", "1")]), json!([])), Unmatched::Expire);
    assert_eq!(result["nodes"], json!([vendor("x", "1"), vendor("y", "1"), vendor("z", "1")]));
    assert_eq!(warnings(&report), [WarningKind::AmbiguousMatch]);
    assert_eq!(updated(&base, &base, Unmatched::Expire).0["nodes"], base["nodes"]);
}

#[test]
fn parallel_edges_are_updated_one_by_one() {
    let year =
        |id, year: &str, volume: u8| supply(id, json!({"valid_from": format!("{year}-01-01"), "volume": volume}));
    let nodes = json!([vendor("s", "1"), vendor("t", "2")]);
    let base = document(nodes.clone(), json!([year("e1", "2024", 1), year("e2", "2025", 2)]));
    let new = export(nodes, json!([year("r1", "2026", 4), year("r2", "2025", 3), year("r3", "2024", 1)]));
    let edges = &updated(&base, &new, Unmatched::Retain).0["edges"];
    let volumes: Value = items(edges).iter().map(|it| json!([it["id"], it["properties"]["volume"]])).collect();
    assert_eq!(volumes, json!([["e1", 1], ["e2", 3], ["r1", 4]]));
}

#[test]
fn unmatched_nodes_are_retained_flagged_or_expired() {
    let ended = supply("ended", json!({"valid_to": "2025-01-01"}));
    let incoming = edge("in", "supplies", ["t", "s"], json!({}));
    let base = document(
        json!([vendor("s", "1"), vendor("t", "2")]),
        json!([supply("open", json!({"valid_to": null})), ended, incoming]),
    );
    let new = export(json!([vendor("t", "2")]), json!([]));
    assert_eq!(updated(&base, &new, Unmatched::Retain).0["nodes"], base["nodes"]);

    let flagged = updated(&base, &new, Unmatched::Flag).0;
    let label = json!({"labels": [{"key": "omts.update.unmatched"}]});
    assert_eq!(flagged["nodes"], json!([with(vendor("s", "1"), label), vendor("t", "2")]));
    assert_eq!(updated(&flagged, &new, Unmatched::Flag).0["nodes"], flagged["nodes"]);
    assert_eq!(updated(&flagged, &base, Unmatched::Flag).0["nodes"], base["nodes"]);

    let (expired, end) = (updated(&base, &new, Unmatched::Expire).0, json!({"valid_to": "2026-04-01"}));
    assert_eq!(expired["nodes"], json!([with(vendor("s", "1"), end.clone()), vendor("t", "2")]));
    assert_eq!(expired["edges"], json!([supply("open", end), ended, incoming]));
    let later = with(new, json!({"snapshot_date": "2026-05-01"}));
    assert_eq!(updated(&expired, &later, Unmatched::Expire).0["nodes"], expired["nodes"]);
}

#[test]
fn an_end_that_expiry_brings_forward_is_kept_as_a_conflict() {
    let base =
        document(json!([vendor("v", "1"), {"id": "iso", "type": "attestation", "valid_to": "2030-01-01"}]), json!([]));
    let result = updated(&base, &export(json!([vendor("v", "1")]), json!([])), Unmatched::Expire).0;
    assert_eq!(result["nodes"][1]["valid_to"], "2026-04-01");
    assert_eq!(result["nodes"][1]["_conflicts"], json!([conflict("valid_to", json!(["2030-01-01"]))]));
}

#[test]
fn an_unknown_authority_is_an_error_that_lists_the_known() {
    let source = Source::new("a", typed(&document(json!([vendor("v", "1")]), json!([]))));
    let error = update(source.clone(), source, &UpdateOptions::new("sap")).unwrap_err();
    assert_eq!(
        error.to_string(),
        r#"neither file has an internal identifier under the authority "sap"; they have "ERP""#
    );
}
