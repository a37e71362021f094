//! `omtsf validate`.

use serde_json::{Value, json};

use crate::{SAMPLE, finish, omtsf, run};

fn file(version: &str, nodes: Value, edges: Value) -> Vec<u8> {
    let file = json!({"omtsf_version": version, "snapshot_date": "2026-03-01", "file_salt": "5a".repeat(32),
                      "nodes": nodes, "edges": edges});
    file.to_string().into_bytes()
}

fn nameless_goods(count: usize) -> Vec<u8> {
    file("1.0.0", (0..count).map(|index| json!({"id": format!("g{index}"), "type": "good"})).collect(), json!([]))
}

#[test]
fn the_sample_and_new_files_have_no_findings() {
    let small = run(&["convert", SAMPLE, "--to", "cbor", "--compress"], b"");
    for made in [run(&["init"], b""), run(&["init", "--example"], b""), small] {
        let ran = run(&["validate", "--level", "3", "-"], &made.stdout);
        assert_eq!((ran.code, ran.text()), (0, "-: valid at level 3: 0 errors, 0 warnings, 0 infos\n"));
    }
}

#[test]
fn each_level_adds_findings_and_only_errors_fail() {
    let stub = json!({"id": "a", "type": "com.example.fund"});
    let input =
        file("1.0.0", json!([stub]), json!([{"id": "e", "type": "legal_parentage", "source": "a", "target": "a"}]));
    for (level, verdict) in [
        (&["--level", "1"][..], "-: valid at level 1: 0 errors"),
        (&[], "-: valid at level 2: 0 errors, 2 warnings"),
        (&["--level", "3"], "-: valid at level 3: 0 errors, 2 warnings, 1 info"),
    ] {
        let ran = run(&[&["validate", "-"], level].concat(), &input);
        assert_eq!((ran.code, ran.text().lines().next()), (0, Some(verdict)));
    }
    assert_eq!(run(&["validate", "--level", "4", "-"], &input).code, 2);
}

#[test]
fn a_malformed_node_exits_1_and_what_cannot_be_parsed_exits_2() {
    let input = file("1.0.0", json!([{"type": "good", "name": "Beans"}]), json!([]));
    let ran = run(&["validate", SAMPLE, "-"], &input);
    let lines = [
        "examples/cocoa.omts: valid at level 2: 0 errors, 0 warnings",
        "-: invalid at level 2: 1 error, 0 warnings",
        "error L1-GDM-01: every node must have an id of its own (1)",
        r#"  nodes[0].id: missing field "id""#,
    ];
    assert_eq!((ran.code, ran.text().lines().collect::<Vec<_>>(), &*ran.stderr), (1, lines.to_vec(), ""));

    let ran = run(&["validate", "-f", "json", "-", SAMPLE], &input[..input.len() / 2]);
    assert_eq!(ran.code, 2);
    assert!(ran.stderr.starts_with("error: <stdin>:1:"), "{}", ran.stderr);
    assert!(ran.json()[0]["error"].is_string());
    let valid =
        json!({"file": SAMPLE, "valid": true, "level": 2, "errors": 0, "warnings": 0, "infos": 0, "findings": []});
    assert_eq!(ran.json()[1], valid);
}

#[test]
fn text_is_capped_and_json_is_complete() {
    assert!(run(&["validate", "-"], &nameless_goods(8)).text().ends_with("\n  and 3 more\n"));
    let report = run(&["validate", "-f", "json", "-"], &nameless_goods(8)).json();
    let last = json!({"rule": "missing-field", "severity": "warning", "element_id": "g7", "path": "nodes[7].name",
                      "message": "is missing; add it"});
    assert_eq!(report[0]["findings"][7], last);
}

#[test]
fn a_newer_major_version_is_warned_of_at_any_level() {
    let ran = run(&["validate", "--level", "1", "-"], &file("2.0.0", json!([]), json!([])));
    assert_eq!(ran.code, 0);
    assert!(ran.stderr.contains("version 2.0.0 is a NEWER MAJOR VERSION"), "{}", ran.stderr);
}

#[test]
fn the_reading_flags_apply() {
    let marked = [b"\xef\xbb\xbf", &nameless_goods(2)[..]].concat();
    assert_eq!(run(&["validate", "-"], &marked).code, 2);
    assert_eq!(run(&["validate", "--lenient", "-"], &marked).code, 0);
    assert!(run(&["validate", "--max-nodes", "1", "-"], &nameless_goods(2)).stderr.contains("--max-nodes"));
}

#[test]
#[cfg(unix)]
fn only_a_sealed_file_needs_temporary_space() {
    let node = |index: usize| json!({"id": index.to_string(), "type": "good", "name": "x".repeat(9000)});
    let large = file("1.0.0", (0..1000).map(node).collect(), json!([]));
    let folder = tempfile::tempdir().unwrap();
    let without_space = |input| finish(omtsf(&["validate", "-"]).env("TMPDIR", folder.path().join("missing")), input);
    assert_eq!(without_space(&large).code, 0);
    let sealed = run(&["seal", "-"], &large).stdout;
    let ran = without_space(&sealed);
    assert_eq!((ran.code, ran.stderr.contains("TMPDIR")), (2, true));
    assert_eq!(run(&["validate", "-"], &sealed).code, 0);
}
