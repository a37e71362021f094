//! `export --as excel`, `init --template excel`, and `import` of what they write.

use crate::{ROOT, SAMPLE, hash_of, pipe};

#[test]
fn a_workbook_goes_through_pipes_with_its_hash_and_seal() {
    let sample = std::fs::read(format!("{ROOT}/{SAMPLE}")).unwrap();
    let exported = pipe("export - --as excel", &sample).succeeded();
    let imported = pipe("import - --to cbor", &exported.stdout).succeeded();
    assert_eq!((exported.stderr.as_str(), imported.stderr.as_str()), ("", ""));
    assert_eq!(hash_of(&imported.stdout), hash_of(&sample));
    pipe("verify -", &imported.stdout).succeeded();
}

#[test]
fn an_invalid_file_is_exported_with_a_warning_and_its_fault_has_a_cell() {
    let mut file = pipe("init --example", "").succeeded().json();
    file["edges"][0]["target"] = "nobody".into();
    let exported = pipe("export - --as excel", file.to_string());
    assert!(exported.code == 0 && exported.stderr.contains("the file is invalid"), "{}", exported.stderr);
    let imported = pipe("import -", &exported.stdout);
    assert_eq!((imported.code, imported.stdout.len()), (2, 0));
    assert!(
        imported.stderr.contains(r#"sheet "Supply Relationships", row 2, buyer_id: "nobody""#),
        "{}",
        imported.stderr
    );
}

#[test]
fn the_template_imports_as_an_empty_file() {
    let template = pipe("init --template excel", "").succeeded();
    let imported = pipe("import - --snapshot-date 2026-03-01", &template.stdout).succeeded();
    assert_eq!((imported.json()["nodes"].as_array().map(Vec::len), imported.stderr.as_str()), (Some(0), ""));
}
