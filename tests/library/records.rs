//! Types of an application's own: `derive(Record)`, extension types, and serde types in `extra`.

use omtsf::model::Good;
use omtsf::{Date, Edge, ErrorKind, Extra, Field, Label, Node, Number, Record, Text, Value, canonical, cbor, json};
use serde::{Deserialize, Serialize};

use crate::support::*;

#[derive(Record, Clone, Debug, PartialEq)]
#[record(extension = "com.example.vessel", builder)]
struct Vessel {
    imo: Text,
    r#ref: Field<u32>,
    #[record(rename = "built-on")]
    built_on: Field<Date>,
    #[record(lenient)]
    tonnage: Field<Number>,
    ports: Field<Vec<Text>>,
    #[record(skip)]
    is_cached: bool,
    extra: Extra,
}

#[test]
fn a_record_keeps_three_states_misfits_and_unknown_fields() {
    assert_eq!(Vessel::FIELDS, ["imo", "ref", "built-on", "tonnage", "ports"]);
    for written in [
        r#"{"imo":"1"}"#,
        r#"{"imo":"1","ref":null,"built-on":null,"tonnage":null,"ports":null}"#,
        r#"{"imo":"1","ref":7,"built-on":"2001-09-30","tonnage":1.5,"ports":[],"z":0,"a":0}"#,
        r#"{"imo":"1","tonnage":"heavy","is_cached":true,"built_on":1}"#,
    ] {
        let vessel: Vessel = json::from_slice(written.as_bytes()).unwrap();
        assert!(!vessel.is_cached);
        assert_eq!(text(json::to_vec(&vessel)), written);
        assert_eq!(text(canonical::to_vec(&vessel)), oracle::canonical(&value(written)));
        assert_eq!(cbor::from_slice::<Vessel>(&ciborium_bytes(&vessel)).unwrap(), vessel);
        assert_eq!(serde_json::from_str::<Vessel>(written).unwrap(), vessel);
    }
}

#[test]
fn a_record_is_an_object_with_its_required_fields_and_no_key_twice() {
    let twice =
        [r#"{"imo":"1","imo":"1"}"#, r#"{"imo":"1","tonnage":"a","tonnage":1}"#, r#"{"imo":"1","ref":null,"ref":1}"#];
    for written in [r#"["1"]"#, "{}", r#"{"imo":null}"#, r#"{"imo":"1","ref":-1}"#, "1.5"].into_iter().chain(twice) {
        assert!(json::from_slice::<Vessel>(written.as_bytes()).is_err(), "{written}");
        assert!(serde_json::from_str::<Vessel>(written).is_err(), "{written}");
    }
}

#[test]
fn a_misfit_cannot_be_written_beside_a_value_that_fits() {
    let vessel: Vessel = json::from_slice(br#"{"imo":"1","tonnage":"heavy"}"#).unwrap();
    assert_eq!(json::to_vec(&vessel.with_tonnage(5)).unwrap_err().kind(), ErrorKind::DuplicateKey);
}

#[test]
fn a_record_may_be_generic_and_hold_records() {
    #[derive(Record, Debug)]
    struct Page<T> {
        first: T,
        rest: Field<Vec<T>>,
        extra: Extra,
    }
    let written = r#"{"first":{"key":"a","x":1},"rest":[{"key":"b","value":null}]}"#;
    assert_eq!(text(json::to_vec(&json::from_slice::<Page<Label>>(written.as_bytes()).unwrap())), written);
}

#[test]
fn extension_types_come_back_from_every_encoding() {
    let mut vessel = Vessel::new("9321483").with_tonnage(52_000);
    vessel.extra.insert("flag", "DK");
    let file = file("", "")
        .with_node(Node::from_extension("ship", &vessel).unwrap().with_name("Kakao"))
        .with_node(Node::new("beans", Good::new()))
        .with_edge(Edge::from_extension("e", "a", "b", &vessel).unwrap().with_label(Label::new("k")));
    for options in encodings() {
        let back = omtsf::from_slice(&omtsf::to_vec(&file, &options).unwrap()).unwrap();
        assert_eq!(back, file);
        assert_eq!(back.nodes[0].extension::<Vessel>().unwrap().as_ref(), Some(&vessel));
        assert_eq!(back.edges[0].extension::<Vessel>().unwrap().as_ref(), Some(&vessel));
        assert_eq!(back.nodes[1].extension::<Vessel>().unwrap(), None);
    }
}

#[test]
fn an_extension_that_does_not_fit_is_an_error_only_when_it_is_asked_for() {
    let edge = r#"{"id":"e","type":"com.example.vessel","source":"a","target":"b","properties":{"imo":1}}"#;
    assert_eq!(file("", edge).edges[0].extension::<Vessel>().unwrap_err().path().to_string(), "properties.imo");
}

#[test]
fn changing_an_extension_keeps_a_misfit_in_a_common_field() {
    let entries = r#""imo":"1","data_quality":"good""#;
    let node = format!(r#"{{"id":"n","type":"com.example.vessel",{entries}}}"#);
    let edge =
        format!(r#"{{"id":"e","type":"com.example.vessel","source":"a","target":"b","properties":{{{entries}}}}}"#);
    let mut changed = file(&node, &edge);
    let (node_fields, edge_fields): (Vessel, Vessel) =
        (changed.nodes[0].extension().unwrap().unwrap(), changed.edges[0].extension().unwrap().unwrap());
    changed.nodes[0].set_extension(&node_fields).unwrap();
    changed.edges[0].set_extension(&edge_fields).unwrap();
    assert_eq!(changed, file(&node, &edge));
}

#[test]
fn extra_reads_and_writes_serde_types_and_keeps_its_order() {
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    struct Audit {
        score: f64,
        findings: Vec<(String, u8)>,
        closed_on: Option<Date>,
    }
    let (audit, mut extra) = (Audit { score: 2.0, findings: vec![("exit".into(), 3)], closed_on: None }, Extra::new());
    extra.extend([("z", 1), ("m", 2), ("a", 3)]);
    extra.insert_as("audit", &audit).unwrap();
    assert_eq!(extra.get_as::<Audit>("audit").unwrap(), Some(audit));
    assert_eq!(extra.get_as::<Audit>("other").unwrap(), None);
    assert_eq!(extra.get_as::<Audit>("a").unwrap_err().path().to_string(), "a");
    assert!(extra.insert_as("m", &f64::NAN).is_err());
    assert_eq!(extra.remove("z"), Some(Value::from(1)));
    assert_eq!(extra.insert("m", 4), Some(Value::from(2)));
    assert!(extra.keys().eq(["m", "a", "audit"].iter()));
}
