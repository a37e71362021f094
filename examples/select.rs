//! Searches the sample, traces its cocoa from the cooperative to the maker, and cuts out what goes into one product.
//!
//! `cargo run --example select`

use std::fs::File;
use std::io;

use omtsf::graph::{Direction, Graph, ImpliedEdges, Query, Selection, Selector, Walk};

const SAMPLE: &str = "examples/cocoa.omts";

fn main() -> omtsf::Result<()> {
    let swiss_firms = Selector::new().node_type("organization").jurisdiction("CH");
    Query::new(swiss_firms).write_table(File::open(SAMPLE)?, io::stdout())?;

    let file = omtsf::from_path(SAMPLE)?;
    let implied = ImpliedEdges::of(&file);
    let graph = Graph::with_implied(&implied).as_of(file.header.snapshot_date);
    println!("\n{}", graph.paths("cooperative", "maker", &Walk::new(Direction::Downstream), 10)?);

    let part = graph.subgraph(&Selection::new().node("liquor").expand(Walk::new(Direction::Upstream)))?;
    println!("\nliquor and its sources: {} nodes and {} edges", part.file.nodes.len(), part.file.edges.len());
    Ok(())
}
