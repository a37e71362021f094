//! Shapes on which a recursive rule would overflow the stack, and a quadratic one would not end.

use omtsf::model::{ComposedOf, Good, Organization, Ownership};
use omtsf::validate::{Level, Rule, Validator};
use omtsf::{Date, Edge, Identifier, Node, Number, OmtsFile, WriteOptions};
use serde_json::json;

const COUNT: usize = 100_000;

fn empty() -> OmtsFile {
    OmtsFile::new(Date::new(2026, 3, 1).unwrap()).unwrap()
}

#[test]
fn a_deep_chain_that_closes_is_one_cycle() {
    let mut file = empty();
    for index in 0..COUNT {
        let [id, next] = [index, (index + 1) % COUNT].map(|index| index.to_string());
        file.nodes.push(Node::new(&*id, Good::new()));
        file.edges.push(Edge::new(&*id, &*id, next, ComposedOf::new()));
    }
    let report = file.validate();
    let cycles: Vec<_> = report.findings_of(Rule::CompositionCycle).collect();
    assert!(matches!(cycles[..], [cycle] if cycle.message().starts_with("100000 edges")));
    assert_eq!(report.findings_of(Rule::MissingField).last().unwrap().path().to_string(), "nodes[99999].name");

    // Many batches, each of which numbers its elements from 0.
    let bytes = omtsf::to_vec(&file, &WriteOptions::json()).unwrap();
    assert!(Validator::new().check_reader(&bytes[..]).unwrap() == report);
}

#[test]
fn one_node_with_many_owners_and_identifiers() {
    let mut hub = Node::new("hub", Organization::new());
    let mut file = empty();
    for index in 0..COUNT {
        hub.identifiers.push(Identifier::new("opaque", (index % (COUNT - 1)).to_string()));
        let day = Date::new(1 + (index / 12) as u16, 1 + (index % 12) as u8, 1).unwrap();
        let share = Ownership::new().with_percentage(Number::try_from(0.002).unwrap()).with_valid_from(day);
        file.edges.push(Edge::new(index.to_string(), "hub", "hub", share));
    }
    let report = Validator::new().level(Level::L3).check(&file.with_node(hub));
    assert_eq!(report.findings_of(Rule::RepeatedIdentifier).len(), 1);
    assert_eq!(report.findings_of(Rule::OwnershipSum).map(|it| it.element_id()).collect::<Vec<_>>(), [Some("50000")]);
}

#[test]
fn malformed_elements_are_found_once_wherever_the_input_is_cut() {
    use sha2::Digest;

    // The decoys look like nodes to a thread that guesses where one starts.
    let node = |index: usize| {
        let name = if index.is_multiple_of(3) { json!(index) } else { json!("Beans") };
        json!({"id": index.to_string(), "type": "good", "name": name, "parts": [{"id": 1, "type": 2}, {"id": 3, "type": 4}]})
    };
    let mut file = crate::edited(&json!({"/nodes": (0..12_000).map(node).collect::<Vec<_>>(), "/edges": []}));
    file["file_integrity"] = json!({"content_hash": hex::encode(sha2::Sha256::digest(file.to_string()))});
    let report = crate::report(&file);
    let expected = (0..12_000).step_by(3).map(|index| format!("malformed nodes[{index}].name"));
    assert!(report.findings().map(|it| format!("{} {}", it.rule(), it.path())).eq(expected), "{report}");
}
