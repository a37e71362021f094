//! Exports the sample as tables and as a map, and imports the tables again.

use std::fs::{self, File};

use omtsf::geojson::FeatureCollection;
use omtsf::stream::Rewrite;
use omtsf::{ReadOptions, jsonl};

fn main() -> omtsf::Result<()> {
    let scratch = tempfile::tempdir()?;
    let folder = scratch.path().join("cocoa");
    jsonl::export(File::open("examples/cocoa.omts")?, &folder, &ReadOptions::new())?;
    println!("edges.jsonl has {} lines", fs::read_to_string(folder.join("edges.jsonl"))?.lines().count());

    let mut bytes = Vec::new();
    jsonl::import(&folder, &mut bytes, &Rewrite::new())?;
    let file = omtsf::from_slice(&bytes)?;
    println!("the seal after the round trip: {}", file.verify()?);

    let map = FeatureCollection::of(&file);
    map.warnings().iter().for_each(|warning| eprintln!("{warning}"));
    map.write(std::io::stdout())
}
