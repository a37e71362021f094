//! Validation: every rule, malformed input, and the same findings from memory and from a stream.

#[path = "../common/corpus.rs"]
mod corpus;
#[path = "../common/generate.rs"]
mod generate;

mod conformance;
mod disclosure;
mod geometry;
mod identifiers;
mod malformed;
mod properties;
mod reports;
mod rules;
mod scale;
mod structure;

use omtsf::WriteOptions;
use omtsf::validate::{Level, Report, Validator};
use serde_json::{Value, json};

const LEI: &str = "5493006MHB84DD0ZWV18";

/// A file without findings at any level.
fn clean() -> Value {
    let quality = json!({"confidence": "verified"});
    json!({
        "omtsf_version": "1.4.0",
        "snapshot_date": "2026-03-01",
        "file_salt": "5a".repeat(32),
        "nodes": [
            {"id": "buyer", "type": "organization", "name": "Buyer", "data_quality": quality,
             "identifiers": [dated("lei", LEI)]},
            {"id": "seller", "type": "organization", "name": "Seller", "data_quality": quality,
             "identifiers": [dated("duns", "081466849")]},
            {"id": "mill", "type": "facility", "name": "Mill", "operator": "seller", "data_quality": quality},
            {"id": "beans", "type": "good", "name": "Beans"},
            {"id": "lot", "type": "consignment", "name": "Lot 7"},
            {"id": "audit", "type": "attestation", "name": "Audit", "attestation_type": "audit",
             "valid_from": "2025-01-01"},
        ],
        "edges": [
            {"id": "supply", "type": "supplies", "source": "seller", "target": "buyer",
             "properties": {"valid_from": "2025-01-01", "data_quality": quality}},
            {"id": "stake", "type": "ownership", "source": "buyer", "target": "seller",
             "properties": {"valid_from": "2025-01-01", "percentage": 60}},
        ],
    })
}

fn dated(scheme: &str, value: &str) -> Value {
    json!({"scheme": scheme, "value": value, "valid_from": "2020-01-01", "valid_to": null})
}

fn edge(id: &str, edge_type: &str, source: &str, target: &str) -> Value {
    json!({"id": id, "type": edge_type, "source": source, "target": target, "properties": {"valid_from": "2025-01-01"}})
}

/// [`clean`] with edits, as an object from JSON pointers to values. `"-"` removes, and the next index appends.
fn edited(edits: &Value) -> Value {
    let mut file = clean();
    for (pointer, value) in edits.as_object().unwrap() {
        let (parent, key) = pointer.rsplit_once('/').unwrap();
        match file.pointer_mut(parent).unwrap() {
            Value::Object(fields) if value == "-" => drop(fields.remove(key).unwrap()),
            Value::Array(items) if key == items.len().to_string() => items.push(value.clone()),
            Value::Array(items) => items[key.parse::<usize>().unwrap()] = value.clone(),
            other => other[key] = value.clone(),
        }
    }
    file
}

/// The report at level 3, which must be the same in both encodings, in any key order, and in memory.
fn report(file: &Value) -> Report {
    let validator = Validator::new().level(Level::L3);
    let json = serde_json::to_vec(file).unwrap();
    let report = validator.check_reader(&json[..]).unwrap();
    let mut cbor = vec![0xd9, 0xd9, 0xf7];
    ciborium::into_writer(file, &mut cbor).unwrap();
    assert_eq!(validator.check_reader(&cbor[..]).unwrap(), report);
    match omtsf::from_slice(&json) {
        Ok(typed) => {
            assert_eq!(validator.check(&typed), report);
            let header_first = omtsf::to_vec(&typed, &WriteOptions::json().pretty()).unwrap();
            assert_eq!(validator.check_reader(&header_first[..]).unwrap(), report);
        }
        Err(error) => assert!(!report.is_valid(), "valid, but reading fails: {error}"),
    }
    report
}

/// Asserts all the findings of an edited file, each as its rule id and path.
#[track_caller]
fn assert_findings(edits: Value, expected: &[&str]) {
    let report = report(&edited(&edits));
    let found: Vec<_> = report.findings().map(|finding| format!("{} {}", finding.rule(), finding.path())).collect();
    assert_eq!(found, expected, "after {edits}:\n{report}");
}
