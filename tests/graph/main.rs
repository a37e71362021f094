//! The graph view, its walks, paths, subgraphs and drawings, queries, and the summary of a file.

mod drawings;
#[path = "../common/generate.rs"]
mod generate;
mod paths;
mod properties;
mod queries;
mod slim;
mod subgraphs;
mod summary;
mod view;
mod walks;

use omtsf::model::{EdgeType, Organization, Salt};
use omtsf::{Date, Edge, Header, Node, OmtsFile};
use serde::Deserialize;

/// Organizations with these ids, and edges `e0`, `e1` and so on, each given as "source type target".
fn file(nodes: &str, edges: &[&str]) -> OmtsFile {
    let mut file = OmtsFile::from(Header::new(date("2026-03-01"), "00".repeat(32).parse::<Salt>().unwrap()));
    file.nodes.extend(nodes.split_whitespace().map(|id| Node::new(id, Organization::new())));
    for (at, edge) in edges.iter().enumerate() {
        let [source, edge_type, target] = edge.split(' ').collect::<Vec<_>>()[..] else { panic!("bad edge {edge}") };
        file.edges.push(Edge::new(format!("e{at}"), source, target, EdgeType::from(edge_type)));
    }
    file
}

fn generated(seed: u64) -> OmtsFile {
    OmtsFile::deserialize(&generate::file(seed)).unwrap()
}

fn date(text: &str) -> Date {
    text.parse().unwrap()
}

fn ids<'a>(edges: impl IntoIterator<Item = &'a Edge>) -> Vec<&'a str> {
    edges.into_iter().map(|edge| edge.id.as_str()).collect()
}

fn assert_snapshot(name: &str, report: impl ToString) {
    insta::with_settings!({snapshot_path => "../../snapshots", omit_expression => true}, {
        insta::assert_snapshot!(name, report.to_string());
    });
}
