//! The model's types in insta's JSON and YAML snapshots.

use omtsf::model::{EmptyProperties, Facility, Outcome, Ownership, VersionKey};
use omtsf::{Date, Edge, EdgeKind, Field, Node, NodeKind, OmtsFile, Text};

#[test]
fn a_file_is_snapshot_with_its_salt_redacted() {
    let file = OmtsFile::new(Date::new(2026, 3, 1).unwrap())
        .unwrap()
        .with_node(Node::new("mill", Facility::new().with_operator(Field::Null)))
        .with_edge(Edge::new("o", "a", "b", Ownership::new().with_percentage(51.5)));
    insta::assert_yaml_snapshot!(file, {".file_salt" => "[salt]"}, @r#"
    omtsf_version: 0.1.0
    snapshot_date: 2026-03-01
    file_salt: "[salt]"
    nodes:
      - id: mill
        type: facility
        operator: ~
    edges:
      - id: o
        type: ownership
        source: a
        target: b
        properties:
          percentage: 51.5
    "#);
    insta::assert_json_snapshot!(file.header, {".file_salt" => "[salt]"}, @r#"
    {
      "omtsf_version": "0.1.0",
      "snapshot_date": "2026-03-01",
      "file_salt": "[salt]"
    }
    "#);
}

#[test]
fn the_parts_of_an_element_are_snapshot_on_their_own() {
    let Outcome::Unrecognized(word) = Outcome::from("deferred") else { unreachable!() };
    let facility = Facility::new().with_operator("firm");
    let kinds = (NodeKind::from(facility.clone()), EdgeKind::from(Ownership::new().with_direct(true)));
    insta::assert_compact_json_snapshot!(kinds, @r#"[{"type": "facility", "operator": "firm"}, {"type": "ownership", "properties": {"direct": true}}]"#);
    insta::assert_compact_json_snapshot!((facility, word, VersionKey::Omts, EmptyProperties::Null), @r#"[{"operator": "firm"}, "deferred", "omts_version", "null"]"#);
}

#[test]
fn an_absent_field_shows_in_a_snapshot_and_is_an_error_elsewhere() {
    let states: [Field<Text>; 3] = [Field::Absent, Field::Null, Field::Present("x".into())];
    insta::assert_compact_json_snapshot!(states, @r#"["[absent]", null, "x"]"#);
    insta::assert_yaml_snapshot!(states[0], @r#""[absent]""#);
    assert!(serde_json::to_string(&states).is_err() && omtsf::json::to_vec(&states).is_err());
}
