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
