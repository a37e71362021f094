use omtsf::graph::{Direction, Graph, Validity, Walk};
use omtsf::model::{EdgeType, Operation, Organization, Ownership};
use omtsf::{Edge, ErrorKind, Node, OmtsFile};

use crate::{assert_snapshot, date, file, ids};

/// Each node reached, with its depth: "b1 c2".
fn reached(file: &OmtsFile, start: &str, walk: Walk) -> String {
    let reach = Graph::new(file).walk(start, &walk).unwrap();
    reach.steps().iter().map(|step| format!("{}{}", step.node.id, step.depth)).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_walk_follows_the_arrows_as_told() {
    let file = file("a b c d e", &["a supplies b", "b ownership c", "c x.y a", "d same_as b", "c supplies e"]);
    assert_eq!(reached(&file, "a", Walk::default()), "b1 c2 d2 e3");
    assert_eq!(reached(&file, "a", Walk::new(Direction::Incoming)), "c1 b2 d3");
    assert_eq!(reached(&file, "a", Walk::new(Direction::Both)), "b1 c1 d2 e2");
    assert_eq!(reached(&file, "a", Walk::default().max_depth(2)), "b1 c2 d2");
    assert_eq!(reached(&file, "a", Walk::default().max_depth(0)), "");
    assert_eq!(reached(&file, "a", Walk::new(Direction::Both).edge_types(["x.y".into()])), "c1");
    assert_eq!(reached(&file, "a", Walk::default().edge_types([])), "");
}

#[test]
fn upstream_is_where_goods_come_from() {
    let edges =
        ["farm sells_to mill", "mill tolls maker", "owner ownership maker", "bar composed_of nib", "site produces nib"];
    let file = file("farm mill maker owner bar nib site", &edges);
    assert_eq!(reached(&file, "maker", Walk::new(Direction::Upstream)), "mill1 farm2");
    assert_eq!(reached(&file, "farm", Walk::new(Direction::Downstream)), "mill1 maker2");
    assert_eq!(reached(&file, "bar", Walk::new(Direction::Upstream)), "nib1 site2");
    assert_eq!(reached(&file, "site", Walk::new(Direction::Downstream)), "nib1 bar2");
    assert_eq!(reached(&file, "owner", Walk::new(Direction::Downstream)), "");
}

#[test]
fn owners_and_parents_are_upstream_when_named() {
    let edges = ["a ownership b", "a legal_parentage p", "a same_as t", "u same_as a", "s supplies b"];
    let file = file("a b p s t u", &edges);
    let walk =
        |direction| Walk::new(direction).edge_types([EdgeType::Ownership, EdgeType::LegalParentage, EdgeType::SameAs]);
    assert_eq!(reached(&file, "b", walk(Direction::Upstream)), "a1 p2 t2 u2");
    assert_eq!(reached(&file, "p", walk(Direction::Downstream)), "a1 b2 t2 u2");
}

#[test]
fn a_path_is_a_shortest_one() {
    let file = file("a b c d z", &["a supplies b", "b supplies c", "c supplies d", "a brokers c", "d supplies a"]);
    let reach = Graph::new(&file).walk("a", &Walk::default()).unwrap();
    assert_eq!(ids(reach.path_to("d").unwrap().iter().map(|step| step.edge)), ["e3", "e2"]);
    assert_eq!((reach.path_to("a"), reach.path_to("z")), (Some(vec![]), None));
}

#[test]
fn a_walk_needs_its_start() {
    let file = file("a", &["x supplies a"]);
    let error = Graph::new(&file).walk("x", &Walk::default()).unwrap_err();
    assert_eq!((error.kind(), error.message()), (ErrorKind::Refused, r#"no node has the id "x""#));
}

#[test]
fn the_report_shows_odd_names_and_dead_ends() {
    let mut file = file("a b c", &["a supplies b", "c ownership b", "b supplies x", "x supplies c"]);
    file.nodes[1].name.replace("Müller\x1b[2J\n\u{202e}GmbH");
    (file.nodes[2].id, file.edges[1].source) = ("".into(), "".into());
    let reach = Graph::new(&file).walk("a", &Walk::new(Direction::Both)).unwrap();
    assert_eq!(ids(reach.dangling_edges().iter().copied()), ["e2"]);
    assert_snapshot("reach_report", reach);
}

#[test]
fn a_huge_id_does_not_widen_other_rows() {
    let huge = "x".repeat(70_000);
    let file = file(&format!("a b {huge}"), &["a supplies b", &format!("a supplies {huge}")]);
    let report = Graph::new(&file).walk("a", &Walk::default()).unwrap().to_string();
    assert_eq!(report.lines().nth(1), Some("    1  b   organization  a supplies b"));
}

#[test]
fn long_chains_and_wide_hubs_are_walked() {
    const COUNT: usize = 200_000;
    let mut file = file("hub", &[]);
    for at in 0..COUNT {
        file.nodes.push(Node::new(at.to_string(), Organization::new()));
        file.edges.push(Edge::new("link", at.to_string(), (at + 1).to_string(), EdgeType::Supplies));
        file.edges.push(Edge::new("spoke", "hub", at.to_string(), EdgeType::Ownership));
    }
    let graph = Graph::new(&file);
    let chain = graph.walk("0", &Walk::new(Direction::Downstream)).unwrap();
    assert_eq!(chain.path_to(&(COUNT - 1).to_string()).unwrap().len(), COUNT - 1);
    let spokes = graph.walk("hub", &Walk::default()).unwrap();
    assert_eq!(spokes.steps().iter().filter(|step| step.depth == 1).count(), COUNT);
}

#[test]
fn same_as_leads_both_ways_in_every_direction() {
    let file = file("a b", &["a same_as b"]);
    for direction in [Direction::Outgoing, Direction::Incoming, Direction::Upstream, Direction::Downstream] {
        let walk = Walk::new(direction).edge_types([EdgeType::SameAs]);
        assert_eq!([reached(&file, "a", walk.clone()), reached(&file, "b", walk)], ["b1", "a1"]);
    }
}

#[test]
fn what_a_delta_removes_is_not_followed() {
    let edges = ["a supplies b", "a supplies c", "c supplies d", "a supplies e", "a supplies x"];
    let mut file = file("a b c d e", &edges);
    file.edges[0].operation.replace(Operation::Remove);
    file.edges[3].operation.replace(Operation::Add);
    file.edges[4].operation.replace(Operation::Remove);
    file.nodes[2].operation.replace(Operation::Remove);
    assert_eq!(reached(&file, "a", Walk::new(Direction::Both)), "e1");
    let walk = |start| Graph::new(&file).walk(start, &Walk::default()).unwrap();
    assert!(walk("a").dangling_edges().is_empty());
    assert_eq!(walk("c").to_string(), "0 nodes reached from c, which the file removes");
}

#[test]
fn an_edge_that_does_not_hold_is_marked_unless_another_does() {
    let ended = || Ownership::new().with_valid_to(date("2026-02-28"));
    let file = file("firm gone back next last", &[])
        .with_edge(Edge::new("o1", "gone", "firm", ended()))
        .with_edge(Edge::new("o2", "back", "firm", ended()))
        .with_edge(Edge::new("o3", "back", "firm", Ownership::new()))
        .with_edge(Edge::new("o4", "next", "firm", Ownership::new().with_valid_from(date("2026-03-02"))))
        .with_edge(Edge::new("o5", "last", "firm", Ownership::new().with_valid_to(date("2026-03-01"))));
    let owners = |graph: Graph<'_>| {
        let reach = graph.walk("firm", &Walk::new(Direction::Incoming)).unwrap();
        (
            reach.steps().iter().map(|step| step.validity).collect::<Vec<_>>(),
            reach.to_string(),
            serde_json::json!(reach),
        )
    };
    let (validity, text, json) = owners(Graph::new(&file));
    let holds = Validity::Holds;
    assert_eq!(validity, [Validity::Ended(date("2026-02-28")), holds, Validity::Starts(date("2026-03-02")), holds]);
    assert!(text.contains("gone ownership firm (ended 2026-02-28)\n"), "{text}");
    assert_eq!([&json["nodes"][0]["ended"], &json["nodes"][2]["starts"]], ["2026-02-28", "2026-03-02"]);
    assert_eq!(owners(Graph::new(&file).as_of(date("2025-01-01"))).0, [holds; 3]);
}
