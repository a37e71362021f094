//! The sample, generated files and the corpus.

use omtsf::diff::Diff;
use omtsf::{ErrorKind, NodeKind};
use serde::Deserialize;

use super::*;

/// Redacts for each audience, hiding no node and then each in turn. It says how many results there were.
fn redact_in_every_way(file: &OmtsFile, name: &str) -> usize {
    let hidden = || file.nodes.iter().take(30).map(|node| Some(&node.id)).chain([None]);
    let mut results = 0;
    for (options, hidden) in [partner(), public()].iter().flat_map(|it| hidden().map(move |id| (it, id))) {
        match redact(file, &hidden.into_iter().fold(options.clone(), RedactOptions::hide)) {
            Ok(redacted) => {
                let output = omtsf::from_slice(&omtsf::json::to_vec(&redacted.file).unwrap()).unwrap();
                assert!(output.validate().is_valid(), "{name}");
                assert_ne!(output.header.file_salt, file.header.file_salt, "{name}");
                assert_eq!(output.verify().unwrap().is_intact(), file.verify().unwrap().is_intact(), "{name}");
                assert!(output.nodes.iter().all(|node| Some(&node.id) != hidden), "{name}");
                let count = |file: &OmtsFile| {
                    let stays = |kind: &NodeKind| *options == partner() || !matches!(kind, NodeKind::Person(_));
                    file.nodes.iter().filter(|node| stays(&node.kind)).count()
                };
                assert_eq!(count(&output), count(file), "{name}");
                results += 1;
            }
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::Refused, "{name}: {error}");
                let is_foreseen = ["disclosure_scope", "file_integrity"].contains(&error.path().to_string().as_str());
                assert!(is_foreseen || !file.validate().is_valid(), "{name}: {error}");
            }
        }
    }
    results
}

#[test]
fn the_sample_can_be_redacted_in_every_way() {
    assert_eq!(redact_in_every_way(&omtsf::from_path("examples/cocoa.omts").unwrap(), "cocoa"), 2 * 13);
}

#[test]
fn a_second_redaction_changes_only_the_salt() {
    for options in [partner(), public()] {
        let once =
            redact(&omtsf::from_path("examples/cocoa.omts").unwrap(), &options.clone().hide("trader")).unwrap().file;
        let mut twice = redact(&once, &options).unwrap().file;
        twice.header.file_salt = once.header.file_salt;
        assert!(Diff::between(&once, &twice).unwrap().is_empty());
    }
}

#[test]
fn a_generated_file_is_redacted_or_refused() {
    let results = (0..150).map(|seed| {
        let mut file = OmtsFile::deserialize(&generate::file(seed)).unwrap();
        file.seal().unwrap();
        redact_in_every_way(&file, &format!("seed {seed}"))
    });
    assert!(results.sum::<usize>() > 0);
}

#[test]
#[ignore = "needs ../shared"]
fn every_upstream_file_is_redacted_or_was_invalid() {
    let readable = corpus::upstream().into_iter().filter_map(|case| Some((omtsf::from_slice(&case.bytes).ok()?, case)));
    for (file, case) in readable {
        let results = redact_in_every_way(&file, &case.name);
        assert!(results > 0 || !file.validate().is_valid(), "{}", case.name);
    }
}

#[test]
fn the_enums_of_a_report_are_read_back() {
    let file = omtsf::from_path("examples/cocoa.omts").unwrap();
    let report = redact(&file, &public().hide("trader")).unwrap().report;
    let written = json!(report);
    assert_eq!(report.removed, serde_json::from_value(written["removed"].clone()).unwrap());
    assert_eq!(report.warnings[0].kind, serde_json::from_value(written["warnings"][0]["kind"].clone()).unwrap());
}

#[test]
fn dropping_unknown_fields_keeps_a_collection_that_has_a_stray_member() {
    let point = json!({"type": "Point", "coordinates": [1, 2], "bbox": [1, 2, 1, 2]});
    let geo = |point: Value| json!({"type": "GeometryCollection", "geometries": [point, null]});
    let site = node("f", "facility", json!({"geo": geo(with(point.clone(), json!({"owner": "x"})))}));
    let (output, _) = run(&document(json!([site]), json!([])), &public().drop_unknown());
    assert_eq!(output["nodes"][0]["geo"], geo(point));
}

#[test]
fn a_secret_is_found_from_one_end_of_a_large_file_to_the_other() {
    const COUNT: usize = 2500;
    let vendor = |at: usize| format!("V-{}", 7_000_000 + at);
    let nodes = (0..COUNT).map(|at| {
        let identifiers = json!([{"scheme": "internal", "authority": "erp", "value": vendor(at)}]);
        let labels =
            json!([{"key": "secret", "value": vendor(COUNT - 1 - at)}, {"key": "other", "value": vendor(COUNT + at)}]);
        with(org(&format!("n{at}")), json!({"identifiers": identifiers, "labels": labels}))
    });
    let input = typed(&document(nodes.collect(), json!([])));
    let redacted = omtsf::disclose::redact_owned(input, &public().hide("n600")).unwrap();

    let shown: Vec<_> = (0..COUNT).filter(|&at| at != 600).map(|at| format!("n{at}")).collect();
    let (stub, nodes) = redacted.file.nodes.split_last().unwrap();
    assert_eq!(stub.id, redacted.report.new_node_ids["n600"]);
    assert!(nodes.iter().map(|node| &node.id).eq(&shown) && redacted.report.warnings[0].elements == shown);
    assert!(nodes.iter().all(|node| matches!(node.labels.items(), [only] if only.key == "other")));
}

#[test]
fn warnings_do_not_each_hold_a_copy_of_a_long_id() {
    let unknown = (0..2000).map(|at| (format!("x{at}"), json!(true))).collect();
    let input = document(json!([node(&"n".repeat(10_000), "good", unknown)]), json!([]));
    let (_, report) = run(&input, &public());
    let id_bytes: usize = report.warnings.iter().flat_map(|warning| &warning.elements).map(|id| id.len()).sum();
    // Sixteen warnings have the whole id, and the others 100 bytes and three dots.
    assert_eq!((report.warnings.len(), id_bytes), (2000, 16 * 10_000 + 1984 * 103));
}
