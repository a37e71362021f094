//! What a person does to an exported workbook changes that much of the file, and no more.

use calamine::Data;
use serde_json::{Value as Json, json};

use crate::book::{Book, text};
use crate::samples::{LEI, OTHER_LEI, random};
use crate::{assert_same, export, file_of, json};

const ORGANIZATIONS: &str = "Organizations";
const SUPPLY: &str = "Supply Relationships";

fn original() -> Json {
    json!({
        "omtsf_version": "0.1.0", "snapshot_date": "2026-03-01", "file_salt": "ab".repeat(32), "reporting_entity": "buyer",
        "nodes": [
            {"id": "cert", "type": "attestation", "name": "Organic", "valid_to": null},
            {"id": "mill", "type": "organization", "name": " Mill\u{1}", "com.example.score": [1, null],
             "identifiers": [
                {"scheme": "org.example.member", "value": "M-1"},
                {"scheme": "vat", "value": "DE1", "authority": "DE"},
                {"scheme": "lei", "value": LEI, "sensitivity": "restricted", "note": "x"},
                {"scheme": "vat", "value": "FR2", "authority": "FR"}],
             "labels": [{"key": "a", "value": "1", "by": "x"}, {"key": "risk-tier", "value": "low"}, {"key": "b;c"}, {"key": "d"}]},
            {"id": "farm", "type": "facility", "geo": {"lat": 0.30000000000000004, "lon": 2, "datum": "WGS84"}},
            {"id": "buyer", "type": "organization", "name": "Buyer"},
            {"id": "spare", "type": "good", "name": "x".repeat(40_000), "identifiers": [{"scheme": "org.example.sku", "value": "S"}]},
        ],
        "edges": [
            {"id": "a1", "type": "attested_by", "source": "mill", "target": "cert", "properties": {"scope": "all", "x": 1}},
            {"id": "s1", "type": "supplies", "source": "mill", "target": "buyer", "y": {},
             "properties": {"valid_to": null, "tier": 1, "volume": u64::MAX, "contract_ref": "K-1"}},
            {"id": "o1", "type": "operates", "source": "mill", "target": "farm"},
            {"id": "a2", "type": "attested_by", "source": "farm", "target": "cert"},
        ],
    })
}

fn exported() -> Book {
    Book::open(&export(&file_of(&original())))
}

/// `edit` changes the file as `change` does. Returns the warnings.
#[track_caller]
fn check(edit: impl FnOnce(&mut Book), change: impl FnOnce(&mut Json)) -> String {
    let (mut book, mut expected) = (exported(), original());
    edit(&mut book);
    change(&mut expected);
    let import = book.import();
    assert_same(&import.file, &file_of(&expected), "");
    import.warnings.to_string()
}

fn remove(json: &mut Json, pointer: &str) {
    let (parent, last) = pointer.rsplit_once('/').unwrap();
    match json.pointer_mut(parent).unwrap() {
        Json::Array(items) => items.remove(last.parse().unwrap()),
        object => object.as_object_mut().unwrap().remove(last).unwrap(),
    };
}

#[test]
fn an_edited_cell_changes_only_its_value() {
    #[rustfmt::skip]
    let edits = [
        (ORGANIZATIONS, "mill", "name", "Mühle", "/nodes/1/name", json!("Mühle")),
        (ORGANIZATIONS, "mill", "lei", OTHER_LEI, "/nodes/1/identifiers/2/value", json!(OTHER_LEI)),
        (ORGANIZATIONS, "mill", "vat_country", "Austria", "/nodes/1/identifiers/1/authority", json!("AT")),
        (ORGANIZATIONS, "mill", "risk_tier", "high", "/nodes/1/labels/1/value", json!("high")),
        (ORGANIZATIONS, "mill", "labels", "d; a=2", "/nodes/1/labels/0/value", json!("2")),
        ("Identifiers", LEI, "value", OTHER_LEI, "/nodes/1/identifiers/2/value", json!(OTHER_LEI)),
        ("Identifiers", LEI, "sensitivity", "Public", "/nodes/1/identifiers/2/sensitivity", json!("public")),
        ("Identifiers", "FR2", "value", "FR3", "/nodes/1/identifiers/3/value", json!("FR3")),
        ("Facilities", "farm", "latitude", "0,5", "/nodes/2/geo/lat", json!(0.5)),
        ("Facilities", "farm", "longitude", "3", "/nodes/2/geo/lon", json!(3)),
        ("Goods", "spare", "name", "Short", "/nodes/4/name", json!("Short")),
        ("Attestations", "cert", "scope", "some", "/edges/0/properties/scope", json!("some")),
        ("Attestations", "cert", "attested_entity_id", "buyer", "/edges/0/source", json!("buyer")),
        (SUPPLY, "s1", "valid_to", "31.12.2026", "/edges/1/properties/valid_to", json!("2026-12-31")),
        (SUPPLY, "s1", "volume", "18446744073709551614", "/edges/1/properties/volume", json!(u64::MAX - 1)),
        (SUPPLY, "s1", "id", "s2", "/edges/1/id", json!("s2")),
        ("omtsf Edges", "a2", "source", "buyer", "/edges/3/source", json!("buyer")),
        ("Metadata", "reporting_entity", "Value", "mill", "/reporting_entity", json!("mill")),
        ("Metadata", "omts_version", "Value", "0.2.0", "/omtsf_version", json!("0.2.0")),
    ];
    for (sheet, row, column, typed, pointer, value) in edits {
        let warnings =
            check(|book| book.set(sheet, row, column, typed), |file| *file.pointer_mut(pointer).unwrap() = value);
        assert_eq!(warnings, "", "{pointer}");
    }
}

#[test]
fn a_cleared_cell_removes_only_its_value() {
    let cleared = [
        (ORGANIZATIONS, "mill", "name", "/nodes/1/name", ""),
        (ORGANIZATIONS, "mill", "risk_tier", "/nodes/1/labels/1", ""),
        (ORGANIZATIONS, "mill", "lei", "/nodes/1/identifiers/2", "was cleared on the node's own sheet"),
        (ORGANIZATIONS, "mill", "vat_value", "/nodes/1/identifiers/1", r#"vat_country: "DE" has no identifier"#),
        ("Identifiers", LEI, "sensitivity", "/nodes/1/identifiers/2/sensitivity", ""),
        ("Attestations", "cert", "attested_entity_id", "/edges/0", r#"scope: "all" has no attested_entity_id"#),
        (SUPPLY, "s1", "volume", "/edges/1/properties/volume", ""),
        (SUPPLY, "s1", "contract_ref", "/edges/1/properties/contract_ref", ""),
        ("Metadata", "reporting_entity", "Value", "/reporting_entity", ""),
    ];
    for (sheet, row, column, pointer, warning) in cleared {
        let warnings = check(|book| book.set(sheet, row, column, ""), |file| remove(file, pointer));
        assert!(warnings.contains(warning) && warnings.is_empty() == warning.is_empty(), "{pointer}: {warnings}");
    }
}

#[test]
fn a_filled_cell_adds_only_its_value() {
    let push = |list: &mut Json, item| list.as_array_mut().unwrap().push(item);
    check(
        |book| book.set(ORGANIZATIONS, "mill", "duns", "081466849"),
        |file| push(&mut file["nodes"][1]["identifiers"], json!({"scheme": "duns", "value": "081466849"})),
    );
    check(
        |book| book.set(ORGANIZATIONS, "mill", "labels", "a=1;d;e=f"),
        |file| push(&mut file["nodes"][1]["labels"], json!({"key": "e", "value": "f"})),
    );
    check(
        |book| book.set(SUPPLY, "o1", "valid_from", "2020-01-02"),
        |file| file["edges"][2]["properties"] = json!({"valid_from": "2020-01-02"}),
    );
}

#[test]
fn new_rows_come_last() {
    let edit = |book: &mut Book| {
        book.append(ORGANIZATIONS, &[("id", "new"), ("name", "New Ltd")]);
        book.rows(ORGANIZATIONS)[1..].reverse();
        book.append(SUPPLY, &[("id", "s9"), ("supplier_id", "new"), ("buyer_id", "mill")]);
        book.append("Identifiers", &[("node_id", "new"), ("scheme", "lei"), ("value", OTHER_LEI)]);
    };
    let warnings = check(edit, |file| {
        let identifiers = json!([{"scheme": "lei", "value": OTHER_LEI}]);
        let node = json!({"id": "new", "type": "organization", "name": "New Ltd", "identifiers": identifiers});
        file["nodes"].as_array_mut().unwrap().push(node);
        let edge = json!({"id": "s9", "type": "supplies", "source": "new", "target": "mill", "properties": {}});
        file["edges"].as_array_mut().unwrap().push(edge);
    });
    assert_eq!(warnings, "");
}

#[test]
fn a_deleted_row_takes_only_its_own_with_it() {
    let deleted = [
        (SUPPLY, "s1", "/edges/1", ""),
        ("omtsf Edges", "a2", "/edges/3", ""),
        ("Identifiers", "M-1", "/nodes/1/identifiers/0", ""),
        ("Identifiers", LEI, "/nodes/1/identifiers/2", "has lost its row"),
        ("Goods", "spare", "/nodes/4", r#""spare" is a node whose row was deleted"#),
    ];
    for (sheet, row, pointer, warning) in deleted {
        let warnings = check(|book| book.delete(sheet, row), |file| remove(file, pointer));
        assert!(warnings.contains(warning) && warnings.is_empty() == warning.is_empty(), "{pointer}: {warnings}");
    }
    let clear_all_but_grey = |book: &mut Book| {
        let (row, grey) = (book.row(SUPPLY, "s1"), book.column(SUPPLY, "omtsf_order"));
        book.rows(SUPPLY)[row][..grey].fill(Data::Empty);
    };
    check(clear_all_but_grey, |file| remove(file, "/edges/1"));
}

#[test]
fn edits_that_do_not_go_together_are_errors() {
    let errors_after = |edit: &dyn Fn(&mut Book)| {
        let mut book = exported();
        edit(&mut book);
        book.errors()
    };
    let errors = [
        errors_after(&|book| book.delete("Facilities", "farm")),
        errors_after(&|book| book.set("Goods", "spare", "id", "renamed")),
        errors_after(&|book| book.set("Facilities", "farm", "longitude", "")),
        errors_after(&|book| {
            book.set("Identifiers", LEI, "value", OTHER_LEI);
            book.set(ORGANIZATIONS, "mill", "lei", "213800WSGIIZCXF1P572");
        }),
        errors_after(&|book| {
            let cell = book.cell("Goods", "spare", "name");
            *cell = text(&format!("y{cell}"));
        }),
        errors_after(&|book| book.set(SUPPLY, "s1", "omtsf_rest", "{\"y\":")),
        errors_after(&|book| book.set(SUPPLY, "s1", "omtsf_rest", r#"{"identifiers":7}"#)),
        errors_after(&|book| book.delete("omtsf Rest", "long-3")),
    ];
    insta::with_settings!({snapshot_path => "../../snapshots", omit_expression => true}, {
        insta::assert_snapshot!(errors.join("\n\n"));
    });
}

#[test]
fn a_lost_grey_column_is_warned_of() {
    let mut book = exported();
    book.rows(SUPPLY).iter_mut().for_each(|row| drop(row.pop()));
    assert!(book.import().warnings.to_string().contains("the column omtsf_rest is gone"));
}

#[test]
fn a_seal_stays_until_the_content_changes() {
    let mut file = file_of(&original());
    file.seal().unwrap();
    file.header.file_integrity.get_mut().unwrap().signature.replace("c2lnbmF0dXJl");
    let mut book = Book::open(&export(&file));
    let unchanged = book.import();
    assert_eq!((&unchanged.file, unchanged.warnings.is_empty()), (&file, true));

    book.set(SUPPLY, "s1", "tier", "2");
    let changed = book.import();
    assert!(changed.file.header.file_integrity.is_absent());
    assert!(changed.warnings.to_string().starts_with("the seal and its signature are dropped"));
}

#[test]
fn in_random_files_a_new_name_changes_only_that_name() {
    for seed in 0..12 {
        let file = random(seed);
        let (mut book, mut expected) = (Book::open(&export(&file)), json(&file));
        for sheet in [ORGANIZATIONS, "Facilities", "Goods", "Attestations", "Persons", "Consignments"] {
            let (name, order) = (book.column(sheet, "name"), book.column(sheet, "omtsf_order"));
            for row in &mut book.rows(sheet)[1..] {
                row[name] = text("Renamed");
                expected["nodes"][row[order].to_string().parse::<usize>().unwrap() - 1]["name"] = "Renamed".into();
            }
        }
        assert_eq!(json(&book.import().file), expected, "seed {seed}");
    }
}
