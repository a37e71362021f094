//! Reads a file and lists who supplies whom: `cargo run --example walk [FILE]`.

use std::collections::HashMap;

use omtsf::{EdgeKind, Field};

fn main() -> omtsf::Result<()> {
    let path = std::env::args_os().nth(1).unwrap_or_else(|| "examples/cocoa.omts".into());
    let file = omtsf::from_path(path)?;
    println!("{} nodes and {} edges on {}", file.nodes.len(), file.edges.len(), file.header.snapshot_date);

    let names: HashMap<_, _> = file.nodes.iter().filter_map(|node| Some((&node.id, node.name.get()?))).collect();
    for edge in &file.edges {
        let EdgeKind::Supplies(supply) = &edge.kind else { continue };
        let [supplier, buyer] = [&edge.source, &edge.target].map(|id| names.get(id).copied().unwrap_or(id));
        match supply.valid_to {
            Field::Present(date) => println!("{supplier} supplies {buyer} until {date}"),
            Field::Null => println!("{supplier} supplies {buyer}, with no end"),
            Field::Absent => println!("{supplier} supplies {buyer}"),
        }
    }
    Ok(())
}
