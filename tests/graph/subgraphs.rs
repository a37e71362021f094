use std::collections::BTreeSet;

use omtsf::graph::{Direction, Graph, ImpliedEdges, Selection, Selector, Walk};
use omtsf::model::{Consignment, EdgeType, Facility, MergeMetadata, Organization, Supplies};
use omtsf::{Edge, ErrorKind, Node, NodeKind, OmtsFile, Text, Value};

use crate::{date, file, generated, ids};

/// A valid file of four firms, four sites and four lots, with random edges and references.
fn valid_file(rng: &mut fastrand::Rng) -> OmtsFile {
    let mut file = file("", &[]);
    let mut any = |kind: &str| format!("{kind}{}", rng.u8(..4));
    for at in 0..4 {
        file.nodes.push(Node::new(format!("firm{at}"), Organization::new()));
        file.nodes.push(Node::new(format!("site{at}"), Facility::new().with_operator(any("firm"))));
        file.nodes.push(Node::new(format!("lot{at}"), Consignment::new().with_installation_id(any("site"))));
        file.edges.push(Edge::new(format!("s{at}"), any("firm"), any("firm"), EdgeType::Supplies));
        file.edges.push(Edge::new(format!("c{at}"), any("lot"), any("lot"), EdgeType::ComposedOf));
    }
    file.edges.push(Edge::new("p", any("site"), any("lot"), EdgeType::Produces));
    file.header.reporting_entity.replace(any("firm"));
    file
}

/// The two ids of each edge, and of each field that names a node.
fn joined(file: &OmtsFile) -> Vec<[&str; 2]> {
    let fields = file.nodes.iter().filter_map(|node| match &node.kind {
        NodeKind::Facility(site) => Some([&**site.operator.get()?, &*node.id]),
        NodeKind::Consignment(lot) => Some([&**lot.installation_id.get()?, &*node.id]),
        _ => None,
    });
    file.edges.iter().map(|edge| [&*edge.source, &*edge.target]).chain(fields).collect()
}

fn assert_nothing_dangles(part: &OmtsFile, seed: u64) {
    let mut named = joined(part).into_iter().flatten().chain(part.header.reporting_entity.as_deref().into_option());
    assert!(named.all(|id| part.node(id).is_some()), "seed {seed}");
}

#[test]
fn a_part_of_a_valid_file_is_valid_and_has_all_within_reach() {
    for seed in 0..300 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (whole, depth) = (valid_file(&mut rng), rng.usize(..3));
        assert!(whole.validate().is_valid());
        let start = &*whole.nodes[rng.usize(..12)].id;
        let mut selection = Selection::new().node(start).expand(Walk::new(Direction::Both).max_depth(depth));
        let mut wanted = BTreeSet::from([start]);
        if rng.bool() {
            selection = selection.matching(Selector::new().edge_type("produces"));
            wanted.extend([&*whole.edges[8].source, &*whole.edges[8].target]);
        }
        for _ in 0..depth {
            let near: Vec<_> =
                joined(&whole).into_iter().filter(|ends| ends.iter().any(|id| wanted.contains(id))).collect();
            wanted.extend(near.into_iter().flatten());
        }

        let part = Graph::with_implied(&ImpliedEdges::of(&whole)).subgraph(&selection).unwrap();
        let kept = whole.nodes.iter().map(|node| &*node.id).filter(|id| wanted.contains(id));
        assert!(part.file.nodes.iter().map(|node| &*node.id).eq(kept), "seed {seed}");
        let among = whole.edges.iter().filter(|edge| wanted.contains(&*edge.source) && wanted.contains(&*edge.target));
        assert!(part.file.edges.iter().eq(among), "seed {seed}");
        assert!(part.file.validate().is_valid(), "seed {seed}");
        assert_nothing_dangles(&part.file, seed);
        let changed = part.file.nodes.iter().filter(|node| whole.node(&node.id) != Some(node)).count();
        let lost_entity = usize::from(part.file.header.reporting_entity != whole.header.reporting_entity);
        assert_eq!(part.cleared_references.len(), changed + lost_entity, "seed {seed}");
    }
}

#[test]
fn a_part_of_any_file_breaks_no_new_rule_and_nothing_dangles() {
    let errors = |file: &OmtsFile| -> BTreeSet<_> {
        let report = omtsf::validate::Validator::new().level(omtsf::validate::Level::L1).check(file);
        report.broken_rules().map(|rule| rule.to_string()).collect()
    };
    for seed in 0..200 {
        let mut whole = generated(seed);
        whole.header.file_integrity.take();
        let selector = Selector::new().node_type("facility").node_type("consignment").edge_type("supplies");
        let selection = Selection::new().matching(selector).expand(Walk::default().max_depth(1));
        let part = Graph::with_implied(&ImpliedEdges::of(&whole)).subgraph(&selection).unwrap().file;
        assert_nothing_dangles(&part, seed);
        assert!(errors(&part).is_subset(&errors(&whole)), "seed {seed}");
        assert!(Value::from_serialize(&part).unwrap().get("merge_metadata").is_none(), "seed {seed}");
    }
}

#[test]
fn the_view_chooses_the_nodes_and_the_file_gives_the_edges() {
    let ended = || Supplies::new().with_valid_to(date("2020-12-31"));
    let whole = file("a b c", &["b supplies a"])
        .with_edge(Edge::new("earlier", "b", "a", ended()))
        .with_edge(Edge::new("former", "c", "a", ended()));
    let graph = Graph::new(&whole).as_of(date("2026-01-01"));
    let upstream = Selection::new().node("a").expand(Walk::new(Direction::Upstream));
    for selection in [upstream, Selection::new().matching(Selector::new().edge_type("supplies"))] {
        assert_eq!(ids(&graph.subgraph(&selection).unwrap().file.edges), ["e0", "earlier"]);
    }
    assert_eq!(graph.subgraph(&Selection::new().node("x")).unwrap_err().kind(), ErrorKind::Refused);
}

#[test]
fn a_part_is_sealed_only_on_the_word_of_a_good_seal() {
    let cut = |file: &OmtsFile| Graph::new(file).subgraph(&Selection::new().node("a"));
    let mut whole = file("a b", &[]);
    whole.header.merge_metadata.replace(MergeMetadata::new());
    let part = cut(&whole).unwrap().file;
    assert!(part.header.file_integrity.is_absent() && part.header.merge_metadata.is_absent());
    assert_ne!(part.header.file_salt, whole.header.file_salt);

    whole.seal().unwrap();
    let seal = whole.header.file_integrity.get_mut().unwrap();
    (seal.signature, seal.signer) = (Text::from("c2ln").into(), Text::from("me").into());
    let part = cut(&whole).unwrap();
    assert!(part.dropped_signature && part.file.verify().unwrap().is_intact());
    assert!(
        part.file.header.file_integrity.is_present_and(|seal| seal.signature.is_absent() && seal.signer.is_absent())
    );

    whole.nodes.pop();
    assert!(cut(&whole).unwrap_err().to_string().contains("mismatch"));
}
