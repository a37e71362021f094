//! Generated files, in which ids repeat and edges dangle.

use std::collections::BTreeMap;

use omtsf::OmtsFile;
use omtsf::graph::{Direction, Graph, Walk};
use omtsf::model::Operation::Remove;

use crate::generated;

/// Distances by relaxing every edge until nothing changes.
fn distances<'a>(file: &'a OmtsFile, start: &'a str, direction: Direction) -> BTreeMap<&'a str, usize> {
    let is_removed = |id: &str| {
        file.nodes.iter().find(|node| node.id == id).is_some_and(|node| node.operation.get() == Some(&Remove))
    };
    let mut arcs = Vec::new();
    for edge in file.edges.iter().filter(|edge| edge.operation.get() != Some(&Remove)) {
        let (source, target, is_symmetric) = (&*edge.source, &*edge.target, edge.kind.type_name() == "same_as");
        arcs.extend((is_symmetric || direction != Direction::Incoming).then_some((source, target)));
        arcs.extend((is_symmetric || direction != Direction::Outgoing).then_some((target, source)));
    }
    arcs.retain(|(from, to)| !is_removed(from) && !is_removed(to));
    let mut distances = BTreeMap::from([(start, 0)]);
    for _ in &file.nodes {
        for &(from, to) in arcs.iter().filter(|(_, to)| file.nodes.iter().any(|node| node.id == *to)) {
            if let Some(&distance) = distances.get(from) {
                distances.entry(to).and_modify(|known| *known = (distance + 1).min(*known)).or_insert(distance + 1);
            }
        }
    }
    distances.remove(start);
    distances
}

fn depths<'a>(graph: &Graph<'a>, start: &str, direction: Direction) -> BTreeMap<&'a str, usize> {
    let reach = graph.walk(start, &Walk::new(direction)).unwrap();
    let depths: BTreeMap<_, _> = reach.steps().iter().map(|step| (step.node.id.as_str(), step.depth)).collect();
    assert_eq!(depths.len(), reach.steps().len());
    depths
}

#[test]
fn depths_are_shortest_distances() {
    for seed in 0..200 {
        let file = generated(seed);
        let graph = Graph::new(&file);
        for node in &file.nodes {
            for direction in [Direction::Outgoing, Direction::Incoming, Direction::Both] {
                assert_eq!(depths(&graph, &node.id, direction), distances(&file, &node.id, direction), "seed {seed}");
            }
        }
    }
}

#[test]
fn downstream_mirrors_upstream() {
    for seed in 0..200 {
        let file = generated(seed);
        let graph = Graph::new(&file);
        for node in &file.nodes {
            for (there, back) in
                [(Direction::Upstream, Direction::Downstream), (Direction::Downstream, Direction::Upstream)]
            {
                for (other, depth) in depths(&graph, &node.id, there) {
                    assert_eq!(depths(&graph, other, back).get(&*node.id), Some(&depth), "seed {seed}");
                }
            }
        }
    }
}

#[test]
fn no_output_holds_a_raw_control_character() {
    for seed in 0..200 {
        let file = generated(seed);
        let graph = Graph::new(&file);
        let mut output = format!("{}{}", graph.draw().dot(), graph.draw().mermaid());
        for node in &file.nodes {
            output += &graph.walk(&node.id, &Walk::new(Direction::Both)).unwrap().to_string();
        }
        assert!(!output.replace('\n', "").contains(|it: char| it.is_control() || it == '\u{2028}'), "seed {seed}");
    }
}

#[cfg(feature = "petgraph")]
#[test]
fn petgraph_finds_the_same_distances() {
    for seed in 0..200 {
        // petgraph knows neither removals nor edges without a direction.
        let mut file = generated(seed);
        file.nodes.iter_mut().for_each(|node| drop(node.operation.take()));
        file.edges.retain(|edge| edge.operation.get() != Some(&Remove) && edge.kind.type_name() != "same_as");
        let graph = Graph::new(&file);
        let other = graph.to_petgraph();
        assert!(other.node_weights().copied().eq(&file.nodes));
        assert_eq!(other.edge_count() + graph.dangling_edges().count(), file.edges.len());
        for node in &file.nodes {
            let costs = petgraph::algo::dijkstra(&other, graph.petgraph_index(&node.id).unwrap(), None, |_| 1);
            let costs = costs.into_iter().filter(|&(_, cost)| cost > 0).map(|(at, cost)| (other[at].id.as_str(), cost));
            assert_eq!(costs.collect::<BTreeMap<_, _>>(), depths(&graph, &node.id, Direction::Outgoing), "seed {seed}");
        }
    }
}
