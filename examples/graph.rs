//! Lists the suppliers of the sample's reporting entity, tier by tier, and who owns it.
//!
//! `cargo run --example graph`

use omtsf::graph::{Direction, Graph, ImpliedEdges, Walk};
use omtsf::model::EdgeType;

fn main() -> omtsf::Result<()> {
    let file = omtsf::from_path("examples/cocoa.omts")?;
    let implied = ImpliedEdges::of(&file);
    let graph = Graph::with_implied(&implied).as_of(file.header.snapshot_date);
    let maker = graph.find("lei:0000EXAMPLEMAKER0037")?;

    for step in graph.walk(&maker.id, &Walk::new(Direction::Upstream))?.steps() {
        println!("tier {}: {} {} {}", step.depth, step.node.id, step.edge.kind.type_name(), step.from.id);
    }

    let owners = Walk::new(Direction::Upstream).edge_types([EdgeType::Ownership, EdgeType::BeneficialOwnership]);
    let owners = graph.walk(&maker.id, &owners)?;
    println!("\n{owners}\n\n{}", graph.draw_reach(&owners).mermaid());
    Ok(())
}
