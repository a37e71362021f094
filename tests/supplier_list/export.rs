//! Writing a list: it imports again, and its warnings name all that it lacks.

use omtsf::sheets::{Problems, write_supplier_list, write_supplier_list_csv, write_supplier_list_template};
use serde_json::json;

use crate::*;

/// The list in xlsx and in CSV, and the warnings, which both have in common.
fn export(file: &OmtsFile) -> omtsf::Result<([Vec<u8>; 2], Problems)> {
    let (mut xlsx, mut csv) = (Vec::new(), Vec::new());
    let warnings = write_supplier_list(&mut xlsx, file)?;
    assert_eq!(write_supplier_list_csv(&mut csv, file)?, warnings);
    Ok(([xlsx, csv], warnings))
}

fn file(reporting_entity: Value, nodes: Value, supplies: &[(&str, &str, Value)]) -> OmtsFile {
    let edges = supplies.iter().enumerate().map(|(index, (source, target, properties))| {
        json!({"id": index.to_string(), "type": "supplies", "source": source, "target": target, "properties": properties})
    });
    let mut file = json!({
        "omtsf_version": "0.1.0", "snapshot_date": "2026-03-01", "file_salt": "0".repeat(64),
        "reporting_entity": reporting_entity, "nodes": nodes, "edges": edges.collect::<Vec<_>>(),
    });
    file["nodes"].as_array_mut().unwrap().iter_mut().for_each(|node| node["type"] = "organization".into());
    omtsf::from_slice(file.to_string().as_bytes()).unwrap()
}

#[test]
fn an_imported_list_comes_back_whole_with_its_ids() {
    let list = "Disclosure Scope,partner\n\
        supplier_name,supplier_id,parent_supplier,duns,vat,vat_country,annual_value,valid_from,commodity,risk_tier\n\
        =1+1,@7,,000000001,DE1,DE,-1.125,1899-12-31,0901.10,+\n\
        =1+1,@7,,000000002,FR1,FR,18446744073709551615,2024-02-29,'#N/A,\n\
        \"two\nlines, \"\"quoted\"\" _x000D_ \u{1}\",,@7,,,,0.1,,''=,-\n\
        Twin,007,,,,,,,,\nTwin,7,007,,,,,,,\nFarm,,7,,,,,,,\n";
    let original = import(list).file;
    let (lists, warnings) = export(&original).unwrap();
    assert_lines(warnings, &[]);
    let csv = str::from_utf8(&lists[1]).unwrap();
    assert!(csv.contains("\r\n'=1+1,'@7,,1,,,0901.10,1899-12-31,'-1.125,"), "{csv}");
    for list in lists {
        let mut again = import_with(&ImportOptions::new(), list).file;
        again.header.file_salt = original.header.file_salt;
        assert_eq!(again, original);
    }
}

#[test]
fn the_sample_names_what_it_leaves_out() {
    let (lists, warnings) = export(&omtsf::from_path("examples/cocoa.omts").unwrap()).unwrap();
    for line in [
        "supplier_id has the ids of erp; import the list with --authority erp",
        "left out 1 node of type organization outside the reporting entity's chain of suppliers",
        "left out 1 node of type person",
        "left out valid_to of 2 supplies",
        "left out data_quality of 3 supplies",
        "left out snapshot_sequence, file_integrity, com.example.note of the header",
    ] {
        assert!(warnings.listed().iter().any(|warning| warning.message() == line), "{line} is not in\n{warnings}");
    }
    for list in lists {
        assert_eq!(properties(&import_with(&ImportOptions::new(), list), "tier"), json!([1, 2, 3]));
    }
}

#[test]
fn what_an_import_would_refuse_or_join_is_mended_and_reported() {
    let nodes = json!([
        {"id": "buyer", "name": "Twin"},
        {"id": "a", "name": "Twin", "jurisdiction": "Atlantis"},
        {"id": "b", "name": " Twin", "identifiers": [{"scheme": "lei", "value": "wrong"}]},
        {"id": "c"},
        {"id": "customer", "name": "Shop"},
    ]);
    let supplies = [
        ("a", "buyer", json!({"tier": 4})),
        ("b", "a", json!({"commodity": "", "labels": [{"key": "risk-tier"}]})),
        ("c", "b", json!({"tier": 1})),
        ("buyer", "customer", json!({})),
    ];
    let (lists, warnings) = export(&file("buyer".into(), nodes, &supplies)).unwrap();
    assert_lines(
        warnings,
        &[
            "c has no name",
            "made up a supplier_id for 2 suppliers",
            "left out 1 edge of type supplies outside",
            "left out 1 identifier of scheme lei",
            "left out 1 node of type organization outside",
            "left out jurisdiction of 1 supplier",
            "left out the odd spaces in the name of 1 supplier",
            "left out commodity of 1 supply",
            "left out the label risk-tier of 1 supply",
            "left out tier of 2 supplies",
        ],
    );
    for list in lists {
        let import = import_with(&ImportOptions::new(), list);
        assert_eq!(
            (fields(&import, "name"), properties(&import, "tier")),
            (json!(["Twin", "Twin", "c"]), json!([1, 2, 3]))
        );
    }
}

#[test]
fn a_list_needs_one_buyer() {
    let nodes = json!([{"id": "a", "name": "A"}, {"id": "b", "name": "B"}, {"id": "c", "name": "C"}]);
    let supplies = [("a", "b", json!({})), ("a", "c", json!({}))];
    let (_, warnings) = export(&file(Value::Null, nodes.clone(), &supplies[..1])).unwrap();
    assert!(warnings.to_string().starts_with("the file has no reporting_entity; b,"), "{warnings}");
    assert_eq!(export(&file(Value::Null, nodes, &supplies)).unwrap_err().kind(), omtsf::ErrorKind::Refused);
}

#[test]
fn the_template_has_only_known_columns() {
    let mut template = Vec::new();
    write_supplier_list_template(&mut template).unwrap();
    assert_lines(import(template).warnings, &["the list has no rows"]);
}

#[test]
#[ignore = "needs ../shared"]
fn the_list_of_every_file_in_the_corpus_imports() {
    let files = corpus::upstream().into_iter().filter_map(|case| omtsf::from_slice(&case.bytes).ok());
    let lists: Vec<_> = files.filter_map(|file| export(&file).ok()).map(|(lists, _)| lists).collect();
    assert!(lists.len() > 5, "{}", lists.len());
    for [xlsx, csv] in lists {
        let [xlsx, csv] = [xlsx, csv].map(|list| graph(&import_with(&ImportOptions::new(), list).file));
        assert_eq!(xlsx, csv);
    }
}
