//! What a merge moves into `_conflicts` and `merge_metadata` is as secret as it was.

use omtsf::disclose::{Audience, RedactOptions, redact};

use super::*;

/// One party's file. All that the public may not see has `SECRET` or the digits 7700 in it.
fn party(number: u32) -> Value {
    let secret = |what: &str| format!("SECRET-{what}-{number}");
    let vat = json!({"scheme": "vat", "authority": "DE", "value": "SECRET-VAT", "checked_by": secret("clerk")});
    let marked = with(duns(770_055), json!({"sensitivity": if number == 1 { "public" } else { "confidential" }}));
    let nodes = json!([
        with(org("s", 1), json!({"name": format!("Shown {number}"), "identifiers": [duns(1), vat, marked]})),
        org("t", 2),
        with(org("hidden", 770_033), json!({"name": secret("Trading")})),
        with(org("owner", 770_044), json!({"type": "person", "name": secret("Person")})),
        with(org("site", 5), json!({"type": "facility", "operator": if number == 1 { "hidden" } else { "t" }})),
    ]);
    let marks = if number == 1 { json!({"volume": "public"}) } else { json!({"margin": "confidential"}) };
    let terms = json!({
        "annual_value": 7_700_100 + number, "volume": 7_700_200 + number, "margin": secret("margin"), "tier": number,
        "_property_sensitivity": marks,
    });
    let beside = json!({"annual_value": 7_700_300 + number});
    let edges = json!([
        with(supply("e1", terms), beside),
        edge("e2", "supplies", ["hidden", "t"], json!({"tier": 1, "valid_from": format!("202{number}-01-01")})),
        edge("e3", "beneficial_ownership", ["owner", "t"], json!({"note": secret("note")})),
    ]);
    let header = json!({
        "reporting_entity": if number == 1 { "t" } else { "hidden" }, "previous_snapshot_ref": secret("snapshot"),
        "merge_metadata": {"contributor_id": secret("contributor")},
    });
    with(document(nodes, edges), header)
}

#[test]
fn a_redacted_merge_leaks_nothing() {
    for options in [MergeOptions::new(), MergeOptions::new().prefer("a"), MergeOptions::new().prefer("b")] {
        let merged = try_merge(&[&party(1), &party(2)], &options.salt([1; 32].into())).unwrap();
        let before = plain(&merged.file).to_string();
        let mut after =
            plain(&redact(&merged.file, &RedactOptions::new(Audience::Public).hide("hidden")).unwrap().file);
        after["file_salt"].take();
        let after = after.to_string();

        let hashes = merged.report.sources.iter().map(|source| source.content_hash.to_string());
        let numbers = [7_700_101, 7_700_102, 7_700_201, 7_700_202, 7_700_301, 7_700_302].map(|it| it.to_string());
        let words =
            ["SECRET", "hidden", "owner\"", "000770033", "000770044", "000770055", "merge_metadata"].map(String::from);
        for secret in hashes.chain(numbers).chain(words) {
            assert!(before.contains(&secret) && !after.contains(&secret), "{secret} in {after}");
        }
        assert!(after.contains("Shown 1") && after.contains("Shown 2"), "{after}");
    }
}
