//! An application's own node and edge types, and the dates of extension edges.

use std::collections::BTreeMap;

use omtsf::model::{DataQuality, Facility, Supplies};
use omtsf::{Date, Edge, EdgeKind, ErrorKind, Extra, Field, Label, Node, Record, SerdeExtension, Text, Value};
use serde::{Deserialize, Serialize};

use crate::{assert_written, read};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Vessel {
    name: Option<String>,
    tonnage: u32,
    call_sign: Option<String>,
    port: Port,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Port {
    code: String,
}

impl SerdeExtension for Vessel {
    const TYPE_NAME: &str = "com.example.vessel";
}

#[derive(Debug, PartialEq, Record)]
#[record(extension = "com.example.vessel", builder)]
struct Listed {
    id: Field<Text>,
    name: Field<Text>,
    labels: Field<Vec<Label>>,
    extra: Extra,
}

const AURORA: &str = r#"{"id":"v1","type":"com.example.vessel","name":"Aurora","labels":[{"key":"ice"}],
    "tonnage":900.0,"flag":null,"port":{"code":"DKAAR","berth":4}}"#;

#[test]
fn a_plain_type_changes_what_it_knows_and_leaves_the_rest() {
    let mut node: Node = read(AURORA);
    let mut vessel: Vessel = node.extension().unwrap().unwrap();
    assert_eq!((vessel.name.as_deref(), vessel.tonnage), (Some("Aurora"), 900));
    node.set_extension(&vessel).unwrap();
    assert_written(&node, AURORA);

    (vessel.name, vessel.port.code) = (Some("Borealis".into()), "DKCPH".into());
    node.set_extension(&vessel).unwrap();
    assert_written(&node, &AURORA.replace("Aurora", "Borealis").replace("DKAAR", "DKCPH"));
    assert_eq!(Node::from_extension("v2", &vessel).unwrap().extension().unwrap(), Some(vessel));
}

#[test]
fn a_record_sees_the_common_fields_that_it_declares() {
    let mut node: Node = read(AURORA);
    node = node.with_data_quality(DataQuality::new().with_source("registry"));
    let mut listed: Listed = node.extension().unwrap().unwrap();
    assert_eq!((listed.id.as_deref().unwrap(), &listed.name, &listed.labels), ("v1", &node.name, &node.labels));
    assert_eq!(listed.extra, node.extra);

    (listed.id, listed.name) = (Field::Absent, Field::Absent);
    listed.extra.clear();
    node.set_extension(&listed).unwrap();
    let left =
        r#"{"id":"v1","type":"com.example.vessel","labels":[{"key":"ice"}],"data_quality":{"source":"registry"}}"#;
    assert_written(&node, left);
}

#[test]
fn strict_and_flattened_types_read_too() {
    #[derive(Serialize, Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Strict {
        name: String,
    }
    #[derive(Serialize, Deserialize)]
    struct Open {
        name: String,
        #[serde(flatten)]
        rest: BTreeMap<String, Value>,
    }
    impl SerdeExtension for Strict {
        const TYPE_NAME: &str = "a.b";
    }
    impl SerdeExtension for Open {
        const TYPE_NAME: &str = "a.b";
    }
    let mut node = Node::from_extension("n", &Strict { name: "One".into() }).unwrap().with_label(Label::new("x"));
    assert_eq!(node.extension::<Strict>().unwrap().unwrap().name, "One");
    let open: Open = node.extension().unwrap().unwrap();
    node.set_extension(&Open { name: "Two".into(), ..open }).unwrap();
    assert_written(&node, r#"{"id":"n","type":"a.b","name":"Two","labels":[{"key":"x"}]}"#);
}

#[test]
fn a_change_of_type_keeps_only_the_common_fields() {
    let mut node = Node::new("n", Facility::new().with_operator("firm")).with_name("Mill");
    node.extra.insert("floors", 2);
    assert!(node.extension::<Listed>().unwrap().is_none());
    node.set_extension(&Listed::new()).unwrap();
    assert_written(&node, r#"{"id":"n","type":"com.example.vessel","name":"Mill"}"#);
}

#[test]
fn what_a_node_cannot_hold_leaves_it_unchanged() {
    let mut node: Node = read(AURORA);
    let error = node.set_extension(&Listed::new().with_id("v2")).unwrap_err();
    assert_eq!((error.kind(), error.path().to_string().as_str()), (ErrorKind::Refused, "id"));
    let mut numbered = Listed::new();
    numbered.extra.insert("identifiers", 7);
    assert_eq!(node.set_extension(&numbered).unwrap_err().path().to_string(), "identifiers");
    assert_written(&node, AURORA);
}

#[test]
fn an_edge_extension_may_declare_labels() {
    let mut edge = Edge::from_extension("e", "a", "b", &Listed::new().with_labels([Label::new("x")])).unwrap();
    assert_eq!(edge.kind.labels().items(), [Label::new("x")]);
    edge.kind.labels_mut().push(Label::new("y"));
    let listed: Listed = edge.extension().unwrap().unwrap();
    edge.set_extension(&listed.with_name("Charter")).unwrap();
    assert_written(&edge.kind.to_properties().unwrap(), r#"{"labels":[{"key":"x"},{"key":"y"}],"name":"Charter"}"#);
    assert_eq!(edge.extension::<Vessel>().unwrap_err().path().to_string(), "properties");
}

#[test]
fn the_dates_of_any_edge_are_read_and_set() {
    let day = Date::new(2026, 5, 1).unwrap();
    let extension: Edge = read(r#"{"id":"e","type":"a.b","source":"a","target":"b","properties":{"valid_to":"soon"}}"#);
    assert_eq!(extension.kind.valid_to(), Field::Absent);
    for mut kind in [extension.kind, EdgeKind::from(Supplies::new())] {
        kind.set_valid_from(day);
        kind.set_valid_to(Field::Null);
        assert_eq!((kind.valid_from(), kind.valid_to()), (Field::Present(day), Field::Null));
        assert_written(&kind.to_properties().unwrap(), r#"{"valid_from":"2026-05-01","valid_to":null}"#);
        kind.set_valid_from(Field::Absent);
        kind.set_valid_to(day);
        assert_eq!((kind.valid_from(), kind.valid_to()), (Field::Absent, Field::Present(day)));
        assert_written(&kind.to_properties().unwrap(), r#"{"valid_to":"2026-05-01"}"#);
    }
}
