//! Adds node and edge types of your own: `cargo run --example extension_type`.

use omtsf::{Date, Edge, Extra, Field, Node, Number, Record, Text, WriteOptions};

#[derive(Record, Debug)]
#[record(extension = "com.example.vessel", builder)]
struct Vessel {
    imo: Text,
    deadweight_tonnes: Field<Number>,
    /// Fields that a later version of your type adds survive here.
    extra: Extra,
}

#[derive(Record, Debug)]
#[record(extension = "com.example.charters", builder)]
struct Charters {
    departs_on: Field<Date>,
    extra: Extra,
}

fn main() -> omtsf::Result<()> {
    let vessel = Vessel::new("0000000").with_deadweight_tonnes(52_000);
    let charter = Charters::new().with_departs_on(Date::new(2026, 4, 2)?);
    let mut file = omtsf::from_path("examples/cocoa.omts")?
        .with_node(Node::from_extension("ship", &vessel)?.with_name("MV Example"))
        .with_edge(Edge::from_extension("charter", "maker", "ship", &charter)?);
    file.seal()?;

    // Readers that do not know these types keep them all the same.
    let received = omtsf::from_slice(&omtsf::to_vec(&file, &WriteOptions::cbor())?)?;
    for node in &received.nodes {
        if let Some(vessel) = node.extension::<Vessel>()? {
            println!("{}: {vessel:?}", node.id);
        }
    }
    for edge in &received.edges {
        if let Some(charter) = edge.extension::<Charters>()? {
            println!("{}: {charter:?}", edge.id);
        }
    }
    Ok(())
}
