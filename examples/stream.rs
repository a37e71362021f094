//! Writes and reads a file in constant memory: `cargo run --release --example stream [NODES]`.

use std::error::Error;
use std::io::Seek;

use omtsf::model::{Facility, Operates, Organization, Salt};
use omtsf::stream::{Item, Reader, Writer};
use omtsf::{Date, Edge, Header, Node, WriteOptions};

fn main() -> Result<(), Box<dyn Error>> {
    let plots: u32 = std::env::args().nth(1).map_or(Ok(100_000), |count| count.parse())?;

    let mut writer = Writer::new(tempfile::tempfile()?, &WriteOptions::cbor().compressed())?.sealing();
    writer.write_node(&Node::new("cooperative", Organization::new()).with_name("Example Growers' Cooperative"))?;
    for number in 0..plots {
        let plot = Node::new(format!("plot-{number}"), Facility::new()).with_name(format!("Plot {number}"));
        writer.write_node(&plot)?;
        writer.write_edge(&Edge::new(format!("e{number}"), "cooperative", plot.id, Operates::new()))?;
    }
    let mut stored = writer.finish(&Header::new(Date::new(2026, 3, 1)?, Salt::random()?))?;
    println!("wrote {} bytes", stored.stream_position()?);

    stored.rewind()?;
    let (mut nodes, mut edges) = (0, 0);
    for item in Reader::new(stored)? {
        match item? {
            Item::Node(_) => nodes += 1,
            Item::Edge(_) => edges += 1,
            // The header comes last, and only if the whole file is sound.
            Item::Header(header) => println!("read {nodes} nodes and {edges} edges of {}", header.snapshot_date),
        }
    }
    Ok(())
}
