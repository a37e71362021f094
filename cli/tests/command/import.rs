//! `omtsf import` of a supplier list.

use crate::folder::Folder;
use crate::{ENCODINGS, pipe};

const FLAGS: &str = "--reporting-entity Maker --snapshot-date 2026-03-01";

#[test]
fn the_sample_list_becomes_a_valid_file_in_every_encoding() {
    for encoding in ENCODINGS {
        let written = pipe(&format!("import examples/suppliers.csv {encoding}"), "").succeeded().stdout;
        let file = omtsf::from_slice(&written).unwrap();
        assert!(file.validate().is_valid());
        assert_eq!((file.nodes.len(), file.edges.len()), (7, 6));
    }
}

#[test]
fn the_flags_reach_the_import() {
    let flags = "--authority sap --date-order mdy --column supplier_name=Vendor --column supplier_id=No";
    let list = "Vendor;No;valid_from\nMill;7;03/04/2026\n";
    let file = pipe(&format!("import - {FLAGS} {flags} --version-key omts"), list).succeeded().json();
    assert_eq!([&file["snapshot_date"], &file["nodes"][0]["name"]], ["2026-03-01", "Maker"]);
    assert_eq!(file["nodes"][1]["identifiers"][0]["authority"], "sap");
    assert_eq!(file["edges"][0]["properties"]["valid_from"], "2026-03-04");
    assert!(file["omts_version"].is_string());
}

#[test]
fn bad_cells_are_all_reported_and_nothing_is_written() {
    let folder = Folder::new();
    folder.write("list.csv", "supplier_name,valid_from,tier,colour\nA,03/04/2026,,red\nB,,x,\n");
    let ran = folder.run(&format!("import list.csv {FLAGS} -o out.omts"));
    assert_eq!((ran.code, folder.names()), (2, vec!["list.csv".to_owned()]));
    assert_eq!(
        ran.stderr,
        "warning: list.csv: row 1, column D: \"colour\" is no known column: 1 cell left out\n\
         error: list.csv: row 2, valid_from: \"03/04/2026\" is ambiguous; pass --date-order dmy or --date-order mdy\n\
         error: list.csv: row 3, tier: \"x\" is not a number; write only digits, without a unit\n"
    );
}

#[test]
fn what_cannot_be_imported_is_refused_with_its_remedy() {
    pipe("import - --snapshot-date 2026-03-01", "supplier_name\nA\n").assert_refused(&["--reporting-entity"]);
    pipe("import examples/cocoa.omts", "").assert_refused(&["examples/cocoa.omts: expected xlsx", "found JSON"]);
    pipe("import examples/suppliers.csv --max-edges 2", "").assert_refused(&["suppliers.csv", "--max-edges"]);
    pipe("import - --column Vendor", "").assert_refused(&["supplier_name=Vendor"]);
}

#[test]
fn a_list_is_exported_in_the_format_that_its_name_says() {
    let folder = Folder::new();
    for (name, start) in [("list.xlsx", "PK"), ("list.CSV", "\u{feff}Reporting Entity,Beispiel Schokolade GmbH,")] {
        let ran = folder.run(&format!("export examples/cocoa.omts --as supplier-list -o {name}"));
        assert!(ran.code == 0 && ran.stderr.contains("warning: examples/cocoa.omts: left out 1 node of type person\n"));
        assert!(folder.read(name).starts_with(start.as_bytes()));
        assert_eq!(folder.run(&format!("import {name}")).succeeded().json()["edges"].as_array().unwrap().len(), 3);
    }
    let template = pipe("init --template supplier-list", "").succeeded().stdout;
    assert_eq!(pipe(&format!("import - {FLAGS}"), template).json()["nodes"][0]["name"], "Maker");
}

#[test]
fn next_months_list_differs_only_where_it_was_edited() {
    let folder = Folder::new();
    let march = String::from_utf8(folder.read("examples/suppliers.csv")).unwrap();
    folder.write("april.csv", march.replace("640000", "710000").replace("Muster Zucker AG", "Muster Zucker SE"));
    folder.run("import examples/suppliers.csv --authority erp -o march.omts").succeeded();
    folder.run("import april.csv --authority erp -o april.omts").succeeded();
    let report = folder.run("diff march.omts april.omts");
    for words in ["nodes: 1 changed\n", "edges: 1 changed\n", "annual_value: 640000 -> 710000"] {
        assert!(report.text().contains(words), "{}", report.text());
    }
    let updated = folder.run("update march.omts april.omts --authority erp").json();
    assert_eq!(["nodes", "edges"].map(|key| updated[key].as_array().unwrap().len()), [7, 6]);
}

#[test]
fn a_redacted_copy_has_none_of_the_ids_that_are_hashes_of_supplier_ids() {
    let imported = pipe("import examples/suppliers.csv", "").succeeded().stdout;
    let file = omtsf::from_slice(&imported).unwrap();
    let redacted = pipe("redact - --scope public", &imported);
    assert_eq!(omtsf::from_slice(&redacted.stdout).unwrap().edges.len(), file.edges.len());
    for id in file.nodes.iter().map(|node| &node.id).chain(file.edges.iter().map(|edge| &edge.id)) {
        assert!(!redacted.text().contains(id.as_str()), "{id}");
    }
}
