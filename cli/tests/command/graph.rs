//! `inspect`, `reach` and `draw`.

use serde_json::json;

use crate::{ROOT, SAMPLE, assert_snapshot, run};

fn reached(arguments: &[&str]) -> Vec<String> {
    let report = run(&[&["reach", SAMPLE, "-f", "json"], arguments].concat(), b"").json();
    report["nodes"].as_array().unwrap().iter().map(|step| step["id"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn the_reports_of_inspect() {
    assert_snapshot("inspect_text", run(&["inspect", SAMPLE], b"").text());
    assert_snapshot("inspect_json", run(&["inspect", SAMPLE, "-f", "json"], b"").text());
}

#[test]
fn inspect_names_the_encoding_and_a_broken_seal() {
    let changed = std::fs::read_to_string(format!("{ROOT}/{SAMPLE}")).unwrap().replace("Zaandam", "Wormer");
    let packed = run(&["convert", "-", "--to", "cbor", "--compress"], changed.as_bytes()).stdout;
    let ran = run(&["inspect", "-", "-f", "json"], &packed);
    let report = ran.json();
    assert_eq!(
        json!([ran.code, report["encoding"], report["compressed"], report["integrity"]["state"]]),
        json!([0, "cbor", true, "mismatch"])
    );
}

#[test]
fn the_reports_of_reach() {
    assert_snapshot("reach_text", run(&["reach", SAMPLE, "cooperative"], b"").text());
    assert_snapshot("reach_json", run(&["reach", SAMPLE, "cooperative", "--depth", "1", "-f", "json"], b"").text());
}

#[test]
fn reach_goes_where_its_flags_say() {
    assert_eq!(reached(&["grinder"]), ["maker", "mill", "liquor", "beans", "eudr-statement"]);
    assert_eq!(reached(&["grinder", "--direction", "incoming"]), ["trader", "cooperative", "carrier"]);
    assert_eq!(reached(&["duns:000000101", "--direction", "both", "--depth", "1"]), ["maker", "mill", "trader"]);
    assert_eq!(reached(&["maker", "--direction", "upstream", "--as-of", "2024-01-01"]), ["grinder"]);
    assert_eq!(reached(&["plot-14", "--direction", "downstream"]), ["beans", "liquor"]);
    assert_eq!(
        reached(&["maker", "--direction", "upstream", "--edge-type", "ownership,beneficial_ownership"]),
        ["holding", "owner"]
    );
    assert!(reached(&["grinder", "--depth", "0"]).is_empty());
}

#[test]
fn a_name_that_the_file_lacks_is_pointed_out() {
    for arguments in [&["reach", SAMPLE, "nobody"][..], &["draw", SAMPLE, "--from", "nobody"]] {
        let ran = run(arguments, b"");
        assert_eq!((ran.code, ran.text()), (2, ""));
        assert_eq!(ran.stderr, "error: examples/cocoa.omts: no node has the id or identifier \"nobody\"\n");
    }
    assert!(run(&["reach", SAMPLE, "maker", "--edge-type", "suplies"], b"").stderr.contains("not a core edge type"));
}

#[test]
fn the_drawings_of_the_sample() {
    assert_snapshot("draw_dot", run(&["draw", SAMPLE], b"").text());
    let near = ["draw", SAMPLE, "--as", "mermaid", "--from", "grinder", "--direction", "both", "--depth", "1"];
    assert_snapshot("draw_mermaid", run(&near, b"").text());
}

fn file(nodes: serde_json::Value, edges: serde_json::Value) -> Vec<u8> {
    let salt = "00".repeat(32);
    json!({"omtsf_version": "0.1.0", "snapshot_date": "2026-03-01", "file_salt": salt, "nodes": nodes, "edges": edges})
        .to_string()
        .into_bytes()
}

#[test]
fn a_picture_too_large_for_mermaid_is_written_with_a_warning() {
    let edge = json!({"id": "e", "type": "supplies", "source": "a", "target": "b"});
    let file = file(json!([]), json!(vec![edge; 501]));
    let ran = run(&["draw", "-", "--as", "mermaid"], &file);
    assert_eq!((ran.code, ran.text().matches("==>").count()), (0, 501));
    assert!(["warning", "--from", "--depth", "DOT"].iter().all(|word| ran.stderr.contains(word)), "{}", ran.stderr);
    assert_eq!(run(&["draw", "-"], &file).stderr, "");
}

#[test]
fn reach_points_from_an_ended_edge_to_as_of() {
    let edge =
        json!({"id": "e", "type": "tolls", "source": "a", "target": "b", "properties": {"valid_to": "2020-01-31"}});
    let file = file(json!([{"id": "a", "type": "organization"}, {"id": "b", "type": "organization"}]), json!([edge]));
    assert!(run(&["reach", "-", "a"], &file).stderr.contains("--as-of 2026-03-01"));
    assert_eq!(run(&["reach", "-", "a", "--as-of", "2019-01-01"], &file).stderr, "");
}

#[test]
fn a_field_that_names_a_node_counts_as_its_edge() {
    let nodes = json!([
        {"id": "firm", "type": "organization"},
        {"id": "kiln", "type": "facility", "operator": "firm"},
        {"id": "yard", "type": "facility", "operator": "firm"},
        {"id": "shed", "type": "facility", "operator": "firm", "_operation": "remove"},
        {"id": "batch", "type": "consignment", "installation_id": "kiln"},
        {"id": "stray", "type": "consignment", "installation_id": "lost"},
    ]);
    let dated = json!({"valid_from": "2024-01-01"});
    let file =
        file(nodes, json!([{"id": "e", "type": "operates", "source": "firm", "target": "yard", "properties": dated}]));
    let report = |arguments: &[&str]| run(&[&["reach", "-", "-f", "json"], arguments].concat(), &file).json();
    let edges = |arguments: &[&str]| -> serde_json::Value {
        report(arguments)["nodes"].as_array().unwrap().iter().map(|step| step["edge"].clone()).collect()
    };
    assert_eq!(edges(&["firm"]), json!(["e", "kiln.operator", "batch.installation_id"]));
    assert_eq!(edges(&["firm", "--edge-type", "operates"]), json!(["e", "kiln.operator"]));
    assert_eq!(edges(&["firm", "--as-of", "2023-12-31"]), json!(["kiln.operator", "batch.installation_id"]));
    assert_eq!(edges(&["batch", "--direction", "upstream"]), json!(["batch.installation_id"]));
    assert_eq!(report(&["kiln"])["nodes"][0]["implied_by"], "installation_id");
    assert_eq!(report(&["stray", "--direction", "upstream"])["dangling_edges"], json!(["stray.installation_id"]));
    assert!(run(&["reach", "-", "kiln"], &file).text().contains("kiln produces batch (implied by installation_id)"));

    let picture = run(&["draw", "-"], &file);
    let counts =
        [" -> ", "operates (implied)", "produces (implied)", "missing"].map(|it| picture.text().matches(it).count());
    assert_eq!(counts, [4, 1, 2, 1]);
}
