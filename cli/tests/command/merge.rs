//! `merge`, `update` and `diff --match identifiers`.

use crate::folder::Folder;
use crate::{SAMPLE, assert_snapshot, pipe, sample_with};

const FILES: &str = "examples/cocoa.omts examples/grinder.omts examples/exporter.omts";
const FIXED: &str = concat!(
    "--timestamp 2026-03-10T09:30:00Z --salt ",
    "00112233445566778899aabbccddeeff00112233445566778899aabbccddeeff"
);

/// The sample without its seal, and with the grinder under another id and name.
fn export() -> String {
    let renamed = sample_with("Voorbeeld Cacao B.V.", "Voorbeeld Cacao N.V.").replace(r#""grinder""#, r#""row-17""#);
    let mut file: serde_json::Value = serde_json::from_str(&renamed).unwrap();
    file.as_object_mut().unwrap().remove("file_integrity");
    file["nodes"].as_array_mut().unwrap().remove(10);
    file["edges"].as_array_mut().unwrap().pop();
    file.to_string()
}

#[test]
fn the_merged_samples_show_a_supplier_that_none_of_them_ties_to_the_maker() {
    let folder = Folder::new();
    let ran = folder.run(&format!("merge {FILES} --prefer ./{SAMPLE} -o all.omts"));
    assert_eq!((ran.code, ran.text()), (0, ""));
    assert_snapshot("merge_text", &ran.stderr);
    assert!(folder.run("reach all.omts maker --direction incoming").succeeded().text().contains("growers"));
    folder.run("validate all.omts").succeeded();
}

#[test]
fn the_json_report_takes_standard_output_if_that_is_free() {
    let folder = Folder::new();
    let to_file = folder.run(&format!("merge {FILES} {FIXED} -f json -o all.omts")).succeeded();
    assert_snapshot("merge_json", to_file.text());
    let to_pipe = folder.run(&format!("merge examples/exporter.omts examples/grinder.omts {SAMPLE} {FIXED} -f json"));
    assert_eq!(to_pipe.stdout, folder.read("all.omts"));
    assert_eq!(serde_json::from_str::<serde_json::Value>(&to_pipe.stderr).unwrap()["nodes"], to_file.json()["nodes"]);
}

#[test]
fn the_output_flags_are_those_of_convert() {
    let ran = pipe(&format!("merge {SAMPLE} --to cbor --compress --version-key omts"), "");
    let file = omtsf::from_slice(&ran.stdout).unwrap();
    assert_eq!(omtsf::Format::detect(&ran.stdout).unwrap(), omtsf::Format::Zstd);
    assert!(file.header.version_key == omtsf::model::VersionKey::Omts && file.verify().unwrap().is_intact());
}

#[test]
fn a_refused_merge_writes_nothing() {
    let folder = Folder::new();
    folder.write("bad.omts", export().replace("000000202", "202"));
    folder.run(&format!("merge {SAMPLE} bad.omts -o out")).assert_refused(&["bad.omts", "nodes[4]", "L1-EID-06"]);
    folder
        .run(&format!("merge {FILES} --max-group 1 -o out"))
        .assert_refused(&["duns:000000101", "us in grinder.omts"]);
    folder.run(&format!("merge {FILES} --prefer bad.omts -o out")).assert_refused(&["not one of the inputs"]);
    folder.run(&format!("merge {FILES} --timestamp today -o out")).assert_refused(&["2026-03-01T09:30:00Z"]);
    folder.run("merge - - -o out").assert_refused(&["only one"]);
    folder.run(&format!("update {SAMPLE} {SAMPLE} --authority sap -o out")).assert_refused(&["erp", "kyc-register"]);
    assert_eq!(folder.names(), ["bad.omts"]);
}

#[test]
fn a_dropped_signature_is_reported() {
    let ran = pipe("merge -", sample_with(r#""algorithm""#, r#""signature": "c2ln", "algorithm""#));
    assert!(ran.stderr.contains("warning: the signature of <stdin> is dropped"), "{}", ran.stderr);
    assert_eq!(ran.json()["file_integrity"].get("signature"), None);
}

#[test]
fn an_update_reports_what_changed() {
    let ran = pipe(&format!("update {SAMPLE} - --authority ERP --unmatched flag"), export());
    assert_snapshot("update_text", &ran.stderr);
    assert_eq!(ran.json()["nodes"][10]["labels"][0]["key"], "omts.update.unmatched");
}

#[test]
fn a_diff_by_identifiers_looks_past_new_ids() {
    let ran = pipe(&format!("diff --match identifiers {SAMPLE} -"), export());
    assert_eq!(ran.code, 1);
    assert_snapshot("diff_by_identifiers", ran.text());
    pipe(&format!("diff --match identifiers {SAMPLE} -"), crate::sample().replace(r#""grinder""#, r#""g""#))
        .succeeded();
}
