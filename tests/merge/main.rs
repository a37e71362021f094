//! `omtsf::merge`, and `Diff::by_identifiers`, which shares its rules.

mod comparing;
mod edges;
mod fields;
mod header;
mod laws;
mod nodes;
mod random;
mod redaction;
mod refusals;
mod repeated;
mod update;

use omtsf::OmtsFile;
use omtsf::merge::{MergeOptions, Merged, Report, Source, WarningKind, merge};
use serde_json::{Value, json};

const LEI: &str = "5493006MHB84DD0ZWV18";
const OTHER_LEI: &str = "0000EXAMPLEMAKER0037";

/// `base` with the entries of `more`.
fn with(mut base: Value, more: Value) -> Value {
    base.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    base
}

fn document(nodes: Value, edges: Value) -> Value {
    json!({"omtsf_version": "0.1.0", "snapshot_date": "2026-03-01", "file_salt": "0".repeat(64), "nodes": nodes, "edges": edges})
}

fn duns(number: u32) -> Value {
    json!({"scheme": "duns", "value": format!("{number:09}")})
}

/// An organization with one DUNS number.
fn org(id: &str, number: u32) -> Value {
    json!({"id": id, "type": "organization", "identifiers": [duns(number)]})
}

fn edge(id: &str, edge_type: &str, [source, target]: [&str; 2], properties: Value) -> Value {
    json!({"id": id, "type": edge_type, "source": source, "target": target, "properties": properties})
}

fn typed(document: &Value) -> OmtsFile {
    omtsf::from_slice(document.to_string().as_bytes()).unwrap()
}

fn plain(file: &OmtsFile) -> Value {
    serde_json::to_value(file).unwrap()
}

/// The documents are named `a`, `b`, `c` and so on.
fn try_merge(documents: &[&Value], options: &MergeOptions) -> omtsf::Result<Merged> {
    merge(documents.iter().zip('a'..).map(|(document, name)| Source::new(name.to_string(), typed(document))), options)
}

#[track_caller]
fn run_with(documents: &[&Value], options: &MergeOptions) -> (Value, Report) {
    let merged = try_merge(documents, options).unwrap();
    let written = plain(&merged.file);
    assert_eq!(typed(&written), merged.file);
    (written, merged.report)
}

#[track_caller]
fn run(documents: &[&Value]) -> (Value, Report) {
    run_with(documents, &MergeOptions::new())
}

fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

#[track_caller]
fn by_id<'a>(list: &'a Value, id: &str) -> &'a Value {
    items(list).iter().find(|element| element["id"] == id).unwrap_or_else(|| panic!("no {id} in {list}"))
}

fn warnings(report: &Report) -> Vec<WarningKind> {
    report.warnings.iter().map(|warning| warning.kind).collect()
}

/// A conflict whose sides are from `a`, `b`, `c` and so on.
fn conflict(field: &str, values: Value) -> Value {
    let sides = items(&values).iter().zip('a'..).map(|(value, file)| json!({"value": value, "source_file": file}));
    json!({"field": field, "values": sides.collect::<Value>()})
}

/// Merges files that each have one node, with the same DUNS number and these further fields.
#[track_caller]
fn join_nodes(fields: &[Value], options: &MergeOptions) -> Value {
    let file = |(at, fields): (usize, &Value)| {
        let nodes = json!([with(org("x", 1), fields.clone())]);
        with(document(nodes, json!([])), json!({"file_salt": format!("{at:064}")}))
    };
    let files: Vec<_> = fields.iter().enumerate().map(file).collect();
    let result = run_with(&files.iter().collect::<Vec<_>>(), options).0;
    assert_eq!(items(&result["nodes"]).len(), 1, "{result}");
    result["nodes"][0].clone()
}

/// Merges files that each have the organizations `s` and `t`, and these edges.
#[track_caller]
fn join_edges(edges: &[Value]) -> Vec<Value> {
    let file = |(at, edges): (usize, &Value)| {
        with(document(json!([org("s", 1), org("t", 2)]), edges.clone()), json!({"file_salt": format!("{at:064}")}))
    };
    let files: Vec<_> = edges.iter().enumerate().map(file).collect();
    items(&run(&files.iter().collect::<Vec<_>>()).0["edges"]).to_vec()
}

fn supply(id: &str, properties: Value) -> Value {
    edge(id, "supplies", ["s", "t"], properties)
}
