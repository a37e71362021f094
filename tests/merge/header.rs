//! The header of a merged file, and the tiers that depend on it.

use super::*;

fn headers(fields: [Value; 2]) -> Value {
    let [a, b] = fields.map(|fields| with(document(json!([]), json!([])), fields));
    run(&[&a, &b]).0
}

/// The supplier `s` supplies the reporting entity `t`.
fn reported_by(supplier: u32, entity: u32, tier: u8) -> Value {
    let file = document(json!([org("s", supplier), org("t", entity)]), json!([supply("e", json!({"tier": tier}))]));
    with(file, json!({"reporting_entity": "t"}))
}

#[test]
fn the_latest_date_and_the_most_closed_scope_win() {
    let result = headers([
        json!({"snapshot_date": "2026-05-01", "disclosure_scope": "public", "x": 1, "y": 1}),
        json!({"omtsf_version": "0.10.0", "disclosure_scope": "partner", "x": 2}),
    ]);
    let expected = json!({
        "omtsf_version": "0.10.0", "snapshot_date": "2026-05-01", "disclosure_scope": "partner", "x": 1, "y": 1,
        "_conflicts": [conflict("x", json!([1, 2]))],
    });
    assert_eq!(with(result.clone(), expected), result);
    assert_ne!(result["file_salt"], "0".repeat(64));
    assert_eq!(headers([json!({"disclosure_scope": "internal"}), json!({})]).get("disclosure_scope"), None);
}

#[test]
fn the_other_version_key_stays_only_if_all_use_it() {
    let usual = document(json!([]), json!([]));
    let other = |date| json!({"omts_version": "0.1.0", "snapshot_date": date, "file_salt": "0".repeat(64), "nodes": [], "edges": []});
    assert_eq!(run(&[&other("2026-01-01"), &other("2026-01-02")]).0["omts_version"], "0.1.0");
    let mixed = run(&[&other("2026-01-01"), &usual]).0;
    assert_eq!((mixed.get("omts_version"), &mixed["omtsf_version"]), (None, &json!("0.1.0")));
}

#[test]
fn the_result_is_sealed_if_all_inputs_are_and_never_signed() {
    let sealed = |document: &Value| {
        let mut file = typed(document);
        file.seal().unwrap();
        let mut file = plain(&file);
        file["file_integrity"]["signature"] = "c2ln".into();
        file
    };
    let (a, b) = (reported_by(1, 2, 1), reported_by(3, 2, 1));
    let (result, report) = run(&[&sealed(&a), &sealed(&b)]);
    assert!(typed(&result).verify().unwrap().is_intact() && !typed(&result).header.is_signed());
    assert_eq!(warnings(&report), [WarningKind::SignatureDropped; 2]);
    for unsealed in [&a, &b] {
        assert_eq!(run(&[&sealed(&a), unsealed]).0.get("file_integrity"), None);
    }
}

#[test]
fn the_metadata_has_the_hashes_the_time_and_the_counts() {
    let (a, b) = (reported_by(1, 2, 1), reported_by(1, 2, 2));
    let options = MergeOptions::new().timestamp("2026-03-01T09:30:00Z".parse().unwrap()).prefer("b");
    let result = run_with(&[&a, &b], &options).0;
    let hashes = [&b, &a].map(|file| typed(file).content_hash().unwrap());
    let expected = json!({
        "source_file_hashes": hashes, "merge_timestamp": "2026-03-01T09:30:00Z", "nodes_merged": 2, "edges_merged": 1,
        "conflicts_detected": 1,
    });
    assert_eq!(with(result["merge_metadata"].clone(), expected), result["merge_metadata"]);
    assert_eq!(result["reporting_entity"], "t");
    assert_eq!(result["edges"][0]["properties"], json!({"tier": 2, "_conflicts": [conflict("tier", json!([1, 2]))]}));
}

#[test]
fn tiers_from_different_entities_move_into_conflicts() {
    let buyer = with(reported_by(2, 3, 1), json!({"nodes": [org("s", 2), org("t", 3), org("larger", 9)]}));
    let supplier = reported_by(1, 2, 1);
    let moved = |file, entity| json!({"_conflicts": [{"field": "tier", "values": [{"value": 1, "source_file": file, "reporting_entity": entity}]}]});

    let (result, report) = run(&[&buyer, &supplier]);
    assert_eq!(result.get("reporting_entity"), None);
    assert_eq!(
        [&result["edges"][0]["properties"], &result["edges"][1]["properties"]],
        [&moved("a", "t"), &moved("b", "s")]
    );
    let recorded: Vec<_> =
        items(&result["merge_metadata"]["sources"]).iter().map(|it| &it["reporting_entity"]).collect();
    assert_eq!(recorded, ["t", "s"]);
    assert_eq!(warnings(&report), [WarningKind::NoReportingEntity, WarningKind::TiersMoved, WarningKind::TiersMoved]);

    let result = run_with(&[&buyer, &supplier], &MergeOptions::new().prefer("a")).0;
    assert_eq!(result["reporting_entity"], "t");
    assert_eq!(
        [&result["edges"][0]["properties"], &result["edges"][1]["properties"]],
        [&json!({"tier": 1}), &moved("b", "s")]
    );
}

#[test]
fn a_moved_tier_follows_its_entity_through_a_rename() {
    let mut merged = try_merge(&[&reported_by(1, 2, 1), &reported_by(3, 4, 1)], &MergeOptions::new()).unwrap().file;
    merged.rename_node("t", "buyer").unwrap();
    assert_eq!(plain(&merged)["edges"][0]["properties"]["_conflicts"][0]["values"][0]["reporting_entity"], "buyer");
}
