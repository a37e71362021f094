//! The typed model: what is typed, what is kept, and what cannot be written.

use std::collections::HashSet;

use omtsf::model::*;
use omtsf::{Date, ErrorKind, Field, Value, WriteOptions};
use serde::Deserialize;

use crate::generate::tables::{
    ALL_PROPERTIES, CORE_PROPERTIES, EDGE, EDGE_TYPES, IDENTIFIER, NODE, NODE_TYPES, SCHEMES,
};
use crate::generate::{Fields, Shape, tables};
use crate::support::*;

#[test]
fn the_introductory_example_runs() -> omtsf::Result<()> {
    use omtsf::{EdgeKind, Field, WriteOptions};

    let folder = tempfile::tempdir()?;
    let output = folder.path().join("cocoa.cbor.omts");

    let file = omtsf::from_path("examples/cocoa.omts")?;
    for edge in &file.edges {
        if let EdgeKind::Supplies(supply) = &edge.kind {
            match &supply.valid_to {
                Field::Present(date) => println!("{} ends on {date}", edge.id),
                Field::Null => println!("{} is open-ended", edge.id),
                Field::Absent => println!("{} does not say", edge.id),
            }
        }
    }
    println!("{}", file.content_hash()?);
    omtsf::to_path(&output, &file, &WriteOptions::cbor().compressed())?;

    assert_eq!(omtsf::from_path(&output)?, file);
    Ok(())
}

fn nulls(tables: &[Fields]) -> String {
    tables.concat().iter().map(|(key, _)| format!(r#""{key}":null,"#)).collect::<String>() + r#""unknown":null"#
}

fn edge_with(edge_type: &str, entries: &str) -> String {
    format!(r#"{{"id":"e","type":"{edge_type}","source":"a","target":"b"{entries}}}"#)
}

#[test]
fn every_field_of_the_specification_is_typed() {
    let assert_one_unknown = |extra: &omtsf::Extra| assert!(extra.keys().eq(["unknown"].iter()), "{extra:?}");
    for (name, own) in NODE_TYPES {
        let node = file(&format!(r#"{{"id":"n","type":"{name}",{}}}"#, nulls(&[NODE, own])), "").nodes.remove(0);
        assert!(node.kind.node_type().is_known());
        assert_one_unknown(&node.extra);
    }
    for (name, own) in EDGE_TYPES {
        let entries =
            format!(r#",{},"properties":{{{}}}"#, nulls(&[EDGE]), nulls(&[ALL_PROPERTIES, CORE_PROPERTIES, own]));
        let edge = file("", &edge_with(name, &entries)).edges.remove(0);
        assert!(edge.kind.edge_type().is_known());
        [&edge.extra, edge.kind.extra()].into_iter().for_each(assert_one_unknown);
    }
    let header = Header::deserialize(&value(&format!("{{{HEADER},{}}}", nulls(&[tables::HEADER]))));
    assert_one_unknown(&header.unwrap().extra);
    let identifier =
        Identifier::deserialize(&value(&format!(r#"{{"scheme":"lei","value":"",{}}}"#, nulls(&[IDENTIFIER]))));
    assert_one_unknown(&identifier.unwrap().extra);
}

#[test]
fn vocabularies_know_the_words_of_the_specification_and_keep_others() {
    let words = |types: &[(&str, Fields)], name, key| {
        let fields = types.iter().find(|entry| entry.0 == name).unwrap().1;
        let Some((_, Shape::Word(words))) = fields.iter().find(|field| field.0 == key) else { panic!("no {key}") };
        *words
    };
    for (known, expected) in [
        (Scheme::WORDS, SCHEMES),
        (OrganizationStatus::WORDS, words(NODE_TYPES, "organization", "status")),
        (GovernanceStructure::WORDS, words(NODE_TYPES, "organization", "governance_structure")),
        (AttestationType::WORDS, words(NODE_TYPES, "attestation", "attestation_type")),
        (AttestationStatus::WORDS, words(NODE_TYPES, "attestation", "status")),
        (Outcome::WORDS, words(NODE_TYPES, "attestation", "outcome")),
        (RiskSeverity::WORDS, words(NODE_TYPES, "attestation", "risk_severity")),
        (RiskLikelihood::WORDS, words(NODE_TYPES, "attestation", "risk_likelihood")),
        (EmissionFactorSource::WORDS, words(NODE_TYPES, "consignment", "emission_factor_source")),
        (OperationalControlType::WORDS, words(EDGE_TYPES, "operational_control", "control_type")),
        (BeneficialControlType::WORDS, words(EDGE_TYPES, "beneficial_ownership", "control_type")),
        (ConsolidationBasis::WORDS, words(EDGE_TYPES, "legal_parentage", "consolidation_basis")),
        (EventType::WORDS, words(EDGE_TYPES, "former_identity", "event_type")),
        (ServiceType::WORDS, words(EDGE_TYPES, "distributes", "service_type")),
        (MatchConfidence::WORDS, words(EDGE_TYPES, "same_as", "confidence")),
    ] {
        assert_eq!(known, expected);
    }
    assert_eq!(OrganizationStatus::from("active"), OrganizationStatus::Active);
    let other = OrganizationStatus::from("Active");
    assert_eq!((other.is_known(), other.as_str()), (false, "Active"));
}

#[test]
fn a_key_of_another_type_is_an_unknown_field() {
    let file =
        file(r#"{"id":"n","type":"good","status":7}"#, &edge_with("tolls", r#","volume":1,"properties":{"tier":"x"}"#));
    assert_eq!(file.nodes[0].extra["status"], Value::from(7));
    assert_eq!(file.edges[0].extra["volume"], Value::from(1));
    assert_eq!(file.edges[0].kind.extra()["tier"], Value::from("x"));
}

#[test]
fn informational_records_keep_what_does_not_fit() {
    let node = r#"{"id":"n","type":"good","data_quality":{"source":"audit","last_verified":"May"},"_conflicts":[1]}"#;
    let node = file(node, "").nodes.remove(0);
    let quality = node.data_quality.unwrap();
    assert_eq!((quality.source.as_deref(), quality.last_verified), (Field::Present("audit"), Field::Absent));
    assert_eq!(quality.extra["last_verified"], Value::from("May"));
    assert_eq!((node.conflicts, &node.extra["_conflicts"]), (Field::Absent, &value("[1]")));
}

#[test]
fn empty_properties_go_out_as_they_came_until_one_is_set() {
    for form in ["", r#","properties":null"#, r#","properties":{}"#] {
        let edge = file("", &edge_with("tolls", form)).edges.remove(0);
        assert_eq!(text(omtsf::json::to_vec(&edge)), edge_with("tolls", form));
        let labelled = omtsf::json::to_vec(&edge.with_label(Label::new("k")));
        assert_eq!(text(labelled), edge_with("tolls", r#","properties":{"labels":[{"key":"k"}]}"#));
    }
}

#[test]
fn the_version_is_read_anywhere_and_written_first_under_its_key() {
    let rest = file_text("", "").replace(r#""omtsf_version":"0.1.0","#, "");
    for (entries, first) in [
        (r#""omtsf_version":"0.1.0""#, r#"{"omtsf_version":"0.1.0","#),
        (r#""omts_version":"7.0.0""#, r#"{"omts_version":"7.0.0","#),
        (r#""omts_version":false,"omtsf_version":"1.0.0""#, r#"{"omtsf_version":"1.0.0","#),
    ] {
        let input = format!("{},{entries}}}", rest.strip_suffix('}').unwrap());
        for bytes in json_and_cbor(&input) {
            let written = text(omtsf::to_vec(&omtsf::from_slice(&bytes).unwrap(), &WriteOptions::json()));
            assert!(written.starts_with(first), "{written}");
            assert_eq!(value(&written), value(&input));
        }
    }
}

#[test]
fn a_new_file_has_the_current_version_and_a_salt_of_its_own() {
    let files: Vec<_> = (0..20).map(|_| OmtsFile::new(Date::new(2026, 3, 1).unwrap()).unwrap()).collect();
    assert_eq!(files.iter().map(|file| file.header.file_salt).collect::<HashSet<_>>().len(), 20);
    let written = text(omtsf::to_vec(&files[0], &WriteOptions::json()));
    assert_eq!(
        written.replace(&files[0].header.file_salt.to_string(), &file("", "").header.file_salt.to_string()),
        file_text("", "")
    );
}

#[test]
fn an_unknown_field_cannot_stand_in_for_a_typed_one() {
    type Place = fn(&mut OmtsFile) -> &mut omtsf::Extra;
    let places: [(Place, &str, &[&str]); _] = [
        (
            |file| &mut file.header.extra,
            "",
            &["omtsf_version", "nodes", "edges", "file_salt", "update_type", "file_integrity"],
        ),
        (|file| &mut file.nodes[0].extra, "nodes[0]", &["id", "type", "name", "unit", "data_quality"]),
        (|file| &mut file.nodes[0].labels.get_mut().unwrap()[0].extra, "nodes[0].labels[0]", &["key", "value"]),
        (|file| &mut file.edges[0].extra, "edges[0]", &["source", "properties", "_operation"]),
        (|file| file.edges[0].kind.extra_mut(), "edges[0].properties", &["commodity", "valid_to", "labels"]),
    ];
    for (place, path, keys) in places {
        for key in keys {
            let node = r#"{"id":"n","type":"good","labels":[{"key":"k"}],"data_quality":{}}"#;
            let mut file = file(node, &edge_with("tolls", ""));
            place(&mut file).insert(*key, Value::Null);
            let errors = encodings().map(|options| omtsf::to_vec(&file, &options).expect_err(key));
            for error in errors.into_iter().chain([file.content_hash().expect_err(key)]) {
                assert!(error.path().to_string().starts_with(path) && error.to_string().contains(key), "{error}");
                assert_eq!(error.kind(), ErrorKind::DuplicateKey, "{error}");
            }
            assert!(serde_json::to_string(&file).is_err(), "{key}");
        }
    }
}
