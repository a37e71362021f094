//! Redaction and boundary references.

#[path = "../common/corpus.rs"]
mod corpus;
#[path = "../common/generate.rs"]
mod generate;

mod anywhere;
mod hiding;
mod merged;
mod misspelt;
mod planted;
mod refusals;
mod repeats;
mod scopes;
mod spellings;
mod whole_files;

use omtsf::OmtsFile;
use omtsf::disclose::{Audience, RedactOptions, Report, WarningKind, redact};
use serde_json::{Value, json};

const LEI: &str = "5493006MHB84DD0ZWV18";

fn partner() -> RedactOptions {
    RedactOptions::new(Audience::Partner)
}

fn public() -> RedactOptions {
    RedactOptions::new(Audience::Public)
}

/// The first object with the fields of the second.
fn with(mut object: Value, fields: Value) -> Value {
    object.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
    object
}

fn document(nodes: Value, edges: Value) -> Value {
    json!({
        "omtsf_version": "0.1.0",
        "snapshot_date": "2026-03-01",
        "file_salt": "00112233445566778899aabbccddeeff".repeat(2),
        "nodes": nodes,
        "edges": edges,
    })
}

fn node(id: &str, node_type: &str, fields: Value) -> Value {
    with(json!({"id": id, "type": node_type}), fields)
}

fn org(id: &str) -> Value {
    node(id, "organization", json!({}))
}

fn edge(id: &str, edge_type: &str, [source, target]: [&str; 2], properties: Value) -> Value {
    json!({"id": id, "type": edge_type, "source": source, "target": target, "properties": properties})
}

fn typed(document: &Value) -> OmtsFile {
    omtsf::from_slice(document.to_string().as_bytes()).unwrap()
}

fn run(document: &Value, options: &RedactOptions) -> (Value, Report) {
    let redacted = redact(&typed(document), options).unwrap();
    (serde_json::to_value(&redacted.file).unwrap(), redacted.report)
}

fn warned(report: &Report, kind: WarningKind) -> Vec<String> {
    report.warnings.iter().filter(|warning| warning.kind == kind).map(|warning| warning.field.to_string()).collect()
}

fn snapshot(name: &str, text: &str) {
    insta::with_settings!({snapshot_path => "../../snapshots", omit_expression => true}, {
        insta::assert_snapshot!(name, text);
    });
}
