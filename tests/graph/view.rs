use omtsf::graph::Graph;
use omtsf::model::{EdgeType, Good, Scheme};
use omtsf::{EdgeKind, ErrorKind, Identifier, Node, Object};

use crate::{date, file, ids};

#[test]
fn edges_at_a_node_come_in_file_order() {
    let file = file("a b", &["a supplies b", "b ownership a", "a supplies b", "a same_as a"]);
    let graph = Graph::new(&file);
    assert_eq!(ids(graph.outgoing("a")), ["e0", "e2", "e3"]);
    assert_eq!(ids(graph.incoming("a")), ["e1", "e3"]);
    assert_eq!(graph.edge("e1").unwrap().source, "b");
    assert!(graph.node("e1").is_none() && graph.edge("a").is_none());
}

#[test]
fn the_first_of_a_repeated_id_is_found() {
    let mut file = file("a b", &["a supplies b", "b supplies a"]).with_node(Node::new("a", Good::new()));
    file.edges[1].id = "e0".into();
    let graph = Graph::new(&file);
    assert_eq!(graph.node("a"), Some(&file.nodes[0]));
    assert_eq!(graph.duplicate_nodes().collect::<Vec<_>>(), [&file.nodes[2]]);
    assert_eq!(graph.edge("e0"), Some(&file.edges[0]));
    assert_eq!(graph.edges().len(), 2);
}

#[test]
fn a_dangling_edge_stays_at_the_end_that_exists() {
    let file = file("a", &["a supplies x", "y supplies a", "x supplies y", "a supplies a"]);
    let graph = Graph::new(&file);
    assert_eq!(ids(graph.dangling_edges()), ["e0", "e1", "e2"]);
    assert_eq!(ids(graph.outgoing("a")), ["e0", "e3"]);
    assert_eq!(graph.outgoing("x").count(), 0);
}

#[test]
fn nodes_are_found_by_identifier() {
    let mut file = file("a b c duns:2", &[]);
    let duns = |value| Identifier::new(Scheme::Duns, value);
    let register = Identifier::new(Scheme::NatReg, "HRB:86891").with_authority("RA000548");
    file.nodes[0].identifiers.replace(vec![duns("1"), register.clone(), register]);
    file.nodes[1].identifiers.replace(vec![duns("1"), duns("2")]);
    let graph = Graph::new(&file);
    assert_eq!(graph.nodes_with_identifier("duns:1").count(), 2);
    assert_eq!(graph.find("nat-reg:RA000548:HRB%3A86891").unwrap().id, "a");
    assert_eq!(graph.find("duns:2").unwrap().id, "duns:2");

    assert_eq!(["duns:0", "duns:2", "duns:1"].map(|name| graph.find_all(name).len()), [0, 1, 2]);

    let error = graph.find("duns:1").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Refused);
    assert_eq!(
        error.to_string(),
        r#"several nodes have the identifier "duns:1", such as "a" and "b": name one by its id"#
    );
    assert_eq!(graph.find("\x1b").unwrap_err().to_string(), r#"no node has the id or identifier "\u{1b}""#);
}

#[test]
fn an_edge_holds_from_its_first_day_to_its_last() {
    let mut file = file("a b", &["a supplies b"; 6]);
    let kinds = [
        ("supplies", r#"{"valid_from": "2025-01-01", "valid_to": "2025-12-31"}"#),
        ("supplies", r#"{"valid_from": "2025-12-31", "valid_to": null}"#),
        ("supplies", "{}"),
        ("com.example.leases", r#"{"valid_from": 7, "valid_to": "2024-12-31"}"#),
        ("former_identity", r#"{"effective_date": "2026-01-01"}"#),
        ("supplies", r#"{"valid_from": "2026-01-01", "valid_to": "2024-12-31"}"#),
    ];
    for (edge, (edge_type, properties)) in file.edges.iter_mut().zip(kinds) {
        let properties: Object = serde_json::from_str(properties).unwrap();
        edge.kind = EdgeKind::from_properties(edge_type.into(), &properties).unwrap();
    }
    let holding = |day| ids(Graph::new(&file).as_of(date(day)).outgoing("a"));
    assert_eq!(holding("2024-12-31"), ["e2", "e3"]);
    assert_eq!(holding("2025-01-01"), ["e0", "e2"]);
    assert_eq!(holding("2025-12-31"), ["e0", "e1", "e2"]);
    assert_eq!(holding("2026-01-01"), ["e1", "e2", "e4"]);
}

#[test]
fn a_filter_applies_to_a_view_that_was_already_used() {
    let file = file("a b", &["a ownership b", "a supplies b"]);
    let graph = Graph::new(&file);
    assert!(graph.outgoing("a").count() == 2 && graph.incoming("b").count() == 2 && graph.edge("e0").is_some());
    let graph = graph.filter_edges(|edge| edge.kind.edge_type() == EdgeType::Supplies);
    assert_eq!(ids(graph.outgoing("a").chain(graph.incoming("b"))), ["e1", "e1"]);
    assert_eq!((graph.edge("e0"), graph.edge("e1")), (None, Some(&file.edges[1])));
}

#[test]
fn a_view_can_be_shared_between_threads() {
    let file = file("a b", &["a supplies b"]);
    let graph = Graph::new(&file);
    assert_eq!(std::thread::scope(|scope| scope.spawn(|| graph.outgoing("a").count()).join().unwrap()), 1);
}
