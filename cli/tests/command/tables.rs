//! `export` as JSON Lines and GeoJSON, and `import` of a folder.

use std::fs;
use std::process::Command;

use serde_json::json;

use crate::folder::Folder;
use crate::{OMTS_KEY_HASH, ROOT, SAMPLE, SAMPLE_HASH, finish, hash_of, pipe, sample, sample_with};

#[test]
fn a_folder_comes_back_in_any_encoding() {
    let folder = Folder::new();
    finish(&mut folder.command("export - --as jsonl -o out"), sample().as_bytes()).succeeded();
    assert_eq!(hash_of(folder.run("import out --to cbor --compress").succeeded().stdout), SAMPLE_HASH);
    assert_eq!(hash_of(folder.run("import out --version-key omts").succeeded().stdout), OMTS_KEY_HASH);
    folder.run("import out --authority erp").assert_refused(&["spreadsheet"]);

    folder.write("out/edges.jsonl", "");
    let ran = folder.run("import out");
    assert!(ran.code == 0 && ran.json()["edges"] == json!([]) && ran.stderr.contains("mismatch"), "{}", ran.stderr);
}

#[test]
fn a_failed_export_leaves_nothing() {
    let folder = Folder::new();
    let bad = sample_with("2027-09-30", "soon");
    finish(&mut folder.command("export - --as jsonl -o out"), bad.as_bytes()).assert_refused(&["edges[1]"]);
    folder.run(&format!("export {SAMPLE} --as jsonl")).assert_refused(&["-o"]);
    folder.run(&format!("export {SAMPLE} --as jsonl -o examples")).assert_refused(&["would be lost"]);
    folder.run(&format!("export {SAMPLE} --as jsonl -o .")).assert_refused(&["current folder"]);
    assert_eq!(folder.names(), [""; 0]);
}

#[test]
fn geojson_says_what_it_leaves_out() {
    let all = pipe("export - --as geojson", sample()).succeeded().json();
    assert_eq!(all["features"][1]["geometry"], json!({"type": "Point", "coordinates": [4.8136, 52.4531]}));
    for (old, new, warning) in [("Polygon", "Poligon", "plot-14 is left out"), (r#""geo""#, r#""x""#, "no geo")] {
        let ran = pipe("export - --as geojson", sample_with(old, new));
        assert_eq!((ran.code, &ran.json()["features"]), (0, &json!([all["features"][1]])));
        assert!(ran.stderr.contains(warning), "{}", ran.stderr);
    }
}

#[cfg(unix)]
#[test]
#[ignore = "needs duckdb"]
fn the_duckdb_query_of_the_manual_gives_the_result_that_it_shows() {
    let path = format!("{ROOT}/docs/tables.md");
    let (folder, page) = (crate::manual::follow(path.as_ref()), fs::read_to_string(path).unwrap());
    let block = |language: &str| page.split("```").find_map(|block| block.strip_prefix(language)).unwrap();
    let query = || finish(Command::new("duckdb").arg("-csv").current_dir(folder.path("")), block("sql\n").as_bytes());
    let rows = |text: &str| text.replace('"', "").lines().map(str::to_owned).collect::<Vec<_>>();
    assert_eq!(rows(query().succeeded().text()), rows(block("csv\n")));

    // Once the grinder's contract with the trader has ended, no supplier is shared.
    let edges = String::from_utf8(folder.read("tables-grinder/edges.jsonl")).unwrap();
    folder.write("tables-grinder/edges.jsonl", edges.replace("2027-09-30", "2025-09-30"));
    assert!(!query().succeeded().text().contains("duns"));
}
