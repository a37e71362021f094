use std::collections::BTreeSet;

use omtsf::graph::{Direction, Graph, Walk};
use omtsf::model::{EdgeType, Operation, Supplies};
use omtsf::{Edge, OmtsFile};

use crate::{date, file, ids};

/// Each step as the node that it reaches, the type of its edge, and whether it follows the arrow.
type Path<'a> = Vec<(&'a str, &'a str, bool)>;

/// Every path, by trying every edge at every node.
fn all_paths<'a>(
    file: &'a OmtsFile,
    visited: &[&str],
    to: &str,
    direction: Direction,
    most: usize,
) -> BTreeSet<Path<'a>> {
    let here = visited[visited.len() - 1];
    if here == to || most == 0 {
        return (here == to).then(Vec::new).into_iter().collect();
    }
    let mut paths = BTreeSet::new();
    for edge in &file.edges {
        let (edge_type, source, target) = (edge.kind.type_name(), &*edge.source, &*edge.target);
        let is_symmetric = edge_type == "same_as";
        for (near, far, is_forward) in [(source, target, true), (target, source, false)] {
            let is_allowed =
                is_symmetric || direction == Direction::Both || is_forward == (direction == Direction::Outgoing);
            if near == here && is_allowed && !visited.contains(&far) && file.node(far).is_some() {
                let step = vec![(far, edge_type, is_forward || is_symmetric)];
                let rests = all_paths(file, &[visited, &[far]].concat(), to, direction, most - 1);
                paths.extend(rests.into_iter().map(|rest| [step.clone(), rest].concat()));
            }
        }
    }
    paths
}

#[test]
fn the_paths_are_the_shortest_of_all_that_there_are() {
    let mut longest_list = 0;
    for seed in 0..600 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let types = ["supplies", "supplies", "ownership", "same_as"];
        let edges: Vec<_> = (0..rng.usize(..44))
            .map(|_| format!("{} {} {}", rng.u8(..8), types[rng.usize(..4)], rng.u8(..8)))
            .collect();
        let file = file("0 1 2 3 4 5 6", &edges.iter().map(String::as_str).collect::<Vec<_>>());
        let direction = [Direction::Outgoing, Direction::Incoming, Direction::Both][rng.usize(..3)];
        let (to, depth, count) = (rng.u8(..7).to_string(), rng.usize(..8), [1, 3, 10, usize::MAX][rng.usize(..4)]);

        let all = all_paths(&file, &["0"], &to, direction, depth);
        let paths = Graph::new(&file).paths("0", &to, &Walk::new(direction).max_depth(depth), count).unwrap();
        let mut found = BTreeSet::new();
        for steps in paths.iter() {
            let path = steps.iter().map(|step| {
                let edge_type = step.edge.kind.type_name();
                (&*step.node.id, edge_type, step.edge.source == step.from.id || edge_type == "same_as")
            });
            assert!(found.insert(path.collect::<Path<'_>>()), "seed {seed}");
        }
        let mut lengths: Vec<_> = all.iter().map(Vec::len).collect();
        lengths.sort_unstable();
        lengths.truncate(count);
        assert!(found.is_subset(&all), "seed {seed}");
        assert_eq!(paths.iter().map(<[_]>::len).collect::<Vec<_>>(), lengths, "seed {seed}");
        assert_eq!(paths.has_more(), all.len() > count, "seed {seed}");
        longest_list = longest_list.max(found.len());
    }
    assert!(longest_list > 50, "{longest_list}");
}

#[test]
fn a_dense_graph_does_not_make_the_search_explode() {
    // 60 nodes that all supply each other have more than 58! paths between any two.
    let mut file = file(
        &(0..60).map(|at| format!("{at} ")).chain(["island beyond".into()]).collect::<String>(),
        &["0 tolls beyond"],
    );
    let pairs = (0..60).flat_map(|one| (0..60).map(move |other| (one.to_string(), other.to_string())));
    file.edges.extend(pairs.map(|(one, other)| Edge::new("e", one, other, EdgeType::Supplies)));
    let graph = Graph::new(&file);
    let lengths = |to| graph.paths("0", to, &Walk::default(), 60).unwrap().iter().map(<[_]>::len).collect::<Vec<_>>();
    assert_eq!(lengths("59"), [&[1][..], &[2; 58], &[3]].concat());
    assert_eq!((lengths("island"), lengths("beyond")), (vec![], vec![1]));
}

#[test]
fn a_long_chain_is_one_path() {
    const COUNT: usize = 50_000;
    let mut file = file(&(0..=COUNT).map(|at| format!("{at} ")).collect::<String>(), &[]);
    file.edges.extend((0..COUNT).map(|at| Edge::new("e", at.to_string(), (at + 1).to_string(), EdgeType::Supplies)));
    let paths = Graph::new(&file).paths("0", &COUNT.to_string(), &Walk::new(Direction::Both), 10).unwrap();
    assert_eq!(paths.iter().map(<[_]>::len).collect::<Vec<_>>(), [COUNT]);
}

#[test]
fn the_report_shows_the_way_of_each_edge() {
    let ended = || Supplies::new().with_valid_to(date("2020-12-31"));
    let mut file = file("a b c d", &["c ownership b", "d same_as c", "a brokers d"])
        .with_edge(Edge::new("old", "a", "b", ended()))
        .with_edge(Edge::new("renewed", "a", "b", Supplies::new()))
        .with_edge(Edge::new("over", "c", "a", ended()));
    file.edges[2].operation.replace(Operation::Remove);
    let paths = Graph::new(&file).paths("a", "d", &Walk::new(Direction::Both), 10).unwrap();
    let report = "a <-[supplies (ended 2020-12-31)]- c -[same_as]- d
a -[supplies]-> b <-[ownership]- c -[same_as]- d
2 paths from a to d";
    assert_eq!(paths.to_string(), report);
    assert_eq!(ids(paths.iter().nth(1).unwrap().iter().map(|step| step.edge)), ["renewed", "e0", "e1"]);
    assert!(Graph::new(&file).paths("a", "x", &Walk::default(), 1).is_err());
}
