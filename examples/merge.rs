//! Merges the sample with the files of two of its suppliers, and lists where they disagree.
//!
//! `cargo run --example merge`

use omtsf::merge::{MergeOptions, Source, merge};

fn main() -> omtsf::Result<()> {
    let paths = ["examples/cocoa.omts", "examples/grinder.omts", "examples/exporter.omts"];
    let sources = paths.into_iter().map(Source::from_path).collect::<omtsf::Result<Vec<_>>>()?;
    let merged = merge(sources, &MergeOptions::new().prefer("cocoa.omts"))?;
    println!("{}\n", merged.report);

    for node in &merged.file.nodes {
        for field in node.conflicts.items().iter().filter_map(|conflict| conflict.field.get()) {
            println!("ask {} for its {field}", node.id);
        }
    }
    Ok(())
}
