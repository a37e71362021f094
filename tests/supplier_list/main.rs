//! Supplier lists: reading them as people save them, and writing them.

mod cells;
#[path = "../common/corpus.rs"]
mod corpus;
mod export;
mod limits;
mod rows;
mod saved;
mod text_files;
mod workbooks;

use std::io::{Cursor, Write};

use omtsf::sheets::{Import, ImportError, ImportOptions};
use omtsf::validate::{Level, Validator};
use omtsf::{Date, OmtsFile};
use serde_json::{Value, json};

fn options() -> ImportOptions {
    ImportOptions::new().reporting_entity("Buyer").snapshot_date(Date::new(2026, 3, 1).unwrap())
}

#[track_caller]
fn import_with(options: &ImportOptions, bytes: impl AsRef<[u8]>) -> Import {
    let import = options.from_slice(bytes.as_ref()).unwrap_or_else(|error| panic!("{error}"));
    let report = Validator::new().level(Level::L1).check(&import.file);
    assert!(report.is_valid(), "{report}");
    import
}

#[track_caller]
fn import(bytes: impl AsRef<[u8]>) -> Import {
    import_with(&options(), bytes)
}

/// The errors, a line each.
#[track_caller]
fn errors(bytes: impl AsRef<[u8]>) -> String {
    options().from_slice(bytes.as_ref()).unwrap_err().to_string()
}

#[track_caller]
fn unreadable(options: &ImportOptions, bytes: &[u8]) -> omtsf::Error {
    match options.from_slice(bytes) {
        Err(ImportError::Unreadable(error)) => error,
        Err(other) => panic!("{other}"),
        Ok(_) => panic!("it was imported"),
    }
}

/// Checks that `text` has a line for each of `starts`, which starts so.
#[track_caller]
fn assert_lines(text: impl ToString, starts: &[&str]) {
    let text = text.to_string();
    let fits =
        text.lines().count() == starts.len() && text.lines().zip(starts).all(|(line, start)| line.starts_with(start));
    assert!(fits, "expected\n{}\nfound\n{text}", starts.join("\n"));
}

fn tree(file: &OmtsFile) -> Value {
    serde_json::from_slice(&omtsf::canonical::to_vec(file).unwrap()).unwrap()
}

/// One property of each edge.
fn properties(import: &Import, key: &str) -> Value {
    tree(&import.file)["edges"].as_array().unwrap().iter().map(|edge| edge["properties"][key].clone()).collect()
}

/// One field of each supplier.
fn fields(import: &Import, key: &str) -> Value {
    tree(&import.file)["nodes"].as_array().unwrap()[1..].iter().map(|node| node[key].clone()).collect()
}

/// The nodes and edges without their ids and their order. An edge has the nodes themselves as its ends.
fn graph(file: &OmtsFile) -> Vec<String> {
    let sort = |list: &mut Value| list.as_array_mut().into_iter().for_each(|it| it.sort_by_key(Value::to_string));
    let mut file = tree(file);
    let mut nodes = serde_json::Map::new();
    for node in file["nodes"].as_array_mut().unwrap() {
        let id = node.as_object_mut().unwrap().remove("id").unwrap();
        sort(&mut node["identifiers"]);
        nodes.insert(id.as_str().unwrap().to_owned(), node.take());
    }
    let edges = file["edges"].as_array_mut().unwrap().iter_mut().map(|edge| {
        sort(&mut edge["properties"]["labels"]);
        let end = |key: &str| &nodes[edge[key].as_str().unwrap()];
        json!([end("source"), edge["type"], end("target"), edge["properties"]]).to_string()
    });
    let mut elements: Vec<_> = edges.chain(nodes.values().map(Value::to_string)).collect();
    elements.sort();
    elements
}

fn zipped(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in parts {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// An xlsx file of one sheet, `List`, whose `sheetData` is `rows`.
fn xlsx(rows: &str, after_rows: &str) -> Vec<u8> {
    let relation = |kind: &str, target: &str| {
        let kind = format!("http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}");
        format!(r#"<Relationships><Relationship Id="r1" Type="{kind}" Target="{target}"/></Relationships>"#)
    };
    let sheet = format!("<worksheet><sheetData>{rows}</sheetData>{after_rows}</worksheet>");
    zipped(&[
        ("_rels/.rels", relation("officeDocument", "xl/workbook.xml").as_bytes()),
        ("xl/workbook.xml", br#"<workbook><sheets><sheet name="List" r:id="r1"/></sheets></workbook>"#),
        ("xl/_rels/workbook.xml.rels", relation("worksheet", "worksheets/sheet1.xml").as_bytes()),
        ("xl/worksheets/sheet1.xml", sheet.as_bytes()),
    ])
}

fn xlsx_text(address: &str, text: &str) -> String {
    format!(r#"<c r="{address}" t="inlineStr"><is><t>{text}</t></is></c>"#)
}

/// An ods file of one sheet, `List`, with rows of these attributes and cells.
fn ods(rows: &[(&str, &str)]) -> Vec<u8> {
    let rows: String =
        rows.iter().map(|(more, cells)| format!("<table:table-row {more}>{cells}</table:table-row>")).collect();
    let table = format!(r#"<table:table table:name="List">{rows}</table:table>"#);
    zipped(&[(
        "content.xml",
        format!("<office:body><office:spreadsheet>{table}</office:spreadsheet></office:body>").as_bytes(),
    )])
}

fn ods_cell(attributes: &str, text: &str) -> String {
    format!("<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>")
}
