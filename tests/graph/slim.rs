//! A slim file answers as the whole one does.

use omtsf::graph::{Direction, Graph, GraphFile, ImpliedEdges, SlimFile, Walk};
use omtsf::{ReadOptions, WriteOptions};

use crate::generated;

/// The pictures of a file, and the reports of walks and paths from the nodes with these names.
fn reports<F: GraphFile>(file: &F, ids: &[&str], identifiers: &[&str], id_of: fn(&F::Node) -> &str) -> Vec<String> {
    let implied = ImpliedEdges::of(file);
    let all = Graph::with_implied(&implied);
    let mut reports = Vec::new();
    for graph in [all.clone(), all.as_of(file.header().snapshot_date)] {
        reports.push(graph.draw().dot().to_string());
        reports.extend(identifiers.iter().flat_map(|name| graph.find_all(name)).map(|node| id_of(node).to_owned()));
        for (id, direction) in ids.iter().zip([Direction::Both, Direction::Upstream, Direction::Outgoing]) {
            let reach = graph.walk(id, &Walk::new(direction)).unwrap();
            let paths = graph.paths(id, ids[ids.len() - 1], &Walk::new(direction), 3).unwrap();
            reports.extend([reach.to_string(), paths.to_string(), graph.draw_reach(&reach).mermaid().to_string()]);
        }
    }
    reports
}

#[test]
fn walks_paths_and_pictures_are_the_same() {
    for file in (0..100).map(generated).chain(omtsf::from_path("examples/cocoa.omts")) {
        let ids: Vec<_> = file.nodes.iter().map(|node| node.id.as_str()).collect();
        let identifiers = file.nodes.iter().flat_map(|node| node.identifiers.items());
        let identifiers: Vec<_> = identifiers.map(|identifier| identifier.canonical_string()).collect();
        let names: Vec<_> = identifiers.iter().map(String::as_str).collect();
        let bytes = omtsf::to_vec(&file, &WriteOptions::json()).unwrap();
        let slim = SlimFile::read(&bytes[..], &ReadOptions::new(), &names).unwrap();
        assert_eq!(reports(&slim, &ids, &names, |node| &node.id), reports(&file, &ids, &names, |node| &node.id));
    }
}

#[test]
fn a_fault_in_a_field_that_is_not_kept_is_still_an_error() {
    let text = std::fs::read_to_string("examples/cocoa.omts").unwrap().replace("2025-11-20", "soon");
    let error = SlimFile::read(text.as_bytes(), &ReadOptions::new(), &[]).unwrap_err();
    assert_eq!(error.to_string(), omtsf::from_slice(text.as_bytes()).unwrap_err().to_string());
}
